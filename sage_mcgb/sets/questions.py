"""The question that makes a real set of a formula."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..algorithms.real.quantifiers import eliminated
from ..algorithms.real.rationals import with_values
from ..calls.pickles import public_class
from ..calls.question import Sample
from ..calls.stages import AboutRealPoints, Stage
from ..core.problem import Problem
from ..core.sets.formulas import TRUE, Formula
from ..core.sets.points import Point
from ..execution import logbook
from ..showing.notation import Text
from ..storage.documents import Codec, Data

if TYPE_CHECKING:
    from .. import SemialgebraicSet


class WhereItHolds(AboutRealPoints[Formula, Formula, "SemialgebraicSet"]):
    """The points at which the formula of a problem holds."""

    goal = "real set"

    def roots(self, problem: Problem) -> list[Stage]:
        return [Stage.EVERYWHERE]

    def step(self, problem: Problem, task: Stage) -> tuple[list[Formula], list[Stage]]:
        return [
            logbook.timed("quantifiers", eliminated, problem.ring, problem.real_conditions())
        ], []

    def conclude(self, problem: Problem, parts: list[Formula]) -> Formula:
        return parts[0]

    def result(self, problem: Problem, parts: list[Formula], outcome: Formula) -> SemialgebraicSet:
        return public_class("SemialgebraicSet")._of(
            problem.ring, outcome, problem.notes, problem.declared
        )

    def lines_so_far(
        self, style: Text, parts: Sequence[Formula], tasks: Sequence[Stage]
    ) -> list[str]:
        return []

    def parts_at(self, problem: Problem, point: Point) -> list[Formula]:
        known = dict(enumerate(point.values, problem.ring.width))
        there = with_values(problem.ring, problem.real_conditions(), known)
        return [eliminated(problem.ring, there)]

    def answer_at(self, problem: Problem, sample: Sample[Formula]) -> bool:
        return sample.parts[0] == TRUE

    def sample_lines(self, style: Text, parts: Sequence[Formula]) -> list[str]:
        return ["the formula holds" if parts[0] == TRUE else "the formula does not hold"]

    def write_part(self, codec: Codec, part: Formula) -> Data:
        return {"formula": codec.write_formula(part)}

    def read_part(self, codec: Codec, data: Data) -> Formula:
        return codec.read_formula(data["formula"])
