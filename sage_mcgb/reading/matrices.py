"""Read a matrix whose entries are polynomials or quotients in parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, cast

from sage.structure.element import Matrix, Vector

from ..algorithms.ideals.values import cancelled
from ..algorithms.matrices.grids import Grid
from ..core.problem import Problem
from ..core.sets import set_algebra
from . import assumptions, misreads
from .arithmetic import Value
from .conditions import condition_items, read_segments, segments_of
from .forms import items_of, source_of
from .functions import Definer, constants_in
from .items import Item, relation
from .logic import Compound
from .parser import Entry, entries
from .renaming import read_with_functions
from .rings import Declared, common_parent, frame_for, relations_of
from .symbolic import is_sympy
from .tokens import Source, Token, encloses, parts, steps

_FORM = "give a matrix, or its rows as in [[a, 1], [1, a]]"


def _groups(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """Cut rows apart that follow each other without a comma, as they are printed."""
    ends = [
        i + 1 for i, (token, depth) in enumerate(steps(tokens)) if not depth and token.kind in "]}"
    ]
    return (tokens[start:end] for start, end in pairwise(sorted({0, *ends, len(tokens)})))


def _rows_of_text(source: Source) -> list[list[Item]]:
    rows = [row for entry in entries(source, one_line=True) for row in _groups(entry.tokens)]
    is_bracketed = source.text.strip().startswith(("[", "{"))
    if not (rows or is_bracketed) or not all(
        encloses(row) and row[0].kind != "(" and (len(row) == 2 or all(parts(row[1:-1], ",")))
        for row in rows
    ):
        raise ValueError(f"{source.label} is no list of rows; {_FORM}")
    return [
        [Item(Entry(source, part), source.label) for part in parts(row[1:-1], ",") if part]
        for row in rows
    ]


def _as_lists(given: Any) -> tuple[Any, int]:
    """Return a matrix of Sage, SymPy or NumPy as lists, and anything else as it is. The number is the width of no rows."""
    if isinstance(given, Matrix):
        return given.rows(), given.ncols()
    if is_sympy(given, "MatrixExpr") and not is_sympy(given, "MatrixBase"):
        given = given.as_explicit()
    if hasattr(given, "shape") and hasattr(given, "tolist"):
        return given.tolist(), given.shape[-1] if given.shape else 0
    return given, 0


def matrix_items(given: object) -> tuple[list[list[Item]], int]:
    """Return the rows of a matrix, and its width."""
    listed, width = _as_lists(given)
    if source := source_of(given, "the matrix"):
        rows = _rows_of_text(source)
    else:
        lists = (
            [_as_lists(row)[0] for row in listed] if isinstance(listed, (list, tuple)) else [None]
        )
        if not all(isinstance(row, (list, tuple, Vector)) for row in lists):
            raise TypeError(_FORM)
        rows = [items_of([*cast(Any, row)], f"row {i}, entry") for i, row in enumerate(lists, 1)]
    if len(lengths := sorted({len(row) for row in rows})) > 1:
        raise ValueError(
            f"the rows of the matrix have different lengths, such as {lengths[0]} and {lengths[1]}"
        )
    return rows, len(rows[0]) if rows else width


def as_columns(given: object) -> tuple[object, bool]:
    """Return a right-hand side as a matrix, and whether it was a vector. SymPy's vectors are matrices of one column."""
    listed = _as_lists(given)[0]
    if source := source_of(given, "the right-hand side"):
        is_matrix = any(entry.tokens[0].kind in "[{" for entry in entries(source, one_line=True))
    elif is_sympy(given, "MatrixBase"):
        return given, cast(Any, given).cols == 1
    else:
        rows = listed if isinstance(listed, (list, tuple)) else ()
        is_matrix = isinstance(given, Matrix) or any(
            isinstance(row, (list, tuple, Vector)) for row in rows
        )
    return (given, False) if is_matrix else ([[item] for item in items_of(listed, "entry")], True)


def read_matrix(given: object, declared: Declared, where: object) -> tuple[Problem, Grid]:
    """Read a matrix of polynomials in the declared variables, with denominators in the parameters."""
    rows, width = matrix_items(given)
    items = [item for row in rows for item in row]
    where = list(where) if isinstance(where, Iterator) else where  # it is read twice
    home = frame_for(items, common_parent(items), declared, has_pi=True)
    is_field_open = declared.field is None
    elsewhere = constants_in(condition_items(where), home.ring) if is_field_open else []

    def read(builder: Definer) -> list[list[Value]]:
        for constant in elsewhere:
            builder.constant(*constant)
        found = [[relation(item, builder) for item in row] for row in rows]
        if any(sign for row in found for _, sign in row):
            raise ValueError(
                "an entry of the matrix is an equation; give a polynomial or a quotient"
            )
        return [[value for value, _ in row] for row in found]

    builder, renaming, values = read_with_functions(home, "matrix", is_field_open, read)
    builder.check_bare([*(value.numerator for row in values for value in row), *builder.divisors])
    ring, move = renaming.frame.ring, renaming.polynomial
    assumed = assumptions.declared_for(items, [declared.parameters], home.ring)
    doubts = [*misreads.about_comments(items), *assumed.doubts, *renaming.doubts]
    if declared.parameters is None:
        names = ring.spec.given_parameters()
        doubts += misreads.about_names(items, (), (), names, settle="pass parameters=")
    misreads.warn(doubts)
    misreads.warn(list(builder.notes), UserWarning)
    implied = segments_of(Compound("and", [*assumed.conditions, *relations_of(items)]), ring)
    whole = set_algebra.common(read_segments(where, ring), implied)
    on_circles = filter(None, (part.cut(ring.circles(ring.spec.parameters)) for part in whole))
    below = (f for d in builder.divisors for f in ring.factors(move(d)))
    notes = tuple(note for note in renaming.notes if note not in builder.notes)
    segments = tuple(set_algebra.without_zeros(on_circles, below))
    found = ([cancelled(move(v.numerator), move(v.denominator)) for v in row] for row in values)
    return Problem(renaming.frame, (), segments, notes=notes), Grid.of(found, width)
