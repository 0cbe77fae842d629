"""The methods of Sage's ideals, by cases. At each point, each agrees with that of the specialised ideal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

from ..algorithms.branches import AnyBranch
from ..algorithms.flat.betti import betti_tables
from ..algorithms.flat.relations import Generated, lifts, syzygy_modules
from ..algorithms.ideals import invariants, normal_forms, operations
from ..algorithms.ideals.values import Valued
from ..calls.arguments import operands_of
from ..calls.driver import answer
from ..calls.entry import public
from ..calls.limited import limited, read_within, with_limits
from ..core.frame import Frame
from ..core.problem import Problem, Stratum
from ..core.sets import set_algebra
from ..execution.limits import Limits
from ..reading.functions import frame_with_constants
from ..reading.kinds_of_input import NamesInput, SystemInput
from ..reading.names import read_degree, read_names
from ..reading.problems import only_item, read_ratio
from ..sets.constructible import SegmentUnion
from ..values.by_cases import ByCases
from ..values.kinds import Subject
from . import subjects
from .operations import (
    Elimination,
    Intersection,
    Operands,
    Operation,
    Quotient,
    Radical,
    Saturation,
)
from .solved import Solved

if TYPE_CHECKING:
    from .. import ComprehensiveGroebnerSystem


_NO_DECOMPOSITION = (
    "has no answer by cases: x^2 - a splits where a is a square, which no equations describe. See radical(), "
    "solve_parametric, and parametric_factor for one polynomial over the closure; or ask Sage about specialize(point)"
)


@public
class ActsAsIdeal(Solved):
    """A basis or a system, with which one computes as with an ideal."""

    def _by_cases(self, subject: Subject, cases: Sequence[Valued]) -> ByCases:
        return ByCases._of(subject, self._problem, cases)

    def _operated(
        self, kind: type[Operation], problem: Problem, operands: Operands, limits: Limits
    ) -> ComprehensiveGroebnerSystem:
        by_strata = problem._replace(generators=(), strata=problem.stratified())
        return answer(kind(operands), by_strata, limits)

    def _combined(
        self, kind: type[Operation], given: object, limits: Limits
    ) -> ComprehensiveGroebnerSystem:
        def read() -> tuple[Frame, tuple[Problem, Operands]]:
            first, second = operands_of(self._problem, given)
            parts = operations.paired(first, second)
            strata = tuple(Stratum(segment, mine) for segment, mine, _ in parts)
            return first.frame, (first._replace(strata=strata), [theirs for *_, theirs in parts])

        return self._operated(kind, *read_within(limits, read)[1], limits)

    def _branches_for(self, problem: Problem) -> Sequence[AnyBranch]:
        """Return the branches of this ideal, which may have moved to a larger ring."""
        return self._branches if problem.frame is self._frame else normal_forms.branches_of(problem)

    def _generated(self, problem: Problem) -> list[Generated]:
        """Return the branches, each with the generators of the input, or for an ideal by cases with its own basis."""
        if problem.strata is None:
            return [(branch, problem.generators) for branch in self._branches_for(problem)]
        ring, own = problem.ring, self._frame.ring
        found = []
        for branch in self._branches:
            polys = tuple(ring.adopt(own.monic(g.poly), own) for g in branch.members)
            part = Problem(self._frame, tuple(g.poly for g in branch.members), (branch.segment,))
            parts = (
                [branch] if ring is own else normal_forms.branches_of(part.adopted(problem.frame))
            )
            found += [(one, polys) for one in parts]
        return found

    @limited(is_long=True)
    def reduce(self, f: SystemInput) -> ByCases:
        """Return the normal form of a polynomial.

        INPUT:

        - ``f`` -- a polynomial or an equation. Points at which one of its denominators vanishes are left out

        OUTPUT: :class:`~sage_mcgb.ByCases` of polynomials, perhaps over the fractions of the parameters

        ALGORITHM: pseudo-division on each branch

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x^3 + a*x + b, 3*x^2 + a", "a,b", segment="4*a^3 + 27*b^2 = 0").reduce("x")
            Normal forms
            parameters a, b
            on the segment: 4*a^3 + 27*b^2 = 0
            if 4*a^3 + 27*b^2 = 0, b != 0: 2*a^2/(9*b)
            if a = 0, b = 0: x
        """
        whole = self._problem.adopted(frame_with_constants(self._frame, [only_item(f)]))
        poly = read_ratio(f, whole.ring)
        problem = whole.without_zeros_of([poly.denominator])
        cases = normal_forms.normal_forms(self._branches_for(whole), poly)
        return ByCases._of(subjects.NORMAL_FORM, problem, cases)

    @limited(is_long=True)
    def lift(self, f: SystemInput) -> ByCases:
        """Return cofactors c with f = Σ cᵢ·gᵢ, or the text ``"not in the ideal"``.

        The gᵢ are the :meth:`generators`, in their order, even where one of them vanishes. For an ideal by cases, they are the
        basis of each branch.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x + y, x + a*y", "a").lift("y")
            Cofactors of the generators
            parameter a
            if a - 1 != 0, a + 1 != 0: (-1/((a - 1)*(a + 1)), a/((a - 1)*(a + 1)))
            if (a - 1)*(a + 1) = 0: not in the ideal
        """
        whole = self._problem.adopted(frame_with_constants(self._frame, [only_item(f)]))
        poly = read_ratio(f, whole.ring)
        problem = whole.without_zeros_of([poly.denominator])
        return ByCases._of(subjects.LIFT, problem, lifts(problem, self._generated(whole), poly))

    @limited(is_long=True)
    def syzygy_module(self) -> ByCases:
        """Return a matrix whose rows generate the relations among the generators of :meth:`lift`. They need not be fewest.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x*y, x*(x - a), a*y", "a").syzygy_module()
            Relations among the generators, as rows
            parameter a
            if a != 0:
                [    -a, 0, x]
                [-x + a, y, 0]
            if a = 0:
                [ 0, 0, 1]
                [-x, y, 0]
        """
        return self._by_cases(subjects.SYZYGIES, syzygy_modules(self._generated(self._problem)))

    @limited(is_long=True)
    def betti_numbers(self) -> ByCases:
        """Return the graded Betti numbers of the quotient ring, or the text ``"not homogeneous"``.

        A value maps each pair (i, j) to the number of generators of degree j at place i of the minimal free resolution, if that
        is not zero. Each variable has degree one.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x*y, x^2 + a*y^2", "a").betti_numbers()
            Betti numbers
            parameter a
            if a != 0:
                       0 1 2
                total: 1 2 1
                    0: 1 . .
                    1: . 2 .
                    2: . . 1
            if a = 0:
                       0 1 2
                total: 1 2 1
                    0: 1 . .
                    1: . 2 1
        """
        return self._by_cases(subjects.BETTI_NUMBERS, betti_tables(self._branches))

    @limited(is_long=True)
    def dimension(self) -> ByCases:
        """Return the dimension of the set of solutions, which is -1 where there are none.

        OUTPUT: :class:`~sage_mcgb.ByCases` of integers

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x - b", "a,b").dimension()
            Dimensions
            parameters a, b
            if a = 0, b = 0: 1
            if a != 0: 0
            if a = 0, b != 0: -1
        """
        return self._by_cases(subjects.DIMENSION, invariants.dimensions(self._branches))

    @limited(is_long=True)
    def vector_space_dimension(self) -> ByCases:
        """Return the dimension of the quotient ring as a vector space: the solutions with multiplicity.

        OUTPUT: :class:`~sage_mcgb.ByCases` of integers and infinity

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: list(MinimalCGB("a*x^3 + b*x^2", "a,b").vector_space_dimension().items())
            [(3, a != 0), (2, {a = 0, b != 0}), (+Infinity, {a = 0, b = 0})]
        """
        found = invariants.vector_space_dimensions(self._branches)
        return self._by_cases(subjects.VECTOR_SPACE_DIMENSION, found)

    @limited(is_long=True)
    def normal_basis(self, degree: int | None = None) -> ByCases:
        """Return the monomials outside the leading ideal, which are a basis of the quotient ring.

        INPUT:

        - ``degree`` -- (optional) return only those of this degree

        OUTPUT: :class:`~sage_mcgb.ByCases` of sequences of monomials; infinity where there are infinitely many

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x^2 + b*x", "a,b").normal_basis()
            Normal bases
            parameters a, b
            if a != 0: (x, 1)
            if a = 0, b != 0: (1,)
            if a = 0, b = 0: infinitely many monomials
        """
        found = invariants.normal_bases(self._branches, read_degree(degree))
        return self._by_cases(subjects.NORMAL_BASIS, found)

    @limited(is_long=True)
    def hilbert_series(self) -> ByCases:
        """Return the Hilbert series at the points where the ideal is homogeneous.

        At the others, the value is the text ``"not homogeneous"``. As in Sage, an ideal that is homogeneous
        for the weights of the term order gets the series of its leading ideal.

        OUTPUT: :class:`~sage_mcgb.ByCases` of rational functions in `t`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x^2 + x*y + b", "a,b").hilbert_series()
            Hilbert series
            parameters a, b
            if b != 0: not homogeneous
            if b = 0: (1 + t)/(1 - t)
        """
        return self._by_cases(subjects.HILBERT_SERIES, invariants.hilbert_series(self._branches))

    @limited(is_long=True)
    def degree(self) -> ByCases:
        """Return the degree of the projective closure, whatever the term order. It is 0 for the unit ideal.

        OUTPUT: :class:`~sage_mcgb.ByCases` of integers

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: list(MinimalCGB("x = a*z^3 + z, y = z^2", "a", order="lex").degree().items())
            [(3, a != 0), (2, a = 0)]
        """
        return self._by_cases(subjects.DEGREE, invariants.degrees(self._branches))

    @with_limits
    def elimination_ideal(
        self, variables: NamesInput, *, limits: Limits
    ) -> ComprehensiveGroebnerSystem:
        """Return the ideal of the polynomials that are free of some variables, in the same ring.

        INPUT:

        - ``variables`` -- those to be eliminated, as generators, a list of strings or ``"x,y"``
        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`, which is an ideal by cases

        ALGORITHM: the recursion on segments, with these variables in a block of their own

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: C = MinimalCGB("x = a*t, y = t^2", "a").elimination_ideal("t")
            sage: [(B.segment(), B.reduced_basis()) for B in C]
            [(a != 0, [x^2 + (-a^2)*y]), (a = 0, [x])]
        """
        ring, names = self._frame.ring, read_names(variables, "variables")
        for name in (name for name in names if name not in ring.spec.variables):
            known = ", ".join(ring.spec.variables) or "none"
            raise ValueError(f"{name} is not a variable; the variables are: {known}")
        gens = tuple(ring.work.gen(ring.positions[name]) for name in names)
        operands = [gens] * len(self._problem.stratified())
        return self._operated(Elimination, self._problem, operands, limits)

    @with_limits
    def intersection(self, J: SystemInput, *, limits: Limits) -> ComprehensiveGroebnerSystem:
        """Return the intersection with another ideal.

        INPUT:

        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`, which is an ideal by cases

        ALGORITHM: the elimination of t from t·I + (1 − t)·J

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: [(B.segment(), B.reduced_basis()) for B in MinimalCGB("x - a", "a").intersection("x")]
            [(a != 0, [x^2 + (-a)*x]), (a = 0, [x])]
        """
        return self._combined(Intersection, J, limits)

    @with_limits
    def quotient(self, J: SystemInput, *, limits: Limits) -> ComprehensiveGroebnerSystem:
        """Return I : J, the ideal of the polynomials whose products with J lie in this ideal.

        INPUT:

        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`, which is an ideal by cases

        ALGORITHM: an elimination in a module

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: [(B.segment(), B.reduced_basis()) for B in MinimalCGB("x^2*(x - a)", "a").quotient("x^3")]
            [(a != 0, [x - a]), (a = 0, [1])]
        """
        return self._combined(Quotient, J, limits)

    @with_limits
    def saturation(self, J: SystemInput, *, limits: Limits) -> ComprehensiveGroebnerSystem:
        """Return I : J^∞, the ideal without the components that lie in the zeros of J.

        Sage returns an exponent too, which here would depend on the point.

        INPUT:

        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`, which is an ideal by cases

        ALGORITHM: Rabinowitsch's trick

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: C = MinimalCGB("x^2*(y - a), x*y^2 - b*x", "a,b").saturation("x")
            sage: C.where_solvable()
            a^2 - b = 0
        """
        return self._combined(Saturation, J, limits)

    @with_limits
    def radical(self, *, limits: Limits) -> ComprehensiveGroebnerSystem:
        """Return the radical, as an ideal by cases.

        In characteristic p it is refused where it would need p-th roots of the parameters.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("x^2 - a, x*y - b", "a,b")
            sage: M.radical().specialize({"a": 0, "b": 0})
            [x]
            sage: M.where_equal(M.radical())
            {except at a = b = 0}
        """
        return self._operated(Radical, self._problem, [], limits)

    def primary_decomposition(self, *arguments: object, **options: object) -> NoReturn:
        """Refuse, since a primary decomposition over the field has no answer by cases.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x^2 - a", "a").primary_decomposition()
            Traceback (most recent call last):
            ...
            NotImplementedError: a primary decomposition has no answer by cases: ...
        """
        raise NotImplementedError(f"a primary decomposition {_NO_DECOMPOSITION}")

    def is_prime(self, *arguments: object, **options: object) -> NoReturn:
        """Refuse, since being prime over the field has no answer by cases.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x^2 - a", "a").is_prime()
            Traceback (most recent call last):
            ...
            NotImplementedError: being prime has no answer by cases: ...
        """
        raise NotImplementedError(f"being prime {_NO_DECOMPOSITION}")

    @limited(is_long=True)
    def where_contains(self, f: SystemInput, radical: bool = False) -> SegmentUnion:
        """Return the parameter points at which a polynomial, or a whole ideal, follows from the system.

        Points without a solution are included, since everything follows there.

        INPUT:

        - ``f`` -- a polynomial or an equation, several in any form of :doc:`/input`, or another result
        - ``radical`` -- if ``False``, ask that ``f`` lies in the specialised ideal; if ``True``,
          only that it vanishes on all solutions

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        ALGORITHM: pseudo-division on each branch; for ``radical=True``, Rabinowitsch's trick

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("x^2 = a", "a")
            sage: M.where_contains("x^4 = 1")
            (a - 1)*(a + 1) = 0
            sage: M.where_contains("x"), M.where_contains("x", radical=True)
            (no parameter values, a = 0)
        """
        first, second = operands_of(self._problem, f)
        if radical:
            segments = operations.where_in_radical(first, second)
        else:
            segments = normal_forms.where_contained(self._branches_for(first), second)
        return SegmentUnion._of(first.frame, set_algebra.merged(segments))

    @limited(is_long=True)
    def where_equal(self, J: SystemInput) -> SegmentUnion:
        """Return the parameter points at which this ideal and another are equal.

        INPUT:

        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x + a*y, a*x + y", "a").where_equal("x, y")
            {a - 1 != 0, a + 1 != 0}
        """
        first, second = operands_of(self._problem, J)
        segments = normal_forms.where_equal(self._branches_for(first), second)
        return SegmentUnion._of(first.frame, set_algebra.merged(segments))
