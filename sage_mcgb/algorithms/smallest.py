"""A basis with few members: gather a pool, then take a minimum hitting set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, product

from ..core import engines, progress, singular
from ..core.member import Member
from ..core.singular import Poly
from ..core.variety import Variety
from . import ksw
from .covering import Coverage, Goal, clause
from .problem import Problem
from .recursion import members_of
from .runners import Inline
from .search import Search, ideal_basis
from .selection import Pool
from .simplification import STRATEGIES, simplified

_MOST_MEMBERS_FOR_KSW = 16


def _standard_pool(problem: Problem, members: Sequence[Member]) -> list[Member]:
    """Return the generators, the reduced basis and, for a small system, what KSW finds."""
    ring = problem.ring
    polys = [*problem.generators, *ideal_basis(problem)]
    if engines.is_large(problem.generators) or len(members) > _MOST_MEMBERS_FOR_KSW:
        return ring.members(polys)
    polys += [ring.work(g) for g in singular.groebner([ring.ordered(g) for g in polys])]
    pool = ring.members(polys)
    for dickson in ksw.DICKSON_CHOICES:
        pool += members_of(Search.start(problem, "ksw", dickson).system(Inline(problem)))
    return pool


def _multipliers(here: Sequence[Goal], there: Sequence[Goal]) -> list[Poly]:
    """Return 1, and equations of ``there`` that vanish on no gap of ``here``."""
    closure = reduce(Variety.join, [gap.cell.variety for gap in there])
    equations = list(closure.basis)
    if len(equations) > 1:
        equations.append(sum(equations))
    useful = [h for h in equations if all(gap.cell.variety.reduce(h) for gap in here)]
    return [closure.ring.work.one(), *useful]


def _combinations(coverage: Coverage, members: Sequence[Member]) -> Iterator[Member]:
    """Yield sums h·p ± k·q, with h and k in K[U], that may do the work of both p and q."""
    private = {p: list(coverage.first_gaps([q for q in members if q is not p])) for p in members}
    pairs = list(combinations(members, 2))
    for done, (p, q) in enumerate(pairs):
        progress.report("pairs combined", done, len(pairs))
        ring, gaps = p.ring, private[p] + private[q]
        if any(a.cell is b.cell and a.monomial != b.monomial for a, b in combinations(gaps, 2)):
            continue
        factors = _multipliers(private[p], private[q]), _multipliers(private[q], private[p])
        for h, k, sign in product(*factors, (1, -1)):
            if total := h * p.poly + sign * k * q.poly:
                trial = Member(ring, total)
                if all(clause(gap, [trial]) for gap in gaps):
                    yield ring.member(total)


def smallest(
    problem: Problem, coverage: Coverage, members: Sequence[Member], spares: Sequence[Member]
) -> list[Member]:
    """Return a smallest basis in the pool.

    The pool takes in the simplified forms and the combinations of each new record.
    """
    pool = [*members, *spares, *_standard_pool(problem, members)]
    best = Pool(coverage, pool).smallest(members)
    for start in dict.fromkeys([tuple(members), tuple(best)]):
        for strategy in STRATEGIES:
            pool += simplified(coverage, start, strategy)
    while True:
        pool += _combinations(coverage, best)
        smaller = Pool(coverage, pool).smallest(best)
        if len(smaller) == len(best):
            return best
        best = smaller
