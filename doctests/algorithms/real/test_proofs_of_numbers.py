"""Each step of a proof about real numbers, against Sage's own algebraic numbers.

Whole computations seldom reach the edges of these steps, so they are called directly.
"""

from itertools import product
from random import Random
from types import SimpleNamespace

import pytest
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from sage_mcgb.algorithms.real import floats, numbers, real_roots
from sage_mcgb.algorithms.real.numbers import Isolation, RealNumberField, Root, X
from sage_mcgb.core.rings import enclosures
from sage_mcgb.core.sets.formulas import NEGATIVE, POSITIVE, ZERO, Atom

t = QQ["t"].gen()
BALLS, COMPLEX_BALLS = RealBallField(200), ComplexBallField(200)
RATIONALS = RealNumberField()


def roots_of(poly):
    """Return the real roots of an irreducible polynomial as ours and as Sage's."""
    isolation = Isolation(RATIONALS, pari(poly.list()).Polrev(), True)
    exact = poly.roots(AA, multiplicities=False)
    return [(Root(isolation, i), value) for i, value in enumerate(exact)]


def field_of(poly, index):
    """Return the field of a real root, and the root in it and in ``AA``."""
    root, exact = roots_of(poly)[index]
    field, (value,) = numbers.extended(RATIONALS, [], root)
    return field, value, exact


def assert_encloses(balls, values):
    assert len(balls) == len(values)
    for ball, value in zip(balls, values):
        assert ball.overlaps(BALLS(value)) and ball.rad() < 2**-30


@pytest.mark.parametrize("zeros", [[1, 2, -3], ["1/2", "-1/3", "-1/5", 0], [-1, -1, 1], ["1/9"]])
def test_changes_of_sign_count_the_roots_if_all_are_real(zeros):
    poly = t.parent().prod(t - QQ(z) for z in zeros)
    expected = sum(QQ(z) > 0 for z in zeros), sum(QQ(z) < 0 for z in zeros)
    for scale in 1, QQ("-1/1000"):
        assert enclosures.changes_of_sign((scale * poly).list()) == expected


@pytest.mark.parametrize("poly", [t**3 - 2, t**5 - 4 * t + 2, t**7 - 2 * (1000 * t - 1) ** 2])
def test_real_and_other_roots_are_all_found(poly):
    real, others = enclosures.enclosed_roots(poly, 64)
    assert_encloses(real, poly.roots(AA, multiplicities=False))
    assert len(others) == poly.degree() - len(real)
    assert not any(z.imag().contains_zero() for z in others)


def test_close_roots_of_different_factors_are_ordered_and_placed():
    tiny = QQ(10) ** -50
    factors = [t**2 - 2 - tiny, t - 1, t**2 - 2 + tiny, t**2 - 2]
    positive = [BALLS(2 + k * tiny).sqrt() for k in (-1, 0, 1)]
    expected = [*(-r for r in positive[::-1]), 1, *positive]
    found = enclosures.real_roots(t.parent().prod(factors))
    assert all(BALLS(a).overlaps(BALLS(b)) for a, b in zip(found, expected))
    assert [enclosures.place_among(r, found) for r in found] == list(range(7))


def test_a_second_root_on_the_rim_of_a_disc_is_not_overlooked():
    centre = QQ(0)
    assert not enclosures.has_one_root_near(t * (t - 1), centre, QQ(1))
    assert enclosures.has_one_root_near(t * (t - 1), centre, QQ("9/10"))


@pytest.mark.parametrize("poly", [t**2 - 2, t**3 - 3 * t + 1, t**4 - 2 * (50 * t - 1) ** 2])
def test_the_interval_of_a_field_holds_its_generator_alone(poly):
    for index, (_, exact) in enumerate(roots_of(poly)):
        field, value, _ = field_of(poly, index)
        low, high = field.interval()
        assert field.degree == poly.degree()
        assert [r for _, r in roots_of(poly) if low < r < high] == [exact]
        assert_encloses([field.ball(value, 64)], [exact])


@pytest.mark.parametrize(
    "make",
    [
        lambda x, s: x**2 - s / 1000,
        lambda x, s: x**2 + s / 1000,
        lambda x, s: (s - 1) * x**2 - 3 * x + s,
        lambda x, s: x**3 - 5 * s * x + 1,
        lambda x, s: (x - s) * (x - 7 * s) * (x + 5),
        lambda x, s: (x - s / 10) * (x + s / 5 + 30) * (x - 40 * s),
        lambda x, s: (x**2 - s) * (x**2 + 1),
        lambda x, s: x**4 + 2 + s,
    ],
)
@pytest.mark.parametrize("index", [0, 1])
def test_roots_over_a_field_by_balls_and_by_the_norm(make, index):
    field, value, exact = field_of(t**2 - 2, index)
    expected = make(AA["x"].gen(), exact).roots(multiplicities=False)
    isolation = Isolation(field, make(X, value), False)
    assert_encloses(isolation.balls(64), expected)
    assert_encloses(isolation._by_the_norm(128), expected)


def test_the_norm_decides_nothing_while_its_roots_overlap():
    field, value, _ = field_of(t**2 - 2, 1)
    close = (X - value) * (X - value - pari(10) ** -60) * (X - 5)
    assert Isolation(field, close, False)._by_the_norm(64) is None
    assert len(Isolation(field, close, False).balls(64)) == 3


