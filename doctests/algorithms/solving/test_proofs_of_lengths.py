"""The lengths of fibres and of local rings, against counts by hand."""

from itertools import product
from operator import mul

import pytest
from sage.rings.rational_field import QQ

from sage_mcgb import count_solutions
from sage_mcgb.algorithms.ideals import multiplicities
from sage_mcgb.algorithms.solving import special_values
from sage_mcgb.core.rings import order
from sage_mcgb.core.rings.block_ring import BlockRing, RingSpec
from sage_mcgb.core.rings.finite_quotient import FiniteQuotient

HOME = BlockRing(RingSpec(QQ, ("x",), ("a",), order.default(1), order.default(1)))


@pytest.mark.parametrize("blocks", [(2, 1, 1), (2, 2), (3, 1), (3, 1, 1), (1, 1), (2, 1, 1, 1)])
def test_a_fibre_is_as_long_as_there_are_jordan_blocks(blocks):
    x, a = QQ["x,a"].gens()
    ideal = x.parent().ideal(1)
    for place, size in enumerate(blocks):  # a fat point over a = 7, on each line x = place
        ideal = ideal.intersection(x.parent().ideal(x - place, (a - 7) ** size))
    found = special_values._lengths(FiniteQuotient(list(ideal.groebner_basis())), HOME)
    assert found == {HOME.parameter_gens()[0] - 7: len(blocks)}


@pytest.mark.parametrize(
    ("parameters", "options", "point", "number"),
    [
        ("a", {"field": "GF(3)"}, [1], 1),
        ("a,b", {}, [1, 0], 3),
        ("a", {"segment": "a = 1"}, [1], 3),
    ],
)
def test_one_finite_system_serves_only_a_whole_rational_line(parameters, options, point, number):
    last = parameters[-1]
    system = f"x^3 = a, y = x + {last}, a^2 = 1"
    assert count_solutions(system, parameters, **options).at(point) == number


@pytest.mark.parametrize("weights", [(1, 1), (2, 3), (3, 1, 2)])
def test_the_terms_that_are_cut_off_are_those_of_high_degree(weights):
    for cut in range(1, 8):
        generators = list(multiplicities._monomials_from(cut, weights))
        for t in product(range(8), repeat=len(weights)):
            is_multiple = any(all(i <= j for i, j in zip(g, t)) for g in generators)
            assert is_multiple == (sum(map(mul, t, weights)) >= cut)
