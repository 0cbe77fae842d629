"""Read the declaration of a ring in a Singular script."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from sage.rings.rational_field import QQ

from ...core.frame import Layer
from ...core.rings import order as orders
from ...core.rings.order import Block, Order
from ...core.rings.protocols import Field
from ..arithmetic import Refusal
from ..names import ORDER_ALIASES, field_from_text

_MOST_NAMES = 1000


class ScriptRing(NamedTuple):
    """A ring, with its names as the script spells them."""

    field: Field
    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    order: Order

    def names(self) -> tuple[str, ...]:
        """Return the variables and the parameters."""
        return self.variables + self.parameters

    def layers(self) -> list[Layer]:
        """Return the ring as a tower. The parameters get the order of the first block."""
        layers = [Layer(tuple(map(sage_name, self.variables)), self.order)]
        if self.parameters:
            plain = "degrevlex" if self.order[0].weights else self.order[0].name
            order = orders.named(plain, len(self.parameters))
            layers.append(Layer(tuple(map(sage_name, self.parameters)), order))
        return layers


def sage_name(name: str) -> str:
    """Write x(1) as x_1."""
    return re.sub(r"\(([0-9]+)\)", r"_\1", name)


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


def expanded_names(declared: list[str]) -> Iterator[str]:
    """Expand x(1..3) to x(1), x(2), x(3)."""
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
        yield from (match[1] + "".join(f"({i})" for i in index) for index in product(*ranges))


def _order(text: str, size: int) -> Order:
    blocks: list[Block] = []
    for part in _at_commas(text):
        match = re.fullmatch(
            r"(\w+)(?:\((-?[0-9]{1,9}(?:,-?[0-9]{1,9})*)\))?", "".join(part.split())
        )
        if not match or match[1] not in (*ORDER_ALIASES, "c", "C"):
            raise Refusal(f"cannot read the order {part[:40]!r}; use lp, ip, dp, Dp, wp, Wp or M")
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


def read_ring(text: str) -> ScriptRing:
    """Read what stands after ``ring r =``."""
    parts = _at_commas(text)
    if len(parts) != 3:
        raise Refusal("write the ring as `ring r = (0,a,b),(x,y),lp;`")
    characteristic, *parameters = _at_commas(parts[0])
    variables = tuple(expanded_names(_at_commas(parts[1])))
    if not re.fullmatch(r"QQ|[0-9]{1,10}", characteristic):
        raise Refusal(f"{characteristic[:40]!r} is no exact field; use 0 or a prime")
    field = QQ if characteristic in ("0", "QQ") else field_from_text(f"GF({characteristic})")
    if field.degree() > 1:
        raise Refusal(
            "the characteristic must be 0 or a prime; write the prime, and pass the field="
        )
    names = tuple(expanded_names(parameters))
    return ScriptRing(field, variables, names, _order(parts[2], len(variables)))
