"""Choose the shortest of several descriptions of one set of parameter points.

The algorithms hold a set as few disjoint segments, which hides its parts: three lines in space have five equations of degree
up to three. A reader wants the irreducible components, each with the points that it lacks. Those may overlap. To find them
has a budget of counted work, so that printing is quick, and gives the same text on every run.

EXAMPLES::

    sage: from sage_mcgb import SegmentUnion
    sage: SegmentUnion("(a = 0, b = 1) or (b = 0, c = 1) or (a = c, b = 2)")
    {a = 0, b - 1 = 0}
    or {b = 0, c - 1 = 0}
    or {a - c = 0, b - 2 = 0}
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from ..core.rings.exponents import degree
from ..core.rings.polynomials import cost
from ..core.rings.protocols import Poly, SortKey
from ..core.sets import decomposition, descriptions, set_algebra
from ..core.sets.descriptions import Conditions
from ..core.sets.segment import Segment, make_segment, whole_space
from ..core.sets.variety import Variety
from ..strategy import STRATEGY
from .budget import Budget, OverBudget

#: A point lies in the set if it meets all the conditions of one entry.
Description = list[Conditions]
#: What it counts to compare two simple segments.
_WORK_OF_A_COMPARISON = 10


def _without_needless_equations(segment: Segment) -> Conditions:
    """Describe a segment without the members of its Gröbner basis that shorter ones generate."""
    found = descriptions.readable(segment)
    if len(found.equations) < 3 or not descriptions.is_simple(Segment(segment.hull)):
        return found
    kept, codimension = found.equations, len(segment.ring.spec.parameters) - segment.hull.dimension
    for equation in found.equations[::-1]:
        others = tuple(other for other in kept if other is not equation)
        if len(kept) > codimension and not Variety.of(segment.ring, others).reduce(equation):
            kept = others
    return found._replace(equations=kept)


def _weight(polys: Sequence[Poly]) -> int:
    return sum(degree(g) * g.number_of_terms() for g in polys)


def _by_factors(
    variety: Variety, polys: Sequence[Poly], nonzero: Sequence[Poly], budget: Budget
) -> Iterator[Variety]:
    """Split the zeros of some polynomials on a variety along factors, until none of their equations factors.

    Parts on which one of the polynomials ``nonzero`` vanishes are left out.
    """
    if variety.is_empty or not all(map(variety.reduce, nonzero)):
        return
    polys = sorted(filter(variety.reduce, polys), key=cost)
    budget.spend(_weight([*variety.nonlinear, *polys[:1]]) * max(len(variety.nonlinear), 1))
    if not variety.branching and not polys:
        yield variety
        return
    factors = variety.branching or variety.ring.factors(polys.pop(0))
    for i, factor in enumerate(factors):
        yield from _by_factors(variety.cut((factor,)), polys, [*nonzero, *factors[:i]], budget)


def _may_hide_components(variety: Variety) -> bool:
    """Tell whether a variety whose equations do not factor is worth a search for its minimal primes.

    That search takes a child process. It seldom shortens a complete intersection of positive dimension.
    """
    names = variety.ring.names_in(variety.nonlinear)
    if (
        variety.is_known_prime
        or _weight(variety.nonlinear) * len(names) ** 2 > STRATEGY.primes_up_to_weight
    ):
        return False
    codimension = len(variety.ring.spec.parameters) - variety.dimension
    return (
        not variety.dimension
        or len(_without_needless_equations(Segment(variety)).equations) > codimension
    )


def _components(
    variety: Variety, budget: Budget, polys: Sequence[Poly] = (), nonzero: Sequence[Poly] = ()
) -> list[Variety]:
    """Return the parts of ``_by_factors``, split further where that is cheap. They are mostly irreducible."""
    leaves = decomposition.maximal(list(_by_factors(variety, polys, nonzero, budget)))
    parts = (decomposition.primes_of(v) if _may_hide_components(v) else [v] for v in leaves)
    kept = [part for own in parts for part in own if all(map(part.reduce, nonzero))]
    return decomposition.maximal(kept)


def _with_plain_holes(segment: Segment, budget: Budget) -> Segment:
    """Return the same points, with each set that they lack split into its components."""
    hull, held = segment.hull, descriptions.as_held(segment).inequations
    if all(len(q) == 1 or max(map(degree, q)) == 1 for q in held):
        return segment
    nonzero = [q[0] for q in held if len(q) == 1]
    holes = [v for q in held if len(q) > 1 for v in _components(hull, budget, q, nonzero)]
    own = (_without_needless_equations(Segment(v)).equations for v in decomposition.maximal(holes))
    inequations = [tuple(filter(hull.reduce, equations)) for equations in own]
    return Segment(hull, (*((h,) for h in nonzero), *inequations))


def _parts(segment: Segment, budget: Budget) -> list[Segment]:
    """Return the points of a segment on each component. The parts may overlap."""
    if not segment.hull.branching and not _may_hide_components(segment.hull):
        return [segment]
    varieties = _components(whole_space(segment.ring).hull, budget, segment.hull.basis)
    if varieties == [segment.hull]:
        return [segment]
    return list(filter(None, (make_segment(v, segment.inequations) for v in varieties)))


def _enlarged(parts: Sequence[Segment], budget: Budget) -> list[Segment]:
    """Give each part the points of its closure that the others have, and leave out those that this makes needless."""
    if not all(descriptions.is_simple(Segment(part.hull)) for part in parts):
        raise OverBudget
    for part in parts:
        weight = _weight([p for q in part.inequations for p in q if degree(p) > 1])
        budget.spend(weight * (1 + len(part.hull.nonlinear)) ** 2)
    found, rest = list[Segment](), sorted(parts, key=lambda part: -part.hull.dimension)
    while rest:
        budget.spend(_WORK_OF_A_COMPARISON * len(parts))
        part = rest.pop(0)
        if not set_algebra.subtract([part], found):
            continue
        missing = set_algebra.subtract([Segment(part.hull)], parts) if part.inequations else []
        holes = decomposition.maximal([v for s in missing for v in _components(s.variety, budget)])
        larger = make_segment(part.hull, [hole.basis for hole in holes])
        # What is missing need not be closed. The points of the part in its closure then stay apart.
        left = set_algebra.subtract([part], [larger]) if larger else []
        if larger and all(one.hull.dimension < part.hull.dimension for one in left):
            found.append(larger)
            rest += [piece for one in left for piece in _parts(one, budget)]
            rest.sort(key=lambda one: -one.hull.dimension)
        else:
            found.append(part)
    return found


def _described(segments: Sequence[Segment]) -> Description:
    """Describe the largest segments first, and among these a before b."""

    def key(found: Conditions) -> SortKey:
        order = partial(descriptions.reading_order, segments[0].ring)
        return len(found.equations), list(map(order, found.equations))

    return sorted(map(_without_needless_equations, segments), key=key)


def shortest(segments: Sequence[Segment], length: Callable[[Description], int]) -> Description:
    """Describe the union of some segments: as they are, or by components if that is shorter."""
    found, parts = Description(), list[Segment]()
    for segment in segments:
        budget, own = Budget(STRATEGY.components_budget), [segment]
        with suppress(OverBudget):
            own = _parts(segment, budget)
            own = [_with_plain_holes(part, budget) for part in own]
        ways = [_described([segment]), *([] if own == [segment] else [_described(own)])]
        found += min(ways, key=length) if ways[1:] else ways[0]
        parts += own
    if len(segments) > 1:
        with suppress(OverBudget):
            joined = _enlarged(parts, Budget(STRATEGY.components_budget))
            return min(_described(joined), found, key=length)
    return found
