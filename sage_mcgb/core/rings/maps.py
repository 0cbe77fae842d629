"""Maps between rings of polynomials that only rearrange terms: moves, homogenisation, and residues modulo a prime."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from .protocols import Exponents, Poly, Ring, Scalar

#: The largest prime with which Singular computes, and one that is small enough for its fastest arithmetic.
LARGE_PRIME, SMALL_PRIME = 2**29 - 3, 32003


def terms(poly: Poly) -> Iterator[tuple[Exponents, Scalar]]:
    """Yield the exponents and coefficients of a flat polynomial, largest term first."""
    return zip(poly.exponents(as_ETuples=False), poly.coefficients())


def from_terms(ring: Ring, table: Mapping[Exponents, object]) -> Poly:
    """Return ``ring(table)``. On a new ring, that would first search for a conversion from dicts."""
    return ring._element_constructor_(table)


def moved(poly: Poly, target: Ring, sources: Sequence[int | None]) -> Poly:
    """Move a polynomial to another ring. ``sources`` has, for each name there, its position here or ``None``.

    A name that is no source is dropped, so no two terms may differ in such names alone.
    """
    table = {tuple([0 if i is None else e[i] for i in sources]): c for e, c in terms(poly)}
    return from_terms(target, table)


def renamed(poly: Poly, places: Mapping[int, int], target: Ring) -> Poly:
    """Move a polynomial to another ring, given the new position of each name that occurs in it."""
    degrees = poly.degrees()
    sources = {new: old for old, new in places.items() if degrees[old]}
    return moved(poly, target, [sources.get(i) for i in range(target.ngens())])


def homogenised(poly: Poly, target: Ring, top: int, place: int) -> Poly:
    """Give each term the degree ``top`` in the names before some place, by a new name that stands there."""
    table = {(*e[:place], top - sum(e[:place]), *e[place:]): c for e, c in terms(poly)}
    return from_terms(target, table)


def dehomogenised(poly: Poly, target: Ring, place: int) -> Poly:
    """Undo ``homogenised``."""
    return moved(poly, target, [i for i in range(target.ngens() + 1) if i != place])


def residue(poly: Poly, target: Ring) -> Poly:
    """Take a rational polynomial to a ring modulo a prime; raise ``ZeroDivisionError`` if that divides a denominator."""
    field = target.base_ring()
    return from_terms(target, {e: value for e, c in terms(poly) if (value := field(c))})


def rabinowitsch(inverses: Sequence[Poly], polys: Sequence[Poly]) -> list[Poly]:
    """Return z·g − 1 for some new names z and polynomials g. It has a zero in z just where g is nonzero."""
    return [z * g - 1 for z, g in zip(inverses, polys)]
