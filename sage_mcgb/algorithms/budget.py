"""A limit on counted work, which ends the same way on every machine."""

from __future__ import annotations

from collections.abc import Callable
from math import inf


class OverBudget(Exception):
    """The counted work has passed its budget."""


class Budget:
    """The work that is left, in operations on terms."""

    def __init__(self, work: float, has_other_way: Callable[[], bool] = lambda: True) -> None:
        """If the work runs out and there turns out to be no other way, it goes on without a limit."""
        self._left, self._has_other_way = work, has_other_way

    def spend(self, work: int) -> None:
        """Count some work, and raise ``OverBudget`` if it is too much."""
        self._left -= work
        if self._left < 0:
            if self._has_other_way():
                raise OverBudget
            self._left = inf
