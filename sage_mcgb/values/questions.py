"""The questions whose answer is a value on each segment."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, ClassVar

from ..algorithms.ideals.values import Valued, collected, grouped
from ..algorithms.systems.recursion import Node
from ..calls.on_segments import OnSegments
from ..calls.pickles import public_class
from ..calls.question import Outcome, Result, Sample
from ..core.problem import Problem
from ..core.sets.segment import Segment
from ..showing import solutions
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .kinds import Subject, valued_lines
from .tables import ComplexTable

if TYPE_CHECKING:
    from .by_cases import ByCases

#: Each value with the disjoint segments on which it is taken.
Sets = dict[Hashable, list[Segment]]


class WithValues(OnSegments[Valued, Outcome, Result]):
    """Each part has a value."""

    subject: ClassVar[Subject]

    def lines_so_far(
        self, style: Text, parts: Sequence[Valued], tasks: Sequence[Node]
    ) -> list[str]:
        kind, table = self.subject.kind, grouped(parts, None)
        in_order = {value: table[value] for value in kind.in_order(table)}
        lines = valued_lines(style, kind, in_order)
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Valued) -> Data:
        value = self.subject.kind.write(codec, part.value)
        return {"segment": codec.write_segment(part.segment), "value": value}

    def read_part(self, codec: Codec, data: Data) -> Valued:
        value = (
            data["value"] if "value" in data else data["number"]
        )  # as ranks had it up to release 1.2
        return Valued(codec.read_segment(data["segment"]), self.subject.kind.read(codec, value))

    def answer_at(self, problem: Problem, sample: Sample[Valued]) -> object:
        return self.subject.kind.at(problem.frame, sample.parts[0].value, sample.point)


class AboutValues(WithValues[Sets, "ByCases"]):
    """The result maps each value to its points."""

    def conclude(self, problem: Problem, parts: list[Valued]) -> Sets:
        return collected(parts, self.subject.kind.holds_on, problem.segments)

    def result(self, problem: Problem, parts: list[Valued], outcome: Sets) -> ByCases:
        return public_class("ByCases")(
            self.subject, ComplexTable(problem, self.subject.kind, outcome)
        )
