"""The operators that all sets of points have."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .entry import public


@public
class SetOperators:
    """Gives ``&``, ``|``, ``-``, ``~`` and the inclusions to a class that has the methods below."""

    intersection: Callable[..., Any]
    union: Callable[..., Any]
    difference: Callable[..., Any]
    complement: Callable[..., Any]
    is_subset: Callable[..., bool]

    def _is_alike(self, other: Any) -> bool:
        """Tell whether something is a set that combines with this one."""
        raise NotImplementedError

    def __and__(self, other: Any) -> Any:
        return self.intersection(other) if self._is_alike(other) else NotImplemented

    def __or__(self, other: Any) -> Any:
        return self.union(other) if self._is_alike(other) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        return self.difference(other) if self._is_alike(other) else NotImplemented

    def __invert__(self) -> Any:
        return self.complement()

    def __le__(self, other: Any) -> Any:
        return self.is_subset(other) if self._is_alike(other) else NotImplemented

    def __lt__(self, other: Any) -> Any:
        if not self._is_alike(other):
            return NotImplemented
        return self.is_subset(other) and not other.is_subset(self)
