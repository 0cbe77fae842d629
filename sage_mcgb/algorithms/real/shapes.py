"""The real points of a segment with one or two rational parameters, as far as a picture needs them.

Each finite set of points comes from a cylindrical covering of the plane.

EXAMPLES::

    sage: from sage_mcgb import ParametricSegment
    sage: ParametricSegment("b^2 = a^3 - a^2").plot().get_axes_range()["xmin"] < 0
    True
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import hypot
from typing import NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import NONZERO, ZERO, Formula, all_of, any_of, atom
from ...core.sets.segment import Segment
from .quantifiers import all_points

Place = tuple[float, ...]


class Shape(NamedTuple):
    """Plane curves, the points that tracing them could miss, and points that show their extent."""

    curves: list[Poly]
    points: list[Place]
    landmarks: list[Place]


def _zeros(ring: BlockRing, polys: Sequence[Poly], where: Formula = formulas.TRUE) -> list[Place]:
    """Return the common real zeros of some polynomials at which a formula holds, if they are finitely many."""
    names = range(ring.width, ring.work.ngens())
    found = all_points(ring, all_of(where, *(atom(p, ZERO) for p in polys)), names, {})
    return sorted(tuple(float(point[i]) for i in names) for point in found or ())


def landmarks(curve: Poly, ring: BlockRing) -> list[Place]:
    """Return smooth points of a curve, if it has real ones.

    They are where it runs level or upright, which bounds its ovals, or else nearest to a centre.
    """
    a, b = ring.parameter_gens()
    slopes = curve.derivative(a), curve.derivative(b)
    is_smooth = any_of(*(atom(slope, NONZERO) for slope in slopes))
    found = [place for slope in slopes for place in _zeros(ring, (curve, slope), is_smooth)]
    for centre in range(3):
        normal = (a - centre) * slopes[1] - (b - centre**2) * slopes[0]
        found = (
            found or sorted(_zeros(ring, (curve, normal), is_smooth), key=lambda p: hypot(*p))[:2]
        )
    return found


def crossings(curves: Sequence[Poly], ring: BlockRing) -> list[Place]:
    """Return the real points at which two of these irreducible curves meet."""
    return [place for pair in combinations(curves, 2) for place in _zeros(ring, pair)]


def shape(segment: Segment) -> Shape:
    """Describe a segment that is not open. An isolated real point of a curve is a singular one."""
    ring, inside = segment.ring, formulas.of_segments([segment])
    if segment.variety.dimension == 0:
        return Shape([], _zeros(ring, (), inside), [])
    common = reduce(lambda f, g: f.gcd(g), segment.variety.basis)
    curves = list(ring.factors(common))
    points = _zeros(ring, (), all_of(inside, atom(common, NONZERO)))
    for curve in curves:
        points += _zeros(ring, [curve, *map(curve.derivative, ring.parameter_gens())], inside)
    return Shape(curves, points, [place for curve in curves for place in landmarks(curve, ring)])
