"""Write a real algebraic number so that the text stands for it, and for no other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Context, Decimal

from sage.rings.rational_field import QQ

from ..algorithms.solving import chains
from ..core.rings.enclosures import has_one_root_near, real_balls
from ..core.rings.protocols import Poly, Scalar, Univariate
from . import closed_forms
from .expressions import Expression
from .notation import Phrase, Text

_FEWEST_DIGITS = 6


def _decimal(value: Scalar, univariate: Univariate, others: Sequence[Scalar]) -> str:
    """Round a root so that each other root, and each other number, is over one unit of the last digit away."""
    digits = _FEWEST_DIGITS
    while True:
        balls = real_balls(8 * digits + 64)
        centre = balls(value).mid().exact_rational()
        context = Context(prec=digits)
        rounded = context.divide(Decimal(int(centre.numerator())), int(centre.denominator()))
        shown, unit = QQ(rounded.as_integer_ratio()), QQ(10) ** (rounded.adjusted() + 1 - digits)
        if (
            abs(balls(value) - shown) < unit
            and all(abs(balls(number) - shown) > unit for number in others)
            and has_one_root_near(univariate, shown, unit)
        ):
            return format(rounded.normalize(context), "f" if -7 < rounded.adjusted() < 16 else "e")
        digits += 1 + digits // 20


@dataclass(frozen=True)
class _RootNear(Phrase):
    digits: str
    poly: Poly = field()

    def spelled(self, style: Text) -> Expression:
        start = style.words(f"(the root near {self.digits} of ")
        return Expression([start + style.polynomial(self.poly) + ")"])


def real_root(style: Text, value: Scalar, poly: Poly, others: Sequence[Scalar]) -> str:
    """Write a real root of an irreducible polynomial in one name.

    Beyond degree two, its digits tell it from the other roots, complex ones included, and from the
    ``others``, which are different numbers that may be printed beside it.
    """

    univariate = chains.in_one_name(poly, chains.position(poly), {}, QQ)
    if univariate.degree() == 1:
        return "".join(style.number(-univariate[0] / univariate[1]).written())
    if univariate.degree() == 2:
        is_smaller = value < -univariate[1] / (2 * univariate[2])
        return "".join(
            closed_forms.square_root(
                style, poly, chains.main_variable(poly), "-" if is_smaller else ""
            ).written()
        )
    root = _RootNear(_decimal(value, univariate, others), style.scaled(poly))
    return "".join(style.phrase(root).pieces)
