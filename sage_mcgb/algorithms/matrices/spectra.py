"""The eigenvalues of a square matrix of polynomials, with the sizes of their Jordan blocks, by cases.

The characteristic polynomial is factored once, before any case is made. Matrices from applications are mostly block
triangular, so its factors are small. The blocks of a rational eigenvalue λ are read off the ranks of the powers of A − λ, and
those of the others off the invariant factors of x − A (Gantmacher, The Theory of Matrices, chapter VI).

EXAMPLES::

    sage: from sage_mcgb import parametric_jordan_type
    sage: parametric_jordan_type("[[1, a], [0, 1]]").at([5])
    ((2,),)
"""

from __future__ import annotations

from collections import Counter
from functools import partial
from math import prod
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.parametric import coefficients_of
from ...core.rings.polynomials import coefficients, normalized
from ...core.rings.protocols import Poly
from ...core.sets import descriptions
from ...core.sets.formulas import POSITIVE, Formula, all_of, atom
from ...core.sets.segment import Segment, whole_space
from ..solving import chains
from ..solving.fraction_free import converted, pivoted, restored
from ..systems.narrowing import Narrowing
from ..systems.node_bases import basis_on
from .grids import Rows, applied, horner, identity, shifted
from .ranks import rank_on
from .roots import Roots, Weighted, distinct_roots, factor_powers, for_the_quotient
from .smith import invariant_factors

#: The sizes of the Jordan blocks of one eigenvalue, descending.
Partition = tuple[int, ...]


class Eigenvalues(NamedTuple):
    """Some roots, each with the same blocks.

    If they were asked for, the ``vectors`` are a basis of the eigenspace of each root. Their entries are polynomials in it.
    There may be several for a single block. At each root some are then nonzero, and any of those is a basis.
    """

    roots: Roots
    blocks: Partition
    vectors: tuple[tuple[Poly, ...], ...] = ()

    @property
    def is_a_choice(self) -> bool:
        """Whether the vectors are more than a basis."""
        return len(self.vectors) > len(self.blocks)

    def over(self, denominator: Poly) -> Eigenvalues:
        """Return the same for the matrix divided by a polynomial in the parameters."""
        change = partial(for_the_quotient, denominator=denominator)
        vectors = tuple(tuple(map(change, vector)) for vector in self.vectors)
        roots = self.roots._replace(poly=normalized(chains.primitive(change(self.roots.poly))))
        return Eigenvalues(roots, self.blocks, vectors)


def _diagonal_blocks(rows: Rows) -> list[list[int]]:
    """Return the indices of each block of the finest triangular form: those that reach each other by nonzero entries."""
    reach = [{i, *(j for j, p in enumerate(row) if p)} for i, row in enumerate(rows)]
    for k, beyond in enumerate(reach):
        for own in reach:
            if k in own:
                own |= beyond
    blocks = (sorted(j for j in own if i in reach[j]) for i, own in enumerate(reach))
    return [block for i, block in enumerate(blocks) if block[0] == i]


def _characteristic_factors(rows: Rows, narrowing: Narrowing) -> list[tuple[Poly, int]]:
    ring, found = narrowing.segment.ring, Counter[Poly]()
    for block in _diagonal_blocks(rows):
        own = [[rows[i][j] for j in block] for i in block]
        rest, minor = converted(shifted(own, ring.work(-1), ring.work.gen(0))), None
        while rest:  # the principal minors are monic, so no pivot is zero
            minor, rest = rest[0][0], [row[1:] for row in pivoted(rest, 0, 0, minor)[1:]]
        found.update(dict(factor_powers(restored(minor, narrowing), ring)))
    return list(found.items())


def characteristic_factors(rows: Rows, narrowing: Narrowing) -> list[tuple[Poly, int]]:
    """Return monic polynomials with exponents, whose product is the characteristic polynomial on a segment."""
    ring, hull = narrowing.segment.ring, narrowing.segment.hull
    key = "characteristic", tuple(map(tuple, rows))
    whole = ring.remembered(key, partial(_characteristic_factors, rows, narrowing))
    if not descriptions.is_simple(Segment(hull)):
        return whole
    found = Counter[Poly]()
    for f, k in whole:
        for g, times in factor_powers(hull.reduce(f), ring):
            found[g] += k * times
    return list(found.items())


def characteristic_polynomial(rows: Rows, narrowing: Narrowing) -> Poly:
    """Return that product."""
    powers = (f**k for f, k in characteristic_factors(rows, narrowing))
    return prod(powers, start=narrowing.segment.ring.work.one())


def adjugate_columns(rows: Rows, narrowing: Narrowing) -> list[list[Poly]]:
    """Return the columns of the adjugate of x − A, on a segment."""
    ring = narrowing.segment.ring
    chi = characteristic_polynomial(rows, narrowing)
    if descriptions.is_simple(Segment(hull := narrowing.segment.hull)):
        rows = [list(map(hull.reduce, row)) for row in rows]
    return [horner(chi, rows, unit)[1] for unit in identity(ring, len(rows))]


def algebraic_multiplicities(
    problem: Problem, rows: Rows, narrowing: Narrowing, may_stay_whole: bool
) -> list[tuple[Roots, int]]:
    """Narrow a segment, and return each eigenvalue once, with its multiplicity."""
    factors: list[Weighted] = [(f, (k,)) for f, k in characteristic_factors(rows, narrowing)]
    return [
        (roots, k) for roots, (k,) in distinct_roots(problem, factors, narrowing, may_stay_whole)
    ]


def minus_the_root(rows: Rows, poly: Poly) -> list[list[Poly]]:
    """Return a multiple of A − λ, for the root λ of a linear polynomial."""
    constant, slope = coefficients(poly, poly.parent().gen(0))
    return shifted(rows, slope, constant)


