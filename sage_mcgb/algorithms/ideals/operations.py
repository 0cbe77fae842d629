"""Elimination, intersection, quotient and saturation, by cases.

None of them commutes with specialisation. But each is the elimination of some variables from an ideal
whose generators do, and a branch in a block order gives that elimination at each of its points. The
constructions are those of Greuel and Pfister, A Singular Introduction to Commutative Algebra,
sections 1.8 and 2.8.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: [B.reduced_basis() for B in MinimalCGB("x - a", "a").intersection("x")]
    [[x^2 + (-a)*x], [x]]
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.rings.modules import as_ideal
from ...core.rings.parametric import monic_of
from ...core.rings.protocols import Exponents, Poly
from ...core.sets import descriptions, set_algebra
from ...core.sets.segment import Segment
from ...strategy import STRATEGY
from ..branches import Origin, UnliftedBranch
from ..systems.members import with_members
from ..systems.recursion import Node, recurse
from ..systems.ways import unlifted_step
from .normal_forms import monic_basis, plain_bases
from .values import are_same_ratios, collected

Polys = Sequence[Poly]

_MARKER = "the marker"


class Construction(NamedTuple):
    """An ideal in a wider ring, from which the first ``eliminated`` variables are to go.

    If the next variable is a marker, the result consists of its coefficients.
    """

    ring: BlockRing
    generators: tuple[Poly, ...]
    eliminated: int


def _with_tags(ring: BlockRing, number: int, marker: tuple[str, ...] = ()) -> BlockRing:
    """Return the ring with some new variables, and perhaps a marker, in blocks before the others."""
    tags = tuple(f"tag {i}" for i in range(number))
    order = orders.default(number) + orders.default(len(marker)) + ring.spec.order
    return ring.with_variables(tags + marker + ring.spec.variables, order)


def elimination(ring: BlockRing, first: Polys, variables: Polys) -> Construction:
    """Put some variables into a block before the others."""
    names, gone = ring.spec.variables, ring.names_in(variables)
    kept = [i for i, name in enumerate(names) if name not in gone]
    order = orders.default(len(gone)) + orders.tidy(orders.restrict(ring.spec.order, kept))
    wider = ring.with_variables(tuple(sorted(names, key=lambda name: name not in gone)), order)
    return Construction(wider, tuple(wider.adopt(f, ring) for f in first), len(gone))


def intersection(ring: BlockRing, first: Polys, second: Polys) -> Construction:
    """I ∩ J is the part of t·I + (1 − t)·J that is free of t."""
    wider = _with_tags(ring, 1)
    t = wider.work.gen(0)
    polys = [t * wider.adopt(f, ring) for f in first]
    polys += [(1 - t) * wider.adopt(g, ring) for g in second]
    return Construction(wider, tuple(polys), 1)


def saturation(ring: BlockRing, first: Polys, second: Polys) -> Construction:
    """I : J^∞ is the part of I + ⟨1 − Σ tᵢ·gᵢ⟩ that is free of the tᵢ."""
    wider = _with_tags(ring, len(second))
    total = sum(t * wider.adopt(g, ring) for t, g in zip(wider.work.gens(), second))
    polys = [*(wider.adopt(f, ring) for f in first), wider.work.one() - total]
    return Construction(wider, tuple(polys), len(second))


def quotient(ring: BlockRing, first: Polys, second: Polys) -> Construction:
    """h lies in I : J if h·e lies in the module of e + Σ gᵢ·eᵢ and the I·eᵢ.

    The unit vectors are variables whose products are zero, and e is the marker. This needs no
    division, so it holds at the points where some gᵢ vanishes too.
    """
    wider = _with_tags(ring, len(second), (_MARKER,))
    size, work = len(second), wider.work
    module = [[*(wider.adopt(g, ring) for g in second), work.one()]]
    module += [
        [wider.adopt(f, ring) * int(i == j) for j in range(size + 1)]
        for i in range(size)
        for f in first
    ]
    return Construction(wider, tuple(as_ideal(module, work.gens()[: size + 1])), size)


Operation = Callable[[BlockRing, Polys, Polys], Construction]


def operation_step(
    operation: Operation, second: tuple[Poly, ...], problem: Problem, node: Node
) -> tuple[list[UnliftedBranch], list[Node]]:
    """Do one step of the recursion on a construction, and return the branches of the result."""
    ring, first = problem.ring, problem.generators
    wider, polys, n = ring.remembered(
        (operation, first, second), lambda: operation(ring, first, second)
    )
    marker = [wider.work.gen(n)] if _MARKER in wider.positions else []
    own = Problem(Frame(wider), polys, tuple(s.moved(wider) for s in problem.segments))
    cases, nodes = unlifted_step(own, Node(node.segment.moved(wider), None, node.is_generic))

    def is_kept(t: Exponents) -> bool:
        return not any(t[:n]) and (not marker or t[n] == 1)

    def back(poly: Poly) -> Poly:
        return ring.adopt(poly.derivative(marker[0]) if marker else poly, wider)

    found = []
    for case in cases:
        kept = tuple(filter(is_kept, case.monomials))
        for branch in with_members(own, case._replace(monomials=kept)):
            segment = branch.segment.moved(ring)
            monomials = tuple(ring.leading_monomial(back(wider.monomial(t))) for t in kept)
            members = tuple(monic_of(ring, back(g.poly)) for g in branch.members)
            found.append(UnliftedBranch(segment, monomials, Origin(segment), members))
    return found, [Node(c.segment.moved(ring), None, c.is_generic) for c in nodes]


def joined_branches(problem: Problem, branches: Sequence[UnliftedBranch]) -> list[UnliftedBranch]:
    """Join the branches on which one reduced basis holds, as far as that is cheap. The largest come first."""
    ring, found, simple = problem.ring, list[UnliftedBranch](), list[UnliftedBranch]()
    is_short = len(branches) <= STRATEGY.long_table
    for branch in branches:
        has_one_each = len(branch.members) == len(branch.monomials)
        is_cheap = is_short and has_one_each and descriptions.is_simple(branch.segment)
        (simple if is_cheap else found).append(branch)
    cases = [(s, monic_basis(s, basis)) for s, basis in plain_bases(simple)]
    for basis, segments in collected(
        cases, are_same_ratios, None if found else problem.segments
    ).items():
        members = tuple(monic_of(ring, g.numerator) for g in basis)
        monomials = tuple(g.top for g in members)
        found += [UnliftedBranch(s, monomials, Origin(s), members) for s in segments]
    return sorted(found, key=lambda branch: -branch.segment.hull.dimension)


def where_in_radical(problem: Problem, other: Problem) -> list[Segment]:
    """Return the points where another ideal vanishes on all solutions: the saturation leaves none."""
    ring, found = problem.ring, []
    for segment, first, second in paired(problem, other):
        wider, polys, _ = saturation(ring, first, second)
        graded = ring.with_variables(wider.spec.variables, orders.default(wider.width))
        own = Problem(Frame(graded), tuple(map(graded.work, polys)), (segment.moved(graded),))
        cases = recurse(own, unlifted_step)
        found += [case.segment.moved(ring) for case in cases if graded.one in case.monomials]
    return found


def paired(
    first: Problem, second: Problem
) -> list[tuple[Segment, tuple[Poly, ...], tuple[Poly, ...]]]:
    """Return the common parts of the strata of two ideals, with the generators of both."""
    return [
        (common, mine.generators, theirs.generators)
        for mine in first.stratified()
        for theirs in second.stratified()
        if (common := set_algebra.intersection(mine.segment, theirs.segment))
    ]
