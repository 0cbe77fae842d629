"""A minimal basis that depends only on the ideal, the segment and the term order."""

from __future__ import annotations

from functools import reduce

from ..core import progress, singular
from ..core.member import Member
from ..core.variety import Variety
from .covering import Coverage, gaps
from .ksw import pairs_by_monomial
from .problem import Problem


def canonical(problem: Problem, coverage: Coverage) -> tuple[list[Member], list[Member]]:
    """Return the canonical basis and the pool that it was taken from.

    The points where a pool lacks a monomial form a set that no choice of branches affects. Only
    the radical ideal of that set, and reduced Gröbner bases, decide what joins the pool.
    """
    ring = problem.ring
    reduced = singular.groebner([ring.ordered(f) for f in problem.generators])
    pool = ring.members(ring.work(g) for g in reduced)
    monomials = sorted({goal.monomial for goal in coverage.goals}, key=ring.variable_key)
    for done, t in enumerate(monomials):
        progress.report("monomials covered", done, len(monomials))
        missing = [goal for goal in coverage.goals if goal.monomial == t]
        new = pool
        while missing := [gap for goal in missing for gap in gaps(goal, new)]:
            closure = reduce(Variety.join, [gap.cell.variety.radical for gap in missing])
            new = [pair.faithful for pair in pairs_by_monomial(problem, closure)[t]]
            pool = sorted(dict.fromkeys(pool + new))
    return coverage.without_redundant(pool), pool
