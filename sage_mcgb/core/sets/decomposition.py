"""Irreducible components, over the field of the coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...core.rings.protocols import SortKey
from ..rings.procedures import minimal_primes
from . import set_algebra
from .segment import Segment, make_segment, whole_space
from .variety import Variety


def _factor_parts(variety: Variety) -> list[Variety]:
    """Split a variety along the factors of its equations, until none of these factors."""
    if variety.branching:
        return [part for f in variety.branching for part in _factor_parts(variety.cut((f,)))]
    return [] if variety.is_empty else [variety]


def _primes(variety: Variety) -> list[Variety]:
    """Return the minimal primes of a variety whose equations do not factor."""
    if variety.primes is not None or variety.is_known_prime:
        return variety.primes or [variety]
    found = [Variety.of(variety.ring, polys) for polys in minimal_primes(variety.basis)]
    if not found or not all(variety.contains(prime) and not prime.is_empty for prime in found):
        raise ArithmeticError("Singular returned wrong components")
    # The library is designed for characteristic zero, so elsewhere we check that it has lost no point.
    is_doubted = bool(variety.ring.field.characteristic())
    if is_doubted and make_segment(variety, [prime.basis for prime in found]) is not None:
        raise ArithmeticError("Singular has lost a component")
    for prime in found:
        prime.primes = [prime]
    variety.primes = maximal(found)
    return found


def canonical_order(prime: Variety) -> SortKey:
    """The largest varieties come first, and among these the simplest."""
    degrees = [g.total_degree(std_grading=True) for g in prime.basis]
    return -prime.dimension, sum(degrees), [prime.ring.key(g) for g in prime.basis]


def primes_of(variety: Variety) -> list[Variety]:
    """Return the minimal primes of a variety, in the canonical order."""
    if variety.primes is None:
        variety.primes = maximal([p for part in _factor_parts(variety) for p in _primes(part)])
    return variety.primes


def maximal(primes: list[Variety]) -> list[Variety]:
    """Return those prime varieties that lie in no other, each once and in the canonical order."""
    kept: list[Variety] = []
    for prime in sorted(dict.fromkeys(primes), key=canonical_order):
        if not any(larger.contains(prime) for larger in kept):
            kept.append(prime)
    return kept


def components(segment: Segment) -> list[Segment]:
    """Return the points of a segment on each minimal prime of its closure."""
    return [segment.on(prime) for prime in primes_of(segment.variety)]


def first_component(segment: Segment) -> tuple[Segment, list[Segment]]:
    """Return the points on the first minimal prime, and the rest if there is any."""
    first, *others = primes_of(segment.variety)
    rest = segment.minus(first.basis) if others else None
    return segment.on(first), [rest] if rest else []


def _primes_in(segments: Iterable[Segment]) -> list[Variety]:
    """Return the minimal primes of the closure of some segments. One that lies in a known prime is not decomposed."""
    found: list[Variety] = []
    for segment in sorted(segments, key=lambda segment: -segment.hull.dimension):
        if not any(all(map(segment.vanishes, prime.basis)) for prime in found):
            found += primes_of(segment.variety)
    return maximal(found)


def canonical_components(segments: Sequence[Segment]) -> list[Segment]:
    """Return the largest open part of each prime of the closure that lies in a set, and so on for the rest."""
    found: list[Segment] = []
    rest = list(segments)
    while rest:
        for prime in _primes_in(rest):
            holes = _primes_in(set_algebra.subtract([Segment(prime)], segments))
            outside = Segment(whole_space(prime.ring).hull, tuple(hole.basis for hole in holes))
            found.append(outside.on(prime))
        rest = set_algebra.subtract(rest, found) if segments[1:] else []
    return found
