"""Formulas, counts and ranks, against Sage's own computation at points of every case."""

import pickle
from itertools import product
from random import Random

import checker
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from point_checks import assert_right
from random_systems import polynomials
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR
from support import ENDLESS, each_system, tower

from sage_mcgb import MinimalCGB, ParametricSegment, parametric_rank, solve_parametric
from sage_mcgb.__main__ import main

CIRCLE = "x^2 + y^2 = k, y^2 = 4*(x - 2)", "k"


@each_system("quick")
@pytest.mark.long
def test_the_corpus(system):
    if (
        len(system.parameters) > 3
        or len(system.variables) > 3
        or system.order != "lex"
        or system.name.startswith("s11")
    ):
        pytest.skip("the check is long")
    assert_right(system.polynomials(), most=4)


@pytest.mark.parametrize(
    ("F", "N"),
    [
        ("x^2 + y^2 - a; y^2 - 4*x + 8", ""),
        ("x*(1 + y^2) - a; y*(1 + x^2) - a", "1 + x^2; 1 + y^2"),
        ("x^3 + a*x + b; y^2 - x", ""),
        ("x^4 + a*x^2 + b; y - x^3", "x - 1"),
        ("(x^2 - a)*(x^2 - b); y*x - 1", ""),
        ("a*x*y + b*x + y", "x - y"),
        ("x*y*(x - a); x*(y^2 - b)", "y + a"),
        ("x^2 - a; y^2 - a; (x - y)*b", ""),
    ],
)
def test_families_are_the_solutions(F, N):
    ring = tower("a,b", "x,y")
    assert_right(*([ring(p) for p in text.split(";") if p] for text in (F, N)))


@settings(max_examples=40)
@given(st.data())
@pytest.mark.long
def test_every_point_over_a_finite_field(data):
    ring, field = tower("a,b", "x,y", field=GF(7)), GF(7)
    F = data.draw(st.lists(polynomials(ring), min_size=1, max_size=2))
    g = data.draw(polynomials(ring, 1))
    S = solve_parametric([*F, f"{g} != 0"])
    plane = list(product(field, repeat=2))
    for values in [*Random(0).sample(plane, 4), plane[0]]:
        case, found = S.case_at(values), []
        nonzero, zero = (checker.specialised(part, ring, values, field)[1] for part in ([g], F))
        zeros = {z for z in plane if any(p(*z) for p in nonzero) and not any(p(*z) for p in zero)}
        for family in case.families():
            formulas, roots, unequal = family.formulas(), family.equations(), family.inequations()
            for point in ((*z, *values) for z in plane):
                if all(p(*point) for p in unequal) and not any(p(*point) for p in roots):
                    found += [point[:2]] * all(r(*point) == x(*point) for x, r in formulas.items())
        assert set(found) == zeros
        assert case.dimension() > 0 or len(found) == len(zeros)


def test_a_value_at_which_nothing_changes_is_no_case():
    S = solve_parametric("a*x + y + z = 1, x + a*y + z = b, x + y + a*z = b^2", "a,b")
    assert [case.dimension() for case in S] == [0, -1, 2, 1]
    assert S.case_at((1, -QQ(1) / 2)) == S.case_at((1, 5))
    assert S.case_at((0, -QQ(1) / 2)) == S.case_at((0, 5))
    assert len(solve_parametric("(x - 1)*(a*y + 1) = 0, x = 1, y = a", "a")) == 1


@pytest.mark.parametrize("k", [0, 4, -12, 13, QQbar(2).sqrt(), QQbar(-1).sqrt()])
def test_the_solutions_at_a_point(k):
    found = solve_parametric(*CIRCLE).at([k])
    assert len(found) == {4: 3, -12: 2}.get(k, 4) == len({(z["x"], z["y"]) for z in found})
    assert all(z["x"] ** 2 + z["y"] ** 2 == k and z["y"] ** 2 == 4 * (z["x"] - 2) for z in found)


def test_positive_characteristic():
    (zero, other) = solve_parametric("x^2 = a", "a", field="GF(7)").at([3])
    assert (zero["x"] ** 2, zero["x"] + other["x"], zero["x"].parent().order()) == (3, 0, 49)
    assert "is a root of" in str(solve_parametric("x^2 + x = a", "a", field="GF(2)"))
    with pytest.raises(NotImplementedError, match="characteristic"):
        solve_parametric("x^3 = a", "a", field="GF(3)")
    with pytest.raises(NotImplementedError, match="QQ"):
        solve_parametric("x = a", "a", field="GF(3)").real_cases()
    with pytest.raises(ValueError, match="QQ"):
        solve_parametric("x > a", "a", field="GF(3)")


