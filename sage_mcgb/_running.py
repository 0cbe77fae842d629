"""Choose where a computation runs, from the arguments that limit and spread it."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from math import isinf
from time import monotonic
from typing import Any, NamedTuple

from .algorithms.problem import Problem
from .algorithms.runners import External, Inline, OutOfTime, Processes, Runner, Task, WorkerLost
from .core import engines
from .io import bars


class Limits(NamedTuple):
    """Checked arguments. The deadline is a reading of ``time.monotonic``."""

    deadline: float | None
    executor: Executor | None
    processes: int | None
    progress: bool | None


def check_choice(value: Any, argument: str, choices: tuple[str, ...]) -> None:
    """Refuse an argument that is none of the choices."""
    if value not in choices:
        raise ValueError(f"{argument} must be {' or '.join(map(repr, choices))}, not {value!r}")


def read_limits(
    timeout: Any = None, executor: Any = None, processes: Any = None, progress: bool | None = None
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


@contextmanager
def running(problem: Problem, limits: Limits) -> Iterator[Runner]:
    """Provide a runner.

    During one long call of Singular, a bar can move and Ctrl-C is harmless only if a child makes it.
    """
    runner: Runner
    if limits.executor is not None:
        runner = External(problem, limits.executor, limits.deadline)
    elif (
        limits.deadline is not None
        or (limits.processes or 1) > 1
        or bars.is_interactive()
        or (limits.progress and engines.is_large(problem.generators))
    ):
        runner = Processes(problem, limits.processes or 1, limits.deadline)
    else:
        runner = Inline(problem)
    with bars.showing(limits.progress), closing(runner):
        yield runner


def run_once(problem: Problem, limits: Limits, task: Task, *arguments: Any) -> Any:
    """Run one task that leaves nothing to resume from."""
    try:
        with running(problem, limits) as runner:
            runner.submit(None, task, *arguments)
            return runner.collect()[1]
    except OutOfTime:
        raise TimeoutError("the time limit has passed; the basis itself is unchanged") from None
    except WorkerLost as error:
        raise RuntimeError(f"the process that did the work died: {error}") from None
