"""Decide a formula at many points at once, in floating point with a proved bound on the error.

A sum of n terms of degree at most d takes at most n + d + 1 roundings on each term, its coefficient included.
So the error is at most (n + d + 1)·2⁻⁵³ times the sum of the absolute values of the terms, up to second order
(Higham, Accuracy and Stability of Numerical Algorithms, chapter 3). We allow four times that. The bound needs all
products to stay in the normal range of floats, so points with extreme coordinates are left undecided.

EXAMPLES::

    sage: from sage_mcgb import SemialgebraicSet
    sage: list(map(bool, SemialgebraicSet("10*a <= 1").contains([0.09, 0.1])))
    [True, False]
"""

from __future__ import annotations

from functools import cache, reduce
from types import ModuleType
from typing import TYPE_CHECKING

from ...core.rings.block_ring import BlockRing
from ...core.rings.exponents import degree
from ...core.rings.maps import terms
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import NEGATIVE, POSITIVE, ZERO, Atom, Formula, Junction

if TYPE_CHECKING:
    from numpy import ndarray as Array

_UNIT = 2.0**-53
#: Each monomial, and each coefficient, must lie between the inverse of this power of two and itself.
_SAFE_EXPONENT = 480


def _possible_signs(poly: Poly, columns: dict[int, Array], numpy: ModuleType) -> Array:
    """Return, for each point, the set of the signs that a polynomial with integer coefficients may have."""
    size = len(next(iter(columns.values())))
    if any(c.height().nbits() > _SAFE_EXPONENT for c in poly.coefficients()):
        return numpy.full(size, formulas.ANY_SIGN)

    @cache
    def power(i: int, k: int) -> Array:
        return columns[i] if k == 1 else power(i, k // 2) * power(i, k - k // 2)

    total, weight = numpy.zeros(size), numpy.zeros(size)
    for e, c in terms(poly):
        term = reduce(numpy.multiply, (power(i, k) for i, k in enumerate(e) if k), float(int(c)))
        total, weight = total + term, weight + abs(term)
    error = 4 * (poly.number_of_terms() + degree(poly) + 1) * _UNIT * weight
    cases = [total > error, total < -error, weight == 0]
    signs = numpy.select(cases, [POSITIVE, NEGATIVE, ZERO], formulas.ANY_SIGN)
    limit = 2.0 ** (_SAFE_EXPONENT // degree(poly))
    for x in (abs(columns[i]) for i, k in enumerate(poly.degrees()) if k):
        signs[(x > limit) | ((x < 1 / limit) & (x != 0))] = formulas.ANY_SIGN
    return signs


def decided_by_floats(
    ring: BlockRing, formula: Formula, points: Array, numpy: ModuleType
) -> tuple[Array, Array]:
    """Return where a formula surely holds, and where it may, given a row of floats for each point."""
    columns = dict(enumerate(points.T, ring.width))
    signs = cache(lambda poly: _possible_signs(poly, columns, numpy))

    def verdict(part: Formula) -> tuple[Array, Array]:
        if isinstance(part, Atom):
            return signs(part.poly) & ~part.signs == 0, signs(part.poly) & part.signs != 0
        assert isinstance(part, Junction)
        join = numpy.logical_and if part.is_and else numpy.logical_or
        surely = maybe = numpy.full(len(points), part.is_and)
        for own_surely, own_maybe in map(verdict, part.parts):
            surely, maybe = join(surely, own_surely), join(maybe, own_maybe)
        return surely, maybe

    with numpy.errstate(all="ignore"):
        return verdict(formula)
