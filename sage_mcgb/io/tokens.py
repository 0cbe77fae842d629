"""Cut users' text into tokens. Nothing in this package evaluates text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

MAX_LENGTH = 5_000_000

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_LOOKALIKES = {
    "-": "−–—‐‑‒﹣",
    "*": "·×∗⋅∙•\u2062",
    "/": "÷⁄∕",
    "^": "ˆ",
    " ": "\u200b\u200c\u200d\u2060\ufeff\u00ad",
    "\n": "\u2028\u2029\x85",
}
_PLAIN = {odd: plain for plain, odds in _LOOKALIKES.items() for odd in odds}
_DIGITS = str.maketrans(_RAISED + _LOWERED, "0123456789-+0123456789")
_TOKEN = re.compile(
    rf"""
      (?P<blank>[^\S\r\n]+ | (?:\#|//)[^\r\n]* | \\[ \t]*(?:\r\n?|\n))
    | (?P<break>\r\n?|\n)
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<raised>[{_RAISED}]+)
    | (?P<name>[^\W\d_{_RAISED}{_LOWERED}][^\W{_RAISED}]*)
    | (?P<sign>\*\*|==|!=|<>|[-+*/^=≠,;()\[\]{{}}])
    | (?P<bad>.)
    """,
    re.VERBOSE,
)
_SYNONYMS = {"**": "^", "==": "=", "<>": "!=", "≠": "!="}


class Token(NamedTuple):
    """``kind`` is "number", "name", "break" or the sign itself. ``start`` indexes the source."""

    kind: str
    text: str
    start: int


class Source(NamedTuple):
    """A text, and what to call it in an error."""

    text: str
    label: str

    def error(self, start: int, problem: str) -> ValueError:
        """Return an error that names the place and shows the text around it."""
        before = re.split(r"\r\n?|\n", self.text[:start])
        after = re.split(r"[\r\n]", self.text[start : start + 30])[0]
        line = f"line {len(before)}, " if re.search(r"[\r\n]", self.text) else ""
        near = before[-1][-30:] + after
        place = f"{self.label}, {line}column {len(before[-1]) + 1}"
        return ValueError(f"{place} (near {near!r}): {problem}")


def _plain(character: str) -> str:
    """Return what a typeset character stands for, or a character that no token holds."""
    if character in _PLAIN or character in _RAISED + _LOWERED + "≠":
        return _PLAIN.get(character, character)
    if character.isspace():
        return " "
    if unicodedata.decomposition(character).startswith(("<su", "<fraction", "<circle")):
        return "\0"
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 and (plain.isascii() or plain.isalpha()) else "\0"


def plain_text(text: str) -> str:
    """Replace typeset characters one for one, so that positions stay as they were."""
    if text.isascii():
        return text
    return text.translate({ord(c): _plain(c) for c in set(text) if not c.isascii()})


def check_length(source: Source) -> None:
    """Refuse a text past the limit."""
    if len(source.text) > MAX_LENGTH:
        raise ValueError(
            f"{source.label} has more than {MAX_LENGTH:,} characters, which is the limit for "
            "text; pass Sage polynomials instead"
        )


def tokenize(source: Source) -> Iterator[Token]:
    """Yield the tokens, without blanks and comments."""
    check_length(source)
    for match in _TOKEN.finditer(plain_text(source.text)):
        kind, text, start = match.lastgroup, match.group(), match.start()
        if kind == "sign":
            yield Token(_SYNONYMS.get(text, text), text, start)
        elif kind == "raised":
            power = text.translate(_DIGITS)
            if not re.fullmatch(r"[-+]?[0-9]+", power):
                raise source.error(start, "cannot read this exponent; write it with ^")
            yield Token("^", "", start)
            if not power.isdigit():
                yield Token(power[0], power[0], start)
            yield Token("number", power.lstrip("-+"), start)
        elif kind == "bad":
            remedy = "write polynomials with names, numbers, + - * / ^ and parentheses"
            if text in "<>" or source.text[start] in "≤≥":
                remedy = (
                    "inequalities are not supported, since parameters range over a closed field"
                )
            raise source.error(start, f"unexpected character {source.text[start]!r}; {remedy}")
        elif kind != "blank":
            yield Token(str(kind), text, start)


def spellings(name: str) -> list[str]:
    """Return the names that a token may mean: x₁ is x1, or else x_1."""
    if name.isascii():
        return [name]
    underscored = re.sub(f"(?<![_{_LOWERED}])(?=[{_LOWERED}])", "_", name)
    return [name.translate(_DIGITS), underscored.translate(_DIGITS)]
