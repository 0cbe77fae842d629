"""Put a limit of time, and a progress bar, on any public call."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import wraps
from time import monotonic
from typing import Any, TypeVar

from ..core.frame import Frame
from ..core.tasks import TaskContext
from ..execution.limits import Limits, read_limits, runner_for
from ..execution.runners import OutOfTime, Runner, WorkerLost
from ..showing import bars
from ..strategy import STRATEGY

T = TypeVar("T")


@contextmanager
def running(
    context: TaskContext, limits: Limits, is_watched: bool, have_jobs: bool = False
) -> Iterator[Runner]:
    """Provide a runner, and show its progress."""
    sharing = STRATEGY.share_after_seconds, STRATEGY.share_from_seconds_each
    with (
        bars.showing(limits.progress),
        closing(runner_for(context, limits, is_watched, have_jobs, sharing)) as runner,
    ):
        yield runner


def _call(work: Callable[[], T]) -> T:
    return work()


def within(frame: Frame, limits: Limits, work: Callable[[], T], is_long: bool = True) -> T:
    """Return the value of some work. Long work goes to a child if someone may press Ctrl-C."""
    try:
        with running(TaskContext(frame, work), limits, is_long and bars.is_interactive()) as runner:
            runner.submit(None, _call)
            return runner.collect()[1]
    except OutOfTime:
        raise TimeoutError("the time limit has passed") from None
    except WorkerLost as error:
        raise RuntimeError(f"the process that did the work died: {error}") from None


def read_within(limits: Limits, frame: Frame, work: Callable[[], T]) -> T:
    """Do a step of reading. It gets a second at least, so that a short limit leaves work to resume."""
    if limits.deadline is None:
        return work()
    deadline = max(limits.deadline, monotonic() + 1)
    return within(frame, Limits(deadline, None, None, False), work)


def limited(*, is_long: bool = False) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Give a method the keyword ``timeout``; a long one gets a bar and ``progress`` too.

    Under a limit the method runs in a child, and what it caches on the object is brought back.
    """
    keywords = ("timeout", "progress") if is_long else ("timeout",)

    def decorate(method: Callable[..., T]) -> Callable[..., T]:
        @wraps(method)
        def call(self: Any, *arguments: Any, timeout: Any = None, **options: Any) -> T:
            if timeout is None and not is_long:
                return method(self, *arguments, **options)
            progress = options.pop("progress", None) if is_long else None
            switch = getattr(self, "_progress", None) if progress is None else progress
            before = set(vars(self))

            def work() -> tuple[T, dict[str, Any]]:
                value = method(self, *arguments, **options)
                return value, {name: v for name, v in vars(self).items() if name not in before}

            value, cached = within(
                self._frame, read_limits(timeout, progress=switch), work, is_long
            )
            vars(self).update(cached)
            return value

        own = inspect.signature(method)
        added = [
            inspect.Parameter(k, inspect.Parameter.KEYWORD_ONLY, default=None) for k in keywords
        ]
        in_order = sorted([*own.parameters.values(), *added], key=lambda parameter: parameter.kind)
        call.__signature__ = own.replace(parameters=in_order)  # type: ignore[attr-defined]
        return call

    return decorate
