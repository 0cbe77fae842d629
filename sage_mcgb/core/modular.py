"""Decide whether a large variety over the rationals has a point outside some others.

A saturation answers that, but its coefficients swell. So a prime gives the hint, and the hint is
proved. If the prime divides no denominator of a monic Gröbner basis, division by that basis commutes
with taking residues. A polynomial with a power in the ideal then has one modulo the prime too, so
a point modulo the prime proves a point. That there is none is proved by finding such powers.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product, takewhile
from math import prod
from random import Random

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from . import singular
from .exponents import graded_remainder
from .polynomials import cost, terms
from .singular import Poly, Ring
from .variety import Inequation, Variety

PRIME = 32003
_HIGHEST_POWER = 12
_MOST_PRODUCTS = 64
_LONG = 150


@cache
def _residues(ring: Ring) -> Ring:
    return ring.change_ring(GF(PRIME))


def _images(polys: Sequence[Poly], ring: Ring) -> list[Poly]:
    """Return the residues; raise ``ZeroDivisionError`` if the prime divides a denominator."""
    target = _residues(ring)
    return [target({e: c % PRIME for e, c in terms(p)}) for p in polys]


def likely_generators(variety: Variety, polys: Sequence[Poly]) -> list[int]:
    """Guess the positions of those polynomials that the earlier ones do not give on a variety.

    Short input is not worth the guess, so all positions come back.
    """
    everything, ring = list(range(len(polys))), variety.ring
    if len(polys) < 4 or ring.field is not QQ or sum(p.number_of_terms() for p in polys) < _LONG:
        return everything
    try:
        basis, images = _images(variety.basis, ring.work), _images(polys, ring.work)
    except ZeroDivisionError:
        return everything
    chosen: list[int] = []
    for i, image in enumerate(images):
        if rest := graded_remainder(image, basis):
            chosen.append(i)
            basis = singular.groebner([*basis, rest]) if chosen[1:] else [*basis, rest]
    return chosen or everything


def _needed(basis: list[Poly], polys: Sequence[Poly]) -> list[int] | None:
    """Return the positions of polynomials whose zeros hold all those of a basis, if they do."""
    z, needed = basis[0].parent().gen(0), []
    for i, poly in enumerate(polys):
        if not (rest := graded_remainder(poly, basis)):
            return [*needed, i]
        found = singular.groebner([*basis, z * rest - 1])
        if (smaller := list(takewhile(lambda g: not g.degree(z), found))) != basis:
            basis = smaller
            needed.append(i)
        if basis[0].is_constant():
            return needed
    return None


def _is_nilpotent(poly: Poly, basis: Sequence[Poly]) -> bool:
    power = poly = graded_remainder(poly, basis)
    for _ in range(_HIGHEST_POWER):
        if not power:
            return True
        power = graded_remainder(power * poly, basis)
    return False


def has_point(variety: Variety, inequations: Sequence[Inequation]) -> bool | None:
    """Tell whether some point satisfies all the inequations; ``None`` if there is no proof."""
    work, rng = variety.ring.work, Random(0)
    if not all(inequations := [tuple(filter(None, q)) for q in inequations]):
        return False
    inequations = sorted(inequations, key=lambda q: (-len(q), cost(q[0])))
    try:
        basis = _images(variety.basis, work)
        sums = [sum(rng.randrange(1, PRIME) * p for p in _images(q, work)) for q in inequations]
    except ZeroDivisionError:
        return None
    bound = singular.dependent(basis)
    free = [
        u
        for i, u in enumerate(_residues(work).gens())
        if i >= variety.ring.width and i not in bound
    ]
    if free:  # mostly, a finite slice has a point
        finite = singular.groebner([*basis, *(u - rng.randrange(PRIME) for u in free)])
        if not finite[0].is_constant() and _needed(finite, sums) is None:
            return True
    if (needed := _needed(basis, sums)) is None:
        return True
    if prod(len(inequations[i]) for i in needed) > _MOST_PRODUCTS:
        return None
    products = [prod(choice) for choice in product(*(inequations[i] for i in needed))]
    hinted = all(_is_nilpotent(p, basis) for p in _images(products, work))
    return False if hinted and all(_is_nilpotent(p, variety.basis) for p in products) else None
