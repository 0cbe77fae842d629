"""No value of the strategy can make an answer wrong.

Each threshold is set to its two extremes on a question that reaches it, and both answers are checked. To prove that it was
reached, the two runs must take different paths through the modules that read it.
"""

import sys
from collections import Counter
from dataclasses import fields
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from traceback import format_exc
from unittest import mock

import checker
import pytest
from point_checks import assert_right
from sage.matrix.constructor import matrix
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from support import Failing, tower

import sage_mcgb as m
from benchmarks.strategy import BOUNDS, OFF
from sage_mcgb.core.rings import flint
from sage_mcgb.execution import races
from sage_mcgb.strategy import Strategy, overridden

RING = tower("a,b", "x,y")
F = [RING("a*x^2 + b*y - 1"), RING("x*y - a")]
GRID = list(product(map(QQ, range(-2, 3)), repeat=2))
SPACE = list(product(map(QQ, (-2, 0, 1)), repeat=3))
SOURCES = {str(path): path.read_text() for path in Path(m.__file__).parent.rglob("*.py")}


def assert_is_basis(basis, generators):
    assert checker.is_faithful(list(basis), generators, RING)
    assert checker.find_gap(list(basis), RING, checker.reference_segments(generators)) is None


def real_roots(*coefficients):
    return QQ["x"](coefficients).roots(AA, multiplicities=False)


def basis():
    assert_is_basis(m.MinimalCGB(F), F)


def smallest():
    generators = [RING("a*x^2 + b*y"), RING("b*y^2 + a*x"), RING("(a - b)*x*y")]
    M = m.MinimalCGB(generators).smallest()
    assert_is_basis(M, generators)
    assert M.lower_bound() <= len(M)


def cases(generators=F, **options):
    C = m.ComprehensiveGroebnerSystem(generators, faithful=False, **options)
    for point in GRID[::3]:
        assert C.specialize(point) == checker.direct_basis(generators, RING, point, QQ)


def cubics():
    cases([RING("a*x^3 + b*y^2 + x - 1"), RING("x^2*y + a*y^2 - b")])


def two_processes():
    cases(processes=2)


def faithful():
    C = m.ComprehensiveGroebnerSystem(F)
    assert_is_basis({g for branch in C for g in branch.basis()}, F)


def several_members():
    generators = [RING("a*x - b"), RING("b*x - a^2"), RING("a*y^2 - b*x")]
    C = m.MinimalCGB(generators).groebner_system()
    assert all(C.specialize(p) == checker.direct_basis(generators, RING, p, QQ) for p in GRID)


def solutions():
    assert_right(F, most=2)


def cubic_formulas():
    assert_right([RING("x^3 + a*x + b"), RING("y - x^2")])


def counts_of_factors():
    found = m.count_solutions("(x - a)*(x - b) = 0, y^2 = x", "a,b")
    assert all(found.at(point) == sum(2 if x else 1 for x in set(point)) for point in GRID)


def counts():
    generators = [RING("x^5 + a*x^2*y + b*y + 1"), RING("x^4 + y^2 + a*x - 1")]
    found = m.count_solutions(generators, generic=True)
    ring, images = checker.specialised(generators, RING, (2, 3), QQ)
    assert found.at([2, 3]) == ring.ideal(images).radical().vector_space_dimension()


def preview():
    with pytest.raises(m.UnfinishedComputation) as stop:
        m.solve_parametric(F, executor=Failing(1))
    assert "x" in str(stop.value)
    assert stop.value.resume().at([1, 0]) == m.solve_parametric(F).at([1, 0])


def ranks():
    def rows(a, b):
        return [[a, b, 1, a + b], [b, a, b, 2], [1, a * b, a, b], [a - b, 1, b, a]]

    found = m.parametric_rank(matrix(rows(*QQ["a,b"].gens())))
    assert all(point in found[matrix(rows(*point)).rank()] for point in GRID)


def multiplicity():
    found = m.milnor_number("x^3 + a*y^2 + y^4", "a")
    assert (found.at([1]), found.at([0])) == (2, 6)


def sets():
    lines = m.SegmentUnion("(a = 0, b != 0) or (a = 0, b = 0) or (a != 0, b = 1) or a^2 + b^2 = 2")
    for a, b in GRID:
        assert ((a, b) in lines) == (a == 0 or b == 1 or a**2 + b**2 == 2)
    curve = m.ParametricSegment("a^2 + b^2 = 25, a*b != 0")
    assert curve.an_element() in curve


def printed_sets():
    text = "(a = 0, b = 1) or (a = 2, c = 0) or (a^2 = c, b^2 = 2*c, b*c = 2)"
    union = m.SegmentUnion(text)
    assert m.SegmentUnion(str(union)) == union


