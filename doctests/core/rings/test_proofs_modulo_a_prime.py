"""A residue may hint at anything, and proves little. Here the prime is unlucky."""

import pytest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_mcgb import count_solutions
from sage_mcgb.core.rings import finite_quotient, order
from sage_mcgb.core.rings.block_ring import BlockRing, RingSpec
from sage_mcgb.core.rings.maps import LARGE_PRIME, SMALL_PRIME
from sage_mcgb.core.sets import residues
from sage_mcgb.core.sets.segment import make_segment
from sage_mcgb.core.sets.variety import Variety

RING = BlockRing(RingSpec(QQ, (), ("a", "b", "c"), (), order.default(3)))
a, b, c = RING.parameter_gens()


def variety(*basis):
    return Variety.with_basis(RING, basis)


def test_a_point_modulo_the_prime_proves_a_point():
    assert residues.has_point(variety(a**2), [(b,)])
    assert not residues.has_point(variety(a**2), [(a,)])
    assert not residues.has_point(variety(a * b), [(a,), (b,)])


@pytest.mark.parametrize("poly", [a + SMALL_PRIME, a + b / SMALL_PRIME])
def test_no_point_modulo_the_prime_proves_nothing(poly, override):
    override(large_from_terms=0)
    assert not residues.has_point(variety(a**2), [(poly,)])
    assert make_segment(variety(a**2), [(poly,)])


def test_the_dimension_is_kept_only_if_a_largest_component_is():
    plane_and_line = variety(a * c, a * b)
    assert residues.keeps_dimension(plane_and_line, [(b,)])
    assert not residues.keeps_dimension(plane_and_line, [(a,)])
    assert not residues.keeps_dimension(plane_and_line, [(a * b,)])
    assert not residues.keeps_dimension(plane_and_line, [(a / SMALL_PRIME,)])


@pytest.mark.parametrize(
    "system", ["x^2+y-z, y^2-2*x*z+1, z^2-x-3", "x^2-y, y^2-z, z^3", "x*y-1, y^2-z, z^2+x-2"]
)
def test_a_converted_basis_is_singulars(system):
    ring = PolynomialRing(QQ, "x,y,z")
    ideal = ring.ideal(system.split(","))
    quotient = finite_quotient.FiniteQuotient(list(ideal.groebner_basis()))
    found, lex = quotient.converted(order.named("lex", 3)), ring.change_ring(order="lex")
    expected = ideal.change_ring(lex).groebner_basis()
    assert {lex(g.dict()) / g.lc() for g in found} == set(expected)


def test_leading_monomials_of_an_unlucky_prime_are_refused():
    x, y = PolynomialRing(QQ, "x,y").gens()
    basis = x.parent().ideal(y**2 - LARGE_PRIME * x, x**2 - 1).groebner_basis()
    with pytest.raises(finite_quotient.UnluckyPrime):
        finite_quotient.FiniteQuotient(list(basis)).converted(order.named("lex", 2))
    with pytest.raises(finite_quotient.OutOfReach):
        finite_quotient.check_reach([x * y])


@pytest.mark.parametrize("is_dense", [True, False])
@pytest.mark.parametrize("scale", [f"{LARGE_PRIME}", f"1/{LARGE_PRIME}", "1"])
def test_multiple_solutions_are_not_taken_for_simple_ones(scale, is_dense, override):
    override(lex_up_to_terms=0, finite_up_to_zeros=100 * is_dense)
    system = f"({scale}*x^2 + y + a)^2, y^3 - a*y - 1"
    assert count_solutions(system, "a", generic=True).at([5]) == 6
