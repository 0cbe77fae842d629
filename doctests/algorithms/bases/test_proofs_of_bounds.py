"""The steps to a lower bound and to a covering, on varieties whose geometry is plain."""

from itertools import product
from math import inf

import pytest
from sage.rings.rational_field import QQ

from sage_mcgb import MinimalCGB
from sage_mcgb.algorithms import covering
from sage_mcgb.algorithms.bases.demands import Demand, pair, plainly_excludes
from sage_mcgb.algorithms.bases.heights import Heights
from sage_mcgb.algorithms.branches import FaithfulBranch
from sage_mcgb.algorithms.budget import Budget
from sage_mcgb.core.rings import order
from sage_mcgb.core.rings.block_ring import BlockRing, RingSpec
from sage_mcgb.core.rings.parametric import monic_of
from sage_mcgb.core.sets.segment import Segment
from sage_mcgb.core.sets.variety import Variety

RING = BlockRing(RingSpec(QQ, ("x",), ("a", "b", "c"), order.default(1), order.default(3)))
x, a, b, c = RING.work.gens()
SPACE, PLANE, LINE, ORIGIN = (Variety.with_basis(RING, (c, b, a)[3 - k :]) for k in range(4))
POINTS = list(product((-1, 0, 1), repeat=3))


def member(poly):
    return monic_of(RING, poly)


def points_of(segment):
    def vanishes(polys, point):
        return not any(f(0, *point) for f in polys)

    holes = segment.inequations
    return {
        p
        for p in POINTS
        if vanishes(segment.hull.basis, p) and not any(vanishes(h, p) for h in holes)
    }


def test_a_demand_is_met_by_the_right_leading_term():
    assert pair(PLANE, (1,)).is_met_by(member(a * x**2 + b * x))
    assert not pair(PLANE, (1,)).is_met_by(member(b * x**2 + b * x))
    assert not pair(PLANE, (1,)).is_met_by(member(a * x + 1))
    assert Demand(PLANE, (1,), SPACE).is_met_by(member(a * x + 1))


def test_demands_exclude_each_other_only_if_no_polynomial_meets_both():
    def meets(g, demand):  # a demand is no pair only where the ideal has nothing that leads
        leads = pair(demand.prime, demand.monomial).is_met_by(g)
        return demand.is_met_by(g) and (demand.is_pair or not leads)

    nested = [SPACE, PLANE, LINE, Variety.with_basis(RING, (b,))]
    demands = [
        Demand(prime, (k,), base)
        for prime, base, k in product(nested, nested, (1, 2))
        if base.contains(prime)
    ]
    members = [member(f * x**2 + g * x) for f, g in product([0, 1, a, b, c], [1, a, b, c])]
    verdicts = {pair: plainly_excludes(*pair) for pair in product(demands, repeat=2)}
    for (first, second), excludes in verdicts.items():
        assert not (excludes and any(meets(g, first) and meets(g, second) for g in members))
    assert plainly_excludes(pair(SPACE, (1,)), pair(PLANE, (2,)))
    assert plainly_excludes(Demand(PLANE, (1,), SPACE), pair(LINE, (1,)))


@pytest.mark.parametrize(
    ("without_need", "can_lead", "numbers"),
    [
        (ORIGIN, False, [3]),
        (LINE, False, [2]),
        (PLANE, False, []),
        (ORIGIN, True, []),
        (SPACE, False, []),
    ],
)
def test_krulls_theorem_asks_for_the_codimension(without_need, can_lead, numbers):
    heights = Heights([], [Segment(without_need)], lambda *_: can_lead, Budget(inf))
    found = next(heights.by_depth([pair(SPACE, (1,))]))
    assert [demand.number for demand in found] == numbers


@pytest.mark.parametrize("text", ["a*x, b*x", "a*x, b*x, c*x", "a*x + b, b*x + a, c*x^2"])
def test_the_demands_that_prove_a_bound_ask_for_that_many_members(text):
    M = MinimalCGB(text, "a,b,c").smallest()
    assert sum(demand.number for demand in M._bound.demands) >= M.lower_bound() >= 2


@pytest.mark.parametrize("together_from", [0, 9])
def test_an_exact_partition_gives_each_point_one_member_that_serves_it(together_from, override):
    override(cut_together_from_degree=together_from)
    members = [member(f) for f in (a * x + 1, b * x + 1, a * x**2 + c * x)]
    parts = list(covering.exact_partition(covering.Need(Segment(SPACE), (1,)), members))
    for point in POINTS:
        (serving,) = [g for segment, g in parts if point in points_of(segment)]
        fit = [g for g in members if g.poly(x, *point).degree(x) == 1]
        assert serving in fit if fit else serving is None


def test_a_branch_is_split_until_each_monomial_has_one_member():
    forms = tuple(member(f) for f in (a * x + 1, (a - 1) * x + 1, x**2 + b))
    found = covering.one_for_each(FaithfulBranch(Segment(SPACE), ((1,), (2,)), forms))
    for point in POINTS:
        (own,) = [branch.members for branch in found if point in points_of(branch.segment)]
        assert [g.poly(x, *point).degree(x) for g in own] == [1, 2]


def test_a_clause_holds_the_members_that_serve_at_a_generic_point():
    members = [
        member(f) for f in (a * x**2 + b * x, b * x**2 + x, a * x + 1, x**2 + b, x**3 + x**2)
    ]
    assert covering.clause(covering.Need(Segment(PLANE), (1,)), members) == members[:1]
