"""The paper's operations on a faithful system: Preprocess, CheckEssential, UpdateCGS, MCGBMain."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.member import Member
from .covering import Coverage, Goal, parts
from .recursion import Piece


def _replaced(piece: Piece, p: Member, q: Member) -> tuple[Member, ...]:
    return tuple(q if member is p else member for member in piece.members)


def is_parametric_multiple(p: Member, f: Member) -> bool:
    """Tell whether p = c·f for some c in K[U]."""
    if p.rows.keys() != f.rows.keys():
        return False
    multiplier, remainder = p.coefficient(0).quo_rem(f.coefficient(0))
    return not remainder and multiplier * f.poly == p.poly


def preprocess(
    pieces: Sequence[Piece], members: Sequence[Member]
) -> tuple[list[Piece], list[Member]]:
    """Replace each multiple c·f, with c in K[U] and f a member, by f."""
    kept: list[Member] = []
    for p in members:
        f = next((f for f in kept if is_parametric_multiple(p, f)), None)
        if f is None:
            kept.append(p)
        else:
            pieces = [piece._replace(members=_replaced(piece, p, f)) for piece in pieces]
    return list(pieces), kept


def check_in_branch(p: Member, members: Sequence[Member], piece: Piece) -> list[Piece] | Goal:
    """Partition a branch so that another member replaces ``p`` on each part, or return a gap."""
    goal = Goal(piece.cell, piece.monomials[piece.members.index(p)])
    replacements = []
    for cell, q in parts(goal, [q for q in members if q not in piece.members]):
        if q is None:
            return Goal(cell, goal.monomial)
        replacements.append(Piece(cell, piece.monomials, _replaced(piece, p, q)))
    if len({part.members for part in replacements}) == 1:
        return [replacements[0]._replace(cell=piece.cell)]
    return replacements


def check_essential(
    p: Member, members: Sequence[Member], pieces: Sequence[Piece]
) -> dict[int, list[Piece]] | Goal:
    """Return the replacement of each branch that holds ``p``, or a gap if ``p`` is essential."""
    covering = {}
    for i, piece in enumerate(pieces):
        if p in piece.members:
            found = check_in_branch(p, members, piece)
            if isinstance(found, Goal):
                return found
            covering[i] = found
    return covering


def update(pieces: Sequence[Piece], covering: dict[int, list[Piece]]) -> list[Piece]:
    """Put the replacements in place of their branches."""
    return [part for i, piece in enumerate(pieces) for part in covering.get(i, [piece])]


def minimal_members(
    pieces: Sequence[Piece], members: Sequence[Member], order: Sequence[Member] | None = None
) -> list[Member]:
    """Run MCGBMain. An order of checking skips Preprocess, which would overrule it.

    Only the leading monomials of the branches matter to the checks, and UpdateCGS keeps these,
    so the branches themselves need no update here.
    """
    if order is None:
        pieces, members = preprocess(pieces, members)
    return Coverage.of(pieces).without_redundant(members, order)
