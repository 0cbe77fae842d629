"""Count the real solutions of a system without parameters, whose complex solutions are finitely many.

Their number is the signature of Hermite's matrix. If there are inequalities, a rational univariate
representation (Rouillier, 1999) makes them the real roots of one polynomial, and turns each inequality
into the sign of another polynomial at those roots.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: list(count_solutions("x^2 + y^2 = 5, x^2 + x*y + 2*y^2 = 8, x > 0", [], real=True))
    [2]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...core.rings import singular
from ...core.rings.block_ring import graded_ring
from ...core.rings.division import graded_remainder
from ...core.rings.polynomials import evaluated
from ...core.rings.singular import Poly
from ...core.sets.formulas import NEGATIVE, POSITIVE, ZERO, Atom
from .numbers import is_rational, nonzero_sign
from .projection import Space
from .samples import RootSample, Sample


def _characteristic(matrix: Any) -> Any:
    """Return the characteristic polynomial. For large matrices, Sage's default is a probabilistic method."""
    return matrix.charpoly("t", algorithm="flint")


def _signature(symmetric: Any) -> int:
    """Count the positive eigenvalues less the negative ones. All are real, so Descartes' rule is exact."""
    signs = [(k, c > 0) for k, c in enumerate(_characteristic(symmetric).list()) if c]
    return sum((s != t) - ((s != t) != (m - k) % 2) for (k, s), (m, t) in pairwise(signs))


def count_real(conditions: Sequence[Atom]) -> int | None:
    """Count the real points that satisfy conditions without parameters.

    The answer is ``None`` if the equations have infinitely many complex zeros. Linear forms are tried
    until one takes as many values as Hermite's matrix says that there are solutions.
    """
    from sage.matrix.constructor import matrix
    from sage.matrix.matrix_space import MatrixSpace
    from sage.modules.free_module_element import vector

    basis = singular.groebner([c.poly for c in conditions if c.signs == ZERO])
    if not basis or (dimension := singular.dimension(basis, ring := basis[0].parent())) > 0:
        return None
    if dimension < 0:
        return 0
    leads, monomials, parents = [g.lm() for g in basis], [ring.one()], [(0, 0)]
    for k, m in enumerate(monomials):  # the list grows until it holds all standard monomials
        for i, x in enumerate(ring.gens()):
            if x * m not in monomials and (x * m).reduce(leads):
                monomials.append(x * m)
                parents.append((k, i))

    size, places = len(monomials), {m.exponents()[0]: k for k, m in enumerate(monomials)}

    def columns(polys: Iterable[Poly]) -> dict[tuple[int, int], Any]:
        forms = (graded_remainder(poly, basis).dict() for poly in polys)
        return {(i, places[e]): c for i, form in enumerate(forms) for e, c in form.items()}

    square = MatrixSpace(QQ, size)
    steps = [square(columns(x * m for m in monomials)) for x in ring.gens()]
    products = [square.one()]
    for k, i in parents[1:]:
        products.append(products[k] * steps[i])
    traces = vector(QQ, [sum(product[k, k] for k in range(size)) for product in products])
    rows = [traces]  # the row of a monomial comes from that of its parent by one step
    for k, i in parents[1:]:
        rows.append(steps[i] * rows[k])
    hermite = square(rows)
    if not (total := _signature(hermite)) or all(c.signs == ZERO for c in conditions):
        return total
    for k in range(size**2 * ring.ngens() + 1):
        form: Any = sum(k**i * step for i, step in enumerate(reversed(steps)))
        line = _characteristic(form)
        if (line := line // line.gcd(line.derivative())).degree() == hermite.rank():
            break
    powers = [products[0].row(0)]
    for _ in range(line.degree() - 1):
        powers.append(powers[-1] * form)
    space, sums = Space(1), matrix(QQ, powers[::-1]) * hermite

    def numerator(poly: Poly) -> Any:
        column = vector(QQ, size, {k: c for (_, k), c in columns([poly]).items()}, sparse=False)
        return line * line.parent()(list(sums * column)) >> line.degree()

    def sign(point: Sample, value: Any) -> int:
        root, given = point.coordinates[0], pari(value.list()).Polrev()
        if root.is_root_of(given, origin.field):
            return 0
        return nonzero_sign(lambda bits: root.ball(bits).parent()(value(root.ball(bits))))

    origin, below = RootSample(space), numerator(ring.one())
    factors = space.factors(space.ring(line(space.ring.gen(0))))
    points = [origin.above(root) for f in factors for root in origin.roots(f)]
    for poly, signs in (c for c in conditions if c.signs != ZERO):
        above = numerator(poly) if points else None
        points = [p for p in points if signs & 1 << sign(p, above) * sign(p, below) + 1]
    return len(points)


def count_over(point: Sample, conditions: Sequence[Atom], n: int) -> int | None:
    """Do the same for n variables, whose further names take the values of a point.

    If that is irrational, the generator of its field becomes one more variable, with its minimal
    polynomial and an interval that isolates it.
    """
    field, values = point.exact
    ring = graded_ring(QQ, n + (field.modulus is not None))
    u = ring.gens()[-1]

    def image(value: Any) -> Poly:
        return sum(QQ(c) * u**k for k, c in enumerate(value.lift().Vecrev()))

    known = {k: QQ(v) if is_rational(v) else image(v) for k, v in enumerate(values, n)}
    found, further = [], (0,) * (ring.ngens() - n)
    for poly, signs in conditions:
        table = evaluated(poly, known, range(n), QQ)
        found.append(
            Atom(ring.sum(c * ring.monomial(*e, *further) for e, c in table.items()), signs)
        )
    if field.modulus is not None:
        low, high = field.interval()
        minimal = image(field.modulus)
        found = [Atom(graded_remainder(poly, [minimal]), signs) for poly, signs in found]
        found += [Atom(minimal, ZERO), Atom(u - low, POSITIVE), Atom(u - high, NEGATIVE)]
    return count_real(found)
