"""Seeded checks of the one rule: at every point, a result is what Sage gives for the specialised ideal.

Over a finite field they take every rational point, and one of the quadratic extension. Over the rationals they
take a point, often algebraic, on each component of each case.
"""

from itertools import pairwise, product
from random import Random

import checker
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from support import tower

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    SegmentUnion,
    local_multiplicity,
    parametric_gcd,
    parametric_jordan_type,
    parametric_smith_form,
    tjurina_number,
)


class Trial:
    """A seeded ring, a segment, and ways to make random input and to compare at points."""

    def __init__(self, seed):
        rng = self.rng = Random(seed)
        self.field = rng.choice([GF(2), GF(3), GF(4, "w"), QQ, QQ])
        self.ring = tower("a,b", "x,y", rng.choice(["lex", "deglex", "degrevlex"]), self.field)
        a, b = self.ring.base_ring().gens()
        self.coefficients = [a**0, a**0, -(a**0), a, a, b, b, a + 1, a - b, a * b, b * b + 1]
        E, N = rng.choice(
            [([], None)] * 4 + [([a * b], None), ([a**2 - b**3], [a]), ([a**2], None)]
        )
        self.segment = ParametricSegment(E, N, ring=self.ring)

    def polynomial(self, degrees=(0, 1, 2), size=None):
        exponents = [e for e in product(range(6), repeat=2) if sum(e) in degrees]
        chosen = self.rng.sample(exponents, size or self.rng.choice([1, 2, 2, 3]))
        return self.ring({e: self.rng.choice(self.coefficients) for e in chosen})

    def ideal(self, **options):
        return [self.polynomial(**options) for _ in range(self.rng.choice([1, 2, 2]))]

    def result(self, F):
        kind = self.rng.choice([MinimalCGB, GroebnerCover, ComprehensiveGroebnerSystem, None])
        if kind is None:
            return ComprehensiveGroebnerSystem(F, segment=self.segment, faithful=False)
        return kind(F, segment=self.segment)

    def points(self, sets):
        """Yield points of the segment with their fields. Each must lie in exactly one of the sets."""
        sets = list(sets)
        if self.field is QQ:
            parts = (part for whole in sets if whole for part in SegmentUnion([whole]))
            found = [
                p for s in parts for p in checker.points_of(self.ring, s.equations(), s.excluded())
            ]
        else:
            found = [(values, self.field) for values in product(self.field, repeat=2)]
            if self.field.is_prime_field():
                larger = GF(self.field.order() ** 2)
                found.append((self.rng.choices(list(larger), k=2), larger))
        for values, field in found:
            assert sum(values in where for where in sets) == (values in self.segment)
            if values in self.segment:
                yield values, field

    def at(self, polys, values, field, order=None):
        target, images = checker.specialised(polys, self.ring, values, field)
        target = target if order is None else target.change_ring(order=order)
        return target.ideal([target(f) for f in images] or [0])


def reduced(ideal):
    if ideal.is_zero():
        return []
    return sorted(g / g.lc() for g in ideal.groebner_basis("libsingular:std"))


def check_reduce(trial):
    F, f = trial.ideal(), trial.polynomial((0, 1, 2, 3), 4)
    found = trial.result(F).reduce(f)
    for values, field in trial.points(found.values()):
        image = trial.at([f], values, field).gen(0)
        assert found.at(values) == image.reduce(reduced(trial.at(F, values, field)) or [0 * image])


def check_invariants(trial):
    F = trial.ideal(degrees=trial.rng.choice([(0, 1, 2), (1, 2), (2,)]))
    C = trial.result(F)
    found = (
        C.dimension(),
        C.vector_space_dimension(),
        C.normal_basis(),
        C.hilbert_series(),
        C.degree(),
    )
    for values, field in trial.points(trial.rng.choice(found[2:]).values()):
        ideal = trial.at(F, values, field)
        dimension, size, monomials, series, degree = (cases.at(values) for cases in found)
        basis = ideal.ring().ideal(reduced(ideal) or [0])
        assert dimension == ideal.dimension()
        assert monomials == (infinity if dimension > 0 else list(ideal.normal_basis()))
        assert size == (infinity if dimension > 0 else len(monomials))
        if dimension < 0:
            assert (series, degree) == (0, 0)
        elif ideal.is_zero():
            assert (series(2), degree) == (1, 1)
        else:
            assert series == (
                basis.hilbert_series() if basis.is_homogeneous() else "not homogeneous"
            )
            graded = reduced(trial.at(F, values, field, "degrevlex"))
            leading = graded[0].parent().ideal([g.lm() for g in graded])
            assert degree == abs(leading.hilbert_series().numerator()(1))


def _saturation(ideal, other):
    while reduced(larger := _quotient(ideal, other)) != reduced(ideal):
        ideal = larger
    return ideal


def _quotient(ideal, other):
    return ideal.ring().ideal(1) if other.is_zero() else ideal.quotient(other)


OPERATIONS = {
    "intersection": lambda ideal, other: ideal.intersection(other),
    "quotient": _quotient,
    "saturation": _saturation,
}


def check_operations(trial):
    """Operate twice, so that the second call starts from an ideal by cases."""
    rng, F = trial.rng, trial.ideal(degrees=(1, 2))
    steps = [
        (rng.choice([*OPERATIONS, "elimination_ideal"]), trial.ideal(degrees=(0, 1), size=k))
        for k in (2, 1)
    ]
    results, name = [trial.result(F)], rng.choice("xy")
    for method, J in steps:
        other = name if method == "elimination_ideal" else rng.choice([J, trial.result(J)])
        results.append(getattr(results[-1], method)(other))
    for values, field in trial.points(B.segment() for B in rng.choice(results[1:])):
        ideal = trial.at(F, values, field)
        for (method, J), found in zip(steps, results[1:]):
            if method in OPERATIONS:
                ideal = OPERATIONS[method](ideal, trial.at(J, values, field))
            elif not ideal.is_zero():
                ideal = ideal.elimination_ideal([ideal.ring()(name)])
            assert sorted(found.specialize(values)) == reduced(ideal)


