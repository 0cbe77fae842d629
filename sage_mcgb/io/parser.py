"""The grammar of polynomials, equations and lists of them, written as text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .arithmetic import MAX_BITS, MAX_NESTING, Builder, Refusal, Value, check_degree
from .tokens import Source, Token, spellings, tokenize

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_OPERATORS = ("+", "-", "*", "/", "^", "=", "!=")
_NUMBER = re.compile(r"([0-9]*)\.?([0-9]*)(?:[eE]([-+]?)([0-9]+))?")


class Entry(NamedTuple):
    """The tokens of one polynomial or equation."""

    source: Source
    tokens: Sequence[Token]


def entries(source: Source, *, one_line: bool = False) -> list[Entry]:
    """Split a text at commas, semicolons and line ends. A list may stand in brackets.

    With ``one_line``, line ends are blanks.
    """
    tokens = [t for t in _balanced(source) if not (one_line and t.kind == "break")]
    solid = [i for i, t in enumerate(tokens) if t.kind not in ("break", ";")]
    if solid and tokens[solid[0]].kind in ("[", "{") and encloses(tokens[solid[0] : solid[-1] + 1]):
        tokens = tokens[solid[0] + 1 : solid[-1]]
        tokens = [t for t in tokens if t.kind != "break"] if _has_commas(tokens) else tokens
    return [Entry(source, part) for part in _split(source, tokens) if part]


def _has_commas(tokens: Sequence[Token]) -> bool:
    return any(t.kind in (",", ";") for t in tokens)


def _balanced(source: Source) -> Iterator[Token]:
    opened: list[Token] = []
    for token in tokenize(source):
        if token.kind in _CLOSING:
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise source.error(token.start, _too_deep())
        elif token.kind in (")", "]", "}") and (
            not opened or _CLOSING[opened.pop().kind] != token.kind
        ):
            raise source.error(token.start, f"this {token.text} closes nothing; match the brackets")
        yield token
    if opened:
        raise source.error(opened[-1].start, f"this {opened[-1].text} is never closed; close it")


def _too_deep() -> str:
    return f"the nesting is deeper than the limit of {MAX_NESTING}; expand the expression"


def encloses(tokens: Sequence[Token]) -> bool:
    """Tell whether the first token is a bracket that the last one closes."""
    depth = 0
    for i, token in enumerate(tokens):
        depth += (token.kind in _CLOSING) - (token.kind in (")", "]", "}"))
        if depth == 0:
            return 0 < i == len(tokens) - 1
    return False


def _split(source: Source, tokens: Sequence[Token]) -> Iterator[list[Token]]:
    part: list[Token] = []
    depth, ended, commas = 0, False, _has_commas(tokens)
    for i, token in enumerate(tokens):
        kind = token.kind
        if kind == "break":
            ended = bool(part) and not depth and part[-1].kind not in _OPERATORS
            continue
        if kind in (",", ";") and not depth:
            if kind == "," and _is_decimal_comma(tokens[max(i - 1, 0) : i + 2], part):
                raise source.error(
                    token.start,
                    "a comma between digits is ambiguous; write decimals with a point, and put "
                    "a space after a comma that separates polynomials",
                )
            yield part
            part, ended = [], False
            continue
        if ended and (kind == "+" or (kind == "-" and commas)):
            raise source.error(
                token.start,
                "this line may continue the last one or start a polynomial; end the last line "
                "with the sign to continue it, or with a comma to close it",
            )
        if ended and (kind == "-" or kind not in _OPERATORS):
            yield part
            part = []
        ended = False
        depth += (kind in _CLOSING) - (kind in (")", "]", "}"))
        part.append(token)
    yield part


def _is_decimal_comma(window: Sequence[Token], part: Sequence[Token]) -> bool:
    if [t.kind for t in window] != ["number", ",", "number"]:
        return False
    before, _, after = window
    is_exponent = len(part) > 1 and part[-2].kind == "^"
    return not is_exponent and after.start == before.start + len(before.text) + 1


def read_number(text: str) -> Any:
    """Return the rational that a decimal numeral stands for."""
    match = _NUMBER.fullmatch(text)
    assert match is not None
    whole, fraction, sign, power = match.groups("")
    if len(whole + fraction) > MAX_BITS // 4:
        raise Refusal(f"a number has more than {MAX_BITS // 4:,} digits; make it a parameter")
    digits = ZZ((whole + fraction).lstrip("0") or "0", 10)
    if not fraction and not power:
        return digits
    scale = int(power.lstrip("0")[:9] or 0)
    check_degree(scale)
    return digits * QQ(10) ** ((-scale if sign == "-" else scale) - len(fraction))


class Parser:
    """Recursive descent over one entry."""

    def __init__(self, entry: Entry, builder: Builder) -> None:
        last = entry.tokens[-1]
        self.source, self.builder = entry.source, builder
        self.tokens = [*entry.tokens, Token("end", "", last.start + len(last.text))]
        self.at = 0
        self._depth = 0
        builder.allow(self.tokens[-1].start - self.tokens[0].start)

    def peek(self) -> str:
        """Return the kind of the next token."""
        return self.tokens[self.at].kind

    def take(self) -> Token:
        """Return the next token and pass it."""
        self.at += 1
        return self.tokens[self.at - 1]

    def relation(self) -> tuple[Value, str]:
        """Read the whole entry. Return left minus right, and "=", "!=" or "" for neither."""
        try:
            value, sign = self._sum(), ""
            if self.peek() in ("=", "!="):
                sign = self.take().kind
                value = self.builder.sum([value, self.builder.negative(self._sum())])
            if (extra := self.take()).kind != "end":
                raise Refusal(f"unexpected {extra.text!r}; write one polynomial or one equation")
        except Refusal as refusal:
            raise self.source.error(self.tokens[max(self.at - 1, 0)].start, str(refusal)) from None
        return value, sign

    def _sum(self) -> Value:
        summands = [self._product()]
        while self.peek() in ("+", "-"):
            summands.append(self._product())
        return self.builder.sum(summands)

    def _product(self) -> Value:
        builder = self.builder
        value, divided = self._signed(), False
        while True:
            kind = self.peek()
            if kind in ("*", "/"):
                self.at += 1
                divided = kind == "/"
            elif kind in ("name", "number") or kind in _CLOSING:
                self._check_juxtaposition(divided)
            else:
                return value
            factor = self._signed()
            value = builder.product(value, builder.inverse(factor) if divided else factor)

    def _check_juxtaposition(self, divided: bool) -> None:
        """Allow 2x, x²y and (a+b)x, which have one reading, and refuse the rest."""
        last, token = self.tokens[self.at - 1 : self.at + 1]
        if divided:
            problem = "a product without * after / is ambiguous; add * or parentheses"
        elif last.kind == "name" and token.kind in _CLOSING:
            problem = _not_a_function(last.text)
        elif last.kind == "name" or token.kind == "number":
            problem = f"no operator stands before {token.text[:40]!r}; for a product write *"
        else:
            return
        self.at += 1
        raise Refusal(problem)

    def _is_negated(self) -> bool:
        negated = False
        while self.peek() in ("+", "-"):
            negated ^= self.take().kind == "-"
        return negated

    def _signed(self) -> Value:
        negated = self._is_negated()
        value = self.power()
        return self.builder.negative(value) if negated else value

    def power(self) -> Value:
        """Read an atom and its exponent."""
        base = self.atom()
        if self.peek() != "^":
            return base
        self.at += 1
        return self.builder.power(base, self.exponent())

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise Refusal(_too_deep())

    def exponent(self) -> Any:
        """Read an exponent: a rational number, whatever the field of the coefficients is."""
        self._descend()
        sign = -1 if self._is_negated() else 1
        token = self.take()
        if token.kind == "number":
            value = read_number(token.text)
        elif token.kind in _CLOSING:
            value = self._exponent_in_brackets()
        else:
            raise Refusal("an exponent must be a whole number, or this is not a polynomial")
        check_degree(abs(value))
        if self.peek() == "^":
            self.at += 1
            upper = self.exponent()
            if upper < 0 or upper.denominator() != 1 or value.denominator() != 1:
                raise Refusal("an exponent must be a whole number, or this is not a polynomial")
            value **= min(upper, 16 + upper % 2)
            check_degree(abs(value))
        self._depth -= 1
        return sign * value

    def _exponent_in_brackets(self) -> Any:
        total, term = 0, self.exponent()
        while (kind := self.peek()) in ("+", "-", "*", "/"):
            self.at += 1
            operand = self.exponent()
            if kind == "/" and not operand:
                raise Refusal("division by zero; correct the exponent")
            if kind in ("*", "/"):
                term = term * operand if kind == "*" else term / operand
            else:
                total, term = total + term, operand if kind == "+" else -operand
            check_degree(max(QQ(term).height(), QQ(total).height()))
        self._close()
        return total + term

    def _close(self) -> None:
        if (token := self.take()).kind not in (")", "]", "}"):
            raise Refusal(f"unexpected {token.text!r} inside brackets; write one polynomial there")

    def atom(self) -> Value:
        """Read a number, a name or a sum in brackets."""
        token = self.take()
        if token.kind == "number":
            for letter in {"e", "E"} & set(token.text) & self.builder.ring.positions.keys():
                raise Refusal(
                    f"{token.text[:40]} is ambiguous, as {letter} is a name; write * or 10^"
                )
            return self.builder.number(read_number(token.text))
        if token.kind == "name":
            if self.peek() == "(" and token.text not in self.builder.ring.positions:
                raise Refusal(_not_a_function(token.text))
            return self.builder.name(*spellings(token.text))
        if token.kind not in _CLOSING:
            where = f"before {token.text!r}" if token.text else "at the end"
            raise Refusal(f"a term is missing {where}; complete the polynomial")
        self._descend()
        value = self._sum()
        self._close()
        self._depth -= 1
        return value


def _not_a_function(name: str) -> str:
    name = name[:40]
    return (
        f"{name}(...) is a function, not a polynomial; for a product write {name}*(...), and "
        "for a function use a new name with an equation that defines it"
    )
