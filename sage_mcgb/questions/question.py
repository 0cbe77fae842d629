"""What all questions have in common, and how one is run, saved and read again.

A question is answered by a tree of *tasks*. Its ``step`` turns one task into finished *parts* and further
tasks. The last stage, ``conclude``, makes an *outcome* of all the parts, and ``result`` wraps that in a public
object. A step and the last stage may run in another process, so they deal in plain data.

To add a question, derive it from one of the families in this folder, beside the public class of its result.
It can then be stopped, shown, saved, resumed and run in parallel.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import Any, ClassVar, Generic, TypeVar

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from .._base.limited import running
from ..core.problem import Problem
from ..core.rings.exponents import is_large
from ..core.sets.points import Point, sample_points
from ..core.sets.segment import Segment
from ..core.tasks import TaskContext
from ..execution import logbook
from ..execution.limits import Limits
from ..execution.runners import OutOfTime, WorkerLost
from ..execution.sideline import Sideline
from ..execution.tree import Tree
from ..showing import bars
from ..showing.notation import Text
from ..storage.documents import Codec, Data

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
        return next((p for segment in problem.segments for p in sample_points(segment)), None)

    @abstractmethod
    def parts_at(self, problem: Problem, point: Point) -> list[Part]:
        """Answer at one point."""

    @abstractmethod
    def answer_at(self, problem: Problem, sample: Sample[Part]) -> Any:
        """Return what the user gets for the answer at one point."""

    def sample_lines(self, style: Text, parts: Sequence[Part]) -> list[str]:
        """Write the answer at one point."""
        return self.lines_so_far(style, parts, [])

    def write_options(self, codec: Codec) -> Data:
        """Write the fields."""
        return {}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> dict[str, Any]:
        """Undo ``write_options``."""
        return {}


def as_count(number: int | None) -> Any:
    """Return a count as users see it."""
    return infinity if number is None else ZZ(number)


def _last_stage(
    problem: Problem, question: Question[Any, Part, Outcome, Any], parts: list[Part]
) -> Outcome:
    return logbook.timed(f"last stage, for the {question.goal}", question.conclude, problem, parts)


def find_sample(problem: Problem, question: Question[Any, Part, Any, Any]) -> Sample[Part] | None:
    """Answer at a sample point; ``None`` if there is no such point."""
    point = question.sample_point(problem)
    return point and Sample(point, question.parts_at(problem, point))


@dataclass
class Computation(Generic[Task, Part, Result]):
    """A question about a problem, with the work that is done and the work that is open."""

    question: Question[Task, Part, Any, Result]
    problem: Problem
    tree: Tree[Task, Part]
    sample: Sample[Part] | None = None

    @contextmanager
    def _sampling(self, context: TaskContext, deadline: float | None) -> Iterator[None]:
        """Once a third of the time has passed without a finished part, look for a sample too."""
        now = monotonic()
        start = inf if deadline is None or self.sample else now + (deadline - now) / 3
        job = find_sample, (self.question,)
        sideline = Sideline(context, job, start, lambda: not any(self.tree.finished.values()))
        with sideline.listening():
            try:
                yield
            except (OutOfTime, WorkerLost):
                self.sample = self.sample or sideline.value()
                raise

    def run(self, limits: Limits) -> Result:
        """Do the open tasks and the last stage. If that is cut short, the tree holds the work so far."""
        question, problem = self.question, self.problem
        wants_a_bar = bool(limits.progress) and is_large(problem.generators)
        is_watched = wants_a_bar or bars.is_interactive()
        context = TaskContext(problem.frame, problem)
        with running(context, limits, is_watched) as runner:
            with self._sampling(context, limits.deadline):
                self.tree.grow(runner, "segments", question.advance)
            parts = question.settled(self.tree.values())
            if question.has_long_conclusion:
                runner.submit(None, _last_stage, question, parts)
                outcome = runner.collect()[1]
            else:
                outcome = question.conclude(problem, parts)
        return question.result(problem, parts, outcome)

    def write(self, codec: Codec) -> Data:
        """Write the question, the problem and the tree."""
        question, tree = self.question, self.tree
        finished = [
            {"path": list(path), "branches": [question.write_part(codec, part) for part in parts]}
            for path, parts in sorted(tree.finished.items())
        ]
        tasks = [
            {"path": list(path)} | question.write_task(codec, tree.open[path])
            for path in sorted(tree.open)
        ]
        data: Data = {"goal": question.goal, "finished": finished, "open": tasks}
        if self.sample:
            data["sample"] = {
                "point": codec.write_polys(list(map(codec.ring.work, self.sample.point.values))),
                "parts": [question.write_part(codec, part) for part in self.sample.parts],
            }
        return data | question.write_options(codec) | codec.write_problem(self.problem)

    @staticmethod
    def read(codec: Codec, data: Data) -> Computation[Any, Any, Any]:
        """Undo ``write``."""
        kind, problem = KINDS[data["goal"]], codec.read_problem(data)
        question, tree = kind(**kind.read_options(codec, data)), Tree[Any, Any]()
        for item in data["finished"]:
            parts = [question.read_part(codec, part) for part in item["branches"]]
            tree.finished[tuple(map(int, item["path"]))] = parts
        for item in data["open"]:
            tree.open[tuple(map(int, item["path"]))] = question.read_task(codec, item, problem)
        found = Computation(question, problem, tree)
        if "sample" in data:
            values = (p.constant_coefficient() for p in codec.read_polys(data["sample"]["point"]))
            parts = [question.read_part(codec, part) for part in data["sample"]["parts"]]
            found.sample = Sample(Point(codec.ring.field, tuple(values)), parts)
        return found
