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

from functools import partial
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ..systems.choice import Purpose, generic_if_better
from ..systems.kalkbrener import Lead, Leads, is_finite
from ..systems.narrowing import Narrowing
from ..systems.node_bases import basis_on, parametric
from .quotient import Quotient


class Fibres(NamedTuple):
    """The solutions over each point of a segment: none, infinitely many, or those of a quotient."""

    is_solvable: bool
    quotient: Quotient | None = None


class _Basis(NamedTuple):
    """The polynomials in the parameters alone, the others by their minimal leading monomials, and
    factors that must be nonzero for them to hold."""

    constants: list[Poly]
    groups: dict[Exponents, list[Lead]]
    conditions: list[Poly]


def as_equations(problem: Problem) -> Problem:
    """Return the equations of a problem, with one more for each inequation. They are made only once."""
    bare = Problem(problem.frame, problem.generators, (), nonzero=problem.nonzero)
    key = "equations", problem.generators, problem.nonzero
    return problem.ring.remembered(key, bare.with_inverses)


def _grouped(leads: Leads, conditions: list[Poly]) -> _Basis:
    return _Basis(leads.take_constants(), leads.minimal(), conditions)


def _direct_basis(problem: Problem, variety: Variety) -> _Basis:
    return _grouped(Leads(problem.ring, basis_on(problem, variety)), [])


def _basis(problem: Problem, variety: Variety) -> _Basis:
    """Return the basis of the generic way if that is better, and else the direct one."""
    if (
        variety.nonlinear
        or not variety.dimension
        or not (found := generic_if_better(problem, Segment(variety), Purpose.SOLUTIONS))
    ):
        return _direct_basis(problem, variety)
    leads = Leads(problem.ring, parametric(problem.ring, found.basis))
    return _grouped(leads, found.contents + found.leading)


def _by_basis(
    problem: Problem, variety: Variety, basis: _Basis, narrowing: Narrowing, is_last: bool
) -> Fibres | None:
    """Return the fibres on a narrowed segment; ``None`` if the basis holds on no part of it."""
    ring, own = problem.ring, narrowing.segment.ring

    if not all(narrowing.keep_nonzero([own.adopt(f, ring)]) for f in basis.conditions):
        return None
    if narrowing.keep_nonzero([own.adopt(c, ring) for c in basis.constants]):
        return Fibres(False)
    n, chosen = len(ring.spec.variables), {}
    has_quotient = is_finite(list(basis.groups), n)

    def moved(lead: Lead) -> Poly:
        return own.adopt(lead.coefficient, ring)

    for t, group in basis.groups.items():
        group = sorted(group, key=lambda lead: cost(lead.coefficient))
        serving = next((lead for lead in group if not narrowing.vanishes(moved(lead))), None)
        if serving is None:
            narrowing.enlarge(list(map(moved, group)) if is_last else [])
            return None
        narrowing.keep_nonzero(list(map(moved, [serving] if has_quotient else group)))
        chosen[t] = serving.member.poly
    if not has_quotient:
        return Fibres(True)
    if not n:  # the ring has one variable all the same
        chosen = {(1,): ring.work.gen(0)}
    key = "quotient", variety, *chosen.values()
    return Fibres(True, ring.remembered(key, lambda: Quotient(variety, chosen, own)))


def fibres(problem: Problem, narrowing: Narrowing) -> Fibres:
    """Narrow a segment to a part over which one Gröbner basis describes the solutions."""
    equations = as_equations(problem)
    ring, hull = equations.ring, narrowing.segment.hull
    given = next((s.hull for s in problem.segments if s.hull.contains(hull)), hull)
    variety = given.cut(tuple(g for g in hull.basis if g not in hull.nonlinear))
    attempts = [(variety, _basis), (hull, _basis)] if variety is not hull else [(hull, _basis)]
    while True:
        variety, way = attempts.pop(0) if attempts else (narrowing.segment.hull, _direct_basis)
        moved = variety.moved(ring)
        basis = ring.remembered((way, moved, equations.generators), partial(way, equations, moved))
        if found := _by_basis(equations, moved, basis, narrowing, way is _direct_basis):
            return found
