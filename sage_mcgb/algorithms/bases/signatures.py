"""The least polynomial of I that serves a need at the generic point of a prime P.

A signature algorithm, after Gao, Volny and Wang (2016), on pairs (f, f mod P) with f in I. The signature is
the leading monomial of f, and signatures are taken in rising order. For each, the image is made as
small as polynomials with smaller signatures can make it. So the first image that has the wanted
monomial on top belongs to the least leading monomial.

All polynomials here lie in the ring with the user's order on the parameters.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: list(MinimalCGB("u*y + x, v*z + x + 1", "v,u", variables="z,y,x", order="lex").least())
    [u*y + x, v*z + x + 1, v*z + (-u)*y + 1]
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from ...core.rings import singular
from ...core.rings.division import Divisors
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety
from ...execution import progress
from ..budget import Budget


class Signed(NamedTuple):
    """A polynomial of I with its normal form modulo P, and the leading monomials of both."""

    poly: Poly
    image: Poly
    signature: Poly
    lead: Poly


class Search:
    """The pairs for one prime, computed as far as questions have needed them.

    ``basis`` is the reduced Gröbner basis of I.
    """

    def __init__(self, prime: Variety, basis: Sequence[Poly], budget: Budget) -> None:
        self._ring, self._ordered, self._budget = prime.ring, prime.ring.ordered, budget
        self._prime = Divisors(singular.groebner([self._ordered(p) for p in prime.basis]))
        self._pairs: list[Signed] = []
        self._vanishing: list[Poly] = []  # members of I with the image zero
        self._signatures: list[Poly] = []  # theirs
        self._waiting: list[tuple[Any, ...]] = []
        self._numbers = count()
        one = self._ordered.one()
        for g in basis:
            self._wait(one, Signed(g, image := self._prime.remainder(g), g.lm(), image.lm()))

    def _wait(self, shift: Poly, pair: Signed) -> None:
        entry = shift * pair.signature, shift * pair.lead, next(self._numbers), shift, pair
        heappush(self._waiting, entry)

    def _vanish(self, poly: Poly) -> None:
        if poly.lm().reduce(self._signatures) if self._signatures else True:
            self._vanishing.append(poly)
            self._signatures.append(poly.lm())

    def _is_covered(self, signature: Poly, lead: Poly) -> bool:
        """Tell whether a known multiple has this signature and a smaller image."""
        divides, quotient = self._ordered.monomial_divides, self._ordered.monomial_quotient
        if self._signatures and not signature.reduce(self._signatures):
            return True
        return any(
            divides(p.signature, signature) and quotient(signature, p.signature) * p.lead < lead
            for p in self._pairs
        )

    def _reduced(self, poly: Poly, image: Poly) -> Signed:
        """Lower the image as far as smaller signatures can."""
        divides, quotient = self._ordered.monomial_divides, self._ordered.monomial_quotient
        signature = poly.lm()
        while image := self._prime.remainder(image):
            lead = image.lm()
            for p in self._pairs:
                if (
                    divides(p.lead, lead)
                    and (m := quotient(lead, p.lead)) * p.signature < signature
                ):
                    self._budget.spend(poly.number_of_terms() + len(self._pairs))
                    m *= image.lc()
                    poly, image = poly - m * p.poly, image - m * p.image
                    break
            else:
                return Signed(poly * ~image.lc(), image * ~image.lc(), signature, lead)
        return Signed(poly, image, signature, image)

    def _add(self, new: Signed) -> None:
        lcm, quotient = self._ordered.monomial_lcm, self._ordered.monomial_quotient
        for p in self._prime.polys:
            self._wait(quotient(lcm(new.lead, p.lm()), new.lead), new)
        for old in self._pairs:
            common = lcm(new.lead, old.lead)
            mine, theirs = quotient(common, new.lead), quotient(common, old.lead)
            if (own := mine * new.signature) != (other := theirs * old.signature):
                self._wait(*((mine, new) if own > other else (theirs, old)))
        self._pairs.append(new)
        for p in self._prime.polys:
            self._vanish(p * new.poly)

    def _step(self) -> None:
        """Settle the least signature that waits, from the multiple with the least image."""
        progress.pulse()
        signature, lead, _, shift, pair = heappop(self._waiting)
        while self._waiting and self._waiting[0][0] == signature:
            heappop(self._waiting)
        self._budget.spend(len(self._pairs))
        if not self._is_covered(signature, lead):
            found = self._reduced(shift * pair.poly, shift * pair.image)
            if found.image:
                self._add(found)
            else:
                self._vanish(found.poly)

    def least(self, t: Exponents) -> Poly:
        """Return the least polynomial that serves a minimal generator of the leading ideal."""
        top = self._ring.leading_monomial
        while (found := next((p for p in self._pairs if top(p.lead) == t), None)) is None:
            self._step()
        return self._shortened(found.poly, self._ordered(self._ring.monomial(t)))

    def _shortened(self, poly: Poly, t: Poly) -> Poly:
        """Reduce the tail by all multiples whose image lies below the monomial."""
        divides, quotient = self._ordered.monomial_divides, self._ordered.monomial_quotient
        zero = self._ordered.zero()
        reducers = [Signed(f, zero, f.lm(), zero) for f in self._vanishing]
        reducers += [p for p in self._pairs if p.lead < t]
        done, rest = poly.lt(), poly - poly.lt()
        while rest:
            progress.pulse()
            lead = rest.lm()
            for p in reducers:
                if divides(p.signature, lead):
                    m = quotient(lead, p.signature)
                    if not p.image or m * p.lead < t:
                        self._budget.spend(rest.number_of_terms())
                        rest -= m * (rest.lc() / p.poly.lc()) * p.poly
                        break
            else:
                done, rest = done + rest.lt(), rest - rest.lt()
        return done
