"""Check a basis or a system that somebody else supplies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..core import regions
from ..core.cell import Cell
from ..core.exponents import Divisors
from ..core.member import Member
from ..core.parcel import Parcel
from ..core.singular import Poly
from .covering import Coverage, Goal, covers, gaps, goals_of
from .lifting import complete
from .partition import compact_system, merged, partition
from .problem import Problem
from .recursion import Piece
from .runners import Inline
from .search import Search, ideal_basis
from .strata import Stratum, basis_on, first_engine


class Findings(NamedTuple):
    """The positions of the polynomials at fault, and a gap if the polynomials leave one."""

    unfaithful: list[int]
    gap: Goal | None
    redundant: list[int]


def outside_ideal(
    problem: Problem, polys: Sequence[Poly], known: Parcel[list[Poly]] | None = None
) -> list[int]:
    """Return the positions of the polynomials that do not lie in I."""
    if known is not None:
        basis = known.open()
    else:
        basis, _ = basis_on(problem, problem.ring.space, first_engine(problem))
    divisors = Divisors(basis)
    return [i for i, p in enumerate(polys) if divisors.remainder(p)]


def examine(
    problem: Problem,
    strata: Sequence[Stratum],
    known: Parcel[list[Poly]] | None,
    polys: Sequence[Poly],
    minimality: bool = True,
) -> Findings:
    """Decide whether polynomials are faithful, comprehensive and, if asked, minimal."""
    ring = problem.ring
    unfaithful = outside_ideal(problem, polys, known)
    coverage = Coverage(Goal(s.cell, t) for s in strata for t in s.monomials)
    given = [ring.member(p) if p else None for p in polys]
    members = ring.members(p for i, p in enumerate(polys) if i not in unfaithful)
    gap = coverage.gap(members)
    if gap is not None or unfaithful or not minimality:
        return Findings(unfaithful, gap, [])

    def is_spare(p: Member | None) -> bool:
        if p is None or given.count(p) > 1:
            return True
        return coverage.gap([q for q in members if q is not p]) is None

    return Findings([], None, [i for i, p in enumerate(given) if is_spare(p)])


def system_of(
    problem: Problem,
    strata: Sequence[Stratum],
    known: Parcel[list[Poly]] | None,
    polys: Sequence[Poly],
) -> tuple[Findings, list[Piece]]:
    """Examine polynomials, and return their compact system too if they are a basis."""
    findings = examine(problem, strata, known, polys, minimality=False)
    if findings.unfaithful or findings.gap:
        return findings, []
    return findings, compact_system(problem.cell, problem.ring.members(polys))


def lacking(problem: Problem, polys: Sequence[Poly]) -> list[Member]:
    """Return members, each of them needed, that make polynomials of I comprehensive."""
    search = Search.start(problem)
    strata = search.explore(Inline(problem))
    basis = ideal_basis(problem, search.basis)
    given = problem.ring.members(polys)
    start = problem.ring.members([*polys, *problem.generators, *basis])
    pool, coverage = complete(problem, strata, start, basis)
    kept = coverage.without_redundant(pool, [p for p in pool[::-1] if p not in given])
    return [p for p in kept if p not in given]


def gap_on(cell: Cell, members: Sequence[Member], strata: Sequence[Stratum]) -> Goal | None:
    """Return a part of a cell on which members of I do not specialise to a Gröbner basis."""
    for stratum in strata:
        if common := regions.intersection(cell, stratum.cell):
            for t in stratum.monomials:
                if gap := next(gaps(Goal(common, t), members), None):
                    return gap
    return None


def refined(branches: Sequence[tuple[Cell, Sequence[Member]]]) -> list[Piece]:
    """Make correct branches disjoint, with minimal bases and determined leading monomials.

    A point in several branches goes to the first. A branch that needs no split stays whole.
    """
    pieces: list[Piece] = []
    for i, (given, members) in enumerate(branches):
        for cell in regions.subtract([given], [earlier for earlier, _ in branches[:i]]):
            parts = partition(cell, members)
            whole = parts[0]._replace(cell=cell)
            if all(
                covers([goal], [m]) for goal, m in zip(goals_of([whole]), whole.members)
            ) and all(part.monomials == whole.monomials for part in parts):
                pieces.append(whole)
            else:
                pieces += merged(parts, members)
    return pieces
