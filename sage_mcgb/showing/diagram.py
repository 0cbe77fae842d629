"""Draw the real values of one variable against the one parameter, with the folds marked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import dist, inf, pi
from typing import Any

from ..algorithms.real.pictures import RealPicture
from ..core.rings.protocols import Graphics
from . import plotting, tracing
from .window import Options, Range, Ranges, window_for, wishes

#: The coordinates of one solution. The first is the variable that is drawn.
State = tuple[float, ...]
Column = tuple[float, list[State]]

#: Two solutions beside a special value meet there if they differ by less than this share of their size.
_NEAR = 2e-3


def _folds(before: Sequence[State], after: Sequence[State]) -> Iterator[float]:
    """Yield the values at which two solutions meet, and go on to one side only. At a pitchfork a third goes through."""
    seen: list[State] = []
    for state in (*before, *after):
        reach = _NEAR * (1 + max(map(abs, state)))
        if all(dist(state, other) > reach for other in seen):
            seen.append(state)
            sides = [[s[0] for s in side if dist(s, state) <= reach] for side in (before, after)]
            if sorted(map(len, sides)) == [0, 2]:
                met = max(sides, key=len)
                yield sum(met) / len(met)


def _branches(strip: Sequence[Column], is_angle: bool) -> Iterator[list[tuple[float, float]]]:
    """Join the values over an interval by their rank. An angle that passes ±π starts new lines."""
    start = 0
    for end in range(1, len(strip) + 1):
        if end < len(strip):
            last, states = strip[end - 1][1], strip[end][1]
            steps = [abs(s[0] - t[0]) for s, t in zip(last, states)]
            if len(last) == len(states) and not (is_angle and sum(steps) > pi):
                continue
        yield from map(list, zip(*([(a, s[0]) for s in own] for a, own in strip[start:end])))
        start = end


def _typical(strips: Sequence[Sequence[Column]], view: Range) -> list[float]:
    """Return values that the window must hold. Those beside a special value may be near a pole, and do not count."""
    margin, found = (view[1] - view[0]) / 50, []
    for strip in filter(None, strips):
        inner = [c for c in strip if strip[0][0] + margin < c[0] < strip[-1][0] - margin]
        found += [s[0] for _, states in inner or [strip[len(strip) // 2]] for s in states]
    return found


def plot(
    found: RealPicture,
    states: Callable[[Any], list[State]],
    names: tuple[str, str],
    is_angle: bool,
    ranges: Ranges,
    options: Options,
) -> Graphics:
    """Return the diagram, given the real cases, and a function that gives the solutions at a value."""
    cells, picture = found.cells, plotting.empty_picture()
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    wished = wishes(names, ranges, options)
    (view,) = window_for([(float(a),) for a in cells.points], wished[:1])
    counts = {place: region.number for region in found.regions for (place,) in region.cells}
    finite = {place for place, n in counts.items() if n and n != inf}
    strips = {
        place: [(float(a), sorted(states(a))) for a in tracing.columns(cells, place, view)]
        for place in sorted(finite)
        if place % 2 == 0
    }
    folds, lone = list[tuple[float, float]](), list[tuple[float, float]]()
    for i, a in enumerate(cells.points):
        if view[0] < a < view[1]:
            left, right = strips.get(2 * i), strips.get(2 * i + 2)
            sides = left[-1][1] if left else [], right[0][1] if right else []
            folds += [(float(a), value) for value in _folds(*sides)]
            if 2 * i + 1 in finite and (counts[2 * i + 1] or 0) > max(map(len, sides)):
                lone += [(float(a), s[0]) for s in states(a)]
    values = _typical(list(strips.values()), view) + [b for _, b in folds + lone]
    window = [view, *window_for([(b,) for b in values], wished[1:], margin=0.08)]
    for strip in strips.values():
        for branch in _branches(strip, is_angle):
            line = [(a, tracing.clamped(b, window[1])) for a, b in branch]
            picture += line2d(line, color=plotting.COLOURS[0], thickness=2)
    picture += point2d(lone, color=plotting.COLOURS[0], size=45)
    outside, key = [(2 * view[1] - view[0], 0)] * 2, {"legend_color": "black"}
    picture += line2d(
        outside, color=plotting.COLOURS[0], thickness=2, legend_label="real solutions", **key
    )
    if folds:
        picture += point2d(
            folds, color=plotting.COLOURS[1], size=60, zorder=9, legend_label="fold", **key
        )
    spans = [tracing.span(cells, place, view) for place, n in counts.items() if n == inf]
    for left_end, right_end in (span for span in spans if span[0] <= span[1]):
        corners = [(a, b) for a in (left_end, right_end) for b in window[1]]
        picture += polygon2d(
            [corners[k] for k in (0, 1, 3, 2)], color="#CCCCCC", thickness=3, zorder=-1
        )
    if spans:
        picture += line2d(
            outside, color="#CCCCCC", thickness=9, legend_label="infinitely many", **key
        )
    return plotting.framed(
        picture, cells.ring, window, {"aspect_ratio": "automatic"} | options, names
    )
