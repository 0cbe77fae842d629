"""Sample points and the coverings of a line over them, against Sage's ``AA``."""

from itertools import pairwise
from random import Random

import pytest
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_mcgb.algorithms.real.cylindrical import Evaluation, cover_line, reasons_of
from sage_mcgb.algorithms.real.projection import Space
from sage_mcgb.algorithms.real.samples import RootSample

LINE = AA["t"]


def curves(space, seed, number=2):
    """Return irreducible polynomials in two variables, each of which has the second."""
    rng, (u, v) = Random(seed), space.ring.gens()
    monomials = [u**i * v**j for i in range(3) for j in range(3 - i)]
    polys = (
        v ** rng.randint(2, 3)
        + sum(rng.randint(-3, 3) * m for m in rng.sample(monomials[3:], 2))
        - u
        for _ in range(number)
    )
    return sorted({f for p in polys for f in space.factors(p) if f.level})


def roots_over(factor, value):
    return sorted(LINE(factor.poly(value, LINE.gen())).roots(AA, multiplicities=False))


def critical_samples(origin, factors):
    """Return the points of the first axis over which some roots meet, and one that is not rational either."""
    first, last, u = factors[0], factors[-1], origin.space.ring.gen(0)
    below = [*first.discriminant, *first.resultant(last), *origin.space.factors(u**2 - 2)]
    return [origin.above(root) for f in below for root in origin.roots(f)][:4]


@pytest.mark.parametrize("seed", range(12))
def test_roots_and_signs_over_an_algebraic_point(seed):
    origin = RootSample(Space(2))
    factors = curves(origin.space, seed)
    for base in critical_samples(origin, factors):
        for factor in factors:
            points = [base.above(root) for root in base.roots(factor)]
            assert [point.value() for point in points] == roots_over(factor, AA(base.value()))
            for point in points:
                expected = [AA(f.poly(*point.values())).sign() for f in factors]
                assert [point.sign(f) for f in factors] == expected


def test_equal_roots_of_two_polynomials_are_one_number():
    origin = RootSample(Space(2))
    u, v = origin.space.ring.gens()
    base = origin.at([AA(2).sqrt()])
    circle, diagonal = origin.space.factor(u**2 + v**2 - 4), origin.space.factor(v - u)
    assert base.roots(diagonal) == base.roots(circle)[1:]


def test_a_polynomial_that_vanishes_wholly_stands_for_its_derivative():
    origin = RootSample(Space(3))
    u, v, w = origin.space.ring.gens()
    base = origin.at([QQ(0), QQ(0)])
    (root,) = base.roots(origin.space.factor(v * (w - 3) + u * w**2))
    assert root.value == 3


@pytest.mark.parametrize("gap", [1, QQ(1) / 10**40])
def test_a_rational_between_close_roots(gap):
    origin = RootSample(Space(1))
    u = origin.space.ring.gen(0)
    low, high = (origin.roots(origin.space.factor(u**2 - 2 - d))[1] for d in (0, gap))
    assert AA(2).sqrt() < origin.between(low, high).value < AA(2 + gap).sqrt()


def signs_of(factors):
    def examine(sample, fixed):
        return Evaluation(tuple(map(sample.sign, factors)), dict.fromkeys(factors, False))

    return examine


def signs_along(factors, value):
    """Return the signs on the roots over a value, and on the intervals that these leave, from the left."""
    roots = sorted({root for f in factors for root in roots_over(f, value)})
    if not roots:
        places = [AA(0)]
    else:
        middles = [(a + b) / 2 for a, b in pairwise(roots)]
        places = sorted([roots[0] - 1, *roots, *middles, roots[-1] + 1])
    return [tuple(AA(f.poly(value, place)).sign() for f in factors) for place in places]


@pytest.mark.parametrize("seed", range(8))
def test_a_covering_has_each_cell_of_the_line(seed):
    origin = RootSample(Space(2))
    factors = curves(origin.space, seed)
    for base in critical_samples(origin, factors)[:2]:
        pieces = cover_line(base, 0, signs_of(factors))
        assert [p.evaluation.value for p in pieces] == signs_along(factors, AA(base.value()))


@pytest.mark.parametrize("seed", range(8))
def test_a_covering_holds_as_long_as_its_reasons_have_no_root(seed):
    origin = RootSample(Space(2))
    factors, own = curves(origin.space, seed), QQ(2 * seed - 7) / 11
    pieces = cover_line(origin.at([own]), 0, signs_of(factors))
    ends = [root for f in reasons_of(pieces) for root, _ in LINE(f.poly(LINE.gen(), 0)).roots(AA)]
    low = max((end for end in ends if end < own), default=own - 100)
    high = min((end for end in ends if end > own), default=own + 100)
    for near in (low + (own - low) / 1000, high - (high - own) / 1000):
        value = AA(near).n(80).exact_rational()
        assert signs_along(factors, AA(value)) == [p.evaluation.value for p in pieces]
