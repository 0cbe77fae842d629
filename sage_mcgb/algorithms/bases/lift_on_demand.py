"""The default way to a minimal basis: cover first, and lift only on demand.

The recursion has found the leading monomials of each branch. The generators and the reduced basis of
I cover most of them. Only where they leave a gap is an element of the branch's basis lifted into I.
The result is comprehensive by the criterion of covering, and is then minimised as in MCGBMain. This
differs from Kapur and Yang (2015), who lift every element of every branch.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: list(MinimalCGB("a*x + 1, b*y + x", "a,b"))
    [a*b*y - 1, x + b*y]
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.problem import Problem
from ...core.rings.exponents import is_large
from ...core.rings.parametric import ParametricPolynomial, ascending, monic_of
from ...core.rings.protocols import Exponents, Poly
from ...execution import progress
from ...strategy import STRATEGY
from ..branches import FaithfulBranch, Minimised, UnliftedBranch, members_of
from ..covering import Coverage, Need, branch_partition, find_covering, gaps, needs_of, one_for_each
from ..systems.generic_way import faithful_forms
from ..systems.ksw import ksw
from ..systems.lifting import lift
from ..systems.members import forms_for
from ..systems.node_bases import basis_of, ideal_basis, is_costly, is_long
from ..systems.of_basis import compact_system


def affordable_basis(problem: Problem, cases: Sequence[UnliftedBranch] = ()) -> list[Poly]:
    """Return the reduced basis of I, or nothing if it may cost more than the whole segment."""
    if not problem.segments or (cases and cases[0].origin.is_generic):
        return []
    is_wasteful = all(s.variety.basis for s in problem.segments) and is_large(problem.generators)
    return [] if is_wasteful else ideal_basis(problem, cases)


def _lifts(
    problem: Problem,
    branch: UnliftedBranch,
    missing: Sequence[Need],
    basis: Sequence[Poly],
    is_large: bool,
) -> list[ParametricPolynomial]:
    """Return polynomials of I that fill some gaps on a branch. ``basis`` is that of I, if known."""
    if branch.origin.is_generic:
        forms = ascending(problem.ring, faithful_forms(problem, branch.origin.segment))
        if branch.origin.basis is not None:
            return forms
        # Another version, with other conditions, may have saved this branch.
        left = [rest for gap in missing for rest in gaps(gap, forms)]
        narrowed = (problem._replace(segments=(gap.segment,)) for gap in left)
        return forms + [g for part in narrowed for g in members_of(ksw(part, "faithful"))]
    covering = dict(zip(branch.monomials, forms_for(problem, branch)))
    needed: set[ParametricPolynomial | None] = set()
    for gap in missing:
        forms = covering[gap.monomial]
        parts = branch_partition(gap, forms, disjoint=True)
        needed.update((part.member for part in parts) if forms[1:] else forms)
    assert None not in needed
    wanted = [form for forms in covering.values() for form in forms if form in needed]
    # A lift on the origin's variety may serve other branches too; on a smaller one it is far faster.
    variety, hull = branch.origin.segment.variety, branch.segment.hull
    if variety.basis and is_costly(problem, branch.origin) and variety.contains(hull):
        variety, wanted = hull, [monic_of(problem.ring, hull.reduce(g.poly)) for g in wanted]
    return lift(problem, variety, wanted, basis, is_large)


def complete(
    problem: Problem, cases: Sequence[UnliftedBranch], given: Sequence[Poly], basis: Sequence[Poly]
) -> tuple[list[ParametricPolynomial], Coverage]:
    """Return a pool that is comprehensive on the cases, and its coverage.

    It holds the given polynomials, the generators and the basis of I, and lifts where these leave
    a gap. On a large system it takes far longer to find all the gaps of a need than to lift for the
    whole of it, so the first gap is enough there.
    """
    pool, coverage = ascending(problem.ring, [*given, *problem.generators, *basis]), Coverage()
    is_large = is_long(basis)
    for done, branch in enumerate(cases):
        progress.report("segments covered", done, len(cases))
        missing, unfinished = list[Need](), []
        if basis and not branch.origin.is_generic and not branch.origin.segment.hull.basis:
            # The basis of I is its origin, so there is no gap to look for.
            for need, forms in zip(needs_of([branch]), forms_for(problem, branch)):
                coverage.add(need, {monic_of(problem.ring, g.poly) for g in forms})
            continue
        for need in needs_of([branch]):
            used, own_gaps = set[ParametricPolynomial](), []
            for part in branch_partition(need, pool):
                if part.member is not None:
                    used.add(part.member)
                elif is_large or branch.origin.is_generic:
                    used, own_gaps = set(), [need]
                    break
                else:
                    own_gaps.append(Need(part.segment, need.monomial))
            if own_gaps:
                missing += own_gaps
                unfinished.append((need.monomial, used))
            coverage.add(need, used)
        if missing:
            lifts = _lifts(problem, branch, missing, basis, is_large)
            for t, used in unfinished:
                used.update(g for g in lifts if t in g.rows)
            pool = sorted(dict.fromkeys(pool + lifts))
    return pool, coverage


def minimal_basis(problem: Problem, cases: Sequence[UnliftedBranch]) -> Minimised:
    """Return a minimal basis: drop members from the largest down, then trade two for one."""
    pool, coverage = complete(problem, cases, (), affordable_basis(problem, cases))
    kept, dropped = Minimised.of(pool, coverage.without_redundant(pool))
    return Minimised.of(pool, coverage.shortened(kept, dropped))


def faithful_basis(
    problem: Problem, branch: UnliftedBranch, pool: Sequence[ParametricPolynomial] = ()
) -> list[ParametricPolynomial]:
    """Return polynomials of I that cover a branch: one for each monomial, wherever one can.

    Polynomials of the pool that plainly serve spare a lift.
    """
    segment, found = branch.segment, dict[Exponents, list[ParametricPolynomial]]()
    for g in [*ascending(problem.ring, problem.generators), *pool]:
        row, coefficient = segment.hull.lead(g)
        if (
            coefficient is not None
            and (t := g.monomial(row)) in branch.monomials
            and t not in found
        ):
            given = (segment.without_units(c) for c in (coefficient, g.coefficient(row)))
            if any(map(segment.is_plainly_nonzero, given)):
                found[t] = [g]
    if missing := [need for need in needs_of([branch]) if need.monomial not in found]:
        lifts = _lifts(problem, branch, missing, (), is_costly(problem, branch.origin))
        for need in missing:
            forms = [g for g in lifts if segment.hull.lead(g)[0] == g.rows.get(need.monomial)]
            used = find_covering(need, forms) if len(forms) != 1 else set(forms)
            assert not isinstance(used, Need)
            found[need.monomial] = sorted(used)
    return [g for t in branch.monomials for g in found[t]]


def faithful_branches(problem: Problem, cases: Sequence[UnliftedBranch]) -> list[FaithfulBranch]:
    """Return branches with bases in I for some unlifted ones, and split these where that needs it."""
    origins = (b.origin for b in cases if b.origin.basis and not b.origin.is_generic)
    root = next((origin for origin in origins if not origin.segment.hull.basis), None)
    pool = ascending(problem.ring, (g.poly for g in basis_of(problem, root))) if root else []
    found = []
    for done, branch in enumerate(cases):
        progress.report("branches lifted", done, len(cases))
        basis = tuple(faithful_basis(problem, branch, pool))
        found += one_for_each(FaithfulBranch(branch.segment, branch.monomials, basis))
    return found


def faithful_system(problem: Problem, cases: Sequence[UnliftedBranch]) -> list[FaithfulBranch]:
    """Return the compact system of the minimal basis; if that is costly, the cases themselves."""
    if len(cases) > STRATEGY.compact_up_to_cases or any(
        is_costly(problem, b.origin) for b in cases[:1]
    ):
        return faithful_branches(problem, cases)
    return compact_system(problem.segments, minimal_basis(problem, cases).members)
