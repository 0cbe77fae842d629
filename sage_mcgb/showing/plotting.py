"""Draw the real picture of some disjoint segments on the parameter line or plane."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import reduce
from itertools import chain
from math import inf
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..algorithms.real.cells import Cells
from ..algorithms.real.shapes import Place, Shape, crossings, landmarks, shape
from ..core.rings.block_ring import BlockRing
from ..core.rings.exponents import degree
from ..core.rings.protocols import Graphics
from ..core.sets import set_algebra
from ..core.sets.segment import Segment, whole_space
from . import tracing
from .notation import Latex, Text
from .window import Options, Range, Ranges, Wish, window_for, wishes

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# Paul Tol's light palette, of which the same holds.
_FILLS = ("#77AADD", "#EEDD88", "#EE8866", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AAAA00")
_OTHER_FILLS = {0: "#E8E8E8", inf: "#AA88CC", None: "white"}
_MARKERS = "osD^v"
_STROKES = ("solid", "dashdot", "dashed")
#: A curve that spans less than this share of the window shows as dots.
_SPECK = 0.01
LEGEND_WIDTH = 44
_MOST_STRETCH = 5


class Pen(NamedTuple):
    """How curves and points are drawn, and how an open set is filled."""

    colour: str
    stroke: str = "solid"
    marker: str = "o"
    fill: str = "#dde6ee"


BLACK = Pen(COLOURS[-1])


def numbered_pen(number: int) -> Pen:
    """Return the pen of an index. When the colours are used up, the stroke and the marker change."""
    turn, index = divmod(number, len(COLOURS))
    return Pen(COLOURS[index], _STROKES[turn % len(_STROKES)], _MARKERS[turn % len(_MARKERS)])


def _darker(colour: str, factor: float) -> str:
    return "#" + bytes(int(channel * factor) for channel in bytes.fromhex(colour[1:])).hex().upper()


def count_colour(number: float | None) -> str:
    """Return the colour that a count has in every plot. Each round through the palette is darker."""
    if number in _OTHER_FILLS:
        return _OTHER_FILLS[number]
    turn, index = divmod(int(number or 0) - 1, len(_FILLS))
    return _darker(_FILLS[index], 0.75**turn)


def count_pen(number: float) -> Pen:
    """Return the pen of a count. Curves take a darker shade of its colour, to show on another fill."""
    fill = count_colour(number)
    return Pen(_darker(fill, 0.7), fill=fill)


def closed_part(
    found: Shape, ring: BlockRing, window: Sequence[Range], pen: Pen | None, label: str
) -> Graphics:
    """Draw curves and points. Without a pen, they are marked as left out."""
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
    lines, specks = list[list[Place]](), list[Place]()
    for curve in found.curves:
        own = tracing.strokes(Cells(ring, None, [curve]), window)
        extents = (max(axis) - min(axis) for axis in zip(*chain(*own)))
        if any(extent > _SPECK * (high - low) for extent, (low, high) in zip(extents, window)):
            lines += own
        else:
            specks += landmarks(curve, ring)
    dots = [p for p in found.points + specks if all(a <= v <= b for v, (a, b) in zip(p, window))]
    picture = point2d([(*p, 0)[:2] for p in dots], size=55, zorder=9, **dot)
    for line in lines:
        picture += line2d(line, color=colour, linestyle=stroke, thickness=2)
    if lines:
        return picture + line2d(outside * 2, color=colour, linestyle=stroke, thickness=2, **key)
    if not dots:
        is_real = found.points or found.landmarks
        key["legend_label"] += "; no real points in view" if is_real else "; no real points"
    return picture + point2d(outside, size=55, **dot, **key)


def _in_words(segment: Segment) -> str:
    """Describe a segment whose conditions are too long for a legend."""
    if not segment.variety.basis:
        return "almost all points"
    if segment.dimension == 0:
        return "finitely many points"
    curve = reduce(lambda f, g: f.gcd(g), segment.variety.basis)
    return f"a curve of degree {sum(map(degree, segment.ring.factors(curve)))}"


def label_of(style: Text, segment: Segment, note: str) -> str:
    """Put a segment into the braces of a line of the legend."""
    lines = style.wrapped(style.conditions([segment], LEGEND_WIDTH), LEGEND_WIDTH)
    is_short = len(lines) <= 3 and max(map(len, lines)) <= LEGEND_WIDTH + 8
    return note.format("\n".join(lines) if is_short else _in_words(segment))


def empty_picture() -> Graphics:
    """Return Sage's graphics object with nothing in it."""
    try:
        from sage.plot.graphics import Graphics as Picture
    except ImportError as error:
        raise ImportError("plot() needs Sage's graphics: pip install passagemath-plot") from error
    return Picture()


def check_drawable(ring: BlockRing) -> None:
    """Refuse parameters that make no real line or plane."""
    if (number := len(ring.spec.parameters)) not in (1, 2):
        raise NotImplementedError(
            f"plot() draws one or two parameters, not {number}; specialize() fixes the others"
        )
    if ring.field is not QQ:
        raise NotImplementedError("plot() draws real points, and needs coefficients in QQ")


def blank(ring: BlockRing, ranges: Ranges, options: Options) -> tuple[Graphics, list[Wish]]:
    """Return an empty picture, and the bounds that the user wishes, which leave the options."""
    check_drawable(ring)
    wished = wishes(ring.spec.parameters, ranges, options)
    return empty_picture(), wished


def features(ring: BlockRing, shapes: Collection[Shape]) -> list[Place]:
    """Return all points and crossings, and points that bound the closed curves."""
    places = [p for found in shapes for p in found.points + found.landmarks]
    curves = dict.fromkeys(curve for found in shapes for curve in found.curves)
    return places + crossings(list(curves), ring)


def plot(
    ring: BlockRing,
    segments: Sequence[Segment],
    notes: Sequence[str],
    ranges: Ranges,
    options: Options,
    pens: Sequence[Pen] = (),
) -> Graphics:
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
    window = window_for(features(ring, shapes.values()), wished)
    (left, right), (bottom, top) = (*window, (-1, 1))[:2]
    style, drawn = Text(ring), 0
    for i, (segment, note) in enumerate(zip(segments, notes)):
        label = label_of(style, segment, note)
        key = {"legend_label": label, "legend_color": "black", "zorder": -1}
        pen = pens[i] if pens else numbered_pen(drawn)
        if segment in shapes:
            picture += closed_part(shapes[segment], ring, window, pen, label)
            drawn += 1
        elif len(names) == 1:
            picture += line2d([(left, 0), (right, 0)], color=pen.fill, thickness=9, **key)
        else:
            corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
            picture += polygon2d(corners, color=pen.fill, **key)
    if missing := [shapes[segment] for segment in left_out if segment in shapes]:
        together = Shape(*([x for part in column for x in part] for column in zip(*missing)))
        picture += closed_part(together, ring, window, None, "left out")
    return framed(picture, ring, window, options)


def framed(
    picture: Graphics,
    ring: BlockRing,
    window: Sequence[Range],
    options: Options,
    names: Sequence[str] = (),
) -> Graphics:
    """Give a picture its legend, and its axes, which by default are the parameters."""
    names = names or ring.spec.parameters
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
