"""Two kinds of value that print as small tables: Betti numbers, and factors."""

from __future__ import annotations

from operator import index
from typing import Any

from sage.rings.integer_ring import ZZ

from ..algorithms.flat.betti import BettiTable
from ..algorithms.flat.factors import Factor, are_same_factors, degree_in_x
from ..algorithms.ideals.values import Ratio
from ..core.frame import Frame
from ..core.rings.polynomials import normalized
from ..core.rings.protocols import Symbolic
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..core.slices import Slice
from ..showing import display
from ..showing.export import ToSympy
from ..showing.expressions import joined
from ..showing.notation import Text
from ..storage.documents import Codec
from .kinds import FrozenDict, Kind, Polynomials

_POLYNOMIALS = Polynomials()


class BettiTables(Kind[BettiTable]):
    """Mappings from (i, j) to a number. They print as in Macaulay2, with that number in column i and row j − i."""

    def pieces(self, style: Text, value: BettiTable) -> list[str]:
        pairs = ([style.words(f"{place}: {number}")] for place, number in value)
        return joined(pairs, style.comma) or [style.words("all zero")]

    def lines(self, style: Text, value: BettiTable) -> list[str]:
        if not value:
            return []
        numbers = dict(value)
        columns, rows = (
            range(max(i for i, _ in numbers) + 1),
            range(max(j - i for i, j in numbers) + 1),
        )
        totals = (sum(n for (k, _), n in value if k == i) for i in columns)
        cells = [["", *map(str, columns)], [style.words("total:"), *map(str, totals)]]
        cells += [
            [style.words(f"{row}:"), *(str(numbers.get((i, i + row), ".")) for i in columns)]
            for row in rows
        ]
        return display.aligned(style, cells)

    def exported(self, frame: Frame, value: BettiTable) -> object:
        return FrozenDict({(ZZ(i), ZZ(j)): ZZ(number) for (i, j), number in value})

    def to_sympy(self, to: ToSympy, value: BettiTable) -> Symbolic:
        return to.sympy.Dict(dict(value))

    def write(self, codec: Codec, value: BettiTable) -> object:
        return [[i, j, number] for (i, j), number in value]

    def read(self, codec: Codec, data: Any) -> BettiTable:
        return tuple(((index(i), index(j)), index(number)) for i, j, number in data)


def _whole(factor: Factor) -> Ratio:
    return Ratio(factor.poly, factor.poly.parent().one())


class Factorisations(Kind[tuple[Factor, ...]]):
    """Tuples of triples: a polynomial, its exponent, and the number of its factors over the closure."""

    def _factor(self, style: Text, factor: Factor) -> list[str]:
        if not factor.poly:
            return ["0"]
        size = degree_in_x(style.ring, factor.poly) // factor.number
        pieces = style.power(style.expression(style.scaled(factor.poly)), factor.exponent).written()
        subject = ", whose base" if factor.exponent > 1 else ", which"
        if factor.number > 1:
            parts = "linear factors" if size == 1 else f"factors of degree {size}"
            return [*pieces, style.words(f"{subject} splits into {factor.number} {parts}")]
        return [*pieces, style.words(f"{subject} is irreducible")] if size > 1 else pieces

    def pieces(self, style: Text, value: tuple[Factor, ...]) -> list[str]:
        parts = (self._factor(style, factor) for factor in value)
        return joined(parts, style.words("; ")) or [style.words("a nonzero constant")]

    def lines(self, style: Text, value: tuple[Factor, ...]) -> list[str]:
        found = []
        for factor in value if value[1:] else ():
            first, *rest = style.wrapped(self._factor(style, factor), style.line - 8)
            found += [first, *(style.indent + line for line in rest)]
        return found

    def exported(self, frame: Frame, value: tuple[Factor, ...]) -> object:
        return tuple((frame.export(g), ZZ(e), ZZ(k)) for g, e, k in value)

    def at(self, frame: Frame, value: tuple[Factor, ...], point: Point) -> object:
        return tuple(
            (_POLYNOMIALS.at(frame, _whole(f), point), ZZ(f.exponent), ZZ(f.number)) for f in value
        )

    def to_sympy(self, to: ToSympy, value: tuple[Factor, ...]) -> Symbolic:
        return to.sympy.Tuple(*(to.sympy.Tuple(to.polynomial(g), e, k) for g, e, k in value))

    def write(self, codec: Codec, value: tuple[Factor, ...]) -> object:
        return [[*codec.write_polys([g]), e, k] for g, e, k in value]

    def read(self, codec: Codec, data: Any) -> tuple[Factor, ...]:
        return tuple(Factor(codec.read_polys([g])[0], index(e), index(k)) for g, e, k in data)

    def sliced(
        self, value: tuple[Factor, ...], chosen: Slice, segment: Segment
    ) -> tuple[Factor, ...]:
        moved = (_POLYNOMIALS.sliced(_whole(factor), chosen, segment).numerator for factor in value)
        return tuple(
            factor._replace(poly=poly and normalized(poly)) for factor, poly in zip(value, moved)
        )

    def holds_on(
        self, value: tuple[Factor, ...], own: tuple[Factor, ...], segment: Segment
    ) -> bool:
        return are_same_factors(value, own, segment)
