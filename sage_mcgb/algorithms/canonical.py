"""A minimal basis that depends only on the ideal, the segment and the term order."""

from __future__ import annotations

from functools import reduce

from ..core import singular
from ..core.parametric import ParametricPolynomial, ascending
from ..core.problem import Problem
from ..core.variety import Variety
from ..execution import progress
from .covering import Coverage, gaps
from .ksw import pairs_by_monomial


def canonical(
    problem: Problem, coverage: Coverage
) -> tuple[list[ParametricPolynomial], list[ParametricPolynomial]]:
    """Return the canonical basis and the pool that it was taken from.

    The points where a pool lacks a monomial form a set that no choice of branches affects. Only
    the radical ideal of that set, and reduced Gröbner bases, decide what joins the pool.
    """
    ring = problem.ring
    reduced = singular.groebner([ring.ordered(f) for f in problem.generators])
    pool = ascending(ring, (ring.work(g) for g in reduced))
    monomials = sorted({need.monomial for need in coverage.needs}, key=ring.variable_key)
    for done, t in enumerate(monomials):
        progress.report("monomials covered", done, len(monomials))
        missing = [need for need in coverage.needs if need.monomial == t]
        new = pool
        while missing := [gap for need in missing for gap in gaps(need, new)]:
            closure = reduce(Variety.join, [gap.segment.variety.radical for gap in missing])
            new = [pair.faithful for pair in pairs_by_monomial(problem, closure)[t]]
            pool = sorted(dict.fromkeys(pool + new))
    return coverage.without_redundant(pool), pool
