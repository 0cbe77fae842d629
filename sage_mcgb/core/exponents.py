"""Keep exponents inside what Singular can hold.

Singular packs each exponent into 16 bits or more. Sage checks products and powers, and ``std``
checks itself, but reductions and ``slimgb`` wrap around in silence. So every reduction by more
than monomials goes through this module.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

Poly = Any
Ring = Any

_ALWAYS_HELD = 2**16 - 1


def too_large() -> NotImplementedError:
    """Return the error for an exponent that does not fit."""
    return NotImplementedError("an exponent in this computation grew past what Singular can hold")


def degree(poly: Poly) -> int:
    """Return the total degree, whatever weights the term order has."""
    return poly.total_degree(std_grading=True)


def check_degree(bound: int) -> None:
    """Refuse a computation that checks no exponents, if its degrees may reach this bound."""
    if 2 * bound > _ALWAYS_HELD:  # it may divide a product of two
        raise too_large()


def _capacity(ring: Ring) -> int:
    """Return an exponent that the ring holds. It depends on the number of names."""
    for bits in (30, 20):
        try:
            ring.gen(0) ** (2**bits - 1)
        except OverflowError:
            continue
        return 2**bits - 1
    return _ALWAYS_HELD


def bezout_number(polys: Sequence[Poly]) -> int:
    """Return the product of the degrees: a guess at the size of a Gröbner basis's exponents."""
    return prod(max(degree(p), 1) for p in polys)


def suits_slimgb(polys: Sequence[Poly]) -> bool:
    """Tell whether the degrees are so low that ``slimgb``, which checks nothing, may be used."""
    return bezout_number(polys) <= _ALWAYS_HELD // 4


def graded_remainder(poly: Poly, divisors: Sequence[Poly]) -> Poly:
    """Divide by polynomials that lead with a term of their full degree, as all in K[U] do.

    No step then raises the degree.
    """
    if (top := poly.total_degree(std_grading=True)) > _ALWAYS_HELD and top > _capacity(
        poly.parent()
    ):
        raise too_large()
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
    def _wider(self) -> tuple[Ring, Ring, int]:
        """Two rings with one more name, graded and in the given order, and their top degree."""
        ring = self.polys[0].parent()
        names = (*ring.variable_names(), ring.variable_names()[0] + "h")
        graded, ordered = (
            PolynomialRing(ring.base_ring(), len(names), names, order=order)
            for order in ("degrevlex", ring.term_order() + TermOrder("lex", 1))
        )
        return graded, ordered, min(_capacity(ring), _capacity(ordered))

    def _homogenised(self, poly: Poly, padded: bool) -> Poly:
        graded, ordered, top = self._wider
        if (spare := top - degree(poly)) < 0:
            raise too_large()
        h = graded.gens()[-1]
        homogeneous = graded(poly).homogenize(h)
        if padded:
            homogeneous *= h**spare
        return ordered(homogeneous)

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
        exponents = found.exponents(as_ETuples=False)
        rest = ring({e[:-1]: c for e, c in zip(exponents, found.coefficients())})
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
