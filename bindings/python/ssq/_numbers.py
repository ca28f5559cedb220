"""Exact numbers, on their way to and from ssq."""

import numbers
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

Number = int | Fraction


def simplest(number: Fraction) -> Number:
    """The number as an int, if it is one."""
    return number.numerator if number.denominator == 1 else number


def ratio(number: Any) -> tuple[int, int]:
    """The numerator and denominator of an integer or fraction of Python, NumPy, SymPy or Sage."""
    if isinstance(number, numbers.Rational):
        parts: list[Any] = [number.numerator, number.denominator]
        # In Sage they are methods.
        numerator, denominator = (part() if callable(part) else part for part in parts)
        return operator.index(numerator), operator.index(denominator)
    if isinstance(number, numbers.Real):
        raise TypeError(f"ssq is exact, and {number!r} is not: pass an int or a Fraction")
    return operator.index(number), 1


def widened(thing: Any) -> Any:
    """A fraction in place of an exact number, since NumPy's would wrap and Python's would divide to a float."""
    if getattr(thing, "shape", None) == () and hasattr(thing, "item"):
        thing = thing.item()
    return Fraction(*ratio(thing)) if isinstance(thing, numbers.Rational) else thing


def is_exact_array(thing: Any) -> bool:
    """Whether it is an array of NumPy, or is like one as a column of pandas is, and is not made for floats."""
    is_array = hasattr(thing, "__array_ufunc__") and bool(getattr(thing, "shape", ()))
    return is_array and getattr(getattr(thing, "dtype", None), "kind", None) not in ("f", "c")


def map_entries(function: Callable[[Any], Any], array: Any) -> Any:
    """The result has the array's shape and labels, and holds objects of Python."""
    import numpy

    entries = array.astype(object) if hasattr(array, "astype") else numpy.array(array, object)
    return numpy.frompyfunc(function, 1, 1)(entries)
