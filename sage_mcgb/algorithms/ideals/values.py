"""Values that depend on the parameters, and how the cases with one value are collected.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: list(MinimalCGB("a*x - b", "a,b").dimension())
    [1, 0, -1]
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from math import prod
from typing import NamedTuple, TypeVar

from ...core.rings import singular
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import normalized
from ...core.rings.protocols import Poly
from ...core.sets import descriptions, set_algebra
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...strategy import STRATEGY


class Ratio(NamedTuple):
    """A polynomial of K[U][X] over one of K[U], which vanishes nowhere on the segment at hand."""

    numerator: Poly
    denominator: Poly


class Series(NamedTuple):
    """A Hilbert series in lowest terms: an integer polynomial, from the constant up, over a power of 1 − t."""

    numerator: tuple[int, ...]
    poles: int


#: What stands for the Hilbert series of an ideal that has none.
NOT_HOMOGENEOUS = "not homogeneous"

V = TypeVar("V")


class Valued(NamedTuple):
    """A segment, and the value at each of its points. ``values/kinds.py`` has the kinds of value."""

    segment: Segment
    value: Hashable


#: Tells whether one value is defined on a segment, and is the same there as another, the segment's own.
Agreement = Callable[[V, V, Segment], bool]


def best_equations(segment: Segment) -> Variety:
    """Return equations that hold on a segment: all of them, if that is cheap."""
    return segment.variety.radical if descriptions.is_simple(segment) else segment.hull


def _without_vanishing_terms(poly: Poly, segment: Segment) -> Poly:
    ring, column = segment.ring, ParametricPolynomial(segment.ring, poly)
    vanishing = (
        column.coefficient(row) * ring.monomial(t)
        for t, row in column.rows.items()
        if segment.vanishes(column.coefficient(row))
    )
    return poly - sum(vanishing)


def cancelled(numerator: Poly, denominator: Poly) -> Ratio:
    """Return a quotient in lowest terms, with a monic denominator."""
    if not denominator.is_constant():
        common = denominator.gcd(numerator)
        numerator, denominator = numerator // common, denominator // common
    return Ratio(numerator * ~denominator.lc(), normalized(denominator))


def _divided_on(variety: Variety, given: Ratio) -> Ratio:
    """Cancel the factors of a denominator that divide the numerator modulo the equations of a variety."""
    numerator, denominator = given
    whole = [denominator] if variety.ring.factors(denominator) != (denominator,) else []
    for factor in [*whole, *variety.ring.factors(denominator)]:
        while not denominator % factor and not variety.cut((factor,)).reduce(numerator):
            [[quotient]] = singular.cofactors([factor], variety.basis, [numerator])
            numerator, denominator = variety.reduce(quotient), denominator // factor
    return Ratio(numerator, denominator)


def ratio_on(segment: Segment, numerator: Poly, factors: Sequence[Poly]) -> Ratio:
    """Return a short form of a polynomial over some factors, none of which has a zero on a segment.

    No coefficient of it vanishes on the whole segment.
    """
    variety, one = best_equations(segment), segment.ring.work.one()
    numerator, is_simple = variety.reduce(numerator), descriptions.is_simple(segment)
    if numerator and not is_simple and not variety.is_known_prime:
        numerator = _without_vanishing_terms(numerator, segment)
    if not numerator:
        return Ratio(numerator, one)
    numerator, denominator = found = cancelled(numerator, prod(factors, start=one))
    if denominator.is_one() or not variety.basis:
        return found
    if descriptions.is_simple(Segment(variety)):
        numerator, denominator = _divided_on(variety, found)
    return cancelled(numerator, variety.reduce(denominator))


def entry_on(segment: Segment, numerator: Poly, denominator: Poly) -> Ratio:
    """Like ``ratio_on``, but without reducing modulo long equations, which would only swell the coefficients."""
    if descriptions.is_simple(Segment(segment.hull)):
        return ratio_on(segment, numerator, [denominator])
    if not segment.hull.reduce(numerator):
        return Ratio(numerator.parent().zero(), numerator.parent().one())
    return cancelled(numerator, denominator)


def are_same_ratios(values: Sequence[Ratio], own: Sequence[Ratio], segment: Segment) -> bool:
    """Tell whether some ratios are defined on a segment, and are the same there as the segment's own."""
    if len(values) != len(own):
        return False
    variety, pairs = (
        best_equations(segment),
        [pair for pair in zip(values, own) if pair[0] != pair[1]],
    )
    if any(
        variety.reduce(v.numerator * w.denominator - w.numerator * v.denominator) for v, w in pairs
    ):
        return False
    return all(
        map(
            segment.is_nonzero,
            dict.fromkeys(v.denominator for v, w in pairs if v.denominator != w.denominator),
        )
    )


def is_same_ratio(value: Ratio, own: Ratio, segment: Segment) -> bool:
    """Tell the same of one ratio."""
    return are_same_ratios([value], [own], segment)


def grouped(
    cases: Sequence[tuple[Segment, V]], holds_on: Agreement[V] | None, is_thorough: bool = False
) -> dict[V, list[Segment]]:
    """Collect the segments of each value, in the order of their largest segments.

    Given a test for that, a value that also holds on a smaller segment takes that in.
    """
    table: dict[V, list[Segment]] = {}
    for segment, value in sorted(cases, key=lambda case: -case[0].hull.dimension):
        if value not in table and holds_on and (is_thorough or len(cases) <= STRATEGY.long_table):
            value = next((known for known in table if holds_on(known, value, segment)), value)
        table.setdefault(value, []).append(segment)
    return table


def collected(
    cases: Sequence[tuple[Segment, V]], holds_on: Agreement[V], whole: Sequence[Segment] | None
) -> dict[V, list[Segment]]:
    """Group some cases, and merge the segments of each value if that is cheap.

    ``whole`` is the union of the cases, if that is known.
    """
    table = grouped(cases, holds_on)
    if len(table) == 1 and whole is not None:
        return {value: list(whole) for value in table}
    if len(cases) > STRATEGY.long_table:
        return table
    return {value: set_algebra.merged(segments) for value, segments in table.items()}
