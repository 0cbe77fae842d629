"""The truth of a formula, or the number of its solutions, at a sample point, with the reasons.

A quantifier covers the line of its variable, and stops at the first piece that decides it. A count
adds up the pieces: a point gives the count over it, and an interval with a solution gives infinity.
Each part of a formula is evaluated as soon as its own variables have values. The variables are
ordered by Brown's heuristic (2004): one of low degree is eliminated first.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("forall x: exists y: y^2 = x^2 + a")
    a >= 0
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import inf, prod
from typing import Protocol

from ...core.rings.maps import renamed
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import ZERO, Atom, Formula, Junction
from .cylindrical import Evaluation, Piece, cover_line, reasons_of, united
from .projection import Factor, Space
from .samples import Sample


class Evaluator(Protocol):
    """A formula or a count, ready to be evaluated. It needs at most ``size`` coordinates."""

    size: int

    def at(self, point: Sample, fixed: int) -> Evaluation | None:
        """Return the value at a point; ``None`` if that needs further coordinates."""


def decided(evaluator: Evaluator, point: Sample, fixed: int) -> Evaluation:
    """Return the value at a point that has all the coordinates that it needs."""
    found = evaluator.at(point, fixed)
    assert found is not None
    return found


class Remembering:
    """An evaluator that does long work, and so does it once for all points with the same first coordinates."""

    size: int

    def over(self, point: Sample, fixed: int) -> Evaluation:
        """Return the value at a point with ``size`` coordinates."""
        raise NotImplementedError

    def at(self, point: Sample, fixed: int) -> Evaluation | None:
        if point.size < self.size:
            return None
        base, key = point.chain[self.size], (self, min(fixed, self.size))
        if key not in base.known:
            base.known[key] = self.over(base, key[1])
        return base.known[key]


class Condition:
    """A product of powers has one of some signs."""

    def __init__(self, powers: Sequence[tuple[Factor, int]], signs: int) -> None:
        self._powers, self._signs = powers, signs
        self.size = 1 + max(f.level for f, _ in powers)

    def at(self, point: Sample, fixed: int) -> Evaluation | None:
        if point.size < self.size:
            return None
        signs = [point.sign(f) ** k for f, k in self._powers]
        holds = bool(self._signs & formulas.sign_bit(prod(signs)))
        used = [self._powers[signs.index(0)]] if 0 in signs else self._powers
        return Evaluation(holds, {f: False for f, _ in used}, holds == bool(self._signs & ZERO))


def _weight(evaluation: Evaluation) -> tuple[object, ...]:
    return max((f.key[:4] for f in evaluation.reasons), default=()), not evaluation.is_closed


class Joined:
    """A conjunction or a disjunction. Parts with quantifiers are asked only if the others leave it open."""

    def __init__(
        self, is_and: bool, plain: Sequence[Evaluator], costly: Sequence[Evaluator] = ()
    ) -> None:
        self._is_and, self._plain = is_and, plain
        self._costly = sorted(costly, key=lambda part: part.size)
        self.size = max((part.size for part in (*plain, *costly)), default=0)

    def at(self, point: Sample, fixed: int) -> Evaluation | None:
        found = [part.at(point, fixed) for part in self._plain]
        if deciding := [f for f in found if f and bool(f.value) != self._is_and]:
            return min(deciding, key=_weight)
        for part in self._costly:
            found.append(evaluation := part.at(point, fixed))
            if evaluation and bool(evaluation.value) != self._is_and:
                return evaluation
        known = [f for f in found if f]
        if len(known) < len(found):
            return None
        return Evaluation(
            self._is_and, united(f.reasons for f in known), all(f.is_closed for f in known)
        )


class Fibre(Remembering):
    """The number of solutions in the variables after the first ``size``, or only whether there is one."""

    def __init__(self, counts: bool, size: int, number: int, body: Evaluator) -> None:
        self._counts, self.size, self._end, self._body = counts, size, size + number, body

    def _settles(self, piece: Piece) -> bool:
        value = piece.evaluation.value
        return bool(value) and (value == inf or not (self._counts and piece.is_point))

    def over(self, point: Sample, fixed: int) -> Evaluation:
        if (found := self._body.at(point, fixed)) is not None:
            if not (self._counts and found.value):
                return found
            return Evaluation(1 if point.size == self._end else inf, found.reasons)
        pieces = cover_line(point, fixed, self.over, self._settles)
        reasons = {} if fixed >= point.size else reasons_of(pieces)
        if self._settles(pieces[0]):
            return Evaluation(inf if self._counts else True, reasons)
        total = sum(piece.evaluation.value for piece in pieces)
        return Evaluation(total, reasons, not total and all(p.evaluation.is_closed for p in pieces))


def in_order(names: Iterable[int], polys: Sequence[Poly]) -> list[int]:
    """Order the names of some polynomials for projection. The last is eliminated first."""
    exponents = [[tuple(e) for e in p.exponents()] for p in polys]

    def difficulty(i: int) -> tuple[int, ...]:
        own = [e for poly in exponents for e in poly if e[i]]
        return max((e[i] for e in own), default=0), max(map(sum, own), default=0), len(own), -i

    return sorted(names, key=difficulty, reverse=True)


#: Given the names, the body, the levels, and what makes the plain evaluator of a body, returns a quicker evaluator.
Shortcut = Callable[
    [Sequence[int], Formula, dict[int, int], Callable[[Formula], Evaluator]], Evaluator
]


class Compiler:
    """Turns formulas into evaluators. ``levels`` gives the level of each name that is free in them."""

    def __init__(self, space: Space, shortcut: Shortcut | None = None) -> None:
        self._space, self._shortcut = space, shortcut

    def block(
        self, counts: bool, names: Sequence[int], body: Formula, levels: dict[int, int]
    ) -> Evaluator:
        """Return the evaluator for some quantifiers, whose variables come right after those that they need."""
        outer = {i: levels[i] for i in sorted(formulas.free_names(body) - set(names))}
        size = 1 + max(outer.values(), default=-1)

        def plain(given: Formula) -> Evaluator:
            order = in_order(names, [part.poly for part in formulas.atoms(given)])
            inner = self.evaluator(given, outer | {i: level for level, i in enumerate(order, size)})
            return Fibre(counts, size, len(names), inner)

        return self._shortcut(names, body, outer, plain) if self._shortcut else plain(body)

    def evaluator(self, formula: Formula, levels: dict[int, int]) -> Evaluator:
        """Return the evaluator for a formula."""
        if isinstance(formula, Atom):
            poly = renamed(formula.poly, levels, self._space.ring)
            signs = formula.signs if poly.lc() > 0 else formulas.mirrored(formula.signs)
            return Condition(self._space.powers(poly), signs)
        if isinstance(formula, Junction):
            groups: tuple[list[Evaluator], list[Evaluator]] = [], []
            for part in formula.parts:
                groups[bool(formulas.bound_names(part))].append(self.evaluator(part, levels))
            return Joined(formula.is_and, *groups)
        if formula.is_exists:
            return self.block(False, formula.names, formula.body, levels)
        return _Negated(self.block(False, formula.names, formulas.negation(formula.body), levels))


class _Negated:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator, self.size = evaluator, evaluator.size

    def at(self, point: Sample, fixed: int) -> Evaluation | None:
        found = self._evaluator.at(point, fixed)
        return found and found._replace(value=not found.value)
