"""The rank of a matrix with parameters."""

from __future__ import annotations

import json
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

from ._base.computation import Computation
from ._base.entry import entry_point
from ._base.limited import problem_within
from .core.frame import Frame
from .core.rings.session import shielded
from .core.sets.segment import Segment
from .execution.limits import Limits, read_limits
from .reading.matrices import read_matrix
from .segment import _point_set
from .showing import solutions
from .showing.notation import Latex, Text
from .unfinished import _finish


class _Ranks(NamedTuple):
    """The answer as the command line prints it."""

    frame: Frame
    segments: dict[int, list[Segment]]

    @property
    def _frame(self) -> Frame:
        return self.frame

    def __str__(self) -> str:
        return solutions.ranks(Text(self.frame.ring), self.segments)

    def _latex_(self) -> str:
        return solutions.ranks(Latex(self.frame.ring), self.segments)

    def as_dict(self) -> dict[int, Any]:
        return {rank: _point_set(self.frame, s) for rank, s in self.segments.items()}

    def to_json(self) -> str:
        return json.dumps({rank: json.loads(s.to_json()) for rank, s in self.as_dict().items()})


@shielded
def _ranks(A: Any, parameters: Any, segment: Any, field: Any, limits: Limits) -> _Ranks:
    problem = problem_within(limits, partial(read_matrix, A, parameters, field, segment))
    return _Ranks(problem.frame, _finish(Computation.start(problem, "ranks"), limits))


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
    - the other arguments -- as for :class:`MinimalCGB`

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
    return _ranks(A, parameters, segment, field, limits).as_dict()
