"""Estimate how wide a formula is in LaTeX's article class, and break it into lines that fit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import ceil

_UNIT = 5  # points: the width of a digit
_TOKEN = re.compile(r"\\text\{[^}]*\}|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_POINTS = dict.fromkeys(("+", "-", r"\pm"), 12.3) | dict.fromkeys(
    ("=", "<", ">", r"\neq", r"\leq", r"\geq"), 13.4
)
_POINTS |= dict.fromkeys("0123456789/", 5.0) | dict.fromkeys("()", 3.9) | {",": 4.5, r"\;": 2.8}
_POINTS |= dict.fromkeys(("{", "}", " ", r"\mathbf", r"\mathit"), 0.0) | dict.fromkeys("mwMW", 9.5)
_POINTS |= {r"\qquad": 20.0, r"\sqrt": 10.0, r"\cdots": 14.0, "^": 0.5, "_": 0.5}
_LETTER, _CAPITAL, _IN_TEXT, _SCRIPT = 5.6, 8.2, 4.7, 0.82
_BREAKS = re.compile(r"(?= [+>-] | \\pm )|(?<=\\; )|(?<=\))(?= \()")


def _points(tokens: Iterator[str]) -> float:
    """Measure up to the brace that closes the present group."""
    total, scale = 0.0, 1.0
    for token in tokens:
        if token == "}":
            break
        if token == r"\frac":
            total += 2.4 + max(_points(tokens) for _ in range(2) if next(tokens))
        elif token == "{":
            total += scale * _points(tokens)
        elif token.startswith(r"\text{"):
            total += _IN_TEXT * (len(token) - len(r"\text{}"))
        else:
            total += _POINTS.get(token, _CAPITAL if token.isupper() else _LETTER)
        scale = _SCRIPT if token in "^_" else 1.0
    return total


def width(formula: str) -> int:
    """Return the width, in digits."""
    return ceil(_points(iter(_TOKEN.findall(formula))) / _UNIT)


def _pieces(formula: str) -> Iterator[str]:
    """Cut outside all braces: before a sign, after a comma, between factors, and at a blank in text."""
    piece = ""
    for part in re.split(r"(\\text\{[^}]*\})", formula):
        if part.startswith(r"\text{") and piece.count("{") == piece.count("}"):
            cuts = [rf"\text{{{word}}}" for word in re.split(r"(?<= )", part[6:-1])]
        else:
            cuts = _BREAKS.split(part)
        for i, cut in enumerate(cuts):
            if i and piece.count("{") == piece.count("}"):
                yield piece
                piece = ""
            piece += cut.replace(r"\text{}", "")
    yield piece


def broken(formula: str, line: int, indent: str = "") -> list[str]:
    """Return lines of at most the given width, if the pieces allow it. All but the first get the indent."""
    if width(formula) <= line:
        return [formula]
    lines, phrases = [""], [list[str]()]
    for piece in filter(None, _pieces(formula)):
        phrases[-1].append(piece)
        if piece.endswith((r"\; ", r"or }", r"and }", r": }")):
            phrases.append([])
    for phrase in phrases:  # one that fits on a line stays whole
        for piece in ["".join(phrase)] if width(indent + "".join(phrase)) <= line else phrase:
            if piece and lines[-1] and width(lines[-1] + piece) > line:
                lines.append(indent)
            lines[-1] += piece
    return [text.replace(r" }\text{", " ").strip() for text in lines]
