"""Choose the part of the parameter line or plane that a picture shows."""

from __future__ import annotations

from collections.abc import Sequence
from math import isfinite
from typing import Any

from ..algorithms.real.shapes import Place
from ..core.rings.fields import spelled_out

Range = tuple[float, float]
Wish = list[float | None]

_MARGIN = 0.3
_FLATTEST = 0.6
_RANGE_OPTIONS = (("xmin", "xmax"), ("ymin", "ymax"))


def wishes(names: Sequence[str], ranges: Ranges, options: Options) -> list[Wish]:
    """Return the bounds that the user gave for each axis, and take them out of the options."""
    if len(ranges) > len(names):
        raise ValueError("give at most one range for each parameter")
    found: list[Wish] = [[None, None] for _ in names]
    for axis, given in enumerate(ranges):
        *name, low, high = given or (None, None)
        name = [spelled_out(str(word)) for word in name]
        if name and name[0] not in names:
            raise ValueError(
                f"{name[0]} is not a parameter; the parameters are: {', '.join(names)}"
            )
        found[names.index(name[0]) if name else axis] = [low, high]
    for wish, keys in zip(found, _RANGE_OPTIONS):
        for side, key in enumerate(keys):
            value = wish[side] if options.get(key) is None else options[key]
            wish[side] = None if value is None else float(value)
            options.pop(key, None)
        low, high = wish
        is_empty = low is not None and high is not None and not low < high
        if is_empty or not all(isfinite(bound or 0) for bound in wish):
            raise ValueError(f"the range {low, high} is empty or endless; give it as (low, high)")
    return found


def window_for(
    features: Sequence[Place],
    wished: Sequence[Wish],
    margin: float = _MARGIN,
    is_tight: bool = False,
) -> list[Range]:
    """Return ranges that hold the features, with a margin, wherever the user has left a choice.

    The axes have about the same scale, unless each is to fit ``is_tight`` around them.
    """
    columns = [[place[axis] for place in features] or [0.0] for axis in range(len(wished))]
    spans = [max(column) - min(column) for column in columns]
    distance = max(abs(value) for column in columns for value in column)
    size = max(spans) or max(distance, 2.0)
    found = []
    for column, span, (low, high) in zip(columns, spans, wished):
        own = span if is_tight and span else size
        middle, reach = (min(column) + max(column)) / 2, max(span, _FLATTEST * own) / 2
        reach += margin * own
        start, end = middle - reach, middle + reach
        if low is not None:
            start, end = low, max(end, low + reach)
        if high is not None:
            start, end = start if low is not None else min(start, high - reach), high
        found.append((start, end))
    return found


#: ``(low, high)`` or ``(name, low, high)``; ``None`` leaves the choice to us.
RangeInput = Sequence[Any] | None
#: The ranges that a user gives to ``plot``, and its keywords.
Ranges = Sequence[RangeInput]
Options = dict[str, Any]
