"""Cover first, lift on demand: grow a pool of polynomials of I until it is comprehensive."""

from __future__ import annotations

from collections.abc import Sequence

from ..core import engines
from ..core.parametric import ParametricPolynomial, ascending
from ..core.problem import Problem
from ..core.singular import Poly
from ..execution import progress
from .branches import FaithfulBranch, Minimised, UnliftedBranch, members_of
from .covering import Coverage, Need, branch_partition, covers, find_covering, gaps, needs_of
from .ksw import ksw
from .lifting import lift
from .localised import faithful_forms
from .partition import partition
from .unlifted import forms_for, ideal_basis


def affordable_basis(problem: Problem, cases: Sequence[UnliftedBranch] = ()) -> list[Poly]:
    """Return the reduced basis of I, or nothing if it may cost more than the whole segment."""
    segment = problem.segment
    if segment is None or (cases and cases[0].origin.is_generic):
        return []
    is_costly = segment.variety.basis and engines.is_large(problem.generators)
    return [] if is_costly else ideal_basis(problem, cases)


def _lifts(
    problem: Problem, branch: UnliftedBranch, missing: Sequence[Need], basis: Sequence[Poly]
) -> list[ParametricPolynomial]:
    """Return polynomials of I that fill some gaps on a branch."""
    if branch.origin.is_generic:
        forms = ascending(problem.ring, faithful_forms(problem, branch.origin.segment))
        left = [rest for gap in missing for rest in gaps(gap, forms)]
        # Something is left only if another version, with other conditions, has saved the branch.
        narrowed = (problem._replace(segment=gap.segment) for gap in left)
        return forms + [g for part in narrowed for g in members_of(ksw(part, "faithful"))]
    covering = dict(zip(branch.monomials, forms_for(problem, branch)))
    needed: set[ParametricPolynomial | None] = set()
    for gap in missing:
        forms = covering[gap.monomial]
        alone = [g for g in forms if branch.members and covers([gap], [g])][:1]
        needed.update(
            alone or (part.member for part in branch_partition(gap, forms, disjoint=True))
        )
    assert None not in needed
    wanted = [form for forms in covering.values() for form in forms if form in needed]
    return lift(problem, branch.origin.segment.variety, wanted, basis)


def complete(
    problem: Problem, cases: Sequence[UnliftedBranch], given: Sequence[Poly], basis: Sequence[Poly]
) -> tuple[list[ParametricPolynomial], Coverage]:
    """Return a pool that is comprehensive on the cases, and its coverage.

    It holds the given polynomials, the generators and the basis of I, and lifts where these leave
    a gap.
    """
    pool, coverage = ascending(problem.ring, [*given, *problem.generators, *basis]), Coverage()
    for done, branch in enumerate(cases):
        progress.report("segments covered", done, len(cases))
        missing, unfinished = [], []
        for need in needs_of([branch]):
            parts = list(branch_partition(need, pool))
            used = {part.member for part in parts if part.member is not None}
            coverage.add(need, used)
            if found := [Need(p.segment, need.monomial) for p in parts if p.member is None]:
                missing += found
                unfinished.append((need.monomial, used))
        if missing:
            lifts = _lifts(problem, branch, missing, basis)
            for t, used in unfinished:
                used.update(g for g in lifts if t in g.rows)
            pool = sorted(dict.fromkeys(pool + lifts))
    return pool, coverage


def minimal_basis(problem: Problem, cases: Sequence[UnliftedBranch]) -> Minimised:
    """Return a minimal basis: drop members from the largest down, then trade two for one."""
    pool, coverage = complete(problem, cases, (), affordable_basis(problem, cases))
    kept, dropped = Minimised.of(pool, coverage.without_redundant(pool))
    return Minimised.of(pool, coverage.shortened(kept, dropped))


def faithful_basis(problem: Problem, branch: UnliftedBranch) -> list[ParametricPolynomial]:
    """Return polynomials of I for a branch: one for each monomial, wherever one can serve."""
    needs = needs_of([branch])
    candidates = [*ascending(problem.ring, problem.generators), *_lifts(problem, branch, needs, ())]
    basis: list[ParametricPolynomial] = []
    for need in needs:
        single = next((g for g in candidates if covers([need], [g])), None)
        used = [single] if single else find_covering(need, candidates)
        assert not isinstance(used, Need)
        basis += sorted(used)
    return basis


def faithful_branches(problem: Problem, cases: Sequence[UnliftedBranch]) -> list[FaithfulBranch]:
    """Return branches with bases in I for some unlifted ones. Few need to be split for that."""
    found = []
    for done, branch in enumerate(cases):
        progress.report("branches lifted", done, len(cases))
        basis = faithful_basis(problem, branch)
        if len(basis) == len(branch.monomials):
            found.append(FaithfulBranch(branch.segment, branch.monomials, tuple(basis)))
        else:
            found += partition(branch.segment, basis)
    return found
