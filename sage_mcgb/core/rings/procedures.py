"""Radicals and minimal primes by Singular's library, at a safe distance from the session."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...core.rings.protocols import Scalar
from ...execution.children import silence
from ...execution.races import Schedule, race
from ...strategy import STRATEGY
from . import singular
from .fields import coordinates, generator_name
from .maps import terms
from .protocols import Exponents, Poly

Procedure = Callable[[list[Poly]], list[list[Poly]]]


def _ideals(procedures: Mapping[str, Procedure], polys: Sequence[Poly]) -> list[list[Poly]]:
    """Return the ideals that the quickest of some procedures makes of a nonzero one.

    The library writes out rings as text, where the name of a field's generator may clash with one
    of its own. So that generator becomes one more variable over the prime field. All our fields
    are perfect, so this keeps radicals and primes.
    """
    ring = polys[0].parent()
    field, n = ring.base_ring(), ring.ngens()
    plain = PolynomialRing(field.prime_subfield(), n + 1, "v")
    ideal = [
        plain({(*e, i): part for e, c in terms(p) for i, part in enumerate(coordinates(c))})
        for p in polys
    ]
    if generator_name(field):
        modulus = field.modulus() if field.characteristic() else field.defining_polynomial()
        ideal.append(modulus(plain.gen(n)))
    singular.load_primdec()

    def tables(procedure: Procedure) -> list[list[Any]]:
        silence()  # the library prints a warning at each turn of such a loop
        return [[list(terms(g)) for g in part] for part in procedure(ideal)]

    ways = {name: partial(tables, procedure) for name, procedure in procedures.items()}
    _, found = race(ways, Schedule(STRATEGY.head_start_seconds, STRATEGY.turn_seconds, {}))

    def over_the_field(table: list[tuple[Exponents, Scalar]]) -> Poly:
        return sum((ring({e[:n]: field(c) * field.gen() ** e[n]}) for e, c in table), ring.zero())

    return [[g for g in map(over_the_field, part) if g] for part in found]


def radical_generators(polys: Sequence[Poly]) -> list[Poly]:
    """Return generators of the radical of a nonzero ideal."""
    return _ideals({"radical": lambda ideal: [singular.radical(ideal)]}, polys)[0]


def minimal_primes(polys: Sequence[Poly]) -> list[list[Poly]]:
    """Return generators of each minimal prime of a nonzero, proper ideal.

    The algorithm of Gianni, Trager and Zacharias stalls on some small ideals that characteristic sets do at
    once, and in a small characteristic it may never end. So the two race.
    """
    names = "minAssGTZ", "minAssChar"
    return _ideals(
        {name: partial(singular.minimal_primes, procedure=name) for name in names}, polys
    )
