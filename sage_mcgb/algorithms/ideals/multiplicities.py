"""The multiplicity of an ideal at the origin, by cases.

It is the number of standard monomials for a local order (Mora; see Greuel and Pfister, A Singular
Introduction to Commutative Algebra, section 1.7). A step takes a standard basis of I + ⟨E⟩ in an order that
is local in X and global in U. Kalkbrener's step holds for it as for a Gröbner basis: docs/ideals.rst has the
argument.

Terms of high degree are first left out, by adding their monomials to the ideal. If the leading ideal then
holds all monomials of some lower degree on, the ideal itself does, by Nakayama's lemma, and nothing has
changed. Only the whole ideal can show that the origin is not isolated.

EXAMPLES::

    sage: from sage_mcgb import milnor_number
    sage: milnor_number("x^3 + a*x^2 + y^2", "a")[2]
    a = 0
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice
from math import factorial, gcd, prod
from operator import mul, sub

from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import flat_ring
from ...core.rings.maps import from_terms, terms
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import (
    count_standard_monomials,
    minimal_monomials,
    standard_monomials,
)
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from ..systems.kalkbrener import is_finite
from ..systems.recursion import Node, split
from .values import Ratio, Valued

Weights = tuple[int, ...]


def _degree(t: Exponents, weights: Weights) -> int:
    return sum(map(mul, t, weights))


def _determinant(rows: Sequence[Exponents]) -> int:
    """Expand a small determinant. Sage's matrices would take far longer to make."""
    return sum(map(mul, rows[0], _normal(rows[1:], len(rows)))) if rows else 1


def _normal(rows: Sequence[Exponents], size: int) -> Exponents:
    """Return a vector at right angles to one fewer rows than it has entries."""
    return tuple((-1) ** i * _determinant([r[:i] + r[i + 1 :] for r in rows]) for i in range(size))


def _lowest_degrees(supports: Sequence[Sequence[Exponents]], weights: Weights) -> list[int]:
    """Return the orders of as many polynomials as there are variables, the lowest first."""
    return sorted(min(_degree(t, weights) for t in own) for own in supports)[: len(weights)]


