"""Progress bars for work that lasts over two seconds."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

from ..execution import progress

_DELAY_SECONDS = 2.0
_REFRESH_SECONDS = 0.2


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return getattr(shell, "kernel", None) is not None


def is_interactive() -> bool:
    """Tell whether the session is a terminal or a notebook."""
    return _in_notebook() or bool(getattr(sys.stderr, "isatty", bool)())


class _Bar:
    """Shows the latest count. tqdm is loaded only when the delay has passed."""

    def __init__(self) -> None:
        self._start = monotonic()
        self._next = self._start + _DELAY_SECONDS
        self._state: tuple[str, int, int | None] = ("starting", 0, None)
        self._bar: Any = None

    def report(self, stage: str, done: int, total: int | None) -> None:
        self._state = stage, done, total
        self.pulse()

    def pulse(self) -> None:
        if (now := monotonic()) < self._next:
            return
        self._next = now + _REFRESH_SECONDS
        stage, done, total = self._state
        if self._bar is None:
            from tqdm import tqdm

            # A monitor thread would make later forks unsafe. Text bars need no notebook widgets.
            quiet = type("Bar", (tqdm,), {"monitor_interval": 0})
            layout = "{desc}: {n_fmt}/{total_fmt} |{bar:20}| {elapsed}"
            self._bar = quiet(desc=stage, total=total, leave=False, bar_format=layout)
            if not self._bar.disable:  # as by TQDM_DISABLE
                self._bar.start_t -= now - self._start
        self._bar.desc, self._bar.n, self._bar.total = stage, done, total
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def showing(switch: bool | None) -> Iterator[None]:
    """Show the progress of the work inside, if that is wanted: by default, if interactive."""
    bar = _Bar() if (is_interactive() if switch is None else switch) else None
    token = progress.listener.set(bar)
    try:
        yield
    finally:
        progress.listener.reset(token)
        if bar is not None:
            bar.close()
