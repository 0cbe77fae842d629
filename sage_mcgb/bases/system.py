"""Comprehensive Gröbner systems, and the paper's operations on them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import Executor
from functools import cached_property
from itertools import chain, repeat
from typing import Any

from ..algorithms.bases import verification
from ..algorithms.bases.lift_on_demand import faithful_branches, faithful_system
from ..algorithms.bases.mcgb_main import check_essential, mcgb_main, preprocess, update_cgs
from ..algorithms.bases.minimal_subsets import Pool
from ..algorithms.bases.verification import Faults
from ..algorithms.branches import (
    AnyBranch,
    FaithfulBranch,
    Minimised,
    UnliftedBranch,
    members_of,
    solvable_segments,
)
from ..algorithms.covering import Coverage, Need
from ..algorithms.systems.generic_branch import dense_root, generic_case
from ..algorithms.systems.members import with_members
from ..algorithms.systems.recursion import Node, recurse
from ..algorithms.systems.ways import unlifted_step
from ..calls.arguments import candidate_of, check_dickson, problem_of
from ..calls.driver import answer
from ..calls.entry import entry_point, public
from ..calls.given_points import point_in
from ..calls.limited import limited, within
from ..core.problem import Problem
from ..core.rings.parametric import ParametricPolynomial, ascending
from ..core.rings.protocols import Ideal, Poly
from ..core.rings.session import shielded
from ..core.sets import points, set_algebra
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..execution.limits import Limits, read_limits
from ..reading.conditions import read_segments
from ..reading.forms import items_of
from ..reading.items import Item
from ..reading.kinds_of_input import (
    FieldInput,
    NamesInput,
    OrderInput,
    PointInput,
    PolynomialInput,
    SegmentInput,
    SystemInput,
)
from ..reading.problems import find_member
from ..reading.rings import Declared
from ..sets.constructible import ParametricSegment
from ..showing import display
from ..showing.notation import Text
from ..storage.documents import Codec, Data, identity
from .branch import Branch
from .ideal_methods import ActsAsIdeal
from .minimal import MinimalCGB
from .operations import Elimination
from .questions import AboutACandidate, AboutBranches, AboutFaithfulBranches
from .witness import NotComprehensiveError, counterexample_of, witness_of


@public
class ComprehensiveGroebnerSystem(ActsAsIdeal):
    """The cases of a system with parameters: disjoint, non-empty branches, each with a Gröbner basis.

    Print it for a table. ``C[i]`` and ``C.branch_at(point)`` are branches, and ``C.minimal_basis()`` is one basis
    for all of them. ``C.reduce(f)``, ``C.dimension()`` and other methods of ideals answer by cases.

    With ``algorithm="lift"`` the result is the compact system of the minimal basis or, for a hard system,
    its cases with their lifts. With ``algorithm="ksw"`` it has the branches of Kapur, Sun and Wang.

    The result of an operation such as :meth:`saturation` is a system too. It is an ideal by cases, and the
    methods that need one ideal for all points, such as :meth:`minimal_basis`, refuse it.

    INPUT:

    - the shared arguments
    - ``faithful`` -- if ``False``, the result is the cases alone, which come far sooner: nothing is lifted
      into the ideal, minimised or merged. The methods that need faithful bases then compute them when asked

    EXAMPLES::

        sage: from sage_mcgb import ComprehensiveGroebnerSystem
        sage: R.<z,y,x> = PolynomialRing(QQ["u"], order="lex"); u = R("u")
        sage: ComprehensiveGroebnerSystem([u*z + x, (u + 1)*y - x])
        Comprehensive Groebner system with 3 branches
        variables z > y > x (lex), parameter u, over Rational Field
        # | segment            | basis  | leading monomials | solutions
        --+--------------------+--------+-------------------+------------
        0 | u != 0, u + 1 != 0 | f1, f2 | y, z              | dimension 1
        1 | u + 1 = 0          | f1, f2 | x, z              | dimension 1
        2 | u = 0              | f2, f1 | x, y              | dimension 1
        f1 = (u + 1)*y - x
        f2 = u*z + x
        sage: C = ComprehensiveGroebnerSystem([u*z + x, (u + 1)*y - x], faithful=False)
        sage: C.branch_at([0])
        Branch on u = 0
        leading monomials: x, y; solutions: dimension 1
        not faithful: each basis holds on its own segment only
        g1 = x
        g2 = y
    """

    _kind = "ComprehensiveGroebnerSystem"
    _title = "Comprehensive Groebner system"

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
        faithful: bool = True,
        timeout: float | None = None,
        field: FieldInput | None = None,
        ideal: str | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> None:
        limits = read_limits(timeout, executor, processes, progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        if not faithful and algorithm == "ksw":
            raise ValueError("algorithm='ksw' is always faithful; leave it out, or faithful=False")
        question = _FaithfulSystem(algorithm, dickson)
        check_dickson(algorithm, dickson)
        problem, _ = problem_of(F, declared, segment, limits)
        self._become(answer(question if faithful else _Cases(), problem, limits))
        self._progress = progress

    @classmethod
    def _of(
        cls,
        problem: Problem,
        branches: Sequence[AnyBranch],
        members: Sequence[ParametricPolynomial] | None = None,
    ) -> ComprehensiveGroebnerSystem:
        fresh = cls.__new__(cls)
        fresh._problem, fresh._frame, fresh._branches = problem, problem.frame, branches
        if members is not None:
            fresh._members = members
        return fresh

    @classmethod
    def _of_candidate(
        cls, problem: Problem, polys: Sequence[Poly], limits: Limits
    ) -> ComprehensiveGroebnerSystem:
        found = answer(_SystemOfCandidate(polys), problem, limits)
        return cls._of(problem, found._branches, found._members)

    @classmethod
    def _of_checked(
        cls,
        problem: Problem,
        branches: Sequence[FaithfulBranch],
        polys: Sequence[Poly],
        limits: Limits,
    ) -> ComprehensiveGroebnerSystem:
        return cls._of(problem, branches, ascending(problem.ring, polys))

    @classmethod
    def from_basis(
        cls,
        G: SystemInput,
        parameters: NamesInput | None = None,
        *,
        F: SystemInput | None = None,
        variables: NamesInput | None = None,
        order: OrderInput | None = None,
        parameter_order: OrderInput | None = None,
        segment: SegmentInput | None = None,
        timeout: float | None = None,
        field: FieldInput | None = None,
        ideal: str | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> ComprehensiveGroebnerSystem:
        """Check a comprehensive Gröbner basis, and return a compact system of its members.

        A set that is no such basis raises :class:`~sage_mcgb.NotComprehensiveError`. Members that no
        branch uses still take part in :meth:`covering` and :meth:`minimal_bases`. Called on
        :class:`GroebnerCover`, it checks the basis likewise and returns the cover of the ideal.

        INPUT:

        - ``G`` -- the candidate, in any form of :doc:`/input`. A :class:`MinimalCGB` brings its own generators,
          names and segment as defaults
        - ``F`` -- generators of the ideal; by default ``G``
        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: len(ComprehensiveGroebnerSystem.from_basis("a*x^2 + b*x + 1", "a,b"))
            3
            sage: ComprehensiveGroebnerSystem.from_basis("u*x + 1, x", "u")
            Traceback (most recent call last):
            ...
            NotComprehensiveError: the set is not a comprehensive Groebner basis.
            On u != 0: no member has the leading monomial 1; for example at u = 1
        """
        limits = read_limits(timeout, executor, processes, progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        problem, polys = candidate_of(G, F, declared, segment, limits)
        return cls._of_candidate(problem, polys, limits)

    @classmethod
    def from_branches(
        cls,
        branches: Any,
        F: SystemInput,
        parameters: NamesInput | None = None,
        *,
        variables: NamesInput | None = None,
        order: OrderInput | None = None,
        parameter_order: OrderInput | None = None,
        segment: SegmentInput | None = None,
        timeout: float | None = None,
        field: FieldInput | None = None,
        ideal: str | None = None,
    ) -> ComprehensiveGroebnerSystem:
        """Check a faithful system, and refine it where it needs that.

        A point in several branches goes to the first. A basis that is not minimal is thinned,
        and a branch that leaves a leading monomial undetermined is split. Polynomials that no
        branch then uses still take part in :meth:`covering` and :meth:`minimal_bases`.

        INPUT:

        - ``branches`` -- pairs ``(segment, basis)``, triples ``(E, N, basis)`` or branches; they
          must cover ``segment``
        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 1", ["a*x + 1"]), ("a != 0", ["a*x + 1", "a*x^2 + x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "a*x + 1", "a")
            sage: [(B.segment(), B.basis()) for B in C]
            [({a != 0, a - 1 != 0}, [a*x + 1]), (a = 0, [a*x + 1]), (a - 1 = 0, [a*x + 1])]
        """
        limits = read_limits(timeout)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        given = [_branch_parts(branch, i) for i, branch in enumerate(branches)]
        problem, (_, *bases) = problem_of(
            F, declared, segment, limits, [basis for _, basis in given]
        )
        segments = (read_segments(conditions, problem.ring) for conditions, _ in given)
        checked = within(problem.frame, limits, lambda: _checked(problem, list(segments), bases))
        return cls._of_checked(problem, checked, list(chain(*bases)), limits)

    def _as_ideal(self) -> Ideal:
        return self._frame.ideal(self.generators())

    def _as_basis(self) -> Sequence[Poly]:
        return self.basis()

    def _again(self, problem: Problem) -> ComprehensiveGroebnerSystem:
        if problem.strata is not None:
            return self._operated(Elimination, problem, [()] * len(problem.strata), read_limits())
        return answer(
            _Cases() if self._is_unlifted() else _FaithfulSystem(), problem, read_limits()
        )

    def _written(self, style: Text) -> str:
        return display.system(style, self._title, self._problem, self._branches)

    def _write(self, codec: Codec) -> Data:
        members = self._members if self._is_faithful() else members_of(self._branches)
        return codec.write_problem(self._problem) | {
            "members": codec.write_members(members),
            "branches": [codec.write_branch(branch, members) for branch in self._branches],
        }

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, members = codec.read_problem(data), codec.read_members(data["members"])
        self._branches = [codec.read_branch(branch, members) for branch in data["branches"]]
        if self._is_faithful():
            self._members = members

    def _is_faithful(self) -> bool:
        return self._problem.strata is None and not self._is_unlifted()

    def _is_unlifted(self) -> bool:
        return any(isinstance(branch, UnliftedBranch) for branch in self._branches[:1])

    @cached_property
    def _faithful(self) -> Sequence[FaithfulBranch]:
        self._check_one_ideal()
        return (
            faithful_branches(self._problem, self._branches)
            if self._is_unlifted()
            else self._branches
        )

    @cached_property
    def _members(self) -> Sequence[ParametricPolynomial]:  # type: ignore[override]
        return members_of(self._faithful)

    def _basis_at(self, point: Point) -> Sequence[ParametricPolynomial]:
        return next(b for b in self._branches if points.contains(b.segment, point)).members

    @cached_property
    def _branch_list(self) -> list[Branch]:
        problem = self._problem
        ideals = repeat(problem) if problem.strata is None else map(problem.on, problem.strata)
        return [Branch(self._frame, *pair) for pair in zip(self._branches, ideals)]

    def _items(self) -> Sequence[Branch]:
        return self._branch_list

    def __len__(self) -> int:
        return len(self._branches)

    @classmethod
    def _equality_class(cls) -> str:
        return ComprehensiveGroebnerSystem._kind

    def _key(self) -> Hashable:
        return len(self), identity(self._frame, members_of(self._branches))

    def _agrees(self, other: ComprehensiveGroebnerSystem) -> bool:
        return all(mine == theirs or mine in other._items() for mine, theirs in zip(self, other))

    def _check(
        self, p: PolynomialInput
    ) -> tuple[ParametricPolynomial, dict[int, list[FaithfulBranch]] | Need]:
        member = find_member(p, self._problem, self._members)
        return member, check_essential(member, self._members, self._faithful)

    @limited()
    def basis(self) -> list[Poly]:
        """Return the union of the bases, monic and ascending: a comprehensive Gröbner basis.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem, examples
            sage: ComprehensiveGroebnerSystem(examples.ideal("weispfenning")).basis()
            [u*y + x, v*z + x + 1, v*z + (-u)*y + 1]
        """
        return [self._frame.export_member(member) for member in members_of(self._faithful)]

    def branch_at(self, point: PointInput) -> Branch:
        """Return the branch that holds a point.

        INPUT:

        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.Branch`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem("(a^2 + 1)*x - 1", "a").branch_at([QQbar(-1).sqrt()]).segment()
            a^2 + 1 = 0
        """
        place = point_in(self._problem, point)
        return next(b for b in self._branch_list if points.contains(b._branch.segment, place))

    @limited()
    def preprocess(self) -> ComprehensiveGroebnerSystem:
        """Replace each multiple c·f of a member f, with c in K[U], by f (Preprocess).

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 0", ["a*x"]), ("a = 0", ["x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "x", "a", variables="x")
            sage: C.basis(), C.preprocess().basis()
            ([x, a*x], [x])
        """
        return ComprehensiveGroebnerSystem._of(
            self._problem, *preprocess(self._faithful, self._members)
        )

    @limited()
    def is_essential(self, p: PolynomialInput) -> bool:
        """Return whether the other members fail to be comprehensive without ``p``.

        INPUT:

        - ``p`` -- a member, up to a scalar

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem.from_basis("x, a*x", "a")
            sage: C.is_essential("x"), C.is_essential("a*x")
            (True, False)
        """
        return isinstance(self._check(p)[1], Need)

    @limited()
    def covering(self, p: PolynomialInput, branch: Branch | None = None) -> list[Branch]:
        """Return the branches that replace those with ``p``; none if ``p`` is essential.

        This is CheckEssential, and with ``branch`` it is CheckInBranch.

        INPUT:

        - ``p`` -- a member, up to a scalar
        - ``branch`` -- (optional) the one branch to look at, whose basis must hold ``p``

        OUTPUT: a list of branches

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 0", ["a*x"]), ("a = 0", ["x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "x", "a", variables="x")
            sage: [(B.segment(), B.basis()) for B in C.covering("a*x")]
            [(a != 0, [x])]
            sage: C.covering("x"), len(C.covering("a*x", C[0]))
            ([], 1)
        """
        member, branches = find_member(p, self._problem, self._members), self._faithful
        if branch is not None:
            branches = [own for own in branches if branch in self and branch._holds(own.segment)]
            if not any(member in own.members for own in branches):
                raise ValueError("the branch must belong to this system and hold the polynomial")
        found = check_essential(member, self._members, branches)
        if isinstance(found, Need):
            return []
        return [Branch(self._frame, part) for parts in found.values() for part in parts]

    @limited()
    def without(self, p: PolynomialInput) -> ComprehensiveGroebnerSystem:
        """Return the system in which other members cover ``p`` (UpdateCGS).

        INPUT:

        - ``p`` -- a member that is not essential

        OUTPUT: a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 0", ["a*x"]), ("a = 0", ["x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "x", "a", variables="x")
            sage: C.without("a*x").basis()
            [x]
            sage: C.without("x")
            Traceback (most recent call last):
            ...
            ValueError: x is essential. On a = 0: no other member has the leading monomial x
        """
        member, found = self._check(p)
        if isinstance(found, Need):
            raise ValueError(f"{p} is essential. {witness_of(self._frame, found)!r}")
        others = [q for q in self._members if q is not member]
        return ComprehensiveGroebnerSystem._of(
            self._problem, update_cgs(self._faithful, found), others
        )

    @limited(is_long=True)
    def minimal_basis(self, check_order: SystemInput | None = None) -> MinimalCGB:
        """Drop each member in turn if the others cover it (MCGBMain).

        INPUT:

        - ``check_order`` -- (optional) members to check first, in this order; the rest follow
          from the largest down. Without it, the result is the least minimal basis in the system

        OUTPUT: a :class:`~sage_mcgb.MinimalCGB`

        ALGORITHM: MCGBMain of [KY2015]_

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem.from_basis("y, x, x + a*y", "a")
            sage: list(C.minimal_basis()), list(C.minimal_basis(["x"]))
            ([y, x], [y, x + a*y])
        """
        order = None
        if check_order is not None:
            first = [find_member(p, self._problem, self._members) for p in items_of(check_order)]
            order = list(dict.fromkeys([*first, *self._members[::-1]]))
        return MinimalCGB._of(self._problem, *mcgb_main(self._faithful, self._members, order))

    def minimal_bases(self, *, timeout: float | None = None) -> Iterator[MinimalCGB]:
        """Yield each minimal basis among the members once, lazily, the least first.

        INPUT:

        - ``timeout`` -- (optional) seconds within which all must be found; they then come together

        OUTPUT: an iterator over minimal bases

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem.from_basis("y, x, x + a*y", "a")
            sage: [list(M) for M in C.minimal_bases()]
            [[y, x], [y, x + a*y]]
        """

        def search() -> Iterator[list[ParametricPolynomial]]:
            yield from Pool(Coverage.of(self._faithful), self._members).minimal_bases()

        def everything() -> tuple[Any, ...]:
            return self._members, list(search())

        bases = search()
        if timeout is not None:
            self._members, found = within(self._frame, read_limits(timeout), everything)
            bases = iter(found)
        while (kept := shielded(next)(bases, None)) is not None:
            yield MinimalCGB._of(self._problem, *Minimised.of(self._members, kept))

    @limited(is_long=True)
    def explain(self) -> str:
        """Return a text that tells why :meth:`minimal_basis` keeps or drops each member.

        OUTPUT: a string

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem.from_basis("x, a*x", "a").explain()
            f1 = x
              kept, as it is essential: on all parameter values, no other member has the leading monomial x
            g1 = a*x
              dropped: it is f1 times a polynomial in the parameters
        """
        return self.minimal_basis()._explained(members_of(self._branches))


def _with_solvable(
    problem: Problem, parts: Sequence[AnyBranch], branches: Sequence[AnyBranch]
) -> ComprehensiveGroebnerSystem:
    found = ComprehensiveGroebnerSystem._of(problem, branches)
    found._solvable = solvable_segments(parts)
    return found


class _FaithfulSystem(AboutFaithfulBranches[list[FaithfulBranch], ComprehensiveGroebnerSystem]):
    goal = "system"

    def conclude(self, problem: Problem, parts: list[Any]) -> list[FaithfulBranch]:
        return parts if self.algorithm == "ksw" else faithful_system(problem, parts)

    result = staticmethod(_with_solvable)


class _Cases(AboutBranches[list[UnliftedBranch], ComprehensiveGroebnerSystem]):
    goal = "cases"

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> list[UnliftedBranch]:
        return [branch for part in parts for branch in with_members(problem, part)]

    result = staticmethod(_with_solvable)


def _refuse_faults(problem: Problem, polys: Sequence[Poly], faults: Faults) -> None:
    """Raise an error unless some polynomials were found to be a comprehensive basis."""
    for i in faults.unfaithful:
        raise ValueError(f"{problem.frame.export(polys[i])} is not in the ideal")
    if faults.gap is not None:
        found = counterexample_of(problem.frame, faults.gap)
        raise NotComprehensiveError("the set is not a comprehensive Groebner basis", found)


_Examined = tuple[Faults, Sequence[AnyBranch]]


class _SystemOfCandidate(AboutACandidate[_Examined, ComprehensiveGroebnerSystem]):
    goal = "system of candidate"

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> _Examined:
        return verification.system_of(problem, parts, self.candidate)

    def result(
        self, problem: Problem, parts: list[UnliftedBranch], outcome: _Examined
    ) -> ComprehensiveGroebnerSystem:
        _refuse_faults(problem, self.candidate, outcome[0])
        members = ascending(problem.ring, self.candidate)
        return ComprehensiveGroebnerSystem._of(problem, outcome[1], members)


class _GenericBranch(AboutBranches[UnliftedBranch, Branch]):
    goal = "generic branch"
    has_long_conclusion = False

    def roots(self, problem: Problem) -> list[Node]:
        return dense_root(problem)

    def step(self, problem: Problem, task: Node) -> tuple[list[UnliftedBranch], list[Node]]:
        found = generic_case(problem)  # its basis is long, and can be computed again
        return [found._replace(origin=found.origin._replace(basis=None))], []

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> UnliftedBranch:
        return parts[0]

    def result(
        self, problem: Problem, parts: list[UnliftedBranch], outcome: UnliftedBranch
    ) -> Branch:
        return Branch(problem.frame, outcome, problem)


def _branch_parts(branch: object, index: int) -> tuple[Any, list[Item]]:
    """Return the segment and the basis of a branch that a user supplies."""
    if isinstance(branch, Branch):
        branch = branch.segment(), branch.basis()
    if not isinstance(branch, (tuple, list)) or len(branch) not in (2, 3):
        raise TypeError(f"branch {index} must be a pair (segment, basis) or a triple (E, N, basis)")
    segment = branch[0] if len(branch) == 2 else (items_of(branch[0]), branch[1])
    return segment, items_of(branch[-1], f"branch {index}, polynomial")


def _checked(
    problem: Problem, segments: Sequence[Sequence[Segment]], bases: Sequence[Sequence[Poly]]
) -> list[FaithfulBranch]:
    """Return the refined branches of a system that a user supplies, or raise what is wrong."""
    frame, whole, polys = problem.frame, problem.segments, list(chain(*bases))
    cases, checked = recurse(problem, unlifted_step), []
    for i in verification.outside_ideal(problem, cases, polys):
        raise ValueError(
            f"the system is not faithful: {frame.export(polys[i])} is not in the ideal"
        )
    for i, (own, basis) in enumerate(zip(segments, bases)):
        for segment in set_algebra.common(own, whole):
            members = ascending(frame.ring, basis)
            if gap := verification.gap_on(segment, members, cases):
                message = f"the basis of branch {i} is not a Groebner basis on all its segment"
                raise NotComprehensiveError(message, counterexample_of(frame, gap))
            checked.append((segment, members))
    for missed in set_algebra.subtract(whole, [part for part, _ in checked]):
        raise ValueError(
            f"the branches do not cover the points with {ParametricSegment._of(frame, [missed])}; "
            "add a branch, or pass segment= for a system on a part of the parameter space"
        )
    return verification.refined(checked)


@entry_point
def generic_branch(
    F: SystemInput,
    parameters: NamesInput | None = None,
    *,
    variables: NamesInput | None = None,
    order: OrderInput | None = None,
    parameter_order: OrderInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> Branch:
    """Return the generic case alone, with conditions under which it is proved to hold.

    The segment of the branch is dense and open. Its conditions suffice, but not each need be
    necessary. A faithful basis is computed only if :meth:`Branch.basis` asks for it.

    INPUT:

    - the shared arguments

    OUTPUT: a :class:`~sage_mcgb.Branch`

    ALGORITHM: for all but small systems, the generic way of :doc:`/concepts`

    EXAMPLES::

        sage: from sage_mcgb import generic_branch
        sage: B = generic_branch("a*x + y = 1, x + a*y = 1", "a")
        sage: B.segment(), B.number_of_solutions(), B.reduced_basis()
        ({a - 1 != 0, a + 1 != 0}, 1, [(a + 1)*y - 1, (a + 1)*x - 1])
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    problem, _ = problem_of(F, declared, segment, limits)
    return answer(_GenericBranch(), problem, limits)
