"""Draw the real parameter line or plane, coloured by the number of real solutions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import pairwise

from sage.rings.rational_field import QQ

from ..algorithms.real.cells import Cell, Cells
from ..algorithms.real.pictures import RealPicture, Tally, counts_picture, set_picture
from ..algorithms.real.quantifiers import holds_at
from ..algorithms.real.samples import Sample
from ..algorithms.real.shapes import Place, Shape, shape
from ..core.rings.block_ring import BlockRing
from ..core.rings.protocols import Graphics
from ..core.sets.formulas import TRUE, ZERO, Formula, all_of, any_of, atom
from ..core.sets.segment import Segment, whole_space
from . import plotting, tracing
from .notation import Text
from .real_sets import real_number
from .window import Options, Range, Ranges, Wish, window_for


def _matters(found: RealPicture, place: Place, size: float) -> bool:
    """Tell whether a point lies on a curve between regions with different counts, about."""
    counts = {cell: region.number for region in found.regions for cell in region.cells}
    for a in (QQ((place[0] + step * size).as_integer_ratio()) for step in (-1e-10, 1e-10)):
        i = found.cells.place(a)
        for j, b in enumerate(found.cells.heights(a)):
            if abs(b - place[1]) < 1e-3 * size and counts.get((i, j)) != counts.get((i, j + 1)):
                return True
    return False


def _is_bounded(found: RealPicture) -> bool:
    """Tell whether all regions with solutions lie between two curves, over a finite interval."""
    cells = found.cells
    return all(
        0 < place < len(cells) - 1 and 0 < j < len(cells.crossings(cells.sample((place,))))
        for region in found.regions
        if region.number
        for place, j in region.cells
    )


def _window(found: RealPicture, shapes: Collection[Shape], wished: Sequence[Wish]) -> list[Range]:
    """Return a window around the points at which the regions turn or meet. A bounded one fills it."""
    places = plotting.features(found.cells.ring, shapes)
    size = max((abs(value) for place in places for value in place), default=0) or 1
    if not (kept := [place for place in places if _matters(found, place, size)]):
        return window_for(places, wished)
    return window_for(kept, wished, is_tight=_is_bounded(found))


def plot(
    found: RealPicture,
    edge: Sequence[Segment],
    ranges: Ranges,
    options: Options,
    wording: Callable[[Tally], str] = real_number,
    draw_edge: Callable[[Sequence[Range]], Graphics] | None = None,
) -> Graphics:
    """Return a Sage graphics object with one legend entry for each count, and the boundary."""
    cells, ring = found.cells, found.cells.ring
    picture, wished = plotting.blank(ring, ranges, options)
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    numbers = {region.number for region in found.regions}
    colours = {n: plotting.count_colour(n) for n in sorted(numbers, key=lambda n: (n is None, n))}
    if len(wished) == 1:
        ends = (end for region in found.regions for end in found.ends_of(region) if end)
        window = window_for([(float(cells.points[i]),) for i, _ in ends], wished)
        for group, number, _ in found.regions:
            for (place,) in group:
                left, right = tracing.span(cells, place, window[0])
                if left < right:
                    picture += line2d([(left, 0), (right, 0)], color=colours[number], thickness=9)
                elif left == right and (place,) in (group[0], group[-1]):
                    rim = {"markeredgecolor": "black", "faceted": True, "zorder": 9}
                    picture += point2d([(left, 0)], color=colours[number], size=150, **rim)
    else:
        shapes = {segment: shape(segment) for segment in edge}
        window = _window(found, shapes.values(), wished)
        strips = {p: tracing.strip(cells, p, window) for p in range(0, len(cells), 2)}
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


def _is_singular(cells: Cells, point: Sample) -> bool:
    """Tell whether a point is singular on one of the curves, as a cusp or an isolated point is."""
    gens = cells.ring.parameter_gens()
    groups = ([curve, *map(curve.derivative, gens)] for curve in cells.curves)
    formula = any_of(*(all_of(*(atom(p, ZERO) for p in polys)) for polys in groups))
    return holds_at(cells.ring, formula, point.values())


def _outline(
    found: RealPicture, count: Callable[[Sample], Tally], is_set: bool, window: Sequence[Range]
) -> Graphics:
    """Draw the curves and the points at which the count changes. A set has dotted ones where they are not in it."""
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    cells, picture = found.cells, plotting.empty_picture()
    counts = {cell: region.number for region in found.regions for cell in region.cells}

    def stroke(
        points: Sequence[tuple[float, ...]], point: Sample, sides: Sequence[Cell]
    ) -> Graphics:
        own = count(point)
        if len(points) < 2 or all(counts.get(side) == own for side in sides):
            return plotting.empty_picture()
        style = "dotted" if is_set and not own else "solid"
        return line2d(points, color="black", thickness=2, linestyle=style)

    for place in range(len(cells)):
        base = cells.sample((place,))
        marks = cells.crossings(base)
        if place % 2 == 0:
            for j, (curve, root) in enumerate(zip(tracing.strip(cells, place, window)[1:], marks)):
                picture += stroke(curve, base.above(root), [(place, j), (place, j + 1)])
            continue
        a, heights = (
            float(base.value()),
            [window[1][0], *(float(r.ball(64).mid()) for r in marks), window[1][1]],
        )
        for (low, high), (start, end) in zip(pairwise([None, *marks, None]), pairwise(heights)):
            root = base.between(low, high)
            sides = cells.beside(base.coordinates[0], root.value)
            picture += stroke([(a, start), (a, end)], base.above(root), sides)
        for root, b in zip(marks, heights[1:]):
            if count(base.above(root)) and (is_set or _is_singular(cells, base.above(root))):
                picture += point2d([(a, b)], color="black", size=20, zorder=9)
    return picture


def _plot_formulas(
    found: RealPicture,
    formulas: dict[float, Formula],
    is_set: bool,
    ranges: Ranges,
    options: Options,
    wording: Callable[[Tally], str],
) -> Graphics:
    ring = found.cells.ring
    edge = list(filter(None, (whole_space(ring).cut([curve]) for curve in found.cells.curves)))

    def count(point: Sample) -> Tally:
        return next((n for n, f in formulas.items() if holds_at(ring, f, point.values())), None)

    return plot(found, edge, ranges, options, wording, partial(_outline, found, count, is_set))


def plot_set(ring: BlockRing, formula: Formula, ranges: Ranges, options: Options) -> Graphics:
    """Return a Sage graphics object of a set on the line or in the plane."""
    plotting.check_drawable(ring)
    return _plot_formulas(
        set_picture(ring, formula),
        {1: formula, 0: TRUE},
        True,
        ranges,
        options,
        lambda n: "in the set" if n else "not in the set",
    )


def plot_counts(
    ring: BlockRing,
    formulas: dict[float, Formula],
    ranges: Ranges,
    options: Options,
    wording: Callable[[Tally], str] = real_number,
) -> Graphics:
    """Return one of the sets of some real counts. Points without a count stay white."""
    plotting.check_drawable(ring)
    return _plot_formulas(counts_picture(ring, formulas), formulas, False, ranges, options, wording)
