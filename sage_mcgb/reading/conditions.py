"""Read conditions on the parameters into a segment."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..core import regions
from ..core.ring import BlockRing
from ..core.segment import Segment, make_segment
from ..core.singular import Poly
from ..core.variety import Variety
from .arithmetic import NONZERO_ADVICE, Builder
from .forms import items_of
from .items import Item, relation
from .parser import Entry
from .tokens import Token, encloses, parts


class Written(NamedTuple):
    """Conditions as given: in ``conditions`` a bare polynomial is zero, in an inequation nonzero.

    Of each list in ``choices``, one alternative must hold.
    """

    conditions: list[Item]
    inequations: list[list[Item]]
    choices: Sequence[list[Any]] = ()

    def items(self) -> list[Item]:
        """Return everything that holds names."""
        inner = [item for choice in self.choices for part in choice for item in part.items()]
        return (
            self.conditions
            + [item for inequation in self.inequations for item in inequation]
            + inner
        )


def _tokens(item: Item) -> Sequence[Token]:
    return item.content.tokens if isinstance(item.content, Entry) else ()


def _with(item: Item, tokens: Sequence[Token]) -> Item:
    return Item(Entry(item.content.source, tokens), item.label)


def _is_compound(item: Item) -> bool:
    return any(token.text in ("and", "or", ",") for token in _tokens(item))


def _pieces(item: Item, *words: str) -> list[Item]:
    """Split a text at some words, such as ``(a != 0 or b != 0)`` at "or"."""
    if not _is_compound(item):
        return [item]
    tokens = _tokens(item)[1:-1] if encloses(_tokens(item)) else _tokens(item)
    found = parts((t._replace(kind="word") if t.text in words else t for t in tokens), "word")
    is_bare = (all(t.kind not in ("=", "!=") for t in part) for part in found)
    if not all(found) or ("or" in words and found[1:] and any(is_bare)):
        advice = f"'{words[0]}' must join conditions, as in a != 0 {words[0]} b != 0"
        raise item.content.source.error(_tokens(item)[0].start, advice)
    return [_with(item, part) for part in found]


def _all_of(items: Sequence[Item]) -> Written:
    """Collect conditions that must all hold. "or" binds more tightly than a comma."""
    conditions, inequations, choices = [], [], []
    for whole in items:
        joined = _pieces(whole, "and", ",")
        for item in joined:
            alternatives = _pieces(item, "or")
            if not _is_compound(item):
                conditions.append(item)
            elif not any(
                _is_compound(a) or "!=" not in (t.kind for t in _tokens(a)) for a in alternatives
            ):
                inequations.append(alternatives)
            elif (
                joined[1:]
                and not encloses(_tokens(item))
                and "and" in (t.text for t in _tokens(whole))
            ):
                start = _tokens(item)[0].start
                raise item.content.source.error(
                    start, "'and' beside 'or' is ambiguous; add parentheses"
                )
            elif len(_tokens(alternatives[0])) == len(_tokens(whole)):
                start = _tokens(item)[0].start
                raise item.content.source.error(
                    start, "'and', 'or' and commas must join whole conditions"
                )
            else:
                choices.append([_all_of([alternative]) for alternative in alternatives])
    return Written(conditions, inequations, choices)


def written(equations: Any, some_nonzero: Any = None, each_nonzero: Any = None) -> Written:
    """Collect the conditions of V(E) ∖ V(N), and further polynomials that are nonzero.

    A line that starts with "or" opens another alternative, as in a printed union.
    """
    lines: list[list[Item]] = [[]]
    for item in items_of([] if equations is None else equations, "condition"):
        if lines[-1] and len(tokens := _tokens(item)) > 1 and tokens[0].text == "or":
            lines.append([_with(item, tokens[1:])])
        else:
            lines[-1].append(item)
    found = Written([], [], [list(map(_all_of, lines))]) if lines[1:] else _all_of(lines[0])
    if some_nonzero is not None:
        found.inequations.append(items_of(some_nonzero, "member of N"))
        if not found.inequations[-1]:
            raise ValueError(
                "N=[] is ambiguous: V([]) is everything, so the segment would be empty; leave N "
                "out for no condition, or pass N=[0] for the empty segment"
            )
    if each_nonzero is not None:
        found.inequations.extend([item] for item in items_of(each_nonzero, "nonzero condition"))
    return found


def _condition(item: Item, builder: Builder) -> tuple[Poly, str]:
    value, sign = relation(item, builder)
    poly = builder.cleared(value)
    if builder.ring.has_variables(poly):
        advice = NONZERO_ADVICE if sign == "!=" else "add it to the equations of the system"
        raise ValueError(
            f"{item.label} holds a variable, and a segment constrains parameters only; {advice}"
        )
    return poly, sign


def segments_of(given: Written, ring: BlockRing) -> list[Segment]:
    """Return the points that satisfy the conditions, and at which they are defined: disjoint segments."""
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
    first = make_segment(Variety.of(ring, equations), inequations + [[d] for d in builder.divisors])
    found = [first] if first else []
    for choice in given.choices:
        either: list[Segment] = []
        for alternative in choice:
            either += regions.subtract(
                regions.common(found, segments_of(alternative, ring)), either
            )
        found = either
    return regions.joined(found) if given.choices else found
