"""One step of the Kapur–Sun–Wang recursion, whatever supplies its polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..core.cell import Cell
from ..core.member import Member
from ..core.singular import Exponents, Poly


class Group(NamedTuple):
    """Polynomials with one leading monomial in X, and their leading coefficients."""

    monomial: Exponents
    coefficients: tuple[Poly, ...]
    members: tuple[Member, ...]


class Piece(NamedTuple):
    """A branch: at each point of the cell, each member has its monomial as leading monomial."""

    cell: Cell
    monomials: tuple[Exponents, ...]
    members: tuple[Member, ...]


Finished = tuple[Cell, Sequence[Group]]


def step(
    cell: Cell, constants: Sequence[Group], dickson: Sequence[Group], *, refine: bool = True
) -> tuple[list[Finished], list[Cell]]:
    """Divide a cell into finished parts and parts that need a basis of their own.

    ``constants`` are the groups in K[U]: where one is nonzero, the ideal is the whole ring.
    ``dickson`` has a group for each minimal leading monomial of the other polynomials. Where
    each has a nonzero coefficient, these monomials generate the leading ideal.
    """
    finished: list[Finished] = []
    solvable = [cell]
    for group in constants:
        finished += [
            (part, [group]) for whole in solvable if (part := whole.minus(group.coefficients))
        ]
        solvable = [
            part
            for whole in solvable
            for part in whole.where_zero(group.coefficients, refine=refine)
        ]
    special: list[Cell] = []
    for generic in solvable:
        for group in dickson:
            special += generic.where_zero(group.coefficients, refine=refine)
            rest = generic.minus(group.coefficients)
            if rest is None:
                break
            generic = rest
        else:
            finished.append((generic, dickson))
    return finished, special


def as_piece(cell: Cell, groups: Sequence[Group]) -> Piece:
    """Return the branch for a finished part whose groups have one member each."""
    ordered = sorted(groups, key=lambda group: cell.ring.variable_key(group.monomial))
    return Piece(cell, tuple(g.monomial for g in ordered), tuple(g.members[0] for g in ordered))


def members_of(pieces: Sequence[Piece]) -> list[Member]:
    """Return the union of the bases, ascending."""
    return sorted(dict.fromkeys(member for piece in pieces for member in piece.members))
