"""Read a matrix whose entries are polynomials or quotients in parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

from sage.structure.element import Matrix, Vector

from ..algorithms.ideals.values import Ratio
from ..core.frame import Frame, Layer, ring_of
from ..core.problem import Problem
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import generator_name
from ..core.rings.protocols import Poly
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
from .tokens import encloses, parts

_FORM = "give a matrix, or its rows as in [[a, 1], [1, a]]"


def _rows(given: Any) -> list[list[Item]]:
    if source := source_of(given, "the matrix"):
        rows = [row.tokens for row in entries(source, one_line=True)]
        if not rows or not all(
            encloses(row) and row[0].kind != "(" and all(parts(row[1:-1], ",")) for row in rows
        ):
            raise ValueError(f"{source.label} is no list of rows; {_FORM}")
        return [
            [Item(Entry(source, part), source.label) for part in parts(row[1:-1], ",")]
            for row in rows
        ]
    if isinstance(given, Matrix) or is_sympy(given, "MatrixBase"):
        given = given.rows() if isinstance(given, Matrix) else given.tolist()
    given = list(given) if isinstance(given, (list, tuple)) else [None]
    if not all(isinstance(row, (list, tuple, Vector)) for row in given):
        raise TypeError(_FORM)
    return [items_of([*row], f"row {i}, entry") for i, row in enumerate(given, 1)]


def _cleared(row: Sequence[Ratio]) -> tuple[list[Poly], Poly]:
    common = reduce(lambda f, g: f.lcm(g), (value.denominator for value in row))
    return [value.numerator * (common // value.denominator) for value in row], common


def with_new_variables(frame: Frame, number: int) -> Frame:
    """Return a frame with the same parameters, and so many new variables."""
    spec = frame.ring.spec
    stem = "x" * (1 + max(map(len, (*spec.parameters, generator_name(spec.field) or ""))))
    names = tuple(f"{stem}{j}" for j in range(max(number, 1)))
    order = orders.default(len(names))
    outer = ring_of([Layer(names, order)], frame.parameter_ring) if spec.parameters else None
    return Frame(BlockRing(spec._replace(variables=names, order=order)), outer)


class Cleared(NamedTuple):
    """A matrix, each of whose rows was multiplied by a polynomial that has no zero on the segments.

    The problem has the ring and the segments, and no generators.
    """

    problem: Problem
    rows: list[list[Poly]]
    multipliers: list[Poly]


def read_matrix(given: object, declared: Declared, where: object) -> Cleared:
    """Read a matrix of polynomials in the declared variables, with denominators in the parameters."""
    rows = _rows(given)
    if len({len(row) for row in rows}) > 1:
        raise ValueError("the rows of the matrix have different lengths")
    items = [item for row in rows for item in row]
    where = list(where) if isinstance(where, Iterator) else where  # it is read twice
    home = frame_for(items, common_parent(items), declared, has_pi=True)
    is_field_open = declared.field is None
    elsewhere = constants_in(condition_items(where), home.ring) if is_field_open else []

    def read(builder: Definer) -> list[list[Value]]:
        for constant in elsewhere:
            builder.constant(*constant)
        found = [[relation(item, builder) for item in row] for row in rows if row]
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
    cleared = [
        _cleared([Ratio(move(v.numerator), move(v.denominator)) for v in row]) for row in values
    ]
    problem = Problem(renaming.frame, (), segments, notes=notes)
    return Cleared(problem, [row for row, _ in cleared], [common for _, common in cleared])
