"""Read a system to be solved: equations, inequations and inequalities, with functions and with "or".

The system is parsed once. Its real solutions are those of one formula. Its complex solutions ignore the
inequalities and take every branch of each function, and they are the zeros of some polynomials at which
some others are nonzero.
"""

from __future__ import annotations

import re
from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple

from ..core.rings.fields import is_real
from ..core.rings.maps import rabinowitsch
from ..core.rings.protocols import Poly
from ..core.sets import formulas
from ..core.sets.formulas import NONZERO, TRUE, ZERO, Atom, Formula, Junction, all_of, atom
from . import logic
from .arithmetic import MAX_WORK
from .functions import Definer, Definition
from .items import Item
from .logic import Compound, Syntax
from .meaning import complex_formula, read_relation, real_formula
from .tokens import INEQUALITIES


class Conditions(NamedTuple):
    """What is zero and what is nonzero at the complex solutions, and the formula of the real ones.

    The formula is ``None`` where it would say no more than those polynomials.
    """

    zero: list[Poly]
    nonzero: list[Poly]
    real: Formula | None = None
    has_inequalities: bool = False


def _equations(formula: Formula, builder: Definer) -> list[Poly]:
    """Return equations for the complex points of a formula of equations and inequations.

    A union has the products of the equations of its parts. In it, g ≠ 0 is w·g = 1, for the new name
    w that is 1/g where that exists, and 0 elsewhere.
    """
    if isinstance(formula, Atom):
        if formula.signs == ZERO:
            return [formula.poly]
        w = builder.defined_as(("inverse", formula.poly), partial(_inverse, formula.poly, builder))
        return rabinowitsch([w.numerator], [formula.poly])
    assert isinstance(formula, Junction)
    groups = [_equations(part, builder) for part in formula.parts]
    if formula.is_and:
        return [f for group in groups for f in group]
    if prod(sum(f.number_of_terms() for f in group) for group in groups) > MAX_WORK // 20:
        raise ValueError(
            "multiplied out, the alternatives are past the limit on size; solve them one by one"
        )
    return [prod(choice, start=builder.ring.work.one()) for choice in product(*groups)]


def _inverse(g: Poly, builder: Definer, w: Poly) -> Definition:
    own_names = builder.ring.work.variable_names()
    words = {own_names[i]: name for name, i in builder.ring.positions.items()}
    words |= {own_names[i]: definition.label for i, definition in builder.definitions.items()}
    shown = re.sub(r"\b[vw][0-9]+\b", lambda m: words.get(m[0], m[0]), str(g))[:60]
    relations = all_of(*(atom(p * (w * g - 1), ZERO) for p in (w, g)))
    return Definition("inverse", shown, relations)


def _in_polynomials(formula: Formula, builder: Definer) -> tuple[list[Poly], list[Poly], Formula]:
    """Return what a complex formula makes zero and nonzero, and the relations of the inverses in that."""
    zero, nonzero = list[Poly](), list[Poly]()
    for part in formulas.conjuncts(formula):
        if isinstance(part, Atom) and part.signs == NONZERO:
            nonzero.append(part.poly)
        else:
            zero += _equations(part, builder)
    inverses = all_of(*(d.relations for d in builder.definitions.values() if d.kind == "inverse"))
    return zero + [part.poly for part in formulas.atoms(inverses)], nonzero, inverses


def read_system(syntax: Syntax, builder: Definer) -> Conditions:
    """Return the conditions of a system, with those that define its new names."""
    if logic.names_in(syntax)[1]:
        raise ValueError("a system holds no quantifiers; eliminate_quantifiers takes them")
    parts = logic.conjuncts(syntax)
    relations = [read_relation(part, builder) for part in parts if isinstance(part, Item)]
    builder.divisors += [divisor for one in relations for divisor in one.divisors]
    zero = [one.poly for one in relations if one.sign in ("", "=")]
    nonzero = [one.poly for one in relations if one.sign == "!="]
    inequalities = [one for one in relations if one.sign in INEQUALITIES]
    always_defined = set(builder.used)

    alternatives = Compound("and", [part for part in parts if isinstance(part, Compound)])
    real = [*(one.condition() for one in inequalities), real_formula(alternatives, builder, False)]
    branches = []
    for i, definition in list(builder.definitions.items()):
        w = builder.ring.work.gen(i)
        if definition.kind == "function":
            real.append(definition.real_value(w, i in always_defined))
            branches.append(definition.complex_values(w, i in always_defined))
        elif definition.kind == "constant" and builder.question == "real":
            real.append(definition.relations)
    has_inequalities = bool(inequalities) or any(map(formulas.has_inequalities, real))
    if has_inequalities and not is_real(builder.ring.field):
        raise ValueError(
            "an inequality needs coefficients in QQ or in a real number field, and these lie "
            f"in {builder.ring.field}"
        )

    written = [one for one in relations if one.sign not in INEQUALITIES]
    if builder.question == "complex":
        rest = all_of(complex_formula(alternatives, builder), *branches)
        further_zero, further_nonzero, inverses = _in_polynomials(rest, builder)
        zero, nonzero, real = zero + further_zero, nonzero + further_nonzero, [*real, inverses]
    if all(part == TRUE for part in real) and not alternatives.operands:
        return Conditions(zero, nonzero, None, has_inequalities)
    whole = all_of(*(one.condition() for one in written), *real)
    return Conditions(zero, nonzero, whole, has_inequalities)