def _blocks_by_ranks(rows: Rows, multiplicity: int, narrowing: Narrowing) -> Partition:
    """Return the blocks of the eigenvalue zero. From each power to the next, the rank drops by the number of larger blocks."""
    drops, columns = list[int](), list(zip(*rows))
    while (left := multiplicity - sum(drops)) > 1 and drops[-1:] != [1]:
        if drops:
            columns = [tuple(map(narrowing.segment.hull.reduce, applied(rows, c))) for c in columns]
        drops.append(len(rows) - rank_on(columns, narrowing) - sum(drops))
    drops += [1] * left
    return tuple(sum(drop > i for drop in drops) for i in range(drops[0]))


def _keep_cyclic(problem: Problem, rows: Rows, narrowing: Narrowing) -> bool:
    """Narrow a segment to where each eigenvalue has one block, and tell whether there are such points.

    They are those at which the adjugate of x − A vanishes for no x. Its ideal holds the characteristic polynomial, which is
    monic, so to eliminate x gives the other points exactly. That is done once for all the long segments of a problem.
    """
    ring, segment = problem.ring, narrowing.segment
    if not descriptions.is_simple(Segment(segment.hull)):
        segment = problem.segments[0] if len(problem.segments) == 1 else whole_space(ring)

    def eliminated() -> list[Poly]:
        entries = (p for column in adjugate_columns(rows, Narrowing(segment)) for p in column if p)
        basis = basis_on(problem._replace(generators=tuple(entries)), segment.hull)
        return [g.poly for g in basis if not ring.has_variables(g.poly)]

    return narrowing.keep_nonzero(
        ring.remembered(("cyclic", tuple(map(tuple, rows)), segment.hull), eliminated)
    )


def _invariant_factors(problem: Problem, rows: Rows, narrowing: Narrowing) -> list[Poly]:
    """Narrow a segment, and return the invariant factors of x − A that are not constant, the minimal polynomial first."""
    if not rows or _keep_cyclic(problem, rows, narrowing):
        return [characteristic_polynomial(rows, narrowing)]
    work = problem.ring.work
    found = invariant_factors(problem, shifted(rows, work(-1), work.gen(0)), narrowing)
    return list(filter(problem.ring.has_variables, found))[::-1]


def spectrum(problem: Problem, rows: Rows, narrowing: Narrowing) -> list[Eigenvalues]:
    """Narrow a segment, and return the eigenvalues with their blocks."""
    roots = algebraic_multiplicities(problem, rows, narrowing, True)
    if all(k == 1 or f.is_short for f, k in roots):
        return [
            Eigenvalues(
                f, _blocks_by_ranks(minus_the_root(rows, f.poly), k, narrowing) if k > 1 else (1,)
            )
            for f, k in roots
        ]
    factors = _invariant_factors(problem, rows, narrowing)
    if len(factors) == 1:
        return [Eigenvalues(f, (k,)) for f, k in roots]
    marked = [(f, tuple(int(i == j) for j in range(len(factors)))) for i, f in enumerate(factors)]
    found = distinct_roots(problem, marked, narrowing, True)
    return [Eigenvalues(f, tuple(filter(None, sizes))) for f, sizes in found]


def jordan_type(problem: Problem, rows: Rows, narrowing: Narrowing) -> tuple[Partition, ...]:
    """Narrow a segment, and return the blocks of each eigenvalue, descending."""
    found = spectrum(problem, rows, narrowing)
    each = (own.blocks for own in found for _ in range(own.roots.number))
    return tuple(sorted(each, reverse=True))


def minimal_polynomial(problem: Problem, rows: Rows, narrowing: Narrowing) -> Poly:
    """Narrow a segment, and return the minimal polynomial up to a factor without zeros."""
    if not all(Roots(f).is_short for f, _ in characteristic_factors(rows, narrowing)):
        return _invariant_factors(problem, rows, narrowing)[0]
    powers = (own.roots.poly ** own.blocks[0] for own in spectrum(problem, rows, narrowing))
    return prod(powers, start=problem.ring.work.one())


def are_similar(problem: Problem, first: Rows, second: Rows, narrowing: Narrowing) -> bool:
    """Narrow a segment, and tell whether two matrices are similar, which is when their invariant factors agree."""
    ring = problem.ring

    def differ(f: Poly, g: Poly) -> bool:
        leads = [coefficients(p, ring.work.gen(0))[-1] for p in (f, g)]
        return narrowing.keep_nonzero(coefficients_of(ring, f * leads[1] - g * leads[0]))

    if differ(*(characteristic_polynomial(rows, narrowing) for rows in (first, second))):
        return False
    factors = [_invariant_factors(problem, rows, narrowing) for rows in (first, second)]
    return len(factors[0]) == len(factors[1]) and not any(map(differ, *factors))


def has_only_real_roots(poly: Poly) -> Formula:
    """Return the condition that all roots of a squarefree polynomial are real.

    Then, and only then, Hermite's matrix of their power sums is positive definite. The roots are scaled by the leading
    coefficient, so that Newton's identities need no division.
    """
    *lower, lead = coefficients(poly, poly.parent().gen(0))
    size = len(lower)
    monic = {k: c * lead ** (k - 1) for k, c in enumerate(lower[::-1], 1)}
    sums = [poly.parent()(size)]
    for k in range(1, 2 * size - 1):
        earlier = sum(monic[i] * sums[k - i] for i in range(1, min(k, size + 1)))
        sums.append(-(k * monic.get(k, 0 * lead) + earlier))
    hankel = ([sums[i : i + k] for i in range(k)] for k in range(2, size + 1))
    minors = (poly.parent().sum(singular.minors(rows, len(rows))) for rows in hankel)
    return all_of(*(atom(minor, POSITIVE) for minor in minors))
