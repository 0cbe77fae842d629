"""Lift polynomials of I + ⟨E⟩ into I by linear algebra, guided by a prime.

Over the rationals, the cofactors that Singular records can swell far beyond the answer. Modulo a prime
they cannot, and they show which monomials m are needed in g = Σ c·m·e modulo I. The numbers c then solve
one linear system, on the normal forms of the products m·e. The outcome is proved by reducing it to zero.
The idea of learning the shape modulo a prime is that of Traverso (Gröbner trace algorithms, 1988).
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from ...execution import progress
from ...strategy import STRATEGY
from . import singular
from .block_ring import graded_ring
from .maps import LARGE_PRIME, from_terms, residue, terms
from .polynomials import integral
from .protocols import Exponents, Poly


def _matrix(base: object, polys: Sequence[Poly], monomials: Sequence[Exponents]) -> Matrix:
    """Return the coefficients of some monomials, with a column for each polynomial."""
    from sage.matrix.constructor import matrix

    rows = {e: i for i, e in enumerate(monomials)}
    found = matrix(base, len(rows), len(polys))
    for j, poly in enumerate(polys):
        for e, c in terms(poly):
            if e in rows:
                found[rows[e], j] = c
    return found


def _shape(
    basis: Sequence[Poly], equations: Sequence[Poly], targets: Sequence[Poly]
) -> tuple[list[tuple[Exponents, int]], list[Exponents]] | None:
    """Return the lowest independent products that give the targets, and monomials that separate them.

    All is modulo a prime. A product is a monomial with the position of an equation.
    """
    from sage.libs.pari import pari

    rows = singular.cofactors(equations, basis, targets)
    cofactors = (pair for row in rows for pair in enumerate(singular.normal_forms(row, basis)))
    products = sorted({(m, j) for j, q in cofactors for m in q.monomials()})
    forms = singular.normal_forms([m * equations[j] for m, j in products], basis)
    monomials = list(dict.fromkeys(e for form in forms for e, _ in terms(form)))
    if not 0 < len(forms) * len(monomials) <= STRATEGY.modular_lifts_up_to_entries:
        return None
    one = pari.Mod(1, targets[0].base_ring().order())
    kept, used = (pari(_matrix(ZZ, forms, monomials)) * one).matindexrank()
    chosen = (products[int(k) - 1] for k in used)
    return [(next(iter(terms(m)))[0], j) for m, j in chosen], [monomials[int(i) - 1] for i in kept]


def modular_lifts(
    basis: Sequence[Poly],
    equations: Sequence[Poly],
    targets: Sequence[Poly],
    prime: int = LARGE_PRIME,
) -> list[Poly] | None:
    """Return polynomials of I that agree with the targets modulo the equations.

    ``basis`` is the monic degrevlex basis of I. ``None`` means that the prime is unlucky, or that
    the linear system is too large.
    """
    ring = basis[0].parent()
    residues = graded_ring(GF(prime), ring.ngens())
    try:
        images = [[residue(p, residues) for p in polys] for polys in (basis, equations, targets)]
        shape = _shape(*images)
    except (
        ArithmeticError
    ):  # the prime divides a denominator, or the targets' images are no members
        return None
    if shape is None:
        return None
    progress.pulse()
    products = [from_terms(ring, {m: 1}) * equations[j] for m, j in shape[0]]
    left, right = (
        _matrix(QQ, singular.normal_forms(polys, basis), shape[1]) for polys in (products, targets)
    )
    solutions = left.solve_right(right, check=False).columns()  # it is regular modulo the prime
    lifts = [g - sum(map(mul, numbers, products)) for g, numbers in zip(targets, solutions)]
    is_proved = all(lifts) and singular.reduce_to_zero(
        list(map(integral, lifts)), list(map(integral, basis))
    )
    return lifts if is_proved else None
