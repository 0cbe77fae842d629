"""The one recursion: a tree of tasks, which can be stopped, shown, resumed and run in parallel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from . import progress
from .runners import Inline, Runner, Task

Path = tuple[int, ...]
Open = TypeVar("Open")
Value = TypeVar("Value")


@dataclass
class Tree(Generic[Open, Value]):
    """The values of the finished nodes, and the open nodes, each under its path from the root.

    Values are read in the order of the paths, so they do not depend on who finished first.
    """

    open: dict[Path, Open] = field(default_factory=dict)
    finished: dict[Path, list[Value]] = field(default_factory=dict)

    @classmethod
    def of(cls, roots: Sequence[Open]) -> Tree[Open, Value]:
        """Return the tree in which only some roots are open."""
        paths = [()] if len(roots) == 1 else [(i,) for i in range(len(roots))]
        return cls(dict(zip(paths, roots)))

    def copy(self) -> Tree[Open, Value]:
        """Return a tree that can grow without changing this one."""
        return Tree(dict(self.open), dict(self.finished))

    def open_nodes(self) -> list[Open]:
        """Return the open nodes, in the order of their paths."""
        return [self.open[path] for path in sorted(self.open)]

    def values(self) -> list[Value]:
        """Return the values found so far, those of a node before those of its children."""
        return [value for path in sorted(self.finished) for value in self.finished[path]]

    def grow(self, runner: Runner, stage: str, task: Task) -> None:
        """Run a task on each open node, until none is left. It returns values and new nodes."""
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


def walk(
    roots: Sequence[Open], stage: str, step: Callable[[Open], tuple[list[Value], list[Open]]]
) -> list[Value]:
    """Grow a whole tree inside the present task, and return its values."""
    tree: Tree[Open, Value] = Tree.of(roots)
    tree.grow(Inline(lambda task, arguments: task(*arguments)), stage, step)
    return tree.values()
