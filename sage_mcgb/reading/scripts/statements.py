"""Cut a Singular script into statements and blocks."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..tokens import Source, Token, balanced, plain_text, steps

_TOKEN = re.compile(
    r"""
      (?P<blank>//[^\r\n]* | /\*.*?(?:\*/|\Z) | \#(?![ \t]*[\[),;])[^\r\n]* | \s+)
    | (?P<string>"(?:[^"\\]|\\.)*"?)
    | (?P<name>(?:ideal|poly|number|if|while)\b | [^\W\d_]\w*(?:\s*\(\s*[0-9]+\s*\))*)
    | (?P<number>[0-9]+(?:/[0-9]+){1,2}[^\W\d_]\w* | [0-9]+(?:\.[0-9]+|/[0-9]+)?(?:[^\W\d_]\w*)?)
    | (?P<sign>\*\*|==|!=|<=|>=|\+\+|--|\.\.|.)
    """,
    re.VERBOSE | re.DOTALL,
)
_HEADS = ("if", "else", "for", "while", "proc", "static", "example", "{")


class Statement(NamedTuple):
    """The tokens up to a semicolon; or those in front of a block, and its statements."""

    tokens: Sequence[Token]
    block: Sequence[Statement] | None = None

    def everything(self) -> Iterator[Token]:
        """Yield the tokens, with those of the block."""
        yield from self.tokens
        for inner in self.block or ():
            yield from inner.everything()


def _tokens(source: Source) -> Iterator[Token]:
    for match in _TOKEN.finditer(plain_text(source.text)):
        kind, word = str(match.lastgroup), match.group()
        if word == "$":  # Singular stops reading here
            return
        if word == "\0":
            raise source.stray(match.start())
        if kind == "sign":
            yield Token(word.replace("**", "^"), word, match.start())
        elif kind != "blank":
            yield Token(kind, "".join(word.split()) if kind == "name" else word, match.start())


def is_script(source: Source) -> bool:
    """Tell whether a text declares a Singular ring."""
    if not re.search(r"\bring\s+\w+\s*=", source.text):
        return False
    tokens = [Token(";", ";", 0), *_tokens(source)]
    return any(
        (word.text, sign.kind) == ("ring", "=")
        and (before.kind in ";{}" or source.line(before.start) < source.line(word.start))
        for before, word, sign in zip(tokens, tokens[1:], tokens[3:])
    )


def split(tokens: Sequence[Token]) -> list[Statement]:
    """Return the statements in tokens whose brackets match."""
    found, start, opening = [], 0, 0
    for i, (token, depth) in enumerate(steps(tokens)):
        if depth:
            continue
        if token.kind == "{":
            opening = i
        elif token.kind == "}" and tokens[start].text in _HEADS:
            found.append(Statement(tokens[start:opening], split(tokens[opening + 1 : i])))
            start = i + 1
        elif token.kind == ";":
            found.append(Statement(tokens[start:i]))
            start = i + 1
    found.append(Statement(tokens[start:]))
    return [statement for statement in found if statement.tokens or statement.block]


def statements(source: Source) -> list[Statement]:
    """Return the statements of a script."""
    return split(list(balanced(source, _tokens(source))))
