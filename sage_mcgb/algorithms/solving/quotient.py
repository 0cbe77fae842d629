"""The quotient ring of a system with finitely many solutions, for a whole branch at once.

On a branch, the quotient has one basis of standard monomials, and its multiplication table has only
leading coefficients as denominators. By Stickelberger's theorem, the trace of multiplication by f is
the sum of the values of f at the solutions, with multiplicities. So the rank of Hermite's matrix of the
traces of products is the number of distinct solutions, and traces give the rational univariate
representation of Rouillier (1999). See Cox, Little and O'Shea, Using Algebraic Geometry, chapter 2.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x^2 = a, y^2 = x", "a")[4]
    a != 0
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from math import prod
from operator import add, sub
from typing import NamedTuple, cast

from ...core.rings import flint
from ...core.rings.block_ring import BlockRing
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import count_standard_monomials, divides, standard_monomials
from ...core.rings.protocols import Exponents, Poly, Scalar
from ...core.sets.variety import Variety
from ...execution import progress
from .fraction_free import Matrix, divided

#: A polynomial of K[U]. It is a plain number if there are no parameters, and may be in FLINT's form. All have the
#: arithmetic of a ``Poly``.
Entry = Poly
#: A table of normal forms has the square of this many entries, and then takes about a gigabyte.
_LARGEST_MATRIX = 10_000


class Vector(NamedTuple):
    """Scalars over one denominator: a product of factors of the leading coefficients, by its exponents.

    An element of the quotient has an entry for each standard monomial, and a trace has a single one.
    """

    above: Sequence[Entry]
    below: tuple[int, ...]

    def entry(self, k: int) -> Vector:
        """Return one entry, with the denominator."""
        return Vector([self.above[k]], self.below)


class Quotient:
    """The quotient by a Gröbner basis on a variety, wherever its leading coefficients are nonzero."""

    def __init__(self, variety: Variety, basis: dict[Exponents, Poly], home: BlockRing) -> None:
        """Matrices are given out in the ring ``home``, which has the same parameters."""
        self._home = home
        self.ring, self.variety, self.basis = variety.ring, variety, basis
        ring = self.ring
        self._is_fast = flint.is_usable(ring.work) and bool(ring.spec.parameters)
        self._is_fast &= len(variety.nonlinear) < 2  # FLINT divides by one polynomial only
        self._equations = list(map(self._scalar, variety.nonlinear))
        leads = (ring.coefficient(g, t) for t, g in basis.items())
        self.factors = list(dict.fromkeys(f for c in leads for f in ring.factors(c)))
        self._factors = list(map(self._scalar, self.factors))
        self._zero, self._one = self._scalar(ring.work.zero()), self._scalar(ring.work.one())
        self._whole = (0,) * len(self.factors)
        self._units = [tuple(int(i == j) for j in range(ring.width)) for i in range(ring.width)]
        #: The dimension of the quotient as a vector space.
        self.size = count_standard_monomials(basis)
        self._traces: dict[Exponents, Vector] = {}
        self._powers: dict[int, list[Vector]] = {}

    @cached_property
    def monomials(self) -> list[Exponents]:
        """The standard monomials. All that needs them works with dense matrices of this size."""
        if self.size > _LARGEST_MATRIX:
            raise NotImplementedError(
                f"there are {self.size:,} solutions with multiplicity, and matrices of that size do not fit "
                f"into memory; the limit is {_LARGEST_MATRIX:,}. The method vector_space_dimension() of a system, "
                "and mostly generic=True, do without them"
            )
        return standard_monomials(list(self.basis), self.ring.width)

    @cached_property
    def _forms(self) -> dict[Exponents, Vector]:
        """The normal forms of the monomials that have been needed so far."""
        return {
            t: Vector([self._one if s is t else self._zero for s in self.monomials], self._whole)
            for t in self.monomials
        }

    def _scalar(self, poly: Poly) -> Entry:
        if not self.ring.spec.parameters:
            return cast(Entry, poly.constant_coefficient())
        return flint.to_flint(poly, self.ring.width) if self._is_fast else poly

    def _polynomial(self, scalar: Entry) -> Poly:
        """Return a scalar as a polynomial of the ring ``home``."""
        if not self.ring.spec.parameters:
            return self._home.work(scalar)
        if self._is_fast:
            return flint.from_flint(scalar, self._home.work)
        return self._home.adopt(scalar, self.ring)

    def constant(self, number: Scalar | int) -> Vector:
        """Return a number of the field as a single entry."""
        return Vector([self._scalar(self.ring.work(number))], self._whole)

    def _lowest(self, above: Sequence[Entry], below: Sequence[int]) -> Vector:
        """Reduce a vector modulo the variety, and cancel what it shares with its denominator."""
        for e in self._equations[:1]:
            above = [p % e if self._is_fast else self.variety.reduce(p) for p in above]
        exponents = list(below)
        for i, f in enumerate(self._factors):
            while exponents[i] and (shorter := divided(above, f)):
                above, exponents[i] = shorter, exponents[i] - 1
        return Vector(above, tuple(exponents))

    def _product(self, exponents: Iterable[int]) -> Entry:
        return prod((f**k for f, k in zip(self._factors, exponents) if k), start=self._one)

    def _combined(self, pairs: Iterable[tuple[Vector, Vector]], size: int = 1) -> Vector:
        """Return a linear combination, in lowest terms. Each pair is a single entry and a vector."""
        progress.pulse()
        parts = [(c, tuple(map(add, below, v.below)), v) for ((c,), below), v in pairs if c]
        parts = [part for part in parts if any(part[2].above)]
        common = tuple(map(max, zip(self._whole, *(below for _, below, _ in parts))))
        total = [self._zero] * size
        for c, below, vector in parts:
            c = c if below == common else c * self._product(map(sub, common, below))
            total = [t + c * p if p else t for t, p in zip(total, vector.above)]
        return self._lowest(total, common)

    def cleared(self, parts: Sequence[Vector]) -> list[Poly]:
        """Return the numerators of some vectors over their least common denominator, in ``home``."""
        common = tuple(map(max, zip(self._whole, *(part.below for part in parts))))
        scales = [self._product(map(sub, common, part.below)) for part in parts]
        return [self._polynomial(p * c) for part, c in zip(parts, scales) for p in part.above]

    def _normal_form(self, poly: Poly, below: tuple[int, ...] | None = None) -> Vector:
        column = ParametricPolynomial(self.ring, poly := self.variety.reduce(poly))
        pairs = [
            (Vector([self._scalar(column.coefficient(row))], below or self._whole), self._form(t))
            for t, row in (column.rows.items() if poly else ())
        ]
        return self._combined(pairs, len(self.monomials))

    def _shifted(self, value: Vector, shift: Exponents) -> Iterable[tuple[Vector, Exponents]]:
        """Return the terms of an element times a monomial."""
        used = ((k, t) for k, t in enumerate(self.monomials) if value.above[k])
        return [(value.entry(k), tuple(map(add, t, shift))) for k, t in used]

    def _times(self, value: Vector, shift: Exponents) -> Vector:
        """Return the normal form of an element times a monomial."""
        pairs = ((c, self._form(t)) for c, t in self._shifted(value, shift))
        return self._combined(pairs, len(self.monomials))

    def _form(self, t: Exponents) -> Vector:
        """Return the normal form of a monomial."""
        if t in self._forms:
            return self._forms[t]
        if t in self.basis:
            lead, exponents = self.ring.coefficient(self.basis[t], t), [0] * len(self.factors)
            tail = lead * self.ring.monomial(t) - self.basis[t]
            for i, f in enumerate(self.factors):
                lead, exponents[i] = flint.divided_out(lead, f)
            found = self._normal_form(tail * ~lead.lc(), tuple(exponents))
        else:
            lower = ((tuple(map(sub, t, unit)), unit) for unit in self._units[::-1])
            s, unit = next(p for p in lower if any(divides(lead, p[0]) for lead in self.basis))
            found = self._times(self._form(s), unit)
        return self._forms.setdefault(t, found)

    def _monomial_trace(self, t: Exponents) -> Vector:
        if t not in self._traces:
            if t in self.monomials:
                one = Vector([self._one], self._whole)
                forms = (self._form(tuple(map(add, s, t))) for s in self.monomials)
                self._traces[t] = self._combined((one, f.entry(k)) for k, f in enumerate(forms))
            else:
                self._traces[t] = self._trace(self._form(t), self.ring.one)
        return self._traces[t]

    def _trace(self, value: Vector, shift: Exponents) -> Vector:
        """Return the trace of multiplication by an element times a monomial."""
        return self._combined((c, self._monomial_trace(t)) for c, t in self._shifted(value, shift))

    def _matrix(self, rows: Iterable[Sequence[Vector]]) -> Matrix:
        units = [self._home.adopt(f, self.ring) for f in self.factors]
        return Matrix(list(map(self.cleared, rows)), units, not self.variety.nonlinear)

    def trace_form(self, weight: Poly) -> Matrix:
        """Return a matrix whose rank is the number of distinct solutions at which a weight is nonzero."""
        form = self._normal_form(weight)
        sums = {tuple(map(add, s, t)) for s in self.monomials for t in self.monomials}
        traces = {t: self._trace(form, t) for t in sorted(sums)}
        return self._matrix(
            [traces[tuple(map(add, s, t))] for s in self.monomials] for t in self.monomials
        )

    @cached_property
    def hermite(self) -> Matrix:
        """Hermite's matrix, with the denominators of each row cleared."""
        return self._matrix(self.traces_of_products())

    def traces_of_products(self) -> list[list[Vector]]:
        """Return the entries of Hermite's matrix, each with its own denominator."""
        return [
            [self._monomial_trace(tuple(map(add, s, t))) for s in self.monomials]
            for t in self.monomials
        ]

    def scaled_hermite(self) -> tuple[list[list[Poly]], list[Poly]]:
        """Return the rows of Hermite's matrix with their denominators cleared, and those denominators."""
        rows = [self.cleared([*row, self.constant(1)]) for row in self.traces_of_products()]
        return [row[:-1] for row in rows], [row[-1] for row in rows]

    def multiplication(self, poly: Poly) -> Matrix:
        """Return the matrix of multiplication by a polynomial, with each row's denominators cleared."""
        form = self._normal_form(poly)
        return self._matrix([self._times(form, t)] for t in self.monomials)

    def _power_sums(self, i: int, weight: Poly, number: int) -> list[Vector]:
        """Return the traces of a polynomial times the first powers of variable i."""
        powers = self._powers.setdefault(i, [self._forms[self.ring.one]])
        while len(powers) < number:
            powers.append(self._times(powers[-1], self._units[i]))
        form = self._normal_form(weight)
        trace = cache(partial(self._trace, form))
        return [
            self._combined((c, trace(s)) for c, s in self._shifted(power, self.ring.one))
            for power in powers[:number]
        ]

    def characteristic(self, i: int) -> list[Vector]:
        """Return the characteristic polynomial of variable i from the top, by Newton's identities."""
        sums = self._power_sums(i, self.ring.work.one(), len(self.monomials) + 1)
        found = [self.constant(1)]
        for k in range(1, len(sums)):
            total = self._combined(zip(found, sums[k:0:-1]))
            (factor,), _ = self.constant(~self.ring.field(-k))
            found.append(Vector([total.above[0] * factor], total.below))
        return found

    def numerator(self, i: int, poly: Sequence[Vector], weight: Poly) -> list[Vector]:
        """Return Rouillier's polynomial g for a weight, from the top.

        ``poly`` vanishes at each value of variable i. If a simple root of it is the value at just
        one solution, g/poly′ is there the weight times the multiplicity of that solution.
        """
        sums = self._power_sums(i, weight, len(poly) - 1)
        return [self._combined(zip(poly, sums[k::-1])) for k in range(len(sums))]
