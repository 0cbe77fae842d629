"""The greatest common divisor of two polynomials in one name, at each point of a segment.

Subresultants commute with specialisation where the leading coefficient of the first polynomial is nonzero.
The lowest one that does not vanish at a point is the gcd there (Basu, Pollack and Roy, Algorithms in Real
Algebraic Geometry, chapter 8). So they are computed once, and serve all parts of a segment.

EXAMPLES::

    sage: from sage_mcgb import parametric_gcd
    sage: parametric_gcd("x^2 - a, x - b", "a,b")[1]
    b^2 - a != 0
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...core.rings import interpolation, singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.polynomials import coefficients, cost
from ...core.rings.protocols import Poly
from ...core.sets import descriptions
from .narrowing import Narrowing


def resultant(first: Poly, second: Poly, t: Poly, ring: BlockRing) -> Poly:
    """Return the resultant in one name, which is computed only once."""
    return ring.remembered((first, second, t), partial(singular.resultant, first, second, t))


def subresultants(first: Poly, second: Poly, x: Poly) -> list[Poly]:
    """Return the nonzero subresultants in one name, the lowest first."""
    line = PolynomialRing(x.parent(), "t")  # Sage's own way there fails on a block order
    found = line(coefficients(first, x)).subresultants(line(coefficients(second, x)))
    return [x.parent().sum(c * x**k for k, c in enumerate(s.list())) for s in found]


def _ascending(first: Poly, second: Poly, t: Poly, ring: BlockRing) -> Iterator[Poly]:
    """Yield the subresultants as they are needed."""
    if interpolation.pays((first, second), t):
        for j in range(1, second.degree(t)):
            yield ring.remembered(
                (first, second, t, j), partial(interpolation.subresultant, first, second, t, j)
            )
    else:
        yield from ring.remembered(
            (first, second, t, "all"), partial(subresultants, first, second, t)
        )


def common_divisor(first: Poly, second: Poly, t: Poly, narrowing: Narrowing) -> Poly:
    """Narrow a segment to where the gcd has one degree, and return it up to a factor without zeros.

    The second polynomial has the lower degree in t, and neither leading coefficient has a zero.
    """
    ring = narrowing.segment.ring
    if not second.degree(t) or narrowing.keep_nonzero([resultant(first, second, t, ring)]):
        return ring.work.one()
    for s in _ascending(first, second, t, ring):
        # All lower ones vanish, so at each point this is zero or has its full degree. Its further
        # coefficients thus cut out the same points as the leading one, and shorten a large ideal of them.
        lead = s.coefficient({t: s.degree(t)})
        if s.degree(t) and not narrowing.vanishes(lead):
            is_simple = descriptions.is_simple(narrowing.segment)
            narrowing.keep_nonzero([lead] if is_simple else sorted(coefficients(s, t), key=cost))
            return s
    return second
