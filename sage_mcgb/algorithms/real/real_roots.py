"""Count the real solutions of a system at one parameter point, if the complex ones are finitely many.

Their number is the signature of Hermite's matrix. If there are inequalities, a rational polynomial
representation (Rouillier, 1999) makes them the real roots of one polynomial, and turns each inequality
into the sign of another polynomial at those roots.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: list(count_solutions("x^2 + y^2 = 5, x^2 + x*y + 2*y^2 = 8, x > 0", [], real=True))
    [2]
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, count
from operator import mul
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector

from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import BlockRing, RingSpec
from ...core.rings.division import graded_remainder
from ...core.rings.enclosures import changes_of_sign
from ...core.rings.maps import terms
from ...core.rings.polynomials import evaluated, standard_monomials
from ...core.rings.protocols import Poly, Univariate
from ...core.sets.formulas import NEGATIVE, POSITIVE, ZERO, Atom, sign_bit
from ...execution import progress
from .numbers import RealNumberField, Root, is_rational, nonzero_sign
from .projection import Space
from .samples import RootSample, Sample

_UNIVARIATE = QQ["t"]


class _Algebra:
    """The quotient by a degrevlex basis with finitely many zeros, by rational matrices.

    An element is the vector of its coordinates, and so is a linear form on the elements.
    """

    def __init__(self, ring: BlockRing, basis: Sequence[Poly]) -> None:
        self._basis = basis
        self._monomials = standard_monomials(list(map(ring.leading_monomial, basis)), ring.width)
        self._places = {t: i for i, t in enumerate(self._monomials)}
        polys = list(map(ring.monomial, self._monomials))
        #: A matrix times an element is the product of that with a variable.
        self.shifts = [self._rows([x * m for m in polys]).transpose() for x in ring.work.gens()]
        self.hermite = self._hermite()

    def _rows(self, polys: Sequence[Poly]) -> Matrix:
        from sage.matrix.constructor import matrix

        found = matrix(QQ, len(polys), len(self._monomials))
        for i, form in enumerate(singular.normal_forms(polys, self._basis)):
            for e, c in terms(form):
                found[i, self._places[e]] = c
        return found

    def element(self, poly: Poly) -> Vector:
        """Return the coordinates of a polynomial."""
        return self._rows([poly]).row(0)

    def _hermite(self) -> Matrix:
        """The trace of f is the sum, over the monomials m, of the coefficient of m in m·f.

        Each monomial is an earlier one times a variable. So Horner's rule gives that sum as a linear form, and
        each row of Hermite's matrix comes from an earlier one.
        """
        steps, unit = [], self.shifts[0].parent().one()
        for t in sorted(self._monomials, key=sum)[1:]:
            i = next(i for i, k in enumerate(t) if k)
            lower = (*t[:i], t[i] - 1, *t[i + 1 :])
            steps.append((self._places[t], self._places[lower], self.shifts[i]))
        rows = list(unit.rows())
        for place, lower_place, shift in reversed(steps):
            progress.pulse()
            rows[lower_place] += rows[place] * shift
        for place, lower_place, shift in steps:
            progress.pulse()
            rows[place] = rows[lower_place] * shift
        return unit.parent()(rows)


def _characteristic(square: Matrix) -> Univariate:
    """Return the characteristic polynomial by FLINT, since for large matrices Sage's default is probabilistic."""
    return _UNIVARIATE(square.charpoly("t", algorithm="flint"))


