"""No value of the strategy can make an answer wrong: set each to its extremes, and check the answers."""

from dataclasses import fields
from itertools import product

import checker
import pytest
from point_checks import assert_right
from sage.matrix.constructor import matrix
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from support import tower

from sage_mcgb import MinimalCGB, count_solutions, eliminate_quantifiers, parametric_rank
from sage_mcgb.strategy import Strategy, overridden

RING = tower("a,b", "x,y")
F = [RING("a*x^2 + b*y - 1"), RING("x*y - a")]
GRID = list(product(map(QQ, range(-2, 3)), repeat=2))
#: These count something of which there must be one.
POSITIVE = {"usual_turns", "formula_seeds", "tries_for_a_rational_point"}


@pytest.fixture(scope="module")
def reference():
    return checker.reference_segments(F)


@pytest.mark.parametrize("is_high", [False, True], ids=["low", "high"])
@pytest.mark.parametrize("knob", fields(Strategy), ids=lambda knob: knob.name)
def test_an_extreme_value_leaves_the_answers_right(knob, is_high, reference):
    value = 20 * knob.default if is_high else int(knob.name in POSITIVE)
    with overridden(**{knob.name: value}):
        basis = list(MinimalCGB(F).smallest())
        ranks = parametric_rank("[[a, b], [b, a]]")
        counts = count_solutions("x^2 + a*x + b = 0, x > 0", "a,b", real=True)
        solvable = eliminate_quantifiers("exists x: x^2 + a*x + b = 0 and x > 0")
        assert_right(F, most=1)
    assert checker.is_faithful(basis, F, RING)
    assert checker.find_gap(basis, RING, reference) is None
    for a, b in GRID[::2]:
        positive = sum(root > 0 for root, _ in QQ["x"]([b, a, 1]).roots(AA))
        assert (a, b) in ranks[matrix([[a, b], [b, a]]).rank()]
        assert (a, b) in counts[positive]
        assert ((a, b) in solvable) == (positive > 0)
