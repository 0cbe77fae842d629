"""Comprehensive Gröbner systems, and the paper's operations on them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

from ._given_branches import read_branches
from ._running import read_limits
from ._solved import Solved
from .algorithms import updating
from .algorithms.covering import Coverage, Goal
from .algorithms.recursion import Piece, members_of
from .algorithms.search import Search, split_off
from .algorithms.selection import Pool
from .algorithms.verification import Findings
from .branch import Branch
from .core import points
from .core.member import Member
from .core.session import shielded
from .core.singular import Poly
from .io import bars, display
from .io.forms import items_of
from .io.notation import Text
from .io.reading import Setting, find_member, read_candidate
from .io.rings import Declared
from .io.storage import Codec, Data, identity
from .minimal import MinimalCGB
from .unfinished import _Job, _solving
from .witness import NotComprehensiveError, _counterexample, _witness


class ComprehensiveGroebnerSystem(Solved):
    """A sequence of disjoint, non-empty branches that cover the segment, with faithful bases.

    INPUT: as for :class:`MinimalCGB`. With ``algorithm="lift"`` the result is the compact system
    of the minimal basis; with ``algorithm="ksw"`` it has the branches of Kapur, Sun and Wang.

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
    """

    _kind = "ComprehensiveGroebnerSystem"
    _pieces: Sequence[Piece]

    def __init__(
        self,
        F: Any,
        parameters: Any = None,
        *,
        variables: Any = None,
        order: Any = None,
        parameter_order: Any = None,
        segment: Any = None,
        algorithm: str = "lift",
        dickson: str = "faithful",
        timeout: float | None = None,
        field: Any = None,
        ideal: str | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> None:
        limits = read_limits(timeout, executor, processes, progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        job = _solving(F, declared, segment, algorithm, dickson, "system")
        self._setting, self._frame, self._progress = job.setting, job.setting.frame, progress
        self._pieces = job.finish(limits)
        self._members = members_of(self._pieces)

    @classmethod
    def _of(
        cls, setting: Setting, pieces: Sequence[Piece], members: Sequence[Member] | None = None
    ) -> ComprehensiveGroebnerSystem:
        fresh = cls.__new__(cls)
        fresh._setting, fresh._frame, fresh._pieces = setting, setting.frame, pieces
        fresh._members = members_of(pieces) if members is None else members
        return fresh

    @classmethod
    def _of_candidate(
        cls, setting: Setting, polys: Sequence[Poly], findings: Findings, pieces: Sequence[Piece]
    ) -> ComprehensiveGroebnerSystem:
        for i in findings.unfaithful:
            raise ValueError(f"{setting.frame.export(polys[i])} is not in the ideal")
        if findings.gap is not None:
            found = _counterexample(setting.frame, findings.gap)
            raise NotComprehensiveError("the set is not a comprehensive Groebner basis", found)
        return cls._of(setting, pieces, setting.frame.ring.members(polys))

    @classmethod
    def from_basis(
        cls,
        G: Any,
        parameters: Any = None,
        *,
        F: Any = None,
        variables: Any = None,
        order: Any = None,
        parameter_order: Any = None,
        segment: Any = None,
        timeout: float | None = None,
        field: Any = None,
        ideal: str | None = None,
        progress: bool | None = None,
    ) -> ComprehensiveGroebnerSystem:
        """Check a comprehensive Gröbner basis, and return a compact system of its members.

        A set that is none raises :class:`~sage_mcgb.NotComprehensiveError`. Members that no
        branch uses still take part in :meth:`covering` and :meth:`minimal_bases`.

        INPUT: as for :func:`~sage_mcgb.verify_basis`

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
        limits = read_limits(timeout, progress=progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        setting, polys = read_candidate(G, F, declared, segment)
        job = _Job(setting, Search.start(setting.problem), "system of candidate", polys)
        return cls._of_candidate(setting, polys, *job.finish(limits))

    @classmethod
    def from_branches(
        cls,
        branches: Any,
        F: Any,
        parameters: Any = None,
        *,
        variables: Any = None,
        order: Any = None,
        parameter_order: Any = None,
        segment: Any = None,
        field: Any = None,
        ideal: str | None = None,
    ) -> ComprehensiveGroebnerSystem:
        """Check a faithful system, and refine it where it needs that.

        A point in several branches goes to the first. A basis that is not minimal is thinned,
        and a branch that leaves a leading monomial undetermined is split. Polynomials that no
        branch then uses still take part in :meth:`covering` and :meth:`minimal_bases`.

        INPUT:

        - ``branches`` -- pairs ``(segment, basis)``, triples ``(E, N, basis)`` or branches; they
          must cover ``segment``
        - ``F`` and the other arguments -- as for :class:`MinimalCGB`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 1", ["a*x + 1"]), ("a != 0", ["a*x + 1", "a*x^2 + x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "a*x + 1", "a")
            sage: [(B.segment(), B.basis()) for B in C]
            [(a != 0, a - 1 != 0, [a*x + 1]), (a = 0, [a*x + 1]), (a - 1 = 0, [a*x + 1])]
        """
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        with bars.showing(None):
            return cls._of(*read_branches(branches, F, declared, segment))

    def _written(self, style: Text) -> str:
        return display.system(style, self._setting, self._pieces)

    def _write(self, codec: Codec) -> Data:
        return codec.write_setting(self._setting) | {
            "members": codec.write_members(self._members),
            "branches": [codec.write_piece(piece, self._members) for piece in self._pieces],
        }

    def _read(self, codec: Codec, data: Data) -> None:
        self._setting = codec.read_setting(data)
        self._members = codec.read_members(data["members"])
        self._pieces = [codec.read_piece(piece, self._members) for piece in data["branches"]]

    @cached_property
    def _branch_list(self) -> list[Branch]:
        return [Branch(self._frame, piece) for piece in self._pieces]

    def _items(self) -> Sequence[Branch]:
        return self._branch_list

    def _branches(self) -> Sequence[Piece]:
        return self._pieces

    def __len__(self) -> int:
        return len(self._pieces)

    def __hash__(self) -> int:
        return hash(identity(self._frame, members_of(self._pieces)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, ComprehensiveGroebnerSystem)
            and (len(self), hash(self)) == (len(other), hash(other))
            and all(mine == theirs or mine in other._items() for mine, theirs in zip(self, other))
        )

    def _check(self, p: Any) -> tuple[Member, dict[int, list[Piece]] | Goal]:
        member = find_member(p, self._setting, self._members)
        return member, updating.check_essential(member, self._members, self._pieces)

    def basis(self) -> list[Poly]:
        """Return the union of the bases, monic and ascending: a comprehensive Gröbner basis.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem, examples
            sage: ComprehensiveGroebnerSystem(examples.ideal("weispfenning")).basis()
            [u*y + x, v*z + x + 1, v*z + (-u)*y + 1]
        """
        return [self._frame.export_member(member) for member in members_of(self._pieces)]

    def branch_at(self, point: Any) -> Branch:
        """Return the branch that holds a point.

        INPUT:

        - ``point`` -- as for :meth:`specialize`

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem("(a^2 + 1)*x - 1", "a").branch_at([QQbar(-1).sqrt()]).segment()
            a^2 + 1 = 0
        """
        place = self._point(point)
        return next(b for b in self._branch_list if points.contains(b._piece.cell, place))

    def preprocess(self) -> ComprehensiveGroebnerSystem:
        """Replace each multiple c·f of a member f, with c in K[U], by f (Preprocess).

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 0", ["a*x"]), ("a = 0", ["x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "x", "a", variables="x")
            sage: C.basis(), C.preprocess().basis()
            ([x, a*x], [x])
        """
        return self._of(self._setting, *updating.preprocess(self._pieces, self._members))

    def is_essential(self, p: Any) -> bool:
        """Return whether the other members fail to be comprehensive without ``p``.

        INPUT:

        - ``p`` -- a member, up to a scalar

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem.from_basis("x, a*x", "a")
            sage: C.is_essential("x"), C.is_essential("a*x")
            (True, False)
        """
        return isinstance(self._check(p)[1], Goal)

    def covering(self, p: Any, branch: Branch | None = None) -> list[Branch]:
        """Return the branches that replace those with ``p``; none if ``p`` is essential.

        This is CheckEssential, and with ``branch`` it is CheckInBranch.

        INPUT:

        - ``p`` -- a member, up to a scalar
        - ``branch`` -- (optional) the one branch to look at, whose basis must hold ``p``

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: given = [("a != 0", ["a*x"]), ("a = 0", ["x"])]
            sage: C = ComprehensiveGroebnerSystem.from_branches(given, "x", "a", variables="x")
            sage: [(B.segment(), B.basis()) for B in C.covering("a*x")]
            [(a != 0, [x])]
            sage: C.covering("x"), len(C.covering("a*x", C[0]))
            ([], 1)
        """
        member, pieces = find_member(p, self._setting, self._members), self._pieces
        if branch is not None:
            pieces = [piece for piece, own in zip(pieces, self) if own == branch]
            if not pieces or member not in pieces[0].members:
                raise ValueError("the branch must belong to this system and hold the polynomial")
        found = updating.check_essential(member, self._members, pieces)
        if isinstance(found, Goal):
            return []
        return [Branch(self._frame, piece) for parts in found.values() for piece in parts]

    def without(self, p: Any) -> ComprehensiveGroebnerSystem:
        """Return the system in which other members cover ``p`` (UpdateCGS).

        INPUT:

        - ``p`` -- a member that is not essential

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
        if isinstance(found, Goal):
            raise ValueError(f"{p} is essential. {_witness(self._frame, found)!r}")
        others = [q for q in self._members if q is not member]
        return self._of(self._setting, updating.update(self._pieces, found), others)

    def minimal_basis(self, check_order: Any = None) -> MinimalCGB:
        """Drop each member in turn if the others cover it (MCGBMain).

        INPUT:

        - ``check_order`` -- (optional) members to check first, in this order; the rest follow
          from the largest down. Without it, the result is the least minimal basis in the system

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem.from_basis("y, x, x + a*y", "a")
            sage: list(C.minimal_basis()), list(C.minimal_basis(["x"]))
            ([y, x], [y, x + a*y])
        """
        order = None
        if check_order is not None:
            first = [find_member(p, self._setting, self._members) for p in items_of(check_order)]
            order = list(dict.fromkeys([*first, *self._members[::-1]]))
        with bars.showing(self._progress):
            kept = updating.minimal_members(self._pieces, self._members, order)
        return MinimalCGB._of(self._setting, *split_off(self._members, kept))

    def minimal_bases(self) -> Iterator[MinimalCGB]:
        """Yield each minimal basis among the members once, lazily, the least first.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem.from_basis("y, x, x + a*y", "a")
            sage: [list(M) for M in C.minimal_bases()]
            [[y, x], [y, x + a*y]]
        """
        bases = Pool(Coverage.of(self._pieces), self._members).minimal_bases()
        while (kept := shielded(next)(bases, None)) is not None:
            yield MinimalCGB._of(self._setting, *split_off(self._members, kept))

    def explain(self) -> str:
        """Return a text that tells why :meth:`minimal_basis` keeps or drops each member.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem.from_basis("x, a*x", "a").explain()
            f1 = x
              kept, as it is essential: on all parameter values, no other member has the leading monomial x
            g1 = a*x
              dropped: it is f1 times a polynomial in the parameters
        """
        return self.minimal_basis().explain()
