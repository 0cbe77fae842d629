"""Any function by cases agrees with plain Sage, or refuses."""

import os
import pickle
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from multiprocessing import get_context

import pytest
import random_programs
import sympy
from random_programs import assert_right
from sage.matrix import matrix_space
from sage.matrix.constructor import matrix
from sage.misc.sage_unittest import TestSuite as Suite
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi

from benchmarks.functions import TRIAL, multiplicities, order, three_rows
from sage_mcgb import (
    ByCases,
    ComputationTimeout,
    MinimalCGB,
    ParametricMatrix,
    ParametricSegment,
    SegmentUnion,
    SemialgebraicSet,
    count_solutions,
    evaluate_by_cases,
    milnor_number,
    parametric_rank,
    tjurina_number,
)


def line(a):
    return a.parent()["x"].gen()


def period(a, b):
    """Return the period of 0 under a quadratic map, up to 3."""
    z = 0
    return next((n for n in range(1, 4) if not (z := a * z * z + z * b + 1)), None)


def is_solvable(a, b):
    try:
        return three_rows(a, b) * three_rows(a, b).solve_right(vector([1, b, a]))
    except ValueError:
        return "no solution"


ALGORITHMS = {
    name: function for name, (function, names) in TRIAL.items() if names.count(",") == 1
} | {
    "squarefree_decomposition": lambda a, b: multiplicities(a, b, 0 * a),
    "determinant": lambda a, b: three_rows(1 / a, b).determinant(),
    "charpoly": lambda a, b: three_rows(a, b).charpoly(),
    "echelon_form": lambda a, b: three_rows(a, b).echelon_form(),
    "sparse echelon_form": lambda a, b: three_rows(a, b).sparse_matrix().echelon_form(),
    "solve_right": is_solvable,
    "adjugate": lambda a, b: three_rows(a, b).adjugate(),
    "hessenberg_form": lambda a, b: three_rows(a, b).transpose().hessenberg_form().trace(),
    "is_nilpotent": lambda a, b: (three_rows(a, b) ** 3).is_zero(),
    "quotient space": lambda a, b: ((a.parent() ** 3) / three_rows(a, b).row_space()).dimension(),
    "xgcd": lambda a, b: (line(a) ** 2 - a).xgcd(line(a) - b)[0],
    "quo_rem": lambda a, b: (line(a) ** 3 + 1).quo_rem(a * line(a) ** 2 + b * line(a) + 1),
    "resultant": lambda a, b: (line(a) ** 2 - a).sylvester_matrix(line(a) ** 2 + b * line(a)).det(),
    "lagrange_polynomial": lambda a, b: line(a).parent().lagrange_polynomial([(a, 1), (b, 0)]),
    "inverse_mod": lambda a, b: (line(a) - b).inverse_mod(line(a) ** 2 - a) if b * b != a else None,
    "rational functions": lambda a, b: ((line(a) ** 2 - a) / (line(a) - b)).denominator().degree(),
    "several variables": lambda a, b: a * (R := a.parent()["x,y"]).gen(0) ** 2 + b * R.gen(1),
    "period": period,
}
#: In characteristic p, Sage takes p-th roots for these.
ONLY_IN_CHARACTERISTIC_ZERO = {"squarefree_decomposition", "center", "derived_series"}


def skip_what_sage_cannot_do(name):
    if name == "derived_series":
        try:
            ALGORITHMS[name](QQ(2), QQ(3))
        except TypeError:
            pytest.skip("this SageMath fails at it over the rationals too")


@pytest.mark.parametrize("name", ALGORITHMS)
def test_algorithms_of_sage_over_the_rationals(name):
    skip_what_sage_cannot_do(name)
    assert_right(ALGORITHMS[name], "a,b")


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - ONLY_IN_CHARACTERISTIC_ZERO))
@pytest.mark.parametrize("field", [GF(3), pytest.param(GF(4), marks=pytest.mark.long)], ids=str)
def test_algorithms_of_sage_over_finite_fields(name, field):
    assert_right(ALGORITHMS[name], "a,b", field)


@pytest.mark.parametrize("seed", range(30))
def test_random_programs(seed):
    random_programs.check(seed)


def test_the_points_of_order_five():
    assert evaluate_by_cases(order, "b,c")[5] == ParametricSegment(
        "b = c, c != 0, c^2 - 11*c - 1 != 0"
    )


