"""Draw the real picture of some disjoint segments on the parameter line or plane."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import product
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..algorithms.real.shapes import Shape, crossings, landmarks, shape
from ..core.rings.block_ring import BlockRing
from ..core.rings.polynomials import terms
from ..core.rings.singular import Poly
from ..core.sets import set_algebra
from ..core.sets.segment import Segment, whole_space
from .notation import Latex, Text
from .window import Range, Wish, window_for, wishes

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "osD^v"
_STROKES = ("solid", "dashdot", "dashed")
_OPEN_COLOUR = "#dde6ee"
_GRID = 200
_LEGEND_WIDTH = 44
_MOST_STRETCH = 5


class Pen(NamedTuple):
    """How curves and points are drawn."""

    colour: str
    stroke: str = "solid"
    marker: str = "o"


BLACK = Pen(COLOURS[-1])


def numbered_pen(number: int) -> Pen:
    """Return the pen of an index. When the colours are used up, the stroke and the marker change."""
    turn, index = divmod(number, len(COLOURS))
    return Pen(COLOURS[index], _STROKES[turn % len(_STROKES)], _MARKERS[turn % len(_MARKERS)])


def _function(curve: Poly, ring: BlockRing, window: Sequence[Range]) -> Callable[..., float]:
    """Return a curve in floats, expanded about the middle of the window to keep its accuracy."""
    a0, b0 = ((low + high) / 2 for low, high in window)
    a, b = ring.parameter_gens()
    moved = curve.subs({a: a + QQ(a0), b: b + QQ(b0)})
    largest = max(map(abs, moved.coefficients()))
    table = [(float(c / largest), e[ring.width], e[ring.width + 1]) for e, c in terms(moved)]
    return lambda a, b: sum(c * (a - a0) ** i * (b - b0) ** j for c, i, j in table)


def _changes_sign(curve: Poly, ring: BlockRing, window: Sequence[Range]) -> bool:
    value = _function(curve, ring, window)
    axes = [[low + (high - low) * k / (_GRID - 1) for k in range(_GRID)] for low, high in window]
    values = [value(*place) for place in product(*axes)]
    return min(values) < 0 < max(values)


def closed_part(
    found: Shape, ring: BlockRing, window: Sequence[Range], pen: Pen | None, label: str
) -> Any:
    """Draw curves and points. Without a pen, they are marked as left out."""
    from sage.plot.contour_plot import implicit_plot
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    if pen is None:
        colour, stroke = "grey", "dotted"
        dot = {"color": "white", "markeredgecolor": "black", "faceted": True}
    else:
        colour, stroke = pen.colour, pen.stroke
        dot = {"color": colour, "marker": pen.marker}
    outside = [(2 * window[0][1] - window[0][0], 0)]
    key = {"legend_label": label, "legend_color": "black"}
    visible = [curve for curve in found.curves if _changes_sign(curve, ring, window)]
    # A curve too small to trace shows as dots.
    specks = [p for c in found.curves if c not in visible for p in landmarks(c, ring)]
    dots = [p for p in found.points + specks if all(a <= v <= b for v, (a, b) in zip(p, window))]
    picture = point2d([(*p, 0)[:2] for p in dots], size=55, zorder=9, **dot)
    for curve in visible:
        line = {"color": colour, "linestyle": stroke, "linewidth": 2, "plot_points": _GRID}
        picture += implicit_plot(_function(curve, ring, window), *window, **line)
    if visible:
        return picture + line2d(outside * 2, color=colour, linestyle=stroke, thickness=2, **key)
    if not dots:
        is_real = found.points or found.landmarks
        key["legend_label"] += "; no real points in view" if is_real else "; no real points"
    return picture + point2d(outside, size=55, **dot, **key)


def label_of(style: Text, segment: Segment, note: str) -> str:
    """Put a segment into the braces of a line of the legend."""
    lines = style.wrapped(style.conditions([segment], _LEGEND_WIDTH), _LEGEND_WIDTH)
    return note.format("\n".join(lines if len(lines) <= 3 else [*lines[:2], "..."]))


def blank(
    ring: BlockRing, ranges: Sequence[Any], options: dict[str, Any]
) -> tuple[Any, list[Wish]]:
    """Return an empty picture, and the bounds that the user wishes, which leave the options."""
    names = ring.spec.parameters
    if len(names) not in (1, 2):
        raise NotImplementedError(f"plot() draws one or two parameters, not {len(names)}")
    if ring.field is not QQ:
        raise NotImplementedError("plot() draws real points, and needs coefficients in QQ")
    wished = wishes(names, ranges, options)
    try:
        from sage.plot.graphics import Graphics
    except ImportError as error:
        raise ImportError("plot() needs Sage's graphics: pip install passagemath-plot") from error
    return Graphics(), wished


def window_around(
    ring: BlockRing, shapes: Collection[Shape], wished: Sequence[Wish]
) -> list[Range]:
    """Return a window that shows all points, crossings and closed curves."""
    places = [p for found in shapes for p in found.points + found.landmarks]
    curves = dict.fromkeys(curve for found in shapes for curve in found.curves)
    return window_for(places + crossings(list(curves), ring), wished)


def plot(
    ring: BlockRing,
    segments: Sequence[Segment],
    notes: Sequence[str],
    ranges: Sequence[Any],
    options: dict[str, Any],
    pens: Sequence[Pen] = (),
) -> Any:
    """Return a Sage graphics object with one legend entry for each segment.

    Without ``pens`` each has its own, and the points that no segment holds are marked.
    """
    (picture, wished), names = blank(ring, ranges, options), ring.spec.parameters
    from sage.plot.line import line2d
    from sage.plot.polygon import polygon2d

    left_out = [] if pens else set_algebra.subtract([whole_space(ring)], segments)
    shapes = {
        segment: shape(segment) for segment in (*segments, *left_out) if segment.variety.basis
    }
    window = window_around(ring, shapes.values(), wished)
    (left, right), (bottom, top) = (*window, (-1, 1))[:2]
    style, drawn = Text(ring), 0
    for i, (segment, note) in enumerate(zip(segments, notes)):
        label = label_of(style, segment, note)
        key = {"legend_label": label, "legend_color": "black", "zorder": -1}
        if segment in shapes:
            pen = pens[i] if pens else numbered_pen(drawn)
            picture += closed_part(shapes[segment], ring, window, pen, label)
            drawn += 1
        elif len(names) == 1:
            picture += line2d([(left, 0), (right, 0)], color="#9fb4c7", thickness=5, **key)
        else:
            corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
            picture += polygon2d(corners, color=_OPEN_COLOUR, **key)
    if missing := [shapes[segment] for segment in left_out if segment in shapes]:
        together = Shape(*([x for part in column for x in part] for column in zip(*missing)))
        picture += closed_part(together, ring, window, None, "left out")
    return framed(picture, ring, window, options)


def framed(picture: Any, ring: BlockRing, window: Sequence[Range], options: dict[str, Any]) -> Any:
    """Give a picture its axes and its legend."""
    names = ring.spec.parameters
    (left, right), (bottom, top) = (*window, (-1, 1))[:2]
    picture.set_axes_range(left, right, bottom, top)
    picture.set_legend_options(
        font_weight="normal",
        loc="upper left",
        bbox_to_anchor=(1.02, 1),
        back_color="white",
        shadow=False,
        handlelength=2,
    )
    picture.axes_labels([f"${Latex(ring).name(name)}$" for name in names] + [""] * (2 - len(names)))
    layout: dict[str, Any] = {"frame": True, "axes": False, "aspect_ratio": "automatic"}
    layout["figsize"] = (9, 5) if len(names) == 2 else (9, 2)
    if len(names) == 1:
        layout["ticks"] = [None, []]
    elif 1 / _MOST_STRETCH < (top - bottom) / (right - left) < _MOST_STRETCH:
        layout["aspect_ratio"] = 1
    picture._set_extra_kwds(layout | options)
    return picture
