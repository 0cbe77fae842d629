"""A limit on counted work, which ends the same way on every machine."""

from __future__ import annotations


class OverBudget(Exception):
    """The counted work has passed its budget."""


class Budget:
    """The work that is left, in operations on terms."""

    def __init__(self, work: float) -> None:
        self._left = work

    def spend(self, work: int) -> None:
        """Count some work, and raise ``OverBudget`` if it is too much."""
        self._left -= work
        if self._left < 0:
            raise OverBudget
