"""Put a limit of time, and a progress bar, on any public call."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from time import monotonic
from typing import Any, TypeVar

from sage.misc.decorators import sage_wraps

from ..core.frame import Frame
from ..core.problem import Problem
from ..core.tasks import TaskContext
from ..execution.limits import Limits, read_limits, runner_for
from ..execution.runners import OutOfTime, Runner, WorkerLost
from ..reading import misreads
from ..showing import bars
from ..strategy import STRATEGY

T = TypeVar("T")

_LEAST_SECONDS_TO_READ = 2


@contextmanager
def running(context: TaskContext, limits: Limits, is_watched: bool) -> Iterator[Runner]:
    """Provide a runner, and show its progress."""
    sharing = STRATEGY.share_after_seconds, min(STRATEGY.share_after_seconds, STRATEGY.turn_seconds)
    with (
        bars.showing(limits.progress),
        closing(runner_for(context, limits, is_watched, sharing)) as runner,
    ):
        yield runner


def _call(work: Callable[[], T]) -> T:
    return work()


def within(frame: Frame | None, limits: Limits, work: Callable[[], T], is_long: bool = True) -> T:
    """Return the value of some work. Long work goes to a child if someone may press Ctrl-C."""
    try:
        with running(TaskContext(frame, work), limits, is_long and bars.is_interactive()) as runner:
            runner.submit(None, _call)
            return runner.collect()[1]
    except OutOfTime:
        raise TimeoutError("the time limit has passed") from None
    except WorkerLost as error:
        raise RuntimeError(f"the process that did the work died: {error}") from None


def for_preparing(limits: Limits) -> Limits:
    """Give what comes before the recursion a few seconds at least, so that a short limit leaves work to resume."""
    if limits.deadline is None:
        return Limits(None, None, None, False)
    return Limits(max(limits.deadline, monotonic() + _LEAST_SECONDS_TO_READ), None, None, False)


def read_within(limits: Limits, read: Callable[[], tuple[Frame, T]]) -> tuple[Frame, T]:
    """Read the input of a call, which gives a frame and something over it.

    Under a limit a child does that, since no step of reading is sure to be short.
    """
    if limits.deadline is None:
        return read()

    def work() -> tuple[TaskContext, list[tuple[str, type[Warning]]]]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            frame, value = read()
        return TaskContext(frame, value), [(str(w.message), w.category) for w in caught]

    context, caught = within(None, for_preparing(limits), work)
    for message, category in caught:
        misreads.warn([message], category)
    assert context.frame is not None
    return context.frame, context.shared


def problem_within(limits: Limits, read: Callable[[], Problem]) -> Problem:
    """Read a problem within some limits."""
    return read_within(limits, lambda: ((problem := read()).frame, problem))[1]


def limited(*, is_long: bool = False) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Give a method the keyword ``timeout``; a long one gets a bar and ``progress`` too.

    Under a limit the method runs in a child, and what it caches on the object is brought back.
    """
    keywords = ("timeout", "progress") if is_long else ("timeout",)

    def decorate(method: Callable[..., T]) -> Callable[..., T]:
        @sage_wraps(method)
        def call(self: Any, *arguments: object, timeout: float | None = None, **options: Any) -> T:
            if timeout is None and not is_long:
                return method(self, *arguments, **options)
            progress = options.pop("progress", None) if is_long else None
            switch = getattr(self, "_progress", None) if progress is None else progress
            before = set(vars(self))

            def work() -> tuple[T, dict[str, object]]:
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
        call.__signature__ = own.replace(parameters=in_order)
        return call

    return decorate


def with_limits(method: Callable[..., T]) -> Callable[..., T]:
    """Give a method the keywords that limit and spread a computation. It receives them as its keyword ``limits``."""
    keywords = list(inspect.signature(read_limits).parameters.values())

    @sage_wraps(method)
    def call(*arguments: object, **options: Any) -> T:
        limits = read_limits(*(options.pop(keyword.name, None) for keyword in keywords))
        return method(*arguments, limits=limits, **options)

    own = inspect.signature(method)
    kept = [parameter for parameter in own.parameters.values() if parameter.name != "limits"]
    call.__signature__ = own.replace(
        parameters=[*kept, *(k.replace(kind=k.KEYWORD_ONLY) for k in keywords)]
    )
    return call
