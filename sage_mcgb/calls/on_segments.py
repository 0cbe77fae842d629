"""The questions that the recursion on segments answers."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TypeVar

from ..algorithms.branches import (
    AnyBranch,
    Counted,
)
from ..algorithms.ideals.values import Valued
from ..algorithms.solving.case_analysis import Described
from ..algorithms.systems import recursion
from ..algorithms.systems.recursion import Node
from ..core.problem import Problem
from ..core.sets.points import Point, contains, segment_of
from ..core.sets.segment import Segment
from ..execution.tree import walk
from ..storage.documents import Codec, Data
from .question import Outcome, Question, Result

OnSegment = TypeVar("OnSegment", bound=AnyBranch | Counted | Described | Valued)


class OnSegments(Question[Node, OnSegment, Outcome, Result]):
    """A task is a node of the recursion, and each part holds on a segment."""

    def roots(self, problem: Problem) -> list[Node]:
        return recursion.roots(problem)

    def advance(self, problem: Problem, task: Node, /) -> tuple[list[OnSegment], list[Node]]:
        return recursion.take_step(self.step, problem, task)

    def finished_segments(self, parts: Sequence[OnSegment]) -> list[Segment]:
        return [part.segment for part in parts]

    def open_segments(self, problem: Problem, tasks: Sequence[Node]) -> list[Segment]:
        return [node.segment for node in tasks]

    def parts_at(self, problem: Problem, point: Point) -> list[OnSegment]:
        # Each stratum keeps its position, by which a question may look up further input.
        part, strata = segment_of(problem.ring, point), problem.strata
        position = next(
            i for i, own in enumerate(problem.stratified()) if contains(own.segment, point)
        )
        there = problem._replace(
            segments=(part,), strata=strata and tuple(s._replace(segment=part) for s in strata)
        )
        return walk([Node(part, stratum=position)], "segments", partial(self.sample_step, there))

    def sample_step(self, problem: Problem, task: Node, /) -> tuple[list[OnSegment], list[Node]]:
        """Do a step at a sample point, where a simpler one may do."""
        return self.advance(problem, task)

    def write_task(self, codec: Codec, task: Node) -> Data:
        data: Data = {"segment": codec.write_segment(task.segment), "generic": task.is_generic}
        if task.stratum:
            data["stratum"] = task.stratum
        if task.wants_preview:
            data["preview"] = True
        return data | {"origin": codec.write_origin(task.inherited)} if task.inherited else data

    def read_task(self, codec: Codec, data: Data, problem: Problem) -> Node:
        segment = codec.read_segment(data["segment"])
        inherited = codec.read_origin(data["origin"]) if "origin" in data else None
        is_generic, wants_preview = bool(data.get("generic")), bool(data.get("preview"))
        return Node(segment, inherited, is_generic, int(data.get("stratum", 0)), wants_preview)
