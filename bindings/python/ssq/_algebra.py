"""Rings, monomials, ideals, polynomials and series.

Each class is an immutable wrapper of a value of ssq, which prints it and typesets it. The classes do no algebra:
that is for `ssq.eval`. They pickle as plain exponents and coefficients, so a pickle outlives a version.
"""

import functools
import importlib
import numbers
import operator
import re
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, SupportsIndex

from . import _native
from ._numbers import Number, is_exact_array, map_entries, ratio, simplest, widened
from ._running import Listener, run

# A list of this many coefficients is the longest that is written out.
_MOST_COEFFICIENTS = 10**7

# A series hashes by its coefficients in these degrees, which do not depend on how it is written.
_HASHED_DEGREES = (1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 25, 100)


class Wrapper:
    """A value of ssq that Python has no type for."""

    __slots__ = ("_value",)

    def __init__(self, value: _native.Value) -> None:
        """For ssq's own use. Values come from `eval`, and from functions such as `ideal`."""
        self._value = value


class Formula(Wrapper):
    """A value that prints as in ssq, and shows as mathematics in a notebook."""

    __slots__ = ()

    def _identity(self) -> Hashable:
        """What equal values have in common. For one that equals a number, it is that number."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Formula):
            return self._identity() == other._identity()
        if isinstance(other, numbers.Rational):
            return self._identity() == Fraction(*ratio(other))
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return self._value.source()

    def _latex_(self) -> str:
        """The formula without dollar signs, as Sage's `latex` expects it."""
        return self._value.latex()[1:-1].replace("$ ${}", "")

    def _repr_latex_(self) -> str:
        return self._value.latex()


class Ring(Formula):
    """A polynomial ring. Rings with the same variables are equal, whatever their fields."""

    __slots__ = ()

    @property
    def field(self) -> str:
        """The field as ssq writes it, such as "QQ" or "ZZ/101"."""
        return self._value.field()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, largest first."""
        return tuple(self._value.variables())

    def _identity(self) -> Hashable:
        return "ring", self.variables

    def __reduce__(self) -> tuple[Any, ...]:
        return ring, (self.variables, self.field)


class _InRing(Formula):
    __slots__ = ()

    @property
    def ring(self) -> Ring:
        """The ring that it belongs to."""
        return Ring(self._value.ring())


class Monomial(_InRing):
    """A monomial of a ring."""

    __slots__ = ()

    def exponents(self) -> list[int]:
        """One exponent for each variable of the ring."""
        return self._value.exponents()[0]

    def _identity(self) -> Hashable:
        printed = repr(self)
        return 1 if printed == "1" else ("monomial", printed, *self._value.variables())

    def __reduce__(self) -> tuple[Any, ...]:
        return monomial, (self.exponents(), self.ring)


class Ideal(_InRing):
    """A monomial ideal."""

    __slots__ = ()

    def exponents(self) -> list[list[int]]:
        """The exponents of the minimal generators: by ascending degree, then in descending lex order."""
        return self._value.exponents()

    def gens(self) -> list[Monomial]:
        """The minimal generators, in the same order."""
        return [Monomial(self._value.monomial(row)) for row in self.exponents()]

    def _identity(self) -> Hashable:
        return "ideal", repr(self), *self._value.variables()

    def __reduce__(self) -> tuple[Any, ...]:
        return ideal, (self.exponents(), self.ring)


class Parametric(_InRing):
    """An equation of a stratum or a chart, or a generator of its family: a polynomial in parameters and variables.

    SymPy reads it as an expression. The coefficients are integers, which stand for residues if the ring's field is
    finite.
    """

    __slots__ = ()

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of all the parameters of its scheme, whether or not they occur in it."""
        stem, count = self._value.parameters()
        return tuple(f"{stem}{index}" for index in range(count))

    def terms(self) -> dict[tuple[int, ...], int]:
        """The nonzero coefficients by their exponents: one for each parameter, then one for each variable."""
        terms, count = {}, self._value.parameters()[1]
        for coefficient, factors, exponents in self._value.parametric_terms():
            powers = [0] * count
            for index in factors:
                powers[index] += 1
            terms[tuple(powers + exponents)] = coefficient
        return terms

    def _sympy_(self) -> Any:
        sympy = importlib.import_module("sympy")
        stem, variables = self._value.parameters()[0], [sympy.Symbol(name) for name in self.ring.variables]

        def term(coefficient: int, factors: list[int], exponents: list[int]) -> Any:
            parameters = (sympy.Symbol(f"{stem}{index}") for index in factors)
            return sympy.Mul(coefficient, *parameters, *map(operator.pow, variables, exponents))

        return sympy.Add(*(term(*parts) for parts in self._value.parametric_terms()))

    def _identity(self) -> Hashable:
        return "parametric", repr(self), *self._value.variables()

    def __reduce__(self) -> tuple[Any, ...]:
        return _parametric, (self.ring, self._value.parameters()[1], self._value.parametric_terms())


