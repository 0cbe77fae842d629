"""The recursion of Kapur, Sun and Wang (ISSAC 2010), whatever supplies its polynomials.

A step takes a segment, and settles the part on which some conditions are nonzero. The parts on which
one of them vanishes become new nodes. Each has a larger ideal of equations, so the recursion ends
by Hilbert's basis theorem. Systems, solutions, counts and ranks differ only in their step.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: [B.segment() for B in ComprehensiveGroebnerSystem("a*x^2 + b*x", "a,b", faithful=False)]
    [a != 0, {a = 0, b != 0}, {a = 0, b = 0}]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from ...core.problem import Problem
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...core.sets import residues
from ...core.sets.segment import Segment
from ...execution.tree import walk
from ..branches import Origin

Part = TypeVar("Part")


class Node(NamedTuple):
    """A segment on which the recursion still has to go on.

    ``inherited`` is a costly basis from an earlier step, which may serve here too. ``is_generic`` says
    that the step before took the generic way. For an ideal that is given by cases,
    ``stratum`` is the position of the one that holds the segment. A node that ``wants_preview``
    may first give its generic case without the discriminant, and then stays open.
    """

    segment: Segment
    inherited: Origin | None = None
    is_generic: bool = False
    stratum: int = 0
    wants_preview: bool = False

    def __str__(self) -> str:
        hull = self.segment.hull
        return f"a segment with {len(hull.basis)} equations, of dimension at most {hull.dimension}"


Step = Callable[[Problem, Node], tuple[list[Part], list[Node]]]


def roots(problem: Problem) -> list[Node]:
    """Return the nodes to begin with."""
    return [Node(segment, stratum=i) for i, (segment, _) in enumerate(problem.stratified())]


def previewed_roots(problem: Problem) -> list[Node]:
    """Return the nodes to begin with, for a question whose discriminant may take long."""
    return [node._replace(wants_preview=True) for node in roots(problem)]


def take_step(step: Step[Part], problem: Problem, node: Node) -> tuple[list[Part], list[Node]]:
    """Apply a step to a node. It sees one ideal, even if the problem has one for each stratum."""
    if problem.strata is None:
        return step(problem, node)
    parts, nodes = step(problem.on(problem.strata[node.stratum]), node)
    return parts, [child._replace(stratum=node.stratum) for child in nodes]


def recurse(problem: Problem, step: Step[Part]) -> list[Part]:
    """Apply a step to the whole segment, and to each node that a step leaves."""
    return walk(roots(problem), "segments", partial(take_step, step, problem))


def _shortened(segment: Segment, polys: Sequence[Poly]) -> Sequence[Poly]:
    """Leave out polynomials that the others generate on the hull, where that is worth the while."""
    if len(polys) == 1:
        return polys
    by_cost = sorted(polys, key=cost)
    fewer = tuple(by_cost[i] for i in residues.likely_generators(segment.hull, by_cost))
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
