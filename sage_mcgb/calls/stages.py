"""The questions about real points. They have no tree of segments, but one or two stages."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

from sage.rings.rational_field import QQ

from ..algorithms.real.counting import system_of
from ..algorithms.real.quantifiers import holds_at, some_point
from ..core.problem import Problem
from ..core.rings.block_ring import BlockRing
from ..core.sets.formulas import TRUE, Formula, all_of
from ..core.sets.points import Point, sample_points
from ..core.sets.segment import Segment
from ..storage.documents import Codec, Data
from .question import Outcome, Part, Question, Result


class Stage(Enum):
    """The points for which a stage answers. The open cells are far quicker, and give something to show."""

    OPEN_CELLS = "on open cells"
    EVERYWHERE = "everywhere"


def _rational_point(ring: BlockRing, formula: Formula) -> Point | None:
    """Return the point at which a covering first finds a formula to hold, if that is rational."""
    if (found := some_point(ring, formula)) is None:
        return None
    values = [found.get(i, QQ.zero()) for i in range(ring.width, ring.work.ngens())]
    return Point(QQ, tuple(map(QQ, values))) if all(value in QQ for value in values) else None


class AboutRealPoints(Question[Stage, Part, Outcome, Result]):
    """A task is a stage, and each part holds on a set that a formula describes."""

    has_long_conclusion = False

    def finished_segments(self, parts: Sequence[Part]) -> list[Segment]:
        return []

    def open_segments(self, problem: Problem, tasks: Sequence[Stage]) -> list[Segment]:
        return list(problem.segments) if tasks else []

    def sample_point(self, problem: Problem) -> Point | None:
        """Return a rational point, which satisfies the conditions on the parameters alone if any that is found does.

        Points with unrelated integers come first, since they are the most typical. If none of them will do, a covering
        of the space searches on.
        """
        ring = problem.ring
        tried = [point for segment in problem.segments for point in sample_points(segment)]
        guard = all_of(problem.declared, system_of(problem).guard_and_rest()[0])
        for wish in (guard, TRUE):
            where = all_of(problem.real_points(), wish)
            point = next((p for p in tried if holds_at(ring, where, p.values)), None)
            if point := point or _rational_point(ring, where):
                return point
        return None

    def write_task(self, codec: Codec, task: Stage) -> Data:
        return {"stage": task.value}

    def read_task(self, codec: Codec, data: Data, problem: Problem) -> Stage:
        if "stage" in data:
            return Stage(data["stage"])
        # Release 1.1.0 wrote whether the stage before had been the generic one.
        return Stage.EVERYWHERE if data["generic"] else self.roots(problem)[0]
