"""The inherited way: prove that a basis from an earlier step is a Gröbner basis on a smaller segment.

Its leading monomials there bound the number of solutions from above. If the system has as many
equations as variables, the isolated solutions of one fibre modulo a prime bound that number from
below, since they persist under deformation (Fulton, Intersection Theory, section 10.2). If the
two bounds meet, no leading monomial is missing, and no new basis has to be computed.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(costly_from_terms=0):
    ....:     C = ComprehensiveGroebnerSystem("(a^2 - b^3)*x^2 + x - 1", "a,b", faithful=False)
    sage: C.branch_at((1, 1)).leading_monomials()
    [x]
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from random import Random

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import BlockRing, RingSpec, graded_ring
from ...core.rings.maps import SMALL_PRIME
from ...core.rings.polynomials import cost, count_standard_monomials, evaluated, independent
from ...core.rings.protocols import Exponents, Poly, Ring
from ...core.sets.variety import Variety
from .kalkbrener import is_finite


def _dependent(variety: Variety) -> list[int]:
    """Return the positions of parameters that are algebraic over the rest, of low degree."""
    if len(nonlinear := variety.nonlinear) != 1:
        return singular.dependent(nonlinear) if nonlinear else []
    (equation,), gens = nonlinear, variety.ring.work.gens()
    degrees = [(d, i) for i, d in enumerate(equation.degrees()) if d]
    return [min((d, cost(equation.coefficient(gens[i] ** d)), i) for d, i in degrees)[2]]


def fibred(variety: Variety) -> BlockRing:
    """Return the ring in which the dependent parameters are further, smallest variables."""
    ring, spec = variety.ring, variety.ring.spec
    if not (positions := _dependent(variety)):
        return ring
    dependent = tuple(spec.parameters[i - ring.width] for i in positions)
    free = tuple(name for name in spec.parameters if name not in dependent)
    order, inner = (orders.named("degrevlex", len(names)) for names in (dependent, free))
    fibres = RingSpec(spec.field, spec.variables + dependent, free, spec.order + order, inner)
    return ring.remembered(fibres, lambda: BlockRing(fibres))


def _colength(polys: Sequence[Poly], ring: Ring, skipped: int = 0) -> int | None:
    """Return the number of solutions in all names but the first few; ``None`` if infinite."""
    leads = [tuple(g.lm().degrees()[skipped:]) for g in singular.groebner(polys)]
    n = ring.ngens() - skipped
    return count_standard_monomials(leads) if is_finite(leads, n) else None


def proves_complete(
    problem: Problem, variety: Variety, coefficients: Mapping[Exponents, Sequence[Poly]]
) -> list[Poly] | None:
    """Prove that polynomials of I with these leading terms are a basis, by counting solutions.

    Return conditions under which the proof holds; ``None`` if there is no proof.

    The terms bound the number of solutions from above. With as many equations as variables, an
    isolated solution survives every small change of the coefficients, and every lift from a prime
    field. So one finite fibre modulo a prime bounds that number from below, at the generic points
    of all components over the free parameters. If the bounds meet, no leading term is missing.
    """
    ring, n = problem.ring, len(problem.ring.spec.variables)
    generators = independent(map(variety.reduce, problem.generators))
    if len(generators) != n or not is_finite(list(coefficients), n):
        return None
    over = fibred(variety)
    equations = singular.groebner([over.adopt(e, ring) for e in variety.nonlinear])
    leading = [over.coefficient(e, over.leading_monomial(e)) for e in equations]
    field = GF(SMALL_PRIME) if ring.field is QQ else ring.field
    fibre = graded_ring(field, over.width)
    rng = Random(0)
    values = [field(rng.randrange(SMALL_PRIME)) for _ in over.spec.parameters]

    def image(poly: Poly) -> Poly:
        return fibre(evaluated(poly, dict(enumerate(values, over.width)), range(over.width), field))

    try:
        base = list(map(image, equations))
        system = [image(over.adopt(f, ring)) for f in generators]
        # The values ignore the linear equations, so the parameters that those fix are reduced away.
        units = [
            [image(over.adopt(variety.reduce(c), ring)) for c in group]
            for group in coefficients.values()
        ]
        if not all(map(image, leading)) or any(
            _colength(base + group, fibre, n) != 0 or not any(group) for group in units
        ):
            return None
    except ZeroDivisionError:  # the prime divides a denominator
        return None
    points = _colength(base, fibre, n) if base else 1
    if not points or _colength(base + system, fibre) != points * count_standard_monomials(
        coefficients
    ):
        return None
    if variety.is_known_prime:
        return []
    return sorted({ring.adopt(f, over) for c in leading for f in over.factors(c)}, key=ring.key)
