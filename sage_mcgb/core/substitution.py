"""Put values in for some of the parameters of a problem."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from .frame import Frame
from .problem import Problem, Stratum
from .rings import order as orders
from .rings.block_ring import BlockRing
from .rings.fields import checked_field, embedding, generator_name
from .rings.polynomials import evaluated
from .rings.singular import Poly
from .sets.points import Point
from .sets.segment import Segment, make_segment
from .sets.variety import Variety


def _in_a_plain_field(point: Point, ring: BlockRing) -> Point:
    """Return a point over a field that Singular knows."""
    if not hasattr(point.field.one(), "exactify"):
        return point._replace(field=checked_field(point.field))
    if all(value in ring.field for value in point.values):
        return Point(ring.field, tuple(map(ring.field, point.values)))
    raise NotImplementedError(
        "with only some parameters, give algebraic values in a number field, such as QuadraticField(2)"
    )


def substituted(problem: Problem, given: Point, fixed: Collection[str]) -> Problem:
    """Return the problem in which the ``fixed`` parameters have their values at a point."""
    ring, spec = problem.ring, problem.ring.spec
    field, values = _in_a_plain_field(given, ring)
    kept = [i for i, name in enumerate(spec.parameters) if name not in fixed]
    names = tuple(spec.parameters[i] for i in kept)
    if generator_name(field) in (*spec.variables, *names):
        raise ValueError(
            f"{generator_name(field)} also names the generator of {field}; rename that"
        )
    order = orders.tidy(orders.restrict(spec.parameter_order, kept))
    target = BlockRing(spec._replace(field=field, parameters=names, parameter_order=order))
    embed, n = embedding(ring.field, field), ring.width
    known = {n + i: value for i, value in enumerate(values) if i not in kept}

    def image(poly: Poly) -> Poly:
        return target.work(evaluated(poly, known, [*range(n), *(n + i for i in kept)], embed))

    def images(polys: Iterable[Poly]) -> tuple[Poly, ...]:
        return tuple(filter(None, map(image, polys)))

    def sliced(segment: Segment) -> Segment | None:
        hull = Variety.of(target, images(segment.hull.basis))
        return make_segment(hull, map(images, segment.inequations))

    segments = tuple(filter(None, map(sliced, problem.segments)))
    below = dict.fromkeys(f for d in images(problem.denominators) for f in target.factors(d))
    found = Problem(Frame(target), images(problem.generators), segments, tuple(below))
    if problem.strata is None:
        return found
    strata = (Stratum(part, images(polys)) for s, polys in problem.strata if (part := sliced(s)))
    return found._replace(strata=tuple(strata))
