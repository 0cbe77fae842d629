"""Lay out bases and systems as lists and tables, like the paper's."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, islice, zip_longest
from typing import TypeVar

from ..algorithms.branches import AnyBranch, UnliftedBranch, members_of
from ..algorithms.systems import queries
from ..core.problem import Problem
from ..core.rings.fields import about_generator
from ..core.rings.order import Order
from ..core.rings.parametric import ParametricPolynomial
from ..core.sets.segment import Segment
from ..strategy import STRATEGY
from . import typesetting
from .abbreviations import abbreviated
from .expressions import joined
from .notation import EXCEPT_AT, Latex, Text

T = TypeVar("T")

#: What a basis is, by the method that has chosen it.
CHOICES = {
    "least": "the least one",
    "smallest": "the smallest that was found",
    "canonical": "the canonical one",
}

_BRIEF_ROWS = 40
_PAGE_LINES = 40
#: An array cannot break. So this ends a display and begins the next, or lets a formula in the text break.
_NEXT_DISPLAY = "\n\\relax\\ifinner\\penalty-9999 \\else$$$$\\fi\n"
_HEADER = ("", "segment", "basis", "leading monomials", "solutions")


def counted(number: int, singular: str, plural: str = "") -> str:
    """Write "1 branch" or "2 branches"."""
    return f"{number} {singular if number == 1 else plural or singular + 's'}"


def labels(
    style: Text, members: Sequence[ParametricPolynomial], skip: int = 0
) -> dict[ParametricPolynomial, str]:
    """Label polynomials f1, f2, …. Letters that the user's names have are passed, and ``skip`` more."""
    names = style.ring.spec.printed_names()
    stems = {name.rstrip("0123456789_") for name in names if name[-1].isdigit()}
    letters = (c * k for k in count(1) for c in "fghpq" if c * k not in stems)
    letter = next(islice(letters, skip, None))
    return {member: style.label(letter, i) for i, member in enumerate(members, 1)}


def _array(lines: Sequence[str], column: str) -> str:
    if len(lines) == 1:
        return lines[0]
    body = " \\\\\n".join("{}" + line for line in lines)
    return f"\\begin{{array}}{{{column}}}\n{body}\n\\end{{array}}"


class Tall(str):
    """LaTeX that takes several lines."""

    height: int


def tall(text: str, height: int) -> Tall:
    """Mark LaTeX as taking so many lines."""
    found = Tall(text)
    found.height = height
    return found


def indented(style: Text, line: str) -> str:
    """Indent a line, which may be tall."""
    return tall(style.indent + line, line.height) if isinstance(line, Tall) else style.indent + line


def aligned(style: Text, cells: Sequence[Sequence[str]]) -> list[str]:
    """Write a table without rules, whose columns are flush right."""
    if isinstance(style, Latex):
        return [tall(_array([" & ".join(row) for row in cells], "r" * len(cells[0])), len(cells))]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return [" ".join(map(str.rjust, row, widths)) for row in cells]


def _pages(items: Sequence[T], heights: Sequence[int], most: int) -> list[list[T]]:
    """Divide some things into runs of at most some height in all."""
    pages, used = [list[T]()], 0
    for item, height in zip(items, heights):
        if pages[-1] and used + height > most:
            pages, used = [*pages, []], 0
        pages[-1].append(item)
        used += height
    return pages


def stacked(style: Text, lines: Sequence[str]) -> str:
    """Put lines under each other. In LaTeX, break those that are too long for a page, and let pages break."""
    if not isinstance(style, Latex):
        return "\n".join(lines)
    fitting = []
    for line in lines:
        indent = 2 * style.indent if line.startswith(style.indent) else style.indent
        fitting += [line] if r"\begin" in line else typesetting.broken(line, style.line, indent)
    heights = [
        line.height if isinstance(line, Tall) else 1 + (r"\frac" in line) for line in fitting
    ]
    pages = _pages(fitting, heights, _PAGE_LINES) if style.has_pages else [fitting]
    return _NEXT_DISPLAY.join(_array(page, "l") for page in pages)


def inline(style: Text, segments: Sequence[Segment]) -> str:
    """Write some points on one line."""
    return "".join(style.conditions(segments))


def written_segment(style: Text, segment: Segment | None) -> str:
    """Write a segment on one line."""
    return inline(style, [segment] if segment else [])


