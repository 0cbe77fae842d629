"""The solutions at a point as floating-point numbers, all of whose digits are right.

The equations of each family are solved one after the other in Arb's balls, which hold the exact values. Rational
values stay exact, and real ones stay real. Where balls cannot decide, as whether a number is zero, the exact
solutions take over.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x^2 = a", "a").n([2.0], real=True)
    [{x: -1.41421356237310}, {x: 1.41421356237310}]
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings.enclosures import enclosed_roots, isolated_by_arb, real_balls, sorted_out
from ...core.rings.polynomials import evaluated
from ...core.rings.protocols import Ball, Poly
from ...core.sets import formulas
from ..solving.chains import Case, Family
from .solutions import Solution, further_conditions

#: Balls must be right to so many more bits than are asked for.
_GUARD_BITS = 8


class Undecided(Exception):
    """The balls are too wide."""


def _sign(value: Any) -> int:
    """Return the sign of a rational number or a real ball."""
    if not (value > 0 or value < 0 or value.is_zero()):
        raise Undecided
    return (value > 0) - (value < 0)


def _coefficients(poly: Poly, i: int | None, values: Solution) -> list[Any]:
    """Put in values for all names but number i, and return the coefficients from the constant up."""
    table = evaluated(poly, values, [] if i is None else [i], QQ)
    by_degree = {sum(e): c for e, c in table.items()}
    return [by_degree.get(k, QQ.zero()) for k in range(max(by_degree, default=0) + 1)]


def _square_roots(square: Any, bits: int, is_real: bool) -> list[Any]:
    if square.parent() is QQ and square.is_square():
        return [-square.sqrt(), square.sqrt()]
    if isinstance(square, ComplexBall):  # off the cut of the square root, one of two ways is tight
        root = (
            square.sqrt() if square.real().mid() > 0 else (-square).sqrt() * square.parent()(0, 1)
        )
    elif _sign(square) >= 0:
        root = real_balls(bits)(square).sqrt()
    elif is_real:
        return []
    else:
        root = ComplexBallField(bits)(0, real_balls(bits)(-square).sqrt())
    return [-root, root]


def _rational_roots(univariate: Sequence[Any], bits: int, is_real: bool) -> list[Any]:
    found = []
    for f, _ in QQ["t"](univariate).factor():
        if f.degree() < 3:
            found += _roots(f.list(), bits, is_real)
        else:
            real, others = enclosed_roots(f, bits)
            found += real if is_real else real + others
    return found


def _roots(univariate: Sequence[Any], bits: int, is_real: bool) -> list[Any]:
    """Return the roots of a polynomial, which are simple. The leading coefficient is not zero."""
    if len(univariate) == 2:
        return [-univariate[0] / univariate[1]]
    if len(univariate) == 3:
        c, b, a = univariate
        return [(root - b) / (2 * a) for root in _square_roots(b * b - 4 * a * c, bits, is_real)]
    if all(c.parent() is QQ for c in univariate):
        return _rational_roots(univariate, bits, is_real)
    if (balls := isolated_by_arb(univariate, bits, bits)) is None:
        raise Undecided
    if any(isinstance(c, ComplexBall) for c in univariate):
        return balls
    if (roots := sorted_out(balls)) is None:
        raise Undecided
    return roots.real if is_real else roots.real + roots.others


def _zeros(family: Family, known: Solution, bits: int, is_real: bool) -> list[Solution]:
    if family.number:  # some roots of its equation are multiple, or excluded
        raise Undecided
    found = [known]
    for t, i in zip(family.chain, family.positions()):
        found = [z | {i: r} for z in found for r in _roots(_coefficients(t, i, z), bits, is_real)]
    return found


def is_accurate(value: Any, precision: int) -> bool:
    """Tell whether a rational number or a ball gives so many bits of its real and of its imaginary part."""
    if value.parent() is QQ:
        return True
    parts = (value.real(), value.imag()) if isinstance(value, ComplexBall) else (value,)
    return all(part.is_zero() or part.accuracy() >= precision + _GUARD_BITS for part in parts)


def by_balls(
    problem: Problem, case: Case, values: Sequence[Any], is_real: bool, precision: int
) -> list[Solution] | None:
    """Return the finitely many solutions of a case at a rational point; ``None`` if balls do not decide them."""
    known = dict(enumerate(values, problem.ring.width))
    rest = further_conditions(problem) if is_real else formulas.TRUE

    def holds(zero: Solution) -> bool:
        return formulas.holds(rest, lambda g: _sign(_coefficients(g, None, zero)[0]))

    for bits in (2 * precision + 64, 8 * precision + 256):
        try:
            found = [z for f in case.families for z in _zeros(f, known, bits, is_real) if holds(z)]
        except Undecided:
            continue
        if all(is_accurate(value, precision) for zero in found for value in zero.values()):
            return found
    return None


def _real_ball(value: Any, precision: int) -> Ball:
    bits = 2 * precision + 64
    if not is_accurate(ball := real_balls(bits)(value), precision) and value.is_zero():
        return ball.parent().zero()
    while not is_accurate(ball, precision):
        ball = real_balls(bits := 2 * bits)(value)
    return ball


def enclosed(value: Any, precision: int) -> Any:
    """Return an accurate ball around an algebraic number."""
    from sage.rings.qqbar import QQbar

    number = QQbar(value)
    real, imaginary = (_real_ball(part, precision) for part in (number.real(), number.imag()))
    return real if imaginary.is_zero() else ComplexBallField(2 * precision + 64)(real, imaginary)


def angle(cosine: Ball, sine: Ball, precision: int) -> Ball:
    """Return the angle in (−π, π] of an accurate cosine and sine."""
    return ComplexBallField(2 * precision + 64)(cosine, sine).arg()
