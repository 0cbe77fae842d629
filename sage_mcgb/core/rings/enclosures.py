"""Proved enclosures of the roots of a polynomial with rational coefficients.

PARI's ``polrootsreal`` is quick, but where the coefficients differ greatly in size it misses its stated
accuracy, and it can miss a root. So its values are only guesses. A change of sign proves a root beside
each, and an exact count proves that there is no other. If either fails, the roots are isolated by
bisection with exact counts. Sage's own ``roots(AA)`` is no way out, since it crashes on some such input.

EXAMPLES::

    sage: from sage_mcgb.core.rings.enclosures import RealRoots
    sage: [ball.mid().n(20) for ball in RealRoots(pari("x^4 - 8*10^20*x^3 + 800")).balls(64)]
    [1.0000e-6, 8.0000e20]
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, cmp_to_key
from itertools import count, pairwise
from typing import Any

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfi import RealIntervalField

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


def _root_bound(coefficients: Sequence[int]) -> Any:
    """Return a power of two above the size of each root, given the leading coefficient first (Fujiwara, 1916)."""
    lead, *others = (c.bit_length() for c in coefficients)
    exponent = max(-((lead - bits - 1) // k) for k, bits in enumerate(others, 1) if bits)
    return QQ(2) ** (exponent + 1)


def _middle(low: Any, high: Any) -> Any:
    """Halve an interval of positive numbers, or its range of exponents if that is wide."""
    bits = (high / low).floor().nbits()
    return low * 2 ** (bits // 2) if bits > 2 else (low + high) / 2


class RealRoots:
    """The real roots of an irreducible rational polynomial of PARI, of degree two or more."""

    def __init__(self, poly: Any) -> None:
        self._poly = poly / poly.content()
        #: The coefficients, from the leading one down.
        self._coefficients = list(map(int, self._poly.Vec()))

    def _has_only(self, number: int) -> bool:
        """Given that there are so many real roots, tell whether there are no more."""
        # By Descartes' rule, the changes of sign exceed the number of roots by an even number.
        return number >= sum(changes_of_sign(self._coefficients)) - 1 or number == self._number

    def _number_between(self, low: Any, high: Any) -> int:
        """Count the roots in an interval, by Descartes' rule of signs on ever smaller ones.

        PARI does that in integers if it is given the interval. Its own bound on the roots is
        computed in floats, and can be too small.
        """
        return int(self._poly.polsturm(sorted([low, high])))

    @cached_property
    def _number(self) -> int:
        bound = _root_bound(self._coefficients)
        return self._number_between(-bound, 0) + self._number_between(0, bound)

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

    def _bisected(self, sign: int) -> list[tuple[Any, Any]]:
        """Return a narrow interval around each root of one sign, that holds no other."""
        smallest = 1 / _root_bound(self._coefficients[::-1])
        pending, found = [(smallest, _root_bound(self._coefficients))], []
        while pending:
            low, high = pending.pop()
            number = self._number_between(sign * low, sign * high)
            if number == 1 and high <= 2 * low:
                found.append((min(sign * low, sign * high), max(sign * low, sign * high)))
            elif number:
                pending += pairwise([low, _middle(low, high), high])
        return found

    def _algebraic(self, low: Any, high: Any) -> Any:
        """Return the one root between two fractions whose denominators are powers of two."""
        from sage.rings.qqbar import AA

        exact = RealIntervalField(max(64, *(end.numerator().nbits() for end in (low, high))))
        return AA.polynomial_root(ZZ["x"](self._coefficients[::-1]), exact(low, high))

    @cached_property
    def _exact(self) -> list[Any]:
        return [self._algebraic(*ends) for ends in sorted(self._bisected(-1) + self._bisected(1))]

    def numbers(self) -> list[Any]:
        """Return the roots as elements of Sage's ``AA``, ascending."""
        for doublings in count():
            if (balls := self.balls(64 << doublings)) is None:
                continue
            ends = [[end.exact_rational() for end in ball.endpoints()] for ball in balls]
            if all(left[1] < right[0] for left, right in pairwise(ends)):
                break
        return [self._algebraic(low, high) for low, high in ends]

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


def _compare_distinct(first: Any, second: Any) -> int:
    """Order two unequal numbers of ``AA`` by balls. Sage would build a field for them if they are close."""
    bits = 64
    while (ball := real_balls(bits)(first)).overlaps(other := real_balls(bits)(second)):
        bits *= 2
    return -1 if ball < other else 1


def real_roots(poly: Any) -> list[Any]:
    """Return the distinct real roots of a univariate rational polynomial of Sage in ``AA``, ascending."""
    from sage.rings.qqbar import AA

    found = []
    for f, _ in poly.factor():
        found += (
            RealRoots(pari(f.list()).Polrev()).numbers() if f.degree() > 1 else [AA(-f[0] / f[1])]
        )
    return sorted(found, key=cmp_to_key(_compare_distinct))


def place_among(value: Any, numbers: Sequence[Any]) -> int:
    """Return the position of a number of ``AA`` in a list of distinct ones that holds it.

    Balls tell that. Sage's test for equality would isolate the roots in its own way.
    """
    bits, places = 64, list(range(len(numbers)))
    while len(places) > 1:
        field = real_balls(bits)
        bits, places = 2 * bits, [i for i in places if field(numbers[i]).overlaps(field(value))]
    return places[0]


def has_one_root_near(poly: Any, centre: Any, radius: Any) -> bool:
    """Prove that a polynomial of Sage has exactly one complex root in a closed disc.

    By Rouché's theorem it has, if on the rim the linear term of its Taylor series outweighs all the
    others (Pellet, 1881). That is so for each small enough disc around a simple root. The centre is
    rational or a complex ball, and the radius is rational. ``False`` means that there is no proof.
    """
    line = centre.parent()["t"]
    constant, slope, *others = map(abs, line(poly)(line([centre, radius])).list())
    return bool(slope > constant + sum(others))