def braced(style: Text, conditions: str) -> str:
    """Put braces around several conditions, if the text may stand in a list, whose commas look the same."""
    is_compound = ", " in conditions or EXCEPT_AT in conditions
    return f"{{{conditions}}}" if style.is_an_item and is_compound else conditions


def union_lines(style: Text, segments: Sequence[Segment]) -> list[str]:
    """Write a union of segments, one a line."""
    first, *rest = (braced(style, "".join(pieces)) for pieces in style.alternatives(segments))
    return _first_rows(style, [first, *(style.words("or ") + line for line in rest)])


def _first_rows(style: Text, lines: list[str]) -> list[str]:
    return [*first_few(style, lines), *more(style, len(lines))]


def first_few(style: Text, items: Sequence[T]) -> Sequence[T]:
    """Return as many entries of a list as the style shows."""
    return items[:_BRIEF_ROWS] if style.brief else items


def more(style: Text, total: int) -> list[str]:
    """Say how many entries ``first_few`` has left out."""
    if not style.brief or total <= _BRIEF_ROWS:
        return []
    return [style.words(f"... and {total - _BRIEF_ROWS} more; print() shows everything")]


def _definitions(style: Text, named: dict[ParametricPolynomial, str]) -> list[str]:
    shown = first_few(style, list(named.items()))
    lines = [f"{label} = {style.polynomial(style.ring.monic(p.poly))}" for p, label in shown]
    return lines + more(style, len(named))


def _block(style: Text, kind: str, names: Sequence[str], order: Order) -> str:
    if not names:
        return style.words(f"no {kind}s")
    if len(names) == 1:
        return style.words(f"{kind} ") + style.name(names[0])
    blocks = [
        b.name + (str(b.weights) if b.weights else f"({b.size})" if len(order) > 1 else "")
        for b in order
    ]
    descending = all(b.name in ("lex", "deglex", "degrevlex") for b in order)
    listed = (" > " if descending else style.comma).join(map(style.name, names))
    return style.words(f"{kind}s ") + listed + style.words(f" ({', '.join(blocks)})")


def _preamble(style: Text, problem: Problem) -> list[str]:
    spec = style.ring.spec
    blocks = [
        _block(style, "variable", spec.variables, spec.order),
        _block(style, "parameter", spec.parameters, spec.parameter_order),
        style.words("over ") + style.field(),
    ]
    return [style.comma.join(blocks), *assumptions(style, problem, is_field_named=True)]


def assumptions(style: Text, problem: Problem, is_field_named: bool = False) -> list[str]:
    """Write the segment of a problem, unless it is everything, and the notes on its input."""
    lines = []
    if not problem.is_unrestricted:
        lines.append(style.words("on the segment: ") + inline(style, problem.segments))
    if problem.denominators:
        conditions = joined(
            (style.condition(d, style.unequal) for d in problem.denominators), style.comma
        )
        lines.append(style.words("the denominators of the input require ") + "".join(conditions))
    return lines + notes(style, problem, is_field_named)


def notes(style: Text, problem: Problem, is_field_named: bool = False) -> list[str]:
    """Write what the user should know about the field, and about how the input was read.

    As text, the name of a number field tells what its generator is. In LaTeX it does not.
    """
    is_told = is_field_named and not isinstance(style, Latex)
    lines = [*([] if is_told else about_generator(style.ring.field)), *problem.notes]
    return list(map(style.words, dict.fromkeys(lines)))


def basis_heading(size: int, choice: str | None, bound: int | None) -> list[str]:
    """Say what a minimal basis is, and how many members every basis needs, if that is known."""
    title = f"Minimal comprehensive Groebner basis of {counted(size, 'polynomial')}"
    lines = [f"{title}, {CHOICES[choice]}" if choice else title]
    if bound == size:
        lines.append("no comprehensive basis has fewer members")
    elif bound is not None:
        lines.append(f"every comprehensive basis has at least {counted(bound, 'member')}")
    return lines


def basis(
    style: Text, heading: Sequence[str], problem: Problem, members: Sequence[ParametricPolynomial]
) -> str:
    """Write a minimal basis."""
    lines = _definitions(style, labels(style, members))
    return stacked(style, [*map(style.words, heading), *_preamble(style, problem), *lines])


def solutions(branch: AnyBranch) -> str:
    """Say how many solutions there are on a branch."""
    number = queries.solution_count(branch)
    return f"dimension {queries.dimension(branch)}" if number is None else str(number or "none")


