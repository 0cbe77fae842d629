"""Random systems and segments over small fields, for property-based tests."""

from itertools import product

from hypothesis import strategies as st
from sage.rings.finite_rings.finite_field_constructor import GF
from support import tower

from sage_mcgb import ParametricSegment


@st.composite
def polynomials(draw, ring, degree=2):
    a, b = ring.base_ring().gens()
    coefficients = st.sampled_from(
        [1, -1, a, b, a + 1, a - b, a * b, a**2 + b, b**2 + 1, a * b - 1]
    )
    monomials = [m for m in product(range(degree + 1), repeat=2) if sum(m) <= degree]
    return ring(
        draw(st.dictionaries(st.sampled_from(monomials), coefficients, min_size=1, max_size=3))
    )


@st.composite
def systems(draw):
    order = draw(st.sampled_from(["lex", "deglex", "degrevlex"]))
    ring = tower("a,b", "x,y", order, GF(draw(st.sampled_from([2, 3, 5]))))
    return ring, draw(st.lists(polynomials(ring), min_size=2, max_size=2 if order == "lex" else 3))


def every_point(ring, degree=1):
    field = GF(ring.characteristic() ** degree)
    return [(values, field) for values in product(field, repeat=2)]


@st.composite
def segments(draw, ring):
    conditions = st.lists(polynomials(ring, 0), max_size=2)
    return ParametricSegment(draw(conditions)[:1], draw(conditions) or None, ring=ring)
