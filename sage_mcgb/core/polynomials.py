"""Small operations on flat polynomials and on exponent tuples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from operator import le
from typing import Any

from .singular import Exponents, Poly


def terms(poly: Poly) -> Iterator[tuple[Exponents, Any]]:
    """Yield the exponents and coefficients of a flat polynomial, largest term first."""
    return zip(poly.exponents(as_ETuples=False), poly.coefficients())


def normalized(poly: Poly) -> Poly:
    """Scale a nonzero polynomial to leading coefficient 1 in its own ring."""
    lead = poly.lc()
    return poly if lead.is_one() else poly * ~lead


def cost(poly: Poly) -> tuple[int, int]:
    """Return a measure of how awkward a condition is."""
    return poly.total_degree(std_grading=True), poly.number_of_terms()


def divides(first: Exponents, second: Exponents) -> bool:
    """Tell whether the first monomial divides the second."""
    return all(map(le, first, second))


def minimal_monomials(ascending: Iterable[Exponents]) -> list[Exponents]:
    """Return the minimal generators of a monomial ideal, given generators in ascending order."""
    minimal: list[Exponents] = []
    for monomial in ascending:
        for smaller in minimal:
            if all(map(le, smaller, monomial)):
                break
        else:
            minimal.append(monomial)
    return minimal
