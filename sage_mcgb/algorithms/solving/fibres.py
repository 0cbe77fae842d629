"""What a Gröbner basis says about the solutions over a part of a segment.

A basis on a variety stays one on every smaller segment on which its leading coefficients are nonzero
(Kapur, Sun and Wang, 2010). So the basis is first taken on the linear equations of the segment alone.
It then serves the discriminant and its parts too, where a basis of their own would be out of reach.
An inequation g ≠ 0 enters as z·g = 1 in a new variable z (Rabinowitsch).

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^2 = a*x, x != 0", "a")[0]
    a = 0
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import engines
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import cost, minimal_monomials
from ...core.rings.singular import Exponents, Poly
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from ..systems.generic_way import localised_basis
from ..systems.node_bases import basis_on, parametric
from ..systems.ways import is_out_of_reach
from .narrowing import Narrowing
from .quotient import Quotient


class Fibres(NamedTuple):
    """The solutions over each point of a segment: none, infinitely many, or those of a quotient."""

    is_solvable: bool
    quotient: Quotient | None = None


class _Basis(NamedTuple):
    """Polynomials by their leading monomials, and factors that must be nonzero for them to hold."""

    leading: dict[Exponents, list[ParametricPolynomial]]
    conditions: list[Poly]


def _as_equations(problem: Problem) -> Problem:
    """Return the problem in degrevlex, with an equation in a new last variable for each inequation."""
    ring = problem.ring
    names = (*ring.spec.variables, *(f"inverse {i}" for i in range(len(problem.nonzero))))
    order = orders.default(len(names))
    spec = ring.spec._replace(variables=names, order=order)
    wider = ring if spec == ring.spec else BlockRing(spec)
    inverses = zip(problem.nonzero, wider.work.gens()[len(ring.spec.variables) :])
    generators = [wider.adopt(f, ring) for f in problem.generators]
    generators += [z * wider.adopt(g, ring) - 1 for g, z in inverses]
    return Problem(Frame(wider), tuple(generators), ())


def _grouped(basis: Iterable[ParametricPolynomial], conditions: list[Poly]) -> _Basis:
    leading: dict[Exponents, list[ParametricPolynomial]] = {}
    for g in basis:
        leading.setdefault(g.top, []).append(g)
    return _Basis(leading, conditions)


def _direct_basis(problem: Problem, variety: Variety) -> _Basis:
    engine = engines.first_engine([*problem.generators, *variety.curved])
    return _grouped(basis_on(problem, variety, engine)[0], [])


def _basis(problem: Problem, variety: Variety) -> _Basis:
    """Return the basis of the generic way if the direct one is out of reach, and else the direct one."""
    most, budget = STRATEGY.direct_for_counts_up_to_terms, STRATEGY.generic_budget_for_counts
    if (
        not variety.curved
        and is_out_of_reach(problem, variety, most)
        and (found := localised_basis(problem, Segment(variety), budget))
    ):
        return _grouped(parametric(problem.ring, found.basis), found.contents + found.leading)
    return _direct_basis(problem, variety)


def _by_basis(
    problem: Problem, variety: Variety, basis: _Basis, where: Narrowing, is_last: bool
) -> Fibres | None:
    """Return the fibres on a narrowed segment; ``None`` if the basis holds on no part of it."""
    ring, own = problem.ring, where.segment.ring

    def moved(g: ParametricPolynomial) -> Poly:
        return own.adopt(g.coefficient(0), ring)

    if not all(where.keep_nonzero([own.adopt(f, ring)]) for f in basis.conditions):
        return None
    if where.keep_nonzero(list(map(moved, basis.leading.get(ring.one, ())))):
        return Fibres(False)
    monomials = minimal_monomials(t for t in basis.leading if any(t))
    n = len(ring.spec.variables)
    is_finite = all(any(t[i] == sum(t) for t in monomials) for i in range(n))
    chosen = {}
    for t in monomials:
        members = sorted(basis.leading[t], key=lambda g: cost(g.coefficient(0)))
        serving = next((g for g in members if not where.vanishes(moved(g))), None)
        if serving is None:
            where.enlarge(list(map(moved, members)) if is_last else [])
            return None
        where.keep_nonzero(list(map(moved, [serving] if is_finite else members)))
        chosen[t] = serving.poly
    if not is_finite:
        return Fibres(True)
    if not n:  # the ring has one variable all the same
        chosen = {(1,): ring.work.gen(0)}
    key = "quotient", variety, *chosen.values()
    return Fibres(True, ring.remembered(key, lambda: Quotient(variety, chosen, own)))


def fibres(problem: Problem, where: Narrowing) -> Fibres:
    """Narrow a segment to a part over which one Gröbner basis describes the solutions."""
    own = problem.ring
    key = problem.generators, problem.nonzero
    equations = own.remembered(("equations", key), lambda: _as_equations(problem))
    ring, hull = equations.ring, where.segment.hull
    given = next((s.hull for s in problem.segments if s.hull.contains(hull)), hull)
    variety = given.cut(tuple(g for g in hull.basis if g not in hull.curved))
    attempts = [(variety, _basis), (hull, _basis)] if variety is not hull else [(hull, _basis)]
    while True:
        variety, way = attempts.pop(0) if attempts else (where.segment.hull, _direct_basis)
        moved = Variety.with_basis(ring, tuple(ring.adopt(g, own) for g in variety.basis))
        basis = ring.remembered((way, moved, equations.generators), partial(way, equations, moved))
        if found := _by_basis(equations, moved, basis, where, way is _direct_basis):
            return found
