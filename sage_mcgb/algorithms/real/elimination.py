"""Where a formula over the real numbers holds.

Substitution removes what variables it can. The rest goes to cylindrical coverings, or, for a system of
several equations, to a comprehensive Gröbner system. Last, the answer is put into short conditions.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x, y: x^2 + y^2 = a")
    a >= 0
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import inf
from typing import Any

from ...core.rings.block_ring import BlockRing
from ...core.sets import formulas
from ...core.sets.formulas import FALSE, TRUE, Formula
from ...strategy import STRATEGY
from ..budget import OverBudget
from .conditions import length
from .cylindrical import Evaluation, Piece, cover_line, reasons_of
from .evaluation import decided, in_order
from .partition import described
from .samples import Sample
from .setting import Setting, hints, made_once, projection_order
from .substitution import Rewriter


class Truth(Setting):
    """Whether a formula holds, as a function of the point."""

    def __init__(
        self, ring: BlockRing, formula: Formula, order: Sequence[int], budget: float = inf
    ) -> None:
        super().__init__(ring, order, budget)
        self._evaluator = self.evaluator(formula)

    def at(self, point: Sample, fixed: int) -> Evaluation:
        found = decided(self._evaluator, point, fixed)
        return found._replace(value=bool(found.value))


def _rewritten(ring: BlockRing, formula: Formula) -> Formula:
    rewriter = Rewriter(ring)
    return rewriter.simplified(rewriter.rewritten(rewriter.simplified(formula, {}), {}), {})


def eliminated(ring: BlockRing, formula: Formula) -> Formula:
    """Return a short equivalent formula without quantifiers, whose names are parameters of the ring."""
    rest = _rewritten(ring, formula)
    is_plain = not formulas.bound_names(rest)
    if rest in (TRUE, FALSE):
        return rest
    order = projection_order(ring, [rest])
    # A formula without quantifiers is an answer already, so it is shortened only within a budget.
    with suppress(OverBudget):
        budget = STRATEGY.shortening_budget if is_plain and order[1:] else inf
        function = Truth(ring, rest, order, budget)
        found = described(function, bool, hints(function, [rest]))[0].get(True, FALSE)
        if not is_plain or length(found) <= length(rest):
            return function.formula(found)
    return rest


def _search(
    setting: Setting, formula: Formula, start: Sample, stops_at_one: bool
) -> list[Sample] | None:
    """Return samples over a point at which a formula holds: the first that is met, or else all.

    ``None`` means that all were asked for, and they are infinitely many.
    """
    evaluator, found, is_infinite = setting.evaluator(formula), list[Sample](), False

    def settles(piece: Piece) -> bool:
        return is_infinite or (
            bool(piece.evaluation.value) and (stops_at_one or not piece.is_point)
        )

    def over(point: Sample, fixed: int) -> Evaluation:
        nonlocal is_infinite
        if (evaluation := evaluator.at(point, fixed)) is not None:
            if evaluation.value:
                found.append(point)
                is_infinite |= not stops_at_one and point.size < setting.size
            return evaluation
        pieces = cover_line(point, fixed, over, settles)
        reasons = {} if settles(pieces[0]) or fixed >= point.size else reasons_of(pieces)
        inside = [piece for piece in pieces if piece.evaluation.value]
        is_infinite |= not stops_at_one and not all(piece.is_point for piece in inside)
        return Evaluation(bool(inside), reasons, all(p.evaluation.is_closed for p in pieces))

    over(start, start.size)
    return None if is_infinite else found


def some_point(ring: BlockRing, formula: Formula) -> dict[int, Any] | None:
    """Return values for the positions of some names, with which a formula holds; ``None`` if it never does."""
    setting = Setting(ring, projection_order(ring, [formula]))
    found = _search(setting, formula, setting.origin, True)
    return dict(zip(setting.levels, found[0].values())) if found else None


def all_points(
    ring: BlockRing, formula: Formula, names: Iterable[int], known: dict[int, Any]
) -> list[dict[int, Any]] | None:
    """Return the values of some names at which a formula holds; ``None`` if they are infinitely many.

    The other names have ``known`` real algebraic values.
    """
    polys = [part.poly for part in formulas.atoms(formula)]
    setting = Setting(ring, [*known, *in_order(names, polys)])
    found = _search(setting, formula, setting.origin.at(list(known.values())), False)
    return None if found is None else [dict(zip(setting.levels, p.values())) for p in found]


def is_satisfiable(ring: BlockRing, formula: Formula, budget: float = inf) -> bool:
    """Tell whether a formula holds at some real point."""
    rest = _rewritten(
        ring, formulas.Quantified(True, tuple(sorted(formulas.free_names(formula))), formula)
    )
    function = Truth(ring, rest, (), budget)
    return bool(function.at(function.origin, 0).value)


def holds_at(ring: BlockRing, formula: Formula, values: Sequence[Any]) -> bool:
    """Tell whether a formula holds at a real algebraic point."""
    order = sorted(formulas.free_names(formula))
    function = made_once(Truth, ring, formula, tuple(order))
    point = function.origin.at([values[i - ring.width] for i in order])
    return bool(function.at(point, point.size).value)
