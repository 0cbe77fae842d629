"""What the leading ideal of a branch says about the ideal at each of its points.

By Macaulay's theorem, the standard monomials are a basis of the quotient. So the leading ideal has the
dimension of the ideal, and its Hilbert series if the ideal is homogeneous. It has the degree of the
projective closure if the order compares degrees first. See Cox, Little and O'Shea, Ideals, Varieties,
and Algorithms, chapter 9.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("x - a*y^2", "a", order="lex").degree()[1]
    a = 0
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from sage.rings.integer_ring import ZZ

from ...core.frame import Frame
from ...core.problem import Problem, Stratum
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing, flat_ring
from ...core.rings.maps import from_terms
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.protocols import Exponents, Ideal, Poly
from ...core.sets.segment import Segment
from ..branches import AnyBranch
from ..systems import queries
from ..systems.recursion import recurse, split
from ..systems.ways import unlifted_step
from .normal_forms import monic_basis, plain_bases
from .values import NOT_HOMOGENEOUS, Ratio, Series, Valued


def dimensions(branches: Sequence[AnyBranch]) -> list[Valued]:
    """Return the dimension of the solutions on each branch."""
    return [Valued(branch.segment, queries.dimension(branch)) for branch in branches]


def vector_space_dimensions(branches: Sequence[AnyBranch]) -> list[Valued]:
    """Return the dimension of the quotient, as a vector space, on each branch."""
    return [Valued(branch.segment, queries.solution_count(branch)) for branch in branches]


def _leading_ideal(ring: BlockRing, monomials: Sequence[Exponents]) -> Ideal:
    """Return Sage's ideal of some monomials. A ring without variables has one all the same, which is zero."""
    flat = flat_ring(ring.field, ring.order)
    monomials = monomials if ring.spec.variables else [*monomials, (1,)]
    return flat.ideal([from_terms(flat, {t: 1}) for t in monomials] or [flat.zero()])


def standard_monomials_of(
    ring: BlockRing, leads: Sequence[Exponents], degree: int | None
) -> list[Exponents]:
    """Return the monomials outside a proper monomial ideal, or those of one degree."""
    return [tuple(t.degrees()) for t in _leading_ideal(ring, leads).normal_basis(degree)]


def _normal_basis(branch: AnyBranch, degree: int | None) -> tuple[Ratio, ...] | None:
    ring = branch.segment.ring
    if ring.one in branch.monomials:
        return ()
    if degree is None and queries.dimension(branch) > 0:
        return None
    found = standard_monomials_of(ring, branch.monomials, degree)
    return tuple(Ratio(ring.monomial(t), ring.work.one()) for t in found)


def normal_bases(branches: Sequence[AnyBranch], degree: int | None) -> list[Valued]:
    """Return the standard monomials on each branch, or those of one degree."""
    return [Valued(branch.segment, _normal_basis(branch, degree)) for branch in branches]


def _series(branch: AnyBranch) -> Series:
    """Return the Hilbert series of the leading ideal."""
    from sage.rings.polynomial.hilbert import first_hilbert_series

    ring, t = branch.segment.ring, ZZ["t"].gen()
    if ring.one in branch.monomials:
        return Series((), 0)
    leading = _leading_ideal(ring, branch.monomials)
    numerator = t**0 if leading.is_zero() else t.parent()(first_hilbert_series(leading).list())
    poles = ring.width
    while not numerator(1):
        numerator, poles = numerator // (1 - t), poles - 1
    return Series(tuple(map(int, numerator.list())), poles)


def _gradings(ring: BlockRing) -> list[Exponents]:
    """Return the degrees of the variables: the usual ones, and the weights of the order if it has any.

    The first row of a matrix order counts as weights only if it is positive. A variable of degree zero would make
    the graded parts infinite.
    """
    weights: list[int] = []
    for block in ring.order:
        own = block.weights[: block.size]
        weights += own if own and min(own) > 0 else [1] * block.size
    return list(dict.fromkeys([(1,) * ring.width, tuple(weights)]))


def _off_degree(ring: BlockRing, poly: Poly, weights: Exponents) -> list[Poly]:
    """Return the coefficients of the terms whose degree is not that of the leading monomial."""
    column = ParametricPolynomial(ring, poly)
    top = sum(map(mul, weights, column.top))
    rows = (row for t, row in column.rows.items() if sum(map(mul, weights, t)) != top)
    return list(map(column.coefficient, rows))


def homogeneous_parts(
    segment: Segment, basis: Sequence[Ratio], gradings: Sequence[Exponents]
) -> tuple[list[Segment], list[Segment]]:
    """Return the parts of a segment on which a reduced basis is homogeneous in none of some gradings, and the others."""
    spoilers = [
        [c for g in basis for c in _off_degree(segment.ring, g.numerator, w)] for w in gradings
    ]
    return split([segment], spoilers) if all(spoilers) else ([], [segment])


def hilbert_series(branches: Sequence[AnyBranch]) -> list[Valued]:
    """Return the Hilbert series where the ideal is homogeneous, which is where its reduced basis is."""
    found = []
    for branch in branches:
        ring, series = branch.segment.ring, _series(branch)
        for segment, basis in plain_bases([branch]):
            mixed, homogeneous = homogeneous_parts(
                segment, monic_basis(segment, basis), _gradings(ring)
            )
            found += [Valued(part, NOT_HOMOGENEOUS) for part in mixed]
            found += [Valued(part, series) for part in homogeneous]
    return found


def _leads_by_degree(segment: Segment, basis: Sequence[tuple[Exponents, Poly]]) -> bool:
    """Tell whether each leading monomial has the full degree. The basis is then one for a graded order too."""
    return all(
        sum(t) == max(map(sum, ParametricPolynomial(segment.ring, g).rows)) for t, g in basis
    )


def degrees(branches: Sequence[AnyBranch]) -> list[Valued]:
    """Return the degree of the projective closure. Where the order hides it, go on in degrevlex."""
    found, hidden = [], []
    for branch in branches:
        ring, number = branch.segment.ring, queries.solution_count(branch)
        if number is not None:
            found.append(Valued(branch.segment, number))
        elif all(w == 1 for w in ring.order[0].rows()[0]) and len(ring.order) == 1:
            found.append(Valued(branch.segment, sum(_series(branch).numerator)))
        else:
            for segment, basis in plain_bases([branch]):
                if _leads_by_degree(segment, basis):
                    found.append(Valued(segment, sum(_series(branch).numerator)))
                else:
                    hidden.append(Stratum(segment, tuple(g for _, g in basis)))
    for segment, polys in hidden:
        ring = segment.ring
        graded = ring.with_variables(ring.spec.variables, orders.default(ring.width))
        problem = Problem(Frame(graded), tuple(map(graded.work, polys)), (segment.moved(graded),))
        for case in recurse(problem, unlifted_step):
            found.append(Valued(case.segment.moved(ring), sum(_series(case).numerator)))
    return found
