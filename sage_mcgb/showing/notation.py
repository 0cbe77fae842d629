"""Write polynomials, grouped by monomials in X, and conditions, as text or as LaTeX."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import accumulate, groupby, takewhile
from typing import Any

from sage.rings.rational_field import QQ

from ..algorithms import readable_sets
from ..core.rings.block_ring import BlockRing
from ..core.rings.exponents import degree
from ..core.rings.fields import as_given, coordinates, generator_name
from ..core.rings.polynomials import occurring
from ..core.rings.protocols import Exponents, Poly, Scalar
from ..core.sets import descriptions
from ..core.sets.segment import Segment
from ..core.sets.variety import Inequation
from . import typesetting
from .expressions import ATOM, POWER, PRODUCT, Expression, bracketed, joined, total

EXCEPT_AT = "except at "
_BRIEF_LENGTH = 400
_UNBROKEN, _SHORT_FRACTION = 40, 72
# These stand outside \text, inside which MathJax knows no escapes.
_ESCAPES = {c: "\\" + c for c in "#%&_{}"} | {c: f"{{{c}}}" for c in "<>|"}
_ESCAPES |= {"^": r"\hat{\ }", '"': r"\text{''}", "\\": r"\backslash{}"}


class Phrase(ABC):
    """Something other than a polynomial that may get an abbreviation. Equal phrases share one."""

    #: Whether it gets one even if it stands only once.
    must_be_named = False
    #: The polynomial of which it is a root, if it is one. Several roots name their polynomial once.
    poly: Poly | None = None

    @abstractmethod
    def spelled(self, style: Text) -> Expression:
        """Write it out."""


class Text:
    """Plain text, which the parser reads back. ``brief`` cuts very long polynomials short."""

    times, unequal, dots, comma = "*", "!=", "...", ", "
    either, at_most, at_least, indent = "±", "<=", ">=", "    "
    #: The widths of a line, and of a table's columns for segments, bases and monomials.
    line, columns = 88, (48, 30, 30)

    def __init__(self, ring: BlockRing, *, brief: bool = False) -> None:
        self.ring, self.brief = ring, brief
        # Abbreviations take several passes over a text, so each polynomial is written out only once.
        self._expanded: dict[Poly, Expression] = ring.remembered((type(self).__name__, brief), dict)
        self.tidies = True  # whether small segments are brought to their simplest form
        self.is_an_item = False  # whether a set is written where a list may hold it
        #: Abbreviations, and how often each polynomial or phrase was written while they are being chosen.
        self.names: dict[Poly | Phrase, Expression] = {}
        self.written: Counter[Poly | Phrase] | None = None

    def words(self, text: str) -> str:
        """Write prose."""
        return text

    def name(self, name: str) -> str:
        """Write a variable or a parameter, or the value of a function that it stands for."""
        return str(self.ring.spec.meaning(name) or as_given(name))

    def field(self) -> str:
        """Write the field of the coefficients."""
        return str(self.ring.field)

    def label(self, letter: str, number: int) -> str:
        """Write the label of a polynomial."""
        return f"{letter}{number}"

    def raised(self, base: str, exponent: int) -> str:
        """Write a power."""
        return f"{base}^{exponent}"

    def root(self, radicand: Expression) -> Expression:
        """Write a square root."""
        first, *rest = bracketed(radicand.written())
        return Expression(["sqrt" + first, *rest])

    def exponential(self, exponent: Expression) -> Expression:
        """Write the exponential function."""
        return Expression(["exp(" + "".join(exponent.written()) + ")"])

    def array(self, cells: Sequence[Sequence[str]]) -> list[str]:
        """Write the lines of a matrix that has entries."""
        widths = [max(map(len, column)) for column in zip(*cells)]
        return ["[" + ", ".join(map(str.rjust, row, widths)) + "]" for row in cells]

    def quotient(self, above: Expression, below: Expression) -> Expression:
        """Write a quotient. No line breaks inside a short one."""
        pieces = joined([above.operand(PRODUCT), below.unsigned().operand(POWER)], "/")
        is_short = self.width("".join(pieces)) <= _SHORT_FRACTION
        return Expression(["".join(pieces)] if is_short else pieces, PRODUCT, above.sign)

    def power(self, base: Expression, exponent: int) -> Expression:
        """Write a power with a positive exponent."""
        if exponent == 1:
            return base
        *first, last = base.unsigned().operand(ATOM)
        return Expression([*first, self.raised(last, exponent)], POWER)

    def product(self, factors: Sequence[Expression], scalar: Any = 1) -> Expression:
        """Write a number of the field times some factors."""
        first, *rest = [self.number(scalar), *factors] if scalar != 1 or not factors else factors
        if scalar != 1 and scalar == -1 and first.sign and rest:
            first, *rest = rest[0].unsigned()._replace(sign="-"), *rest[1:]
        if not rest:
            return first
        parts = [first.operand(PRODUCT), *(f.unsigned().operand(PRODUCT) for f in rest)]
        pieces = parts[0][:]
        for start, *others in parts[1:]:
            pieces[-1] += self.times + start
            pieces += others
        return Expression(pieces, PRODUCT, first.sign)

    def _fraction(self, numerator: int, denominator: int) -> Expression:
        return Expression([f"{numerator}/{denominator}"], PRODUCT)

    def _generator(self) -> str:
        return str(generator_name(self.ring.field))

    def number(self, value: Scalar) -> Expression:
        """Write an element of the field, as a polynomial in its generator."""
        parts = []
        for i, c in enumerate(map(QQ, coordinates(self.ring.field(value)))):
            above, below = abs(c.numerator()), c.denominator()
            size = Expression([str(above)]) if below == 1 else self._fraction(above, below)
            if c and i:
                power = self.power(Expression([self._generator()]), i)
                size = power if abs(c) == 1 else self.product([size, power])
            if c:
                parts.append(size._replace(sign="-" if c < 0 else ""))
        found = total(parts[::-1])
        return found._replace(pieces=["".join(found.pieces)])

    def width(self, written: str) -> int:
        """Estimate how wide something looks."""
        return len(written)

    def _powers(self, names: Sequence[str], exponents: Exponents) -> list[Expression]:
        return [self.power(Expression([self.name(x)]), e) for x, e in zip(names, exponents) if e]

    def monomial(self, exponents: Exponents) -> str:
        """Write a monomial in X."""
        return "".join(self.product(self._powers(self.ring.spec.variables, exponents)).pieces)

    def _grouped(self, terms: Sequence[tuple[Exponents, Scalar]]) -> Expression:
        """Write descending terms, with those of one monomial in X collected. Each is one piece."""
        spec, n = self.ring.spec, self.ring.width
        summands = []
        for t, group in groupby(terms, key=lambda term: term[0][:n]):
            row = [(self._powers(spec.parameters, e[n:]), c) for e, c in group]
            in_x = self._powers(spec.variables, t)
            if len(row) == 1 or not in_x:
                summands += [self.product(factors + in_x, c) for factors, c in row]
            else:
                summands.append(self.product([total(self.product(*term) for term in row), *in_x]))
        return total(summands)

    def expression(self, poly: Poly) -> Expression:
        """Write a polynomial, expanded, or its abbreviation."""
        if self.written is not None:
            self.written[poly] += 1
        if self.names and poly in self.names:
            return self.names[poly]
        if poly not in self._expanded:
            self._expanded[poly] = self._expansion(poly)
        return self._expanded[poly]

    def _expansion(self, poly: Poly) -> Expression:
        terms = self.ring.sorted_terms(poly)
        if self.brief:
            widths = accumulate(self.width(self._grouped([t]).pieces[0]) + 3 for t in terms)
            shown = max(sum(1 for _ in takewhile(_BRIEF_LENGTH.__ge__, widths)), 1)
            if shown < len(terms) - 3:
                rest = self.dots + self.words(f" [{len(terms)} terms]")
                return total([self._grouped(terms[:shown]), Expression([rest])])
        return self._grouped(terms)

    def phrase(self, given: Phrase) -> Expression:
        """Write a phrase, or its abbreviation."""
        if given in self.names:
            return self.names[given]
        if self.written is not None:
            self.written[given] += 1
        return given.spelled(self)

    def polynomial(self, poly: Poly) -> str:
        """Write a polynomial on one line."""
        return "".join(self.expression(poly).written())

    def scaled(self, poly: Poly) -> Poly:
        """Scale a polynomial as it is printed: with a positive first term, and without fractions."""
        poly = self.ring.monic(poly)
        return poly * poly.denominator() if self.ring.field is QQ else poly

    def factors(self, poly: Poly) -> list[Poly]:
        """Return the distinct factors as they are printed; for a large polynomial, itself."""
        found = descriptions.quick_factors(self.ring, poly)
        return list(
            map(self.scaled, sorted(found, key=partial(descriptions.reading_order, self.ring)))
        )

    def _factored(self, poly: Poly) -> list[str]:
        return self.product(list(map(self.expression, self.factors(poly)))).written()

    def condition(self, poly: Poly, sign: str) -> list[str]:
        """Return the pieces of a comparison with zero: distinct factors, without fractions."""
        *pieces, last = self._factored(poly)
        return [*pieces, f"{last} {sign} 0"]

    def _whole(self, pieces: list[str], line: int) -> list[str]:
        return ["".join(pieces)] if self.width("".join(pieces)) < line else pieces

    def _tuple(self, entries: Iterable[str]) -> str:
        return "(" + ", ".join(entries) + ")"

    def _coordinates(self, hole: Inequation) -> dict[str, str] | None:
        """Return the value of each name, if the equations of a hole just give numbers to some parameters."""
        if not all(p.is_univariate() and degree(p) == 1 for p in hole):
            return None
        values = {occurring(p)[0]: -p.constant_coefficient() / p.lc() for p in hole}
        if len(values) < len(hole):
            return None  # Two equations name one parameter, and may contradict each other.
        names = {i: self.name(name) for name, i in self.ring.positions.items()}
        return {names[i]: "".join(self.number(values[i]).written()) for i in sorted(values)}

    def _excluded(self, holes: Sequence[Inequation], line: int) -> list[str]:
        """Write "except at", and the sets on which all the polynomials of a hole vanish."""
        points: dict[tuple[str, ...], list[list[str]]] = {}
        others = []
        for hole in holes:
            if point := self._coordinates(hole):
                points.setdefault(tuple(point), []).append(list(point.values()))
            else:
                sides = (self._whole(self._factored(p), line) for p in hole)
                others.append(self._whole(joined([*sides, ["0"]], " = "), line))
        groups = []
        for names, values in points.items():
            if len(values) == 1 and len(set(values[0])) == 1:
                groups.append([" = ".join([*names, values[0][0]])])
            else:
                first, *rest = joined(([self._tuple(point)] for point in values), self.comma)
                groups.append([f"{self._tuple(names)} = {first}", *rest])
        first, *rest = joined([*groups, *others], self.words(" and at "))
        return [self.words(EXCEPT_AT) + first, *rest]

    def _listed(self, conditions: descriptions.Conditions, line: int) -> list[str]:
        equations, inequations = conditions
        parts = [self._whole(self.condition(e, "="), line) for e in equations]
        single = (q[0] for q in inequations if len(q) == 1)
        parts += [self._whole(self.condition(h, self.unequal), line) for h in single]
        if holes := [q for q in inequations if len(q) > 1]:
            parts.append(self._excluded(holes, line))
        return joined(parts, self.comma) or [self.words("all parameter values")]

    def description(self, segments: Sequence[Segment]) -> readable_sets.Description:
        """Choose the conditions that stand for some segments. Text, LaTeX, legends and exports all take these."""
        if not self.tidies:
            return list(map(descriptions.as_held, segments))

        def length(found: readable_sets.Description) -> int:
            plain = Text(self.ring)
            return sum(len("or  " + "".join(plain._listed(c, 0))) for c in found)

        key = "description", *((segment.hull, segment.inequations) for segment in segments)
        return self.ring.remembered(key, partial(readable_sets.shortest, segments, length))

    def alternatives(self, segments: Sequence[Segment], line: int = 0) -> list[list[str]]:
        """Write the parts whose union some segments are."""
        found = [self._listed(conditions, line) for conditions in self.description(segments)]
        return found or [[self.words("no parameter values")]]

    def conditions(self, segments: Sequence[Segment], line: int = 0) -> list[str]:
        """Return pieces that join to a description of some points, such as ``a = 0, b != 0``.

        A condition that fits on a line of the given width is one piece.
        """
        found = self.alternatives(segments, line)
        return joined(map(bracketed, found), self.words(" or ")) if found[1:] else found[0]

    def wrapped(self, pieces: Sequence[str], line: int) -> list[str]:
        """Join pieces to lines of about the given width."""
        lines = [""]
        for piece in pieces:
            if lines[-1] and self.width(lines[-1] + piece) > line:
                lines.append("")
            lines[-1] += piece
        return [text.strip() for text in lines]


def _verbatim(name: str) -> str:
    return r"\mathit{" + as_given(name).replace("_", r"\_") + "}"


def _as_symbol(name: str) -> str:
    """Set a name as Sage does, with Greek letters and an index, if it is that simple."""
    from sage.misc.latex import latex_variable_name

    is_simple = re.fullmatch(r"[^\W\d_]+(_?[^\W_]+)?", as_given(name))
    return str(latex_variable_name(name)) if is_simple else _verbatim(name)


class Latex(Text):
    """LaTeX for math mode. Names hold only letters, digits and underscores."""

    times, unequal, dots, comma = " ", r"\neq", r"\cdots", r",\; "
    either, at_most, at_least, indent = r"\pm ", r"\leq", r"\geq", r"\qquad {}"
    line, columns = 62, (28, 8, 10)

    def __init__(self, ring: BlockRing, *, brief: bool = False, has_pages: bool = False) -> None:
        """Only what TeX itself will set ``has_pages``, since MathJax does not know how we break them."""
        super().__init__(ring, brief=brief)
        self.has_pages = has_pages

    def words(self, text: str) -> str:
        pieces = re.split(r"([^A-Za-z0-9 ,.:;()\[\]'=+*/!?-])", text)
        return "".join(
            _ESCAPES.get(piece, "?") if i % 2 else rf"\text{{{piece}}}"
            for i, piece in enumerate(pieces)
            if piece or len(pieces) == 1
        )

    def name(self, name: str) -> str:
        if meaning := self.ring.spec.meaning(name):
            if meaning.is_trigonometric and meaning.text not in self.ring.positions:
                return rf"\{meaning.kind.value}({self.name(meaning.text)})"
            return self.words(str(meaning))
        return self._names.get(name) or _as_symbol(name)

    @cached_property
    def _names(self) -> dict[str, str]:
        """The LaTeX of each name. Those that would look alike, as x1 and x_1 do, are set letter for letter."""
        usual = {name: _as_symbol(name) for name in self.ring.spec.printed_names()}
        if generator := generator_name(self.ring.field):
            usual[generator] = self._generator()
        uses = Counter(usual.values())
        return {name: _verbatim(name) if uses[text] > 1 else text for name, text in usual.items()}

    def field(self) -> str:
        return str(self.ring.field._latex_()).replace(r"\Bold", r"\mathbf")  # Sage's own macro

    def label(self, letter: str, number: int) -> str:
        return f"{letter[0]}_{{{number}}}" + "'" * (len(letter) - 1)

    def raised(self, base: str, exponent: int) -> str:
        return f"{base}^{{{exponent}}}"

    def root(self, radicand: Expression) -> Expression:
        if self.width(whole := "".join(radicand.written())) < _UNBROKEN:
            return Expression([rf"\sqrt{{{whole}}}"])
        *first, last = bracketed(radicand.written())
        return Expression([*first, last + "^{1/2}"], POWER)

    def exponential(self, exponent: Expression) -> Expression:
        return Expression(["e^{" + "".join(exponent.written()) + "}"], POWER)

    def array(self, cells: Sequence[Sequence[str]]) -> list[str]:
        body = " \\\\\n".join("{}" * row[0].startswith("[") + " & ".join(row) for row in cells)
        return [
            rf"\left(\begin{{array}}{{{'c' * len(cells[0])}}}"
            + f"\n{body}\n"
            + r"\end{array}\right)"
        ]

    def quotient(self, above: Expression, below: Expression) -> Expression:
        top, bottom = "".join(above.pieces), "".join(below.written())
        if max(map(self.width, (top, bottom))) < _UNBROKEN:
            return Expression([rf"\frac{{{top}}}{{{bottom}}}"], PRODUCT, above.sign)
        return super().quotient(above, below)

    def _fraction(self, numerator: int, denominator: int) -> Expression:
        return Expression([rf"\frac{{{numerator}}}{{{denominator}}}"], PRODUCT)

    def _generator(self) -> str:
        return str(self.ring.field.latex_variable_names()[0])

    def width(self, written: str) -> int:
        return typesetting.width(written)

    def wrapped(self, pieces: Sequence[str], line: int) -> list[str]:
        return typesetting.broken("".join(pieces), line)
