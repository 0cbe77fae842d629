"""What is concluded about signs, from terms and from floats, against exact values at points."""

from itertools import pairwise, product
from random import Random

import numpy
import pytest
from sage.rings.rational_field import QQ

from sage_mcgb.algorithms.real import arrays, signs
from sage_mcgb.core.rings import order
from sage_mcgb.core.rings.block_ring import BlockRing, RingSpec
from sage_mcgb.core.sets import formulas
from sage_mcgb.core.sets.formulas import ANY_SIGN, NEGATIVE, POSITIVE, Atom, sign_bit

RING = BlockRing(RingSpec(QQ, (), ("a", "b"), (), order.default(2)))
a, b = RING.parameter_gens()
GRID = list(product(map(QQ, [-2, -1, "-1/2", 0, "1/2", 1, 2]), repeat=2))
FACTORS = [a, b, a - 1, b + 1, a + b, a - b, a**2 + b**2, a**2 + 1, a * b - 1, a + b - 1]
FACTORS += [a**2 - 1, a**3 + b, a**2 + b**4 + a**4, a**4 * b + b**3 + a, a * b + a**2]


def value(poly, point):
    return poly(*[0] * RING.width, *point)


def holds(formula, point):
    return formulas.holds(formula, lambda poly: value(poly, point).sign())


def random_atom(rng):
    powers = (
        rng.choice(FACTORS) ** rng.choice([1, 1, 2, 3, 4]) for _ in range(rng.choice([1, 1, 2]))
    )
    return formulas.atom(RING.work.prod(powers), rng.randrange(1, ANY_SIGN))


@pytest.mark.parametrize("seed", range(10))
def test_a_simplified_formula_holds_at_the_same_points(seed):
    rng, simplifier = Random(seed), signs.Simplifier(RING)
    for _ in range(25):
        inner = formulas.junction(seed % 2 == 0, [random_atom(rng) for _ in range(2)])
        formula = formulas.junction(seed % 2 == 1, [inner, random_atom(rng), random_atom(rng)])
        found = simplifier.simplified(formula, {})
        assert all(holds(found, point) == holds(formula, point) for point in GRID)


@pytest.mark.parametrize("poly", FACTORS, ids=str)
def test_what_is_learned_from_a_condition_is_true(poly):
    simplifier = signs.Simplifier(RING)
    for wanted in range(1, ANY_SIGN):
        known = signs.learned({}, Atom(poly, wanted))
        points = [p for p in GRID if sign_bit(value(poly, p)) & wanted]
        for f, possible in known.items():
            assert all(sign_bit(value(f, p)) & possible for p in points)
        for f in [*FACTORS, -(a**3) * b, a**4 * (b + 1) ** 2]:
            possible = simplifier.signs_of(f, known)
            assert all(sign_bit(value(f, p)) & possible for p in points)


def test_a_bound_name_loses_what_was_known_of_it():
    assert signs.without({a: POSITIVE, a + b: POSITIVE, b: NEGATIVE}, (RING.width,)) == {
        b: NEGATIVE
    }


@pytest.mark.parametrize(
    "poly",
    [
        a - b,
        (a - b) ** 7,
        (a - 1) ** 9 - b,
        a * b - 1,
        a**3 - b**3,
        a**2 * b,
        3**400 * a - b,
        a + b,
    ],
    ids=range(8),
)
def test_floats_decide_nothing_that_is_false(poly):
    rng = Random(0)
    near = [1 + rng.uniform(-1, 1) * 10.0 ** -rng.randrange(1, 17) for _ in range(40)]
    special = [0.0, 1.0, -1.0, 0.5, 5e-324, 1e-200, -1e-120, 1e120, 1e200, -1.7e308]
    points = [*product(special, repeat=2), *pairwise(near), *((x, 1 / x) for x in near)]
    points += [(x, 0.0) for x in near]
    exact = [sign_bit(value(poly, [QQ(x.as_integer_ratio()) for x in point])) for point in points]
    for wanted in range(1, ANY_SIGN):
        verdicts = arrays.decided_by_floats(RING, Atom(poly, wanted), numpy.array(points), numpy)
        for surely, maybe, sign in zip(*verdicts, exact):
            assert surely <= bool(sign & wanted) <= maybe
    if poly == a + b:  # and they do decide what is plain
        assert arrays.decided_by_floats(RING, Atom(poly, POSITIVE), numpy.ones((1, 2)), numpy)[0]
