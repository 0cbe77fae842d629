"""Read conditions on the parameters into a segment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..core.ring import BlockRing
from ..core.segment import Segment, make_segment
from ..core.singular import Poly
from ..core.variety import Variety
from .arithmetic import NONZERO_ADVICE, Builder
from .forms import items_of
from .items import Item, relation
from .parser import Entry
from .tokens import encloses


class Written(NamedTuple):
    """Conditions as given: in ``conditions`` a bare polynomial is zero, in an inequation nonzero."""

    conditions: list[Item]
    inequations: list[list[Item]]

    def items(self) -> list[Item]:
        """Return everything that holds names."""
        return self.conditions + [item for inequation in self.inequations for item in inequation]


def written(equations: Any, some_nonzero: Any = None, each_nonzero: Any = None) -> Written:
    """Collect the conditions of V(E) ∖ V(N), and further polynomials that are nonzero."""
    conditions, inequations = [], []
    for whole in items_of([] if equations is None else equations, "condition"):
        for item in _pieces(whole, "and"):
            alternatives = list(_pieces(item, "or"))
            if len(alternatives) > 1:
                inequations.append(alternatives)
            else:
                conditions.append(item)
    if some_nonzero is not None:
        inequations.append(items_of(some_nonzero, "member of N"))
        if not inequations[-1]:
            raise ValueError(
                "N=[] is ambiguous: V([]) is everything, so the segment would be empty; leave N "
                "out for no condition, or pass N=[0] for the empty segment"
            )
    if each_nonzero is not None:
        inequations += [[item] for item in items_of(each_nonzero, "nonzero condition")]
    return Written(conditions, inequations)


def _pieces(item: Item, word: str) -> Iterator[Item]:
    """Split a text at a word, such as ``(a != 0 or b != 0)`` at "or"."""
    entry = item.content
    if not isinstance(entry, Entry) or all(t.text != word for t in entry.tokens):
        yield item
        return
    tokens = entry.tokens[1:-1] if encloses(entry.tokens) else entry.tokens
    cuts = [-1, *(i for i, token in enumerate(tokens) if token.text == word), len(tokens)]
    for start, end in pairwise(cuts):
        part = tokens[start + 1 : end]
        if not part or (word == "or" and all(token.kind != "!=" for token in part)):
            raise entry.source.error(
                entry.tokens[0].start, f"'{word}' must join conditions, as in a != 0 {word} b != 0"
            )
        yield Item(Entry(entry.source, part), item.label)


def _condition(item: Item, builder: Builder) -> tuple[Poly, str]:
    value, sign = relation(item, builder)
    poly = builder.cleared(value)
    if builder.ring.has_variables(poly):
        advice = NONZERO_ADVICE if sign == "!=" else "add it to the equations of the system"
        raise ValueError(
            f"{item.label} holds a variable, and a segment constrains parameters only; {advice}"
        )
    return poly, sign


def segment_of(given: Written, ring: BlockRing) -> Segment | None:
    """Return the points that satisfy the conditions, and at which they are defined."""
    builder = Builder(ring)
    equations: list[Poly] = []
    inequations: list[Sequence[Poly]] = []
    for item in given.conditions:
        poly, sign = _condition(item, builder)
        if sign == "!=":
            inequations.append([poly])
        else:
            equations.append(poly)
    for inequation in given.inequations:
        read = [_condition(item, builder) for item in inequation]
        if any(sign == "=" for _, sign in read):
            raise ValueError("an equation stands among the nonzero conditions; move it to E")
        inequations.append([poly for poly, _ in read])
    return make_segment(Variety.of(ring, equations), inequations + [[d] for d in builder.divisors])
