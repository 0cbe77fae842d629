"""Evaluate the expressions of a Singular script as Singular does, or refuse them.

Singular gives each value a type, and the type decides what ``/`` and ``^`` mean. A short monomial
such as ``2ax3`` is one token, so it binds tighter than ``^``, and ``^`` groups from the left.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from ..arithmetic import Builder, Refusal, Value, check_bits, check_degree
from ..parser import Cursor, Entry, read_number
from ..tokens import Source, Token
from ..vocabulary import OUR_CALLS
from .ring import ScriptRing, sage_name

SCALARS = ("int", "bigint", "number", "poly")
NEVER_RUN = "scripts are read, never run; write the ideal out in one declaration"
_SERIALS = count()


class Typed(NamedTuple):
    """A type of ``SCALARS``, with an integer for the first two and a ``Value`` for the others."""

    kind: str
    value: Any


@dataclass(eq=False)
class Unknown:
    """What a name holds if only running the script would tell. ``start`` is the place to blame."""

    start: int
    cause: str = "this statement may change the system"


@dataclass(eq=False)
class ScriptExpression:
    """An expression, with what its names stood for at that point of the script."""

    source: Source
    tokens: Sequence[Token]
    ring: ScriptRing | None
    scope: Mapping[str, Any]
    kind: str = "poly"
    serial: int = field(default_factory=_SERIALS.__next__)

    def needs(self) -> list[ScriptExpression]:
        """Return this formula and all that it depends on, the earliest first."""
        found, pending = {self}, [self]
        while pending:
            fresh = {
                f for f in pending.pop().scope.values() if isinstance(f, ScriptExpression)
            } - found
            found |= fresh
            pending += fresh
        return sorted(found, key=lambda formula: formula.serial)

    def value(self, builder: Builder) -> Value:
        """Return the polynomial."""
        for formula in self.needs():
            if formula not in builder.defined:
                builder.defined[formula] = _Evaluator(formula, builder).whole()
        return _converted(builder.defined[self], builder)


def _converted(typed: Typed, builder: Builder) -> Value:
    return builder.number(typed.value) if typed.kind in SCALARS[:2] else typed.value


def _widest(operands: Sequence[Typed]) -> str:
    return max((operand.kind for operand in operands), key=SCALARS.index)


def _integer(kind: str, value: Any) -> Typed:
    if kind == "int" and abs(value) >= 2**31:
        raise Refusal("this overflows Singular's type int; write the number out")
    check_bits(value.nbits())
    return Typed(kind, value)


class _Evaluator(Cursor):
    def __init__(self, formula: ScriptExpression, builder: Builder) -> None:
        super().__init__(Entry(formula.source, formula.tokens), builder)
        self._formula = formula
        ring = formula.ring
        self._variables, self._parameters = (ring.variables, ring.parameters) if ring else ((), ())

    def whole(self) -> Typed:
        with self.locating():
            found = self._sum()
            if (extra := self.take()).kind != "end":
                raise Refusal(f"Singular does not read {extra.text!r} here; for a product write *")
            return self._cast(found, self._formula.kind)

    def _cast(self, found: Typed, kind: str) -> Typed:
        if kind == "def":
            return found
        if SCALARS.index(found.kind) > SCALARS.index(kind):
            raise Refusal(f"this is no {kind}; declare it as a {found.kind}")
        return Typed(kind, found.value if kind in SCALARS[:2] else _converted(found, self.builder))

    def _sum(self) -> Typed:
        summands = [self._product()]
        while self.peek() in ("+", "-"):
            negated = self.take().kind == "-"
            summands.append(self._negative(self._product()) if negated else self._product())
            if len(summands) == 2 and (kind := _widest(summands)) in SCALARS[:2]:
                summands = [_integer(kind, summands[0].value + summands[1].value)]
        if len(summands) == 1:
            return summands[0]
        values = [_converted(summand, self.builder) for summand in summands]
        return Typed(_widest(summands), self.builder.sum(values))

    def _negative(self, found: Typed) -> Typed:
        is_integer = found.kind in SCALARS[:2]
        return Typed(found.kind, -found.value if is_integer else self.builder.negative(found.value))

    def _product(self) -> Typed:
        found, builder = self._signed(), self.builder
        while self.peek() in ("*", "/"):
            divided, factor = self.take().kind == "/", self._signed()
            if (kind := _widest([found, factor])) not in SCALARS[:2]:
                value = _converted(factor, builder)
                value = self._inverse(value) if divided else value
                found = Typed(kind, builder.product(_converted(found, builder), value))
            elif not divided:
                found = _integer(kind, found.value * factor.value)
            elif factor.value and not found.value % factor.value:
                found = Typed(kind, found.value // factor.value)
            else:
                raise Refusal(
                    "Singular rounds this quotient of integers; write a fraction such as 3/2, "
                    "without blanks or brackets"
                )
        return found

    def _inverse(self, value: Value) -> Value:
        positions, degrees = self.builder.ring.positions, value.numerator.degrees()
        for name in self._variables:
            if sage_name(name) in positions and degrees[positions[sage_name(name)]] > 0:
                raise Refusal(
                    f"Singular drops the remainder when it divides by {name}; multiply the "
                    "equation by the denominator"
                )
        return self.builder.inverse(value)

    def _signed(self) -> Typed:
        if self.peek() != "-":
            return self._power()
        self.at += 1
        with self.deeper():
            return self._negative(self._signed())

    def _power(self) -> Typed:
        base = self._atom()
        while self.peek() == "^":
            self.at += 1
            kind, exponent = self._signed() if self.peek() == "-" else self._atom()
            if kind != "int":
                raise Refusal("Singular refuses this exponent; put * or parentheses after it")
            if exponent < 0 and base.kind != "number":
                raise Refusal("Singular refuses this negative exponent; write a fraction")
            check_degree(abs(exponent))
            if not exponent and not _converted(base, self.builder).numerator:
                raise Refusal("Singular's value of 0^0 depends on the type; write 0 or 1")
            if base.kind in SCALARS[:2]:
                check_bits((base.value.nbits() - 1) * exponent)
                base = _integer(base.kind, base.value**exponent)
            else:
                base = Typed(base.kind, self.builder.power(base.value, exponent))
        return base

    def _atom(self) -> Typed:
        token = self.take()
        if token.text in ("poly", "number") and self.peek() == "(":
            return self._cast(self._atom(), token.text)
        if token.kind == "(":
            with self.deeper():
                found = self._sum()
            if (closing := self.take()).kind != ")":
                raise Refusal(f"Singular does not read {closing.text!r} here; remove it")
            return found
        if token.kind not in ("name", "number"):
            where = f"before {token.text!r}" if token.text else "at the end"
            raise Refusal(f"a term is missing {where}; complete the polynomial")
        if self.peek() in ("(", "[") and token.kind == "name":
            ours = f", or call {OUR_CALLS[token.text]}" if token.text in OUR_CALLS else ""
            raise Refusal(
                f"this use of {token.text[:40]} needs a computation, and {NEVER_RUN}{ours}"
            )
        return self._word(token.text)

    def _word(self, word: str) -> Typed:
        is_in_ring = word in self._variables or word in self._parameters
        if (held := self._formula.scope.get(word)) is None:
            if is_in_ring:
                kind = "poly" if word in self._variables else "number"
                return Typed(kind, self.builder.name(sage_name(word)))
            if not re.fullmatch("[0-9]+", word):
                return self._monomial(word)
            value = read_number(word)
            return Typed("int" if value < 2**31 else "bigint", value)
        if is_in_ring:
            raise Refusal(f"the script gives {word} a second meaning; rename one of the two")
        if isinstance(held, Unknown):
            raise self.source.error(held.start, f"{held.cause}, and {NEVER_RUN}")
        if not isinstance(held, ScriptExpression):
            raise Refusal(f"{word} is no polynomial, and {NEVER_RUN}")
        return self.builder.defined[held]

    def _monomial(self, word: str) -> Typed:
        """Read a fraction, then parameters, then variables, each of one letter."""
        builder = self.builder
        match = re.fullmatch(r"([0-9]*)(?:/([0-9]+))?(.*)", word)
        assert match is not None
        if match[3].startswith("."):
            raise Refusal("Singular reads no decimals in an exact field; write a fraction")
        kind, value = "number", builder.number(read_number(match[1] or "1"))
        if match[2]:
            value = builder.product(value, builder.inverse(builder.number(read_number(match[2]))))
        for letter, digits in re.findall(r"(.)([0-9]*)", match[3]):
            if letter in self._variables:
                kind = "poly"
            elif letter not in self._parameters:
                raise Refusal(
                    f"the name {match[3][:40]!r} is not declared, or it has several letters and "
                    "needs * before it; correct it, or add it to the ring"
                )
            elif kind == "poly":
                raise Refusal(f"Singular reads no parameter after a variable in {word[:40]}; use *")
            factor = builder.power(builder.name(letter), read_number(digits or "1"))
            value = builder.product(value, factor)
        return Typed(kind, value)
