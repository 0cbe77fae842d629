"""Angles, roots, constants and floats, against numerical solution of the equations as they were given."""

import math
import pickle
from itertools import pairwise, product

import pytest
import sympy
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import I, pi
from sage.symbolic.ring import SR

from sage_mcgb import (
    MinimalCGB,
    SemialgebraicSet,
    count_solutions,
    eliminate_quantifiers,
    generic_solution,
    solve_parametric,
)

ARM = "l1*cos(s) + l2*cos(s+t) = x, l1*sin(s) + l2*sin(s+t) = y"
#: No function below has a double root, or one at the end of its domain, at these values.
VALUES = [QQ(k) / 7 + QQ(1) / 100 for k in range(-22, 23, 2)]
FUNCTIONS = {name: getattr(math, name) for name in ("sin", "cos", "tan", "sqrt", "pi")}


def sign_changes(text, a, low, high):
    """Count the zeros of an expression on a fine grid. Poles, and points outside its domain, do not count."""
    function = eval(f"lambda x: {text.replace('^', '**')}", FUNCTIONS | {"a": float(a)})

    def value(x):
        try:
            return found if isinstance(found := function(x), float) else None
        except ValueError:
            return None

    values = (value(low + (high - low) * k / 20000) for k in range(20001))
    return sum(
        u is not None and v is not None and (u < 0) != (v < 0) and abs(u - v) < 1
        for u, v in pairwise(values)
    )


def forms(text):
    """Return an expression as text, in Sage's symbolic ring and in SymPy."""
    return [f"{text} = 0", [SR(text)], [sympy.sympify(text.replace("^", "**"))]]


@pytest.mark.parametrize(
    "text",
    [
        "sin(x) + cos(2*x) - a",
        "sin(3*x) - a*cos(x)",
        "tan(x) - a*sin(x) - 1",
        "sin(x + pi/3) - a/2",
        "sqrt(x + a) - x",
        "sqrt(x + 4) + sqrt(5 - x) - a - 2",
        "(x + 1)^(3/2) - a*x - 2",
        "abs(x - 1) + abs(x + a) - 2",
        "abs(x^2 - 2) - a",
        "x^2 - sqrt(2)*x - a",
    ],
)
def test_counts_of_the_original_equation(text):
    is_angle = any(name in text for name in ("sin", "tan"))
    ends = (0.1, 0.1 + 2 * math.pi) if is_angle else (-20.0001, 20)
    results = [count_solutions(given, "a", real=True) for given in forms(text)]
    for a in VALUES:
        expected = sign_changes(text, a, *ends)
        for counts in results:
            assert [n for n, where in counts.items() if (a,) in where] == [expected], a


def test_squaring_adds_no_solution():
    counts = count_solutions("sqrt(x + a) = x", "a", real=True)
    assert str(counts[2]) == "-1/4 < a <= 0"
    assert [p["x"] for p in solve_parametric("sqrt(x + a) = x", "a").at([2], real=True)] == [2]
    assert "every branch" in str(solve_parametric("sqrt(x + a) = x", "a"))


def test_minimum_and_maximum():
    found = eliminate_quantifiers("max(a, b, 0) < abs(a - 1) + min(a, b)")
    for a, b in product([*VALUES[::3], 0, 1], repeat=2):
        assert ((a, b) in found) == (max(a, b, 0) < abs(a - 1) + min(a, b))
    assert count_solutions("max(x, 0) = a", "a", real=True)[infinity] == SemialgebraicSet("a = 0")
    assert str(eliminate_quantifiers("sqrt(a) >= 0")) == "a >= 0"


def test_the_arm():
    S = solve_parametric(ARM, "l1,l2,x,y")
    for found in (S, pickle.loads(pickle.dumps(S))):
        assert found[0].number_of_solutions() == 2 and "cos(t)" in str(found[0])
        postures = found.at({"l1": 2, "l2": 1, "x": 2, "y": 1}, real=True)
        assert len(postures) == 2
        for s, t in ((float(p["s"]), float(p["t"])) for p in postures):
            hand = 2 * math.cos(s) + math.cos(s + t), 2 * math.sin(s) + math.sin(s + t)
            assert hand == pytest.approx((2, 1))
    assert generic_solution(ARM, "l1,l2,x,y").number_of_solutions() == 2
    reach = eliminate_quantifiers(f"exists s, t: {ARM}".replace("l1", "2").replace("l2", "1"))
    assert reach == SemialgebraicSet("1 <= x^2 + y^2 <= 9")


def test_constants_choose_their_field():
    x, a = SR.var("x,a")
    for constant, value in ((SR(2).sqrt(), QQbar(2).sqrt()), (I, QQbar.gen())):
        assert [QQbar(p["x"]) for p in solve_parametric([x == constant * a], "a").at([3])] == [
            3 * value
        ]
        assert MinimalCGB([x - constant * a], "a").ring().base_ring().base_ring().degree() == 2
    u, b = sympy.symbols("x a")
    assert QQbar(solve_parametric([u - sympy.I * b], "a").at([1])[0]["x"]) == QQbar.gen()
    edge = count_solutions("x^2 = a - sqrt(2) - sqrt(3)", "a", real=True)[1]
    assert [AA(2).sqrt() + AA(3).sqrt()] in edge and [AA(3).sqrt() - AA(2).sqrt()] not in edge
    with pytest.raises(ValueError, match=r"pi is transcendental.*parameter"):
        solve_parametric([x == pi * a], "a")
    with pytest.raises(ValueError, match="not real"):
        count_solutions([x == I * a], "a", real=True)


def test_floats():
    x, a = SR.var("x,a")
    S = solve_parametric([1.5 * x == a], "a")
    assert "1.5" in str(S) and "3/2" in str(S)
    with pytest.warns(UserWarning, match="exact decimal"):
        assert S.at([0.3])[0]["x"] == QQ(1) / 5
    for inexact in (0.1 + 0.2, 1 / 3.0):
        with pytest.raises(ValueError, match="inexact"):
            solve_parametric([inexact * x == a], "a")
        with pytest.raises(ValueError, match="inexact"):
            S.at([inexact])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("sin(x) = a*x", "angle x also occurs outside"),
        ("sin(x/2) = a", "integer combination"),
        ("sin(a*x) = 1", "integer combination"),
        ("exp(x) = a", "exp"),
        ("log(x) = a", "log"),
        ("sin(100000*x) = a", "limit"),
        ("x^(1/100000) = a", "limit"),
        ("sqrt(" * 200 + "x" + ")" * 200 + " = a", "limit|nest"),
    ],
)
def test_refusals(text, words):
    for given in forms(text.replace("=", "-")) if len(text) < 50 else [text]:
        with pytest.raises(ValueError, match=words):
            count_solutions(given, "a", real=True)


def test_the_postures_of_an_arm_with_any_links():
    """By the law of cosines, the hand reaches the ring between the radii |l1 - l2| and l1 + l2."""
    counts = count_solutions(f"{ARM}, l1 > 0, l2 > 0", "l1,l2,x,y", real=True)
    for point in product((1, 2, 3), (2, 3), (0, 1, 3), (0, 4)):
        l1, l2, x, y = point
        inner, outer = x * x + y * y - (l1 - l2) ** 2, (l1 + l2) ** 2 - x * x - y * y
        expected = infinity if (x, y, inner) == (0, 0, 0) else 1 + QQ(min(inner, outer)).sign()
        assert [n for n, where in counts.items() if point in where] == [expected]
