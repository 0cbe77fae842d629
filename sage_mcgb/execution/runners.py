"""Where tasks run: in this process, or in its children."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from multiprocessing.connection import Connection
from time import monotonic
from typing import Any, Protocol

from . import logbook, progress
from .children import Child, ChildDied, first_ready

Task = Callable[..., object]
#: "value" or "error", with the packed content.
Reply = tuple[str, Any]

PULSE_SECONDS = 0.2


class OutOfTime(Exception):
    """The deadline has passed."""


class WorkerLost(Exception):
    """A worker ended without an answer."""


class Context(Protocol):
    """What all tasks of one computation share. It can be pickled."""

    def pack(self, value: object) -> bytes:
        """Serialise the arguments or the value of a task."""

    def unpack(self, data: bytes) -> Any:
        """Undo ``pack``."""

    def perform(self, task: Task, arguments: Sequence[object]) -> Any:
        """Return the value of a task."""


class Runner(Protocol):
    """Runs tasks in a context."""

    def submit(self, tag: Hashable, task: Task, *arguments: object) -> None:
        """Queue a task."""

    def collect(self) -> tuple[Any, Any]:
        """Return the tag and the value of a finished task."""

    def close(self) -> None:
        """Abandon whatever has not finished."""


class Inline:
    """Runs each task in this process, the newest first."""

    def __init__(self, perform: Callable[[Task, Sequence[Any]], Any]) -> None:
        self._perform = perform
        self._queue: list[tuple[Hashable, Task, tuple[Any, ...]]] = []

    def submit(self, tag: Hashable, task: Task, *arguments: object) -> None:
        self._queue.append((tag, task, arguments))

    def collect(self) -> tuple[Any, Any]:
        tag, task, arguments = self._queue.pop()
        return tag, self._perform(task, arguments)

    def close(self) -> None:
        self._queue.clear()


def perform(context: Context, job: bytes) -> Reply:
    """Run a packed task, and pack its value or its error."""
    try:
        return "value", context.pack(context.perform(*context.unpack(job)))
    except Exception as error:
        return "error", context.pack(error)


def value_of(reply: Reply, context: Context) -> Any:
    """Return the value in a reply, or raise its error."""
    kind, content = reply
    if kind == "error":
        raise context.unpack(content)
    return context.unpack(content)


class _Relay:
    """Passes a child's progress to its parent, a few times a second."""

    def __init__(self, parent: Connection) -> None:
        self._parent, self._next = parent, 0.0

    def report(self, stage: str, done: int, total: int | None) -> None:
        if monotonic() > self._next:
            self._next = monotonic() + PULSE_SECONDS
            self._parent.send(("progress", (stage, done, total)))

    def pulse(self) -> None:
        pass


def _work(context: Context, parent: Connection) -> None:
    progress.listener.set(_Relay(parent))
    if logbook.is_read():
        logbook.courier.set(lambda line: parent.send(("note", line)))
    while True:
        parent.send(perform(context, parent.recv()))


class Processes:
    """Runs tasks in forked children, which are killed at the deadline."""

    def __init__(self, context: Context, width: int, deadline: float | None) -> None:
        self._context, self._width, self._deadline = context, width, deadline
        self._queue: list[tuple[Hashable, Any]] = []
        self._children: list[Child] = []
        self._busy: dict[Child, Hashable] = {}

    def submit(self, tag: Hashable, task: Task, *arguments: object) -> None:
        self._queue.append((tag, (task, arguments)))

    def _dispatch(self) -> None:
        while self._queue and len(self._busy) < self._width:
            if len(self._children) == len(self._busy):
                self._children.append(Child(partial(_work, self._context)))
            child = next(child for child in self._children if child not in self._busy)
            self._busy[child], job = self._queue.pop()
            child.send(self._context.pack(job))

    def collect(self) -> tuple[Any, Any]:
        try:
            while True:
                self._dispatch()
                if (child := first_ready(list(self._busy), self._deadline)) is None:
                    raise OutOfTime
                kind, content = reply = child.receive()
                if kind == "progress":
                    progress.report(*content)
                elif kind == "note":
                    logbook.note(content)
                else:
                    return self._busy.pop(child), value_of(reply, self._context)
        except ChildDied as error:
            raise WorkerLost(str(error)) from None

    def close(self) -> None:
        for child in self._children:
            child.kill()


class Reluctant(Inline):
    """Runs tasks in this process, and turns to children only where that is likely to pay.

    To pass a task to a child and back costs about as much as a short task, and the child lacks what
    the others have found. So tasks are shared out only while several are waiting, after they have taken
    ``patience`` seconds in all and ``shortest`` on average. The longest is mostly the root, whose
    basis has to travel, so the others must together have taken half as long.
    """

    def __init__(self, context: Context, width: int, patience: float, shortest: float) -> None:
        super().__init__(context.perform)
        self._patience, self._shortest = patience, shortest
        self._children = Processes(context, width, None)
        self._done, self._seconds, self._longest = 0, 0.0, 0.0
        self._shared = 0

    def _pays(self) -> bool:
        needed = self._patience, self._shortest * self._done, self._patience and self._longest / 2
        return self._seconds - self._longest >= max(needed)

    def collect(self) -> tuple[Any, Any]:
        if self._shared or (len(self._queue) > 1 and self._pays()):
            for tag, task, arguments in self._queue:
                self._children.submit(tag, task, *arguments)
            self._shared += len(self._queue) - 1
            self._queue.clear()
            return self._children.collect()
        start = monotonic()
        try:
            return super().collect()
        finally:
            seconds = monotonic() - start
            self._done, self._seconds = self._done + 1, self._seconds + seconds
            self._longest = max(self._longest, seconds)

    def close(self) -> None:
        self._children.close()
