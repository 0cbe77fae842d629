"""Race Singular's Gröbner algorithms on large input.

Each of them is, on some systems, a hundred times faster than the others, and nothing cheap
predicts which. The reduced basis is unique, so the winner changes the time and not the result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from multiprocessing.connection import Connection
from time import monotonic

from . import order as orders
from . import singular
from .child import Child, ChildDied, first_ready, in_child
from .exponents import bezout_number, reduce_tails, suits_slimgb
from .parcel import pack, unpack
from .polynomials import divides, normalized, terms
from .ring import BlockRing, flat_ring
from .singular import Exponents, Poly

ENGINES = ("std", "slimgb", "homogeneous")
_HEAD_START_SECONDS = 0.15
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


def run(
    ring: BlockRing, polys: Sequence[Poly], engine: str, claim: Callable[[], object] = bool
) -> list[Poly]:
    """Return the reduced Gröbner basis by one engine. Call ``claim`` once the rest is routine."""
    if engine != "homogeneous":
        basis = singular.groebner(polys, engine)
        claim()
        return basis
    basis = _homogeneous_basis(ring, polys)
    claim()
    return _dehomogenised(ring, basis)


def _compete(ring: BlockRing, polys: Sequence[Poly], engine: str, parent: Connection) -> None:
    parent.send(pack(run(ring, polys, engine, partial(parent.send, None)), ring))


def race(ring: BlockRing, polys: Sequence[Poly], favourite: str) -> tuple[list[Poly], str]:
    """Return the reduced Gröbner basis and the engine that found it first."""
    runners: dict[Child, str] = {}

    def enter(engine: str) -> None:
        if engine != "slimgb" or suits_slimgb(polys):
            runners[Child(partial(_compete, ring, polys, engine))] = engine

    try:
        enter(favourite)
        if first_ready(list(runners), monotonic() + _HEAD_START_SECONDS) is None:
            for engine in ENGINES:
                if engine != favourite:
                    enter(engine)
        while runners:
            winner = first_ready(list(runners), None)
            assert winner is not None
            try:
                winner.receive()
                for child in runners.keys() - {winner}:
                    child.kill()
                runners = {winner: runners[winner]}
                first_ready([winner], None)
                return unpack(winner.receive(), ring), runners[winner]
            except ChildDied:
                del runners[winner]
    finally:
        for child in runners:
            child.kill()
    # No child got through. One more either works or shows the caller the real error.
    return unpack(in_child(lambda: pack(singular.groebner(polys), ring)), ring), "std"
