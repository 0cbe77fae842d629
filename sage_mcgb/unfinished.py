"""Computations that were cut short, and how to take them up again."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

from ._running import Limits, check_choice, read_limits, running
from .algorithms import verification
from .algorithms.ksw import DICKSON_CHOICES
from .algorithms.runners import OutOfTime, Runner, WorkerLost
from .algorithms.search import ALGORITHMS, Search
from .branch import Branch
from .core.session import shielded
from .core.singular import Poly
from .io import storage
from .io.display import counted
from .io.reading import Setting, read_setting
from .io.rings import Declared
from .io.storage import Codec, Data
from .io.stored_search import read_search, write_search
from .segment import ParametricSegment

_GOALS = ("basis", "system", "verdict", "system of candidate")


class _Job(NamedTuple):
    """A search, what it is for, and the polynomials to examine if there are any."""

    setting: Setting
    search: Search
    goal: str
    candidate: Sequence[Poly] = ()

    def _outcome(self, runner: Runner) -> Any:
        search = self.search
        if self.goal == "basis":
            return search.minimal_basis(runner)
        if self.goal == "system":
            return search.system(runner)
        strata = [stratum._replace(forms=None) for stratum in search.explore(runner)]
        task = verification.examine if self.goal == "verdict" else verification.system_of
        runner.submit(None, task, strata, search.basis, self.candidate)
        return runner.collect()[1]

    def finish(self, limits: Limits) -> Any:
        try:
            with running(self.search.problem, limits) as runner:
                return self._outcome(runner)
        except OutOfTime:
            raise ComputationTimeout._of(self, "the time limit has passed") from None
        except WorkerLost as error:
            raise WorkerError._of(self, f"a worker died ({error})") from error.__cause__


def _solving(
    generators: Any, declared: Declared, segment: Any, algorithm: str, dickson: str, goal: str
) -> _Job:
    """Check and read the arguments that a basis and a system share."""
    check_choice(algorithm, "algorithm", ALGORITHMS)
    check_choice(dickson, "dickson", DICKSON_CHOICES)
    setting, _ = read_setting(generators, declared, segment)
    return _Job(setting, Search.start(setting.problem, algorithm, dickson), goal)


class UnfinishedComputation(Exception):
    """The base of :class:`ComputationTimeout` and :class:`WorkerError`: it holds the work so far.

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

    _job: _Job
    _cause: str

    @classmethod
    def _of(cls, job: _Job, cause: str) -> UnfinishedComputation:
        finished = counted(len(job.search.strata()), "branch", "branches")
        state = f"with {finished} finished and {counted(len(job.search.open), 'segment')} open"
        error = cls(f"{cause}, {state}; call resume() on this error to go on")
        error._job, error._cause = job, cause
        return error

    def __reduce__(self) -> tuple[Any, ...]:
        return UnfinishedComputation.from_json, (self.to_json(),)

    def finished_segments(self) -> list[ParametricSegment]:
        """Return the segments on which the leading monomials are known. This takes no time.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try:
            ....:     MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error:
            ....:     print(error.finished_segments())
            []
        """
        frame = self._job.setting.frame
        return [ParametricSegment._of(frame, [s.cell]) for s in self._job.search.strata()]

    @shielded
    def finished_branches(self) -> list[Branch]:
        """Return branches with faithful bases for :meth:`finished_segments`.

        The default algorithm puts off its lifts to the end, so they are computed in this call.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try:
            ....:     MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error:
            ....:     print(error.finished_branches())
            []
        """
        return [Branch(self._job.setting.frame, p) for p in self._job.search.finished_pieces()]

    def open_segments(self) -> list[ParametricSegment]:
        """Return the segments that remain. With the finished ones they partition the whole.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try:
            ....:     MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error:
            ....:     print(error.open_segments())
            [all parameter values]
        """
        frame, nodes = self._job.setting.frame, self._job.search.open
        return [ParametricSegment._of(frame, [nodes[path].cell]) for path in sorted(nodes)]

    @shielded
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

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try:
            ....:     MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error:
            ....:     print(list(error.resume()))
            [a*x - 1]
        """
        from .minimal import MinimalCGB
        from .system import ComprehensiveGroebnerSystem
        from .verdict import Verdict

        job = self._job._replace(search=self._job.search.copy())
        outcome = job.finish(read_limits(timeout, executor, processes, progress))
        if job.goal == "basis":
            return MinimalCGB._of(job.setting, *outcome)
        if job.goal == "verdict":
            return Verdict(job.setting, job.candidate, outcome)
        if job.goal == "system":
            return ComprehensiveGroebnerSystem._of(job.setting, outcome)
        return ComprehensiveGroebnerSystem._of_candidate(job.setting, job.candidate, *outcome)

    @shielded
    def to_json(self) -> str:
        """Return the state as a versioned JSON document.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: try:
            ....:     MinimalCGB("a*x - 1", "a", timeout=0)
            ....: except TimeoutError as error:
            ....:     print(error.to_json())
            {"format":"sage_mcgb","version":1,"type":"ComputationTimeout",...}
        """
        setting, search, goal, candidate = self._job
        codec = Codec(setting.frame)
        content = {"cause": self._cause, "goal": goal, "candidate": codec.write_polys(candidate)}
        content |= codec.write_setting(setting) | write_search(codec, search)
        return storage.dump(type(self).__name__, setting.frame, content)

    @staticmethod
    @shielded
    def from_json(text: str) -> UnfinishedComputation:
        """Rebuild the error from the output of :meth:`to_json`.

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
            if data["goal"] not in _GOALS:
                raise ValueError("the goal is unknown")
            setting = codec.read_setting(data)
            search = read_search(codec, data, setting.problem)
            job = _Job(setting, search, data["goal"], codec.read_polys(data["candidate"]))
            return kinds[data["type"]]._of(job, data["cause"])

        return storage.load(text, list(kinds), read)


class ComputationTimeout(UnfinishedComputation, TimeoutError):
    """The time limit has passed. See :class:`UnfinishedComputation` for what it holds."""


class WorkerError(UnfinishedComputation, RuntimeError):
    """A worker died. See :class:`UnfinishedComputation` for what it holds."""
