"""Computations that were cut short, and how to take them up again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..core.frame import Frame, NamedPoint
from ..core.sets.segment import Segment
from ..execution.limits import read_limits
from ..execution.runners import OutOfTime, WorkerLost
from ..showing.display import counted
from ..showing.notation import Text
from ..storage import documents
from ..storage.documents import Codec, Data
from .computation import Computation, find_sample
from .entry import Saved, public
from .limited import limited
from .pickles import public_class

if TYPE_CHECKING:
    from .. import Branch, ParametricSegment, SolutionCase


@contextmanager
def keeping_the_work(computation: Computation[Any, Any, Any]) -> Iterator[None]:
    """If a computation is cut short in here, raise the error that holds its work so far."""
    try:
        yield
    except OutOfTime:
        raise ComputationTimeout._of(computation, "the time limit has passed") from None
    except WorkerLost as error:
        raise WorkerError._of(computation, f"a worker died ({error})") from error.__cause__


@public
class UnfinishedComputation(Exception, Saved):
    """The base of :class:`ComputationTimeout` and :class:`WorkerError`: it holds the work so far.

    It prints the cases that it has, the generic one first, or else a :meth:`sample`.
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

    _computation: Computation[Any, Any, Any]
    _cause: str

    @classmethod
    def _of(cls, computation: Computation[Any, Any, Any], cause: str) -> UnfinishedComputation:
        parts = computation.question.settled(computation.tree.values())
        finished = counted(len(parts), *computation.question.nouns)
        left = counted(len(computation.tree.open), "segment")
        error = cls(
            f"{cause}, with {finished} finished and {left} open; call resume() on this error to go on"
        )
        error._computation, error._cause = computation, cause
        return error

    def __str__(self) -> str:
        return "\n".join([self.args[0], *self._table(brief=True)])

    def _table(self, brief: bool) -> list[str]:
        question, tree = self._computation.question, self._computation.tree
        style = Text(self._frame.ring, brief=brief)
        style.tidies = question.tidies
        lines = question.lines_so_far(style, tree.values(), tree.open_nodes())
        if (sample := self._computation.sample) and not tree.values():
            values = zip(style.ring.spec.parameters, sample.point.values)
            where = ", ".join(f"{style.name(u)} = {value}" for u, value in values)
            own = "\n".join(question.sample_lines(style, sample.parts)).splitlines()
            title = f"only a sample, which sample() returns; at {where or 'the one point'}:"
            lines += [title, *(style.indent + line for line in own)]
        return [*lines, f"to ask for less: {question.lesser}"] if question.lesser else lines

    @property
    def _frame(self) -> Frame:
        return self._computation.problem.frame

    def __reduce__(self) -> tuple[object, ...]:
        return *Saved.__reduce__(self), {"args": self.args}

    def _public(self, segments: Sequence[Segment]) -> list[ParametricSegment]:
        return [
            public_class("ParametricSegment")._of(self._frame, [segment]) for segment in segments
        ]

    def finished_segments(self) -> list[ParametricSegment]:
        """Return the segments on which the recursion is finished. This takes no time.

        OUTPUT: a list of segments

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.finished_segments())
            []
        """
        question = self._computation.question
        segments = question.finished_segments(question.settled(self._computation.tree.values()))
        return self._public(segments)

    def finished_cases(self) -> list[SolutionCase]:
        """Return the cases that :func:`solve_parametric` has finished, the generic one first.

        OUTPUT: a list of :class:`~sage_mcgb.SolutionCase`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: try: solve_parametric("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.finished_cases())
            []
        """
        question, problem = self._computation.question, self._computation.problem
        return question.finished_cases(problem, self._computation.tree.values())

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
        question, problem = self._computation.question, self._computation.problem
        return question.finished_branches(problem, self._computation.tree.values())

    @limited(is_long=True)
    def sample(self) -> tuple[NamedPoint, object]:
        """Return one point, and the exact answer there. It proves nothing about any other point.

        A call with a time limit looks for it as soon as a third of the time has passed without a case.
        If that has not found one, it is computed here.

        OUTPUT: a dict from the parameters to numbers, and an answer: the number, for counts and ranks; the
        reduced Gröbner basis, for bases and systems; the list of solutions, or their case if they are
        infinitely many; the truth of a formula; or the value, for values by cases

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: try: count_solutions("a*x^3 + b*x + 1", "a,b", timeout=0)
            ....: except TimeoutError as error: print(error.sample())
            ({a: 8, b: 11}, 3)
        """
        question, problem = self._computation.question, self._computation.problem
        if (found := self._computation.sample or find_sample(problem, question)) is None:
            raise ValueError("no sample point with coordinates in the coefficient field was found")
        return self._frame.export_point(found.point.values), question.answer_at(problem, found)

    def open_segments(self) -> list[ParametricSegment]:
        """Return the segments that remain. With the finished ones they partition the whole.

        OUTPUT: a list of segments

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.open_segments())
            [all parameter values]
        """
        question, problem = self._computation.question, self._computation.problem
        segments = question.open_segments(problem, self._computation.tree.open_nodes())
        return self._public(segments)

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
        computation = replace(self._computation, tree=self._computation.tree.copy())
        with keeping_the_work(computation):
            return computation.run(read_limits(timeout, executor, processes, progress))

    def to_json(self) -> str:
        """Return the state as a versioned JSON document.

        OUTPUT: a string

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try: MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error: print(error.to_json())
            {"format":"sage_mcgb","version":1,"type":"ComputationTimeout",...}
        """
        content = {"cause": self._cause} | self._computation.write(Codec(self._frame))
        return documents.dump(type(self).__name__, self._frame, content)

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
            return kinds[data["type"]]._of(Computation.read(codec, data), data["cause"])

        return documents.load(text, list(kinds), read)


class ComputationTimeout(UnfinishedComputation, TimeoutError):
    """The time limit has passed. See :class:`UnfinishedComputation` for what it holds."""


class WorkerError(UnfinishedComputation, RuntimeError):
    """A worker died. See :class:`UnfinishedComputation` for what it holds."""
