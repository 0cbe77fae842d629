"""Rewriting rules for statements about several roots, against Sage's own real roots."""

from itertools import product

import pytest
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_mcgb import eliminate_quantifiers

t = QQ["t"].gen()


@pytest.mark.parametrize(
    "statement",
    [
        "x + y + z = 0 and x*y + y*z + x*z = b and x*y*z = -c",
        "x^3 + b*x + c = 0 and y^3 + b*y + c = 0 and z^3 + b*z + c = 0",
        "(forall t: t^3 + b*t + c = (t - x)*(t - y)*(t - z))",
    ],
)
def test_three_roots_of_which_the_largest_exceeds_the_constant(statement):
    found = eliminate_quantifiers(f"exists x, y, z: x < y < z and z > c and {statement}", "b,c")
    for b, c in product(range(-8, 2), range(-3, 8)):
        roots = (t**3 + b * t + c).roots(AA, multiplicities=False)
        assert ((b, c) in found) == (len(roots) == 3 and max(roots) > c)


def test_equal_values_of_one_function_need_not_be_at_equal_points():
    found = eliminate_quantifiers(
        "exists x, y: x^3 - x = a and y^3 - y = a and x*y > 1/4 and x + y < 0"
    )
    for a in (QQ(k) / 8 for k in range(-8, 9)):
        roots = (t**3 - t - a).roots(AA, multiplicities=False)
        assert ([a] in found) == any(4 * x * y > 1 and x + y < 0 for x in roots for y in roots)


def test_a_variable_in_inequations_alone():
    found = eliminate_quantifiers("exists t: a*t^3 + b != 0 and (a - 1)*t^4 + b*t != 0", "a,b")
    for a, b in product(range(-1, 3), repeat=2):
        assert ((a, b) in found) == ((a, b) not in [(0, 0), (1, 0)])
