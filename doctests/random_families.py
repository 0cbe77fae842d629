"""Seeded families of ideals and curves, and checks of their radicals, relations, Betti numbers and factors against Sage.

At an algebraic point, Sage computes over the number field of that point.
"""

from itertools import product
from math import prod
from random import Random

from sage.libs.singular.function import singular_function
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from support import tower

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, parametric_factor


def points_of(sets, field, more=()):
    """Yield a point of each component of some sets over a field that Singular knows, and further points."""
    for where in sets:
        for part in where.components():
            values = list(part.an_element().values())
            if values and values[0].parent() is QQbar:
                values = number_field_elements_from_algebraics(values, minimal=True)[1]
            yield tuple(values)
    yield from (
        product(field, repeat=2) if field.is_finite() else (tuple(map(QQ, point)) for point in more)
    )


def at(polys, point):
    """Return a ring over the field of a point, and some polynomials of K[U][X] there."""
    ring = polys[0].parent()
    field = sum(point, ring.base_ring().base_ring().one()).parent()
    target = PolynomialRing(field, ring.ngens(), ring.variable_names(), order=ring.term_order())
    return target, [
        target({e: c.change_ring(field)(*point) for e, c in f.dict().items()}) for f in polys
    ]


def with_a_root(polys):
    """Write polynomials over an extension as polynomials over its prime field, with its modulus last."""
    ring, field = polys[0].parent(), polys[0].base_ring()
    plain = PolynomialRing(field.prime_subfield(), ring.ngens() + 1, "v")
    if field is plain.base_ring():
        return [plain({(*e, 0): c for e, c in f.dict().items()}) for f in polys] + [
            plain.gens()[-1]
        ]
    modulus = field.modulus() if field.is_finite() else field.polynomial()
    tables = (
        {(*e, k): d for e, c in f.dict().items() for k, d in enumerate(c.polynomial())}
        for f in polys
    )
    return [*map(plain, tables), modulus(plain.gens()[-1])]


GRID = [(0, 0), (1, 1), (1, 0), (0, 1), (-1, 2)]


def assert_radical(M):
    field, found = M.ring().base_ring().base_ring(), M.radical()
    str(found)
    for point in points_of([branch.segment() for branch in found], field, GRID):
        if point in M.segment():
            ring, polys = at(M.generators(), point)
            mine, given = (
                with_a_root([ring.zero(), *map(ring, side)])
                for side in (found.specialize(point), polys)
            )
            assert mine[0].parent().ideal(mine) == given[0].parent().ideal(given).radical(), point


def spans(rows, others, ring):
    """Tell whether some vectors generate some others. Variables stand for the unit vectors."""
    if not others:
        return True
    wide = PolynomialRing(
        ring.base_ring(), [*ring.variable_names(), *(f"e{i}" for i in range(len(others[0])))]
    )
    units = wide.gens()[ring.ngens() :]
    forms = [
        [sum(wide(p) * e for p, e in zip(row, units)) for row in side] for side in (rows, others)
    ]
    module = wide.ideal(forms[0] + [d * e for d in units for e in units])
    return all(form in module for form in forms[1])


def assert_syzygies(M):
    found = M.syzygy_module()
    str(found)
    for point in points_of(found.values(), M.ring().base_ring().base_ring(), GRID):
        if point in M.segment():
            ring, polys = at(M.generators(), point)
            rows = [list(map(ring, row)) for row in found.at(point).rows()]
            assert not any(sum(c * g for c, g in zip(row, polys)) for row in rows), point
            used = [i for i, g in enumerate(polys) if g]
            expected = [
                [ring(i == k) for i in range(len(polys))]
                for k in range(len(polys))
                if k not in used
            ]
            for vector in (
                singular_function("syz")(matrix([[polys[i] for i in used]]), ring=ring)
                if used
                else ()
            ):
                entries = dict(zip(used, vector))
                expected.append([entries.get(i, ring.zero()) for i in range(len(polys))])
            assert spans(rows, expected, ring), point


def assert_lift(M, f):
    found = M.lift(f)
    str(found)
    for point in points_of(found.values(), M.ring().base_ring().base_ring(), GRID):
        if point in M.segment():
            ring, (*polys, target) = at([*M.generators(), f], point)
            if (row := found.at(point)) == "not in the ideal":
                assert target not in ring.ideal(polys), point
            else:
                assert sum(ring(c) * g for c, g in zip(row, polys, strict=True)) == target, point


