"""Measure how large a Gröbner basis will be, before computing it.

The probe is the degrevlex basis modulo a prime, taken one degree at a time. It stops as soon as the
basis has too many terms, so its work is bounded by a count and not by a clock. A basis in a block
order is seldom much smaller than that one.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from . import order as orders
from . import singular
from .block_ring import flat_ring
from .exponents import degree
from .polynomials import from_terms, integral, terms
from .singular import Poly

#: A prime small enough for Singular's fastest arithmetic.
PRIME = 32003


def has_small_basis(polys: Sequence[Poly], most_terms: float, order: orders.Order = ()) -> bool:
    """Guess whether the basis of some nonzero polynomials has at most so many terms; by default in degrevlex."""
    source = polys[0].parent()
    field = GF(PRIME) if source.base_ring() is QQ else source.base_ring()
    ring = flat_ring(field, order or orders.named("degrevlex", source.ngens()))
    images = [from_terms(ring, {e: field(c) for e, c in terms(integral(p))}) for p in polys]
    if sum(g.number_of_terms() for g in images) > most_terms:
        return False
    bound, unchanged, last = max(map(degree, images)), 0, None
    while unchanged < 2:  # a single degree may bring nothing new
        bound += 1
        basis = singular.truncated_groebner(images, bound)
        if sum(g.number_of_terms() for g in basis) > most_terms:
            return False
        leads = [g.lm() for g in basis]
        unchanged = unchanged + 1 if leads == last else 0
        last = leads
    return True
