"""A sequence that passes for a list, since the rings of Sage take nothing else for the generators of an ideal."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from ..calls.listed import Listed


def _reading(method: Callable[..., object]) -> Any:
    def _call(self: FrozenList, *arguments: object) -> object:
        for operand in (self, *arguments):
            if isinstance(operand, FrozenList):
                operand._store()
        return method(self, *arguments)

    return _call


def _refused(self: FrozenList, *arguments: object, **keywords: object) -> NoReturn:
    raise TypeError(f"a {type(self).__name__} is immutable; change list(...) of it instead")


#: The methods of a list that would change it.
_CHANGING = ("append", "extend", "insert", "pop", "remove", "clear", "sort", "reverse")


class _Unchanging(type):
    """The class of these lists. Completion in IPython asks it too for the names to offer."""

    def __dir__(cls) -> list[str]:
        return [name for name in super().__dir__() if name not in _CHANGING]


class FrozenList(Listed, list[Any], metaclass=_Unchanging):  # type: ignore[misc]
    """An immutable list of its ``_items``."""

    def __new__(cls, *arguments: object, **keywords: object) -> Any:
        """Allocate a list, which the method of ``SageObject`` would not."""
        return list.__new__(cls)

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if name not in _CHANGING]

    def _store(self) -> None:
        """Put the entries where Python's lists keep them. An object from another thread lacks them at first."""
        if not list.__len__(self):
            list.extend(self, self._items())

    __contains__ = _reading(list.__contains__)
    __add__ = _reading(list.__add__)
    __radd__ = _reading(lambda self, other: NotImplemented)  # the list on the left does the rest
    __mul__ = __rmul__ = _reading(list.__mul__)
    copy = _reading(list.copy)

    __setitem__ = __delitem__ = _refused
    __iadd__, __imul__ = __add__, __mul__
    append = extend = insert = pop = remove = clear = sort = reverse = _refused
