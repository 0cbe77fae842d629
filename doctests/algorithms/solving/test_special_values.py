"""The special values of one parameter, against the radicals that Sage takes over each."""

from random import Random

import pytest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_mcgb import count_solutions
from sage_mcgb.algorithms.solving import special_values
from sage_mcgb.core.rings import engines
from sage_mcgb.core.rings.maps import LARGE_PRIME

R = PolynomialRing(QQ, "x,y,a")
x, y, a = R.gens()


def over_the_roots(F, poly):
    """Count the distinct solutions over all roots of a polynomial in the parameter."""
    ideal = R.ideal([*F, poly])
    return 0 if ideal.is_one() else ideal.radical().vector_space_dimension()


def check(F):
    """Sum over the roots of each special set, so a root with another count would show."""
    counts = count_solutions(F, "a", variables="x,y")
    special = R.one()
    for number, where in counts.items():
        if where.dimension() == 0:
            for component in where.components():
                (poly,) = map(R, component.equations())
                special *= poly
                assert over_the_roots(F, poly) == number * poly.degree()
    assert counts.at({"a": 1009}) == over_the_roots(F, a - 1009)
    jacobian = F[0].derivative(x) * F[1].derivative(y) - F[0].derivative(y) * F[1].derivative(x)
    critical = R.ideal([*F, jacobian] if len(F) == 2 else F).elimination_ideal([x, y]).gen(0)
    for poly, _ in critical.factor() if critical.degree() > 0 else ():
        if not poly.divides(special):
            assert over_the_roots(F, poly) == counts.at({"a": 1009}) * poly.degree()
    return counts


def seeded(seed, number):
    rng = Random(seed)
    monomials = [x**i * y**j * a**k for i in range(3) for j in range(3 - i) for k in range(2)]
    tails = (sum(rng.randint(-2, 2) * m for m in rng.sample(monomials, 3)) for _ in range(number))
    return [lead + tail for lead, tail in zip([x**3, y**3, a**2], tails)]


@pytest.fixture(params=["the Jacobian", "Hermite's matrix"])
def tables(request, monkeypatch, override):
    """Take one way alone, on small systems too, and collect what it finds."""
    found = []

    def only(ring, ways, favourite):
        found.append(ways[request.param]())
        return found[-1]

    override(expand_discriminant_up_to=0)
    monkeypatch.setattr(engines, "first_to_finish", only)
    return found


@pytest.mark.parametrize(
    "F",
    [
        [x**3 - a * x + y, y**3 - a * y + x],  # pitchforks
        [x * (1 + y**2) - a, y * (1 + x**2) - a],  # and solutions that leave for infinity
        [x**3 - a**2, y**2 - x - a],  # a cusp
        [x**2 - a * y - a, y**2 - a**3 - a * x],  # a fibre that is not curvilinear
        [(a**2 - 2) * x**3 + y - 1, y**2 + x - a],
        seeded(2, 2),
    ],
    ids=str,
)
def test_the_defects(F, tables):
    check(F)
    assert tables


def test_a_way_that_fails_leaves_the_other(override):
    override(expand_discriminant_up_to=0)
    counts = count_solutions("a*(x^2 + y) + a^2*x*y, y^3 - x - 1 + a*x^2", "a")
    assert counts.at({"a": 2}) == over_the_roots([x**2 + y + 2 * x * y, y**3 - x - 1 + 2 * x**2], a)
    assert counts.at({"a": 0}) > 1000


@pytest.mark.parametrize(
    ("F", "is_simple"),
    [
        ([x**2 - a - 2 * y, y**2 - a - 2 * x, x * y + 1], True),
        ([x**4 - a, y**2 - x**2 - 1, a**3 - 2 * a * y - 4], True),
        (seeded(3, 3), True),
        ([x**2 - a, y**2 - x, a**2 - x], False),
        ([x**2 - 1, y**2 - 2, a * (a - LARGE_PRIME) + (x**2 - 1) * y], False),
        ([LARGE_PRIME * x**2 - a, y**2 - 2, a**2 - 3 * y], False),
        ([x**2 - a, y**2 - 2, a**2 - 3], False),
    ],
    ids=str,
)
def test_a_finite_system(F, is_simple, monkeypatch):
    found, counts = [], special_values._counts
    monkeypatch.setattr(special_values, "_counts", lambda p: found.append(counts(p)) or found[-1])
    check(F)
    assert any(table is not None for table in found) == is_simple


def test_too_many_zeros_for_dense_matrices(override, monkeypatch):
    override(finite_up_to_zeros=2, expand_discriminant_up_to=0)
    monkeypatch.setattr(special_values, "_lengths", lambda *_: pytest.fail("a matrix was built"))
    check([x**2 - a - 2 * y, y**2 - a - 2 * x, x * y + 1])
    check([x**3 - a * x + y, y**3 - a * y + x])
