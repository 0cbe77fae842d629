"""Invert a polynomial modulo equations with finitely many solutions.

The quotient ring is a vector space with the standard monomials as its basis. Multiplication by the
polynomial is a linear map on it, and the inverse is the preimage of 1 (Cox, Little and O'Shea, Using
Algebraic Geometry, chapter 2).

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(probe_from_bezout=0):
    ....:     generic_branch("a*x - 1", "a", segment="a^2 = 2").reduced_basis()
    [x - 1/2*a]
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.rings.block_ring import BlockRing
from ...core.rings.division import graded_remainder
from ...core.rings.exponents import degree
from ...core.rings.polynomials import count_standard_monomials
from ...core.rings.protocols import Poly
from ..budget import Budget


def is_finite(ring: BlockRing, polys: Sequence[Poly]) -> bool:
    """Tell whether no parameter is free, or only one that merely makes the polynomials homogeneous."""
    free = ring.parameter_gens()
    return not free or (len(free) == 1 and all(p.is_homogeneous() for p in polys))


def finite_inverse(
    ring: BlockRing, poly: Poly, basis: Sequence[Poly], names: slice, budget: Budget
) -> Poly | None:
    """Return an inverse up to a power of the free parameter; ``None`` for a zero divisor.

    The basis is a Gröbner basis in some of the names, over the field of the parameters.
    """
    from sage.matrix.constructor import matrix

    free = ring.parameter_gens()
    if free:
        poly, *basis = (p.subs({free[0]: 1}) for p in (poly, *basis))
    budget.spend(count_standard_monomials(tuple(e.lm().degrees()[names]) for e in basis) ** 3)
    leads, monomials = [e.lm() for e in basis], [ring.work.one()]
    products = {monomials[0]: graded_remainder(poly, basis)}
    for m in monomials:  # it grows until it holds all standard monomials
        for u in ring.work.gens()[names]:
            if (t := u * m) not in products and t.reduce(leads):
                monomials.append(t)
                products[t] = graded_remainder(u * products[m], basis)
    rows = [[p.monomial_coefficient(m) for p in products.values()] for m in monomials]
    one = [[int(not degree(m))] for m in monomials]
    try:
        solution = matrix(ring.field, rows).solve_right(matrix(ring.field, one))
    except ValueError:
        return None
    inverse = ring.work.sum(c * m for c, m in zip(solution.list(), monomials))
    return inverse.homogenize(free[0]) if free else inverse
