"""The recursion on I + ⟨E⟩ without faithful forms: leading monomials, and nothing lifted."""

from __future__ import annotations

from collections.abc import Sequence

from ..core import engines
from ..core.packing import PackedList
from ..core.parametric import ParametricPolynomial
from ..core.polynomials import minimal_monomials
from ..core.problem import Problem
from ..core.segment import Segment
from ..core.singular import Exponents, Poly
from ..core.variety import Variety
from .branches import UnliftedBranch
from .recursion import Cases, Node, split


def basis_on(
    problem: Problem, variety: Variety, engine: str | None
) -> tuple[list[Poly], str | None]:
    """Return the reduced basis of I + ⟨E⟩, and the engine for the segments below."""
    polys = [*variety.basis, *map(variety.reduce, problem.generators)]
    return engines.reduced_basis(problem.ring, polys, engine)


def ideal_basis(problem: Problem, known: Sequence[Poly] | None = None) -> Sequence[Poly]:
    """Return the reduced basis of I, which may be known already."""
    if known is not None:
        return known
    space = Variety.with_basis(problem.ring, ())
    return basis_on(problem, space, engines.first_engine(problem.generators))[0]


def _by_monomial(variety: Variety, basis: Sequence[Poly]) -> dict[Exponents, list[Poly]]:
    """Sort a reduced basis of I + ⟨E⟩ by the leading monomial in X, and leave out ⟨E⟩."""
    ring = variety.ring
    found: dict[Exponents, list[Poly]] = {}
    for g in basis:
        if (t := ring.leading_monomial(g)) != ring.one or variety.reduce(g):
            found.setdefault(t, []).append(g)
    return found


def unlifted_step(problem: Problem, node: Node) -> tuple[Cases, list[Node]]:
    """Compute one Gröbner basis, and finish all of the node's segment that it is good for."""
    ring, equations = problem.ring, node.segment.variety
    basis, engine = basis_on(problem, equations, node.engine)
    leading = _by_monomial(equations, basis)

    def branch(segment: Segment, monomials: Sequence[Exponents]) -> UnliftedBranch:
        coverings = [[ParametricPolynomial(ring, g) for g in leading[t]] for t in monomials]
        return UnliftedBranch(segment, tuple(monomials), equations, PackedList(ring, coverings))

    unsolvable, solvable = split([node.segment], [leading.get(ring.one, [])])
    monomials = minimal_monomials(t for t in leading if t != ring.one)
    coefficients = [[ring.coefficient(g, t) for g in leading[t]] for t in monomials]
    generic, special = split(solvable, coefficients)
    branches = [branch(part, [ring.one]) for part in unsolvable]
    branches += [branch(part, monomials) for part in generic]
    cases = Cases(branches, None if equations.basis else PackedList(ring, basis))
    return cases, [Node(part, engine) for part in special]


def coverings_of(
    problem: Problem, branch: UnliftedBranch
) -> Sequence[Sequence[ParametricPolynomial]]:
    """Return the polynomials that cover each monomial of a branch."""
    if branch.coverings is not None:
        return branch.coverings
    basis, _ = basis_on(problem, branch.equations, engines.first_engine(problem.generators))
    leading = _by_monomial(branch.equations, basis)
    return [[ParametricPolynomial(problem.ring, g) for g in leading[t]] for t in branch.monomials]
