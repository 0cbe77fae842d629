"""How many real solutions a system has, by the methods that eliminate quantifiers.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^2 + y^2 = a", "a", real=True)[1]
    a = 0
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import inf
from typing import Any, NamedTuple

from ...core.problem import Problem
from ...core.rings.block_ring import BlockRing
from ...core.rings.protocols import Poly, Scalar
from ...core.sets import formulas
from ...core.sets.formulas import FALSE, NONZERO, TRUE, Formula, all_of, atom
from ...strategy import STRATEGY
from ..budget import OverBudget
from . import constants, direct_counts
from .constants import Constants
from .cylindrical import Evaluation, united
from .evaluation import Evaluator, decided
from .partition import described, first_observations
from .quantifiers import is_satisfiable, without_constants
from .rationals import with_rational_values
from .samples import Sample
from .setting import Setting, hints, made_once, projection_order
from .signs import Simplifier
from .substitution import System, substituted


class RealCount(NamedTuple):
    """The real points with a number of real solutions. ``None`` is infinitely many."""

    formula: Formula
    number: int | None
    is_generic: bool


class _OnAWall(Exception):
    """The values of the constants lie on a wall, so a generic count would leave out every point."""


class Number(Setting):
    """The number of real solutions that some systems have together, at the points of a domain."""

    def __init__(
        self,
        ring: BlockRing,
        domain: Formula,
        systems: Sequence[System],
        order: Sequence[int],
        is_generic: bool,
        budget: float = inf,
        held: Constants | None = None,
    ) -> None:
        super().__init__(ring, order, budget, held)
        self.is_generic, self.given = is_generic, (ring, domain, tuple(systems), tuple(order))
        self._domain, self._systems = self.evaluator(domain), systems

    @cached_property
    def _parts(self) -> list[tuple[Evaluator, Evaluator]]:
        """For each system, its conditions on the parameters alone, and its count. That can take a resultant."""
        found = []
        for system in self._systems:
            guard, rest = system.guard_and_rest()
            count = self.compiler().block(True, system.names, rest, self.levels)
            found.append((self.evaluator(guard), count))
        return found

    def at(self, point: Sample, fixed: int) -> Evaluation:
        found = self._at(point, fixed)
        if self.is_generic and self.held:
            zeros = (f for f in (*found.reasons, *found.excluded) if not point.sign(f))
            if any(self.origin.vanishes_wholly(f.poly) for f in zeros):
                raise _OnAWall
        return found

    def _at(self, point: Sample, fixed: int) -> Evaluation:
        if not (inside := decided(self._domain, point, fixed)).value:
            return inside._replace(value=None)
        total, used = 0, [inside]
        for guard, block in self._parts:
            used.append(found := decided(guard, point, fixed))
            if found.value:
                used.append(count := decided(block, point, fixed))
                if count.value == inf:
                    return Evaluation(inf, united(f.reasons for f in (inside, found, count)))
                total += count.value
        reasons = united(f.reasons for f in used)
        excluded = [f for evaluation in used for f in evaluation.excluded]
        return Evaluation(total, reasons, not total and all(f.is_closed for f in used), excluded)


def system_of(problem: Problem) -> System:
    """Return all conditions of a problem as one formula."""
    return System(tuple(range(len(problem.ring.spec.variables))), problem.real_conditions())


def counting(problem: Problem, is_generic: bool, order: Sequence[int] | None = None) -> Number:
    """Return the number of real solutions as a function, by default in a good order of the parameters."""
    ring, domain, system = problem.ring, problem.real_points(), system_of(problem)
    systems = ring.remembered(system, partial(substituted, ring, system))
    order = projection_order(ring, [domain, *(s.body for s in systems)]) if order is None else order
    return made_once(Number, ring, domain, systems, tuple(order), is_generic)


def count_at(problem: Problem, values: Sequence[Scalar]) -> float:
    """Return the number of real solutions at a real algebraic point."""
    ring, (names, body) = problem.ring, system_of(problem)
    body, irrational = with_rational_values(body, dict(enumerate(values, ring.width)))
    function = Number(ring, TRUE, substituted(ring, System(names, body)), list(irrational), False)
    point = function.origin.at(list(irrational.values()))
    return function.at(point, point.size).value


def walls(problem: Problem) -> list[Poly]:
    """Return irreducible polynomials off whose zeros the number of real solutions is locally constant."""
    function = counting(problem, True)
    found = sorted({f for _, f in first_observations(function).walls})
    return [function.polynomial(f.poly) for f in found]


def _on_zeros(zero: Poly, poly: Poly, signs: int) -> Formula:
    """Return what is left of a strict inequality where some polynomial vanishes."""
    return FALSE if poly == zero else formulas.Atom(poly, signs)


def _by_covering(function: Number, given: Formula) -> dict[Hashable, Formula]:
    found, seen = described(function, lambda value: value is not None, hints(function, [given]))
    counts = {value: function.formula(formula) for value, formula in found.items()}
    for value, formula in counts.items() if function.is_generic else ():
        used = [a.poly for a in formulas.atoms(found[value])]
        implied = {p for p in used if formulas.mapped(found[value], partial(_on_zeros, p)) == FALSE}
        own = [*(f.poly for n, f in seen.walls if n == value), *used]
        off = (atom(function.polynomial(p), NONZERO) for p in own if p not in implied)
        counts[value] = Simplifier(function.ring).simplified(all_of(formula, *off), {})
    return counts


def _counts(function: Number, given: Formula) -> dict[Any, Formula]:
    """Return the short formulas of a covering, unless that is long and the direct ones can be had."""
    ring, domain, systems, order = function.given
    is_generic, budget = function.is_generic, STRATEGY.covering_budget

    def covered(part: Formula, system: System) -> dict[Any, Formula]:
        return _by_covering(Number(ring, part, [system], order, False, STRATEGY.budget), given)

    if len(order) >= STRATEGY.direct_from_parameters and direct_counts.apply_to(
        systems, is_generic
    ):
        tools = direct_counts.Tools(covered, partial(is_satisfiable, ring, budget=STRATEGY.budget))
        with suppress(OverBudget):
            return _by_covering(Number(ring, domain, systems, order, is_generic, budget), given)
        with suppress(OverBudget):
            return direct_counts.direct_counts(ring, domain, systems, is_generic, tools)
    return _by_covering(function, given)


def _with_constants_first(
    problem: Problem, system: System, held: Constants, is_generic: bool
) -> dict[Any, Formula]:
    """Count with some constants as the first coordinates, and then put their values in."""
    ring, domain = problem.ring, problem.real_points()
    systems = ring.remembered(system, partial(substituted, ring, system))
    order = projection_order(ring, [domain, *(s.body for s in systems)])
    found = _by_covering(Number(ring, domain, systems, order, is_generic, held=held), system.body)

    def rational(formula: Formula) -> Formula:
        if not is_generic:
            return without_constants(ring, formula, held)
        smaller = constants.off_the_conjugates(ring, formula, held)
        return formulas.interior(without_constants(ring, smaller, held))

    return {value: rational(formula) for value, formula in found.items()}


def real_counts(problem: Problem, is_generic: bool) -> list[RealCount]:
    """Return the points of each number of real solutions, the largest number first and infinity last."""
    is_generic = is_generic and all(not s.hull.basis for s in problem.segments)
    system, held = constants.of_a_system(system_of(problem))
    if held:
        try:
            found = _with_constants_first(problem, system, held, is_generic)
        except _OnAWall:
            return real_counts(problem, False)
    else:
        found = _counts(counting(problem, is_generic), system_of(problem).body)
    return [
        RealCount(found[value], None if value == inf else int(value), is_generic)
        for value in sorted(found, key=lambda n: 1 if n == inf else -n)
    ]
