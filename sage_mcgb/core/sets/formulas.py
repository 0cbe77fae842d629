"""Formulas over the real numbers: sign conditions, joined by "and" and "or", under quantifiers.

Negations are always pushed down into the sign conditions.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from ..rings.block_ring import BlockRing
from ..rings.polynomials import integral, occurring
from ..rings.protocols import Poly, Scalar
from . import set_algebra
from .segment import Segment, make_segment
from .variety import Variety

#: A set of signs is a sum of these bits.
NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NONZERO, ANY_SIGN = NEGATIVE | POSITIVE, 7
RELATIONS = {"<": 1, "=": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6}


class Atom(NamedTuple):
    """A polynomial has one of some signs. It has coprime integer coefficients, the first positive."""

    poly: Poly
    signs: int


class Junction(NamedTuple):
    """All the parts hold, or at least one does."""

    is_and: bool
    parts: tuple[Formula, ...]


class Quantified(NamedTuple):
    """The body holds for some, or for all, values of the names at some positions of the ring."""

    is_exists: bool
    names: tuple[int, ...]
    body: Formula


Formula = Atom | Junction | Quantified
TRUE, FALSE = Junction(True, ()), Junction(False, ())


def sign_bit(number: Scalar | int) -> int:
    """Return the bit for the sign of a rational number."""
    return POSITIVE if number > 0 else NEGATIVE if number < 0 else ZERO


def mirrored(signs: int) -> int:
    """Return the signs of the negative."""
    return signs & ZERO | (signs & NEGATIVE) << 2 | (signs & POSITIVE) >> 2


def atom(poly: Poly, signs: int) -> Formula:
    """Return the condition that a polynomial has one of some signs."""
    if signs in (ZERO, NONZERO):  # these have a meaning over any field
        if poly.is_constant():
            return TRUE if (signs == NONZERO) == bool(poly) else FALSE
        return Atom(integral(poly), signs)
    if poly.is_constant() or signs in (0, ANY_SIGN):
        return TRUE if signs & sign_bit(poly.constant_coefficient()) else FALSE
    return Atom(integral(poly), signs if poly.lc() > 0 else mirrored(signs))


def junction(is_and: bool, given: Iterable[Formula]) -> Formula:
    """Join some formulas. Nested junctions of this kind, and conditions on one polynomial, are merged."""
    parts: dict[object, Formula] = {}
    for whole in given:
        is_alike = isinstance(whole, Junction) and whole.is_and == is_and
        for part in whole.parts if isinstance(whole, Junction) and is_alike else [whole]:
            key: object = part
            if isinstance(part, Atom):
                key, earlier = part.poly, parts.get(part.poly)
                if isinstance(earlier, Atom):
                    both = part.signs & earlier.signs if is_and else part.signs | earlier.signs
                    part = atom(part.poly, both)
            if isinstance(part, Junction) and not part.parts:
                return part
            parts[key] = part
    found = tuple(parts.values())
    return found[0] if len(found) == 1 else Junction(is_and, found)


def all_of(*parts: Formula) -> Formula:
    """Return the conjunction."""
    return junction(True, parts)


def any_of(*parts: Formula) -> Formula:
    """Return the disjunction."""
    return junction(False, parts)


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    """Return the parts of a conjunction, or else the formula itself."""
    return formula.parts if isinstance(formula, Junction) and formula.is_and else (formula,)


def negation(formula: Formula) -> Formula:
    """Return the formula that holds exactly where this one fails."""
    if isinstance(formula, Atom):
        return Atom(formula.poly, ANY_SIGN - formula.signs)
    if isinstance(formula, Junction):
        return Junction(not formula.is_and, tuple(map(negation, formula.parts)))
    return Quantified(not formula.is_exists, formula.names, negation(formula.body))


def walk(formula: Formula) -> Iterator[Formula]:
    """Yield a formula and all that it is made of."""
    yield formula
    if not isinstance(formula, Atom):
        for part in formula.parts if isinstance(formula, Junction) else [formula.body]:
            yield from walk(part)


def atoms(formula: Formula) -> list[Atom]:
    """Return all sign conditions in a formula."""
    return [part for part in walk(formula) if isinstance(part, Atom)]


def bound_names(formula: Formula) -> list[int]:
    """Return the positions of the names under quantifiers."""
    return [i for part in walk(formula) if isinstance(part, Quantified) for i in part.names]


def free_names(formula: Formula) -> set[int]:
    """Return the positions of the names on which a formula depends."""
    if isinstance(formula, Atom):
        return set(occurring(formula.poly))
    if isinstance(formula, Junction):
        return set().union(*map(free_names, formula.parts))
    return free_names(formula.body) - set(formula.names)


def mapped(formula: Formula, change: Callable[[Poly, int], Formula]) -> Formula:
    """Replace each sign condition by what a function makes of its polynomial and its signs."""
    if isinstance(formula, Atom):
        return change(*formula)
    if isinstance(formula, Junction):
        return junction(formula.is_and, (mapped(part, change) for part in formula.parts))
    return formula._replace(body=mapped(formula.body, change))


def interior(formula: Formula) -> Formula:
    """Return a formula of strict inequalities that implies this one, and differs on a thin set only."""
    return mapped(formula, lambda poly, signs: atom(poly, signs & NONZERO))


def of_segments(segments: Iterable[Segment]) -> Formula:
    """Return the condition that a real point lies in one of some segments."""

    def one(segment: Segment) -> Formula:
        unequal = (any_of(*(atom(p, NONZERO) for p in q)) for q in segment.inequations)
        return all_of(*(atom(e, ZERO) for e in segment.hull.basis), *unequal)

    return any_of(*map(one, segments))


def to_segments(formula: Formula, ring: BlockRing) -> list[Segment]:
    """Return disjoint segments for the complex points of a formula of equations and inequations."""
    equations, inequations, choices = [], [], []
    for part in conjuncts(formula):
        options = part.parts if isinstance(part, Junction) else (part,)
        unequal = [one.poly for one in options if isinstance(one, Atom) and one.signs == NONZERO]
        if len(unequal) == len(options):
            inequations.append(unequal)
        elif isinstance(part, Atom):
            equations.append(part.poly)
        else:
            choices.append(options)
    first = make_segment(Variety.of(ring, equations), inequations)
    found = [first] if first else []
    for options in choices:
        either: list[Segment] = []
        for option in options:
            common = set_algebra.common(found, to_segments(option, ring))
            either += set_algebra.subtract(common, either)
        found = either
    return set_algebra.joined(found) if choices else found


def has_inequalities(formula: Formula) -> bool:
    """Tell whether a formula needs the order of the real numbers."""
    return any(part.signs not in (ZERO, NONZERO) for part in atoms(formula))


def holds(formula: Formula, sign: Callable[[Poly], int]) -> bool:
    """Evaluate a formula without quantifiers, given the signs of its polynomials as −1, 0 or 1."""
    if isinstance(formula, Atom):
        return bool(formula.signs & sign_bit(sign(formula.poly)))
    assert isinstance(formula, Junction)
    return (all if formula.is_and else any)(holds(part, sign) for part in formula.parts)


def adopted(formula: Formula, source: BlockRing, ring: BlockRing) -> Formula:
    """Move a formula without quantifiers to another ring, matching the names."""
    return mapped(formula, lambda poly, signs: atom(ring.adopt(poly, source), signs))


def on_the_circles(ring: BlockRing, names: Collection[str]) -> Formula:
    """Return cos² + sin² = 1 for each angle whose cosine is among some names."""
    return all_of(*(atom(circle, ZERO) for circle in ring.circles(names)))
