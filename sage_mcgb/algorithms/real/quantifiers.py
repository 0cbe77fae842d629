"""Where a formula over the real numbers holds.

Substitution removes what variables it can. The rest goes to cylindrical coverings, or, for a system of
several equations, to a comprehensive Gröbner system. Last, the answer is put into short conditions. If a
covering in many names is out of reach, virtual substitution may give a long answer instead.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x, y: x^2 + y^2 = a")
    a >= 0
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from math import inf
from typing import cast

from ...core.rings.block_ring import BlockRing
from ...core.rings.protocols import Scalar
from ...core.sets import formulas
from ...core.sets.formulas import FALSE, TRUE, Formula
from ...strategy import STRATEGY
from ..budget import Budget, OverBudget
from . import constants, polyhedra
from .constants import Constants
from .cylindrical import Evaluation, Piece, cover_line, reasons_of
from .evaluation import decided, in_order
from .partition import described
from .samples import Sample
from .separation import length
from .setting import Setting, hints, made_once, projection_order
from .substitution import Rewriter
from .virtual import substituted_virtually


class Truth(Setting):
    """Whether a formula holds, as a function of the point."""

    def __init__(
        self,
        ring: BlockRing,
        formula: Formula,
        order: Sequence[int],
        budget: float = inf,
        held: Constants | None = None,
    ) -> None:
        super().__init__(ring, order, budget, held)
        self._evaluator = self.evaluator(formula)

    def at(self, point: Sample, fixed: int) -> Evaluation:
        found = decided(self._evaluator, point, fixed)
        return found._replace(value=bool(found.value))


def _rewritten(ring: BlockRing, formula: Formula) -> Formula:
    rewriter = Rewriter(ring)
    return rewriter.simplified(rewriter.rewritten(rewriter.simplified(formula, {}), {}), {})


def _by_covering(ring: BlockRing, formula: Formula, budget: Budget, held: Constants) -> Formula:
    function = Truth(ring, formula, projection_order(ring, [formula]), held=held)
    function.space.budget = budget
    found = described(function, bool, hints(function, [formula]))[0].get(True, FALSE)
    return function.formula(found)


def _shortened(ring: BlockRing, answer: Formula, budget: float) -> Formula:
    """Try to shorten a formula without quantifiers. It is an answer already, so with several names this has a budget."""
    number = len(formulas.free_names(answer))
    with suppress(OverBudget):
        if (shorter := polyhedra.shortest_if_plain(ring.work, answer)) is None:
            shorter = _by_covering(ring, answer, Budget(budget if number > 1 else inf), {})
        return min(shorter, answer, key=length)
    return answer


def without_constants(ring: BlockRing, answer: Formula, held: Constants) -> Formula:
    """Return a short rational formula for an answer in which some names stand for constants."""
    if not held:
        return answer
    found = constants.put_in(ring, answer, held, partial(_eliminated, ring, held={}))
    return _shortened(ring, found, STRATEGY.short_budget) if formulas.atoms(found) else found


def _eliminated(ring: BlockRing, formula: Formula, held: Constants) -> Formula:
    """Return a formula without quantifiers that is equivalent where some free names have their ``held`` values.

    With many names a covering may be out of reach. If it passes its budget, virtual substitution gives a longer
    answer, where the degrees allow that.
    """
    rest = _rewritten(ring, formula)
    if rest in (TRUE, FALSE):
        return rest
    if not formulas.bound_names(rest):
        return rest if held else _shortened(ring, rest, STRATEGY.covering_budget)
    if len(formulas.free_names(rest) - held.keys()) < STRATEGY.direct_from_parameters:
        return _by_covering(ring, rest, Budget(inf), held)

    @cache
    def direct() -> Formula | None:
        with suppress(OverBudget):
            return substituted_virtually(ring, rest)
        return None

    try:
        budget = Budget(STRATEGY.covering_budget, lambda: direct() is not None)
        return _by_covering(ring, rest, budget, held)
    except OverBudget:
        return cast(Formula, direct())


def eliminated(ring: BlockRing, formula: Formula) -> Formula:
    """Return a short equivalent formula without quantifiers, whose names are parameters of the ring."""
    rest, held = constants.of_a_formula(formula)
    return without_constants(ring, _eliminated(ring, rest, held), held)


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


def some_point(ring: BlockRing, formula: Formula) -> dict[int, Scalar] | None:
    """Return values for the positions of some names, with which a formula holds; ``None`` if it never does."""
    setting = Setting(ring, projection_order(ring, [formula]))
    found = _search(setting, formula, setting.origin, True)
    return dict(zip(setting.levels, found[0].values())) if found else None


def all_points(
    ring: BlockRing, formula: Formula, names: Iterable[int], known: dict[int, Scalar]
) -> list[dict[int, Scalar]] | None:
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


def holds_at(ring: BlockRing, formula: Formula, values: Sequence[Scalar]) -> bool:
    """Tell whether a formula holds at a real algebraic point."""
    order = sorted(formulas.free_names(formula))
    function = made_once(Truth, ring, formula, tuple(order))
    point = function.origin.at([values[i - ring.width] for i in order])
    return bool(function.at(point, point.size).value)
