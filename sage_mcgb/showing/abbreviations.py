"""Give a name to each long expression that recurs in a text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import count

from ..core.rings.protocols import Poly
from .expressions import Expression
from .notation import Text

#: An expression is worth a name if it is wider than this.
_WIDE = 36


def _labels(style: Text, letters: str) -> Iterator[str]:
    stems = {name.rstrip("0123456789_") for name in style.ring.spec.printed_names()}
    letter = next(c * k for k in count(1) for c in letters if c * k not in stems)
    return (style.label(letter, i) for i in count(1))


def _uses(style: Text, write: Callable[[], list[str]]) -> tuple[list[str], list[Poly | str]]:
    """Return the lines of a text, and the polynomials and the numbers that it has more than once."""
    style.written = Counter()
    lines, uses = write(), style.written
    style.written = None
    return lines, [key for key, k in uses.items() if k > 1]


def abbreviated(style: Text, write: Callable[[], list[str]], indent: str = "") -> list[str]:
    """Return the lines of a text with abbreviations, followed by their definitions."""
    try:
        lines, uses = _uses(style, write)
        plain = {k: Expression([k]) if isinstance(k, str) else style.expression(k) for k in uses}
        long = [key for key in plain if style.width("".join(plain[key].pieces)) > _WIDE]
        of_numbers, of_polynomials = _labels(style, "rstvw"), _labels(style, "DEFGH")
        labels = [next(of_numbers if isinstance(key, str) else of_polynomials) for key in long]
        style.names = {key: Expression([label]) for key, label in zip(long, labels)}
        lines = write() if long else lines
    finally:
        style.written, style.names = None, {}
    for i, (key, label) in enumerate(zip(long, labels)):
        start = style.words("and " if i else "where ") + f"{label} = "
        first, *rest = style.wrapped([start, *plain[key].written()], style.line - 8)
        lines += [indent + first, *(indent + style.indent + line for line in rest)]
    return lines