def test_printed_formulas_solve_the_equations():
    for text in (
        "3*x^2 - 8*a^3",
        "a*x^2 + 2*(a + b)*x + 4*b",
        "2*x^2 + 4*a*x - (a + b)^2*b",
        "(a + b)^2*x^2 - 4*(a - 1)^2*a",
        "6*a^2*(a + 1)*x + 4*b - 2",
        "a*b*x + 1",
    ):
        for family in solve_parametric(text, "a,b", variables="x")[0].families():
            for sign in "+-":
                value = SR(str(family).replace("±", sign).removeprefix("x = "))
                assert SR(text).subs(x=value).subs(a=3, b=7).expand() == 0


def test_all_ways_to_write_conditions():
    x, a = SR.var("x,a")
    s, t = sympy.symbols("x a")
    expected = solve_parametric("x^2 = a, x != 1, x > 0, x <= 3", "a")
    for F in (
        [x**2 == a, x != 1, x > 0, x <= 3],
        [s**2 - t, sympy.Ne(s, 1), s > 0, s <= 3],
        "x² = a, x ≠ 1, 0 < x ≤ 3",
    ):
        assert solve_parametric(F, "a") == expected
    assert [
        len(solve_parametric(F, "a").at([1]))
        for F in ("x/x = x", "(x^2 - a)/(x - 1)", "x = a, 0 != 0")
    ] == [1, 1, 0]
    for F in ("x != 0", "1/x = a", "x > 0", [x > 0]):
        with pytest.raises(ValueError, match="solve_parametric"):
            MinimalCGB(F, "a")
    with pytest.warns(UserWarning, match="real answers only"):
        assert expected[0].number_of_solutions() == 2


def real_count(F, positive, ring, values):
    """Count by Sage's ``variety``; ``positive`` holds pairs of a polynomial and whether 0 fails."""
    target, images = checker.specialised(F, ring, values, QQ)
    zeros = [] if target.ideal(images).is_one() else target.ideal(images).variety(AA)

    def sign(g, z):
        return AA(
            sum(
                p(*map(z.get, sorted(z, reverse=True)))
                for p in checker.specialised([g], ring, values, QQ)[1]
            )
        ).sign()

    return sum(all(sign(g, z) >= strict for g, strict in positive) for z in zeros)


