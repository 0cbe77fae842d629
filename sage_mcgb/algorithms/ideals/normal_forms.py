"""Normal forms by cases, and where one ideal lies in another.

On a branch no leading coefficient vanishes, so one pseudo-division by its basis gives the normal form
at each of its points. A polynomial lies in the ideal where that remainder vanishes.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("x = a", "a").where_contains("x^2 = 2*x")
    a*(a - 2) = 0
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...core.problem import Problem, Stratum
from ...core.rings.parametric import ParametricPolynomial, coefficients_of
from ...core.rings.protocols import Exponents, Poly
from ...core.sets import set_algebra
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...execution import progress
from ..branches import AnyBranch, UnliftedBranch
from ..covering import one_for_each
from ..systems.members import with_members
from ..systems.queries import pseudo_reduction, pseudo_remainder
from ..systems.recursion import recurse
from ..systems.ways import unlifted_step
from .values import Ratio, Valued, best_equations, ratio_on

#: Polynomials with their leading monomials. On the segment at hand, no leading coefficient has a zero.
Basis = list[tuple[Exponents, Poly]]


def _from_monomial(member: ParametricPolynomial, t: Exponents, variety: Variety) -> Poly:
    """Return a member without its terms above t, which vanish wherever it serves for t."""
    poly = member.poly
    for row in range(member.rows[t]):
        poly -= member.coefficient(row) * member.ring.monomial(member.monomial(row))
    return variety.reduce(poly)


def plain_bases(branches: Sequence[Any]) -> Iterator[tuple[Segment, Basis]]:
    """Yield parts of some branches, each with one polynomial for each leading monomial."""
    for done, branch in enumerate(branches):
        progress.report("branches", done, len(branches))
        for part in one_for_each(branch):
            variety, pairs = best_equations(part.segment), zip(part.monomials, part.members)
            yield part.segment, [(t, _from_monomial(g, t, variety)) for t, g in pairs]


def normal_form(poly: Ratio, segment: Segment, basis: Basis) -> Ratio:
    """Return the normal form on a segment."""
    if basis and basis[0][0] == segment.ring.one:
        return ratio_on(segment, segment.ring.work.zero(), [])
    scales, rest = pseudo_reduction(poly.numerator, basis, best_equations(segment))
    return ratio_on(segment, rest, [poly.denominator, *scales])


def normal_forms(branches: Sequence[AnyBranch], poly: Ratio) -> list[Valued]:
    """Return the normal form at each point of some branches at which its denominator is nonzero."""
    return [
        Valued(part, normal_form(poly, part, basis))
        for segment, basis in plain_bases(branches)
        if (part := segment.minus((poly.denominator,)))
    ]


def monic_basis(segment: Segment, basis: Basis) -> tuple[Ratio, ...]:
    """Return the monic reduced basis on a segment, ascending."""
    ring, found = segment.ring, list[Ratio]()
    smaller = Basis()
    for t, g in basis:
        rest = pseudo_remainder(g, smaller, best_equations(segment))
        found.append(ratio_on(segment, rest, [ring.coefficient(rest, t)]))
        smaller.append((t, found[-1].numerator))
    return tuple(found)


def branches_of(problem: Problem) -> list[UnliftedBranch]:
    """Return branches with their members, for one ideal or for one that is given by cases."""
    ideals = [problem] if problem.strata is None else map(problem.on, problem.strata)
    return [
        branch
        for ideal in ideals
        for case in recurse(ideal, unlifted_step)
        for branch in with_members(ideal, case)
    ]


def _containing(branch: AnyBranch, strata: Sequence[Stratum]) -> Iterator[Segment]:
    """Yield the parts of a branch on which its ideal holds the generators of the stratum there."""
    ring = branch.segment.ring
    for segment, basis in plain_bases([branch]):
        for stratum in strata:
            if common := set_algebra.intersection(segment, stratum.segment):
                variety = best_equations(common)
                rests = (pseudo_remainder(f, basis, variety) for f in stratum.generators)
                yield from common.where_zero([c for r in rests for c in coefficients_of(ring, r)])


def where_contained(branches: Sequence[AnyBranch], other: Problem) -> list[Segment]:
    """Return disjoint segments for the points at which another ideal lies in that of some branches."""
    strata = other.stratified()
    return [part for branch in branches for part in _containing(branch, strata)]


def where_equal(branches: Sequence[AnyBranch], other: Problem) -> list[Segment]:
    """Return the points at which two ideals are equal: one holds the other, and their leading ideals agree."""
    alike: dict[frozenset[Exponents], list[Stratum]] = {}
    for stratum in other.stratified():
        for case in recurse(other.on(stratum), unlifted_step):
            part = stratum._replace(segment=case.segment)
            alike.setdefault(frozenset(case.monomials), []).append(part)
    return [
        part
        for branch in branches
        for part in _containing(branch, alike.get(frozenset(branch.monomials), ()))
    ]
