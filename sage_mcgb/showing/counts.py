"""Draw the real parameter line or plane, coloured by the number of real solutions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from math import cos, inf, pi
from typing import Any

from sage.rings.rational_field import QQ

from ..algorithms.real.cells import Cells
from ..algorithms.real.elimination import holds_at
from ..algorithms.real.pictures import Count, RealPicture
from ..algorithms.real.samples import Sample
from ..algorithms.real.shapes import shape
from ..core.sets.formulas import Formula
from ..core.sets.segment import Segment, whole_space
from . import plotting
from .notation import Text
from .real_sets import real_number
from .window import Range, window_for

# Paul Tol's light palette, which colour-blind readers can tell apart.
_FILLS = ("#77AADD", "#EEDD88", "#EE8866", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AAAA00")
_COLUMNS = 240


def _colours(numbers: Sequence[Count]) -> dict[Count, str]:
    """Give each count a colour, in the order of the legend. Zero is pale, and undecided is white."""
    positive = sorted({n for n in numbers if n})
    found = {0: "#E8E8E8"} | {n: _FILLS[i % len(_FILLS)] for i, n in enumerate(positive)}
    return {n: c for n, c in (*found.items(), (None, "white")) if n in numbers}


def _span(cells: Cells, place: int, view: Range) -> Range:
    """Return the part of a place on the first axis that is in view; it is reversed if none is."""
    ends = [-inf, *map(float, cells.points), inf]
    return max(ends[(place + 1) // 2], view[0]), min(ends[place // 2 + 1], view[1])


def _strip(cells: Cells, place: int, window: Sequence[Range]) -> list[list[tuple[float, float]]]:
    """Trace the curves over one interval, from below, with the edges of the window as the outer ones."""
    (left, right), (bottom, top) = _span(cells, place, window[0]), window[1]
    steps = 8 + int(_COLUMNS * (right - left) / (window[0][1] - window[0][0]))
    columns = []
    for k in range(steps + 1 if left < right else 0):  # denser near the ends, where curves turn
        share = min(max((1 - cos(pi * k / steps)) / 2, 1e-7), 1 - 1e-7)
        a = QQ(left + (right - left) * share)
        if cells.place(a) == place:
            heights = (min(max(float(b), bottom), top) for b in cells.heights(a))
            columns.append([(float(a), b) for b in (bottom, *heights, top)])
    return [list(curve) for curve in zip(*columns)]


def plot(
    found: RealPicture,
    edge: Sequence[Segment],
    ranges: Sequence[Any],
    options: dict[str, Any],
    wording: Callable[[Count], str] = real_number,
    draw_edge: Callable[[Sequence[Range]], Any] | None = None,
) -> Any:
    """Return a Sage graphics object with one legend entry for each count, and the boundary."""
    cells, ring = found.cells, found.cells.ring
    picture, wished = plotting.blank(ring, ranges, options)
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    colours = _colours([region.number for region in found.regions])
    if len(wished) == 1:
        ends = [region.cells[0][0] for region in found.regions]
        window = window_for([(float(cells.points[(p - 1) // 2]),) for p in ends if p], wished)
        for group, number, _ in found.regions:
            for (place,) in group:
                left, right = _span(cells, place, window[0])
                if left < right:
                    picture += line2d([(left, 0), (right, 0)], color=colours[number], thickness=9)
                elif left == right and (place,) in (group[0], group[-1]):
                    rim = {"markeredgecolor": "black", "faceted": True, "zorder": 9}
                    picture += point2d([(left, 0)], color=colours[number], size=150, **rim)
    else:
        shapes = {segment: shape(segment) for segment in edge}
        window = plotting.window_around(ring, shapes.values(), wished)
        strips = {p: _strip(cells, p, window) for p in range(0, len(cells), 2)}
        for group, number, _ in found.regions:
            for curves, j in ((strips[place], j) for place, j in group if strips[place]):
                picture += polygon2d(
                    curves[j] + curves[j + 1][::-1], color=colours[number], thickness=0.7, zorder=-1
                )
    outside = [(2 * window[0][1] - window[0][0], 0)] * 2
    for number, colour in colours.items():
        key = {"legend_label": wording(number), "legend_color": "black"}
        picture += line2d(outside, color=colour, thickness=9, **key)
    if draw_edge and len(wished) == 2:
        return plotting.framed(picture + draw_edge(window), ring, window, options)
    for segment in edge if len(wished) == 2 else ():
        label = plotting.label_of(Text(ring), segment, "boundary: {}")
        picture += plotting.closed_part(shapes[segment], ring, window, plotting.BLACK, label)
    return plotting.framed(picture, ring, window, options)


def _outline(found: RealPicture, formula: Formula, window: Sequence[Range]) -> Any:
    """Draw the curves and the points at which a set ends: solid if they belong to it, and else dotted."""
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    cells, picture = found.cells, Graphics()
    inside = {cell: bool(region.number) for region in found.regions for cell in region.cells}

    def stroke(points: Sequence[Any], point: Sample, sides: Sequence[bool]) -> Any:
        holds = holds_at(cells.ring, formula, point.values())
        if len(points) < 2 or all(side == holds for side in sides):
            return Graphics()
        return line2d(points, color="black", thickness=2, linestyle="solid" if holds else "dotted")

    for place in range(len(cells)):
        base = cells.sample((place,))
        marks = cells.crossings(base)
        if place % 2 == 0:
            for j, (curve, root) in enumerate(zip(_strip(cells, place, window)[1:], marks)):
                seen = [(a, b) for a, b in curve if window[1][0] < b < window[1][1]]
                picture += stroke(seen, base.above(root), [inside[place, j], inside[place, j + 1]])
            continue
        a, heights = (
            float(base.value()),
            [window[1][0], *(float(r.ball(64).mid()) for r in marks), window[1][1]],
        )
        for (low, high), (start, end) in zip(pairwise([None, *marks, None]), pairwise(heights)):
            root = base.between(low, high)
            sides = [inside[cell] for cell in cells.beside(base.coordinates[0], root.value)]
            picture += stroke([(a, start), (a, end)], base.above(root), sides)
        for root, b in zip(marks, heights[1:]):
            if holds_at(cells.ring, formula, base.above(root).values()):
                picture += point2d([(a, b)], color="black", size=20, zorder=9)
    return picture


def plot_set(
    found: RealPicture, formula: Formula, ranges: Sequence[Any], options: dict[str, Any]
) -> Any:
    """Return a Sage graphics object of a set on the line or in the plane."""
    space = whole_space(found.cells.ring)
    edge = list(filter(None, (space.cut([curve]) for curve in found.cells.curves)))

    def wording(number: Count) -> str:
        return "in the set" if number else "not in the set"

    return plot(found, edge, ranges, options, wording, partial(_outline, found, formula))
