"""Sets of parameter points: segments, and unions of them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import product
from math import prod
from typing import Any, TypeVar

from sage.rings.integer_ring import ZZ

from ..algorithms.ideals.images import projected
from ..calls.entry import public
from ..calls.given_points import slice_at
from ..calls.limited import limited, read_within, within
from ..core.frame import Frame, NamedPoint, frame_of_points, joint_frame
from ..core.rings.protocols import Graphics, Poly, Ring, Symbolic
from ..core.sets import decomposition, descriptions, points, set_algebra
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from ..execution.limits import read_limits
from ..reading.conditions import read_point_set
from ..reading.kinds_of_input import (
    NamesInput,
    PointInput,
    PolynomialInput,
    Scheme,
    SegmentInput,
    SomeValues,
    SystemInput,
)
from ..reading.names import read_some_parameters
from ..reading.points import read_point
from ..reading.problems import read_polynomial
from ..showing import display, plotting
from ..showing.export import Alternatives, ToSage, ToSympy
from ..showing.notation import Text
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from .point_set import PointSet

T = TypeVar("T", bound="ConstructibleSet")


def _frame_of(sets: Sequence[ConstructibleSet]) -> Frame:
    """Return a frame that holds the parameters of some sets."""
    used = {name for one in sets for name in one._used_names()}
    return reduce(partial(joint_frame, used=used), (one._frame for one in sets))


def _together(first: ConstructibleSet, second: Any) -> tuple[Frame, list[Segment], list[Segment]]:
    """Return the segments of two sets over one frame."""
    if not isinstance(second, ConstructibleSet):
        raise TypeError(f"expected a segment or a union of them, not {type(second).__name__}")
    frame = first._frame if first._frame.ring is second._frame.ring else _frame_of([first, second])
    return frame, first._in_frame(frame), second._in_frame(frame)


@public
class ConstructibleSet(PointSet):
    """A set of parameter points, held as disjoint segments."""

    _segments: tuple[Segment, ...]

    @classmethod
    def _equality_class(cls) -> str:
        return "constructible"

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

    def __contains__(self, point: PointInput) -> bool:
        if isinstance(point, ConstructibleSet):
            return point.is_subset(self)
        ring = self._frame.ring
        place = read_point(point, ring, ring.positions.keys() - self._used_names())
        return self._holds(place)

    def _holds(self, point: Point) -> bool:
        return any(points.contains(segment, point) for segment in self._segments)

    def _key(self) -> Hashable:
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
    def is_equal(self, other: ConstructibleSet) -> bool:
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
        if isinstance(other, ConstructibleSet) and self._key() != other._key():
            return False
        try:
            _, mine, theirs = _together(self, other)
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
    def is_subset(self, other: ConstructibleSet) -> bool:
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
        _, mine, theirs = _together(self, other)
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
    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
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

    def _repr_(self) -> str:
        style = Text(self._frame.ring, brief=True)
        style.is_an_item = True
        return self._written(style)

    def _from_conditions(
        self, E: object, N: object, nonzero: object, ring: object, timeout: float | None
    ) -> None:
        read = partial(read_point_set, E, N, nonzero, ring)
        self._frame, self._segments = read_within(read_limits(timeout), read)

    def _sympy_(self) -> Symbolic:
        return ToSympy(self._frame.ring).segments(self._segments)

    @limited()
    def conditions(self) -> Alternatives:
        """Return the set as symbolic relations. A point lies in it if all those of one list hold.

        ``sympy.sympify`` gives the same as a Boolean of SymPy.

        OUTPUT: a list of alternatives, each a list of Sage's symbolic relations

        EXAMPLES::

            sage: from sage_mcgb import SegmentUnion
            sage: SegmentUnion("a != 0 or (a = 0, b^2 = 2)").conditions()
            [[a != 0], [a == 0, b^2 - 2 == 0]]
        """
        return ToSage(self._frame.ring).segments(self._segments)

    @limited()
    def difference(self, other: ConstructibleSet) -> SegmentUnion:
        """Return the points outside ``other``. They need not form one segment.

        INPUT:

        - ``other`` -- a segment or a union of segments

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: plane = ParametricSegment([], ring="a,b")
            sage: plane.difference(ParametricSegment("a = 0, b != 0"))
            a != 0
            or {a = 0, b = 0}
        """
        frame, mine, theirs = _together(self, other)
        return SegmentUnion._of(frame, set_algebra.merged(set_algebra.subtract(mine, theirs)))

    @limited()
    def union(self, other: ConstructibleSet) -> SegmentUnion:
        """Return the points that lie here or in ``other``.

        INPUT:

        - ``other`` -- a segment or a union of segments

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a = 0").union(ParametricSegment("b = 0"))
            a*b = 0
        """
        frame, mine, theirs = _together(self, other)
        return SegmentUnion._of(
            frame, set_algebra.merged(mine + set_algebra.subtract(theirs, mine))
        )

    @limited()
    def intersection(self, other: ConstructibleSet) -> ConstructibleSet:
        """Return the common points: a segment for two segments, and otherwise a union.

        INPUT:

        - ``other`` -- a segment or a union of segments

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment` or a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b = 0").intersection(ParametricSegment("a != 0"))
            {b = 0, a != 0}
        """
        frame, mine, theirs = _together(self, other)
        common = set_algebra.common(mine, theirs)
        if isinstance(self, ParametricSegment) and isinstance(other, ParametricSegment):
            return ParametricSegment._of(frame, common)
        return SegmentUnion._of(frame, common)

    @limited()
    def complement(self) -> SegmentUnion:
        """Return all other parameter points.

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b != 0").complement()
            a*b = 0
        """
        ring = self._frame.ring
        space = Segment(Variety.of(ring, ring.circles(ring.spec.parameters)))
        rest = set_algebra.subtract([space], self._segments)
        return SegmentUnion._of(self._frame, set_algebra.merged(rest))

    @limited(is_long=True)
    def exists(self, names: NamesInput) -> SegmentUnion:
        """Return the projection: the values of the other names for which some values of these lie in the set.

        The names range over the algebraic closure. For real values, see :meth:`SemialgebraicSet.exists`.

        INPUT:

        - ``names`` -- generators, a list of strings or ``"a,b"``

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        ALGORITHM: the recursion on segments, with these names as the variables

        EXAMPLES:

        The image of the plane under (s, t) ↦ (s, s·t)::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("x = s, y = s*t").exists("s,t")
            x != 0
            or {x = 0, y = 0}
        """
        spec = self._frame.ring.spec
        bound = read_some_parameters(names, spec)
        frame = frame_of_points(spec, [name for name in spec.parameters if name not in bound])
        return SegmentUnion._of(frame, projected(self._segments, frame.ring))

    @limited(is_long=True)
    def forall(self, names: NamesInput) -> SegmentUnion:
        """Return the values of the other names for which all values of these lie in the set.

        INPUT:

        - ``names`` -- generators, a list of strings or ``"a,b"``, which range over the algebraic closure

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*x^2 + b*x + c != 0").forall("x")
            {a = 0, b = 0, c != 0}
        """
        return self.complement().exists(names, progress=False).complement()

    @limited()
    def specialize(self: T, values: SomeValues) -> T:
        """Return the slice at which some parameters have given values. It is a set of values of the others.

        EXAMPLES::

            sage: from sage_mcgb import SegmentUnion
            sage: S = SegmentUnion("a*b = 1 or a = 0")
            sage: S.specialize({"b": 2})
            a*(2*a - 1) = 0
        """
        chosen = slice_at(self._frame.ring, values)
        return self._of(Frame(chosen.ring), set_algebra.merged(chosen.segments(self._segments)))

    @limited()
    def closure(self) -> ParametricSegment:
        """Return the closure in the Zariski topology.

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment`

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*b = 0, a != 0").closure()
            b = 0
        """
        return ParametricSegment._of(self._frame, [set_algebra.closure(self._segments)])

    @limited()
    def components(self) -> list[ParametricSegment]:
        """Return the irreducible components, over the field of the coefficients. They may overlap.

        Each is the variety of a prime, less those of some larger primes. They and their order depend only
        on the set of points. The largest come first.

        OUTPUT: a list of segments

        ALGORITHM: Singular's minimal primes. Points that are not open in their component come last

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a*(a^2 + b^2 - 1) = 0, b != 1").components()
            [{a = 0, b - 1 != 0}, {a^2 + b^2 - 1 = 0, b - 1 != 0}]
        """
        found = decomposition.canonical_components(self._segments)
        return [ParametricSegment._of(self._frame, [part]) for part in found]


@public
class ParametricSegment(ConstructibleSet):
    r"""The parameter points `V(E) \setminus V(N)`, over the algebraic closure of the field.

    Each case of an answer holds on such a set. Go on with ``S.components()``, ``S.an_element()`` or ``S.plot()``, or pass it
    as ``segment=`` to ask a question there.

    Segments are equal if they hold the same points, and ``point in S`` tests one point. The operators
    ``&``, ``|``, ``-`` and ``~`` give intersections, unions, differences and complements, and ``<=`` is the
    inclusion.

    INPUT:

    - ``E`` -- polynomials that all vanish, or conditions such as ``"a = 0, b != 0"``
    - ``N`` -- (optional) polynomials of which *some* is nonzero; not the empty list
    - ``nonzero`` -- (optional) polynomials of which *each* is nonzero
    - ``ring`` -- K[U], K[U][X] or the names of the parameters; by default those of the input
    - ``timeout`` -- (optional) seconds after which ``TimeoutError`` is raised

    EXAMPLES::

        sage: from sage_mcgb import ParametricSegment
        sage: U.<a,b> = QQ[]
        sage: ParametricSegment([], [a, b])
        {except at a = b = 0}
        sage: S = ParametricSegment([a^2 - b^2], nonzero=[a, a + b]); S
        {a - b = 0, b != 0}
        sage: (2, 2) in S, {"a": 2, "b": -2} in S
        (True, False)
        sage: S == ParametricSegment("a = b, a != 0")
        True
    """

    _kind = "ParametricSegment"

    def __init__(
        self,
        E: SegmentInput,
        N: SystemInput | None = None,
        *,
        nonzero: SystemInput | None = None,
        ring: NamesInput | None = None,
        timeout: float | None = None,
    ) -> None:
        self._from_conditions(E, N, nonzero, ring, timeout)
        if len(self._segments) > 1:
            raise ValueError(
                "these points are no single segment; use SegmentUnion, join segments with |, or use segment="
            )

    @property
    def _segment(self) -> Segment | None:
        return self._segments[0] if self._segments else None

    def _written(self, style: Text) -> str:
        if not style.is_an_item:
            return display.stacked(style, display.union_lines(style, self._segments))
        return display.braced(style, display.inline(style, self._segments))

    def _write(self, codec: Codec) -> Data:
        return {"segment": codec.write_segment(self._segment)}

    def _read(self, codec: Codec, data: Data) -> None:
        self._segments = () if data["segment"] is None else (codec.read_segment(data["segment"]),)

    def _condition(self, c: PolynomialInput) -> Poly:
        poly = read_polynomial(c, self._frame.ring)
        if self._frame.ring.has_variables(poly):
            raise ValueError(f"{c} holds a variable; give a polynomial in the parameters")
        return poly

    @limited()
    def equations(self) -> list[Poly]:
        """Return E in simplest form: generators of the radical ideal of the closure.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a^2*b = 0, b != 0").equations()
            [a]
        """
        if self._segment is None:
            return [self.ring().one()]
        return [
            self._frame.export_condition(e) for e in descriptions.simplest(self._segment).equations
        ]

    @limited()
    def inequations(self) -> list[list[Poly]]:
        """Return the nonzero conditions in simplest form: in each list, some member is nonzero.

        OUTPUT: a list of lists of polynomials

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a^2*b != 0").inequations()
            [[a], [b]]
        """
        inequations = (
            () if self._segment is None else descriptions.simplest(self._segment).inequations
        )
        return [[self._frame.export_condition(h) for h in inequation] for inequation in inequations]

    @limited()
    def excluded(self) -> list[Poly]:
        """Return N, so that the segment is ``ParametricSegment(equations(), excluded())``.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a != 0, b != 0").excluded()
            [a*b]
        """
        return [prod(choice, start=self.ring().one()) for choice in product(*self.inequations())]

    @limited()
    def split(self, c: PolynomialInput) -> tuple[ParametricSegment, ParametricSegment]:
        """Return the part where ``c`` is zero and the part where it is not. Either may be empty.

        INPUT:

        - ``c`` -- a polynomial in the parameters

        OUTPUT: a pair of segments

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: zero, nonzero = ParametricSegment("u^2 = v^2, u != 0").split("u + v")
            sage: zero
            {u + v = 0, v != 0}
            sage: nonzero
            {u - v = 0, v != 0}
        """
        condition = (self._condition(c),)
        zero = self._of(self._frame, [segment.cut(condition) for segment in self._segments])
        return zero, self._of(self._frame, [segment.minus(condition) for segment in self._segments])

    @limited()
    def vanishes(self, c: PolynomialInput) -> bool:
        """Return whether ``c`` is zero at every point.

        INPUT:

        - ``c`` -- a polynomial in the parameters

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: S = ParametricSegment("a^2*b = 0, b != 0")
            sage: S.vanishes("a"), S.vanishes("b - 1")
            (True, False)
        """
        poly = self._condition(c)
        return all(segment.vanishes(poly) for segment in self._segments)

    @limited()
    def is_nonzero(self, c: PolynomialInput) -> bool:
        """Return whether ``c`` is zero at no point.

        INPUT:

        - ``c`` -- a polynomial in the parameters

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: S = ParametricSegment("a*b = 1")
            sage: S.is_nonzero("a"), S.is_nonzero("a + b")
            (True, False)
        """
        poly = self._condition(c)
        return all(segment.is_nonzero(poly) for segment in self._segments)

    @limited()
    def scheme(self) -> Scheme:
        """Return the segment as Sage's quasi-affine scheme.

        OUTPUT: a subscheme of affine space

        EXAMPLES::

            sage: from sage_mcgb import ParametricSegment
            sage: ParametricSegment("a = 0, b != 0").scheme()
            Quasi-affine subscheme X - Y of Affine Space of dimension 2 over Rational Field, where X is defined by:
              a
            and Y is defined by:
              b
        """
        try:
            from sage.schemes.affine.affine_space import AffineSpace
        except ImportError as error:
            raise ImportError("scheme() needs: pip install passagemath-schemes") from error
        space = AffineSpace(
            self.ring().base_ring(), self.ring().ngens(), self.ring().variable_names()
        )
        whole, inequation = (
            space.subscheme([space.coordinate_ring()(p) for p in polys])
            for polys in (self.equations(), self.excluded())
        )
        return inequation.complement(whole)


@public
class SegmentUnion(ConstructibleSet):
    """A finite union of segments: a sequence of disjoint, non-empty ones, and a set of points.

    It has the operators and most methods of :class:`ParametricSegment`. It prints by its ``components()`` where that is
    shorter. Those may overlap, so the printed lines need not be its entries.

    INPUT:

    - ``segments`` -- one or more segments, which may overlap; or conditions as a union prints them
    - ``ring`` -- for conditions: K[U], K[U][X] or the names of the parameters; by default those of the input
    - the shared arguments

    EXAMPLES::

        sage: from sage_mcgb import ParametricSegment, SegmentUnion
        sage: W = SegmentUnion([ParametricSegment("a != 0"), ParametricSegment("a = 0, b = 0")]); W
        a != 0
        or {a = 0, b = 0}
        sage: len(W), (0, 0) in W, (0, 1) in W
        (2, True, False)
        sage: SegmentUnion(str(W)) == W
        True
    """

    _kind = "SegmentUnion"

    def __init__(
        self,
        segments: Iterable[ParametricSegment] | str,
        *,
        ring: NamesInput | None = None,
        timeout: float | None = None,
    ) -> None:
        if isinstance(segments, str):
            self._from_conditions(segments, None, None, ring, timeout)
            return
        limits, given = read_limits(timeout), list[Any](segments)
        if not given or not all(isinstance(segment, ConstructibleSet) for segment in given):
            raise ValueError("a union needs one or more segments, and nothing else")
        if ring is not None:
            raise ValueError("ring= is for conditions in a text; segments have their own")
        self._frame = _frame_of(given)

        def work() -> list[Segment]:
            found, *others = (one._in_frame(self._frame) for one in given)
            for part in others:
                found = set_algebra.merged(found + set_algebra.subtract(part, found))
            return found

        self._segments = tuple(within(self._frame, limits, work, is_long=False))

    def _written(self, style: Text) -> str:
        return display.stacked(style, display.union_lines(style, self._segments))

    def _write(self, codec: Codec) -> Data:
        return {"segments": [codec.write_segment(segment) for segment in self._segments]}

    def _read(self, codec: Codec, data: Data) -> None:
        self._segments = tuple(codec.read_segment(segment) for segment in data["segments"])

    def __len__(self) -> int:
        return len(self._segments)

    def __iter__(self) -> Iterator[ParametricSegment]:
        return (ParametricSegment._of(self._frame, [segment]) for segment in self._segments)

    def __getitem__(self, index: int | slice) -> Any:
        return list(self)[index]


def set_of(frame: Frame, segments: Sequence[Segment]) -> ConstructibleSet:
    """Return some disjoint segments as a public set: a union if there are several."""
    return (SegmentUnion if segments[1:] else ParametricSegment)._of(frame, segments)
