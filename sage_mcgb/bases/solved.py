"""The questions that a basis and a system both answer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..algorithms.branches import solvable_segments
from ..calls.arguments import StandsForInput
from ..calls.entry import public
from ..calls.given_points import narrowed_by, point_in
from ..calls.limited import limited
from ..core.problem import Problem
from ..core.rings.parametric import ParametricPolynomial
from ..core.rings.protocols import Graphics, Ideal, Poly, Ring
from ..core.sets import points, set_algebra
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..reading.kinds_of_input import PointInput
from ..sets.constructible import SegmentUnion
from ..sets.posed import Posed
from ..showing import display, plotting
from ..showing.window import RangeInput


@public
class Solved(Posed, StandsForInput):
    """A problem with a comprehensive basis."""

    _members: Sequence[ParametricPolynomial]
    _branches: Sequence[Any]
    #: The points with a solution, in the few segments of the recursion, if that was run here.
    _solvable: Sequence[Segment] | None = None
    _progress: bool | None = None

    def _again(self, problem: Problem) -> Solved:
        """Return the same kind of result for another problem."""
        raise NotImplementedError

    def _as_problem(self) -> Problem:
        return self._problem

    def _basis_at(self, point: Point) -> Sequence[ParametricPolynomial]:
        return self._members

    def _check_one_ideal(self) -> None:
        if self._problem.strata is not None:
            raise ValueError(
                "this result is given by cases, and there is in general no one ideal that specialises to it "
                "at every point; each branch B has its own, as in MinimalCGB(B.ideal(), segment=B.segment())"
            )

    def ring(self) -> Ring:
        """Return the ring of the results.

        It is the ring of the input if that is K[U][X], or flat with X ≫ U, and else K[U][X].

        OUTPUT: a polynomial ring

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: R.<x,a> = PolynomialRing(QQ, order="lex")
            sage: MinimalCGB([a*x - 1], [a]).ring() is R
            True
            sage: MinimalCGB([a*x - 1], [x]).ring()
            Multivariate Polynomial Ring in a over Multivariate Polynomial Ring in x over Rational Field
        """
        return self._frame.parent

    def generators(self) -> list[Poly]:
        """Return the nonzero polynomials of the input, with denominators cleared.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x/a = 1", "a").generators()
            [x - a]
        """
        self._check_one_ideal()
        return [self._frame.export(f) for f in self._problem.generators]

    @limited()
    def ideal(self) -> Ideal:
        """Return the ideal of the input, with the basis among its generators.

        OUTPUT: a Sage ideal

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x - 1, a*y", "a").ideal()
            Ideal (y, a*x - 1) of Multivariate Polynomial Ring in x, y over Multivariate Polynomial Ring in a over Rational Field
        """
        self._check_one_ideal()
        polys = [self._frame.export_member(member) for member in self._members]
        if not self._problem.is_unrestricted:  # the basis may then generate less
            polys += [f for f in self.generators() if f not in polys]
        return self._frame.ideal(polys)

    @limited()
    def specialize(self, point: PointInput) -> Sequence[Poly]:
        """Return the monic reduced Gröbner basis at a point, largest first as in Sage.

        A dict with only some parameters gives a result of the same kind, in the remaining ones.

        INPUT:

        - the shared arguments

        OUTPUT: a list of polynomials in the variables, over the field of the point; or a basis or a system

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("(a^2 - 2)*x - 1, y - a*x", "a")
            sage: M.specialize({"a": 1})
            [x + 1, y + 1]
            sage: M.specialize([QQbar(2).sqrt()])
            [1]
            sage: list(MinimalCGB("a*x + b*y", "a,b").specialize({"a": 2}))
            [x + 1/2*b*y]
        """
        if narrowed := narrowed_by(self._problem, point):
            return self._again(narrowed)
        place = point_in(self._problem, point)
        polys = [member.poly for member in self._basis_at(place)]
        return points.reduced_basis_at(polys, self._frame.ring, place)

    @limited(is_long=True)
    def where_solvable(self) -> SegmentUnion:
        """Return the parameter points with a solution over the algebraic closure.

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x = b", "a,b").where_solvable()
            a != 0
            or {a = 0, b = 0}
        """
        segments = solvable_segments(self._branches) if self._solvable is None else self._solvable
        return SegmentUnion._of(self._frame, set_algebra.merged(segments))

    @limited()
    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
        """Draw the real points of the branches, for one or two parameters over the rationals.

        The legend gives each branch's index, segment and complex solutions.

        INPUT:

        - the shared arguments

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem, examples
            sage: ComprehensiveGroebnerSystem(examples.ideal("illustrative")).plot((-2, 2), (-2, 2))
            Graphics object consisting of ... graphics primitives
        """
        branches = self._branches
        notes = [f"{i}: {{}}\nsolutions: {display.solutions(p)}" for i, p in enumerate(branches)]
        return plotting.plot(
            self._frame.ring, [p.segment for p in branches], notes, ranges, options
        )
