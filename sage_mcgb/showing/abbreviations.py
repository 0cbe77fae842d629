"""Give a name to each long expression that recurs in a text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import count

from ..core.rings.protocols import Poly
from .expressions import Expression
from .notation import Phrase, Text

#: An expression is worth a name if it is wider than this.
_WIDE = 36


def _labels(style: Text, letters: str) -> Iterator[str]:
    stems = {name.rstrip("0123456789_") for name in style.ring.spec.printed_names()}
    letter = next(c * k for k in count(1) for c in letters if c * k not in stems)
    return (style.label(letter, i) for i in count(1))


def _uses(style: Text, write: Callable[[], list[str]]) -> tuple[list[str], Counter[Poly | Phrase]]:
    """Return the lines of a text, and how often it has each polynomial and each phrase that has no name yet."""
    style.written = Counter()
    lines, uses = write(), style.written
    style.written = None
    return lines, uses


def _is_wide(style: Text, expression: Expression) -> bool:
    return style.width("".join(expression.pieces)) > _WIDE


def _definitions(style: Text) -> list[list[str]]:
    """Write what each abbreviation stands for. Phrases come first, and may hold the names of polynomials."""
    found = []
    for key, label in list(style.names.items()):
        del style.names[key]
        meaning = key.spelled(style) if isinstance(key, Phrase) else style.expression(key)
        style.names[key] = label
        found.append([f"{label.pieces[0]} = ", *meaning.written()])
    return found


def abbreviated(style: Text, write: Callable[[], list[str]], indent: str = "") -> list[str]:
    """Return the lines of a text with abbreviations, followed by their definitions."""
    try:
        lines, uses = _uses(style, write)
        phrases = [key for key in uses if isinstance(key, Phrase)]
        named = [
            p
            for p in phrases
            if p.must_be_named or (uses[p] > 1 and _is_wide(style, p.spelled(style)))
        ]
        labels = _labels(style, "rstvw")
        style.names = {phrase: Expression([next(labels)]) for phrase in named}
        if named:  # a polynomial inside a named phrase now stands only in its definition
            uses = _uses(style, lambda: [*write(), *map("".join, _definitions(style))])[1]
        with_roots = {phrase.poly for phrase in phrases}
        recurring = [key for key, k in uses.items() if k > 1 and not isinstance(key, Phrase)]
        long = [p for p in recurring if p in with_roots or _is_wide(style, style.expression(p))]
        labels = _labels(style, "DEFGH")
        style.names |= {poly: Expression([next(labels)]) for poly in long}
        lines, definitions = write() if style.names else lines, _definitions(style)
    finally:
        style.written, style.names = None, {}
    for i, (label, start, *pieces) in enumerate(definitions):
        start = style.words("and " if i else "where ") + label + start
        first, *rest = style.wrapped([start, *pieces], style.line - 8)
        lines += [indent + first, *(indent + style.indent + line for line in rest)]
    return lines
