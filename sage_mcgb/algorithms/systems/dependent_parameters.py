"""Buchberger's algorithm on a variety, where some parameters depend on the free ones.

Those become the smallest variables, and the equations of the variety become further generators. Such a run has many
monomials with short coefficients, on which Singular's arithmetic is the quicker, by up to ten times.

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(probe_from_bezout=0):
    ....:     generic_branch("a*x - 1", "a,b", segment="a^2 = b^3 + 1").leading_monomials()
    [x]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...core.rings.arithmetic import SingularArithmetic
from ...core.rings.division import graded_remainder
from ...core.rings.exponents import degree
from ...core.rings.maps import rabinowitsch
from ...core.rings.packed_monomials import Reducers
from ...core.rings.polynomials import integral
from ...core.rings.protocols import Poly
from ..budget import Budget
from .buchberger import Buchberger, Element, Step
from .inverses import finite_inverse, is_finite


class OnAVariety(Buchberger[Poly, Poly]):
    """One run modulo some ``equations``.

    The first ``graded`` variables of the ring are those of the system, and the others are dependent
    parameters. Only the former count for the degree of a pair.
    """

    arithmetic: SingularArithmetic

    def __init__(
        self,
        arithmetic: SingularArithmetic,
        equations: Sequence[Poly],
        nonzero: Iterable[Poly],
        graded: int,
        budget: Budget,
        traced: bool,
    ) -> None:
        super().__init__(arithmetic, nonzero, budget, traced)
        self._ring, self._equations, self._graded = arithmetic.ring, equations, graded
        self._monic = [e for e in equations if degree(e) == sum(self._ring.leading_monomial(e))]
        #: With these bits, ``t & in_x`` is the part of a monomial that is free of the dependent parameters.
        self._in_x = arithmetic.monomials.mask(graded)

    def run(self, generators: Iterable[Poly]) -> None:
        super().run([*generators, *self._equations])

    def _degree(self, t: int) -> int:
        return super()._degree(t & self._in_x)

    def _whole_coefficient(self, poly: Poly, t: int) -> Poly:
        """Return the coefficient, in free and dependent parameters, of the part of t that lies in X."""
        others = [None] * (self._ring.work.ngens() - self._graded)
        return poly.coefficient([*self.arithmetic.monomials.exponents(t)[: self._graded], *others])

    def _cancel(
        self, poly: Poly, t: int, c: Poly, by: Element[Poly, Poly], steps: list[Step]
    ) -> Poly:
        rest = super()._cancel(poly, t, c, by, steps)
        return graded_remainder(rest, self._monic) if self._monic and t & self._in_x else rest

    def _reduce_once(self, poly: Poly, t: int, by: Element[Poly, Poly], steps: list[Step]) -> Poly:
        if by.monomial & ~self._in_x:
            return super()._reduce_once(poly, t, by, steps)
        return self._cancel(poly, t & self._in_x, self._whole_coefficient(poly, t), by, steps)

    def _inverse(self, c: Poly, relations: Sequence[Poly]) -> Poly | None:
        """Return an inverse modulo relations among the parameters, up to a factor in the free ones."""
        ring, z = self._ring, self._ring.work.gen(0)
        if is_finite(ring, [c, *relations]):
            names = slice(self._graded, ring.width)
            return finite_inverse(ring, c, relations, names, self._budget)
        euclid = _Inversion(self.arithmetic, self._equations, (), self._graded, self._budget, False)
        euclid.run(rabinowitsch([z], [c]))
        lines = (g.poly for g in euclid.basis if g.monomial == self.arithmetic.leading_monomial(z))
        return next((line.coefficient({z: 0}) for line in lines), None)

    def _prepared(self, g: Element[Poly, Poly]) -> Element[Poly, Poly]:
        """Make a leading coefficient free of the dependent parameters, unless it is a zero divisor.

        The pairs with the equations would do the same, but in many steps, each with its content.
        """
        if (t := g.monomial & self._in_x) in (0, g.monomial):
            return g
        relations = [h for h in self.basis if not h.monomial & self._in_x]
        inverse = self._inverse(self._whole_coefficient(g.poly, t), [h.poly for h in relations])
        if not inverse:
            return g
        inverse = integral(inverse)
        self._budget.spend(inverse.number_of_terms() * g.size)
        steps = [Step(inverse, self._ring.work.zero(), g.derivation)]
        poly = graded_remainder(inverse * g.poly, self._monic)
        poly = self._reduced(poly, Reducers(self.arithmetic.monomials, relations), steps)
        if not poly or self.arithmetic.leading_monomial(poly) != t:  # else it was a unit
            return g
        poly = self._reduced(poly, self._reducers, steps)
        return self._element(poly, g.derivation, steps, g.content)


class _Inversion(OnAVariety):
    """A run that only seeks a multiplier. That is checked afterwards, so no content matters."""

    def _factors(self, content: Poly) -> tuple[Poly, ...]:
        return ()

    def _prepared(self, g: Element[Poly, Poly]) -> Element[Poly, Poly]:
        return g
