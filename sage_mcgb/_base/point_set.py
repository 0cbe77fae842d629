"""The operations that segments and their unions share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any, TypeVar

from sage.rings.integer_ring import ZZ

from ..core.frame import Frame, Located, NamedPoint, joint_frame
from ..core.rings.singular import Ring
from ..core.sets import points, set_algebra
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from ..reading.points import read_point
from ..showing import plotting
from .entry import public
from .limited import limited
from .presented import Presented

T = TypeVar("T", bound="PointSet")


def frame_of(sets: Sequence[PointSet]) -> Frame:
    """Return a frame that holds the parameters of some sets."""
    used = {name for one in sets for name in one._used_names()}
    return reduce(partial(joint_frame, used=used), (one._frame for one in sets))


def together(first: PointSet, second: Any) -> tuple[Frame, list[Segment], list[Segment]]:
    """Return the segments of two sets over one frame."""
    if not isinstance(second, PointSet):
        raise TypeError(f"expected a segment or a union of them, not {type(second).__name__}")
    frame = first._frame if first._frame.ring is second._frame.ring else frame_of([first, second])
    return frame, first._in_frame(frame), second._in_frame(frame)


@public
class PointSet(Presented, Located):
    """A set of parameter points, held as disjoint segments."""

    @classmethod
    def _of(cls: type[T], frame: Frame, segments: Sequence[Segment | None]) -> T:
        fresh = cls.__new__(cls)
        fresh._frame, fresh._segments = (
            frame,
            tuple(segment for segment in segments if segment is not None),
        )
        return fresh

    def _used_names(self) -> set[str]:
        groups = (group for s in self._segments for group in (s.hull.basis, *s.inequations))
        return self._frame.ring.names_in(poly for group in groups for poly in group)

    def _in_frame(self, frame: Frame) -> list[Segment]:
        """Return the segments with further parameters, which are free. An angle ranges over the circle."""
        segments = set_algebra.adopted(self._segments, frame.ring)
        circles = frame.ring.circles(frame.ring.spec.parameters)
        return list(filter(None, (segment.cut(circles) for segment in segments)))

    def __contains__(self, point: Any) -> bool:
        if isinstance(point, PointSet):
            return point.is_subset(self)
        ring = self._frame.ring
        place = read_point(point, ring, ring.positions.keys() - self._used_names())
        return any(points.contains(segment, place) for segment in self._segments)

    def __bool__(self) -> bool:
        return bool(self._segments)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PointSet) and self.is_equal(other)

    def __hash__(self) -> int:
        return hash(self._fingerprint())

    def _fingerprint(self) -> tuple[bool, ...]:
        """Return facts that depend on the points alone, and need no Gröbner basis.

        They are whether the set is empty, whether it is dense, and which of some points it holds.
        """
        ring = self._frame.ring
        space = Variety.of(ring, ring.circles(ring.spec.parameters))
        trials = points.trial_points(ring)
        return (
            bool(self._segments),
            any(segment.hull.contains(space) for segment in self._segments),
            *(any(points.contains(s, place) for s in self._segments) for place in trials),
        )

    @limited()
    def is_equal(self, other: PointSet) -> bool:
        """Return whether ``other`` has the same points. This is ``==``, but it takes a ``timeout``.

        INPUT:

        - ``other`` -- a segment or a union of segments

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: line = ParametricSegment("a = 0")
            sage: line.is_equal(ParametricSegment("a^2 = 0"), timeout=60), line.is_equal(line.complement())
            (True, False)
        """
        if isinstance(other, PointSet) and self._fingerprint() != other._fingerprint():
            return False
        try:
            _, mine, theirs = together(self, other)
        except ValueError:  # the fields are unrelated, or a name is an angle in one set only
            return False
        return not set_algebra.subtract(mine, theirs) and not set_algebra.subtract(theirs, mine)

    def ring(self) -> Ring:
        """Return K[U], the ring of the conditions.

        OUTPUT: a polynomial ring

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b = 1").ring()
            Multivariate Polynomial Ring in a, b over Rational Field
        """
        return self._frame.parameter_ring

    def is_consistent(self) -> bool:
        """Return whether there is a point, over the algebraic closure of the field.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a^2 + 1 = 0").is_consistent()
            True
            sage: ParametricSegment("a^2 = 0, a != 0").is_consistent()
            False
        """
        return bool(self._segments)

    def is_empty(self) -> bool:
        """Return whether there is no point, over the algebraic closure of the field.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a = 0, a = 1").is_empty(), ParametricSegment("a = 0").is_empty()
            (True, False)
        """
        return not self._segments

    @limited()
    def dimension(self) -> int:
        """Return the dimension, which is -1 for the empty set.

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b = 0").dimension()
            1
            sage: ParametricSegment("a*b = 0, a*c = 0, a != 0").dimension()
            1
        """
        return ZZ(max((segment.dimension for segment in self._segments), default=-1))

    @limited()
    def is_subset(self, other: PointSet) -> bool:
        """Return whether every point lies in ``other``.

        INPUT:

        - ``other`` -- a segment or a union of segments

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: line, cross = ParametricSegment("a = 0"), ParametricSegment("a*b = 0")
            sage: line.is_subset(cross), cross.is_subset(line)
            (True, False)
        """
        _, mine, theirs = together(self, other)
        return not set_algebra.subtract(mine, theirs)

    @limited()
    def an_element(self) -> NamedPoint:
        """Return a point as a dict, over an extension if a short search finds no rational one.

        OUTPUT: a dict from the parameters to numbers

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a + b = 0, a != 0").an_element()
            {a: -1, b: 1}
            sage: ParametricSegment("a^2 = 2").an_element()["a"]
            1.414213562373095?
        """
        if not self._segments:
            raise ValueError("the segment is empty, so it has no element")
        return self._frame.export_point(points.find_point(self._segments[0]).values)

    @limited()
    def plot(self, *ranges: Any, **options: Any) -> Any:
        """Draw the real points, for one or two parameters over the rationals.

        INPUT:

        - ``ranges`` -- ``(low, high)`` or ``(parameter, low, high)`` for each parameter; by default,
          all special points, crossings and closed curves are in view, at equal scales
        - ``options`` -- ``xmin``, ``xmax``, ``ymin``, ``ymax``, and others of Sage's ``show``

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("b^2 = a^3 - a^2").plot()
            Graphics object consisting of ... graphics primitives
        """
        notes = ["{}"] * len(self._segments)
        return plotting.plot(self._frame.ring, self._segments, notes, ranges, options)
