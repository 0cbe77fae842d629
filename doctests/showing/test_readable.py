"""Printed sets and values are short, and say exactly what is true."""

import re
from itertools import product

import pytest
import sympy
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from benchmarks.printing import COMPARTMENTS, seeded_matrix, seeded_union
from sage_mcgb import (
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    SegmentUnion,
    SemialgebraicSet,
    count_solutions,
    parametric_gcd,
    parametric_jordan_type,
    parametric_rank,
)

GRID = list(product(range(-2, 3), repeat=3))


def holds(text, point):
    """Evaluate a printed set with Python's own arithmetic, without the package's parser."""

    def value(side):
        exact = re.sub(r"(\d+)/", r"QQ(\1)/", side)
        return eval(exact.replace("^", "**"), {"QQ": QQ, **dict(zip("abc", point))})

    def is_equal(chain):
        first, *others = chain.split(" = ")
        if first.startswith("(") and ", " in first:
            return value(first) in value(f"[{others[0]}]")
        return all(value(first) == value(side) for side in others)

    def line_holds(line):
        rule, _, exceptions = line.partition("except at ")
        for condition in filter(None, rule.replace("all parameter values", "").split(", ")):
            if is_equal(condition.replace("!=", "=")) == ("!=" in condition):
                return False
        return not any(map(is_equal, filter(None, exceptions.split(" and at "))))

    return text != "no parameter values" and any(map(line_holds, text.split("\nor ")))


def small_sets(seed):
    union = SegmentUnion(seeded_union(seed), ring="a,b,c")
    return [union, ~union, *parametric_rank(seeded_matrix(seed), "a,b,c").values()]


@pytest.mark.parametrize("seed", range(12))
def test_what_is_printed_holds_at_exactly_the_points_of_the_set(seed):
    symbols = sympy.symbols("a b c")
    for one in small_sets(seed):
        text, exported = str(one), sympy.lambdify(symbols, sympy.sympify(one), "math")
        expected = [point in one for point in GRID]
        assert [holds(text, point) for point in GRID] == expected
        assert [bool(exported(*point)) for point in GRID] == expected
        assert SegmentUnion(text, ring="a,b,c") == one


@pytest.mark.parametrize("seed", range(12, 24))
def test_no_small_set_prints_longer_than_its_components(seed):
    union = SegmentUnion(seeded_union(seed), ring="a,b,c")
    assert not union or len(str(union)) <= len("\nor ".join(map(str, union.components())))


def test_three_lines_print_as_typed_in_every_form():
    lines = SegmentUnion("(a=0,b=1) or (b=0,c=1) or (a=c,b=2)")
    assert str(lines) == "a = 0, b - 1 = 0\nor b = 0, c - 1 = 0\nor a - c = 0, b - 2 = 0"
    assert list(map(len, lines.conditions())) == [2, 2, 2]
    assert lines._latex_().count("= 0") == 6


def test_the_text_does_not_depend_on_what_was_asked_before():
    fresh, used = (SegmentUnion(seeded_union(7), ring="a,b,c") for _ in range(2))
    used.components(), used.dimension()
    assert str(fresh) == str(used)


@pytest.mark.parametrize("field", [QQ, GF(5), GF(4, "t")], ids=str)
def test_excluded_points_read_back(field):
    ring = field["a,b"]
    holes = ~SegmentUnion("(a = 0, b = 1) or (a = 1, b = 0) or (a^3 + a + 1 = 0, b = 0)", ring=ring)
    assert "except at (a, b) = " in str(holes) and " and at " in str(holes)
    assert SegmentUnion(str(holes), ring=ring) == SegmentUnion(repr(holes), ring=ring) == holes


def test_exceptions_are_read_wherever_conditions_are():
    plain = "(a != 0 or b != 1), (a != 2 or b != 3)"
    text = "except at (a, b) = (0, 1), (2, 3)"
    assert SemialgebraicSet(text) == SemialgebraicSet(plain)
    assert ParametricSegment(f"c = 0 {text}") == ParametricSegment(f"c = 0, {plain}")
    assert count_solutions(f"a*(a - 2) = 0, b = a + 1, {text}", []).at([]) == 0


@pytest.mark.parametrize(
    "text", ["except at a = 0, b = 0", "except at (a, b) = (0, 1, 2)", "except at a", "except at"]
)
def test_an_unclear_exception_is_refused(text):
    with pytest.raises(ValueError, match="write exceptions last"):
        SegmentUnion(text)


def test_the_jordan_types_of_four_compartments_are_short():
    assert len(str(parametric_jordan_type(COMPARTMENTS))) < 5000


def test_a_table_names_a_long_condition_once():
    curve = "a^5 + 2*a^4*b + 3*a^3*b + 4*a^2*b^2 + 5*b^4 + 6"
    assert str(GroebnerCover(f"x - 1, ({curve})*x", "a,b")).count("a^5") == 1


def test_a_value_has_no_needless_denominator_and_is_factored_if_that_is_shorter():
    text = str(parametric_gcd("(x-p)*(x-q+1), (x-p*q)*(x+q)", "p,q"))
    assert ": x - q + 1\n" in text and ")/" not in text
    assert str(MinimalCGB("y", "a", variables="x,y").reduce("(x - a)^4")).endswith(": (x - a)^4")


def test_several_roots_name_their_polynomial_once():
    waves = SemialgebraicSet("a^5 - 5*a^3 + 4*a + 1 > 0")
    assert str(waves).count("a^5") == 1 and SemialgebraicSet(str(waves)) == waves
    assert str(count_solutions("x^2 = a^5 - 5*a^3 + 4*a + 1", "a", real=True)).count("a^5") == 1


def test_no_line_breaks_inside_a_short_fraction():
    for size in range(1, 12):
        segment = ", ".join(f"a != {k}" for k in range(size))
        M = MinimalCGB("(a + b + 1)*x = a - b + 2", "a,b", segment=segment)
        assert "(a - b + 2)/(a + b + 1)" in str(M.reduce("x"))
