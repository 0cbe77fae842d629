"""Check a system or a basis at a point of each segment, by a Gröbner basis that Sage computes there.

Points of large segments lie in number fields where that takes minutes. So we take a point modulo
a large prime at which the segment has one. An unlucky prime could refute a right result.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import partial
from math import prod
from random import Random
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB

from .measuring import once
from .systems import System

_PRIMES, _SECONDS = 60, 45


def _value(poly: Any, point: list[Any]) -> Any:
    field = point[0].parent()
    values = (field(c) * prod(map(pow, point, e)) for e, c in poly.dict().items())
    return sum(values, field.zero())


def _zeros(ring: Any, equations: list[Any], rng: Random) -> list[list[Any]]:
    """Fix coordinates at random until finitely many zeros are left, and return those in the field."""
    field = ring.base_ring()
    if not equations:
        return [[field(rng.randrange(field.order())) for _ in ring.gens()]]
    ideal = ring.ideal([ring({e: field(c) for e, c in f.dict().items()}) for f in equations])
    for u in ring.gens():
        if (dimension := ideal.dimension()) > 0:
            cut = ideal + (u - rng.randrange(field.order()))
            ideal = cut if cut.dimension() == dimension - 1 else ideal
    return [] if ideal.dimension() else [[z[u] for u in ring.gens()] for z in ideal.variety()]


def _point(segment: Any) -> list[Any] | None:
    prime, rng = ZZ(2**29), Random(0)
    equations, inequations = segment.equations(), segment.inequations()
    for _ in range(_PRIMES):
        prime = prime.previous_prime()
        for point in _zeros(PolynomialRing(GF(prime), segment.ring().ngens(), "u"), equations, rng):
            if all(any(_value(f, point) for f in group) for group in inequations):
                return point
    return None


def _is_basis_at(basis: list[Any], polys: list[Any], point: list[Any]) -> bool:
    """Tell whether some polynomials are, at a point, a Gröbner basis of the ideal of others."""
    source = polys[0].parent()
    ring = PolynomialRing(point[0].parent(), source.ngens(), "x", order=source.term_order())
    found, given = (
        [ring({e: _value(c, point) for e, c in f.dict().items()}) for f in group]
        for group in (basis, polys)
    )
    expected = [g for g in ring.ideal(given).groebner_basis("libsingular:std") if g]
    has_leads = {g.lm() for g in expected} <= {g.lm() for g in found}
    return has_leads and not any(g.reduce(expected) for g in found)


def verdicts(polys: list[Any], result: Any) -> Counter[str]:
    """Count the segments at whose point a system, or a minimal basis, is right or wrong."""
    is_basis = isinstance(result, MinimalCGB)
    cases = (
        ComprehensiveGroebnerSystem(polys, faithful=False, progress=False) if is_basis else result
    )
    found: Counter[str] = Counter()
    for branch in cases:
        if (point := _point(branch.segment())) is None:
            found["without a point"] += 1
        else:
            basis = list(result) if is_basis else branch.reduced_basis()
            found["right" if _is_basis_at(basis, polys, point) else "WRONG"] += 1
    return found


def checked(system: System, result: Any) -> Counter[str] | None:
    """Return the verdicts on a result of ours; ``None`` if they take too long, or for any other result."""
    if not isinstance(result, (ComprehensiveGroebnerSystem, MinimalCGB)):
        return None
    run = once(partial(verdicts, system.polynomials(), result), Counter, _SECONDS)
    return run.summary if run else None


def print_verdicts(title: str, found: Mapping[str, Counter[str] | None]) -> None:
    """Sum up the verdicts on some systems, and name those that are not all right."""
    total = sum(filter(None, found.values()), Counter())
    doubtful = {
        name: own and dict(own) for name, own in found.items() if set(own or "") != {"right"}
    }
    print(f"{title}, at a point of each segment: {dict(total)}; not all right, or late: {doubtful}")
