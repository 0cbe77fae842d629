"""Solve a set of sign conditions for one name: its bounds, by cases of the other names.

Over each cell of the other names, the set consists of intervals between the same roots of the same
polynomials (Collins 1975). Cells with the same bounds are joined into one case.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("x^2 < a").solve_for("x")
    if a > 0: -sqrt(a) < x < sqrt(a)
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from math import prod
from typing import NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.polynomials import coefficients, sum_of
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import Formula
from .cylindrical import Evaluation, Reasons, cover_line, reasons_of
from .evaluation import decided
from .numbers import Root
from .partition import described
from .samples import Sample
from .setting import Setting


class End(NamedTuple):
    """The end of an interval: one of the distinct real roots of a polynomial, counted from the left.

    For degree two, ``branch`` is the sign before the square root in (−b ± √(b² − 4ac))/2a.
    """

    poly: Poly
    number: int
    branch: int
    is_included: bool


#: ``None`` is no bound.
Interval = tuple[End | None, End | None]


class _Slices(Setting):
    """The intervals of the last name that a set has, as a function of the other names."""

    def __init__(self, ring: BlockRing, formula: Formula, order: Sequence[int]) -> None:
        super().__init__(ring, order)
        self._formula, self.size = self.evaluator(formula), len(order) - 1
        self._polys = {
            f: False for part in formulas.atoms(formula) for f in self.factors(part.poly)
        }

    def _end(
        self, base: Sample, root: Root | None, is_included: bool, reasons: Reasons
    ) -> End | None:
        if root is None:
            return None
        factor = min(
            f
            for f in self._polys
            if f.level == base.size and base.univariate(f) and root in base.roots(f)
        )
        column, sign = coefficients(factor.poly, factor.variable), 0
        while not sign:  # leading coefficients that vanish here are left out
            reasons.update(dict.fromkeys(self.space.factors(top := column.pop()), True))
            sign = int(top.lc().sign()) * prod(base.sign(f) ** k for f, k in self.space.powers(top))
        poly = sum_of(c * factor.variable**k for k, c in enumerate([*column, top]))
        number = base.roots(factor).index(root)
        if len(column) == 2:
            return End(self.polynomial(poly), 0, sign if number else -sign, is_included)
        return End(self.polynomial(poly), number, 0, is_included)

    def at(self, point: Sample, fixed: int) -> Evaluation:
        def examine(sample: Sample, _: int) -> Evaluation:
            return Evaluation(bool(decided(self._formula, sample, 0).value), self._polys)

        pieces = cover_line(point, -1, examine)
        reasons = reasons_of(pieces) if point.size else {}
        intervals = []
        for is_inside, group in groupby(pieces, key=lambda piece: piece.evaluation.value):
            run = list(group)
            if is_inside:
                low = self._end(point, run[0].low, run[0].is_point, reasons)
                intervals.append((low, self._end(point, run[-1].high, run[-1].is_point, reasons)))
        return Evaluation(tuple(intervals), reasons)


def bounds(ring: BlockRing, formula: Formula, i: int) -> list[tuple[Formula, tuple[Interval, ...]]]:
    """Return disjoint conditions on the other names, each with the intervals of name number i."""
    function = _Slices(ring, formula, [*sorted(formulas.free_names(formula) - {i}), i])
    found = described(function, bool)[0]
    return [(function.formula(where), intervals) for intervals, where in found.items()]
