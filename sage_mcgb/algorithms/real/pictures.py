"""The real cases of a system: intervals on a line, connected regions in a plane, and else one for each count.

The counts and the walls, off which the count is locally constant, come from the cylindrical coverings.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x^3 + p*x + q", "p,q").real_cases()[0]
    4*p^3 + 27*q^2 > 0: 1 real solution
"""

from __future__ import annotations

from itertools import groupby
from math import inf, prod
from typing import Any, NamedTuple

from ...core.problem import Problem
from ...core.rings.block_ring import BlockRing
from ...core.sets import formulas, set_algebra
from ...core.sets.formulas import TRUE, Formula
from ...core.sets.segment import Segment, whole_space
from .cells import Cell, Cells
from .counting import count_at, counting, real_counts, walls
from .cylindrical import Evaluation, united
from .evaluation import decided
from .partition import described, on_the_line
from .quantifiers import Truth, holds_at
from .samples import Sample

#: A whole number or infinity. Results that were saved may also hold ``None``, for undecided.
Tally = float | None


class Region(NamedTuple):
    """Some cells with the count there, and their conditions. With over two parameters there are no cells."""

    cells: tuple[Cell, ...]
    number: Tally
    formula: Formula | None = None


class RealPicture(NamedTuple):
    """Regions. In a plane only their points in the domain count, and beyond that it names the boundary."""

    cells: Cells
    domain: Segment | None
    regions: list[Region]

    def ends_of(self, region: Region) -> list[tuple[int, bool] | None]:
        """Return each end of an interval of the line: its position among the marks, and whether it belongs."""
        (first,), (last,) = region.cells[0], region.cells[-1]
        low = ((first - 1) // 2, first % 2 == 1) if first > 0 else None
        return [low, (last // 2, last % 2 == 1) if last + 1 < len(self.cells) else None]


def line_picture(function: Any) -> RealPicture:
    """Return the maximal intervals and the points on which a function of one parameter has a value."""
    cuts, values = on_the_line(function)
    runs = groupby(range(len(values)), key=values.__getitem__)
    found = [Region(tuple((i,) for i in run), n) for n, run in runs if n is not None]
    cells = Cells(function.ring, [function.polynomial(f.poly) for f in cuts])
    return RealPicture(cells, whole_space(function.ring), found)


class _Whereabouts:
    """The region of a picture in which a point lies."""

    is_generic = False

    def __init__(self, picture: RealPicture) -> None:
        self._cells = cells = picture.cells
        self.size, self.origin = cells.size, cells.origin
        self._domain = cells.evaluator(formulas.of_segments(filter(None, [picture.domain])))
        self._regions = {
            cell: i for i, region in enumerate(picture.regions) for cell in region.cells
        }
        self._walls = (
            cells.walls if self.size > 1 else [f for c in cells.cuts for f in cells.factors(c)]
        )

    def at(self, point: Sample, fixed: int) -> Evaluation:
        inside = decided(self._domain, point, fixed)
        if not inside.value:
            return Evaluation(None, inside.reasons)
        reasons = united([inside.reasons, dict.fromkeys(self._walls, False)])
        return Evaluation(self._regions.get(self._cells.locate(point)), reasons)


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
        regions = [Region(((0,),), count_at(problem, ()), TRUE) for _ in problem.segments]
        return RealPicture(Cells(ring, ()), whole_space(ring), regions)
    if k == 1:
        return line_picture(counting(problem, False, [ring.width]))
    dense = [segment for segment in problem.segments if not segment.hull.basis]
    curves = walls(problem) if dense else []
    domain = next(iter(set_algebra.without_zeros(dense, curves)), None)
    if k > 2:
        counts = real_counts(problem, False)
        regions = [Region((), inf if c.number is None else c.number, c.formula) for c in counts]
        return RealPicture(Cells(ring, ()), domain, regions)
    cells = Cells(ring, None, curves)
    regions = [
        Region(group, count_at(problem, cells.sample(group[0]).values()))
        for group in (cells.regions() if domain else ())
    ]
    return with_conditions(RealPicture(cells, domain, regions))


def boundary(problem: Problem, picture: RealPicture) -> list[Segment]:
    """Return the points of the segment at which the count may change."""
    ring, whole = problem.ring, problem.segments
    if len(ring.spec.parameters) < 2:
        places = [(region.cells[0][0], region.cells[-1][0]) for region in picture.regions]
        marks = {(first - 1) // 2 for first, _ in places} | {last // 2 for _, last in places}
        cuts = {cut for i, (_, cut) in enumerate(picture.cells.marks) if i in marks}
        product = prod(cuts, start=ring.work.one())
        return list(filter(None, (segment.cut([product]) for segment in whole)))
    return set_algebra.merged(set_algebra.subtract(whole, list(filter(None, [picture.domain]))))


def set_picture(ring: BlockRing, formula: Formula) -> RealPicture:
    """Return the cells of a set on the line or in the plane, with the count 1 inside and 0 outside."""
    if len(ring.spec.parameters) == 1:
        return line_picture(Truth(ring, formula, [ring.width]))
    return counts_picture(ring, {1: formula, 0: formulas.negation(formula)})


def counts_picture(ring: BlockRing, counts: dict[float, Formula]) -> RealPicture:
    """Return the cells on which some disjoint formulas are constant, each with the count whose formula holds."""
    parts = (part for formula in counts.values() for part in formulas.atoms(formula))
    polys = list(dict.fromkeys(f for part in parts for f in ring.factors(part.poly)))
    is_line = len(ring.spec.parameters) == 1
    cells = Cells(ring, polys) if is_line else Cells(ring, None, polys)

    def count(cell: Cell) -> Tally:
        values = cells.sample(cell).values()
        return next((n for n, formula in counts.items() if holds_at(ring, formula, values)), None)

    if is_line:
        runs = groupby(((place,) for place in range(len(cells))), key=count)
        regions = [Region(tuple(run), n) for n, run in runs]
    else:
        regions = [Region(group, count(group[0])) for group in cells.regions()]
    return RealPicture(cells, whole_space(ring), [r for r in regions if r.number is not None])
