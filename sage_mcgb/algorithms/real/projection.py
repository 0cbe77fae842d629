"""Irreducible polynomials in ordered variables, and their projection.

The *level* of a polynomial is the index of its last variable. By the theorem of Lazard (1994; proved by
McCallum, Parusiński and Paunescu, 2019), its real roots in that variable are continuous functions
over a connected manifold on which its discriminant and its leading and trailing coefficients keep
Lazard's valuation: the lexicographically least exponent in their Taylor series. The trailing one is
needed only where the leading one is zero (Brown and McCallum, 2020). The roots of two polynomials keep
their order if the resultant keeps its valuation too.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x: x^2 + b*x + c = 0")
    b^2 - 4*c >= 0
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...core.rings import flint, interpolation, singular
from ...core.rings.block_ring import graded_ring
from ...core.rings.exponents import degree
from ...core.rings.maps import terms
from ...core.rings.polynomials import integral, is_plainly_irreducible, occurring
from ...core.rings.protocols import Exponents, Poly, Scalar
from ..budget import Budget


def nested(table: Sequence[tuple[Exponents, Scalar]], level: int) -> Any:
    """Return terms as PARI's vector of coefficients in one variable, and so on down to the first."""
    if not table:
        return 0
    rows: list[Any] = [[] for _ in range(1 + max(e[level] for e, _ in table))]
    for term in table:
        rows[term[0][level]].append(term)
    if not level:
        return pari([row[0][1] if row else 0 for row in rows]).Polrev()
    return pari([nested(row, level - 1) for row in rows])


class Factor:
    """An irreducible polynomial with coprime integer coefficients. Get one from ``Space.factors``."""

    def __init__(self, space: Space, poly: Poly) -> None:
        self.space, self.poly = space, poly
        degrees = poly.degrees()
        self.level: int = occurring(poly)[-1]
        self.degree: int = degrees[self.level]
        self.variable = space.ring.gen(self.level)
        self._resultants: dict[Factor, list[Factor]] = {}

    @cached_property
    def key(self) -> tuple[object, ...]:
        """Orders polynomials by their level, and then by how hard they are to project."""
        poly = self.poly
        return self.level, self.degree, degree(poly), poly.number_of_terms(), list(terms(poly))

    def __lt__(self, other: Factor) -> bool:
        return self.key < other.key

    @cached_property
    def nested(self) -> Any:
        """The form in which PARI evaluates it."""
        return nested(list(terms(self.poly)), self.level)

    @cached_property
    def leading(self) -> list[Factor]:
        """The factors of the leading coefficient."""
        return self.space.factors(self.poly.coefficient({self.variable: self.degree}))

    @cached_property
    def trailing(self) -> list[Factor]:
        """The factors of the trailing coefficient; none if the polynomial can nowhere vanish wholly."""
        column = [self.poly.coefficient({self.variable: k}) for k in range(self.degree + 1)]
        return [] if any(c and c.is_constant() for c in column) else self.space.factors(column[0])

    def _eliminated(self, other: Poly) -> list[Factor]:
        sizes = (p.number_of_terms() for p in (self.poly, other))
        self.space.budget.spend(
            next(sizes) * next(sizes) * (self.degree * other.degree(self.variable)) ** 2
        )
        return self.space.factors(singular.resultant(self.poly, other, self.variable))

    @cached_property
    def discriminant(self) -> list[Factor]:
        """The factors of the discriminant, and those of the leading coefficient."""
        return self._eliminated(self.poly.derivative(self.variable)) if self.degree > 1 else []

    @cached_property
    def double_root(self) -> Any:
        """The first subresultant with the derivative, for PARI; ``None`` if it is zero or out of reach."""
        others = len(self.poly.variables()) - 1
        if self.degree < 3 or not 0 < others < 3 or not flint.is_usable(self.space.ring):
            return None
        slope = self.poly.derivative(self.variable)
        found = interpolation.subresultant(self.poly, slope, self.variable, 1)
        return nested(list(terms(found)), self.level) if found else None

    def resultant(self, other: Factor) -> list[Factor]:
        """Return the factors of the resultant with another polynomial of this level."""
        if other is not self and other not in self._resultants:
            self._resultants[other] = other._resultants[self] = self._eliminated(other.poly)
        return self._resultants.get(other, [])


class Space:
    """A ring whose variables are in the order of their levels. It holds each factor once."""

    def __init__(self, size: int, budget: float = inf) -> None:
        self.ring = graded_ring(QQ, max(size, 1))
        self.budget = Budget(budget)
        self._irreducible: dict[Poly, Factor] = {}
        self._powers: dict[Poly, list[tuple[Factor, int]]] = {}

    def factor(self, irreducible: Poly) -> Factor:
        """Return the one object for an irreducible polynomial."""
        poly = integral(irreducible)
        if poly not in self._irreducible:
            self._irreducible[poly] = Factor(self, poly)
        return self._irreducible[poly]

    def powers(self, poly: Poly) -> list[tuple[Factor, int]]:
        """Return the factors of a polynomial, with their exponents."""
        if poly.is_constant():
            return []
        if (poly := integral(poly)) not in self._powers:
            is_plain = poly in self._irreducible or is_plainly_irreducible(poly)
            found = [(poly, 1)] if is_plain else singular.factor_powers(poly)
            self._powers[poly] = sorted((self.factor(f), k) for f, k in found)
        return self._powers[poly]

    def factors(self, poly: Poly) -> list[Factor]:
        """Return the distinct factors of a polynomial."""
        return [f for f, _ in self.powers(poly)]
