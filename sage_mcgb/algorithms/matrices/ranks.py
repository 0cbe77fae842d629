"""The rank of a matrix over K[U], by the recursion on segments.

A step first eliminates with pivots that vanish nowhere on its segment, sparsest first (Markowitz
1957). What is left falls into blocks, whose ranks add up. The rank of a block is at least k where a
minor of size k is nonzero. A small block takes all those minors. A large one takes those that an
elimination without fractions meets, and the recursion goes on where they vanish.

EXAMPLES::

    sage: from sage_mcgb import parametric_rank
    sage: parametric_rank("[[a, 0], [0, a]]")[2]
    a != 0
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import reduce

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...core.sets import decomposition, set_algebra
from ...core.sets.segment import Segment, make_segment
from ...core.sets.variety import Variety
from ...execution import progress
from ...strategy import STRATEGY
from ..branches import by_number
from ..ideals.values import Valued
from ..solving.fraction_free import Matrix, Rows, cheapest, converted, pivoted, restored
from ..systems.narrowing import Narrowing

#: The nonzero entries of each row, by their columns.
Sparse = list[dict[int, Poly]]


def _pivot(rows: Sparse, narrowing: Narrowing, may_narrow: bool) -> tuple[int, int] | None:
    """Return the place of a pivot that is nonzero on the segment, after narrowing that if need be.

    An entry that is alone in its row or its column fills nothing in, so it is worth a case of its own.
    """
    heights = Counter(j for row in rows for j in row)
    entries = sorted(
        ((len(row) - 1) * (heights[j] - 1), cost(p), i, j)
        for i, row in enumerate(rows)
        for j, p in row.items()
    )
    for _, _, i, j in entries:
        if narrowing.segment.is_plainly_nonzero(rows[i][j]):
            return i, j
    for fill, _, i, j in entries:
        if may_narrow and not fill and narrowing.keep_nonzero([rows[i][j]]):
            return i, j
    return None


def _without_pivots(rows: Sparse, narrowing: Narrowing, may_narrow: bool) -> tuple[Sparse, int]:
    """Return the rows that elimination leaves, and the number of pivots."""
    pivots, hull = 0, narrowing.segment.hull
    while place := _pivot(rows, narrowing, may_narrow):
        progress.pulse()
        top, j, left = rows.pop(place[0]), place[1], []
        pivot = top.pop(j)
        for row in rows:
            if (own := row.pop(j, None)) is not None and top:
                common = pivot if pivot.is_constant() else pivot.gcd(own)
                a, b = pivot // common, own // common
                sums = ((k, a * row.get(k, 0) - b * top.get(k, 0)) for k in row | top)
                row = {k: rest for k, p in sums if (rest := hull.reduce(p))}
            if row:
                left.append(row)
        rows, pivots = left, pivots + 1
    return rows, pivots


def _blocks(rows: Sparse, zero: Poly) -> Iterator[Rows]:
    while rows:
        columns, size = set(rows[0]), 0
        while size < len(columns):
            size, columns = (
                len(columns),
                columns.union(*(row for row in rows if columns & row.keys())),
            )
        yield [[row.get(j, zero) for j in sorted(columns)] for row in rows if columns & row.keys()]
        rows = [row for row in rows if not columns & row.keys()]


def _by_elimination(rows: Rows, narrowing: Narrowing) -> int:
    """Find the rank k by Gauss and Jordan's method, with the identity matrix beside the given one.

    That gives each minor of size k that differs from the pivot's in one row or column. These have few
    common zeros at which the rank does not drop.
    """
    (m, n), one = (len(rows), len(rows[0])), narrowing.segment.ring.work.one()
    rows = converted([[*row, *(one * (i == k) for k in range(m))] for i, row in enumerate(rows)])
    minor, used = None, list[int]()
    while True:
        rest = [
            (p, i, j) for i in range(m) if i not in used for j, p in enumerate(rows[i][:n]) if p
        ]
        if (place := cheapest(rest, narrowing)) is None:
            break
        rows, minor = pivoted(rows, *place, minor), rows[place[0]][place[1]]
        used.append(place[0])
    minors = [p for i, row in enumerate(rows) for p in (row[:n] if i in used else row[n:])]
    if used and rest and m == n == len(used) + 1:  # one more step gives the whole adjugate
        minors = [p for row in pivoted(rows, *rest[0][1:], minor) for p in row[n:]]
    # If the pivot is nonzero on a dense part, the larger minors vanish everywhere by continuity.
    is_bounded = narrowing.segment.hull.is_known_prime or not rest
    if used:
        found = dict.fromkeys(
            restored(p, narrowing) for p in (minors if is_bounded else [minor]) if p
        )
        narrowing.keep_nonzero(sorted(found, key=cost))
    return len(used)


def _block_rank(rows: Rows, narrowing: Narrowing) -> int:
    m, n = len(rows), len(rows[0])
    size = min(m, n)
    while size and max(m, n) <= STRATEGY.all_minors_up_to_size:
        if narrowing.keep_nonzero(sorted(singular.minors(rows, size), key=cost)):
            return size
        size -= 1
    if size and not (matrix := Matrix(rows, ())).has_short_minor(narrowing):
        return _by_elimination(rows, narrowing)
    return size and matrix.rank(narrowing)


def rank_on(given: Sequence[Sequence[Poly]], narrowing: Narrowing, is_wide: bool = False) -> int:
    """Narrow a segment to an open part on which the rank of a matrix is constant, and return that rank.

    With ``is_wide``, a small matrix keeps all points of that rank. This suits a formula that holds at all of them.
    """
    may_narrow = not is_wide or max([len(given), *map(len, given)]) > STRATEGY.all_minors_up_to_size
    hull, zero = narrowing.segment.hull, narrowing.segment.ring.work.zero()
    rows = [{j: rest for j, p in enumerate(row) if p and (rest := hull.reduce(p))} for row in given]
    rows, pivots = _without_pivots(list(filter(None, rows)), narrowing, may_narrow)
    return pivots + sum(_block_rank(block, narrowing) for block in _blocks(rows, zero))


def by_rank(problem: Problem, found: Sequence[Valued]) -> dict[Hashable, list[Segment]]:
    """Return the points of each rank: as one segment, unless that would take long.

    The points of at most some rank are closed. So they are the closure of the parts that were found, and
    those of exactly that rank are the difference of two such closures.
    """
    parts, result = by_number(found), dict[Hashable, list[Segment]]()
    if not problem.is_unrestricted or any(part.segment.hull.is_large for part in found):
        return {rank: set_algebra.joined(own) for rank, own in parts.items()}
    lower: list[Variety] = []
    for rank, own in reversed(parts.items()):
        if own[1:] or any(q[1:] for q in own[0].inequations):
            varieties = decomposition.maximal([part.variety for part in own])
            hull = reduce(Variety.join, varieties)
            own = list(filter(None, [make_segment(hull, [hole.basis for hole in lower])]))
        result[rank] = own
        lower = decomposition.maximal([*lower, *(part.variety for part in parts[rank])])
    return dict(reversed(result.items()))
