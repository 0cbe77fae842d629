"""Real algebraic numbers, as roots of polynomials over a real number field.

PARI does the exact arithmetic, and Arb's balls tell different numbers apart. That two numbers are
equal is decided by a greatest common divisor, never by a ball. Sage's ``AA`` works in the same way,
but spends most of its time on finding small fields. A polynomial over a number field is one of PARI in x, with
coefficients that are rational or residues in y.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: [AA(2).sqrt()] in eliminate_quantifiers("exists x: x^4 = 2 and x^2 = a")
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import count, pairwise
from typing import Any

from cypari2.gen import Gen
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...core.rings.enclosures import enclosed_roots, isolated_by_arb, real_balls, sorted_out
from ...core.rings.protocols import Ball, Scalar
from ...execution import progress

X, Y = pari("'x"), pari("'y")
_UNIVARIATE = QQ["t"]


def precisions() -> Iterator[int]:
    """Yield ever more bits."""
    for k in count():
        if k:
            progress.pulse()
        yield 64 << k


def is_rational(value: Any) -> bool:
    """Tell whether a value of PARI is an integer or a fraction."""
    return value.type() in ("t_INT", "t_FRAC")


class RealNumberField:
    """The rationals, or the field of a real number θ with a monic, integral minimal polynomial in y."""

    def __init__(self, modulus: Gen = None, theta: Callable[[int], Ball] | None = None) -> None:
        self.modulus, self._theta = modulus, theta and cache(theta)
        self.degree = 1 if modulus is None else int(modulus.poldegree())

    def ball(self, value: Any, bits: int) -> Ball:
        """Return a ball around an element."""
        if is_rational(value) or self._theta is None:
            return real_balls(bits)(QQ(value))
        return real_balls(bits)(
            _UNIVARIATE(list(map(QQ, value.lift().Vecrev())))(self._theta(bits))
        )

    def sign(self, value: Gen) -> int:
        """Return the sign of an element."""
        if is_rational(value) or not value:
            return int(value.sign()) if value else 0
        return nonzero_sign(lambda bits: self.ball(value, bits))

    def interval(self) -> tuple[Scalar, Scalar]:
        """Return rational numbers between which θ is the only root of its minimal polynomial."""
        assert self._theta is not None
        for bits in precisions():
            ball = self._theta(bits)
            low, high = ball.lower().exact_rational(), ball.upper().exact_rational()
            # Shorter ends would do, and keep the signs at them cheap.
            for margin in (QQ(2) ** -k for k in range(0, bits, 4)):
                ends = simplest_between(low - margin, low), simplest_between(high, high + margin)
                if self.modulus.polsturm(list(ends)) == 1:
                    return ends
        raise AssertionError

    def at(self, univariate: Gen, root: Root, bits: int) -> Ball:
        """Return a ball around the value of a polynomial at a number."""
        value, x = real_balls(bits).zero(), root.ball(bits)
        for c in univariate.Vec():
            value = value * x + self.ball(c, bits)
        return value


def nonzero_sign(ball: Callable[[int], Ball]) -> int:
    """Return the sign of a nonzero number, given ever smaller balls around it."""
    found = next(b for b in map(ball, precisions()) if not b.contains_zero())
    return 1 if found > 0 else -1


class Isolation:
    """The real roots of a squarefree polynomial, ascending. If ``is_minimal``, it is irreducible over QQ."""

    def __init__(self, field: RealNumberField, univariate: Gen, is_minimal: bool) -> None:
        self.field, self.univariate, self.is_minimal = field, univariate, is_minimal
        self._found: dict[int, list[Ball]] = {}

    def _attempt(self, bits: int) -> list[Ball] | None:
        if self.univariate.poldegree() == 1:
            return [self.field.ball(-self.univariate[0] / self.univariate[1], bits)]
        if self.is_minimal:
            return enclosed_roots(_UNIVARIATE(self.univariate.Vecrev()), bits).real
        values = [self.field.ball(c, bits) for c in self.univariate.Vecrev()]
        if values[-1].contains_zero():
            return None
        if len(values) == 3:
            middle = -values[1] / (2 * values[2])
            if (square := middle * middle - values[0] / values[2]).contains_zero():
                return None
            return [middle - square.sqrt(), middle + square.sqrt()] if square > 0 else []
        if (found := isolated_by_arb(values, bits, bits)) is None:
            # Arb's iteration need not converge at any precision.
            return self._by_the_norm(bits) if bits > 64 else None
        roots = sorted_out(found)
        return None if roots is None else roots.real

    @cached_property
    def _conjugates(self) -> list[Isolation]:
        norm = self.univariate.lift().polresultant(self.field.modulus, Y)
        return [Isolation(RealNumberField(), part, True) for part in norm.factor()[0]]

    def _by_the_norm(self, bits: int) -> list[Ball] | None:
        """Pick those real roots of the product of all conjugate polynomials at which this one changes its sign."""
        candidates = (ball for conjugate in self._conjugates for ball in conjugate.balls(bits))
        found = sorted(candidates, key=lambda ball: ball.mid().exact_rational())
        ends = [(b.lower().exact_rational(), b.upper().exact_rational()) for b in found]
        if not found or any(a[1] >= b[0] for a, b in pairwise(ends)):
            return None if found else []
        cuts = [ends[0][0] - 1, *((a[1] + b[0]) / 2 for a, b in pairwise(ends)), ends[-1][1] + 1]
        signs = [self.field.sign(self.univariate.subst(X, pari(cut))) for cut in cuts]
        return [ball for ball, (left, right) in zip(found, pairwise(signs)) if left != right]

    def balls(self, bits: int) -> list[Ball]:
        """Return a ball around each real root."""
        if bits not in self._found:
            found = self._attempt(bits)
            self._found[bits] = self.balls(2 * bits) if found is None else found
        return self._found[bits]


class Root:
    """A real number over a field: a root of an isolation, or a rational ``value``.

    ``univariate`` is the smallest polynomial known to vanish at it. ``rank`` orders the numbers over one
    point.
    """

    def __init__(self, isolation: Isolation | None, index: int, value: Any = None) -> None:
        self.isolation, self.index, self.value = isolation, index, value
        self.univariate = isolation.univariate if isolation else X - pari(value)
        self.rank = Fraction(0)

    def ball(self, bits: int) -> Ball:
        """Return a ball around the number."""
        return (
            self.isolation.balls(bits)[self.index]
            if self.isolation
            else real_balls(bits)(self.value)
        )

    def is_root_of(self, univariate: Gen, field: RealNumberField) -> bool:
        """Tell whether a polynomial vanishes here."""
        if self.univariate.poldegree() == 1:
            return not univariate % self.univariate
        if (common := self.univariate.gcd(univariate)).poldegree(X) < 1:
            return False
        self.univariate = vanishing([common, self.univariate / common], self, field)
        return self.univariate is common

    def _equals(self, other: Root, field: RealNumberField) -> bool:
        if other.isolation is None:
            return self.is_root_of(other.univariate, field)
        if not self.is_root_of(other.univariate, field):
            return False
        for bits in precisions():
            near = [b.overlaps(self.ball(bits)) for b in other.isolation.balls(bits)]
            if sum(near) == 1:
                return near[other.index]
        raise AssertionError

    def compare(self, other: Root, field: RealNumberField) -> int:
        """Return the sign of the difference. Roots of one minimal polynomial must be made only once."""
        if self.value is not None and other.value is not None:
            return (self.value > other.value) - (self.value < other.value)
        if (self.ball(64) - other.ball(64)).contains_zero():
            is_plain = all(r.isolation is None or r.isolation.is_minimal for r in (self, other))
            if not is_plain and self._equals(other, field):
                return 0
        return nonzero_sign(lambda bits: self.ball(bits) - other.ball(bits))


def vanishing(univariates: Sequence[Gen], root: Root, field: RealNumberField) -> Gen:
    """Return the one of some coprime polynomials that vanishes at a number."""
    left = [univariate for univariate in univariates if univariate.poldegree(X) > 0]
    for bits in precisions():
        if len(left) == 1:
            return left[0]
        left = [
            univariate for univariate in left if field.at(univariate, root, bits).contains_zero()
        ]
    raise AssertionError


def extended(
    field: RealNumberField, values: Sequence[Gen], root: Root
) -> tuple[RealNumberField, list[Gen]]:
    """Return a field that also holds a number, and in it some earlier values and that number."""
    if root.univariate.poldegree() > 1 and field.modulus is not None:
        root.univariate = vanishing(list(field.modulus.nffactor(root.univariate)[0]), root, field)
    if root.univariate.poldegree() == 1:
        return field, [*values, (-root.univariate[0] / root.univariate[1]).simplify()]
    absolute, old, shift = root.univariate, pari(0), 0
    if field.modulus is not None:  # the new generator is the number plus a multiple of the old one
        absolute, old, shift = field.modulus.rnfequation(
            root.univariate / root.univariate.pollead(), 1
        )
    absolute /= absolute.content()
    scale = absolute.pollead()
    modulus = absolute.subst(X, Y / scale) * scale ** (absolute.poldegree() - 1)
    new = Y.Mod(modulus) / scale
    old = old.lift().subst(X, new)

    def theta(bits: int) -> Ball:
        before = field.ball(Y.Mod(field.modulus), bits) * int(shift) if shift else 0
        return (root.ball(bits) + before) * QQ(scale)

    moved = [v if is_rational(v) else v.lift().subst(Y, old) for v in values]
    return RealNumberField(modulus, theta), [*moved, new - shift * old]


def simplest_between(low: Any, high: Any) -> Any:
    """Return the rational of least height in an open interval. ``None`` is no bound."""
    if (low is None or low < 0) and (high is None or high > 0):
        return QQ.zero()
    if high is not None and high <= 0:
        return -simplest_between(-high, None if low is None else -low)
    quotients = []
    while high is not None and (whole := low.floor()) + 1 >= high:
        quotients.append(whole)
        low, high = ~(high - whole), None if low == whole else ~(low - whole)
    found = QQ(low.floor() + 1)
    for whole in reversed(quotients):
        found = whole + ~found
    return found
