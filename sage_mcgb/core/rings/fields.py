"""The coefficient fields that Singular handles, and coordinates for their elements."""

from __future__ import annotations

import re
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ...core.rings.protocols import Scalar
from .enclosures import has_one_root_near
from .protocols import Field

_LARGEST_PRIME = 2**29
EMBEDDING_BITS = 100
_UNDERSCORE = "underscore"


def checked_field(base: Parent) -> Field:
    """Return the field to compute over for coefficients in ``base``, or explain the refusal."""
    if base is QQ or base is ZZ:
        return QQ
    from sage.categories.fields import Fields
    from sage.categories.rings import Rings
    from sage.rings.finite_rings.finite_field_base import FiniteField
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.number_field.number_field_base import NumberField

    if base not in Rings():
        raise TypeError(f"the field must be a Sage field such as QQ or GF(7), not {base!r}")
    if not base.is_exact():
        raise ValueError(
            f"the coefficients lie in {base}, which is inexact, so no coefficient can be tested "
            "for zero; use QQ, a finite field or a number field"
        )
    if isinstance(base, NumberField):
        if not base.is_absolute():
            raise NotImplementedError(
                "relative number fields are not supported; use K.absolute_field('t')"
            )
        return base
    if base not in Fields() and not (base.characteristic() and base.is_field()):
        raise ValueError(f"the coefficients lie in {base}, which is not a field")
    if base.characteristic() >= _LARGEST_PRIME:
        raise NotImplementedError("Singular factors polynomials only in characteristics below 2^29")
    if isinstance(base, FiniteField):
        return base
    if base.characteristic() and base.cardinality() == base.characteristic():
        return GF(base.characteristic())
    raise NotImplementedError(
        f"coefficients in {base} are not supported; use QQ, a finite field or a number field"
    )


def generator_name(field: Field) -> str | None:
    """Return the name of the generator of an extension field; ``None`` for a prime field."""
    if field is QQ or (field.characteristic() and field.degree() == 1):
        return None
    return str(field.variable_name())


def coordinates(value: Any) -> tuple[Any, ...]:
    """Return rationals or integers that give the element in powers of its field's generator."""
    field = value.parent()
    if field is QQ:
        return (value,)
    if not field.characteristic():
        return tuple(value.list())
    if field.degree() == 1:
        return (int(value),)
    return tuple(int(c) for c in value.polynomial().padded_list(field.degree()))


def embedding(field: Field, extension: Field) -> Any:
    """Return the map into an extension: Sage's coercion, or a fixed one between finite fields."""
    if (known := extension.coerce_map_from(field)) is not None:
        return known
    if (
        field.characteristic()
        and field.characteristic() == extension.characteristic()
        and extension.is_finite()
        and extension.degree() % field.degree() == 0
    ):
        # With Conway polynomials this power is the image that Sage's own lattice of fields uses.
        image = extension.gen() ** ((extension.order() - 1) // (field.order() - 1))
        if field.modulus()(image):
            image = min(field.modulus().roots(extension, multiplicities=False), key=coordinates)
        return lambda value: extension(value.polynomial()(image))
    raise ValueError(f"{extension} is not an extension of the coefficient field, {field}")


def _rounded_root(field: Field, bits: int) -> list[Scalar]:
    """Return the real and the imaginary part of the embedded generator, times 2^bits and rounded."""
    from sage.rings.complex_mpfr import ComplexField

    root = ComplexField(2 * bits)(field.gen_embedding())
    return [(part * 2**bits).round() for part in root]


def _bits_for_the_root(field: Field) -> int:
    """Return a precision at which the embedded generator differs from its conjugates."""
    bits, modulus = EMBEDDING_BITS, field.defining_polynomial()
    while True:
        unit = QQ(2) ** -bits
        real, imaginary = _rounded_root(field, bits)
        centre = ComplexBallField(4 * bits)(real * unit, imaginary * unit)
        if has_one_root_near(modulus, centre, 4 * unit):
            return bits
        bits *= 2


def description(field: Field, bits: int | None = None) -> dict[str, Any]:
    """Describe a field. Equal descriptions mean equal fields, unless ``bits`` fixes too low a precision."""
    data: dict[str, Any] = {"characteristic": int(field.characteristic())}
    if (name := generator_name(field)) is None:
        return data
    modulus = field.modulus() if field.characteristic() else field.defining_polynomial()
    data |= {"generator": name, "modulus": [str(c) for c in modulus.list()]}
    if field.characteristic():
        return data
    data["variable"] = modulus.variable_name()
    if field.coerce_embedding() is not None:
        try:
            bits = bits or _bits_for_the_root(field)
            data["root"] = list(map(str, _rounded_root(field, bits)))
        except (TypeError, ValueError):  # an embedding into another number field
            return data
        if bits != EMBEDDING_BITS:
            data["bits"] = bits
    return data


def is_extension(field: Field, larger: Field) -> bool:
    """Tell whether a field lies in another, in a way that Sage knows."""
    return larger.has_coerce_map_from(field) or description(field) == description(larger)


def check_extension(field: Field, larger: Field) -> None:
    """Refuse to take a result to a field that does not hold its own. It need not be true there."""
    if field is not larger and not is_extension(field, larger):
        raise ValueError(
            f"the result is over {field}, and says nothing over {larger}; compute it again over that field"
        )


def is_name(text: object) -> bool:
    """Tell whether a text may name a variable or a generator: a letter, then letters, digits or _."""
    return isinstance(text, str) and bool(re.fullmatch(r"[^\W\d_]\w*", text))


def spelled_out(name: str) -> str:
    """Return a name as it stands in a ring. Sage lets none start with an underscore, so that becomes a word."""
    return _UNDERSCORE + name if name.startswith("_") else name


def as_given(name: str) -> str:
    """Undo ``spelled_out``."""
    return name.removeprefix(_UNDERSCORE) if name.startswith(_UNDERSCORE + "_") else name


def is_real(field: Field) -> bool:
    """Tell whether a field is the rationals, or a number field that is embedded in the reals."""
    if field is QQ or field.characteristic() or field.coerce_embedding() is None:
        return field is QQ
    from sage.rings.qqbar import AA

    return bool(AA.has_coerce_map_from(field))


def about_generator(field: Field) -> list[str]:
    """Return a line that says which number the generator of a number field is, if that needs saying."""
    if field.characteristic() or (name := generator_name(field)) is None:
        return []
    from sage.rings.qqbar import QQbar

    modulus = field.defining_polynomial().change_variable_name(name)
    if not QQbar.has_coerce_map_from(field):
        return [f"{name} is a root of {modulus}"]
    value = QQbar(field.gen())
    if modulus.degree() == 2 and not modulus[1] and value.real() + value.imag() > 0:
        square = -modulus[0] / modulus[2]
        return [] if (name, square) == ("I", -1) else [f"{name} stands for sqrt({square})"]
    near = (value if value.imag() else value.real()).n(40)
    return [f"{name} is the root near {near} of {modulus}"]
