"""Remove variables of degree at most two by virtual substitution (Loos and Weispfenning, 1993; Weispfenning, 1997).

If a formula holds for some x, then it does so for all very negative x, at a root of one of its polynomials, or just
to the right of one. The same is true from the other side.
A root (α + β√D)/γ is put in by rules on signs, so the square root never appears. The
coefficients are not looked into. So this is quick however many names they hold, but its answers are long.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: from sage_mcgb.strategy import overridden
    sage: with overridden(covering_budget=0):
    ....:     S = eliminate_quantifiers("exists u: u^2 + p*u + q < 0 and u^2 < r")
    sage: (0, -1, 1) in S, (-5, 6, 1) in S
    (True, False)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.polynomials import coefficients
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import (
    NEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Atom,
    Formula,
    Junction,
    all_of,
    any_of,
    atom,
    mapped,
    mirrored,
    negation,
)
from ...strategy import STRATEGY
from ..budget import OverBudget
from .signs import Simplifier

Rule = Callable[[Poly, int], Formula]


class SymbolicRoot(NamedTuple):
    """The number (rational + side·√radicand)/denominator. The denominator has the ``signs``, and is never zero."""

    rational: Poly
    side: int
    radicand: Poly
    denominator: Poly
    signs: int = NONZERO


def quotient(above: Poly, below: Poly, signs: int = NONZERO) -> SymbolicRoot:
    """Return the root of a linear polynomial."""
    signs = formulas.sign_bit(below.lc()) if below.is_constant() else signs
    return SymbolicRoot(above, 0, above.parent().zero(), below, signs)


def _sign_of_sum(a: Poly, b: Poly, radicand: Poly, signs: int) -> Formula:
    """Return the condition that a + b·√radicand has one of some signs, for a radicand that is not negative."""
    if not b:
        return atom(a, signs)
    if signs.bit_count() == 2:
        return negation(_sign_of_sum(a, b, radicand, formulas.ANY_SIGN - signs))
    norm = a * a - b * b * radicand
    if signs == ZERO:
        return all_of(atom(a * b, NEGATIVE | ZERO), atom(norm, ZERO))
    by_first = all_of(atom(a, signs), atom(norm, POSITIVE))
    by_second = all_of(atom(b, signs), any_of(atom(a, signs), atom(norm, NEGATIVE)))
    return any_of(by_first, by_second)


def at_root(x: Poly, root: SymbolicRoot, poly: Poly, signs: int) -> Formula:
    """Put a root into a condition by Horner's rule, times a power of its denominator whose sign is known."""
    if poly.degree(x) < 1:
        return atom(poly, signs)
    *lower, a = coefficients(poly, x)
    b, power = poly.parent().zero(), poly.parent().one()
    for c in reversed(lower):  # the value so far is (a + b·√radicand)/power
        power *= root.denominator
        if root.side:
            a, b = (
                a * root.rational + b * root.side * root.radicand,
                a * root.side + b * root.rational,
            )
        else:
            a *= root.rational
        a += c * power
    if len(lower) % 2 and signs not in (ZERO, NONZERO):
        if root.signs == NONZERO:
            a, b = a * root.denominator, b * root.denominator
        elif root.signs == NEGATIVE:
            signs = mirrored(signs)
    return _sign_of_sum(a, b, root.radicand, signs)


def _just_beside(x: Poly, at: Rule, side: int, poly: Poly, signs: int) -> Formula:
    """The sign just to one side of a point is that of the first derivative in that direction that is nonzero there."""
    if poly.degree(x) < 1:
        return atom(poly, signs)
    later = all_of(at(poly, ZERO), _just_beside(x, at, side, side * poly.derivative(x), signs))
    return any_of(at(poly, signs & NONZERO), later) if signs & NONZERO else later


def _far_out(x: Poly, side: int, poly: Poly, signs: int) -> Formula:
    """The sign far out on one side is that of the highest term that does not vanish."""
    constant, *others = coefficients(poly, x)
    found = atom(constant, signs)
    for k, c in enumerate(others, 1):
        found = any_of(atom(c * side**k, signs & NONZERO), all_of(atom(c, ZERO), found))
    return found


def _roots(x: Poly, poly: Poly) -> Iterator[tuple[Formula, SymbolicRoot]]:
    """Yield the real roots of a polynomial, each with the condition under which it exists."""
    c, b, a = [*coefficients(poly, x), poly.parent().zero()][:3]
    if b:
        yield all_of(atom(a, ZERO), atom(b, NONZERO)), quotient(-c, b)
    for side in (1, -1) if a else ():
        root = SymbolicRoot(-b, side, b * b - 4 * a * c, 2 * a)
        yield all_of(atom(a, NONZERO), atom(root.radicand, POSITIVE | ZERO)), root


def cases_without(x: Poly, body: Formula, ends: Iterable[Atom], side: int = 1) -> list[Formula]:
    """Return formulas without x, of which one holds just if a given one does for some x.

    The line is searched in the direction ``side``. The conditions ``ends`` are all those that can begin to hold on the way.
    """
    cases = [mapped(body, partial(_far_out, x, -side))]
    for poly, signs in ends:
        for guard, root in _roots(x, poly):
            rule: Rule = partial(at_root, x, root)
            rule = rule if signs & ZERO else partial(_just_beside, x, rule, side)
            cases.append(all_of(guard, mapped(body, rule)))
    return cases


def substituted_virtually(ring: BlockRing, formula: Formula) -> Formula:
    """Return an equivalent formula without quantifiers.

    It raises ``OverBudget`` if a degree is too high, or if the answer would be too long.
    """
    if isinstance(formula, Atom):
        return formula
    if isinstance(formula, Junction):
        parts = (substituted_virtually(ring, part) for part in formula.parts)
        return formulas.junction(formula.is_and, parts)
    if not formula.is_exists:
        return negation(substituted_virtually(ring, negation(formula)))
    body, names = substituted_virtually(ring, formula.body), list(map(ring.work.gen, formula.names))
    while names:
        polys = [part.poly for part in formulas.atoms(body)]
        x = min(names, key=lambda x: sorted((p.degree(x) for p in polys), reverse=True))
        work = len(polys) * sum(p.number_of_terms() for p in set(polys) if p.degree(x))
        if any(p.degree(x) > 2 for p in polys) or work > STRATEGY.direct_conditions:
            raise OverBudget
        names.remove(x)
        ends = dict.fromkeys(c for c in formulas.atoms(body) if c.poly.degree(x))
        body = Simplifier(ring).simplified(any_of(*cases_without(x, body, ends)), {})
    return body
