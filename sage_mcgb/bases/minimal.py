"""Minimal comprehensive Gröbner bases."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ

from ..algorithms.bases import least
from ..algorithms.bases.fewest import LowerBound
from ..algorithms.bases.improvement import coverage_of, improve, with_fewest_members
from ..algorithms.bases.lift_on_demand import minimal_basis
from ..algorithms.bases.mcgb_main import mcgb_main
from ..algorithms.bases.simplification import STRATEGIES
from ..algorithms.branches import FaithfulBranch, Minimised, members_of, solvable_segments
from ..algorithms.covering import Coverage, Need
from ..algorithms.systems.of_basis import compact_system
from ..calls.arguments import check_choice, check_dickson, problem_of
from ..calls.driver import answer
from ..calls.entry import public
from ..calls.limited import limited
from ..core.problem import Problem
from ..core.rings.parametric import ParametricPolynomial
from ..core.rings.protocols import Count, Ideal, Poly
from ..execution.limits import read_limits
from ..reading.kinds_of_input import (
    FieldInput,
    NamesInput,
    OrderInput,
    PolynomialInput,
    SegmentInput,
    SystemInput,
)
from ..reading.problems import find_member
from ..reading.rings import Declared
from ..showing import display, explanation
from ..showing.notation import Text
from ..storage.documents import Codec, Data, identity
from .frozen_list import FrozenList
from .ideal_methods import ActsAsIdeal
from .operations import system_with
from .questions import AboutFaithfulBranches
from .witness import LeastWitness, Witness, witness_of

if TYPE_CHECKING:
    from .. import ComprehensiveGroebnerSystem


@public
class MinimalCGB(ActsAsIdeal, FrozenList):  # type: ignore[misc]
    """A minimal comprehensive Gröbner basis: an ascending sequence of monic polynomials.

    They lie in the ideal of ``F``, they specialise to a Gröbner basis at every parameter point
    of the segment, and none of them can be left out. With such a basis ``M``, go on as follows.

    - For a paper, ``M.least()`` depends on the ideal alone, and ``M.smallest()`` has few members.
      :ref:`which-basis` compares them.
    - ``M.specialize(point)`` is the basis at a point, and ``M.groebner_system()`` shows the cases.
    - ``M.reduce(f)``, ``M.dimension()``, ``M.saturation(J)`` and other methods of ideals answer by cases.
    - ``M`` is a list, so ``f in M`` looks among its members. Where ``f`` lies in the *ideal* is
      ``M.where_contains(f)``.

    INPUT:

    - the shared arguments

    ALGORITHM: the recursion of Kapur, Sun and Wang, then MCGBMain; see :doc:`/concepts`

    REFERENCES: [KY2015]_

    EXAMPLES::

        sage: from sage_mcgb import MinimalCGB
        sage: U.<v,u> = PolynomialRing(QQ, order="lex")
        sage: R.<z,y,x> = PolynomialRing(U, order="lex")
        sage: M = MinimalCGB([u*y + x, v*z + x + 1]); M
        Minimal comprehensive Groebner basis of 3 polynomials
        variables z > y > x (lex), parameters v > u (lex), over Rational Field
        f1 = u*y + x
        f2 = v*z + x + 1
        f3 = v*z - u*y + 1
        sage: list(MinimalCGB([u*y + x, v*z + x + 1], segment="v != 0"))
        [u*y + x, v*z + x + 1]
    """

    _kind = "MinimalCGB"
    _dropped: Sequence[ParametricPolynomial]
    _certificate: least.Certificate | None = None
    #: The method that has chosen this basis among the minimal ones, if any has.
    _choice: str | None = None
    _bound: LowerBound | None = None

    def __init__(
        self,
        F: SystemInput,
        parameters: NamesInput | None = None,
        *,
        variables: NamesInput | None = None,
        order: OrderInput | None = None,
        parameter_order: OrderInput | None = None,
        segment: SegmentInput | None = None,
        algorithm: str = "lift",
        dickson: str = "faithful",
        timeout: float | None = None,
        field: FieldInput | None = None,
        ideal: str | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> None:
        limits = read_limits(timeout, executor, processes, progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        question = _MinimalBasis(algorithm, dickson)
        check_dickson(algorithm, dickson)
        self._become(answer(question, problem_of(F, declared, segment, limits)[0], limits))
        self._progress = progress
        self._store()

    @classmethod
    def _of(
        cls,
        problem: Problem,
        kept: Sequence[ParametricPolynomial],
        dropped: Sequence[ParametricPolynomial],
    ) -> MinimalCGB:
        fresh = cls.__new__(cls)
        fresh._problem, fresh._frame = problem, problem.frame
        fresh._members, fresh._dropped = kept, dropped
        fresh._store()
        return fresh

    def _written(self, style: Text) -> str:
        return display.basis(style, self._heading(), self._problem, self._members)

    def _heading(self) -> list[str]:
        bound = self._bound.number if self._bound and self._choice == "smallest" else None
        return display.basis_heading(len(self), self._choice, bound)

    def _write(self, codec: Codec) -> Data:
        data = codec.write_problem(self._problem) | {
            "members": codec.write_members(self._members),
            "dropped": codec.write_members(self._dropped),
        }
        if self._certificate is not None:
            data["certificate"] = list(map(codec.write_need, self._certificate.values()))
        elif self._choice is not None:
            data["choice"] = self._choice
        if self._bound is not None:
            data["lower_bound"] = codec.write_lower_bound(self._bound)
        return data

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem = codec.read_problem(data)
        self._members = codec.read_members(data["members"])
        self._dropped = codec.read_members(data["dropped"])
        if "certificate" in data:
            needs = map(codec.read_need, data["certificate"])
            self._certificate = dict(zip(self._members, needs, strict=True))
        self._choice = "least" if "certificate" in data else data.get("choice")
        if self._choice not in (None, *display.CHOICES):
            raise ValueError("the choice of the basis is not known")
        if "lower_bound" in data:
            self._bound = codec.read_lower_bound(data["lower_bound"])
        self._store()

    @cached_property
    def _polynomials(self) -> list[Poly]:
        return [self._frame.export_member(member) for member in self._members]

    @cached_property
    def _branches(self) -> Sequence[FaithfulBranch]:  # type: ignore[override]
        return compact_system(self._problem.segments, self._members)

    @cached_property
    def _coverage(self) -> Coverage:
        return coverage_of(self._problem, self._members)

    def _items(self) -> Sequence[Poly]:
        return self._polynomials

    def __len__(self) -> int:
        return len(self._members)

    def _key(self) -> Hashable:
        return identity(self._frame, self._members)

    def _agrees(self, other: MinimalCGB) -> bool:
        return self.segment() == other.segment()

    def _gap_without(self, p: ParametricPolynomial) -> Need:
        if self._certificate is not None:
            return least.witness(p, self._certificate)
        gap = self._coverage.gap([q for q in self._members if q is not p])
        assert gap is not None
        return gap

    def _as_ideal(self) -> Ideal:
        return self.ideal()

    def _as_basis(self) -> Sequence[Poly]:
        return self._polynomials

    def _again(self, problem: Problem) -> MinimalCGB:
        found = answer(_MinimalBasis(), problem, read_limits())
        return found if self._certificate is None else found.least()

    def _improved(self, how: str) -> MinimalCGB:
        return self._of(self._problem, *improve(self._problem, how, self._members, self._dropped))

    @limited(is_long=True)
    def groebner_system(self) -> ComprehensiveGroebnerSystem:
        """Return a compact comprehensive Gröbner system whose bases consist of the members.

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x^2 + b*x + 1", "a,b").groebner_system()
            Comprehensive Groebner system with 3 branches
            variable x, parameters a > b (degrevlex), over Rational Field
            # | segment       | basis | leading monomials | solutions
            --+---------------+-------+-------------------+----------
            0 | a != 0        | f1    | x^2               | 2
            1 | a = 0, b != 0 | f1    | x                 | 1
            2 | a = 0, b = 0  | f1    | 1                 | none
            f1 = a*x^2 + b*x + 1
        """
        system = system_with(self._problem, self._branches)
        system._solvable, system._progress = self._solvable, self._progress
        return system

    @limited()
    def witness(self, p: PolynomialInput) -> Witness:
        """Return a segment and a monomial that is needed there, and that only ``p`` supplies.

        For the result of :meth:`least`, it is a :class:`~sage_mcgb.LeastWitness`.

        INPUT:

        - ``p`` -- a member, up to a scalar

        OUTPUT: a :class:`~sage_mcgb.Witness`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB, examples
            sage: MinimalCGB(examples.ideal("weispfenning")).witness("v*z - u*y + 1")
            On v = 0, u = 0: no other member has the leading monomial 1
        """
        gap = self._gap_without(find_member(p, self._problem, self._members))
        found = witness_of(self._frame, gap)
        return found if self._certificate is None else LeastWitness(found)

    @limited(is_long=True)
    def explain(self) -> str:
        """Return a text that tells why each polynomial was kept or dropped.

        Once the :meth:`lower_bound` is known, it ends with the demands that force that.

        OUTPUT: a string

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x + 1, a^2*x + a", "a").explain()
            f1 = a*x + 1
              kept, as it is essential: on a = 0, no other member has the leading monomial 1
            g1 = a^2*x + a
              dropped: it is f1 times a polynomial in the parameters
        """
        return self._explained(self._members)

    def _explained(self, tabled: Sequence[ParametricPolynomial]) -> str:
        witnesses = {p: self._gap_without(p) for p in self._members}
        style = Text(self._frame.ring, brief=True)
        is_least = self._certificate is not None
        return explanation.explain(
            style, witnesses, self._dropped, self._branches, tabled, is_least, self._bound
        )

    @limited(is_long=True)
    def least(self) -> MinimalCGB:
        """Return the least of all comprehensive Gröbner bases, in the order on sets.

        It is minimal, and depends only on the ideal, the segment and the term order. It need not have
        the fewest members. Its :meth:`witness` and :meth:`explain` certify each member.

        OUTPUT: a :class:`~sage_mcgb.MinimalCGB`

        ALGORITHM: each member gives way to the least polynomials that serve where it alone did; see
        :doc:`/least`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("x^2*u + x*y*v + x, x^2 + y^2*u", "u,v", order="deglex")
            sage: len(M.canonical()), len(M.least())
            (4, 3)
        """
        if self._certificate is not None:
            return self
        certificate = least.least(self._problem, Coverage(self._coverage.needs), self._members)
        tried = sorted([*self._members, *self._dropped])
        fresh = self._of(self._problem, *Minimised.of(tried, list(certificate)))
        fresh._certificate, fresh._choice, fresh._solvable = certificate, "least", self._solvable
        return fresh

    @limited(is_long=True)
    def simplify(self, strategy: str = "one_step") -> MinimalCGB:
        """Return a minimal basis in which members are reduced by the others where that is safe.

        The result is never larger in the order on sets.

        INPUT:

        - ``strategy`` -- ``"normal_form"`` tries only full reductions (the paper's MCGBSimpl);
          ``"one_step"`` goes on with partial ones, until no single step is possible

        OUTPUT: a :class:`~sage_mcgb.MinimalCGB`

        ALGORITHM: MCGBSimpl of [KY2015]_, repeated until nothing changes

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("x + a*y + y^2, y^2", "a", order="lex")
            sage: list(M.simplify("normal_form"))
            [y^2, x + a*y]
        """
        check_choice(strategy, "strategy", STRATEGIES)
        return self._improved(strategy)

    @limited(is_long=True)
    def smallest(self) -> MinimalCGB:
        """Return a basis with as few members as we can find. It says whether any basis has fewer.

        OUTPUT: a :class:`~sage_mcgb.MinimalCGB`, which knows its :meth:`lower_bound`

        ALGORITHM: a minimum hitting set in a pool, then the search for the bound; see :doc:`/fewest`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB, examples
            sage: M = MinimalCGB(examples.ideal("bad_test"))
            sage: len(M), len(M.smallest())
            (6, 4)
            sage: MinimalCGB("u*x, v*x", "u,v").smallest()
            Minimal comprehensive Groebner basis of 2 polynomials, the smallest that was found
            no comprehensive basis has fewer members
            variable x, parameters u > v (degrevlex), over Rational Field
            f1 = v*x
            f2 = u*x
        """
        if self._choice == "smallest":
            return self
        found, bound = with_fewest_members(self._problem, self._members, self._dropped)
        fresh = self._of(self._problem, *found)
        fresh._choice, fresh._bound = "smallest", bound
        return fresh

    @limited(is_long=True)
    def lower_bound(self) -> Count:
        """Return a number of members that every comprehensive basis of this ideal, segment and order has at least.

        The bound is proved. It is the best that a budget of counted work gives, so it is the same on
        every machine. Its proof is kept and saved with the basis, and :meth:`explain` then ends with it.

        OUTPUT: an integer

        ALGORITHM: colouring the demands on a basis, by Gröbner bases of modules and Krull's height theorem; see
        :doc:`/fewest`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB, examples
            sage: M = MinimalCGB(examples.ideal("illustrative"))
            sage: len(M), M.lower_bound()
            (3, 3)
        """
        if self._bound is None:
            self._bound = self.smallest(progress=False)._bound
        assert self._bound is not None
        return ZZ(self._bound.number)

    @limited(is_long=True)
    def canonical(self) -> MinimalCGB:
        """Return a minimal basis that depends only on the ideal, the segment and the term order.

        :doc:`/concepts` defines it. :meth:`least` has the same property and is never larger, so prefer that.

        OUTPUT: a :class:`~sage_mcgb.MinimalCGB`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB, examples
            sage: f, g = examples.ideal("illustrative").gens()
            sage: MinimalCGB([f, g]).canonical() == MinimalCGB([f + g^2, 3*g]).canonical()
            True
        """
        fresh = self._improved("canonical")
        fresh._choice = "canonical"
        return fresh


class _MinimalBasis(AboutFaithfulBranches[Minimised, MinimalCGB]):
    goal = "basis"

    def conclude(self, problem: Problem, parts: list[Any]) -> Minimised:
        if self.algorithm == "ksw":
            return mcgb_main(parts, members_of(parts))
        return minimal_basis(problem, parts)

    def result(self, problem: Problem, parts: list[Any], outcome: Minimised) -> MinimalCGB:
        found = MinimalCGB._of(problem, *outcome)
        found._solvable = solvable_segments(parts)
        return found
