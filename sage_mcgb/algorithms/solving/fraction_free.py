"""Gaussian elimination without fractions, on a matrix over K[U] (Bareiss, 1968).

After k steps, each remaining entry is the minor on the k pivots and that entry. So where the last
pivot is nonzero and all remaining entries vanish, the rank is k. No earlier pivot need be nonzero.

EXAMPLES::

    sage: from sage_mcgb import generic_solution
    sage: generic_solution("a*x + y = 1, x + a*y = 0", "a").segment()
    {a - 1 != 0, a + 1 != 0}
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

from sage.structure.element import Element

from ...core.rings import flint, interpolation
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...execution import progress
from ...strategy import STRATEGY
from ..systems.narrowing import Narrowing

Rows = list[list[Poly]]


def divided(row: Sequence[Poly], divisor: Poly) -> list[Poly] | None:
    """Divide all entries of a row by a polynomial; ``None`` if one of them leaves a remainder."""
    found = []
    for entry in row:
        if (quotient := flint.exact_quotient(entry, divisor) if entry else entry) is None:
            return None
        found.append(quotient)
    return found


def _without(units: Sequence[Poly], row: list[Poly]) -> list[Poly]:
    """Divide a row by those of some polynomials that divide all its entries, as often as they do."""
    for unit in units if any(row) else ():
        while shorter := divided(row, unit):
            row = shorter
    return row


def converted(rows: Rows) -> Rows:
    """Return a matrix in the form that is quickest to eliminate in: FLINT's, if it is large enough."""
    entries = [p for row in rows for p in row]
    is_large = sum(p.number_of_terms() for p in entries) > 4 * STRATEGY.flint_from_terms
    if is_large and flint.is_usable(entries[0].parent()):
        return [list(map(flint.to_flint, row)) for row in rows]
    return rows


def restored(entry: Poly | None, narrowing: Narrowing) -> Poly:
    """Return an entry of a converted matrix as a polynomial of Sage's."""
    assert entry is not None  # a pivot is asked for only after the first step
    return (
        entry
        if isinstance(entry, Element)
        else flint.from_flint(entry, narrowing.segment.ring.work)
    )


def pivoted(rows: Rows, i: int, j: int, previous: Poly | None, units: Sequence[Poly] = ()) -> Rows:
    """Clear column j by row i, which stays as it is. ``previous`` is the pivot before, or ``None``.

    ``units`` are irreducible polynomials without zeros. Each row is freed of them, which keeps it short.
    """
    top, found = rows[i], []
    divisor = previous and _without(units, [previous])[0]
    for row in rows:
        progress.pulse()
        if row is not top:
            row = [top[j] * p - row[j] * q for p, q in zip(row, top)]
            if divisor:
                row = [p // divisor if isinstance(p, Element) else p / divisor for p in row]
            row = _without(units, row)
        found.append(row)
    return found


def cheapest(
    entries: Sequence[tuple[Any, int, int]], narrowing: Narrowing
) -> tuple[int, int] | None:
    """Return the place of the simplest entry that does not vanish on a segment."""
    by_cost = sorted(
        (cost(p) if isinstance(p, Element) else (p.total_degree(), len(p)), i, j, p)
        for p, i, j in entries
        if p
    )
    return next(
        ((i, j) for _, i, j, p in by_cost if not narrowing.vanishes(restored(p, narrowing))), None
    )


def principal_pivots(rows: Rows, narrowing: Narrowing) -> list[tuple[Any, int, int]]:
    """Narrow a segment so that one elimination serves it, and return the pivots with their rows and columns.

    The matrix is symmetric up to a factor in each row. A pivot is on the diagonal, or else is followed
    by its mirror image. Each is, up to the sign of the permutation, the minor of all the pivots so far.
    """
    rows, left, found = converted(rows), list(range(len(rows))), []
    previous = None
    while left:
        diagonal = [(rows[i][i], i, i) for i in left]
        others = [(rows[i][j], i, j) for i, j in combinations(left, 2)]
        if (place := cheapest(diagonal, narrowing) or cheapest(others, narrowing)) is None:
            break
        narrowing.keep_nonzero([restored(rows[place[0]][place[1]], narrowing)])
        for i, j in dict.fromkeys([place, place[::-1]]):
            found.append((restored(rows[i][j], narrowing), i, j))
            done = pivoted([rows[k] for k in left], left.index(i), j, previous)
            previous = rows[i][j]
            for k, row in zip(left, done):
                rows[k] = row
            left.remove(i)
    return found


class _Remainder:
    """What is left of a matrix after some steps, in the converted form. It remembers the next steps."""

    def __init__(self, rows: Rows, previous: Poly | None, units: Sequence[Poly]) -> None:
        self.rows, self.previous, self._units = rows, previous, units
        self._minors: dict[tuple[int, int], _Remainder] = {}

    def _after(self, i: int, j: int) -> _Remainder:
        if (i, j) not in self._minors:
            rows = pivoted(self.rows, i, j, self.previous, self._units)
            rest = [row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]]
            self._minors[i, j] = _Remainder(rest, self.rows[i][j], self._units)
        return self._minors[i, j]

    def last(self, narrowing: Narrowing) -> tuple[_Remainder, list[Poly]]:
        """Return what is left when no pivot is, and the entries one step before."""
        current, minors = self, list[Poly]()
        while True:
            entries = [(p, i, j) for i, row in enumerate(current.rows) for j, p in enumerate(row)]
            if (place := cheapest(entries, narrowing)) is None:
                return current, [restored(p, narrowing) for p in minors]
            minors, current = [p for p, _, _ in entries], current._after(*place)


