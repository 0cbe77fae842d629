"""Comprehensive bases inside a pool, as hitting sets: each gap supplies a clause."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..core.member import Member
from . import hitting
from .covering import Coverage, Goal, clause


class Pool:
    """An ascending, comprehensive set of members, whose subsets are written as bit masks."""

    def __init__(self, coverage: Coverage, members: Iterable[Member]) -> None:
        self._coverage = coverage
        self._members = sorted(dict.fromkeys(members))
        self._bits = {member: 1 << i for i, member in enumerate(self._members)}

    def _subset(self, mask: int) -> list[Member]:
        return [member for member, bit in self._bits.items() if mask & bit]

    def _clauses(self, gaps: Iterable[Goal]) -> list[int]:
        return [sum(self._bits[m] for m in clause(gap, self._members)) for gap in gaps]

    def _missed(self, mask: int) -> list[int]:
        return self._clauses(self._coverage.first_gaps(self._subset(mask)))

    def _private_clauses(self, minimal: Sequence[Member]) -> list[int]:
        return self._clauses(self._coverage.witnesses[p] for p in minimal)

    def minimal_bases(self) -> Iterator[list[Member]]:
        """Yield each minimal basis once, least first."""
        least = self._coverage.without_redundant(self._members)
        known = self._private_clauses(least)
        for mask in hitting.all_minimal(len(self._members), known, self._missed):
            yield self._subset(mask)

    def smallest(self, start: Sequence[Member]) -> list[Member]:
        """Return a basis with the fewest members: the minimal basis ``start``, if it is one."""
        start = self._coverage.without_redundant(start)
        clauses = self._private_clauses(start)
        while hitting.size(mask := hitting.minimum(clauses)) < len(start):
            if not (further := self._missed(mask)):
                return self._subset(mask)
            clauses += further
        return start
