"""Real questions in several parameters whose coefficients are algebraic constants."""

from itertools import product
from unittest.mock import Mock

import pytest
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_mcgb import count_solutions, eliminate_quantifiers, solve_parametric
from sage_mcgb.algorithms.real import constants
from sage_mcgb.strategy import overridden

ROOT2, ROOT3, CUBE_ROOT = AA(2).sqrt(), AA(3).sqrt(), AA(2).nth_root(3)
#: Steps from the shoulder of an arm, of lengths 0, 1, 2, 3 and 4, and some in between.
STEPS = [(0, 0), (1, 0), (-3, 0), (0, 2), (4, 0), (-1, -1), (-3, -3), (QQ(3) / 5, -QQ(4) / 5)]


def poses(dx, dy):
    """An arm with links of lengths 2 and 1 reaches the ring between the radii 1 and 3."""
    square = AA(dx**2 + dy**2)
    return 1 if square in (1, 9) else 2 if 1 < square < 9 else 0


def arm(p, q):
    return f"2*cos(s) + cos(s+t) + {p} = x, 2*sin(s) + sin(s+t) + {q} = y"


@pytest.mark.parametrize(
    ("texts", "shoulder"),
    [
        (("sqrt(2)", "sqrt(2)"), (ROOT2, ROOT2)),
        (("sqrt(2)", "(1 - sqrt(3))"), (ROOT2, 1 - ROOT3)),
        (("cbrt(2)", "0"), (CUBE_ROOT, 0)),
    ],
)
def test_an_arm_reaches_a_ring_around_its_shoulder_and_not_around_a_conjugate(texts, shoulder):
    counts, (p, q) = count_solutions(arm(*texts), "x,y", real=True), shoulder
    for (cx, cy), (dx, dy) in product([(p, q), (-p, -q)], STEPS):
        x, y = cx + dx, cy + dy
        assert [n for n in (0, 1, 2) if (x, y) in counts[n]] == [poses(x - p, y - q)]


def test_a_generic_count_leaves_out_the_borders_and_little_else():
    counts = count_solutions(arm("sqrt(2)", "sqrt(2)"), "x,y", real=True, generic=True)
    assert (ROOT2 + 1, ROOT2) in counts.left_out()
    for x, y in product(range(-4, 5, 2), [QQ(1) / 7, QQ(16) / 7, -QQ(9) / 7]):
        assert [n for n in (0, 2) if (x, y) in counts[n]] == [poses(x - ROOT2, y - ROOT2)]


def test_constants_on_a_wall_do_not_leave_out_every_point():
    text = "w^2 = 2, w > 0, (w^2 - 2)*u^3 + u^2 = x - w*y, (w^2 - 2)*v^3 + v^2 + u^2*(w^2 - 2) = 1"
    counts = count_solutions(text, "x,y", real=True, generic=True)
    assert (3, 2) in counts[4]
    assert (ROOT2, 1) in counts[2]
    assert (2, 2) in counts[0]


def test_a_quantifier_over_the_arm():
    reached = eliminate_quantifiers(
        "exists s, t: " + arm("sqrt(2)", "sqrt(2)").replace(",", " and")
    )
    for side, (dx, dy) in product((1, -1), STEPS):
        x, y = side * ROOT2 + dx, side * ROOT2 + dy
        assert ((x, y) in reached) == bool(poses(x - ROOT2, y - ROOT2))


@pytest.mark.parametrize(
    "text",
    [
        "forall u: u^2 + sqrt(2)*x*u + y > sqrt(2)",
        "not exists u: u^2 < x - sqrt(2) and u > y*sqrt(8)",
        "exists u: u^2 = x + y and u > cbrt(2)",
        "exists w, u: w^2 = w + 1 and w < 0 and u^2 = x + y*w",
        "(exists w, u: w^2 = 2 and w > 0 and u^2 = x - w) and (exists w, u: w^2 = 2 and w < 0 and u^2 = y - w)",
        "(exists w, u: w^2 = 2 and w > 0 and u^2 = x - w) and (exists w: w^2 = y)",
        "exists w, u: w^2 = 2 and u^2 = x*w - y^2",
        "forall w: w^2 != 2 or w < 0 or (exists u: u^2 = x*w - y)",
    ],
)
def test_constants_as_coordinates_and_as_variables_give_the_same_set(text):
    with overridden(constants_first_up_to_degree=0):
        as_variables = eliminate_quantifiers(text)
    assert eliminate_quantifiers(text) == as_variables


def test_the_generator_of_a_field_and_the_value_of_a_slice_are_constants_too(monkeypatch):
    monkeypatch.setattr(constants, "put_in", spy := Mock(wraps=constants.put_in))
    cases = solve_parametric("u^2 = x + z - sqrt(2)*y", "x,y,z").real_cases()
    assert spy.called
    assert [c.number_of_solutions() for c in cases if (ROOT2, 1, 0) in c] == [1]
    assert [c.number_of_solutions() for c in cases if (-ROOT2, 1, 0) in c] == [0]
    counts = count_solutions(arm("w", "w"), "x,y,w", real=True).specialize({"w": ROOT2})
    assert (ROOT2 + 3, ROOT2) in counts[1]
    assert (-ROOT2 - 3, -ROOT2) in counts[0]
