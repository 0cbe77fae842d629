"""Cover the line over a sample point by intervals, on each of which some value is constant.

This is the cylindrical algebraic covering of Ábrahám, Davenport, England and Kremer (2021), with
quantifiers as in Kremer and Nalbach (2022). A value comes with its *reasons*: polynomials such that
it is the same on any connected manifold through the point on which they keep their signs. The roots
of the reasons bound an interval, and their projection gives the reasons one level down. So only those
polynomials are projected that matter at a sample, which are far fewer than in a full decomposition.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x, y: x^2 + y^2 < 1 and x*y > a")
    a < 1/2
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

from ...execution import progress
from .numbers import Root
from .projection import Factor
from .samples import Sample

#: For each polynomial, whether it must keep Lazard's valuation too, and not only its sign.
Reasons = dict[Factor, bool]
#: What one sample costs, in operations on terms.
_SAMPLE_COST = 2000


class Evaluation(NamedTuple):
    """A value with its reasons. If ``is_closed``, it also holds on the closure of such a manifold.

    That is so where only weak inequalities decide it, and then spares the algebraic endpoints (Bär,
    Nalbach, Ábrahám and Brown, 2023). A generic count may fail on the zeros of ``excluded``. Since
    those are left out, and it is the same on both of their sides, they need no projection.
    """

    value: Any
    reasons: Reasons
    is_closed: bool = False
    excluded: Sequence[Factor] = ()


def united(groups: Iterable[Reasons]) -> Reasons:
    """Return all of some reasons."""
    found: Reasons = {}
    for group in groups:
        for factor, is_strong in group.items():
            found[factor] = is_strong or found.get(factor, False)
    return found


class Piece(NamedTuple):
    """An open interval or a point around a sample, with the polynomials whose roots are its ends."""

    evaluation: Evaluation
    sample: Sample
    low: Root | None
    high: Root | None
    lower: Factor | None = None
    upper: Factor | None = None

    @property
    def is_point(self) -> bool:
        """Whether it is a single point."""
        return self.low is not None and self.low is self.high

    def span(self) -> tuple[tuple[Any, int], tuple[Any, int]]:
        """Return keys for its first and its last point."""
        step = 0 if self.is_point or self.evaluation.is_closed else 1
        return (self.low.rank if self.low else -inf, step), (
            self.high.rank if self.high else inf,
            -step,
        )

    def holds(self, root: Root) -> bool:
        """Tell whether a number lies in it."""
        start, end = self.span()
        return start <= (root.rank, 0) <= end


def piece_around(sample: Sample, evaluation: Evaluation) -> Piece:
    """Return the largest interval around the last coordinate on which the reasons have no root."""
    base, own = sample.chain[-2], sample.coordinates[-1]
    polys = sorted(f for f in evaluation.reasons if f.level == base.size)
    for f in polys:
        if base.univariate(f) and not sample.sign(f):
            return Piece(evaluation, sample, own, own, f, f)
    low = high = lower = upper = None
    for f in sorted(polys, key=lambda f: not base.univariate(f)):
        for root in base.roots(f):
            if root.rank <= own.rank and (low is None or root.rank > low.rank):
                low, lower = root, f
            if root.rank >= own.rank and (high is None or root.rank < high.rank):
                high, upper = root, f
    return Piece(evaluation, sample, low, high, lower, upper)


def _delineating(factor: Factor, base: Sample) -> list[Factor]:
    """Return what keeps the roots of a polynomial continuous, and their number constant."""
    is_dropping = not all(map(base.sign, factor.leading))
    return [*factor.leading, *factor.discriminant, *(factor.trailing if is_dropping else ())]


def _projected(piece: Piece) -> Reasons:
    """Return the reasons for a piece to extend, with its value, over a manifold around its base."""
    evaluation, sample, _, _, lower, upper = piece
    given, base, found = evaluation.reasons, sample.chain[-2], list[Factor]()
    own = sample.coordinates[-1].rank
    # On a root of an equation, a resultant alone keeps the sign of another polynomial (McCallum 1999).
    is_equation = piece.is_point and lower is not None and bool(base.univariate(lower))
    for f in (f for f in given if f.level == base.size):
        if not is_equation or f is lower or (given[f] and not sample.sign(f)):
            found += _delineating(f, base)
        ranks = [own] if is_equation else [root.rank for root in base.roots(f)]
        if lower and ranks and ranks[0] <= own:
            found += lower.resultant(f)
        if upper and ranks and ranks[-1] >= own:
            found += upper.resultant(f)
    if lower and upper:
        found += lower.resultant(upper)
    return united(
        [{f: s for f, s in given.items() if f.level < base.size}, dict.fromkeys(found, True)]
    )


def reasons_of(pieces: Sequence[Piece]) -> Reasons:
    """Return the reasons for consecutive pieces to keep their values and to leave no gap."""
    joints = (a.upper.resultant(b.lower) for a, b in pairwise(pieces) if a.upper and b.lower)
    return united([*map(_projected, pieces), *(dict.fromkeys(found, True) for found in joints)])


def fewest(pieces: Sequence[Piece]) -> list[Piece]:
    """Return an ascending chain of pieces that covers as much as they all do."""
    chain: list[Piece] = []
    for piece in sorted(
        sorted(pieces, key=lambda p: p.span()[1], reverse=True), key=lambda p: p.span()[0]
    ):
        start, end = piece.span()
        if chain and end <= chain[-1].span()[1]:
            continue
        while len(chain) > 1 and start <= ((last := chain[-2].span()[1])[0], last[1] + 1):
            chain.pop()
        chain.append(piece)
    return chain


def cover_line(
    base: Sample,
    fixed: int,
    examine: Callable[[Sample, int], Evaluation],
    settles: Callable[[Piece], bool] = lambda piece: False,
    is_generic: bool = False,
) -> list[Piece]:
    """Return ascending pieces that cover the line over a point, or one piece that ``settles`` all.

    ``fixed`` counts the first coordinates that stand for single points, and not for intervals. No reasons
    are needed for those. A generic covering leaves out single points.
    """
    gaps: list[tuple[Root | None, Root | None]] = [(None, None)]
    points: dict[Root, Factor | None] = {}  # each with a polynomial that has it as a root
    pieces: list[Piece] = []
    further = fixed + 1 if fixed == base.size else fixed
    while gaps or points:
        progress.pulse()
        base.space.budget.spend(_SAMPLE_COST)
        own = base.between(*gaps[0]) if gaps else next(iter(points))
        sample = base.above(own)
        evaluation = examine(sample, fixed if gaps else further)
        if not gaps and further > fixed:
            piece = Piece(evaluation, sample, own, own, points[own], points[own])
        else:
            piece = piece_around(sample, evaluation)
        if settles(piece):
            return [piece]
        pieces.append(piece)
        remaining: list[tuple[Root | None, Root | None]] = []
        first, last = piece.span()
        for low, high in gaps:
            start, stop = low.rank if low else -inf, high.rank if high else inf
            if last[0] <= start or stop <= first[0]:
                remaining.append((low, high))
                continue
            for is_left, gap, root, end in (
                (start < first[0], (low, piece.low), piece.low, piece.lower),
                (last[0] < stop, (piece.high, high), piece.high, piece.upper),
            ):
                if is_left and root:
                    remaining.append(gap)
                    points.setdefault(root, end)
        gaps = remaining
        points = {} if is_generic else {r: f for r, f in points.items() if not piece.holds(r)}
    return fewest([piece for piece in pieces if not (is_generic and piece.is_point)])
