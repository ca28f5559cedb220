"""Values on their way between Python and ssq."""

import copy
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy
import pandas
import passagemath_categories as sage
import pytest
import sympy
from sage.rings.polynomial.term_order import TermOrder

import ssq

CUBIC = ssq.ideal([[2, 0, 0, 0], [1, 1, 0, 0], [0, 2, 0, 0]], "x0..x3")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("2^63 - 1", 2**63 - 1),
        ("-(3^200)", -(3**200)),
        ("6/4", Fraction(3, 2)),
        ("6/3", 2),
        ("1 < 2", True),
        ('"é\\n\\""', 'é\n"'),
        ("[1, [true, []]]", [1, [True, []]]),
        ("record(b = 1/2, a = [2])", {"b": Fraction(1, 2), "a": [2]}),
        ("betti(lexideal(3z + 1, PP(3)))", [3, 3, 1]),
    ],
)
def test_plain_values_come_out_and_go_back_in(source, expected):
    value = ssq.eval(source)
    assert repr(value) == repr(expected)
    assert ssq.eval(f"x == ({source})", x=value) is True


def test_a_last_statement_without_a_value_gives_none():
    assert ssq.eval("1; n = 2") is None
    assert ssq.eval("") is None


def test_sets_are_frozensets_in_the_order_of_ssq():
    ideals = ssq.eval("set(list(enumerate(12, PP(3))))")
    assert isinstance(ideals, frozenset)
    assert list(ideals) == ssq.eval("list(S)", S=ideals)
    assert ideals.count() == 44
    assert pickle.loads(pickle.dumps(ideals)) == ideals
    assert ssq.eval("{[1, 2], [3]}") == {(1, 2), (3,)}
    assert list(ssq.eval("{record(a = [1], b = {2})}")) == [{"a": (1,), "b": {2}}]
    assert ssq.eval("S == {[1], [2]}", S={(2,), (1,)})


@pytest.mark.parametrize(
    ("source", "kind", "latex"),
    [
        ("ideal(x0^2, x1*x2)", ssq.Ideal, "$(x_{0}^{2}, x_{1}x_{2})$"),
        ("ideal(0)", ssq.Ideal, "$(0)$"),
        ("ideal(1)", ssq.Ideal, "$(1)$"),
        ("x0*x3^2", ssq.Monomial, "$x_{0}x_{3}^{2}$"),
        ("ZZ/7[a,bc]", ssq.Ring, r"$\mathbf{F}_{7}[a, {\mathit{bc}}]$"),
        ("1/2*z^2 - 3", ssq.Polynomial, r"$\frac{1}{2}z^{2}-3$"),
        ("(1 + 2*t)/(1-t)^2", ssq.Series, r"$\frac{1+2t}{(1-t)^{2}}$"),
    ],
)
def test_formulas_print_hash_pickle_and_typeset(source, kind, latex):
    value, again = (ssq.eval(f"use PP(3); {source}") for _ in range(2))
    assert type(value) is kind
    assert (str(value), repr(value), value._repr_latex_()) == (source, source, latex)
    for twin in (again, pickle.loads(pickle.dumps(value)), copy.deepcopy(value), ssq.eval("v", v=value)):
        assert (twin, hash(twin), str(twin)) == (value, hash(value), source)


def test_equality_follows_ssq():
    assert ssq.ideal([[1, 0]], "x y") != ssq.ideal([[1, 0]], "x z")
    assert ssq.ideal([[1, 0]], "x y") != ssq.monomial([1, 0], "x y")
    assert ssq.ring("x y") == ssq.ring("x y", "ZZ/2")
    assert {ssq.eval("hilbert_polynomial(lexideal(5, PP(2)))"), ssq.monomial([0], "x")} == {5, 1}
    assert {ssq.eval("hilbert_series(I)", I=CUBIC), ssq.eval("(1 + 2t)/(1-t)^2")} == {ssq.eval("series([], 3z + 1)")}
    # These differ only in a degree that the hash does not look at.
    assert ssq.eval("1/(1-t)") != ssq.eval("1/(1-t) + t^50")