def _parametric(ring: Ring, parameters: int, terms: list[tuple[int, list[int], list[int]]]) -> Parametric:
    return Parametric(ring._value.parametric(parameters, terms))


class Polynomial(Formula):
    """A polynomial in z with rational coefficients. A constant one equals its number."""

    __slots__ = ()

    def terms(self) -> dict[int, Number]:
        """The nonzero coefficients by their exponents, which ascend."""
        return {exponent: simplest(coefficient) for exponent, coefficient in self._value.terms()}

    def coefficients(self) -> list[Number]:
        """The coefficients of 1, z, z^2, ..., up to the last that is not zero."""
        terms = self.terms()
        length = max(terms, default=-1) + 1
        if length > _MOST_COEFFICIENTS:
            raise OverflowError(f"a list of {length} coefficients is too long; terms() gives the nonzero ones")
        return [terms.get(exponent, 0) for exponent in range(length)]

    def __call__(self, point: Any) -> Any:
        """The value at a number, at an element of one of Sage's or SymPy's rings, or at each entry of an array.

        An array or a column of integers gives one of Python's exact numbers, which cannot overflow.
        """
        if is_exact_array(point):
            # The powers of a numpy.matrix are not those of its entries.
            if type(point).__name__ != "matrix":
                return map_entries(self, point)
            point = map_entries(widened, point)
        point = widened(point)
        value = zero = 0 * point
        for exponent, coefficient in self._value.terms():
            # The zero brings a power such as the identity matrix back to fractions.
            value = value + coefficient.numerator * (zero + point**exponent) / coefficient.denominator
        return simplest(value) if isinstance(value, Fraction) else value

    def __bool__(self) -> bool:
        return bool(self._value.terms())

    def _identity(self) -> Hashable:
        terms = self.terms()
        return terms.get(0, 0) if terms.keys() <= {0} else ("polynomial", *terms.items())

    def __reduce__(self) -> tuple[Any, ...]:
        return polynomial, (self.terms(),)


class Series(Formula):
    """A power series: a polynomial over a power of 1 - t."""

    __slots__ = ()

    @property
    def numerator(self) -> Polynomial:
        """The numerator, as the series prints."""
        return polynomial(dict(self._value.fraction()[0]))

    @property
    def power(self) -> int:
        """The exponent of 1 - t in the denominator, as the series prints."""
        return self._value.fraction()[1]

    def coefficients(self, count: int) -> list[Number]:
        """The first `count` coefficients: for a Hilbert series, the values of the Hilbert function."""
        return [simplest(self._value.coefficient(degree)) for degree in range(count)]

    def _identity(self) -> Hashable:
        if self.power == 0:
            return self.numerator._identity()
        return "series", *(self._value.coefficient(degree) for degree in _HASHED_DEGREES)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Series):
            return self._value.is_same_series(other._value)
        return super().__eq__(other)

    __hash__ = Formula.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return _series, (self.numerator.terms(), self.power)


Variables = Ring | str | Iterable[object]


def _in_order(items: Any, expected: str) -> Iterable[Any]:
    """Refuses a set, which has lost its order and its repeats, and a dict, of which only the keys would be read."""
    if not isinstance(items, Iterable) or isinstance(items, set | frozenset | Mapping):
        raise TypeError(f"expected {expected}, and found {items!r}")
    return items


