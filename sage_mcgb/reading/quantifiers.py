"""Read the names after a quantifier, and refuse words that would change its meaning."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .tokens import Source, Token, encloses, spellings
from .vocabulary import OPTIONS

_REALS = ("R", "RR", "Reals", "reals")
#: Words that leave the meaning as it is, as in "exists real x such that: ...".
_FILLERS = ("real", "reals", "number", "numbers", "and", "such", "that", "some")
_RESTRICTIONS = re.compile(
    r"(?:in|not|no|unique|exactly|distinct|int|(?:non_?)?(?:zero|positive|negative)|"
    r"(?:integer|natural|rational|irrational|complex|prime)s?|even|odd|NN|ZZ|QQ|CC)",
    re.IGNORECASE,
)


def _without_the_reals(words: Sequence[Token], used: set[str]) -> list[Token]:
    """Leave out each "in R", since all names range over the real numbers."""
    kept: list[Token] = []
    for token in words:
        if token.text in _REALS and token.text not in used and kept and kept[-1].text == "in":
            kept.pop()
        elif token.text not in _FILLERS or token.text in used:
            kept.append(token)
    return kept


def quantified_names(
    source: Source, quantifier: Token, listed: Sequence[Token], body: Sequence[Token]
) -> tuple[str, ...]:
    """Return the names that a quantifier binds.

    A word that does not occur in the body is hardly meant as a name, if it restricts numbers or if
    no comma sets it apart.
    """
    listed = listed[1:-1] if encloses(listed) else listed
    if not listed or any(token.kind not in ("name", ",") for token in listed):
        raise source.error(
            quantifier.start, "a quantifier needs its names, as in 'exists x, y: ...'"
        )
    used = {spellings(token.text)[0] for token in body if token.kind == "name"}
    words = _without_the_reals(listed, used)
    for i, token in enumerate(words):
        is_apart = all(t.kind == "," for t in (*words[max(i - 1, 0) : i], *words[i + 1 : i + 2]))
        is_word = not is_apart and not re.fullmatch(r"[^\W\d_]_?[0-9]*", spellings(token.text)[0])
        is_restriction = token.text in OPTIONS or _RESTRICTIONS.fullmatch(token.text)
        if (
            token.kind == "name"
            and spellings(token.text)[0] not in used
            and (is_word or is_restriction)
        ):
            raise source.error(
                token.start,
                f"{token.text[:40]!r} is not read after a quantifier, which ranges over all real "
                "numbers; list the names alone, with commas between them, and write any "
                "condition on them as a relation after the colon",
            )
    return tuple(dict.fromkeys(spellings(t.text)[0] for t in words if t.kind == "name")) or (
        listed[0].text,
    )
