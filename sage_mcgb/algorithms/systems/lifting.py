"""Lift polynomials of I + ⟨E⟩ into I.

If g = Σ pᵢ·fᵢ + Σ qⱼ·eⱼ, then Σ pᵢ·fᵢ lies in I and agrees with g on V(E). Singular's ``lift`` finds
the cofactors. Kapur, Sun and Wang (2011) call such a polynomial a faithful form of g.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: B = ComprehensiveGroebnerSystem("a*x^2 + x", "a", faithful=False).branch_at([0])
    sage: B.reduced_basis(), B.basis()
    ([x], [a*x^2 + x])
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings import singular
from ...core.rings.block_ring import graded_ring
from ...core.rings.division import Divisors, graded_remainder
from ...core.rings.exponents import is_large
from ...core.rings.modular_lifts import modular_lifts
from ...core.rings.parametric import ParametricPolynomial, monic_of
from ...core.rings.polynomials import words
from ...core.rings.probe import has_small_basis
from ...core.rings.protocols import Poly
from ...core.sets.variety import Variety
from ...strategy import STRATEGY


def _lifted(
    generators: Sequence[Poly],
    equations: Sequence[Poly],
    targets: Sequence[Poly],
    basis: Sequence[Poly],
) -> list[Poly]:
    """Return polynomials of I that agree with the targets modulo the equations, a Gröbner basis.

    Singular lifts far faster from generators that are reduced modulo the equations. What
    a lift adds to its target matters only modulo I·⟨E⟩, so a basis of I shortens it.
    """
    images = [(f, image) for f in generators if (image := graded_remainder(f, equations))]
    rows = singular.cofactors([image for _, image in images], equations, targets)
    lifts = [
        sum((graded_remainder(p, equations) * f for p, (f, _) in zip(row, images)), 0 * target)
        for row, target in zip(rows, targets)
    ]
    if not basis:
        return lifts
    divisors = Divisors(basis)
    surplus = [f - g for f, g in zip(lifts, targets)]
    return [
        g + sum(divisors.remainder(q) * e for q, e in zip(row, equations))
        for g, row in zip(targets, singular.cofactors(equations, [], surplus))
    ]


def _graded_basis(problem: Problem) -> list[Poly]:
    """Return the degrevlex basis of I; nothing if a probe shows that it is long."""
    ring = problem.ring
    if not has_small_basis(problem.generators, STRATEGY.lifts_up_to_terms):
        return []
    graded = graded_ring(ring.field, ring.work.ngens())
    return singular.groebner(list(map(graded, problem.generators)))


def _in_degrevlex(problem: Problem, equations: Variety, forms: Sequence[Poly]) -> list[Poly] | None:
    """Lift from the degrevlex basis of I; ``None`` if that, or the one of I + ⟨E⟩, is long."""
    ring = problem.ring
    basis = ring.remembered(("degrevlex", problem.generators), partial(_graded_basis, problem))
    if not basis:
        return None
    if equations.dimension:
        polys = [f for f in (*map(equations.reduce, problem.generators), *equations.basis) if f]
        if not has_small_basis(polys, STRATEGY.lifts_up_to_terms):
            return None
    given, targets = (list(map(basis[0].parent(), group)) for group in (equations.basis, forms))
    length = sum(map(words, targets)) / sum(g.number_of_terms() for g in targets)
    is_long = ring.field is QQ and length > STRATEGY.modular_lifts_from_words
    lifts = modular_lifts(basis, given, targets) if is_long else None
    return list(map(ring.work, lifts or _lifted(basis, given, targets, basis)))


def lift(
    problem: Problem,
    equations: Variety,
    forms: Sequence[ParametricPolynomial],
    basis: Sequence[Poly] = (),
    is_costly: bool = False,
) -> list[ParametricPolynomial]:
    """Return polynomials of I that agree on V(E) with some of I + ⟨E⟩.

    ``basis`` is the reduced basis of I, if that is known. Membership does not depend on the term
    order, so a large or costly system is lifted in degrevlex, which leaves Singular far fewer steps
    to record.
    """
    lifts = [form.poly for form in forms]
    if equations.basis and forms:
        is_hard = is_costly or is_large(problem.generators)
        graded = _in_degrevlex(problem, equations, lifts) if is_hard else None
        lifts = graded or _lifted(problem.generators, equations.basis, lifts, basis)
    return [monic_of(problem.ring, f) for f in lifts]
