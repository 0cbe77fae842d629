"""The image of a constructible set under a projection, over the algebraic closure.

It is constructible again, by Chevalley's theorem. The names that go become variables, and an inequation
becomes an equation in a further one (Rabinowitsch). The image is where that system has a solution.

EXAMPLES::

    sage: from sage_mcgb import ParametricSegment
    sage: ParametricSegment("a*b = 1").exists("b")
    a != 0
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.rings.maps import rabinowitsch
from ...core.rings.polynomials import cost
from ...core.sets import set_algebra
from ...core.sets.segment import Segment, make_segment
from ...core.sets.variety import Variety
from ..branches import solvable_segments
from ..systems.recursion import recurse
from ..systems.ways import unlifted_step


def _with_single_inequations(segment: Segment, names: Sequence[str]) -> Iterator[Segment]:
    """Split a segment until each inequation that holds one of some names is a single polynomial."""
    for q in segment.inequations:
        if len(q) > 1 and not segment.ring.names_in(q).isdisjoint(names):
            others = [other for other in segment.inequations if other is not q]
            first, *rest = sorted(q, key=cost)
            nonzero = make_segment(segment.hull, [*others, [first]])
            zero = make_segment(segment.hull.cut((first,)), [*others, rest])
            for part in filter(None, (nonzero, zero)):
                yield from _with_single_inequations(part, names)
            return
    yield segment


def _image(segment: Segment, bound: Sequence[str], target: BlockRing) -> list[Segment]:
    ring = segment.ring
    tied = [q for q in segment.inequations if not ring.names_in(q).isdisjoint(bound)]
    names = (*(f"inverse {i}" for i in range(len(tied))), *bound)
    wider = target.with_variables(names, orders.default(len(names)))
    polys = [wider.adopt(g, ring) for g in segment.hull.basis]
    polys += rabinowitsch(wider.work.gens(), [wider.adopt(h, ring) for (h,) in tied])
    free = ([wider.adopt(h, ring) for h in q] for q in segment.inequations if q not in tied)
    below = make_segment(Variety.of(wider, [f for f in polys if not wider.has_variables(f)]), free)
    assert below is not None
    problem = Problem(Frame(wider), tuple(filter(wider.has_variables, polys)), (below,))
    return [part.moved(target) for part in solvable_segments(recurse(problem, unlifted_step))]


def projected(segments: Sequence[Segment], target: BlockRing) -> list[Segment]:
    """Return disjoint segments for the image in a ring that has only some of the parameters."""
    found: list[Segment] = []
    for segment in segments:
        bound = [u for u in segment.ring.spec.parameters if u not in target.spec.parameters]
        for part in _with_single_inequations(segment, bound):
            further = set_algebra.subtract(_image(part, bound, target), found)
            found = set_algebra.merged(found + further)
    return found
