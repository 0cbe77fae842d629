"""Write a value by cases."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import inf
from typing import Any

from ..algorithms.ideals.values import Ratio, Series, Table, Value, series_name
from ..core.problem import Problem
from ..core.rings.block_ring import BlockRing
from . import display, formulas, plotting, solutions
from .expressions import Expression, bracketed, joined, total
from .notation import Text

#: For each subject, by its name in saved documents: the title, and what infinity means.
SUBJECTS = {
    "normal form": ("Normal forms", ""),
    "dimension": ("Dimensions", ""),
    "vector space dimension": ("Dimensions of the quotient ring as a vector space", "infinite"),
    "normal basis": ("Normal bases", "infinitely many monomials"),
    "Hilbert series": ("Hilbert series", ""),
    "degree": ("Degrees", ""),
    "rank": ("Ranks", ""),
    "gcd": ("Greatest common divisors", ""),
    "Smith form": ("Diagonals of the Smith form", ""),
    "Jordan type": ("Sizes of the Jordan blocks of each eigenvalue", ""),
    "local multiplicity": ("Local multiplicities", "infinite, as the point is not isolated"),
    "Milnor number": ("Milnor numbers", "infinite, as the point is not isolated"),
    "Tjurina number": ("Tjurina numbers", "infinite, as the point is not isolated"),
}


def _series(style: Text, series: Series) -> Expression:
    def term(k: int, c: int) -> Expression:
        factors = [Expression([str(abs(c))])] if abs(c) != 1 or not k else []
        factors += [style.power(Expression([style.name(series_name(style.ring))]), k)] if k else []
        return style.product(factors)._replace(sign="-" if c < 0 else "")

    above = total(term(k, c) for k, c in enumerate(series.numerator) if c)
    below = total([term(0, 1), term(1, -1)])
    return style.quotient(above, style.power(below, series.poles)) if series.poles else above


def pieces(style: Text, subject: str, value: Value) -> list[str]:
    """Return the pieces of one value."""
    if isinstance(value, Ratio):
        return formulas.ratio(style, *value).written()
    if isinstance(value, Series):
        return _series(style, value).written()
    if isinstance(value, tuple):
        entries = joined((pieces(style, subject, entry) for entry in value), style.comma)
        *first, last = entries or [""]
        return bracketed([*first, last + "," if len(value) == 1 else last])
    if isinstance(value, int):
        return [style.words(f"rank {value}") if subject == "rank" else str(value)]
    return [style.words(value or SUBJECTS[subject][1])]


def table_lines(style: Text, subject: str, table: Table) -> list[str]:
    """Write a line for each segment of each value."""
    return solutions.valued_lines(style, table, partial(pieces, style, subject))


def by_cases(style: Text, problem: Problem, subject: str, table: Table) -> str:
    """Write all cases under their title."""
    title = style.words(SUBJECTS[subject][0])
    if subject == "Hilbert series" and (name := series_name(style.ring)) != "t":
        title += style.words(" in ") + style.name(name)
    head = [title, solutions.parameters(style), *solutions.over_field(style)]
    head += display.assumptions(style, problem)
    return display.stacked(style, head + table_lines(style, subject, table))


def _pen(position: int, value: Value) -> plotting.Pen:
    if value is None or isinstance(value, int):
        return plotting.count_pen(inf if value is None else value)
    return plotting.numbered_pen(position)


def plot_table(
    ring: BlockRing,
    table: Table,
    wording: Callable[[Value], str],
    ranges: Any,
    options: dict[str, Any],
) -> Any:
    """Draw the segments of each value. A number has the same pen in every plot."""
    parts = [(i, value, s) for i, (value, segments) in enumerate(table.items()) for s in segments]
    notes = [
        wording(value).replace("{", "{{").replace("}", "}}") + "\nif {}" for _, value, _ in parts
    ]
    pens = [_pen(i, value) for i, value, _ in parts]
    return plotting.plot(ring, [s for *_, s in parts], notes, ranges, options, pens)


def plot(ring: BlockRing, subject: str, table: Table, ranges: Any, options: dict[str, Any]) -> Any:
    """Do so for a subject. A value that is too long for the legend gets its position there."""

    def wording(value: Value) -> str:
        text = "".join(pieces(Text(ring), subject, value))
        return text if len(text) <= plotting.LEGEND_WIDTH else f"value {list(table).index(value)}"

    return plot_table(ring, table, wording, ranges, options)
