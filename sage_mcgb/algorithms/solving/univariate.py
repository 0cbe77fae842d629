"""Formulas from a rational univariate representation (Rouillier, 1999), for a whole segment.

Let χ be the characteristic polynomial of a variable t that takes different values at different
solutions. Then each other variable is g(t)/χ′(t), for a polynomial g of about the size of χ. A lex
basis can be larger by the degree of χ. At a root of multiplicity μ, the derivatives of order μ − 1 of
g and χ′ take their place. Subresultants tell where which multiplicities occur, so the representation
of one branch serves its discriminant too. To divide the multiple roots out of χ would swell it, so long
ones are excluded by the inequation χ′ ≠ 0 instead.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(lex_up_to_terms=0):
    ....:     solve_parametric("y^2 = a, x*y = 1", "a")[0].families()
    [y = ±sqrt(a), x = 1/y]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import NamedTuple

from ...core.rings import singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.polynomials import normalized, sum_of
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ...strategy import STRATEGY
from ..systems.narrowing import Narrowing
from ..systems.subresultants import common_divisor, resultant
from . import chains
from .chains import Case, Family, primitive
from .quotient import Quotient, Vector


def has_traces(quotient: Quotient) -> bool:
    """Tell whether traces see every solution: no multiplicity can be zero in the field."""
    return not 0 < quotient.ring.field.characteristic() <= quotient.size


def _in_powers(quotient: Quotient, t: Poly, *groups: Sequence[Vector]) -> Iterator[Poly]:
    """Yield polynomials in a variable, given from the top, times one common denominator."""
    polys = iter(quotient.cleared([c for group in groups for c in group]))
    for group in groups:
        yield sum_of(next(polys) * t**k for k in reversed(range(len(group))))


def _characteristic(quotient: Quotient, i: int) -> list[Vector]:
    return quotient.ring.remembered((quotient, i), partial(quotient.characteristic, i))


def _eliminant(quotient: Quotient, i: int, narrowing: Narrowing) -> Poly:
    (poly,) = _in_powers(quotient, narrowing.segment.ring.work.gen(i), _characteristic(quotient, i))
    return poly


def _factors(poly: Poly, t: Poly, ring: BlockRing) -> list[tuple[Poly, int]]:
    found = ring.remembered((poly, t), partial(singular.factor_powers, poly))
    return sorted(
        ((normalized(f), k) for f, k in found if f.degree(t)), key=lambda p: ring.key(p[0])
    )


def _meetings(polys: Sequence[Poly], t: Poly, ring: BlockRing) -> Iterator[tuple[Poly, bool]]:
    """Yield what vanishes where two roots of some polynomials meet, and whether it is a discriminant."""
    yield from ((resultant(f, f.derivative(t), t, ring), True) for f in polys if f.degree(t) > 1)
    yield from ((resultant(f, g, t, ring), False) for f, g in combinations(polys, 2))


def _repeated_part(poly: Poly, t: Poly, narrowing: Narrowing) -> Poly:
    """Narrow a segment to where gcd(poly, poly′) has one degree, and return that gcd."""
    return primitive(common_divisor(poly, poly.derivative(t), t, narrowing), t)


class _Roots(NamedTuple):
    """So many distinct roots of one multiplicity: those of ``poly`` that have no higher one."""

    poly: Poly
    multiplicity: int
    number: int


def _by_multiplicity(poly: Poly, t: Poly, narrowing: Narrowing) -> list[_Roots]:
    """Narrow a segment to where the roots of a polynomial keep their multiplicities, and return them."""
    ring = narrowing.segment.ring
    factors = _factors(poly, t, ring)
    if all(narrowing.keep_nonzero([p]) for p, _ in _meetings([f for f, _ in factors], t, ring)):
        return [_Roots(f, k, f.degree(t)) for f, k in factors]
    repeated = [poly]
    while repeated[-1].degree(t):
        repeated.append(_repeated_part(repeated[-1], t, narrowing))
    at_least = [f.degree(t) - g.degree(t) for f, g in pairwise(repeated)]
    numbers = [a - b for a, b in pairwise([*at_least, 0])]

    def quotients(polys: Sequence[Poly]) -> list[Poly]:
        return [_quotient(f, g, t) for f, g in pairwise(polys)]

    if _is_short(repeated[1], poly, t):
        repeated = quotients([*quotients(repeated), ring.work.one()])
    return [_Roots(normalized(f), k, n) for k, (f, n) in enumerate(zip(repeated, numbers), 1) if n]


def _is_short(divisor: Poly, poly: Poly, t: Poly) -> bool:
    """Tell whether a pseudo-division stays short. Each step lengthens it by about the divisor."""
    steps = poly.degree(t) - divisor.degree(t) + 1
    return divisor.number_of_terms() * steps <= STRATEGY.reshape_up_to_weight


def _quotient(f: Poly, g: Poly, t: Poly) -> Poly:
    return primitive(chains.pseudo_division(f, g)[0], t) if g.degree(t) else f


def _pivots(ring: BlockRing) -> list[int]:
    """Return the positions of the variables by which the others may be expressed, the last first."""
    return [i for i in reversed(range(len(ring.spec.variables))) if i not in ring.spec.inverses()]


def _squarefree(quotient: Quotient, narrowing: Narrowing) -> Iterator[tuple[int, list[Poly]]]:
    """Yield each variable whose characteristic polynomial has no repeated factor, with its factors."""
    ring = narrowing.segment.ring
    for i in _pivots(ring):
        factors = _factors(_eliminant(quotient, i, narrowing), ring.work.gen(i), ring)
        if all(k == 1 for _, k in factors):
            yield i, [f for f, _ in factors]


def _is_fold(
    quotient: Quotient, meetings: Sequence[tuple[Poly, bool]], narrowing: Narrowing
) -> bool:
    """Narrow a hypersurface to where the discriminant vanishes to first order, if it does on that.

    The discriminant is the determinant of Hermite's matrix times a square. So that determinant
    vanishes to first order too, and exactly two solutions meet.
    """
    zeros = [(p, is_own) for p, is_own in meetings if narrowing.vanishes(p)]
    if len(zeros) != 1 or not zeros[0][1] or quotient.variety.nonlinear:
        return False
    return narrowing.keep_simple_zeros(
        zeros[0][0], [p for p, _ in meetings if p is not zeros[0][0]]
    )


def _separating(quotient: Quotient, narrowing: Narrowing) -> tuple[int, int] | None:
    """Narrow a segment, and return a variable whose values tell the solutions apart, and their number.

    It looks only for simple solutions and for a fold, which need no rank. The answer may be ``None``.
    """
    ring, size = narrowing.segment.ring, quotient.size
    for i, factors in _squarefree(quotient, narrowing):
        trial, meetings = narrowing.copy(), list(_meetings(factors, ring.work.gen(i), ring))
        if all(trial.keep_nonzero([p]) for p, _ in meetings):
            narrowing.become(trial)
            return i, size
        if _is_fold(quotient, meetings, narrowing):
            return i, size - 1
    return None


def distinct_solutions(quotient: Quotient, narrowing: Narrowing) -> int:
    """Narrow a segment to a part with one number of distinct solutions, and return that number."""
    ring = narrowing.segment.ring
    if len(ring.spec.variables) == 1 == len(quotient.ring.spec.variables):
        parts = _by_multiplicity(_eliminant(quotient, 0, narrowing), ring.work.gen(0), narrowing)
        return sum(part.number for part in parts)
    return quotient.hermite.rank(narrowing)


def _families(
    quotient: Quotient, i: int, parts: Sequence[_Roots], narrowing: Narrowing
) -> list[Family]:
    ring, hull = narrowing.segment.ring, narrowing.segment.hull
    t, top = ring.work.gen(i), _characteristic(quotient, i)
    formulas = []
    for j in (j for j in reversed(range(len(ring.spec.variables))) if j != i):
        numerator = partial(quotient.numerator, i, top, quotient.ring.work.gen(j))
        above = ring.remembered((quotient, i, j), numerator)
        poly, g = _in_powers(quotient, t, top, above)
        formulas.append((ring.work.gen(j), poly.derivative(t) * ring.work.gen(j) - g))

    def short(poly: Poly) -> Poly:  # modulo long equations, the coefficients would swell
        is_short = sum(g.number_of_terms() for g in hull.nonlinear) <= STRATEGY.short_up_to_terms
        return hull.reduce(poly) if is_short else poly

    families = []
    for whole, multiplicity, number in parts:
        chain = [f := normalized(primitive(short(whole), t))]
        for x, formula in formulas:
            formula = formula.derivative(t, multiplicity - 1)
            if f.degree(t) <= 2 and number == f.degree(t) and _is_short(f, formula, t):
                formula = chains.pseudo_division(formula, f, short)[1]
            chain.append(normalized(primitive(short(formula), x)))
        if number == f.degree(t):
            families.append(Family(tuple(chain), (), i))
        else:
            slope = _eliminant(quotient, i, narrowing).derivative(t, multiplicity)
            families.append(Family(tuple(chain), (normalized(short(slope)),), i, number))
    return families


def univariate_families(quotient: Quotient, narrowing: Narrowing) -> tuple[Family, ...] | None:
    """Narrow a segment, and return its solutions; ``None`` if no variable tells them all apart."""
    ring, n = narrowing.segment.ring, len(narrowing.segment.ring.spec.variables)
    found = _separating(quotient, narrowing) if n > 1 else None
    for i in [found[0]] if found else _pivots(ring):
        trial, t = narrowing.copy(), ring.work.gen(i)
        number = None if found or n == 1 else quotient.hermite.rank(trial)
        parts = _by_multiplicity(_eliminant(quotient, i, trial), t, trial)
        if number in (None, sum(part.number for part in parts)):
            narrowing.become(trial)
            return tuple(_families(quotient, i, parts, narrowing))
    return None


def generic_families(quotient: Quotient, narrowing: Narrowing) -> tuple[Family, ...] | None:
    """Return families that are the solutions wherever their roots are distinct, if that is hard to expand.

    The discriminant is then far longer than the formulas. It is not zero, since the characteristic
    polynomial has no repeated factor. The answer is ``None`` if there is nothing to be spared.
    """
    if narrowing.segment.hull.nonlinear or quotient.ring.field.characteristic():
        return None
    for i, factors in _squarefree(quotient, narrowing):
        t = narrowing.segment.ring.work.gen(i)
        weight = sum(f.number_of_terms() for f in factors) * sum(f.degree(t) - 1 for f in factors)
        if weight > STRATEGY.expand_discriminant_up_to:
            return tuple(
                _families(quotient, i, [_Roots(f, 1, f.degree(t)) for f in factors], narrowing)
            )
        break
    return None


def with_distinct_roots(case: Case) -> Segment:
    """Return the points of the segment of a case at which the roots of its families are distinct."""
    where, (_, t) = Narrowing(case.segment), case.families[0].links()[0]
    for poly, _ in _meetings([family.chain[0] for family in case.families], t, case.segment.ring):
        where.keep_nonzero([poly])
    return where.segment
