"""Write matrices, eigenvalues and exponentials."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from ..algorithms.ideals.values import Ratio, cancelled
from ..algorithms.matrices.exponentials import Exponential, Mode, is_explicit
from ..algorithms.matrices.grids import Grid
from ..algorithms.matrices.spectra import Eigenvalues
from ..core.rings.polynomials import coefficients
from ..core.rings.protocols import Poly
from . import closed_forms, display
from .expressions import Expression, bracketed, joined, total
from .notation import Latex, Phrase, Text

#: An entry of at most this width stays in its matrix, however wide that is.
_NARROW = 14
Cell = Callable[[Text], Expression]


@dataclass(frozen=True)
class _LongEntry(Phrase):
    """An entry that would make its matrix wider than the page."""

    must_be_named = True
    text: str
    write: Cell = field(compare=False)

    def spelled(self, style: Text) -> Expression:
        return self.write(style)


def _cells(style: Text, rows: Sequence[Sequence[Cell]]) -> list[list[str]]:
    """Write the entries of a matrix. The widest get names until it fits."""
    plain = type(style)(style.ring, brief=style.brief)
    texts = [["".join(write(plain).written()) for write in row] for row in rows]
    columns = [[style.width(text) for text in column] for column in zip(*texts)]
    limits = sorted(
        {_NARROW, *(w for column in columns for w in column if w > _NARROW)}, reverse=True
    )

    def total_width(limit: int) -> int:
        return sum(max(w if w <= limit else 3 for w in column) + 2 for column in columns)

    widest = next((limit for limit in limits if total_width(limit) <= style.line - 6), _NARROW)

    def cell(text: str, write: Cell) -> str:
        if style.width(text) > widest:
            return "".join(style.phrase(_LongEntry(text, write)).written())
        return "".join(write(style).written())

    return [list(map(cell, *pair)) for pair in zip(texts, rows)]


def _array(style: Text, rows: Sequence[Sequence[Cell]]) -> list[str]:
    lines = style.array(_cells(style, rows))
    return [display.tall(lines[0], 2 * len(rows))] if isinstance(style, Latex) else lines


def _cell(entry: Ratio) -> Cell:
    return lambda style: closed_forms.ratio(style, *entry)


def matrix_lines(style: Text, matrix: Grid) -> list[str]:
    """Write a matrix. A denominator that all its nonzero entries share, as in an inverse, stands in front."""
    if not matrix.entries():
        return [style.words(f"the empty {len(matrix.rows)} by {matrix.width} matrix")]
    below = [entry.denominator for entry in matrix.entries() if entry.numerator]
    if len(below) < 2 or len(set(below)) > 1 or below[0].is_term():
        return _array(style, [list(map(_cell, row)) for row in matrix.rows])
    one, common = style.ring.work.one(), style.scaled(below[0])
    scale = common.lc() / below[0].lc()
    above = matrix.mapped(lambda entry: Ratio(entry.numerator * scale, one))
    factor = [*closed_forms.ratio(style, one, common).written(), style.words(" times")]
    return [*style.wrapped(factor, style.line - 8), *matrix_lines(style, above)]


def inline_matrix(style: Text, matrix: Grid) -> list[str]:
    """Return the pieces of a matrix inside a line: in plain text, a list of rows."""
    if isinstance(style, Latex) or not matrix.entries():
        return ["".join(matrix_lines(style, matrix))]
    rows = (
        joined((closed_forms.ratio(style, *e).written() for e in row), ", ") for row in matrix.rows
    )
    return _in_square_brackets(joined(map(_in_square_brackets, rows), ", "))


def _in_square_brackets(pieces: list[str]) -> list[str]:
    *first, last = ["[" + pieces[0], *pieces[1:]]
    return [*first, last + "]"]


@dataclass(frozen=True)
class _Vectors(Phrase):
    vectors: tuple[tuple[Poly, ...], ...]

    def spelled(self, style: Text) -> Expression:
        def written(vector: Sequence[Poly]) -> list[str]:
            entries = (closed_forms.ratio(style, p, p.parent().one()).written() for p in vector)
            return bracketed(joined(entries, style.comma))

        return Expression(joined(map(written, self.vectors), style.comma))


def _eigenvalue_pieces(style: Text, own: Eigenvalues) -> list[str]:
    """Write some eigenvalues, with their blocks if they are multiple, and their eigenvectors."""
    (poly, simple), x = own.roots, style.ring.work.gen(0)
    if simple:
        first, *rest = style.expression(style.scaled(poly)).written()
        which = "the simple root" if simple == 1 else f"one of the {simple} simple roots"
        pieces = [
            style.name(style.ring.spec.variables[0]) + style.words(f" is {which} of ") + first,
            *rest,
        ]
    else:
        pieces = closed_forms.equation(style, poly, x)
    if own.blocks != (1,):
        sizes = ", ".join(map(str, own.blocks))
        pieces += [
            style.words(
                f" with {'blocks of sizes' if own.blocks[1:] else 'a block of size'} {sizes}"
            )
        ]
    if not own.vectors:
        return pieces
    vectors = _Vectors(own.vectors)
    if own.is_a_choice:
        return [*pieces, style.words(": a nonzero vector among "), *style.phrase(vectors).pieces]
    return joined([pieces, vectors.spelled(style).pieces], style.words(": "))


def spectrum_lines(style: Text, found: Sequence[Eigenvalues]) -> list[str]:
    """Write a line for each group of eigenvalues."""
    lines = []
    for own in found:
        first, *rest = style.wrapped(_eigenvalue_pieces(style, own), style.line - 8)
        lines += [first, *(style.indent + line for line in rest)]
    return lines


def _terms(
    style: Text, mode: Mode, time: str, place: tuple[int, int], growth: list[Expression]
) -> list[Expression]:
    """Write what a mode adds to one entry, with some factors for its exponential."""
    found = []
    for k, grid in enumerate(mode.coefficients):
        powers = [style.power(Expression([style.name(time)]), k)] if k and time else []
        if (entry := grid.rows[place[0]][place[1]]).numerator:
            found.append(closed_forms.ratio(style, *entry, *powers, *growth))
    return found


def _growth(style: Text, rate: Ratio, time: str) -> list[Expression]:
    """Write exp(t·λ), unless it is 1."""
    t = [Expression([style.name(time)])] if time else []
    return [style.exponential(closed_forms.ratio(style, *rate, *t))] if rate.numerator else []


def exponential_lines(style: Text, value: Exponential) -> list[str]:
    """Write one matrix for the rational eigenvalues, and a sum for the roots of each other factor."""
    x, size, time = style.ring.work.gen(0), range(value.size), value.time
    explicit = list(filter(is_explicit, value.modes))

    def rate(mode: Mode) -> Ratio:
        constant, slope = coefficients(mode.poly, x)
        return cancelled(-constant, slope)

    def rational_part(i: int, j: int, style: Text) -> Expression:
        used = (
            mode
            for mode in explicit
            if any(grid.rows[i][j].numerator for grid in mode.coefficients)
        )
        return total(
            t
            for mode in used
            for t in _terms(style, mode, time, (i, j), _growth(style, rate(mode), time))
        )

    def of_roots(mode: Mode, i: int, j: int, style: Text) -> Expression:
        return total(_terms(style, mode, time, (i, j), []))

    lines = (
        _array(style, [[partial(rational_part, i, j) for j in size] for i in size])
        if explicit
        else []
    )
    for mode in (mode for mode in value.modes if mode not in explicit):
        (growth,) = _growth(style, Ratio(x, x**0), time)
        start = style.words("plus " * bool(lines) + "the sum, where ")
        first, *rest = closed_forms.equation(style, mode.poly, x)
        end = style.words(", of ") + growth.pieces[0] + style.words(" times")
        lines += style.wrapped([start + first, *rest, end], style.line - 8)
        lines += _array(style, [[partial(of_roots, mode, i, j) for j in size] for i in size])
    return lines or matrix_lines(style, Grid((), 0))