def assert_betti_numbers(M):
    found = M.betti_numbers()
    str(found)
    for point in points_of(found.values(), M.ring().base_ring().base_ring(), GRID):
        if point in M.segment():
            ring, polys = at(M.generators(), point)
            graded = ring.change_ring(order="degrevlex")
            basis = [g for g in graded.ideal(polys).groebner_basis() if g]
            if not all(g.is_homogeneous() for g in basis):
                expected = "not homogeneous"
            elif not basis or basis == [1]:
                expected = {} if basis else {(0, 0): 1}
            else:
                table = singular_function("betti")(
                    singular_function("mres")(graded.ideal(basis), 0)
                )
                expected = {(i, i + row): number for (row, i), number in table.dict().items()}
            assert found.at(point) == expected, point


def absolute_degrees(g):
    """Return the degrees of the factors of a squarefree plane curve over the closure.

    An irreducible curve splits over the field of any of its smooth points, into conjugates of the factor through that point.
    """
    found, ring = [], g.parent()
    for h, _ in g.factor():
        x, y = ring.gens() if h.degree(ring.gen(0)) else ring.gens()[::-1]
        lines = (ring(h.subs({y: k})) for k in range(100))
        line = next(
            p for p in lines if p.degree() == h.degree(x) and p.gcd(p.derivative(x)).degree() == 0
        )
        modulus = min(
            (p for p, _ in line.univariate_polynomial().factor()), key=lambda p: p.degree()
        )
        size = h.degree()
        if modulus.degree() > 1:
            larger = ring.base_ring().extension(modulus.monic(), "s").absolute_field("r")
            into = larger.structure()[1]
            size = min(
                p.degree()
                for p, _ in h.map_coefficients(
                    lambda c, into=into: into(into.domain()(c)), larger
                ).factor()
            )
        found += [size] * (h.degree() // size)
    return found


def assert_factors(f, **options):
    found = parametric_factor(f, **options)
    str(found)
    for point in points_of(found.values(), QQ, () if options else GRID):
        ring, (target,) = at([f], point)
        triples = [(ring(g), e, k) for g, e, k in found.at(point)]
        whole = prod((g**e for g, e, _ in triples), start=ring.one())
        assert whole * target.lc() == target * whole.lc() and bool(whole) == bool(target), point
        if triples and target:
            assert all(k == 1 for _, k in prod(g for g, _, _ in triples).factor()), point
            assert all(absolute_degrees(g) == [g.degree() // k] * k for g, _, k in triples), point


def check(seed):
    """The families have embedded components, repeated factors, generators that vanish, and reducible segments."""
    rng, question = Random(seed), seed % 5
    field = QQ if question in (0, 4) else rng.choice([QQ, QQ, GF(2), GF(3), GF(4)])
    ring = tower(
        "a,b", "x,y,z" if question == 3 else "x,y", rng.choice(["lex", "degrevlex"]), field
    )
    (a, b), variables = ring.base_ring().gens(), ring.gens()
    scalars = [1, 1, -1, 2, a, a, b, a - 1, a - b]
    segment = rng.choice(
        [None] * 5 + ["a*b = 0", "a^2 = b^2", "a^2 + a + 1 = 0", "a*(b - 1) = 0, a + b != 0"]
    )

    def factor():
        monomials = [
            *variables,
            *([] if question == 3 and rng.random() < 0.95 else [ring.one(), prod(variables)]),
        ]
        return (
            sum(rng.choice(scalars) * t for t in rng.sample(monomials, rng.choice([1, 2, 2])))
            or ring.gen()
        )

    def polynomial():
        shared = factor()
        return rng.choice([1, 1, 1, a or 1]) * shared * rng.choice([1, shared, factor(), factor()])

    if question == 4:
        f = polynomial() * rng.choice([1, factor()]) + rng.choice([0, 0, b, a * variables[0] ** 2])
        return assert_factors(f, **({"segment": segment} if segment else {}))
    F = [polynomial() for _ in range(rng.choice([1, 2, 2, 3]))]
    M = rng.choice(
        [
            MinimalCGB,
            lambda *given, **more: ComprehensiveGroebnerSystem(*given, faithful=False, **more),
        ]
    )(F, segment=segment)
    if question == 2:
        return assert_lift(
            M, rng.choice([factor(), factor() * F[0], variables[0] * variables[1], ring.one()])
        )
    return [assert_radical, assert_syzygies, None, assert_betti_numbers][question](M)
