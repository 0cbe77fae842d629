"""Resultants, subresultants and determinants in one or two further names, from their values.

Such a polynomial is dense, and its degrees have plain bounds. So it is determined by its values on a
grid of integers, where FLINT computes with numbers alone (Collins, 1971). That is several times as fast
as any elimination with polynomials.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(flint_from_terms=0, interpolate_from_degree=1):
    ....:     count_solutions("x^3 - 3*x + a", "a")[2]
    (a - 2)*(a + 2) = 0
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import factorial
from typing import Any

from sage.arith.functions import LCM_list

from ...execution import progress
from ...strategy import STRATEGY
from . import flint
from .protocols import Poly, Scalar


def pays(polys: Sequence[Poly], x: Poly | None = None) -> bool:
    """Tell whether some polynomials are long, and hold one or two names other than x."""
    if sum(p.number_of_terms() for p in polys) <= STRATEGY.flint_from_terms:
        return False
    if x is not None and min(p.degree(x) for p in polys) < STRATEGY.interpolate_from_degree:
        return False
    names = {u for p in polys for u in p.variables()} - {x}
    return 0 < len(names) <= 2 and flint.is_usable(polys[0].parent())


def _newton(values: list[Any], u: Any, first: int) -> Any:
    """Return the polynomial in u of least degree that takes some values at consecutive integers."""
    differences = []
    while any(values):
        differences.append(values[0])
        values = [b - a for a, b in pairwise(values)]
    found, scale = 0 * u, 1
    for k in reversed(range(len(differences))):
        progress.pulse()
        found = found * (u - (first + k)) + differences[k] * scale
        scale *= k or 1
    return found / factorial(max(len(differences) - 1, 0))


def _interpolated(
    polys: Sequence[Poly], value: Callable[[list[Any]], list[Any]], bound: Callable[[Poly], int]
) -> list[Poly]:
    """Extend a function of some integers to polynomials with integer coefficients.

    The function returns a list, each of whose entries is a polynomial in its arguments. ``bound`` limits
    the degree of the outcome in a name.
    """
    ring, library = polys[0].parent(), flint.library()
    names = [u for u in ring.gens() if any(p.degree(u) > 0 for p in polys)]
    given = list(map(flint.to_flint, polys))
    gens = given[0].context().gens()

    def over(current: list[Any], open_: list[Poly]) -> list[Any]:
        progress.pulse()
        n, i = bound(open_[0]), ring.gens().index(open_[0])
        grid = range(-(n // 2), n - n // 2 + 1)
        if open_[1:]:
            rows = [over([p.subs({i: a}) for p in current], open_[1:]) for a in grid]
        else:
            tables = [{int(e[i]): c.p for e, c in p.terms()} for p in current]
            lines = [
                library.fmpz_poly([t.get(k, 0) for k in range(max(t, default=0) + 1)])
                for t in tables
            ]
            rows = []
            for a in grid:
                progress.pulse()
                rows.append(value([line(a) for line in lines]))
        return [_newton(list(column), gens[i], grid[0]) for column in zip(*rows)]

    return [flint.from_flint(p, ring) for p in over(given, names)]


def _sylvester(first: Sequence[Scalar], second: Sequence[Scalar], j: int) -> list[Scalar]:
    """Return the coefficients of the subresultant of index j. All lists start with the constant."""
    m, n, library = len(first) - 1, len(second) - 1, flint.library()
    if not j and first[-1] and second[-1]:
        return [library.fmpz_poly(first).resultant(library.fmpz_poly(second))]
    rows = [
        [0] * k + list(poly[::-1]) + [0] * (shifts - 1 - k)
        for poly, shifts in ((first, n - j), (second, m - j))
        for k in range(shifts)
    ]
    minors = ([[*row[: len(rows) - 1], row[-1 - i]] for row in rows] for i in range(j + 1))
    return [library.fmpz_mat(minor).det() for minor in minors]


def subresultant(first: Poly, second: Poly, x: Poly, j: int) -> Poly:
    """Return the subresultant in x of an index below both degrees. That of index 0 is the resultant."""
    m, n = first.degree(x), second.degree(x)
    a, b = first.denominator(), second.denominator()
    columns = [
        p.coefficient({x: k}) for p in (a * first, b * second) for k in range(p.degree(x) + 1)
    ]

    def bound(u: Poly) -> int:  # the second is Bézout's bound, in the two names x and u
        i, k = map(x.parent().gens().index, (x, u))
        d, e = (max(t[i] + t[k] for t in p.exponents()) for p in (first, second))
        plain = (n - j) * first.degree(u) + (m - j) * second.degree(u)
        return plain if j else min(plain, d * e)

    found = _interpolated(columns, lambda v: _sylvester(v[: m + 1], v[m + 1 :], j), bound)
    total = x.parent().sum(c * x**k for k, c in enumerate(found))
    return total * ~(a ** (n - j) * b ** (m - j))


def determinant(rows: Sequence[Sequence[Poly]]) -> Poly:
    """Return the determinant of a square matrix, times a positive integer."""
    scales = [LCM_list([p.denominator() for p in row]) for row in rows]
    scaled = [[p * scale for p in row] for row, scale in zip(rows, scales)]
    n, library = len(rows), flint.library()

    def bound(u: Poly) -> int:
        degrees = [[max(p.degree(u), 0) for p in row] for row in rows]
        # Take out the least degree of each row, and then the largest that is left in each column.
        lows = list(map(min, degrees))
        tops = (max(d - low for d, low in zip(column, lows)) for column in zip(*degrees))
        return min(sum(map(max, degrees)), sum(lows) + sum(tops))

    entries = [p for row in scaled for p in row]
    return _interpolated(entries, lambda v: [library.fmpz_mat(n, n, v).det()], bound)[0]
