"""Choose, from the basis of a node, the polynomials that an unlifted branch shows.

For each leading monomial it takes one element whose leading coefficient is nonzero on the whole
branch. If there is none, it takes all elements with that monomial, of which one serves at each point.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: ComprehensiveGroebnerSystem("a*x^2 + x - b", "a,b", faithful=False)[1].reduced_basis()
    [x - b]
"""

from __future__ import annotations

from ...core.problem import Problem
from ...core.rings.exponents import degree
from ...core.rings.parametric import ParametricPolynomial, monic_of
from ...core.rings.protocols import Exponents
from ...core.sets import descriptions
from ...strategy import STRATEGY
from ..branches import UnliftedBranch
from ..covering import one_for_each
from .node_bases import basis_of


def forms_for(problem: Problem, branch: UnliftedBranch) -> list[list[ParametricPolynomial]]:
    """Return, for each monomial of a branch, the polynomials of its origin that cover it."""
    segment, basis = branch.segment, basis_of(problem, branch.origin)
    forms: dict[Exponents, list[ParametricPolynomial]] = {t: [] for t in branch.monomials}
    left = set(forms)
    for g in basis:  # mostly, one plainly serves alone
        if g.top in left:
            coefficient = segment.hull.reduce(g.coefficient(0))
            if coefficient and segment.is_plainly_nonzero(coefficient):
                forms[g.top] = [g]
                left.remove(g.top)
    for g in basis if left else ():
        row, coefficient = segment.hull.lead(g)
        if coefficient is not None and g.monomial(row) in left:
            forms[g.monomial(row)].append(g)
    return list(forms.values())


def with_members(problem: Problem, branch: UnliftedBranch) -> list[UnliftedBranch]:
    """Choose the members of a branch. If that is cheap, split it until each monomial has one."""
    ring, segment = problem.ring, branch.segment
    if ring.one in branch.monomials:
        return [branch._replace(members=(monic_of(ring, ring.work.one()),))]
    members, weight = [], 0
    for forms in forms_for(problem, branch):
        if len(forms) > 1:
            leading = [segment.without_units(segment.hull.lead(g)[1]) for g in forms]
            if alone := [g for g, c in zip(forms, leading) if segment.is_plainly_nonzero(c)]:
                forms = alone[:1]
            else:
                weight += sum(degree(c) * c.number_of_terms() for c in leading)
        members += forms
    found = [branch._replace(members=tuple(members))]
    if weight and weight <= STRATEGY.reshape_up_to_weight and descriptions.is_simple(segment):
        found = one_for_each(found[0])
    return [
        part._replace(
            members=tuple(
                dict.fromkeys(
                    monic_of(ring, part.segment.hull.reduce(g.poly)) for g in part.members
                )
            )
        )
        for part in found
    ]
