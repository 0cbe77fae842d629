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
from ...core.rings.singular import Poly, leading_monomial
from ...core.sets.segment import whole_space
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from ..branches import Origin, UnliftedBranch
from .generic_way import localised_basis


def _with_equations(basis: Sequence[ParametricPolynomial], variety: Variety) -> list[Poly]:
    return [*(g.poly for g in basis), *variety.basis]


def basis_on(
    problem: Problem, variety: Variety, engine: str | None, above: Origin | None = None
) -> tuple[Sequence[ParametricPolynomial], str | None]:
    """Return the reduced basis of I + ⟨E⟩, and the engine for the segments below.

    If the reduced basis of a node ``above`` is at hand, one engine continues from that.
    """
    for generators, known in variety.bases:  # to hash them would take far longer
        if generators == problem.generators:
            return known, engine
    polys = [f for f in (*variety.basis, *map(variety.reduce, problem.generators)) if f]
    if any(f.is_constant() for f in polys):
        basis = [problem.ring.work.one()]
    elif is_reduced_basis(polys):
        basis = sorted(map(normalized, polys), key=leading_monomial)
    else:
        others = None
        if (
            engine
            and above
            and above.basis is not None
            and not above.is_generic
            and above.segment.variety.contains(variety)
        ):
            others = partial(_with_equations, above.basis, variety)
        basis, engine = engines.reduced_basis(problem.ring, polys, engine, others)
    variety.bases.append((problem.generators, known := parametric(problem.ring, basis)))
    return known, engine


def parametric(ring: BlockRing, polys: Iterable[Poly]) -> Sequence[ParametricPolynomial]:
    """Return a basis in the form that origins hold."""
    return PackedList(ring, [ParametricPolynomial(ring, g) for g in polys])


def basis_of(problem: Problem, origin: Origin) -> Sequence[ParametricPolynomial]:
    """Return the basis of a node, and compute it again if it was not saved."""
    if origin.basis is not None:
        return origin.basis
    if origin.is_generic and (found := localised_basis(problem, origin.segment)):
        return parametric(problem.ring, found.basis)
    return basis_on(problem, origin.segment.variety, engines.first_engine(problem.generators))[0]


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
