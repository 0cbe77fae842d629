"""Write real counts down directly, where a covering of the parameter space is out of reach.

If substitution has removed all variables, the conditions that are left say where there is a solution. If
equations remain, their number of real solutions is the signature of Hermite's matrix. By Jacobi's rule
that is its rank, less twice the changes of sign in a chain of nonzero principal minors. Le and Safey El Din
(2022) use this for generic parameters; each branch of a comprehensive system has such a chain. The formulas
are long, but need no projection. Each is proved to hold somewhere, so no number is listed that does not occur.

EXAMPLES::

    sage: from sage_mcgb import count_solutions, strategy
    sage: with strategy.overridden(covering_budget=0):
    ....:     count_solutions("x^3 + p*x + q = r", "p,q,r", real=True, generic=True)[3]
    p < 0 and 4*p^3 + 27*q^2 - 54*q*r + 27*r^2 < 0
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from math import prod
from random import Random
from typing import NamedTuple

from sage.rings.rational_field import QQ

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import flint
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import (
    FALSE,
    NEGATIVE,
    NONZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Atom,
    Formula,
    all_of,
    any_of,
    atom,
    negation,
)
from ...core.sets.segment import Segment, whole_space
from ...execution import progress
from ...strategy import STRATEGY
from ..budget import OverBudget
from ..solving.fibres import fibres
from ..solving.fraction_free import principal_pivots
from ..solving.quotient import Quotient
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node, recurse
from .signs import Simplifier
from .substitution import System

#: For each number of solutions, where it occurs.
Counts = dict[float, Formula]


class Tools(NamedTuple):
    """What coverings do for us: count one system on a part of the space, and find whether a formula can hold."""

    covered: Callable[[Formula, System], Counts]
    is_satisfiable: Callable[[Formula], bool]


def _collected(pairs: Iterable[tuple[float, Formula]]) -> Counts:
    found: Counts = {}
    for number, formula in pairs:
        found[number] = any_of(found.get(number, FALSE), formula)
    return found


def _by_jacobi(minors: Sequence[Poly]) -> Counts:
    """Return where each signature occurs. The loop keeps what the later minors add, after each sign."""
    later: dict[int, Counts] = {POSITIVE: {0: TRUE}, NEGATIVE: {0: TRUE}}
    for minor in reversed(minors):
        cases = [(s, n, all_of(atom(minor, s), f)) for s in later for n, f in later[s].items()]
        later = {
            before: _collected((n + (1 if s == before else -1), f) for s, n, f in cases)
            for before in later
        }
    return later[POSITIVE]


def _is_settled(system: System, is_generic: bool) -> bool:
    """Tell whether the conditions on the parameters alone give the count, generically if need be."""
    return not system.names or (
        is_generic and formulas.interior(system.guard_and_rest()[0]) == FALSE
    )


def apply_to(systems: Sequence[System], is_generic: bool) -> bool:
    """Tell whether direct formulas may exist. Hermite's matrix does not count inequalities."""

    def has_no_inequality(system: System) -> bool:
        parts = formulas.conjuncts(system.guard_and_rest()[1])
        return all(isinstance(p, Atom) and p.signs in (ZERO, NONZERO) for p in parts)

    return all(_is_settled(s, is_generic) or has_no_inequality(s) for s in systems)


def _without_squares(above: Poly, units: Sequence[Poly], below: Poly) -> Poly:
    """Return a polynomial with the sign of a quotient, whose denominator is a product of the units."""
    odd = []
    for unit in units:
        above, m = flint.divided_out(above, unit)
        below, n = flint.divided_out(below, unit)
        if (m + n) % 2:
            odd.append(unit)
    return prod(odd, start=above * below)


def _chain(quotient: Quotient, narrowing: Narrowing) -> list[Poly]:
    """Narrow a segment, and return polynomials whose signs give the signature by Jacobi's rule.

    Where the diagonal vanishes, two pivots off it change the sign once, whatever stands between them.
    """
    own, (rows, scales) = narrowing.segment.ring, quotient.scaled_hermite()
    units = [own.adopt(f, quotient.ring) for f in quotient.factors]
    found, scale = [], own.work.one()
    for pivot, i, j in principal_pivots(rows, narrowing):
        scale *= -scales[i] if i < j else scales[i]
        found.append(own.work.one() if i < j else _without_squares(pivot, units, scale))
    return found


