"""A polynomial of K[U][X], with its monomials in X and their coefficients in K[U]."""

from __future__ import annotations

from collections.abc import Iterable

from .block_ring import BlockRing
from .polynomials import normalized
from .protocols import Exponents, Poly


class ParametricPolynomial:
    """A nonzero polynomial up to a scalar. Get one from ``monic_of``.

    They compare in the order on polynomials, and are equal only if identical.
    """

    __slots__ = ("_coefficients", "_head", "_key", "_monomials", "_rows", "_top", "poly", "ring")

    def __init__(self, ring: BlockRing, poly: Poly) -> None:
        self.ring = ring
        self.poly = poly
        self._rows: dict[Exponents, int] = {}
        self._monomials: list[Exponents] = []
        self._coefficients: dict[int, Poly] = {}
        self._head: tuple[int, ...] = ()
        self._key: tuple[object, ...] = ()
        self._top: Exponents = ()

    def __reduce__(self) -> tuple[object, ...]:
        is_unique = self.ring.known_polynomials.get(self.poly) is self
        return monic_of if is_unique else ParametricPolynomial, (self.ring, self.poly)

    def _analyse(self) -> None:
        ring = self.ring
        n = ring.width
        exponents = self.poly.exponents(as_ETuples=False)
        monomials = list(dict.fromkeys([e[:n] for e in exponents]))
        top = self._top = monomials[0]
        heads = []
        for e in exponents:
            if e[:n] != top:
                break
            heads.append(ring.parameter_key(e[n:]))
        self._head = max(heads)
        self._monomials = monomials
        self._rows = {monomial: i for i, monomial in enumerate(monomials)}

    @property
    def top(self) -> Exponents:
        """The leading monomial in X."""
        if not self._top:
            self._top = self.ring.leading_monomial(self.poly)
        return self._top

    @property
    def rows(self) -> dict[Exponents, int]:
        """The monomials in X, each with its row number; row 0 is the largest."""
        if not self._rows:
            self._analyse()
        return self._rows

    def monomial(self, row: int) -> Exponents:
        """Return the monomial in X of a row."""
        if not row:
            return self.top
        if not self._rows:
            self._analyse()
        return self._monomials[row]

    def coefficient(self, row: int) -> Poly:
        """Return the coefficient in K[U] of a row."""
        found = self._coefficients.get(row)
        if found is None:
            found = self._coefficients[row] = self.ring.coefficient(self.poly, self.monomial(row))
        return found

    def __lt__(self, other: ParametricPolynomial) -> bool:
        if self.top != other.top:
            return self.ring.variable_key(self._top) < self.ring.variable_key(other._top)
        if not self._rows:
            self._analyse()
        if not other._rows:
            other._analyse()
        if self._head != other._head:
            return self._head < other._head
        return self._full_key() < other._full_key()

    def _full_key(self) -> tuple[object, ...]:
        if not self._key:
            self._key = self.ring.key(self.poly)
        return self._key


def monic_of(ring: BlockRing, poly: Poly) -> ParametricPolynomial:
    """Return the one object that stands for a nonzero polynomial and its scalar multiples."""
    poly = normalized(poly)
    return ring.known_polynomials.setdefault(poly, ParametricPolynomial(ring, poly))


def coefficients_of(ring: BlockRing, poly: Poly) -> list[Poly]:
    """Return the nonzero coefficients in K[U], from the top."""
    column = ParametricPolynomial(ring, poly)
    return [column.coefficient(row) for row in range(len(column.rows))] if poly else []


def ascending(ring: BlockRing, polys: Iterable[Poly]) -> list[ParametricPolynomial]:
    """Return the nonzero polynomials, monic, each once and the least first."""
    return sorted(dict.fromkeys(monic_of(ring, p) for p in polys if p))
