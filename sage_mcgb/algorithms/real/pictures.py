"""The real cases of a system: intervals on a line, connected regions in a plane, and else one for each count.

The counts and the walls, off which the count is locally constant, come from the cylindrical coverings.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x^3 + p*x + q", "p,q").real_cases()[0]
    4*p^3 + 27*q^2 > 0: 1 real solution
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from math import inf, prod
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings.block_ring import BlockRing
from ...core.sets import formulas, set_algebra
from ...core.sets.formulas import TRUE, Formula
from ...core.sets.points import Point, contains
from ...core.sets.segment import Segment, whole_space
from . import questions
from .cells import Cell, Cells
from .coverings import Finding, united
from .partition import described, on_the_line
from .samples import Sample

#: A whole number or infinity. Results that were saved may also hold ``None``, for undecided.
Count = float | None


class Region(NamedTuple):
    """Some cells with the count there, and their conditions. With over two parameters there are no cells."""

    cells: tuple[Cell, ...]
    number: Count
    formula: Formula | None = None


class RealPicture(NamedTuple):
    """Regions. In a plane only their points in the domain count, and beyond that it names the boundary."""

    cells: Cells
    domain: Segment | None
    regions: list[Region]


def _point(values: Sequence[Any], ring: BlockRing) -> Point:
    from sage.rings.qqbar import AA

    field = QQ if ring.field is QQ and all(value.parent() is QQ for value in values) else AA
    return Point(field, tuple(map(field, values)))


def line_picture(question: Any) -> RealPicture:
    """Return the maximal intervals and the points on which a question of one parameter has a value."""
    cuts, values = on_the_line(question)
    runs = groupby(range(len(values)), key=values.__getitem__)
    found = [Region(tuple((i,) for i in run), n) for n, run in runs if n is not None]
    cells = Cells(question.ring, [question.polynomial(f.poly) for f in cuts])
    return RealPicture(cells, whole_space(question.ring), found)


class _Whereabouts:
    """The question in which region of a picture a point lies."""

    is_generic = False
    recipe: tuple[Any, ...] | None = None

    def __init__(self, picture: RealPicture) -> None:
        self._cells = cells = picture.cells
        self.size, self.origin = cells.size, cells.origin
        self._domain = cells.node(formulas.of_segments(filter(None, [picture.domain])))
        self._regions = {
            cell: i for i, region in enumerate(picture.regions) for cell in region.cells
        }
        self._walls = (
            cells.walls if self.size > 1 else [f for c in cells.cuts for f in cells.factors(c)]
        )

    def at(self, point: Sample, pinned: int) -> Finding:
        inside = self._domain.at(point, pinned)
        assert inside is not None
        if not inside.value:
            return Finding(None, inside.reasons)
        reasons = united([inside.reasons, dict.fromkeys(self._walls, False)])
        return Finding(self._regions.get(self._cells.locate(point)), reasons)


def with_conditions(picture: RealPicture) -> RealPicture:
    """Give each region of a picture its formula."""
    if all(region.formula for region in picture.regions):
        return picture
    found = described(_Whereabouts(picture), lambda i: i is not None, picture.cells.walls)[0]
    regions = [
        r._replace(formula=picture.cells.formula(found[i])) for i, r in enumerate(picture.regions)
    ]
    return picture._replace(regions=regions)


def real_picture(problem: Problem) -> RealPicture:
    """Return the real cases of a system."""
    ring, k = problem.ring, len(problem.ring.spec.parameters)
    if not k:
        regions = [Region(((0,),), questions.count_at(problem, ()), TRUE) for _ in problem.segments]
        return RealPicture(Cells(ring, ()), whole_space(ring), regions)
    if k == 1:
        return line_picture(questions.counting(problem, False, [ring.width]))
    dense = [segment for segment in problem.segments if not segment.hull.basis]
    curves = questions.walls(problem) if dense else []
    domain = next(iter(set_algebra.without_zeros(dense, curves)), None)
    if k > 2:
        counts = questions.real_counts(problem, False)
        regions = [Region((), inf if c.number is None else c.number, c.formula) for c in counts]
        return RealPicture(Cells(ring, ()), domain, regions)
    cells = Cells(ring, None, curves)
    regions = [
        Region(group, questions.count_at(problem, cells.sample(group[0]).values()))
        for group in (cells.regions() if domain else ())
    ]
    return with_conditions(RealPicture(cells, domain, regions))


def region_holds(picture: RealPicture, region: Region, values: Sequence[Any]) -> bool:
    """Tell whether a real point lies in a region."""
    cells = picture.cells
    if region.formula is not None:
        return questions.holds_at(cells.ring, region.formula, values)
    is_inside = picture.domain is not None and contains(picture.domain, _point(values, cells.ring))
    return is_inside and cells.locate(cells.origin.at(values)) in region.cells


def boundary(problem: Problem, picture: RealPicture) -> list[Segment]:
    """Return the points of the segment at which the count may change."""
    ring, whole = problem.ring, problem.segments
    if len(ring.spec.parameters) < 2:
        ends = {
            p + step * (1 - p % 2)
            for cells, *_ in picture.regions
            for (p,), step in ((cells[0], -1), (cells[-1], 1))
        }
        ends &= set(range(len(picture.cells)))
        polys = {picture.cells.marks[p // 2][1] for p in ends}
        return list(
            filter(None, (segment.cut([prod(polys, start=ring.work.one())]) for segment in whole))
        )
    return set_algebra.merged(set_algebra.subtract(whole, list(filter(None, [picture.domain]))))


def set_picture(ring: BlockRing, formula: Formula) -> RealPicture:
    """Return the cells of a set on the line or in the plane, with the count 1 inside and 0 outside."""
    if len(ring.spec.parameters) == 1:
        return line_picture(questions.Truth(ring, formula, [ring.width]))
    curves = list(
        dict.fromkeys(f for part in formulas.atoms(formula) for f in ring.factors(part.poly))
    )
    cells = Cells(ring, None, curves)
    inside = (
        questions.holds_at(ring, formula, cells.sample(g[0]).values()) for g in cells.regions()
    )
    return RealPicture(cells, whole_space(ring), list(map(Region, cells.regions(), inside)))
