"""Set operations on cells, and the simplest description of one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple, TypeVar

from . import progress
from .cell import Cell, make_cell
from .polynomials import cost, normalized
from .ring import BlockRing
from .singular import Poly
from .variety import Hole, Variety

T = TypeVar("T")


def adopt(cell: Cell | None, ring: BlockRing) -> Cell | None:
    """Move a cell to another block ring, matching the names of the parameters."""
    if cell is None or cell.ring is ring:
        return cell
    groups = [[ring.adopt(p, cell.ring) for p in g] for g in (cell.variety.basis, *cell.holes)]
    if any(ring.has_variables(p) for group in groups for p in group):
        raise ValueError("the segment constrains a variable; a segment constrains parameters only")
    return make_cell(ring.variety(groups[0]), groups[1:])


def intersection(first: Cell, second: Cell) -> Cell | None:
    """Return the common points."""
    common = first.cut(second.variety.basis)
    for hole in second.holes:
        common = common and common.minus(hole)
    return common


def difference(first: Cell, second: Cell) -> list[Cell]:
    """Return disjoint cells that make up the points of the first outside the second."""
    if intersection(first, second) is None:
        return [first]
    parts = [first.minus(second.variety.basis)]
    inside = first.cut(second.variety.basis)
    for hole in second.holes:
        assert inside is not None
        parts.append(inside.cut(hole))
        inside = inside.minus(hole)
    return [part for part in parts if part is not None]


def subtract(cells: Iterable[Cell], others: Iterable[Cell]) -> list[Cell]:
    """Return cells that make up the points of ``cells`` outside all of ``others``."""
    rest = list(cells)
    for other in others:
        rest = [part for cell in rest for part in difference(cell, other)]
    return rest


def union(cells: Sequence[Cell]) -> Cell | None:
    """Return the union as one cell, or ``None`` if it is not locally closed.

    It is locally closed exactly if the points that its closure adds form a closed set.
    """
    holes = []
    for cell in cells:
        others = [other for other in cells if other is not cell]
        edges = [edge for hole in cell.holes if (edge := Cell(cell.variety).cut(hole))]
        for missing in subtract(edges, others):
            if any(other.cut(missing.variety.basis) for other in others):
                return None
            holes.append(missing.variety.basis)
    return make_cell(reduce(Variety.join, [cell.variety for cell in cells]), holes)


def merge(items: Sequence[T], join: Callable[[Sequence[T]], T | None]) -> list[T]:
    """Join all items at once if possible, and otherwise in pairs until no two can be joined."""
    if len(items) > 2 and (whole := join(items)) is not None:
        return [whole]
    settled: list[T] = []
    for item in items:
        position, i = len(settled), 0
        while i < len(settled):
            progress.pulse()
            if (joined := join([settled[i], item])) is None:
                i += 1
            else:
                del settled[i]
                item, position, i = joined, min(position, i), 0
        settled.insert(position, item)
    return settled


def merged(cells: Sequence[Cell]) -> list[Cell]:
    """Join disjoint cells wherever their union is locally closed. The largest come first."""
    return sorted(merge(cells, union), key=lambda cell: -cell.variety.dimension)


class Conditions(NamedTuple):
    """Each equation is zero, and each hole has a nonzero polynomial."""

    equations: tuple[Poly, ...]
    holes: tuple[Hole, ...]


def simplest(cell: Cell) -> Conditions:
    """Describe a cell by radical equations, and conditions that are irreducible and all needed."""
    ring, variety = cell.ring, cell.variety.radical
    closure = Cell(variety)
    holes: list[Hole] = []
    for given in cell.holes:
        for hole in [given] if len(given) == 1 else _components(closure, given):
            if len(hole) > 1:
                holes.append(hole)
            else:
                holes += [(f,) for f in ring.factors(variety.reduce(hole[0]))]
    # One polynomial that is nonzero throughout often does the work of several alternatives.
    shared = dict.fromkeys(
        f for hole in holes if len(hole) > 1 for g in hole for f in ring.factors(g)
    )
    holes += [(f,) for f in shared if cell.is_nonzero(f)]
    holes = sorted(
        dict.fromkeys(holes), key=lambda h: (len(h), cost(h[-1])[0], reading_order(ring, h[-1]))
    )
    for hole in holes[::-1]:
        others = [other for other in holes if other is not hole]
        if make_cell(variety.cut(hole), others) is None:
            holes = others
    equations = sorted(variety.basis, key=lambda e: (cost(e)[0], reading_order(ring, e)))
    return Conditions(tuple(equations), tuple(holes))


def reading_order(ring: BlockRing, poly: Poly) -> tuple[object, ...]:
    """Short conditions first; among equals, a before b."""
    return poly.number_of_terms(), [-d for d in poly.lm().degrees()], ring.key(poly)


def _components(closure: Cell, hole: Hole) -> list[Hole]:
    """Split a hole, and describe each part by as few polynomials as the closure needs."""
    found = []
    for part in closure.where_zero(hole):
        reduced = (closure.variety.reduce(g) for g in part.variety.radical.basis)
        polys = list(dict.fromkeys(normalized(g) for g in reduced if g))
        for g in polys[::-1]:
            others = [h for h in polys if h is not g]
            if others and make_cell(closure.variety.cut(tuple(others)), [(g,)]) is None:
                polys = others
        found.append(tuple(sorted(polys, key=lambda g: (cost(g), reading_order(closure.ring, g)))))
    return found
