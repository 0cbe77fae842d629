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
from .packing import pack, unpack
from .polynomials import divides, normalized, terms
from .singular import Exponents, Poly

_ANY, _CONTINUED = "any", "continued"
ENGINES = ("std", "slimgb", "homogeneous", _CONTINUED)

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


def _attempt(
    ring: BlockRing,
    polys: Sequence[Poly],
    engine: str,
    others: Callable[[], Sequence[Poly]] | None = None,
) -> bytes:
    found: list[Any]
    if engine == "homogeneous":
        found = _by_homogenising(ring, polys)
    elif engine == _CONTINUED:
        found = singular.groebner(others() if others else polys)
    else:
        found = singular.groebner(polys, engine)
    claim_victory()
    return pack(found, ring)


def _basis(ring: BlockRing, engine: str, data: bytes) -> list[Poly]:
    found = unpack(data, ring)
    if engine == "homogeneous":
        return reduce_tails([normalized(ring.work(dict(zip(*table)))) for table in found])
    return found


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
        unfit = {"slimgb": not suits_slimgb(polys), _CONTINUED: not others}
        favourite = ring.last_winners.get(bool(others), _CONTINUED if others else "std")
        ways = {
            engine: partial(_attempt, ring, polys, engine, others)
            for engine in sorted(ENGINES, key=lambda engine: engine != favourite)
            if not unfit.get(engine)
        }
        usual = dict.fromkeys(("std", "homogeneous", _CONTINUED), STRATEGY.usual_turns)
        schedule = Schedule(STRATEGY.head_start_seconds, STRATEGY.turn_seconds, usual)
        winner, data = race(ways, schedule)
        ring.last_winners[bool(others)] = winner
        basis = _basis(ring, winner, data)
    seconds = perf_counter() - start
    logbook.note(f"  engine {winner}: a basis of {len(basis)} elements in {seconds:.3f} s")
    return basis, winner if seconds > STRATEGY.race_again_from_seconds else None
