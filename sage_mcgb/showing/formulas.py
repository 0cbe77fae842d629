"""Write an equation of a family as a textbook does: as a quotient, or with a square root."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from ..core import chains, regions
from ..core.polynomials import integral
from ..core.singular import Poly
from .notation import Text, bracketed, joined

_MOST_TO_FACTOR = 60


def scaled(style: Text, poly: Poly) -> Poly:
    """Scale a polynomial as it is printed: with a positive first term, and without fractions."""
    poly = style.ring.monic(poly)
    return poly * poly.denominator() if style.ring.field is QQ else poly


def _scalar(poly: Poly, other: Poly) -> Any:
    return poly.lc() / other.lc()


def _powers(style: Text, poly: Poly) -> list[tuple[Poly, int]]:
    """Return the factors as they are printed, with their exponents."""
    if poly.number_of_terms() > _MOST_TO_FACTOR:
        return [(scaled(style, poly), 1)]
    found = []
    for f in sorted(style.ring.factors(poly), key=partial(regions.reading_order, style.ring)):
        exponent = 0
        while not (division := poly.quo_rem(f))[1]:
            poly, exponent = division[0], exponent + 1
        found.append((scaled(style, f), exponent))
    return found


def _product(style: Text, poly: Poly) -> tuple[list[str], bool]:
    """Write a polynomial in factors, and tell whether it needs no brackets below a slash."""
    powers = _powers(style, poly)
    scalar = _scalar(poly, prod((f**k for f, k in powers), start=poly.parent().one()))
    if poly.is_term() or (scalar == 1 and [k for _, k in powers] == [1]):
        return style.terms(poly), poly.is_term() and len(powers) + (scalar != 1) <= 1
    parts = [] if scalar == 1 else [style.terms(poly.parent()(scalar))]
    for f, k in powers:
        *pieces, last = style.terms(f) if f.is_term() else bracketed(style.terms(f))
        parts.append([*pieces, style.raised(last, k) if k > 1 else last])
    return joined(parts, style.times), len(parts) == 1


def _integer_scale(style: Text, above: Sequence[Poly], below: Poly) -> Any:
    """Return the number that clears all fractions of a quotient, and makes its bottom positive."""
    scale = _scalar(scaled(style, below), below)
    if style.ring.field is QQ:
        scale /= _content([c * scale for p in (*above, below) for c in p.coefficients()])
    return scale


def _content(numbers: Sequence[Any]) -> Any:
    return numbers[0].content(numbers[1:]).abs()


def _quotient(style: Text, above: list[str], below: Poly, is_sum: bool) -> list[str]:
    return above if below.is_one() else style.quotient(above, is_sum, *_product(style, below))


def _formula(style: Text, t: Poly) -> list[str]:
    constant, below = chains.coefficients(t, chains.main_variable(t))
    if not constant:
        return ["0"]
    scale = _integer_scale(style, [constant], below)
    above = -constant * scale
    return _quotient(style, style.terms(above), below * scale, not above.is_term())


def square_root(style: Text, t: Poly) -> list[str]:
    """Write the two roots of a quadratic, with squares and common factors taken out."""
    c, b, a = chains.coefficients(integral(t), chains.main_variable(t))
    radicand = b * b - 4 * a * c
    outside = prod((f ** (k // 2) for f, k in _powers(style, radicand)), start=t.parent().one())
    radicand //= outside**2
    if style.ring.field is QQ:
        number = _content(radicand.coefficients())
        root = (number / (number.numerator() * number.denominator()).squarefree_part()).sqrt()
        outside, radicand = outside * root, radicand / root**2
    common = outside.gcd(a).gcd(b)
    middle, outside, below = -b // common, outside // common, 2 * a // common
    scale = _integer_scale(style, [middle, outside], below)
    middle, outside, below = middle * scale, outside * scale, below * scale
    if style.ring.field is QQ and _scalar(outside, scaled(style, outside)) < 0:
        outside = -outside
    root = style.root(style.terms(radicand))
    if not outside.is_one():
        factor, _ = _product(style, outside)
        is_bare_sum = not outside.is_term() and "(" not in "".join(factor)
        root = joined([bracketed(factor) if is_bare_sum else factor, root], style.times)
    first = [*style.terms(middle), f" {style.either} "] if middle else [style.either]
    return _quotient(style, [*first[:-1], first[-1] + root[0], *root[1:]], below, bool(middle))


def equation(style: Text, t: Poly) -> list[str]:
    name, degree = style.name(style.ring.spec.variables[chains.position(t)]), chains.main_degree(t)
    c, *others = chains.coefficients(t, chains.main_variable(t))
    is_square = degree == 2 and others[0] ** 2 == 4 * others[1] * c
    if degree > 2 or (degree == 2 and (is_square or style.ring.field.characteristic() == 2)):
        first, *rest = style.terms(scaled(style, t))
        return [name + style.words(" is a root of ") + first, *rest]
    first, *rest = _formula(style, t) if degree == 1 else square_root(style, t)
    return [f"{name} = {first}", *rest]
