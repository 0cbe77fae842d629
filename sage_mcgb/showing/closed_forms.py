"""Write an equation of a family as a textbook does: as a quotient, or with a square root."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm, prod
from typing import Any

from sage.rings.rational_field import QQ

from ..algorithms.solving import chains
from ..core.rings.flint import divided_out
from ..core.rings.polynomials import coefficients, integral
from ..core.rings.protocols import Poly, Scalar
from .expressions import Expression, total
from .notation import Text

#: Squares leave a root only for primes up to here, since to factor a number can take for ever.
_LARGEST_TRIAL_DIVISOR = 100_000
#: A longer polynomial has its sign and its content taken out, so that it can be abbreviated.
_FEW_TERMS = 5


def _powers(style: Text, poly: Poly) -> list[tuple[Poly, int]]:
    """Return the factors as they are printed, with their exponents."""
    return [(f, divided_out(poly, f)[1]) for f in style.factors(poly)]


def _factored(style: Text, poly: Poly, *further: Expression) -> Expression:
    """Write a nonzero polynomial in factors, times further factors."""
    powers = _powers(style, poly)
    scalar = poly.lc() / prod(f.lc() ** k for f, k in powers)
    factors = [style.power(style.expression(f), k) for f, k in powers]
    return style.product([*factors, *further], scalar)


def _integer_scale(style: Text, above: Sequence[Poly], below: Poly) -> Scalar:
    """Return the number that clears all fractions of a quotient, and makes its bottom positive."""
    scale = style.scaled(below).lc() / below.lc()
    if style.ring.field is QQ:
        scale /= _content([c * scale for p in (*above, below) for c in p.coefficients()])
    return scale


def _content(numbers: Sequence[Scalar]) -> Scalar:
    above, below = (
        gcd(*(int(c.numerator()) for c in numbers)),
        lcm(*(int(c.denominator()) for c in numbers)),
    )
    return QQ((above, below))


def _square_part(number: Any) -> Any:
    """Return a positive rational r such that number/r² is a whole number with few square factors."""
    whole = number.numerator() * number.denominator()
    root = prod(
        p ** (k // 2) if k > 1 or not p.is_square() else p.isqrt()
        for p, k in whole.factor(limit=_LARGEST_TRIAL_DIVISOR)
    )
    return QQ(root) / number.denominator()


def _quotient(style: Text, above: Expression, below: Poly) -> Expression:
    return above if below.is_one() else style.quotient(above, _factored(style, below))


def shortest(style: Text, poly: Poly) -> Expression:
    """Write a nonzero polynomial in factors if that is shorter, and else expanded."""
    size = sum(f.number_of_terms() for f, _ in _powers(style, poly))
    is_long = poly.number_of_terms() > _FEW_TERMS
    return (
        _factored(style, poly)
        if size < poly.number_of_terms() or (is_long and size == poly.number_of_terms())
        else style.expression(poly)
    )


def _by_length(style: Text, poly: Poly) -> Expression:
    """Write a polynomial expanded, or in factors if that takes fewer characters."""
    if poly.number_of_terms() > 1 and style.factors(poly) != [style.scaled(poly)]:
        plain = Text(style.ring)
        if len("".join(_factored(plain, poly).written())) < len(plain.polynomial(poly)):
            return _factored(style, poly)
    return style.expression(poly)


def ratio(style: Text, above: Poly, below: Poly, *further: Expression) -> Expression:
    """Write a polynomial in its shorter form, times further factors, over the factors of another."""
    if not above or (below.is_one() and not further):
        return _by_length(style, above)
    scale = _integer_scale(style, [above], below)
    top = _factored(style, above * scale, *further) if further else _by_length(style, above * scale)
    return _quotient(style, top, below * scale)


def _formula(style: Text, t: Poly, x: Poly) -> Expression:
    constant, below = coefficients(t, x)
    if not constant:
        return style.expression(constant)
    scale = _integer_scale(style, [constant], below)
    return _quotient(style, shortest(style, -constant * scale), below * scale)


def quadratic_parts(style: Text, t: Poly, x: Poly) -> tuple[Poly, Poly, Poly, Poly]:
    """Return m, k, r and d such that a quadratic has the roots (m ± k·√r)/d, with squares and common factors out."""
    c, b, a = coefficients(integral(t), x)
    radicand = b * b - 4 * a * c
    outside = prod((f ** (k // 2) for f, k in _powers(style, radicand)), start=t.parent().one())
    radicand //= outside**2
    if style.ring.field is QQ:
        root = _square_part(_content(radicand.coefficients()))
        outside, radicand = outside * root, radicand / root**2
    common = outside.gcd(a).gcd(b)
    middle, outside, below = -b // common, outside // common, 2 * a // common
    scale = _integer_scale(style, [middle, outside], below)
    outside *= scale
    if style.ring.field is QQ and outside.lc() < 0:
        outside = -outside
    return middle * scale, outside, radicand, below * scale


def square_root(style: Text, t: Poly, x: Poly, sign: str) -> Expression:
    """Write roots of a quadratic.

    ``sign`` stands before the square root. For rational numbers, "-" gives the smaller root and ""
    the larger.
    """
    middle, outside, radicand, below = quadratic_parts(style, t, x)
    root = _factored(style, outside, style.root(shortest(style, radicand)))._replace(sign=sign)
    return _quotient(style, total([shortest(style, middle), root]) if middle else root, below)


def real_root(style: Text, t: Poly, x: Poly, branch: int) -> Expression:
    """Write the root of a linear polynomial, or (−b ± √(b² − 4ac))/2a with the sign ``branch``.

    No polynomial leaves the square root, since its sign is not known.
    """
    if t.degree(x) == 1:
        return _formula(style, t, x)
    c, b, a = coefficients(t, x)
    radicand = b * b - 4 * a * c
    outside = _square_part(_content(radicand.coefficients()))
    scale = _integer_scale(style, [b, t.parent()(outside)], 2 * a)
    root = style.product(
        [style.root(shortest(style, radicand * outside**-2))], branch * outside * scale
    )
    return _quotient(
        style, total([shortest(style, -b * scale), root]) if b else root, 2 * a * scale
    )


def equation(style: Text, t: Poly, x: Poly) -> list[str]:
    """Write what an equation of a chain says about its main variable."""
    name, degree = style.name(style.ring.spec.variables[chains.position(x)]), t.degree(x)
    c, *others = coefficients(t, x)
    is_square = degree == 2 and others[0] ** 2 == 4 * others[1] * c
    if degree > 2 or (degree == 2 and (is_square or style.ring.field.characteristic() == 2)):
        first, *rest = style.expression(style.scaled(t)).written()
        return [name + style.words(" is a root of ") + first, *rest]
    value = _formula(style, t, x) if degree == 1 else square_root(style, t, x, style.either)
    first, *rest = value.written()
    return [f"{name} = {first}", *rest]
