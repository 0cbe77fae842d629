"""The questions that the recursion on segments answers: systems and bases, formulas, and numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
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
from ..algorithms.systems.recursion import Node
from ..algorithms.systems.ways import unlifted_step
from ..core.problem import Problem
from ..core.rings import engines
from ..core.rings.singular import Poly
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from ..showing import display, solutions
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .question import Outcome, Question, Result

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

    def write_task(self, codec: Codec, task: Node) -> Data:
        data: Data = {"segment": codec.write_segment(task.segment), "generic": task.is_generic}
        if task.stratum:
            data["stratum"] = task.stratum
        return data | {"origin": codec.write_origin(task.inherited)} if task.inherited else data

    def read_task(self, codec: Codec, data: Data, problem: Problem) -> Node:
        segment, engine = (
            codec.read_segment(data["segment"]),
            engines.first_engine(problem.generators),
        )
        inherited = codec.read_origin(data["origin"]) if "origin" in data else None
        return Node(
            segment, engine, inherited, bool(data.get("generic")), int(data.get("stratum", 0))
        )


class AboutBranches(OnSegments[Any, Outcome, Result]):
    """The parts are branches. The default step leaves them unlifted, and that of KSW makes them faithful."""

    nouns = ("branch", "branches")

    def step(self, problem: Problem, task: Node, /) -> tuple[list[Any], list[Node]]:
        return unlifted_step(problem, task)

    def lines_so_far(
        self, style: Text, parts: Sequence[AnyBranch], tasks: Sequence[Node]
    ) -> list[str]:
        return [display.cases(style, parts)] if parts else []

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
        lines = solutions.cases_lines(style, [part.case() for part in parts])
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Described) -> Data:
        variety, _, conditions, _ = part.description
        validity = list(map(codec.write_polys, (variety.basis, *conditions)))
        return codec.write_case(part.case()) | {"validity": validity}

    def read_part(self, codec: Codec, data: Data) -> Described:
        case = codec.read_case(data)
        equations, *conditions = (tuple(codec.read_polys(polys)) for polys in data["validity"])
        variety = Variety.of(codec.ring, equations)
        return Described(case.segment, Description(variety, case.families, tuple(conditions)))


class AboutNumbers(OnSegments[Counted, dict[int | None, list[Segment]], Result]):
    """Each part has a number, such as that of the solutions. The outcome has the points of each."""

    def wording(self, number: int | None) -> str:
        """Say what a number means."""
        return solutions.how_many(number)

    def lines_so_far(
        self, style: Text, parts: Sequence[Counted], tasks: Sequence[Node]
    ) -> list[str]:
        lines = solutions.numbered_lines(style, by_number(parts), self.wording)
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Counted) -> Data:
        return {"segment": codec.write_segment(part.segment), "number": part.number}

    def read_part(self, codec: Codec, data: Data) -> Counted:
        return Counted(codec.read_segment(data["segment"]), data["number"] and int(data["number"]))
