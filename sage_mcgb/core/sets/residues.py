"""Decide whether a large variety over the rationals has a point outside some others.

A saturation answers that, but its coefficients swell. So a prime is asked first. If it divides no
denominator of a monic Gröbner basis, division by that basis commutes with taking residues. A polynomial
with a power in the ideal then has one modulo the prime too, so a point modulo the prime proves a point.
"""

from __future__ import annotations

from collections.abc import Sequence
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


def _leave_a_point(variety: Variety, inequations: Sequence[Inequation]) -> bool:
    for polys in inequations:
        if not (rest := tuple(normalized(r) for p in polys if (r := variety.reduce(p)))):
            return False
        variety = variety.saturate(rest) if all(map(degree, rest)) else variety
        if variety.is_empty:
            return False
    return True


def has_point(variety: Variety, inequations: Sequence[Inequation]) -> bool:
    """Prove that some point satisfies all the inequations; ``False`` if there is no proof."""
    ring, rng = variety.ring, Random(0)
    try:
        image = _image(variety)
        images = [_images(q, ring) for q in sorted(inequations, key=len)]
    except ZeroDivisionError:
        return False
    bound = singular.dependent(image.basis)
    gens = enumerate(image.ring.parameter_gens(), ring.width)
    if free := tuple(u - rng.randrange(SMALL_PRIME) for i, u in gens if i not in bound):
        finite = image.cut(free)  # mostly, this slice has a point
        if not finite.is_empty and _leave_a_point(finite, images):
            return True
    return _leave_a_point(image, images)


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