def check_containment(trial):
    F, J = trial.ideal(degrees=(1, 2)), trial.ideal(degrees=(1, 2))
    C, J = trial.result(F), trial.rng.choice([J, [F[0] + J[0], *F[1:]], [J[0] * F[0], F[-1]]])
    sets = C.where_contains(J), C.where_contains(J, radical=True), C.where_equal(trial.result(J))
    chosen = trial.rng.choice(sets)
    for values, field in trial.points([chosen, trial.segment - chosen]):
        ideal, other = (trial.at(polys, values, field) for polys in (F, J))
        assert (values in sets[0]) == (reduced(ideal + other) == reduced(ideal))
        assert (values in sets[1]) == (reduced(_saturation(ideal, other)) == [1])
        assert (values in sets[2]) == (reduced(ideal) == reduced(other))


def check_quantifiers(trial):
    E, N = trial.ideal(degrees=(0, 1, 2)), trial.ideal(degrees=(0, 1))
    flat = PolynomialRing(trial.field, "a,b,x,y")
    whole = ParametricSegment([flat(f) for f in E], [flat(h) for h in N], ring=flat) & trial.segment
    image = whole.exists("x,y")
    assert (~whole).forall("x,y") == ~image
    for values, field in trial.points([image, trial.segment - image]):
        zeros = _saturation(trial.at(E, values, field), trial.at(N, values, field))
        assert (values in image) == (reduced(zeros) != [1])


def check_gcd(trial):
    common = trial.polynomial((0, 1))
    F = [common * trial.polynomial((0, 1)) * trial.polynomial((0, 1)) for _ in range(2)]
    F += trial.rng.choice([[], [], [trial.polynomial()]])
    found = parametric_gcd(F, segment=trial.segment)
    for values, field in trial.points(found.values()):
        expected, *others = trial.at(F, values, field).gens()
        for f in others:
            expected = expected.gcd(f)
        assert found.at(values) == (expected and expected / expected.lc())


def _entries(trial, height, width, entry):
    return [
        [entry() if trial.rng.random() < 0.6 else 0 * entry() for _ in range(width)]
        for _ in range(height)
    ]


def check_smith_form(trial):
    rng, line = trial.rng, trial.ring.base_ring()["x"]
    shape = rng.choice([(2, 2), (2, 3), (3, 2), (3, 3)])
    rows = _entries(
        trial, *shape, lambda: line([rng.choice([0, *trial.coefficients[:8]]), rng.choice([0, 1])])
    )
    found = parametric_smith_form(matrix(line, rows), segment=trial.segment)
    for values, field in trial.points(found.values()):
        image = matrix(
            field["x"], [[field["x"]([c(*values) for c in p.list()]) for p in row] for row in rows]
        )
        expected = [p and p.monic() for p in image.smith_form()[0].diagonal()]
        assert [field["x"](p) for p in found.at(values)] == expected


def jordan_type(A):
    """Read the blocks off the ranks of the powers of q(A), for each irreducible factor q."""
    found = []
    for q, multiplicity in A.charpoly().factor():
        ranks = [(q(A) ** k).rank() for k in range(multiplicity + 1)]
        at_least = [(high - low) // q.degree() for high, low in pairwise(ranks)]
        found += [tuple(sum(n > i for n in at_least) for i in range(at_least[0]))] * q.degree()
    return tuple(sorted(found, reverse=True))


def check_jordan_type(trial):
    size = trial.rng.choice([2, 3, 3] if trial.field is QQ else [2, 3, 4])
    A = matrix(_entries(trial, size, size, lambda: trial.rng.choice(trial.coefficients[:8])))
    found = parametric_jordan_type(A, segment=trial.segment)
    for values, field in trial.points(found.values()):
        assert found.at(values) == jordan_type(matrix(field, size, [p(*values) for p in A.list()]))


def _multiplicity(ideal):
    """Count the solutions with multiplicity before and after those at the origin are removed."""
    ring = ideal.ring()
    others = _saturation(ideal, ring.ideal(ring.gens()))
    primary = _quotient(ideal, others)
    if not any(g.constant_coefficient() for g in others.gens()):
        return infinity
    return 0 if reduced(primary) == [1] else primary.vector_space_dimension()


def check_multiplicity(trial):
    if trial.rng.random() < 0.5:
        F = [trial.polynomial(trial.rng.choice([(0, 1, 2), (1, 2, 3), (2, 3)])) for _ in range(2)]
        found = local_multiplicity(F, segment=trial.segment)
    else:
        f = trial.polynomial((2, 3, 4, 5), 3)
        F, found = (
            [f, *map(f.derivative, trial.ring.gens())],
            tjurina_number(f, segment=trial.segment),
        )
    for values, field in trial.points(found.values()):
        assert found.at(values) == _multiplicity(trial.at(F, values, field, "degrevlex"))


CHECKS = [
    check_reduce,
    check_invariants,
    check_operations,
    check_containment,
    check_quantifiers,
    check_gcd,
    check_smith_form,
    check_jordan_type,
    check_multiplicity,
]


def check(seed):
    CHECKS[seed % len(CHECKS)](Trial(seed))
