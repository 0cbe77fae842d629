"""Give a real solution its angles back, in the place of their cosines and sines."""

from __future__ import annotations

from collections.abc import Callable
from math import atan2, tau
from typing import Any

from sage.rings.rational_field import QQ

from ..core.frame import NamedPoint
from ..core.rings.block_ring import RingSpec
from ..core.rings.protocols import Scalar, Symbolic


def _angle(cosine: Scalar, sine: Scalar) -> Symbolic:
    """Return the angle in (−π, π] with a cosine and a sine, as a multiple of π if it is a rational one."""
    from sage.functions.trig import arccos
    from sage.rings.qqbar import QQbar
    from sage.symbolic.constants import pi
    from sage.symbolic.ring import SR

    # Sage's rational_argument() is not implemented for some numbers.
    poly = (QQbar(cosine) + QQbar(sine) * QQbar.gen()).minpoly()
    if poly.denominator() == 1 and (order := poly.is_cyclotomic(certificate=True)):
        # The angle is known to be a multiple of 2π/order, so a float tells which.
        turn = QQ((round(order * atan2(float(sine), float(cosine)) / tau), order))
        return 2 * pi * (turn + (QQ(1) / 2 - turn).floor())
    return sine.sign() * arccos(SR(QQ(cosine) if cosine in QQ else cosine), hold=True)


def in_users_terms(
    solution: NamedPoint, spec: RingSpec, is_real: bool, angle: Callable[[Any, Any], Any] = _angle
) -> NamedPoint:
    """Leave the values of functions out of a real solution, and give it its angles back."""
    if not spec.meanings or not is_real:
        return solution
    angles = {cos: (t, sin) for t, (cos, sin) in spec.angles().items()}
    from sage.symbolic.ring import SR

    found = NamedPoint()
    for x, value in solution.items():
        if str(x) in angles:
            found[SR.symbol(angles[str(x)][0])] = angle(value, solution[angles[str(x)][1]])
        elif not spec.meaning(str(x)):
            found[x] = value
    return found
