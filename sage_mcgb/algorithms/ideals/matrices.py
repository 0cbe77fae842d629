"""Smith's normal form and the Jordan type of a matrix, by cases.

Elimination with pivots that are units leaves a small matrix. Its invariant factors are the quotients of
the greatest common divisors of its minors (Gantmacher, The Theory of Matrices, chapter VI). The Jordan
blocks of A are read off the invariant factors of x − A without finding a root, over any field.

EXAMPLES::

    sage: from sage_mcgb import parametric_jordan_type
    sage: parametric_jordan_type("[[1, a], [0, 1]]").at([5])
    ((2,),)
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import comb

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.polynomials import cost, from_terms, terms
from ...core.rings.singular import Poly
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from .divisors import exact_quotient, gcd_on, monic_on
from .values import Valued

Rows = Sequence[Sequence[Poly]]
#: The sizes of the Jordan blocks of one eigenvalue, descending.
Partition = tuple[int, ...]


def _unit_pivot(rows: Rows, where: Narrowing) -> tuple[int, int] | None:
    """Return the place of an entry that is a nonzero number at each point, and that fills in least."""
    segment = where.segment
    widths = [sum(map(bool, row)) for row in rows]
    heights = [sum(map(bool, column)) for column in zip(*rows)]
    units = [
        (cost(p), (widths[i] - 1) * (heights[j] - 1), i, j)
        for i, row in enumerate(rows)
        for j, p in enumerate(row)
        if p and not segment.ring.has_variables(p) and segment.is_plainly_nonzero(p)
    ]
    return min(units)[2:] if units else None


def _without_units(rows: Rows, where: Narrowing) -> Rows:
    """Eliminate with units as long as there are any. Each is an invariant factor 1."""
    hull = where.segment.hull
    rows = [list(map(hull.reduce, row)) for row in rows]
    while place := _unit_pivot(rows, where):
        i, j = place
        top, others = rows[i], [*rows[:i], *rows[i + 1 :]]
        columns = [k for k in range(len(top)) if k != j]
        rows = [
            [hull.reduce(top[j] * row[k] - row[j] * top[k]) if row[j] else row[k] for k in columns]
            for row in others
        ]
    return rows


def invariant_factors(problem: Problem, rows: Rows, where: Narrowing) -> list[Poly]:
    """Narrow a segment, and return the invariant factors up to units. No lead has a zero there."""
    size, one = min(len(rows), len(rows[0])) if rows else 0, problem.ring.work.one()
    rest = _without_units(rows, where)
    left = size - (len(rows) - len(rest))
    divisors = [one] * (size + 1)  # the gcds of the minors of each size
    for k in range(left, 0, -1):
        found = divisors[size - left + k] = gcd_on(problem, singular.minors(rest, k), where)
        if found and not problem.ring.has_variables(found):
            break
    return [high and exact_quotient(high, low, where) for low, high in pairwise(divisors)]


def smith_step(rows: Rows, problem: Problem, node: Node) -> tuple[list[Valued], list[Node]]:
    """Return the monic diagonal of Smith's form on a part of a segment, and nodes for the rest."""
    where = Narrowing(node.segment)
    diagonal = tuple(monic_on(where, f) for f in invariant_factors(problem, rows, where))
    return [Valued(where.segment, diagonal)], where.nodes()


def _hasse_derivative(poly: Poly, k: int) -> Poly:
    """Return the k-th derivative over k!, which makes sense in every characteristic."""
    table = {(e[0] - k, *e[1:]): comb(e[0], k) * c for e, c in terms(poly) if e[0] >= k}
    return from_terms(poly.parent(), table)


def _order(blocks: Partition, shape: Partition, characteristic: int) -> int:
    """Return the multiplicity that an eigenvalue with some blocks has in the divisor of a shape."""
    if len(blocks) < len(shape) or any(m < c for m, c in zip(blocks, shape)):
        return 0
    return min(
        m - k
        for m, c in zip(blocks, shape)
        for k in range(c)
        if not characteristic or comb(m, k) % characteristic
    )


def _grown(shape: Partition, rows: int) -> Iterator[tuple[int, Partition]]:
    """Yield the partitions with one more box in the last row or a new one, each with that row."""
    if len(shape) == 1 or shape[-1] < shape[-2]:
        yield len(shape) - 1, (*shape[:-1], shape[-1] + 1)
    if len(shape) < rows:
        yield len(shape), (*shape, 1)


def jordan_step(rows: Rows, problem: Problem, node: Node) -> tuple[list[Valued], list[Node]]:
    """Return the Jordan type on a part of a segment, given x − A, and nodes for the rest.

    The i-th largest block of an eigenvalue has size c or more if that is a root of the i-th largest
    invariant factor and of its first c − 1 Hasse derivatives. So the *divisor* of a shape (c₁, c₂, …),
    which is the gcd of all those polynomials, has the eigenvalues whose blocks contain the shape as
    its roots. Their multiplicities depend on the blocks alone. The degrees of these divisors thus
    count the eigenvalues of each shape, from the largest shapes down.
    """
    where, ring = Narrowing(node.segment), problem.ring
    p = int(ring.field.characteristic())
    factors = list(filter(ring.has_variables, invariant_factors(problem, rows, where)))[::-1]
    degrees: dict[Partition, int] = {}
    pending: list[tuple[Partition, Poly]] = [((1,), first) for first in factors[:1]]
    while pending:
        shape, divisor = pending.pop()
        degrees[shape] = divisor.degrees()[0]
        for i, larger in _grown(shape, len(factors)):
            if _order(larger, shape, p) > degrees[shape]:  # there is no room for such a root
                continue
            if len(larger) == 1 and not 0 < p <= len(rows):  # the multiple roots of the divisor
                condition = _hasse_derivative(divisor, 1)
            else:
                condition = _hasse_derivative(factors[i], larger[i] - 1)
            if ring.has_variables(common := gcd_on(problem, [divisor, condition], where)):
                pending.append((larger, common))
    numbers = Counter[Partition]()
    for shape in sorted(degrees, key=sum, reverse=True):
        known = sum(n * _order(blocks, shape, p) for blocks, n in numbers.items())
        numbers[shape] = (degrees[shape] - known) // _order(shape, shape, p)
    return [Valued(where.segment, tuple(sorted(numbers.elements(), reverse=True)))], where.nodes()
