"""The algorithm of Kapur, Sun and Wang with faithful forms (ISSAC 2011), as Kapur and Yang use it.

Each element of the basis of I + ⟨E⟩ is carried along with a polynomial of I that agrees with it on
V(E). Those of a minimal Dickson basis specialise to a Gröbner basis wherever their leading
coefficients are nonzero, and the recursion goes on with the rest.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: ComprehensiveGroebnerSystem("a*x + 1, b*x", "a,b", algorithm="ksw").basis()
    [b, a*x + 1]
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import flat_ring
from ...core.rings.exponents import suits_slimgb
from ...core.rings.maps import moved, terms
from ...core.rings.modules import as_ideal
from ...core.rings.parametric import ParametricPolynomial, monic_of
from ...core.rings.polynomials import minimal_monomials
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety
from ...execution import logbook
from ..branches import FaithfulBranch
from .recursion import Node, recurse, split

DICKSON_CHOICES = ("faithful", "nonzero")


class Pair(NamedTuple):
    """An element of the reduced basis of I + ⟨E⟩, and a polynomial of I equal to it on V(E)."""

    nonzero: Poly
    faithful: ParametricPolynomial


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
        return moved(poly, ring.work, range(2, poly.parent().ngens()))

    module = [[widen(f), wide.zero()] for f in problem.generators]
    module += [[widen(e), -widen(e)] for e in variety.basis]
    found: dict[Exponents, list[Pair]] = {}
    # On this ring, the std of Singular 4.3 can take minutes where slimgb takes a moment.
    given = [*problem.generators, *(e for s in problem.segments for e in s.variety.basis)]
    method = "slimgb" if suits_slimgb(given) else "std"
    for element in singular.groebner(as_ideal(module, (s, t)), method):
        if tuple(element.lm().degrees()[:2]) != (1, 0):
            continue
        g = narrow(element.coefficient({s: 1}))
        if variety.reduce(g):
            faithful = monic_of(ring, g + narrow(element.coefficient({t: 1})))
            found.setdefault(ring.leading_monomial(g), []).append(Pair(g, faithful))
    return found


def ksw_step(problem: Problem, node: Node, dickson: str) -> tuple[list[FaithfulBranch], list[Node]]:
    """Do one step of KSW. ``dickson`` says which part of a pair breaks ties."""
    ring, branches, solvable = problem.ring, [], [node.segment]
    pairs = logbook.timed(f"KSW on {node}", pairs_by_monomial, problem, node.segment.variety)

    # Where a polynomial in the parameters alone is nonzero, the ideal is the whole ring.
    for g, faithful in pairs.pop(ring.one, []):
        unsolvable, solvable = split(solvable, [(g,)], refine=False)
        branches += [FaithfulBranch(part, (ring.one,), (faithful,)) for part in unsolvable]

    # A minimal Dickson basis is a Gröbner basis wherever its leading coefficients are nonzero.
    monomials = tuple(minimal_monomials(pairs))
    chosen = [
        min(pairs[t], key=lambda pair: pair.faithful) if dickson == "faithful" else pairs[t][0]
        for t in monomials
    ]
    leading = [(ring.coefficient(pair.nonzero, t),) for t, pair in zip(monomials, chosen)]
    generic, special = split(solvable, leading, refine=False)
    basis = tuple(pair.faithful for pair in chosen)
    branches += [FaithfulBranch(part, monomials, basis) for part in generic]
    return branches, [Node(part) for part in special]


def ksw(problem: Problem, dickson: str) -> list[FaithfulBranch]:
    """KSW: return a faithful comprehensive Gröbner system."""
    return recurse(problem, partial(ksw_step, dickson=dickson))
