"""The rank of a matrix over K[U]: it is below k exactly where all minors of size k vanish."""

from __future__ import annotations

from collections.abc import Sequence

from ..core import singular
from ..core.polynomials import cost
from ..core.segment import Segment
from ..core.singular import Poly
from ..execution import progress

Rows = list[list[Poly]]


def _without_pivots(given: Sequence[Sequence[Poly]], segment: Segment) -> tuple[Rows, int]:
    """Eliminate with constant pivots. Return the rows that are left, and the number of pivots."""
    rows, pivots = [list(row) for row in given], 0
    while True:
        rows = [row for row in ([*map(segment.hull.reduce, row)] for row in rows) if any(row)]
        units = (
            (i, j) for i, row in enumerate(rows) for j, p in enumerate(row) if p and p.is_constant()
        )
        if (place := next(units, None)) is None:
            return [list(row) for row in zip(*filter(any, zip(*rows)))], pivots
        top, j = rows.pop(place[0]), place[1]
        rows = [[p - row[j] * ~top[j].lc() * q for p, q in zip(row, top)] for row in rows]
        pivots += 1


def ranks(given: Sequence[Sequence[Poly]], segment: Segment | None) -> dict[int, Segment]:
    """Return the points of each rank that occurs on a segment, the largest rank first."""
    found: dict[int, Segment] = {}
    bound = min(len(given), len(given[0])) if given else 0
    while segment is not None:
        progress.report("ranks", len(found))
        rows, pivots = _without_pivots(given, segment)
        bound = min(bound, pivots + (min(len(rows), len(rows[0])) if rows else 0))
        if bound == pivots:
            return found | {bound: segment}
        minors = sorted(singular.minors(rows, bound - pivots), key=cost)
        lower = segment.cut(minors)
        if full := (segment.minus(lower.hull.basis) if lower else segment):
            found[bound] = full
        segment, bound = lower, bound - 1
    return found
