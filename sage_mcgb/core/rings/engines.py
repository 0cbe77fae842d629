"""Race Singular's Gröbner algorithms on large input.

Each of them is, on some systems, a hundred times faster than the others, and nothing cheap
predicts which. Below the root, one more engine continues from the basis of the node above. The reduced
basis is unique, so the winner changes the time and not the result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from time import perf_counter
from typing import Any

from sage.rings.rational_field import QQ

from ...execution import logbook
from ...execution.races import Schedule, claim_victory, race
from ...strategy import STRATEGY
from . import order as orders
from . import singular
from .block_ring import BlockRing, flat_ring, graded_ring
from .division import reduce_tails
from .exponents import bezout_number, suits_slimgb
from .modular_engine import modular_basis
from .packing import pack, unpack
from .polynomials import divides, normalized, terms
from .singular import Exponents, Poly

ENGINES = ("std", "slimgb", "homogeneous", "modular")
_ANY, _CONTINUED = "any", "continued"

Table = tuple[list[Exponents], list[Any]]


def is_large(polys: Sequence[Poly]) -> bool:
    """Guess from the Bézout number whether one Gröbner basis may take long."""
    return bezout_number(polys) > STRATEGY.race_from_bezout


def _by_homogenising(ring: BlockRing, polys: Sequence[Poly]) -> list[Table]:
    """Return a minimal Gröbner basis as tables of terms, which pass quickly between processes."""
    blocks = ring.order + orders.named("degrevlex", len(ring.spec.parameters))
    wider = flat_ring(ring.field, blocks + orders.named("lex", 1))
    homogeneous = []
    for p in polys:
        degree = p.total_degree(std_grading=True)
        homogeneous.append(wider({(*e, degree - sum(e)): c for e, c in terms(p)}))
    graded = graded_ring(ring.field, wider.ngens())
    basis = singular.homogeneous_groebner(homogeneous, graded)
    claim_victory()
    tables: list[Table] = []
    for g in basis:
        lead = tuple(g.lm().degrees()[:-1])
        if not any(divides(exponents[0], lead) for exponents, _ in tables):
            values = g.coefficients()
            if ring.field is QQ and all(c.is_integral() for c in values):
                values = list(map(int, values))
            tables.append(([e[:-1] for e in g.exponents(as_ETuples=False)], values))
    return tables


def _attempt(ring: BlockRing, polys: Sequence[Poly], engine: str) -> bytes:
    found: list[Any]
    if engine == "homogeneous":
        found = _by_homogenising(ring, polys)
    elif engine == "modular":
        found = modular_basis(polys, orders.from_sage(ring.work.term_order()))
    else:
        found = singular.groebner(polys, engine)
    claim_victory()
    return pack(found, ring)


def _continued(ring: BlockRing, others: Callable[[], Sequence[Poly]]) -> bytes:
    return _attempt(ring, others(), "std")


def _basis(ring: BlockRing, engine: str, data: bytes) -> list[Poly]:
    found = unpack(data, ring)
    if engine == "homogeneous":
        return reduce_tails([normalized(ring.work(dict(zip(*table)))) for table in found])
    return [normalized(ring.work(dict(table))) for table in found] if engine == "modular" else found


def run(ring: BlockRing, polys: Sequence[Poly], engine: str) -> list[Poly]:
    """Return the reduced Gröbner basis by one engine."""
    return _basis(ring, engine, _attempt(ring, polys, engine))


def first_engine(polys: Sequence[Poly]) -> str | None:
    """Return the favourite of a first race, or ``None`` if no race is worth its cost."""
    return _ANY if is_large(polys) else None


def reduced_basis(
    ring: BlockRing,
    polys: Sequence[Poly],
    favourite: str | None,
    others: Callable[[], Sequence[Poly]] | None = None,
) -> tuple[list[Poly], str | None]:
    """Return the reduced Gröbner basis, and the favourite for ideals that specialise this one.

    ``others`` gives other generators of the same ideal, which are closer to its basis.
    """
    start = perf_counter()
    if favourite is None:
        winner, basis = "std", singular.groebner(polys)
    else:
        unfit = {"slimgb": not suits_slimgb(polys), "modular": ring.field is not QQ}
        ways = {e: partial(_attempt, ring, polys, e) for e in ENGINES if not unfit.get(e)}
        if others:
            ways[_CONTINUED] = partial(_continued, ring, others)
        favourite = ring.last_winners.get(bool(others), _CONTINUED if others else "std")
        names = sorted(ways, key=lambda engine: engine != favourite)
        ways = {engine: ways[engine] for engine in names if engine not in STRATEGY.idle_engines}
        usual = dict.fromkeys(("std", "homogeneous", _CONTINUED), STRATEGY.usual_turns)
        early = usual | {favourite: STRATEGY.favourite_turns}
        schedule = Schedule(STRATEGY.turn_seconds, early, STRATEGY.favourite_seconds, usual)
        winner, data = race(ways, schedule)
        ring.last_winners[bool(others)] = winner
        basis = _basis(ring, winner, data)
    seconds = perf_counter() - start
    logbook.note(f"  engine {winner}: a basis of {len(basis)} elements in {seconds:.3f} s")
    return basis, winner if seconds > STRATEGY.race_again_from_seconds else None
