"""A hook through which long work tells a listener that it is advancing, and may be stopped."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Protocol

from . import interrupts


class Listener(Protocol):
    """Whatever shows progress."""

    def report(self, stage: str, done: int, total: int | None) -> None:
        """Note that ``done`` of ``total`` steps of a stage are finished."""

    def pulse(self) -> None:
        """Note that the work is still alive."""


listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, done: int, total: int | None = None) -> None:
    """Pass a count to the listener, if there is one."""
    interrupts.check()
    if (current := listener.get()) is not None:
        current.report(stage, done, total)


def pulse() -> None:
    """Tell the listener, if there is one, that the work is still alive."""
    interrupts.check()
    if (current := listener.get()) is not None:
        current.pulse()
