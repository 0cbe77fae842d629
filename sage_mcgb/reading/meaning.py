"""What a syntax tree means: a formula about real numbers, or one about complex numbers.

A relation is false wherever one of its expressions is not defined. So it comes with the conditions that
its denominators are nonzero and, over the reals, that its even roots are those of nonnegative numbers.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from ..core.rings.protocols import Poly
from ..core.sets.formulas import (
    NONZERO,
    RELATIONS,
    TRUE,
    ZERO,
    Formula,
    Quantified,
    all_of,
    any_of,
    atom,
    negation,
)
from .arithmetic import NONZERO_ADVICE, Refusal
from .functions import Definer, Definition
from .items import Item, relation
from .logic import Compound, Syntax, conjuncts
from .tokens import INEQUALITIES


class Relation(NamedTuple):
    """A polynomial compared with zero, what must be nonzero for that to be defined, and the new names in it.

    The sign is empty for a bare polynomial.
    """

    poly: Poly
    sign: str
    divisors: list[Poly]
    new_names: list[int]

    def condition(self) -> Formula:
        """Return the comparison, without regard to where it is defined."""
        return atom(self.poly, RELATIONS[self.sign or "="])

    def without_poles(self) -> Formula:
        """Return the condition that no denominator is zero."""
        return all_of(*(atom(divisor, NONZERO) for divisor in self.divisors))


def read_relation(item: Item, builder: Definer) -> Relation:
    """Read a leaf. Its divisors do not stay with the builder."""
    first_divisor, first_name = len(builder.divisors), len(builder.used)
    value, sign = relation(item, builder)
    try:
        builder.check_constants(value.numerator, value.denominator)
    except Refusal as refusal:
        raise ValueError(f"{item.label}: {refusal}") from None
    poly = value.numerator * value.denominator if sign in INEQUALITIES else builder.cleared(value)
    divisors = builder.divisors[first_divisor:]
    del builder.divisors[first_divisor:]
    if builder.question == "segment" and builder.has_variables(poly):
        advice = NONZERO_ADVICE if sign == "!=" else "add it to the equations of the system"
        raise ValueError(
            f"{item.label} holds a variable, and a segment constrains parameters only; {advice}"
        )
    return Relation(poly, sign, divisors, builder.used[first_name:])


def _some_nonzero(syntax: Compound, builder: Definer) -> Formula:
    found = [read_relation(item, builder) for item in syntax.operands if isinstance(item, Item)]
    if any(one.sign not in ("", "!=") for one in found):
        raise ValueError("an equation stands among the nonzero conditions; move it to E")
    some = any_of(*(atom(one.poly, NONZERO) for one in found))
    return all_of(some, *(one.without_poles() for one in found))


def complex_formula(syntax: Syntax, builder: Definer, is_negated: bool = False) -> Formula:
    """Return equations and inequations for a tree without quantifiers, or for its negation.

    An inequality with names in it counts as true wherever it is defined, and its negation everywhere.
    """
    if isinstance(syntax, Item):
        found = read_relation(syntax, builder)
        if found.sign in INEQUALITIES and not found.poly.is_constant():
            return TRUE if is_negated else found.without_poles()
        whole = all_of(found.condition(), found.without_poles())
        return negation(whole) if is_negated else whole
    if syntax.names:
        raise ValueError("here there can be no quantifiers; eliminate_quantifiers takes them")
    if syntax.word == "nonzero":
        return _some_nonzero(syntax, builder)
    parts = [
        complex_formula(part, builder, is_negated != (i == 0 and syntax.word in ("not", "implies")))
        for i, part in enumerate(syntax.operands)
    ]
    return all_of(*parts) if (syntax.word == "and") != is_negated else any_of(*parts)


def _where_true(item: Item, builder: Definer) -> Formula:
    found = read_relation(item, builder)
    domains = (builder.definitions[i].domain for i in found.new_names)
    return all_of(found.condition(), found.without_poles(), *domains)


def real_formula(syntax: Syntax, builder: Definer, binds_values: bool) -> Formula:
    """Return the formula of a tree. If ``binds_values``, the values of functions get quantifiers."""
    if isinstance(syntax, Item) or syntax.word == "and":
        return _conjunction(conjuncts(syntax), builder, binds_values)
    if syntax.names:
        return _quantified(syntax, builder)
    if syntax.word == "nonzero":
        return _some_nonzero(syntax, builder)
    operands = [real_formula(part, builder, binds_values) for part in syntax.operands]
    if syntax.word == "or":
        return any_of(*operands)
    return any_of(negation(operands[0]), *operands[1:])


def _conjunction(parts: list[Syntax], builder: Definer, binds_values: bool) -> Formula:
    """Join some parts. The relations among them share one quantifier for each value of a function."""
    first_name = len(builder.used)
    found = all_of(*(_where_true(part, builder) for part in parts if isinstance(part, Item)))
    definitions = {i: builder.definitions[i].relations for i in builder.used[first_name:]}
    names = tuple(i for i, relations in definitions.items() if relations != TRUE)
    if binds_values and names:
        found = Quantified(True, names, all_of(found, *definitions.values()))
    others = (real_formula(p, builder, binds_values) for p in parts if isinstance(p, Compound))
    return all_of(found, *others)


def _bound(name: str, _: Poly) -> Definition:
    return Definition("bound", name)


def _quantified(syntax: Compound, builder: Definer) -> Formula:
    """Bind some names. An angle is bound as its cosine and its sine, which range over the circle."""
    outer, places = dict(builder.bound), list[int]()
    for name in syntax.names:
        builder.defined_as(object(), partial(_bound, name))
        places.append(builder.used[-1])
    builder.bound = outer | dict(zip(syntax.names, places))
    body = real_formula(syntax.operands[0], builder, True)
    builder.bound, angles = outer, builder.angles()
    circles = all_of(*(atom(builder.circle(i), ZERO) for i in places if i in angles))
    names = tuple(j for i in places for j in angles.get(i, [i]))
    if syntax.word == "exists":
        return Quantified(True, names, all_of(circles, body))
    return Quantified(False, names, any_of(negation(circles), body))
