"""Intersection, quotient and saturation by flatness, without further variables.

Let R be the ring of polynomials over the coordinate ring of an irreducible segment. The sequences

    0 → R/(I ∩ J) → R/I ⊕ R/J → R/(I + J) → 0    and    0 → R/(I : g) → R/I → R/(I + ⟨g⟩) → 0

stay exact at each point where their last term is flat. There, I ∩ J and I : g commute with specialisation. So one call of
Singular answers for a dense part of the segment. The tests for flatness bring needless cases, so a small problem keeps
the constructions with further variables.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("x^2 - a*x", "a").quotient("x - 1").specialize([1])
    [x]
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce

from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import graded_ring
from ...core.rings.polynomials import cost
from ...core.rings.probe import has_small_basis
from ...core.rings.protocols import Poly
from ...strategy import STRATEGY
from ..branches import Origin, UnliftedBranch
from ..ideals import operations as tagged
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from .freeness import branches_on, keep_flat, keep_prime, leads_on

Polys = Sequence[Poly]


class _OverAPrime:
    """Operations on ideals. Each narrows an irreducible segment to a dense part where its result is right at each point."""

    def __init__(self, problem: Problem, narrowing: Narrowing) -> None:
        self._problem, self._narrowing, self._prime = problem, narrowing, keep_prime(narrowing)
        self._work = problem.ring.work
        self._graded = graded_ring(problem.ring.field, self._work.ngens())

    def _keep_flat(self, polys: Polys) -> bool:
        """Narrow to where the quotient by some polynomials is flat, and tell whether it is zero."""
        leads = leads_on(self._problem, polys, self._prime)
        return self._problem.ring.one in keep_flat(leads, self._narrowing)

    def _whole(self, polys: Polys) -> list[Poly]:
        """Return some polynomials with the equations of the segment, in degrevlex on all names."""
        return [self._graded(f) for f in (*self._prime.basis, *polys) if f]

    def _reduced(self, polys: Polys) -> list[Poly]:
        return list(filter(None, (self._prime.reduce(self._work(f)) for f in polys)))

    def intersection(self, first: Polys, second: Polys) -> Polys:
        """Return I ∩ J. For coprime ideals it is their product."""
        if self._keep_flat([*first, *second]):
            return self._reduced([f * g for f in first for g in second])
        return self._reduced(singular.intersect(self._whole(first), self._whole(second)))

    def _divided(self, first: Polys, g: Poly) -> Polys:
        """Return I : g. It is I if g is a unit modulo I."""
        if self._keep_flat([*first, g]):
            return first
        return self._reduced(singular.quotient(self._whole(first), self._graded(g)))

    def _saturated(self, first: Polys, g: Poly) -> Polys:
        """Return S = I : g^∞. Where S : g = S commutes with specialisation, S is saturated at the point too."""
        found = first
        if self._problem.ring.one not in leads_on(self._problem, [*first, g], self._prime).groups:
            basis, larger = None, self._whole(first)
            while larger and (larger := singular.groebner(larger)) != basis:
                basis, larger = larger, singular.quotient(larger, self._graded(g))
            found = self._reduced(larger)
        self._keep_flat([*found, g])
        return found

    def _by_each(
        self, by_one: Callable[[Polys, Poly], Polys], first: Polys, second: Polys
    ) -> Polys:
        """Intersect the results for the generators of the second ideal. Each of them holds the first."""
        parts: list[Polys] = []
        for g in sorted(self._reduced(second), key=cost):
            if (part := by_one(first, g)) is first:
                return first
            if part not in parts:
                parts.append(part)
        return reduce(self.intersection, parts) if parts else [self._work.one()]

    def quotient(self, first: Polys, second: Polys) -> Polys:
        """Return I : J."""
        return self._by_each(self._divided, first, second)

    def saturation(self, first: Polys, second: Polys) -> Polys:
        """Return I : J^∞."""
        return self._by_each(self._saturated, first, second)


_BY_FLATNESS: dict[tagged.Operation, Callable[[_OverAPrime, Polys, Polys], Polys]] = {
    tagged.intersection: _OverAPrime.intersection,
    tagged.quotient: _OverAPrime.quotient,
    tagged.saturation: _OverAPrime.saturation,
}


def _suits_tags(operation: tagged.Operation, problem: Problem, second: Polys) -> bool:
    """Guess whether the construction with further variables has a small basis."""
    wider, polys, _ = operation(problem.ring, problem.generators, second)
    order = wider.order + orders.named("degrevlex", len(wider.spec.parameters))
    nonzero = list(filter(None, polys))
    return not nonzero or has_small_basis(nonzero, STRATEGY.tags_up_to_terms, order)


def operation_step(
    operation: tagged.Operation, second: tuple[Poly, ...], problem: Problem, node: Node
) -> tuple[list[UnliftedBranch], list[Node]]:
    """Return branches of the result of an operation on a part of a segment, and nodes for the rest."""
    key = "suits tags", operation, problem.generators, second
    probe = partial(_suits_tags, operation, problem, second)
    if operation not in _BY_FLATNESS or problem.ring.remembered(key, probe):
        return tagged.operation_step(operation, second, problem, node)
    narrowing = Narrowing(node.segment)
    polys = _BY_FLATNESS[operation](_OverAPrime(problem, narrowing), problem.generators, second)
    found = branches_on(problem, polys, narrowing)
    return [branch._replace(origin=Origin(branch.segment)) for branch in found], narrowing.nodes()
