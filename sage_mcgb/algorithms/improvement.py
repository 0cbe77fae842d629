"""The ways from one minimal basis to another, as tasks that a runner can take."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.member import Member
from .canonical import canonical
from .covering import Coverage
from .partition import partition
from .problem import Problem
from .search import Minimised, split_off
from .simplification import simplified
from .smallest import smallest


def coverage_of(problem: Problem, members: Sequence[Member]) -> Coverage:
    """Return what any basis must cover, given one comprehensive basis."""
    return Coverage.of(partition(problem.cell, members))


def improve(
    problem: Problem, how: str, members: Sequence[Member], spares: Sequence[Member]
) -> Minimised:
    """Return the smallest or the canonical basis, or else simplify with the strategy ``how``."""
    coverage = coverage_of(problem, members)
    if how == "canonical":
        kept, pool = canonical(problem, coverage)
        return split_off(pool, kept)
    if how == "smallest":
        kept = smallest(problem, coverage, members, spares)
    else:
        kept = simplified(coverage, members, how)
    return split_off(sorted([*members, *spares]), kept)