def quotient():
    found = m.MinimalCGB("x^2 - a*x, y - b", "a,b").quotient("x - b")
    sizes = found.vector_space_dimension()
    assert all(sizes.at([a, b]) == 2 - (b in (0, a)) for a, b in GRID)


def pieces():
    plane = m.MinimalCGB("a*x, b*y, (a - b)*x*y, x^2 - a*b", "a,b").where_solvable()
    assert all(((a, b) in plane) == (a * b == 0) for a, b in GRID)


def emptiness():
    circle = m.ParametricSegment("(a^2 + b^2 - 1)^2 + a*c = 0, c^2 = a*b", "c != 0")
    assert circle and not m.ParametricSegment("a^2 + b*c = 0, b^2 + a*c = 0, c^2 = b, a^3 != b^3")


def positive_roots():
    found = m.count_solutions("x^2 + a*x + b = 0, x > 0", "a,b", real=True)
    assert all(found.at([a, b]) == sum(r > 0 for r in real_roots(b, a, 1)) for a, b in GRID)


def real_cubic():
    found = m.count_solutions("x^3 + a*x^2 + b*x + c", "a,b,c", real=True)
    assert all(found.at([a, b, c]) == len(real_roots(c, b, a, 1)) for a, b, c in SPACE)


def real_system():
    found = m.count_solutions("x^2 + y^2 = a, x^2 - y^2 = b", "a,b", real=True)
    for a, b in GRID:
        assert found.at([a, b]) == len(real_roots(-a - b, 0, 2)) * len(real_roots(b - a, 0, 2))


def quantifiers():
    formula = "exists x, y: (x = y + a or x = y^2) and y^2 + a*y + b = 0 and x > 0"
    found = m.eliminate_quantifiers(formula, "a,b")
    for a, b in GRID:
        assert ((a, b) in found) == any(y + a > 0 or y != 0 for y in real_roots(b, a, 1))


def linear():
    found = m.eliminate_quantifiers(
        "exists x, y: a <= x <= 1 and b <= y <= 1 and x + y <= 0", "a,b"
    )
    assert all(((a, b) in found) == (max(a, b) <= 1 and a + b <= 0) for a, b in GRID)


def virtual():
    found = m.eliminate_quantifiers("exists x: a*x > 1 and b*x < 1", "a,b")
    halves = [QQ(k) / 4 for k in range(-12, 13)]
    assert all(((a, b) in found) == any(a * x > 1 > b * x for x in halves) for a, b in GRID)


def double_roots():
    found = m.eliminate_quantifiers("exists x: x^3 - 3*x + a = 0 and x^4 + a*x^2 < 2", "a")
    for a in range(-4, 5):
        assert ([a] in found) == any(x**4 + a * x**2 < 2 for x in real_roots(a, -3, 0, 1))
    disc = m.eliminate_quantifiers("exists x: x^4 + a*x + 1 <= 0", "a")
    assert [[a] in disc for a in (-2, 0, 1, 2)] == [True, False, False, True]


def constant():
    found = m.count_solutions("x^2 = a - sqrt(2)*b", "a,b", real=True)
    assert all(found.at([a, b]) == 1 + (a - AA(2).sqrt() * b).sign() for a, b in GRID)


