"""The number of distinct solutions over the algebraic closure, without formulas.

Over a branch with finitely many solutions it is the rank of Hermite's matrix (Hermite 1856; with
parameters, Le and Safey El Din 2022). Their method is for generic parameters. Since each branch of
a comprehensive system has such a matrix, it holds here at all of them. In one variable, the degree of
the greatest common divisor with the derivative gives the same number. A long determinant
is put off where that is allowed, since ``simple.py`` proves the generic count without it.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^3 + p*x + q", "p,q")[1]
    {p = 0, q = 0}
"""

from __future__ import annotations

from functools import partial

from ...core.problem import Problem
from ...execution import logbook
from ...strategy import STRATEGY
from ..branches import Counted
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from . import case_analysis, chains, special_values
from .fibres import fibres
from .quotient import Quotient
from .simple import has_simple_solutions
from .splitting import split_by_factors
from .univariate import distinct_solutions, has_traces


def _has_long_discriminant(quotient: Quotient) -> bool:
    size = sum(g.number_of_terms() for g in quotient.basis.values())
    return size * (quotient.size - 1) > STRATEGY.expand_discriminant_up_to


def _defects(problem: Problem, quotient: Quotient) -> special_values.Table | None:
    if (
        special_values.has_defects(problem, quotient)
        and _has_long_discriminant(quotient)
        and has_simple_solutions(quotient, quotient.variety)
    ):
        return special_values.defects(problem, quotient)
    return None


def _count(problem: Problem, narrowing: Narrowing, may_put_off: bool) -> Counted:
    if (table := special_values.counts_of_finite_system(problem)) is not None:
        number = special_values.look_up(table, narrowing)
        return Counted(narrowing.segment, number)
    is_solvable, quotient = fibres(problem, narrowing)
    if quotient is None:
        return Counted(narrowing.segment, None if is_solvable else 0)
    if not has_traces(quotient):
        families = case_analysis.by_triangular_sets(problem, narrowing).families
        return Counted(narrowing.segment, chains.count(chains.Case(narrowing.segment, families)))
    hull = narrowing.segment.hull
    is_point = hull.dimension == 0
    if (
        (may_put_off or is_point)
        and _has_long_discriminant(quotient)
        and has_simple_solutions(quotient, hull)
    ):
        return Counted(narrowing.segment, quotient.size, not is_point)
    if (table := problem.ring.remembered(quotient, partial(_defects, problem, quotient))) is None:
        number = distinct_solutions(quotient, narrowing)
    else:
        number = quotient.size - special_values.look_up(table, narrowing)
    return Counted(narrowing.segment, number)


def _total(problem: Problem, narrowing: Narrowing, may_put_off: bool) -> Counted:
    total, is_put_off = 0, False
    for part in split_by_factors(problem):
        found = _count(part, narrowing, may_put_off)
        if found.number is None:
            return Counted(narrowing.segment, None)
        total += int(found.number)
        is_put_off |= found.needs_distinct_roots
    return Counted(narrowing.segment, total, is_put_off)


def expanded(problem: Problem, part: Counted) -> Counted:
    """Return a count with its discriminant among the conditions."""
    if not part.needs_distinct_roots:
        return part
    found = _total(problem, Narrowing(part.segment), False)
    assert found.number == part.number
    return found


def counting_step(
    problem: Problem, node: Node, *, is_generic: bool = False
) -> tuple[list[Counted], list[Node]]:
    """Return the count on an open part of a segment, and nodes for the rest.

    If ``is_generic``, only the nodes of the full dimension are kept.
    """
    narrowing, may_put_off = Narrowing(node.segment), is_generic or node.wants_preview
    found = logbook.timed(f"Hermite's matrix on {node}", _total, problem, narrowing, may_put_off)
    if is_generic:
        return [found], narrowing.dense_nodes()
    return [found], [Node(node.segment)] if found.needs_distinct_roots else narrowing.nodes()
