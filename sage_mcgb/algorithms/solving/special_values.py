"""With one parameter, find all special values and their counts at once, from one finite system.

Let a system have finitely many zeros in the variables and the parameter u together. Its degrevlex basis gives the
minimal polynomial of u. Over the roots of each irreducible factor, the *length* of the fibre, which is its number of
zeros with multiplicity, is the dimension of an eigenspace of multiplication by u. This serves in two ways.

- If the given system is finite and its zeros are simple, the lengths are the counts.
- Otherwise, let it have as many equations as variables, and a fibre of finite length N. At each zero the Jacobian
  determinant generates the socle of the local ring, which has dimension one (Scheja and Storch, 1975). So with
  that determinant as a further equation, each distinct solution takes one from the length, and what is left is the
  *defect* by which the count falls short of N.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^5 = a, y^5 = x, y^6 = 1", "a")[1].dimension()
    0
"""

from __future__ import annotations

from functools import partial, reduce
from operator import mul

from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings import engines, singular
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing, RingSpec
from ...core.rings.finite_quotient import (
    FiniteQuotient,
    OutOfReach,
    UnluckyPrime,
    check_reach,
    residues,
)
from ...core.rings.polynomials import count_standard_monomials, independent, words
from ...core.rings.protocols import Poly, Univariate
from ...core.sets.segment import Segment, whole_space
from ..systems.narrowing import Narrowing
from .fibres import as_equations
from .quotient import Quotient

#: A number for the roots of each of some irreducible polynomials in the parameter.
Table = dict[Poly, int]


def look_up(table: Table, narrowing: Narrowing) -> int:
    """Narrow a segment to the roots of one polynomial, or to the other values, for which the number is zero."""
    for poly in sorted(table, key=narrowing.segment.ring.key):
        if not narrowing.keep_nonzero([poly]):
            return table[poly]
    return 0


def _graded(ring: BlockRing) -> BlockRing:
    """Return the ring in which the parameter is the last variable, with degrevlex."""
    names = ring.spec.variables + ring.spec.parameters
    spec = RingSpec(ring.field, names, (), orders.named("degrevlex", len(names)), ())
    return ring.remembered("graded", partial(BlockRing, spec))


def _length(quotient: FiniteQuotient, factor: Univariate) -> int:
    """Return the length of the fibre over each root of a polynomial, by a basis of its own."""
    rest = singular.normal_forms([factor(quotient.ring.gens()[-1])], quotient.basis)
    # The quotient is finite already, so no exponent grows, and slimgb keeps the coefficients short.
    fibre = singular.unscaled_groebner([*quotient.basis, *rest], "slimgb")
    return int(count_standard_monomials(g.lm().degrees() for g in fibre) // factor.degree())


def _lengths(quotient: FiniteQuotient, home: BlockRing) -> Table:
    """Return the length of each fibre that is not empty. It is the number of Jordan blocks of that eigenvalue.

    Their sizes add up to its multiplicity in the characteristic polynomial, which shows modulo the prime as long as
    the eigenvalues stay distinct there. None is larger than its multiplicity in the minimal polynomial. That bounds
    the length from below, and the length modulo the prime bounds it from above.
    """
    u, image = quotient.ring.gens()[-1], quotient.image
    factors = quotient.minimal_polynomial(u).factor()
    characteristic = image.characteristic_polynomial(image.ring.gens()[-1])
    # The coefficients are integral at the prime, as those of the characteristic polynomial are.
    distinct = reduce(mul, (f.monic().change_ring(characteristic.base_ring()) for f, _ in factors))
    if not distinct.gcd(distinct.derivative()).is_constant():
        raise UnluckyPrime
    found = {}
    for factor, power in factors:
        factor = factor.monic()
        residue = factor.change_ring(characteristic.base_ring())
        length = -(-int(characteristic.valuation(residue)) // power)
        if power > 1 and length != _length(image, residue):
            length = _length(quotient, factor)
        found[factor(home.parameter_gens()[0])] = int(length)
    return found


def _has_one_free_parameter(problem: Problem) -> bool:
    ring = problem.ring
    is_whole = any(not segment.hull.basis for segment in problem.segments)
    return ring.field is QQ and len(ring.spec.parameters) == 1 and is_whole


def _counts(problem: Problem) -> Table | None:
    equations = as_equations(problem)
    ring, polys = _graded(equations.ring), independent(equations.generators)
    if len(polys) < ring.width or not all(map(equations.ring.has_variables, polys)):
        return None  # an equation in the parameter alone gives the special values at once
    polys = list(map(ring.work, polys))
    try:
        check_reach(singular.groebner(residues(polys)))
        quotient = FiniteQuotient(check_reach(engines.reduced_basis(ring, polys)))
        return _lengths(quotient, problem.ring) if quotient.image.has_simple_zeros() else None
    except OutOfReach:
        return None


def counts_of_finite_system(problem: Problem) -> Table | None:
    """Return the counts of a system in one parameter that has finitely many zeros, all simple; else ``None``."""
    if not _has_one_free_parameter(problem):
        return None
    key = "finite counts", problem.generators, problem.nonzero
    return problem.ring.remembered(key, partial(_counts, problem))


def _by_jacobian(problem: Problem) -> Table:
    equations = as_equations(problem)
    ring = _graded(equations.ring)
    polys = list(map(ring.work, independent(equations.generators)))
    rows = [[f.derivative(x) for x in ring.work.gens()[:-1]] for f in polys]
    basis = singular.groebner(polys)
    jacobian = singular.normal_forms(singular.minors(rows, len(rows)), basis)
    critical = engines.by_homogenising(ring, [*basis, *filter(None, jacobian)])
    return _lengths(FiniteQuotient(check_reach(critical)), problem.ring)


def _by_hermite(problem: Problem, quotient: Quotient) -> Table:
    line, size = whole_space(problem.ring), quotient.size
    factors = problem.ring.factors(quotient.hermite.determinant(Narrowing(line)))
    poles = {problem.ring.adopt(f, quotient.ring) for f in quotient.factors}
    return {
        f: size - quotient.hermite.rank(Narrowing(Segment(line.hull.cut((f,)))))
        for f in factors
        if f not in poles
    }


def has_defects(problem: Problem, quotient: Quotient) -> bool:
    """Tell whether a quotient holds for almost all values of one parameter, with as many equations as variables."""
    if not _has_one_free_parameter(problem) or quotient.variety.basis:
        return False
    return 1 < len(independent(as_equations(problem).generators)) == quotient.ring.width


def defects(problem: Problem, quotient: Quotient) -> Table:
    """Return by how much the count falls short at the special values, if the solutions are simple in general.

    The table is meant only for values at which the quotient holds. Hermite's matrix is the quicker way for few
    solutions with long coefficients, and the finite system for many with short ones. Both give the same numbers, so
    they race.
    """
    ways = {
        "Hermite's matrix": partial(_by_hermite, problem, quotient),
        "the Jacobian": partial(_by_jacobian, problem),
    }
    is_short = all(words(g) == g.number_of_terms() for g in quotient.basis.values())
    favourite = "the Jacobian" if is_short else "Hermite's matrix"
    return engines.first_to_finish(problem.ring, ways, favourite)
