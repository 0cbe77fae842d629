"""The number of distinct solutions over the algebraic closure, without formulas.

Over a branch with finitely many solutions it is the rank of Hermite's matrix (Hermite 1856; with
parameters, Le and Safey El Din 2022). Their method is for generic parameters. Since each branch of
a comprehensive system has such a matrix, it holds here at all of them. In one variable, the degree of
the greatest common divisor with the derivative gives the same number.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^3 + p*x + q", "p,q")[1]
    {p = 0, q = 0}
"""

from __future__ import annotations

from ...core.problem import Problem
from ...execution import logbook
from ..branches import Counted
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from . import case_analysis, chains
from .fibres import fibres
from .splitting import split_by_factors
from .univariate import distinct_solutions, has_traces


def _count(problem: Problem, where: Narrowing) -> Counted:
    is_solvable, quotient = fibres(problem, where)
    if quotient is None:
        return Counted(where.segment, None if is_solvable else 0)
    if not has_traces(quotient):
        families = case_analysis.by_triangular_sets(problem, where).families
        return Counted(where.segment, chains.count(chains.Case(where.segment, families)))
    number = distinct_solutions(quotient, where)
    return Counted(where.segment, number)


def _total(problem: Problem, where: Narrowing) -> Counted:
    total = 0
    for part in split_by_factors(problem):
        if (number := _count(part, where).number) is None:
            return Counted(where.segment, None)
        total += int(number)
    return Counted(where.segment, total)


def counting_step(
    problem: Problem, node: Node, *, is_generic: bool = False
) -> tuple[list[Counted], list[Node]]:
    """Return the count on an open part of a segment, and nodes for the rest.

    If ``is_generic``, only the nodes of the full dimension are kept.
    """
    where = Narrowing(node.segment)
    found = logbook.timed(f"Hermite's matrix on {node}", _total, problem, where)
    if not is_generic:
        return [found], where.nodes()
    return [found], where.dense_nodes()
