"""Describe a segment by equations and inequations, as it is held or in its simplest form."""

from __future__ import annotations

from functools import partial
from math import prod
from typing import NamedTuple

from ...strategy import STRATEGY
from ..rings.block_ring import BlockRing
from ..rings.exponents import degree
from ..rings.polynomials import cost, normalized
from ..rings.protocols import Poly
from .segment import Segment, make_segment
from .variety import Inequation

#: Printing must be quick, so it factors no polynomial with more terms or of a higher degree.
_MOST_TERMS, _HIGHEST_DEGREE = 600, 100


def is_simple(segment: Segment) -> bool:
    """Tell whether a segment is so small that tidying it surely takes little time."""
    nonlinear = segment.hull.nonlinear
    polys = [*nonlinear, *(p for inequation in segment.inequations for p in inequation)]
    weight = sum(degree(p) * p.number_of_terms() for p in polys if degree(p) > 1)
    names = sum(map(any, zip(*(p.degrees() for p in polys))))
    return weight * max(names, len(nonlinear)) ** 2 <= STRATEGY.simple_up_to_weight


class Conditions(NamedTuple):
    """Each equation is zero, and each inequation has a nonzero polynomial."""

    equations: tuple[Poly, ...]
    inequations: tuple[Inequation, ...]


def readable(segment: Segment) -> Conditions:
    """Describe a segment at once: in its simplest form if it is simple, and else as it is held."""
    if is_simple(segment):
        return simplest(segment)
    held = as_held(segment)
    shorter = Segment(segment.hull, held.inequations)
    return simplest(shorter) if is_simple(shorter) else held


def quick_factors(ring: BlockRing, poly: Poly) -> tuple[Poly, ...]:
    """Return the distinct factors; for a polynomial that may take long to factor, itself."""
    is_small = poly.number_of_terms() <= _MOST_TERMS and degree(poly) <= _HIGHEST_DEGREE
    return ring.factors(poly) if is_small or poly.is_term() else (poly,)


def as_held(segment: Segment) -> Conditions:
    """Describe a segment without a Gröbner basis. Each nonzero factor is named once, and what it implies is not."""
    factors = partial(quick_factors, segment.ring)
    units = dict.fromkeys(f for q in segment.inequations if len(q) == 1 for f in factors(q[0]))
    others = [
        tuple(prod((f for f in factors(p) if f not in units), start=p.parent().one()) for p in q)
        for q in segment.inequations
        if not any(all(f in units for f in factors(p)) for p in q)
    ]
    inequations = dict.fromkeys([*((f,) for f in units), *others])
    return Conditions(
        segment.hull.basis, tuple(sorted(inequations, key=lambda q: (len(q), cost(q[-1]))))
    )


def simplest(segment: Segment) -> Conditions:
    """Describe a segment by radical equations, and conditions that are irreducible and all needed."""
    ring, variety = segment.ring, segment.variety.radical
    closure = Segment(variety)
    inequations: list[Inequation] = []
    for given in segment.inequations:
        for inequation in [given] if len(given) == 1 else _components(closure, given):
            if len(inequation) > 1:
                inequations.append(inequation)
            else:
                inequations += [(f,) for f in ring.factors(variety.reduce(inequation[0]))]
    # One polynomial that is nonzero throughout often does the work of several alternatives.
    shared = dict.fromkeys(
        f
        for inequation in inequations
        if len(inequation) > 1
        for g in inequation
        for f in ring.factors(g)
    )
    inequations += [(f,) for f in shared if segment.is_nonzero(f)]
    inequations = sorted(
        dict.fromkeys(inequations),
        key=lambda h: (len(h), cost(h[-1])[0], reading_order(ring, h[-1])),
    )
    for inequation in inequations[::-1]:
        others = [other for other in inequations if other is not inequation]
        if make_segment(variety.cut(inequation), others) is None:
            inequations = others
    equations = sorted(variety.basis, key=lambda e: (cost(e)[0], reading_order(ring, e)))
    return Conditions(tuple(equations), tuple(inequations))


def reading_order(ring: BlockRing, poly: Poly) -> tuple[object, ...]:
    """Short conditions first; among equals, a before b."""
    return poly.number_of_terms(), [-d for d in poly.lm().degrees()], ring.key(poly)


def _components(closure: Segment, inequation: Inequation) -> list[Inequation]:
    """Split an inequation, and describe each part by as few polynomials as the closure needs."""
    found = []
    for part in closure.where_zero(inequation):
        reduced = (closure.variety.reduce(g) for g in part.variety.radical.basis)
        polys = list(dict.fromkeys(normalized(g) for g in reduced if g))
        for g in polys[::-1]:
            others = [h for h in polys if h is not g]
            if others and make_segment(closure.variety.cut(tuple(others)), [(g,)]) is None:
                polys = others
        found.append(tuple(sorted(polys, key=lambda g: (cost(g), reading_order(closure.ring, g)))))
    return found
