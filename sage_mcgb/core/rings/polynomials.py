"""Small operations on flat polynomials and on exponent tuples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from operator import add, le
from typing import Any

from sage.arith.functions import LCM_list
from sage.rings.rational_field import QQ

from .division import graded_remainder
from .exponents import degree
from .maps import terms
from .protocols import Exponents, Poly
from .singular import leading_monomial


def occurring(poly: Poly) -> list[int]:
    """Return the positions of the names that occur."""
    return [i for i, power in enumerate(poly.degrees()) if power > 0]


def sum_of(polys: Iterable[Poly]) -> Poly:
    """Add one or more polynomials."""
    return reduce(add, polys)


def coefficients(poly: Poly, x: Poly) -> list[Poly]:
    """Return the coefficients of the powers of one name, from the constant up."""
    return [poly.coefficient({x: k}) for k in range(poly.degree(x) + 1)]


def evaluated(
    poly: Poly, values: Mapping[int, Any], kept: Sequence[int], embed: Callable[[Any], Any]
) -> dict[Exponents, Any]:
    """Put in values for the names at some positions, after mapping the coefficients by ``embed``.

    Return the terms in the names at the ``kept`` positions. Their coefficients may be zero.
    """
    table: dict[Exponents, Any] = {}
    for e, c in terms(poly):
        value, key = embed(c), tuple([e[i] for i in kept])
        for i, base in values.items():
            if e[i]:
                value *= base ** e[i]
        table[key] = table[key] + value if key in table else value
    return table


def normalized(poly: Poly) -> Poly:
    """Scale a nonzero polynomial to leading coefficient 1 in its own ring."""
    lead = poly.lc()
    return poly if lead.is_one() else poly * ~lead


def integral(poly: Poly) -> Poly:
    """Scale a nonzero polynomial; over the rationals to coprime integers, which are the fastest."""
    poly = normalized(poly)
    if poly.base_ring() is not QQ:
        return poly
    return poly * LCM_list([c.denominator() for c in poly.coefficients()])


def cost(poly: Poly) -> tuple[int, int]:
    """Return a measure of how awkward a condition is."""
    return degree(poly), poly.number_of_terms()


def words(poly: Poly) -> int:
    """Estimate the size of a monic polynomial: its terms, times the machine words of its last coefficient."""
    size = poly.number_of_terms()
    return (
        size * (1 + poly.coefficients()[-1].height().nbits() // 64)
        if poly.base_ring() is QQ and size > 4
        else size
    )


def is_plainly_irreducible(poly: Poly) -> bool:
    """Recognise c·u + d, where c and d are coprime and free of u. May miss a case."""
    for u, power in zip(poly.parent().gens(), poly.degrees()):
        if power == 1:
            c = poly.derivative(u)
            return c.is_constant() or c.gcd(poly - c * u).is_constant()
    return False


def independent(polys: Iterable[Poly]) -> list[Poly]:
    """Return a basis of the span over the field. Conservation laws make steady states dependent."""
    by_lead: dict[Poly, Poly] = {}
    for f in polys:
        while f and (g := by_lead.get(f.lm())):
            f -= g * (f.lc() / g.lc())
        if f:
            by_lead[f.lm()] = f
    return list(by_lead.values())


def plain_basis(polys: Iterable[Poly]) -> list[Poly] | None:
    """Return the reduced Gröbner basis in K[U] if mere division leaves coprime leading monomials.

    By Buchberger's first criterion these are a basis. Otherwise return ``None``.
    """
    basis: list[Poly] = []
    pending = list(polys)
    while pending:
        p = graded_remainder(pending.pop(), basis) if basis else pending.pop()
        if not p:
            continue
        if p.is_constant():
            return [p.parent().one()]
        ring, lead, coprime = p.parent(), p.lm(), []
        for g in basis:
            if ring.monomial_pairwise_prime(lead, g.lm()):
                coprime.append(g)
            elif ring.monomial_divides(lead, g.lm()):
                # Euclid's remainders swell over the rationals, so Singular finds their end.
                is_line = ring.base_ring() is QQ and p.is_univariate() and g.is_univariate()
                pending.append(p.gcd(g) if is_line else g)
            else:
                return None
        basis = [*coprime, normalized(p)]
    basis.sort(key=leading_monomial)
    for i in range(1, len(basis)):
        basis[i] = graded_remainder(basis[i], basis[:i])
    return basis


def is_reduced_basis(polys: Sequence[Poly]) -> bool:
    """Recognise a reduced Gröbner basis by its coprime leading monomials. May miss a case."""
    leads: list[Poly] = []
    for p in polys:
        lead, coprime = p.lm(), p.parent().monomial_pairwise_prime
        for earlier in leads:
            if not coprime(lead, earlier):
                return False
        leads.append(lead)
    return all(p.reduce(leads) == p - p.lt() for p in polys)


def divides(first: Exponents, second: Exponents) -> bool:
    """Tell whether the first monomial divides the second."""
    return all(map(le, first, second))


def minimal_monomials(ascending: Iterable[Exponents]) -> list[Exponents]:
    """Return the minimal generators of a monomial ideal, given generators in ascending order."""
    minimal: list[Exponents] = []
    for monomial in ascending:
        for smaller in minimal:
            if all(map(le, smaller, monomial)):
                break
        else:
            minimal.append(monomial)
    return minimal


def standard_monomials(leads: Sequence[Exponents], size: int) -> list[Exponents]:
    """Return the monomials in so many names that none of these divides, which must be finitely many."""
    found = [(0,) * size]
    seen = set(found)
    for t in found:  # the list grows until it holds all of them
        for multiple in ((*t[:i], t[i] + 1, *t[i + 1 :]) for i in range(size)):
            if multiple not in seen and not any(divides(lead, multiple) for lead in leads):
                found.append(multiple)
            seen.add(multiple)
    return found


def count_standard_monomials(leads: Iterable[Exponents]) -> int:
    """Count those monomials without listing them, since they may be billions.

    Singular's ``vdim`` stops at 2^31. Between two exponents that a name has in the monomials,
    all slices are alike, so each is counted once.
    """
    slices = Counter([frozenset(leads)])
    while any(any(monomials) for monomials in slices):
        thinner: Counter[frozenset[Exponents]] = Counter()
        for monomials, copies in slices.items():
            for low, high in pairwise(sorted({0, *(e[0] for e in monomials)})):
                rest = minimal_monomials(sorted(e[1:] for e in monomials if e[0] <= low))
                if all(map(any, rest)):
                    thinner[frozenset(rest)] += copies * (high - low)
        slices = thinner
    return slices[frozenset()]
