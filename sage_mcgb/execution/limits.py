"""Choose where a computation runs, from the arguments that limit and spread it."""

from __future__ import annotations

import operator
from concurrent.futures import Executor
from math import isinf
from time import monotonic
from typing import NamedTuple

from .executors import External
from .runners import Context, Inline, Processes, Reluctant, Runner


class Limits(NamedTuple):
    """Checked arguments. The deadline is a reading of ``time.monotonic``."""

    deadline: float | None
    executor: Executor | None
    processes: int | None
    progress: bool | None


def read_limits(
    timeout: float | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> Limits:
    """Check the arguments, and start the clock."""
    deadline = None
    if timeout is not None:
        if isinstance(timeout, (str, bool)) or not hasattr(timeout, "__float__"):
            raise TypeError(f"timeout must be a number of seconds, not {timeout!r}")
        if not float(timeout) >= 0:
            raise ValueError(f"timeout must be zero or more seconds, not {timeout}")
        deadline = None if isinf(float(timeout)) else monotonic() + float(timeout)
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor; with Dask, pass client.get_executor()"
        )
    if processes is not None:
        if not hasattr(processes, "__index__"):
            raise TypeError(f"processes must be a whole number, not {processes!r}")
        if executor is not None:
            raise ValueError("give executor= or processes=, not both")
        if (processes := operator.index(processes)) < 1:
            raise ValueError(f"processes must be at least 1, not {processes}")
    return Limits(deadline, executor, processes, progress)


def runner_for(
    context: Context, limits: Limits, is_watched: bool, sharing: tuple[float, float]
) -> Runner:
    """Return a runner. If someone watches, a child does the work.

    Only then can a bar move during one long call of Singular, and is Ctrl-C always harmless.
    ``sharing`` holds the seconds after which :class:`Reluctant` turns to children.
    """
    if limits.executor is not None:
        return External(context, limits.executor, limits.deadline)
    width = limits.processes or 1
    if is_watched or limits.deadline is not None:
        return Processes(context, width, limits.deadline)
    if width > 1:
        return Reluctant(context, width, *sharing)
    return Inline(context.perform)
