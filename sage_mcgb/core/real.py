"""The real points of a cell with one or two rational parameters, as far as a picture needs them."""

from __future__ import annotations

from functools import reduce
from itertools import product
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from . import order as orders
from . import singular
from .cell import Cell
from .points import Point, contains
from .polynomials import terms
from .ring import flat_ring
from .singular import Poly
from .variety import Variety

Place = tuple[float, ...]


class Shape(NamedTuple):
    """Plane curves, the points that tracing them could miss, and a real point on each curve."""

    curves: list[Poly]
    points: list[Place]
    landmarks: list[Place]


def _values(finite: Variety, i: int) -> list[Any]:
    """Return the real values of one parameter on a finite variety."""
    from sage.rings.qqbar import AA

    ring = finite.ring
    n = len(ring.spec.parameters)
    lex = flat_ring(QQ, orders.named("lex" if i == n - 1 else "invlex", n))
    moved = [lex({e[ring.width :]: c for e, c in terms(g)}) for g in finite.basis]
    eliminant = QQ["t"]({e[i]: c for e, c in terms(singular.groebner(moved)[0])})
    return list(eliminant.roots(AA, multiplicities=False))


def real_points(finite: Cell | None) -> list[Place]:
    """Return the real points of a finite cell. Membership is decided exactly."""
    from sage.rings.qqbar import AA

    if finite is None:
        return []
    axes = [_values(finite.variety, i) for i in range(len(finite.ring.spec.parameters))]
    found = [values for values in product(*axes) if contains(finite, Point(AA, values))]
    return [tuple(map(float, values)) for values in found]


def _landmarks(curve: Poly, space: Cell) -> list[Place]:
    """Return the points of a curve that are nearest to a centre, among other critical ones."""
    a, b = space.ring.parameter_gens()
    for centre in (0, 1):
        normal = (a - centre) * curve.derivative(b) - b * curve.derivative(a)
        critical = space.cut((curve, normal))
        if critical is None or critical.variety.dimension == 0:
            return sorted(real_points(critical), key=lambda p: p[0] ** 2 + p[1] ** 2)[:2]
    return []


def shape(cell: Cell) -> Shape:
    """Describe a cell that is not open. An isolated real point of a curve is a singular one."""
    if cell.variety.dimension == 0:
        return Shape([], real_points(cell), [])
    ring = cell.ring
    common = reduce(lambda f, g: f.gcd(g), cell.variety.basis)
    found = Shape([], real_points(cell.minus((common,))), [])
    for curve in ring.factors(common):
        singular_points = cell.cut([curve, *map(curve.derivative, ring.parameter_gens())])
        found.curves.append(curve)
        found.points.extend(real_points(singular_points))
        found.landmarks.extend(_landmarks(curve, Cell(ring.space)))
    return found
