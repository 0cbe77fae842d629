"""Matrices whose entries are quotients of polynomials, and the two ways to clear their denominators."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.polynomials import coefficients
from ...core.rings.protocols import Poly
from ..ideals.values import Ratio

#: A matrix of polynomials.
Rows = Sequence[Sequence[Poly]]


class Grid(NamedTuple):
    """A matrix. It knows its width even if it has no rows."""

    rows: tuple[tuple[Ratio, ...], ...]
    width: int

    @classmethod
    def of(cls, rows: Iterable[Iterable[Ratio]], width: int) -> Grid:
        """Return the matrix with some rows."""
        return cls(tuple(map(tuple, rows)), width)

    @classmethod
    def of_polynomials(cls, rows: Rows, width: int) -> Grid:
        """Return a matrix without denominators."""
        return cls.of(([Ratio(p, p.parent().one()) for p in row] for row in rows), width)

    def entries(self) -> list[Ratio]:
        """Return the entries, row by row."""
        return [entry for row in self.rows for entry in row]

    def mapped(self, change: Callable[[Ratio], Ratio]) -> Grid:
        """Change each entry."""
        return Grid.of((map(change, row) for row in self.rows), self.width)

    def transposed(self) -> Grid:
        """Exchange rows and columns."""
        return Grid.of(([row[j] for row in self.rows] for j in range(self.width)), len(self.rows))

    def beside(self, other: Grid) -> Grid:
        """Append the columns of another matrix."""
        return Grid.of(map(add, self.rows, other.rows), self.width + other.width)

    def cleared(self) -> list[list[Poly]]:
        """Multiply each row by its common denominator, which keeps the span of the rows."""
        return [over_one_denominator(row)[0] if row else [] for row in self.rows]

    def as_quotient(self, ring: BlockRing) -> tuple[list[list[Poly]], Poly]:
        """Return N and L such that the matrix is N/L."""
        one, width = ring.work.one(), self.width
        (*entries, _), common = over_one_denominator([*self.entries(), Ratio(one, one)])
        return [entries[i * width : (i + 1) * width] for i in range(len(self.rows))], common


def over_one_denominator(entries: Sequence[Ratio]) -> tuple[list[Poly], Poly]:
    """Return the numerators of some quotients over their least common denominator, and that."""
    common = reduce(lambda f, g: f.lcm(g), dict.fromkeys(value.denominator for value in entries))
    return [value.numerator * (common // value.denominator) for value in entries], common


def identity(ring: BlockRing, size: int) -> list[list[Poly]]:
    """Return the identity matrix."""
    return [[ring.work(int(i == j)) for j in range(size)] for i in range(size)]


def applied(rows: Rows, vector: Sequence[Poly]) -> list[Poly]:
    """Multiply a matrix by a column."""
    return [row[0].parent().sum(p * q for p, q in zip(row, vector) if p and q) for row in rows]


def shifted(rows: Rows, scale: Poly, diagonal: Poly) -> list[list[Poly]]:
    """Return a multiple of a square matrix, plus a multiple of the identity."""
    return [
        [scale * p + diagonal if i == j else scale * p for j, p in enumerate(row)]
        for i, row in enumerate(rows)
    ]


def horner(poly: Poly, rows: Rows, start: Sequence[Poly]) -> tuple[list[Poly], list[Poly]]:
    """Return Q(A)·w and (Q(x) − Q(A))/(x − A)·w, for a polynomial Q and a vector w."""
    x = poly.parent().gen(0)
    value = quotient = [x.parent().zero()] * len(start)
    for c in coefficients(poly, x)[::-1]:
        quotient = [x * p + q for p, q in zip(quotient, value)]
        value = [p + c * q for p, q in zip(applied(rows, value), start)]
    return value, quotient
