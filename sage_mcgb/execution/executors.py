"""Run tasks on a ``concurrent.futures.Executor`` of the user's, such as Dask's."""

from __future__ import annotations

import pickle
from collections.abc import Hashable
from concurrent.futures import CancelledError, Executor, Future
from functools import lru_cache
from queue import Empty, SimpleQueue
from time import monotonic, time
from typing import Any

from . import logbook, progress
from .assistants import assisted, with_log
from .runners import PULSE_SECONDS, Context, OutOfTime, Task, WorkerLost, perform, value_of
from .threads import is_main_thread


@lru_cache(maxsize=1)
def _opened(context: bytes) -> Context:
    """Return a context. A worker keeps the last one, with all that its tasks have found."""
    return pickle.loads(context)


def _pickled_reply(context: bytes, job: bytes) -> bytes:
    return pickle.dumps(perform(_opened(context), job))


def _remote(
    context: bytes, job: bytes, seconds: float | None, due: float | None
) -> tuple[bytes, list[str]] | None:
    """Run one task on an executor's worker. Return its reply and its log, or ``None`` if it is late.

    The task may have waited in a queue, so beside the seconds that were left when it was sent, it has
    the time of day at which it is ``due``. Only a kill stops Singular, so under a limit an assistant
    does the work.
    """
    if seconds is None and is_main_thread():
        return with_log(_pickled_reply, context, job)
    if seconds is not None and due is not None:
        seconds = min(seconds, due - time())
    if seconds is not None and seconds <= 0:
        return None
    try:
        deadline = None if seconds is None else monotonic() + seconds
        return assisted(deadline, _pickled_reply, context, job)
    except OutOfTime:
        return None


class External:
    """Runs tasks on an executor, which stays the user's to shut down."""

    def __init__(self, context: Context, executor: Executor, deadline: float | None) -> None:
        self._context, self._executor, self._deadline = context, executor, deadline
        self._pickled = pickle.dumps(context)
        self._sent: dict[Future[Any], tuple[Hashable, bytes]] = {}
        self._clocks_agree = True
        self._done: SimpleQueue[Future[Any]] = SimpleQueue()
        self._failure: BaseException | None = None

    def _seconds_left(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - monotonic(), 0)

    def submit(self, tag: Hashable, task: Task, *arguments: object) -> None:
        self._send(tag, self._context.pack((task, arguments)))

    def _send(self, tag: Hashable, job: bytes) -> None:
        seconds = self._seconds_left()
        due = time() + seconds if seconds is not None and self._clocks_agree else None
        try:
            future = self._executor.submit(_remote, self._pickled, job, seconds, due)
        except Exception as error:
            self._failure = self._failure or error
            return
        self._sent[future] = tag, job
        future.add_done_callback(self._done.put)

    def collect(self) -> tuple[Any, Any]:
        """Return a value. After a failure, hand out those that have arrived, and then raise."""
        while self._failure is None or not self._done.empty():
            left = self._seconds_left()
            if left == 0:
                raise OutOfTime
            try:
                future = self._done.get(timeout=min(left or PULSE_SECONDS, PULSE_SECONDS))
            except Empty:
                progress.pulse()
                continue
            tag, job = self._sent.pop(future)
            try:
                outcome = future.result()
            except (Exception, CancelledError) as error:
                self._failure = self._failure or error
                continue
            if outcome is None:  # if time is left, the worker's clock is ahead of ours
                if self._seconds_left():
                    self._clocks_agree = False
                    self._send(tag, job)
                    continue
                raise OutOfTime
            reply, lines = outcome
            for line in lines:
                logbook.note(line)
            return tag, value_of(pickle.loads(reply), self._context)
        raise WorkerLost(f"{type(self._failure).__name__}: {self._failure}") from self._failure

    def close(self) -> None:
        for future in self._sent:
            future.cancel()
