"""One branch of a comprehensive Gröbner system."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

from sage.rings.integer_ring import ZZ

from ..algorithms.bases.lift_on_demand import faithful_basis
from ..algorithms.branches import AnyBranch, UnliftedBranch
from ..algorithms.ideals import invariants
from ..algorithms.ideals.normal_forms import normal_forms
from ..algorithms.ideals.values import NOT_HOMOGENEOUS, Valued, grouped
from ..algorithms.systems import queries
from ..calls.arguments import HoldsIdeal
from ..calls.entry import public
from ..calls.limited import limited
from ..calls.presented import Presented
from ..core.frame import Frame
from ..core.problem import Problem
from ..core.rings.parametric import ParametricPolynomial
from ..core.rings.protocols import Count, Element, Ideal, Poly
from ..core.sets import set_algebra
from ..core.sets.segment import Segment
from ..reading.kinds_of_input import SystemInput
from ..reading.names import read_degree
from ..reading.problems import read_ratio
from ..sets.constructible import ParametricSegment
from ..showing import display
from ..showing.notation import Text
from ..storage.documents import Codec, Data, identity
from ..values.kinds import Subject, as_count
from . import subjects


@public
class Branch(Presented, HoldsIdeal):
    """A segment, with a basis whose leading monomials are constant on it.

    Branches come from a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`, or from
    :func:`~sage_mcgb.generic_branch`.

    EXAMPLES::

        sage: from sage_mcgb import ComprehensiveGroebnerSystem
        sage: C = ComprehensiveGroebnerSystem("a*x^2 + b*x + 1", "a,b")
        sage: C.branch_at((0, 5))
        Branch on a = 0, b != 0
        leading monomials: x; solutions: 1
        g1 = a*x^2 + b*x + 1
    """

    _kind = "Branch"

    def __init__(self, _frame: Frame, _branch: AnyBranch, _problem: Problem | None = None) -> None:
        self._frame, self._branch, self._problem = _frame, _branch, _problem

    @cached_property
    def _faithful(self) -> Sequence[ParametricPolynomial]:
        if isinstance(self._branch, UnliftedBranch) and self._problem:
            return faithful_basis(self._problem, self._branch)
        return self._branch.members

    def _as_problem(self) -> Problem:
        polys = tuple(g.poly for g in self._branch.members)
        return Problem(self._frame, polys, (self._branch.segment,))

    def _holds(self, segment: Segment) -> bool:
        return set_algebra.intersection(self._branch.segment, segment) is not None

    def _written(self, style: Text) -> str:
        return display.written_branch(style, self._branch)

    def _write(self, codec: Codec) -> Data:
        data = codec.write_whole_branch(self._branch)
        if isinstance(self._branch, UnliftedBranch) and self._problem:
            data["input"] = codec.write_problem(self._problem)
        return data

    def _read(self, codec: Codec, data: Data) -> None:
        self._branch = codec.read_whole_branch(data)
        self._problem = codec.read_problem(data["input"]) if "origin" in data else None

    def _key(self) -> Hashable:
        return self._branch.monomials, identity(self._frame, self._branch.members)

    def _agrees(self, other: Branch) -> bool:
        return self.segment() == other.segment()

    def segment(self) -> ParametricSegment:
        """Return the parameter points of the branch.

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: [B.segment() for B in ComprehensiveGroebnerSystem("a*x - 1", "a")]
            [a != 0, a = 0]
        """
        return ParametricSegment._of(self._frame, [self._branch.segment])

    @limited()
    def basis(self) -> list[Poly]:
        """Return polynomials of the ideal that specialise to a minimal Gröbner basis here.

        They come in the order of :meth:`leading_monomials`. With ``faithful=False`` they are computed
        in this call, and a monomial may need several of them.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem("a*x - 1", "a").branch_at([0]).basis()
            [a*x - 1]
        """
        return [self._frame.export_member(member) for member in self._faithful]

    @limited()
    def ideal(self) -> Ideal:
        """Return the ideal that :meth:`basis` generates.

        OUTPUT: a Sage ideal

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem("a*x - 1", "a").branch_at([1]).ideal().gens()
            [a*x - 1]
        """
        return self._frame.ideal(self.basis())

    def leading_monomials(self) -> list[Poly]:
        """Return the minimal generators of the leading ideal at each point, ascending.

        OUTPUT: a list of monomials

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: [B.leading_monomials() for B in ComprehensiveGroebnerSystem("a*x - 1", "a")]
            [[x], [1]]
        """
        return [self._frame.export_monomial(t) for t in self._branch.monomials]

    @limited()
    def reduced_basis(self) -> list[Poly]:
        """Return the basis with vanishing terms dropped, interreduced. It is not faithful.

        At each point it gives the reduced Gröbner basis, up to nonzero factors. With
        ``faithful=False``, a monomial may have several polynomials on an intricate segment. At each
        point, those that do not vanish then agree up to a factor.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x^2 + b*x + 1", "a,b")
            sage: C.branch_at((0, 5)).reduced_basis()
            [b*x + 1]
        """
        return [self._frame.export(g) for g in queries.reduced_basis(self._branch)]

    def dimension(self) -> int:
        """Return the dimension of the set of solutions at each point; -1 if it is empty.

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x - b", "a,b")
            sage: [C.branch_at(point).dimension() for point in [(1, 1), (0, 1), (0, 0)]]
            [0, -1, 1]
        """
        return ZZ(queries.dimension(self._branch))

    def number_of_solutions(self) -> Count:
        """Return the number of solutions over the algebraic closure, with multiplicity.

        A :class:`SolutionCase` counts the distinct ones, and a :class:`RealCase` the real ones.

        OUTPUT: an integer, or infinity

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x^2 - b", "a,b")
            sage: [C.branch_at(point).number_of_solutions() for point in [(1, 0), (0, 1), (0, 0)]]
            [2, 0, +Infinity]
        """
        return as_count(queries.solution_count(self._branch))

    def _only_value(self, subject: Subject, cases: Sequence[Valued]) -> Any:
        values = list(grouped(cases, subject.kind.holds_on))
        if len(values) != 1:
            raise ValueError(
                f"no one {subject.name} holds on all of this branch; the method of its system gives it by cases"
            )
        return subject.kind.exported(self._frame, values[0])

    @limited()
    def reduce(self, f: SystemInput) -> Poly:
        """Return the normal form of a polynomial. Its denominator vanishes nowhere on the branch.

        INPUT:

        - ``f`` -- a polynomial or an equation, whose denominators have no zero on the branch

        OUTPUT: a polynomial, perhaps over the fractions of the parameters

        EXAMPLES::

            sage: from sage_mcgb import generic_branch
            sage: generic_branch("a*x - b", "a,b").reduce("x^2 + 1").constant_coefficient()
            (a^2 + b^2)/a^2
        """
        poly = read_ratio(f, self._frame.ring)
        if not self._branch.segment.is_nonzero(poly.denominator):
            raise ValueError("a denominator of the polynomial has a zero on this branch")
        return self._only_value(subjects.NORMAL_FORM, normal_forms([self._branch], poly))

    def vector_space_dimension(self) -> Count:
        """Return the dimension of the quotient ring as a vector space: the :meth:`number_of_solutions`.

        OUTPUT: an integer, or infinity

        EXAMPLES::

            sage: from sage_mcgb import generic_branch
            sage: generic_branch("a*x^2, y^3 - x", "a").vector_space_dimension()
            6
        """
        return self.number_of_solutions()

    @limited()
    def normal_basis(self, degree: int | None = None) -> Sequence[Poly] | Count:
        """Return the monomials outside the leading ideal, which are a basis of the quotient ring.

        INPUT:

        - ``degree`` -- (optional) return only those of this degree

        OUTPUT: a sequence of monomials, or infinity if there are infinitely many

        EXAMPLES::

            sage: from sage_mcgb import generic_branch
            sage: generic_branch("a*x^2, y - x", "a").normal_basis()
            [y, 1]
        """
        found = invariants.normal_bases([self._branch], read_degree(degree))
        return self._only_value(subjects.NORMAL_BASIS, found)

    @limited()
    def hilbert_series(self) -> Element:
        """Return the Hilbert series. The ideal must be homogeneous at each point of the branch.

        OUTPUT: a rational function in `t`

        EXAMPLES::

            sage: from sage_mcgb import generic_branch
            sage: generic_branch("x^2 - a*y^2", "a").hilbert_series()
            (t + 1)/(-t + 1)
        """
        found = invariants.hilbert_series([self._branch])
        if any(case.value == NOT_HOMOGENEOUS for case in found):
            raise TypeError("the ideal must be homogeneous at each point of the branch")
        return self._only_value(subjects.HILBERT_SERIES, found)

    @limited()
    def degree(self) -> Count:
        """Return the degree of the projective closure.

        It is constant on a branch if the solutions are finitely many, or if the order compares degrees first.

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import generic_branch
            sage: generic_branch("y - a*x^2, z - x^3", "a").degree()
            3
        """
        return self._only_value(subjects.DEGREE, invariants.degrees([self._branch]))
