"""A basis with few members: gather a pool of polynomials of I, and take a minimum hitting set.

The pool holds the bases that the other algorithms give, and sums that may do the work of two members.
The result is smallest within the pool. The method is our own; docs/concepts.rst lists the pool.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB, examples
    sage: len(MinimalCGB(examples.ideal("bad_test")).smallest())
    4
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations, islice, product

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.exponents import is_large
from ...core.rings.parametric import ParametricPolynomial, ascending, monic_of
from ...core.rings.polynomials import sum_of
from ...core.rings.protocols import Poly
from ...core.sets.variety import Variety
from ...execution import progress
from ...strategy import STRATEGY
from ..branches import members_of
from ..budget import OverBudget
from ..covering import Coverage, Need
from ..systems.ksw import DICKSON_CHOICES, ksw
from .least import least
from .lift_on_demand import affordable_basis
from .minimal_subsets import Pool
from .simplification import STRATEGIES, simplified


def _standard_pool(
    problem: Problem, coverage: Coverage, members: Sequence[ParametricPolynomial]
) -> list[ParametricPolynomial]:
    """Return the generators, the reduced basis and, if cheap, KSW's basis and the least one."""
    ring = problem.ring
    polys = [*problem.generators, *affordable_basis(problem)]
    if is_large(problem.generators) or len(members) > STRATEGY.pool_up_to_polynomials:
        return ascending(ring, polys)
    polys += [ring.work(g) for g in singular.groebner([ring.ordered(g) for g in polys])]
    pool = ascending(ring, polys)
    for dickson in DICKSON_CHOICES:
        pool += members_of(ksw(problem, dickson))
    with suppress(OverBudget):
        pool += least(problem, Coverage(coverage.needs), members, STRATEGY.short_budget)
    return pool


def _equations(gaps: Sequence[Need]) -> list[Poly] | None:
    """Return a few polynomials that vanish on the gaps; ``None`` if these are too intricate."""
    varieties = list(dict.fromkeys(gap.segment.variety for gap in gaps))
    if sum(len(variety.basis) for variety in varieties) > STRATEGY.pool_up_to_polynomials:
        return None
    basis = reduce(Variety.join, varieties).basis
    return [*basis, sum_of(basis)] if len(basis) > 1 else list(basis)


def _multipliers(gaps: Sequence[Need], equations: Sequence[Poly]) -> list[Poly]:
    """Return 1, and the equations that vanish on none of the gaps."""
    useful = [h for h in equations if all(gap.segment.variety.reduce(h) for gap in gaps)]
    return [gaps[0].segment.ring.work.one(), *useful]


def _combinations(
    coverage: Coverage, members: Sequence[ParametricPolynomial]
) -> Iterator[ParametricPolynomial]:
    """Yield sums h·p ± k·q, with h and k in K[U], that may do the work of both p and q."""
    private = {p: list(coverage.first_gaps([q for q in members if q is not p])) for p in members}
    equations = {p: found for p in members if (found := _equations(private[p])) is not None}
    pairs = list(combinations(equations, 2))
    for done, (p, q) in enumerate(pairs):
        progress.report("pairs combined", done, len(pairs))
        ring, gaps = p.ring, private[p] + private[q]
        if any(
            a.segment is b.segment and a.monomial != b.monomial for a, b in combinations(gaps, 2)
        ):
            continue
        factors = _multipliers(private[p], equations[q]), _multipliers(private[q], equations[p])
        sums = (h * p.poly + sign * k * q.poly for h, k, sign in product(*factors, (1, -1)))
        fitting = (
            total for total in sums if total and _leads(ParametricPolynomial(ring, total), gaps)
        )
        yield from (monic_of(ring, total) for total in islice(fitting, STRATEGY.sums_of_a_pair))


def _leads(trial: ParametricPolynomial, gaps: Sequence[Need]) -> bool:
    """Tell whether a member has the monomial of each gap on top, modulo the gap's equations."""
    return all(segment.variety.lead(trial)[0] == trial.rows.get(t) for segment, t in gaps)


def smallest(
    problem: Problem,
    coverage: Coverage,
    members: Sequence[ParametricPolynomial],
    spares: Sequence[ParametricPolynomial],
) -> tuple[list[ParametricPolynomial], list[ParametricPolynomial]]:
    """Return a smallest basis in the pool, and the pool.

    The pool takes in the simplified forms and the combinations of each new record.
    """
    pool = [*members, *spares, *_standard_pool(problem, coverage, members)]
    best = Pool(coverage, pool).smallest(members)
    for start in dict.fromkeys([tuple(members), tuple(best)]):
        for strategy in STRATEGIES:
            pool += simplified(coverage, start, strategy)
    while True:
        pool += _combinations(coverage, best)
        smaller = Pool(coverage, pool).smallest(best)
        if len(smaller) == len(best):
            return best, pool
        best = smaller
