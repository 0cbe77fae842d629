"""Tell a user who waits what is being done, through ``logging`` or Sage's ``set_verbose``."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable
from contextvars import ContextVar
from time import perf_counter
from typing import TypeVar

T = TypeVar("T")

_LOGGER = logging.getLogger("sage_mcgb")

#: In a worker, the function that carries a line to the user's own process.
courier: ContextVar[Callable[[str], None] | None] = ContextVar("courier", default=None)


def _is_verbose() -> bool:
    module = sys.modules.get("sage.misc.verbose")
    return module is not None and module.get_verbose() > 0


def _is_logged() -> bool:
    """The ``sage`` command sets the root logger to ``INFO`` by itself, and that is no request for our log."""
    is_unasked = "sage.cli" in sys.modules and not _LOGGER.level
    return _LOGGER.isEnabledFor(logging.DEBUG if is_unasked else logging.INFO)


def is_read() -> bool:
    """Tell whether the user has asked for the log."""
    return _is_logged() or _is_verbose()


def note(line: str) -> None:
    """Write one line of the log."""
    if (carry := courier.get()) is not None:
        carry(line)
        return
    if _is_logged():
        _LOGGER.info(line)
    if _is_verbose():
        print(f"sage_mcgb: {line}", flush=True)


def timed(title: str, work: Callable[..., T], *arguments: object) -> T:
    """Return the value of some work, and note its start and its duration. ``None`` means a way that was not taken."""
    note(f"{title} ...")
    start = perf_counter()
    value = work(*arguments)
    note(
        f"{title}: {'not taken' if value is None else 'done'} after {perf_counter() - start:.3f} s"
    )
    return value
