"""Divide the real parameter space by the value of a formula or a count, into short sign conditions.

A covering of the whole space gives sample points with their values. From these we guess a short
formula for each value. A further covering, which also follows the guesses, then proves them, or finds
points at which they are wrong, and we guess again. So the result is exact however the guess was made.
If two samples with different values have the same signs, further polynomials are added: derivatives and
projections, which tell them apart in the end by Thom's lemma.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x: x > 0 and x^2 = 2 and a = x").formula()
    'a > 0 and a^2 - 2 = 0'
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations, groupby, pairwise
from operator import methodcaller
from typing import Any, NamedTuple, Protocol

from ...core.rings.exponents import degree
from ...core.rings.protocols import SortKey
from ...core.sets import formulas
from ...core.sets.formulas import NEGATIVE, NONZERO, POSITIVE, ZERO, Atom, Formula
from ...execution import progress
from ...strategy import STRATEGY
from .cylindrical import Evaluation, Piece, cover_line, reasons_of, united
from .evaluation import Compiler, Evaluator
from .projection import Factor
from .samples import Sample
from .separation import Literal, separating


class CellwiseConstant(Protocol):
    """A function on the real points over the ``origin`` with ``size`` coordinates. Where it is ``None``, nothing is asked."""

    size: int
    origin: Sample
    is_generic: bool

    def at(self, point: Sample, fixed: int) -> Evaluation:
        """Return the value at a point, with its reasons."""


class Observations(NamedTuple):
    """What a covering has seen: the value at each sample, and polynomials that may describe the values.

    ``borders`` vanish where the value changes. ``walls`` holds the reasons of each value.
    """

    values: dict[Sample, Hashable]
    borders: dict[Factor, None]
    bounds: dict[Factor, None]
    walls: dict[tuple[Hashable, Factor], None]

    def add(self, other: Observations) -> None:
        """Take in what another covering has seen."""
        for mine, theirs in zip(self, other):
            mine.update(theirs)  # type: ignore[attr-defined]


class _Round:
    """One covering of the space, on whose pieces the value and all the guesses are constant."""

    def __init__(
        self, function: CellwiseConstant, guesses: Sequence[Formula], line: Sequence[Piece] = ()
    ) -> None:
        self._function, self._guesses, self._line = function, guesses, line
        compiler, levels = Compiler(function.origin.space), {i: i for i in range(function.size)}
        self.evaluators: list[Evaluator] = [compiler.evaluator(guess, levels) for guess in guesses]
        self.seen = Observations({}, {}, {}, {})
        self.pieces: list[Piece] = []

    def _leaf(self, point: Sample, fixed: int) -> Evaluation:
        known = next((p for p in self._line if p.holds(point.coordinates[0])), None)
        if known is None:
            found = self._function.at(point, fixed)
        else:  # on a line, the first covering has all values
            ends = [f for f in (known.lower, known.upper) if f]
            found = known.evaluation._replace(reasons=dict.fromkeys(ends, False))
        evaluations = [
            found,
            *filter(None, (evaluator.at(point, fixed) for evaluator in self.evaluators)),
        ]
        reasons = united(f.reasons for f in evaluations)
        if self._function.is_generic and not all(map(point.sign, reasons)):
            return Evaluation(None, {next(f for f in reasons if not point.sign(f)): False})
        self.seen.values[point] = found.value
        walls = () if known else (*found.reasons, *found.excluded)
        self.seen.walls.update(((found.value, f), None) for f in walls)
        return Evaluation(found.value, reasons, all(f.is_closed for f in evaluations))

    def over(self, point: Sample, fixed: int) -> Evaluation:
        """Cover the space over a point. The value is the sequence of those on the pieces."""
        function = self._function
        if point.size == function.size:
            return self._leaf(point, fixed)
        pieces = cover_line(point, fixed, self.over, is_generic=function.is_generic)
        for a, b in pairwise(pieces):
            ends = dict.fromkeys(f for f in (a.upper, b.lower) if f)
            self.seen.bounds.update(ends)
            self.seen.borders.update(ends if a.evaluation.value != b.evaluation.value else {})
        if not point.size:
            self.pieces = pieces
        if point.size == function.origin.size + 1:
            progress.report("real cells", len(self.seen.values))
        value = tuple(value for value, _ in groupby(piece.evaluation.value for piece in pieces))
        reasons = {} if fixed >= point.size else reasons_of(pieces)
        return Evaluation(value, reasons, all(piece.evaluation.is_closed for piece in pieces))


def _simplicity(factor: Factor) -> SortKey:
    return degree(factor.poly), factor.poly.number_of_terms(), factor.key


def _separators(first: Sample, second: Sample, seen: Observations) -> Iterator[Iterable[Factor]]:
    """Yield ever larger families of polynomials, of which one has different signs at two points."""
    space = first.space
    yield (known := [*seen.borders, *seen.bounds, *(f for _, f in seen.walls)])
    # Two numbers with the same signs enclose two roots of one polynomial. There are only finitely
    # many such pairs, whereas a cut between the numbers themselves could approach a root for ever.
    origin, ranks = first.chain[0], sorted(point.coordinates[0].rank for point in (first, second))
    yield [
        space.factor(space.ring.gen(0) - origin.between(low, high).value)
        for f in known
        if not f.level
        for low, high in pairwise(origin.roots(f))
        if ranks[0] <= low.rank and high.rank <= ranks[1]
    ]
    family = dict.fromkeys(known)
    while True:
        new = list(family)
        while new:
            slopes = (f.poly.derivative(x) for f in new for x in f.poly.variables())
            new = list(
                dict.fromkeys(g for p in slopes for g in space.factors(p) if g not in family)
            )
            family |= dict.fromkeys(new)
            yield new
        for f in (upper := sorted(f for f in family if f.level)):
            yield (new := [*f.leading, *f.trailing, *f.discriminant])
            family |= dict.fromkeys(new)
        for f, g in combinations(upper, 2):
            if f.level == g.level:
                yield (new := f.resultant(g))
                family |= dict.fromkeys(new)


def _complete(pool: list[Factor], seen: Observations) -> list[Sample]:
    """Add polynomials until the signs determine the value. Return one sample for each list of signs."""
    groups, used = [list(seen.values)], 0
    while True:
        for f in pool[used:]:
            progress.pulse()
            sign = methodcaller("sign", f)
            groups = [list(part) for g in groups for _, part in groupby(sorted(g, key=sign), sign)]
        used = len(pool)
        pairs = ((g[0], p) for g in groups for p in g if seen.values[p] != seen.values[g[0]])
        if (pair := next(pairs, None)) is None:
            return [group[0] for group in groups]
        for family in _separators(*pair, seen):
            differing = (
                f for f in sorted(family, key=_simplicity) if pair[0].sign(f) != pair[1].sign(f)
            )
            if found := next(differing, None):
                pool.append(found)
                break


def _guesses(
    pool: list[Factor], seen: Observations, wanted: Callable[[Any], bool], is_generic: bool
) -> dict[Hashable, Formula]:
    points = _complete(pool, seen)
    # Even a generic sample may lie on a zero of the pool, so the weak inequalities are always needed.
    relations = [POSITIVE, NEGATIVE, ZERO, POSITIVE | ZERO, NEGATIVE | ZERO, NONZERO]
    relations = [s for s in relations if not is_generic or s not in (ZERO, NONZERO)]
    literals = []
    for f in sorted(pool, key=_simplicity):
        bits = [formulas.sign_bit(point.sign(f)) for point in points]
        literals += [
            Literal(Atom(f.poly, s), sum(1 << i for i, b in enumerate(bits) if b & s))
            for s in relations
        ]
    found, values = {}, [seen.values[point] for point in points]
    for value in filter(wanted, dict.fromkeys(seen.values.values())):
        good = sum(1 << i for i, own in enumerate(values) if own == value)
        found[value] = separating(
            literals, good, (1 << len(points)) - 1 - good, STRATEGY.formula_seeds
        )
    if is_generic:  # off the zeros, a weak inequality is the strict one
        strict = partial(formulas.mapped, change=lambda poly, signs: Atom(poly, signs & NONZERO))
        return {value: strict(formula) for value, formula in found.items()}
    return found


def first_observations(function: CellwiseConstant) -> Observations:
    """Cover the space once."""
    first = _Round(function, ())
    first.over(function.origin, function.origin.size)
    return first.seen


def on_the_line(function: CellwiseConstant) -> tuple[list[Factor], list[Any]]:
    """Return polynomials that vanish wherever the value changes, and the value at each place.

    The places are the intervals that their real roots leave, and those roots, from the left.
    """
    first, origin = _Round(function, ()), function.origin
    first.over(origin, 0)
    cuts = sorted(first.seen.borders)
    marks = sorted((root for f in cuts for root in origin.roots(f)), key=lambda root: root.rank)
    ends = pairwise([None, *marks, None])
    places = [root for low, high in ends for root in (origin.between(low, high), high) if root]
    pieces, values = iter(first.pieces), []
    piece = next(pieces)
    for root in places:  # both ascend
        while not piece.holds(root):
            piece = next(pieces)
        values.append(piece.evaluation.value)
    return cuts, values


def described(
    function: CellwiseConstant, wanted: Callable[[Any], bool], hints: Sequence[Factor] = ()
) -> tuple[dict[Any, Formula], Observations]:
    """Return a formula for each wanted value that occurs. ``hints`` are polynomials worth using.

    For a generic function, the formulas are exact where none of their polynomials and no wall vanishes.
    """
    first = _Round(function, ())
    first.over(function.origin, function.origin.size)
    seen, line = first.seen, first.pieces if function.size == 1 else ()
    pool = list(dict.fromkeys([*hints, *seen.borders]))
    while True:
        guesses = _guesses(pool, seen, wanted, function.is_generic)
        check = _Round(function, list(guesses.values()), line)
        check.over(function.origin, function.origin.size)
        seen.add(check.seen)
        pool += [f for f in check.seen.borders if f not in pool]
        if all(
            (value in guesses or not wanted(value))
            and all(
                bool((found := evaluator.at(point, point.size)) and found.value) == (own == value)
                for own, evaluator in zip(guesses, check.evaluators)
            )
            for point, value in check.seen.values.items()
        ):
            return guesses, seen
