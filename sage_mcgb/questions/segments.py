"""The questions that the recursion on segments answers: systems and bases, formulas, and numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from ..algorithms.bases.lift_on_demand import faithful_branches
from ..algorithms.branches import (
    AnyBranch,
    Counted,
    FaithfulBranch,
    Origin,
    UnliftedBranch,
    by_number,
)
from ..algorithms.ideals.values import Valued
from ..algorithms.solving.case_analysis import Described
from ..algorithms.solving.triangular import Description
from ..algorithms.systems import recursion
from ..algorithms.systems.choice import Purpose
from ..algorithms.systems.ksw import DICKSON_CHOICES, ksw_step
from ..algorithms.systems.node_bases import basis_of
from ..algorithms.systems.recursion import Node
from ..algorithms.systems.ways import unlifted_step
from ..core.problem import Problem
from ..core.rings.singular import Poly
from ..core.sets.points import Point, contains, reduced_basis_at, segment_of
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from ..execution.tree import walk
from ..showing import display, solutions
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .question import Outcome, Question, Result, Sample, as_count

ALGORITHMS = ("lift", "ksw")

Located = TypeVar("Located", bound=AnyBranch | Counted | Described | Valued)


def check_choice(value: Any, argument: str, choices: tuple[str, ...]) -> None:
    """Refuse an argument that is none of the choices."""
    if value not in choices:
        raise ValueError(f"{argument} must be {' or '.join(map(repr, choices))}, not {value!r}")


class OnSegments(Question[Node, Located, Outcome, Result]):
    """A task is a node of the recursion, and each part holds on a segment."""

    def roots(self, problem: Problem) -> list[Node]:
        return recursion.roots(problem)

    def advance(self, problem: Problem, task: Node, /) -> tuple[list[Located], list[Node]]:
        return recursion.take_step(self.step, problem, task)

    def finished_segments(self, parts: Sequence[Located]) -> list[Segment]:
        return [part.segment for part in parts]

    def open_segments(self, problem: Problem, tasks: Sequence[Node]) -> list[Segment]:
        return [node.segment for node in tasks]

    def parts_at(self, problem: Problem, point: Point) -> list[Located]:
        only = segment_of(problem.ring, point)
        nodes = [
            Node(only, stratum=node.stratum)
            for node in recursion.roots(problem)
            if contains(node.segment, point)
        ]
        there = problem._replace(segments=(only,))
        return walk(nodes, "segments", partial(self.advance, there))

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


class AboutBranches(OnSegments[Any, Outcome, Result]):
    """The parts are branches. The default step leaves them unlifted, and that of KSW makes them faithful."""

    nouns = ("branch", "branches")

    def step(self, problem: Problem, task: Node, /) -> tuple[list[Any], list[Node]]:
        return unlifted_step(problem, task)

    def lines_so_far(
        self, style: Text, parts: Sequence[AnyBranch], tasks: Sequence[Node]
    ) -> list[str]:
        return [display.cases(style, parts)] if parts else []

    def parts_at(self, problem: Problem, point: Point) -> list[Any]:
        """The reduced basis at the point needs no lift, whatever the question is."""
        return recursion.recurse(
            problem.restricted([segment_of(problem.ring, point)]), unlifted_step
        )

    def answer_at(self, problem: Problem, sample: Sample[Any]) -> Any:
        there = problem.restricted([segment_of(problem.ring, sample.point)])
        there = there.on(there.stratified()[0])
        basis = basis_of(there, sample.parts[0].origin)
        return reduced_basis_at([g.poly for g in basis], problem.ring, sample.point)

    def with_bases(self, problem: Problem, parts: Sequence[Any]) -> Sequence[AnyBranch]:
        """Return branches with their bases, for the parts that a stopped computation has finished."""
        if any(isinstance(part, UnliftedBranch) for part in parts):
            return faithful_branches(problem, parts)
        return parts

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
    def read_options(cls, codec: Codec, data: Data) -> dict[str, Any]:
        return {"algorithm": data["algorithm"], "dickson": data["dickson"]}


@dataclass(frozen=True)
class AboutACandidate(AboutBranches[Outcome, Result]):
    """Some polynomials are to be compared with the branches of the ideal."""

    candidate: Sequence[Poly]

    def write_options(self, codec: Codec) -> Data:
        return {"candidate": codec.write_polys(self.candidate)}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> dict[str, Any]:
        return {"candidate": codec.read_polys(data["candidate"])}


class AboutFormulas(OnSegments[Described, Outcome, Result]):
    """Each part has families of solutions."""

    def lines_so_far(
        self, style: Text, parts: Sequence[Described], tasks: Sequence[Node]
    ) -> list[str]:
        lines = solutions.cases_lines(style, [part.case() for part in self.settled(parts) or parts])
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Described) -> Data:
        variety, _, conditions, _ = part.description
        validity = list(map(codec.write_polys, (variety.basis, *conditions)))
        return codec.write_case(part.case()) | {"validity": validity}

    def read_part(self, codec: Codec, data: Data) -> Described:
        case = codec.read_case(data)
        equations, *conditions = (tuple(codec.read_polys(polys)) for polys in data["validity"])
        variety = Variety.of(codec.ring, equations)
        description = Description(
            variety, case.families, tuple(conditions), case.needs_distinct_roots
        )
        return Described(case.segment, description)


class AboutNumbers(OnSegments[Counted, dict[int | None, list[Segment]], Result]):
    """Each part has a number, such as that of the solutions. The outcome has the points of each."""

    def wording(self, number: int | None) -> str:
        """Say what a number means."""
        return solutions.how_many(number)

    def lines_so_far(
        self, style: Text, parts: Sequence[Counted], tasks: Sequence[Node]
    ) -> list[str]:
        shown = self.settled(parts) or parts
        put_off = [part.segment for part in shown if part.needs_distinct_roots]
        lines = solutions.numbered_lines(style, by_number(shown), self.wording, put_off)
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Counted) -> Data:
        data = {"segment": codec.write_segment(part.segment), "number": part.number}
        return data | {"distinct_roots": True} if part.needs_distinct_roots else data

    def read_part(self, codec: Codec, data: Data) -> Counted:
        segment, number = codec.read_segment(data["segment"]), data["number"]
        return Counted(segment, number and int(number), bool(data.get("distinct_roots")))

    def answer_at(self, problem: Problem, sample: Sample[Counted]) -> Any:
        return as_count(sample.parts[0].number)
