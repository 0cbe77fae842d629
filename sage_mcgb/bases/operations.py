"""The questions whose answer is an ideal by cases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from ..algorithms.branches import AnyBranch, UnliftedBranch
from ..algorithms.flat.operations import operation_step
from ..algorithms.flat.radicals import radical_step
from ..algorithms.ideals import operations
from ..algorithms.systems.recursion import Node
from ..calls.on_segments import OnSegments
from ..calls.pickles import public_class
from ..calls.question import Sample
from ..core.problem import Problem, Stratum
from ..core.rings.protocols import Poly
from ..core.sets.points import reduced_basis_at
from ..storage.documents import Codec, Data
from .branch import Branch
from .questions import AboutBranches

if TYPE_CHECKING:
    from .. import ComprehensiveGroebnerSystem

#: For each stratum of the first ideal of an operation, the generators of the second.
Operands = Sequence[tuple[Poly, ...]]


def system_with(problem: Problem, branches: Sequence[AnyBranch]) -> ComprehensiveGroebnerSystem:
    """Return the public system with some branches."""
    return public_class("ComprehensiveGroebnerSystem")._of(problem, branches)


@dataclass(frozen=True)
class Operation(AboutBranches[list[UnliftedBranch], "ComprehensiveGroebnerSystem"]):
    """The problem is given by strata, and each part is a branch of the result, with its members."""

    construction: ClassVar[operations.Operation]
    operands: Operands

    def step(self, problem: Problem, task: Node) -> tuple[list[UnliftedBranch], list[Node]]:
        second = self.operands[task.stratum]
        return operation_step(type(self).construction, second, problem, task)

    def conclude(self, problem: Problem, parts: list[UnliftedBranch]) -> list[UnliftedBranch]:
        return operations.joined_branches(problem, parts)

    def result(
        self, problem: Problem, parts: list[UnliftedBranch], outcome: list[UnliftedBranch]
    ) -> ComprehensiveGroebnerSystem:
        strata = (Stratum(b.segment, tuple(g.poly for g in b.members)) for b in outcome)
        return system_with(problem._replace(strata=tuple(strata)), outcome)

    sample_step = OnSegments.sample_step

    def answer_at(self, problem: Problem, sample: Sample[UnliftedBranch]) -> object:
        polys = [g.poly for g in sample.parts[0].members]
        return reduced_basis_at(polys, problem.ring, sample.point)

    def finished_branches(self, problem: Problem, parts: Sequence[Any]) -> list[Branch]:
        return [Branch(problem.frame, branch) for branch in parts]

    def write_part(self, codec: Codec, part: AnyBranch) -> Data:
        return codec.write_whole_branch(part)

    def read_part(self, codec: Codec, data: Data) -> AnyBranch:
        return codec.read_whole_branch(data)

    def write_options(self, codec: Codec) -> Data:
        return {"operands": list(map(codec.write_polys, self.operands))}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        return {"operands": [tuple(codec.read_polys(polys)) for polys in data["operands"]]}


class Elimination(Operation):
    goal, construction = "elimination", operations.elimination


class Intersection(Operation):
    goal, construction = "intersection", operations.intersection


class Quotient(Operation):
    goal, construction = "quotient", operations.quotient


class Saturation(Operation):
    goal, construction = "saturation", operations.saturation


class Radical(Operation):
    """It has no second ideal."""

    goal = "radical"

    def step(self, problem: Problem, task: Node) -> tuple[list[UnliftedBranch], list[Node]]:
        return radical_step(problem, task)
