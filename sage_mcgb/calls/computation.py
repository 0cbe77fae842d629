"""A question about one problem, with its state: how it is run, saved and read again."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import Any, Generic

from ..core.problem import Problem
from ..core.rings.exponents import is_large
from ..core.sets.points import Point
from ..core.tasks import TaskContext
from ..execution import logbook
from ..execution.limits import Limits
from ..execution.runners import OutOfTime, WorkerLost
from ..execution.sideline import Sideline
from ..execution.tree import Tree
from ..showing import bars
from ..storage.documents import Codec, Data
from .limited import running
from .question import KINDS, Outcome, Part, Question, Result, Sample, Task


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
