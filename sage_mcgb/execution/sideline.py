"""A task that starts beside a computation once that has taken long, and that nobody waits for."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from time import monotonic
from typing import Any

from . import progress
from .children import Child, ChildDied
from .runners import Context, Task, perform


class Sideline:
    """Runs one task in a child, from some moment on and for as long as its value is wanted.

    It listens to the pulse of the process that waits for the workers, so a quick computation starts no child.
    """

    def __init__(
        self, context: Context, job: tuple[Task, Any], start: float, is_wanted: Callable[[], bool]
    ) -> None:
        self._context, self._job, self._start, self._is_wanted = context, job, start, is_wanted
        self._child: Child | None = None
        self._next_listener: progress.Listener | None = None

    def _serve(self, parent: Connection) -> None:
        parent.send(perform(self._context, self._context.pack(self._job)))

    def report(self, stage: str, done: int, total: int | None) -> None:
        if self._next_listener:
            self._next_listener.report(stage, done, total)

    def pulse(self) -> None:
        if self._next_listener:
            self._next_listener.pulse()
        if monotonic() < self._start:
            return
        if self._child is None and self._is_wanted():
            self._child = Child(self._serve)
        elif self._child and not self._is_wanted():
            self._child.kill()

    def value(self) -> Any:
        """Return the value if it is still wanted and has arrived, and else ``None``."""
        if self._child and self._is_wanted() and self._child.connection.poll():
            with suppress(ChildDied):
                kind, content = self._child.receive()
                return self._context.unpack(content) if kind == "value" else None
        return None

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Let the task start during a block, and end it with that."""
        self._next_listener = progress.listener.get()
        token = progress.listener.set(self)
        try:
            yield
        finally:
            progress.listener.reset(token)
            if self._child:
                self._child.kill()
