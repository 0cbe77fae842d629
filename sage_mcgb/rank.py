"""The rank of a matrix with parameters."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ

from ._base.entry import entry_point
from ._base.limited import problem_within
from .algorithms.branches import Counted
from .algorithms.solving.ranks import by_rank, rank_step
from .core.problem import Problem
from .core.sets.segment import Segment
from .execution.limits import read_limits
from .questions.segments import AboutNumbers
from .reading.matrices import read_matrix
from .segment import _point_set
from .unfinished import _answer


class _Ranks(AboutNumbers[dict[Any, Any]]):
    goal = "ranks"
    step = staticmethod(rank_step)
    conclude = staticmethod(by_rank)

    def wording(self, number: int | None) -> str:
        return f"rank {number}"

    def result(
        self, problem: Problem, parts: list[Counted], outcome: dict[int | None, list[Segment]]
    ) -> dict[Any, Any]:
        return {ZZ(rank): _point_set(problem.frame, own) for rank, own in outcome.items()}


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
) -> dict[int, Any]:
    """Return, for each rank that a matrix takes, the parameter points at which it does.

    Points at which a denominator vanishes have no rank.

    INPUT:

    - ``A`` -- a matrix over K[U], K(U) or the symbolic ring; nested lists; or such a text
    - ``parameters`` -- (optional) all its names, in the order that they are to have in a point
    - the shared arguments

    OUTPUT: a dict from integers, descending, to segments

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
    problem = problem_within(limits, partial(read_matrix, A, parameters, field, segment))
    return _answer(_Ranks(), problem, limits)