@pytest.mark.parametrize(
    ("parameters", "F", "positive"),
    [
        ("a", "x^3 - 3*x - a^3 + 2; y - x^2", [("x - a", False)]),
        ("a", "x*(1 + y^2) - a; y*(1 + x^2) - a", [("x", True), ("a + 3", True)]),
        ("a", "x^2 + y^2 - a; x*y - 1", [("x - y", False), ("2 - x", True)]),
        ("a,b", "x^3 + a*x + b; y", []),
        ("a,b", "x*y - a; x + y - b", [("x", True), ("1 - x", False)]),
        ("a,b", "(a^2 + b^2 - 2)*x^2 - 1; (a*b - 1)*y^2 - a", []),
    ],
)
def test_real_counts(parameters, F, positive):
    ring = tower(parameters, "x,y")
    F, positive = [ring(f) for f in F.split(";")], [(ring(g), s) for g, s in positive]
    S = solve_parametric([*F, *(f"{g} {'>' if s else '>='} 0" for g, s in positive)])
    cases, steps = S.real_cases(), [-3, -2, -QQ(2) / 3, 0, QQ(1) / 3, 1, 2, QQ(5) / 2]
    inner = [tuple(case.an_element().values()) for case in cases]
    assert all(point in case for point, case in zip(inner, cases))
    grid = list(product(map(QQ, steps), repeat=ring.base_ring().ngens()))
    for values in grid[:: 1 + len(grid) // 7] + [p for p in inner if all(v in QQ for v in p)]:
        holding = [case for case in cases if values in case]
        assert len(holding) == ("b" not in parameters or values not in cases.boundary())
        if S.case_at(values).dimension() < 1:
            expected = real_count(F, positive, ring, values)
            assert S.number_of_real_solutions(values) == len(S.at(values, real=True)) == expected
            assert all(case.number_of_solutions() == expected for case in holding)


def test_regions_are_connected_and_intervals_are_maximal():
    ring = solve_parametric("x^2 = (a^2 + b^2 - 1)*(4 - a^2 - b^2)", "a,b").real_cases()
    assert sorted(case.number_of_solutions() for case in ring) == [0, 0, 2]
    assert [(0, 0) in case for case in ring].count(True) == 1
    assert len(solve_parametric("x^2 = a^2 - b^2", "a,b").real_cases()) == 4
    (plane,) = solve_parametric("x^2 = a^2 + b^2", "a,b").real_cases()
    assert (0, 0) not in plane and plane.an_element() in plane and (AA(2).sqrt(), 0) in plane
    assert [c.endpoints() for c in solve_parametric(*CIRCLE).real_cases()] == [
        (-infinity, 4),
        (4, 4),
        (4, infinity),
    ]
    assert len(solve_parametric("x = 1/a", "a").real_cases()) == 2


def test_infinitely_many_complex_solutions():
    sphere = solve_parametric("x^2 + y^2 + z^2 = a", "a")
    assert sphere.number_of_real_solutions([1]) == infinity
    assert [sphere.number_of_real_solutions([a]) for a in (-1, 0)] == [0, 1]
    with pytest.raises(ValueError, match="infinitely many"):
        sphere.at([1])
    acnode = solve_parametric("y^2 = x^2*(x - a), x <= 1", "a")
    assert [c.number_of_solutions() for c in acnode.real_cases()] == [infinity, 2, 1]
    assert (
        str(solve_parametric("x + y = a, x > 0, y >= 0", "a").real_cases()[0])
        == "a <= 0: no real solution"
    )


def test_saving_limits_and_latex():
    S = solve_parametric("x^2 + a*x + b, y*x = 1, x > 0", "a,b", timeout=60)
    line = solve_parametric("x^2 + y^2 = a^2 - 2", "a").real_cases(timeout=60)
    for original in (S, S[0], S[0].families()[0], S.real_cases(), S.real_cases()[1], line, line[1]):
        for copy in (
            type(original).from_json(original.to_json()),
            pickle.loads(pickle.dumps(original)),
        ):
            assert (copy, hash(copy), str(copy)) == (original, hash(original), str(original))
        assert "sqrt(" not in original._latex_()
    assert r"\sqrt{a^{2} - 4 b}" in S._latex_()
    assert solve_parametric("x^2 + a*x + b, y*x = 1, x < 0", "a,b") != S
    with pytest.raises(TimeoutError):
        solve_parametric(ENDLESS, "a", timeout=0.2)
    with pytest.raises(TimeoutError):
        parametric_rank([["a"]], timeout=0)


@settings(max_examples=40)
@given(st.data(), st.sampled_from([2, 3]), st.integers(1, 4), st.integers(1, 4))
def test_ranks_at_every_point(data, p, m, n):
    ring = PolynomialRing(GF(p), "a,b")
    a, b = ring.gens()
    entries = st.sampled_from([0, 0, 1, a, b, a + 1, a - b, a * b, b**2 + a])
    A = matrix(ring, m, n, data.draw(st.lists(entries, min_size=m * n, max_size=m * n)))
    ranks = parametric_rank(A)
    assert all(ranks.values())
    for values in list(product(GF(p * p), repeat=2))[:: p * p - 3]:
        image = matrix(GF(p * p), m, n, [f(*values) for f in A.list()])
        assert [r for r, where in ranks.items() if values in where] == [image.rank()]


def test_ranks_with_a_pivot_that_is_not_one():
    a, b = QQ["a,b"].gens()
    A = matrix([[2, a], [6, b]])
    assert parametric_rank(A) == {
        2: ParametricSegment(f"{A.det()} != 0"),
        1: ParametricSegment(f"{A.det()} = 0"),
    }


def test_the_forms_of_a_matrix():
    a = QQ["a"].fraction_field().gen()
    rows = [[1 / a, 1], [1, a**3]]
    expected = {2: ParametricSegment("a*(a^2 - 1) != 0"), 1: ParametricSegment("a^2 = 1")}
    symbolic = matrix(SR, [[SR(str(f)) for f in row] for row in rows])
    for A in (
        rows,
        matrix(rows),
        symbolic,
        sympy.Matrix([["1/a", 1], [1, "a**3"]]),
        "[[1/a, 1], [1, a^3]]",
    ):
        assert parametric_rank(A) == expected
    assert list(parametric_rank(matrix(QQ, 0, 3))) == list(parametric_rank([[0]])) == [0]
    assert list(parametric_rank(rows, segment="a = 1")) == [1]
    for bad in ([[1, 2], [3]], [1, 2], "", "a, b", [["a = 1"]]):
        with pytest.raises((ValueError, TypeError), match="matrix"):
            parametric_rank(bad)


@pytest.mark.parametrize(
    ("words", "output"),
    [
        (["a*x = 1", "--parameters", "a", "--solve"], "x = 1/a"),
        (["a*x = 1", "--parameters", "a", "--solve", "--format", "latex"], r"\frac{1}{a}"),
        (["x^2 = a", "x > 0", "--parameters", "a", "--real"], "a > 0: 1 real solution"),
        (["[[a, 1], [1, a]]", "--rank"], "if (a - 1)*(a + 1) = 0: rank 1"),
        (["[[a]]", "--rank", "--format", "json"], '{"1": {"format"'),
    ],
)
def test_the_command_line(words, output, capsys):
    assert main(words) == 0
    assert output in capsys.readouterr().out
