"""The choice between the generic and the direct way to a basis.

The ways give different branches, so the choice rests on a probe and on counted work, never on a clock. The
generic way is far quicker on a large system, but its conditions bring needless special cases. What those
cost depends on what the basis is for.

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: generic_branch("a*x - b", "a,b").segment()
    a != 0
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from math import inf

from ...core.problem import Problem
from ...core.rings.exponents import bezout_number
from ...core.rings.probe import has_small_basis
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ...strategy import STRATEGY
from .generic_way import Localised, localised_basis


class Purpose(Enum):
    """What a basis is wanted for."""

    #: Branches that will be lifted into the ideal. Each special case then costs lifts.
    LIFTS = auto()
    #: Branches alone.
    CASES = auto()
    #: Counts and formulas. They keep the basis on the special cases, which so cost them little. With
    #: several parameters they never give up the generic way, since the direct basis is then seldom in reach.
    SOLUTIONS = auto()
    #: The generic branch, which has no special cases to pay for.
    ONE_BRANCH = auto()
    #: A special case that the generic way has left. Its direct basis need not be smaller than the first.
    SPECIAL_CASE = auto()


def _budget(problem: Problem, purpose: Purpose) -> float:
    """Return the work after which the generic way is given up."""
    if len(problem.ring.spec.parameters) == 1:  # the direct basis is then hardly larger
        return STRATEGY.short_budget
    if purpose is Purpose.SOLUTIONS:
        return inf
    if bezout_number(problem.generators) < STRATEGY.short_budget_below_bezout:
        smaller = {Purpose.LIFTS: STRATEGY.short_budget, Purpose.CASES: STRATEGY.modest_budget}
        return smaller.get(purpose, STRATEGY.budget)
    return STRATEGY.budget


def _for_cases(problem: Problem, segment: Segment, polys: Sequence[Poly]) -> Localised | None:
    """Try the two ways in turn, each with little work first. A long probe would cost more than either."""
    if has_small_basis(polys, STRATEGY.short_probe_terms):
        return None
    found = localised_basis(problem, segment, STRATEGY.short_budget)
    if found and all(
        f.number_of_terms() <= STRATEGY.short_up_to_terms for f in found.contents + found.leading
    ):
        return found
    if has_small_basis(polys, STRATEGY.direct_up_to_terms, hasty_from=STRATEGY.short_probe_terms):
        return None
    return found or localised_basis(problem, segment, _budget(problem, Purpose.CASES))


def generic_if_better(problem: Problem, segment: Segment, purpose: Purpose) -> Localised | None:
    """Return the basis of the generic way on a segment; ``None`` means that the direct way is to be taken."""
    variety = segment.variety
    if purpose is not Purpose.SPECIAL_CASE:
        polys = [f for f in (*map(variety.reduce, problem.generators), *variety.nonlinear) if f]
        if not polys or bezout_number(polys) < STRATEGY.probe_from_bezout:
            return None
        if purpose is Purpose.CASES:
            return _for_cases(problem, segment, polys)
        most_terms = STRATEGY.direct_up_to_terms
        if purpose is Purpose.SOLUTIONS:
            most_terms = STRATEGY.direct_for_counts_up_to_terms
        if purpose is not Purpose.ONE_BRANCH and has_small_basis(polys, most_terms):
            return None
    return localised_basis(problem, segment, _budget(problem, purpose))
