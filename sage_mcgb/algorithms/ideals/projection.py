"""The image of a constructible set under a projection, over the algebraic closure.

It is constructible again, by Chevalley's theorem. The names that go become variables, and an inequation
becomes an equation in further ones (Rabinowitsch). The image is where that system has a solution.

EXAMPLES::

    sage: from sage_mcgb import ParametricSegment
    sage: ParametricSegment("a*b = 1").exists("b")
    a != 0
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.sets import set_algebra
from ...core.sets.segment import Segment, make_segment
from ...core.sets.variety import Variety
from ..branches import solvable_segments
from ..systems.recursion import recurse
from ..systems.ways import unlifted_step


def _image(segment: Segment, target: BlockRing) -> list[Segment]:
    ring = segment.ring
    bound = tuple(name for name in ring.spec.parameters if name not in target.spec.parameters)
    tied = [q for q in segment.inequations if not ring.names_in(q).isdisjoint(bound)]
    names = (*(f"inverse {i}" for i in range(sum(map(len, tied)))), *bound)
    wider = target.with_variables(names, orders.default(len(names)))
    inverses = iter(wider.work.gens())
    polys = [wider.adopt(g, ring) for g in segment.hull.basis]
    polys += [1 - sum(next(inverses) * wider.adopt(h, ring) for h in q) for q in tied]
    free = ([wider.adopt(h, ring) for h in q] for q in segment.inequations if q not in tied)
    below = make_segment(Variety.of(wider, [f for f in polys if not wider.has_variables(f)]), free)
    assert below is not None
    problem = Problem(Frame(wider), tuple(filter(wider.has_variables, polys)), (below,))
    return [part.moved(target) for part in solvable_segments(recurse(problem, unlifted_step))]


def projected(segments: Sequence[Segment], target: BlockRing) -> list[Segment]:
    """Return disjoint segments for the image in a ring that has only some of the parameters."""
    found: list[Segment] = []
    for segment in segments:
        found = set_algebra.merged(found + set_algebra.subtract(_image(segment, target), found))
    return found
