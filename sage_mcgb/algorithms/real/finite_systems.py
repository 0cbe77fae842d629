"""Count real solutions by a comprehensive Gröbner system, where the complex ones are finitely many.

On a branch, the solutions move continuously. Their number can change only on its *walls*: where a
leading coefficient vanishes, where the rank of Hermite's matrix drops, or where an inequality newly
vanishes at a solution (Weispfenning 1998; Gaillard and Safey El Din 2024). Between the walls, one exact
count at a sample point is enough. A point on a wall lies on a smaller branch, which has walls of its own,
so only those branches are computed that hold a real sample. This spares the iterated resultants of a
cylindrical decomposition, which are out of reach on several equations.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^2 + y^2 = a, x^2 + x*y + 2*y^2 = 1", "a", real=True)[4]
    (6 - 2*sqrt(2))/7 < a < (6 + 2*sqrt(2))/7
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

from sage.rings.rational_field import QQ

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import BlockRing, RingSpec
from ...core.rings.maps import renamed
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import ZERO, Atom, Formula, all_of, atom
from ...core.sets.segment import Segment, whole_space
from ...core.sets.variety import Variety
from ...strategy import STRATEGY
from ..solving.fibres import fibres
from ..solving.quotient import Quotient
from ..systems.narrowing import Narrowing
from .cylindrical import Evaluation, united
from .evaluation import Evaluator, Remembering, decided
from .numbers import Root
from .projection import Factor, Space
from .real_roots import count_over
from .samples import Sample
from .signs import Simplifier

#: What one count at a rational point costs, in operations on terms.
_COUNT_COST = 50_000


class _Branch(NamedTuple):
    """The points of a variety at which some polynomial of each of the ``conditions`` is nonzero.

    Each polynomial is given by its factors. A *fold* is a simple factor of the determinant of Hermite's
    matrix that is no other wall. On it, exactly two solutions meet.
    """

    conditions: list[list[list[Factor]]]
    folds: list[Factor]
    is_solvable: bool
    is_finite: bool

    def walls_at(self, point: Sample) -> list[Factor]:
        """Return the factors of one polynomial of each condition: one that is nonzero here, if any is."""
        chosen = (
            next((p for p in polys if all(map(point.sign, p))), polys[0])
            for polys in self.conditions
        )
        return [f for poly in chosen for f in poly]

    def failure_at(self, point: Sample) -> list[Factor]:
        """Return factors that vanish at a point outside the branch, and on whose zeros a condition fails."""
        polys = next(c for c in self.conditions if not any(all(map(point.sign, p)) for p in c))
        return list(dict.fromkeys(next(f for f in p if not point.sign(f)) for p in polys))


class FiniteSystem(Remembering):
    """The number of real solutions of several equations.

    Where the complex ones are infinitely many, ``plain`` gives the evaluator that counts by coverings.
    """

    def __init__(
        self,
        space: Space,
        names: Sequence[int],
        conditions: Sequence[Atom],
        levels: dict[int, int],
        plain: Callable[[Formula], Evaluator],
        is_generic: bool,
    ) -> None:
        self.size, self._space = 1 + max(levels.values(), default=-1), space
        self._make_plain, self._is_generic = plain, is_generic
        variables = tuple(f"x{i}" for i in range(len(names)))
        parameters = tuple(f"u{k}" for k in range(self.size))
        blocks = orders.default(len(variables)), orders.default(len(parameters))
        self._ring = ring = BlockRing(RingSpec(QQ, variables, parameters, *blocks))
        places = {i: k for k, i in enumerate(names)}
        places |= {i: ring.width + k for i, k in levels.items()}
        self._conditions = [
            Atom(renamed(poly, places, ring.work), signs) for poly, signs in conditions
        ]
        back = {new: old for old, new in places.items()}
        self._given = partial(renamed, places=back, target=conditions[0].poly.parent())
        self._branch, self._plain = cache(self._new_branch), cache(self._new_plain)

    def _powers(self, poly: Poly) -> list[tuple[Factor, int]]:
        places = {self._ring.width + k: k for k in range(self.size)}
        return self._space.powers(renamed(poly, places, self._space.ring))

    def _factors(self, poly: Poly) -> list[Factor]:
        return [f for f, _ in self._powers(poly)]

    def _new_branch(self, variety: Variety) -> _Branch:
        ring, narrowing = self._ring, Narrowing(Segment(variety))
        equations = tuple(c.poly for c in self._conditions if c.signs == ZERO)
        is_solvable, quotient = fibres(
            Problem(Frame(ring), equations, (whole_space(ring),)), narrowing
        )
        folds = [] if quotient is None else self._narrow_to_one_count(quotient, narrowing)
        conditions = [[self._factors(p) for p in polys if p] for polys in narrowing.conditions()]
        is_finite = quotient is not None or not is_solvable
        return _Branch(conditions, folds, is_solvable, is_finite)

    def _narrow_to_one_count(self, quotient: Quotient, narrowing: Narrowing) -> list[Factor]:
        """Set aside where an inequality newly vanishes at a solution, or solutions meet. Return the folds."""
        size, is_generic = quotient.size, not narrowing.segment.hull.basis
        signed = (c.poly for c in self._conditions if c.signs != ZERO)
        for g in dict.fromkeys(f for poly in signed for f in self._ring.factors(poly)):
            trial = narrowing.copy()
            if quotient.multiplication(g).rank(trial) == size:  # then g vanishes at no solution
                narrowing.become(trial)
            else:
                quotient.trace_form(g).rank(narrowing)
        others = [f for polys in narrowing.conditions() for p in polys for f in self._factors(p)]
        if quotient.hermite.rank(narrowing) < size or not is_generic:
            return []
        powers = self._powers(quotient.hermite.determinant(narrowing))
        return [f for f, k in powers if k == 1 and f not in others]

    def _new_plain(self, variety: Variety) -> Evaluator:
        """Return the count by coverings on a variety, whose linear equations shorten the system."""
        straight = Variety.of(self._ring, [g for g in variety.basis if g not in variety.nonlinear])
        body = all_of(*(atom(straight.reduce(poly), signs) for poly, signs in self._conditions))
        body = Simplifier(self._ring).simplified(body, {})
        return self._make_plain(formulas.mapped(body, lambda p, s: atom(self._given(p), s)))

    def _count_at(self, point: Sample) -> int | None:
        self._space.budget.spend(_COUNT_COST * point.field.degree**2)
        return count_over(point, self._conditions, self._ring.width)

    def _between_walls(self, point: Sample, walls: Sequence[Factor]) -> int | None:
        """Count at a point of the generic branch. One count serves the whole interval between two walls."""
        base, own = point.chain[-2], point.coordinates[-1].rank
        marks = (r for f in walls if f.level == base.size for r in base.roots(f))
        key = self, tuple(walls), sum(mark.rank < own for mark in marks)
        if key not in base.known:
            base.known[key] = self._count_at(point)
        return base.known[key]

    def _on_a_fold(self, point: Sample, fold: Factor, walls: Sequence[Factor]) -> int | None:
        """Count where exactly two solutions meet. They are real on one side only, if the line crosses."""
        base, slope = point.chain[-2], self._space.factors(fold.poly.derivative(fold.variable))
        if fold.level != base.size or not all(map(point.sign, slope)):
            return None
        marks = [r for f in walls if f.level == base.size for r in base.roots(f)]
        sides = [
            self._between_walls(base.above(r), walls)
            for r in _beside(base, point.coordinates[-1], marks)
        ]
        left, right = sides
        return None if left is None or right is None else (left + right) // 2

    def _on_branch(
        self, point: Sample, branch: _Branch, equations: list[Factor]
    ) -> Evaluation | None:
        """Return the count that a branch gives at a point of its variety; ``None`` if it gives none there."""
        walls = branch.walls_at(point)
        zeros = list(dict.fromkeys(f for f in walls if not point.sign(f)))
        if self._is_generic and not branch.is_solvable:
            return Evaluation(0, {}, excluded=walls)
        if self._is_generic and zeros:
            return Evaluation(0, {zeros[0]: True})  # this point is left out
        number = None
        if len(zeros) == 1 and zeros[0] in branch.folds:
            number = self._on_a_fold(point, zeros[0], walls)
        elif not zeros and not branch.is_solvable:
            number = 0
        elif not zeros and branch.is_finite:
            number = self._count_at(point) if equations else self._between_walls(point, walls)
        reasons = united([dict.fromkeys(equations, False), dict.fromkeys(walls, True)])
        return None if number is None else Evaluation(number, reasons)

    def over(self, point: Sample, fixed: int) -> Evaluation:
        """Descend to the branch that holds a point, and count there."""
        ring, equations = self._ring, list[Factor]()
        variety, places = whole_space(ring).hull, {k: ring.width + k for k in range(self.size)}
        needs_reasons = fixed < self.size
        while self.size:
            branch = self._branch(variety)
            if (found := self._on_branch(point, branch, equations)) is not None:
                return found
            if not needs_reasons or all(map(point.sign, branch.walls_at(point))):
                break
            further = branch.failure_at(point)
            variety = variety.cut(tuple(renamed(f.poly, places, ring.work) for f in further))
            equations += further
        if not needs_reasons and (number := self._count_at(point)) is not None:
            return Evaluation(number, {})
        found = decided(self._plain(variety), point, fixed)
        return found._replace(reasons=united([dict.fromkeys(equations, False), found.reasons]))


def _beside(base: Sample, root: Root, marks: Sequence[Root]) -> tuple[Root, Root]:
    """Return rational numbers on both sides of a root, with none of some others in between."""
    low = max((m for m in marks if m.rank < root.rank), key=lambda m: m.rank, default=None)
    high = min((m for m in marks if m.rank > root.rank), key=lambda m: m.rank, default=None)
    return base.between(low, root), base.between(root, high)


class _Void:
    """The generic count of equations in one variable, given the factors of their nonzero resultant."""

    size = 0

    def __init__(self, walls: Sequence[Factor]) -> None:
        self._walls = walls

    def at(self, point: Sample, fixed: int) -> Evaluation:
        return Evaluation(0, {}, excluded=self._walls)


def shortcut(
    space: Space,
    is_generic: bool,
    names: Sequence[int],
    body: Formula,
    levels: dict[int, int],
    plain: Callable[[Formula], Evaluator],
) -> Evaluator:
    """Return the evaluator of a block: by walls if it is a system of as many equations as variables."""
    parts = formulas.conjuncts(body)
    conditions = [part for part in parts if isinstance(part, Atom)]
    equations = sorted((c.poly for c in conditions if c.signs == ZERO), key=cost)
    if is_generic and len(names) == 1 < len(equations):
        x = equations[0].parent().gen(names[0])
        if wall := singular.resultant(equations[0], equations[1], x):
            return _Void(space.factors(renamed(wall, levels, space.ring)))
    is_square = len(equations) >= max(STRATEGY.walls_from_equations, len(names)) and names
    if len(conditions) < len(parts) or not is_square:
        return plain(body)
    return FiniteSystem(space, names, conditions, levels, plain, is_generic)
