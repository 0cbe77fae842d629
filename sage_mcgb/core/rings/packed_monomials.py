"""Monomials as integers, in which each exponent has a field of bits (Bachmann and Schönemann, ISSAC 1998).

The product of two monomials is then their sum, a quotient is a difference, and 1 is zero. The highest bit of each field
stays clear, so a subtraction sets it just where an exponent would become negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from operator import lshift
from typing import Generic, Protocol, TypeVar

from .protocols import Exponents

#: Singular holds exponents of 30 bits at most, so no sum of a few comes near the highest bit of a field.
_BITS = 48


class PackedMonomials:
    """The monomials in so many names."""

    def __init__(self, size: int) -> None:
        self._shifts = range(0, size * _BITS, _BITS)
        #: The highest bits. One monomial divides another if their difference has none of these.
        self.guards = self._packed((1 << _BITS - 1,) * size)
        #: From exponents to the monomial, and back.
        self.packed, self.exponents = cache(self._packed), cache(self._exponents)

    def _packed(self, exponents: Exponents) -> int:
        return sum(map(lshift, exponents, self._shifts))

    def _exponents(self, t: int) -> Exponents:
        return tuple([(t >> shift) % (1 << _BITS) for shift in self._shifts])

    @staticmethod
    def mask(size: int) -> int:
        """Return the bits of the first so many names."""
        return (1 << size * _BITS) - 1

    def divides(self, s: int, t: int) -> bool:
        """Tell whether the first monomial divides the second."""
        return not (t - s) & self.guards

    def lcm(self, s: int, t: int) -> int:
        """Return the least common multiple."""
        where_s_is_larger = ((s | self.guards) - t) & self.guards
        fields = where_s_is_larger - (where_s_is_larger >> _BITS - 1)
        return (s & fields) | (t & ~fields)


class HasMonomial(Protocol):
    """A polynomial that knows its leading monomial."""

    @property
    def monomial(self) -> int: ...


Reducer = TypeVar("Reducer", bound=HasMonomial)


class Reducers(dict[int, Reducer | None], Generic[Reducer]):
    """For each monomial, the first of some polynomials whose leading monomial divides it. It is sought only once."""

    def __init__(self, monomials: PackedMonomials, polys: Sequence[Reducer]) -> None:
        self._guards, self.polys = monomials.guards, polys

    def __missing__(self, t: int) -> Reducer | None:
        for g in self.polys:
            if not (t - g.monomial) & self._guards:
                return self.setdefault(t, g)
        return self.setdefault(t, None)
