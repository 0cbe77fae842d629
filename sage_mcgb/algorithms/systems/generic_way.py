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

from functools import partial
from math import inf
from typing import Any, NamedTuple

from ...core.problem import Problem
from ...core.rings import flint
from ...core.rings.arithmetic import FlintArithmetic, SingularArithmetic
from ...core.rings.polynomials import cost, integral
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ...execution import progress
from ...strategy import STRATEGY
from ..budget import Budget, OverBudget
from .buchberger import Buchberger, Derivation, Element
from .dependent_parameters import OnAVariety
from .inheritance import fibred

#: A run with either kind of coefficients.
Run = Buchberger[Any, Any]
Cofactors = tuple[Poly, dict[int, Poly] | None]


class Localised(NamedTuple):
    """Polynomials that lie in the specialised ideal where the ``contents`` are nonzero.

    They are a Gröbner basis where the ``leading`` factors are nonzero too.
    """

    basis: list[Poly]
    contents: list[Poly]
    leading: list[Poly]


def _run(problem: Problem, segment: Segment, budget: float, traced: bool) -> Run:
    ring, variety = problem.ring, segment.variety
    over = fibred(variety)
    nonzero = [over.adopt(q[0], ring) for q in segment.inequations if len(q) == 1]
    singular = over.remembered(SingularArithmetic, partial(SingularArithmetic, over))
    algorithm: Run
    if equations := [over.adopt(e, ring) for e in variety.nonlinear]:
        n = len(ring.spec.variables)
        algorithm = OnAVariety(singular, equations, nonzero, n, Budget(budget), traced)
    elif flint.is_usable(over.work):
        arithmetic = over.remembered(FlintArithmetic, partial(FlintArithmetic, over))
        algorithm = Buchberger(arithmetic, nonzero, Budget(budget), traced)
    else:
        algorithm = Buchberger(singular, nonzero, Budget(budget), traced)
    algorithm.run(over.adopt(variety.reduce(f), ring) for f in problem.generators)
    return algorithm


def localised_basis(problem: Problem, segment: Segment, budget: float = inf) -> Localised | None:
    """Return the generic basis on a segment; ``None`` if it takes more work than the budget."""
    try:
        algorithm = _run(problem, segment, budget, traced=False)
    except OverBudget:
        return None
    arithmetic = algorithm.arithmetic
    basis = sorted(algorithm.basis, key=lambda g: arithmetic.key(g.monomial))
    factors = dict.fromkeys(f for g in basis for f in arithmetic.factors(g.coefficient))
    leading = [f for f in factors if f not in algorithm.conditions]
    parts = (
        [integral(arithmetic.exported(g.poly)) for g in basis],
        sorted(algorithm.conditions, key=cost),
        sorted(leading, key=cost),
    )
    return Localised(*([problem.ring.adopt(p, arithmetic.ring) for p in part] for part in parts))


def _cofactors(
    derivation: Derivation, known: dict[Derivation, Cofactors], n: int, most_terms: float
) -> Cofactors:
    """Return m and the cᵢ with m·g = Σ cᵢ·fᵢ on the variety, for the first n generators.

    If the cᵢ would pass ``most_terms``, only m is found.
    """
    assert derivation.divisor is not None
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
    algorithm = _run(problem, segment, inf, traced=True)
    over = algorithm.arithmetic.ring
    # Without equations m·g lies in I as it is, and the cofactors serve only to shorten m.
    most_terms = inf if variety.basis else STRATEGY.lifts_up_to_terms
    known: dict[Derivation, Cofactors] = {}
    pending = [g.derivation for g in algorithm.basis]
    while pending:
        sources = [pending[-1].start, *(step.of for step in pending[-1].steps)]
        if missing := [d for d in sources if isinstance(d, Derivation) and d not in known]:
            pending += dict.fromkeys(missing)
        elif (derivation := pending.pop()) not in known:
            known[derivation] = _cofactors(derivation, known, len(problem.generators), most_terms)

    def form(g: Element[Any, Any]) -> Poly:
        m, row = known[g.derivation]
        if row is None or not variety.basis:
            return m * algorithm.arithmetic.exported(g.poly)
        reduced = {i: variety.reduce(ring.adopt(c, over)) for i, c in row.items()}
        return problem.ring.work.sum(c * problem.generators[i] for i, c in reduced.items())

    return list(map(form, algorithm.basis))


def faithful_forms(problem: Problem, segment: Segment) -> list[Poly]:
    """Return polynomials of I that are the generic basis on a segment, times its contents."""
    known, key = segment.variety.generic_forms, (problem.generators, segment.inequations)
    if key not in known:
        known[key] = _lifted(problem, segment)
    return known[key]
