"""The questions whose answer is a value on each segment."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..algorithms.ideals.values import Table, Valued, collected, grouped
from ..algorithms.systems.recursion import Node
from ..by_cases import ByCases
from ..core.problem import Problem
from ..showing import solutions, values
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .question import Outcome, Result, Sample
from .segments import OnSegments


class WithValues(OnSegments[Valued, Outcome, Result]):
    """Each part has a value."""

    @property
    def subject(self) -> str:
        """What the values are, as ``showing/values.py`` names it."""
        return self.goal

    def lines_so_far(
        self, style: Text, parts: Sequence[Valued], tasks: Sequence[Node]
    ) -> list[str]:
        lines = values.table_lines(style, self.subject, grouped(parts, is_quick=True))
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Valued) -> Data:
        return {
            "segment": codec.write_segment(part.segment),
            "value": codec.write_value(part.value),
        }

    def read_part(self, codec: Codec, data: Data) -> Valued:
        return Valued(codec.read_segment(data["segment"]), codec.read_value(data["value"]))


class AboutValues(WithValues[Table, ByCases]):
    """The result maps each value to its points."""

    def conclude(self, problem: Problem, parts: list[Valued]) -> Table:
        return collected(parts, problem.segments)

    def result(self, problem: Problem, parts: list[Valued], outcome: Table) -> ByCases:
        return ByCases(problem, self.subject, outcome)

    def answer_at(self, problem: Problem, sample: Sample[Valued]) -> Any:
        table = {part.value: [part.segment] for part in sample.parts}
        return ByCases(problem, self.subject, table).at(sample.point.values)
