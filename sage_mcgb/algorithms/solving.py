"""Divide the parameter points into cases, on each of which some families are the solutions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from ..core import chains, primes, regions
from ..core.chains import Case
from ..core.fields import Field, coordinates, embedding
from ..core.points import Point, contains
from ..core.problem import Problem
from ..core.segment import Segment
from ..execution import progress
from .recursion import split
from .triangular import Description, describe, lex_ring

_FEW = 4


def _holds(description: Description, segment: Segment) -> bool:
    return description.variety.contains(segment.variety) and not any(
        map(segment.cut, description.conditions)
    )


def _merged(found: dict[Segment, Description]) -> list[Case]:
    """Join cases that have the same families, or on all of which the families of one hold."""

    def join(segments: Sequence[Segment]) -> Segment | None:
        for description in (found[segment] for segment in segments):
            if all(
                found[s].families == description.families or _holds(description, s)
                for s in segments
            ):
                if union := regions.union(segments):
                    found[union] = description
                return union
        return None

    alike: dict[tuple[Any, ...], list[Segment]] = {}
    for segment, description in found.items():
        case = Case(segment, description.families)
        alike.setdefault((chains.dimension(case), chains.count(case)), []).append(segment)
    segments = [segment for group in alike.values() for segment in regions.merge(group, join)]
    segments.sort(key=lambda segment: -segment.variety.dimension)
    return [Case(segment, found[segment].families) for segment in segments]


def solve(problem: Problem) -> list[Case]:
    """Return disjoint cases that cover the segment, the largest first."""
    lex, found = lex_ring(problem.ring), dict[Segment, Description]()
    described = cache(lambda variety: describe(problem, variety, lex))
    pending = list(problem.segments[::-1])
    while pending:
        progress.report("cases", len(found), len(found) + len(pending))
        part, rest = primes.first_component(pending.pop())
        description = described(part.variety)
        (generic,), special = split([part], description.conditions)
        found[generic] = description
        pending += rest + special[::-1]
    return _merged(found)


def case_at(cases: Sequence[Case], point: Point) -> Case:
    """Return the case that holds a point."""
    return next(case for case in cases if contains(case.segment, point))


def solutions_in(case: Case, point: Point, field: Field) -> list[dict[int, Any]]:
    """Return those of finitely many solutions that lie in a field, with the point, by indices."""
    values = map(embedding(point.field, field), point.values)
    known = dict(enumerate(values, case.segment.ring.width))
    return [zero for f in case.families for zero in chains.zeros(f.chain, known, field)]


def all_solutions(case: Case, point: Point) -> list[dict[int, Any]]:
    """Return finitely many solutions: in the field of the point if they lie there."""
    own, number = point.field, chains.count(case)
    if len(found := solutions_in(case, point, own)) == number:
        return found
    if own.characteristic():
        larger = (solutions_in(case, point, GF(own.order() ** k)) for k in count(2))
        return next(found for found in larger if len(found) == number)
    from sage.rings.qqbar import QQbar

    if own is not QQ and not QQbar.has_coerce_map_from(own):
        raise NotImplementedError(
            f"some solutions lie outside {own}; give that field an embedding in the complex numbers"
        )
    return solutions_in(case, point, QQbar)


def in_order(zeros: Sequence[dict[int, Any]], n: int) -> list[list[Any]]:
    """Return the values of the first n names for each zero, ascending."""

    def key(value: Any) -> Any:
        if not hasattr(value, "exactify"):
            return coordinates(value)
        if len(zeros) <= _FEW:
            value.exactify()  # so that a rational value prints as one
        # Exact comparisons of equal numbers can take very long.
        return round(complex(value).real, 9), round(complex(value).imag, 9)

    return sorted(([zero[i] for i in range(n)] for zero in zeros), key=lambda row: [*map(key, row)])
