"""Read conditions on the parameters, in each form that ``segment=`` takes."""

from __future__ import annotations

import re
import warnings
from functools import partial
from typing import Any, Protocol, runtime_checkable

from sage.rings.ideal import Ideal_generic
from sage.structure.parent import Parent

from ..core.frame import Frame, is_polynomial_ring
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.sets import formulas, set_algebra
from ..core.sets.formulas import all_of
from ..core.sets.segment import Segment, whole_space
from . import assumptions, logic, misreads
from .forms import items_of
from .formula_texts import formula_text
from .items import Item
from .logic import Compound, Syntax, Usage
from .meaning import complex_formula
from .parser import Entry
from .renaming import read_with_functions
from .rings import frame_of_parameters, relations_of
from .sage_objects import is_scheme
from .tokens import Source, parts, steps

_QUANTIFIER = re.compile(r"\b(?:exists|forall)\s+\w[\w\s,]*:|\b(?:Reduce|Resolve)\s*\[")


@runtime_checkable
class Located(Protocol):
    """A segment or a union of segments that a user holds."""

    _frame: Frame
    _segments: tuple[Segment, ...]


@runtime_checkable
class _RealSet(Protocol):
    """A set of real points that a user holds."""

    def formula(self) -> str:
        """Return its conditions, as a text that reads back."""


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


def _alternatives(given: object) -> Syntax:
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


def parsed(equations: Any, some_nonzero: object = None, each_nonzero: object = None) -> Syntax:
    """Parse the conditions of V(E) ∖ V(N), and further polynomials that are nonzero."""
    if is_scheme(equations, "quasi") and some_nonzero is None:
        equations, some_nonzero = equations.X(), equations.Y()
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


def parsed_argument(where: object) -> Syntax:
    """Parse a pair (E, N), conditions such as "a = 0", or the formula of a set of real points."""
    parts = where if isinstance(where, (tuple, list)) else ()
    if len(parts) == 2 and isinstance(parts[0], (tuple, list, set, Ideal_generic)):
        return parsed(*parts)
    return parsed(where.formula() if isinstance(where, _RealSet) else where)


def condition_items(where: object) -> list[Item]:
    """Return the relations in the argument ``segment=``, unless it is a set that has been read already."""
    if where is None or isinstance(where, Located):
        return []
    with warnings.catch_warnings():  # they come when it is read in earnest
        warnings.simplefilter("ignore")
        return logic.leaves(parsed_argument(where))


def _read_conditions(
    syntax: Syntax, home: Frame, is_field_open: bool
) -> tuple[Frame, list[Segment]]:
    """Return a frame that has the angles and the constants of some conditions, and their points in it."""
    builder, renaming, formula = read_with_functions(
        home, "segment", is_field_open, partial(complex_formula, syntax)
    )
    builder.check_bare([part.poly for part in formulas.atoms(formula)])
    ring = renaming.frame.ring
    circles = formulas.on_the_circles(ring, ring.spec.parameters if builder.angles() else ())
    return renaming.frame, formulas.to_segments(all_of(renaming.formula(formula), circles), ring)


def segments_of(syntax: Syntax, ring: BlockRing) -> list[Segment]:
    """Return the points that satisfy the conditions, and at which they are defined: disjoint segments."""
    spec, home = ring.spec, ring
    if angles := [t for t in spec.given_parameters() if t in spec.angles()]:
        # The conditions may hold an angle, or the names of its cosine and its sine.
        names = (*spec.parameters, *angles)
        home = BlockRing(
            spec._replace(parameters=names, parameter_order=orders.default(len(names)), meanings=())
        )
    frame, segments = _read_conditions(syntax, Frame(home), False)
    for t in sorted(frame.ring.spec.angles().keys() - set(angles)):
        raise ValueError(
            f"{t} is an angle in the segment, but not in the system; there it must occur, and only "
            "inside sin, cos and tan"
        )
    return list(set_algebra.adopted(segments, ring))


def read_segments(where: object, ring: BlockRing) -> list[Segment]:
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
    equations: Any, some_nonzero: object, each_nonzero: object, ring: Parent
) -> tuple[Frame, tuple[Segment, ...]]:
    """Return the frame and the segments of a set that is given by its conditions, and perhaps a ring."""
    syntax = parsed(equations, some_nonzero, each_nonzero)
    items = logic.leaves(syntax)
    if ring is None and not items and hasattr(equations, "ring"):
        ring = equations.ring()
    frame = frame_of_parameters(items, ring)
    declared = assumptions.declared_for(items, [ring], frame.ring)
    whole = Compound("and", [syntax, *declared.conditions, *relations_of(items)])
    names = frame.ring.spec.parameters
    frame, segments = _read_conditions(whole, frame, not is_polynomial_ring(ring))
    doubts = [*misreads.about_comments(items), *declared.doubts]
    if ring is None:
        doubts += misreads.about_names(items, (), (), names, settle="pass ring=")
    misreads.warn(doubts)
    return frame, tuple(segments)
