"""The radical of an ideal, by cases. The manual's page on ideals has the proofs.

An ideal whose leading monomials are squarefree is radical, and so is one whose finitely many zeros are smooth. For any other,
take the minimal primes of the whole ideal in K[X, U]. On a dense part of the segment each stays radical at every point, and
their intersection commutes with specialisation.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("x^2 - a", "a").radical().specialize([0])
    [x]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.division import Divisors
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Exponents, Poly
from ...core.sets.variety import Variety
from ...execution import progress
from ..branches import Origin, UnliftedBranch
from ..systems import queries
from ..systems.kalkbrener import Leads
from ..systems.members import with_members
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from ..systems.ways import unlifted_step
from .freeness import branches_on, dominating_primes, keep_flat, keep_prime, leads_on


def _is_squarefree(monomials: Sequence[Exponents]) -> bool:
    return all(max(t) < 2 for t in monomials)


def _jacobian_minors(
    ring: BlockRing, polys: Sequence[Poly], size: int, prime: Variety
) -> Iterator[list[Poly]]:
    """Yield the minors of the Jacobian matrix in X, for one choice of polynomials after another, the shortest first."""
    variables = ring.work.gens()[: len(ring.spec.variables)]
    rows = [[prime.reduce(f.derivative(x)) for x in variables] for f in sorted(polys, key=cost)]
    for chosen in combinations(rows, size):
        progress.pulse()
        yield list(filter(None, map(prime.reduce, singular.minors(chosen, size))))


def _keep_smooth(
    problem: Problem, polys: Sequence[Poly], codimension: int, narrowing: Narrowing
) -> bool:
    """Narrow an irreducible segment to where the shortest polynomials show that no zero is singular.

    Tell whether there are such points.
    """
    ring, prime = problem.ring, narrowing.segment.hull
    minors = next(_jacobian_minors(ring, polys, codimension, prime), [])
    leads = leads_on(problem, [*polys, *minors], prime)
    return narrowing.keep_nonzero(leads.take_constants())


def _keep_radical(
    problem: Problem, polys: Sequence[Poly], leads: Leads, narrowing: Narrowing
) -> None:
    """Narrow an irreducible segment to a dense part on which a dominating prime is radical at each point."""
    ring, prime, monomials = problem.ring, narrowing.segment.hull, list(leads.minimal())
    if _is_squarefree(monomials):
        keep_flat(leads, narrowing)
        return
    codimension = ring.work.ngens() - singular.dimension(
        list(map(ring.monomial, monomials)), ring.work
    )
    if _keep_smooth(problem, polys, codimension, narrowing):
        return
    divisors = Divisors([*prime.basis, *polys])
    for minors in _jacobian_minors(ring, polys, codimension, prime):
        if outside := sorted(filter(None, map(divisors.remainder, minors)), key=cost):
            keep_flat(leads_on(problem, [*polys, outside[0]], prime), narrowing)
            return
    raise NotImplementedError(
        f"in characteristic {ring.field.characteristic()}, the radical needs p-th roots of the parameters here, as for x^p - a, "
        "and so has no answer by cases; where_contains(f, radical=True) tests one polynomial"
    )


def _radical(
    problem: Problem, branch: UnliftedBranch, narrowing: Narrowing
) -> Sequence[Poly] | None:
    """Narrow a branch, and return generators of the radical at each point; ``None`` if the ideal is radical."""
    if _is_squarefree(branch.monomials):
        return None
    prime, size = keep_prime(narrowing), len(problem.ring.spec.variables)
    if not queries.dimension(branch) and _keep_smooth(problem, problem.generators, size, narrowing):
        return None
    # The quotient is flat on a branch, so the other primes have no zero over it.
    found: list[Poly] = []
    for polys, leads in dominating_primes(problem, problem.generators, prime):
        _keep_radical(problem, polys, leads, narrowing)
        if found:
            keep_flat(leads_on(problem, [*found, *polys], prime), narrowing)
        found = (
            singular.intersect([*found, *prime.basis], [*polys, *prime.basis]) if found else polys
        )
    return found


def radical_step(problem: Problem, node: Node) -> tuple[list[UnliftedBranch], list[Node]]:
    """Return branches of the radical, with their members, on a part of a segment, and nodes for the rest."""
    cases, nodes = unlifted_step(problem, node)
    found: list[UnliftedBranch] = []
    for case in cases:
        narrowing = Narrowing(case.segment)
        if (polys := _radical(problem, case, narrowing)) is None:
            found += with_members(problem, case._replace(segment=narrowing.segment))
        else:
            found += branches_on(problem, polys, narrowing)
        nodes = nodes + narrowing.nodes()
    return [branch._replace(origin=Origin(branch.segment)) for branch in found], nodes
