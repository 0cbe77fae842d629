"""Read the ring and the ideal that a Singular script declares. The script is never run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..core import order as orders
from ..core.order import Block, Order
from .arithmetic import MAX_NESTING, Builder, Refusal, Value
from .names import ORDER_ALIASES, field_from_text
from .parser import Entry, Parser, read_number
from .tokens import Source, Token, check_length, plain_text

_MOST_NAMES = 1000
_RING = re.compile(r"(?:^|;)[ \t]*ring\s+\w+\s*=", re.MULTILINE)
_SKIPPED = re.compile(r'"(?:[^"\\]|\\.)*"?|(?://|#)[^\r\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
_INDICES = r"(?:\(\s*[0-9]+\s*\))*"
_TOKEN = re.compile(
    rf"(?P<name>[^\W\d_]\w*{_INDICES})"
    r"|(?P<number>[0-9]+(?:\.[0-9]+(?:e[-+]?[0-9]+)?|/[0-9]+)?(?:[^\W\d_]\w*)?)"
    r"|(?P<sign>\*\*|\S)"
)
_DECLARATION = re.compile(r"\s*(ring|ideal|poly|number)\s+(\w+" + _INDICES + r")\s*=")
_COMPUTED = re.compile(r"\s*[^\W\d]\w*\s*\(\s*[^\W\d]")
_UNREADABLE = re.compile(r"\s*(?:(?:for|while|if|proc|qring|execute)\b|minpoly\s*=)")
_ASSIGNMENT = re.compile(r"\s*(\w+)\s*(?:\[[^\]]*\]\s*)?=")


class ScriptEntry(NamedTuple):
    """The generators of the ideal, with the named polynomials that come before them."""

    definitions: list[tuple[str, Entry]]
    generators: list[Entry]


class Script(NamedTuple):
    """What a script declares."""

    field: Any
    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    order: Order
    ideal: ScriptEntry


def is_script(text: str) -> bool:
    """Tell whether a text declares a Singular ring."""
    return "ring" in text and bool(_RING.search(_blanked(text).replace("\r", "\n")))


def _blanked(text: str) -> str:
    return _SKIPPED.sub(lambda match: " " * len(match.group()), plain_text(text))


def _sage_name(name: str) -> str:
    return re.sub(r"\(\s*([0-9]+)\s*\)", r"_\1", name)


def _at_commas(text: str) -> list[str]:
    """Split at the commas outside parentheses, after removing a pair around the whole."""
    parts, depth, start = [], 0, 0
    text = text.strip()
    for i, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if character == "," and not depth:
            parts.append(text[start:i].strip())
            start = i + 1
    if not parts and text.startswith("(") and text.endswith(")") and "((" not in text[:2]:
        return _at_commas(text[1:-1])
    return [*parts, text[start:].strip()]


def _names(declared: list[str]) -> Iterator[str]:
    """Expand x(1..3) to x_1, x_2, x_3."""
    for text in declared:
        match = re.fullmatch(
            r"(\w+)((?:\([0-9]{1,6}(?:\.\.[0-9]{1,6})?\))*)", text.replace(" ", "")
        )
        if not match:
            raise Refusal(f"cannot read the name {text[:40]!r}; write names like x or x(1..3)")
        ranges, total = [], 1
        for low, high in re.findall(r"\(([0-9]+)(?:\.\.([0-9]+))?\)", match[2]):
            first, last = int(low), int(high or low)
            ranges.append(range(first, last + 1) if first <= last else range(first, last - 1, -1))
            total *= len(ranges[-1])
        if total * len(declared) > _MOST_NAMES**2 or total > _MOST_NAMES:
            raise Refusal(f"a range holds more than the limit of {_MOST_NAMES} names; shorten it")
        yield from ("_".join([match[1], *map(str, index)]) for index in product(*ranges))


def _order(text: str, size: int) -> Order:
    blocks: list[Block] = []
    for part in _at_commas(text):
        match = re.fullmatch(
            r"(\w+)(?:\((-?[0-9]{1,9}(?:,-?[0-9]{1,9})*)\))?", "".join(part.split())
        )
        if not match or match[1] not in (*ORDER_ALIASES, "c", "C"):
            raise Refusal(f"cannot read the order {part[:40]!r}; use lp, dp, Dp, wp, Wp or M")
        if match[1] in ORDER_ALIASES:
            name, numbers = (
                ORDER_ALIASES[match[1]],
                tuple(map(int, re.findall(r"-?\d+", match[2] or ""))),
            )
            if name == "matrix":
                blocks.append(Block(name, round(len(numbers) ** 0.5), numbers))
            elif name in orders.WEIGHTED:
                blocks.append(Block(name, len(numbers), numbers))
            else:
                rest = size - sum(block.size for block in blocks)
                blocks.append(Block(name, numbers[0] if numbers else rest))
    if sum(block.size for block in blocks) != size or any(block.size < 1 for block in blocks):
        raise Refusal(f"the blocks of the order do not add up to {size} variables; correct them")
    return tuple(blocks)


def _ring(text: str) -> tuple[Any, tuple[str, ...], tuple[str, ...], Order]:
    parts = _at_commas(text)
    if len(parts) != 3:
        raise Refusal("write the ring as `ring r = (0,a,b),(x,y),lp;`")
    characteristic, *parameters = _at_commas(parts[0])
    variables = tuple(_names(_at_commas(parts[1])))
    if not re.fullmatch(r"QQ|[0-9]{1,10}", characteristic):
        raise Refusal(f"{characteristic[:40]!r} is no exact field; use 0 or a prime")
    field = QQ if characteristic in ("0", "QQ") else field_from_text(f"GF({characteristic})")
    if field.degree() > 1:
        raise Refusal("the characteristic must be 0 or a prime; for other fields pass field=")
    return field, variables, tuple(_names(parameters)), _order(parts[2], len(variables))


def _entries(source: Source, text: str, start: int, end: int) -> list[Entry]:
    parts: list[list[Token]] = [[]]
    depth = 0
    for match in _TOKEN.finditer(text, start, end):
        word = match.group()
        kind = str(match.lastgroup) if match.lastgroup != "sign" else word.replace("**", "^")
        depth += (kind == "(") - (kind == ")")
        if depth > MAX_NESTING:
            raise source.error(match.start(), f"the nesting is past the limit of {MAX_NESTING}")
        if kind == "," and not depth:
            parts.append([])
        else:
            parts[-1].append(Token(kind, word, match.start()))
    if not all(parts):
        raise source.error(start, "a polynomial is missing; remove the extra comma")
    return [Entry(source, part) for part in parts]


def read_script(source: Source) -> Script:
    """Return the one ring and the one written-out ideal of a script; skip its commands."""
    check_length(source)
    text = _blanked(source.text)
    ring, ideal, declared = None, None, set()
    definitions: list[tuple[str, Entry]] = []
    for statement in re.finditer(r"[^;\s][^;]*", text):
        start, end = statement.span()
        declaration = _DECLARATION.match(text, start, end)
        assigned = _ASSIGNMENT.match(text, start, end)
        try:
            if _UNREADABLE.match(text, start, end) or (assigned and assigned[1] in declared):
                raise Refusal(
                    "this statement may change the system, and scripts are read, never run; "
                    "write the ideal out in one declaration"
                )
            if not declaration:
                continue
            kind, body = declaration[1], declaration.end()
            if kind == "ring":
                if ring is not None:
                    raise Refusal("the script declares a second ring; keep one")
                ring = _ring(text[body:end])
            elif kind == "ideal":
                if wrapped := re.compile(r"\s*ideal\s*\((.*)\)\s*", re.S).fullmatch(
                    text, body, end
                ):
                    body, end = wrapped.span(1)
                elif _COMPUTED.match(text, body, end):
                    continue
                if ideal is not None:
                    raise Refusal("the script declares a second ideal; keep one")
                ideal = ScriptEntry(list(definitions), _entries(source, text, body, end))
                declared.add(declaration[2])
            elif ideal is None:
                definitions.append(
                    (_sage_name(declaration[2]), _entries(source, text, body, end)[0])
                )
                declared.add(declaration[2])
        except ValueError as error:
            if str(error).startswith(source.label):
                raise
            raise source.error(start, str(error)) from None
    if ring is None or ideal is None:
        raise ValueError(f"{source.label} writes out no ideal; add one, as in `ideal F = ax+b, y;`")
    return Script(*ring, ideal)


class _ScriptParser(Parser):
    """Singular's dialect: 2ax3 is one monomial, which binds tighter than ^, and ^ goes left."""

    defined: dict[str, Value]

    def power(self) -> Value:
        value = self.atom()
        while self.peek() == "^":
            self.at += 1
            if self.peek() != "number":
                value = self.builder.power(value, self.exponent())
            elif (digits := self.take().text).isdigit():
                value = self.builder.power(value, read_number(digits))
            else:
                raise Refusal("Singular refuses this exponent; put * or parentheses after it")
        return value

    def exponent(self) -> Any:
        if self.peek() == "number" and not self.tokens[self.at].text.isdigit():
            self.at += 1
            raise Refusal("an exponent must be a whole number")
        return super().exponent()

    def atom(self) -> Value:
        if self.peek() not in ("name", "number"):
            return super().atom()
        builder, word = self.builder, _sage_name(self.take().text)
        if word in self.defined:
            return self.defined[word]
        if word in builder.ring.positions:
            return builder.name(word)
        match = re.fullmatch(r"([0-9]+(?:\.[0-9]+(?:e[-+]?[0-9]+)?)?)?(?:/([0-9]+))?(.*)", word)
        assert match is not None
        value = builder.number(read_number(match[1] or "1"))
        if match[2]:
            value = builder.product(value, builder.inverse(builder.number(read_number(match[2]))))
        for letter, digits in re.findall(r"(.)([0-9]*)", match[3]):
            base = builder.name(letter if letter in builder.ring.positions else match[3])
            value = builder.product(value, builder.power(base, read_number(digits or "1")))
        return value


def script_values(ideal: ScriptEntry, builder: Builder) -> list[Value]:
    """Return the generators of a script's ideal."""
    defined: dict[str, Value] = {}

    def read(entry: Entry) -> Value:
        parser = _ScriptParser(entry, builder)
        parser.defined = defined
        return parser.relation()[0]

    needed = {_sage_name(t.text) for entry in ideal.generators for t in entry.tokens}
    for name, entry in ideal.definitions[::-1]:
        if name in needed:
            needed |= {_sage_name(t.text) for t in entry.tokens}
    for name, entry in ideal.definitions:
        if name in needed:
            defined[name] = read(entry)
    return [read(entry) for entry in ideal.generators]
