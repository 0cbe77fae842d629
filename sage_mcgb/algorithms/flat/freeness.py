"""Make the quotient by an ideal flat, on a dense part of an irreducible segment.

Let A be the reduced coordinate ring of a segment. Where the leading ideal of I is constant, A[X]/I is locally free on the
standard monomials. An exact sequence that ends in it then stays exact at each point. This is Grothendieck's generic freeness,
made explicit by a Gröbner basis (Eisenbud, Commutative Algebra, theorem 14.4).
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.problem import Problem
from ...core.rings.polynomials import cost
from ...core.rings.procedures import minimal_primes
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety
from ..branches import UnliftedBranch
from ..ideals.normal_forms import branches_of
from ..systems.kalkbrener import Leads
from ..systems.narrowing import Narrowing
from ..systems.node_bases import basis_on


def keep_prime(narrowing: Narrowing) -> Variety:
    """Narrow a segment to one irreducible component, and return its prime ideal."""
    if not narrowing.segment.hull.is_known_prime:
        narrowing.keep_one_component()
    return narrowing.segment.hull


def leads_on(problem: Problem, polys: Sequence[Poly], prime: Variety) -> Leads:
    """Return the members of the basis of some polynomials with a prime ideal of K[U], apart from those in that prime."""
    basis = basis_on(problem._replace(generators=tuple(filter(None, polys))), prime)
    return Leads(problem.ring, (g for g in basis if prime.reduce(g.coefficient(0))))


def keep_flat(leads: Leads, narrowing: Narrowing) -> list[Exponents]:
    """Narrow an irreducible segment to the dense part on which the leading ideal is constant, and return its generators."""
    groups = leads.minimal()
    for group in groups.values():
        narrowing.keep_nonzero(sorted((g.coefficient for g in group), key=cost))
    return list(groups)


def branches_on(
    problem: Problem, polys: Sequence[Poly], narrowing: Narrowing
) -> list[UnliftedBranch]:
    """Return branches, with their members, for the ideal of some polynomials on a narrowed segment."""
    return branches_of(
        problem._replace(generators=tuple(filter(None, polys)), segments=(narrowing.segment,))
    )


def dominating_primes(
    problem: Problem, polys: Sequence[Poly], prime: Variety
) -> list[tuple[list[Poly], Leads]]:
    """Return the minimal primes of some polynomials over an irreducible variety that have zeros over almost all its points."""
    ring, found = problem.ring, []
    for generators in minimal_primes([*prime.basis, *filter(None, map(prime.reduce, polys))]):
        leads = leads_on(problem, generators, prime)
        if ring.one not in leads.groups:
            found.append(([g.poly for g in leads.members], leads))
    return sorted(found, key=lambda pair: list(map(ring.key, pair[0])))
