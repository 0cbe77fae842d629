"""The questions whose parts are the branches of a Gröbner system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..algorithms.bases.lift_on_demand import faithful_branches
from ..algorithms.branches import AnyBranch, FaithfulBranch, Origin, UnliftedBranch
from ..algorithms.systems import recursion
from ..algorithms.systems.choice import Purpose
from ..algorithms.systems.ksw import DICKSON_CHOICES, ksw_step
from ..algorithms.systems.node_bases import basis_of
from ..algorithms.systems.recursion import Node
from ..algorithms.systems.ways import unlifted_step
from ..calls.arguments import check_choice
from ..calls.on_segments import OnSegments
from ..calls.question import Outcome, Result, Sample
from ..core.problem import Problem
from ..core.rings.protocols import Poly
from ..core.sets.points import reduced_basis_at, segment_of
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from ..showing import display
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .branch import Branch

ALGORITHMS = ("lift", "ksw")


class AboutBranches(OnSegments[Any, Outcome, Result]):
    """The parts are branches. The default step leaves them unlifted, and that of KSW makes them faithful."""

    nouns = ("branch", "branches")
    tidies = True

    def step(self, problem: Problem, task: Node, /) -> tuple[list[Any], list[Node]]:
        return unlifted_step(problem, task)

    def lines_so_far(
        self, style: Text, parts: Sequence[AnyBranch], tasks: Sequence[Node]
    ) -> list[str]:
        return [display.cases(style, parts)] if parts else []

    def sample_step(self, problem: Problem, task: Node, /) -> tuple[list[Any], list[Node]]:
        """The reduced basis at the point needs no lift, whatever the question is."""
        return recursion.take_step(unlifted_step, problem, task)

    def answer_at(self, problem: Problem, sample: Sample[Any]) -> object:
        there = problem.restricted([segment_of(problem.ring, sample.point)])
        there = there.on(there.stratified()[0])
        basis = basis_of(there, sample.parts[0].origin)
        return reduced_basis_at([g.poly for g in basis], problem.ring, sample.point)

    def finished_branches(self, problem: Problem, parts: Sequence[Any]) -> list[Branch]:
        if any(isinstance(part, UnliftedBranch) for part in parts):
            parts = faithful_branches(problem, parts)
        return [Branch(problem.frame, branch) for branch in parts]

    def write_part(self, codec: Codec, part: AnyBranch) -> Data:
        """Only a faithful branch carries its polynomials. The others can be computed from the origin."""
        data: Data = {
            "segment": codec.write_segment(part.segment),
            "monomials": codec.write_monomials(part.monomials),
        }
        if isinstance(part, FaithfulBranch):
            return data | {"basis": codec.write_members(part.members)}
        if part.homogeneous:
            data["homogeneous"] = list(map(list, part.homogeneous))
        return data | {"basis": None, "origin": codec.write_origin(part.origin)}

    def read_part(self, codec: Codec, data: Data) -> AnyBranch:
        segment, monomials = (
            codec.read_segment(data["segment"]),
            codec.read_monomials(data["monomials"]),
        )
        if data["basis"] is not None:
            return FaithfulBranch(segment, monomials, tuple(codec.read_members(data["basis"])))
        if "source" in data:  # the first release wrote only the equations of the origin
            source = Variety.of(codec.ring, codec.read_polys(data["source"]))
            return UnliftedBranch(segment, monomials, Origin(Segment(source)))
        homogeneous = tuple(tuple(map(int, t)) for t in data.get("homogeneous", ()))
        return UnliftedBranch(
            segment, monomials, codec.read_origin(data["origin"]), (), homogeneous
        )


@dataclass(frozen=True)
class AboutFaithfulBranches(AboutBranches[Outcome, Result]):
    """The answer lies in the ideal, by lifts at the end or by the paper's algorithm."""

    algorithm: str = "lift"
    dickson: str = "faithful"

    def __post_init__(self) -> None:
        check_choice(self.algorithm, "algorithm", ALGORITHMS)
        check_choice(self.dickson, "dickson", DICKSON_CHOICES)

    def step(self, problem: Problem, task: Node) -> tuple[list[Any], list[Node]]:
        if self.algorithm == "ksw":
            return ksw_step(problem, task, self.dickson)
        return unlifted_step(problem, task, Purpose.LIFTS)

    def write_options(self, codec: Codec) -> Data:
        return {"algorithm": self.algorithm, "dickson": self.dickson}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        return {"algorithm": data["algorithm"], "dickson": data["dickson"]}


@dataclass(frozen=True)
class AboutACandidate(AboutBranches[Outcome, Result]):
    """Some polynomials are to be compared with the branches of the ideal."""

    candidate: Sequence[Poly]

    def write_options(self, codec: Codec) -> Data:
        return {"candidate": codec.write_polys(self.candidate)}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        return {"candidate": codec.read_polys(data["candidate"])}
