"""The operations that segments and their unions share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any, TypeVar

from ._base import Presented
from .core import points, regions
from .core.cell import Cell
from .core.singular import Ring
from .core.variety import Variety
from .io import plotting
from .io.frame import Frame
from .io.reading import Located
from .io.rings import joint_frame
from .io.values import NamedPoint, export_point, read_point

T = TypeVar("T", bound="PointSet")


def together(first: PointSet, second: Any) -> tuple[Frame, list[Cell], list[Cell]]:
    """Return the cells of two sets over one frame. A missing parameter is unconstrained."""
    if not isinstance(second, PointSet):
        raise TypeError(f"expected a segment or a union of them, not {type(second).__name__}")
    frame = joint_frame(first._frame, second._frame)
    mine, theirs = (
        [moved for cell in part._cells if (moved := regions.adopt(cell, frame.ring))]
        for part in (first, second)
    )
    return frame, mine, theirs


class PointSet(Presented, Located):
    """A set of parameter points, held as disjoint cells."""

    @classmethod
    def _of(cls: type[T], frame: Frame, cells: Sequence[Cell | None]) -> T:
        fresh = cls.__new__(cls)
        fresh._frame, fresh._cells = frame, tuple(cell for cell in cells if cell is not None)
        return fresh

    def _names_in(self, polys: Sequence[Any]) -> frozenset[str]:
        positions = self._frame.ring.positions
        return frozenset(n for n, i in positions.items() if any(p.degrees()[i] for p in polys))

    def __contains__(self, point: Any) -> bool:
        if isinstance(point, PointSet):
            return point.is_subset(self)
        ring = self._frame.ring
        polys = [p for c in self._cells for group in (c.variety.basis, *c.holes) for p in group]
        place = read_point(point, ring, ring.positions.keys() - self._names_in(polys))
        return any(points.contains(cell, place) for cell in self._cells)

    def __bool__(self) -> bool:
        return bool(self._cells)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PointSet):
            return False
        try:
            _, mine, theirs = together(self, other)
        except ValueError:
            return False
        return not regions.subtract(mine, theirs) and not regions.subtract(theirs, mine)

    def __hash__(self) -> int:
        if not self._cells:
            return 0
        closure = reduce(Variety.join, [cell.variety.radical for cell in self._cells])
        codimension = len(self._frame.ring.spec.parameters) - closure.dimension
        return hash((codimension, self._names_in(closure.basis)))

    def ring(self) -> Ring:
        """Return K[U], the ring of the conditions.

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b = 1").ring()
            Multivariate Polynomial Ring in a, b over Rational Field
        """
        return self._frame.parameter_ring

    def is_consistent(self) -> bool:
        """Return whether there is a point, over the algebraic closure of the field.

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a^2 + 1 = 0").is_consistent()
            True
            sage: ParametricSegment("a^2 = 0, a != 0").is_consistent()
            False
        """
        return bool(self._cells)

    def dimension(self) -> int:
        """Return the dimension, which is -1 for the empty set.

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b = 0").dimension()
            1
            sage: ParametricSegment("a*b = 0, a*c = 0, a != 0").dimension()
            1
        """
        return max((cell.variety.dimension for cell in self._cells), default=-1)

    def is_subset(self, other: PointSet) -> bool:
        """Return whether every point lies in ``other``.

        INPUT:

        - ``other`` -- a segment or a union of segments

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: line, cross = ParametricSegment("a = 0"), ParametricSegment("a*b = 0")
            sage: line.is_subset(cross), cross.is_subset(line)
            (True, False)
        """
        _, mine, theirs = together(self, other)
        return not regions.subtract(mine, theirs)

    def an_element(self) -> NamedPoint:
        """Return a point as a dict, over an extension if a short search finds no rational one.

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a + b = 0, a != 0").an_element()
            {a: -1, b: 1}
            sage: ParametricSegment("a^2 = 2").an_element()["a"]
            1.414213562373095?
        """
        if not self._cells:
            raise ValueError("the segment is empty, so it has no element")
        return export_point(points.find_point(self._cells[0]), self._frame)

    def plot(self, *ranges: Any, **options: Any) -> Any:
        """Draw the real points, for one or two parameters over the rationals.

        INPUT:

        - ``ranges`` -- ``(low, high)`` or ``(parameter, low, high)`` for each parameter; by default,
          all special points, crossings and closed curves are in view, at equal scales
        - ``options`` -- ``xmin``, ``xmax``, ``ymin``, ``ymax``, and others of Sage's ``show``

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("b^2 = a^3 - a^2").plot()
            Graphics object consisting of ... graphics primitives
        """
        notes = ["{}"] * len(self._cells)
        return plotting.plot(self._frame.ring, self._cells, notes, ranges, options)