class Matrix:
    """A matrix whose steps of elimination the parts of a segment share."""

    def __init__(self, rows: Rows, units: Sequence[Poly], is_free: bool = True) -> None:
        """``is_free`` says that the entries were not reduced modulo nonlinear equations."""
        self._rows, self._units, self._is_free = rows, units, is_free

    @cached_property
    def _start(self) -> _Remainder:
        *rows, units = converted([*self._rows, list(self._units)])
        return _Remainder(rows, None, units)

    @cached_property
    def _interpolated(self) -> Poly | None:
        """The determinant up to units, or ``None`` if elimination is the quicker way to it."""
        entries = [p for row in self._rows for p in row]
        is_square = STRATEGY.interpolate_from_degree <= len(self._rows) == len(self._rows[0])
        if not is_square or not interpolation.pays(entries):
            return None
        found = interpolation.determinant(self._rows)
        return found and flint.without_factors(found, self._units)

    def determinant(self, narrowing: Narrowing) -> Poly:
        """Return the determinant, up to units, of a matrix that is regular on a segment."""
        return self._interpolated or restored(self._start.last(narrowing)[0].previous, narrowing)

    def has_short_minor(self, narrowing: Narrowing) -> bool:
        """Tell whether elimination ends in a single minor, or in a short one. Few cases follow then."""
        if self._interpolated and not narrowing.vanishes(self._interpolated):
            return True
        minors = self._start.last(narrowing)[1]
        sizes = (p.number_of_terms() for p in minors if not narrowing.vanishes(p))
        return len(minors) < 2 or min(sizes) <= STRATEGY.short_up_to_terms

    def rank(self, narrowing: Narrowing) -> int:
        """Narrow a segment to a part on which the rank is constant, and return that rank."""
        if self._interpolated and narrowing.keep_nonzero([self._interpolated]):
            return len(self._rows)
        if self._interpolated and self._is_free and narrowing.keep_simple_zeros(self._interpolated):
            return len(self._rows) - 1  # by Jacobi's formula, some minor of that size is nonzero
        rest, minors = self._start.last(narrowing)
        # If the pivot is nonzero on a dense part, the larger minors vanish everywhere by continuity.
        is_bounded = narrowing.segment.hull.is_known_prime or not rest.rows
        narrowing.keep_nonzero(
            minors if is_bounded or not minors else [restored(rest.previous, narrowing)]
        )
        return len(self._rows) - len(rest.rows)