def ring(variables: Variables, field: str | None = None) -> Ring:
    """The ring with these variables, largest first, over a field such as "QQ" or "ZZ/101".

    The variables are a string such as "x y z" or "x0..x3", a sequence of names or symbols, or a ring of ssq or Sage.
    The field defaults to that of such a ring, and otherwise to QQ.
    """
    if isinstance(variables, Ring):
        return variables if field is None else _ring(variables.variables, field)
    if isinstance(variables, str):
        return _ring(tuple(variables.replace(",", " ").split()), field or "QQ")
    symbols: Any = variables.gens() if hasattr(variables, "variable_names") else variables  # type: ignore[attr-defined]
    symbols = list(_in_order(symbols, 'the variables in their order, such as "x y z"'))
    of_sage = symbols[0].parent() if symbols and hasattr(symbols[0], "parent") else None
    # Betti numbers can depend on the characteristic.
    characteristic = 0 if of_sage is None else of_sage.characteristic()
    made = _ring(
        tuple(str(symbol) for symbol in symbols), field or (f"ZZ/{characteristic}" if characteristic else "QQ")
    )
    if of_sage is not None and not _is_standard(of_sage, symbols):
        Listener().warning(f"{of_sage} is read as {made}: a polynomial ring over a field, with variables of degree 1")
    return made


def _is_standard(of_sage: Any, variables: list[Any]) -> bool:
    """Whether a ring of Sage has no weights, relations or inverses, for which ssq has no place."""
    kind = type(of_sage).__name__
    if kind.startswith(("PolynomialRing", "MPolynomialRing")):
        return of_sage.base_ring().is_field() and all(variable.degree() == 1 for variable in variables)
    # The symbols of `var` belong to no particular ring.
    return kind.startswith("SymbolicRing")


@functools.lru_cache(maxsize=64)
def _ring(names: tuple[str, ...], field: str) -> Ring:
    """ssq itself reads the ring, so that it accepts the same rings here as in a script."""
    for name in names:
        if not all(_native.is_name(end) for end in name.split("..")):
            raise ValueError(f"{name!r} is not the name of a variable")
    if not re.fullmatch(r"\w+(/\d+|\(\d+\))?", field):
        raise ValueError(f'expected a field such as "QQ" or "ZZ/101", and found {field!r}')
    value = run(_native.Session(), f"{field}[{', '.join(names)}]", Listener())
    if value is None or value.type_name() != "a ring":
        raise ValueError(f"{field!r} is not a field")
    return Ring(value)


def _exponent_vector(row: Iterable[SupportsIndex], width: int) -> list[int]:
    exponents = [operator.index(exponent) for exponent in _in_order(row, "a list of exponents")]
    if len(exponents) != width:
        raise ValueError(f"expected {width} exponents, one for each variable, and found {exponents}")
    if not all(0 <= exponent < 2**32 for exponent in exponents):
        raise ValueError(f"an exponent of {exponents} is negative or too large")
    return exponents


def monomial(exponents: Iterable[SupportsIndex], variables: Variables, field: str | None = None) -> Monomial:
    """The monomial with these exponents. The variables and the field are as for `ring`."""
    home = ring(variables, field)
    return Monomial(home._value.monomial(_exponent_vector(exponents, len(home.variables))))


def ideal(rows: Iterable[Iterable[SupportsIndex]], variables: Variables, field: str | None = None) -> Ideal:
    """The ideal with one generator for each row of exponents. The variables and the field are as for `ring`.

    >>> ideal([[0, 3], [2, 0], [2, 1]], ["x", "y"])
    ideal(x^2, y^3)
    """
    home = ring(variables, field)
    width = len(home.variables)
    exponents = [exponent for row in rows for exponent in _exponent_vector(row, width)]
    return Ideal(home._value.ideal(exponents))


def _native_terms(terms: Iterable[tuple[int, Any]]) -> list[tuple[int, tuple[int, int]]]:
    return [(operator.index(exponent), ratio(coefficient)) for exponent, coefficient in terms]


def polynomial(coefficients: Iterable[Any] | Mapping[int, Any]) -> Polynomial:
    """The polynomial with these coefficients of 1, z, z^2, ..., or with a dict from exponents to coefficients.

    >>> polynomial([1, 3])
    3*z + 1
    """
    if not isinstance(coefficients, Mapping):
        coefficients = dict(enumerate(_in_order(coefficients, "a list of coefficients, from the constant up")))
    return Polynomial(_native.Value.from_terms(_native_terms(coefficients.items())))


def _series(numerator: Mapping[int, Number], power: int) -> Series:
    return Series(_native.Value.from_series(_native_terms(numerator.items()), power))
