"""The number field that the algebraic constants of an input generate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import lcm, prod
from typing import Any

from sage.rings.rational_field import QQ

from ..core.rings.protocols import Field, Scalar, Univariate

#: Arithmetic in a larger field is out of reach.
MAX_DEGREE = 64
TOO_LARGE = (
    f"the constants together generate a field of degree over {MAX_DEGREE}, which is the limit"
)


def _may_be_a_root(value: Scalar, poly: Univariate, embed: Callable[[Scalar], Scalar]) -> bool:
    from sage.rings.complex_interval_field import ComplexIntervalField

    intervals = ComplexIntervalField(256)
    image = intervals["t"]([intervals(embed(c)) for c in poly.list()])
    return bool(image(intervals(value)).contains_zero())


def is_too_large(values: Sequence[Scalar]) -> bool:
    """Tell whether some numbers of ``QQbar`` are proved to generate a field past the limit.

    The numbers are adjoined one by one, and each step is measured before it is taken: its degree is
    that of a factor of the minimal polynomial over the field so far.
    """
    from sage.rings.qqbar import number_field_elements_from_algebraics

    degrees = [int(value.degree()) for value in values]
    if prod(degrees) <= MAX_DEGREE or lcm(*degrees) > MAX_DEGREE:
        return prod(degrees) > MAX_DEGREE
    for k, value in enumerate(values[1:], 1):
        field, _, embed = number_field_elements_from_algebraics(values[:k], minimal=True)
        if field.degree() * degrees[k] > MAX_DEGREE:
            factors = (f for f, _ in value.minpoly().change_ring(field).factor())
            small = (f for f in factors if field.degree() * f.degree() <= MAX_DEGREE)
            if not any(_may_be_a_root(value, f, embed) for f in small):
                return True
    return False


def _squarefree(number: Any) -> Any:
    """Divide an integer by the squares of its small prime factors."""
    factors = number.factor(limit=10**5)
    return factors.unit() * prod(p for p, k in factors if k % 2)


def number_field(
    values: Sequence[Scalar], name: Callable[[str], str]
) -> tuple[Field, list[Scalar]]:
    """Return an embedded field for some numbers of ``QQbar``, and those numbers in it.

    ``name`` turns the natural name of the generator into one that is not taken.
    """
    from sage.rings.number_field.number_field import NumberField, QuadraticField
    from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics

    if values[1:] and is_too_large(values):
        raise ValueError(TOO_LARGE)
    plain, elements, into = number_field_elements_from_algebraics(values, minimal=True)
    if plain.degree() == 2:
        d = _squarefree(plain.polynomial().discriminant().numerator())
        field = QuadraticField(d, name("I" if d == -1 else f"sqrt{d}".replace("-", "m")))
        root, middles = QQbar(d).sqrt(), [-v.minpoly()[1] / 2 for v in values]
        images = [m + QQ((v - m) / root) * field.gen() for m, v in zip(middles, values)]
        return field, images
    theta = QQbar(into(plain.gen()))
    theta = AA(theta) if theta in AA else theta
    field = NumberField(plain.polynomial(), name("theta"), embedding=theta)
    return field, [field(e.list()) for e in elements]
