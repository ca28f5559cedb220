"""A query language for strongly stable monomial ideals.

>>> import ssq
>>> ssq.eval("count(enumerate(d, PP(3)))", d=100)
2861893491
>>> cubic = ssq.ideal([[2, 0, 0, 0], [1, 1, 0, 0], [0, 2, 0, 0]], "x y z w")
>>> ssq.eval("[betti(I), tangent_dim(I)]", I=cubic)
[[3, 2], 12]
"""

from ._algebra import Ideal, Monomial, Parametric, Polynomial, Ring, Series, ideal, monomial, polynomial, ring
from ._errors import Error, Warning
from ._native import VERSION
from ._session import Lazy, Session, eval
from ._values import Function, Set

__version__ = VERSION

__all__ = [
    "Error",
    "Function",
    "Ideal",
    "Lazy",
    "Monomial",
    "Parametric",
    "Polynomial",
    "Ring",
    "Series",
    "Session",
    "Set",
    "Warning",
    "eval",
    "ideal",
    "monomial",
    "polynomial",
    "ring",
]

# Tracebacks and pickles give the public names, which stay when the private modules change.
for _name in __all__:
    globals()[_name].__module__ = __name__
