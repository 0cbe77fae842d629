"""The generic branch: the first step of the recursion, without the special cases.

The branch is the part of the segment on which one leading coefficient for each minimal leading
monomial is nonzero. By Kalkbrener's theorem the basis specialises to a Gröbner basis there.

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: generic_branch("a*x - b", "a,b").segment()
    a != 0
"""

from __future__ import annotations

from ...core.problem import Problem
from ...core.rings.parametric import monic_of
from ...core.rings.polynomials import cost
from ...core.sets.segment import Segment
from ..branches import Origin, UnliftedBranch
from .choice import Purpose, generic_if_better
from .kalkbrener import Leads
from .node_bases import basis_of, parametric
from .recursion import Node

NOT_ONE_COMPONENT = (
    "the segment has components that no one branch is dense in; give one component as the segment"
)


def dense_segment(problem: Problem) -> Segment:
    """Return the one of the segments of a problem whose closure holds all the others."""
    if not problem.segments:
        raise ValueError("the segment is empty, so it has no generic branch")
    whole, *others = problem.segments
    if not all(whole.variety.radical.contains(other.variety.radical) for other in others):
        raise ValueError(NOT_ONE_COMPONENT)
    return whole.trimmed()


def dense_root(problem: Problem) -> list[Node]:
    """Return the one node of a recursion that ends at the generic case. Its step checks that it is dense."""
    return [Node(problem.stratified()[0].segment if problem.segments else dense_segment(problem))]


def generic_case(problem: Problem) -> UnliftedBranch:
    """Return one branch that is dense in the segment of a problem."""
    whole, ring = dense_segment(problem), problem.ring
    found = generic_if_better(problem, whole, Purpose.ONE_BRANCH)
    origin = Origin(whole, bool(found), found and parametric(ring, found.basis))
    origin = origin._replace(basis=(basis := basis_of(problem, origin)))
    groups, variety = Leads(ring, basis, whole.variety).minimal(), whole.variety
    chosen = [
        min(group, key=lambda g: cost(g.coefficient_on(variety))) for group in groups.values()
    ]
    conditions = [*found.contents, *found.leading] if found else []
    segment: Segment | None = whole
    for f in conditions + [f for g in chosen for f in ring.factors(g.coefficient_on(variety))]:
        segment = segment and segment.minus((f,))
    if segment is None or any(not whole.vanishes(e) for e in segment.variety.basis):
        raise ValueError(NOT_ONE_COMPONENT)
    members = [segment.variety.reduce(g.member.poly) for g in chosen]
    if ring.one in groups:
        members = [ring.work.one()]
    return UnliftedBranch(segment, tuple(groups), origin, tuple(monic_of(ring, g) for g in members))
