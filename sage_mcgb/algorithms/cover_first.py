"""Cover first, lift on demand: grow a pool of polynomials of I until it is comprehensive."""

from __future__ import annotations

from collections.abc import Sequence

from ..core import engines
from ..core.parametric import ParametricPolynomial, ascending
from ..core.problem import Problem
from ..core.singular import Poly
from ..execution import progress
from .branches import FaithfulBranch, Minimised
from .covering import Coverage, Need, branch_partition
from .lifting import lift
from .partition import partition
from .recursion import Cases
from .unlifted import coverings_of, ideal_basis


def affordable_basis(problem: Problem, known: Sequence[Poly] | None = None) -> Sequence[Poly]:
    """Return the reduced basis of I, or nothing if it may cost more than the whole segment."""
    segment = problem.segment
    is_costly = segment is None or (segment.variety.basis and engines.is_large(problem.generators))
    return [] if known is None and is_costly else ideal_basis(problem, known)


def complete(
    problem: Problem, cases: Cases, given: Sequence[Poly] = ()
) -> tuple[list[ParametricPolynomial], Coverage]:
    """Return a comprehensive pool, and its coverage.

    It holds the given polynomials, the generators and the basis of I, and lifts where these leave
    a gap.
    """
    basis = list(affordable_basis(problem, cases.ideal_basis))
    pool, coverage = ascending(problem.ring, [*given, *problem.generators, *basis]), Coverage()
    for done, branch in enumerate(cases.branches):
        progress.report("segments covered", done, len(cases.branches))
        wanted: list[tuple[ParametricPolynomial, set[ParametricPolynomial]]] = []
        for j, t in enumerate(branch.monomials):
            need = Need(branch.segment, t)
            parts = list(branch_partition(need, pool))
            used = {part.member for part in parts if part.member is not None}
            coverage.add(need, used)
            if missing := [Need(part.segment, t) for part in parts if part.member is None]:
                branch = branch._replace(coverings=(forms := coverings_of(problem, branch)))
                fillings = (branch_partition(gap, forms[j], disjoint=True) for gap in missing)
                needed = {part.member for filling in fillings for part in filling}
                assert None not in needed
                wanted += [(form, used) for form in forms[j] if form in needed]
        if wanted:
            lifts = lift(problem, branch.equations, [form for form, _ in wanted], basis)
            for member, (_, used) in zip(lifts, wanted):
                used.add(member)
            pool = sorted(dict.fromkeys(pool + lifts))
    return pool, coverage


def minimal_basis(problem: Problem, cases: Cases) -> Minimised:
    """Return a minimal basis: drop members from the largest down, then trade two for one."""
    pool, coverage = complete(problem, cases)
    return Minimised.of(
        pool, coverage.shortened(*Minimised.of(pool, coverage.without_redundant(pool)))
    )


def faithful_branches(problem: Problem, cases: Cases) -> list[FaithfulBranch]:
    """Return branches with bases in I for the segments of some unlifted ones."""
    pool, _ = complete(problem, cases) if cases.branches else ([], None)
    return [part for branch in cases.branches for part in partition(branch.segment, pool)]