@pytest.mark.parametrize("field", [QQ, GF(4, "t"), QuadraticField(2, "r")], ids=str)
def test_the_field_is_a_proper_parent(field):
    def suite(a):
        if a.parent() is not field:
            Suite(a.parent()).run(raise_on_failure=True)
            Suite(1 / (a + 1) if a + 1 else a).run(raise_on_failure=True)
        return a.parent().characteristic()

    assert list(evaluate_by_cases(suite, "a", field=field)) == [field.characteristic()]


def test_needless_tests_leave_no_trace():
    def noisy(a, b):
        _ = [a == 1, a**7 + b**5 == 3 * a * b + 1, a * b == 2, b**3 == a + 1]
        return a / b if b else 0

    assert str(evaluate_by_cases(noisy, "a,b")).splitlines()[2:] == [
        "if b != 0: a/b",
        "if b = 0: 0",
    ]
    assert len(evaluate_by_cases(lambda a: a if a else 0, "a")) == 1


def test_each_kind_of_value_prints_exports_is_sliced_and_saved():
    def everything(a, b):
        plain = [None, True, "text, with $ and \\", QQ(1) / 2, 1.5, infinity, {"k": [a, 2]}]
        return plain, vector([a, 1 / b]), matrix([[a, b]]), a * line(a) ** 2 + 1

    found = assert_right(everything, "a,b")
    assert ByCases.from_json(found.to_json()) == pickle.loads(pickle.dumps(found)) == found
    assert found.specialize({"a": 0}).at([2]) == found.at([0, 2])
    assert "left out" in str(found) and found.left_out() == ParametricSegment("b = 0")
    assert "$" not in found._latex_() and found.plot()
    assert sympy.sympify(evaluate_by_cases(lambda a: 1 / a if a else 7, "a")).subs("a", 0) == 7


def test_a_segment_and_the_field_of_a_ring():
    found = evaluate_by_cases(lambda a, b: a == b, "a,b", segment="a^2 = 2, b^2 = 2")
    assert found[True] == ParametricSegment("a = b, b^2 = 2")
    assert list(evaluate_by_cases(lambda a: 3 * a == 0, GF(3)["a"])) == [True]


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda a: a < 0, "comparison .* SemialgebraicSet"),
        (lambda a: abs(a), "absolute value"),
        (lambda a: a.sqrt(), "a root .* solve_parametric"),
        (lambda a: a ** (QQ(1) / 2), "exponent is no integer"),
        (lambda a: float(a), "floating-point"),
        (lambda a: int(a), "conversion to an integer"),
        (lambda a: (line(a) ** 2 - a).factor(), "factoring .* parametric_factor"),
        (lambda a: (line(a) ** 2 - a).is_irreducible(), "factoring"),
        (lambda a: (line(a) ** 2 - a).roots(), "a root"),
        (lambda a: {a}, "returns a set, which cannot be a value"),
    ],
)
def test_what_has_no_answer_by_cases_is_named(function, cause):
    with pytest.raises(TypeError, match=cause):
        evaluate_by_cases(function, "a")


CALLS = count()


@pytest.mark.parametrize("function", [lambda a: a in QQ, str, lambda a: next(CALLS)])
def test_the_second_run_exposes_a_function_that_cheats(function):
    with pytest.raises(ValueError, match="has no answer by cases: at the point"):
        evaluate_by_cases(function, "a")


def test_an_element_is_of_no_use_after_its_run_or_in_another_process():
    kept = []
    evaluate_by_cases(kept.append, "a")
    with pytest.raises(RuntimeError, match="after its run"):
        bool(kept[0])

    def forking(a):
        if not (child := os.fork()):
            try:
                bool(a)
            except RuntimeError:
                os._exit(1)
            os._exit(0)
        return os.waitpid(child, 0)[1] != 0

    with pytest.raises(ValueError, match=r"gives False .* but True by cases"):
        evaluate_by_cases(forking, "a")


@pytest.mark.parametrize("limits", [{}, {"timeout": 60}])
def test_an_error_goes_to_the_caller_with_its_segment(limits):
    usual = matrix_space.get_matrix_class
    with pytest.raises(IndexError, match="on the segment: a - 2 = 0"):
        evaluate_by_cases(lambda a: [1][a == 2], "a", **limits)
    assert matrix_space.get_matrix_class is usual


