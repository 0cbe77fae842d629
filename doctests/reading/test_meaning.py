"""Inputs that were once misread, each with the value that its author means."""

import pickle
import warnings

import pytest
import sympy
from sage.modules.free_module_element import vector
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.assumptions import assume, forget
from sage.symbolic.ring import SR
from support import tower

from sage_mcgb import (
    AmbiguousInputWarning,
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    SegmentUnion,
    SemialgebraicSet,
    count_solutions,
    solve_parametric,
)
from sage_mcgb import eliminate_quantifiers as E

pytestmark = pytest.mark.filterwarnings("error::sage_mcgb.AmbiguousInputWarning")


@pytest.mark.parametrize(
    ("text", "real", "complex_"),
    [
        ("abs(1/x) = 2 or x = 0", 3, 3),
        ("abs(tan(t)) = 1 or cos(t) = 0", 6, 6),
        ("sqrt(1/x) = 1 or x = 0", 2, 2),
        ("cbrt(1/x) = 1 or x = 0", 2, 2),
        # At x = 1, each of the two square roots is a complex solution.
        ("sqrt(x) = 0 or x = 1", 2, 3),
        ("sqrt(x) = 0 or x = -1", 2, 3),
        ("(x != 0 and x >= 0 and x^2 = x) or x = 5", 2, 2),
        ("x^2 = 1, not sqrt(x)^2 = -1", 2, 2),
    ],
)
def test_functions_among_alternatives(text, real, complex_):
    assert list(count_solutions(text, [], real=True)) == [real]
    assert list(count_solutions(text, [])) == [complex_]
    assert len(solve_parametric(text, []).at([], real=True)) == real


@pytest.mark.parametrize(("base", "p", "q"), [(-1, 2, 3), (-8, 1, 3), (-2, 3, 5)])
def test_powers_of_other_programs_are_principal(base, p, q):
    expected = QQbar(-base) ** (QQ(p) / q) * QQbar.zeta(2 * q) ** p
    for given in (
        [sympy.Symbol("x") - sympy.Integer(base) ** sympy.Rational(p, q)],
        [SR.var("x") - SR(base) ** (QQ(p) / q)],
        f"Solve[x == ({base})^({p}/{q}), x]",
        f"solve(x = ({base})^({p}/{q}), x);",
    ):
        (member,) = MinimalCGB(given, [])
        assert QQbar(-member.constant_coefficient()) == expected
        with pytest.raises(ValueError, match="not real"):
            count_solutions(given, [], real=True)


def test_our_own_odd_roots_are_real():
    for text in ("x = (-8)^(1/3)", "x = cbrt(-8)", "Solve[x == CubeRoot[-8], x]"):
        assert solve_parametric(text, []).at([])[0]["x"] == -2
    x, a = sympy.symbols("x a")
    with pytest.warns(AmbiguousInputWarning, match="real root of a negative"):
        E(x ** sympy.Rational(1, 3) < a)


def test_an_angle_that_one_set_lacks():
    assert (E("a > 0") - E("cos(t) <= a")).exists("t") == E("0 < a < 1")
    assert (E("a > 0") | E("cos(t) > 0")).forall("t") == E("a > 0")
    same = E("a > 0 and cos(t) <= 1")
    assert E("a > 0") == same and hash(E("a > 0")) == hash(same)
    assert SemialgebraicSet(same) == same
    counts = count_solutions("x^2 = cos(t)", "t")
    assert counts[1].complement() == counts[2]
    assert (ParametricSegment("a = 0") - counts[2]).dimension() == 0
    assert E("sin(t) > 0", segment=counts[1]) == E("sin(t) = 1")


def test_names_that_collide_with_an_angle():
    both = E("sin(t) > 0") & E("sin_t < 0", "sin_t")
    point = both.an_element()
    assert point["sin(t)"] > 0 > point["sin_t"]
    assert both.exists("t") == E("sin_t < 0", "sin_t")
    for operation in (E("sin(t) > 0").intersection, E("sin(t) > 0").is_subset):
        with pytest.raises(ValueError, match="transcendental"):
            operation(E("t > 0"))
    assert E("sin(t) > 0") != E("t > 0")


def test_quantifiers_range_over_what_was_declared():
    u, k = sympy.Symbol("u", positive=True), sympy.Symbol("k")
    S = E(u + k > 0)
    for found in (S, pickle.loads(pickle.dumps(S)), S & E("k < 7") | E("k >= 7")):
        assert found.forall(u) == found.forall("u") == E("k >= 0")
    assert S.complement().exists("u") == E("k < 0")
    assert E("u + k > 0").forall(u) == E("k >= 0")
    assert count_solutions([sympy.Symbol("x") ** 2 - u - k], [u, k], real=True)[2].forall("u") == E(
        "k >= 0"
    )
    v, m = SR.var("v,m")
    try:
        assume(v > 0, v < m)
        assert E(v - m / 2 < 1).forall(v) == E("m <= 2")
    finally:
        forget()


@pytest.mark.parametrize(
    "text",
    [
        "exists x in Z: 2*x = 1",
        "exists unique x: x^2 = a",
        "forall positive x: x > a",
        "exists x, integer: 2*x = 1",
        "exists exactly one x: x^2 = a",
        "Exists[{x, Integers}, 2 x == 1]",
    ],
)
def test_words_after_a_quantifier(text):
    with pytest.raises(ValueError, match="not read after a quantifier"):
        E(text)


