"""The Gröbner system of a comprehensive basis, from its members alone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..core import progress, regions
from ..core.cell import Cell
from ..core.member import Member
from ..core.polynomials import cost, minimal_monomials, normalized
from ..core.singular import Exponents, Poly
from .covering import Goal, covers
from .recursion import Group, Piece, as_piece, step


def partition(whole: Cell | None, members: Sequence[Member]) -> list[Piece]:
    """Split a cell into branches, given members that specialise to a Gröbner basis all over it."""
    pieces: list[Piece] = []
    pending = [] if whole is None else [(whole, list(members))]
    while pending:
        progress.report("branches", len(pieces))
        cell, members = pending.pop()
        ring = cell.ring
        leads: dict[Exponents, list[tuple[Poly, Member]]] = {}
        alive = []
        for member in members:
            row, coefficient = cell.variety.lead(member)
            if coefficient is not None:
                alive.append(member)
                leads.setdefault(member.monomial(row), []).append((coefficient, member))
        special = None if ring.one in leads else _separate(cell, leads.values())
        if special is None:
            monomials = minimal_monomials(sorted(leads, key=ring.variable_key))
            finished, special = step(cell, [], [_choose(cell, t, leads[t]) for t in monomials])
            pieces += [as_piece(*part) for part in finished]
        pending += [(part, alive) for part in special[::-1]]
    return pieces


def _separate(cell: Cell, leads: Iterable[list[tuple[Poly, Member]]]) -> list[Cell] | None:
    """Split off a component on which a leading coefficient vanishes; ``None`` if there is none.

    Without such components the leading monomials hold on a dense set. The minimal ones then
    belong to a Gröbner basis wherever their own coefficients are nonzero.
    """
    if cell.variety.is_known_prime:
        return None
    for tied in leads:
        for coefficient, _ in tied:
            if cell.is_plainly_nonzero(coefficient):
                continue
            closure = cell.variety.saturate((normalized(coefficient),))
            if closure.is_empty:
                return cell.where_zero((coefficient,))
            if closure is not cell.variety:
                rest = cell.minus(closure.basis)
                return cell.where_zero(closure.basis) + ([rest] if rest else [])
    return None


def _choose(cell: Cell, t: Exponents, tied: list[tuple[Poly, Member]]) -> Group:
    """Take the member whose leading coefficient promises the fewest further branches."""

    def trouble(entry: tuple[Poly, Member]) -> int:
        factors = cell.ring.factors(entry[0])
        return sum(cost(f)[0] for f in factors if not cell.is_plainly_nonzero(f))

    plain = (entry for entry in tied if cell.is_plainly_nonzero(entry[0]))
    coefficient, member = next(plain, None) or min(tied, key=trouble)
    return Group(t, (coefficient,), (member,))


class _Options(NamedTuple):
    """A branch with, for each monomial, every member that would serve on all of it."""

    cell: Cell
    serving: list[list[Member]]


def _options(piece: Piece, members: Sequence[Member]) -> _Options:
    return _Options(
        piece.cell,
        [
            [
                m
                for m in members
                if m is chosen or (t in m.rows and covers([Goal(piece.cell, t)], [m]))
            ]
            for t, chosen in zip(piece.monomials, piece.members)
        ],
    )


def _common(options: Sequence[_Options]) -> list[list[Member]] | None:
    columns = zip(*(option.serving for option in options))
    serving = [[m for m in first if all(m in other for other in rest)] for first, *rest in columns]
    return serving if all(serving) else None


def _join(options: Sequence[_Options]) -> _Options | None:
    if (serving := _common(options)) is None:
        return None
    cell = regions.union([option.cell for option in options])
    return None if cell is None else _Options(cell, serving)


def merged(pieces: Sequence[Piece], members: Sequence[Member]) -> list[Piece]:
    """Join branches wherever one basis serves them and their union is locally closed."""
    alike: dict[tuple[Exponents, ...], list[Piece]] = {}
    for piece in pieces:
        alike.setdefault(piece.monomials, []).append(piece)
    result = []
    for done, (monomials, group) in enumerate(alike.items()):
        progress.report("leading ideals merged", done, len(alike))
        if len(group) == 1:
            result += group
            continue
        for cell, serving in regions.merge([_options(piece, members) for piece in group], _join):
            result.append(Piece(cell, monomials, tuple(choices[0] for choices in serving)))
    return sorted(result, key=lambda piece: -piece.cell.variety.dimension)


def compact_system(whole: Cell | None, members: Sequence[Member]) -> list[Piece]:
    """Return a system with few branches, the largest segments first."""
    return merged(partition(whole, members), members)
