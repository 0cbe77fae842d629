"""Write polynomials, grouped by monomials in X, and conditions, as text or as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from sage.rings.rational_field import QQ

from ..core import primes, regions
from ..core.exponents import degree
from ..core.ring import BlockRing
from ..core.segment import Segment
from ..core.singular import Exponents, Poly
from . import typesetting

_BRIEF_LENGTH = 400
_MOST_TO_FACTOR = 100
_UNBROKEN = 40
# These stand outside \text, inside which MathJax knows no escapes.
_ESCAPES = {c: "\\" + c for c in "#%&_{}"} | {c: f"{{{c}}}" for c in "<>|"}
_ESCAPES |= {"^": r"\hat{\ }", '"': r"\text{''}", "\\": r"\backslash{}"}


class Text:
    """Plain text, which the parser reads back. ``brief`` cuts very long polynomials short."""

    times, unequal, dots, comma = "*", "!=", "...", ", "
    either, at_most, at_least, indent = "±", "<=", ">=", "    "
    #: The widths of a line, and of a table's columns for segments, bases and monomials.
    line, columns = 88, (48, 30, 30)

    def __init__(self, ring: BlockRing, *, brief: bool = False) -> None:
        self.ring, self.brief = ring, brief
        self.tidies = True  # whether small segments are brought to their simplest form

    def words(self, text: str) -> str:
        """Write prose."""
        return text

    def name(self, name: str) -> str:
        """Write a variable or a parameter."""
        return name

    def field(self) -> str:
        """Write the field of the coefficients."""
        return str(self.ring.field)

    def label(self, letter: str, number: int) -> str:
        """Write the label of a polynomial."""
        return f"{letter}{number}"

    def raised(self, base: str, exponent: int) -> str:
        """Write a power."""
        return f"{base}^{exponent}"

    def root(self, pieces: list[str]) -> list[str]:
        """Write a square root."""
        first, *rest = bracketed(pieces)
        return ["sqrt" + first, *rest]

    def quotient(
        self, above: list[str], is_sum: bool, below: list[str], is_bare: bool
    ) -> list[str]:
        """Write a quotient. A sum above gets brackets, and so does all below that is not bare."""
        return joined(
            [bracketed(above) if is_sum else above, below if is_bare else bracketed(below)], "/"
        )

    def _number(self, value: Any) -> str:
        return str(value)

    def width(self, written: str) -> int:
        """Estimate how wide something looks."""
        return len(written)

    def _factors(self, names: Sequence[str], exponents: Exponents) -> list[str]:
        return [
            self.name(name) if e == 1 else self.raised(self.name(name), e)
            for name, e in zip(names, exponents)
            if e
        ]

    def monomial(self, exponents: Exponents) -> str:
        """Write a monomial in X."""
        return self.times.join(self._factors(self.ring.spec.variables, exponents)) or "1"

    def _term(self, coefficient: Any, factors: list[str]) -> str:
        """Write a term with its sign and a space in front."""
        number = self._number(coefficient)
        if " + " in number or " - " in number:
            number = f"({number})"
        sign, number = ("-", number[1:].strip()) if number.startswith("-") else ("+", number)
        return f" {sign} " + self.times.join(
            factors if factors and number == "1" else [number, *factors]
        )

    def terms(self, poly: Poly) -> list[str]:
        """Return pieces that join to a polynomial; a line may break between any two."""
        ring, n = self.ring, self.ring.width
        pieces: list[str] = []
        for t, group in groupby(ring.sorted_terms(poly), key=lambda term: term[0][:n]):
            row = [(c, self._factors(ring.spec.parameters, e[n:])) for e, c in group]
            in_x = self._factors(ring.spec.variables, t)
            if len(row) == 1 or not in_x:
                pieces += [self._term(c, factors + in_x) for c, factors in row]
            else:
                inner = [self._term(c, factors) for c, factors in row]
                inner[0] = " + (" + _opening(inner[0])
                inner[-1] += ")" + self.times + self.times.join(in_x)
                pieces += inner
        return self._abridged([_opening(pieces[0]), *pieces[1:]]) if pieces else ["0"]

    def _abridged(self, pieces: list[str]) -> list[str]:
        length = 0
        for i, piece in enumerate(pieces if self.brief else ()):
            length += self.width(piece)
            if length > _BRIEF_LENGTH and 0 < i < len(pieces) - 3:
                return [*pieces[:i], f" + {self.dots}" + self.words(f" [{len(pieces)} terms]")]
        return pieces

    def polynomial(self, poly: Poly) -> str:
        """Write a polynomial on one line."""
        return "".join(self.terms(poly))

    def _factor(self, poly: Poly) -> list[str]:
        poly = self.ring.monic(poly)
        return self.terms(poly * poly.denominator() if self.ring.field is QQ else poly)

    def condition(self, poly: Poly, sign: str) -> list[str]:
        """Return the pieces of a comparison with zero: distinct factors, without fractions."""
        found = self.ring.factors(poly) if poly.number_of_terms() <= _MOST_TO_FACTOR else [poly]
        in_order = sorted(found, key=partial(regions.reading_order, self.ring))
        factors = [self._factor(f) for f in in_order]
        if len(factors) > 1:
            factors = [bracketed(f) if len(f) > 1 else f for f in factors]
        pieces = joined(factors, self.times)
        return [*pieces[:-1], f"{pieces[-1]} {sign} 0"]

    def _listed(self, conditions: regions.Conditions, line: int) -> list[str]:
        def whole(pieces: list[str]) -> list[str]:
            return ["".join(pieces)] if self.width("".join(pieces)) < line else pieces

        parts = [whole(self.condition(e, "=")) for e in conditions.equations]
        for inequation in conditions.inequations:
            pieces = joined(
                (whole(self.condition(h, self.unequal)) for h in inequation), self.words(" or ")
            )
            parts.append(whole(bracketed(pieces) if len(inequation) > 1 else pieces))
        return joined(parts, self.comma) or [self.words("all parameter values")]

    def alternatives(self, segments: Sequence[Segment], line: int = 0) -> list[list[str]]:
        """Describe each segment, or each of its components where that is shorter."""
        described = _descriptions if self.tidies else lambda segment: [regions.as_held(segment)]
        found = [self._listed(c, line) for segment in segments for c in described(segment)]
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


class Latex(Text):
    """LaTeX for math mode. Names hold only letters, digits and underscores."""

    times, unequal, dots, comma = " ", r"\neq", r"\cdots", r",\; "
    either, at_most, at_least, indent = r"\pm ", r"\leq", r"\geq", r"\qquad {}"
    line, columns = 62, (28, 8, 10)

    def words(self, text: str) -> str:
        pieces = re.split(r"([^A-Za-z0-9 ,.:;()\[\]'=+*/!?-])", text)
        return "".join(
            _ESCAPES.get(piece, "?") if i % 2 else rf"\text{{{piece}}}"
            for i, piece in enumerate(pieces)
            if piece or len(pieces) == 1
        )

    def name(self, name: str) -> str:
        from sage.misc.latex import latex_variable_name

        if re.fullmatch(r"[^\W\d_]+(_?[^\W_]+)?", name):
            return str(latex_variable_name(name))
        return r"\mathit{" + name.replace("_", r"\_") + "}"

    def field(self) -> str:
        return str(self.ring.field._latex_()).replace(r"\Bold", r"\mathbf")  # Sage's own macro

    def label(self, letter: str, number: int) -> str:
        return f"{letter[0]}_{{{number}}}" + "'" * (len(letter) - 1)

    def raised(self, base: str, exponent: int) -> str:
        return f"{base}^{{{exponent}}}"

    def root(self, pieces: list[str]) -> list[str]:
        if self.width(whole := "".join(pieces)) < _UNBROKEN:
            return [rf"\sqrt{{{whole}}}"]
        *first, last = bracketed(pieces)
        return [*first, last + "^{1/2}"]

    def quotient(
        self, above: list[str], is_sum: bool, below: list[str], is_bare: bool
    ) -> list[str]:
        top, bottom = "".join(above), "".join(below)
        if max(map(self.width, (top, bottom))) < _UNBROKEN:
            sign, top = ("", top) if is_sum else re.split(r"^(-|\\pm |)", top, maxsplit=1)[1:]
            return [rf"{sign}\frac{{{top}}}{{{bottom}}}"]
        return super().quotient(above, is_sum, below, is_bare)

    def _number(self, value: Any) -> str:
        return str(value._latex_())

    def width(self, written: str) -> int:
        return typesetting.width(written)

    def wrapped(self, pieces: Sequence[str], line: int) -> list[str]:
        return typesetting.broken("".join(pieces), line)


def _descriptions(segment: Segment) -> list[regions.Conditions]:
    def length(found: list[regions.Conditions]) -> int:
        polys = [p for c in found for group in (c.equations, *c.inequations) for p in group]
        return sum(degree(p) * p.number_of_terms() for p in polys)

    whole = [regions.readable(segment)]
    if len(whole[0].equations) < 2 or not regions.is_simple(segment):
        return whole
    parts = primes.plain_components(segment)
    return min(whole, list(map(regions.readable, parts)), key=length) if parts[1:] else whole


def _opening(piece: str) -> str:
    return piece[3:] if piece.startswith(" + ") else "-" + piece[3:]


def bracketed(pieces: list[str]) -> list[str]:
    """Put pieces into brackets."""
    pieces = ["(" + pieces[0], *pieces[1:]]
    return [*pieces[:-1], pieces[-1] + ")"]


def joined(parts: Iterable[list[str]], separator: str) -> list[str]:
    """Chain lists of pieces, with a separator at the end of each but the last."""
    pieces: list[str] = []
    for part in parts:
        if pieces:
            pieces[-1] += separator
        pieces += part
    return pieces
