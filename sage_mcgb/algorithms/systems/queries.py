"""What a branch says about the solutions, and its reduced basis.

The dimension and the number of solutions are those of the leading ideal (Macaulay).

EXAMPLES::

    sage: from sage_mcgb import generic_branch
    sage: generic_branch("x^2 = a, y = x^3", "a").number_of_solutions()
    2
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ...core.rings import singular
from ...core.rings.division import pseudo_step
from ...core.rings.parametric import ParametricPolynomial, coefficients_of
from ...core.rings.polynomials import count_standard_monomials, divides
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety
from ..branches import AnyBranch, UnliftedBranch
from ..covering import one_for_each


def dimension(branch: AnyBranch) -> int:
    """Return the dimension of the solutions at each point of a branch; -1 if there are none."""
    ring = branch.segment.ring
    if ring.one in branch.monomials:
        return -1
    leads = [ring.monomial(t) for t in branch.monomials]
    return singular.dimension(leads, ring.work) - ring.work.ngens() + len(ring.spec.variables)


def solution_count(branch: AnyBranch) -> int | None:
    """Return the number of solutions with multiplicity; ``None`` for infinitely many."""
    found = dimension(branch)
    if found:
        return 0 if found < 0 else None
    return count_standard_monomials(branch.monomials)


def pseudo_reduction(
    poly: Poly, basis: Sequence[tuple[Exponents, Poly]], variety: Variety
) -> tuple[list[Poly], Poly]:
    """Pseudo-divide: multiply by leading coefficients of the basis, and cancel what they lead.

    Return the factors by which the polynomial was multiplied, and the remainder.
    """
    ring, scales = variety.ring, []
    while poly := variety.reduce(poly):
        rows = ParametricPolynomial(ring, poly).rows
        found = next(((t, g) for s in rows for t, g in basis if divides(t, s)), None)
        if found is None:
            break
        t, g = found
        scale, quotient = pseudo_step(poly, ring.monomial(t), ring.coefficient(g, t))
        poly = scale * poly - quotient * g
        scales.append(scale)
    return scales, poly


def pseudo_remainder(poly: Poly, basis: Sequence[tuple[Exponents, Poly]], variety: Variety) -> Poly:
    """Return the remainder of a pseudo-division alone."""
    return pseudo_reduction(poly, basis, variety)[1]


def _tidy(poly: Poly, t: Exponents, variety: Variety) -> Poly:
    """Divide by the content, and by the leading coefficient if it is a unit on the closure."""
    ring = variety.ring
    poly //= reduce(lambda a, b: a.gcd(b), coefficients_of(ring, poly))
    lead = ring.coefficient(poly, t)
    if not lead.is_constant() and variety.cut((lead,)).is_empty:
        [[inverse]] = singular.cofactors([lead], variety.basis, [ring.work.one()])
        poly = variety.reduce(inverse * poly)
    return ring.monic(poly)


def reduced_basis(branch: AnyBranch) -> list[Poly]:
    """Return polynomials that specialise to the reduced basis, up to scalars, on a branch.

    If a monomial has several members, it gets several polynomials, of which some may vanish.
    """
    ring = branch.segment.ring
    if ring.one in branch.monomials:
        return [ring.work.one()]
    parts = one_for_each(branch) if isinstance(branch, UnliftedBranch) else [branch]
    variety, found = branch.segment.variety.radical, []
    for part in parts:
        basis: list[tuple[Exponents, Poly]] = []
        for t, member in zip(part.monomials, part.members):
            rest = pseudo_remainder(member.poly, basis, variety)
            basis.append((t, _tidy(rest, t, variety) if len(parts) == 1 else ring.monic(rest)))
        found.append([g for _, g in basis])
    return list(dict.fromkeys(g for column in zip(*found) for g in column))