@pytest.mark.parametrize("names", ["x in R", "real x", "x y", "x, alpha", "x such that"])
def test_harmless_words_after_a_quantifier(names):
    assert E(f"exists {names}: x^2 = a") == E("a >= 0")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("x = a\n-x > 1", "x = a and x < -1"),
        ("(x = a\n-x > 1) or x = 7", "(x = a and x < -1) or x = 7"),
        ("x = a +\n b\n-x > 1", "x = a + b and x < -1"),
        ("x = 2\n(y + 1)*\nz > 0", "x = 2 and (y + 1)*z > 0"),
        ("x = a\n-b", "x = a - b"),
        ("0 < x\n< 1", "0 < x and x < 1"),
        ("Reduce[a != b != c, {a, b, c}, Reals]", "a != b and b != c and a != c"),
        ("Resolve[Exists[u, u^2 + k == 0], Reals]", "k <= 0"),
        ("Resolve[Exists[u, Element[u, Reals], u^2 + k == 0]]", "k <= 0"),
        ("Resolve[Exists[u, u > 0 && u^2 + k == 0]]", "k < 0"),
    ],
)
def test_texts_with_one_meaning(text, meaning):
    assert E(text) == E(meaning)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a = 0; b = 0 or c = 0", "semicolon"),
        ("(a = 0, b = 0 or c = 0) and d > 0", "comma"),
        ("0 < x\n+ y < 1", "one chain"),
        ("a != b != c", "only neighbours"),
        ("Resolve[Exists[u, u^2 + k == 0]]", "u would range over the complex"),
        ("Reduce[x^2 + 1 == 0, x]", "x would range over the complex"),
    ],
)
def test_texts_with_a_second_meaning(text, words):
    with pytest.warns(AmbiguousInputWarning, match=words):
        E(text)


def test_mathematicas_commands_in_systems():
    system = "Solve[x^2 == x && y^2 == y && z^2 == z && x != y != z, {x, y, z}]"
    assert list(count_solutions(system)) == [0]
    assert MinimalCGB("GroebnerBasis[{x^2 - a y, y^2 - x}, {x, y}]") == MinimalCGB(
        "x^2 - a*y, y^2 - x", "a", order="lex"
    )


def test_a_module_is_not_taken_for_an_ideal():
    ring = tower("a", "x,y")
    (x, y), a = ring.gens(), ring.base_ring().gen()
    with pytest.warns(AmbiguousInputWarning, match="module"):
        MinimalCGB([vector([x, a]), vector([y, 0])])
    with pytest.raises(TypeError, match="module"):
        MinimalCGB(ring**2)


@pytest.mark.parametrize(
    "kind", [MinimalCGB, ComprehensiveGroebnerSystem, GroebnerCover, solve_parametric]
)
def test_a_result_brings_its_segment(kind):
    M = MinimalCGB("a*x - 1, b*y", "a,b", segment="a = 1")
    assert kind(M).segment() == ParametricSegment("a = 1")
    assert kind(M, segment="b != 0").segment() == ParametricSegment("a = 1, b != 0")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a = 0, b = 0 or c = 0", "a = 0 and (b = 0 or c = 0)"),
        ("a = 0, b = 0\nor c = 0", "(a = 0 and b = 0) or c = 0"),
        ("a = 0 and b = 0 or c = 0", "(a = 0 and b = 0) or c = 0"),
        ("not (a = 0, b != 0)", "a != 0 or b = 0"),
        ("1/a != 0 or b != 0", "a != 0 or b != 0"),
        ("a*b - 1, c", "a*b = 1 and c = 0"),
    ],
)
def test_a_segment_means_the_same_everywhere(text, meaning):
    expected = E(meaning)
    assert E("a^2 + b^2 + c^2 >= 0", segment=text) == expected
    assert E("true", segment=SegmentUnion(text)) == expected
    assert count_solutions("x = a + b + c", "a,b,c", real=True, segment=text)[1] == expected


def test_inequalities_in_the_segment_of_a_real_count():
    counts = count_solutions("x^2 = a - 2", "a", real=True, segment="a > sqrt(2)")
    for found in (counts, pickle.loads(pickle.dumps(counts))):
        assert dict(found.items()) == {2: E("a > 2"), 1: E("a = 2"), 0: E("sqrt(2) < a < 2")}
        assert "a > sqrt(2)" in str(found)
    generic = count_solutions("x^2 = a - 2", "a", real=True, generic=True, segment=E("a > 3"))
    assert list(generic) == [2] and generic.left_out().is_subset(E("a > 3"))
    with pytest.raises(ValueError, match="parameters only"):
        count_solutions("x^2 = a", "a", real=True, segment="x > 0")


@pytest.mark.parametrize(
    "text",
    [
        "x = a + 2^(1/61) + 3^(1/59)",
        "x = 2^(1/9), y = a*3^(1/9)",
        "x = a*sqrt(2^(1/61) + 3^(1/59))",
    ],
)
def test_the_limit_on_constants_holds_for_all_together(text):
    with pytest.raises(ValueError, match="degree over 64"):
        count_solutions(text, "a")


def test_many_constants_of_a_small_field():
    roots = " + ".join(f"sqrt({n})" for n in (2, 3, 6, 8, 12, 18, 24))
    (solution,) = solve_parametric(f"x = {roots}", []).at([])
    assert QQbar(solution["x"]) == sum(QQbar(n).sqrt() for n in (2, 3, 6, 8, 12, 18, 24))


def test_reading_under_a_limit_keeps_rings_and_warnings():
    ring = tower("a", "x")
    assert MinimalCGB([ring.gen() - 1], timeout=600).ring() is ring
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        warnings.simplefilter("ignore", DeprecationWarning)  # Python 3.12 warns of forks
        MinimalCGB("x^2 + k = 9, y = kx", "k", timeout=600)
    assert [(w.category, w.filename) for w in caught] == [(AmbiguousInputWarning, __file__)]
