"""Demands for several members, from Krull's height theorem.

If a monomial is needed on a variety except on a part of codimension r, and all its coefficients vanish on that
part, then fewer than r of them vanish together at a point where it is needed. docs/fewest.rst has the proof.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("u*x, v*x, w*x", "u,v,w").lower_bound()
    3
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...core.rings.protocols import Exponents
from ...core.sets import decomposition, descriptions, set_algebra
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ..branches import AnyBranch
from ..budget import Budget
from .demands import Demand


def primes_in(segment: Segment) -> list[Variety] | None:
    """Return the minimal primes of the closure of a segment; ``None`` if they may be out of reach."""
    hull = segment.hull
    is_small = descriptions.is_simple(Segment(hull))
    return decomposition.primes_of(segment.variety) if is_small or hull.is_known_prime else None


class Heights:
    """Finds these demands, given the branches and the segments outside them.

    ``can_lead`` tells whether some polynomial of the ideal has a leading monomial modulo a prime.
    """

    def __init__(
        self,
        branches: Sequence[AnyBranch],
        outside: Sequence[Segment],
        can_lead: Callable[[Variety, Exponents], bool],
        budget: Budget,
    ) -> None:
        self._parts = [(b.segment, b.monomials) for b in branches] + [(s, ()) for s in outside]
        self._can_lead, self._budget = can_lead, budget

    def _without_need(self, base: Variety, t: Exponents) -> list[Variety]:
        """Return primes whose zeros are the closure of the points of a variety at which a monomial is not needed.

        If some are out of reach, the variety itself stands for them all.
        """
        found: list[Variety] = []
        for segment, monomials in self._parts:
            if t not in monomials:
                self._budget.spend(len(self._parts) * (1 + len(base.basis)) ** 2)
                if common := set_algebra.intersection(segment, Segment(base)):
                    found += primes_in(common) or [base]
        return sorted(dict.fromkeys(found), key=decomposition.canonical_order)

    def _on(self, base: Variety, t: Exponents, others: Sequence[Variety]) -> Iterator[Demand]:
        taken: list[Variety] = []
        for prime in others:
            height = base.dimension - max(q.dimension for q in others if q.contains(prime))
            is_new = not any(larger.contains(prime) for larger in taken)
            if height > 1 and is_new and not self._can_lead(prime, t):
                taken.append(prime)
                yield Demand(prime, t, base, height)

    def by_depth(self, pairs: Sequence[Demand]) -> Iterator[list[Demand]]:
        """Yield the demands on the varieties of some pairs, then on their parts in one coordinate hyperplane, and so on.

        On such a part, the points without the need can have a higher codimension.
        """
        layer = dict.fromkeys((demand.base, demand.monomial) for demand in pairs)
        seen = set(layer)
        while layer:
            found, needed = list[Demand](), []
            for base, t in (key for key in layer if key[0].dimension > 1):
                others = self._without_need(base, t)
                if others and base not in others:
                    found += self._on(base, t, others)
                    needed.append((base, t))
            yield found
            layer = {}
            for base, t in (key for key in needed if key[0].dimension > 2):
                for u in base.ring.parameter_gens():
                    if part := Segment(base).cut([u]):
                        layer.update(
                            ((p, t), None) for p in primes_in(part) or () if (p, t) not in seen
                        )
            seen.update(layer)
