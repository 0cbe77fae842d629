"""Complex counts, the generic solution, the ways for large systems, and ranks."""

import pickle
from itertools import product
from random import Random

import pytest
import random_questions
from point_checks import assert_right, assert_right_at
from sage.matrix.constructor import matrix
from sage.rings.infinity import infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from support import tower

from sage_mcgb import (
    ParametricSegment,
    count_solutions,
    generic_solution,
    parametric_rank,
    solve_parametric,
)
from sage_mcgb.core.rings import flint, interpolation
from sage_mcgb.strategy import overridden

RING = tower("a,b", "x,y")
THREE_POINTS = [f"(x - x{i})^2 + (y - y{i})^2 = r" for i in (1, 2, 3)]


@pytest.mark.parametrize("seed", range(1, 21))
def test_random_systems(seed):
    random_questions.check_solutions(seed)


def test_counts_with_inequations_and_denominators():
    counts = count_solutions("(x^2 - a)/(x - b) = 0", "a,b")
    for a, b in product(range(-1, 5), repeat=2):
        zeros = set(QQ["t"]([-a, 0, 1]).roots(QQbar, multiplicities=False)) - {QQbar(b)}
        assert [n for n, where in counts.items() if (a, b) in where] == [len(zeros)]
    assert list(count_solutions("a*x = b, x != 0", "a,b")) == [1, 0, infinity]


def test_a_generic_count_names_what_it_leaves_out():
    counts = count_solutions("x^3 + p*x + q", "p,q", generic=True)
    assert (list(counts), counts.left_out()) == ([3], ParametricSegment("4*p^3 + 27*q^2 = 0"))


@pytest.mark.parametrize("way", random_questions.WAYS[1:])
@pytest.mark.parametrize(
    "F", ["x^4 + a*x^2 + b; y - x^3", "x^3 - 3*x + a; x*y - b", "x*(1 - x - a*y); y*(1 - y - b*x)"]
)
def test_the_ways_for_large_systems(F, way):
    with overridden(**way):
        assert_right(list(map(RING, F.split(";"))))


def test_multiple_roots_that_are_excluded_and_not_divided_out():
    with overridden(lex_up_to_terms=0, reshape_up_to_weight=0):
        S = solve_parametric("y^3 - 3*a*y + 2, x = y^2", "a")
    w = QQbar.zeta(3)  # here the cubic is (y - 1/w)^2*(y + 2/w)
    for found in (S, pickle.loads(pickle.dumps(S))):
        case = found.case_at([w])
        assert any(family.inequations() for family in case.families())
        assert case.number_of_solutions() == 2
        assert [(p["x"], p["y"]) for p in found.at([w])] == [(y * y, y) for y in (-2 / w, 1 / w)]


def test_a_discriminant_that_is_put_off():
    F = [RING("y^3 + a*y + b"), RING("x - y^2")]
    with overridden(lex_up_to_terms=0, expand_discriminant_up_to=0):
        case = generic_solution(F)
    for found in (case, pickle.loads(pickle.dumps(case))):
        assert "the roots y are simple and distinct" in str(found)
        assert found.segment(timeout=60) == ParametricSegment("4*a^3 + 27*b^2 != 0")
    assert_right_at(case, F, [], RING, [1, 2], QQ)


def test_the_circle_through_three_points_fits_in_ten_lines():
    case = generic_solution(THREE_POINTS, variables="x,y,r")
    assert len(str(case).splitlines()) <= 10
    values = {"x1": 0, "y1": 0, "x2": 4, "y2": 0, "x3": 0, "y3": 2}
    formulas = case.families()[0].formulas()
    assert [formulas[name].subs(**values) for name in "xyr"] == [2, 1, 5]


def test_solutions_answer_like_the_other_results():
    S = solve_parametric("a*x = b", "a,b", segment="b != 1")
    assert (str(S.variables()), str(S.parameters())) == ("(x,)", "(a, b)")
    assert S.segment() == ParametricSegment("b != 1")
    assert [p in S.where_solvable() for p in [(1, 2), (0, 2), (0, 0), (1, 1)]] == [1, 0, 1, 0]


@pytest.mark.skipif(not flint.library(), reason="python-flint is not installed")
@pytest.mark.parametrize("seed", range(12))
def test_interpolation_agrees_with_sage(seed):
    rng, ring = Random(seed), PolynomialRing(QQ, "t,a,b")
    t, *names = ring.gens()[: 2 + seed % 2]

    def entry():
        terms = (
            QQ(rng.randint(-4, 4)) / rng.randint(1, 3) * rng.choice(names) ** k for k in range(3)
        )
        return sum(terms)

    f, g = (names[0] * t**n + sum(entry() * t**k for k in range(n)) for n in (4, 3))
    assert interpolation.subresultant(f, g, t, 0) == f.resultant(g, t)
    first = f.polynomial(t).subresultants(g.polynomial(t))[1](t)
    assert interpolation.subresultant(f, g, t, 1) in (first, -first)
    rows = [[entry() for _ in range(3)] for _ in range(3)]
    ours, theirs = interpolation.determinant(rows), matrix(rows).det()
    assert ours * theirs.lc() == theirs * ours.lc() != 0


def test_results_are_the_same_without_flint():
    def answers():
        F = "x^3 + a*x*y + b*y^2 - 1, x*y + y^2 + x - a"
        return str(generic_solution(F, "a,b")), str(count_solutions(F, "a,b", generic=True))

    with overridden(flint_from_terms=float("inf")):
        plain = answers()
    assert answers() == plain


@pytest.mark.parametrize("seed", range(18))
def test_ranks_at_points(seed):
    rng, ring = Random(seed), PolynomialRing(QQ, "a,b,c")
    m, n, zeros = [(4, 4, 0), (4, 3, 2), (12, 10, 40)][seed % 3]
    entries = ["0"] * zeros + ["1", "-1", "a", "b", "c", "a + 1", "b - c"]
    A = matrix(ring, [rng.choices(entries, k=n) for _ in range(m)])
    way = [{}, {"all_minors_up_to_size": 0}, {"all_minors_up_to_size": 0, "short_up_to_terms": 0}]
    with overridden(**way[seed // 3 % 3]):
        ranks = parametric_rank(A)
    for point in product((-1, 0, 1), repeat=3):
        assert [rank for rank, where in ranks.items() if point in where] == [A(*point).rank()]
