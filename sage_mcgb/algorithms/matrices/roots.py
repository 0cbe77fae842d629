"""Sort the roots of some polynomials in one variable by their multiplicities, at each point of a segment.

The polynomials are refined until they are coprime (Bach, Driscoll and Shallit, 1993), and each is then made squarefree by
repeated gcds with derivatives (Musser, 1971). No root is ever found. Each polynomial here is in the one variable of the ring,
and its leading coefficient has no zero on the segment.

In characteristic p, the roots of g(xᵖ) are multiple, but in general no polynomial over the field has them as simple roots.
Such a polynomial is kept if g is squarefree, and stands for its distinct roots.

On a long discriminant, to divide the multiple roots out would take far longer than all the rest, and give pages of digits. The
other roots are then named as the simple roots of the undivided polynomial.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import gcd
from operator import add
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings import flint
from ...core.rings.block_ring import BlockRing
from ...core.rings.maps import from_terms, terms
from ...core.rings.polynomials import coefficients, cost, normalized
from ...core.rings.protocols import Poly
from ...core.sets import descriptions
from ...core.sets.segment import Segment
from ...strategy import STRATEGY
from ..ideals.divisors import exact_quotient, gcd_on, with_nonzero_lead
from ..ideals.values import entry_on
from ..systems.narrowing import Narrowing
from ..systems.subresultants import common_divisor

#: A polynomial, with its exponent in each of some others.
Weighted = tuple[Poly, tuple[int, ...]]


def order_of(poly: Poly) -> int:
    """Return the degree in the variable."""
    return poly.degrees()[0]


class Roots(NamedTuple):
    """The distinct roots of a polynomial. If ``simple`` is not zero, just its simple roots, which are so many."""

    poly: Poly
    simple: int = 0

    @property
    def number(self) -> int:
        """How many they are."""
        p, number = self.poly.base_ring().characteristic(), order_of(self.poly)
        common = gcd(*(e[0] for e in self.poly.exponents()))
        while p and common % p == 0:
            common, number = common // p, number // p
        return self.simple or number

    @property
    def is_short(self) -> bool:
        """Whether it is one root, whose formula is short enough to be put into a matrix."""
        return (
            order_of(self.poly) == 1 and self.poly.number_of_terms() <= STRATEGY.short_up_to_terms
        )


def factor_powers(poly: Poly, ring: BlockRing) -> list[tuple[Poly, int]]:
    """Return those irreducible factors over the field that hold the variable, with their exponents."""
    factors = filter(ring.has_variables, ring.factors(poly))
    return [(f, flint.divided_out(poly, f)[1]) for f in factors]


def _quotient(poly: Poly, divisor: Poly, narrowing: Narrowing) -> Poly:
    if order_of(poly) == order_of(divisor):
        return poly.parent().one()
    return _shortened(
        exact_quotient(poly, divisor, narrowing) if order_of(divisor) else poly, narrowing
    )


def _shortened(poly: Poly, narrowing: Narrowing) -> Poly:
    """Return a short polynomial with the same roots."""
    lead = coefficients(poly, poly.parent().gen(0))[-1]
    return entry_on(narrowing.segment, poly, lead).numerator


def _gcd(problem: Problem, first: Poly, second: Poly, narrowing: Narrowing) -> Poly:
    found = gcd_on(problem, [first, second], narrowing)
    return _shortened(found, narrowing) if order_of(found) else problem.ring.work.one()


def _coprime(problem: Problem, given: Sequence[Weighted], narrowing: Narrowing) -> list[Weighted]:
    """Narrow a segment, and replace f and g by their gcd and its two cofactors until all are coprime."""
    done, pending = list[Weighted](), list(given[::-1])
    while pending:
        f, own = pending.pop()
        if not order_of(f):
            continue
        for g, other in done:
            if order_of(common := _gcd(problem, f, g, narrowing)):
                done.remove((g, other))
                common = min(
                    (p for p in (f, g, common) if order_of(p) == order_of(common)), key=cost
                )
                pending += [
                    (_quotient(g, common, narrowing), other),
                    (_quotient(f, common, narrowing), own),
                ]
                pending.append((common, tuple(map(add, own, other))))
                break
        else:
            done.append((f, own))
    return done


def _stretched(poly: Poly, change: Callable[[int], int]) -> Poly:
    return from_terms(poly.parent(), {(change(e[0]), *e[1:]): c for e, c in terms(poly)})


def _in_a_small_characteristic(
    problem: Problem, poly: Poly, narrowing: Narrowing
) -> list[tuple[Roots, int]]:
    p, x = int(problem.ring.field.characteristic()), problem.ring.work.gen(0)
    if not (slope := with_nonzero_lead(poly.derivative(x), narrowing)):
        powers = from_terms(x.parent(), {e: c for e, c in terms(poly) if e[0] % p == 0})
        inner = _squarefree(problem, _stretched(powers, lambda k: k // p), narrowing)
        return [(Roots(_stretched(f.poly, lambda k: k * p)), times * p) for f, times in inner]
    if not order_of(common := _gcd(problem, poly, slope, narrowing)):
        return [(Roots(poly), 1)]
    parts = _coprime(
        problem, [(common, (1,)), (_quotient(poly, common, narrowing), (1,))], narrowing
    )
    return [(f, k * times) for g, (k,) in parts for f, times in _squarefree(problem, g, narrowing)]


def _squarefree(
    problem: Problem, poly: Poly, narrowing: Narrowing, may_stay_whole: bool = False
) -> list[tuple[Roots, int]]:
    """Narrow a segment, and return the roots of each multiplicity."""
    if order_of(poly) == 1:
        return [(Roots(poly), 1)]
    if 0 < problem.ring.field.characteristic() <= order_of(poly):
        return _in_a_small_characteristic(problem, poly, narrowing)
    x, chain = problem.ring.work.gen(0), [poly]
    while order_of(chain[-1]):  # each gcd has each root once less
        common = common_divisor(chain[-1], chain[-1].derivative(x), x, narrowing)
        chain.append(_shortened(common, narrowing) if order_of(common) else x**0)
    if may_stay_whole and not descriptions.is_simple(Segment(narrowing.segment.hull)):
        orders = [*map(order_of, chain), 0]
        numbers = (orders[k] - 2 * orders[k + 1] + orders[k + 2] for k in range(len(chain) - 1))
        pairs = enumerate(zip(chain, numbers), 1)
        return [(Roots(f, n if n < order_of(f) else 0), k) for k, (f, n) in pairs if n]
    at_least = [_quotient(f, g, narrowing) for f, g in pairwise(chain)]
    exactly = (_quotient(f, g, narrowing) for f, g in pairwise([*at_least, chain[-1]]))
    return [(Roots(f), k) for k, f in enumerate(exactly, 1) if order_of(f)]


def distinct_roots(
    problem: Problem, given: Sequence[Weighted], narrowing: Narrowing, may_stay_whole: bool = False
) -> list[tuple[Roots, tuple[int, ...]]]:
    """Narrow a segment, and return each root once, with its multiplicities. Short polynomials are factored.

    Only if they ``may_stay_whole`` do polynomials stand for their simple roots.
    """
    ring, found = problem.ring, list[tuple[Roots, tuple[int, ...]]]()
    for poly, weights in _coprime(problem, given, narrowing):
        for roots, k in _squarefree(problem, poly, narrowing, may_stay_whole):
            parts = [roots._replace(poly=normalized(roots.poly))]
            if (
                roots.number == order_of(roots.poly)
                and roots.poly.number_of_terms() <= STRATEGY.large_from_terms
            ):
                parts = [Roots(f) for f, _ in factor_powers(roots.poly, ring)]
            found += [(part, tuple(k * w for w in weights)) for part in parts]
    return sorted(
        found, key=lambda pair: (pair[0].number, cost(pair[0].poly), ring.key(pair[0].poly))
    )


def exactly_these(problem: Problem, roots: Roots, narrowing: Narrowing) -> Poly:
    """Return a polynomial that has just some roots."""
    if not roots.simple:
        return roots.poly
    return next(own.poly for own, k in _squarefree(problem, roots.poly, narrowing) if k == 1)


def for_the_quotient(poly: Poly, denominator: Poly) -> Poly:
    """Turn a polynomial in an eigenvalue of N into one in the eigenvalue of N over a denominator."""
    x = poly.parent().gen(0)
    if denominator.is_one():
        return poly
    return x.parent().sum(c * (denominator * x) ** k for k, c in enumerate(coefficients(poly, x)))
