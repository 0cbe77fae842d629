"""A tree of tasks, which can be stopped and taken up again."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from . import progress
from .runners import Runner, Task

Path = tuple[int, ...]


@dataclass
class Tree:
    """The values of the finished nodes, and the open nodes, each under its path from the root.

    Values are read in the order of the paths, so they do not depend on who finished first.
    """

    open: dict[Path, Any] = field(default_factory=dict)
    finished: dict[Path, Any] = field(default_factory=dict)

    def copy(self) -> Tree:
        """Return a tree that can grow without changing this one."""
        return Tree(dict(self.open), dict(self.finished))

    def values(self) -> list[Any]:
        """Return the values found so far."""
        return [self.finished[path] for path in sorted(self.finished)]

    def grow(self, runner: Runner, stage: str, task: Task) -> None:
        """Run a task on each open node, until none is left. It returns a value and new nodes."""
        for path in sorted(self.open, reverse=True):
            runner.submit(path, task, self.open[path])
        while self.open:
            progress.report(stage, len(self.finished), len(self.finished) + len(self.open))
            path, (value, nodes) = runner.collect()
            children = {(*path, i): node for i, node in enumerate(nodes)}
            self.finished[path] = value
            self.open.update(children)
            del self.open[path]
            for child in reversed(children):
                runner.submit(child, task, children[child])
