"""Coefficient fields and their elements as JSON data."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..core.rings.fields import (
    EMBEDDING_BITS,
    checked_field,
    coordinates,
    description,
    generator_name,
    is_name,
)
from ..core.rings.protocols import Field, Scalar, Univariate

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
_MOST_BITS = 2**24


def _rational(text: str) -> Scalar:
    if not (match := _RATIONAL.fullmatch(text)):
        raise ValueError(f"{text[:40]!r} is not a fraction")
    return ZZ(match[1], 10) / ZZ(match[2] or "1", 10)


def write_number(value: Scalar) -> object:
    """Return a fraction as text, or a list of them for an element of an extension field."""
    written = [str(c) for c in coordinates(value)]
    return written if generator_name(value.parent()) else written[0]


def read_number(data: Any, field: Field) -> Any:
    """Undo ``write_number``."""
    if generator_name(field) is None:
        return field(_rational(data))
    if not isinstance(data, list) or len(data) != field.degree():
        raise ValueError("a coefficient has the wrong number of coordinates")
    return sum(field(_rational(c)) * field.gen() ** i for i, c in enumerate(data))


def _number_fields(modulus: Any, name: str, root: Any, bits: int) -> Any:
    """Yield the fields that Sage users commonly mean by this data, and last the general one."""
    from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField

    if root is None:
        yield NumberField(modulus, name)
        return
    from sage.rings.qqbar import AA, QQbar

    if modulus.degree() == 2 and modulus.is_monic() and not modulus[1]:
        yield QuadraticField(-modulus[0], name)
    if n := modulus.is_cyclotomic(certificate=True):
        yield CyclotomicField(n, name)
    near = QQbar(_rational(root[0]) / 2**bits) + QQbar.gen() * _rational(root[1]) / 2**bits
    balls = ComplexBallField(2 * bits)
    roots = modulus.roots(QQbar, multiplicities=False)
    for image in sorted(roots, key=lambda r: abs(balls(r) - balls(near)).mid()):
        yield NumberField(modulus, name, embedding=AA(image) if image in AA else image)


def _finite_fields(modulus: Univariate, name: str) -> Iterator[Field]:
    from sage.rings.finite_rings.finite_field_constructor import GF

    size = modulus.base_ring().order() ** modulus.degree()
    if name == f"z{modulus.degree()}":
        yield GF(size)
    yield GF(size, name, modulus=modulus)


def read_field(data: dict[str, Any]) -> Field:
    """Undo ``description``."""
    from sage.rings.finite_rings.finite_field_constructor import GF

    p = data["characteristic"]
    if type(p) is not int or not (p == 0 or (0 < p < 2**29 and ZZ(p).is_prime())):
        raise ValueError("the characteristic is neither 0 nor a prime")
    prime_field = GF(p) if p else QQ
    if "generator" not in data:
        return prime_field
    name, variable = data["generator"], data.get("variable", "x")
    if not is_name(name) or not is_name(variable):
        raise ValueError("the generator of the field has no valid name")
    modulus = prime_field[variable]([_rational(c) for c in data["modulus"]])
    bits = data.get("bits", EMBEDDING_BITS)
    if type(bits) is not int or not EMBEDDING_BITS <= bits <= _MOST_BITS:
        raise ValueError("the precision of the embedding is out of range")
    if p:
        fields = _finite_fields(modulus, name)
    else:
        fields = _number_fields(modulus, name, data.get("root"), bits)
    for field in fields:
        if description(field, bits) == data:
            return checked_field(field)
    raise ValueError("no field fits the description")
