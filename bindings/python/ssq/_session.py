"""Sessions, and the lazy values that come from them."""

import operator
import os
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn

from . import _native
from ._algebra import Ideal, Monomial, Parametric, Polynomial, Ring, Series, Wrapper
from ._forks import SessionLock, require_process
from ._running import TURN, Listener, run
from ._values import Function, Set, to_native

_CLASSES: dict[str, type[Wrapper]] = {
    "a ring": Ring,
    "a monomial": Monomial,
    "a polynomial": Polynomial,
    "a polynomial in parameters": Parametric,
    "a series": Series,
    "a function": Function,
}


class _Limits(NamedTuple):
    threads: int | None
    memory: int | None

    def converter(self) -> _native.Converter:
        return _native.Converter(Ideal, Set._of, self._wrapped)

    def _wrapped(self, value: _native.Value) -> Wrapper:
        return Lazy(value, self) if value.is_lazy() else _CLASSES[value.type_name()](value)


def _positive(number: int | None, name: str) -> int | None:
    if number is not None and not 0 < operator.index(number) < 2**63:
        raise ValueError(f"{name} must be positive and below 2^63, and is {number}")
    return None if number is None else operator.index(number)


def _bytes(size: int | str | None) -> int | None:
    if not isinstance(size, str):
        return _positive(size, "memory")
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?", size.upper())
    if not match:
        raise ValueError(f'expected a size such as "500M" or "8G", and found {size!r}')
    power = " KMGT".index(match[2] or " ")
    return _positive(int(Fraction(match[1]) * 1024**power), "memory")


class Session:
    """Names, functions and a current ring that last from one `eval` to the next.

    >>> session = Session(threads=2, memory="1G")
    >>> session["d"] = 31
    >>> session.eval("use PP(3); n = count(enumerate(d))")
    >>> session["n"]
    6481

    `threads` defaults to the cores. `memory` is in bytes or a size such as "8G", and defaults to half of what is
    available. A statement that fails or is interrupted changes no name. Threads that share a session take turns.
    """

    def __init__(self, threads: int | None = None, memory: int | str | None = None) -> None:
        self._native = _native.Session()
        self._lock = SessionLock()
        self._set_limits(threads, memory)

    def _set_limits(self, threads: int | None, memory: int | str | None) -> None:
        self._limits = _Limits(_positive(threads, "threads"), _bytes(memory))
        self._native.set_limits(*self._limits)

    @property
    def threads(self) -> int | None:
        """The most threads that later work may use."""
        return self._limits.threads

    @threads.setter
    def threads(self, threads: int | None) -> None:
        self._set_limits(threads, self.memory)

    @property
    def memory(self) -> int | None:
        """The most bytes that ssq may hold during later work."""
        return self._limits.memory

    @memory.setter
    def memory(self, memory: int | str | None) -> None:
        self._set_limits(self.threads, memory)

    @property
    def ring(self) -> Ring | None:
        """The current ring."""
        current = self._native.ring()
        return None if current is None else Ring(current)

    def eval(self, source: str, /, **names: Any) -> Any:
        """Binds the names, runs the source, and returns the value of its last statement, or None if that has none."""
        return self._evaluate(source, names, Listener())

    def _evaluate(self, source: str, names: Mapping[str, Any], listener: Listener, name: str = "<ssq>") -> Any:
        with self._lock:
            self._bind(names)
            value = run(self._native, source, listener, name)
        return None if value is None else self._convert(value)

    def _convert(self, value: _native.Value) -> Any:
        return self._limits.converter().convert(value)

    def _bind(self, names: Mapping[str, Any]) -> None:
        # Rings go first: a name that is also a variable is then refused, where it would be silently replaced.
        ordered = sorted(names.items(), key=lambda binding: not isinstance(binding[1], Ring))
        rings: list[Ring] = []
        bindings = [(name, to_native(thing, rings)) for name, thing in ordered]
        has_ring = self.ring is not None or any(isinstance(thing, Ring) for thing in names.values())
        if not has_ring and len(rings) == 1 and {*names, *self}.isdisjoint(rings[0].variables):
            # Binding a ring makes it current, and the next binding of the same name leaves it so.
            bindings.insert(0, (bindings[0][0], rings[0]._value))
        bound = list(self)
        self._native.bind(bindings)
        if replaced := set(bound).difference(self):
            Listener().warning(f"the variables of {self.ring} replace your names: {', '.join(sorted(replaced))}")

    def __getitem__(self, name: str) -> Any:
        """The value of a name, or a variable of the current ring."""
        value = self._native.get(name)
        if value is not None:
            return self._convert(value)
        if name in self._native.names():
            raise KeyError(f"{name} is a function: call it with eval")
        raise KeyError(name)

    def __setitem__(self, name: str, value: Any) -> None:
        """Binds a name, as an assignment does: a ring becomes the current one."""
        with self._lock:
            self._bind({name: value})

    def __contains__(self, name: str) -> bool:
        return self._native.get(name) is not None or name in self._native.names()

    def __iter__(self) -> Iterator[str]:
        """The names that are bound, sorted."""
        return iter(self._native.names())

    def __repr__(self) -> str:
        return f"<ssq.Session with {', '.join(self) or 'no names'}>"


def eval(source: str, /, **names: Any) -> Any:
    """Runs source in a new session with these names, and returns the value of its last statement.

    >>> eval("[k/2 for k in 1..n]", n=2)
    [Fraction(1, 2), 1]
    """
    return Session().eval(source, **names)


class Lazy(Wrapper):
    """A set or list, such as a family, whose elements are worked out each time that they are read.

    It has no `len`, because `list` would ask for that and so do the work twice: call `count`. The work runs under the
    limits of the session that the value came from.
    """

    __slots__ = ("_limits",)

    def __init__(self, value: _native.Value, limits: _Limits) -> None:
        super().__init__(value)
        self._limits = limits

    def _ask(self, source: str, **names: Any) -> Any:
        return Session(*self._limits).eval(source, _lazy=self, **names)

    def __iter__(self) -> Iterator[Any]:
        converter = self._limits.converter()
        elements = Session(*self._limits)._native.elements(self._value)
        process = os.getpid()
        try:
            while (batch := elements.batch(converter, TURN)) is not None:
                yield from batch
                require_process(process, "the iteration")
        finally:
            elements.close()

    def count(self) -> int:
        """The number of elements. A family is counted without being listed."""
        return int(self._ask("count(_lazy)"))

    def __contains__(self, element: object) -> bool:
        return bool(self._ask("_element in _lazy", _element=element))

    def __bool__(self) -> bool:
        return bool(self._ask("count(take(_lazy, 1))"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Lazy | list | set | frozenset):
            return NotImplemented
        return bool(self._ask("_lazy == _other", _other=other))

    def __repr__(self) -> str:
        return f"<ssq.Lazy {self._value.summary()}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a lazy value cannot be pickled: pickle list(value), or pass on the source that makes it")
