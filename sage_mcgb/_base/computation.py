"""What each entry point asks of the recursion, and how that is run, stopped and resumed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..algorithms.bases import verification
from ..algorithms.bases.lift_on_demand import faithful_system, minimal_basis
from ..algorithms.bases.mcgb_main import mcgb_main
from ..algorithms.branches import by_number, members_of
from ..algorithms.real.questions import elimination_step, real_counting_step
from ..algorithms.solving import case_analysis
from ..algorithms.solving.counts import counting_step
from ..algorithms.solving.ranks import by_rank, rank_step
from ..algorithms.systems.generic_branch import dense_segment, generic_step
from ..algorithms.systems.groebner_cover import cover_step, groebner_cover
from ..algorithms.systems.ksw import ksw_step
from ..algorithms.systems.members import with_members
from ..algorithms.systems.recursion import Node, Step, roots
from ..algorithms.systems.ways import unlifted_step
from ..core.problem import Problem
from ..core.rings import engines
from ..core.rings.singular import Poly
from ..core.sets import set_algebra
from ..core.sets.segment import Segment
from ..core.tasks import TaskContext
from ..execution import logbook
from ..execution.limits import Limits
from ..execution.tree import Tree
from ..showing import bars
from ..strategy import STRATEGY
from .limited import running

ALGORITHMS = ("lift", "ksw")


class Goal(NamedTuple):
    """The step at each node, and the last stage, which turns the finished cases into the result.

    The last stage takes the problem, the cases and, if there is one, the basis to be verified.
    The steps of a real question hand out jobs, however small the system is.
    """

    step: Step
    last_stage: Callable[..., Any] | None = None
    roots: Callable[[Problem], list[Node]] = roots
    has_candidate: bool = False
    is_real: bool = False


def _with_members(problem: Problem, cases: list[Any]) -> list[Any]:
    return [part for branch in cases for part in with_members(problem, branch)]


def _verified_cover(problem: Problem, cases: list[Any], candidate: Sequence[Poly]) -> Any:
    findings = verification.examine(problem, cases, candidate, minimality=False)
    return findings, [] if findings.unfaithful or findings.gap else groebner_cover(problem, cases)


def _mcgb_main(problem: Problem, cases: list[Any]) -> Any:
    return mcgb_main(cases, members_of(cases))


def _solutions(problem: Problem, cases: list[Any]) -> Any:
    return case_analysis.merged(cases)


def _counts(problem: Problem, cases: list[Any]) -> Any:
    is_short = len(cases) <= STRATEGY.long_table
    return {n: set_algebra.merged(s) if is_short else s for n, s in by_number(cases).items()}


def _one_root(problem: Problem) -> list[Node]:
    return [Node(segment) for segment in problem.segments[:1]]


def _dense_root(problem: Problem) -> list[Node]:
    return [Node(part) for part in problem.segments[:1] or [dense_segment(problem)]]


GOALS = {
    "basis": Goal(partial(unlifted_step, will_lift=True), minimal_basis),
    "system": Goal(partial(unlifted_step, will_lift=True), faithful_system),
    "cases": Goal(unlifted_step, _with_members),
    "cover": Goal(cover_step, groebner_cover),
    "verdict": Goal(unlifted_step, verification.examine, has_candidate=True),
    "system of candidate": Goal(unlifted_step, verification.system_of, has_candidate=True),
    "cover of candidate": Goal(cover_step, _verified_cover, has_candidate=True),
    "generic branch": Goal(generic_step, roots=_dense_root),
    "solutions": Goal(case_analysis.solving_step, _solutions),
    "generic solution": Goal(case_analysis.generic_solving_step, roots=_dense_root),
    "counts": Goal(counting_step, _counts),
    "generic counts": Goal(partial(counting_step, is_generic=True), _counts),
    "real counts": Goal(real_counting_step, roots=_one_root, is_real=True),
    "generic real counts": Goal(
        partial(real_counting_step, is_generic=True), roots=_one_root, is_real=True
    ),
    "real set": Goal(elimination_step, roots=_one_root, is_real=True),
    "ranks": Goal(rank_step, by_rank),
}


def _last_stage(problem: Problem, goal: str, stage: Callable[..., Any], *arguments: Any) -> Any:
    return logbook.timed(f"last stage, for the {goal}", stage, problem, *arguments)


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
        """Return a computation in which only the roots are open."""
        return cls(problem, Tree.of(GOALS[goal].roots(problem)), goal, **options)

    def cases(self) -> list[Any]:
        """Return the cases found so far, the generic one first."""
        return self.tree.values()

    def solvable(self) -> list[Segment]:
        """Return the segments with a solution. They are fewer than in any finished system."""
        return [b.segment for b in self.cases() if self.problem.ring.one not in b.monomials]

    def run(self, limits: Limits) -> Any:
        """Finish the recursion, and return what the goal asks for."""
        problem, goal = self.problem, GOALS[self.goal]
        step, last_stage = goal.step, goal.last_stage
        if self.algorithm == "ksw":
            step = partial(ksw_step, dickson=self.dickson)
            last_stage = _mcgb_main if self.goal == "basis" else None
        further = [self.candidate] if goal.has_candidate else []
        is_large = engines.is_large(problem.generators)
        is_watched = (is_large and bool(limits.progress)) or bars.is_interactive()
        context = TaskContext(problem.frame, problem)
        with running(context, limits, is_watched, is_large or goal.is_real) as runner:
            self.tree.grow(runner, "segments", step)
            if last_stage is None:
                return self.cases()
            runner.submit(None, _last_stage, self.goal, last_stage, self.cases(), *further)
            return runner.collect()[1]
