"""The grammar of polynomials, equations and lists of them, written as text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..core.rings.enclosures import real_roots
from .arithmetic import MAX_BITS, NO_INEQUALITIES, Builder, Refusal, Value, check_degree
from .tokens import (
    CLOSING,
    INEQUALITIES,
    MAX_NESTING,
    OPERATORS,
    TOO_DEEP,
    Source,
    Token,
    balanced,
    encloses,
    shortened,
    spellings,
    tokenize,
    with_conjunctions,
)
from .vocabulary import FUNCTIONS, function_advice, is_function

ROOT_NEAR = ["the", "root", "near"]
_NOT_WHOLE = "an exponent must be a rational number, or this is not a polynomial"
_NUMBER = re.compile(r"([0-9]*)\.?([0-9]*)(?:[eE]([-+]?)([0-9]+))?")


class Entry(NamedTuple):
    """The tokens of one polynomial or equation."""

    source: Source
    tokens: Sequence[Token]


def entries(source: Source, *, one_line: bool = False) -> list[Entry]:
    """Split a text at commas, semicolons and line ends. A list may stand in brackets.

    With ``one_line``, line ends are blanks.
    """
    tokens = [t for t in balanced(source, tokenize(source)) if not (one_line and t.kind == "break")]
    if any(t.kind == "||" for t in tokens):  # then && binds more tightly, and separates nothing
        tokens = with_conjunctions(tokens)
    solid = [i for i, t in enumerate(tokens) if t.kind not in ("break", ";")]
    if solid and tokens[solid[0]].kind in ("[", "{") and encloses(tokens[solid[0] : solid[-1] + 1]):
        tokens = tokens[solid[0] + 1 : solid[-1]]
        tokens = [t for t in tokens if t.kind != "break"] if _has_commas(tokens) else tokens
    return [Entry(source, part) for part in _split(source, tokens) if part]


def _has_commas(tokens: Sequence[Token]) -> bool:
    return any(t.kind in (",", ";") for t in tokens)


def _split(source: Source, tokens: Sequence[Token]) -> Iterator[list[Token]]:
    part: list[Token] = []
    depth, ended, commas = 0, False, _has_commas(tokens)
    has_points = any(t.kind == "number" and "." in t.text for t in tokens)
    for i, token in enumerate(tokens):
        kind = token.kind
        if kind == "break":
            ended = bool(part) and not depth and part[-1].kind not in OPERATORS
            ended = ended and part[-1].text not in ("or", "and", "implies", "||", "&&")
            continue
        if kind in (",", ";") and not depth:
            if token.text == "," and _is_in_a_number(
                tokens[max(i - 1, 0) : i + 2], part, has_points
            ):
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
        goes_on = kind in (*OPERATORS, "||", "&&") or token.text in ("and", "implies")
        if ended and (kind == "-" or not goes_on):
            yield part
            part = []
        ended = False
        depth += (kind in CLOSING) - (kind in (")", "]", "}"))
        part.append(token)
    yield part


def _is_in_a_number(window: Sequence[Token], part: Sequence[Token], has_points: bool) -> bool:
    """Tell whether a comma may mark decimals or, in a text with decimal points, thousands."""
    if [t.kind for t in window] != ["number", ",", "number"]:
        return False
    before, _, after = window
    thousands = r"[1-9][0-9]{0,2}(?:,[0-9]{3}(?:\.[0-9]*)?|(?:\.[0-9]{3})+,[0-9]+)"
    if has_points and not re.fullmatch(thousands, f"{before.text},{after.text}"):
        return False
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


class Cursor:
    """A place in the tokens of one entry, for recursive descent."""

    def __init__(self, entry: Entry, builder: Builder) -> None:
        last = entry.tokens[-1]
        self.source, self.builder = entry.source, builder
        self.tokens = [*entry.tokens, Token("end", "", last.start + len(last.text))]
        self.at = 0
        self._depth = 0
        builder.allow(max(self.tokens[-1].start - self.tokens[0].start, len(self.tokens)))

    def peek(self) -> str:
        """Return the kind of the next token."""
        return self.tokens[self.at].kind

    def take(self) -> Token:
        """Return the next token and pass it."""
        self.at += 1
        return self.tokens[self.at - 1]

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Add the place of the last token to a refusal."""
        try:
            yield
        except Refusal as refusal:
            raise self.source.error(self.tokens[max(self.at - 1, 0)].start, str(refusal)) from None

    @contextmanager
    def deeper(self) -> Iterator[None]:
        """Count one more level of nesting."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise Refusal(TOO_DEEP)
        yield
        self._depth -= 1


class Parser(Cursor):
    """The grammar of one polynomial or equation."""

    def relation(self) -> tuple[Value, str]:
        """Read the whole entry. Return left minus right, and the sign between them or ""."""
        with self.locating():
            value, sign = self._sum(), ""
            if self.peek() in ("=", "!=", *INEQUALITIES):
                sign = self.take().kind
                if sign in INEQUALITIES and not self.builder.general:
                    raise Refusal(NO_INEQUALITIES)
                value = self.builder.sum([value, self.builder.negative(self._sum())])
            if (extra := self.take()).kind != "end":
                raise Refusal(f"unexpected {extra.text!r}; write one polynomial or one equation")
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
                if self.take().text == "//" and divided:
                    raise Refusal("// after a division is ambiguous; add parentheses")
                divided = kind == "/"
            elif kind in ("name", "number") or kind in CLOSING:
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
        elif last.kind == "name" and (token.kind in CLOSING or is_function(last.text)):
            problem = function_advice(last.text)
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
        value = self._power()
        return self.builder.negative(value) if negated else value

    def _power(self) -> Value:
        """Read an atom and its exponent."""
        start, base = self.at, self._atom()
        if self.peek() != "^":
            return base
        self.at, end = self.at + 1, self.at
        if (exponent := self._exponent()).denominator() == 1:
            return self.builder.power(base, exponent)
        inner = encloses(self.tokens[start:end])
        shown = self._shown(start + inner, end - inner)
        return self.builder.power(base, exponent, shown, is_principal=bool(self.source.dialect))

    def _shown(self, start: int, end: int) -> str:
        """Return some tokens as they were written, cut short if they are long."""
        last = self.tokens[end - 1]
        text = self.source.text[self.tokens[start].start : last.start + len(last.text)]
        return shortened(text)

    def _call(self, function: str) -> Value:
        """Read the arguments of a function, after its name."""
        start, arguments = self.at - 1, list[Value]()
        with self.deeper():
            while not arguments or self.peek() == ",":
                self.at += 1
                arguments.append(self._sum())
        self._close()
        shown = f"{function}({self._shown(start + 2, self.at - 1)})"
        self.at, end = start + 1, self.at  # an error then points at the name
        value = self.builder.applied(function, arguments, shown)
        self.at = end
        return value

    def _root_near(self) -> Value:
        """Read a real algebraic number as it is printed: the root near 1.26 of a^3 - 2."""
        from sage.rings.qqbar import QQbar

        start, self.at = self.at, self.at + len(ROOT_NEAR)
        sign = -1 if self._is_negated() else 1
        if self.peek() != "number" or self.tokens[self.at + 1].text != "of":
            raise Refusal("write such a number as (the root near 1.26 of a^3 - 2)")
        near, self.at = sign * read_number(self.take().text), self.at + 1
        if len((poly := self._sum().numerator).variables()) != 1 or poly.base_ring() is not QQ:
            raise Refusal("this polynomial must have one name, and rational coefficients")
        if not (roots := real_roots(poly.univariate_polynomial())):
            raise Refusal("this polynomial has no real root")
        return self.builder.constant(
            QQbar(min(roots, key=lambda r: abs(r - near))), self._shown(start, self.at)
        )

    def _exponent(self) -> Any:
        """Read an exponent: a rational number, whatever the field of the coefficients is."""
        with self.deeper():
            sign = -1 if self._is_negated() else 1
            token = self.take()
            if token.kind == "number":
                value = read_number(token.text)
            elif token.kind in CLOSING:
                value = self._exponent_in_brackets()
            else:
                raise Refusal(_NOT_WHOLE)
            check_degree(abs(value))
            if self.peek() == "^":
                self.at += 1
                upper = self._exponent()
                if upper < 0 or upper.denominator() != 1 or value.denominator() != 1:
                    raise Refusal(_NOT_WHOLE)
                value **= min(upper, 16 + upper % 2)
                check_degree(abs(value))
        return sign * value

    def _exponent_in_brackets(self) -> Any:
        total, term = 0, self._exponent()
        while (kind := self.peek()) in ("+", "-", "*", "/"):
            self.at += 1
            operand = self._exponent()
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

    def _atom(self) -> Value:
        """Read a number, a name or a sum in brackets."""
        token = self.take()
        if token.kind == "number":
            for letter in {"e", "E"} & set(token.text) & self.builder.ring.positions.keys():
                raise Refusal(
                    f"{token.text[:40]} is ambiguous, as {letter} is a name; write * or 10^"
                )
            return self.builder.number(read_number(token.text))
        if token.kind == "name":
            if token.text in FUNCTIONS and self.peek() in ("(", "["):
                return self._call(FUNCTIONS[token.text])
            if self.peek() in ("(", "[") and token.text not in self.builder.ring.positions:
                raise Refusal(function_advice(token.text))
            return self.builder.name(*spellings(token.text))
        if token.kind not in CLOSING:
            where = f"before {token.text!r}" if token.text else "at the end"
            raise Refusal(f"a term is missing {where}; complete the polynomial")
        with self.deeper():
            is_root = [t.text for t in self.tokens[self.at : self.at + 3]] == ROOT_NEAR
            value = self._root_near() if is_root else self._sum()
        self._close()
        return value