GENERIC_WAY = {"probe_from_bezout": 0, "direct_up_to_terms": 0, "short_probe_terms": 0}
#: For each threshold, a question that reaches it, and the other values that it needs for that.
REACHED_BY = {
    "budget": (cubics, GENERIC_WAY | {"short_budget_below_bezout": 0, "short_budget": 0}),
    "modest_budget": (cubics, GENERIC_WAY | {"short_budget": 0}),
    "short_budget": (smallest, {}),
    "reshape_up_to_weight": (cubic_formulas, {"lex_up_to_terms": 0, "lex_up_to_solutions": 0}),
    "race_from_weight": (cases, {}),
    "head_start_seconds": (cases, {"race_from_weight": 0}),
    "finite_up_to_zeros": (counts, {}),
    "flint_from_terms": (ranks, {}),
    "flint_in_a_child_from": (real_cubic, {"flint_from_terms": 0}),
    "interpolate_from_degree": (real_cubic, {"flint_from_terms": 0}),
    "share_after_seconds": (two_processes, {}),
    "probe_from_bezout": (cases, {}),
    "short_probe_terms": (cubics, {"probe_from_bezout": 0}),
    "direct_up_to_terms": (basis, {"probe_from_bezout": 0}),
    "short_budget_below_bezout": (basis, GENERIC_WAY),
    "costly_from_terms": (basis, {}),
    "large_from_bezout": (basis, {}),
    "lifts_up_to_terms": (basis, {"large_from_bezout": 0}),
    "modular_lifts_from_words": (basis, {"costly_from_terms": 0}),
    "modular_lifts_up_to_entries": (basis, {"costly_from_terms": 0, "modular_lifts_from_words": 0}),
    "large_from_terms": (emptiness, {}),
    "simple_up_to_weight": (sets, {}),
    "components_budget": (printed_sets, {}),
    "primes_up_to_weight": (printed_sets, {}),
    "merge_at_once": (pieces, {}),
    "long_table": (solutions, {}),
    "tries_for_a_rational_point": (sets, {}),
    "cut_together_from_degree": (several_members, {}),
    "compact_up_to_cases": (faithful, {}),
    "pool_up_to_polynomials": (smallest, {}),
    "sums_of_a_pair": (smallest, {}),
    "tags_up_to_terms": (quotient, {}),
    "cut_up_to_degrees": (multiplicity, {}),
    "direct_for_counts_up_to_terms": (counts, {"probe_from_bezout": 0}),
    "factor_splits": (counts_of_factors, {}),
    "lex_up_to_terms": (solutions, {}),
    "lex_up_to_bezout": (solutions, {}),
    "lex_up_to_solutions": (solutions, {"lex_up_to_bezout": 0}),
    "expand_discriminant_up_to": (counts, {}),
    "short_up_to_terms": (solutions, {}),
    "exact_up_to_solutions": (preview, {}),
    "all_minors_up_to_size": (ranks, {}),
    "real_splits": (quantifiers, {}),
    "substitution_terms": (quantifiers, {}),
    "gentle_from_degree": (real_system, {}),
    "virtual_conditions": (virtual, {}),
    "polyhedra_up_to_vertices": (linear, {}),
    "walls_from_equations": (real_system, {}),
    "subresultant_from_field_degree": (double_roots, {}),
    "constants_first_up_to_degree": (constant, {}),
    "covering_budget": (real_cubic, {}),
    "direct_from_parameters": (positive_roots, {"covering_budget": 0}),
    "direct_conditions": (real_cubic, {"covering_budget": 0}),
    "witness_points": (real_cubic, {"covering_budget": 0}),
    "formula_seeds": (positive_roots, {}),
}
#: These are read in one module, and act in another.
PASSED_ON_TO = {"formula_seeds": "separation.py", "share_after_seconds": "runners.py"}
#: These only time the turns of a race, so their paths depend on the clock.
TURNS = ["turn_seconds", "usual_turns"]
NEED_FLINT = [
    "flint_from_terms",
    "flint_in_a_child_from",
    "interpolate_from_degree",
    "subresultant_from_field_degree",
]


def path_taken(name, value, question, others):
    """Check a question in a fork, so that no run warms the caches of another. Return how often each line ran."""
    readers = {path for path, text in SOURCES.items() if f"STRATEGY.{name}" in text}
    readers |= {path for path in SOURCES if path.endswith(PASSED_ON_TO.get(name, ()))}
    lines = Counter()

    def count(frame, event, argument):
        lines[frame.f_code.co_filename, frame.f_lineno] += 1
        return count

    def run():
        sys.settrace(lambda frame, *_: count if frame.f_code.co_filename in readers else None)
        try:
            with overridden(**others | {name: value}):
                question()
            sender.send(lines)
        except BaseException:
            sender.send(format_exc())

    context = get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=run)
    child.start()
    sender.close()
    found = receiver.recv()
    child.join()
    assert isinstance(found, Counter), found
    return found


def extremes(knob):
    must_be_positive = {"usual_turns", "formula_seeds", "tries_for_a_rational_point"}
    return int(knob.name in must_be_positive), 20 * knob.default


@pytest.mark.parametrize(
    "knob",
    [knob for knob in fields(Strategy) if knob.name not in TURNS],
    ids=lambda knob: knob.name,
)
@pytest.mark.long
def test_both_extremes_are_reached_and_leave_the_answers_right(knob):
    if knob.name in NEED_FLINT and not flint.library():
        pytest.skip("python-flint is not in use")
    low, high = (path_taken(knob.name, v, *REACHED_BY[knob.name]) for v in extremes(knob))
    assert low != high


@pytest.mark.parametrize("name", TURNS)
@pytest.mark.parametrize("side", [0, 1], ids=["low", "high"])
def test_engines_that_take_turns_leave_the_answers_right(name, side, override):
    (knob,) = [knob for knob in fields(Strategy) if knob.name == name]
    override(race_from_weight=0, head_start_seconds=0, **{name: extremes(knob)[side]})
    with mock.patch.object(races, "_next_turn", wraps=races._next_turn) as turns:
        cubics()
    assert turns.called


def test_a_threshold_that_is_not_reached_changes_no_path():
    low, high = (path_taken("sums_of_a_pair", value, basis, {}) for value in (0, 80))
    assert low == high


def test_each_threshold_is_switched_off_by_the_benchmark_or_is_a_mere_bound():
    switches = {name for changes in OFF.values() for name, _ in changes} - {"engine"}
    assert sorted([*switches, *BOUNDS]) == sorted(knob.name for knob in fields(Strategy))
