"""Algebraic constants as the first coordinates of a real question.

Formulas have rational coefficients, so a constant such as √2 is a variable that conditions hold to its value. If that
variable is eliminated along with the others, the borders of the answer are multiplied by their conjugates, and a covering
must tell all these apart. It is far quicker to answer with the constant as a parameter, at its one value, and to put that
value in afterwards, one condition at a time.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^2 = a - sqrt(2)*b", "a,b", real=True)[1]
    a*b >= 0 and a^2 - 2*b^2 = 0
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import prod

from ...core.rings import singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.enclosures import real_roots
from ...core.rings.polynomials import occurring
from ...core.rings.protocols import Poly, Scalar
from ...core.sets import formulas
from ...core.sets.formulas import (
    NONZERO,
    POSITIVE,
    ZERO,
    Atom,
    Formula,
    Junction,
    Quantified,
    all_of,
    atom,
    conjuncts,
    negation,
)
from ...strategy import STRATEGY
from . import virtual
from .rationals import with_values
from .signs import Simplifier
from .substitution import System

#: The real algebraic value of the name at each of some positions.
Constants = dict[int, Scalar]


def _conditions_on(i: int, formula: Formula) -> list[Atom]:
    """Return those parts of a conjunction that hold no other name than the one at a position."""
    parts = (part for part in conjuncts(formula) if isinstance(part, Atom))
    return [part for part in parts if formulas.free_names(part) == {i}]


def _held_value(conditions: Sequence[Atom]) -> Scalar | None:
    """Return the only real number that meets some conditions on one name, if that is an irrational root of one."""
    equation = next((c.poly for c in conditions if c.signs == ZERO), None)
    if equation is None or not (minimal := equation.univariate_polynomial()).is_irreducible():
        return None
    others = [c for c in conditions if c != Atom(equation, ZERO)]
    roots = [
        root
        for root in real_roots(minimal)
        if all(c.signs & formulas.sign_bit(c.poly.univariate_polynomial()(root)) for c in others)
    ]
    return roots[0] if len(roots) == 1 and minimal.degree() > 1 else None


def _released(whole: Quantified) -> tuple[Quantified, Constants]:
    """Take the constants out of an existential quantifier, with the conditions that hold them."""
    found, parts = Constants(), list(conjuncts(whole.body))
    for i in whole.names:
        own = _conditions_on(i, whole.body)
        if (value := _held_value(own)) is not None:
            found[i] = value
            parts = [part for part in parts if part not in own]
    return Quantified(True, tuple(i for i in whole.names if i not in found), all_of(*parts)), found


def _pays(constants: Constants, rest: Formula) -> bool:
    """Tell whether there are several parameters, and the constants together generate a small field."""
    degree = prod(value.degree() for value in constants.values())
    parameters = formulas.free_names(rest) - constants.keys()
    return len(parameters) > 1 and degree <= STRATEGY.constants_first_up_to_degree


def of_a_system(system: System) -> tuple[System, Constants]:
    """Return a system in which the constants are free names, and their values; or else the same system."""
    rest, constants = _released(Quantified(True, *system))
    return (System(rest.names, rest.body), constants) if _pays(constants, rest) else (system, {})


def of_a_formula(formula: Formula) -> tuple[Formula, Constants]:
    """Return a formula in which the constants are free names, and their values; or else the same formula."""
    met: list[tuple[int, Scalar]] = []

    def freed(part: Formula) -> Formula:
        if isinstance(part, Atom):
            return part
        if isinstance(part, Junction):
            return formulas.junction(part.is_and, map(freed, part.parts))
        if not part.is_exists:
            return negation(freed(negation(part)))
        rest, own = _released(part)
        met.extend(own.items())
        return rest._replace(body=freed(rest.body)) if rest.names else freed(rest.body)

    rest, constants = freed(formula), dict(met)
    # A position may serve for other names elsewhere in the formula.
    others = formulas.free_names(formula) | set(formulas.bound_names(rest))
    is_clear = not others & constants.keys() and all(constants[i] == value for i, value in met)
    return (rest, constants) if is_clear and _pays(constants, rest) else (formula, {})


def _at_a_square_root(x: Poly, value: Scalar, poly: Poly, signs: int) -> Formula:
    """Put a number of degree two into a condition, by the rules of virtual substitution."""
    c, b, _ = value.minpoly().list()
    one = x.parent().one()
    side = 1 if 2 * value > -b else -1
    root = virtual.SymbolicRoot(-b * one, side, (b * b - 4 * c) * one, 2 * one, POSITIVE)
    return virtual.at_root(x, root, poly, signs)


def off_the_conjugates(ring: BlockRing, formula: Formula, constants: Constants) -> Formula:
    """Replace each inequation by that of its norm, which is shorter than the exact one and loses only a thin set."""

    def by_norm(poly: Poly, signs: int) -> Formula:
        for i in [i for i in occurring(poly) if i in constants and signs == NONZERO]:
            x = ring.work.gen(i)
            poly = singular.resultant(poly, ring.work(constants[i].minpoly()(x)), x) or poly
        return atom(poly, signs)

    return formulas.mapped(formula, by_norm)


def put_in(
    ring: BlockRing, formula: Formula, constants: Constants, solved: Callable[[Formula], Formula]
) -> Formula:
    """Return a formula without quantifiers that says the same as another does at the values of its constants.

    A condition with a constant of higher degree than two gets a quantifier of its own, which ``solved`` eliminates.
    """
    for i, value in constants.items():
        if value.degree() == 2:
            formula = formulas.mapped(formula, partial(_at_a_square_root, ring.work.gen(i), value))

    def without_others(poly: Poly, signs: int) -> Formula:
        own = {i: constants[i] for i in occurring(poly) if i in constants}
        return solved(with_values(ring, Atom(poly, signs), own)) if own else Atom(poly, signs)

    return Simplifier(ring).simplified(formulas.mapped(formula, cache(without_others)), {})
