"""Division and pseudo-division of polynomials.

Singular's own reduction checks no exponents, so every reduction by more than monomials goes through
this module, which keeps them in range.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

from ...strategy import STRATEGY
from . import flint
from .exponents import ALWAYS_HELD, capacity, degree, too_large
from .maps import dehomogenised, homogenised
from .protocols import Poly, Ring


def graded_remainder(poly: Poly, divisors: Sequence[Poly]) -> Poly:
    """Divide by polynomials that lead with a term of their full degree, as all in K[U] do.

    No step then raises the degree.
    """
    if (top := degree(poly)) > ALWAYS_HELD and top > capacity(poly.parent()):
        raise too_large()
    if top > STRATEGY.flint_from_terms and len(divisors) == 1:
        (divisor,), ring = divisors, poly.parent()
        if flint.pays(ring, divisors) and top >= degree(divisor) and divisor.is_univariate():
            return flint.from_flint(flint.to_flint(poly) % flint.to_flint(divisor), ring)
    return poly.reduce(divisors)


class Divisors:
    """Nonzero polynomials to divide by, in any term order.

    Where a step may raise the degree, all is made homogeneous with one more name, and the
    dividend gets the highest degree that fits. No step can then go beyond it.
    """

    def __init__(self, polys: Sequence[Poly] = ()) -> None:
        self.polys: list[Poly] = []
        self._leads: list[Poly] = []
        self._homogeneous: list[Poly] = []
        self._is_graded = True
        for poly in polys:
            self.add(poly)

    def add(self, poly: Poly) -> None:
        """Add one more divisor."""
        self.polys.append(poly)
        self._leads.append(poly.lm())
        if isinstance(poly.parent(), MPolynomialRing_libsingular):
            self._is_graded = self._is_graded and degree(poly) == degree(self._leads[-1])

    @cached_property
    def _wider(self) -> tuple[Ring, int]:
        """The ring with one more name, which breaks no ties, and the highest degree that it holds."""
        ring = self.polys[0].parent()
        names = (*ring.variable_names(), ring.variable_names()[0] + "h")
        order = ring.term_order() + TermOrder("lex", 1)
        wider = PolynomialRing(ring.base_ring(), len(names), names, order=order)
        return wider, min(capacity(ring), capacity(wider))

    def _homogenised(self, poly: Poly, padded: bool) -> Poly:
        wider, top = self._wider
        if degree(poly) > top:
            raise too_large()
        return homogenised(poly, wider, top if padded else degree(poly), wider.ngens() - 1)

    def remainder(self, poly: Poly) -> Poly:
        """Return the remainder of a polynomial; for a Gröbner basis, its normal form."""
        ring = poly.parent()
        if not self.polys or not poly:
            return poly
        if not isinstance(ring, MPolynomialRing_libsingular):  # as over QQbar
            return poly.reduce(self.polys)
        if self._is_graded:
            return graded_remainder(poly, self.polys)
        if poly.reduce(self._leads) == poly:
            return poly
        known = len(self._homogeneous)
        self._homogeneous += [self._homogenised(g, False) for g in self.polys[known:]]
        found = self._homogenised(poly, True).reduce(self._homogeneous)
        rest = dehomogenised(found, ring, ring.ngens())
        if rest.reduce(self._leads) != rest:
            raise too_large()
        return rest


def reduce_tails(ascending: Sequence[Poly]) -> list[Poly]:
    """Reduce each element of a Gröbner basis by the smaller ones."""
    smaller = Divisors()
    for g in ascending:
        if rest := smaller.remainder(g):
            smaller.add(rest)
    return smaller.polys


def pseudo_step(poly: Poly, monomial: Poly, lead: Poly) -> tuple[Poly, Poly]:
    """Return s and q such that s·poly − q·g cancels the multiples of a monomial in ``poly``.

    Here g is any polynomial that leads with ``lead`` times that monomial, and s is a factor of ``lead``.
    """
    quotient = (poly - poly.reduce([monomial])) // monomial
    if lead.is_constant():
        return lead.parent().one(), quotient * ~lead.lc()
    shared = lead.gcd(quotient)
    return lead // shared, quotient // shared
