"""The shortcuts around Singular give what Singular gives."""

from hypothesis import given, settings
from hypothesis import strategies as st
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_mcgb.core.rings.polynomials import is_plainly_irreducible, plain_basis

rings = st.sampled_from([PolynomialRing(field, "a,b,c") for field in (QQ, GF(2))])
tables = st.dictionaries(
    st.tuples(*[st.sampled_from([0, 0, 1, 2])] * 3),
    st.sampled_from([1, -1, 3]),
    min_size=1,
    max_size=3,
)


@settings(max_examples=400)
@given(rings, st.lists(tables, min_size=1, max_size=3))
def test_a_plain_basis_is_the_reduced_basis(ring, given_tables):
    polys = [ring(table) for table in given_tables]
    assert plain_basis(polys) in (
        None,
        sorted(ring.ideal(polys).groebner_basis(), key=lambda g: g.lm()),
    )


@settings(max_examples=200)
@given(rings, tables, tables)
def test_no_product_is_plainly_irreducible(ring, first, second):
    f, g = ring(first), ring(second)
    assert f.is_constant() or g.is_constant() or not is_plainly_irreducible(f * g)


def test_the_shortcuts_apply():
    a, b, c = QQ["a,b,c"].gens()
    assert plain_basis([a * b - c**2, b - 1]) == [b - 1, c**2 - a]
    assert plain_basis([a * c - 1, b * c - 1]) is None
    assert is_plainly_irreducible(a * b - c**2)
