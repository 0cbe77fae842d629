"""Computations that were cut short, and how to take them up again."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from ._arguments import check_choice, problem_of
from ._base.computation import ALGORITHMS, GOALS, Computation
from ._base.entry import Saved, public
from ._base.limited import limited
from .algorithms.bases.lift_on_demand import faithful_branches
from .algorithms.branches import by_number
from .algorithms.real.questions import latest
from .algorithms.systems.ksw import DICKSON_CHOICES
from .branch import Branch
from .core.frame import Frame
from .execution.limits import Limits, read_limits
from .execution.runners import OutOfTime, WorkerLost
from .family import SolutionCase
from .reading import misreads
from .reading.rings import Declared
from .segment import ParametricSegment
from .showing import display, real_sets, solutions
from .showing.display import counted
from .showing.notation import Text
from .storage import documents
from .storage.documents import Codec, Data
from .storage.trees import read_tree, write_tree

_WITHOUT_BRANCHES = (
    "solutions",
    "generic solution",
    "counts",
    "generic counts",
    "ranks",
    "real counts",
    "generic real counts",
    "real set",
)
#: What to ask for if a goal is out of reach.
_LESSER = {
    "solutions": "generic_solution() gives the generic case alone, and count_solutions() needs no formulas",
    "real counts": "generic=True leaves out the boundaries",
    "counts": "generic=True leaves out the special cases",
}


def _finish(computation: Computation, limits: Limits) -> Any:
    """Run a computation, or raise the error that holds its work so far."""
    try:
        return computation.run(limits)
    except OutOfTime:
        raise ComputationTimeout._of(computation, "the time limit has passed") from None
    except WorkerLost as error:
        raise WorkerError._of(computation, f"a worker died ({error})") from error.__cause__


def _solving(
    F: Any,
    declared: Declared,
    segment: Any,
    limits: Limits,
    goal: str,
    algorithm: str,
    dickson: str,
) -> Computation:
    """Check and read the arguments that a basis and a system share."""
    check_choice(algorithm, "algorithm", ALGORITHMS)
    check_choice(dickson, "dickson", DICKSON_CHOICES)
    if dickson != "faithful" and algorithm != "ksw":
        misreads.warn(["dickson= has no effect without algorithm='ksw'"], UserWarning)
    problem, _ = problem_of(F, declared, segment, limits)
    return Computation.start(problem, goal, algorithm=algorithm, dickson=dickson)


@public
class UnfinishedComputation(Exception, Saved):
    """The base of :class:`ComputationTimeout` and :class:`WorkerError`: it holds the work so far.

    It prints the cases that it has, the generic one first.
    It can be pickled, saved with Sage's ``save`` or written as JSON, and resumed later.

    EXAMPLES::

        sage: from sage_mcgb import MinimalCGB, UnfinishedComputation
        sage: try:
        ....:     MinimalCGB("a*x - 1", "a", timeout=0)
        ....: except UnfinishedComputation as error:
        ....:     stopped = error
        sage: print(stopped)
        the time limit has passed, with 0 branches finished and 1 segment open; call resume() on this error to go on
    """

    _computation: Computation
    _cause: str

    @classmethod
    def _of(cls, computation: Computation, cause: str) -> UnfinishedComputation:
        noun = ("case",) if computation.goal in _WITHOUT_BRANCHES else ("branch", "branches")
        finished = counted(len(computation.cases()), *noun)
        state = (
            f"with {finished} finished and {counted(len(computation.tree.open), 'segment')} open"
        )
        error = cls(f"{cause}, {state}; call resume() on this error to go on")
        error._computation, error._cause = computation, cause
        return error

    def __str__(self) -> str:
        return "\n".join([self.args[0], *self._table(brief=True)])

    def _table(self, brief: bool) -> list[str]:
        cases, ring = self._computation.cases(), self._computation.problem.ring
        style, goal = Text(ring, brief=brief), self._computation.goal
        if goal not in _WITHOUT_BRANCHES:
            return [display.cases(style, cases)] if cases else []
        style.tidies = False  # this must be quick
        if "real" in goal:
            lines = real_sets.count_lines(style, latest(cases))
            return [*lines, "still open: the points between these sets"] if lines else []
        if "solution" in goal:
            lines = solutions.cases_lines(style, [found.case() for found in cases])
        else:
            wording = "rank {}".format if goal == "ranks" else solutions.how_many
            lines = solutions.numbered_lines(style, by_number(cases), wording)
        nodes = self._computation.tree.open
        lines += solutions.open_lines(style, [nodes[path].segment for path in sorted(nodes)])
        return [*lines, f"to ask for less: {_LESSER[goal]}"] if goal in _LESSER else lines

    @property
    def _frame(self) -> Frame:
        return self._computation.problem.frame

    def __reduce__(self) -> tuple[Any, ...]:
        return *Saved.__reduce__(self), {"args": self.args}

    def finished_segments(self) -> list[ParametricSegment]:
        """Return the segments on which the recursion is finished. This takes no time.

        OUTPUT: a list of segments

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.finished_segments())
            []
        """
        frame, cases = (
            self._frame,
            [] if "real" in self._computation.goal else self._computation.cases(),
        )
        return [ParametricSegment._of(frame, [s.segment]) for s in cases]

    def finished_cases(self) -> list[SolutionCase]:
        """Return the cases that :func:`solve_parametric` has finished, the generic one first.

        OUTPUT: a list of :class:`~sage_mcgb.SolutionCase`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: try: solve_parametric("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.finished_cases())
            []
        """
        problem, goal = self._computation.problem, self._computation.goal
        if "solution" not in goal:
            raise ValueError("only a computation of solutions has cases with formulas")
        cases = (found.case() for found in self._computation.cases())
        return [SolutionCase(problem.frame, case, problem.has_inequalities) for case in cases]

    @limited(is_long=True)
    def finished_branches(self) -> list[Branch]:
        """Return branches with faithful bases for :meth:`finished_segments`.

        The default algorithm puts off its lifts to the end, so they are computed in this call.

        OUTPUT: a list of branches

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.finished_branches())
            []
        """
        if self._computation.goal in _WITHOUT_BRANCHES:
            raise ValueError(f"a computation of {self._computation.goal} has no branches")
        problem, cases = self._computation.problem, self._computation.cases()
        is_faithful = self._computation.algorithm == "ksw"
        found = cases if is_faithful else faithful_branches(problem, cases)
        return [Branch(problem.frame, branch) for branch in found]

    def open_segments(self) -> list[ParametricSegment]:
        """Return the segments that remain. With the finished ones they partition the whole.

        OUTPUT: a list of segments

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.open_segments())
            [all parameter values]
        """
        frame, nodes = self._computation.problem.frame, self._computation.tree.open
        return [ParametricSegment._of(frame, [nodes[path].segment]) for path in sorted(nodes)]

    def resume(
        self,
        *,
        timeout: float | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> Any:
        """Go on, and return what the interrupted call would have returned.

        INPUT:

        - ``timeout``, ``executor``, ``processes``, ``progress`` -- as for
          :class:`~sage_mcgb.MinimalCGB`; those of the first call no longer hold

        OUTPUT: the result of that call

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(list(error.resume()))
            [a*x - 1]
        """
        from ._results import result_of  # the classes of the results raise this error

        computation = self._computation._replace(tree=self._computation.tree.copy())
        limits = read_limits(timeout, executor, processes, progress)
        return result_of(computation, _finish(computation, limits))

    def to_json(self) -> str:
        """Return the state as a versioned JSON document.

        OUTPUT: a string

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.to_json())
            {"format":"sage_mcgb","version":1,"type":"ComputationTimeout",...}
        """
        problem, tree, goal, algorithm, dickson, candidate = self._computation
        codec = Codec(problem.frame)
        content = {"cause": self._cause, "goal": goal, "candidate": codec.write_polys(candidate)}
        content |= codec.write_problem(problem) | {"algorithm": algorithm, "dickson": dickson}
        content |= write_tree(codec, tree)
        return documents.dump(type(self).__name__, problem.frame, content)

    @staticmethod
    def from_json(text: str) -> UnfinishedComputation:
        """Rebuild the error from the output of :meth:`to_json`.

        INPUT:

        - ``text`` -- a string or bytes

        OUTPUT: an :class:`UnfinishedComputation`

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB, UnfinishedComputation
            sage: try:
            ....:     MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error:
            ....:     text = error.to_json()
            sage: list(UnfinishedComputation.from_json(text).resume())
            [a*x - 1]
        """
        kinds = {kind.__name__: kind for kind in (ComputationTimeout, WorkerError)}

        def read(codec: Codec, data: Data) -> UnfinishedComputation:
            check_choice(data["goal"], "the goal", tuple(GOALS))
            check_choice(data["algorithm"], "the algorithm", ALGORITHMS)
            check_choice(data["dickson"], "dickson", DICKSON_CHOICES)
            problem, candidate = codec.read_problem(data), codec.read_polys(data["candidate"])
            choices = data["goal"], data["algorithm"], data["dickson"]
            computation = Computation(problem, read_tree(codec, data, problem), *choices, candidate)
            return kinds[data["type"]]._of(computation, data["cause"])

        return documents.load(text, list(kinds), read)


class ComputationTimeout(UnfinishedComputation, TimeoutError):
    """The time limit has passed. See :class:`UnfinishedComputation` for what it holds."""


class WorkerError(UnfinishedComputation, RuntimeError):
    """A worker died. See :class:`UnfinishedComputation` for what it holds."""
