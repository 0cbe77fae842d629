"""The rank of a matrix with parameters."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from typing import Any

from ._base.entry import entry_point, public
from ._base.limited import problem_within
from .algorithms.branches import Counted
from .algorithms.solving.ranks import by_rank, rank_step
from .by_cases import ByCases
from .core.problem import Problem
from .core.sets.segment import Segment
from .execution.limits import read_limits
from .questions.segments import AboutNumbers
from .reading.matrices import read_linear_forms
from .unfinished import _answer


@public
class Ranks(dict[Any, Any]):
    """The result of :func:`parametric_rank`: a dict from each rank to its points, which prints by cases.

    EXAMPLES::

        sage: from sage_mcgb import parametric_rank
        sage: parametric_rank("[[a, 0], [0, a]]")
        Ranks
        parameter a
        if a != 0: rank 2
        if a = 0: rank 0
    """

    _cases: ByCases | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _ranks, (dict(self), self._cases)

    def _shown(self) -> Any:
        """Return the cases, unless the user has changed the dict."""
        is_unchanged = self._cases is not None and list(self) == list(self._cases)
        return self._cases if is_unchanged else dict(self)

    def __repr__(self) -> str:
        return repr(self._shown())

    def __str__(self) -> str:
        return str(self._shown())

    def _latex_(self) -> str:
        return self.by_cases()._latex_()

    def _repr_latex_(self) -> str | None:
        return self.by_cases()._repr_latex_() if self._shown() is self._cases else None

    def by_cases(self) -> ByCases:
        """Return the ranks as an immutable object, which can be saved as JSON.

        OUTPUT: :class:`~sage_mcgb.ByCases`

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a]]").by_cases().to_json()
            '{"format":"sage_mcgb","version":1,"type":"ByCases",...}'
        """
        if self._cases is None:
            raise ValueError("this dict does not come from parametric_rank")
        return self._cases

    def at(self, point: Any) -> Any:
        """Return the rank at a point.

        INPUT:

        - the shared arguments

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, 1], [1, a]]").at([-1])
            1
        """
        return self.by_cases().at(point)


def _ranks(items: Any, cases: ByCases | None) -> Ranks:
    """Return a dict that knows its cases. Saved pickles name this function, so it must stay."""
    fresh = Ranks(items)
    fresh._cases = cases
    return fresh


class _Ranks(AboutNumbers[Ranks]):
    goal = "ranks"
    step = staticmethod(rank_step)
    conclude = staticmethod(by_rank)

    def wording(self, number: int | None) -> str:
        return f"rank {number}"

    def result(
        self, problem: Problem, parts: list[Counted], outcome: dict[int | None, list[Segment]]
    ) -> Ranks:
        cases = ByCases(problem, "rank", outcome)
        return _ranks(cases.items(), cases)


@entry_point
def parametric_rank(
    A: Any,
    parameters: Any = None,
    *,
    segment: Any = None,
    timeout: float | None = None,
    field: Any = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> Ranks:
    """Return, for each rank that a matrix takes, the parameter points at which it does.

    Points at which a denominator vanishes have no rank.

    INPUT:

    - ``A`` -- a matrix over K[U], K(U) or the symbolic ring; nested lists; or such a text
    - ``parameters`` -- (optional) all its names, in the order that they are to have in a point
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.Ranks`, a dict from integers, descending, to segments

    ALGORITHM: sparse elimination and minors, in the recursion on segments; see :doc:`/solving`

    EXAMPLES::

        sage: from sage_mcgb import parametric_rank
        sage: for rank, where in parametric_rank("[[a, 1, 1], [1, a, 1], [1, 1, a]]").items():
        ....:     print(rank, "if", where)
        3 if a - 1 != 0, a + 2 != 0
        2 if a + 2 = 0
        1 if a - 1 = 0
    """
    limits = read_limits(timeout, executor, processes, progress)
    problem = problem_within(limits, partial(read_linear_forms, A, parameters, field, segment))
    return _answer(_Ranks(), problem, limits)
