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
from itertools import compress, repeat
from operator import sub
from typing import NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.division import graded_remainder
from ...core.rings.exponents import degree
from ...core.rings.maps import rabinowitsch
from ...core.rings.polynomials import divides, integral
from ...core.rings.protocols import Exponents, Poly
from ...execution import progress
from ..budget import Budget
from .inverses import finite_inverse, is_finite

#: What one step in Python costs, in operations on terms inside Singular.
_STEP_COST = 300


class Derivation(NamedTuple):
    """How a polynomial arose from generator number ``start``, or from an earlier element.

    Each step (a, q, g) takes p to a·p − q·g, modulo the equations. The outcome is then divided by
    ``divisor``.
    """

    start: int | Element
    steps: list[tuple[Poly, Poly, Element]]
    divisor: Poly


@dataclass(eq=False)
class Element:
    """A polynomial whose coefficients have no common factor, with its leading term in X.

    ``content`` holds the factors by which it was divided. They become conditions only if the element
    enters the basis. ``weight`` estimates the cost of reducing by it.
    """

    monomial: Exponents
    coefficient: Poly
    poly: Poly
    weight: int
    content: tuple[Poly, ...]
    derivation: Derivation | None


def _lcm(first: Exponents, second: Exponents) -> Exponents:
    return tuple(map(max, first, second))


