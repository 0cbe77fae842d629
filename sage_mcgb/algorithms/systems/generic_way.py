"""The generic way: a Gröbner basis over the field of the free parameters, with its conditions.

The parameters that depend on the free ones become the smallest variables, and the equations of the
segment become further generators. Buchberger's algorithm then records each factor by which it
divides. At a point where none of these and no leading coefficient vanishes, the same steps are valid,
so the result is a Gröbner basis there. This is the argument of Weispfenning (Comprehensive Gröbner
bases, 1992), for one branch. Replaying the steps on cofactors gives polynomials of I.

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(probe_from_bezout=0):
    ....:     generic_branch("a*x + y, x*y - 1", "a").reduced_basis()
    [a*x + y, y^2 + a]
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings.block_ring import BlockRing
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ...execution import progress
from ...strategy import STRATEGY
from ..budget import Budget, OverBudget
from .buchberger import Buchberger, Derivation, Element
from .inheritance import fibred

Cofactors = tuple[Poly, dict[int, Poly] | None]


class Localised(NamedTuple):
    """Polynomials that lie in the specialised ideal where the ``contents`` are nonzero.

    They are a Gröbner basis where the ``leading`` factors are nonzero too.
    """

    basis: list[Poly]
    contents: list[Poly]
    leading: list[Poly]


def _run(
    problem: Problem, segment: Segment, budget: float, traced: bool
) -> tuple[Buchberger, BlockRing]:
    ring, variety = problem.ring, segment.variety
    over = fibred(variety)
    nonzero = [over.adopt(q[0], ring) for q in segment.inequations if len(q) == 1]
    equations, n = [over.adopt(e, ring) for e in variety.nonlinear], len(ring.spec.variables)
    algorithm = Buchberger(over, equations, nonzero, n, Budget(budget), traced)
    algorithm.run(over.adopt(variety.reduce(f), ring) for f in problem.generators)
    return algorithm, over


def localised_basis(problem: Problem, segment: Segment, budget: float = inf) -> Localised | None:
    """Return the generic basis on a segment; ``None`` if it takes more work than the budget."""
    try:
        algorithm, over = _run(problem, segment, budget, traced=False)
    except OverBudget:
        return None
    basis = sorted(algorithm.basis, key=lambda g: over.variable_key(g.monomial))
    factors = dict.fromkeys(f for g in basis for f in over.factors(g.coefficient))
    leading = [f for f in factors if f not in algorithm.conditions]
    parts = (
        [g.poly for g in basis],
        sorted(algorithm.conditions, key=cost),
        sorted(leading, key=cost),
    )
    return Localised(*([problem.ring.adopt(p, over) for p in part] for part in parts))


def _cofactors(
    derivation: Derivation, known: dict[Element, Cofactors], n: int, most_terms: float
) -> Cofactors:
    """Return m and the cᵢ with m·g = Σ cᵢ·fᵢ on the variety, for the first n generators.

    If the cᵢ would pass ``most_terms``, only m is found.
    """
    one = derivation.divisor.parent().one()
    row: dict[int, Poly] | None
    if isinstance(derivation.start, int):
        m, row = one, {derivation.start: one} if derivation.start < n else {}
    else:
        m, row = known[derivation.start]
    for a, q, g in derivation.steps:
        progress.pulse()
        other_m, other = known[g]
        common = m.gcd(other_m)
        mine, theirs = other_m // common, m // common
        m, a, q = m * mine, a * mine, q * theirs
        if row is None or other is None or sum(cost(c)[1] for c in row.values()) > most_terms:
            row = None
        else:
            row = {i: a * row.get(i, 0) - q * other.get(i, 0) for i in {*row, *other}}
    common = m = m * derivation.divisor
    if row is None:
        return m, None
    for c in row.values():
        common = common if common.is_constant() or not c else common.gcd(c)
    return m // common, {i: c // common for i, c in row.items() if c}


def _lifted(problem: Problem, segment: Segment) -> list[Poly]:
    ring, variety = problem.ring, segment.variety
    algorithm, over = _run(problem, segment, inf, traced=True)
    # Without equations m·g lies in I as it is, and the cofactors serve only to shorten m.
    most_terms = inf if variety.basis else STRATEGY.lifts_up_to_terms
    known: dict[Element, Cofactors] = {}
    pending = list(algorithm.basis)
    while pending:
        derivation = pending[-1].derivation
        assert derivation is not None
        sources = [derivation.start, *(g for _, _, g in derivation.steps)]
        if missing := [g for g in sources if isinstance(g, Element) and g not in known]:
            pending += dict.fromkeys(missing)
        elif (g := pending.pop()) not in known:
            known[g] = _cofactors(derivation, known, len(problem.generators), most_terms)

    def form(g: Element) -> Poly:
        m, row = known[g]
        if row is None or not variety.basis:
            return m * g.poly
        reduced = {i: variety.reduce(ring.adopt(c, over)) for i, c in row.items()}
        return problem.ring.work.sum(c * problem.generators[i] for i, c in reduced.items())

    return list(map(form, algorithm.basis))


def faithful_forms(problem: Problem, segment: Segment) -> list[Poly]:
    """Return polynomials of I that are the generic basis on a segment, times its contents."""
    known, key = segment.variety.generic_forms, (problem.generators, segment.inequations)
    if key not in known:
        known[key] = _lifted(problem, segment)
    return known[key]
