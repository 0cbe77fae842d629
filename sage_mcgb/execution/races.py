"""Try several ways to one result at once, each in a child process."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from multiprocessing.connection import Connection
from time import monotonic
from typing import NamedTuple, TypeVar

from .children import Child, ChildDied, first_ready

T = TypeVar("T")
#: Turns grow with the time that has passed: each is this fraction of it.
_TURNS_SO_FAR = 50


class Schedule(NamedTuple):
    """The seconds of the first way alone, those of the shortest turn, and the ways that get several turns."""

    head_start: float
    turn: float
    weights: Mapping[str, float]


class Withdrawal(Exception):
    """A way does not suit its input. That says nothing about the others."""


_referee: Connection | None = None


def claim_victory() -> None:
    """In a race, say that only routine work is left, so that the other ways can be stopped."""
    if _referee is not None:
        _referee.send(("claim", None))


def _compete(way: Callable[[], object], parent: Connection) -> None:
    global _referee
    _referee = parent
    try:
        parent.send(("value", way()))
    except Exception as error:
        parent.send(("error", error))


def _next_turn(
    running: dict[Child, str], served: dict[str, float], weights: Mapping[str, float]
) -> bool:
    """Let one child run on each core, those first that have had the least for their weight.

    Tell whether some have to wait. The system's own turns are so short that the children would spend
    half of them refilling the cache.
    """
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    for place, child in enumerate(sorted(running, key=lambda child: served[running[child]])):
        child.allow(place < cores)
        if place < cores:
            served[running[child]] += 1 / weights.get(running[child], 1)
    return len(running) > cores


def race(ways: Mapping[str, Callable[[], T]], schedule: Schedule) -> tuple[str, T]:
    """Return the name and the value of the way that finishes first.

    The first has a head start. If cores are too few, the ways take turns.
    A way that fails or crashes only drops out. If all do, the first error is raised, and a
    withdrawal only if there is no other.
    """
    waiting, running, errors = list(ways), dict[Child, str](), list[Exception]()
    start, served = monotonic(), dict.fromkeys(ways, 0.0)

    def start_next() -> None:
        name = waiting.pop(0)
        running[Child(partial(_compete, ways[name]))] = name

    try:
        while waiting or running:
            if not running:
                start_next()
                change = monotonic() + schedule.head_start
            child = first_ready(list(running), change)
            if child is None:
                while waiting:
                    start_next()
                turn = max(schedule.turn, (monotonic() - start) / _TURNS_SO_FAR)
                is_crowded = _next_turn(running, served, schedule.weights)
                change = monotonic() + turn if is_crowded else inf
                continue
            child.allow(True)  # it may have been paused in the middle of its message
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
                change = monotonic()
                continue
            change = inf
            for rival in running.keys() - {child}:
                rival.kill()
                waiting.append(running.pop(rival))
    finally:
        for child in running:
            child.kill()
    raise min(errors, key=lambda error: isinstance(error, Withdrawal))


def in_a_child(work: Callable[[], T]) -> T:
    """Return the value of some work that might damage this process."""
    return race({"": work}, Schedule(inf, inf, {}))[1]