def test_numbers_compare_as_sages_do():
    tiny = QQ(10) ** -40
    polys = [(t**2 - 2) * (t**2 - 3), (t**2 - 2) * (t**2 - 2 - tiny), (t - 1) * (t**2 - 3)]
    field, _, _ = field_of(t**2 - 5, 1)
    found = [(Root(None, 0, QQ(k)), AA(k)) for k in (1, 1, 2)]
    for poly in polys:
        isolation = Isolation(field, pari(poly.list()).Polrev(), False)
        found += [(Root(isolation, i), r) for i, r in enumerate(poly.roots(AA, False))]
    for (first, a), (second, b) in product(found, repeat=2):
        difference = BALLS(a) - BALLS(b)
        assert first.compare(second, field) == (difference > 0) - (difference < 0)


@pytest.mark.parametrize("make", [lambda x, s: (3 * x**2 - s) * (x - 9), lambda x, s: x**2 - 2])
def test_an_extended_field_holds_the_old_and_the_new_number(make):
    field, value, exact = field_of(5 * t**2 - 10 * t + 1, 1)
    for index, root in enumerate(make(AA["x"].gen(), exact).roots(multiplicities=False)):
        ours = Root(Isolation(field, make(X, value), False), index)
        larger, both = numbers.extended(field, [value], ours)
        assert_encloses([larger.ball(v, 128) for v in both], [exact, root])
        assert larger.modulus.pollead() == 1 and larger.modulus.polisirreducible()
    reducible = Root(Isolation(field, (X - value) * (X + 1), False), 1)
    assert numbers.extended(field, [], reducible) == (field, [value])


def test_the_simplest_number_has_the_least_denominator():
    grid = sorted({QQ(p) / q for p in range(-6, 7) for q in (1, 2, 3)})
    candidates = sorted({QQ(p) / q for p in range(-30, 31) for q in range(1, 8)}, key=abs)
    candidates.sort(key=lambda r: r.denominator())
    for low, high in product(grid, repeat=2):
        if low < high:
            expected = next(r for r in candidates if low < r < high)
            assert numbers.simplest_between(low, high) == expected


def test_counts_at_rational_and_irrational_points():
    x, y, a = QQ["x,y,a"].gens()
    points = [(RATIONALS, pari(2), AA(2)), field_of(t**2 - 2, 1), field_of(t**3 - 3 * t + 1, 0)]
    points.append(field_of(t**2 - 20 * t + 98, 0))
    for (field, value, exact), bound in product(points, [None, x, y - 1, x * y - a]):
        point = SimpleNamespace(exact=(field, [value]))
        conditions = [Atom(x**3 - a * x, ZERO), Atom(y**2 - x - a, ZERO)]
        conditions += [Atom(bound, POSITIVE)] if bound else []
        z = AA["z"].gen()
        zeros = [
            (u, v)
            for u in (z**3 - exact * z).roots(multiplicities=False)
            for v in (z**2 - u - exact).roots(multiplicities=False)
        ]
        expected = sum(bound is None or bound(u, v, exact) > 0 for u, v in zeros)
        assert real_roots.count_over(point, conditions, 2) == expected
    point = SimpleNamespace(exact=(RATIONALS, [pari(2)]))
    assert real_roots.count_over(point, [Atom(x - a, ZERO)], 2) is None
    assert real_roots.count_over(point, [Atom(x, ZERO), Atom(x - a, ZERO)], 2) == 0
    assert real_roots.count_over(point, [Atom(x**2 + a, ZERO), Atom(y, ZERO)], 2) == 0
    conditions = [Atom(x**2 - a, ZERO), Atom(y, ZERO), Atom(x, NEGATIVE)]
    assert real_roots.count_over(point, conditions, 2) == 1


def test_the_sign_of_a_ball_is_given_only_if_it_is_sure():
    for value, sign in ("1/3", 1), ("-1/3", -1), (0, 0), (5, 1), (-5, -1):
        assert floats._sign(QQ(value)) == floats._sign(BALLS(QQ(value))) == sign
    for middle in 0, 0.25, -0.25:
        with pytest.raises(floats.Undecided):
            floats._sign(BALLS(middle, 0.25))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", [QQ, BALLS, COMPLEX_BALLS])
def test_roots_by_balls_are_sages(seed, kind):
    rng = Random(seed)
    unit = QQbar(-1).sqrt() if kind is COMPLEX_BALLS else 0
    exact = [QQbar(rng.randint(-9, 9) + unit * rng.randint(-2, 2)) / 7 for _ in range(seed % 3 + 1)]
    exact.append(QQbar(rng.choice([2, -3])))
    if seed == 1:
        exact = [QQbar(2), QQbar(-3), QQbar(1)]
    expected = QQbar["z"](exact).roots(multiplicities=False)
    for is_real in (False, True)[: 1 if kind is COMPLEX_BALLS else 2]:
        given = [kind(c if kind is COMPLEX_BALLS else QQ(c)) for c in exact]
        found = list(map(COMPLEX_BALLS, floats._roots(given, 200, is_real)))
        wanted = [COMPLEX_BALLS(r) for r in expected if not is_real or r in AA]
        assert len(found) == len(wanted)
        assert all(sum(z.overlaps(w) for z in found) == 1 for w in wanted)


def test_an_enclosure_has_the_bits_that_were_asked_for():
    root = AA(2).sqrt()
    small = root - QQ(BALLS(root).mid().exact_rational())
    for value in QQbar(small), root + small * QQbar(-1).sqrt(), QQbar(root**2 - 2):
        ball = COMPLEX_BALLS(floats.enclosed(value, 53))
        assert ball.overlaps(COMPLEX_BALLS(value))
        assert all(p.is_zero() or p.accuracy() >= 53 for p in (ball.real(), ball.imag()))
    assert floats.is_accurate(QQ("1/3"), 53)
    assert not floats.is_accurate(BALLS(1, 2.0**-52), 53)
    assert not floats.is_accurate(COMPLEX_BALLS(BALLS(1), BALLS(0, 2.0**-99)), 53)
