"""The reasons of a cylindrical covering suffice, and the signs at its samples are exact.

The check walks through the plane with Sage's algebraic numbers.
"""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from random import Random
from types import SimpleNamespace

import pytest
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from sage_mcgb.algorithms.real import cylindrical
from sage_mcgb.algorithms.real.cylindrical import Evaluation, Piece
from sage_mcgb.algorithms.real.projection import Space
from sage_mcgb.algorithms.real.samples import Sample

RING = Space(2).ring
x, y = RING.gens()
CURVES = [x**2 + y**2 - 4, y - x, y + x - 1, x * y - 1, y**2 - x, y - 2, y + 1, y - x**2 + 3]
CURVES += [(x - 1) ** 2 + (y - 1) ** 2 - 1, 2 * y + 3 * x + 4, x * y**2 + y + 1]
PLACES = [QQ(k) / 4 + QQ("1/23") for k in range(-14, 15)]


@cache
def roots_over(poly, a):
    return [r.n(80).exact_rational() for r in poly(a, QQ["y"].gen()).roots(AA, False)]


def signs_over(polys, a):
    """Return the signs of some polynomials on the open intervals of a vertical line, from below."""
    roots = sorted(r for p in polys for r in roots_over(p, a))
    heights = [QQ(low + high) / 2 for low, high in pairwise([-(10**6), *roots, 10**6])]
    return [tuple(p(a, b).sign() for p in polys) for b in heights]


def places_around(base, reasons):
    """Return the places in the interval around a point on which some reasons have no root."""
    piece = cylindrical.piece_around(base, Evaluation(None, reasons))
    origin = base.chain[0]
    return [a for a in PLACES if piece.holds(origin.rational(a))]


def covered(polys, a, examine):
    space = Space(2)
    origin, factors = Sample(space), [space.factor(p) for p in polys]
    base = origin.above(origin.rational(a))
    pieces = cylindrical.cover_line(base, 0, lambda sample, _: examine(sample, factors))
    return pieces, places_around(base, cylindrical.reasons_of(pieces))


@pytest.mark.parametrize("seed", range(12))
def test_the_stack_over_a_point_stays_while_its_reasons_keep_their_signs(seed):
    def examine(sample, factors):
        return Evaluation(None, dict.fromkeys(factors, False))

    rng = Random(seed)
    polys = rng.sample(CURVES, 3)
    for a in rng.sample(PLACES, 4):
        pieces, places = covered(polys, a, examine)
        assert len(pieces) == 2 * len(signs_over(polys, a)) - 1
        assert a in places and all(signs_over(polys, b) == signs_over(polys, a) for b in places)


@pytest.mark.parametrize("seed", range(30))
def test_a_conjunction_stays_false_over_the_interval_of_its_reasons(seed):
    rng = Random(seed)
    polys = [cylindrical_form(p) for p in rng.sample(CURVES, 3)]
    wanted = tuple(rng.choice([1, -1]) for _ in polys)

    def examine(sample, factors):
        failing = next(f for f, sign in zip(factors, wanted) if sample.sign(f) != sign)
        return Evaluation(False, {failing: False})

    for a in PLACES[::3]:
        if wanted not in signs_over(polys, a):
            _, places = covered(polys, a, examine)
            assert a in places and not any(wanted in signs_over(polys, b) for b in places)


def cylindrical_form(poly):
    """Return the multiple of a polynomial whose sign a sample gives."""
    return Space(2).factor(poly).poly


def test_reasons_that_were_strong_once_stay_strong():
    assert cylindrical.united([{"f": True, "g": False}, {"f": False, "g": False}]) == {
        "f": True,
        "g": False,
    }


@pytest.mark.parametrize("seed", range(20))
def test_the_fewest_pieces_cover_what_all_cover(seed):
    rng = Random(seed)
    ends = [SimpleNamespace(rank=Fraction(k)) for k in range(5)]
    numbers = [SimpleNamespace(rank=Fraction(k, 2)) for k in range(-1, 10)]
    pieces = []
    for _ in range(8):
        i, j = sorted(rng.choices(range(5), k=2))
        is_closed = rng.random() < 0.3
        pieces.append(Piece(Evaluation(None, {}, is_closed), None, ends[i], ends[j]))
        inside = [
            r for r in numbers if i < r.rank < j or ((is_closed or i == j) and i <= r.rank <= j)
        ]
        assert list(filter(pieces[-1].holds, numbers)) == inside
    chain = cylindrical.fewest(pieces)
    for number in numbers:
        assert any(p.holds(number) for p in chain) == any(p.holds(number) for p in pieces)
    assert all(a.span()[0] < b.span()[0] and a.span()[1] < b.span()[1] for a, b in pairwise(chain))


@pytest.mark.parametrize("by_subresultant", [False, True])
def test_signs_and_roots_over_an_irrational_point(by_subresultant, override):
    override(subresultant_from_field_degree=0 if by_subresultant else 9)
    space, tiny, s = Space(2), QQ(10) ** -40, AA(2).sqrt()
    origin = Sample(space)
    base = origin.above(origin.roots(space.factor(x**2 - 2))[1])
    expected = {
        (y - x) ** 2 * (y + 1) + x**2 - 2: [-1, s],
        (y - x) ** 3 * (y + 1) + x**2 - 2: [-1, s],
        (y**2 - x) ** 2 + x**2 - 2: [-s.sqrt(), s.sqrt()],
        (y - x) * (y + 1) * (y - 5) + x**2 - 2: [-1, s, 5],
        (x**2 - 2) * y**4 + (y - x) ** 2 * (y - 3): [s, 3],
        x * y - 2: [s],
    }
    balls = RealBallField(100)
    for poly, values in expected.items():
        found = [base.above(root).value() for root in base.roots(space.factor(poly))]
        assert len(found) == len(values)
        assert all(balls(a).overlaps(balls(b)) for a, b in zip(found, values))
    diagonal = base.above(base.roots(space.factor(y - x))[0])
    for poly in (
        y**2 - 2,
        y**2 - 2 - tiny,
        y**2 - 2 + tiny,
        x * y - 2 - tiny,
        (x**2 - 2) * y + x**2 - 2,
    ):
        for factor in space.factors(poly):
            assert diagonal.sign(factor) == factor.poly(s, s).sign()