def _separating(algebra: _Algebra, solutions: int) -> tuple[list[Any], Any]:
    """Return the powers of a linear form that tells so many solutions apart, and the polynomial of its values."""
    size = algebra.hermite.nrows()
    for k in chain([0], count(3)):  # with smaller weights, symmetric solutions mostly collide
        form: Any = sum(k**i * shift for i, shift in enumerate(reversed(algebra.shifts)))
        powers = [form.parent().one().row(0)]
        for _ in range(size):
            progress.pulse()
            powers.append(form * powers[-1])
        sums, top = [algebra.hermite.row(0) * power for power in powers], [QQ.one()]
        for n in range(1, size + 1):  # Newton's identities
            top.append(-sum(map(mul, top, sums[n:0:-1])) / n)
        univariate = _UNIVARIATE(top[::-1])
        univariate //= univariate.gcd(univariate.derivative())
        if univariate.degree() == solutions:
            return powers[:solutions], univariate
    raise AssertionError


def _sign_at(univariate: Univariate, root: Root) -> int:
    if root.is_root_of(pari(univariate.list()).Polrev(), RealNumberField()):
        return 0
    return nonzero_sign(lambda bits: root.ball(bits).parent()(univariate(root.ball(bits))))


def _count_with_signs(algebra: _Algebra, solutions: int, conditions: Sequence[Atom]) -> int:
    """Count the real solutions that satisfy some sign conditions, given the number of complex ones.

    At each root of the polynomial, Rouillier's polynomial over the slope is the value times the multiplicity.
    """
    powers, univariate = _separating(algebra, solutions)
    origin = RootSample(space := Space(1))
    factors = space.factors(space.ring(univariate(space.ring.gen(0))))
    roots, slope = [root for f in factors for root in origin.roots(f)], univariate.derivative()
    for poly, signs in conditions:
        if roots:
            trace = algebra.hermite * algebra.element(poly)
            sums = _UNIVARIATE([trace * power for power in reversed(powers)])
            above = (univariate * sums).shift(-solutions)
            roots = [r for r in roots if signs & sign_bit(_sign_at(above, r) * _sign_at(slope, r))]
    return len(roots)


def _count(ring: BlockRing, conditions: Sequence[Atom]) -> int | None:
    basis = singular.groebner([c.poly for c in conditions if c.signs == ZERO])
    if (dimension := singular.dimension(basis, ring.work)) != 0:
        return 0 if dimension < 0 else None
    algebra = _Algebra(ring, basis)
    # All eigenvalues of Hermite's matrix are real, so Descartes' rule counts their signs exactly.
    positive, negative = changes_of_sign(_characteristic(algebra.hermite).list())
    signed = [c for c in conditions if c.signs != ZERO]
    if positive == negative or not signed:
        return positive - negative
    return _count_with_signs(algebra, positive + negative, signed)


def count_over(point: Sample, conditions: Sequence[Atom], n: int) -> int | None:
    """Count the real solutions in the first n names, while the others take the values of a point.

    The answer is ``None`` if the equations have infinitely many complex zeros. If the point is
    irrational, the generator of its field becomes one more variable, with its minimal polynomial and
    an interval that isolates it.
    """
    field, values = point.exact
    size = n if field.modulus is None else n + 1
    names = tuple(f"x{i}" for i in range(size))
    ring = BlockRing(RingSpec(QQ, names, (), orders.default(size), ()))
    theta = ring.work.gen(size - 1)

    def in_theta(value: Any) -> Poly:
        return ring.work.sum(theta**k * QQ(c) for k, c in enumerate(value.lift().Vecrev()))

    def at_the_point(poly: Poly) -> Poly:
        table, padding = evaluated(poly, known, range(n), QQ), (0,) * (size - n)
        return ring.work.sum(c * ring.work.monomial(*e, *padding) for e, c in table.items())

    known = {k: QQ(v) if is_rational(v) else in_theta(v) for k, v in enumerate(values, n)}
    found = [Atom(at_the_point(poly), signs) for poly, signs in conditions]
    if field.modulus is not None:
        minimal, (low, high) = in_theta(field.modulus), field.interval()
        found = [Atom(graded_remainder(poly, [minimal]), signs) for poly, signs in found]
        found += [Atom(minimal, ZERO), Atom(theta - low, POSITIVE), Atom(theta - high, NEGATIVE)]
    return _count(ring, found)
