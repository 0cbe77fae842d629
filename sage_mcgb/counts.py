"""The number of solutions of a system, for all values of its parameters."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, KeysView, Mapping, ValuesView
from concurrent.futures import Executor
from functools import cached_property
from math import inf
from typing import Any

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from ._arguments import system_of
from ._base.computation import Computation
from ._base.entry import entry_point, public
from ._base.limited import limited
from ._base.presented import Presented, stable_hash
from .algorithms.real.questions import latest
from .algorithms.real.rationals import over_the_rationals
from .core.problem import Problem
from .core.sets import formulas, set_algebra
from .execution.limits import read_limits
from .reading.rings import Declared
from .segment import _point_set
from .semialgebraic import SemialgebraicSet
from .showing import real_sets, solutions
from .showing.notation import Text
from .storage.documents import Codec, Data
from .unfinished import _finish


@public
class SolutionCounts(Presented):
    """A mapping from each number of solutions that occurs to the points that have it.

    It comes from :func:`count_solutions`. The numbers descend, and ``Infinity`` comes last.

    EXAMPLES::

        sage: from sage_mcgb import count_solutions
        sage: N = count_solutions("a*x^2 = b", "a,b")
        sage: list(N), N[1], 3 in N
        ([2, 1, 0, +Infinity], b = 0, a != 0, False)
    """

    _kind = "SolutionCounts"

    def __init__(self, _problem: Problem, _outcome: Any, _goal: str) -> None:
        self._problem, self._frame = _problem, _problem.frame
        self._goal = _goal
        self._parts: dict[int | None, Any] = latest(_outcome) if "real" in _goal else _outcome

    def _set(self, part: Any) -> Any:
        if "real" in self._goal:
            return SemialgebraicSet._of(self._frame.ring, part, declared=self._problem.declared)
        return _point_set(self._frame, part)

    @cached_property
    def _sets(self) -> dict[Any, Any]:
        return {
            infinity if n is None else ZZ(n): self._set(part) for n, part in self._parts.items()
        }

    def _written(self, style: Text) -> str:
        write = real_sets.counts if "real" in self._goal else solutions.counts
        return write(style, self._problem, self._parts, "generic" in self._goal)

    def _write(self, codec: Codec) -> Data:
        parts = [
            [
                n,
                codec.write_formula(p)
                if "real" in self._goal
                else list(map(codec.write_segment, p)),
            ]
            for n, p in self._parts.items()
        ]
        return codec.write_problem(self._problem) | {"goal": self._goal, "counts": parts}

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, self._goal = codec.read_problem(data), str(data["goal"])
        self._parts = {
            n and int(n): codec.read_formula(p)
            if "real" in self._goal
            else list(map(codec.read_segment, p))
            for n, p in data["counts"]
        }

    def __getitem__(self, number: Any) -> Any:
        return self._sets[infinity if isinstance(number, float) and number == inf else number]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._sets)

    def __len__(self) -> int:
        return len(self._parts)

    def __contains__(self, number: Any) -> bool:
        return self.get(number) is not None

    def __hash__(self) -> int:
        return stable_hash(str(list(self._parts)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and self._sets == dict(other.items())

    def keys(self) -> KeysView[Any]:
        """Return the numbers of solutions that occur.

        OUTPUT: a view of integers, and perhaps infinity

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: list(count_solutions("x^2 = a", "a").keys())
            [2, 1]
        """
        return self._sets.keys()

    def values(self) -> ValuesView[Any]:
        """Return the sets of points, in the order of the numbers.

        OUTPUT: a view of sets

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: list(count_solutions("x^2 = a", "a").values())
            [a != 0, a = 0]
        """
        return self._sets.values()

    def items(self) -> ItemsView[Any, Any]:
        """Return each number with its set of points.

        OUTPUT: a view of pairs

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: list(count_solutions("x^2 = a", "a").items())
            [(2, a != 0), (1, a = 0)]
        """
        return self._sets.items()

    def get(self, number: Any, default: Any = None) -> Any:
        """Return the points with a number of solutions, or a default if there are none.

        INPUT:

        - ``number`` -- an integer, or infinity
        - ``default`` -- (optional) the answer if that number does not occur

        OUTPUT: a set of points, or the default

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: N = count_solutions("x^2 = a", "a")
            sage: N.get(1), N.get(0)
            (a = 0, None)
        """
        try:
            return self[number]
        except KeyError:
            return default

    @limited()
    def left_out(self) -> Any:
        """Return the points of the segment that have no count here. Only ``generic=True`` leaves any.

        OUTPUT: a set of points, of smaller dimension than the segment

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: count_solutions("x^2 = a", "a", generic=True).left_out()
            a = 0
        """
        if "real" in self._goal:
            whole = self._problem.real_points() if "generic" in self._goal else formulas.FALSE
            return self._set(whole) - self._set(formulas.any_of(*self._parts.values()))
        known = [segment for part in self._parts.values() for segment in part]
        rest = (
            set_algebra.subtract(self._problem.segments, known) if "generic" in self._goal else []
        )
        return _point_set(self._frame, set_algebra.merged(rest))


Mapping.register(SolutionCounts)


@entry_point
def count_solutions(
    F: Any,
    parameters: Any = None,
    *,
    real: bool = False,
    generic: bool = False,
    variables: Any = None,
    order: Any = None,
    parameter_order: Any = None,
    segment: Any = None,
    timeout: float | None = None,
    field: Any = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> SolutionCounts:
    """Return, for each number of distinct solutions, the parameter points that have it.

    It computes no formulas, and so reaches further than :func:`solve_parametric`.

    INPUT:

    - ``F`` and most arguments -- as for :func:`solve_parametric`
    - ``real`` -- if ``True``, count the real solutions that satisfy the inequalities, at the real
      points. The sets are then of the class :class:`SemialgebraicSet`
    - ``generic`` -- if ``True``, leave out a set of smaller dimension, which is far quicker. The
      counts at all other points are exact

    OUTPUT: :class:`~sage_mcgb.SolutionCounts`

    ALGORITHM: the rank of Hermite's matrix on each branch; see :doc:`/solving`, and :doc:`/real`

    EXAMPLES::

        sage: from sage_mcgb import count_solutions
        sage: count_solutions("x^2 + y^2 = k, y^2 = 4*(x - 2)", "k")
        Numbers of solutions for x, y
        parameter k
        if k - 4 != 0, k + 12 != 0: 4 solutions
        if k - 4 = 0: 3 solutions
        if k + 12 = 0: 2 solutions
        sage: count_solutions("x^2 + p*x + q, x > 0", "p,q", real=True)[2]
        p < 0 and q > 0 and p^2 - 4*q > 0
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    problem = system_of(F, declared, segment, limits, real)
    problem = over_the_rationals(problem) if real else problem
    goal = "generic " * bool(generic) + "real " * bool(real) + "counts"
    return SolutionCounts(problem, _finish(Computation.start(problem, goal), limits), goal)
