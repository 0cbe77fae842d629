"""Public objects that are sequences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .entry import public
from .presented import Presented


@public
class Listed(Presented):
    """An immutable sequence of its ``_items``."""

    def _items(self) -> Sequence[Any]:
        raise NotImplementedError

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items())

    def __reversed__(self) -> Iterator[Any]:
        return reversed(self._items())

    def __getitem__(self, index: int | slice) -> Any:
        return self._items()[index]

    def __len__(self) -> int:
        return len(self._items())

    def index(self, item: object) -> int:
        """Return the position of an entry.

        INPUT:

        - ``item`` -- a polynomial, a branch or a case

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x - 1", "a")
            sage: C.index(C.branch_at([0]))
            1
        """
        return self._items().index(item)

    def count(self, item: object) -> int:
        """Return how often an entry occurs, which is 0 or 1.

        INPUT:

        - ``item`` -- a polynomial, a branch or a case

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: M = MinimalCGB("a*x - 1", "a")
            sage: M.count(M[0]), M.count(2*M[0])
            (1, 0)
        """
        return self._items().count(item)


Sequence.register(Listed)
