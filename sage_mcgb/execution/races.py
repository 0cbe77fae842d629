"""Try several ways to one result at once, each in a child process."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from multiprocessing.connection import Connection
from time import monotonic
from typing import Any, TypeVar

from .children import Child, ChildDied, first_ready

T = TypeVar("T")

_HEAD_START_SECONDS = 0.3
_RIVALS_NICENESS = 6
_referee: Connection | None = None


def claim_victory() -> None:
    """In a race, say that only routine work is left, so that the other ways can be stopped."""
    if _referee is not None:
        _referee.send(("claim", None))


def _compete(way: Callable[[], Any], niceness: int, parent: Connection) -> None:
    global _referee
    os.nice(niceness)
    _referee = parent
    try:
        parent.send(("value", way()))
    except Exception as error:
        parent.send(("error", error))


def race(ways: Mapping[str, Callable[[], T]], is_favoured: bool = False) -> tuple[str, T]:
    """Return the name and the value of the way that finishes first.

    The first has a head start and, if favoured, the larger share of a busy processor. A way that fails
    or crashes only drops out. If all do, the first error is raised.
    """
    waiting, running, errors = list(ways), dict[Child, str](), list[Exception]()

    def start_next() -> None:
        name = waiting.pop(0)
        running[
            Child(partial(_compete, ways[name], _RIVALS_NICENESS if running and is_favoured else 0))
        ] = name

    try:
        while waiting or running:
            if not running:
                start_next()
                others_start = monotonic() + _HEAD_START_SECONDS
            child = first_ready(list(running), others_start if waiting else None)
            if child is None:
                while waiting:
                    start_next()
                continue
            try:
                kind, content = child.receive()
            except ChildDied as death:
                kind, content = "error", RuntimeError(f"Singular crashed in a child: {death}")
            if kind == "value":
                return running[child], content
            if kind == "error":
                errors.append(content)
                child.kill()
                del running[child]
                continue
            others_start = inf
            for rival in running.keys() - {child}:
                rival.kill()
                waiting.append(running.pop(rival))
    finally:
        for child in running:
            child.kill()
    raise errors[0]
