"""Check a basis or a system that somebody else supplies.

Polynomials are faithful if they reduce to zero by the basis of I. They are comprehensive if they
cover each leading monomial on each of our own branches, and minimal if no one of them can be left
out. These are the definitions of Kapur and Yang (2015).

EXAMPLES::

    sage: from sage_mcgb import verify_basis
    sage: verify_basis("a*x, x", parameters="a").redundant()
    [a*x]
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings.division import Divisors
from ...core.rings.parametric import ParametricPolynomial, ascending, monic_of
from ...core.rings.protocols import Poly
from ...core.sets import set_algebra
from ...core.sets.segment import Segment
from ..branches import FaithfulBranch, UnliftedBranch
from ..covering import Coverage, Need, covers, gaps, needs_of
from ..systems.node_bases import ideal_basis
from ..systems.of_basis import compact_system, merged, partition
from ..systems.recursion import recurse
from ..systems.ways import unlifted_step
from .lift_on_demand import affordable_basis, complete


class Faults(NamedTuple):
    """The positions of the polynomials at fault, and a gap if the polynomials leave one."""

    unfaithful: list[int]
    gap: Need | None
    redundant: list[int]


def outside_ideal(
    problem: Problem, cases: Sequence[UnliftedBranch], polys: Sequence[Poly]
) -> list[int]:
    """Return the positions of the polynomials that do not lie in I."""
    divisors = Divisors(ideal_basis(problem, cases))
    return [i for i, p in enumerate(polys) if divisors.remainder(p)]


def examine(
    problem: Problem,
    cases: Sequence[UnliftedBranch],
    polys: Sequence[Poly],
    minimality: bool = True,
) -> Faults:
    """Decide whether polynomials are faithful, comprehensive and, if asked, minimal."""
    ring = problem.ring
    unfaithful = outside_ideal(problem, cases, polys)
    coverage = Coverage(needs_of(cases))
    given = [monic_of(ring, p) if p else None for p in polys]
    members = ascending(ring, (p for i, p in enumerate(polys) if i not in unfaithful))
    gap = coverage.gap(members)
    if gap is not None or unfaithful or not minimality:
        return Faults(unfaithful, gap, [])

    def is_spare(p: ParametricPolynomial | None) -> bool:
        if p is None or given.count(p) > 1:
            return True
        return coverage.gap([q for q in members if q is not p]) is None

    return Faults([], None, [i for i, p in enumerate(given) if is_spare(p)])


def system_of(
    problem: Problem, cases: Sequence[UnliftedBranch], polys: Sequence[Poly]
) -> tuple[Faults, list[FaithfulBranch]]:
    """Examine polynomials, and return their compact system too if they are a basis."""
    faults = examine(problem, cases, polys, minimality=False)
    if faults.unfaithful or faults.gap:
        return faults, []
    return faults, compact_system(problem.segments, ascending(problem.ring, polys))


def lacking(problem: Problem, polys: Sequence[Poly]) -> list[ParametricPolynomial]:
    """Return members, each of them needed, that make polynomials of I comprehensive."""
    given = ascending(problem.ring, polys)
    cases = recurse(problem, unlifted_step)
    pool, coverage = complete(problem, cases, polys, affordable_basis(problem, cases))
    kept = coverage.without_redundant(pool, [p for p in pool[::-1] if p not in given])
    return [p for p in kept if p not in given]


def gap_on(
    segment: Segment, members: Sequence[ParametricPolynomial], cases: Sequence[UnliftedBranch]
) -> Need | None:
    """Return a part of a segment on which members of I do not specialise to a Gröbner basis."""
    for branch in cases:
        if common := set_algebra.intersection(segment, branch.segment):
            for t in branch.monomials:
                if gap := next(gaps(Need(common, t), members), None):
                    return gap
    return None


def refined(
    given: Sequence[tuple[Segment, Sequence[ParametricPolynomial]]],
) -> list[FaithfulBranch]:
    """Make correct branches disjoint, with minimal bases and determined leading monomials.

    A point in several branches goes to the first. A branch that needs no split stays whole.
    """
    branches: list[FaithfulBranch] = []
    for i, (own, members) in enumerate(given):
        for segment in set_algebra.subtract([own], [earlier for earlier, _ in given[:i]]):
            parts = partition([segment], members)
            whole = parts[0]._replace(segment=segment)
            if all(
                covers([need], [m]) for need, m in zip(needs_of([whole]), whole.members)
            ) and all(part.monomials == whole.monomials for part in parts):
                branches.append(whole)
            else:
                branches += merged(parts, members)
    return branches
