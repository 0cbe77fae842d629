"""The recursion on I + ⟨E⟩ without faithful forms: leading monomials, and nothing lifted."""

from __future__ import annotations

from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

from ..core import engines, singular
from ..core.cell import Cell
from ..core.member import Member
from ..core.parcel import Parcel
from ..core.polynomials import minimal_monomials
from ..core.singular import Exponents, Poly
from ..core.variety import Variety
from .problem import Problem
from .recursion import Group, step

_SLOW_SECONDS = 0.1


class Node(NamedTuple):
    """An open cell. ``engine`` is the favourite in a race, or ``None`` if none is worth it."""

    cell: Cell
    engine: str | None = None


class Stratum(NamedTuple):
    """A cell on which the leading ideal has these minimal generators.

    ``forms`` lists, for each of them, polynomials of I + ⟨source⟩ that cover it there. They are
    left out of saved runs, since the source gives them again.
    """

    cell: Cell
    monomials: tuple[Exponents, ...]
    source: Variety
    forms: Parcel[list[tuple[Member, ...]]] | None


class Expansion(NamedTuple):
    """The outcome of one node. ``basis`` is the reduced basis of I, if the node computed it."""

    strata: list[Stratum]
    children: list[Node]
    basis: Parcel[list[Poly]] | None = None


def first_engine(problem: Problem) -> str | None:
    """Return the engine to begin with."""
    return "std" if engines.is_large(problem.generators) else None


def basis_on(
    problem: Problem, variety: Variety, engine: str | None
) -> tuple[list[Poly], str | None]:
    """Return the reduced basis of I + ⟨E⟩, and the engine for the cells below."""
    polys = [*variety.basis, *map(variety.reduce, problem.generators)]
    start = perf_counter()
    if engine is None:
        basis, engine = singular.groebner(polys), "std"
    else:
        basis, engine = engines.race(problem.ring, polys, engine)
    return basis, engine if perf_counter() - start > _SLOW_SECONDS else None


def _groups(variety: Variety, basis: Sequence[Poly]) -> tuple[list[Group], list[Group]]:
    """Group a reduced basis of I + ⟨E⟩ by leading monomial, and keep the minimal ones."""
    ring = variety.ring
    by_monomial: dict[Exponents, list[Poly]] = {}
    for g in basis:
        by_monomial.setdefault(ring.leading_monomial(g), []).append(g)

    def group(t: Exponents, polys: Sequence[Poly]) -> Group:
        coefficients = tuple([ring.coefficient(g, t) for g in polys])
        return Group(t, coefficients, tuple([Member(ring, g) for g in polys]))

    new = [g for g in by_monomial.pop(ring.one, ()) if variety.reduce(g)]
    dickson = [group(t, by_monomial[t]) for t in minimal_monomials(by_monomial)]
    return [group(ring.one, new)] if new else [], dickson


def expand(problem: Problem, node: Node) -> Expansion:
    """Compute one Gröbner basis, and finish all of the node's cell that it is good for."""
    ring, source = problem.ring, node.cell.variety
    basis, engine = basis_on(problem, source, node.engine)
    finished, special = step(node.cell, *_groups(source, basis))
    strata = [
        Stratum(
            cell,
            tuple([group.monomial for group in groups]),
            source,
            Parcel(ring, [group.members for group in groups]),
        )
        for cell, groups in finished
    ]
    children = [Node(cell, engine) for cell in special]
    return Expansion(strata, children, None if source.basis else Parcel(ring, basis))


def forms_of(problem: Problem, stratum: Stratum) -> list[tuple[Member, ...]]:
    """Return the polynomials that cover each monomial of a stratum."""
    if stratum.forms is not None:
        return stratum.forms.open()
    basis, _ = basis_on(problem, stratum.source, first_engine(problem))
    constants, dickson = _groups(stratum.source, basis)
    known = {group.monomial: group.members for group in constants + dickson}
    return [known[t] for t in stratum.monomials]
