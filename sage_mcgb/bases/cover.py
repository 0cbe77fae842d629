"""The canonical Gröbner cover."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor

from ..algorithms.bases import verification
from ..algorithms.branches import FaithfulBranch, UnliftedBranch
from ..algorithms.systems.groebner_cover import cover_step, groebner_cover
from ..calls.arguments import problem_of
from ..calls.driver import answer
from ..calls.entry import public
from ..core.problem import Problem
from ..core.rings.protocols import Poly
from ..execution.limits import Limits, read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, OrderInput, SegmentInput, SystemInput
from ..reading.rings import Declared
from .questions import AboutACandidate, AboutBranches
from .system import ComprehensiveGroebnerSystem, _Examined, _refuse_faults


@public
class GroebnerCover(ComprehensiveGroebnerSystem):
    """The Gröbner system whose segments depend only on the ideal and the term order.

    Take it where the cases themselves are the result, since anyone can reproduce them. Print it for a table, and go on
    with ``C[i].segment()`` and ``C[i].reduced_basis()``.

    Two points share a segment if the homogenisation of the ideal has the same leading ideal at both.
    The :meth:`~Branch.reduced_basis` of a branch holds on its whole segment. Where no one polynomial
    is found for a monomial it has several: at each point, some are nonzero, and those agree up to a factor.
    All methods of :class:`ComprehensiveGroebnerSystem` apply, as with ``faithful=False``.

    INPUT:

    - the shared arguments

    ALGORITHM: the recursion on the homogenisation; see :doc:`/concepts`

    REFERENCES: [MW2010]_

    EXAMPLES::

        sage: from sage_mcgb import GroebnerCover
        sage: GroebnerCover("a*x + b, c*x + d", variables="x")
        Groebner cover with 4 branches
        variable x, parameters a > b > c > d (degrevlex), over Rational Field
        not faithful: each basis holds on its own segment only
        # | segment                            | basis   | leading monomials | solutions
        --+------------------------------------+---------+-------------------+------------
        0 | b*c - a*d != 0                     | f1      | 1                 | none
        1 | b*c - a*d = 0, except at a = c = 0 | f2, f3  | x                 | 1
        2 | a = 0, c = 0, except at b = d = 0  | f1      | 1                 | none
        3 | a = 0, b = 0, c = 0, d = 0         | (empty) | (empty)           | dimension 1
        f1 = 1
        f2 = c*x + d
        f3 = a*x + b
        sage: _[1].reduced_basis()
        [c*x + d, a*x + b]
    """

    _kind = "GroebnerCover"
    _title = "Groebner cover"

    def __init__(
        self,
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
    ) -> None:
        limits = read_limits(timeout, executor, processes, progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        self._become(answer(_Cover(), problem_of(F, declared, segment, limits)[0], limits))
        self._progress = progress

    @classmethod
    def _of_candidate(
        cls, problem: Problem, polys: Sequence[Poly], limits: Limits
    ) -> ComprehensiveGroebnerSystem:
        return cls._of(problem, answer(_CoverOfCandidate(polys), problem, limits)._branches)

    @classmethod
    def _of_checked(
        cls,
        problem: Problem,
        branches: Sequence[FaithfulBranch],
        polys: Sequence[Poly],
        limits: Limits,
    ) -> ComprehensiveGroebnerSystem:
        return cls._of(problem, answer(_Cover(), problem, limits)._branches)

    def _again(self, problem: Problem) -> ComprehensiveGroebnerSystem:
        return answer(_Cover(), problem, read_limits())


class _Cover(AboutBranches[list[UnliftedBranch], ComprehensiveGroebnerSystem]):
    goal = "cover"
    step = staticmethod(cover_step)
    conclude = staticmethod(groebner_cover)

    def result(
        self, problem: Problem, parts: list[UnliftedBranch], outcome: list[UnliftedBranch]
    ) -> ComprehensiveGroebnerSystem:
        return GroebnerCover._of(problem, outcome)


class _CoverOfCandidate(AboutACandidate[_Examined, ComprehensiveGroebnerSystem]):
    goal = "cover of candidate"
    step = staticmethod(cover_step)

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> _Examined:
        faults = verification.examine(problem, parts, self.candidate, minimality=False)
        return faults, [] if faults.unfaithful or faults.gap else groebner_cover(problem, parts)

    def result(
        self, problem: Problem, parts: list[UnliftedBranch], outcome: _Examined
    ) -> ComprehensiveGroebnerSystem:
        _refuse_faults(problem, self.candidate, outcome[0])
        return GroebnerCover._of(problem, outcome[1])
