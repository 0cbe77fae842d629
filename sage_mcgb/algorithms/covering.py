"""Covering, the one primitive: which members have a given leading monomial, and where."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..core import progress
from ..core.cell import Cell
from ..core.member import Member
from ..core.polynomials import cost, normalized
from ..core.singular import Exponents, Poly
from .recursion import Piece

_MILD_DEGREE = 6
_MOST_TERMS_IN_A_TRADE = 24


class Goal(NamedTuple):
    """At each point of the cell, a basis needs a member with this leading monomial."""

    cell: Cell
    monomial: Exponents


class Share(NamedTuple):
    """The member serves where the coefficient is nonzero in the cell. No member: a gap."""

    cell: Cell
    member: Member | None = None
    coefficient: Poly = None


def goals_of(pieces: Iterable[Piece]) -> list[Goal]:
    """Return what a basis must cover on these branches."""
    return [Goal(piece.cell, t) for piece in pieces for t in piece.monomials]


def sweep(goal: Goal, members: Iterable[Member], *, disjoint: bool = False) -> Iterator[Share]:
    """Divide the cell of a goal into the shares of the members, and gaps.

    Unless the shares must be ``disjoint``, coefficients of high degree are set to zero together:
    one at a time, they lead through huge varieties to what is mostly an empty set.
    """
    t = goal.monomial
    pending = [(goal.cell, [(m, m.rows[t]) for m in members if t in m.rows])]
    while pending:
        cell, candidates = pending.pop()
        variety = cell.variety
        leading, masked = [], []
        for member, row in candidates:
            top, coefficient = variety.lead(member)
            if top < row:
                masked.append((member, row, coefficient))
            elif top == row:
                if cell.is_plainly_nonzero(coefficient):
                    yield Share(cell, member, coefficient)
                    break
                leading.append((member, row, coefficient))
        else:
            if leading:
                leading.sort(key=lambda entry: cost(entry[2]))
                singly = disjoint or cost(leading[0][2])[0] <= _MILD_DEGREE
                taken, left = (leading[:1], leading[1:]) if singly else (leading, [])
                yield from (Share(cell, member, coefficient) for member, _, coefficient in taken)
                others = [(m, row) for m, row, _ in left + masked]
                pending += [(part, others) for part in cell.where_zero([c for _, _, c in taken])]
                continue
            # Each candidate has a larger monomial on top, and can serve only where that is gone.
            masked = [entry for entry in masked if variety.reduce(entry[0].coefficient(entry[1]))]
            cuts = []
            for _, _, coefficient in masked:
                cuts.append((cell, coefficient))
                rest = cell.minus((coefficient,))
                if rest is None:
                    break
                cell = rest
            else:
                yield Share(cell)
            others = [(m, row) for m, row, _ in masked]
            for whole, coefficient in cuts:
                pending += [(part, others) for part in whole.where_zero((coefficient,))]
            progress.pulse()


def support(goal: Goal, members: Iterable[Member]) -> set[Member] | Goal:
    """Return members that cover a goal together, or else a part of it that none covers."""
    used = set()
    for share in sweep(goal, members):
        if share.member is None:
            return Goal(share.cell, goal.monomial)
        used.add(share.member)
    return used


def gaps(goal: Goal, members: Iterable[Member]) -> Iterator[Goal]:
    """Yield all the parts of a goal that no member covers."""
    return (Goal(s.cell, goal.monomial) for s in sweep(goal, members) if s.member is None)


def parts(goal: Goal, members: Iterable[Member]) -> Iterator[tuple[Cell, Member | None]]:
    """Yield the non-empty parts of the partition, each with the member that serves there."""
    for share in sweep(goal, members, disjoint=True):
        if share.member is None:
            yield share.cell, None
        elif part := share.cell.minus((share.coefficient,)):
            yield part, share.member


def covers(goals: Iterable[Goal], members: Sequence[Member]) -> bool:
    """Tell whether the members leave no gap in any goal."""
    return all(next(gaps(goal, members), None) is None for goal in goals)


def clause(goal: Goal, members: Iterable[Member]) -> list[Member]:
    """Return the members that serve at one point of a goal; every basis needs one of them.

    The point is generic on a component of the largest dimension, which is narrowed down on the way.
    """
    variety, t = goal.cell.variety, goal.monomial
    serving = []
    for member in members:
        row = member.rows.get(t, -1)
        while row >= 0 and (lead := variety.lead(member))[0] <= row:
            top, coefficient = lead
            if not variety.is_known_prime:
                zeros = variety.cut((normalized(coefficient),))
                if zeros.dimension == variety.dimension:
                    variety = zeros
                    continue
            if top == row:
                serving.append(member)
            break
    return serving


class Coverage:
    """Goals, each with the last set of members that covered it, so that few checks repeat.

    ``witnesses`` holds, for each member found essential, the gap that opened without it.
    """

    def __init__(self, goals: Iterable[Goal] = ()) -> None:
        self.goals = list(goals)
        self.supports: list[set[Member] | None] = [None] * len(self.goals)
        self.witnesses: dict[Member, Goal] = {}

    @classmethod
    def of(cls, pieces: Sequence[Piece]) -> Coverage:
        """Return the goals of some branches, supported by their own bases."""
        coverage = cls(goals_of(pieces))
        coverage.supports = [{member} for piece in pieces for member in piece.members]
        return coverage

    def add(self, goal: Goal, used: set[Member]) -> None:
        """Record a further goal and members known to cover it."""
        self.goals.append(goal)
        self.supports.append(used)

    def _doubtful(self, members: Collection[Member]) -> Iterator[int]:
        """Yield the goals whose support is not at hand, the special cells first."""
        available = set(members)
        for i in reversed(range(len(self.goals))):
            used = self.supports[i]
            if used is None or not used <= available:
                yield i

    def gap(self, members: Sequence[Member]) -> Goal | None:
        """Return a gap that the members leave, or ``None`` if they are comprehensive."""
        return next(self.first_gaps(members), None)

    def first_gaps(self, members: Sequence[Member]) -> Iterator[Goal]:
        """Yield one gap for each goal that the members do not cover."""
        for i in self._doubtful(members):
            progress.pulse()
            found = support(self.goals[i], members)
            if isinstance(found, Goal):
                yield found
            else:
                self.supports[i] = found

    def without_redundant(
        self, members: Sequence[Member], order: Sequence[Member] | None = None
    ) -> list[Member]:
        """Drop, in turn, each member that the others cover. By default the largest goes first."""
        kept = sorted(members)
        order = kept[::-1] if order is None else order
        for done, p in enumerate(order):
            progress.report("essentiality checks", done, len(order))
            others = [q for q in kept if q is not p]
            if (gap := self.gap(others)) is None:
                kept = others
            else:
                self.witnesses[p] = gap
        return kept

    def shortened(self, kept: list[Member], spares: Sequence[Member]) -> list[Member]:
        """Trade two or more members for one short spare, while possible.

        ``kept`` comes from ``without_redundant``. A spare can stand in for a member only if it
        serves in that member's witness, which rules out nearly all trades at little cost.
        """
        spares = [q for q in spares if q.poly.number_of_terms() <= _MOST_TERMS_IN_A_TRADE]
        rivals: dict[Member, list[Member]] = {}
        for p in reversed(kept):
            for q in clause(self.witnesses[p], spares):
                rivals.setdefault(q, []).append(p)
        for q in sorted(q for q in rivals if len(rivals[q]) > 1):
            witnesses = dict(self.witnesses)
            trial = self.without_redundant([*kept, q], rivals[q])
            if len(trial) < len(kept):
                others = [p for p in spares if p is not q]
                return self.shortened(self.without_redundant(trial), others)
            self.witnesses = witnesses
        return kept
