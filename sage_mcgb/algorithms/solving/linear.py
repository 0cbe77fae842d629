"""The solutions of a linear system on a dense part of a segment, by Cramer's rule.

Gauss–Jordan elimination without fractions leaves the same minor on each pivot, and the numerators
of Cramer's rule beside it. So the formulas hold wherever that one minor is nonzero.

EXAMPLES::

    sage: from sage_mcgb import generic_solution
    sage: generic_solution("a*x + b*y = 1, x = y", "a,b").families()
    [x = 1/(a + b), y = 1/(a + b)]
"""

from __future__ import annotations

from ...core.problem import Problem
from ...core.rings.parametric import coefficients_of
from ...core.rings.polynomials import normalized
from ...core.rings.protocols import Poly
from ...core.sets.variety import Variety
from ..systems.narrowing import Narrowing
from . import regular_chains
from .chains import Family, primitive
from .fraction_free import cheapest, converted, pivoted, restored


def is_linear(problem: Problem, hull: Variety) -> bool:
    """Tell whether each equation has degree at most one in the variables, on a variety."""
    n, polys = problem.ring.width, map(hull.reduce, problem.generators)
    return all(sum(e[:n]) < 2 for f in polys for e in f.exponents(as_ETuples=False))


def linear_families(problem: Problem, narrowing: Narrowing) -> tuple[Family, ...]:
    """Narrow a segment to a part on which one family, or none, gives the solutions."""
    ring, hull = problem.ring, narrowing.segment.hull
    columns = [*ring.work.gens()[: ring.width], ring.work.one()]
    monomials = list(map(ring.leading_monomial, columns))
    rows = [[ring.coefficient(hull.reduce(f), t) for t in monomials] for f in problem.generators]
    rows, minor, used = converted(rows), None, list[int]()
    for j in range(len(columns)):
        entries = [(row[j], i, j) for i, row in enumerate(rows) if i not in used]
        if j == ring.width and narrowing.keep_nonzero(
            [restored(p, narrowing) for p, _, _ in entries]
        ):
            return ()
        if place := cheapest(entries, narrowing):
            rows, minor = pivoted(rows, *place, minor), rows[place[0]][j]
            used.append(place[0])
            narrowing.keep_nonzero([] if hull.is_known_prime else [restored(minor, narrowing)])
    narrowing.keep_nonzero([] if minor is None else [restored(minor, narrowing)])
    solved = ([restored(p, narrowing) for p in rows[i]] for i in used[::-1])
    forms = (
        hull.reduce(
            hull.ring.work.sum(p * x for p, x in zip(row, columns) if not narrowing.vanishes(p))
        )
        for row in solved
    )
    chain = tuple(normalized(primitive(form)) for form in forms)
    kept: list[Poly] = []
    for g in problem.nonzero:
        rest = regular_chains.remainder(hull.reduce(g), chain, hull)
        if not narrowing.keep_nonzero(coefficients_of(ring, rest)):
            return ()
        kept += filter(ring.has_variables, ring.factors(rest))
    return (Family(chain, tuple(dict.fromkeys(kept))),)
