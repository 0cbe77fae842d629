"""Run tasks on a ``concurrent.futures.Executor`` of the user's, such as Dask's."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Hashable
from concurrent.futures import CancelledError, Executor, Future
from contextlib import suppress
from functools import lru_cache
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from . import logbook, progress
from .children import Child, first_ready
from .helpers import Reply
from .runners import (
    PULSE_SECONDS,
    Context,
    OutOfTime,
    Processes,
    Task,
    WorkerLost,
    perform,
    value_of,
)

#: An executor does not tell how many workers it has. A task hands out at least so many jobs at once.
_ASSUMED_WIDTH = 4


@lru_cache(maxsize=1)
def _opened(context: bytes) -> Context:
    """Return a context. A worker keeps the last one, with all that its tasks have found."""
    return pickle.loads(context)


def _pickled_reply(context: bytes, job: bytes) -> bytes:
    """Return the pickled reply to a job, with the lines that it wrote to the log."""
    lines: list[str] = []
    token = logbook.courier.set(lines.append)
    try:
        return pickle.dumps((perform(_opened(context), job), lines))
    finally:
        logbook.courier.reset(token)


def _assist(parent: Connection) -> None:
    with suppress(EOFError):
        while True:
            parent.send(_pickled_reply(*parent.recv()))


_assistants = threading.local()


def _remote(context: bytes, job: bytes, seconds: float | None) -> bytes:
    """Run one task on an executor's worker.

    Sage's libraries crash outside a main thread, and only a kill stops Singular. So a thread,
    and any task with a time limit, hands the work to an assistant process.
    """
    on_main_thread = threading.current_thread() is threading.main_thread()
    if on_main_thread and seconds is None:
        return _pickled_reply(context, job)
    deadline = None if seconds is None else monotonic() + seconds
    child = vars(_assistants).pop("child", None) or Child(_assist, fresh=not on_main_thread)
    try:
        child.send((context, job))
        if first_ready([child], deadline) is None:
            child.kill()
            return pickle.dumps((("late", None), []))
        reply: bytes = child.receive()
    except BaseException:
        child.kill()
        raise
    _assistants.child = child
    return reply


class External:
    """Runs tasks on an executor, which stays the user's to shut down.

    A task on a worker cannot reach the other workers. So if tasks ``have_jobs`` to hand out, one that
    is alone runs in a child of this process, and its jobs go to the executor.
    """

    def __init__(
        self, context: Context, executor: Executor, deadline: float | None, have_jobs: bool
    ) -> None:
        self._context, self._executor, self._deadline = context, executor, deadline
        self._pickled = pickle.dumps(context)
        self._queue: list[tuple[Hashable, Task, tuple[Any, ...]]] = []
        self._tags: dict[Future[bytes], Hashable] = {}
        self._done: SimpleQueue[Future[bytes]] = SimpleQueue()
        self._failure: BaseException | None = None
        self._local = (
            Processes(context, _ASSUMED_WIDTH, deadline, self._replies) if have_jobs else None
        )

    def _seconds_left(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - monotonic(), 0)

    def submit(self, tag: Hashable, task: Task, *arguments: Any) -> None:
        self._queue.append((tag, task, arguments))

    def _send(self, tag: Hashable, job: bytes) -> None:
        try:
            future = self._executor.submit(_remote, self._pickled, job, self._seconds_left())
        except Exception as error:
            self._failure = self._failure or error
            return
        self._tags[future] = tag
        future.add_done_callback(self._done.put)

    def _next_reply(self) -> tuple[Any, Reply]:
        """Return a reply. After a failure, hand out those that have arrived, and then raise."""
        while self._failure is None or not self._done.empty():
            left = self._seconds_left()
            if left == 0:
                raise OutOfTime
            try:
                future = self._done.get(timeout=min(left or PULSE_SECONDS, PULSE_SECONDS))
            except Empty:
                progress.pulse()
                continue
            tag = self._tags.pop(future)
            try:
                reply, lines = pickle.loads(future.result())
            except (Exception, CancelledError) as error:
                self._failure = self._failure or error
                continue
            if reply[0] == "late":
                raise OutOfTime
            for line in lines:
                logbook.note(line)
            return tag, reply
        raise WorkerLost(f"{type(self._failure).__name__}: {self._failure}") from self._failure

    def _replies(self, jobs: list[bytes]) -> list[Reply]:
        for place, job in enumerate(jobs):
            self._send(place, job)
        return [reply for _, reply in sorted(self._next_reply() for _ in jobs)]

    def collect(self) -> tuple[Any, Any]:
        queue, self._queue = self._queue, []
        if self._local is not None and len(queue) == 1 and not self._tags:
            tag, task, arguments = queue[0]
            self._local.submit(tag, task, *arguments)
            return self._local.collect()
        for tag, task, arguments in queue:
            self._send(tag, self._context.pack((task, arguments)))
        tag, reply = self._next_reply()
        return tag, value_of(reply, self._context)

    def close(self) -> None:
        for future in self._tags:
            future.cancel()
        if self._local is not None:
            self._local.close()
