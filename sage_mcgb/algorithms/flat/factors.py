"""The factors of a polynomial over the algebraic closure, by cases, in characteristic zero.

On an irreducible segment, the minimal primes of the polynomial give its factors over the field of that segment. Each splits over
the closure into conjugates, which have one degree. Their number is the dimension of a space of closed forms (Ruppert, 1986;
Gao, 2003), and so a rank by cases. That the factors stay squarefree and coprime is a matter of ranks too. The order on the
variables must compare degrees first.

EXAMPLES::

    sage: from sage_mcgb import parametric_factor
    sage: parametric_factor("x^2 - a*y^2", "a").at([2])
    ((x^2 - 2*y^2, 1, 2),)
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import prod
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings.block_ring import BlockRing
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ..ideals.divisors import exact_quotient, monic_on, with_nonzero_lead
from ..ideals.values import Ratio, best_equations, is_same_ratio
from ..matrices.ranks import rank_on
from ..systems.narrowing import Narrowing
from ..systems.queries import pseudo_remainder
from .freeness import dominating_primes, keep_prime


class Factor(NamedTuple):
    """A squarefree polynomial, its exponent, and the number of its irreducible factors over the closure."""

    poly: Poly
    exponent: int
    number: int


def degree_in_x(ring: BlockRing, poly: Poly) -> int:
    """Return the degree of a nonzero polynomial in the variables."""
    return sum(ring.leading_monomial(poly))


def _variables(ring: BlockRing, *polys: Poly) -> list[Poly]:
    return [x for x in ring.work.gens()[: ring.width] if any(p.degree(x) for p in polys)]


def _monomials_below(variables: Sequence[Poly], bound: int) -> list[Poly]:
    choices = (c for k in range(bound) for c in combinations_with_replacement(variables, k))
    return [prod(choice, start=variables[0] ** 0) for choice in choices]


def _nullity(vectors: Sequence[Sequence[Poly]], narrowing: Narrowing) -> int:
    """Narrow a segment, and return the number of linear relations among some vectors of polynomials in X."""
    ring, rows = narrowing.segment.ring, []
    for vector in vectors:
        columns = ((i, ParametricPolynomial(ring, p)) for i, p in enumerate(vector) if p)
        rows.append(
            {(i, t): own.coefficient(row) for i, own in columns for t, row in own.rows.items()}
        )
    places = sorted({place for row in rows for place in row})
    return len(rows) - rank_on(
        [[row.get(place, ring.work.zero()) for place in places] for row in rows], narrowing
    )


def _closed_forms(f: Poly, narrowing: Narrowing) -> int:
    """Count the closed forms (Σ gᵢ·dxᵢ)/f whose gᵢ have a lower degree than f. A squarefree f has one for each factor."""
    ring = narrowing.segment.ring
    variables, zero = _variables(ring, f), ring.work.zero()

    def derivative(g: Poly, x: Poly) -> list[Poly]:
        """Return the numerators of the exterior derivative of g·dx/f."""
        slopes = {y: f * g.derivative(y) - g * f.derivative(y) for y in variables}
        return [
            slopes[v] if u == x else -slopes[u] if v == x else zero
            for u, v in combinations(variables, 2)
        ]

    monomials = _monomials_below(variables, degree_in_x(ring, f))
    return _nullity([derivative(g, x) for x in variables for g in monomials], narrowing)


def _keep_coprime(f: Poly, others: Sequence[Poly], narrowing: Narrowing) -> None:
    """Narrow to where no factor of f divides all of some others: f divides no v·h for them all, with v of lower degree."""
    ring = narrowing.segment.ring
    variables, zero = _variables(ring, f, *others), ring.work.zero()
    vectors = [[v * h for h in others] for v in _monomials_below(variables, degree_in_x(ring, f))]
    for i, h in enumerate(others):
        for u in _monomials_below(variables, degree_in_x(ring, h)):
            vectors.append([u * f if i == j else zero for j in range(len(others))])
    if _nullity(vectors, narrowing):
        raise ArithmeticError("Singular returned wrong factors")


def _over_the_segment(problem: Problem, f: Poly, narrowing: Narrowing) -> list[tuple[Poly, int]]:
    """Narrow a segment to a dense part of a component, and return the irreducible factors over its field, with exponents."""
    ring, prime = problem.ring, narrowing.segment.hull
    found: list[Poly] = []
    for g in filter(ring.has_variables, ring.factors(f)):
        if prime.nonlinear and degree_in_x(ring, g) > 1 and _closed_forms(g, narrowing.copy()) > 1:
            primes = dominating_primes(problem, [g], prime)
            found += [
                min((lead.member.poly for lead in next(iter(own.minimal().values()))), key=cost)
                for _, own in primes
            ]
        else:
            found.append(g)
    powers = []
    for g in found:
        g = monic_on(narrowing, with_nonzero_lead(g, narrowing)).numerator
        times, divisor = 0, [(ring.leading_monomial(g), g)]
        while not pseudo_remainder(f, divisor, prime):
            f, times = exact_quotient(f, g, narrowing), times + 1
        powers += [(g, times)] if times else []
    if ring.has_variables(f):
        raise ArithmeticError("Singular has lost a factor")
    return powers


def factors_on(problem: Problem, narrowing: Narrowing) -> tuple[Factor, ...]:
    """Narrow a segment, and return the factors of the one generator. The zero polynomial is its own, and has no parts."""
    ring = problem.ring
    keep_prime(narrowing)
    if not (f := with_nonzero_lead(ring.work.sum(problem.generators), narrowing)):
        return (Factor(f, 1, 0),)
    found = []
    for g, times in _over_the_segment(problem, f, narrowing):
        number = _closed_forms(g, narrowing)
        if number > 1:  # with a single closed form, it is irreducible
            _keep_coprime(g, list(filter(None, map(g.derivative, _variables(ring, g)))), narrowing)
        found.append(Factor(g, times, number))
    for first, second in combinations(found, 2):
        if (
            degree_in_x(ring, first.poly) * second.number
            == degree_in_x(ring, second.poly) * first.number
        ):
            _keep_coprime(first.poly, [second.poly], narrowing)
    return tuple(
        sorted(
            found, key=lambda own: (degree_in_x(ring, own.poly), ring.key(own.poly), own.exponent)
        )
    )


def are_same_factors(value: Sequence[Factor], own: Sequence[Factor], segment: Segment) -> bool:
    """Tell whether some factors serve on a segment: those of each exponent and size multiply to the segment's own."""
    ring, variety = segment.ring, best_equations(segment)

    def products(factors: Sequence[Factor]) -> dict[tuple[int, Fraction], Ratio]:
        found: dict[tuple[int, Fraction], Poly] = {}
        for poly, exponent, number in factors:
            key = exponent, Fraction(degree_in_x(ring, poly), number)
            found[key] = found.get(key, poly**0) * poly
        return {
            key: Ratio(p, ring.coefficient(p, ring.leading_monomial(p))) for key, p in found.items()
        }

    reduced = [factor._replace(poly=variety.reduce(factor.poly)) for factor in value]
    if not all(ring.has_variables(factor.poly) for factor in (*reduced, *own)):
        return value == own
    mine, theirs = products(reduced), products(own)
    return mine.keys() == theirs.keys() and all(
        is_same_ratio(mine[key], theirs[key], segment) for key in mine
    )