def _step(
    problem: Problem, node: Node, *, is_generic: bool
) -> tuple[list[tuple[Segment, list[Poly] | None]], list[Node]]:
    """Return the chain on an open part of a segment, or ``None`` for infinitely many complex solutions."""
    narrowing = Narrowing(node.segment)
    is_solvable, quotient = fibres(problem, narrowing)
    if quotient and 2**quotient.size > STRATEGY.direct_conditions:
        raise OverBudget
    chain = _chain(quotient, narrowing) if quotient else None if is_solvable else []
    return [(narrowing.segment, chain)], [] if is_generic else narrowing.nodes()


def _of_system(ring: BlockRing, system: System, is_generic: bool, tools: Tools) -> Counts:
    guard, rest = system.guard_and_rest()
    if _is_settled(system, is_generic):
        return {0: negation(guard)} if system.names else {1: guard, 0: negation(guard)}
    names = tuple(ring.spec.variables[i] for i in system.names)
    order = orders.default(len(names))
    own = BlockRing(ring.spec._replace(variables=names, order=order))

    def having(signs: int, parts: Iterable[Formula]) -> tuple[Poly, ...]:
        return tuple(
            own.adopt(p.poly, ring) for p in parts if isinstance(p, Atom) and p.signs == signs
        )

    cases: list[tuple[float, Formula]] = [(0, negation(guard))]
    parts, infinite = formulas.conjuncts(rest), []
    start = whole_space(own).cut(having(ZERO, formulas.conjuncts(guard)))
    problem = Problem(
        Frame(own), having(ZERO, parts), (start,) if start else (), nonzero=having(NONZERO, parts)
    )
    for segment, chain in recurse(problem, partial(_step, is_generic=is_generic)):
        inside = all_of(guard, formulas.adopted(formulas.of_segments([segment]), own, ring))
        if chain is None:
            infinite.append(inside)
            continue
        signatures = _by_jacobi([ring.adopt(minor, own) for minor in chain])
        cases += [(n, all_of(inside, f)) for n, f in signatures.items() if n >= 0]
    if infinite and is_generic:
        raise OverBudget
    return _collected(
        [*cases, *(c for part in infinite for c in tools.covered(part, system).items())]
    )


def _points(ring: BlockRing) -> Iterator[list[Poly]]:
    """Yield the same rational points each time: in turn any, positive ones, and small integers."""
    rng, size = Random(0), ring.work.ngens()
    for k in range(STRATEGY.witness_points // 3):
        for signs in ((1, -1), (1,)):
            yield [
                rng.choice(signs) * rng.randint(1, 20) * QQ(4) ** rng.randint(-2 - k % 4, k % 4)
                for _ in range(size)
            ]
        yield [QQ(rng.choice((-2, -1, 0, 0, 0, 1, 1, 2))) for _ in range(size)]


def direct_counts(
    ring: BlockRing, domain: Formula, systems: Sequence[System], is_generic: bool, tools: Tools
) -> Counts:
    """Return where some systems together have each number of real solutions, or raise ``OverBudget``."""
    total: Counts = {0: domain}
    simplified = partial(Simplifier(ring).simplified, known={})
    for system in systems:
        own = _of_system(ring, system, is_generic, tools)
        total = _collected(
            (m + n, simplified(all_of(f, g))) for m, f in total.items() for n, g in own.items()
        )
        if sum(len(formulas.atoms(f)) for f in total.values()) > STRATEGY.direct_conditions:
            raise OverBudget
    unseen = {n: formulas.interior(f) if is_generic else f for n, f in total.items()}
    for point in _points(ring):
        progress.pulse()
        sign = cache(lambda poly, point=point: QQ(poly(*point)).sign())
        unseen = {n: f for n, f in unseen.items() if not formulas.holds(f, sign)}
    return {n: f for n, f in total.items() if n not in unseen or tools.is_satisfiable(unseen[n])}