def _weights(supports: Sequence[Sequence[Exponents]], size: int) -> Weights:
    """Choose weights for the variables in which the lowest forms tell most about the multiplicity.

    For any weights, that is at least the product of the lowest orders over the product of the weights, with
    equality if those forms have no other common zero. We try the weights that make terms tie, and take the
    middle of those with the largest bound.
    """
    candidates = {(1,) * size}
    edges = {tuple(map(sub, s, t)) for own in supports for s, t in combinations(own, 2)}
    affordable = int(STRATEGY.short_budget) // factorial(size + 2)
    for rows in islice(combinations(sorted(edges), size - 1), affordable):
        normal = _normal(rows, size)
        if min(normal) > 0 or max(normal) < 0:
            candidates.add(tuple(abs(w) // gcd(*normal) for w in normal))
    bounds = {w: Fraction(prod(_lowest_degrees(supports, w)), prod(w)) for w in candidates}
    largest = max(bounds.values())
    total = tuple(map(sum, zip(*(w for w in candidates if bounds[w] == largest))))
    return tuple(w // gcd(*total) for w in total)


def _monomials_from(degree: int, weights: Weights) -> Iterator[Exponents]:
    """Yield generators for the monomials of a degree or more."""
    first, others = weights[0], weights[1:]
    enough = max(-(-degree // first), 0)
    yield (enough, *(0,) * len(others))
    for k in range(enough) if others else ():
        yield from ((k, *t) for t in _monomials_from(degree - k * first, others))


def _leading_coefficients(
    polys: Sequence[Poly], variety: Variety, weights: Weights, cut: int | None
) -> dict[Exponents, list[Poly]]:
    """Return the minimal leading monomials on a variety, with their coefficients in a standard basis."""
    ring, n = variety.ring, variety.ring.width
    block = orders.Block("negwdegrevlex", n, weights)
    local = flat_ring(ring.field, (block, *orders.named("degrevlex", len(ring.spec.parameters))))
    given = [
        from_terms(local, {e: c for e, c in terms(f) if not cut or _degree(e, weights) < cut})
        for f in (*variety.basis, *polys)
    ]
    if cut:
        padding = (0,) * len(ring.spec.parameters)
        given += [from_terms(local, {t + padding: 1}) for t in _monomials_from(cut, weights)]
    groups: dict[Exponents, list[Poly]] = {}
    for g in singular.standard_basis(list(filter(None, given))):
        t = ring.leading_monomial(g)
        if coefficient := variety.reduce(ring.adopt_condition(ring.coefficient(g, t))):
            groups.setdefault(t, []).append(coefficient)
    return {t: groups[t] for t in minimal_monomials(sorted(groups, key=sum))}


def _proved_leads(polys: Sequence[Poly], variety: Variety) -> dict[Exponents, list[Poly]]:
    """Return the minimal leading monomials of a local ideal on a variety, with their coefficients.

    Terms from a degree ``cut`` on are left out. If the standard monomials then end more than one weight below it, all
    monomials in between lie in the ideal modulo higher ones. So they lie in the ideal, by Nakayama's lemma, and the cut
    has changed nothing. Otherwise it is raised by half.
    """
    ring, n = variety.ring, variety.ring.width
    monomials = [list(ParametricPolynomial(ring, f).rows) for f in polys]
    supports = [minimal_monomials(sorted(own, key=sum)) for own in monomials]
    weights = _weights(supports, n)
    # If the lowest forms have no other common zero, this is the highest degree of a standard monomial.
    expected = sum(_lowest_degrees(supports, weights)) - sum(weights)
    highest = max(_degree(t, weights) for own in monomials for t in own)
    cut = max(expected, 0) + max(weights) + 1
    while cut <= STRATEGY.cut_up_to_degrees * highest:
        leads = _leading_coefficients(polys, variety, weights, cut)
        top = max(_degree(t, weights) for t in standard_monomials(list(leads), n))
        if top + max(weights) < cut:
            return leads
        cut += cut // 2
    return _leading_coefficients(polys, variety, weights, None)


def _moved(poly: Poly, centre: Sequence[Ratio], variety: Variety, is_value: bool) -> Poly:
    """Move a point of a variety to the origin; if ``is_value``, keep only the constant term.

    The denominators of the point only scale the variables, which keeps a multiplicity.
    """
    work = poly.parent()
    for i, ratio in enumerate(centre):
        x, (above, below) = work.gen(i), map(variety.reduce, ratio)
        image, top = above if is_value else x + above, poly.degrees()[i]
        powers = {e[i] for e in poly.exponents()}
        parts = (poly.coefficient({x: k}) * image**k * below ** (top - k) for k in powers)
        poly = variety.reduce(sum(parts, work.zero()))
    return poly


def multiplicity_step(
    centre: Sequence[Ratio], problem: Problem, node: Node
) -> tuple[list[Valued], list[Node]]:
    """Return the multiplicity at a point, by default the origin, on a part of a segment, and nodes for the rest."""
    ring, segment = problem.ring, node.segment.trimmed()
    variety, n = segment.variety, len(ring.spec.variables)
    polys = list(filter(None, map(variety.reduce, problem.generators)))
    values = (ring.coefficient(_moved(f, centre, variety, True), ring.one) for f in polys)
    conditions: list[list[Poly]] = []
    number: int | None
    if constants := list(filter(None, values)):
        number = 0
        conditions = [constants] if constants[1:] else [[f] for f in ring.factors(constants[0])]
    elif not n or len(polys) < n:  # by Krull's theorem, fewer equations isolate no solution
        number = None if n else 1
    else:
        centred = [_moved(f, centre, variety, False) for f in polys]
        leads = _proved_leads(list(filter(None, centred)), variety)
        number = count_standard_monomials(leads) if is_finite(list(leads), n) else None
        conditions = list(leads.values())
    if number is None and variety.is_known_prime:  # at special points it can only rise
        return [Valued(segment, None)], []
    generic, special = split([segment], conditions)
    return [Valued(part, number) for part in generic], list(map(Node, special))
