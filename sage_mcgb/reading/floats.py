"""Read points whose coordinates may be floats, each of which counts with its exact binary value."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import isfinite
from numbers import Integral, Rational, Real
from typing import Any

from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, Expression, RingElement

from ..core.rings.block_ring import BlockRing
from . import symbolic
from .symbolic import is_sympy


def _exact(value: Any) -> Any:
    """Return the exact value of a float of Python, NumPy, Sage or SymPy. Anything else stays as it is."""
    if is_sympy(value) and value.is_Float:
        value = symbolic.node(value)[1][0]
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    is_exact = (
        value.parent().is_exact() if isinstance(value, Element) else isinstance(value, Rational)
    )
    if is_exact or isinstance(value, Expression) or is_sympy(value):
        return value
    if isinstance(value, RealNumber) and not (value.is_NaN() or value.is_infinity()):
        return value.exact_rational()
    if isinstance(value, Real):
        if not isfinite(value):
            raise ValueError(f"a coordinate is {value}, which is no number")
        ratio = value if hasattr(value, "as_integer_ratio") else float(value)
        return QQ(tuple(map(int, ratio.as_integer_ratio())))
    if isinstance(value, complex) or type(value).__name__ in (
        "ComplexNumber",
        "ComplexDoubleElement",
    ):
        from sage.rings.qqbar import QQbar

        real, imaginary = (_exact(p() if callable(p) else p) for p in (value.real, value.imag))
        return QQbar(real) + QQbar.gen() * imaginary if imaginary else real
    return value


def with_exact_floats(given: Any, ring: BlockRing) -> Any:
    """Return a point in the same form, with a rational number for each float."""
    if isinstance(given, Mapping):
        found: Any = {name: _exact(value) for name, value in given.items()}
        named = [(str(name), value, found[name]) for name, value in given.items()]
    else:
        is_single = isinstance(given, (str, RingElement)) or not isinstance(given, Iterable)
        values = [given] if is_single else list(given)
        found = list(map(_exact, values))
        named = list(zip(ring.spec.given_parameters(), values, found))
    for name, value, exact in named:
        if name in ring.spec.angles() and exact is not value and exact:
            raise ValueError(
                f"the angle {name} is a float, whose cosine is no algebraic number; give a rational multiple "
                f"of pi, or rational values of cos({name}) and sin({name}) on the circle"
            )
    return found


def _is_double(value: Any) -> bool:
    """Tell whether a coordinate is exactly a float of Python."""
    if isinstance(value, RealNumber):
        return bool(value.precision() <= 53 and value == float(value))
    return isinstance(value, float) or (isinstance(value, Integral) and abs(int(value)) <= 2**53)


def as_array(points: Any, size: int, numpy: Any) -> Any:
    """Return an array of floats whose last axis has the coordinates; ``None`` if that would change a value.

    With one coordinate, that axis may be missing.
    """
    if isinstance(points, numpy.ndarray) and points.dtype.kind in "fiu":
        is_short = (
            points.dtype.kind == "f" or not points.size or abs(points.astype(float)).max() < 2**53
        )
        if points.dtype.itemsize > 8 or not is_short:
            return None
        found = points.astype(float)
    else:
        rows = [row if isinstance(row, (tuple, list)) else [row] for row in points]
        if not all(len(row) == size and all(map(_is_double, row)) for row in rows):
            return None
        found = numpy.array([list(map(float, row)) for row in rows]).reshape(len(rows), size)
    if size == 1 and (found.ndim < 2 or found.shape[-1] != 1):
        found = found[..., None]
    if found.ndim < 2 or found.shape[-1] != size:
        raise ValueError(
            f"an array of points needs a row of {size} coordinates for each, and this has the shape {found.shape}"
        )
    if not numpy.isfinite(found).all():
        raise ValueError("a coordinate is nan or infinite, which is no number")
    return found
