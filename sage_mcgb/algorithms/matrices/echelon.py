"""Echelon forms, kernels and solutions of linear systems, by cases.

Elimination without fractions (Bareiss, 1968) gives formulas that hold on a dense part of a segment, without asking where a
pivot vanishes. They satisfy identities, such as A·x = b, and by continuity those hold wherever the denominators are nonzero.
What else an answer needs is that some matrix has full rank, and ``ranks.py`` tells where it has. So the zeros of the earlier
pivots make no cases.

EXAMPLES::

    sage: from sage_mcgb import ParametricMatrix
    sage: ParametricMatrix("[[a, b]]").right_kernel_matrix().at([0, 3])
    [-3  0]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from sage.arith.functions import LCM_list
from sage.rings.rational_field import QQ

from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ..ideals.values import Ratio, entry_on
from ..solving.fraction_free import cheapest, converted, pivoted, restored
from ..systems.narrowing import Narrowing
from .grids import Grid, Rows, over_one_denominator
from .ranks import rank_on


class _Elimination:
    """The method of Gauss and Jordan. Each pivot row is ``minor`` times a row of the reduced form."""

    def __init__(self, rows: Rows, narrowing: Narrowing) -> None:
        self._narrowing, self._ring = narrowing, narrowing.segment.ring
        reduced = [list(map(narrowing.segment.hull.reduce, row)) for row in rows]
        self._rows = converted(reduced) if any(map(len, rows)) else reduced
        self._minor: Poly | None = None
        #: The row of each column that has a pivot.
        self.pivots: dict[int, int] = {}

    def find_pivot(self, columns: Iterable[int]) -> tuple[int, int] | None:
        """Return the place of an entry in some columns, outside the pivot rows, that is nonzero on a dense part."""
        free = [i for i in range(len(self._rows)) if i not in self.pivots.values()]
        entries = [(self._rows[i][j], i, j) for j in columns for i in free]
        if place := cheapest(entries, self._narrowing):
            self._narrowing.keep_dense(restored(self._rows[place[0]][place[1]], self._narrowing))
        return place

    def clear(self, columns: Sequence[int]) -> None:
        """Eliminate with pivots in some columns, as long as there are any."""
        while place := self.find_pivot(columns):
            i, j = place
            self._rows, self._minor = pivoted(self._rows, i, j, self._minor), self._rows[i][j]
            self.pivots[j] = i

    def constant(self, value: int) -> Ratio:
        """Return a number as an entry."""
        return Ratio(self._ring.work(value), self._ring.work.one())

    def entry(self, pivot: int, column: int) -> Ratio:
        """Return an entry of the reduced form, in the row that has its pivot in a given column."""
        if column in self.pivots or not (above := self._rows[self.pivots[pivot]][column]):
            return self.constant(int(column == pivot))
        numerator, denominator = (restored(p, self._narrowing) for p in (above, self._minor))
        return entry_on(self._narrowing.segment, numerator, denominator)


def _defined(found: Grid, narrowing: Narrowing) -> Grid:
    """Narrow a segment to where a matrix is defined, and return the matrix."""
    for denominator in dict.fromkeys(entry.denominator for entry in found.entries()):
        narrowing.keep_nonzero([denominator])
    return found


def echelon_form(matrix: Grid, narrowing: Narrowing) -> Grid:
    """Narrow a segment, and return the reduced row echelon form R.

    A matrix is its pivot columns times R. Where those are independent, it therefore has the rows of R as a basis.
    """
    rows = matrix.cleared()
    done = _Elimination(rows, narrowing)
    for j in range(matrix.width):
        done.clear([j])
    rank_on([[row[j] for j in done.pivots] for row in rows], narrowing)
    found = [
        [done.constant(0) if j < pivot else done.entry(pivot, j) for j in range(matrix.width)]
        for pivot in done.pivots
    ]
    zeros = [[done.constant(0)] * matrix.width] * (len(rows) - len(found))
    return _defined(Grid.of(found + zeros, matrix.width), narrowing)


def kernel(rows: Rows, width: int, narrowing: Narrowing) -> list[list[Poly]]:
    """Narrow a segment, and return a basis of the right kernel. Its vectors have no denominators."""
    done = _Elimination(rows, narrowing)
    done.clear(range(width))
    rank_on(rows, narrowing, is_wide=True)
    basis = []
    for free in (j for j in range(width) if j not in done.pivots):
        entries = [
            done.entry(j, free) if j in done.pivots else done.constant(-(j == free))
            for j in range(width)
        ]
        basis.append(primitive([-p for p in over_one_denominator(entries)[0]]))
    rank_on(basis, narrowing, is_wide=True)
    return basis


def primitive(vector: Sequence[Poly]) -> list[Poly]:
    """Divide a nonzero vector by the gcd of its entries. Over the rationals, its coefficients become coprime integers."""
    common = reduce(lambda f, g: f.gcd(g), sorted(filter(None, vector), key=cost))
    vector = [p // common for p in vector]
    scale = ~next(filter(None, vector[::-1])).lc()
    if common.base_ring() is QQ:
        scale *= LCM_list([(p * scale).denominator() for p in vector])
    return [p * scale for p in vector]


def solution(matrix: Grid, right: Grid, narrowing: Narrowing) -> Grid | None:
    """Narrow a segment, and return an X with A·X = B whose free rows are zero; ``None`` if there is none."""
    rows, n = matrix.beside(right).cleared(), matrix.width
    done, further = _Elimination(rows, narrowing), range(n, n + right.width)
    done.clear(range(n))
    if done.find_pivot(further):
        # The rank of A is nowhere larger than on a dense part. So it is enough that the whole has a larger one.
        rank_on(rows, narrowing)
        return None
    found = (
        [done.entry(i, j) if i in done.pivots else done.constant(0) for j in further]
        for i in range(n)
    )
    return _defined(Grid.of(found, right.width), narrowing)
