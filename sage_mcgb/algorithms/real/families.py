"""The real parameter points at which each family of complex solutions has a real solution.

A family comes from one case, but its formula mostly solves the system beyond that: wherever it is defined, and the equations
leave no remainder. Taken with all those points, the families of the large cases make most of the others needless.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x^2 = a", "a").real_families()[0]
    (x = ±sqrt(a), a >= 0)
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.problem import Problem
from ...core.rings.division import pseudo_step
from ...core.rings.meanings import Kind
from ...core.rings.parametric import coefficients_of
from ...core.rings.protocols import Poly
from ...core.sets import formulas, set_algebra
from ...core.sets.formulas import NONZERO, ZERO, Formula, all_of, atom
from ...core.sets.segment import Segment
from ...execution import progress
from ..solving.chains import Case, Family
from .quantifiers import eliminated, is_satisfiable
from .rationals import check_real, with_real_variables
from .solutions import further_conditions, may_be_undefined


def _zeros(family: Family) -> Formula:
    """Return the condition that the formulas of a family are defined, and give the values of the variables."""
    initials = (t.coefficient({x: t.degree(x)}) for t, x in family.links())
    nonzero = (atom(p, NONZERO) for p in (*initials, *family.inequations))
    return all_of(*(atom(t, ZERO) for t in family.chain), *nonzero)


def _remainder(poly: Poly, family: Family) -> Poly:
    """Return the pseudo-remainder by a chain. At the zeros of the family, it vanishes where the polynomial does."""
    for t, x in family.links()[::-1]:
        top = t.degree(x)
        while (k := poly.degree(x)) >= top:
            scale, step = pseudo_step(
                poly.coefficient({x: k}) * x**k, x**top, t.coefficient({x: top})
            )
            poly = scale * poly - step * t
    return poly


def _reach(problem: Problem, family: Family, own: Sequence[Segment]) -> Formula:
    """Return parameter points at which all zeros of a family solve the equations. They include its ``own`` segments."""
    found: list[Segment] = []
    for segment, polys in problem.stratified():
        rests = [c for f in polys for c in coefficients_of(problem.ring, _remainder(f, family))]
        found += filter(None, [segment.cut(rests)])
    return formulas.of_segments([*found, *set_algebra.subtract(own, found)])


def real_families(problem: Problem, cases: Sequence[Case]) -> list[tuple[Family, Formula]]:
    """Return the families that are needed, each with its real points, in the ring of ``over_the_rationals``."""
    check_real(problem.ring)
    meanings = (m for _, m in problem.ring.spec.meanings if not m.is_trigonometric)
    if may_be_undefined(problem) and any(meaning.kind is not Kind.INVERSE for meaning in meanings):
        raise NotImplementedError(
            "under 'or', a real solution may lie outside the domain of a function, and then in no family; "
            "solve each alternative by itself"
        )
    segments: dict[Family, list[Segment]] = {}
    for case in cases:
        for family in case.families:
            segments.setdefault(family, []).append(case.segment)
    conditions = all_of(further_conditions(problem), *(atom(g, NONZERO) for g in problem.nonzero))
    found, known = list[tuple[Family, Formula]](), list[Formula]()
    for done, (family, own) in enumerate(segments.items()):
        progress.report("families", done, len(segments))
        is_new = all_of(formulas.of_segments(own), _zeros(family), *map(formulas.negation, known))
        if is_satisfiable(*with_real_variables(problem, all_of(is_new, conditions))):
            known.append(all_of(_reach(problem, family, own), _zeros(family)))
            found.append(
                (family, eliminated(*with_real_variables(problem, all_of(known[-1], conditions))))
            )
    return found
