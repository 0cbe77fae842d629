"""The real questions: where a formula holds, and how many real solutions there are.

Substitution removes what variables it can. The rest goes to cylindrical coverings, or, for a system of
several equations, to a comprehensive Gröbner system. Last, the answer is put into short conditions.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^2 + y^2 = a", "a", real=True)[1]
    a = 0
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings.block_ring import BlockRing
from ...core.rings.singular import Poly
from ...core.sets import formulas
from ...core.sets.formulas import FALSE, NONZERO, TRUE, Formula, all_of, atom
from ...execution import logbook
from ...strategy import STRATEGY
from ..budget import OverBudget
from ..systems.recursion import Node as Stage
from . import finite, signatures
from .conditions import length
from .coverings import Finding, cover, reasons_of, united
from .evaluation import Compiler, Node, in_order
from .partition import described, first_survey
from .projection import Factor, Space, renamed
from .samples import RootSample, Sample
from .signs import Simplifier
from .substitution import Rewriter, System, substituted


class RealCount(NamedTuple):
    """The real points with a number of real solutions. ``None`` is infinitely many."""

    formula: Formula
    number: int | None
    is_generic: bool


class Setting:
    """The real space of the parameters of a ring, with the parameters in an order for projection."""

    is_generic = False
    recipe: tuple[Any, ...] | None = None

    def __init__(self, ring: BlockRing, order: Sequence[int], budget: float = inf) -> None:
        self.ring, self.size = ring, len(order)
        self.levels = {i: level for level, i in enumerate(order)}
        self.space = Space(ring.work.ngens(), budget)
        self.origin: Sample = RootSample(self.space)

    def factors(self, poly: Poly) -> list[Factor]:
        """Return the factors of a polynomial of the ring."""
        return self.space.factors(renamed(poly, self.levels, self.space.ring))

    def polynomial(self, poly: Poly) -> Poly:
        """Take a polynomial of the space back to the ring."""
        return renamed(poly, {level: i for i, level in self.levels.items()}, self.ring.work)

    def formula(self, formula: Formula) -> Formula:
        """Take a formula of the space back to the ring."""
        return formulas.mapped(formula, lambda poly, signs: atom(self.polynomial(poly), signs))

    def node(self, formula: Formula) -> Node:
        """Return a formula of the ring, ready to be evaluated."""
        return self.compiler().node(formula, self.levels)

    def compiler(self) -> Compiler:
        """Return what turns formulas into nodes here."""
        return Compiler(self.space, partial(finite.shortcut, self.space, self.is_generic))


def _order(ring: BlockRing, parts: Sequence[Formula]) -> list[int]:
    used = {i for part in parts for i in formulas.free_names(part) if i >= ring.width}
    return in_order(sorted(used), [a.poly for part in parts for a in formulas.atoms(part)])


def _decided(node: Node, point: Sample, pinned: int) -> Finding:
    found = node.at(point, pinned)
    assert found is not None
    return found


class Truth(Setting):
    """The question whether a formula holds."""

    def __init__(
        self, ring: BlockRing, formula: Formula, order: Sequence[int], budget: float = inf
    ) -> None:
        super().__init__(ring, order, budget)
        self._node = self.node(formula)
        self.recipe = (_question, Truth, ring, formula, tuple(order)) if budget == inf else None

    def at(self, point: Sample, pinned: int) -> Finding:
        found = _decided(self._node, point, pinned)
        return found._replace(value=bool(found.value))


class Number(Setting):
    """The question how many real solutions some systems have together, at the points of a domain."""

    def __init__(
        self,
        ring: BlockRing,
        domain: Formula,
        systems: Sequence[System],
        order: Sequence[int],
        is_generic: bool,
        budget: float = inf,
    ) -> None:
        super().__init__(ring, order, budget)
        self.is_generic, self.given = is_generic, (ring, domain, tuple(systems), tuple(order))
        self.recipe = (_question, Number, *self.given, is_generic) if budget == inf else None
        self._domain, self._parts = self.node(domain), []
        for system in systems:
            guard, rest = system.guard_and_rest()
            block = self.compiler().block(True, system.names, rest, self.levels)
            self._parts.append((self.node(guard), block))

    def at(self, point: Sample, pinned: int) -> Finding:
        if not (inside := _decided(self._domain, point, pinned)).value:
            return inside._replace(value=None)
        total, used = 0, [inside]
        for guard, block in self._parts:
            used.append(found := _decided(guard, point, pinned))
            if found.value:
                used.append(count := _decided(block, point, pinned))
                if count.value == inf:
                    return Finding(inf, united(f.reasons for f in (inside, found, count)))
                total += count.value
        reasons = united(f.reasons for f in used)
        excluded = [f for finding in used for f in finding.excluded]
        return Finding(total, reasons, not total and all(f.is_closed for f in used), excluded)


def _question(kind: Any, ring: BlockRing, *arguments: Any) -> Any:
    """Return a question. A worker makes it once, and so keeps its projections between jobs."""
    return ring.remembered((kind, *arguments), partial(kind, ring, *arguments))


def _hints(setting: Setting, parts: Sequence[Formula]) -> list[Factor]:
    """Return the factors of the short conditions on the parameters alone. Readers know those."""
    own = (
        a
        for part in parts
        for a in formulas.atoms(part)
        if formulas.free_names(a) <= set(setting.levels)
    )
    return [
        f
        for a in own
        if a.poly.number_of_terms() <= STRATEGY.hint_terms
        for f in setting.factors(a.poly)
    ]


def _rewritten(ring: BlockRing, formula: Formula) -> Formula:
    rewriter = Rewriter(ring)
    return rewriter.simplified(rewriter.rewritten(rewriter.simplified(formula, {}), {}), {})


def eliminated(ring: BlockRing, formula: Formula) -> Formula:
    """Return a short equivalent formula without quantifiers, whose names are parameters of the ring."""
    rest = _rewritten(ring, formula)
    is_plain = not formulas.bound_names(rest)
    if rest in (TRUE, FALSE):
        return rest
    order = _order(ring, [rest])
    # A formula without quantifiers is an answer already, so it is shortened only within a budget.
    with suppress(OverBudget):
        budget = STRATEGY.shortening_budget if is_plain and order[1:] else inf
        question = Truth(ring, rest, order, budget)
        found = described(question, bool, _hints(question, [rest]))[0].get(True, FALSE)
        if not is_plain or length(found) <= length(rest):
            return question.formula(found)
    return rest


def elimination_step(problem: Problem, stage: Stage) -> tuple[list[RealCount], list[Stage]]:
    """Eliminate the quantifiers of the formula of a problem, in one step."""
    found = logbook.timed("quantifiers", eliminated, problem.ring, problem.real_conditions())
    return [RealCount(found, 1, False)], []


def some_point(ring: BlockRing, formula: Formula) -> dict[int, Sample] | None:
    """Return a point at which a formula holds, as the sample that ends in each name; ``None`` if there is none."""
    setting = Setting(ring, _order(ring, [formula]))
    node, found = setting.node(formula), list[Sample]()

    def over(point: Sample, pinned: int) -> Finding:
        if (finding := node.at(point, pinned)) is not None:
            found.extend([point] * bool(finding.value))
            return finding
        pieces = cover(point, pinned, over, lambda piece: bool(found))
        reasons = {} if found or pinned >= point.size else reasons_of(pieces)
        return Finding(bool(found), reasons, all(piece.finding.is_closed for piece in pieces))

    over(setting.origin, 0)
    return dict(zip(setting.levels, found[0].chain[1:])) if found else None


def is_satisfiable(ring: BlockRing, formula: Formula, budget: float = inf) -> bool:
    """Tell whether a formula holds at some real point."""
    rest = _rewritten(
        ring, formulas.Quantified(True, tuple(sorted(formulas.free_names(formula))), formula)
    )
    question = Truth(ring, rest, (), budget)
    return bool(question.at(question.origin, 0).value)


def holds_at(ring: BlockRing, formula: Formula, values: Sequence[Any]) -> bool:
    """Tell whether a formula holds at a real algebraic point."""
    order = sorted(formulas.free_names(formula))
    question = _question(Truth, ring, formula, tuple(order))
    point = question.origin.at([values[i - ring.width] for i in order])
    return bool(question.at(point, point.size).value)


def system_of(problem: Problem) -> System:
    """Return all conditions of a problem as one formula."""
    return System(tuple(range(len(problem.ring.spec.variables))), problem.real_conditions())


def counting(problem: Problem, is_generic: bool, order: Sequence[int] | None = None) -> Number:
    """Return the question of the number of real solutions, by default in a good order of the parameters."""
    ring, domain, system = problem.ring, problem.real_points(), system_of(problem)
    systems = ring.remembered(system, partial(substituted, ring, system))
    order = _order(ring, [domain, *(s.body for s in systems)]) if order is None else order
    return _question(Number, ring, domain, systems, tuple(order), is_generic)


def with_rational_values(
    ring: BlockRing, formula: Formula, values: Sequence[Any]
) -> tuple[Formula, dict[int, Any]]:
    """Put in the rational ones among the values of the parameters. Return the others by their positions."""
    rational, irrational = {}, {}
    for i, value in enumerate(values, ring.width):
        if value.parent() is QQ or value.degree() == 1:
            rational[ring.work.gen(i)] = QQ(value)
        else:
            irrational[i] = value
    found = formulas.mapped(
        formula, lambda poly, signs: atom(ring.work(poly.subs(rational)), signs)
    )
    return found, irrational


def count_at(problem: Problem, values: Sequence[Any]) -> float:
    """Return the number of real solutions at a real algebraic point."""
    ring, (names, body) = problem.ring, system_of(problem)
    body, irrational = with_rational_values(ring, body, values)
    question = Number(ring, TRUE, substituted(ring, System(names, body)), list(irrational), False)
    point = question.origin.at(list(irrational.values()))
    return question.at(point, point.size).value


def walls(problem: Problem) -> list[Poly]:
    """Return irreducible polynomials off whose zeros the number of real solutions is locally constant."""
    question = counting(problem, True)
    found = sorted({f for _, f in first_survey(question).walls})
    return [question.polynomial(f.poly) for f in found]


def _on_zeros(zero: Poly, poly: Poly, signs: int) -> Formula:
    """Return what is left of a strict inequality where some polynomial vanishes."""
    return FALSE if poly == zero else formulas.Atom(poly, signs)


def _by_covering(question: Number, given: Formula) -> dict[Any, Formula]:
    found, survey = described(question, lambda value: value is not None, _hints(question, [given]))
    counts = {value: question.formula(formula) for value, formula in found.items()}
    for value, formula in counts.items() if question.is_generic else ():
        used = [a.poly for a in formulas.atoms(found[value])]
        implied = {p for p in used if formulas.mapped(found[value], partial(_on_zeros, p)) == FALSE}
        own = [*(f.poly for n, f in survey.walls if n == value), *used]
        off = (atom(question.polynomial(p), NONZERO) for p in own if p not in implied)
        counts[value] = Simplifier(question.ring).simplified(all_of(formula, *off), {})
    return counts


def _counts(question: Number, given: Formula) -> dict[Any, Formula]:
    """Return the short formulas of a covering, unless that is long and the direct ones can be had."""
    ring, domain, systems, order = question.given
    is_generic, budget = question.is_generic, STRATEGY.covering_budget

    def covered(part: Formula, system: System) -> dict[Any, Formula]:
        return _by_covering(
            Number(ring, part, [system], order, False, STRATEGY.direct_budget), given
        )

    if len(order) >= STRATEGY.direct_from_parameters and signatures.apply_to(systems, is_generic):
        tools = signatures.Tools(
            covered, partial(is_satisfiable, ring, budget=STRATEGY.direct_budget)
        )
        with suppress(OverBudget):
            return _by_covering(Number(ring, domain, systems, order, is_generic, budget), given)
        with suppress(OverBudget):
            return signatures.direct_counts(ring, domain, systems, is_generic, tools)
    return _by_covering(question, given)


def real_counts(problem: Problem, is_generic: bool) -> list[RealCount]:
    """Return the points of each number of real solutions, the largest number first and infinity last."""
    question = counting(problem, is_generic and all(not s.hull.basis for s in problem.segments))
    found = _counts(question, system_of(problem).body)
    return [
        RealCount(found[value], None if value == inf else int(value), question.is_generic)
        for value in sorted(found, key=lambda n: 1 if n == inf else -n)
    ]


def real_counting_step(
    problem: Problem, stage: Stage, *, is_generic: bool = False
) -> tuple[list[RealCount], list[Stage]]:
    """Count on the open cells first, so that there is something to show, and then everywhere."""
    is_first = not stage.is_generic
    title = f"real counts {'on open cells' if is_first else 'everywhere'}"
    found = logbook.timed(title, real_counts, problem, is_first)
    is_done = is_generic or not any(count.is_generic for count in found)
    return found, [] if is_done else [stage._replace(is_generic=True)]


def latest(found: Sequence[RealCount]) -> dict[int | None, Formula]:
    """Return the formula for each number, from the last of the steps that are finished."""
    return {c.number: c.formula for c in found if c.is_generic == found[-1].is_generic}
