"""What is printed and exported is true, and speaks of the user's names alone."""

import pickle
from itertools import product
from random import Random

import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_mcgb import (
    MinimalCGB,
    ParametricSegment,
    SemialgebraicSet,
    count_solutions,
    parametric_rank,
    solve_parametric,
)


def test_an_export_with_an_angle_holds_at_any_angle():
    t, a = sympy.symbols("t a")
    above = sympy.sympify(SemialgebraicSet("sin(t) > a"))
    counts = sympy.sympify(count_solutions("x^2 = sin(t) - a", "a,t", real=True))
    complex_counts = sympy.sympify(count_solutions("(sin(t) - a)*x = 1", "a,t"))
    for angle, height in product((0.3, 1, 2.7, -0.4), (0, 0.5, -1)):
        is_above, point = bool(sympy.sin(angle) > height), {t: angle, a: height}
        assert above.subs(point) == is_above
        assert (counts.subs(point), complex_counts.subs(point)) == (2 * is_above, 1)
    assert sympy.sympify(ParametricSegment("cos(t) = a")) == sympy.Eq(a - sympy.cos(t), 0)
    assert len(SemialgebraicSet("sin(t) > a").conditions()[0]) == 1


@pytest.mark.parametrize(
    "a",
    [sympy.Symbol("a", real=True), sympy.Symbol("a", complex=True), sympy.Dummy("a")],
    ids=["real", "complex", "dummy"],
)
def test_an_export_has_the_users_symbols(a):
    x, b = sympy.Symbol("x", complex=True), sympy.Symbol("b", real=True)
    region = SemialgebraicSet(a + b > 1)
    results = [
        region.specialize({b: 0}),
        SemialgebraicSet(region).exists([b]) & region.specialize({b: 0}),
        SemialgebraicSet(f"{a} > 0") & region.specialize({b: 0}),
        region.specialize({b: 0}).solve_for(a),
        ParametricSegment([a - 1]),
        count_solutions([x**2 - a + 1], [a]),
        count_solutions([x**2 - a + b], [a, b], real=True, timeout=60).specialize({b: 1}),
        count_solutions(MinimalCGB([x**2 - a + 1], [a])),
        solve_parametric([x**2 - a + 1], [a]).real_cases(),
        MinimalCGB([x - a], [a]).reduce("x"),
        parametric_rank([[a - 1]]).by_cases(),
    ]
    for result in results:
        for twin in (result, pickle.loads(pickle.dumps(result))):
            assert sympy.sympify(twin).free_symbols == {a}, result


def test_the_kind_of_symbol_does_not_affect_equality():
    a, x = sympy.Symbol("a", complex=True), sympy.Symbol("x")
    assert solve_parametric([x - a], [a]) == solve_parametric("x - a", "a")
    assert MinimalCGB([x - a], [a]) == MinimalCGB("x - a", "a")


def test_a_hilbert_series_avoids_the_users_names():
    series = MinimalCGB("t*x, s*y", "s,t").hilbert_series()
    assert "Hilbert series in T" in str(series) and "1/(1 - T)^2" in str(series)
    T = sympy.Symbol("T")
    assert sympy.sympify(series).subs({"s": 0, "t": 2}) == 1 / (1 - T)


@pytest.mark.parametrize("rows", [[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 1]])
def test_a_matrix_order_with_a_zero_weight_is_no_grading(rows):
    basis = MinimalCGB("(x - a)*(y - a)", "a", variables="x,y", order=TermOrder(matrix(2, rows)))
    for ideal in (basis, basis.saturation("x - a"), basis.saturation("y - a")):
        assert ideal.hilbert_series()["not homogeneous"] == ParametricSegment("a != 0")


_QUINTIC = QQ["x"]("x^5 - x + 1")


@pytest.mark.parametrize(
    "field",
    [
        CyclotomicField(5),
        CyclotomicField(7, embedding=QQbar.zeta(7) ** 3),
        NumberField(_QUINTIC, "w", embedding=_QUINTIC.roots(QQbar)[2][0]),
    ],
    ids=["fifth roots", "seventh roots", "quintic"],
)
def test_a_complex_generator_is_exported(field):
    exported = sympy.sympify(ParametricSegment([field["a"].gen() - field.gen()]))
    value = -exported.lhs.subs("a", 0)
    value = value.eval_approx(15) if isinstance(value, sympy.CRootOf) else value
    assert complex(value) == pytest.approx(complex(QQbar(field.gen())))