def test_formulas_give_their_parts():
    assert CUBIC.exponents() == [[2, 0, 0, 0], [1, 1, 0, 0], [0, 2, 0, 0]]
    assert [generator.exponents() for generator in CUBIC.gens()] == CUBIC.exponents()
    assert (CUBIC.ring.field, CUBIC.ring.variables) == ("QQ", ("x0", "x1", "x2", "x3"))
    p = ssq.eval("z^2/2 + 1")
    assert (p.coefficients(), p.terms()) == ([1, 0, Fraction(1, 2)], {0: 1, 2: Fraction(1, 2)})
    assert (p(10**20), p(1), p(sympy.Symbol("n"))) == (10**40 // 2 + 1, Fraction(3, 2), sympy.sympify("n**2/2 + 1"))
    assert p(numpy.int64(2**40)) == 2**79 + 1
    assert p == ssq.polynomial([1, 0, Fraction(1, 2)])
    series = ssq.eval("hilbert_series(I)", I=CUBIC)
    assert (series.numerator.coefficients(), series.power, series.coefficients(4)) == ([1, 2], 2, [1, 4, 7, 10])
    with pytest.raises(OverflowError, match="terms"):
        ssq.eval("z^(10^10)").coefficients()


@pytest.mark.parametrize(
    "make",
    [
        numpy.array,
        lambda points: numpy.array(points, numpy.uint8),
        lambda points: numpy.array([points], numpy.int16),
        lambda points: numpy.array([numpy.int8(point) for point in points], object),
        numpy.ma.array,
        lambda points: pandas.Series(points, index=[7, 5, 6]),
        lambda points: pandas.Series(points, dtype="Int8"),
        lambda points: pandas.Series(points, dtype="category"),
        lambda points: pandas.DataFrame({"n": points}),
        pandas.Index,
        pandas.array,
    ],
)
def test_a_polynomial_is_exact_on_arrays_and_columns(make):
    points = make([0, 3, 100])
    values = ssq.eval("z^20/2 - 1")(points)
    assert repr(numpy.asarray(values).ravel().tolist()) == repr([-1, Fraction(3**20 - 2, 2), 10**40 // 2 - 1])
    assert values.shape == points.shape
    if hasattr(points, "index"):
        assert values.index.equals(points.index)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_polynomial_of_a_matrix_is_exact():
    assert ssq.eval("z^70 + 1")(numpy.matrix([[2, 1], [0, 1]])).tolist() == [[2**70 + 1, 2**70 - 1], [0, 2]]


def test_a_polynomial_keeps_floats_and_missing_entries():
    p = ssq.eval("z^3 + 2^70")
    assert (p(numpy.array(2**40)), p(numpy.True_)) == (2**120 + 2**70, 2**70 + 1)
    assert ssq.eval("z/2")(numpy.array([1.0])).dtype == float
    first, missing = p(pandas.Series([2**60 + 1, None], dtype="Int64"))
    assert first == (2**60 + 1) ** 3 + 2**70
    assert missing is pandas.NA


def test_weights_and_monomial_points_are_plain_lists():
    weights = ssq.eval("tangent_weights(I)", I=ssq.ideal([[2, 0], [0, 1]], "x y"))
    assert repr(weights) == "[[-2, 0], [-1, 0], [0, -1], [1, -1]]"
    assert type(weights) is type(weights[0]) is list
    points = ssq.eval('enumerate(2, PP(1), kind = "monomial")')
    assert sorted(ideal.exponents() for ideal in points) == [[[0, 2]], [[1, 1]], [[2, 0]]]


@pytest.mark.parametrize("ring", ["QQ[a..d]", "ZZ/3[c0..c3]"])
def test_equations_give_their_terms_and_sympy_reads_them(ring):
    chart = ssq.eval(f"use {ring}; hilbert_chart(ideal([[2,0,0,0], [1,1,0,0], [1,0,1,0], [0,3,0,0]]))")
    assert chart["equations"]
    for f in chart["equations"][:4] + chart["family"][:1]:
        assert f.parameters == tuple(parameter["name"] for parameter in chart["parameters"])
        symbols = sympy.symbols(f.parameters + f.ring.variables)
        assert sympy.Poly(f.terms(), *symbols).as_expr() == sympy.sympify(f) == sympy.sympify(repr(f)).expand()
        copy = pickle.loads(pickle.dumps(f))
        assert (copy, hash(copy), copy.parameters, copy.ring.field) == (f, hash(f), f.parameters, f.ring.field)
        assert ssq.eval("f == g", f=f, g=copy)
        assert f._repr_latex_().startswith("$")
    assert len(set(chart["equations"])) == len(chart["equations"])
    first = chart["equations"][0]
    assert sympy.groebner([first]).contains(sympy.sympify(first))


def test_a_ring_keeps_its_field():
    ideal = pickle.loads(pickle.dumps(ssq.ideal([[1, 1]], ["x_0", "x_1"], field="ZZ/2")))
    assert repr(ssq.eval("ring(I)", I=ideal)) == "ZZ/2[x0,x1]"


def test_numbers_of_other_libraries_are_accepted():
    names = {"a": sympy.Integer(10) ** 30, "b": sympy.Rational(1, 3), "c": numpy.int64(2), "d": numpy.array([1, 2])}
    assert ssq.eval("[a, b, c, d]", **names) == [10**30, Fraction(1, 3), 2, [1, 2]]
    x, y = sympy.symbols("x y")
    rows = sympy.Poly(x**2 + x * y**3, x, y).monoms()
    assert repr(ssq.ideal(rows, [x, y])) == "ideal(x^2, x*y^3)"
    assert repr(ssq.ideal([[sympy.Integer(2), numpy.uint8(1)]], "x, y")) == "ideal(x^2*y)"


@pytest.mark.filterwarnings("error::ssq.Warning")
def test_numbers_and_rings_of_sage_are_accepted():
    assert ssq.eval("[n, q]", n=sage.ZZ(10) ** 30, q=sage.QQ((2, 6))) == [10**30, Fraction(1, 3)]
    ring = sage.PolynomialRing(sage.GF(2), "x, y")
    x, y = ring.gens()
    ideal = ssq.ideal([generator.exponents()[0] for generator in (x**2, x * y)], ring)
    assert (repr(ideal), ideal.ring.field) == ("ideal(x^2, x*y)", "ZZ/2")
    assert [ring.monomial(*row) for row in ideal.exponents()] == [x**2, x * y]
    assert sage.latex(ideal) == "(x^{2}, xy)"
    assert ssq.polynomial([5]) == sage.ZZ(5)


@pytest.mark.parametrize(
    "make",
    [
        lambda: sage.PolynomialRing(sage.QQ, "x, y", order=TermOrder("wdegrevlex", (1, 2))),
        lambda: sage.PolynomialRing(sage.PolynomialRing(sage.QQ, "t"), "x, y"),
        lambda: sage.LaurentPolynomialRing(sage.QQ, "x"),
    ],
)
def test_a_ring_of_sage_that_loses_something_warns(make):
    with pytest.warns(ssq.Warning, match=r"is read as QQ\[x"):
        ssq.ring(make())


def test_coefficients_need_an_order():
    with pytest.raises(TypeError, match="list of coefficients"):
        ssq.polynomial({3, 1})


@pytest.mark.parametrize("thing", [0.5, sympy.Float(2), numpy.float64(1), None, b"x", {1: 2}, sympy.Symbol("x")])
def test_what_is_inexact_or_unknown_is_refused(thing):
    with pytest.raises(TypeError):
        ssq.eval("x", x=thing)


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (([[1], [1]], "x y"), ValueError),
        (([[-1, 0]], "x y"), ValueError),
        (([[1.0, 0]], "x y"), TypeError),
        (([[10**8, 0]], "x y"), ssq.Error),
        (([[1, 0]], "x x"), ssq.Error),
        (([[1, 0]], ["x", "y]; print(1); QQ[z"]), ValueError),
        (([[1, 0]], {"x", "y"}), TypeError),
        (([[1, 0]], 2), TypeError),
        (([{2, 1}], "x y"), TypeError),
        (([{0: 2, 1: 3}], "x y"), TypeError),
        (([[1, 0]], "x y", "ZZ/6"), ssq.Error),
    ],
)
def test_a_wrong_ideal_is_refused(arguments, error):
    with pytest.raises(error):
        ssq.ideal(*arguments)


def test_a_function_can_be_passed_back_in():
    assert ssq.eval("f(2)", f=ssq.eval("k = 5; n -> n + k")) == 7


def test_the_stubs_match_the_native_module(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "ssq._native"], cwd=tmp_path, check=True)
