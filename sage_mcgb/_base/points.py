"""Read the point at which a user asks a question."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import atan2, tau
from typing import Any

from sage.rings.rational_field import QQ

from ..core.frame import NamedPoint
from ..core.problem import Problem
from ..core.rings.block_ring import RingSpec
from ..core.sets import points
from ..core.sets.points import Point
from ..core.substitution import Slice
from ..reading.points import in_a_number_field, read_point, read_some_values
from ..showing import display
from ..showing.notation import Text


def point_in(problem: Problem, given: Any) -> Point:
    """Return a point, which must lie in the segment of a problem."""
    point = read_point(given, problem.ring)
    if not any(points.contains(segment, point) for segment in problem.segments):
        where = display.inline(Text(problem.ring, brief=True), problem.segments)
        raise ValueError(f"the point {given} lies outside the segment of this result: {where}")
    return point


def slice_of(problem: Problem, given: Any) -> tuple[Slice, Problem]:
    """Return the map that puts in the values of a dict, and the problem in the remaining parameters."""
    point, fixed = read_some_values(given, problem.ring)
    chosen = Slice(problem.ring, in_a_number_field(point, problem.ring), fixed)
    found = chosen.problem(problem)
    if not found.segments:
        where = display.inline(Text(problem.ring, brief=True), problem.segments)
        raise ValueError(f"no point with {given} lies in the segment of this result: {where}")
    return chosen, found


def narrowed_by(problem: Problem, given: Any) -> Problem | None:
    """Return the problem in the remaining parameters, if a dict gives values to only some."""
    if not isinstance(given, Mapping):
        return None
    is_whole = set(problem.ring.spec.parameters) <= set(read_some_values(given, problem.ring)[1])
    return None if is_whole else slice_of(problem, given)[1]


def _angle(cosine: Any, sine: Any) -> Any:
    """Return the angle in (−π, π] with a cosine and a sine, as a multiple of π if it is a rational one."""
    from sage.functions.trig import arccos
    from sage.rings.qqbar import QQbar
    from sage.symbolic.constants import pi
    from sage.symbolic.ring import SR

    # Sage's rational_argument() is not implemented for some numbers.
    poly = (QQbar(cosine) + QQbar(sine) * QQbar.gen()).minpoly()
    if poly.denominator() == 1 and (order := poly.is_cyclotomic(certificate=True)):
        # The angle is known to be a multiple of 2π/order, so a float tells which.
        turn = QQ((round(order * atan2(float(sine), float(cosine)) / tau), order))
        return 2 * pi * (turn + (QQ(1) / 2 - turn).floor())
    return sine.sign() * arccos(SR(QQ(cosine) if cosine in QQ else cosine), hold=True)


def in_users_terms(
    solution: NamedPoint, spec: RingSpec, is_real: bool, angle: Callable[[Any, Any], Any] = _angle
) -> NamedPoint:
    """Leave the values of functions out of a real solution, and give it its angles back."""
    if not spec.meanings or not is_real:
        return solution
    angles = {cos: (t, sin) for t, (cos, sin) in spec.angles().items()}
    from sage.symbolic.ring import SR

    found = NamedPoint()
    for x, value in solution.items():
        if str(x) in angles:
            found[SR.symbol(angles[str(x)][0])] = angle(value, solution[angles[str(x)][1]])
        elif not spec.meaning(str(x)):
            found[x] = value
    return found


def real_values(point: Point) -> tuple[Any, ...] | None:
    """Return the coordinates as rational or real algebraic numbers; ``None`` if they are not real."""
    from sage.rings.qqbar import AA, QQbar

    if point.field is QQ:
        return point.values
    if not QQbar.has_coerce_map_from(point.field):
        raise ValueError(f"give {point.field} an embedding, so that its numbers are real or not")
    values = list(map(QQbar, point.values))
    return None if any(v.imag() for v in values) else tuple(AA(v.real()) for v in values)
