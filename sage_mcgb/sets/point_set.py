"""What all sets of parameter points share, complex or real."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeGuard

from ..calls.entry import public
from ..calls.presented import Presented
from ..core.rings.protocols import Symbolic
from ..core.sets.points import Point
from ..showing.export import Alternatives, only_relation


@public
class PointSet(Presented):
    """A set of parameter points. This class gives the operators, and its subclasses the methods below."""

    intersection: Callable[..., PointSet]
    union: Callable[..., PointSet]
    difference: Callable[..., PointSet]
    complement: Callable[..., PointSet]
    is_subset: Callable[..., bool]
    is_equal: Callable[..., bool]
    is_empty: Callable[..., bool]
    conditions: Callable[..., Alternatives]
    _sympy_: Callable[[], Symbolic]
    _holds: Callable[[Point], bool]

    def _is_alike(self, other: object) -> TypeGuard[PointSet]:
        """Tell whether something is a set that combines with this one."""
        return isinstance(other, PointSet) and other._equality_class() == self._equality_class()

    def __eq__(self, other: object) -> bool:
        return self._is_alike(other) and self.is_equal(other)

    __hash__ = Presented.__hash__

    def __bool__(self) -> bool:
        return not self.is_empty()

    def _symbolic_(self, ring: object) -> Symbolic:
        return only_relation(self.conditions())

    def __and__(self, other: object) -> PointSet:
        return self.intersection(other) if self._is_alike(other) else NotImplemented

    def __or__(self, other: object) -> PointSet:
        return self.union(other) if self._is_alike(other) else NotImplemented

    def __sub__(self, other: object) -> PointSet:
        return self.difference(other) if self._is_alike(other) else NotImplemented

    def __invert__(self) -> PointSet:
        return self.complement()

    def __le__(self, other: object) -> bool:
        return self.is_subset(other) if self._is_alike(other) else NotImplemented

    def __lt__(self, other: object) -> bool:
        if not self._is_alike(other):
            return NotImplemented
        return self.is_subset(other) and not other.is_subset(self)
