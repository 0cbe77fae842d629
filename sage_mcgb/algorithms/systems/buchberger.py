"""Buchberger's algorithm over K(U), without fractions, and with a record of what it divides by.

Multiplying by a polynomial in the parameters never leaves the ideal. Dividing by a content, the gcd of
the coefficients in K[U], stays in the specialised ideal only where that content is nonzero. So each of
its factors becomes a condition. Pairs are taken by degree, with the criteria of Gebauer and Möller
(1988). Singular has this algorithm too, but does not tell by what it has divided, and its cofactors
take up to a hundred times as long.

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(probe_from_bezout=0):
    ....:     generic_branch("a*x - a", "a").segment()
    a != 0
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Generic, NamedTuple

from ...core.rings.arithmetic import Arithmetic, C, P
from ...core.rings.exponents import degree
from ...core.rings.packed_monomials import Reducers
from ...core.rings.protocols import Poly
from ...execution import progress
from ..budget import Budget

#: What one step in Python costs, in operations on terms inside Singular.
_STEP_COST = 300


class Step(NamedTuple):
    """It takes a polynomial p to a·p − q·g, modulo the equations, where g arose in the way ``of``."""

    a: Poly
    q: Poly
    of: Derivation


@dataclass(eq=False)
class Derivation:
    """How a polynomial arose from generator number ``start``, or from an earlier polynomial.

    The outcome of the steps is divided by ``divisor``. A run that is not traced leaves out both.
    """

    start: int | Derivation
    steps: list[Step]
    divisor: Poly | None


@dataclass(eq=False)
class Element(Generic[P, C]):
    """A polynomial whose coefficients have no common factor, with its leading term in X and its number of terms.

    ``content`` holds the factors by which it was divided. They become conditions only if the element
    enters the basis. ``weight`` estimates the cost of reducing by it.
    """

    monomial: int
    coefficient: C
    poly: P
    size: int
    weight: int
    content: tuple[Poly, ...]
    derivation: Derivation


class Buchberger(Generic[P, C]):
    """One run of the algorithm. Monomials are packed, so their product is a sum.

    Factors in ``nonzero`` cost no new condition. A ``traced`` run records the derivation of each element.
    """

    def __init__(
        self, arithmetic: Arithmetic[P, C], nonzero: Iterable[Poly], budget: Budget, traced: bool
    ) -> None:
        self.arithmetic: Arithmetic[P, C] = arithmetic
        self.basis: list[Element[P, C]] = []
        self.conditions: dict[Poly, None] = {}
        self._budget, self._traced, self._nonzero = budget, traced, set(nonzero)
        self._pairs: list[tuple[int, Element[P, C], Element[P, C]]] = []
        self._reducers: Reducers[Element[P, C]] = Reducers(arithmetic.monomials, ())

    def _degree(self, t: int) -> int:
        """Return the degree by which pairs are taken."""
        return sum(self.arithmetic.monomials.exponents(t))

    def _cancel(self, poly: P, t: int, c: C, by: Element[P, C], steps: list[Step]) -> P:
        """Return a multiple of a polynomial, less the multiple of an element that cancels c·t."""
        ring, a = self.arithmetic, by.coefficient
        if not a.is_constant() and not c.is_constant():
            self._budget.spend(5 * _STEP_COST)
            if common := ring.common_factor(a, c):
                a, c = a // common, c // common
        self._budget.spend(_STEP_COST + ring.length(a) * ring.size(poly) + ring.length(c) * by.size)
        if self._traced:
            q = ring.exported_term(c, t - by.monomial)
            steps.append(Step(ring.exported_term(a), q, by.derivation))
        return ring.cancelled(a, poly, c, t, by.poly, by.monomial)

    def _reduce_once(self, poly: P, t: int, by: Element[P, C], steps: list[Step]) -> P:
        return self._cancel(poly, t, self.arithmetic.coefficient(poly, t), by, steps)

    def _reduced(self, poly: P, reducers: Reducers[Element[P, C]], steps: list[Step]) -> P:
        while (t := self.arithmetic.largest_reducible(poly, reducers)) is not None:
            by = reducers[t]
            assert by
            poly = self._reduce_once(poly, t, by, steps)
        return poly

    def _factors(self, content: C) -> tuple[Poly, ...]:
        return self.arithmetic.factors(content)

    def _element(
        self, poly: P, start: int | Derivation, steps: list[Step], content: tuple[Poly, ...] = ()
    ) -> Element[P, C]:
        ring = self.arithmetic
        t = ring.leading_monomial(poly)
        if not (given := ring.coefficient(poly, t)).is_constant():
            self._budget.spend(10 * _STEP_COST + 20 * ring.size(poly))
        poly, common = ring.primitive(poly, t)
        if common:
            content = tuple(dict.fromkeys(content + self._factors(common)))
        c, size = ring.coefficient(poly, t), ring.size(poly)
        divisor = ring.exported_term(given // c) if self._traced else None
        derivation = Derivation(start, steps, divisor)
        return Element(t, c, poly, size, size * ring.length(c), content, derivation)

    def _remainder(
        self, g: Element[P, C], reducers: Reducers[Element[P, C]], content: tuple[Poly, ...]
    ) -> Element[P, C] | None:
        steps: list[Step] = []
        if not (rest := self._reduced(g.poly, reducers, steps)):
            return None
        return g if rest is g.poly else self._element(rest, g.derivation, steps, content)

    def _s_remainder(self, m: int, f: Element[P, C], g: Element[P, C]) -> Element[P, C] | None:
        ring, steps = self.arithmetic, []
        if self._traced:
            shift = ring.ring.monomial(ring.monomials.exponents(m - f.monomial))
            steps.append(Step(shift, ring.ring.work.zero(), f.derivation))
        poly = self._cancel(ring.shifted(f.poly, m - f.monomial), m, f.coefficient, g, steps)
        rest = self._reduced(poly, self._reducers, steps)
        return self._element(rest, f.derivation, steps) if rest else None

    def _prepared(self, g: Element[P, C]) -> Element[P, C]:
        """Return the form in which an element enters the basis."""
        return g

    def _price(self, g: Element[P, C]) -> int:
        """Measure the new conditions that an element brings."""
        return sum(degree(f) ** 2 for f in g.content if f not in self._nonzero)

    def _accept(self, g: Element[P, C], others: Sequence[Element[P, C]]) -> None:
        self._nonzero.update(g.content)
        self.conditions.update(dict.fromkeys(g.content))
        self.basis = sorted([*others, g], key=attrgetter("weight"))
        self._reducers = Reducers(self.arithmetic.monomials, self.basis)

    def _add(self, new: Element[P, C]) -> None:
        """Take an element into the basis, with the criteria of Gebauer and Möller."""
        monomials = self.arithmetic.monomials
        t, lcm, divides = new.monomial, monomials.lcm, monomials.divides
        self._pairs = [
            (m, f, g)
            for m, f, g in self._pairs
            if not divides(t, m) or m in (lcm(t, f.monomial), lcm(t, g.monomial))
        ]
        partners: dict[int, Element[P, C] | None] = {}
        for g in self.basis:
            if (m := lcm(t, g.monomial)) == t + g.monomial:
                partners[m] = None
            partners.setdefault(m, g)
        self._pairs += [
            (m, g, new)
            for m, g in partners.items()
            if g and not any(other != m and divides(other, m) for other in partners)
        ]
        kept = [g for g in self.basis if not divides(t, g.monomial)]
        self._accept(new, kept)
        by_new = Reducers(monomials, [new])
        for g in kept:  # shorten the tails, where that needs no new condition
            if self.arithmetic.has_reducible(g.poly, by_new):
                others = [h for h in self.basis if h is not g]
                shorter = self._remainder(g, Reducers(monomials, others), ())
                if shorter and not self._price(shorter):
                    self._accept(shorter, others)

    def run(self, generators: Iterable[Poly]) -> None:
        """Complete some generators to a basis, the lowest degree first, then the simplest."""
        ring, height = self.arithmetic, cache(self._degree)
        waiting = [self._element(ring.adopted(f), i, []) for i, f in enumerate(generators) if f]
        while (waiting or self._pairs) and all(g.monomial for g in self.basis):
            progress.pulse()
            low = min(map(height, [*(g.monomial for g in waiting), *(p[0] for p in self._pairs)]))
            due = [self._s_remainder(*pair) for pair in self._pairs if height(pair[0]) == low]
            due += [
                self._remainder(g, self._reducers, g.content)
                for g in waiting
                if height(g.monomial) == low
            ]
            self._pairs = [pair for pair in self._pairs if height(pair[0]) > low]
            waiting = [g for g in waiting if height(g.monomial) > low]
            if ready := sorted(
                filter(None, due), key=lambda g: (ring.key(g.monomial), self._price(g), g.weight)
            ):
                waiting += ready[1:]
                self._add(self._prepared(ready[0]))
