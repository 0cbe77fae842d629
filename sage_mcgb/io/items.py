"""Turn each kind of thing that users call a polynomial into a value."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Iterator, Mapping
from numbers import Rational
from typing import Any, NamedTuple

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression

from ..core.singular import Exponents, Poly
from .arithmetic import MAX_NESTING, Builder, Refusal, Value, check_degree, scalar
from .files import read_file
from .parser import Entry, Parser, entries
from .tokens import Source, spellings


class Item(NamedTuple):
    """One parsed entry or Sage element, and what to call it in an error."""

    content: Any
    label: str


def source_of(given: Any, label: str) -> Source | None:
    """Return the text of a string or a file; ``None`` for anything else."""
    if isinstance(given, Source):
        return given
    if isinstance(given, os.PathLike):
        return read_file(given)
    return Source(given, label) if isinstance(given, str) else None


def items_of(given: Any, noun: str = "polynomial") -> list[Item]:
    """Return the items of a text, a file, an ideal, an iterable or a single polynomial."""
    if source := source_of(given, "the text"):
        found = entries(source)
        if not found and not isinstance(given, str):
            raise ValueError(f"{source.label} holds no polynomial; write 0 for the zero ideal")
        return [Item(entry, source.label) for entry in found]
    if isinstance(given, Ideal_generic):
        given = given.gens()
    elif isinstance(given, (set, frozenset)):
        given = sorted(given, key=str)
    elif isinstance(given, (Polynomial, MPolynomial, Expression)):
        given = [given]
    if not isinstance(given, Iterable) or isinstance(given, (bytes, Mapping)):
        raise TypeError(
            f"expected an ideal, a list of polynomials or a text, not {type(given).__name__}"
        )
    return [item for i, one in enumerate(given, 1) for item in _items(one, f"{noun} {i}")]


def _items(given: Any, label: str) -> list[Item]:
    if isinstance(given, Item):
        return [given]
    if source := source_of(given, label):
        found = entries(source, one_line=isinstance(given, str))
        return [Item(entry, label) for entry in found]
    if isinstance(given, bool):
        raise TypeError(
            f"{label} is {given}, because == between Sage polynomials compares them; write "
            "left - right instead"
        )
    if isinstance(given, (float, complex)):
        raise ValueError(f"{label}: the number {given} is inexact; write a fraction or a string")
    if isinstance(given, Element):
        return [Item(given, label)]
    if isinstance(given, Rational):
        return [Item(QQ((int(given.numerator), int(given.denominator))), label)]
    raise TypeError(
        f"{label} is of type {type(given).__name__}; give a Sage polynomial, a symbolic "
        "expression or a string"
    )


def free_names(item: Item) -> list[list[str]]:
    """Return the spellings of each name in a text or a symbolic expression."""
    if isinstance(item.content, Entry):
        words = {t.text for t in item.content.tokens if t.kind == "name"}
        return [spellings(word) for word in words - {"or", "and"}]
    if isinstance(item.content, Expression):
        return [[str(symbol)] for symbol in item.content.variables()]
    return []


def relation(item: Item, builder: Builder) -> tuple[Value, str]:
    """Return left minus right of an item, and "=", "!=" or "" for a bare polynomial."""
    content = item.content
    if isinstance(content, Entry):
        return Parser(content, builder).relation()
    try:
        if not isinstance(content, Expression):
            return _element(content, builder), ""
        if not content.is_relational():
            return _symbolic(content, builder, 0), ""
        signs = {operator.eq: "=", operator.ne: "!="}
        if content.operator() not in signs:
            raise Refusal("inequalities are not supported; use == or !=")
        left, right = (_symbolic(side, builder, 0) for side in content.operands())
        return builder.sum([left, builder.negative(right)]), signs[content.operator()]
    except Refusal as refusal:
        raise ValueError(f"{item.label}: {refusal}") from None


def equation(item: Item, builder: Builder) -> Poly:
    """Return the polynomial that an item sets to zero."""
    value, sign = relation(item, builder)
    if sign == "!=":
        raise ValueError(f"{item.label}: != is no equation; pass such conditions as segment=")
    return builder.cleared(value)


def _monomials(poly: Any, builder: Builder, outer: Exponents) -> Iterator[tuple[Exponents, Any]]:
    """Yield the terms of a polynomial, descending through the polynomial rings of its tower."""
    places = [builder.ring.positions.get(name) for name in poly.parent().variable_names()]
    univariate = isinstance(poly, Polynomial)
    for key, coefficient in poly.dict().items():
        exponents = list(outer)
        for i, power in [(0, key)] if univariate else key.sparse_iter():
            place = places[i]
            if place is not None:
                exponents[place] += int(power)
            elif power:
                name = poly.parent().variable_names()[i]
                raise Refusal(f"the name {name!r} is not declared; list it, or leave it out")
        if isinstance(coefficient, (MPolynomial, Polynomial)):
            yield from _monomials(coefficient, builder, tuple(exponents))
        else:
            yield tuple(exponents), coefficient


def _element(element: Any, builder: Builder) -> Value:
    if isinstance(element, FractionFieldElement):
        below = builder.inverse(_element(element.denominator(), builder))
        return builder.product(_element(element.numerator(), builder), below)
    if not isinstance(element, (MPolynomial, Polynomial)):
        return builder.number(element)
    ring = builder.ring
    table: dict[Exponents, Any] = {}
    fractions = []
    for exponents, coefficient in _monomials(element, builder, (0,) * ring.work.ngens()):
        check_degree(sum(exponents))
        if isinstance(coefficient, FractionFieldElement):
            builder.allow(1000)
            monomial = builder.polynomial(ring.work({exponents: 1}))
            fractions.append(builder.product(monomial, _element(coefficient, builder)))
        else:
            value = scalar(coefficient, ring.field)
            table[exponents] = table[exponents] + value if exponents in table else value
    return builder.sum([builder.polynomial(ring.work(table)), *fractions])


def _symbolic(expression: Any, builder: Builder, depth: int) -> Value:
    from sage.symbolic.operators import add_vararg, mul_vararg

    if depth > 3 * MAX_NESTING:
        raise Refusal(f"the nesting is deeper than the limit of {MAX_NESTING}; expand it")
    builder.allow(1)
    if expression.is_symbol():
        return builder.name(str(expression))
    if expression.is_numeric():
        number = expression.pyobject()
        return _element(py_scalar_to_element(number), builder)
    head, operands = expression.operator(), expression.operands()
    if head is add_vararg or head is mul_vararg:
        values = [_symbolic(operand, builder, depth + 1) for operand in operands]
        while head is mul_vararg and len(values) > 1:
            values.append(builder.product(values.pop(), values.pop()))
        return builder.sum(values)
    if head is operator.pow and operands[1].is_integer() and operands[1].is_numeric():
        return builder.power(_symbolic(operands[0], builder, depth + 1), QQ(operands[1]))
    return builder.number(_algebraic_constant(expression, builder.ring.field))


def _algebraic_constant(expression: Any, field: Any) -> Any:
    shown = str(expression)[:60]
    if expression.variables():
        raise Refusal(
            f"{shown} is not a polynomial; use a new name for it, with an equation that defines it"
        )
    if not field.characteristic() and field is not QQ and expression.is_exact():
        try:
            return field(expression)
        except (TypeError, ValueError):
            pass
    raise Refusal(
        f"the constant {shown} does not lie in {field}; make it a parameter, or pass a field= "
        "that holds it"
    )
