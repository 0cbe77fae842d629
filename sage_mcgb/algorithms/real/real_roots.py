"""Count the real solutions of a system at one parameter point, if the complex ones are finitely many.

Their number is the signature of Hermite's matrix. If there are inequalities, a rational univariate
representation (Rouillier, 1999) makes them the real roots of one polynomial, and turns each inequality
into the sign of another polynomial at those roots.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: list(count_solutions("x^2 + y^2 = 5, x^2 + x*y + 2*y^2 = 8, x > 0", [], real=True))
    [2]
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import BlockRing, RingSpec
from ...core.rings.division import graded_remainder
from ...core.rings.enclosures import changes_of_sign
from ...core.rings.polynomials import evaluated
from ...core.rings.singular import Poly
from ...core.sets.formulas import NEGATIVE, POSITIVE, ZERO, Atom, sign_bit
from ...core.sets.segment import whole_space
from ..solving.quotient import LinearForm, Quotient, Vector
from .numbers import RealNumberField, Root, is_rational, nonzero_sign
from .projection import Space
from .samples import RootSample, Sample

_LINES = QQ["t"]


def _inertia(quotient: Quotient) -> tuple[int, int]:
    """Return the numbers of positive and of negative eigenvalues of Hermite's matrix.

    All eigenvalues are real, so Descartes' rule is exact for the characteristic polynomial. That comes
    from FLINT, since for large matrices Sage's default is a probabilistic method.
    """
    from sage.matrix.constructor import matrix

    rows = [[trace.above[0] for trace in row] for row in quotient.traces_of_products()]
    return changes_of_sign(matrix(QQ, rows).charpoly("t", algorithm="flint").list())


def _as_line(from_the_top: Sequence[Vector]) -> Any:
    return _LINES([coefficient.above[0] for coefficient in reversed(from_the_top)])


def _separating(quotient: Quotient, solutions: int) -> tuple[LinearForm, Any]:
    """Return a linear form that tells so many solutions apart, and the polynomial of its values."""
    last = quotient.ring.width - 1
    for k in count():
        form = tuple((last - i, k**i) for i in range(last + 1) if k**i)
        line = _as_line(quotient.characteristic(form))
        line //= line.gcd(line.derivative())
        if line.degree() == solutions:
            return form, line
    raise AssertionError


def _sign_at(line: Any, root: Root) -> int:
    if root.is_root_of(pari(line.list()).Polrev(), RealNumberField()):
        return 0
    return nonzero_sign(lambda bits: root.ball(bits).parent()(line(root.ball(bits))))


def _count_with_signs(quotient: Quotient, solutions: int, conditions: Sequence[Atom]) -> int:
    """Count the real solutions that satisfy some sign conditions, given the number of complex ones."""
    form, line = _separating(quotient, solutions)
    coefficients = list(map(quotient.constant, reversed(line.list())))
    origin = RootSample(space := Space(1))
    factors = space.factors(space.ring(line(space.ring.gen(0))))
    roots, slope = [root for f in factors for root in origin.roots(f)], line.derivative()
    for poly, signs in conditions:
        if roots:
            above = _as_line(quotient.numerator(form, coefficients, poly))
            roots = [r for r in roots if signs & sign_bit(_sign_at(above, r) * _sign_at(slope, r))]
    return len(roots)


def _count(ring: BlockRing, conditions: Sequence[Atom]) -> int | None:
    basis = singular.groebner([c.poly for c in conditions if c.signs == ZERO])
    if (dimension := singular.dimension(basis, ring.work)) != 0:
        return 0 if dimension < 0 else None
    quotient = Quotient(whole_space(ring).hull, {ring.leading_monomial(g): g for g in basis}, ring)
    positive, negative = _inertia(quotient)
    signed = [c for c in conditions if c.signs != ZERO]
    if positive == negative or not signed:
        return positive - negative
    return _count_with_signs(quotient, positive + negative, signed)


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
        return sum(QQ(c) * theta**k for k, c in enumerate(value.lift().Vecrev()))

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
