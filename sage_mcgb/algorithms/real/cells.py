"""The cells of the real parameter line or plane, and the connected regions that some curves leave.

Over each interval between the roots of the projection, the curves are the graphs of continuous
functions (Collins 1975). Two cells lie in one region if a level path joins them across such a root.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: len(solve_parametric("x^2 = a*b", "a,b").real_cases())
    4
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, pairwise

from ...core.rings.block_ring import BlockRing
from ...core.rings.protocols import Poly, Scalar
from ...execution import progress
from .numbers import Root
from .projection import Factor
from .samples import Sample
from .setting import Setting

#: A place on the first axis: even for an interval, odd for a point. In the plane, the number of
#: curves below follows.
Cell = tuple[int, ...]


def _roots(base: Sample, polys: Sequence[Factor]) -> list[Root]:
    found = {root for f in polys if f.level == base.size for root in base.roots(f)}
    return sorted(found, key=lambda root: root.rank)


def _below(marks: Sequence[Root], root: Root) -> int:
    return sum(mark.rank < root.rank for mark in marks)


def _inside(base: Sample, marks: Sequence[Root], i: int) -> Root:
    """Return a rational number in one of the intervals that some numbers leave."""
    return base.between(marks[i - 1] if i else None, marks[i] if i < len(marks) else None)


class Cells(Setting):
    """``cuts`` are irreducible polynomials in the first parameter, and ``curves`` in both.

    Without cuts, those of the projection of the curves are taken.
    """

    def __init__(
        self, ring: BlockRing, cuts: Sequence[Poly] | None, curves: Sequence[Poly] = ()
    ) -> None:
        super().__init__(ring, range(ring.width, ring.work.ngens()))
        self.curves = tuple(curves)
        self.walls = [f for curve in curves for f in self.factors(curve)]
        if cuts is None:
            rising = [f for f in self.walls if f.level]
            found = [f for f in self.walls if not f.level]
            found += [g for f in rising for g in (*f.leading, *f.discriminant)]
            found += [h for f, g in combinations(rising, 2) for h in f.resultant(g)]
            cuts = [self.polynomial(f.poly) for f in dict.fromkeys(found)]
        self.cuts = tuple(cuts)

    def __reduce__(self) -> tuple[object, ...]:
        return Cells, (self.ring, self.cuts, self.curves)

    @cached_property
    def _marks(self) -> list[Root]:
        return _roots(self.origin, [f for cut in self.cuts for f in self.factors(cut)])

    @cached_property
    def marks(self) -> list[tuple[Scalar, Poly]]:
        """The real roots of the cuts, ascending, each with its cut."""
        own = {root: cut for cut in self.cuts for root in _roots(self.origin, self.factors(cut))}
        return [(self.origin.above(root).value(), own[root]) for root in self._marks]

    @cached_property
    def points(self) -> list[Scalar]:
        """The real roots of the cuts."""
        return [a for a, _ in self.marks]

    def __len__(self) -> int:
        return 2 * len(self._marks) + 1

    def place(self, a: Scalar) -> int:
        """Return the place of a number on the first axis."""
        return self.locate(self.origin.at([a]))[0]

    def crossings(self, base: Sample) -> list[Root]:
        """Return where the curves cross the upright line over a point."""
        return _roots(base, self.walls)

    def heights(self, a: Scalar) -> list[float]:
        """Return about where the curves cross an upright line."""
        return [float(root.ball(64).mid()) for root in _roots(self.origin.at([a]), self.walls)]

    def beside(self, a: Root, b: Scalar) -> list[Cell]:
        """Return the open cells left and right of a point off the curves, at a rational height."""
        origin, y = self.origin, self.space.ring.gen(1)
        level = [
            g for f in self.walls for g in self.space.factors(self.space.ring(f.poly.subs({y: b})))
        ]
        marks = sorted({*self._marks, *_roots(origin, level)}, key=lambda root: root.rank)
        sides = (origin.above(_inside(origin, marks, marks.index(a) + k)) for k in (0, 1))
        return [self.locate(side.above(side.rational(b))) for side in sides]

    def locate(self, point: Sample) -> Cell:
        """Return the cell of a point; in the plane, an open one in the region of a point off the curves."""
        if not point.size:
            return (0,)
        a, base = point.coordinates[0], point.chain[1]
        place = 2 * _below(self._marks, a) + (a in self._marks)
        if point.size == 1:
            return (place,)
        row = _below(heights := _roots(base, self.walls), point.coordinates[1])
        return self.beside(a, _inside(base, heights, row).value)[0] if place % 2 else (place, row)

    def sample(self, cell: Cell) -> Sample:
        """Return a point of a cell."""
        if not self.size:
            return self.origin
        i, is_point = divmod(cell[0], 2)
        base = self.origin.above(
            self._marks[i] if is_point else _inside(self.origin, self._marks, i)
        )
        return base.above(_inside(base, _roots(base, self.walls), cell[1])) if cell[1:] else base

    def _neighbours(self) -> Iterator[list[Cell]]:
        """Yield pairs of open cells that touch along an upright line that is no curve."""
        upright = _roots(self.origin, self.walls)
        for a in (a for a in self._marks if a not in upright):
            progress.pulse()
            base = self.origin.above(a)
            for low, high in pairwise([None, *_roots(base, self.walls), None]):
                yield self.beside(a, base.between(low, high).value)

    def regions(self) -> list[tuple[Cell, ...]]:
        """Return the open cells of each connected region that the curves leave in the plane."""
        groups: dict[Cell, set[Cell]] = {
            (place, j): {(place, j)}
            for place in range(0, len(self), 2)
            for j in range(len(_roots(self.sample((place,)), self.walls)) + 1)
        }
        for left, right in self._neighbours():
            joined = groups[left] | groups[right]
            groups.update(dict.fromkeys(joined, joined))
        return sorted({tuple(sorted(group)) for group in groups.values()})
