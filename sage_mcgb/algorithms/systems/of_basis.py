"""The Gröbner system of a comprehensive basis, from its members alone.

The members specialise to a Gröbner basis everywhere, so no further basis is needed. The recursion
splits by their leading coefficients, as in Weispfenning (1992). Branches that one basis serves are
then merged, if their union is a segment.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: [B.segment() for B in MinimalCGB("a*b*x + 1", "a,b").groebner_system()]
    [{a != 0, b != 0}, a*b = 0]
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import chain

from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import cost, normalized
from ...core.rings.protocols import Exponents
from ...core.sets import set_algebra
from ...core.sets.segment import Segment
from ...execution import progress
from ...execution.tree import walk
from ...strategy import STRATEGY
from ..branches import FaithfulBranch
from ..covering import Need, covers
from .kalkbrener import Lead, Leads
from .recursion import split

Open = tuple[Segment, Sequence[ParametricPolynomial]]


def _step(node: Open) -> tuple[list[FaithfulBranch], list[Open]]:
    """Return the branch on a dense part of a segment, and the rest with the members that survive."""
    segment, members = node
    leads, branches = Leads(segment.ring, members, segment.variety), []
    special = None if segment.ring.one in leads.groups else _separate(segment, leads)
    if special is None:
        groups = leads.minimal()
        chosen = [_choose(segment, group) for group in groups.values()]
        generic, special = split([segment], [(g.coefficient_on(segment.variety),) for g in chosen])
        basis = tuple(g.member for g in chosen)
        branches = [FaithfulBranch(part, tuple(groups), basis) for part in generic]
    return branches, [(part, leads.members) for part in special]


def partition(
    whole: Sequence[Segment], members: Sequence[ParametricPolynomial]
) -> list[FaithfulBranch]:
    """Split segments into branches, given members that specialise to a Gröbner basis on them."""
    return walk([(segment, members) for segment in whole], "branches", _step)


def _separate(segment: Segment, leads: Leads) -> list[Segment] | None:
    """Split off a component on which a leading coefficient vanishes; ``None`` if there is none.

    Without such components the leading monomials hold on a dense set. The minimal ones then
    belong to a Gröbner basis wherever their own coefficients are nonzero.
    """
    if segment.variety.is_known_prime:
        return None
    for lead in chain(*leads.groups.values()):
        if segment.is_plainly_nonzero(coefficient := lead.coefficient_on(segment.variety)):
            continue
        closure = segment.variety.saturate((normalized(coefficient),))
        if closure.is_empty:
            return segment.where_zero((coefficient,))
        if closure is not segment.variety:
            rest = segment.minus(closure.basis)
            return segment.where_zero(closure.basis) + ([rest] if rest else [])
    return None


def _choose(segment: Segment, tied: list[Lead]) -> Lead:
    """Take the member whose leading coefficient promises the fewest further branches."""

    def trouble(lead: Lead) -> int:
        factors = segment.ring.factors(lead.coefficient_on(segment.variety))
        return sum(cost(f)[0] for f in factors if not segment.is_plainly_nonzero(f))

    plain = (g for g in tied if segment.is_plainly_nonzero(g.coefficient_on(segment.variety)))
    return next(plain, None) or min(tied, key=trouble)


def _merged_alike(
    branches: Sequence[FaithfulBranch], members: Sequence[ParametricPolynomial]
) -> list[FaithfulBranch]:
    """Join branches that have the same leading monomials."""
    monomials, own = branches[0].monomials, {branch.segment: branch.members for branch in branches}

    @cache
    def serves(member: ParametricPolynomial, segment: Segment, i: int) -> bool:
        t = monomials[i]
        return member is own[segment][i] or (
            t in member.rows and covers([Need(segment, t)], [member])
        )

    def join(segments: Sequence[Segment]) -> Segment | None:
        basis = []
        for i in range(len(monomials)):
            basis += [next((m for m in members if all(serves(m, s, i) for s in segments)), None)]
            if basis[-1] is None:
                return None
        if union := set_algebra.union(segments):
            own[union] = tuple(filter(None, basis))
        return union

    return [FaithfulBranch(s, monomials, own[s]) for s in set_algebra.merge(list(own), join)]


def merged(
    branches: Sequence[FaithfulBranch], members: Sequence[ParametricPolynomial]
) -> list[FaithfulBranch]:
    """Join branches wherever one basis serves them and their union is locally closed."""
    alike: dict[tuple[Exponents, ...], list[FaithfulBranch]] = {}
    for branch in branches:
        alike.setdefault(branch.monomials, []).append(branch)
    result, is_short = [], len(branches) <= STRATEGY.long_table
    for done, group in enumerate(alike.values()):
        progress.report("leading ideals merged", done, len(alike))
        result += _merged_alike(group, members) if group[1:] and is_short else group
    return sorted(result, key=lambda branch: -branch.segment.hull.dimension)


def compact_system(
    whole: Sequence[Segment], members: Sequence[ParametricPolynomial]
) -> list[FaithfulBranch]:
    """Return a system with few branches, the largest segments first."""
    return merged(partition(whole, members), members)
