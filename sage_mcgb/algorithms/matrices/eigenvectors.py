"""Bases of the eigenspaces of a matrix, by cases. Their entries are polynomials in the eigenvalue.

A rational eigenvalue λ has the kernel of A − λ. For the roots of a factor Q of the characteristic polynomial, take a vector w
with Q(A)·w = 0. Then (Q(x) − Q(A))/(x − A)·w is an eigenvector for each root x. It is nonzero if the vectors Aᵏ·w below the
degree of Q are independent (Krylov, 1931).

If that condition is long, its cases would be unreadable. An eigenvalue with one block then gets all columns of the adjugate of
x − A, since any nonzero one will do. For several blocks, elimination computes modulo the polynomial of the roots.

EXAMPLES::

    sage: from sage_mcgb import ParametricMatrix
    sage: ParametricMatrix("[[0, 1], [a, 0]]").eigenvectors_right().at([4])
    [(-2, [(1, -2)], 1), (2, [(1, 2)], 1)]
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import prod

from ...core.problem import Problem
from ...core.rings.exponents import degree
from ...core.rings.polynomials import coefficients, cost
from ...core.rings.protocols import Poly
from ...core.sets import descriptions
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...execution.tree import walk
from ...strategy import STRATEGY
from ..ideals.divisors import gcd_on
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from .echelon import kernel, primitive
from .grids import Rows, applied, horner, identity, shifted
from .ranks import rank_on
from .roots import Roots, distinct_roots, exactly_these, order_of
from .spectra import (
    Eigenvalues,
    adjugate_columns,
    characteristic_factors,
    minus_the_root,
    spectrum,
)


def _powers(rows: Rows, start: Sequence[Poly], number: int) -> list[list[Poly]]:
    found = [list(start)]
    while len(found) < number:
        found.append(applied(rows, found[-1]))
    return found


def _starts(rows: Rows, poly: Poly, cofactor: Poly, hull: Variety) -> list[list[Poly]]:
    """Return some vectors that a factor of the characteristic polynomial annihilates, those with short powers first."""

    def shortened(start: list[Poly]) -> list[Poly]:
        """A common factor may vanish on a part of the variety, and must then stay."""
        shorter = primitive(start)
        return start if any(map(hull.reduce, horner(poly, rows, shorter)[0])) else shorter

    def weight(start: Sequence[Poly]) -> int:
        powers = _powers(rows, start, order_of(poly))
        return sum(degree(p) * p.number_of_terms() for power in powers for p in filter(None, power))

    images = (
        list(map(hull.reduce, horner(cofactor, rows, unit)[0]))
        for unit in identity(hull.ring, len(rows))
    )
    return sorted(map(shortened, filter(any, images)), key=weight)


def _by_krylov(
    problem: Problem, rows: Rows, roots: Poly, narrowing: Narrowing
) -> list[Poly] | None:
    """Narrow a segment, and return one eigenvector for each of some roots; ``None`` if no start does so simply."""
    one = problem.ring.work.one()
    factors = characteristic_factors(rows, narrowing)
    is_among = [roots == f for f, _ in factors]
    if not any(is_among):
        if roots.number_of_terms() > 2 * STRATEGY.short_up_to_terms:
            return None
        is_among = [bool(order_of(gcd_on(problem, [f, roots], narrowing))) for f, _ in factors]
    poly, cofactor = (
        prod((f**k for (f, k), own in zip(factors, is_among) if own == side), start=one)
        for side in (True, False)
    )
    for start in _starts(rows, poly, cofactor, narrowing.segment.hull):
        trial = narrowing.copy()
        rank = rank_on(_powers(rows, start, order_of(poly)), trial, is_wide=True)
        conditions = (p for q in trial.conditions()[len(narrowing.conditions()) :] for p in q)
        if rank == order_of(poly) and all(
            p.number_of_terms() <= STRATEGY.short_up_to_terms for p in conditions
        ):
            narrowing.become(trial)
            return horner(poly, rows, start)[1]
    return None


def _modulo(vector: Sequence[Poly], poly: Poly, hull: Variety) -> list[Poly]:
    """Return a vector of lower degree than a polynomial, which at each of its roots is a nonzero multiple of the given one."""
    x = poly.parent().gen(0)
    lead = coefficients(poly, x)[-1]
    for k in range(max(map(order_of, vector)), order_of(poly) - 1, -1):
        step = x ** (k - order_of(poly)) * poly
        vector = [lead * p - p.coefficient({x: k}) * step for p in vector]
    return list(map(hull.reduce, vector))


def _split(
    problem: Problem, poly: Poly, entry: Poly, narrowing: Narrowing
) -> tuple[list[Poly], list[Poly]]:
    """Narrow a segment, and return polynomials for those roots at which an entry vanishes, and for the others."""
    common = gcd_on(problem, [poly, entry], narrowing)
    if order_of(common) in (0, order_of(poly)):
        return ([poly], []) if order_of(common) else ([], [poly])
    parts = distinct_roots(problem, [(poly, (0,)), (common, (1,))], narrowing)
    return [f.poly for f, (k,) in parts if k], [f.poly for f, (k,) in parts if not k]


def _by_elimination(
    problem: Problem, rows: Rows, own: Eigenvalues, narrowing: Narrowing
) -> list[Eigenvalues]:
    """Narrow a segment, and eliminate in A − x with pivots that vanish at no root. One that vanishes at some splits them."""
    work = problem.ring.work
    reduced = partial(_modulo, poly=own.roots.poly, hull=narrowing.segment.hull)
    left, pivots = list(map(reduced, shifted(rows, work.one(), -work.gen(0)))), dict[int, int]()
    while len(pivots) + len(own.blocks) < len(rows):
        free = [i for i in range(len(rows)) if i not in pivots.values()]
        places = sorted((cost(p), i, j) for i in free for j, p in enumerate(left[i]) if p)
        for _, i, j in places:
            zeros, others = _split(problem, own.roots.poly, left[i][j], narrowing)
            if zeros and others:
                parts = (own._replace(roots=Roots(f)) for f in (*zeros, *others))
                return [
                    e for part in parts for e in _by_elimination(problem, rows, part, narrowing)
                ]
            if others:
                top, pivots[j] = left[i], i
                left = [
                    reduced([top[j] * p - row[j] * q for p, q in zip(row, top)])
                    if row is not top and row[j]
                    else row
                    for row in left
                ]
                break
    vectors = []
    for k in (k for k in range(len(rows)) if k not in pivots):
        used = {j: left[i] for j, i in pivots.items() if left[i][k]}
        scale = prod((row[j] for j, row in used.items()), start=work.one())
        entries = {j: -row[k] * (scale // row[j]) for j, row in used.items()} | {k: scale}
        vectors.append(
            tuple(primitive(reduced([entries.get(j, work.zero()) for j in range(len(rows))])))
        )
    return [own._replace(vectors=tuple(vectors))]


def _with_vectors(
    problem: Problem, rows: Rows, own: Eigenvalues, narrowing: Narrowing
) -> list[Eigenvalues]:
    poly, hull = own.roots.poly, narrowing.segment.hull
    if own.roots.is_short:
        basis = kernel(minus_the_root(rows, poly), len(rows), narrowing)
        return [own._replace(vectors=tuple(map(tuple, basis)))]
    if len(own.blocks) > 1:
        roots = Roots(exactly_these(problem, own.roots, narrowing))
        return _by_elimination(problem, rows, own._replace(roots=roots), narrowing)
    is_simple = descriptions.is_simple(Segment(hull)) and not own.roots.simple
    if is_simple and (vector := _by_krylov(problem, rows, poly, narrowing)):
        if poly.number_of_terms() <= 2 * STRATEGY.short_up_to_terms:
            vector = _modulo(vector, poly, hull)
        return [own._replace(vectors=(tuple(primitive(vector)),))]
    return [own._replace(vectors=tuple(map(tuple, adjugate_columns(rows, narrowing))))]


def eigenvectors(
    problem: Problem, rows: Rows, narrowing: Narrowing
) -> list[tuple[Segment, list[Eigenvalues]]]:
    """Narrow a segment to where the blocks are constant, and cover that by parts on which one formula gives the vectors."""
    found = spectrum(problem, rows, narrowing)

    def step(node: Node) -> tuple[list[tuple[Segment, list[Eigenvalues]]], list[Node]]:
        part = Narrowing(node.segment)
        is_plainer = (
            node.segment.hull is not narrowing.segment.hull and not node.segment.hull.nonlinear
        )
        groups = spectrum(problem, rows, part) if is_plainer else found
        done = [e for own in groups for e in _with_vectors(problem, rows, own, part)]
        return [(part.segment, done)], part.nodes()

    return walk([Node(narrowing.segment)], "segments", step)
