"""Cut users' text into tokens. Nothing in this package evaluates text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..core.rings.fields import spelled_out

MAX_LENGTH = 5_000_000
MAX_NESTING = 100
TOO_DEEP = f"the nesting is deeper than the limit of {MAX_NESTING}; expand the expression"
CLOSING = {"(": ")", "[": "]", "{": "}"}
INEQUALITIES = ("<", "<=", ">", ">=")
OPERATORS = ("+", "-", "*", "/", "^", "=", "!=", ":=", *INEQUALITIES)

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
      (?P<blank>[^\S\r\n]+ | \#[^\r\n]* | \\[ \t]*(?:\r\n?|\n))
    | (?P<break>\r\n?|\n)
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<raised>[{_RAISED}]+)
    | (?P<name>(?:_+(?=[^\W_])|[^\W\d_{_RAISED}{_LOWERED}])[^\W{_RAISED}]*)
    | (?P<slashes>//)
    | (?P<sign>\*\*|==|!=|<>|<=?|(?<![-=])>=?|:=|&&|\|\||!(?=\s*[^\W\d]|\s*\()|[-+*/^=≠≤≥,;:()\[\]{{}}])
    | (?P<bad>.)
    """,
    re.VERBOSE,
)
_SYNONYMS = {"**": "^", "==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "&&": ","}
_PROSE = re.compile(r"[\w.)]\s+[^\W\d]|[0-9](?:st|nd|rd|th)\b|[^\w\s.,;=^*/+()\[\]{}-]|\.(?![0-9])")
_REMARK = re.compile(r"\s*[(\[](?:[0-9.]+[a-z]?|[^\W\d]{3,})[)\]]\s*")
_LINE_END = re.compile(r"[\r\n]|\Z")


class Token(NamedTuple):
    """``kind`` is "number", "name", "break" or the sign itself. ``start`` indexes the source."""

    kind: str
    text: str
    start: int


@dataclass(frozen=True)
class Source:
    """A text, what to call it in an error, and the other program in whose syntax it is, if any."""

    text: str
    label: str
    dialect: str = ""

    def __post_init__(self) -> None:
        """Refuse a text past the limit, before any reader searches it."""
        if len(self.text) > MAX_LENGTH:
            raise ValueError(
                f"{self.label} has more than {MAX_LENGTH:,} characters, which is the limit for "
                "text; pass Sage polynomials instead"
            )

    def line(self, start: int) -> int:
        """Return the number of the line at a position."""
        return len(re.findall(r"\r\n?|\n", self.text[:start])) + 1

    def place(self, start: int) -> str:
        """Name a position, and show the text around it."""
        before = re.split(r"\r\n?|\n", self.text[:start])[-1]
        after = re.split(r"[\r\n]", self.text[start : start + 30])[0]
        line = f"line {self.line(start)}, " if re.search(r"[\r\n]", self.text) else ""
        return f"{self.label}, {line}column {len(before) + 1} (near {before[-30:] + after!r})"

    def error(self, start: int, problem: str) -> ValueError:
        """Return an error at a position."""
        return ValueError(f"{self.place(start)}: {problem}")

    def stray(self, start: int) -> ValueError:
        """Return the error for a character that no token holds."""
        character = self.text[start]
        if character == "\0":
            return self.error(start, "unexpected character NUL, which editors hide; delete it")
        remedy = "write polynomials with names, numbers, + - * / ^ and parentheses"
        if self.text[start - 1 : start + 1] == "=>":
            remedy = (
                "for an inequality write >=; options are not read, and a modulus is given as field="
            )
        if self.text[start - 1 : start + 1] == "->":
            remedy = "options are not read, so remove this one; a modulus is given as field="
        return self.error(start, f"unexpected character {character!r}; {remedy}")


def _plain(character: str) -> str:
    """Return what a typeset character stands for, or a character that no token holds."""
    if character in _PLAIN or character in _RAISED + _LOWERED + "≠≤≥→←↔⇌⇄⟶⟷′":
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


def _slashes(text: str, last: Token | None, start: int) -> tuple[bool, bool]:
    """Tell whether // is Julia's division rather than a comment, and whether that is in doubt."""
    if last is None or last.kind not in ("name", "number", *CLOSING.values()):
        return False, False
    gap = text[last.start + len(last.text) : start]
    rest = re.split(r"[\r\n#]|\s//\s", text[start + 2 : start + 200])[0]
    is_tight = not gap and bool(rest[:1].strip())
    if not re.match(r"\s*(?:\.?[0-9]|[(\[{])", rest):
        return False, bool(rest.strip()) and is_tight and not _PROSE.search(rest)
    if is_tight:
        return True, False
    if _PROSE.search(rest):
        return False, False
    is_remark = bool(_REMARK.fullmatch(rest))
    return not is_remark, is_remark or gap not in ("", " ")


def _scan(source: Source) -> Iterator[Token]:
    """Yield the tokens, and one of the kind "doubt" for each // that may be meant otherwise."""
    text, position, last = plain_text(source.text), 0, None
    while match := _TOKEN.match(text, position):
        kind, word, (start, position) = str(match.lastgroup), match.group(), match.span()
        if kind == "blank":
            continue
        if kind == "bad":
            raise source.stray(start)
        if kind == "slashes":
            divides, in_doubt = _slashes(text, last, start)
            if in_doubt:
                yield Token("doubt", "a division" if divides else "the start of a comment", start)
            if not divides:
                position = next(_LINE_END.finditer(text, position)).start()
                continue
            kind = "/"
        elif kind == "sign":
            kind = _SYNONYMS.get(word, word)
        elif kind == "raised":
            power = word.translate(_DIGITS)
            if not re.fullmatch(r"[-+]?[0-9]+", power):
                raise source.error(start, "cannot read this exponent; write it with ^")
            yield Token("^", "", start)
            if not power.isdigit():
                yield Token(power[0], power[0], start)
            kind, word = "number", power.lstrip("-+")
        yield (last := Token(kind, word, start))


def tokenize(source: Source) -> Iterator[Token]:
    """Yield the tokens, without blanks and comments."""
    return (token for token in _scan(source) if token.kind != "doubt")


def doubtful_slashes(source: Source) -> Iterator[str]:
    """Yield a warning about the first // that may be meant otherwise than it is read."""
    for token in _scan(source) if "//" in source.text else ():
        if token.kind == "doubt":
            remedy = "write / to divide, and # to start a comment"
            yield f"{source.place(token.start)}: // is read as {token.text}; {remedy}"
            return


def balanced(source: Source, tokens: Iterable[Token]) -> Iterator[Token]:
    """Pass tokens on, and check that their brackets match."""
    opened: list[Token] = []
    for token in tokens:
        if token.kind in CLOSING:
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise source.error(token.start, TOO_DEEP)
        elif token.kind in (")", "]", "}") and (
            not opened or CLOSING[opened.pop().kind] != token.kind
        ):
            raise source.error(token.start, f"this {token.text} closes nothing; match the brackets")
        yield token
    if opened:
        raise source.error(opened[-1].start, f"this {opened[-1].text} is never closed; close it")


def steps(tokens: Iterable[Token]) -> Iterator[tuple[Token, int]]:
    """Yield each token with the number of brackets around it."""
    depth = 0
    for token in tokens:
        depth -= token.kind in (")", "]", "}")
        yield token, depth
        depth += token.kind in CLOSING


def encloses(tokens: Sequence[Token]) -> bool:
    """Tell whether the first token is a bracket that the last one closes."""
    if len(tokens) < 2 or tokens[0].kind not in CLOSING:
        return False
    return all(depth >= 0 for _, depth in steps(tokens[1:-1]))


def parts(tokens: Iterable[Token], kind: str) -> list[list[Token]]:
    """Split at the tokens of one kind that stand outside all brackets."""
    found: list[list[Token]] = [[]]
    for token, depth in steps(tokens):
        if token.kind == kind and not depth:
            found.append([])
        else:
            found[-1].append(token)
    return found


def spellings(name: str) -> list[str]:
    """Return the names that a token may mean: x₁ is x1, or else x_1."""
    name = spelled_out(name)
    if name.isascii():
        return [name]
    underscored = re.sub(f"(?<![_{_LOWERED}])(?=[{_LOWERED}])", "_", name)
    return [name.translate(_DIGITS), underscored.translate(_DIGITS)]


def shortened(text: str) -> str:
    """Return a text on one line, and only its start if it is long."""
    text = "".join(c if c.isprintable() else " " for c in " ".join(text[:200].split()))
    return text if len(text) <= 60 else text[:57] + "..."


def with_conjunctions(tokens: Sequence[Token]) -> list[Token]:
    """Make each ``&&`` a connective. Otherwise it separates the entries of a list, as a comma does."""
    return [t._replace(kind="&&") if t.text == "&&" else t for t in tokens]


def is_exception(tokens: Sequence[Token], i: int) -> bool:
    """Tell whether the words "except at" start at some place."""
    return [token.text for token in tokens[i : i + 2]] == ["except", "at"]
