"""The numbers of real solutions, by intervals or regions of the real parameters."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property

from sage.rings.infinity import infinity
from sage.rings.rational_field import QQ

from ..algorithms.real import pictures
from ..algorithms.real.pictures import RealPicture, real_picture
from ..algorithms.real.rationals import over_the_rationals
from ..calls.entry import public
from ..calls.given_points import real_values, slice_of
from ..calls.limited import limited
from ..calls.listed import Listed
from ..calls.presented import Presented
from ..core.frame import Frame, NamedPoint
from ..core.problem import Problem
from ..core.rings.protocols import Count, Element, Graphics, Scalar, Symbolic
from ..core.sets.segment import Segment
from ..reading.kinds_of_input import PointInput, SomeValues
from ..reading.points import read_point
from ..sets.constructible import SegmentUnion
from ..sets.semialgebraic import SemialgebraicSet
from ..showing import display, real_sets, regions
from ..showing.export import ToSympy
from ..showing.notation import Text
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from ..values.kinds import as_count


def _decided(number: float | None) -> Count:
    if number is None:
        raise NotImplementedError(
            "the release that saved this case left its count undecided; call real_cases() again"
        )
    return as_count(number)


def _printable(picture: RealPicture) -> RealPicture:
    """Return a picture whose regions can be written. Those in a plane may have been saved without formulas."""
    return pictures.with_conditions(picture) if picture.cells.size == 2 else picture


def _plain(value: Scalar) -> Scalar:
    return QQ(value) if value.parent() is QQ or value.degree() == 1 else value


@public
class RealCase(Presented):
    """An interval, a point or a region, on which the number of real solutions is constant.

    ``point in case`` tests a point.

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: case = solve_parametric("x^2 = 2 - a^2", "a").real_cases()[2]; case
        -sqrt(2) < a < sqrt(2): 2 real solutions
        sage: [1] in case, [AA(2).sqrt()] in case
        (True, False)
    """

    _kind = "RealCase"

    def __init__(self, _frame: Frame, _picture: RealPicture) -> None:
        # The picture has just this region. On the line the case is a view of its cells, and else of its set.
        self._frame, self._picture = _frame, _picture

    def _written(self, style: Text) -> str:
        picture = _printable(self._picture)
        return display.stacked(style, real_sets.region_lines(style, picture, picture.regions[0]))

    def _write(self, codec: Codec) -> Data:
        return codec.write_picture(self._picture)

    def _read(self, codec: Codec, data: Data) -> None:
        self._picture = codec.read_picture(data)

    def _key(self) -> Hashable:
        return RealCase(self._frame, self._picture._replace(domain=None))._content()

    @cached_property
    def _set(self) -> SemialgebraicSet:
        (region,) = pictures.with_conditions(self._picture).regions
        assert region.formula is not None
        return SemialgebraicSet._of(self._frame.ring, region.formula)

    def __contains__(self, point: PointInput) -> bool:
        cells, _, (region,) = self._picture
        if cells.size != 1:
            return point in self._set
        values = real_values(read_point(point, self._frame.ring))
        return values is not None and (cells.place(*values),) in region.cells

    def _sympy_(self) -> Symbolic:
        return self._set._sympy_()

    def number_of_solutions(self) -> Count:
        """Return the number of distinct real solutions.

        A :class:`SolutionCase` counts the distinct complex ones, and a :class:`Branch` with multiplicity.

        OUTPUT: an integer, or infinity

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: [c.number_of_solutions() for c in solve_parametric("x^2 + y^2 = a", "a").real_cases()]
            [0, 1, +Infinity]
        """
        return _decided(self._picture.regions[0].number)

    def an_element(self) -> NamedPoint:
        """Return a point of the case. It is rational if the case has an open part.

        OUTPUT: a dict from the parameters to numbers

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: [case.an_element() for case in solve_parametric("x^2 = a", "a").real_cases()]
            [{a: -1}, {a: 0}, {a: 1}]
        """
        cells, _, (region,) = self._picture
        if cells.size > 1:
            return self._frame.export_point(list(self._set.an_element().values()))
        return self._frame.export_point(
            cells.sample(min(region.cells, key=lambda c: c[0] % 2)).values()
        )

    @limited()
    def conditions(self) -> SemialgebraicSet:
        """Return the points of the case.

        OUTPUT: a :class:`~sage_mcgb.SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 + p*x + q", "p,q").real_cases()[0].conditions()
            p^2 - 4*q > 0
        """
        return self._set

    def endpoints(self) -> tuple[Element, Element]:
        """Return the ends of an interval, exactly. ``in`` tells whether they belong to it.

        OUTPUT: a pair of real algebraic numbers or infinities

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 = 2 - a^2", "a").real_cases()[0].endpoints()
            (-Infinity, -1.414213562373095?)
        """
        if len(self._frame.ring.spec.parameters) != 1:
            raise ValueError("only a case of one parameter has endpoints")
        cells, _, ((group, *_),) = self._picture
        ends = [-infinity, *map(_plain, cells.points), infinity]
        return ends[(group[0][0] + 1) // 2], ends[group[-1][0] // 2 + 1]


@public
class RealCases(Listed):
    """A sequence of :class:`RealCase`, from :meth:`ParametricSolutions.real_cases`.

    With one parameter they are all maximal intervals and points, ascending. With two they are the open
    regions that the :meth:`boundary` leaves. With more there is one case for each count, and these
    hold all real points.

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: solve_parametric("x^2 + p*x + q", "p,q").real_cases()
        Real solutions in 2 open regions
        parameters p, q
        p^2 - 4*q > 0: 2 real solutions
        p^2 - 4*q < 0: no real solution
        the boundary, whose points are left out:
        p^2 - 4*q = 0
    """

    _kind = "RealCases"

    def __init__(self, _problem: Problem, _picture: RealPicture) -> None:
        self._problem, self._frame, self._picture = _problem, _problem.frame, _picture

    @cached_property
    def _edge(self) -> list[Segment]:
        return pictures.boundary(self._problem, self._picture)

    def _items(self) -> Sequence[RealCase]:
        picture = self._picture
        return [RealCase(self._frame, picture._replace(regions=[r])) for r in picture.regions]

    def _written(self, style: Text) -> str:
        return real_sets.real_cases(style, self._problem, _printable(self._picture), self._edge)

    def _write(self, codec: Codec) -> Data:
        return codec.write_problem(self._problem) | codec.write_picture(self._picture)

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, self._picture = codec.read_problem(data), codec.read_picture(data)

    def _key(self) -> Hashable:
        return tuple(map(RealCase._key, self))

    def _agrees(self, other: RealCases) -> bool:
        return self.boundary() == other.boundary()

    def _sympy_(self) -> Symbolic:
        to = ToSympy(self._frame.ring)
        numbers = (case.number_of_solutions()._sympy_() for case in self)
        return to.piecewise([(number, case._sympy_()) for number, case in zip(numbers, self)])

    @limited()
    def boundary(self) -> SegmentUnion:
        """Return a set of complex points off which the real count is locally constant.

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^3 + p*x + q", "p,q").real_cases().boundary()
            4*p^3 + 27*q^2 = 0
        """
        return SegmentUnion._of(self._frame, self._edge)

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> RealCases:
        """Return the real cases on the slice at which some parameters have given values.

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 = a - b", "a,b").real_cases().specialize({"b": 1})[2]
            a > 1: 2 real solutions
        """
        problem = over_the_rationals(slice_of(self._problem, values)[1])
        return RealCases(problem, real_picture(problem))

    @limited()
    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
        """Colour the line or the plane by the number of real solutions, with a legend.

        INPUT:

        - the shared arguments

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 = a", "a").real_cases().plot()
            Graphics object consisting of ... graphics primitives
        """
        return regions.plot(self._picture, self._edge, ranges, options)
