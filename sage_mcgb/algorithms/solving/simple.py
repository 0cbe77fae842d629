"""Prove at one point that the solutions of a system are simple in general.

Multiplication by a linear form has its values at the solutions as eigenvalues (Stickelberger). So if the
characteristic polynomial has no repeated root, Hermite's matrix has full rank. Its discriminant is a rational function
of the parameters, with only leading coefficients as denominators. To show that it is not zero, one value modulo one
prime is enough. An unlucky choice only fails to give the proof.

Where the solutions are too many for that matrix, the Jacobian criterion shows the same: a solution is simple if the
Jacobian matrix has full rank there.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: list(count_solutions("x^5 + a*y + 1, y^5 + b*x*y + c", "a,b,c", generic=True))
    [25]
"""

from __future__ import annotations

from random import Random

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from ...core.rings import singular
from ...core.rings.block_ring import flat_ring
from ...core.rings.finite_quotient import FiniteQuotient
from ...core.rings.maps import LARGE_PRIME, from_terms
from ...core.rings.polynomials import evaluated
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from .quotient import Quotient


def has_simple_solutions(quotient: Quotient, hull: Variety) -> bool:
    """Try to prove that the solutions are simple on a dense part of a linear variety, which may be a point."""
    ring = quotient.ring
    if ring.field is not QQ or hull.nonlinear:
        return False
    field, rng, n = GF(LARGE_PRIME), Random(0), ring.width
    target, hull = flat_ring(field, ring.order), hull.moved(ring)
    values = {i: field(rng.randrange(LARGE_PRIME)) for i in range(n, ring.work.ngens())}
    images = []
    for lead, poly in quotient.basis.items():
        if (poly := hull.reduce(poly)).denominator() % LARGE_PRIME == 0:
            return False
        table = evaluated(poly, values, range(n), field)
        if not table.get(lead):
            return False
        images.append(from_terms(target, {e: c for e, c in table.items() if c}))
    if quotient.size <= STRATEGY.finite_up_to_zeros:
        return FiniteQuotient(images).has_simple_zeros()
    jacobian = singular.minors([list(map(g.derivative, target.gens())) for g in images], n)
    return singular.groebner([*images, *jacobian])[0].is_constant()
