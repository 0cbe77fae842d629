"""Verification of anyone's basis."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from concurrent.futures import Executor

from ..algorithms.bases import least, verification
from ..algorithms.bases.improvement import coverage_of
from ..algorithms.bases.verification import Faults
from ..algorithms.branches import UnliftedBranch
from ..calls.arguments import candidate_of
from ..calls.driver import answer
from ..calls.entry import entry_point, public
from ..calls.limited import limited
from ..calls.presented import Presented
from ..core.problem import Problem
from ..core.rings.parametric import ascending, monic_of
from ..core.rings.protocols import Poly
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, OrderInput, SegmentInput, SystemInput
from ..reading.rings import Declared
from ..showing import display
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .questions import AboutACandidate
from .witness import Counterexample, counterexample_of


@public
class Verdict(Presented):
    """What :func:`verify_basis` found. It is true if the set is a comprehensive Gröbner basis.

    EXAMPLES::

        sage: from sage_mcgb import verify_basis
        sage: verify_basis("a*x + 1, a^2*x + a", parameters="a")
        faithful: yes; comprehensive: yes; minimal: no
        can be left out: a^2*x + a
    """

    _kind = "Verdict"

    def __init__(self, _problem: Problem, _polys: Sequence[Poly], _faults: Faults) -> None:
        self._problem, self._frame = _problem, _problem.frame
        self._polys, self._faults = _polys, _faults

    def _written(self, style: Text) -> str:
        answers = ("yes" if a else "no" for a in (self.is_faithful(), self, self.is_minimal()))
        lines = [style.words("faithful: {}; comprehensive: {}; minimal: {}".format(*answers))]
        unfaithful, gap, redundant = self._faults
        for remark, positions in (
            ("not in the ideal: ", unfaithful),
            ("can be left out: ", redundant),
        ):
            lines += [style.words(remark) + style.polynomial(self._polys[i]) for i in positions]
        if gap is not None:
            lines.append(
                style.words("the leading monomial ")
                + style.monomial(gap.monomial)
                + style.words(" is missing on ")
                + display.written_segment(style, gap.segment)
            )
        return display.stacked(style, lines + display.notes(style, self._problem))

    def _write(self, codec: Codec) -> Data:
        unfaithful, gap, redundant = self._faults
        return codec.write_problem(self._problem) | {
            "candidate": codec.write_polys(self._polys),
            "unfaithful": unfaithful,
            "redundant": redundant,
            "gap": gap and codec.write_need(gap),
        }

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, self._polys = codec.read_problem(data), codec.read_polys(data["candidate"])
        gap = data["gap"] and codec.read_need(data["gap"])
        self._faults = Faults(data["unfaithful"], gap, data["redundant"])

    def __bool__(self) -> bool:
        return self.is_comprehensive()

    def _key(self) -> Hashable:
        return Verdict(self._problem._replace(notes=()), self._polys, self._faults)._content()

    def is_faithful(self) -> bool:
        """Return whether every member lies in the ideal.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: [verify_basis(G, "a*x", "a").is_faithful() for G in ("a*x^2", "x")]
            [True, False]
        """
        return not self._faults.unfaithful

    def is_comprehensive(self) -> bool:
        """Return whether the set is faithful and specialises to a Gröbner basis everywhere.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("u*x + 1, x", parameters="u").is_comprehensive()
            False
            sage: verify_basis("u*x + 1, x", parameters="u", segment="u = 0").is_comprehensive()
            True
        """
        return self.is_faithful() and self._faults.gap is None

    def is_minimal(self) -> bool:
        """Return whether the set is comprehensive and no member can be left out.

        Members need not be monic.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: [verify_basis(G, parameters="a").is_minimal() for G in ("2*a*x", "x, a*x")]
            [True, False]
        """
        return self.is_comprehensive() and not self._faults.redundant

    @limited(is_long=True)
    def is_least(self) -> bool:
        """Return whether the set is the least comprehensive Gröbner basis, up to scalars.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: [verify_basis(G, parameters="a").is_least() for G in ("a*y, 2*x", "y, x + a*y")]
            [True, False]
        """
        return self.is_minimal() and self.improvement() is None

    @limited(is_long=True)
    def improvement(self) -> tuple[Poly, list[Poly]] | None:
        """Return a member and smaller polynomials that can replace it; ``None`` if the set is least.

        The replacement leaves a comprehensive Gröbner basis, which is smaller. The list is empty if the
        member is not needed at all.

        OUTPUT: a pair of a polynomial and a list of polynomials, or ``None``

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("y, x + a*y", parameters="a").improvement()
            (x + a*y, [x])
        """
        if not self:
            raise ValueError("the set is no comprehensive Groebner basis; see completion()")
        if redundant := self.redundant():
            return redundant[-1], []
        problem, members = self._problem, ascending(self._frame.ring, self._polys)
        found = least.improvement(problem, coverage_of(problem, members), members)
        if found is None:
            return None
        given = next(p for p in self._polys if found[0] is monic_of(problem.ring, p))
        return self._frame.export(given), list(map(self._frame.export_member, found[1]))

    def unfaithful(self) -> list[Poly]:
        """Return the members that do not lie in the ideal.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("a*x, x", "a*x", "a").unfaithful()
            [x]
        """
        return [self._frame.export(self._polys[i]) for i in self._faults.unfaithful]

    def redundant(self) -> list[Poly]:
        """Return each member, as it was given, that a comprehensive basis can do without alone.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("x, 2*a*x", parameters="a").redundant()
            [2*a*x]
        """
        return [self._frame.export(self._polys[i]) for i in self._faults.redundant]

    @limited()
    def counterexample(self) -> Counterexample | None:
        """Return a segment, a leading monomial that the faithful members lack there, and a point.

        The answer is ``None`` if they lack none.

        OUTPUT: a :class:`~sage_mcgb.Counterexample`, or ``None``

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("u*y + x, v*z + x + 1", parameters="u,v", segment="u = 0, v = 0").counterexample()
            On u = 0, v = 0: no member has the leading monomial 1; for example at u = 0, v = 0
        """
        gap = self._faults.gap
        return None if gap is None else counterexample_of(self._frame, gap)

    @limited(is_long=True)
    def completion(self) -> list[Poly]:
        """Return the members, followed by those that they lack to be comprehensive.

        Each added polynomial is needed, and may make a given one redundant.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("u*x + 1, x", parameters="u").completion()
            [u*x + 1, x, 1]
        """
        if not self.is_faithful():
            raise ValueError(f"{self.unfaithful()[0]} is not in the ideal; remove it first")
        added = [] if self else verification.lacking(self._problem, self._polys)
        return [*map(self._frame.export, self._polys), *map(self._frame.export_member, added)]


class _Verification(AboutACandidate[Faults, Verdict]):
    goal = "verdict"

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> Faults:
        return verification.examine(problem, parts, self.candidate)

    def result(self, problem: Problem, parts: list[UnliftedBranch], outcome: Faults) -> Verdict:
        return Verdict(problem, self.candidate, outcome)


@entry_point
def verify_basis(
    G: SystemInput,
    F: SystemInput | None = None,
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
) -> Verdict:
    """Decide whether ``G`` is a faithful, comprehensive and minimal Gröbner basis.

    INPUT:

    - ``G`` -- the candidate, in any form of :doc:`/input`. A ``MinimalCGB`` brings
      its own generators, names and segment as defaults
    - ``F`` -- generators of the ideal; by default ``G``
    - the shared arguments

    OUTPUT: a :class:`~sage_mcgb.Verdict`

    ALGORITHM: the members must cover each leading monomial on each branch; see :doc:`/concepts`

    EXAMPLES::

        sage: from sage_mcgb import MinimalCGB, examples, verify_basis
        sage: F = examples.ideal("weispfenning")
        sage: verify_basis(MinimalCGB(F), F)
        faithful: yes; comprehensive: yes; minimal: yes
        sage: verify_basis(F)
        faithful: yes; comprehensive: no; minimal: no
        the leading monomial 1 is missing on v = 0, u = 0
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    problem, polys = candidate_of(G, F, declared, segment, limits)
    return answer(_Verification(polys), problem, limits)
