"""The graded Betti numbers of the quotient by a homogeneous ideal, by cases.

They are the dimensions of the homology of the Koszul complex on the quotient. On a branch its matrices come from normal forms,
so the rest is ranks by cases. Each Betti number is at most that of the leading ideal, which bounds the degrees. In each degree,
both have the same alternating sum, since they have one Hilbert series (Peeva, Graded Syzygies, theorem 22.9).

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("x^2, a*x*y + y^2", "a").betti_numbers().at([1])
    {(0, 0): 1, (1, 2): 2, (2, 4): 1}
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import combinations, product

from ...core.rings import singular
from ...core.rings.block_ring import BlockRing, graded_ring
from ...core.rings.maps import from_terms, terms
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.segment import Segment
from ...execution.tree import walk
from ..branches import AnyBranch
from ..ideals.invariants import homogeneous_parts, standard_monomials_of
from ..ideals.normal_forms import Basis, monic_basis, normal_form, plain_bases
from ..ideals.values import NOT_HOMOGENEOUS, Ratio, Valued
from ..matrices.grids import Grid, Rows
from ..matrices.ranks import rank_on
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node

#: The nonzero numbers, each after its pair (i, j), ascending.
BettiTable = tuple[tuple[tuple[int, int], int], ...]


def _of_monomials(ring: BlockRing, monomials: Sequence[Exponents]) -> dict[tuple[int, int], int]:
    if not monomials or ring.one in monomials:
        return {} if monomials else {(0, 0): 1}
    graded = graded_ring(ring.field, ring.width)
    return singular.betti_numbers([from_terms(graded, {t: 1}) for t in monomials])


class _Koszul:
    """The Koszul complex on the quotient by a basis."""

    def __init__(self, segment: Segment, basis: Basis) -> None:
        self._ring, self._segment, self._basis = segment.ring, segment, basis
        self._monomials = cache(partial(standard_monomials_of, self._ring, [t for t, _ in basis]))
        self._form, self.differential = cache(self._normal_form), cache(self._differential)

    def _normal_form(self, t: Exponents, k: int) -> Ratio:
        work = self._ring.work
        return normal_form(
            Ratio(self._ring.monomial(t) * work.gen(k), work.one()), self._segment, self._basis
        )

    def generators(self, i: int, j: int) -> list[tuple[tuple[int, ...], Exponents]]:
        """Return a basis of the part of degree j at place i: the choices of i variables, each with a standard monomial."""
        return list(
            product(
                combinations(range(self._ring.width), i), self._monomials(j - i) if j >= i else ()
            )
        )

    def _differential(self, i: int, j: int) -> Rows:
        """Return a matrix with the rank of the map from place i to the one before."""
        ring, zero = self._ring, Ratio(self._ring.work.zero(), self._ring.work.one())
        columns, rows = self.generators(i - 1, j) if i else [], []
        for chosen, t in self.generators(i, j):
            row = dict.fromkeys(columns, zero)
            for position, k in enumerate(chosen):
                above, below = self._form(t, k)
                for s in ParametricPolynomial(ring, above).rows if above else ():
                    face = chosen[:position] + chosen[position + 1 :]
                    row[face, s] = Ratio((-1) ** position * ring.coefficient(above, s), below)
            rows.append(row.values())
        return Grid.of(rows, len(columns)).cleared()


def _tables(segment: Segment, basis: Basis, bounds: Mapping[tuple[int, int], int]) -> list[Valued]:
    """Return the Betti numbers on a part of a branch. In a degree whose bounds all have one parity, none can be lower."""
    complex_ = _Koszul(segment, basis)
    open_degrees = {j for i, j in bounds for k, m in bounds if m == j and (i - k) % 2}

    def step(node: Node) -> tuple[list[Valued], list[Node]]:
        narrowing, numbers = Narrowing(node.segment), dict(bounds)
        rank = cache(lambda i, j: rank_on(complex_.differential(i, j), narrowing))
        for i, j in (place for place in sorted(bounds) if place[1] in open_degrees):
            numbers[i, j] = len(complex_.generators(i, j)) - rank(i, j) - rank(i + 1, j)
        table = tuple(sorted((place, number) for place, number in numbers.items() if number))
        return [Valued(narrowing.segment, table)], narrowing.nodes()

    return walk([Node(segment)], "segments", step)


def betti_tables(branches: Sequence[AnyBranch]) -> list[Valued]:
    """Return the Betti numbers where the ideal is homogeneous in the usual grading."""
    found = []
    for segment, basis in plain_bases(branches):
        ring, reduced = segment.ring, monic_basis(segment, basis)
        mixed, homogeneous = homogeneous_parts(segment, reduced, [(1,) * ring.width])
        found += [Valued(part, NOT_HOMOGENEOUS) for part in mixed]
        for part in homogeneous:
            own = [
                (t, _homogeneous_part(ring, g.numerator, sum(t)))
                for (t, _), g in zip(basis, reduced)
            ]
            found += _tables(part, own, _of_monomials(ring, [t for t, _ in basis]))
    return found


def _homogeneous_part(ring: BlockRing, poly: Poly, top: int) -> Poly:
    return from_terms(ring.work, {e: c for e, c in terms(poly) if sum(e[: ring.width]) == top})
