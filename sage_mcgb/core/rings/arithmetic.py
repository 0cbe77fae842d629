"""The operations on K[U][X] that Buchberger's algorithm needs, with Singular's coefficients or with FLINT's.

FLINT's products and greatest common divisors of long polynomials are several times as fast. It has no block orders, so
there a polynomial is a table from its monomials in X to their coefficients. Monomials are packed into integers.
Up to scalar factors, a computation gives the same with both.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from operator import methodcaller
from typing import Generic, Protocol, TypeVar

from . import flint
from .block_ring import BlockRing
from .exponents import ALWAYS_HELD, capacity, too_large
from .maps import from_terms, terms
from .packed_monomials import PackedMonomials, Reducer, Reducers
from .polynomials import integral
from .protocols import Exponents, FlintPoly, Poly


class Coefficient(Protocol):
    """What the algorithm itself asks of a coefficient."""

    def __floordiv__(self: C, other: C, /) -> C: ...
    def is_constant(self) -> bool: ...


#: The types of a polynomial and of its coefficients.
P = TypeVar("P")
C = TypeVar("C", bound=Coefficient)
Table = dict[int, FlintPoly]


class Arithmetic(ABC, Generic[P, C]):
    """K[U][X] for a block ring. No operation changes its arguments."""

    #: It gives the number of terms of a coefficient.
    length: Callable[[C], int]

    def __init__(self, ring: BlockRing) -> None:
        self.ring = ring
        self.monomials = PackedMonomials(ring.width)
        #: It sorts monomials in the term order.
        self.key = cache(lambda t: ring.variable_key(self.monomials.exponents(t)))

    @abstractmethod
    def adopted(self, poly: Poly) -> P:
        """Take in a polynomial of the block ring."""

    @abstractmethod
    def exported(self, poly: P) -> Poly:
        """Undo ``adopted``."""

    @abstractmethod
    def exported_term(self, c: C, t: int = 0) -> Poly:
        """Return c·t in the block ring."""

    @abstractmethod
    def size(self, poly: P) -> int:
        """Return the number of terms in X and U."""

    @abstractmethod
    def leading_monomial(self, poly: P) -> int:
        """Return the largest monomial of a nonzero polynomial."""

    @abstractmethod
    def largest_reducible(self, poly: P, reducers: Reducers[Reducer]) -> int | None:
        """Return the largest monomial of a polynomial that has a reducer, if there is one."""

    def has_reducible(self, poly: P, reducers: Reducers[Reducer]) -> bool:
        """Tell whether some monomial of a polynomial has a reducer."""
        return self.largest_reducible(poly, reducers) is not None

    @abstractmethod
    def coefficient(self, poly: P, t: int) -> C:
        """Return the coefficient of a monomial that occurs."""

    @abstractmethod
    def shifted(self, poly: P, t: int) -> P:
        """Multiply a polynomial by a monomial."""

    @abstractmethod
    def cancelled(self, a: C, poly: P, c: C, t: int, other: P, lead: int) -> P:
        """Return a·poly − c·(t/lead)·other, in which the terms with t are known to cancel."""

    @abstractmethod
    def common_factor(self, first: C, second: C) -> C | None:
        """Return the greatest common divisor of two coefficients, unless it is a number."""

    @abstractmethod
    def primitive(self, poly: P, t: int) -> tuple[P, C | None]:
        """Divide a polynomial with the leading monomial t by its content. Return that too, unless it is a number."""

    @abstractmethod
    def factors(self, c: C) -> tuple[Poly, ...]:
        """Return the distinct irreducible factors of a coefficient, in the block ring."""


class SingularArithmetic(Arithmetic[Poly, Poly]):
    """Polynomials and coefficients lie in the block ring itself. Over the rationals they have integers, for speed."""

    def __init__(self, ring: BlockRing) -> None:
        super().__init__(ring)
        self.length = methodcaller("number_of_terms")
        self._monomial = cache(lambda t: ring.monomial(self.monomials.exponents(t)))

    def adopted(self, poly: Poly) -> Poly:
        return poly

    def exported(self, poly: Poly) -> Poly:
        return poly

    def exported_term(self, c: Poly, t: int = 0) -> Poly:
        return self.shifted(c, t)

    def size(self, poly: Poly) -> int:
        return poly.number_of_terms()

    def leading_monomial(self, poly: Poly) -> int:
        return self.monomials.packed(self.ring.leading_monomial(poly))

    def largest_reducible(self, poly: Poly, reducers: Reducers[Reducer]) -> int | None:
        if not poly:
            return None
        if reducers[t := self.leading_monomial(poly)]:
            return t
        rest = self._irreducible_part(poly, reducers)
        return None if rest == poly else self.leading_monomial(poly - rest)

    def has_reducible(self, poly: Poly, reducers: Reducers[Reducer]) -> bool:
        return self._irreducible_part(poly, reducers) != poly

    def _irreducible_part(self, poly: Poly, reducers: Reducers[Reducer]) -> Poly:
        return poly.reduce([self._monomial(g.monomial) for g in reducers.polys])

    def coefficient(self, poly: Poly, t: int) -> Poly:
        return self.ring.coefficient(poly, self.monomials.exponents(t))

    def shifted(self, poly: Poly, t: int) -> Poly:
        return poly * self._monomial(t) if t else poly

    def cancelled(self, a: Poly, poly: Poly, c: Poly, t: int, other: Poly, lead: int) -> Poly:
        return (poly if a.is_one() else a * poly) - self.shifted(c, t - lead) * other

    def common_factor(self, first: Poly, second: Poly) -> Poly | None:
        common = first.gcd(second)
        return None if common.is_constant() else integral(common)

    def primitive(self, poly: Poly, t: int) -> tuple[Poly, Poly | None]:
        c = self.coefficient(poly, t)
        content = None if c.is_constant() else self.common_factor(c, poly)
        return integral(poly // content if content else poly), content

    def factors(self, c: Poly) -> tuple[Poly, ...]:
        return self.ring.factors(c)


class FlintArithmetic(Arithmetic[Table, FlintPoly]):
    """A polynomial is the table of its nonzero coefficients. FLINT keeps their denominators apart, at no cost."""

    def __init__(self, ring: BlockRing) -> None:
        super().__init__(ring)
        self.length = len
        self._context = flint.context(ring.work, ring.width)
        self._high_bits = ~self.monomials.packed((ALWAYS_HELD,) * ring.width)
        self._factors: dict[str, tuple[Poly, ...]] = {}

    def adopted(self, poly: Poly) -> Table:
        n, tables = self.ring.width, defaultdict[Exponents, dict[Exponents, int]](dict)
        scale = poly.denominator()
        for e, c in terms(poly * scale):
            tables[e[:n]][e[n:]] = int(c)
        packed, coefficient = self.monomials.packed, self._context.from_dict
        return {packed(t): coefficient(table) / int(scale) for t, table in tables.items()}

    def exported(self, poly: Table) -> Poly:
        self._check_exponents(poly)
        exponents = self.monomials.exponents
        table = {exponents(t) + e: q for t, c in poly.items() for e, q in flint.rational_terms(c)}
        return from_terms(self.ring.work, table)

    def exported_term(self, c: FlintPoly, t: int = 0) -> Poly:
        return self.exported({t: c})

    def _check_exponents(self, poly: Table) -> None:
        """Refuse a polynomial whose exponents Singular could not hold."""
        if any(t & self._high_bits or c.total_degree() > ALWAYS_HELD for t, c in poly.items()):
            rows = (self.monomials.exponents(t) + c.degrees() for t, c in poly.items())
            if max(map(max, rows)) > capacity(self.ring.work):
                raise too_large()

    def size(self, poly: Table) -> int:
        return sum(map(len, poly.values()))

    def leading_monomial(self, poly: Table) -> int:
        return max(poly, key=self.key)

    def largest_reducible(self, poly: Table, reducers: Reducers[Reducer]) -> int | None:
        return max(filter(reducers.__getitem__, poly), key=self.key, default=None)

    def coefficient(self, poly: Table, t: int) -> FlintPoly:
        return poly[t]

    def shifted(self, poly: Table, t: int) -> Table:
        return {s + t: c for s, c in poly.items()}

    def cancelled(
        self, a: FlintPoly, poly: Table, c: FlintPoly, t: int, other: Table, lead: int
    ) -> Table:
        rest = dict(poly)
        del rest[t]
        if not a.is_one():
            rest = {s: a * d for s, d in rest.items()}
        shift, opposite = t - lead, -c
        for s, d in other.items():
            if s == lead:
                continue
            if (s := s + shift) not in rest:
                rest[s] = opposite * d
            elif total := rest[s] + opposite * d:
                rest[s] = total
            else:
                del rest[s]
        return rest

    def common_factor(self, first: FlintPoly, second: FlintPoly) -> FlintPoly | None:
        common = first.gcd(second)
        return None if common.is_constant() else common

    def primitive(self, poly: Table, t: int) -> tuple[Table, FlintPoly | None]:
        self._check_exponents(poly)
        content, *others = sorted(poly.values(), key=len)  # the shortest soon show that it is 1
        for c in others:
            if content.is_constant():
                break
            content = content.gcd(c)
        divisor = content * (poly[t].leading_coefficient() / content.leading_coefficient())
        if not divisor.is_one():
            poly = {s: c // divisor for s, c in poly.items()}
        return poly, None if content.is_constant() else content

    def factors(self, c: FlintPoly) -> tuple[Poly, ...]:
        if (text := str(c)) not in self._factors:  # FLINT's polynomials have no hash
            self._factors[text] = self.ring.factors(self.exported_term(c))
        return self._factors[text]
