"""Intersections, differences, unions and closures of segments."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from math import comb

from ...execution import progress
from ...strategy import STRATEGY
from ..rings.block_ring import BlockRing
from ..rings.protocols import Poly
from .descriptions import is_simple, simplest
from .segment import Segment, make_segment
from .variety import Variety


def adopt(segment: Segment | None, ring: BlockRing) -> Segment | None:
    """Move a segment to another block ring, matching the names of the parameters."""
    if segment is None or segment.ring is ring:
        return segment
    groups = [
        [ring.adopt(p, segment.ring) for p in g] for g in (segment.hull.basis, *segment.inequations)
    ]
    if any(ring.has_variables(p) for group in groups for p in group):
        raise ValueError("the segment constrains a variable; a segment constrains parameters only")
    return make_segment(Variety.of(ring, groups[0]), groups[1:])


def adopted(segments: Iterable[Segment], ring: BlockRing) -> tuple[Segment, ...]:
    """Move segments to another block ring."""
    return tuple(filter(None, (adopt(segment, ring) for segment in segments)))


def intersection(first: Segment, second: Segment) -> Segment | None:
    """Return the common points."""
    common = first.cut(second.hull.basis)
    for inequation in second.inequations:
        common = common and common.minus(inequation)
    return common


def common(first: Iterable[Segment], second: Sequence[Segment]) -> list[Segment]:
    """Return the common points of two lists of segments."""
    return [part for a in first for b in second if (part := intersection(a, b))]


def without_zeros(segments: Iterable[Segment], factors: Iterable[Poly]) -> list[Segment]:
    """Return the points at which each polynomial is nonzero."""
    rest = list(segments)
    for factor in factors:
        rest = [part for segment in rest if (part := segment.minus((factor,)))]
    return rest


def difference(first: Segment, second: Segment) -> list[Segment]:
    """Return disjoint segments that make up the points of the first outside the second."""
    if intersection(first, second) is None:
        return [first]
    parts = [first.minus(second.hull.basis)]
    inside = first.cut(second.hull.basis)
    for inequation in second.inequations:
        assert inside is not None
        parts.append(inside.cut(inequation))
        inside = inside.minus(inequation)
    return [part for part in parts if part is not None]


def subtract(segments: Iterable[Segment], others: Iterable[Segment]) -> list[Segment]:
    """Return segments that make up the points of ``segments`` outside all of ``others``."""
    others = list(others)
    held = {(other.hull, frozenset(other.inequations)) for other in others}
    rest = [s for s in segments if (s.hull, frozenset(s.inequations)) not in held]
    for other in others:
        rest = [part for segment in rest for part in difference(segment, other)]
    return rest


def union(segments: Sequence[Segment]) -> Segment | None:
    """Return the union as one segment, or ``None`` if it is not locally closed.

    It is locally closed exactly if the points that its closure adds form a closed set.
    """
    holes: list[Variety] = []
    for segment in segments:
        others = [other for other in segments if other is not segment]
        edges = [
            edge
            for inequation in segment.inequations
            if (edge := Segment(segment.variety).cut(inequation))
        ]
        for missing in subtract(edges, others):
            if any(other.cut(missing.variety.basis) for other in others):
                return None
            if not any(hole.contains(missing.variety) for hole in holes):
                holes = [hole for hole in holes if not missing.variety.contains(hole)]
                holes.append(missing.variety)
    hull = reduce(Variety.join, [segment.variety for segment in segments])
    whole = make_segment(hull, [hole.basis for hole in holes])
    if whole and not is_simple(whole) and all(map(is_simple, segments)):
        return make_segment(whole.variety.radical, simplest(whole).inequations)
    return whole


def closure(segments: Sequence[Segment]) -> Segment | None:
    """Return the closure of a union."""
    return Segment(reduce(Variety.join, [s.variety for s in segments])) if segments else None


def joined(segments: Sequence[Segment]) -> list[Segment]:
    """Return disjoint segments as one if they are locally closed together, whatever that costs."""
    if len(segments) < 2:
        return list(segments)
    return [whole] if (whole := union(segments)) else merged(segments)


def merge(
    segments: Sequence[Segment], join: Callable[[Sequence[Segment]], Segment | None]
) -> list[Segment]:
    """Join all segments at once if possible, and otherwise in pairs.

    Only simple segments are joined. There are as many attempts as a short list has pairs, and one more
    for each segment.
    """
    attempts = comb(STRATEGY.merge_at_once, 2) + len(segments)
    if (
        2 < len(segments) <= STRATEGY.merge_at_once
        and all(map(is_simple, segments))
        and (whole := join(segments))
    ):
        return [whole]
    settled: list[Segment] = []
    for segment in segments:
        position, i = len(settled), 0
        while i < len(settled) and attempts and is_simple(segment):
            progress.pulse()
            attempts -= 1
            if not is_simple(settled[i]) or (joined := join([settled[i], segment])) is None:
                i += 1
            else:
                del settled[i]
                segment, position, i = joined, min(position, i), 0
        settled.insert(position, segment)
    return settled


def merged(segments: Sequence[Segment]) -> list[Segment]:
    """Join disjoint segments whose union is locally closed, if that is cheap. The largest come first."""
    return sorted(merge(segments, union), key=lambda segment: -segment.hull.dimension)
