"""Real counts, quantifiers and semialgebraic sets. Expected values are from textbooks, or from z3."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
import sympy
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_mcgb import (
    ComputationTimeout,
    SemialgebraicSet,
    count_solutions,
    eliminate_quantifiers,
    solve_parametric,
)
from sage_mcgb.__main__ import main
from sage_mcgb.strategy import overridden

GRID = [-3, -2, -1, 0, QQ(1) / 2, 1, 2, 3]
NETWORK = "2*k1*Y - k2*X^2/2 - k3*X*Y - k4*X, -k1*Y + k2*X^2/2, X > 0, Y > 0"


def roots(*coefficients):
    """Count the distinct real roots of a polynomial with Sage alone."""
    line = QQ["t"](coefficients)
    return len(line.roots(AA)) if line else infinity


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("forall x: x^2 + b*x + c > 0", "b^2 - 4*c < 0"),
        ("exists x: x^2 = a and x^3 < 0", "a > 0"),
        ("exists x, y: x^2 + y^2 <= 1 and x + y = a", "-sqrt(2) <= a <= sqrt(2)"),
        ("forall x: exists y: x*y = 1", "false"),
        ("exists y: forall x: x*y = 0", "true"),
        ("forall e: e > 0 implies exists d: d > 0 and forall x: x^2 < d implies a*x^2 < e", "true"),
        ("not a < 0 and a < 1 or a = 2", "0 <= a < 1 or a = 2"),
        ("a > 0 and exists x: x < 0 and x = a or x^2 = -a", "false"),
        ("a = 0 or a < 1 or 2*a > 3", "a < 1 or a > 3/2"),
        ("exists x: 0 < x < a <= 1", "0 < a <= 1"),
        ("(exists x: x^2 = a), (exists x: x^2 = 1 - a)", "0 <= a <= 1"),
        ("Resolve[ForAll[x, x > 0, Exists[y, y^2 == x + a]], Reals]", "a >= 0"),
        ("Reduce[Exists[{x, y}, x^2 + y^2 == a && !(x < 1)], a, Reals]", "a >= 1"),
    ],
)
def test_short_answers(formula, expected):
    found = eliminate_quantifiers(formula)
    assert str(found) == expected
    assert eliminate_quantifiers(str(found)) == found == eliminate_quantifiers(found.formula())


def test_relations_of_sage_and_sympy():
    a, b = SR.var("a"), sympy.Symbol("a")
    expected = SemialgebraicSet("1 < a <= 2")
    assert eliminate_quantifiers([a**2 <= 4, a > 1]) == expected
    assert eliminate_quantifiers(sympy.And(b**2 <= 4, sympy.Not(b <= 1))) == expected


def test_the_quadratic():
    counts = count_solutions("a*x^2 + b*x + c", "a,b,c", real=True)
    assert counts[2] == SemialgebraicSet("a != 0 and b^2 - 4*a*c > 0")
    cases = solve_parametric("a*x^2 + b*x + c", "a,b,c").real_cases()
    for a, b, c in product([-1, 0, 1, 2], repeat=3):
        assert [n for n, where in counts.items() if (a, b, c) in where] == [roots(c, b, a)]
        assert [s.number_of_solutions() for s in cases if (a, b, c) in s] == [roots(c, b, a)]


@pytest.mark.parametrize("is_generic", [False, True])
@pytest.mark.long
def test_direct_formulas_for_the_general_quartic(is_generic):
    with overridden(covering_budget=0):
        counts = count_solutions(
            "a*x^4 + b*x^3 + c*x^2 + d*x + e", "a,b,c,d,e", real=True, generic=is_generic
        )
    assert list(counts) == ([4, 2, 0] if is_generic else [4, 3, 2, 1, 0, infinity])
    for point in [
        *product([-1, 0, 1], repeat=5),
        (1, 1, -5, -1, 2),
        (1, -2, 1, 0, 0),
        (1, 0, -2, 0, 1),
    ]:
        found = [n for n, where in counts.items() if point in where]
        assert found == [roots(*point[::-1])] or (is_generic and not found)


def test_direct_formulas_where_the_diagonal_of_hermites_matrix_vanishes():
    with overridden(covering_budget=0):
        counts = count_solutions("a*x^3 = b, y^2 = c*x", "a,b,c", real=True)
    for a, b, c in product([-1, 1, 2], [-1, 0, 1], [-1, 0, 1]):
        expected = 1 if not b * c else 2 if a * b * c > 0 else 0
        assert [n for n, where in counts.items() if (a, b, c) in where] == [expected]


def test_more_equations_than_unknowns_have_no_generic_solution():
    counts = count_solutions("u*x^2 + v*x + 1, v*x^3 + w*x + u", "u,v,w", real=True, generic=True)
    assert list(counts) == [0]
    assert (1, 1, 1) in counts[0] and (1, -2, 1) not in counts[0]  # x = 1 solves the second


def test_the_cubic_and_its_regions():
    counts = count_solutions("x^3 + p*x + q", "p,q", real=True)
    assert str(counts[3]) == "4*p^3 + 27*q^2 < 0"
    generic = count_solutions("x^3 + p*x + q", "p,q", real=True, generic=True)
    assert generic.left_out() == SemialgebraicSet("4*p^3 + 27*q^2 = 0")
    regions = solve_parametric("x^3 + p*x + q", "p,q").real_cases()
    assert [r.conditions() for r in regions if r.number_of_solutions() == 3] == [counts[3]]


def test_a_reaction_network():
    positive = "k1 > 0, k2 > 0, k3 > 0, k4 > 0"
    counts = count_solutions(f"{NETWORK}, {positive}", "k1,k2,k3,k4", real=True)
    assert counts[2] == SemialgebraicSet(f"{positive}, k1*k2 > 8*k3*k4")


def test_infinitely_many_complex_solutions_and_alternatives():
    counts = count_solutions("x^2 + y^2 + z^2 = a", "a", real=True)
    assert {n: str(s) for n, s in counts.items()} == {1: "a = 0", 0: "a < 0", infinity: "a > 0"}
    either = count_solutions("x = a or x^2 = 1", "a", real=True)
    assert (str(either[2]), (0,) in either[3]) == ("a = -1 or a = 1", True)


@pytest.mark.parametrize("is_generic", [False, True])
def test_intervals_with_the_same_signs_are_told_apart(is_generic):
    """The boundary a^4 - 10*a^2 + 1 has four real roots, so its sign alone does not give the count."""
    system = "x^2 = 1 - 10*a^2 + a^4, x^2 + a*x > 0"
    counts = count_solutions(system, "a", real=True, generic=is_generic)
    for a in (QQ(k) / 7 for k in range(-30, 30)):
        zeros = QQ["t"]([-1 + 10 * a**2 - a**4, 0, 1]).roots(AA, multiplicities=False)
        found = [n for n, where in counts.items() if (a,) in where]
        assert found == [sum(x * x + a * x > 0 for x in zeros)] or (is_generic and not found)


@pytest.mark.parametrize("is_generic", [False, True])
def test_regions_that_the_boundary_alone_does_not_tell_apart(is_generic):
    counts = count_solutions("x^4 - 2*x^2 + p*x + q", "p,q", real=True, generic=is_generic)
    for p, q in product(GRID, repeat=2):
        found = [n for n, where in counts.items() if (p, q) in where]
        assert found == [roots(q, p, -2, 0, 1)] or (is_generic and (p, q) in counts.left_out())


def test_roots_over_a_number_field_on_which_balls_do_not_converge():
    found = eliminate_quantifiers("384*a^2 - 107*a = 16 and exists x: x^4 + x^3 - x^2 - x + a = 0")
    for a in QQ["t"]([-16, -107, 384]).roots(AA, multiplicities=False):
        assert ([a] in found) == bool(AA["t"]([a, -1, -1, 1, 1]).roots())


def test_double_roots_over_large_number_fields():
    """The count changes at roots of a discriminant of high degree, where it is the mean of both sides."""
    text = "x^7 + a*x^3 - (a^2 + 1)*x + a^3 - 1"
    f, counts = QQ["a"]["x"](text), count_solutions(text, "a", real=True)
    folds = f.discriminant().roots(AA, multiplicities=False)
    for a in folds:
        near = a.n(100).exact_rational()
        sides = [roots(*(c(near + step) for c in f)) for step in (QQ(-1) / 1000, QQ(1) / 1000)]
        assert [n for n, where in counts.items() if [a] in where] == [sum(sides) / 2]
    assert folds and min(a.degree() for a in folds) > 6


def test_a_polynomial_in_its_own_variable_over_a_number_field():
    """The cubic is negative between 0.56 and 2.24, and below -0.81."""
    text = "exists x: a*(b + 2*x) = 0 and (x - 1)*(x^2 - 1) < x and x >= -1 and (a^2 - b)*(2*x^2 - 1) != 0"
    with overridden(virtual_conditions=0, real_splits=0, subresultant_from_field_degree=2):
        found = eliminate_quantifiers(text, "a,b")
    assert [p in found for p in [(0, 1), (0, 0), (1, -2), (1, 0), (2, 4)]] == [1, 0, 1, 0, 0]


def test_a_first_subresultant_that_is_zero():
    counts = count_solutions("x^4 = a^7 - 2", "a", real=True)
    assert counts[1] == SemialgebraicSet("a^7 = 2")
    assert solve_parametric("x^4 = a", "a").number_of_real_solutions([AA(2) ** (1 / QQ(7))]) == 2


def test_operations_on_sets():
    disc, half = SemialgebraicSet("x^2 + y^2 <= 4"), SemialgebraicSet("y > x")
    for x, y in product(GRID, repeat=2):
        u, v = x * x + y * y <= 4, y > x
        sets = disc & half, disc | half, disc - half, disc.complement()
        assert [(x, y) in s for s in sets] == [u and v, u or v, u and not v, not u]
    assert {"x": AA(2).sqrt(), "y": AA(2).sqrt()} in disc - half
    assert disc.exists("y") == SemialgebraicSet("-2 <= x <= 2") and disc.forall("y").is_empty()
    assert (edge := SemialgebraicSet("x^2 = 2, y^3 = x")).an_element() in edge
    assert hash(disc) == hash(SemialgebraicSet("not y^2 > 4 - x^2")) and disc != half
    with pytest.raises(ValueError, match="empty"):
        (disc - disc).an_element()


@pytest.mark.parametrize("formula", ["a*x > b", "a*x^2 + b <= 0", "x^2 - a*x + b > 0 and x != 0"])
def test_bounds_read_back_as_the_set(formula):
    whole = eliminate_quantifiers(formula, "a,b,x")
    cases = [
        (SemialgebraicSet(where, "a,b"), SemialgebraicSet(f"({where}) and ({values})", "a,b,x"))
        for where, values in whole.solve_for("x")
    ]
    for point in product([-1, 0, 1, 2], repeat=3):
        found = [point in values for where, values in cases if point[:2] in where]
        assert found == [point in whole] or not (found or point in whole)


def test_saving():
    bounds = eliminate_quantifiers("a*x^2 > 1").solve_for("x")
    counts = [
        count_solutions("x^2 = a*b", "a,b", real=r, generic=g)
        for r, g in product([False, True], repeat=2)
    ]
    for original in (SemialgebraicSet("a^3 > 2 or b = 0"), bounds, *counts):
        for copy in (
            pickle.loads(pickle.dumps(original)),
            type(original).from_json(original.to_json()),
        ):
            assert (copy, str(copy), copy._latex_()) == (
                original,
                str(original),
                original._latex_(),
            )


def test_parallel_and_resumed_runs_print_the_same():
    formula = "exists x: x^3 + p*x + q = 0 and x^2 < 1"
    calls = [
        lambda **options: eliminate_quantifiers(formula, **options),
        lambda **options: count_solutions("x^3 + p*x + q, x > 1", "p,q", real=True, **options),
    ]
    for call in calls:
        expected = str(call())
        with ThreadPoolExecutor(2) as pool:
            assert str(call(processes=2)) == str(call(executor=pool)) == expected
        with pytest.raises(ComputationTimeout) as caught:
            call(timeout=0)
        assert str(pickle.loads(pickle.dumps(caught.value)).resume()) == expected


@pytest.mark.parametrize(
    ("formula", "parameters", "words"),
    [
        ("exists x: x > a", "a,x", "both bound"),
        ("exists x x > a", None, ":"),
        ("exists x: x > a and", None, "ends|missing|expected"),
        ("exists x: x > b", "a", "neither bound nor"),
        ("x + 1 > 0 or __import__('os')", None, "column"),
        ("exists x: exp(x) = a", None, "exp"),
        ("not " * 500 + "a > 0", None, "limit|nest"),
    ],
)
def test_bad_formulas(formula, parameters, words):
    with pytest.raises(ValueError, match=words):
        eliminate_quantifiers(formula, parameters)


def test_the_command_line(capsys):
    assert not main(["forall x: x^2 + b*x + c > 0", "--eliminate"])
    assert capsys.readouterr().out == "b^2 - 4*c < 0\n"
    assert not main(["x^2 = a", "--parameters", "a", "--count", "--real"])
    assert "a > 0: 2 real solutions" in capsys.readouterr().out


@pytest.mark.parametrize("check", ["check_formula", "check_real_counts"])
@pytest.mark.parametrize("first", range(10, 50, 10))
@pytest.mark.long
def test_random_questions_against_z3(check, first):
    pytest.importorskip("z3")
    import random_questions

    for seed in range(first, first + 10):
        getattr(random_questions, check)(seed)


def test_random_conditions_on_a_grid():
    import random_questions

    for seed in range(200, 350):
        random_questions.check_conditions(seed)
