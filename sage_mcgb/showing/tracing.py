"""Trace real plane curves from their cells. So a curve is drawn right up to its cusps and turning points."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, inf, pi

from sage.rings.rational_field import QQ

from ..algorithms.real.cells import Cells
from ..algorithms.real.shapes import Place
from ..core.rings.polynomials import normalized
from .window import Range

_COLUMNS = 240
#: The share of an interval that is left out at each end, where the curves may meet or be infinite.
_EDGE = 1e-9


def span(cells: Cells, place: int, view: Range) -> Range:
    """Return the part of a place on the first axis that is in view; it is reversed if none is."""
    ends = [-inf, *map(float, cells.points), inf]
    return max(ends[(place + 1) // 2], view[0]), min(ends[place // 2 + 1], view[1])


def columns(cells: Cells, place: int, view: Range) -> list[QQ]:
    """Return rational numbers across an interval. They are denser near its ends, where curves turn."""
    left, right = span(cells, place, view)
    if not left < right:
        return []
    steps = 24 + int(_COLUMNS * (right - left) / (view[1] - view[0]))
    shares = (min(max((1 - cos(pi * k / steps)) / 2, _EDGE), 1 - _EDGE) for k in range(steps + 1))
    found = (QQ((left + (right - left) * share).as_integer_ratio()) for share in shares)
    return [a for a in found if cells.place(a) == place]


def clamped(value: float, view: Range) -> float:
    """Keep a coordinate near the view, so that a line that leaves it is still drawn in the right direction."""
    reach = 10 * (view[1] - view[0])
    return min(max(value, view[0] - reach), view[1] + reach)


def strip(cells: Cells, place: int, window: Sequence[Range]) -> list[list[Place]]:
    """Trace the curves over one interval, from below, between two lines far outside the window."""
    found = [
        [(float(a), clamped(b, window[1])) for b in (-inf, *cells.heights(a), inf)]
        for a in columns(cells, place, window[0])
    ]
    return [list(curve) for curve in zip(*found)]


def strokes(cells: Cells, window: Sequence[Range]) -> list[list[Place]]:
    """Return the lines that make up the curves of some cells, as far as they are in view."""
    (left, right), (bottom, top) = window
    found = [c for place in range(0, len(cells), 2) for c in strip(cells, place, window)[1:-1]]
    curves = set(map(normalized, cells.curves))
    upright = (
        float(a) for a, cut in cells.marks if normalized(cut) in curves and left <= a <= right
    )
    found += [[(a, bottom), (a, top)] for a in upright]
    return [c for c in found if min(b for _, b in c) <= top and max(b for _, b in c) >= bottom]
