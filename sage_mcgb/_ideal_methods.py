"""The methods of Sage's ideals, by cases. At each point, each agrees with that of the specialised ideal."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, ClassVar

from ._arguments import operands_of
from ._base.entry import public
from ._base.limited import limited, read_within
from ._solved import Solved
from .algorithms.branches import AnyBranch, UnliftedBranch
from .algorithms.ideals import invariants, normal_forms, operations
from .algorithms.ideals.values import Valued, collected
from .algorithms.systems.recursion import Node
from .by_cases import ByCases
from .core.frame import Frame
from .core.problem import Problem, Stratum
from .core.rings.singular import Poly
from .core.sets import set_algebra
from .core.sets.points import reduced_basis_at
from .execution.limits import Limits, read_limits
from .questions.question import Sample
from .questions.segments import AboutBranches, OnSegments
from .reading.functions import frame_with_constants
from .reading.names import read_degree, read_names
from .reading.problems import only_item, read_ratio
from .segment import SegmentUnion
from .storage.documents import Codec, Data
from .unfinished import _answer

#: For each stratum of the first ideal of an operation, the generators of the second.
Operands = Sequence[tuple[Poly, ...]]


def system_with(problem: Problem, branches: Sequence[AnyBranch]) -> Any:
    """Return the public system with some branches."""
    from .system import ComprehensiveGroebnerSystem  # it has the methods below, and they give it

    return ComprehensiveGroebnerSystem._of(problem, branches)


@dataclass(frozen=True)
class _Operation(AboutBranches[list[UnliftedBranch], Any]):
    """The problem is given by strata, and each part is a branch of the result, with its members."""

    construction: ClassVar[operations.Operation]
    operands: Operands

    def step(self, problem: Problem, task: Node) -> tuple[list[UnliftedBranch], list[Node]]:
        second = self.operands[task.stratum]
        return operations.operation_step(type(self).construction, second, problem, task)

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> list[UnliftedBranch]:
        return operations.joined_branches(problem, parts)

    def result(self, problem: Problem, parts: list[Any], outcome: list[UnliftedBranch]) -> Any:
        strata = (Stratum(b.segment, tuple(g.poly for g in b.members)) for b in outcome)
        return system_with(problem._replace(strata=tuple(strata)), outcome)

    parts_at = OnSegments.parts_at

    def answer_at(self, problem: Problem, sample: Sample[UnliftedBranch]) -> Any:
        polys = [g.poly for g in sample.parts[0].members]
        return reduced_basis_at(polys, problem.ring, sample.point)

    def with_bases(self, problem: Problem, parts: Sequence[Any]) -> Sequence[AnyBranch]:
        return parts

    def write_part(self, codec: Codec, part: AnyBranch) -> Data:
        return codec.write_whole_branch(part)

    def read_part(self, codec: Codec, data: Data) -> AnyBranch:
        return codec.read_whole_branch(data)

    def write_options(self, codec: Codec) -> Data:
        return {"operands": list(map(codec.write_polys, self.operands))}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> dict[str, Any]:
        return {"operands": [tuple(codec.read_polys(polys)) for polys in data["operands"]]}


class _Elimination(_Operation):
    goal, construction = "elimination", operations.elimination


class _Intersection(_Operation):
    goal, construction = "intersection", operations.intersection


class _Quotient(_Operation):
    goal, construction = "quotient", operations.quotient


class _Saturation(_Operation):
    goal, construction = "saturation", operations.saturation


@public
class ActsAsIdeal(Solved):
    """A basis or a system, with which one computes as with an ideal."""

    def _by_cases(self, subject: str, cases: Sequence[Valued]) -> ByCases:
        return ByCases(self._problem, subject, collected(cases, self._problem.segments))

    def _operated(
        self, kind: type[_Operation], problem: Problem, operands: Operands, limits: Limits
    ) -> Any:
        by_strata = problem._replace(generators=(), strata=problem.stratified())
        return _answer(kind(operands), by_strata, limits)

    def _combined(self, kind: type[_Operation], given: Any, limits: Limits) -> Any:
        def read() -> tuple[Frame, tuple[Problem, Operands]]:
            first, second = operands_of(self._problem, given)
            parts = operations.paired(first, second)
            strata = tuple(Stratum(segment, mine) for segment, mine, _ in parts)
            return first.frame, (first._replace(strata=strata), [theirs for *_, theirs in parts])

        return self._operated(kind, *read_within(limits, read)[1], limits)

    def _branches_for(self, problem: Problem) -> Sequence[AnyBranch]:
        """Return the branches of this ideal, which may have moved to a larger ring."""
        return self._branches if problem.frame is self._frame else normal_forms.branches_of(problem)

    @limited(is_long=True)
    def reduce(self, f: Any) -> ByCases:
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
        return ByCases(problem, "normal form", collected(cases, problem.segments))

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
        return self._by_cases("dimension", invariants.dimensions(self._branches))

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
        return self._by_cases("vector space dimension", found)

    @limited(is_long=True)
    def normal_basis(self, degree: Any = None) -> ByCases:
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
        return self._by_cases("normal basis", found)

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
        return self._by_cases("Hilbert series", invariants.hilbert_series(self._branches))

    @limited(is_long=True)
    def degree(self) -> ByCases:
        """Return the degree of the projective closure, whatever the term order. It is 0 for the unit ideal.

        OUTPUT: :class:`~sage_mcgb.ByCases` of integers

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: list(MinimalCGB("x = a*z^3 + z, y = z^2", "a", order="lex").degree().items())
            [(3, a != 0), (2, a = 0)]
        """
        return self._by_cases("degree", invariants.degrees(self._branches))

    def elimination_ideal(
        self,
        variables: Any,
        *,
        timeout: float | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> Any:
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
        limits = read_limits(timeout, executor, processes, progress)
        ring, names = self._frame.ring, read_names(variables, "variables")
        for name in (name for name in names if name not in ring.spec.variables):
            known = ", ".join(ring.spec.variables) or "none"
            raise ValueError(f"{name} is not a variable; the variables are: {known}")
        gens = tuple(ring.work.gen(ring.positions[name]) for name in names)
        operands = [gens] * len(self._problem.stratified())
        return self._operated(_Elimination, self._problem, operands, limits)

    def intersection(
        self,
        J: Any,
        *,
        timeout: float | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> Any:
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
        limits = read_limits(timeout, executor, processes, progress)
        return self._combined(_Intersection, J, limits)

    def quotient(
        self,
        J: Any,
        *,
        timeout: float | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> Any:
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
        limits = read_limits(timeout, executor, processes, progress)
        return self._combined(_Quotient, J, limits)

    def saturation(
        self,
        J: Any,
        *,
        timeout: float | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> Any:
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
        limits = read_limits(timeout, executor, processes, progress)
        return self._combined(_Saturation, J, limits)

    @limited(is_long=True)
    def where_contains(self, f: Any, radical: bool = False) -> Any:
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
    def where_equal(self, J: Any) -> Any:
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
