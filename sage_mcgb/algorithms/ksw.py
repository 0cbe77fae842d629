"""The Kapur–Sun–Wang algorithm with faithful forms."""

from __future__ import annotations

from typing import NamedTuple

from ..core import order as orders
from ..core import singular
from ..core.exponents import suits_slimgb
from ..core.member import Member
from ..core.parcel import Parcel
from ..core.polynomials import minimal_monomials, terms
from ..core.ring import flat_ring
from ..core.singular import Exponents, Poly
from ..core.variety import Variety
from .problem import Problem
from .recursion import Group, Piece, as_piece, step
from .strata import Expansion, Node, Stratum

DICKSON_CHOICES = ("faithful", "nonzero")


class Pair(NamedTuple):
    """An element of the reduced basis of I + ⟨E⟩, and a polynomial of I equal to it on V(E)."""

    nonzero: Poly
    faithful: Member


def pairs_by_monomial(problem: Problem, variety: Variety) -> dict[Exponents, list[Pair]]:
    """Return the pairs whose nonzero part is outside ⟨E⟩, ascending, by its leading monomial.

    The module spanned by (f, 0) and (e, −e) is written in a plain ring as g·s + h·t, with
    s > t ≫ X and s² = st = t² = 0. Its reduced basis depends only on I, ⟨E⟩ and the order.
    """
    ring = problem.ring
    wide = flat_ring(ring.field, orders.named("lex", 2) + ring.order + ring.spec.parameter_order)
    s, t = wide.gens()[:2]

    def widen(poly: Poly) -> Poly:
        return wide({(0, 0, *e): c for e, c in terms(poly)})

    def narrow(poly: Poly) -> Poly:
        return ring.work({e[2:]: c for e, c in terms(poly)})

    module = [widen(f) * s for f in problem.generators]
    module += [widen(e) * (s - t) for e in variety.basis]
    found: dict[Exponents, list[Pair]] = {}
    # On this ring, the std of Singular 4.3 can take minutes where slimgb takes a moment.
    given = [*problem.generators, *(problem.cell.variety.basis if problem.cell else ())]
    method = "slimgb" if suits_slimgb(given) else "std"
    for element in singular.groebner([*module, s * s, s * t, t * t], method):
        if tuple(element.lm().degrees()[:2]) != (1, 0):
            continue
        g = narrow(element.coefficient({s: 1}))
        if variety.reduce(g):
            faithful = ring.member(g + narrow(element.coefficient({t: 1})))
            found.setdefault(ring.leading_monomial(g), []).append(Pair(g, faithful))
    return found


def expand(problem: Problem, node: Node, dickson: str) -> Expansion:
    """Do one step of KSW. ``dickson`` says which part of a pair breaks ties."""
    ring, source = problem.ring, node.cell.variety
    pairs = pairs_by_monomial(problem, source)

    def group(t: Exponents, pair: Pair) -> Group:
        return Group(t, (ring.coefficient(pair.nonzero, t),), (pair.faithful,))

    def choose(tied: list[Pair]) -> Pair:
        return min(tied, key=lambda pair: pair.faithful) if dickson == "faithful" else tied[0]

    constants = [group(ring.one, pair) for pair in pairs.pop(ring.one, [])]
    chosen = [group(t, choose(pairs[t])) for t in minimal_monomials(pairs)]
    finished, special = step(node.cell, constants, chosen, refine=False)
    pieces = [as_piece(*part) for part in finished]
    strata = [
        Stratum(p.cell, p.monomials, source, Parcel(ring, [(m,) for m in p.members]))
        for p in pieces
    ]
    return Expansion(strata, [Node(cell) for cell in special])


def piece_of(stratum: Stratum) -> Piece:
    """Return a stratum of KSW as a branch."""
    assert stratum.forms is not None
    return Piece(stratum.cell, stratum.monomials, tuple(m for (m,) in stratum.forms.open()))
