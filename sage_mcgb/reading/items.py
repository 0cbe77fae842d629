"""Turn each kind of thing that users call a polynomial into a value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..core.rings.maps import from_terms
from ..core.rings.protocols import Exponents, Field, Poly, Scalar
from . import symbolic
from .arithmetic import (
    NO_INEQUALITIES,
    NONZERO_ADVICE,
    Builder,
    Refusal,
    Value,
    check_degree,
    scalar,
)
from .parser import ROOT_NEAR, Entry, Parser
from .sage_objects import lifted
from .scripts.script_values import ScriptExpression
from .tokens import INEQUALITIES, MAX_NESTING, OPERATORS, TOO_DEEP, Token, shortened, spellings
from .vocabulary import FUNCTIONS


class Item(NamedTuple):
    """One parsed entry or Sage element, and what to call it in an error."""

    content: Any
    label: str


def is_keyword(tokens: Sequence[Token], i: int) -> bool:
    """Tell whether a token is a word of logic. Apart from "and" and "or", these can be names too."""
    if (word := tokens[i].text) in ("not", "exists", "forall"):
        return any(
            t.kind in ("name", "number", "(", "-")
            for t in tokens[i + 1 : i + 2]
            if t.kind != "-" or not i or tokens[i - 1].kind not in OPERATORS
        )
    return word in ("and", "or") or (
        word == "implies" and i > 0 and tokens[i - 1].kind in ("name", "number", ")", "]")
    )


def free_names(item: Item) -> list[list[str]]:
    """Return the spellings of each name in a text or a symbolic expression."""
    if isinstance(item.content, Entry):
        tokens, words = item.content.tokens, set()
        for i, token in enumerate(tokens):
            is_call = token.text in FUNCTIONS and any(
                t.kind in ("(", "[") for t in tokens[i + 1 : i + 2]
            )
            if token.kind == "name" and not is_call and not is_keyword(tokens, i):
                words.add(token.text)
        if set(ROOT_NEAR) <= words:
            words -= {*ROOT_NEAR, "of"}
        return [spellings(word) for word in words]
    if symbolic.is_symbolic(item.content):
        return [[name] for name in symbolic.symbols(item.content)]
    return []


def relation(item: Item, builder: Builder) -> tuple[Value, str]:
    """Return left minus right of an item, and its sign: "" for a bare polynomial."""
    content = item.content
    if isinstance(content, Entry):
        return Parser(content, builder).relation()
    if isinstance(content, ScriptExpression):
        return content.value(builder), ""
    try:
        if not symbolic.is_symbolic(content):
            return _element(lifted(content), builder), ""
        sign, sides = symbolic.node(content)
        if sign in INEQUALITIES and not builder.general:
            raise Refusal(NO_INEQUALITIES)
        if sign not in ("=", "!=", *INEQUALITIES):
            return _symbolic(content, builder, 0), ""
        left, right = (_symbolic(side, builder, 0) for side in sides)
        return builder.sum([left, builder.negative(right)]), sign
    except Refusal as refusal:
        raise ValueError(f"{item.label}: {refusal}") from None


def equation(item: Item, builder: Builder) -> Poly:
    """Return the polynomial that an item sets to zero."""
    value, sign = relation(item, builder)
    poly = builder.cleared(value)
    if sign == "!=":
        on_variables = builder.ring.has_variables(poly)
        advice = NONZERO_ADVICE if on_variables else "pass conditions on parameters as segment="
        raise ValueError(f"{item.label}: != is no equation; {advice}")
    return poly


def _monomials(poly: Any, builder: Builder, outer: Exponents) -> Iterator[tuple[Exponents, Scalar]]:
    """Yield the terms of a polynomial, descending through the polynomial rings of its tower."""
    places = list(map(builder.ring.positions.get, poly.parent().variable_names()))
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


def _is_irrational(number: Scalar, field: Field) -> bool:
    """Tell whether an exact number of characteristic zero lies outside the field QQ of a problem."""
    return (
        field is QQ
        and number.parent().is_exact()
        and not number.parent().characteristic()
        and number not in QQ
    )


def _element(element: Any, builder: Builder) -> Value:
    if isinstance(element, FractionFieldElement):
        below = builder.inverse(_element(element.denominator(), builder))
        return builder.product(_element(element.numerator(), builder), below)
    if not isinstance(element, (MPolynomial, Polynomial)):
        if not isinstance(element, float) and _is_irrational(element, builder.ring.field):
            return builder.constant(element, shortened(str(element)))
        return builder.number(element)
    ring = builder.ring
    table: dict[Exponents, Scalar] = {}
    fractions = []
    for exponents, coefficient in _monomials(element, builder, (0,) * ring.work.ngens()):
        check_degree(sum(exponents))
        if isinstance(coefficient, FractionFieldElement):
            builder.allow(1000)
            monomial = builder.polynomial(ring.work({exponents: 1}))
            fractions.append(builder.product(monomial, _element(coefficient, builder)))
        else:
            value = scalar(builder.exact(coefficient), ring.field)
            table[exponents] = table[exponents] + value if exponents in table else value
    return builder.sum([builder.polynomial(from_terms(ring.work, table)), *fractions])


def _symbolic(expression: object, builder: Builder, depth: int) -> Value:
    if depth > 3 * MAX_NESTING:
        raise Refusal(TOO_DEEP)
    builder.allow(1)
    head, operands = symbolic.node(expression)
    if head == "name":
        return builder.name(*operands)
    if head == "number":
        return _element(operands[0], builder)
    if head in ("+", "*"):
        values = [_symbolic(operand, builder, depth + 1) for operand in operands]
        while head == "*" and len(values) > 1:
            values.append(builder.product(values.pop(), values.pop()))
        return builder.sum(values)
    if head == "^":
        shown = "" if operands[1].denominator() == 1 else shortened(str(operands[0]))
        base = _symbolic(operands[0], builder, depth + 1)
        may_be_negative = bool(shown) and not symbolic.is_nonnegative(operands[0])
        return builder.power(base, operands[1], shown, is_principal=may_be_negative)
    shown = shortened(str(expression))
    if head in FUNCTIONS:
        return builder.applied(
            FUNCTIONS[head], [_symbolic(p, builder, depth + 1) for p in operands], shown
        )
    return builder.constant(symbolic.constant(expression, head, shown), shown)
