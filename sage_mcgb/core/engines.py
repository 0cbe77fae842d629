"""Race Singular's Gröbner algorithms on large input.

Each of them is, on some systems, a hundred times faster than the others, and nothing cheap
predicts which. The reduced basis is unique, so the winner changes the time and not the result.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from time import perf_counter

from ..execution.races import claim_victory, race
from . import order as orders
from . import singular
from .exponents import bezout_number, reduce_tails, suits_slimgb
from .packing import pack, unpack
from .polynomials import divides, normalized, terms
from .ring import BlockRing, flat_ring
from .singular import Exponents, Poly

ENGINES = ("std", "slimgb", "homogeneous")
_ANY = "any"
_SLOW_SECONDS = 0.1
_LARGE = 200


def is_large(polys: Sequence[Poly]) -> bool:
    """Guess from the Bézout number whether one Gröbner basis may take long."""
    return bezout_number(polys) > _LARGE


def _homogeneous_basis(ring: BlockRing, polys: Sequence[Poly]) -> list[Poly]:
    blocks = ring.order + orders.named("degrevlex", len(ring.spec.parameters))
    wider = flat_ring(ring.field, blocks + orders.named("lex", 1))
    homogeneous = []
    for p in polys:
        degree = p.total_degree(std_grading=True)
        homogeneous.append(wider({(*e, degree - sum(e)): c for e, c in terms(p)}))
    return singular.groebner(homogeneous)


def _dehomogenised(ring: BlockRing, homogeneous: Sequence[Poly]) -> list[Poly]:
    leads: list[Exponents] = []
    basis: list[Poly] = []
    for g in homogeneous:
        lead = tuple(g.lm().degrees()[:-1])
        if not any(divides(smaller, lead) for smaller in leads):
            leads.append(lead)
            basis.append(normalized(ring.work({e[:-1]: c for e, c in terms(g)})))
    return reduce_tails(basis)


def run(ring: BlockRing, polys: Sequence[Poly], engine: str) -> list[Poly]:
    """Return the reduced Gröbner basis by one engine."""
    if engine != "homogeneous":
        return singular.groebner(polys, engine)
    basis = _homogeneous_basis(ring, polys)
    claim_victory()
    return _dehomogenised(ring, basis)


def first_engine(polys: Sequence[Poly]) -> str | None:
    """Return the favourite of a first race, or ``None`` if no race is worth its cost."""
    return _ANY if is_large(polys) else None


def reduced_basis(
    ring: BlockRing, polys: Sequence[Poly], favourite: str | None
) -> tuple[list[Poly], str | None]:
    """Return the reduced Gröbner basis, and the favourite for ideals that specialise this one."""

    def packed(engine: str) -> bytes:
        basis = run(ring, polys, engine)
        claim_victory()
        return pack(basis, ring)

    start = perf_counter()
    if favourite is None:
        winner, basis = "std", singular.groebner(polys)
    else:
        engines = [e for e in ENGINES if e != "slimgb" or suits_slimgb(polys)]
        engines.sort(key=lambda engine: engine != favourite)
        winner, data = race({e: partial(packed, e) for e in engines}, favourite != _ANY)
        basis = unpack(data, ring)
    return basis, winner if perf_counter() - start > _SLOW_SECONDS else None
