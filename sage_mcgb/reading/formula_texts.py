"""Prepare the text of a formula for the grammar: its line ends, and Mathematica's commands."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..core.sets.formulas import RELATIONS
from .dialects import Session, blanked, with_products
from .foreign import refuse_foreign
from .items import Item
from .parser import Entry
from .tokens import (
    MAX_LENGTH,
    Source,
    Token,
    balanced,
    encloses,
    parts,
    plain_text,
    steps,
    tokenize,
    with_conjunctions,
)
from .vocabulary import OPTIONS

_MATHEMATICA = re.compile(r"\b(?:Reduce|Resolve|ForAll|Exists|Implies)\s*\[|&&|\|\|")
_COMMAND = r"\b(?:Reduce|Resolve)\s*\["
_BINARY = ("and", "or", "implies", "&&", "||", ",", ";", ":")
_PREFIXES = ("not", "exists", "forall")


class FormulaText(NamedTuple):
    """A formula as one item, and the ``unknowns`` of a command of Mathematica around it.

    ``real_names`` are those that Mathematica is told to take as real. ``None`` means all names.
    """

    item: Item
    unknowns: tuple[str, ...] = ()
    real_names: frozenset[str] | None = None


def _may_part(last: Token, first: Token, source: Source) -> bool:
    """Tell whether one condition can end with a token, and another begin with the next."""
    ends = last.kind in ("name", "number", ")", "]") and last.text not in (*_BINARY, *_PREFIXES)
    is_sign = first.kind == "-" and not source.text[first.start + 1 : first.start + 2].isspace()
    begins = first.kind in ("name", "number", "(", "!") and first.text not in _BINARY
    return ends and (begins or is_sign)


def _has_relation(
    nested: Sequence[tuple[Token, int]], places: range, depth: int, stops: set[int]
) -> bool:
    """Tell whether some places hold a relation before the condition at a depth ends, or a later stop comes."""
    for i in places:
        token, level = nested[i]
        is_stop = i in stops and i != places[0]
        if level < depth or (level == depth and (token.text in _BINARY or is_stop)):
            return False
        if token.kind in RELATIONS:
            return True
    return False


def _joined_lines(given: Sequence[Token], source: Source) -> list[Token]:
    """Read a line end as "and" if a whole relation stands on each side of it, and else as a blank.

    Inside brackets, Mathematica never ends a condition with the line.
    """
    tokens = [token for token in given if token.kind != "break"]
    first_of_line = {second for first, second in pairwise(given) if first.kind == "break"}
    nested = list(steps(tokens))
    starts = {
        i
        for i, (token, depth) in enumerate(nested)
        if i and token in first_of_line and _may_part(tokens[i - 1], token, source)
        if not (depth and source.dialect)
    }
    found, last_cut = list[Token](), 0
    for i, (token, depth) in enumerate(nested):
        if i in starts:
            after, before = range(i, len(tokens)), range(i - 1, last_cut - 1, -1)
            begins = token.text in _PREFIXES or _has_relation(nested, after, depth, starts)
            if begins and _has_relation(nested, before, depth, set()):
                found.append(Token(",", ",", token.start))
                last_cut = i
        found.append(token)
    return found


def _declared_real(tokens: Sequence[Token]) -> frozenset[str]:
    """Return the names in each ``Element[..., Reals]``."""
    names, is_inside = set[str](), False
    for token in tokens:
        is_inside = token.text == "Element" or (is_inside and token.text != "Reals")
        if is_inside and token.kind == "name":
            names.add(token.text)
    return frozenset(names)


def _without_abbreviations(given: Sequence[Token]) -> list[Token]:
    """Put in the definitions of last lines such as "where D1 = a^3 - 2" and "and r1 = …", with which a set may print."""
    firsts = [i for i in range(1, len(given) - 3) if given[i - 1].kind == "break"]
    starts = [i for i in firsts if given[i + 1].kind == "name" and given[i + 2].kind == "="]
    first = next((i for i in starts if given[i].text == "where"), len(given))
    starts = [i for i in starts if i == first or (i > first and given[i].text == "and")]
    meanings: dict[str, list[Token]] = {}
    for start, end in list(pairwise([*starts, len(given)]))[::-1]:
        place = given[start + 2].start
        body = [t for token in given[start + 3 : end] for t in meanings.get(token.text, [token])]
        meanings[given[start + 1].text] = [Token("(", "(", place), *body, Token(")", ")", place)]
        if len(body) > MAX_LENGTH:
            raise ValueError("the abbreviations expand to too long a text")
    return [t for token in given[:first] for t in meanings.get(token.text, [token])]


def formula_text(source: Source) -> FormulaText:
    """Read a text as far as its tokens."""
    source = replace(source, text=blanked(source.text, r"\(\*.*?\*\)"))
    code = blanked(plain_text(source.text), r"(?:#|//)[^\r\n]*")
    refuse_foreign(source, code, "Mathematica")
    if _MATHEMATICA.search(code):
        source = replace(source, dialect="Mathematica")
    if (found := re.search(_COMMAND, code)) and re.match(
        r"\s*\w+\s*:?=(?!=)", code[: found.start()]
    ):
        head, arguments = Session(source, "Mathematica").command(_COMMAND)
        tokens = [head, Token("[", "[", head.start), *arguments, Token("]", "]", head.start)]
    else:
        tokens = _joined_lines(
            _without_abbreviations(list(balanced(source, tokenize(source)))), source
        )
    tokens = tokens[:-1] if tokens and tokens[-1].kind == ";" else tokens
    if not tokens:
        raise ValueError(f"{source.label} holds no formula")
    if source.dialect == "Mathematica":
        tokens = with_products(tokens, source)
    unknowns: tuple[str, ...] = ()
    is_real = not any(t.text in ("Reduce", "Resolve", "Exists", "ForAll") for t in tokens)
    if tokens[0].text in ("Reduce", "Resolve") and encloses(tokens[1:]):
        command, (tokens, *others) = tokens[0], parts(with_conjunctions(tokens[2:-1]), ",")
        if is_real := bool(others) and [t.text for t in others[-1]] == ["Reals"]:
            others.pop()
        unknowns = tuple(t.text for other in others for t in other if t.kind == "name")
        if not tokens or others[1:] or any(name in OPTIONS for name in unknowns):
            raise source.error(
                command.start, "only a formula, a list of names and Reals are read; remove the rest"
            )
    item = Item(Entry(source, tokens), source.label)
    return FormulaText(item, unknowns, None if is_real else _declared_real(tokens))
