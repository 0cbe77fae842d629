"""The Gröbner basis at a node of the recursion, computed once and found again when it is needed.

A saved result holds only the segment of such a node. Its basis is then computed anew.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate

from ...core.problem import Problem
from ...core.rings import engines
from ...core.rings.block_ring import BlockRing
from ...core.rings.packing import PackedList
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import is_reduced_basis, normalized, words
from ...core.rings.protocols import Poly
from ...core.rings.singular import leading_monomial
from ...core.sets.segment import whole_space
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from ..branches import Origin, UnliftedBranch
from .generic_way import localised_basis


def _known_basis(problem: Problem, variety: Variety) -> Sequence[ParametricPolynomial] | None:
    """Return the basis of I + ⟨E⟩ if it has been computed. To hash the generators would take far longer."""
    return next((basis for given, basis in variety.bases if given == problem.generators), None)


def _from_above(problem: Problem, variety: Variety, above: Origin | None) -> list[Poly]:
    """Return E with the reduced basis on a larger variety, if one is at hand."""
    if above and above.basis and not above.is_generic and above.segment.variety.contains(variety):
        basis: Sequence[ParametricPolynomial] | None = above.basis
    else:
        earlier = reversed(problem.ring.known_varieties.values())
        larger = (other for other in earlier if other.bases and other.contains(variety))
        basis = next(filter(None, map(partial(_known_basis, problem), larger)), None)
    return [*(g.poly for g in basis), *variety.basis] if basis else []


def basis_on(
    problem: Problem, variety: Variety, above: Origin | None = None
) -> Sequence[ParametricPolynomial]:
    """Return the reduced basis of I + ⟨E⟩. One engine may continue from the basis of a node ``above``."""
    if (known := _known_basis(problem, variety)) is not None:
        return known
    polys = [f for f in (*variety.basis, *map(variety.reduce, problem.generators)) if f]
    if any(f.is_constant() for f in polys):
        basis = [problem.ring.work.one()]
    elif is_reduced_basis(polys):
        basis = sorted(map(normalized, polys), key=leading_monomial)
    else:
        others = partial(_from_above, problem, variety, above)
        basis = engines.reduced_basis(problem.ring, polys, others)
    variety.bases.append((problem.generators, known := parametric(problem.ring, basis)))
    return known


def parametric(ring: BlockRing, polys: Iterable[Poly]) -> Sequence[ParametricPolynomial]:
    """Return a basis in the form that origins hold."""
    return PackedList(ring, [ParametricPolynomial(ring, g) for g in polys])


def basis_of(problem: Problem, origin: Origin) -> Sequence[ParametricPolynomial]:
    """Return the basis of a node, and compute it again if it was not saved."""
    if origin.basis is not None:
        return origin.basis
    if origin.is_generic and (found := localised_basis(problem, origin.segment)):
        return parametric(problem.ring, found.basis)
    return basis_on(problem, origin.segment.variety)


def ideal_basis(problem: Problem, cases: Sequence[UnliftedBranch] = ()) -> list[Poly]:
    """Return the reduced basis of I, which the origin of one of the cases may hold."""
    known = (
        b.origin for b in cases if not b.origin.is_generic and not b.origin.segment.variety.basis
    )
    return [g.poly for g in basis_of(problem, next(known, Origin(whole_space(problem.ring))))]


def is_long(polys: Iterable[Poly]) -> bool:
    """Tell whether some monic polynomials have many terms, or long coefficients."""
    return any(total > STRATEGY.costly_from_terms for total in accumulate(map(words, polys)))


def is_costly(problem: Problem, origin: Origin) -> bool:
    """Tell whether the basis of a node is generic or long."""
    if origin.is_generic:
        return True
    return is_long(g.poly for g in basis_of(problem, origin))
