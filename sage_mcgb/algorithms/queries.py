"""What a branch says about the solutions, and where a polynomial follows from the system."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ..core import order as orders
from ..core import regions, singular
from ..core.cell import Cell
from ..core.member import Member
from ..core.polynomials import count_standard_monomials, divides
from ..core.ring import BlockRing
from ..core.singular import Exponents, Poly
from ..core.variety import Variety
from .problem import Problem
from .recursion import Piece
from .runners import Inline
from .search import Search


def dimension(piece: Piece) -> int:
    """Return the dimension of the solutions at each point of a branch; -1 if there are none."""
    ring = piece.cell.ring
    if ring.one in piece.monomials:
        return -1
    leads = [ring.monomial(t) for t in piece.monomials]
    return singular.dimension(leads, ring.work) - ring.work.ngens() + len(ring.spec.variables)


def solution_count(piece: Piece) -> int | None:
    """Return the number of solutions with multiplicity; ``None`` for infinitely many."""
    found = dimension(piece)
    if found:
        return 0 if found < 0 else None
    return count_standard_monomials(piece.monomials)


def _coefficients(ring: BlockRing, poly: Poly) -> list[Poly]:
    column = Member(ring, poly)
    return [column.coefficient(row) for row in range(len(column.rows))] if poly else []


def _remainder(poly: Poly, basis: Sequence[tuple[Exponents, Poly]], variety: Variety) -> Poly:
    """Pseudo-divide: multiply by leading coefficients of the basis, and cancel what they lead."""
    ring = variety.ring
    while poly := variety.reduce(poly):
        rows = Member(ring, poly).rows
        found = next(((s, t, g) for s in rows for t, g in basis if divides(t, s)), None)
        if found is None:
            break
        s, t, g = found
        shift = ring.monomial(tuple(a - b for a, b in zip(s, t)))
        poly = ring.coefficient(g, t) * poly - ring.coefficient(poly, s) * shift * g
    return poly


def _tidy(poly: Poly, t: Exponents, variety: Variety) -> Poly:
    """Divide by the content, and by the leading coefficient if it is a unit on the closure."""
    ring = variety.ring
    poly //= reduce(lambda a, b: a.gcd(b), _coefficients(ring, poly))
    lead = ring.coefficient(poly, t)
    if not lead.is_constant() and variety.cut((lead,)).is_empty:
        [[inverse]] = singular.cofactors([lead], variety.basis, [ring.work.one()])
        poly = variety.reduce(inverse * poly)
    return ring.monic(poly)


def reduced_basis(piece: Piece) -> list[Poly]:
    """Return polynomials that specialise to the reduced basis, up to scalars, on a branch."""
    ring, variety = piece.cell.ring, piece.cell.variety.radical
    if ring.one in piece.monomials:
        return [ring.work.one()]
    basis: list[tuple[Exponents, Poly]] = []
    for t, member in zip(piece.monomials, piece.members):
        basis.append((t, _tidy(_remainder(member.poly, basis, variety), t, variety)))
    return [g for _, g in basis]


def where_in_ideal(pieces: Sequence[Piece], poly: Poly) -> list[Cell]:
    """Return disjoint cells that make up the points where a polynomial lies in the ideal."""
    cells = []
    for piece in pieces:
        basis = list(zip(piece.monomials, reduced_basis(piece)))
        rest = _remainder(poly, basis, piece.cell.variety.radical)
        cells += piece.cell.where_zero(_coefficients(piece.cell.ring, rest))
    return cells


def where_in_radical(problem: Problem, poly: Poly) -> list[Cell]:
    """Return the points where a polynomial vanishes on all solutions: 1 − z·poly leaves none."""
    ring = problem.ring
    names = ("auxiliary z", *ring.spec.variables)
    wider = BlockRing(
        ring.spec._replace(variables=names, order=orders.named("degrevlex", len(names)))
    )
    generators = [wider.adopt(f, ring) for f in problem.generators]
    generators.append(1 - wider.work.gen(0) * wider.adopt(poly, ring))
    extended = Problem(wider, tuple(generators), regions.adopt(problem.cell, wider))
    found = Search.start(extended).explore(Inline(extended))
    cells = [regions.adopt(s.cell, ring) for s in found if wider.one in s.monomials]
    return [cell for cell in cells if cell is not None]
