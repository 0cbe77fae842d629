"""The ways from one minimal basis to another."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.problem import Problem
from ...core.rings.parametric import ParametricPolynomial
from ..branches import Minimised
from ..covering import Coverage
from ..systems.of_basis import partition
from .canonical import canonical
from .fewest import LowerBound, fewest
from .simplification import simplified
from .smallest import smallest


def coverage_of(problem: Problem, members: Sequence[ParametricPolynomial]) -> Coverage:
    """Return what any basis must cover, given one comprehensive basis."""
    return Coverage.of(partition(problem.segments, members))


def improve(
    problem: Problem,
    how: str,
    members: Sequence[ParametricPolynomial],
    spares: Sequence[ParametricPolynomial],
) -> Minimised:
    """Return the canonical basis, or else simplify with the strategy ``how``."""
    coverage = coverage_of(problem, members)
    if how == "canonical":
        kept, pool = canonical(problem, coverage)
        return Minimised.of(pool, kept)
    return Minimised.of(sorted([*members, *spares]), simplified(coverage, members, how))


def with_fewest_members(
    problem: Problem,
    members: Sequence[ParametricPolynomial],
    spares: Sequence[ParametricPolynomial],
) -> tuple[Minimised, LowerBound]:
    """Return the smallest basis that a pool or the search for a bound gives, and that bound."""
    branches = partition(problem.segments, members)
    best, pool = smallest(problem, Coverage.of(branches), members, spares)
    kept, bound = fewest(problem, branches, best, pool)
    return Minimised.of(sorted([*members, *spares]), kept), bound
