"""Values that depend on the parameters, and how the cases with one value are collected.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: list(MinimalCGB("a*x - b", "a,b").dimension())
    [1, 0, -1]
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple

from ...core.rings import singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.names import unused_name
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import normalized
from ...core.rings.singular import Poly
from ...core.sets import descriptions, set_algebra
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...core.substitution import Slice
from ...strategy import STRATEGY


class Ratio(NamedTuple):
    """A polynomial of K[U][X] over one of K[U], which vanishes nowhere on the segment at hand."""

    numerator: Poly
    denominator: Poly


class Series(NamedTuple):
    """A Hilbert series in lowest terms: an integer polynomial, from the constant up, over a power of 1 − t."""

    numerator: tuple[int, ...]
    poles: int


def series_name(ring: BlockRing) -> str:
    """Return the name in which a Hilbert series is written: t, unless the user has taken that."""
    taken = ring.spec.printed_names()
    return next((name for name in "tsTz" if name not in taken), unused_name("t", taken))


#: What stands for the Hilbert series of an ideal that has none.
NOT_HOMOGENEOUS = "not homogeneous"

#: An integer; ``None`` for infinity; a ratio; a series; a tuple of values; or the text above.
Value = Any


class Valued(NamedTuple):
    """A segment, and the value at each of its points."""

    segment: Segment
    value: Value


#: Each value with the disjoint segments on which it is taken.
Table = dict[Value, list[Segment]]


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


def _cancelled(numerator: Poly, denominator: Poly) -> Ratio:
    if not denominator.is_constant():
        common = denominator.gcd(numerator)
        numerator, denominator = numerator // common, denominator // common
    return Ratio(numerator * ~denominator.lc(), normalized(denominator))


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
    numerator, denominator = found = _cancelled(numerator, prod(factors, start=one))
    if denominator.is_one() or not variety.basis:
        return found
    if is_simple and variety.cut((denominator,)).is_empty:
        [[inverse]] = singular.cofactors([denominator], variety.basis, [one])
        return Ratio(variety.reduce(inverse * numerator), one)
    return _cancelled(numerator, variety.reduce(denominator))


def holds_on(value: Value, case: Valued) -> bool:
    """Tell whether a value is defined on the segment of a case, and is the same there as its own."""
    segment, own = case
    if isinstance(value, Ratio) and isinstance(own, Ratio):
        difference = value.numerator * own.denominator - own.numerator * value.denominator
        if best_equations(segment).reduce(difference):
            return False
        return value.denominator == own.denominator or segment.is_nonzero(value.denominator)
    if type(value) is tuple and type(own) is tuple and len(value) == len(own):
        return all(holds_on(entry, Valued(segment, mine)) for entry, mine in zip(value, own))
    return bool(value == own)


def grouped(cases: Sequence[Valued], is_quick: bool = False) -> Table:
    """Collect the segments of each value. Numbers descend, and infinity comes last.

    Other values come in the order of their largest segments. One that also holds on a smaller
    segment takes that in, unless this must be quick.
    """
    table = Table()
    is_short = not is_quick and len(cases) <= STRATEGY.long_table
    for case in sorted(cases, key=lambda case: -case.segment.hull.dimension):
        value = case.value
        if value not in table and is_short:
            value = next((known for known in table if holds_on(known, case)), value)
        table.setdefault(value, []).append(case.segment)
    if all(value is None or isinstance(value, int) for value in table):
        numbers = sorted(table, key=lambda n: (n is None, -(n or 0)))
        return {n: table[n] for n in numbers}
    return table


def collected(cases: Sequence[Valued], whole: Sequence[Segment] | None) -> Table:
    """Group some cases, and merge the segments of each value if that is cheap.

    ``whole`` is the union of the cases, if that is known.
    """
    table = grouped(cases)
    if len(table) == 1 and whole is not None:
        return {value: list(whole) for value in table}
    if len(cases) > STRATEGY.long_table:
        return table
    return {value: set_algebra.merged(segments) for value, segments in table.items()}


def _sliced_value(value: Value, chosen: Slice, segment: Segment) -> Value:
    if isinstance(value, Ratio):
        return ratio_on(
            segment, chosen.polynomial(value.numerator), [chosen.polynomial(value.denominator)]
        )
    if type(value) is tuple:
        return tuple(_sliced_value(entry, chosen, segment) for entry in value)
    return value


def sliced(table: Table, chosen: Slice, whole: Sequence[Segment] | None) -> Table:
    """Put in values for some of the parameters."""
    cases = [
        Valued(part, _sliced_value(value, chosen, part))
        for value, segments in table.items()
        for part in chosen.segments(segments)
    ]
    return collected(cases, whole)
