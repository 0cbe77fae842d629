"""Non-empty locally closed sets of parameter points, and the two ways to cut them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .exponents import graded_remainder
from .polynomials import normalized
from .ring import BlockRing
from .singular import Poly
from .variety import Hole, Variety


class Cell:
    """A variety minus some holes. A hole is the set of common zeros of a tuple of polynomials.

    The variety is always the closure of the cell, so a cell is never empty: an operation whose
    result would be returns ``None`` or no cells. Holes are reduced modulo the variety.
    """

    __slots__ = ("_zeros", "holes", "variety")

    def __init__(self, variety: Variety, holes: tuple[Hole, ...] = ()) -> None:
        self.variety = variety
        self.holes = holes
        self._zeros: dict[tuple[Hole, bool], list[Cell]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Cell, (self.variety, self.holes)

    @property
    def ring(self) -> BlockRing:
        """The block ring of the polynomials."""
        return self.variety.ring

    def minus(self, polys: Sequence[Poly]) -> Cell | None:
        """Return the part where some of the polynomials is nonzero."""
        hole = _reduced(polys, self.variety)
        if hole is None or hole in self.holes:
            return self
        if not hole:
            return None
        closure = self.variety.saturate(hole)
        if closure is self.variety:
            return Cell(closure, (*self.holes, hole))
        holes = _restricted((*self.holes, hole), closure)
        return None if holes is None else Cell(closure, holes)

    def where_zero(self, polys: Sequence[Poly], *, refine: bool = True) -> list[Cell]:
        """Return disjoint cells that make up the part where all the polynomials vanish.

        A single polynomial is split into its factors. With ``refine``, so is every reducible
        equation that arises, which makes most of the resulting varieties prime.
        """
        hole = _reduced(polys, self.variety)
        if hole is None or hole in self.holes:
            return []
        if not hole:
            return [self]
        found = self._zeros.get((hole, refine))
        if found is None:
            if len(hole) == 1:
                parts = _by_factors(self.variety, self.holes, self.ring.factors(hole[0]))
            else:
                parts = [(self.variety.cut(hole), self.holes)]
            found = self._zeros[hole, refine] = _settle(parts, refine)
        return found

    def cut(self, polys: Sequence[Poly]) -> Cell | None:
        """Return the part where all the polynomials vanish, as one cell."""
        hole = _reduced(polys, self.variety)
        if hole is None:
            return None
        return make_cell(self.variety.cut(hole), self.holes) if hole else self

    def is_plainly_nonzero(self, poly: Poly) -> bool:
        """Tell, without Singular, that a reduced polynomial has no zero here. May miss a case."""
        if poly.is_constant():
            return True
        if poly.is_term():
            return all(_is_excluded(u, self.holes) for u in poly.variables())
        return (normalized(poly),) in self.holes

    def vanishes(self, poly: Poly) -> bool:
        """Tell whether a polynomial of K[U] is zero at every point."""
        return self.minus((poly,)) is None

    def is_nonzero(self, poly: Poly) -> bool:
        """Tell whether a polynomial of K[U] is zero at no point."""
        return not self.where_zero((poly,))


def make_cell(variety: Variety, holes: Iterable[Sequence[Poly]]) -> Cell | None:
    """Return a variety minus some holes."""
    cells = _settle([(variety, tuple(map(tuple, holes)))], refine=False)
    return cells[0] if cells else None


def _reduced(polys: Sequence[Poly], variety: Variety) -> Hole | None:
    """Reduce a hole modulo a variety. ``None`` if it plainly misses it, ``()`` if it holds it."""
    hole: list[Poly] = []
    basis = variety.basis
    for poly in polys:
        if basis:
            poly = graded_remainder(poly, basis)
        if poly:
            if poly.is_constant():
                return None
            poly = normalized(poly)
            if poly not in hole:
                hole.append(poly)
    return tuple(hole)


def _restricted(holes: Iterable[Hole], variety: Variety) -> tuple[Hole, ...] | None:
    """Reduce holes modulo a variety. ``None`` if plainly nothing is left."""
    if variety.is_empty:
        return None
    kept: list[Hole] = []
    for polys in holes:
        hole = _reduced(polys, variety)
        if hole is None:
            continue
        if not hole:
            return None
        if hole not in kept:
            kept.append(hole)
    return tuple(kept)


def _is_excluded(factor: Poly, holes: Iterable[Hole]) -> bool:
    """Tell whether one hole holds all zeros of a polynomial, because it consists of multiples."""
    divisor = [factor]
    for hole in holes:
        for poly in hole:
            if graded_remainder(poly, divisor):
                break
        else:
            return True
    return False


def _by_factors(
    variety: Variety, holes: tuple[Hole, ...], factors: Iterable[Poly]
) -> list[tuple[Variety, tuple[Hole, ...]]]:
    parts = []
    for factor in factors:
        if not _is_excluded(factor, holes):
            parts.append((variety.cut((factor,)), holes))
            holes = (*holes, (factor,))
    return parts


def _settle(parts: list[tuple[Variety, tuple[Hole, ...]]], refine: bool) -> list[Cell]:
    """Turn varieties with holes into cells: drop the empty ones and saturate the others."""
    cells = []
    pending = parts[::-1]
    while pending:
        variety, given = pending.pop()
        holes = _restricted(given, variety)
        if holes is None:
            continue
        if refine and variety.branching:
            pending += _by_factors(variety, holes, variety.branching)[::-1]
            continue
        for hole in holes:
            closure = variety.saturate(hole)
            if closure is not variety:
                pending.append((closure, holes))
                break
        else:
            cells.append(Cell(variety, holes))
    return cells
