"""Parameter points: evaluate at one, and find one in a segment."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice, product
from math import lcm, prod
from random import Random
from typing import Any, NamedTuple, cast
from zlib import crc32

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ...strategy import STRATEGY
from ..rings import order as orders
from ..rings import singular
from ..rings.block_ring import BlockRing, flat_ring
from ..rings.division import reduce_tails
from ..rings.fields import coordinates, embedding
from ..rings.polynomials import divides, evaluated
from ..rings.protocols import Exponents, Field, Poly, Ring, Scalar, Univariate
from .segment import Segment, whole_space
from .variety import Variety


class Point(NamedTuple):
    """One value for each parameter, all in one extension of the coefficient field."""

    field: Field
    values: tuple[Scalar, ...]
    #: The map from the coefficient field, if it is not the one that ``embedding`` gives.
    embed: Callable[[Scalar], Scalar] | None = None


def _specialize(poly: Poly, ring: BlockRing, point: Point) -> dict[Exponents, Any]:
    embed, n = point.embed or embedding(ring.field, point.field), ring.width
    result = evaluated(poly, dict(enumerate(point.values, n)), range(n), embed)
    return {e: value for e, value in result.items() if not value.is_zero()}


def contains(segment: Segment, point: Point) -> bool:
    """Tell whether a point lies in a segment."""

    def vanish(polys: Sequence[Poly]) -> bool:
        if point.field is QQ:  # Singular evaluates these far faster
            return not any(p(*map(QQ, segment.ring.one), *point.values) for p in polys)
        return not any(_specialize(p, segment.ring, point) for p in polys)

    return vanish(segment.hull.basis) and not any(map(vanish, segment.inequations))


def _ring_at(ring: BlockRing, point: Point) -> Ring:
    names = ring.spec.variables
    return PolynomialRing(point.field, len(names), names, order=orders.to_sage(ring.order))


def _made_exact(poly: Poly) -> Poly:
    """Let the rational ones among coefficients in QQbar print as such."""
    for coefficient in (c for c in poly.coefficients() if hasattr(c, "exactify")):
        coefficient.exactify()
    return poly


def scalar_at(poly: Poly, ring: BlockRing, point: Point) -> Scalar:
    """Put a point into a polynomial in the parameters."""
    embed, n = point.embed or embedding(ring.field, point.field), ring.width
    return evaluated(poly, dict(enumerate(point.values, n)), (), embed).get((), point.field.zero())


def univariate_at(poly: Poly, ring: BlockRing, point: Point) -> Univariate:
    """Put a point into a polynomial in the parameters and the one variable."""
    table = {k: c for (k,), c in _specialize(poly, ring, point).items()}
    return PolynomialRing(point.field, "x")(table)


def _splitting_field(poly: Any) -> tuple[Field, Callable[[Scalar], Scalar]]:
    """Return a field that has all roots of a univariate polynomial, and the map into it."""
    field = poly.base_ring()
    if field.characteristic():
        larger = GF(field.order() ** lcm(*(f.degree() for f, _ in poly.factor())))
        return larger, embedding(field, larger)
    return (
        (QQbar, QQbar)
        if QQbar.has_coerce_map_from(field)
        else poly.splitting_field("root", map=True)
    )


def with_all_roots(
    polys: Sequence[Poly], ring: BlockRing, point: Point
) -> tuple[Point, list[list[tuple[Scalar, int]]]]:
    """Return a point in a field that has all roots of some such polynomials there, and these with their multiplicities."""

    def roots(place: Point) -> list[list[tuple[Scalar, int]]]:
        return [cast(Any, univariate_at(p, ring, place)).roots() for p in polys]

    found = roots(point)
    if sum(k for own in found for _, k in own) < sum(p.degrees()[0] for p in polys):
        whole = univariate_at(prod(polys, start=ring.work.one()), ring, point)
        field, embed = _splitting_field(whole)
        into = embedding(ring.field, point.field)
        point = Point(field, tuple(map(embed, point.values)), lambda c: embed(into(c)))
        found = roots(point)
    key = coordinates if point.field.characteristic() else lambda root: root
    return point, [sorted(own, key=lambda pair: key(pair[0])) for own in found]


def ratio_at(numerator: Poly, denominator: Poly, ring: BlockRing, point: Point) -> Poly:
    """Put a point into a polynomial over one in the parameters, which is nonzero there."""
    (below,) = _specialize(denominator, ring, point).values()
    table = {t: c / below for t, c in _specialize(numerator, ring, point).items()}
    if not ring.spec.variables:
        return table.get(ring.one, point.field.zero())
    return _made_exact(_ring_at(ring, point)(table))


def reduced_basis_at(polys: Sequence[Poly], ring: BlockRing, point: Point) -> list[Poly]:
    """Return the reduced basis, descending, given polynomials that specialise to a basis."""
    names = ring.spec.variables
    images = [image for p in polys if (image := _specialize(p, ring, point))]
    if not names:
        return [cast(Poly, point.field.one())] if images else []  # a field is the ring in no names
    target = _ring_at(ring, point)
    flat = flat_ring(point.field, ring.order)
    leads: list[Exponents] = []
    basis: list[Poly] = []
    led = [(max(image, key=ring.variable_key), image) for image in images]
    for lead, image in sorted(led, key=lambda pair: (ring.variable_key(pair[0]), len(pair[1]))):
        if not any(divides(smaller, lead) for smaller in leads):
            leads.append(lead)
            basis.append(flat(image) * ~image[lead])
    return [_made_exact(target(g.dict())) for g in reduce_tails(basis)][::-1]


def find_point(segment: Segment) -> Point:
    """Return a point of a segment, over the coefficient field if a short search finds one."""
    first = None
    for finite in islice(_finite_parts(segment), STRATEGY.tries_for_a_rational_point):
        first = first or finite
        if all(g.total_degree(std_grading=True) == 1 for g in finite.variety.basis):
            values = [finite.variety.reduce(u) for u in segment.ring.parameter_gens()]
            return Point(segment.ring.field, tuple(v.constant_coefficient() for v in values))
    assert first is not None
    return _solve(first)


def _points_of_a_linear_space(segment: Segment) -> Iterator[Point]:
    """Yield some points whose free coordinates are unrelated positive integers."""
    ring, rng, hull = segment.ring, Random(0), segment.hull
    gens = ring.parameter_gens()
    for _ in range(0 if hull.nonlinear else STRATEGY.tries_for_a_rational_point):
        free = [*ring.one, *rng.sample(range(2, 2 * len(gens) + 8), len(gens))]
        values = (ring.field(hull.reduce(u)(*map(ring.field, free))) for u in gens)
        if contains(segment, point := Point(ring.field, tuple(values))):
            yield point


def sample_points(segment: Segment) -> Iterator[Point]:
    """Yield some points of a segment over the coefficient field: first a few with unrelated positive integers."""
    yield from _points_of_a_linear_space(segment)
    if (point := find_point(segment)).field is segment.ring.field:
        yield point


def rational_point(segment: Segment) -> Point | None:
    """Return a point over the coefficient field, if a short search finds one.

    It gives small values to all parameters but a few, and looks for linear factors in what is left.
    """
    if (point := next(_points_of_a_linear_space(segment), None)) is not None:
        return point
    ring, rng, hull = segment.ring, Random(0), segment.hull
    gens = ring.parameter_gens()
    small = [*map(ring.field, (0, 1, -1, 2, -2, 3, -3)), ring.field.gen(), ring.field.gen() + 1]
    for _ in range(STRATEGY.tries_for_a_rational_point if hull.dimension else 1):
        fixed = tuple(u - rng.choice(small) for u in rng.sample(gens, hull.dimension))
        for values in _rational_zeros(Variety.of(ring, [*fixed, *hull.basis]) if fixed else hull):
            if contains(segment, point := Point(ring.field, values)):
                return point
    return None


def _rational_zeros(variety: Variety) -> Iterator[tuple[Scalar, ...]]:
    """Yield zeros of a finite variety that the linear factors of its equations give."""
    if variety.dimension == 0 and not variety.nonlinear:
        yield tuple(variety.reduce(u).constant_coefficient() for u in variety.ring.parameter_gens())
    elif variety.dimension == 0 and not variety.is_large:
        for factor in variety.branching:
            yield from _rational_zeros(variety.cut((factor,)))


def segment_of(ring: BlockRing, point: Point) -> Segment:
    """Return the segment that holds just one point over the coefficient field."""
    return Segment(Variety.of(ring, [u - v for u, v in zip(ring.parameter_gens(), point.values)]))


def _finite_parts(segment: Segment) -> Iterator[Segment]:
    """Yield finite subsets: fix one parameter after another, trying a few small values."""
    if segment.variety.dimension == 0:
        yield from whole_space(segment.ring).where_zero(segment.variety.basis)
        return
    hits = 0
    for equation in _small_equations(segment.ring.field):
        for u in segment.ring.parameter_gens()[::-1]:
            for part in segment.where_zero((equation(u),)):
                if part.variety.dimension < segment.variety.dimension:
                    hits += 1
                    yield from _finite_parts(part)
        if hits >= 2 * len(segment.ring.spec.parameters) + 2:
            return


def _small_equations(field: Field) -> Iterator[Univariate]:
    """Yield univariate polynomials with infinitely many roots in all, the simplest first."""
    p = field.characteristic()
    line = PolynomialRing(field, "t")
    for k in count():
        if p and k >= p:
            break
        yield line([-((k + 1) // 2) * (-1) ** (k + 1), 1])
    for degree in count(2):
        for low in product(range(p), repeat=degree):
            yield line([*low, 1])


def _solve(segment: Segment) -> Point:
    """Return a point of a finite segment, from the lex basis of its equations."""
    ring = segment.ring
    lex = flat_ring(ring.field, orders.named("lex", ring.work.ngens()))
    basis = singular.groebner([lex(g) for g in segment.variety.basis])
    if not ring.field.characteristic():
        return _solve_by_extending(basis, ring)
    from sage.rings.finite_rings.finite_field_constructor import GF

    for degree in count(1):
        field = ring.field if degree == 1 else GF(ring.field.order() ** degree)
        partial: list[tuple[Scalar, ...]] = [()]
        for _ in ring.spec.parameters:
            partial = [
                (root, *known)
                for known in partial
                for root in sorted(
                    _next_equation(basis, ring, Point(field, known)).roots(multiplicities=False),
                    key=coordinates,
                )
            ]
        if partial:
            return Point(field, partial[0])
    raise AssertionError


def _solve_by_extending(basis: Sequence[Poly], ring: BlockRing) -> Point:
    field = ring.field
    known: tuple[Scalar, ...] = ()
    for name in ring.spec.parameters[::-1]:
        equation = _next_equation(basis, ring, Point(field, known))
        if equation.degree() > 1 and (field is QQ or ring.field is not QQ):
            equation = min((f for f, _ in equation.factor()), key=lambda f: f.degree())
        if equation.degree() == 1:
            root = -equation[0] / equation[1]
        elif ring.field is QQ:
            from sage.rings.qqbar import QQbar

            field = QQbar
            roots = equation.roots(QQbar, multiplicities=False)
            root = ([r for r in roots if r.imag().is_zero()] or roots)[-1]
        else:
            field = field.extension(equation.monic(), f"root_{name}")
            root = field.gen()
        known = (root, *map(field, known))
    return Point(field, known)


def _next_equation(basis: Sequence[Poly], ring: BlockRing, known: Point) -> Any:
    """Return the equation for the parameter before the known, last ones.

    By the theorem of Gianni and Kalkbrener, the first element of the lex basis that does not
    vanish generates all equations for it.
    """
    i = ring.work.ngens() - len(known.values) - 1
    values, embed = dict(enumerate(known.values, i + 1)), embedding(ring.field, known.field)
    for g in (g for g in basis if g.lm().degrees()[i]):
        table = {k: c for (k,), c in evaluated(g, values, [i], embed).items()}
        if not table[max(table)].is_zero():
            return PolynomialRing(known.field, "t")(table)
    raise AssertionError("a finite variety has an equation for each parameter")


def trial_points(ring: BlockRing) -> Iterator[Point]:
    """Yield a few small points, for hashing sets.

    A coordinate depends only on what its parameter stands for, so further names change nothing. The
    cosine and the sine of an angle lie on the circle.
    """
    on_the_circle = (1, 0), (0, 1), (-1, 0)
    for k in range(8):
        values: dict[str, int] = {}
        for name in ring.spec.given_parameters():
            choice = k + 1 if k < 2 else (crc32(name.encode()) >> 2 * k) % 3
            if pair := ring.spec.angles().get(name):
                values.update(zip(pair, on_the_circle[choice]))
            else:
                values[name] = choice - 1
        yield Point(ring.field, tuple(ring.field(values.get(u, 0)) for u in ring.spec.parameters))
