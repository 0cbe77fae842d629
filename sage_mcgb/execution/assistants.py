"""An assistant is a process that works for one thread, and ends with it.

The main thread forks it. Any other starts a new Python, in whose main thread Sage's libraries work, and
keeps that for its later calls.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

from . import logbook
from .children import Child, first_ready
from .runners import OutOfTime
from .threads import is_main_thread

_of_thread = threading.local()


def with_log(function: Callable[..., bytes], *arguments: object) -> tuple[bytes, list[str]]:
    """Return the value of a function, and the lines that it wrote to the log."""
    lines: list[str] = []
    token = logbook.courier.set(lines.append)
    try:
        return function(*arguments), lines
    finally:
        logbook.courier.reset(token)


def _serve(parent: Connection) -> None:
    with suppress(EOFError):
        while True:
            parent.send(with_log(*parent.recv()))


def assisted(
    deadline: float | None, function: Callable[..., bytes], *arguments: object
) -> tuple[bytes, list[str]]:
    """Return the value of a function and its log from the assistant of this thread, which is killed at the deadline."""
    child = vars(_of_thread).pop("child", None)
    if child is None or not child.is_ours():
        child = Child(_serve, fresh=not is_main_thread())
    try:
        child.send((function, *arguments))
        if first_ready([child], deadline) is None:
            raise OutOfTime
        reply = child.receive()
    except BaseException:
        child.kill()
        raise
    _of_thread.child = child
    return reply
