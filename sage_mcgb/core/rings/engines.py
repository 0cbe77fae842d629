"""Compute a reduced Gröbner basis: by ``std`` at first, and by a race of engines if that takes long.

Each engine is, on some systems, a hundred times faster than the others, and nothing cheap predicts which. The
reduced basis is unique, so the winner changes the time and not the result.

Only a child process can be given up, and to start one takes longer than most bases do. So a basis is computed in
this process if it is light, or not much heavier than one that has turned out to be quick.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import inf
from time import perf_counter
from typing import TypeVar

from sage.rings.rational_field import QQ

from ...execution import logbook
from ...execution.races import Schedule, claim_victory, race
from ...strategy import STRATEGY
from . import order as orders
from . import singular
from .block_ring import BlockRing, flat_ring, graded_ring
from .division import reduce_tails
from .exponents import degree
from .finite_quotient import FiniteQuotient, check_reach, residues
from .maps import homogenised
from .packing import pack, unpack
from .polynomials import divides, normalized, occurring, words
from .protocols import Exponents, Poly, Scalar

T = TypeVar("T")
ENGINES = ("std", "homogeneous", "continued", "converted")
#: A basis is far heavier than another by this factor. That of a segment may be so, as it holds no variables.
_FAR_HEAVIER = 16
#: Each second of a long basis pays for so many children, whose start costs about a fifteenth of that time.
_CHILDREN_PER_SECOND = 5

Table = tuple[list[Exponents], list[Scalar | int]]
#: It gives other generators of an ideal, which are closer to its basis, or none.
Others = Callable[[], Sequence[Poly]]


class _Experience:
    """What the earlier bases of one kind in a ring have shown. It affects only the time."""

    def __init__(self, light: float) -> None:
        #: Bases up to this weight are expected to be quick.
        self._quick_up_to = light
        #: When the first basis ended; minus infinity once a basis has been long.
        self._first_ended: float | None = None
        #: After a long basis, so many of the next ones get a child, whatever they weigh.
        self._children_due = 0.0
        self.last_seconds = inf
        #: The last winner, without and with a basis to continue from.
        self.favourites = {False: "std", True: "continued"}

    def expects_quick(self, weight: float) -> bool:
        """Tell whether a basis of this weight should be computed here, and not in a child process.

        Starting a child costs more than most bases do, so the first moments of a call allow heavier ones.
        """
        has_just_begun = perf_counter() < (self._first_ended or -inf) + STRATEGY.head_start_seconds
        is_light = weight <= self._quick_up_to * (_FAR_HEAVIER if has_just_begun else 1)
        return is_light and self._children_due < 1

    def learn(self, weight: float, seconds: float) -> None:
        """Note how long a basis of some weight has taken.

        After a long one, only half its weight counts as light. After a quick one, half as much again does.
        """
        self.last_seconds = seconds
        if seconds > STRATEGY.head_start_seconds:
            self._quick_up_to, self._first_ended = min(self._quick_up_to, weight / 2), -inf
            self._children_due += seconds * _CHILDREN_PER_SECOND
            return
        self._children_due = max(self._children_due - 1, 0)
        self._first_ended = self._first_ended or perf_counter()
        self._quick_up_to = max(self._quick_up_to, 1.5 * weight)


def _experience(ring: BlockRing, kind: str, light: float) -> _Experience:
    return ring.remembered(("experience", kind), partial(_Experience, light))


def _weight(polys: Sequence[Poly]) -> int:
    """Guess how hard a basis is: the size of the generators, times their highest degree."""
    return sum(map(words, polys)) * max(map(degree, polys), default=0)


def pass_on(source: BlockRing, target: BlockRing, basis: Sequence[Poly]) -> None:
    """Say that the last basis of one ring gives the generators in another.

    A basis weighs far more than its work is worth. So if it came very quickly, that weight counts as quick.
    """
    known, new = (_experience(r, "system", STRATEGY.race_from_weight) for r in (source, target))
    if known.last_seconds < STRATEGY.head_start_seconds / 4:
        new.learn(_weight(basis), known.last_seconds)


def _homogeneous_basis(ring: BlockRing, polys: Sequence[Poly]) -> list[Poly]:
    """Return a Gröbner basis of the forms that some polynomials become with one more name."""
    blocks = ring.order + orders.named("degrevlex", len(ring.spec.parameters))
    wider = flat_ring(ring.field, blocks + orders.named("lex", 1))
    forms = [homogenised(p, wider, degree(p), ring.work.ngens()) for p in polys]
    return singular.homogeneous_groebner(forms, graded_ring(ring.field, wider.ngens()))


def _dehomogenised(ring: BlockRing, basis: Sequence[Poly]) -> list[Table]:
    """Return a minimal Gröbner basis as tables of terms, which pass quickly between processes."""
    tables: list[Table] = []
    for g in basis:
        lead = tuple(g.lm().degrees()[:-1])
        if not any(divides(exponents[0], lead) for exponents, _ in tables):
            coefficients = g.coefficients()
            are_integers = ring.field is QQ and all(c.is_integral() for c in coefficients)
            values = [int(c) if are_integers else c for c in coefficients]
            tables.append(([e[:-1] for e in g.exponents(as_ETuples=False)], values))
    return tables


def _from_tables(ring: BlockRing, tables: Sequence[Table]) -> list[Poly]:
    return reduce_tails([normalized(ring.work(dict(zip(*table)))) for table in tables])


def by_homogenising(ring: BlockRing, polys: Sequence[Poly]) -> list[Poly]:
    """Return the reduced basis by way of forms. Their coefficients swell less, as each degree is finished in turn."""
    return _from_tables(ring, _dehomogenised(ring, _homogeneous_basis(ring, polys)))


def _by_conversion(ring: BlockRing, polys: Sequence[Poly]) -> list[Poly]:
    """Convert the degrevlex basis, if there are finitely many zeros. Names that do not occur are set to zero."""
    used = {i for p in polys for i in occurring(p)}
    unused = [x for i, x in enumerate(ring.work.gens()) if i not in used]
    graded = graded_ring(QQ, ring.work.ngens())
    given = list(map(graded, [*polys, *unused]))
    check_reach(singular.groebner(residues(given)))
    basis = check_reach(singular.groebner(given))
    order = ring.order + orders.named("degrevlex", len(ring.spec.parameters))
    return [g for g in FiniteQuotient(basis).converted(order) if g not in unused]


def _attempt(ring: BlockRing, polys: Sequence[Poly], engine: str) -> bytes:
    found: list[Poly]
    if engine == "homogeneous":
        found = _homogeneous_basis(ring, polys)
    elif engine == "converted":
        found = _by_conversion(ring, polys)
    else:
        found = singular.groebner(polys)
    claim_victory()
    return pack(_dehomogenised(ring, found) if engine == "homogeneous" else found, ring)


def _basis(ring: BlockRing, engine: str, data: bytes) -> list[Poly]:
    found = unpack(data, ring)
    return _from_tables(ring, found) if engine == "homogeneous" else found


def _may_be_finite(ring: BlockRing, polys: Sequence[Poly]) -> bool:
    """Tell whether rational equations in some variables are at least as many as their names.

    If no equation has a term without variables, then X = 0 is a zero for all values of the parameters.
    """
    used = {i for p in polys for i in occurring(p)}
    has_parameters = max(used, default=0) >= ring.width
    if has_parameters and not any(ring.coefficient(p, ring.one) for p in polys):
        return False
    return ring.field is QQ and len(polys) >= len(used) and any(map(ring.has_variables, polys))


def _raced(
    ring: BlockRing, polys: Sequence[Poly], closer: Sequence[Poly], favourite: str
) -> tuple[str, list[Poly]]:
    is_fit = {"continued": bool(closer), "converted": not closer and _may_be_finite(ring, polys)}
    # The conversion soon drops out if the zeros are not finitely many, and else mostly wins.
    if is_fit["converted"]:
        favourite = "converted"
    turns = {"converted": STRATEGY.usual_turns}
    ways = {
        engine: partial(_attempt, ring, closer if engine == "continued" else polys, engine)
        for engine in sorted(ENGINES, key=lambda engine: engine != favourite)
        if is_fit.get(engine, True)
    }
    winner, data = race(ways, Schedule(STRATEGY.head_start_seconds, STRATEGY.turn_seconds, turns))
    return winner, _basis(ring, winner, data)


def reduced_basis(ring: BlockRing, polys: Sequence[Poly], others: Others = list) -> list[Poly]:
    """Return the reduced Gröbner basis of some polynomials, monic and ascending."""
    return _escalating(ring, polys, others, "system", STRATEGY.race_from_weight)


def segment_basis(ring: BlockRing, polys: Sequence[Poly]) -> list[Poly]:
    """Return the reduced Gröbner basis of some equations in the parameters alone."""
    light = _FAR_HEAVIER * STRATEGY.race_from_weight
    return _escalating(ring, polys, list, "segment", light)


def _escalating(
    ring: BlockRing, polys: Sequence[Poly], others: Others, kind: str, light: float
) -> list[Poly]:
    """Compute a basis by ``std`` if experience says that it will be quick, and else by a race.

    At first, a weight up to ``light`` counts as quick. Bases of each ``kind`` have their own experience.
    """
    if not (polys := [p for p in polys if p]):
        return []
    experience = _experience(ring, kind, light)
    weight, start = _weight(polys), perf_counter()
    if light == inf or experience.expects_quick(weight):
        winner, basis = "std", singular.groebner(polys)
    else:
        closer = others()
        winner, basis = _raced(ring, polys, closer, experience.favourites[bool(closer)])
        experience.favourites[bool(closer)] = winner
    experience.learn(weight, seconds := perf_counter() - start)
    if kind == "system" or seconds > STRATEGY.head_start_seconds:
        logbook.note(f"  engine {winner}: a basis of {len(basis)} elements in {seconds:.3f} s")
    return basis


def first_to_finish(ring: BlockRing, ways: Mapping[str, Callable[[], T]], favourite: str) -> T:
    """Race some ways to one and the same value, which may hold polynomials of a ring."""

    def packed(way: Callable[[], T]) -> bytes:
        return pack(way(), ring)

    names = sorted(ways, key=lambda name: name != favourite)
    turns = {favourite: STRATEGY.usual_turns}
    schedule = Schedule(STRATEGY.head_start_seconds, STRATEGY.turn_seconds, turns)
    winner, data = race({name: partial(packed, ways[name]) for name in names}, schedule)
    logbook.note(f"  the way by {winner} has finished first")
    return unpack(data, ring)
