"""Smith's normal form of a matrix of polynomials in one variable, by cases.

Elimination with pivots that are units mostly leaves a small matrix, and Euclid's algorithm shrinks any other.
The invariant factors of a small one are the quotients of the greatest common divisors of its minors
(Gantmacher, The Theory of Matrices, chapter VI).

EXAMPLES::

    sage: from sage_mcgb import parametric_smith_form
    sage: parametric_smith_form("[[x, a], [0, x]]", "a").at([5])
    (1, x^2)
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.division import pseudo_step
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...execution import progress
from ...strategy import STRATEGY
from ..ideals.divisors import exact_quotient, gcd_on, monic_on, with_nonzero_lead
from ..ideals.values import Ratio
from ..systems.narrowing import Narrowing
from .grids import Rows


def _unit_pivot(rows: Rows, narrowing: Narrowing) -> tuple[int, int] | None:
    """Return the place of an entry that is a nonzero number at each point, and that fills in least."""
    segment = narrowing.segment
    widths = [sum(map(bool, row)) for row in rows]
    heights = [sum(map(bool, column)) for column in zip(*rows)]
    units = [
        (cost(p), (widths[i] - 1) * (heights[j] - 1), i, j)
        for i, row in enumerate(rows)
        for j, p in enumerate(row)
        if p and not segment.ring.has_variables(p) and segment.is_plainly_nonzero(p)
    ]
    return min(units)[2:] if units else None


def _without_units(rows: Rows, narrowing: Narrowing) -> Rows:
    """Eliminate with units as long as there are any. Each is an invariant factor 1."""
    hull = narrowing.segment.hull
    rows = [list(map(hull.reduce, row)) for row in rows]
    while place := _unit_pivot(rows, narrowing):
        i, j = place
        top, others = rows[i], [*rows[:i], *rows[i + 1 :]]
        columns = [k for k in range(len(top)) if k != j]
        rows = [
            [hull.reduce(top[j] * row[k] - row[j] * top[k]) if row[j] else row[k] for k in columns]
            for row in others
        ]
    return rows


def _by_minors(problem: Problem, rows: Rows, narrowing: Narrowing) -> list[Poly]:
    """Return the invariant factors of a small matrix, as quotients of the gcds of its minors."""
    size = min(len(rows), len(rows[0])) if rows else 0
    divisors = [problem.ring.work.one()] * (size + 1)  # the gcds of the minors of each size
    for k in range(size, 0, -1):
        found = divisors[k] = gcd_on(problem, singular.minors(rows, k), narrowing)
        if found and not problem.ring.has_variables(found):
            break
    return [high and exact_quotient(high, low, narrowing) for low, high in pairwise(divisors)]


def _lowest_pivot(rows: list[list[Poly]], narrowing: Narrowing) -> tuple[int, int] | None:
    """Return the place of an entry of least degree, after narrowing to where its lead is nonzero; ``None`` if all vanish."""
    ring = narrowing.segment.ring

    def awkwardness(place: tuple[int, int]) -> tuple[int, tuple[int, int], int]:
        entry = rows[place[0]][place[1]]
        t = ring.leading_monomial(entry)
        return sum(t), cost(ring.coefficient(entry, t)), entry.number_of_terms()

    while places := [(i, j) for i, row in enumerate(rows) for j, p in enumerate(row) if p]:
        i, j = min(places, key=awkwardness)
        rows[i][j] = with_nonzero_lead(rows[i][j], narrowing)
        if rows[i][j]:
            return i, j
    return None


def _reduce_column(rows: list[list[Poly]], i: int, j: int, narrowing: Narrowing) -> None:
    """Subtract multiples of row i from the others, so that their entries in column j get a lower degree."""
    ring, hull, top = narrowing.segment.ring, narrowing.segment.hull, rows[i]
    t = ring.leading_monomial(top[j])
    monomial, lead = ring.monomial(t), ring.coefficient(top[j], t)
    for row in (row for row in rows if row is not top):
        while row[j] != row[j].reduce([monomial]):
            scale, quotient = pseudo_step(row[j], monomial, lead)
            row[:] = [hull.reduce(scale * p - quotient * q) for p, q in zip(row, top)]


def _split_off(given: Rows, narrowing: Narrowing) -> tuple[Poly, Rows]:
    """Make one entry the only one in its row and its column, by Euclid's algorithm. Return it, and the other rows.

    The matrix may be transposed on the way, which keeps its invariant factors.
    """
    rows = list(map(list, given))
    while place := _lowest_pivot(rows, narrowing):
        progress.pulse()
        i, j = place
        _reduce_column(rows, i, j, narrowing)
        if sum(bool(row[j]) for row in rows) > 1:
            continue
        rows, i, j = list(map(list, zip(*rows))), j, i
        _reduce_column(rows, i, j, narrowing)
        if sum(bool(row[j]) for row in rows) == 1:
            return rows[i][j], [[*row[:j], *row[j + 1 :]] for row in (*rows[:i], *rows[i + 1 :])]
    return rows[0][0], [row[1:] for row in rows[1:]]


def _inserted(
    problem: Problem, factors: Sequence[Poly], entry: Poly, narrowing: Narrowing
) -> list[Poly]:
    """Return the invariant factors after one more diagonal entry. Each pair gives way to its gcd and its lcm."""
    found = []
    for factor in factors:
        common = gcd_on(problem, [factor, entry], narrowing)
        multiple = entry and factor and factor * exact_quotient(entry, common, narrowing)
        found.append(common)
        entry = with_nonzero_lead(multiple, narrowing)
    return [*found, entry]


def invariant_factors(problem: Problem, rows: Rows, narrowing: Narrowing) -> list[Poly]:
    """Narrow a segment, and return the invariant factors up to units. No lead has a zero there."""
    size, diagonal = min(len(rows), len(rows[0])) if rows else 0, []
    rest = _without_units(rows, narrowing)
    while rest and min(len(rest), len(rest[0])) > STRATEGY.all_minors_up_to_size:
        entry, rest = _split_off(rest, narrowing)
        diagonal.append(entry)
        rest = _without_units(rest, narrowing)
    factors = _by_minors(problem, rest, narrowing)
    for entry in diagonal:
        factors = _inserted(problem, factors, entry, narrowing)
    return [problem.ring.work.one()] * (size - len(factors)) + factors


def smith_form(problem: Problem, rows: Rows, narrowing: Narrowing) -> tuple[Ratio, ...]:
    """Narrow a segment, and return the monic diagonal of Smith's form."""
    return tuple(monic_on(narrowing, f) for f in invariant_factors(problem, rows, narrowing))
