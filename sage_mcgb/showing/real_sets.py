"""Write sets of real points: as intervals on a line, and else as sign conditions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from math import inf
from typing import TypeVar

from ..algorithms.real.bounds import End, Interval
from ..algorithms.real.pictures import RealPicture, Region, Tally, set_picture
from ..algorithms.real.quantifiers import is_satisfiable
from ..algorithms.solving.chains import Family
from ..core.problem import Problem
from ..core.rings.block_ring import BlockRing
from ..core.rings.exponents import degree
from ..core.rings.protocols import SortKey
from ..core.sets import formulas as logic
from ..core.sets.formulas import RELATIONS, Atom, Formula, Junction, mirrored
from ..core.sets.segment import Segment
from . import closed_forms, display, real_numbers, solutions
from .abbreviations import abbreviated
from .display import counted
from .expressions import bracketed, joined
from .notation import Text

V = TypeVar("V")


def real_number(number: Tally) -> str:
    """Say how many real solutions there are."""
    if number is None:
        return "undecided"
    if number == inf:
        return "infinitely many real solutions"
    return counted(int(number), "real solution") if number else "no real solution"


#: The text of the end of an interval, and whether it belongs to that. ``None`` is no bound.
_Bound = tuple[str, bool] | None


def _interval(style: Text, name: str, low: _Bound, high: _Bound) -> str:
    """Write an interval, or a point."""
    if low and low == high:
        return f"{name} = {low[0]}"
    if low and not high:
        return f"{name} {style.at_least if low[1] else '>'} {low[0]}"
    below = f"{low[0]} {style.at_most if low[1] else '<'} " if low else ""
    if high:
        return f"{below}{name} {style.at_most if high[1] else '<'} {high[0]}"
    return style.words("all real ") + name


def _of_cells(style: Text, picture: RealPicture, region: Region) -> str:
    """Write consecutive cells of the line, with exact ends."""

    @cache
    def text(mark: int) -> str:
        value, cut = picture.cells.marks[mark]
        others = [point for point in picture.cells.points if point is not value]
        return real_numbers.real_root(style, value, cut, others)

    low, high = (end and (text(end[0]), end[1]) for end in picture.ends_of(region))
    return _interval(style, style.name(style.ring.spec.parameters[0]), low, high)


def _relation(style: Text, signs: int) -> str:
    text = next(text for text, own in RELATIONS.items() if own == signs)
    return {"<=": style.at_most, ">=": style.at_least, "!=": style.unequal}.get(text, text)


def _reading_order(part: Formula) -> SortKey:
    """Single conditions come first, the simplest in front, and a before b."""
    own = logic.atoms(part)
    return len(own), [
        (degree(p), p.number_of_terms(), [-d for d in p.lm().degrees()], s) for p, s in own
    ]


def formula(style: Text, given: Formula) -> list[str]:
    """Return the pieces of a formula without quantifiers."""
    if isinstance(given, Atom):
        poly = style.scaled(given.poly)
        signs = given.signs if poly.lc() > 0 else mirrored(given.signs)
        *pieces, last = closed_forms.shortest(style, poly).written()
        pieces = [*pieces, f"{last} {_relation(style, signs)} 0"]
        return ["".join(pieces)] if style.width("".join(pieces)) < style.line // 2 else pieces
    assert isinstance(given, Junction)
    parts = (
        formula(style, part) if isinstance(part, Atom) else bracketed(formula(style, part))
        for part in sorted(given.parts, key=_reading_order)
    )
    word = style.words(" and " if given.is_and else " or ")
    return joined(parts, word) or [style.words("true" if given.is_and else "false")]


def described(style: Text, given: Formula) -> list[str]:
    """Return the pieces that describe a set: its intervals if there is one name, and else its formula."""
    if len(style.ring.spec.parameters) != 1 or not logic.atoms(given):
        return formula(style, given)
    picture = style.ring.remembered(given, partial(set_picture, style.ring, given))
    parts = ([_of_cells(style, picture, region)] for region in picture.regions if region.number)
    return joined(parts, style.words(" or ")) or [style.words("false")]


def lines(style: Text, pieces: Sequence[str]) -> list[str]:
    """Break a long condition into lines."""
    first, *rest = style.wrapped(pieces, style.line)
    return [first, *(style.indent + line for line in rest)]


def set_lines(style: Text, given: Formula) -> list[str]:
    """Write a set. On the line, the polynomial of several ends is named once."""

    def body() -> list[str]:
        return lines(style, described(style, given))

    return abbreviated(style, body) if len(style.ring.spec.parameters) == 1 else body()


def _case(style: Text, where: Sequence[str], ending: str) -> list[str]:
    """Write the pieces of a condition, and after a colon what holds there."""
    return lines(style, [*where[:-1], where[-1] + style.words(": "), ending])


def _if(
    style: Text, where: Formula, written: Callable[[Text, Formula], list[str]], ending: str
) -> list[str]:
    if where == logic.TRUE:
        return [style.words("for all real values: ") + ending]
    first, *rest = written(style, where)
    return _case(style, [style.words("if ") + first, *rest], ending)


def valued_lines(
    style: Text, found: Mapping[V, Formula], written: Callable[[V], list[str]]
) -> list[str]:
    """Write each value with its conditions."""
    pairs = [(where, described, "".join(written(value))) for value, where in found.items()]
    return abbreviated(style, lambda: [line for pair in pairs for line in _if(style, *pair)])


def domain_lines(style: Text, problem: Problem) -> list[str]:
    """Write the inequalities of the segment, if it has any."""
    if problem.domain == logic.TRUE:
        return []
    first, *rest = described(style, problem.domain)
    return lines(style, [style.words("at the points with ") + first, *rest])


def counts_heading(style: Text, problem: Problem) -> list[str]:
    """Write what stands above the numbers of real solutions."""
    return solutions.preamble(style, problem, "Numbers of real solutions for ") + domain_lines(
        style, problem
    )


def region_lines(style: Text, picture: RealPicture, region: Region) -> list[str]:
    """Write a real case."""
    ending = style.words(real_number(region.number))
    if not style.ring.spec.parameters:
        return [ending]
    if len(style.ring.spec.parameters) == 1 or region.formula is None:
        return [_of_cells(style, picture, region) + style.words(": ") + ending]
    return _case(style, formula(style, region.formula), ending)


def _has_real_points(problem: Problem) -> bool:
    is_dense = any(not segment.hull.basis for segment in problem.segments)
    return is_dense or is_satisfiable(problem.ring, problem.real_points())


def real_cases(style: Text, problem: Problem, picture: RealPicture, edge: Sequence[Segment]) -> str:
    """Write the real cases, and in a plane their boundary."""
    is_plane, found = len(style.ring.spec.parameters) == 2, picture.regions
    is_left_out = len(style.ring.spec.parameters) > 2 and not found and _has_real_points(problem)
    size = counted(len(found), "open region" if is_plane else "case")
    written = [style.words("Real solutions" if is_left_out else f"Real solutions in {size}")]
    written += [solutions.parameters(style), *display.assumptions(style, problem)]

    def body() -> list[str]:
        shown = display.first_few(style, found)
        lines = [line for region in shown for line in region_lines(style, picture, region)]
        lines += display.more(style, len(found))
        if is_left_out:
            lines.append(
                style.words(
                    "the release that saved this left the regions out; call real_cases() again"
                )
            )
        if is_plane or (edge and not found):
            lines.append(style.words("the boundary, whose points are left out:"))
            lines += display.union_lines(style, edge)
        return lines

    return display.stacked(style, written + abbreviated(style, body))


def _bound(style: Text, position: int, end: End | None) -> _Bound:
    if end is None:
        return None
    x = style.ring.work.gen(position)
    if end.poly.degree(x) < 3:
        return "".join(
            closed_forms.real_root(style, end.poly, x, end.branch).written()
        ), end.is_included
    name = style.name(style.ring.spec.parameters[position - style.ring.width])
    start = style.words(f"(real root number {end.number + 1} in ") + name + style.words(" of ")
    return start + style.polynomial(style.scaled(end.poly)) + ")", end.is_included


def intervals(style: Text, position: int, found: Sequence[Interval]) -> str:
    """Write some intervals of one name, whose ends depend on the other names."""
    name = style.name(style.ring.spec.parameters[position - style.ring.width])
    ends = ([_bound(style, position, end) for end in interval] for interval in found)
    return style.words(" or ").join(_interval(style, name, *pair) for pair in ends)


def bounds_lines(
    style: Text, position: int, cases: Sequence[tuple[Formula, Sequence[Interval]]]
) -> list[str]:
    """Write the bounds on one name, case by case."""

    def body() -> list[str]:
        written = (
            _if(style, where, formula, intervals(style, position, found)) for where, found in cases
        )
        return [line for case in written for line in case]

    return abbreviated(style, body) or [style.words("no real solution")]


def families_table(style: Text, found: Sequence[tuple[Family, BlockRing, Formula]]) -> list[str]:
    """Write a row for each family, with its real points. These lie in a rational ring of their own."""
    width = style.line // 2 - 2

    def row(number: int, family: Family, ring: BlockRing, where: Formula) -> list[list[str]]:
        own = type(style)(ring, brief=style.brief)
        points = [own.words("all real values")] if where == logic.TRUE else described(own, where)
        formulas = solutions.family_pieces(style, family, width)
        return [[str(number)], own.wrapped(points, width), style.wrapped(formulas, width)]

    def body() -> list[str]:
        rows = [row(i, *entry) for i, entry in enumerate(display.first_few(style, found))]
        return display.table(style, ("", "where", "solution"), rows) + display.more(
            style, len(found)
        )

    return abbreviated(style, body) if found else []
