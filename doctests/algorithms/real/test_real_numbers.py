"""Enclosures, comparisons and extensions of real algebraic numbers, against Sage's ``AA``."""

from itertools import product
from math import prod
from random import Random

import pytest
from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from sage_mcgb import eliminate_quantifiers, solve_parametric
from sage_mcgb.algorithms.real.numbers import (
    Isolation,
    RealNumberField,
    Root,
    extended,
    simplest_between,
)
from sage_mcgb.core.rings import enclosures
from sage_mcgb.core.rings.enclosures import has_one_root_near, real_roots

x = ZZ["x"].gen()
#: PARI misplaces a root of the first, and misses one of the second. The third has two close roots.
TRAPS = [
    x**4 - 8 * 10**20 * x**3 + 800,
    2**60 * x**100 - (2**60 + 1) * sum(x**i for i in range(100)),
    x**12 - 2 * (10**15 * x - 1) ** 2,
]


def wild(seed):
    rng = Random(seed)
    sizes = (rng.choice([0, 0, 1, 3, 20, 40, 60]) for _ in range(rng.randint(3, 9)))
    poly = x.parent()([rng.choice([-1, 1]) * rng.randint(1, 9) * 10**size for size in sizes])
    return max((f for f, _ in poly.factor()), key=lambda f: f.degree())


def roots_of(poly):
    isolation = Isolation(RealNumberField(), pari(poly), True)
    return [Root(isolation, i) for i in range(len(isolation.balls(64)))]


@pytest.mark.parametrize("poly", [*TRAPS, *map(wild, range(60))], ids=lambda poly: str(poly)[:30])
def test_each_ball_holds_its_root(poly):
    expected = poly.roots(AA, multiplicities=False)
    found = roots_of(poly)
    assert len(found) == len(expected)
    for (root, value), bits in product(zip(found, expected), (64, 256)):
        assert root.ball(bits).overlaps(RealBallField(2000)(value))
        assert root.ball(bits).accuracy() > bits - 16


def test_comparisons():
    polys = [x**2 - 2, 10**40 * x**2 - 2 * 10**40 - 1, x**3 - 3 * x + 1]
    roots = [root for poly in polys for root in roots_of(poly)]
    values = [value for poly in polys for value in poly.roots(AA, multiplicities=False)]
    for (first, u), (second, v) in product(zip(roots, values), repeat=2):
        if first is not second:
            assert first.compare(second, RealNumberField()) == (u - v).sign()


def test_signs_in_a_tower_of_fields():
    field, values = extended(RealNumberField(), [], roots_of(x**2 - 2)[1])
    field, (u, v) = extended(field, values, roots_of(x**3 - 3)[0])
    assert field.degree == 6
    for k in range(-9, 10):
        expected = (k * AA(2).sqrt() + 7 * AA(3).nth_root(3) - 3).sign()
        assert field.sign(k * u + 7 * v - 3) == expected
    assert field.sign(u**2 + v**3 - 5) == 0


def test_the_simplest_rational():
    fractions = sorted({QQ(p) / q for p in range(-30, 31) for q in range(1, 31)})
    for low, high in product([QQ(k) / 5 for k in range(-8, 9)], repeat=2):
        if low < high:
            inside = [r for r in fractions if low < r < high]
            assert simplest_between(low, high) == min(inside, key=lambda r: (r.height(), abs(r)))


@pytest.mark.parametrize("poly", [x**3 - 2, 10**8 * (x - 1) ** 3 + x, x**5 - x + 1])
def test_a_disc_with_one_root(poly):
    roots, proved = poly.roots(QQbar, multiplicities=False), 0
    for root, k in product(poly.roots(AA, multiplicities=False), range(8)):
        centre, radius = QQ((root * 10**k).round()) / 10**k, QQ(10) ** -k
        if has_one_root_near(poly, centre, radius):
            assert sum(abs(z - centre) <= radius for z in roots) == 1
            proved += 1
    assert proved


@pytest.mark.parametrize("poly", [*TRAPS, *map(wild, range(20))], ids=lambda poly: str(poly)[:30])
@pytest.mark.parametrize("arb_gives_up", [False, True])
def test_roots_in_AA_by_both_libraries(poly, arb_gives_up, monkeypatch):
    if arb_gives_up:
        monkeypatch.setattr(enclosures, "isolated_by_arb", lambda *arguments: None)
    found, balls = real_roots(poly * (3 * x - 1)), RealBallField(400)
    expected = sorted([QQ(1) / 3, *poly.roots(AA, multiplicities=False)], key=balls)
    assert all(balls(u).overlaps(balls(v)) for u, v in zip(found, expected, strict=True))


def test_tight_clusters_of_roots_with_long_coefficients():
    """Seven roots lie around each of two centres, and one of each seven is real: it is just inside."""
    low, high = -(ZZ(5) ** 150), ZZ(3) ** 200
    left, right = real_roots((x - low) ** 7 * (x - high) ** 7 + 7)
    balls = RealBallField(2000)
    assert 0 < balls(left) - low < 1
    assert 0 < high - balls(right) < 1


def test_a_polynomial_on_which_sages_isolation_crashes():
    """Its roots are near those of 3x^5 + 10^60 and of 10^60 x^3 + 9."""
    poly = 3 * x**8 + 9 * x**7 + 60 * x**5 + 6 * 10**16 * x**4 + 10**60 * x**3 + 9
    expected = pytest.approx([-((1e60 / 3) ** (1 / 5)), -(9e-60 ** (1 / 3))], rel=1e-6, abs=0)
    assert list(map(float, real_roots(poly))) == expected
    zeros = solve_parametric(f"{poly} = a", "a").at([0], real=True)
    assert [float(value) for zero in zeros for value in zero.values()] == expected
    where = eliminate_quantifiers(f"{poly} = 0")
    assert eliminate_quantifiers(str(where)) == where
    assert where.an_element() in where


@pytest.mark.parametrize("digits", [3, 14, 15, 16, 17, 30, 100])
def test_a_root_just_beyond_a_power_of_two(digits):
    """The roots of x² − x − 2 − ε are just outside −1 and 2, where a bound in floats loses the second."""
    assert eliminate_quantifiers(f"exists x: x^2 - x - 2 = 1/10^{digits} and x > 2")
    assert eliminate_quantifiers(f"exists x: x^2 - x - 2 = 1/10^{digits} and x < -1")
    assert not eliminate_quantifiers(f"exists x: x^2 - x - 2 = -1/10^{digits} and x > 2")


def test_floating_point_solutions_keep_a_root_near_the_bound():
    zeros = solve_parametric("x^6 - x^3 = a", "a").n([2.0000000000000004], real=True)
    assert [float(zero["x"]) for zero in zeros] == pytest.approx([-1, 2 ** (1 / 3)])


@pytest.mark.parametrize("seed", range(40))
def test_known_roots_that_are_slightly_moved(seed):
    """A tiny constant moves simple roots a little, and makes a double one two real roots or none."""
    rng = Random(seed)
    simple = rng.sample([-8, -4, -2, -1, QQ(1) / 2, 1, 2, 4, 8, 1024], rng.randint(1, 4))
    poly = (x - 3) ** 2 * prod(x - root for root in simple) * (x**2 + 1) ** rng.randint(0, 1)
    shift = rng.choice([-1, 1]) / QQ(10) ** rng.choice([12, 15, 16, 19, 40, 300])
    is_split = poly.derivative(2)(3) * shift > 0
    expected = sorted([*simple, *[3] * (2 * is_split)])
    assert list(map(float, real_roots(poly - shift))) == pytest.approx(expected, abs=1e-4)
