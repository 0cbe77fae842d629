"""Read points whose coordinates may be floats, each of which counts with its exact binary value."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from math import isfinite
from numbers import Complex, Integral, Rational, Real
from types import ModuleType
from typing import Any

from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, Expression, Matrix, RingElement, Vector

from ..core.rings.block_ring import BlockRing
from .symbolic import is_sympy


def _binary_value(value: Any) -> Any:
    """Return the rational number that a real float is."""
    if isinstance(getattr(value, "_mpf_", None), tuple):  # of mpmath or of SymPy
        sign, digits, shift, bits = value._mpf_
        if bits >= 0:  # else it is infinite or nan
            return (-1) ** int(sign) * int(digits) * QQ(2) ** int(shift)
    elif isinstance(value, RealNumber):
        if not (value.is_NaN() or value.is_infinity()):
            return value.exact_rational()
    elif hasattr(value, "as_integer_ratio"):
        with suppress(ValueError, OverflowError):
            return QQ(tuple(map(int, value.as_integer_ratio())))
    else:
        raise TypeError(
            f"the exact value of a {type(value).__name__} is not known; give a float or a fraction"
        )
    raise ValueError(f"a coordinate is {value}, which is no number")


def _exact(value: Any) -> Any:
    """Return the exact value of a float of Python, NumPy, mpmath, Sage or SymPy. Anything else stays as it is."""
    if is_sympy(value):
        return _binary_value(value) if value.is_Float else value
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    is_exact = (
        value.parent().is_exact() if isinstance(value, Element) else isinstance(value, Rational)
    )
    if is_exact or isinstance(value, Expression):
        return value
    if isinstance(value, (Real, Decimal)) or isinstance(getattr(value, "_mpf_", None), tuple):
        return _binary_value(value)
    if isinstance(value, Complex) or isinstance(getattr(value, "_mpc_", None), tuple):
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


def _is_double(value: object) -> bool:
    """Tell whether a coordinate is exactly a float of Python."""
    if isinstance(value, RealNumber):
        return bool(value.precision() <= 53 and isfinite(value) and value == float(value))
    if isinstance(value, float):
        return isfinite(value)
    return isinstance(value, Integral) and abs(int(value)) <= 2**53


def _nested(given: Any) -> Any:
    """Turn the rows of a table into lists, and leave its numbers alone."""
    is_row = isinstance(given, (list, tuple, Vector)) or getattr(given, "ndim", 0) > 0
    return list(map(_nested, given)) if is_row else given


def as_array(points: Any, size: int, numpy: ModuleType) -> Any:
    """Return an array whose last axis has the coordinates, each as it was given; ``None`` if there is no such array.

    With one coordinate, that axis may be missing.
    """
    if hasattr(points, "__array__") and not isinstance(points, Element):
        found = numpy.asarray(points)
    else:
        found = numpy.array(list(map(_nested, points)), dtype=object)
        if not found.size or any(isinstance(value, (list, Mapping)) for value in found.flat):
            return None
    if size == 1 and (found.ndim < 2 or found.shape[-1] != 1):
        found = found[..., None]
    if found.ndim < 2 or found.shape[-1] != size:
        if (
            found.dtype == object
        ):  # the points one by one get a clearer error, or have the cosines of their angles
            return None
        raise ValueError(
            f"an array of points needs a row of {size} coordinates for each, and this has the shape {found.shape}"
        )
    return found


def as_doubles(array: Any, numpy: ModuleType) -> tuple[Any, Any]:
    """Return a table of coordinates in floats, and which of its rows that leaves exactly as they are."""
    if array.dtype.kind not in "fiu":
        array = array.astype(object)
        is_kept = numpy.frompyfunc(_is_double, 1, 1)(array).astype(bool)
        return numpy.where(is_kept, array, 0).astype(float), is_kept.all(axis=1)
    if not numpy.isfinite(array).all():
        raise ValueError("a coordinate is nan or infinite, which is no number")
    with numpy.errstate(all="ignore"):
        doubles = array.astype(float)
    is_kept = doubles == array if array.dtype.kind == "f" else abs(doubles) < 2**53
    return doubles, is_kept.all(axis=1)


def rows_of(points: Any) -> list[Any]:
    """Return the entries of an array or a list along its first axis."""
    is_numpy = hasattr(points, "__array__") and not isinstance(points, Element)
    return list(points.__array__() if is_numpy else points)


def is_array_of_points(given: object, ring: BlockRing) -> bool:
    """Tell whether something holds several points. With one parameter, a list of one number is one point."""
    if not isinstance(given, (list, tuple, range, Matrix)) and not getattr(given, "ndim", 0):
        return False
    rows = rows_of(given)
    if any(
        isinstance(row, (list, tuple, Vector, Mapping)) or getattr(row, "ndim", 0) for row in rows
    ):
        return True
    sizes = len(ring.spec.given_parameters()), len(ring.spec.parameters)
    return len(rows) not in sizes and (sizes[0] == 1 or not rows)
