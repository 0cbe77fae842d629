"""The one grammar of conditions: relations, joined by connectives, under quantifiers.

The connectives bind in the order ``not``, ``and``, ``or``, ``implies``, and a quantifier reaches as far
right as it can. Systems, segments and formulas differ only in how tightly a comma binds, and in where
a bare polynomial may stand for an equation. Mathematica's forms and SymPy's give the same syntax trees.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import combinations, pairwise
from typing import NamedTuple

from ..core.sets.formulas import RELATIONS
from .items import Item, free_names, is_keyword
from .parser import Entry
from .quantifiers import quantified_names
from .symbolic import is_sympy
from .tokens import (
    MAX_NESTING,
    TOO_DEEP,
    Source,
    Token,
    encloses,
    is_exception,
    parts,
    steps,
    with_conjunctions,
)

EVERYTHING, NOTHING = "all parameter values", "no parameter values"

_EXCEPTIONS = "write exceptions last, as in 'except at a = b = 0 and at c = d = 1' or 'except at (a, b) = (0, 1), (1, 0)'"
_SYMBOLS = {"&&": "and", "||": "or", "!": "not"}
_QUANTIFIERS = {"exists": "exists", "forall": "forall", "Exists": "exists", "ForAll": "forall"}
_CALLS = {"And": "and", "Or": "or", "Not": "not", "Implies": "implies"}
_ARITIES = {"Not": 1, "Implies": 2}
_TRUTHS = {"true": True, "True": True, "false": False, "False": False}


class Usage(Enum):
    """What a text is given as."""

    #: One condition of a system to be solved. The commas outside brackets have been split off.
    SYSTEM = auto()
    #: Conditions on the parameters. A comma binds less tightly than any connective.
    SEGMENT = auto()
    #: A formula over the real numbers. A comma is ``and``, and each condition is a relation.
    FORMULA = auto()


class Compound(NamedTuple):
    """A connective or a quantifier with its operands. An empty "and" is true, and an empty "or" false.

    The word "nonzero" says that one of some polynomials is nonzero. ``doubt`` tells of a second
    likely reading.
    """

    word: str
    operands: Sequence[Syntax]
    names: tuple[str, ...] = ()
    doubt: str = ""


#: A syntax tree. Its leaves are single relations, or bare polynomials.
Syntax = Compound | Item


def _truth(value: bool) -> Compound:
    return Compound("and" if value else "or", [])


def _cut_at(tokens: Sequence[Token], places: Sequence[int]) -> list[Sequence[Token]]:
    """Return what stands before, between and after the tokens at some places."""
    return [tokens[start + 1 : end] for start, end in pairwise([-1, *places, len(tokens)])]


class _Parser:
    def __init__(self, source: Source, label: str, usage: Usage) -> None:
        self._source, self._label, self._usage = source, label, usage

    def _word(self, tokens: Sequence[Token], i: int) -> str:
        """Return the word of logic that a token is, if it is one."""
        token = tokens[i]
        if token.text == "iff" and self._source.dialect == "QEPCAD":
            return "iff"
        if token.kind == "name":
            return token.text if is_keyword(tokens, i) else ""
        if token.kind in (",", ";"):
            return "," if self._usage is Usage.SEGMENT else "and"
        return _SYMBOLS.get(token.text, "")

    def parsed(
        self, tokens: Sequence[Token], near: Token, may_be_bare: bool, depth: int = 0
    ) -> Syntax:
        """Return the tree of some tokens. If there are none, the error points at ``near``."""
        if not tokens:
            raise self._source.error(near.start, f"a condition is missing beside {near.text!r}")
        if (depth := depth + 1) > 2 * MAX_NESTING:
            raise self._source.error(near.start, TOO_DEEP)
        outside = [i for i, (_, level) in enumerate(steps(tokens)) if not level]
        words = {i: self._word(tokens, i) for i in outside}
        # A quantifier and a list of exceptions both reach as far right as they can.
        starts = (i for i in outside if words[i] in ("exists", "forall") or is_exception(tokens, i))
        reach = next(starts, len(tokens))
        for word in (",", "iff", "implies", "or", "and"):
            if places := [i for i in outside if words[i] == word and i < reach]:
                has_comma = any(tokens[i].text in (",", ";") for i in outside if i < reach)
                return self._joined(word, tokens, places, has_comma, depth)
        first = tokens[0]
        if is_exception(tokens, reach):
            rule = [self.parsed(tokens[:reach], first, may_be_bare, depth)] if reach else []
            return Compound("and", [*rule, *self._exceptions(tokens[reach + 1 :])])
        if words[0] == "not":
            return Compound("not", [self.parsed(tokens[1:], first, False, depth)])
        if reach == 0:
            colon = next((i for i, token in enumerate(tokens) if token.kind == ":"), 0)
            names = quantified_names(self._source, first, tokens[1:colon], tokens[colon + 1 :])
            body = self.parsed(tokens[colon + 1 :], tokens[colon], False, depth)
            return Compound(first.text, [body], names)
        return self._simple(tokens, may_be_bare, depth)

    def _exceptions(self, tokens: Sequence[Token]) -> Iterator[Syntax]:
        """Read "at" and a set to leave out, perhaps with "and at" and further ones.

        A set is a chain of equations such as ``a = b = 0``, or points such as ``(a, b) = (0, 1), (1, 0)``.
        """
        places = [i for i, (t, level) in enumerate(steps(tokens)) if t.text == "and" and not level]
        for clause in _cut_at(tokens, places):
            if not clause or clause[0].text != "at" or len(sides := parts(clause[1:], "=")) < 2:
                raise self._source.error(tokens[0].start, _EXCEPTIONS)
            sign = next(token for token in clause if token.kind == "=")
            if encloses(sides[0]) and len(names := parts(sides[0][1:-1], ",")) > 1:
                points = [parts(p[1:-1], ",") if encloses(p) else [] for p in parts(sides[1], ",")]
                if sides[2:] or any(len(point) != len(names) for point in points):
                    raise self._source.error(sign.start, _EXCEPTIONS)
                sets = [list(zip(names, point)) for point in points]
            else:
                if any(t.kind == "," or t.text == "or" for t in clause):
                    raise self._source.error(sign.start, _EXCEPTIONS)
                sets = [[(side, sides[-1]) for side in sides[:-1]]]
            for equations in sets:
                leaves = [self._leaf([*left, sign, *right]) for left, right in equations]
                yield Compound("not", [Compound("and", leaves)])

    def _joined(
        self, word: str, tokens: Sequence[Token], places: list[int], has_comma: bool, depth: int
    ) -> Compound:
        """Read the operands of the connective that stands at some places."""
        places = places[:1] if word in ("iff", "implies") else places
        is_list = word in (",", "and")
        may_be_bare = is_list and self._usage is Usage.SEGMENT
        operands = [
            self.parsed(part, tokens[near], may_be_bare, depth)
            for part, near in zip(_cut_at(tokens, places), [places[0], *places])
        ]
        if is_list:
            return Compound("and", operands)
        if word == "iff":
            return Compound(
                "and", [Compound("implies", both) for both in (operands, operands[::-1])]
            )
        doubt = (
            f"in {self._label}, a comma or a semicolon is read as 'and', which binds more tightly "
            "than 'or' and 'implies'; to settle that, add parentheses"
        )
        return Compound(word, operands, doubt=doubt if has_comma else "")

    def _simple(self, tokens: Sequence[Token], may_be_bare: bool, depth: int) -> Syntax:
        """Read tokens that have no connective outside their brackets."""
        first, is_segment = tokens[0], self._usage is Usage.SEGMENT
        if self._usage is not Usage.SYSTEM and len(tokens) == 1 and first.text in _TRUTHS:
            return _truth(_TRUTHS[first.text])
        phrase = " ".join(token.text for token in tokens[:4])
        if is_segment and phrase in (EVERYTHING, NOTHING):
            return _truth(phrase == EVERYTHING)
        is_condition = any(t.kind in RELATIONS or t.text in _TRUTHS for t in tokens)
        is_list = is_segment and any(t.kind == "," or t.text in ("and", "or") for t in tokens)
        if encloses(tokens) and (is_condition or is_list):
            return self.parsed(tokens[1:-1], first, may_be_bare, depth)
        if encloses(tokens[1:]) and (found := self._call(first, tokens[2:-1], depth)):
            return found
        if not may_be_bare and not any(t.kind in RELATIONS for t in tokens):
            raise self._source.error(
                first.start, "this is no condition; write a relation such as = 0 or > 0"
            )
        return self._chain(tokens)

    def _call(self, head: Token, inner: Sequence[Token], depth: int) -> Compound | None:
        """Read ``Exists[x, ...]`` and its like. ``None`` means a function of numbers."""
        arguments = parts(with_conjunctions(inner), ",")
        if head.text == "Element" and [t.text for t in arguments[-1]] == ["Reals"]:
            return _truth(True)
        if head.text in _CALLS and len(arguments) == _ARITIES.get(head.text, len(arguments)):
            operands = [self.parsed(part, head, False, depth) for part in arguments]
            return Compound(_CALLS[head.text], operands)
        if head.text in _QUANTIFIERS and len(arguments) in (2, 3):
            word = _QUANTIFIERS[head.text]
            names = quantified_names(self._source, head, arguments[0], inner[len(arguments[0]) :])
            operands = [self.parsed(part, head, False, depth) for part in arguments[1:]]
            body = Compound("implies" if word == "forall" and operands[1:] else "and", operands)
            return Compound(word, [body], names)
        return None

    def _chain(self, tokens: Sequence[Token]) -> Syntax:
        """Read one relation, or several such as ``0 < x < 1``."""
        places = [
            i for i, (t, level) in enumerate(steps(tokens)) if t.kind in RELATIONS and not level
        ]
        if len(places) < 2:
            return self._leaf(tokens)
        signs, sides = [tokens[i] for i in places], _cut_at(tokens, places)
        links = [[*left, sign, *right] for sign, (left, right) in zip(signs, pairwise(sides))]
        doubt = next(filter(None, map(self._about_a_line_end, sides[1:-1])), "")
        if all(sign.kind == "!=" for sign in signs) and self._source.dialect == "Mathematica":
            links = [[*left, signs[0], *right] for left, right in combinations(sides, 2)]
        elif any(first.kind == second.kind == "!=" for first, second in pairwise(signs)):
            doubt = (
                f"{self._source.place(signs[0].start)}: a chain of != compares only neighbours, "
                "whereas in Mathematica all its terms differ; to settle that, write each pair"
            )
        return Compound("and", list(map(self._leaf, links)), doubt=doubt)

    def _about_a_line_end(self, middle: Sequence[Token]) -> str:
        """Return a doubt if a new relation may begin inside a term that two relations share."""
        for last, token in pairwise(middle):
            gap = self._source.text[last.start : token.start]
            is_between_terms = last.kind in ("name", "number", ")", "]") and token.kind != "^"
            if is_between_terms and token.text not in ("*", "/", ")") and re.search(r"[\r\n]", gap):
                return (
                    f"{self._source.place(token.start)}: this line is read as going on from the "
                    "last, in one chain of relations; to settle that, end the last line with a comma, "
                    "or with the sign that continues it"
                )
        return ""

    def _leaf(self, tokens: Sequence[Token]) -> Item:
        return Item(Entry(self._source, tokens), self._label)


def syntax_of(item: Item, usage: Usage) -> Syntax:
    """Return the logical structure of a text or of a symbolic expression."""
    content = item.content
    if isinstance(content, Entry):
        parser = _Parser(content.source, item.label, usage)
        return parser.parsed(content.tokens, content.tokens[0], usage is not Usage.FORMULA)
    kind = type(content).__name__ if is_sympy(content) else ""
    if kind in ("BooleanTrue", "BooleanFalse"):
        return _truth(bool(content))
    if kind in ("Equivalent", "Xor", "ITE"):
        return syntax_of(Item(content.to_nnf(False), item.label), usage)
    if kind in _CALLS:
        operands = [syntax_of(Item(part, item.label), usage) for part in content.args]
        return Compound(_CALLS[kind], operands)
    return item


def walk(syntax: Syntax) -> Iterator[Syntax]:
    """Yield a tree and all its subtrees."""
    yield syntax
    if isinstance(syntax, Compound):
        for part in syntax.operands:
            yield from walk(part)


def leaves(syntax: Syntax) -> list[Item]:
    """Return the relations of a tree."""
    return [part for part in walk(syntax) if isinstance(part, Item)]


def doubts(syntax: Syntax) -> list[str]:
    """Return the warnings about second likely readings, each once."""
    found = (part.doubt for part in walk(syntax) if isinstance(part, Compound))
    return list(dict.fromkeys(filter(None, found)))


def conjuncts(syntax: Syntax) -> list[Syntax]:
    """Return the parts of a tree that must all hold."""
    if isinstance(syntax, Compound) and syntax.word == "and":
        return [one for part in syntax.operands for one in conjuncts(part)]
    return [syntax]


def names_in(syntax: Syntax) -> tuple[set[str], set[str]]:
    """Return the free names of a tree, and the bound ones."""
    if isinstance(syntax, Item):
        return {ways[0] for ways in free_names(syntax)}, set()
    free, bound = set[str](), set(syntax.names)
    for own_free, own_bound in map(names_in, syntax.operands):
        free, bound = free | own_free, bound | own_bound
    return free - set(syntax.names), bound
