"""Let a task hand independent jobs to the other workers of its computation, and wait for them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

#: "value" or "error", with the packed content.
Reply = tuple[str, Any]


class Link(NamedTuple):
    """The way from a task to the other workers. ``exchange`` gives the replies to packed jobs."""

    context: Any
    width: int
    exchange: Callable[[list[bytes]], list[Reply]]


link: ContextVar[Link | None] = ContextVar("link", default=None)


def width() -> int:
    """Return how many jobs can run at once."""
    return current.width if (current := link.get()) else 1


def _help(shared: Any, job: Callable[..., T], *arguments: Any) -> T:
    token = link.set(None)
    try:
        return job(*arguments)
    finally:
        link.reset(token)


def spread(job: Callable[..., T], arguments: Sequence[Sequence[Any]]) -> list[T]:
    """Return the value of a function for each list of arguments, in their order."""
    if (current := link.get()) is None or len(arguments) < 2:
        return [job(*own) for own in arguments]
    replies = current.exchange([current.context.pack((_help, (job, *own))) for own in arguments])
    values = [current.context.unpack(content) for _, content in replies]
    for (kind, _), value in zip(replies, values):
        if kind == "error":
            raise value
    return values
