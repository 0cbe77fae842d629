"""The recursion of Kapur, Sun and Wang, whatever supplies its polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..core import engines
from ..core.problem import Problem
from ..core.segment import Segment
from ..core.singular import Poly
from ..execution import progress


class Node(NamedTuple):
    """A segment that needs a Gröbner basis of its own, and the engine that promises most."""

    segment: Segment
    engine: str | None = None


class Cases(NamedTuple):
    """Branches of either kind, and the reduced basis of I if it was computed on the way."""

    branches: list[Any]
    ideal_basis: Sequence[Poly] | None = None

    @classmethod
    def joined(cls, parts: Sequence[Cases]) -> Cases:
        """Return the cases of several nodes together."""
        bases = (part.ideal_basis for part in parts if part.ideal_basis is not None)
        return cls([branch for part in parts for branch in part.branches], next(bases, None))


Step = Callable[[Problem, Node], tuple[Cases, list[Node]]]


def roots(problem: Problem) -> list[Node]:
    """Return the node to begin with, unless the segment is empty."""
    engine = engines.first_engine(problem.generators)
    return [Node(problem.segment, engine)] if problem.segment else []


def recurse(problem: Problem, step: Step) -> Cases:
    """Apply a step to the whole segment, and to each node that a step leaves."""
    found, pending = list[Cases](), roots(problem)
    while pending:
        progress.report("segments", len(found), len(found) + len(pending))
        cases, nodes = step(problem, pending.pop())
        found.append(cases)
        pending += nodes[::-1]
    return Cases.joined(found)


def split(
    segments: Iterable[Segment], inequations: Sequence[Sequence[Poly]], *, refine: bool = True
) -> tuple[list[Segment], list[Segment]]:
    """Return the parts where all the inequations hold, and disjoint parts where one fails."""
    generic, special = [], list[Segment]()
    for segment in segments:
        for inequation in inequations:
            special += segment.where_zero(inequation, refine=refine)
            if (rest := segment.minus(inequation)) is None:
                break
            segment = rest
        else:
            generic.append(segment)
    return generic, special
