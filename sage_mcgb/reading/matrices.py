"""Read a matrix whose entries are polynomials or quotients in parameters."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

from sage.structure.element import Matrix, Vector

from ..core.frame import Frame, Layer, ring_of
from ..core.problem import Problem
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import generator_name
from ..core.rings.singular import Poly
from ..core.sets import set_algebra
from . import assumptions, misreads
from .arithmetic import Builder, Value
from .conditions import read_segments
from .forms import items_of, source_of
from .items import Item, relation
from .parser import Entry, entries
from .rings import Declared, common_parent, frame_for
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


def _cleared(row: Sequence[Value]) -> list[Poly]:
    common = reduce(lambda f, g: f.lcm(g), (value.denominator for value in row))
    return [value.numerator * (common // value.denominator) for value in row]


def _with_columns(frame: Frame, number: int) -> Frame:
    """Return a frame with the same parameters, and a new variable for each column."""
    spec = frame.ring.spec
    stem = "x" * (1 + max(map(len, (*spec.parameters, generator_name(spec.field) or ""))))
    names = tuple(f"{stem}{j}" for j in range(max(number, 1)))
    order = orders.default(len(names))
    outer = ring_of([Layer(names, order)], frame.parameter_ring) if spec.parameters else None
    return Frame(BlockRing(spec._replace(variables=names, order=order)), outer)


def read_matrix(given: Any, parameters: Any, field: Any, where: Any) -> Problem:
    """Return the problem whose generators are the rows, as linear forms without denominators."""
    rows = _rows(given)
    if len({len(row) for row in rows}) > 1:
        raise ValueError("the rows of the matrix have different lengths")
    items = [item for row in rows for item in row]
    parent = common_parent(items)
    frame = frame_for(items, parent, Declared(parameters, (), field=field))
    builder = Builder(frame.ring)
    read = [[relation(item, builder) for item in row] for row in rows if row]
    if any(sign for row in read for _, sign in row):
        raise ValueError("an entry of the matrix is an equation; give a polynomial or a quotient")
    assumed = assumptions.declared_for(items, [parameters], frame.ring)
    doubts = [*misreads.about_comments(items), *assumed.doubts]
    if parameters is None:
        names = frame.ring.spec.parameters
        doubts += misreads.about_names(items, (), (), names, settle="pass parameters=")
    misreads.warn(doubts)
    misreads.warn(list(builder.notes), UserWarning)
    wider = _with_columns(frame, len(read[0]) if read else 0)
    ring = wider.ring
    forms = [
        sum(ring.adopt(p, frame.ring) * x for p, x in zip(row, ring.work.gens()) if p)
        for row in (_cleared([value for value, _ in row]) for row in read)
    ]
    whole = set_algebra.common(*(read_segments(c, ring) for c in (where, assumed.conditions)))
    below = (ring.adopt(f, frame.ring) for d in builder.divisors for f in frame.ring.factors(d))
    segments = set_algebra.without_zeros(whole, below)
    return Problem(wider, tuple(filter(None, forms)), tuple(segments))
