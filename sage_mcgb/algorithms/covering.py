"""Covering: on which part of a segment does some polynomial have a given leading monomial?

Polynomials of I specialise to a Gröbner basis at a point exactly if each minimal generator t of the
leading ideal there is the leading monomial of one of them. A polynomial *serves* t where its
coefficient of t is nonzero and all higher ones vanish. We remove these sets from the segment one
after another. What is left is a *gap*. This is the branch partition of Kapur and Yang (ISSAC 2015),
and every algorithm on bases rests on it.

EXAMPLES::

    sage: from sage_mcgb import verify_basis
    sage: verify_basis("a*x + 1, x", parameters="a").counterexample()
    On a != 0: no member has the leading monomial 1; for example at a = 1
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from ..core.rings.parametric import ParametricPolynomial
from ..core.rings.polynomials import cost, normalized
from ..core.rings.protocols import Exponents
from ..core.sets import residues
from ..core.sets.segment import Segment
from ..execution import progress
from ..strategy import STRATEGY
from .branches import AnyBranch, FaithfulBranch, UnliftedBranch

B = TypeVar("B", FaithfulBranch, UnliftedBranch)


class Need(NamedTuple):
    """At each point of the segment, a basis needs a member with this leading monomial."""

    segment: Segment
    monomial: Exponents


class Part(NamedTuple):
    """A part of a branch partition: the member serves where the coefficient is nonzero.

    A part without a member is a gap.
    """

    segment: Segment
    member: ParametricPolynomial | None = None
    coefficient: Any = None


def needs_of(branches: Iterable[AnyBranch]) -> list[Need]:
    """Return what a basis must cover on these branches."""
    return [Need(branch.segment, t) for branch in branches for t in branch.monomials]


def branch_partition(
    need: Need, members: Iterable[ParametricPolynomial], *, disjoint: bool = False
) -> Iterator[Part]:
    """Divide the segment of a need into the parts where each member serves, and gaps.

    Unless the parts must be ``disjoint``, coefficients of high degree are set to zero together:
    one at a time, they lead through huge varieties to what is mostly an empty set.
    """
    t = need.monomial
    pending = [(need.segment, [(m, m.rows[t]) for m in members if t in m.rows])]
    while pending:
        segment, candidates = pending.pop()
        variety = segment.hull
        leading, masked = [], []
        for member, row in candidates:
            top, coefficient = variety.lead(member)
            if top < row:
                masked.append((member, row, coefficient))
            elif top == row:
                if segment.is_plainly_nonzero(coefficient):
                    yield Part(segment, member, coefficient)
                    break
                leading.append((member, row, coefficient))
        else:
            if leading:
                leading.sort(key=lambda entry: cost(entry[2]))
                taken = leading[:1]
                if not disjoint and cost(leading[0][2])[0] > STRATEGY.cut_together_from_degree:
                    chosen = residues.likely_generators(variety, [c for _, _, c in leading])
                    taken = [leading[i] for i in chosen]
                left = [entry for entry in leading if not any(entry is own for own in taken)]
                yield from (Part(segment, member, coefficient) for member, _, coefficient in taken)
                others = [(m, row) for m, row, _ in left + masked]
                pending += [(part, others) for part in segment.where_zero([c for _, _, c in taken])]
                continue
            # Each candidate has a larger monomial on top, and can serve only where that is gone.
            masked = [entry for entry in masked if variety.reduce(entry[0].coefficient(entry[1]))]
            cuts = []
            for _, _, coefficient in masked:
                cuts.append((segment, coefficient))
                rest = segment.minus((coefficient,))
                if rest is None:
                    break
                segment = rest
            else:
                yield Part(segment)
            others = [(m, row) for m, row, _ in masked]
            for whole, coefficient in cuts:
                pending += [(part, others) for part in whole.where_zero((coefficient,))]
            progress.pulse()


def find_covering(
    need: Need, members: Iterable[ParametricPolynomial]
) -> set[ParametricPolynomial] | Need:
    """Return members that cover a need together, or else a part of it that none covers."""
    used = set()
    for part in branch_partition(need, members):
        if part.member is None:
            return Need(part.segment, need.monomial)
        used.add(part.member)
    return used


def gaps(need: Need, members: Iterable[ParametricPolynomial]) -> Iterator[Need]:
    """Yield all the parts of a need that no member covers."""
    return (
        Need(s.segment, need.monomial) for s in branch_partition(need, members) if s.member is None
    )


def exact_partition(
    need: Need, members: Iterable[ParametricPolynomial]
) -> Iterator[tuple[Segment, ParametricPolynomial | None]]:
    """Yield the non-empty parts of the partition, each with the member that serves there."""
    for part in branch_partition(need, members, disjoint=True):
        if part.member is None:
            yield part.segment, None
        elif rest := part.segment.minus((part.coefficient,)):
            yield rest, part.member


def covers(needs: Iterable[Need], members: Sequence[ParametricPolynomial]) -> bool:
    """Tell whether the members leave no gap in any need."""
    return all(next(gaps(need, members), None) is None for need in needs)


def clause(need: Need, members: Iterable[ParametricPolynomial]) -> list[ParametricPolynomial]:
    """Return the members that serve at one point of a need; every basis needs one of them.

    The point is generic on a component of the largest dimension, which is narrowed down on the way.
    """
    variety, t = need.segment.variety, need.monomial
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
    """All that a comprehensive basis must cover.

    Each need remembers the last members that covered it, and is checked again only if one of them goes.

    ``witnesses`` holds, for each member found essential, the gap that opened without it.
    """

    def __init__(self, needs: Iterable[Need] = ()) -> None:
        self.needs = list(needs)
        self.coverings: list[set[ParametricPolynomial] | None] = [None] * len(self.needs)
        self.witnesses: dict[ParametricPolynomial, Need] = {}

    @classmethod
    def of(cls, branches: Sequence[FaithfulBranch]) -> Coverage:
        """Return the needs of some branches, covered by their own bases."""
        coverage = cls(needs_of(branches))
        coverage.coverings = [{member} for branch in branches for member in branch.members]
        return coverage

    def add(self, need: Need, used: set[ParametricPolynomial]) -> None:
        """Record a further need and members known to cover it."""
        self.needs.append(need)
        self.coverings.append(used)

    def _doubtful(self, members: Collection[ParametricPolynomial]) -> Iterator[int]:
        """Yield the needs whose covering is not at hand, the special segments first."""
        available = set(members)
        for i in reversed(range(len(self.needs))):
            used = self.coverings[i]
            if used is None or not used <= available:
                yield i

    def gap(self, members: Sequence[ParametricPolynomial]) -> Need | None:
        """Return a gap that the members leave, or ``None`` if they are comprehensive."""
        return next(self.first_gaps(members), None)

    def first_gaps(self, members: Sequence[ParametricPolynomial]) -> Iterator[Need]:
        """Yield one gap for each need that the members do not cover."""
        for i in self._doubtful(members):
            progress.pulse()
            found = find_covering(self.needs[i], members)
            if isinstance(found, Need):
                yield found
            else:
                self.coverings[i] = found

    def without_redundant(
        self,
        members: Sequence[ParametricPolynomial],
        order: Sequence[ParametricPolynomial] | None = None,
    ) -> list[ParametricPolynomial]:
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

    def shortened(
        self, kept: list[ParametricPolynomial], spares: Sequence[ParametricPolynomial]
    ) -> list[ParametricPolynomial]:
        """Trade two or more members for one short spare, while possible.

        ``kept`` comes from ``without_redundant``. A spare can stand in for a member only if it
        serves in that member's witness, which rules out nearly all trades at little cost.
        """
        spares = [q for q in spares if q.poly.number_of_terms() <= 2 * STRATEGY.short_up_to_terms]
        if not spares or len(kept) < 2:
            return kept
        rivals: dict[ParametricPolynomial, list[ParametricPolynomial]] = {}
        for p in reversed(kept):
            gap = self.witnesses[p]
            for q in () if gap.segment.hull.is_large else clause(gap, spares):
                rivals.setdefault(q, []).append(p)
        for q in sorted(q for q in rivals if len(rivals[q]) > 1):
            witnesses = dict(self.witnesses)
            trial = self.without_redundant([*kept, q], rivals[q])
            if len(trial) < len(kept):
                others = [p for p in spares if p is not q]
                return self.shortened(self.without_redundant(trial), others)
            self.witnesses = witnesses
        return kept


def one_for_each(branch: B) -> list[B]:
    """Split a branch until one of its members serves for each monomial."""
    if len(branch.members) == len(branch.monomials):
        return [branch]
    so_far: tuple[Any, ...] = ()
    parts = [(branch.segment, so_far)]
    for t in branch.monomials:
        forms = [g for g in branch.members if branch.segment.hull.lead(g)[0] == g.rows.get(t)]
        refined: list[tuple[Segment, tuple[Any, ...]]] = []
        for segment, so_far in parts:
            found = exact_partition(Need(segment, t), forms) if forms[1:] else [(segment, forms[0])]
            refined += [(part, (*so_far, g)) for part, g in found]
        parts = refined
    return [branch._replace(segment=segment, members=chosen) for segment, chosen in parts]
