"""Proved enclosures of the roots of a polynomial.

Arb finds all complex roots by the iteration of Durand and Kerner. It returns a ball for each only if it has proved that
the balls are disjoint and that each holds a root, so none can be missing. The real roots are then those whose mirror
image meets no other ball.

Arb takes only so many steps at each precision, and its iteration creeps towards a tight cluster of roots. Where it gives
up, Sage's ``complex_roots`` takes over, which proves its intervals by Newton's method in interval arithmetic.

EXAMPLES::

    sage: from sage_mcgb.core.rings.enclosures import enclosed_roots
    sage: x = polygen(QQ)
    sage: real, others = enclosed_roots(x^4 - 8*10^20*x^3 + 800, 64)
    sage: [ball.mid().n(20) for ball in real], len(others)
    ([1.0000e-6, 8.0000e20], 2)
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cmp_to_key
from itertools import count, pairwise
from typing import Any, NamedTuple

from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.structure.parent import Parent

from ...core.rings.protocols import Scalar, Univariate
from .protocols import Ball

#: A ball may lack so many of the bits that were asked for.
_LOST_BITS = 8
#: Arb doubles its precision until it succeeds, and gets the coefficients to at least so many bits. With more, it would creep
#: towards a cluster for far longer than Sage needs.
_WORKING_BITS = 1024

real_balls = cache(RealBallField)


def changes_of_sign(coefficients: Sequence[Scalar]) -> tuple[int, int]:
    """Return how often the coefficients of f(x), and those of f(−x), change their sign."""

    def changes(signed: Sequence[Scalar]) -> int:
        return sum((b < 0) != (c < 0) for b, c in pairwise(filter(None, signed)))

    return changes(coefficients), changes([-c if k % 2 else c for k, c in enumerate(coefficients)])


class Roots(NamedTuple):
    """Disjoint balls around all roots of a real polynomial: real ones, ascending, and complex ones for the others."""

    real: list[Ball]
    others: list[Ball]


def sorted_out(balls: Sequence[Ball]) -> Roots | None:
    """Tell the real roots of a real polynomial from the others, given a complex ball around each root.

    The conjugate of a root is a root. So a root is real if the mirror image of its ball meets no other ball. The
    answer is ``None`` if the balls are too wide to tell.
    """
    near = [z for z in balls if z.imag().contains_zero()]
    if any(z.conjugate().overlaps(w) for z in near for w in balls if w is not z):
        return None
    real = sorted((z.real() for z in near), key=lambda ball: ball.mid().exact_rational())
    return Roots(real, [z for z in balls if not z.imag().contains_zero()])


@cache
def _ball_polynomials(bits: int) -> Parent:
    return ComplexBallField(bits)["t"]


def isolated_by_arb(coefficients: Sequence[Any], bits: int, most_bits: int) -> list[Ball] | None:
    """Return a complex ball around each root, or ``None`` if Arb cannot isolate them all.

    The coefficients are numbers or balls, from the constant up. The leading one is not zero.
    """
    poly = _ball_polynomials(most_bits)(list(coefficients))
    try:
        return list(poly.roots(_ball_polynomials(bits).base_ring(), multiplicities=False))
    except ValueError:
        return None


def _complex_balls(poly: Univariate, bits: int) -> list[Ball]:
    """Return a ball with about so many right bits around each root of an irreducible integer polynomial."""
    found = isolated_by_arb(poly.list(), bits, max(2 * bits, _WORKING_BITS))
    if found is not None and all(z.accuracy() >= bits - _LOST_BITS for z in found):
        return found
    from sage.rings.polynomial.complex_roots import complex_roots

    intervals = complex_roots(poly, skip_squarefree=True, min_prec=bits)
    return [ComplexBallField(z.prec())(z) for z, _ in intervals]


def enclosed_roots(poly: Univariate, bits: int) -> Roots:
    """Enclose the roots of an irreducible rational polynomial of degree two or more, to at least about so many bits."""
    integral = ZZ["t"](poly.numerator().list())
    while (found := sorted_out(_complex_balls(integral, bits))) is None:
        bits *= 2
    return found


def _algebraic_roots(poly: Univariate) -> list[Scalar]:
    """Return the real roots of an irreducible rational polynomial as elements of ``AA``, ascending."""
    from sage.rings.qqbar import AA

    if poly.degree() == 1:
        return [AA(-poly[0] / poly[1])]
    for doublings in count():
        balls = enclosed_roots(poly, 64 << doublings).real
        intervals = [RealIntervalField(ball.parent().precision())(ball) for ball in balls]
        # An interval is a little wider than its ball, and Sage needs it to hold one root only.
        if all(left < right for left, right in pairwise(intervals)):
            break
    return [
        AA.polynomial_root(ZZ["x"](poly.numerator().list()), interval) for interval in intervals
    ]


def _compare_distinct(first: Scalar, second: Scalar) -> int:
    """Order two unequal numbers of ``AA`` by balls. Sage would build a field for them if they are close."""
    bits = 64
    while (ball := real_balls(bits)(first)).overlaps(other := real_balls(bits)(second)):
        bits *= 2
    return -1 if ball < other else 1


def real_roots(poly: Any) -> list[Any]:
    """Return the distinct real roots of a univariate rational polynomial of Sage in ``AA``, ascending."""
    found = [root for f, _ in poly.factor() for root in _algebraic_roots(f)]
    return sorted(found, key=cmp_to_key(_compare_distinct))


def place_among(value: Scalar, numbers: Sequence[Scalar]) -> int:
    """Return the position of a number of ``AA`` in a list of distinct ones that holds it.

    Balls tell that. Sage's test for equality would isolate the roots in its own way.
    """
    bits, places = 64, list(range(len(numbers)))
    while len(places) > 1:
        field = real_balls(bits)
        bits, places = 2 * bits, [i for i in places if field(numbers[i]).overlaps(field(value))]
    return places[0]


def has_one_root_near(poly: Univariate, centre: Scalar, radius: Scalar) -> bool:
    """Prove that a polynomial of Sage has exactly one complex root in a closed disc.

    By Rouché's theorem it has, if on the rim the linear term of its Taylor series outweighs all the
    others (Pellet, 1881). That is so for each small enough disc around a simple root. The centre is
    rational or a complex ball, and the radius is rational. ``False`` means that there is no proof.
    """
    univariates = centre.parent()["t"]
    constant, slope, *others = map(abs, univariates(poly)(univariates([centre, radius])).list())
    return bool(slope > constant + sum(others))
