"""Kalkbrener's step: group a basis by its leading monomials, and split a segment on their coefficients.

A Gröbner basis of I + ⟨E⟩ specialises to a Gröbner basis at each point of V(E) at which its polynomials in
the parameters alone vanish, and at which each minimal leading monomial has a member whose leading
coefficient does not (Kalkbrener 1997; Kapur, Sun and Wang 2010).

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: [B.segment() for B in ComprehensiveGroebnerSystem("a*x + 1", "a", faithful=False)]
    [a != 0, a = 0]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import minimal_monomials
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety


class Lead(NamedTuple):
    """A polynomial, and the row of its leading monomial. On a variety, that is the first that survives."""

    member: ParametricPolynomial
    row: int

    @property
    def coefficient(self) -> Poly:
        """The leading coefficient, as it stands in the polynomial."""
        return self.member.coefficient(self.row)

    def coefficient_on(self, variety: Variety) -> Poly:
        """Return the leading coefficient, reduced modulo the variety on which it was found."""
        return variety.lead(self.member)[1]


class Leads:
    """Some polynomials by their leading monomials in X.

    On a variety, the terms whose coefficients lie in its ideal do not count.
    """

    def __init__(
        self, ring: BlockRing, polys: Iterable[ParametricPolynomial], variety: Variety | None = None
    ) -> None:
        self._ring = ring
        self.groups: dict[Exponents, list[Lead]] = {}
        #: The polynomials that have a leading monomial, in their order.
        self.members: list[ParametricPolynomial] = []
        for g in polys:
            row, coefficient = (0, True) if variety is None else variety.lead(g)
            if coefficient is not None:
                self.members.append(g)
                self.groups.setdefault(g.monomial(row), []).append(Lead(g, row))

    def take_constants(self) -> list[Poly]:
        """Remove the polynomials in the parameters alone, and return them."""
        return [lead.coefficient for lead in self.groups.pop(self._ring.one, ())]

    def minimal(self) -> dict[Exponents, list[Lead]]:
        """Return the groups of the minimal monomials, ascending."""
        ascending = sorted(self.groups, key=self._ring.variable_key)
        return {t: self.groups[t] for t in minimal_monomials(ascending)}


def is_finite(monomials: Sequence[Exponents], size: int) -> bool:
    """Tell whether some monomials in so many variables leave finitely many standard ones."""
    return all(any(t[i] == sum(t) for t in monomials) for i in range(size))
