"""A lower bound on the members of every comprehensive Gröbner basis, and a search for a basis that attains it.

Each member of a basis meets a class of demands. So if some demands cannot be put into k classes, each of which
one polynomial can meet, every basis has more than k members. If they can, one polynomial for each class is a
candidate, and what that fails to meet becomes a further demand. docs/fewest.rst has the proofs.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB, examples
    sage: MinimalCGB(examples.ideal("bad_test")).lower_bound()
    4
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import words
from ...core.rings.protocols import Exponents
from ...core.sets import set_algebra
from ...core.sets.segment import whole_space
from ...core.sets.variety import Variety
from ...execution import progress
from ...strategy import STRATEGY
from ..branches import FaithfulBranch
from ..budget import Budget, OverBudget
from ..colourings import colouring
from ..covering import Coverage, Need
from ..hitting_sets import bits, size
from .demands import Demand, Module, pair, plainly_excludes
from .heights import Heights, primes_in

Members = Sequence[ParametricPolynomial]


class LowerBound(NamedTuple):
    """Every basis has at least so many members, since fewer polynomials cannot meet these demands."""

    number: int
    demands: tuple[Demand, ...]


class _Classes:
    """The demands that are taken into account, one bit for each member that they ask for, and their conflicts."""

    def __init__(self, problem: Problem, pool: Members, budget: Budget) -> None:
        self._problem, self.pool, self._budget = problem, set(pool), budget
        self.demands: dict[int, Demand] = {}
        self.conflicts: list[int] = []
        self._meets: dict[ParametricPolynomial, int] = dict.fromkeys(pool, 0)
        self._modules: dict[int, Module] = {}

    def _known_server(self, chosen: int) -> ParametricPolynomial | None:
        return next((g for g, met in self._meets.items() if not chosen & ~met), None)

    def _module(self, chosen: int) -> Module:
        if chosen not in self._modules:
            progress.pulse()
            demands = [self.demands[bit] for bit in bits(chosen)]
            self._modules[chosen] = Module(self._problem, demands, self._budget)
        return self._modules[chosen]

    def _may_share(self, chosen: int) -> bool:
        has_pair = any(self.demands[bit].is_pair for bit in bits(chosen))
        if size(chosen) < 2 or not has_pair or self._known_server(chosen) is not None:
            return True
        return self._module(chosen).may_serve()

    def add(self, demand: Demand) -> None:
        """Take a further demand into account, with the conflicts between it and each other one."""
        for _ in range(demand.number):
            earlier, bit = dict(self.demands), 1 << len(self.demands)
            self.demands[bit] = demand
            for g in filter(demand.is_met_by, self._meets):
                self._meets[g] |= bit
            for other, known in earlier.items():
                is_plain = plainly_excludes(known, demand) or plainly_excludes(demand, known)
                if known is demand or is_plain:
                    self.conflicts.append(other | bit)

    def _new_conflict(self, classes: Sequence[int]) -> int | None:
        """Return a minimal set of demands in one class that no polynomial can meet. Small modules come first."""
        for members in classes:
            for bit in bits(members):
                for other in bits(members & bit - 1):
                    if not self._may_share(bit | other):
                        return bit | other
        for members in sorted(classes, key=size):
            if not self._may_share(members):
                for bit in bits(members):
                    members -= 0 if self._may_share(members - bit) else bit
                return members
        return None

    def divided(self, most: int) -> list[int] | None:
        """Return at most so many classes that pass the test; ``None`` if there are none."""
        while classes := colouring(sum(self.demands), self.conflicts, most, self._budget):
            if (conflict := self._new_conflict(classes)) is None:
                break
            self.conflicts.append(conflict)
        return classes

    def server(self, chosen: int) -> ParametricPolynomial | None:
        """Return a polynomial for a class, if one is found."""
        if (found := self._known_server(chosen)) is None:
            found = self._module(chosen).server()
        if found is not None and found not in self._meets:
            self._meets[found] = sum(bit for bit, d in self.demands.items() if d.is_met_by(found))
        return found

    def core(self, most: int) -> tuple[Demand, ...]:
        """Return few demands that cannot be put into so many classes, given that all cannot."""
        kept, budget = sum(self.demands), Budget(STRATEGY.short_budget)
        with suppress(OverBudget):
            for demand in reversed(dict.fromkeys(self.demands.values())):
                own = sum(bit for bit, other in self.demands.items() if other is demand)
                if colouring(kept - own, self.conflicts, most, budget) is None:
                    kept -= own
        return tuple(dict.fromkeys(self.demands[bit] for bit in bits(kept)))


class _Search:
    """The best bound and the best basis so far."""

    def __init__(
        self, problem: Problem, branches: Sequence[FaithfulBranch], best: Members, pool: Members
    ) -> None:
        self._problem, self._branches, self._coverage = problem, branches, Coverage.of(branches)
        self._budget = Budget(STRATEGY.budget)
        self.classes = _Classes(problem, [*best, *pool], self._budget)
        self.best, self.number = list(best), 0
        #: Demands that are known, and that no candidate has failed yet.
        self._waiting: list[Demand] = []

    def _pairs(self, needs: Sequence[Need]) -> list[Demand]:
        return [pair(p, t) for segment, t in needs for p in primes_in(segment) or ()]

    def _can_lead(self, prime: Variety, t: Exponents) -> bool:
        return Module(self._problem, [pair(prime, t)], self._budget).may_serve()

    def _witnesses(self) -> Iterator[Need]:
        for p in self.best:
            yield from self._coverage.first_gaps([q for q in self.best if q is not p])

    @cached_property
    def _supplies(self) -> Iterator[list[Demand]]:
        """Lists of demands, each of which takes more work to find than the one before."""

        def supplies() -> Iterator[list[Demand]]:
            yield (pairs := self._pairs(self._coverage.needs))
            yield self._pairs(list(self._witnesses()))
            outside = set_algebra.subtract(
                [whole_space(self._problem.ring)], self._problem.segments
            )
            heights = Heights(self._branches, outside, self._can_lead, self._budget)
            yield from heights.by_depth(pairs)

        return supplies()

    def _unmet(self, candidate: Members) -> Demand | None:
        """Return a new demand that some polynomials fail to meet, if the supplies have one."""
        taken = set(self.classes.demands.values())
        while True:
            for demand in self._waiting:
                self._budget.spend(len(candidate))
                if demand not in taken and sum(map(demand.is_met_by, candidate)) < demand.number:
                    return demand
            if (further := next(self._supplies, None)) is None:
                return None
            self._waiting += further

    def _goes_on(self, classes: Sequence[int]) -> bool:
        """Try one polynomial for each class. Tell whether that gives a smaller basis or a further demand."""
        candidate = sorted({g for g in map(self.classes.server, classes) if g is not None})
        if (demand := self._unmet(candidate)) is None:
            # The gaps of long polynomials are longer still, and take very long to find.
            new = (g for g in candidate if g not in self.classes.pool)
            if any(words(g.poly) > STRATEGY.large_from_terms for g in new):
                return False
            self._budget.spend(sum(words(g.poly) for g in candidate) ** 2)
            if (gap := self._coverage.gap(candidate)) is None:
                self.best = candidate
                return True
            # A known pair can be left open by a class for which no polynomial was found.
            known = self.classes.demands.values()
            if (demand := next((d for d in self._pairs([gap]) if d not in known), None)) is None:
                return False
        self.classes.add(demand)
        return True

    def run(self) -> None:
        """Raise the bound and lower the size of the basis, until they meet or the budget is spent."""
        with suppress(OverBudget):
            while self.number < len(self.best):
                progress.report("members proved necessary", self.number, len(self.best))
                if (classes := self.classes.divided(self.number)) is None:
                    self.number += 1
                elif not self._goes_on(classes):
                    break


def fewest(
    problem: Problem, branches: Sequence[FaithfulBranch], best: Members, pool: Members
) -> tuple[list[ParametricPolynomial], LowerBound]:
    """Return a minimal basis that is no larger than a given one, and a bound. The pool holds polynomials of I."""
    search = _Search(problem, branches, best, pool)
    search.run()
    demands = search.classes.core(search.number - 1) if search.number else ()
    return search.best, LowerBound(search.number, demands)
