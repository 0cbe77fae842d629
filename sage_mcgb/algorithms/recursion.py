"""The recursion of Kapur, Sun and Wang, whatever supplies its polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..core import engines, modular
from ..core.polynomials import cost
from ..core.problem import Problem
from ..core.segment import Segment
from ..core.singular import Poly
from ..execution import progress
from .branches import Origin


class Node(NamedTuple):
    """A segment that is still to be solved.

    ``inherited`` is a costly basis from above that may serve here too. ``is_generic`` says that the
    node above took the generic way. ``engine`` changes only the time that Singular takes.
    """

    segment: Segment
    engine: str | None = None
    inherited: Origin | None = None
    is_generic: bool = False


Step = Callable[[Problem, Node], tuple[list[Any], list[Node]]]


def roots(problem: Problem) -> list[Node]:
    """Return the nodes to begin with."""
    engine = engines.first_engine(problem.generators)
    return [Node(segment, engine) for segment in problem.segments]


def recurse(problem: Problem, step: Step) -> list[Any]:
    """Apply a step to the whole segment, and to each node that a step leaves."""
    found, pending = list[Any](), roots(problem)[::-1]
    while pending:
        progress.report("segments", len(found), len(found) + len(pending))
        branches, nodes = step(problem, pending.pop())
        found += branches
        pending += nodes[::-1]
    return found


def _shortened(segment: Segment, polys: Sequence[Poly]) -> Sequence[Poly]:
    """Leave out polynomials that the others generate on the hull, where that is worth the while."""
    if len(polys) == 1:
        return polys
    by_cost = sorted(polys, key=cost)
    fewer = tuple(by_cost[i] for i in modular.likely_generators(segment.hull, by_cost))
    if len(fewer) == len(polys):
        return polys
    zeros = segment.hull.cut(fewer)
    return [p for p in by_cost if p in fewer or zeros.reduce(p)]


def split(
    segments: Iterable[Segment], inequations: Sequence[Sequence[Poly]], *, refine: bool = True
) -> tuple[list[Segment], list[Segment]]:
    """Return the parts where all the inequations hold, and disjoint parts where one fails."""
    generic, special = [], list[Segment]()
    for segment in segments:
        for given in inequations:
            if given and given[0] and given[0].is_constant():
                continue
            inequation = _shortened(segment, given)
            special += segment.where_zero(inequation, refine=refine)
            if (rest := segment.minus(inequation)) is None:
                break
            segment = rest
        else:
            generic.append(segment)
    return generic, special
