"""Read the point at which a user asks a question."""

from __future__ import annotations

from collections.abc import Mapping

from sage.rings.rational_field import QQ

from ..core.problem import Problem
from ..core.rings.block_ring import BlockRing
from ..core.rings.protocols import Element, Scalar
from ..core.sets import points
from ..core.sets.points import Point
from ..core.slices import Slice
from ..reading.kinds_of_input import SomeValues
from ..reading.points import in_a_number_field, read_point, read_some_values
from ..showing import display
from ..showing.notation import Text


def point_in(problem: Problem, given: object) -> Point:
    """Return a point, which must lie in the segment of a problem."""
    point = read_point(given, problem.ring)
    if not any(points.contains(segment, point) for segment in problem.segments):
        where = display.inline(Text(problem.ring, brief=True), problem.segments)
        raise ValueError(f"the point {given} lies outside the segment of this result: {where}")
    return point


def slice_at(ring: BlockRing, given: object) -> Slice:
    """Return the map that puts in the values of a dict."""
    point, fixed = read_some_values(given, ring)
    return Slice(ring, in_a_number_field(point, ring), fixed)


def slice_of(problem: Problem, given: object) -> tuple[Slice, Problem]:
    """Return the map that puts in the values of a dict, and the problem in the remaining parameters."""
    chosen = slice_at(problem.ring, given)
    found = chosen.problem(problem)
    if not found.segments:
        where = display.inline(Text(problem.ring, brief=True), problem.segments)
        raise ValueError(f"no point with {given} lies in the segment of this result: {where}")
    return chosen, found


def narrowed_by(problem: Problem, given: object) -> Problem | None:
    """Return the problem in the remaining parameters, if a dict gives values to only some."""
    if not isinstance(given, Mapping):
        return None
    is_whole = set(problem.ring.spec.parameters) <= set(read_some_values(given, problem.ring)[1])
    return None if is_whole else slice_of(problem, given)[1]


def real_values(point: Point) -> tuple[Scalar, ...] | None:
    """Return the coordinates as rational or real algebraic numbers; ``None`` if they are not real."""
    from sage.rings.qqbar import AA, QQbar

    if point.field is QQ:
        return point.values
    if not QQbar.has_coerce_map_from(point.field):
        raise ValueError(f"give {point.field} an embedding, so that its numbers are real or not")
    values = list(map(QQbar, point.values))
    return None if any(v.imag() for v in values) else tuple(AA(v.real()) for v in values)


def real_values_of(given: SomeValues, ring: BlockRing) -> dict[str, Element]:
    """Return the real algebraic values that a dict gives to some parameters, by their names in the ring."""
    point, fixed = read_some_values(given, ring)
    if (values := real_values(point)) is None:
        raise ValueError("the values are not real")
    return {name: values[ring.spec.parameters.index(name)] for name in fixed}
