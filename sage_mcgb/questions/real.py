"""The questions about real points. They have no tree of segments, but one or two stages."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from itertools import chain, tee

from ..algorithms.real.counting import system_of
from ..algorithms.real.elimination import holds_at
from ..core.problem import Problem
from ..core.sets.formulas import all_of
from ..core.sets.points import Point, sample_points
from ..core.sets.segment import Segment
from ..storage.documents import Codec, Data
from .question import Outcome, Part, Question, Result


class Stage(Enum):
    """The points for which a stage answers. The open cells are far quicker, and give something to show."""

    OPEN_CELLS = "on open cells"
    EVERYWHERE = "everywhere"


class AboutRealPoints(Question[Stage, Part, Outcome, Result]):
    """A task is a stage, and each part holds on a set that a formula describes."""

    has_long_conclusion = False

    def finished_segments(self, parts: Sequence[Part]) -> list[Segment]:
        return []

    def open_segments(self, problem: Problem, tasks: Sequence[Stage]) -> list[Segment]:
        return list(problem.segments) if tasks else []

    def sample_point(self, problem: Problem) -> Point | None:
        """It must satisfy the conditions on the parameters alone, where some of the points tried do."""
        ring = problem.ring
        tried = (point for segment in problem.segments for point in sample_points(segment))
        inside, again = tee(p for p in tried if holds_at(ring, problem.domain, p.values))
        guard = all_of(problem.declared, system_of(problem).guard_and_rest()[0])
        apt = (point for point in inside if holds_at(ring, guard, point.values))
        return next(chain(apt, again), None)

    def write_task(self, codec: Codec, task: Stage) -> Data:
        return {"stage": task.value}

    def read_task(self, codec: Codec, data: Data, problem: Problem) -> Stage:
        if "stage" in data:
            return Stage(data["stage"])
        # Release 1.1.0 wrote whether the stage before had been the generic one.
        return Stage.EVERYWHERE if data["generic"] else self.roots(problem)[0]
