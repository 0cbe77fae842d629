"""Ideals of K[U], each held once by its reduced Gröbner basis, with what is known about it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property, reduce
from itertools import takewhile
from typing import Any

from sage.rings.rational_field import QQ

from ...strategy import STRATEGY
from ..rings import engines, singular
from ..rings.block_ring import BlockRing
from ..rings.division import graded_remainder
from ..rings.exponents import degree
from ..rings.maps import rabinowitsch
from ..rings.parametric import ParametricPolynomial
from ..rings.polynomials import cost, normalized, plain_basis
from ..rings.procedures import radical_generators
from ..rings.protocols import Poly

Inequation = tuple[Poly, ...]  # the condition that some of these polynomials is nonzero
#: A substitution that may pass this degree takes longer than Singular's radical.
_HIGHEST_SUBSTITUTED = 36


def _is_graph_over_a_reduced_hypersurface(ring: BlockRing, equations: Sequence[Poly]) -> bool:
    """Recognise a radical ideal by solving equations c·u + p for u, which keeps the quotient ring. May miss a case."""
    polys = sorted(equations, key=cost)
    while len(polys) > 1:
        solvable = ((p, u) for p in polys for u in p.variables() if p.degree(u) == 1)
        found = next(((p, u) for p, u in solvable if p.coefficient({u: 1}).is_constant()), None)
        if found is None or degree(found[0]) * max(map(degree, polys)) > _HIGHEST_SUBSTITUTED:
            return False
        p, u = found
        value = u - p * ~p.coefficient({u: 1}).lc()
        images = [u.parent()(q.subs({u: value})) for q in polys]
        polys = plain_basis(images) or sorted(filter(None, images), key=cost)
    return all(sum(map(degree, ring.factors(p))) == degree(p) for p in polys)


class Variety:
    """An ideal of K[U] and its zeros. Get one from ``Variety.of``; compare with ``is``."""

    def __init__(self, ring: BlockRing, basis: tuple[Poly, ...]) -> None:
        self.ring = ring
        self.basis = basis
        self.is_empty = bool(basis) and basis[0].is_constant()
        #: The basis of I + ⟨E⟩ after the generators of I, since several segments may share E.
        self.bases: list[tuple[tuple[Poly, ...], Any]] = []
        #: Faithful forms of generic bases, by the generators of I and the inequations.
        self.generic_forms: dict[Hashable, list[Poly]] = {}
        self.primes: list[Variety] | None = None  # the minimal ones, once they are known
        self._leads: dict[ParametricPolynomial, tuple[int, Any]] = {}
        self._cuts: dict[Inequation, Variety] = {}
        self._saturations: dict[Inequation, Variety] = {}

    @staticmethod
    def of(ring: BlockRing, polys: Sequence[Poly]) -> Variety:
        """Return the variety of some polynomials in K[U]."""
        basis = plain_basis(polys)
        if basis is None:
            basis = engines.segment_basis(ring, polys)
        return Variety.with_basis(ring, tuple(basis))

    @staticmethod
    def with_basis(ring: BlockRing, basis: tuple[Poly, ...]) -> Variety:
        """Return the one variety with this reduced Gröbner basis."""
        return ring.known_varieties.setdefault(basis, Variety(ring, basis))

    def __reduce__(self) -> tuple[object, ...]:
        return Variety.with_basis, (self.ring, self.basis)

    def moved(self, ring: BlockRing) -> Variety:
        """Return the same variety in a ring with the same parameters."""
        if ring is self.ring:
            return self
        return Variety.with_basis(ring, tuple(map(ring.adopt_condition, self.basis)))

    def reduce(self, poly: Poly) -> Poly:
        """Return the normal form of a polynomial."""
        if not self.basis or (poly.is_constant() and not self.is_empty):
            return poly
        return graded_remainder(poly, self.basis)

    def lead(self, member: ParametricPolynomial) -> tuple[int, Any]:
        """Return the first row with a coefficient outside the ideal, and that coefficient reduced.

        If there is none, the row is one past the last and the coefficient is ``None``.
        """
        found = self._leads.get(member)
        if found is None:
            if coefficient := self.reduce(member.coefficient(0)):
                return self._leads.setdefault(member, (0, coefficient))
            found = len(member.rows), None
            if len(member.rows) > 1 and (rest := self.reduce(member.poly)):
                t = self.ring.leading_monomial(rest)
                found = member.rows[t], self.ring.coefficient(rest, t)
            self._leads[member] = found
        return found

    def cut(self, polys: Inequation) -> Variety:
        """Return the part where the polynomials vanish."""
        if not self.basis:
            return Variety.of(self.ring, polys)
        found = self._cuts.get(polys)
        if found is None:
            found = self._cuts[polys] = Variety.of(self.ring, self.basis + polys)
        return found

    def saturate(self, inequation: Inequation) -> Variety:
        """Return the closure of the part outside V(inequation), for nonzero reduced polynomials."""
        if self.is_known_prime:
            return self
        found = self._saturations.get(inequation)
        if found is None:
            if len(self.nonlinear) == 1:
                found = self._without_factors(inequation)
            elif len(inequation) == 1:
                found = self._eliminate(inequation[0])
            else:
                found = self._outside_all(inequation)
            self._saturations[inequation] = found
        return found

    def _without_factors(self, inequation: Inequation) -> Variety:
        """Saturate a hypersurface of a linear space: drop the factors that divide each polynomial."""
        (equation,) = self.nonlinear
        while not (common := reduce(lambda f, g: f.gcd(g), inequation, equation)).is_constant():
            equation //= common
        return self if equation == self.nonlinear[0] else self.cut((normalized(equation),))

    def _eliminate(self, poly: Poly) -> Variety:
        """Saturate by eliminating z from z·poly = 1, which has a solution where the polynomial is nonzero."""
        z = self.ring.work.gen(0)
        basis = engines.segment_basis(self.ring, [*self.basis, *rabinowitsch([z], [poly])])
        return Variety.with_basis(self.ring, tuple(takewhile(lambda g: not g.degree(z), basis)))

    def _outside_all(self, inequation: Inequation) -> Variety:
        """Saturate by several polynomials: by each on the zeros of the earlier ones, which is quicker."""
        if self.cut(inequation).is_empty:
            return self
        parts, rest, polys = [], self, list(inequation)
        while polys:
            first = (normalized(min(polys, key=cost)),)
            parts.append(rest if first[0].is_constant() else rest.saturate(first))
            if parts[-1] is rest:
                break
            rest = rest.cut(first)
            polys = [reduced for p in polys if (reduced := rest.reduce(p))]
        return reduce(Variety.join, parts)

    def join(self, other: Variety) -> Variety:
        """Return the union of two varieties."""
        if self.contains(other):
            return self
        if other.contains(self):
            return other
        return Variety.of(self.ring, singular.intersect(self.basis, other.basis))

    def contains(self, other: Variety) -> bool:
        """Tell whether this ideal lies in the other, so that its zeros hold the other's."""
        return not any(other.reduce(g) for g in self.basis)

    @cached_property
    def nonlinear(self) -> list[Poly]:
        """The equations of degree two or more. The linear ones only eliminate some parameters."""
        return [g for g in self.basis if degree(g) > 1]

    @cached_property
    def branching(self) -> tuple[Poly, ...]:
        """The factors of the first reducible basis element; empty if there is none."""
        for g in self.nonlinear:
            factors = self.ring.factors(g)
            if len(factors) > 1 or factors[0] != g:
                return factors
        return ()

    @cached_property
    def is_known_prime(self) -> bool:
        """Whether the ideal is plainly prime: all equations are linear but one, which is irreducible."""
        nonlinear = self.nonlinear
        return not nonlinear or (len(nonlinear) == 1 and not self.branching)

    @cached_property
    def is_large(self) -> bool:
        """Whether a saturation may take long, for its coefficients swell."""
        terms = sum(g.number_of_terms() for g in self.nonlinear)
        return (
            self.ring.field is QQ and terms > STRATEGY.large_from_terms and not self.is_known_prime
        )

    @cached_property
    def dimension(self) -> int:
        """The dimension of the zeros; -1 if there are none."""
        if self.is_empty:
            return -1
        if len(self.nonlinear) < 2:
            return len(self.ring.spec.parameters) - len(self.basis)
        return singular.dimension(self.basis, self.ring.work) - self.ring.width

    @cached_property
    def radical(self) -> Variety:
        """The variety of all polynomials that vanish on this one."""
        ring = self.ring
        if self.is_empty or self.is_known_prime or self.primes == [self]:
            return self
        if all(max(g.lm().degrees()) == 1 for g in self.basis):
            return self
        if len(self.nonlinear) == 1:
            product = ring.work.one()
            for factor in ring.factors(self.nonlinear[0]):
                product *= factor
            return self.cut((normalized(product),))
        if _is_graph_over_a_reduced_hypersurface(ring, self.nonlinear):
            return self
        larger = self.cut(tuple(radical_generators(self.basis)))
        for g in larger.basis:
            if (rest := self.reduce(g)) and not self.saturate((rest,)).is_empty:
                raise ArithmeticError("Singular returned a wrong radical")
        return larger
