"""Proved enclosures of the roots of a polynomial with rational coefficients.

PARI's ``polrootsreal`` is quick, but where the coefficients differ greatly in size it misses its stated
accuracy, and it can miss a root. So its values are only guesses. A change of sign proves a root beside
each, and an exact count proves that there is no other. If either fails, Sage's ``AA`` takes over, which
isolates roots in interval arithmetic.

EXAMPLES::

    sage: from sage_mcgb.core.rings.enclosures import RealRoots
    sage: [ball.mid().n(20) for ball in RealRoots(pari("x^4 - 8*10^20*x^3 + 800")).balls(64)]
    [1.0000e-6, 8.0000e20]
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import Any

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

#: One of Arb's balls: a midpoint and a radius, which hold the exact value after each operation.
Ball = Any

#: The last bits of a guess that are not believed.
_DOUBTED_BITS = 8

real_balls = cache(RealBallField)


def changes_of_sign(coefficients: Sequence[Any]) -> tuple[int, int]:
    """Return how often the coefficients of f(x), and those of f(−x), change their sign."""

    def changes(signed: Sequence[Any]) -> int:
        return sum((b < 0) != (c < 0) for b, c in pairwise(filter(None, signed)))

    return changes(coefficients), changes([-c if k % 2 else c for k, c in enumerate(coefficients)])


class RealRoots:
    """The real roots of an irreducible rational polynomial of PARI, of degree two or more."""

    def __init__(self, poly: Any) -> None:
        self._poly = poly / poly.content()
        #: The coefficients, from the leading one down.
        self._coefficients = list(map(int, self._poly.Vec()))

    def _bound(self) -> Any:
        """Return a power of two above the absolute value of each root (Fujiwara, 1916)."""
        lead, *others = (c.bit_length() for c in self._coefficients)
        exponent = max(-((lead - bits - 1) // k) for k, bits in enumerate(others, 1) if bits)
        return pari(2) ** (exponent + 1)

    def _has_only(self, number: int) -> bool:
        """Given that there are so many real roots, tell whether there are no more."""
        # By Descartes' rule, the changes of sign exceed the number of roots by an even number.
        return number >= sum(changes_of_sign(self._coefficients)) - 1 or number == self._number

    @cached_property
    def _number(self) -> int:
        """The number of real roots, by Descartes' rule of signs on ever smaller intervals.

        PARI does that in integers if it is given the interval. Its own bound on the roots is
        computed in floats, and can be too small.
        """
        bound = self._bound()
        return int(self._poly.polsturm([-bound, 0]) + self._poly.polsturm([0, bound]))

    def _guessed(self, bits: int) -> list[tuple[Any, Any]]:
        """Return an interval with rational ends around each of PARI's roots."""
        intervals = []
        for root in self._poly.polrootsreal(precision=bits):
            shift = bits - _DOUBTED_BITS - int(root.exponent())
            middle, unit = ZZ(root.shift(shift).floor()), QQ(2) ** -shift
            intervals.append(((middle - 1) * unit, (middle + 2) * unit))
        return intervals

    def _changes_sign(self, low: Any, high: Any) -> bool:
        return bool(self._poly(low).sign() != self._poly(high).sign())

    def _may_be_closer_than(self, bits: int) -> bool:
        """Tell whether two roots may agree to so many bits, by Mahler's bound (1964)."""
        length = len(self._coefficients)
        height = max(c.bit_length() for c in self._coefficients)
        return bits < length * (height + length.bit_length())

    @cached_property
    def _exact(self) -> list[Any]:
        from sage.rings.qqbar import AA

        return list(ZZ["x"](self._coefficients[::-1]).roots(AA, multiplicities=False))

    def balls(self, bits: int) -> list[Ball] | None:
        """Return a ball around each root, ascending; ``None`` if more bits are needed to part them."""
        field = real_balls(bits)
        try:
            intervals = self._guessed(bits)
        except (ArithmeticError, RuntimeError):
            return list(map(field, self._exact))
        if any(left[1] >= right[0] for left, right in pairwise(intervals)):
            return None if self._may_be_closer_than(bits) else list(map(field, self._exact))
        if all(self._changes_sign(*ends) for ends in intervals) and self._has_only(len(intervals)):
            return [field(low).union(field(high)) for low, high in intervals]
        return list(map(field, self._exact))


def has_one_root_near(poly: Any, centre: Any, radius: Any) -> bool:
    """Prove that a polynomial of Sage has exactly one complex root in a closed disc.

    By Rouché's theorem it has, if on the rim the linear term of its Taylor series outweighs all the
    others (Pellet, 1881). That is so for each small enough disc around a simple root. The centre is
    rational or a complex ball, and the radius is rational. ``False`` means that there is no proof.
    """
    line = centre.parent()["t"]
    constant, slope, *others = map(abs, line(poly)(line([centre, radius])).list())
    return bool(slope > constant + sum(others))