class Buchberger:
    """One run of the algorithm on a variety with some ``equations``.

    The first ``graded`` variables of the ring are those of the system, and the others are dependent
    parameters. Only the former count for the degree of a pair. Factors in ``nonzero`` cost no new
    condition. A ``traced`` run records the derivation of each element.
    """

    def __init__(
        self,
        ring: BlockRing,
        equations: Sequence[Poly],
        nonzero: Iterable[Poly],
        graded: int,
        budget: Budget,
        traced: bool,
    ) -> None:
        self.basis: list[Element] = []
        self.conditions: dict[Poly, None] = {}
        self._ring, self._graded, self._traced = ring, graded, traced
        self._budget, self._spend = budget, budget.spend
        self._equations = equations
        self._monic = [e for e in equations if degree(e) == sum(ring.leading_monomial(e))]
        self._nonzero = set(nonzero)
        self._pairs: list[tuple[Exponents, Element, Element]] = []
        self._monomial = cache(ring.monomial)

    def _true_part(self, t: Exponents) -> Exponents:
        return t[: self._graded] + self._ring.one[self._graded :]

    def _whole_coefficient(self, poly: Poly, t: Exponents) -> Poly:
        """Return the coefficient, in free and dependent parameters, of the part of t that lies in X."""
        others = [None] * (self._ring.work.ngens() - self._graded)
        return poly.coefficient([*t[: self._graded], *others])

    def _cancel(
        self,
        poly: Poly,
        t: Exponents,
        c: Poly,
        by: Element,
        steps: list[tuple[Poly, Poly, Element]],
    ) -> Poly:
        """Return a multiple of a polynomial, less the multiple of an element that cancels c·t."""
        a, shift = by.coefficient, self._monomial(tuple(map(sub, t, by.monomial)))
        if not a.is_constant() and not c.is_constant():
            self._spend(5 * _STEP_COST)
            if not (common := a.gcd(c)).is_constant():
                common = integral(common)
                a, c = a // common, c // common
        products = a.number_of_terms() * poly.number_of_terms()
        self._spend(_STEP_COST + products + c.number_of_terms() * by.poly.number_of_terms())
        steps.append((a, c * shift, by))
        rest = (poly if a.is_one() else a * poly) - steps[-1][1] * by.poly
        if self._monic and any(t[: self._graded]):
            return graded_remainder(rest, self._monic)
        return rest

    def _reduced(
        self, poly: Poly, basis: Sequence[Element], steps: list[tuple[Poly, Poly, Element]]
    ) -> Poly:
        ring, leads = self._ring, [self._monomial(g.monomial) for g in basis]

        def divisor(p: Poly) -> Element | None:
            is_divisor = map(ring.work.monomial_divides, leads, repeat(p.lm()))
            return next(compress(basis, is_divisor), None)

        while leads and poly:
            reducible, by = poly, divisor(poly)
            if not by:
                if not (reducible := poly - poly.reduce(leads)):
                    break
                by = divisor(reducible)
                assert by
            t = ring.leading_monomial(reducible)
            if any(by.monomial[self._graded :]):
                poly = self._cancel(poly, t, ring.coefficient(poly, t), by, steps)
            else:
                c = self._whole_coefficient(poly, t)
                poly = self._cancel(poly, self._true_part(t), c, by, steps)
        return poly

    def _factors(self, content: Poly) -> tuple[Poly, ...]:
        return self._ring.factors(content)

    def _element(
        self,
        poly: Poly,
        start: int | Element,
        steps: list[tuple[Poly, Poly, Element]],
        content: tuple[Poly, ...] = (),
    ) -> Element:
        ring = self._ring
        t = ring.leading_monomial(poly)
        given, primitive = ring.coefficient(poly, t), poly
        if not given.is_constant():
            self._spend(10 * _STEP_COST + 20 * poly.number_of_terms())
            if not (common := given.gcd(poly)).is_constant():
                content = tuple(dict.fromkeys(content + self._factors(common)))
                primitive = poly // common
        primitive = integral(primitive)
        c = ring.coefficient(primitive, t)
        derivation = Derivation(start, steps, given // c) if self._traced else None
        weight = primitive.number_of_terms() * c.number_of_terms()
        return Element(t, c, primitive, weight, content, derivation)

    def _remainder(
        self, g: Element, basis: Sequence[Element], content: tuple[Poly, ...]
    ) -> Element | None:
        steps: list[tuple[Poly, Poly, Element]] = []
        if not (rest := self._reduced(g.poly, basis, steps)):
            return None
        return self._element(rest, g, steps, content) if steps else g

    def _s_remainder(self, m: Exponents, f: Element, g: Element) -> Element | None:
        shift = self._monomial(tuple(map(sub, m, f.monomial)))
        steps: list[tuple[Poly, Poly, Element]] = [(shift, shift.parent().zero(), f)]
        poly = self._cancel(f.poly * shift, m, f.coefficient, g, steps)
        rest = self._reduced(poly, self.basis, steps)
        return self._element(rest, f, steps) if rest else None

    def _inverse(self, c: Poly, relations: Sequence[Poly]) -> Poly | None:
        """Return an inverse modulo relations among the parameters, up to a factor in the free ones."""
        ring, z = self._ring, self._ring.work.gen(0)
        if is_finite(ring, [c, *relations]):
            names = slice(self._graded, ring.width)
            return finite_inverse(ring, c, relations, names, self._budget)
        euclid = _Inversion(ring, self._equations, (), self._graded, self._budget, False)
        euclid.run(rabinowitsch([z], [c]))
        lines = (g.poly for g in euclid.basis if g.monomial == ring.leading_monomial(z))
        return next((line.coefficient({z: 0}) for line in lines), None)

    def _made_monic(self, g: Element) -> Element:
        """Make a leading coefficient free of the dependent parameters, unless it is a zero divisor.

        The pairs with the equations would do the same, but in many steps, each with its content.
        """
        ring, n, t = self._ring, self._graded, self._true_part(g.monomial)
        if not any(t) or t == g.monomial:
            return g
        relations = [h for h in self.basis if not any(h.monomial[:n])]
        inverse = self._inverse(self._whole_coefficient(g.poly, t), [h.poly for h in relations])
        if not inverse:
            return g
        inverse = integral(inverse)
        self._spend(inverse.number_of_terms() * g.poly.number_of_terms())
        steps: list[tuple[Poly, Poly, Element]] = [(inverse, ring.work.zero(), g)]
        poly = self._reduced(graded_remainder(inverse * g.poly, self._monic), relations, steps)
        if not poly or ring.leading_monomial(poly) != t:  # else we have multiplied by a unit
            return g
        return self._element(self._reduced(poly, self.basis, steps), g, steps, g.content)

    def _price(self, g: Element) -> int:
        """Measure the new conditions that an element brings."""
        return sum(degree(f) ** 2 for f in g.content if f not in self._nonzero)

    def _accept(self, g: Element, others: Sequence[Element]) -> None:
        self._nonzero.update(g.content)
        self.conditions.update(dict.fromkeys(g.content))
        self.basis = sorted([*others, g], key=lambda h: h.weight)

    def _add(self, new: Element) -> None:
        """Take an element into the basis, with the criteria of Gebauer and Möller."""
        t = new.monomial
        self._pairs = [
            (m, f, g)
            for m, f, g in self._pairs
            if not divides(t, m) or m in (_lcm(t, f.monomial), _lcm(t, g.monomial))
        ]
        partners: dict[Exponents, Element | None] = {}
        for g in self.basis:
            if sum(m := _lcm(t, g.monomial)) == sum(t) + sum(g.monomial):
                partners[m] = None
            partners.setdefault(m, g)
        self._pairs += [
            (m, g, new)
            for m, g in partners.items()
            if g and not any(other != m and divides(other, m) for other in partners)
        ]
        kept = [g for g in self.basis if not divides(t, g.monomial)]
        self._accept(new, kept)
        for g in kept:  # shorten the tails, where that needs no new condition
            if g.poly.reduce([self._monomial(t)]) != g.poly:
                others = [h for h in self.basis if h is not g]
                if (shorter := self._remainder(g, others, ())) and not self._price(shorter):
                    self._accept(shorter, others)

    def run(self, generators: Iterable[Poly]) -> None:
        """Complete generators and equations to a basis, the lowest degree first, then the simplest."""

        def height(monomial: Exponents) -> int:
            return sum(monomial[: self._graded])

        key = self._ring.variable_key
        waiting = [
            self._element(f, i, []) for i, f in enumerate([*generators, *self._equations]) if f
        ]
        while (waiting or self._pairs) and all(any(g.monomial) for g in self.basis):
            progress.pulse()
            low = min(map(height, [*(g.monomial for g in waiting), *(p[0] for p in self._pairs)]))
            due = [self._s_remainder(*pair) for pair in self._pairs if height(pair[0]) == low]
            due += [
                self._remainder(g, self.basis, g.content)
                for g in waiting
                if height(g.monomial) == low
            ]
            self._pairs = [pair for pair in self._pairs if height(pair[0]) > low]
            waiting = [g for g in waiting if height(g.monomial) > low]
            if ready := sorted(
                filter(None, due), key=lambda g: (key(g.monomial), self._price(g), g.weight)
            ):
                waiting += ready[1:]
                self._add(self._made_monic(ready[0]))


class _Inversion(Buchberger):
    """A run that only seeks a multiplier. That is checked afterwards, so no content matters."""

    def _factors(self, content: Poly) -> tuple[Poly, ...]:
        return ()

    def _made_monic(self, g: Element) -> Element:
        return g
