"""Measure how large a Gröbner basis will be, before computing it.

The probe is the degrevlex basis modulo a prime, taken one degree at a time. It stops as soon as the
basis has too many terms, so its work is bounded by a count and not by a clock. A basis in a block
order is seldom much smaller than that one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

from sage.arith.functions import LCM_list
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from . import order as orders
from . import singular
from .block_ring import flat_ring
from .exponents import degree
from .maps import SMALL_PRIME, residue
from .polynomials import normalized
from .protocols import Poly

_LEVELS_OFF_BELOW = 1.25


def _residues(rows: Sequence[Sequence[Poly]], order: orders.Order) -> list[list[Poly]]:
    """Return some vectors modulo the prime, each times a number. Other fields than the rationals stay."""
    source = rows[0][0].base_ring()
    field = GF(SMALL_PRIME) if source is QQ else source
    ring, found = flat_ring(field, order), []
    for row in rows:
        scale = LCM_list([p.denominator() for p in row]) if source is QQ else 1
        found.append([residue(p * scale, ring) for p in row])
    return found


def _size(polys: Sequence[Poly]) -> int:
    return sum(g.number_of_terms() for g in polys)


def _stays_small(
    polys: Sequence[Poly],
    truncated: Callable[[int], Sequence[Poly]],
    most_terms: float,
    hasty_from: float = inf,
) -> bool:
    """Raise the degree of a truncated basis of some polynomials, until it is too large or stays the same."""
    if (size := _size(polys)) > most_terms:
        return False
    bound, unchanged, last = max(map(degree, polys)), 0, None
    while unchanged < 2:  # a single degree may bring nothing new
        bound += 1
        basis = truncated(bound)
        before, size = size, _size(basis)
        if size > most_terms:
            return False
        if hasty_from < before and size < _LEVELS_OFF_BELOW * before:
            return True
        leads = [g.lm() for g in basis]
        unchanged = unchanged + 1 if leads == last else 0
        last = leads
    return True


def has_small_basis(
    polys: Sequence[Poly], most_terms: float, order: orders.Order = (), hasty_from: float = inf
) -> bool:
    """Guess whether the basis of some nonzero polynomials has at most so many terms; by default in degrevlex.

    From ``hasty_from`` terms on, where each degree is dear, one that adds little counts as the last.
    """
    order = order or orders.named("degrevlex", polys[0].parent().ngens())
    images = [image for (image,) in _residues([[normalized(p)] for p in polys], order)]
    return _stays_small(
        images, partial(singular.truncated_groebner, images), most_terms, hasty_from
    )


def has_small_module_basis(vectors: Sequence[Sequence[Poly]], most_terms: float) -> bool:
    """Guess whether the basis of a module has at most so many terms, in the order of its ring."""
    images = _residues(vectors, orders.from_sage(vectors[0][0].parent().term_order()))

    def truncated(bound: int) -> list[Poly]:
        return [p for vector in singular.module_groebner(images, bound) for p in vector]

    return _stays_small([p for vector in images for p in vector], truncated, most_terms)
