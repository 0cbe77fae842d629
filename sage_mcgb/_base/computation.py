"""Run the algorithms under the limits of a public call."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, NamedTuple

from ..algorithms import verification
from ..algorithms.branches import members_of
from ..algorithms.cover_first import minimal_basis
from ..algorithms.ksw import ksw_step
from ..algorithms.mcgb_main import mcgb_main
from ..algorithms.partition import compact_system
from ..algorithms.recursion import Cases, roots
from ..algorithms.unlifted import unlifted_step
from ..core import engines
from ..core.packing import ProblemContext
from ..core.problem import Problem
from ..core.singular import Poly
from ..execution.limits import Limits, runner_for
from ..execution.runners import OutOfTime, Runner, Task, WorkerLost
from ..execution.tree import Tree
from ..showing import bars

ALGORITHMS = ("lift", "ksw")
GOALS = ("basis", "system", "verdict", "system of candidate")


@contextmanager
def running(problem: Problem, limits: Limits) -> Iterator[Runner]:
    """Provide a runner for tasks on a problem, and show its progress."""
    is_watched = bars.is_interactive() or bool(
        limits.progress and engines.is_large(problem.generators)
    )
    runner = runner_for(ProblemContext(problem), limits, is_watched)
    with bars.showing(limits.progress), closing(runner):
        yield runner


def run_once(problem: Problem, limits: Limits, task: Task, *arguments: Any) -> Any:
    """Run one task that leaves nothing to resume from."""
    try:
        with running(problem, limits) as runner:
            runner.submit(None, task, *arguments)
            return runner.collect()[1]
    except OutOfTime:
        raise TimeoutError("the time limit has passed; the basis itself is unchanged") from None
    except WorkerLost as error:
        raise RuntimeError(f"the process that did the work died: {error}") from None


def _last_stage(
    problem: Problem, goal: str, algorithm: str, cases: Cases, candidate: Sequence[Poly]
) -> Any:
    if goal == "verdict":
        return verification.examine(problem, cases, candidate)
    if goal == "system of candidate":
        return verification.system_of(problem, cases, candidate)
    if algorithm == "ksw":
        return mcgb_main(cases.branches, members_of(cases.branches))
    found = minimal_basis(problem, cases)
    return found if goal == "basis" else compact_system(problem.segment, found.members)


class Computation(NamedTuple):
    """The recursion on a problem, and what is to be made of its cases: one of ``GOALS``."""

    problem: Problem
    tree: Tree
    goal: str
    algorithm: str = "lift"
    dickson: str = "faithful"
    candidate: Sequence[Poly] = ()

    @classmethod
    def start(cls, problem: Problem, goal: str, **options: Any) -> Computation:
        """Return a computation in which only the root is open."""
        return cls(problem, Tree(dict(zip([()], roots(problem)))), goal, **options)

    def cases(self) -> Cases:
        """Return the cases found so far."""
        return Cases.joined(self.tree.values())

    def run(self, limits: Limits) -> Any:
        """Finish the recursion, and return what the goal asks for."""
        is_ksw = self.algorithm == "ksw"
        with running(self.problem, limits) as runner:
            step = partial(ksw_step, dickson=self.dickson) if is_ksw else unlifted_step
            self.tree.grow(runner, "segments", step)
            if is_ksw and self.goal == "system":
                return self.cases().branches
            runner.submit(
                None, _last_stage, self.goal, self.algorithm, self.cases(), self.candidate
            )
            return runner.collect()[1]
