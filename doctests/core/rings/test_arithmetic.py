"""Packed monomials, degrees, and Buchberger's algorithm over the two kinds of coefficients."""

from itertools import product
from math import inf
from operator import le

import pytest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from benchmarks.systems import trinomials
from sage_mcgb import ComprehensiveGroebnerSystem, generic_branch
from sage_mcgb.algorithms.budget import Budget
from sage_mcgb.algorithms.systems.buchberger import Buchberger
from sage_mcgb.core.rings import flint
from sage_mcgb.core.rings import order as orders
from sage_mcgb.core.rings.arithmetic import FlintArithmetic, SingularArithmetic
from sage_mcgb.core.rings.block_ring import BlockRing, RingSpec
from sage_mcgb.core.rings.exponents import capacity, degree
from sage_mcgb.core.rings.packed_monomials import PackedMonomials
from sage_mcgb.strategy import overridden

needs_flint = pytest.mark.skipif(flint.library() is None, reason="python-flint is missing")
GENERIC = {"probe_from_bezout": 0, "short_probe_terms": 0, "direct_up_to_terms": 0}


def test_packed_monomials_behave_as_their_exponents():
    monomials = PackedMonomials(3)
    rows = list(product([0, 1, 2, 2**30 - 1], repeat=3))
    for e, f in product(rows, rows):
        s, t = monomials.packed(e), monomials.packed(f)
        assert monomials.exponents(s + t) == tuple(map(sum, zip(e, f)))
        assert monomials.exponents(monomials.lcm(s, t)) == tuple(map(max, e, f))
        assert monomials.divides(s, t) == all(map(le, e, f))
        assert monomials.exponents(s & monomials.mask(2)) == (*e[:2], 0)


@pytest.mark.parametrize(
    "first",
    [
        *(TermOrder(name, 2) for name in orders.PLAIN),
        TermOrder("wdeglex", (3, 2)),
        TermOrder((0, 1, 1, 0)),
    ],
    ids=lambda order: order.name(),
)
def test_the_degree_is_that_of_the_highest_term_in_every_order(first):
    x, y, a, b = PolynomialRing(QQ, "x,y,a,b", order=first + TermOrder("degrevlex", 2)).gens()
    polys = [x + a**5, x * y**2 + b, y * a * b**2 + x**3, x**0, x - x]
    assert list(map(degree, polys)) == [5, 3, 4, 0, 0]


def block_ring(order="degrevlex"):
    names = ("x", "y", "z"), ("a", "b")
    return BlockRing(RingSpec(QQ, *names, orders.named(order, 3), orders.named(order, 2)))


@needs_flint
@pytest.mark.parametrize("order", ["lex", "degrevlex"])
def test_both_arithmetics_do_the_same_work(order):
    ring = block_ring(order)
    x, y, z, a, b = ring.work.gens()
    F = [a * b * (x**2 - y / 3), (a + b) * x * y + 2 * z - a, (a - b) * z**2 + x / 5 - b]
    outcomes = []
    for arithmetic in (SingularArithmetic(ring), FlintArithmetic(ring)):
        algorithm = Buchberger(arithmetic, (), budget := Budget(10**12), False)
        algorithm.run(F)
        basis = [arithmetic.exported(g.poly) for g in algorithm.basis]
        outcomes.append(([g / g.lc() for g in basis], list(algorithm.conditions), budget._left))
    assert outcomes[0] == outcomes[1]
    assert {a, b} <= set(outcomes[0][1])


@needs_flint
@pytest.mark.parametrize("system", trinomials(6), ids=lambda system: system.name)
def test_the_generic_way_prints_the_same_without_flint(system):
    with overridden(**GENERIC):
        with_flint = str(ComprehensiveGroebnerSystem(system.polynomials()[:2]))
    with overridden(**GENERIC, flint_from_terms=inf):
        assert str(ComprehensiveGroebnerSystem(system.polynomials()[:2])) == with_flint


@needs_flint
@pytest.mark.parametrize("position", [0, 3])
def test_flint_hands_back_no_exponent_that_singular_cannot_hold(position):
    ring = block_ring()
    arithmetic, u = FlintArithmetic(ring), ring.work.gen(position)
    highest = arithmetic.adopted(u ** capacity(ring.work))
    assert arithmetic.exported(highest) == u ** capacity(ring.work)
    ((s, c),), ((t, d),) = highest.items(), arithmetic.adopted(u).items()
    with pytest.raises(NotImplementedError, match="exponent"):
        arithmetic.exported({s + t: c * d})


def test_the_generic_way_without_parameters():
    with overridden(**GENERIC):
        branch = generic_branch("x^2 = 2*y, 3*x*y = 1", [], variables="x,y")
    x, y = branch.reduced_basis()[0].parent().gens()
    assert set(branch.reduced_basis()) == {y**2 - x / 6, x * y - QQ(1) / 3, x**2 - 2 * y}
