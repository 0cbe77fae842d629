"""Submodules of a free module. A module is given by its generators, each a list of polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement
from operator import mul

from . import order as orders
from . import singular
from .block_ring import flat_ring, graded_ring
from .exponents import degree
from .maps import dehomogenised, homogenised
from .probe import has_small_module_basis
from .protocols import Poly

Module = Sequence[Sequence[Poly]]


def as_ideal(vectors: Module, units: Sequence[Poly]) -> list[Poly]:
    """Write a module as an ideal, with new variables for the unit vectors. Their products lie in it too.

    The members of its Gröbner basis that are linear in those variables are a basis of the module. So the recursion on
    segments, which knows only ideals, serves modules too.
    """
    forms = [units[0].parent().sum(map(mul, vector, units)) for vector in vectors]
    return [*forms, *(d * e for d, e in combinations_with_replacement(units, 2))]


def affordable_basis(vectors: Module, most_terms: float) -> list[list[Poly]] | None:
    """Return a Gröbner basis for the order that compares terms before their places; ``None`` if it is long.

    In a block order, Singular's reductions can run far past any bound on the degree. So the generators are made
    homogeneous by a last name that breaks no ties. The basis then grows one degree at a time, and gives a basis of
    the module when that name is 1 again.
    """
    ring = vectors[0][0].parent()
    order = orders.from_sage(ring.term_order()) + orders.named("lex", 1)
    wider, forms = flat_ring(ring.base_ring(), order), []
    for vector in vectors:
        top = max(map(degree, vector))
        forms.append([homogenised(p, wider, top, ring.ngens()) for p in vector])
    if not has_small_module_basis(forms, most_terms):
        return None
    return [
        [dehomogenised(p, ring, ring.ngens()) for p in vector]
        for vector in singular.module_groebner(forms)
    ]


def syzygies(polys: Sequence[Poly], equations: Sequence[Poly]) -> Module:
    """Return generators of the relations among some polynomials, modulo some equations. They are found in degrevlex."""
    ring = polys[0].parent()
    graded = graded_ring(ring.base_ring(), ring.ngens())
    found = singular.relations(list(map(graded, polys)), list(map(graded, equations)))
    return [list(map(ring, vector)) for vector in found]
