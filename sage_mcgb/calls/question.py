"""What all questions have in common.

A question is answered by a tree of *tasks*. Its ``step`` turns one task into finished *parts* and further
tasks. The last stage, ``conclude``, makes an *outcome* of all the parts, and ``result`` wraps that in a public
object. A step and the last stage may run in another process, so they deal in plain data.

To add a question, derive it from one of the families that extend this class, beside the public class of its result, and
pass it to ``driver.answer``. It can then be stopped, shown, saved, resumed and run in parallel.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from ..core.problem import Problem
from ..core.sets.points import Point, sample_points
from ..core.sets.segment import Segment
from ..showing.notation import Text
from ..storage.documents import Codec, Data

if TYPE_CHECKING:
    from .. import Branch, SolutionCase

Task = TypeVar("Task")
Part = TypeVar("Part")
Outcome = TypeVar("Outcome")
Result = TypeVar("Result")

#: Each question by its goal.
KINDS: dict[str, type[Question[Any, Any, Any, Any]]] = {}


@dataclass(frozen=True)
class Sample(Generic[Part]):
    """A point over the coefficient field, and the parts that give the answer there."""

    point: Point
    parts: list[Part]


@dataclass(frozen=True)
class Question(ABC, Generic[Task, Part, Outcome, Result]):
    """A kind of question. Its fields are the options with which it is asked."""

    #: Its name in saved documents, which must never change.
    goal: ClassVar[str]
    #: What to call one finished part, and several.
    nouns: ClassVar[tuple[str, str]] = ("case", "cases")
    #: What to ask for if this is out of reach.
    lesser: ClassVar[str] = ""
    #: Whether a stopped run prints its segments in their simplest form. For most questions that would take long.
    tidies: ClassVar[bool] = False
    #: Whether the last stage may take long, and so runs within the limits.
    has_long_conclusion: ClassVar[bool] = True

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "goal" in vars(cls):
            KINDS[cls.goal] = cls

    @abstractmethod
    def roots(self, problem: Problem) -> list[Task]:
        """Return the tasks to begin with."""

    @abstractmethod
    def step(self, problem: Problem, task: Task, /) -> tuple[list[Part], list[Task]]:
        """Return the parts that a task finishes, and the tasks that it leaves."""

    def advance(self, problem: Problem, task: Task, /) -> tuple[list[Part], list[Task]]:
        """Do the ``step`` of a task, on the part of the problem that it concerns."""
        return self.step(problem, task)

    @abstractmethod
    def conclude(self, problem: Problem, parts: list[Part], /) -> Outcome:
        """Do the last stage."""

    @abstractmethod
    def result(self, problem: Problem, parts: list[Part], outcome: Outcome, /) -> Result:
        """Return what the user gets."""

    @abstractmethod
    def finished_segments(self, parts: Sequence[Part]) -> list[Segment]:
        """Return the segments on which some parts give the answer."""

    @abstractmethod
    def open_segments(self, problem: Problem, tasks: Sequence[Task]) -> list[Segment]:
        """Return the segments that some tasks have yet to settle."""

    @abstractmethod
    def lines_so_far(self, style: Text, parts: Sequence[Part], tasks: Sequence[Task]) -> list[str]:
        """Write what a stopped computation has found. This must be quick."""

    @abstractmethod
    def write_part(self, codec: Codec, part: Part) -> Data:
        """Write a finished part."""

    @abstractmethod
    def read_part(self, codec: Codec, data: Data) -> Part:
        """Undo ``write_part``."""

    @abstractmethod
    def write_task(self, codec: Codec, task: Task) -> Data:
        """Write an open task."""

    @abstractmethod
    def read_task(self, codec: Codec, data: Data, problem: Problem) -> Task:
        """Undo ``write_task``."""

    def settled(self, parts: Sequence[Part]) -> list[Part]:
        """Leave out the previews, which a later task replaces."""
        return list(parts)

    def sample_point(self, problem: Problem) -> Point | None:
        """Return a point at which a stopped computation may show its answer, if a short search finds one."""
        return next(
            (p for segment, _ in problem.stratified() for p in sample_points(segment)), None
        )

    @abstractmethod
    def parts_at(self, problem: Problem, point: Point) -> list[Part]:
        """Answer at one point."""

    def answer_at(self, problem: Problem, sample: Sample[Part]) -> object:
        """Return what the user gets for the answer at one point. A question without samples needs none."""
        raise NotImplementedError

    def finished_cases(self, problem: Problem, parts: Sequence[Part]) -> list[SolutionCase]:
        """Return some parts as public cases with formulas."""
        raise ValueError("only a computation of solutions has cases with formulas")

    def finished_branches(self, problem: Problem, parts: Sequence[Part]) -> list[Branch]:
        """Return some parts as public branches."""
        raise ValueError(f"a computation of {self.goal} has no branches")

    def sample_lines(self, style: Text, parts: Sequence[Part]) -> list[str]:
        """Write the answer at one point."""
        return self.lines_so_far(style, parts, [])

    def write_options(self, codec: Codec) -> Data:
        """Write the fields."""
        return {}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        """Undo ``write_options``."""
        return {}
