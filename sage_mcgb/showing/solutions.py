"""Write complex solutions, and other values, case by case."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeVar

from sage.rings.rational_field import QQ

from ..algorithms.solving import chains
from ..algorithms.solving.chains import Case, Family
from ..core.problem import Problem
from ..core.sets.segment import Segment
from ..strategy import STRATEGY
from . import closed_forms, display
from .abbreviations import abbreviated
from .display import counted
from .expressions import joined
from .notation import EXCEPT_AT, Text

V = TypeVar("V")

_BRIEF_CASES, _BRIEF_LINES = 12, 60
_LEFT_OUT = "left out: the other points, a set of smaller dimension; see left_out()"
REAL_ONLY = (
    "the inequalities hold in real answers only: these solutions are complex, and ignore them"
)


def family_pieces(style: Text, family: Family, line: int) -> list[str]:
    """Write a family: roots before what depends on them, then free variables and inequations."""
    names = style.ring.spec.variables
    links = chains.visible_links(family, style.ring)
    roots = [link for link in links if link[0].degree(link[1]) > 1]
    if family.pivot is not None and any(t.degree(links[0][1]) for t, _ in links[1:]):
        roots = links[:1]
    others = sorted(
        (link for link in links if link not in roots), key=lambda link: link[1], reverse=True
    )
    parts = [closed_forms.equation(style, t, x) for t, x in (*roots, *others)]
    if free := [style.name(names[i]) for i in chains.free_positions(family, style.ring)]:
        listed = [style.comma.join(free[:-1]), free[-1]] if free[1:] else free
        parts.append([style.words(" and ").join(listed) + style.words(" free")])
    parts += [style.condition(w, style.unequal) for w in family.inequations]
    whole = [["".join(p)] if style.width("".join(p)) < line else p for p in parts]
    return joined(whole, style.comma) or [style.words("no variables")]


def family_lines(style: Text, family: Family, start: str = "") -> list[str]:
    """Write a family on as many lines as it takes."""
    first, *rest = family_pieces(style, family, style.line - 20)
    first, *rest = style.wrapped([start + first, *rest], style.line - 8)
    return [first, *(style.indent + line for line in rest)]


def how_many(number: int | None) -> str:
    """Say how many solutions there are."""
    if number is None:
        return "infinitely many solutions"
    return counted(number, "solution") if number else "no solution"


def _headed(
    style: Text, segments: Sequence[Segment], ending: Sequence[str], further: str = ""
) -> list[str]:
    """Write "if", the parts of a set with perhaps a further condition, and the pieces of what holds there."""
    parts = style.alternatives(segments, style.line // 2)
    is_all = any(not segment.hull.basis and not segment.inequations for segment in segments)
    if further:
        parts = [[further] if is_all else joined([part, [further]], style.comma) for part in parts]
    word = "for " if is_all and not further else "if "
    if parts[0][0].startswith(style.words(EXCEPT_AT)):
        word = ""
    parts[-1] = [*parts[-1][:-1], parts[-1][-1] + style.words(": "), *ending]
    lines = []
    for first, *rest in parts:
        first, *rest = style.wrapped([(word and style.words(word)) + first, *rest], style.line - 8)
        lines += [first, *(2 * style.indent + line for line in rest)]
        word = "or "
    return lines


def _case_lines(style: Text, case: Case) -> list[str]:
    number = chains.count(case)
    ending = how_many(number)
    if number is None:
        ending += f", of dimension {chains.dimension(case)}"
    further = ""
    if case.needs_distinct_roots:
        name = style.name(style.ring.spec.variables[case.families[0].positions()[0]])
        further = style.words("the roots ") + name + style.words(" are simple and distinct")
    lines = _headed(style, [case.segment], [style.words(ending)], further)
    for i, family in enumerate(case.families):
        start = style.words("or ") if i else ""
        lines += [style.indent + line for line in family_lines(style, family, start)]
    return lines


def case_lines(style: Text, case: Case) -> list[str]:
    """Write a case, under it its families, and last the long expressions that recur in them."""
    return abbreviated(style, lambda: _case_lines(style, case), style.indent)


def cases_lines(style: Text, cases: Sequence[Case]) -> list[str]:
    """Write the cases. A brief style ends after the first few, which are the largest."""
    lines: list[str] = []
    for done, case in enumerate(cases):
        if style.brief and (done == _BRIEF_CASES or len(lines) > _BRIEF_LINES):
            rest = counted(len(cases) - done, "smaller case")
            return [
                *lines,
                style.words(f"... and {rest}; print() shows all, and [i] or case_at(point) one"),
            ]
        lines += case_lines(style, case)
    return lines


def open_lines(style: Text, segments: Sequence[Segment]) -> list[str]:
    """Name the segments that a computation has not finished."""
    lines = [
        style.words("still open: ") + display.inline(style, [s]) for s in segments[:_BRIEF_CASES]
    ]
    if rest := len(segments) - len(lines):
        lines.append(style.words(f"... and {rest} more"))
    return lines


def valued_lines(
    style: Text,
    found: Mapping[V, Sequence[Segment]],
    written: Callable[[V], list[str]],
    put_off: Collection[Segment] = (),
    below: Callable[[V], list[str]] = lambda value: [],
) -> list[str]:
    """Write each value after its set, and ``below`` that the lines of a tall one.

    The segments that are ``put_off`` lack their discriminant. A long table has a line for each segment, as it is held.
    """
    style.tidies = (
        style.tidies and max([len(found), *map(len, found.values())]) <= STRATEGY.long_table
    )
    cases = [
        (value, part)
        for value, segments in found.items()
        for part in ([segments] if style.tidies and not put_off else ([s] for s in segments))
    ]

    def lines() -> list[str]:
        found = []
        for value, part in display.first_few(style, cases):
            further = style.words("the discriminant is not zero") if part[0] in put_off else ""
            tall = below(value)
            found += _headed(style, part, [] if tall else written(value), further)
            found += [display.indented(style, line) for line in tall]
        return found + display.more(style, len(cases))

    return abbreviated(style, lines)


def remarks(style: Text, problem: Problem) -> list[str]:
    """Say that the inequalities play no part in complex answers, if there are any."""
    return [style.words(REAL_ONLY)] if problem.has_inequalities else []


def left_out(style: Text, has_counts: bool) -> str:
    """Say what a generic count leaves out."""
    return style.words(_LEFT_OUT if has_counts else "left out: all points")


def parameters(style: Text) -> str:
    """Name the parameters."""
    names = style.ring.spec.parameters
    kind = "no parameters" if not names else "parameters " if names[1:] else "parameter "
    return style.words(kind) + style.comma.join(map(style.name, names))


def over_field(style: Text) -> list[str]:
    """Name a finite field. Of a number field, the notes tell what its generator is."""
    return [style.words("over ") + style.field()] if style.ring.field.characteristic() else []


def preamble(
    style: Text, problem: Problem, before: str, after: str = "", is_real: bool = False
) -> list[str]:
    """Write a title around the variables, the parameters, and how the input was read."""
    names = style.comma.join(map(style.name, style.ring.spec.unknowns()))
    title = style.words(before) + (names or style.words("no variables")) + style.words(after)
    if style.ring.field is not QQ and not is_real:
        title += style.words(", over the closure of ") + style.field()
    return [title, parameters(style), *display.assumptions(style, problem)]


def solutions(style: Text, problem: Problem, cases: Sequence[Case]) -> str:
    """Write all cases."""
    style.tidies = len(cases) <= STRATEGY.long_table
    lines = preamble(style, problem, "Solutions for ", f" in {counted(len(cases), 'case')}")
    return display.stacked(style, lines + remarks(style, problem) + cases_lines(style, cases))


def counts_heading(style: Text, problem: Problem) -> list[str]:
    """Write what stands above the numbers of complex solutions."""
    return preamble(style, problem, "Numbers of solutions for ") + remarks(style, problem)
