"""Read conditions on the parameters, in each form that ``segment=`` takes."""

from __future__ import annotations

import re
from typing import Any

from sage.rings.ideal import Ideal_generic

from ..core.frame import Frame, Located
from ..core.rings.block_ring import BlockRing
from ..core.sets import formulas, set_algebra
from ..core.sets.segment import Segment, whole_space
from . import assumptions, logic, misreads
from .forms import items_of
from .formula_texts import formula_text
from .functions import Definer
from .items import Item
from .logic import Compound, Syntax, Usage
from .meaning import complex_formula
from .parser import Entry
from .rings import frame_of_parameters
from .tokens import Source, parts, steps

_QUANTIFIER = re.compile(r"\b(?:exists|forall)\s+\w[\w\s,]*:|\b(?:Reduce|Resolve)\s*\[")


def _by_lines(item: Item) -> list[Item | None]:
    """Split a text at each "or" that starts a line. The first part is ``None`` if the text starts so."""
    if not isinstance(item.content, Entry):
        return [item]
    source, tokens = item.content.source, list(item.content.tokens)
    for i, (token, depth) in enumerate(steps(tokens[:-1])):
        if token.text == "or" and not depth:
            gap = source.text[tokens[i - 1].start : token.start]
            if not i or re.search(r"[\r\n]", gap):
                tokens[i] = token._replace(kind="line")
    return [
        Item(Entry(source, part), item.label) if part else None for part in parts(tokens, "line")
    ]


def _alternatives(given: Any) -> Syntax:
    """Parse some conditions. A line that starts with "or" opens another alternative, as in a printed union."""
    if isinstance(given, str):
        source = Source(given, "the text")
        if _QUANTIFIER.search(source.text):  # its commas need not end a condition
            return logic.syntax_of(formula_text(source).item, Usage.SEGMENT)
    lines: list[list[Item]] = [[]]
    for item in items_of(given, "condition"):
        first, *others = _by_lines(item)
        if first is not None:
            lines[-1].append(first)
        elif not lines[-1]:
            source, tokens = item.content
            raise source.error(tokens[0].start, "nothing stands before 'or'")
        lines += [[other] for other in others if other is not None]
    found = [Compound("and", [logic.syntax_of(i, Usage.SEGMENT) for i in line]) for line in lines]
    return Compound("or", found) if found[1:] else found[0]


def parsed(equations: Any, some_nonzero: Any = None, each_nonzero: Any = None) -> Syntax:
    """Parse the conditions of V(E) ∖ V(N), and further polynomials that are nonzero."""
    found = [_alternatives([] if equations is None else equations)]
    if some_nonzero is not None:
        if not (members := items_of(some_nonzero, "member of N")):
            raise ValueError(
                "N=[] is ambiguous: V([]) is everything, so the segment would be empty; leave N "
                "out for no condition, or pass N=[0] for the empty segment"
            )
        found.append(Compound("nonzero", members))
    if each_nonzero is not None:
        found += [Compound("nonzero", [i]) for i in items_of(each_nonzero, "nonzero condition")]
    misreads.warn(logic.doubts(found[0]))
    return Compound("and", found)


def parsed_argument(where: Any) -> Syntax:
    """Parse a pair (E, N), conditions such as "a = 0", or the formula of a set of real points."""
    is_pair = isinstance(where, (tuple, list)) and len(where) == 2
    if is_pair and isinstance(where[0], (tuple, list, set, Ideal_generic)):
        return parsed(*where)
    return parsed(where.formula() if hasattr(where, "solve_for") else where)


def segments_of(syntax: Syntax, ring: BlockRing) -> list[Segment]:
    """Return the points that satisfy the conditions, and at which they are defined: disjoint segments."""
    return formulas.to_segments(complex_formula(syntax, Definer(ring, 0, "segment", False)), ring)


def read_segments(where: Any, ring: BlockRing) -> list[Segment]:
    """Return disjoint segments for a segment, a union, or conditions in any other form."""
    if where is None:
        return [whole_space(ring)]
    if not isinstance(where, Located):
        return segments_of(parsed_argument(where), ring)
    own = where._frame.ring.field
    if own is not ring.field and not ring.field.has_coerce_map_from(own):
        raise ValueError(
            f"the segment is over {own}, but the polynomials are over {ring.field}; build it "
            "with ring=, or give its conditions as text"
        )
    return set_algebra.joined(set_algebra.adopted(where._segments, ring))


def read_point_set(
    equations: Any, some_nonzero: Any, each_nonzero: Any, ring: Any
) -> tuple[Frame, tuple[Segment, ...]]:
    """Return the frame and the segments of a set that is given by its conditions, and perhaps a ring."""
    syntax = parsed(equations, some_nonzero, each_nonzero)
    items = logic.leaves(syntax)
    if ring is None and not items and hasattr(equations, "ring"):
        ring = equations.ring()
    frame = frame_of_parameters(items, ring)
    declared = assumptions.declared_for(items, [ring], frame.ring)
    segments = segments_of(Compound("and", [syntax, *declared.conditions]), frame.ring)
    doubts = [*misreads.about_comments(items), *declared.doubts]
    if ring is None:
        names = frame.ring.spec.parameters
        doubts += misreads.about_names(items, (), (), names, settle="pass ring=")
    misreads.warn(doubts)
    return frame, tuple(segments)
