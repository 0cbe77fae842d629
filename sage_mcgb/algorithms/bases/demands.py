"""What every comprehensive Gröbner basis must hold, and whether one polynomial can meet several such demands.

docs/fewest.rst has the statements and their proofs.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("u*x, v*x", "u,v").lower_bound()
    2
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import sub
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.modules import affordable_basis
from ...core.rings.parametric import ParametricPolynomial, monic_of
from ...core.rings.polynomials import divides, sum_of, words
from ...core.rings.protocols import Exponents, Poly, Scalar
from ...core.sets import descriptions
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from ..budget import Budget


class Demand(NamedTuple):
    """So many members have no term above a monomial modulo one prime, and its coefficient outside ``base``.

    If the two primes are the same, this is a *pair*, and the one member serves it. Otherwise ``base`` is the
    smaller prime, and the monomial leads no polynomial of the ideal modulo the larger.
    """

    prime: Variety
    monomial: Exponents
    base: Variety
    number: int = 1

    @property
    def is_pair(self) -> bool:
        """Whether the two primes are the same."""
        return self.prime is self.base

    def is_met_by(self, member: ParametricPolynomial) -> bool:
        """Tell whether a polynomial of the ideal counts."""
        row = member.rows.get(self.monomial)
        if row is None or self.prime.lead(member)[0] < row:
            return False
        return bool(self.base.reduce(member.coefficient(row)))


def pair(prime: Variety, monomial: Exponents) -> Demand:
    """Return the demand for a member that has a leading monomial at the generic point of a prime."""
    return Demand(prime, monomial, prime)


def plainly_excludes(first: Demand, second: Demand) -> bool:
    """Tell whether the first demand puts the coefficient into a prime that the second keeps it out of."""
    key = first.prime.ring.variable_key
    is_above = key(second.monomial) > key(first.monomial)
    is_zero = is_above or (second.monomial == first.monomial and not first.is_pair)
    return is_zero and first.prime.contains(second.base)


class _Top(NamedTuple):
    """An element of the module at the level T, and its coefficients there, each modulo its prime."""

    vector: list[Poly]
    coefficients: list[Poly]


def _size(vectors: Sequence[Sequence[Poly]]) -> int:
    return sum(words(p) for p in filter(None, chain(*vectors)))


class Module:
    """The polynomials of the ideal that have nothing above the monomial of each of some demands, modulo its prime.

    Place i of the module holds a polynomial modulo the i-th prime, times T/tᵢ, where T is the least common
    multiple of the monomials. The wanted polynomials are then the elements with no monomial above T.
    """

    def __init__(self, problem: Problem, demands: Sequence[Demand], budget: Budget) -> None:
        ring, self._problem, self._demands = problem.ring, problem, demands
        top = tuple(map(max, zip(*(demand.monomial for demand in demands))))
        shifts = [ring.monomial(tuple(map(sub, top, demand.monomial))) for demand in demands]
        self._generators = [
            [shift * demand.prime.reduce(f) for shift, demand in zip(shifts, demands)]
            for f in problem.generators
        ]
        for i, demand in enumerate(demands):
            for p in demand.prime.basis:
                self._generators.append([p * s * int(i == j) for j, s in enumerate(shifts)])
        self._budget = budget
        self._tops: list[_Top] | None = None
        budget.spend(_size(self._generators) * len(self._generators) * len(demands) ** 2)
        # A call of Singular cannot be counted, so a probe says first whether it is within reach.
        is_simple = all(descriptions.is_simple(Segment(demand.prime)) for demand in demands)
        most_terms = STRATEGY.lifts_up_to_terms
        basis = affordable_basis(self._generators, most_terms) if is_simple else None
        if basis is not None:
            self._size = _size(basis)
            budget.spend(self._size * len(basis))
            self._tops = list(self._at_the_top(ring, basis, top))
        else:
            budget.spend(int(STRATEGY.short_budget))

    def _at_the_top(
        self, ring: BlockRing, basis: Sequence[list[Poly]], top: Exponents
    ) -> Iterator[_Top]:
        for vector in basis:
            level = max((ring.leading_monomial(p) for p in vector if p), key=ring.variable_key)
            if divides(level, top):
                shift = ring.monomial(tuple(map(sub, top, level)))
                pairs = zip(self._demands, vector)
                coefficients = [d.prime.reduce(ring.coefficient(p, level)) for d, p in pairs]
                yield _Top([shift * p for p in vector], coefficients)

    def _pairs(self) -> list[int]:
        return [i for i, demand in enumerate(self._demands) if demand.is_pair]

    def may_serve(self) -> bool:
        """Tell whether each pair has an element whose coefficient lies outside its prime.

        If not, no polynomial meets all the demands. If so, and the field is infinite, one serves all pairs. A module
        that is out of reach passes.
        """
        tops = self._tops
        return tops is None or all(any(t.coefficients[i] for t in tops) for i in self._pairs())

    def _combined(self, tops: Sequence[_Top]) -> _Top | None:
        """Add multiples of elements until each pair is served. Each pair rules out at most one multiplier."""
        ring, pairs = self._problem.ring, self._pairs()
        multipliers: list[Scalar | Poly | int]
        if ring.field.characteristic():
            multipliers = [*islice(filter(None, ring.field), len(pairs)), *ring.parameter_gens()]
        else:
            multipliers = list(range(1, len(pairs) + 1))
        total = _Top(*([ring.work.zero()] * len(self._demands) for _ in range(2)))
        for done, i in enumerate(pairs, 1):
            if total.coefficients[i]:
                continue
            for top, c in ((t, c) for t in tops if t.coefficients[i] for c in multipliers):
                sums = zip(self._demands, total.coefficients, top.coefficients)
                coefficients = [demand.prime.reduce(a + c * b) for demand, a, b in sums]
                if all(coefficients[j] for j in pairs[:done]):
                    total = _Top(
                        [a + c * b for a, b in zip(total.vector, top.vector)], coefficients
                    )
                    break
            else:
                return None
        return total

    def server(self) -> ParametricPolynomial | None:
        """Return a polynomial of the ideal that serves all pairs.

        There may be none over a small field, and none is sought if the lift would be costly.
        """
        if not self._pairs() or self._tops is None or self._size > STRATEGY.costly_from_terms:
            return None
        if (total := self._combined(self._tops)) is None:
            return None
        self._budget.spend(self._size**2)
        cofactors = singular.module_cofactors(self._generators, total.vector)
        return monic_of(
            self._problem.ring, sum_of(c * f for c, f in zip(cofactors, self._problem.generators))
        )
