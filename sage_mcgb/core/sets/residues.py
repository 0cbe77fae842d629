"""Decide whether a large variety over the rationals has a point outside some others.

A saturation answers that, but its coefficients swell. So a prime gives the hint, and the hint is
proved. If the prime divides no denominator of a monic Gröbner basis, division by that basis commutes
with taking residues. A polynomial with a power in the ideal then has one modulo the prime too, so
a point modulo the prime proves a point. That there is none is proved by finding such powers.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import prod
from random import Random

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from ...strategy import STRATEGY
from ..rings import singular
from ..rings.block_ring import BlockRing
from ..rings.division import graded_remainder
from ..rings.exponents import degree
from ..rings.maps import SMALL_PRIME, residue
from ..rings.polynomials import normalized
from ..rings.protocols import Poly
from .variety import Inequation, Variety


def _residues(ring: BlockRing) -> BlockRing:
    if ring.residues is None:
        ring.residues = BlockRing(ring.spec._replace(field=GF(SMALL_PRIME)))
    return ring.residues


def _images(polys: Sequence[Poly], ring: BlockRing) -> tuple[Poly, ...]:
    """Return the residues; raise ``ZeroDivisionError`` if the prime divides a denominator."""
    target = _residues(ring).work
    return tuple(residue(p, target) for p in polys)


def _image(variety: Variety) -> Variety:
    """Return the variety modulo the prime, or raise ``ZeroDivisionError``."""
    ring = variety.ring
    return ring.remembered(
        ("residues", variety),
        lambda: Variety.with_basis(_residues(ring), _images(variety.basis, ring)),
    )


def likely_generators(variety: Variety, polys: Sequence[Poly]) -> list[int]:
    """Guess the positions of those polynomials that the earlier ones do not give on a variety.

    Short input is not worth the guess, so all positions come back.
    """
    everything, ring = list(range(len(polys))), variety.ring
    if (
        len(polys) < 4
        or ring.field is not QQ
        or sum(p.number_of_terms() for p in polys) < STRATEGY.large_from_terms
    ):
        return everything
    try:
        basis, images = [*_image(variety).basis], _images(polys, ring)
    except ZeroDivisionError:
        return everything
    chosen: list[int] = []
    for i, image in enumerate(images):
        if rest := graded_remainder(image, basis):
            chosen.append(i)
            basis = singular.groebner([*basis, rest]) if chosen[1:] else [*basis, rest]
    return chosen or everything


def _needed(variety: Variety, inequations: Sequence[Inequation]) -> list[int] | None:
    """Return the positions of inequations that leave no point together; ``None`` if all leave one."""
    needed: list[int] = []
    for i, polys in enumerate(inequations):
        if not (rest := tuple(normalized(r) for p in polys if (r := variety.reduce(p)))):
            return [*needed, i]
        if all(map(degree, rest)) and (smaller := variety.saturate(rest)) is not variety:
            variety = smaller
            needed.append(i)
        if variety.is_empty:
            return needed
    return None


def _is_nilpotent(poly: Poly, basis: Sequence[Poly]) -> bool:
    power = poly = graded_remainder(poly, basis)
    for _ in range(STRATEGY.nilpotent_up_to_power):
        if not power:
            return True
        power = graded_remainder(power * poly, basis)
    return False


def has_point(variety: Variety, inequations: Sequence[Inequation]) -> bool | None:
    """Tell whether some point satisfies all the inequations; ``None`` if there is no proof."""
    ring, rng = variety.ring, Random(0)
    inequations = sorted(inequations, key=len)
    try:
        image = _image(variety)
        images = [_images(q, ring) for q in inequations]
    except ZeroDivisionError:
        return None
    bound = singular.dependent(image.basis)
    gens = enumerate(image.ring.parameter_gens(), ring.width)
    if free := tuple(u - rng.randrange(SMALL_PRIME) for i, u in gens if i not in bound):
        finite = image.cut(free)  # mostly, this slice has a point
        if not finite.is_empty and _needed(finite, images) is None:
            return True
    if (needed := _needed(image, images)) is None:
        return True
    if prod(len(inequations[i]) for i in needed) > STRATEGY.nilpotent_up_to_products:
        return None
    products = [
        prod(choice, start=ring.work.one()) for choice in product(*(inequations[i] for i in needed))
    ]
    hinted = all(_is_nilpotent(p, image.basis) for p in _images(products, ring))
    return False if hinted and all(_is_nilpotent(p, variety.basis) for p in products) else None


def keeps_dimension(variety: Variety, inequations: Sequence[Inequation]) -> bool:
    """Prove that the inequations leave a part of full dimension; ``False`` if there is no proof.

    The monic basis makes the variety flat over the integers at the prime, so each component
    modulo the prime comes from one of the same dimension.
    """
    try:
        image = _image(variety)
        images = [_images(q, variety.ring) for q in inequations]
    except ZeroDivisionError:
        return False
    for polys in images:
        if not (rest := tuple(normalized(r) for p in polys if (r := image.reduce(p)))):
            return False
        image = image.saturate(rest) if all(map(degree, rest)) else image
    return image.dimension == variety.dimension