def test_a_function_that_never_ends_is_stopped_and_its_cases_are_kept():
    def endless(a):
        while not a:
            pass
        return 1

    with pytest.raises(ComputationTimeout, match="if a != 0: 1") as stopped:
        evaluate_by_cases(endless, "a", timeout=2)
    assert stopped.value.open_segments() == [ParametricSegment("a = 0")]
    assert "endless" not in stopped.value.to_json()
    with pytest.raises(ValueError, match="holds no code"):
        pickle.loads(pickle.dumps(stopped.value)).resume()
    with pytest.raises(ComputationTimeout):
        evaluate_by_cases(lambda a: next(n for n in count() if a == n), "a", timeout=0.5)


def test_closures_run_in_children_and_resume(override):
    override(share_after_seconds=0)
    shift = 3
    expected = evaluate_by_cases(closure := lambda a, b: period(a, b + shift), "a,b")
    assert evaluate_by_cases(closure, "a,b", processes=2) == expected
    with pytest.raises(ComputationTimeout) as stopped:
        evaluate_by_cases(closure, "a,b", timeout=0)
    assert stopped.value.resume(processes=2, timeout=60) == expected


def test_an_executor_needs_a_function_that_can_be_pickled():
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        pool.submit(int).result()
        assert evaluate_by_cases(period, "a,b", executor=pool) == evaluate_by_cases(period, "a,b")
        with pytest.raises(TypeError, match="can be pickled"):
            evaluate_by_cases(lambda a: a, "a", executor=pool)


def test_map_on_formulas_is_right_at_every_point():
    R = MinimalCGB("x^2 - a*x - b, y - x", "a,b").reduce("x^3")
    inverse = ParametricMatrix("[[a, 1], [b, a]]").inverse()
    for found, f in [
        (R, lambda r: r.degree()),
        (inverse, lambda B: B if B == "singular" else B.trace()),
    ]:
        mapped = found.map(f)
        for point in [(0, 0), (1, -1), (1, 1), (0, 1), (2, -4)]:
            assert mapped.at(point) == f(found.at(point))


def test_combine_and_where():
    f = "x^4 + y^5 + a*x^2*y^3"
    gap = milnor_number(f, "a").combine(tjurina_number(f, "a"), lambda mu, tau: mu - tau)
    assert dict(gap.items()) == {1: ParametricSegment("a != 0"), 0: ParametricSegment("a = 0")}
    ranks, counts = parametric_rank("[[a, c]]"), count_solutions("x^2 = b", "b")
    assert ranks.combine(counts, lambda r, n: r + n)[1] == ParametricSegment("a = b = c = 0")
    assert counts.combine(ranks, lambda n, r: n / r, timeout=60).left_out() == ParametricSegment(
        "a = c = 0"
    )
    assert ranks.where(lambda r: r > 5).is_empty()
    assert [pi / 2] in parametric_rank("[[sin(t)]]").where(bool)
    assert ParametricMatrix("[[a, 1], [0, b]]").eigenvalues().where(
        lambda e: 0 in e
    ) == SegmentUnion("a*b = 0")


def test_a_generic_count_stays_partial():
    found = count_solutions("x^2 = a", "a", generic=True).map(lambda n: n > 0)
    assert found[True] == ParametricSegment("a != 0") and found.left_out() == ParametricSegment(
        "a = 0"
    )


def test_real_counts_are_mapped_by_their_numbers():
    N = count_solutions("x^2 = a", "a", real=True)
    assert N.where(lambda n: n > 0) == SemialgebraicSet("a >= 0")
    both = N.combine(count_solutions("x^2 = b", "b", real=True), lambda m, n: m / n, timeout=60)
    assert both[1] == SemialgebraicSet("(a > 0 and b > 0) or (a = 0 and b = 0)")
    assert both.left_out() == SemialgebraicSet("b < 0") and pickle.loads(pickle.dumps(both)) == both
    assert both.specialize({"b": 0}).at([1]) == 2 and both.plot()
    with pytest.raises(ValueError, match="cannot be combined"):
        N.combine(parametric_rank("[[a]]"), max)


def test_a_stopped_map_has_a_sample():
    C = MinimalCGB("x*(x - a)", "a").saturation("x")
    with pytest.raises(ComputationTimeout) as stopped:
        C.reduce("x").map(lambda r: r + 1, timeout=0)
    point, value = stopped.value.sample()
    assert value == C.reduce("x").at(point) + 1
