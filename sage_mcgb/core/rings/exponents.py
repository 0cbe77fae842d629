"""Keep exponents inside what Singular can hold.

Singular packs each exponent into 16 bits or more. Sage checks products and powers, and ``std``
checks itself, but reductions, resultants and ``slimgb`` wrap around in silence.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage.structure.coerce_dict import MonoDict

from ...strategy import STRATEGY
from . import order as orders
from .protocols import Poly, Ring

ALWAYS_HELD = 2**16 - 1
#: For each ring, whether its order is an unusual one. This table does not hash its keys, nor keep them alive.
_IS_UNUSUAL = MonoDict()


def too_large() -> NotImplementedError:
    """Return the error for an exponent that does not fit."""
    return NotImplementedError("an exponent in this computation grew past what Singular can hold")


def degree(poly: Poly) -> int:
    """Return the total degree, whatever weights the term order has. That of zero is 0.

    For the usual orders that is Singular's own degree, which comes twenty times as fast.
    """
    if (ring := poly.parent()) not in _IS_UNUSUAL:
        names = {block.name for block in orders.from_sage(ring.term_order())}
        _IS_UNUSUAL[ring] = not names <= {"lex", "deglex", "degrevlex"}
    return poly.total_degree(std_grading=_IS_UNUSUAL[ring]) if poly else 0


def check_degree(bound: int) -> None:
    """Refuse a computation that checks no exponents, if its degrees may reach this bound."""
    if 2 * bound > ALWAYS_HELD:  # it may divide a product of two
        raise too_large()


def capacity(ring: Ring) -> int:
    """Return an exponent that the ring holds. It depends on the number of names."""
    for bits in (30, 20):
        try:
            ring.gen(0) ** (2**bits - 1)
        except OverflowError:
            continue
        return 2**bits - 1
    return ALWAYS_HELD


def bezout_number(polys: Sequence[Poly]) -> int:
    """Return the product of the degrees: a guess at the size of a Gröbner basis's exponents."""
    return prod(max(degree(p), 1) for p in polys)


def is_large(polys: Sequence[Poly]) -> bool:
    """Guess from the Bézout number whether a Gröbner basis that is not needed had better be avoided."""
    return bezout_number(polys) > STRATEGY.large_from_bezout


def suits_slimgb(polys: Sequence[Poly]) -> bool:
    """Tell whether the degrees are so low that ``slimgb``, which checks nothing, may be used."""
    return bezout_number(polys) <= ALWAYS_HELD // 4