def _unlifted(style: Text, branches: Sequence[AnyBranch]) -> list[str]:
    if any(isinstance(branch, UnliftedBranch) for branch in branches):
        return [style.words("not faithful: each basis holds on its own segment only")]
    return []


def _row(
    style: Text, number: int, branch: AnyBranch, named: dict[ParametricPolynomial, str]
) -> list[list[str]]:
    def listed(items: Sequence[str], column: int) -> list[str]:
        words = joined(([item] for item in items), style.comma) or [style.words("(empty)")]
        return style.wrapped(words, column)

    unnamed = ["-"] if branch.monomials else []
    return [
        [str(number)],
        style.wrapped(style.conditions([branch.segment], style.columns[0]), style.columns[0]),
        listed([named[g] for g in branch.members] if named else unnamed, style.columns[1]),
        listed([style.monomial(t) for t in branch.monomials], style.columns[2]),
        [style.words(solutions(branch))],
    ]


def _latex_tables(style: Latex, rows: list[list[list[str]]]) -> list[str]:
    """Write a table, or one for each page. Each has the header, which is the first row."""
    header, *body = rows
    header = [style.wrapped(title, style.columns[2]) for title in header]
    room = _PAGE_LINES - 8 if style.has_pages else sum(len(cell) for row in body for cell in row)
    # A row that is taller than a page goes on in further rows.
    body = [
        [cell[start : start + room] or [""] for cell in row]
        for row in body
        for start in range(0, max(map(len, row)), room)
    ]
    tables = []
    for page in _pages(body, [max(map(len, row)) for row in body], room):
        cells = ([_array(entry, "@{}c@{}") for entry in row] for row in (header, *page))
        text = "".join(" & ".join(row) + " \\\\ \\hline\n" for row in cells).replace(
            "dimension ", "dim. "
        )
        height = sum(max(map(len, row)) for row in (header, *page))
        tables.append(
            tall(
                "\\begin{array}{|" + "c|" * len(header) + "} \\hline\n" + text + "\\end{array}",
                height,
            )
        )
    return list(tables)


def table(style: Text, header: Sequence[str], rows: list[list[list[str]]]) -> list[str]:
    """Write a table whose rows are numbered in the first column. Each cell is a list of lines."""
    rows = [[[style.words(word)] for word in header], *rows]
    if isinstance(style, Latex):
        return _latex_tables(style, rows)
    widths = [max(len(line) for row in rows for line in row[i]) for i in range(len(header))]
    lines = [
        " | ".join(text.ljust(width) for text, width in zip(line, widths)).rstrip()
        for row in rows
        for line in zip_longest(*row, fillvalue="")
    ]
    lines[0] = "#" + lines[0][1:]
    return [lines[0], "-+-".join("-" * width for width in widths), *lines[1:]]


def _table_of(
    style: Text, branches: Sequence[AnyBranch], named: dict[ParametricPolynomial, str]
) -> list[str]:
    """Write a row for each branch. A long condition that stands in several rows gets a name."""
    return abbreviated(
        style,
        lambda: table(style, _HEADER, [_row(style, i, b, named) for i, b in enumerate(branches)]),
    )


def system(style: Text, title: str, problem: Problem, branches: Sequence[AnyBranch]) -> str:
    """Write a system as a table, followed by its polynomials. Rows are numbered by their index."""
    named = labels(style, members_of(branches))
    shown = first_few(style, branches)
    size, style.tidies = (
        counted(len(branches), "branch", "branches"),
        len(branches) <= STRATEGY.long_table,
    )
    lines = [style.words(f"{title} with {size}"), *_preamble(style, problem)]
    lines += _unlifted(style, branches)
    if branches:
        lines += _table_of(style, shown, named)
    return stacked(style, lines + more(style, len(branches)) + _definitions(style, named))


def written_branch(style: Text, branch: AnyBranch) -> str:
    """Write one branch."""
    monomials = style.comma.join(map(style.monomial, branch.monomials)) or style.words("none")
    lines = [
        style.words("Branch on ") + written_segment(style, branch.segment),
        style.words("leading monomials: ")
        + monomials
        + style.words(f"; solutions: {solutions(branch)}"),
    ]
    lines += _unlifted(style, [branch])
    return stacked(style, lines + _definitions(style, labels(style, branch.members, skip=1)))


def cases(style: Text, branches: Sequence[AnyBranch]) -> str:
    """Write the segments, leading monomials and solutions of the branches of an unfinished run."""
    return stacked(
        style, _table_of(style, first_few(style, branches), {}) + more(style, len(branches))
    )