def _system(rng):
    def poly():
        terms = rng.sample(
            ["x", "y", "a", "1", "x*y", "x^2", "y^2", "a*x", "a*y"], rng.randint(1, 3)
        )
        return " + ".join(f"{rng.choice([1, -1, 2])}*{term}" for term in terms)

    return [f"{poly()} = 0" for _ in range(rng.randint(1, 2))], (poly(), poly())


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("lex_up_to_terms", [150, 0], ids=["triangular sets", "one root"])
@pytest.mark.long
def test_no_inverse_reaches_the_user(seed, lex_up_to_terms, override):
    override(lex_up_to_terms=lex_up_to_terms)
    equations, (g, h) = _system(Random(seed))
    found = solve_parametric([*equations, f"{g} != 0 or {h} != 0"], "a", variables="x,y")
    families = [family for case in found for family in case.families()]
    methods = "formulas", "equations", "inequations", "free_variables"
    shown = [
        found,
        latex(found),
        found.variables(),
        found.ring(),
        type(found).from_json(found.to_json()),
    ]
    shown += [getattr(family, method)() for family in families for method in methods]
    assert "inverse" not in str(shown)
    ring = QQ["x,y,a"]
    for a in (0, 1, 3):
        if found.case_at([a]).dimension() <= 0:
            parts = [*equations, f"{g} != 0"], [*equations, f"{g} = 0", f"{h} != 0"]
            expected = sum(count_solutions(part, "a", variables="x,y").at([a]) for part in parts)
            zeros = found.at([a])
            assert len(zeros) == expected
            assert all(any(ring(p)(*zero.values(), a) != 0 for p in (g, h)) for zero in zeros)


@pytest.mark.filterwarnings("ignore:the inequalities hold")
def test_the_value_of_a_function_is_named_after_it():
    (zero,) = solve_parametric("sqrt(x + a) = 2", "a").at([1])
    assert str(zero) == "{sqrt_x_plus_a: 2, x: 3}"
    assert zero["sqrt(x + a)"] == 2


def test_constant_angles_are_no_unknowns():
    counts = count_solutions("cos(pi/5)*x = sin(pi/5)*a", "a", real=True)
    assert str(counts).startswith("Numbers of real solutions for x\n")


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("value", [0, 2])
def test_a_slice_of_a_generic_count_has_counts(real, value):
    counts = count_solutions("a*x^2 + x = b", "a,b", generic=True, real=real)
    sliced = counts.specialize({"a": value})
    assert sliced.at([5]) == (2 if value else 1)
    assert sliced.specialize({"b": QQ(-1) / 8}).at([]) == 1


def test_a_generic_real_count_on_an_irrational_wall():
    counts = count_solutions("(a^2 - 2)*x^2 + a*x = b", "a,b", generic=True, real=True)
    assert list(counts.specialize({"a": SR(2).sqrt()})) == [1]


def test_latex_tells_names_apart():
    written = latex(ParametricSegment("x1 = 2*x_1 + 3*x2"))
    assert all(name in written for name in (r"\mathit{x1}", r"\mathit{x\_1}", "x_{2}"))


@pytest.mark.parametrize(
    ("value", "remark"),
    [
        (QuadraticField(2, "w").gen(), "w stands for sqrt(2)"),
        (QuadraticField(2, "w", embedding=-AA(2).sqrt()).gen(), "w is the root near -1.41421"),
        (NumberField(_QUINTIC, "w").gen(), "w is a root of w^5 - w + 1"),
        (SR(2) ** (QQ(1) / 3), "theta is the root near 1.25992"),
    ],
)
def test_a_slice_says_what_its_generator_is(value, remark):
    basis = MinimalCGB("x - a - b", "a,b")
    for result in (basis.reduce("x"), count_solutions(basis), solve_parametric(basis)):
        assert remark in str(result.specialize({"a": value}))
    assert "Number Field in" in str(basis.specialize({"a": value}))
    assert remark[:12] in latex(basis.specialize({"a": value}))


def test_asking_for_the_lower_bound_leaves_the_print_alone():
    basis = MinimalCGB("u*x, v*x", "u,v")
    before = str(basis), latex(basis)
    assert basis.lower_bound() == 2
    assert (str(basis), latex(basis)) == before
