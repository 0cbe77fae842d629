"""What we print is read back, by SymPy or by us, and checked against the mathematics."""

import re
from itertools import pairwise, product
from math import prod
from random import Random

import pytest
import sympy
from sage.arith.misc import next_prime
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.number_field.number_field import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from support import tower

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    MinimalCGB,
    ParametricSegment,
    SegmentUnion,
    solve_parametric,
)

R = tower("a,b", "x,y")
(x, y), (a, b) = R.gens(), R.base_ring().gens()
SEMIPRIME = next_prime(10**70) * next_prime(3 * 10**75)


def written_out(cases):
    """Put the endpoints back for their names."""
    text, *definitions = re.split(r"\n(?:where|and) (?=[rD]\d+ = )", str(cases))
    for name, meaning in (definition.split(" = ", 1) for definition in definitions):
        text = re.sub(rf"\b{name}\b", " ".join(meaning.split()), text)
    return re.sub(r"\n +", " ", text)


def from_latex(text):
    """Translate a formula into plain text, with products written out."""
    text = re.sub(r"\\(?:begin|end)\{array\}(?:\{l\})?|\\\\|\\qquad|\{\}|\\;", " ", text)
    text = re.sub(r"\\text\{([^}]*)\}", r"\1", text).replace(r"\pm", "±").replace(r"\neq", "!=")
    while "{" in text:
        text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text)
        text = re.sub(r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)", text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
    return re.sub(r"(?<=[\w)])\s+(?=[\w(])(?!free|and\b)", "*", text)


def printed_values(family):
    """Yield the values of x that the text and the LaTeX give."""
    for text in (" ".join(str(family).split()), from_latex(family._latex_())):
        formula = re.search(r"x = ([^,]*)", text)[1]
        yield [sympy.sympify(formula.replace("±", sign)) for sign in "+-"]


def random_factors(rng, most):
    pool = [a, b, y, a + 1, a - b, (a + 1) * y + 1, (a - 2 * b) * y, a * y - b, y * y + a * b + 1]
    scalar = rng.choice([1, 1, -1, 2, -3, 4, QQ(1) / 2, 12, -QQ(9) / 8])
    return R(
        scalar * prod(rng.choice(pool) ** rng.randint(1, 2) for _ in range(rng.randint(0, most)))
    )


@pytest.mark.parametrize("seed", range(60))
def test_formulas_are_all_the_roots(seed):
    rng = Random(seed)
    top, middle, outside, inside = (random_factors(rng, n) for n in (1, 1, 2, 1))
    middle *= rng.randint(0, 1)
    f = (
        top * x - middle - outside
        if seed % 4 == 0
        else (top * x - middle) ** 2 - outside**2 * inside
    )
    point = {"a": 3, "b": -7, "y": 5}
    line = sympy.Poly(sympy.sympify(str(f)).subs(point))
    found = [
        list(printed_values(family))
        for family in solve_parametric([f]).case_at((3, -7)).families()
        if [str(v) for v in family.free_variables()] == ["y"]
    ]
    assert found
    for forms in zip(*found):
        values = {sympy.expand(value.subs(point)) for pair in forms for value in pair}
        assert len(values) == line.degree()
        assert all(sympy.expand(line.as_expr().subs("x", value)) == 0 for value in values)


def test_a_sum_before_a_root_has_brackets():
    S = solve_parametric("x^2 = ((a+1)*y + 1)^2*y", "a")
    assert "x = ±((a + 1)*y + 1)*sqrt(y)" in str(S)
    assert r"\pm ((a + 1) y + 1) \sqrt{y}" in S._latex_()


@pytest.mark.parametrize(
    "field",
    [
        NumberField(QQ["z"]("z^3 - 2"), "t"),
        GF(27, "t"),
        GF(9, "t", repr="int"),
        GF(8, "t", repr="log"),
    ],
    ids=["cubic", "GF(27)", "int", "log"],
)
def test_numbers_of_an_extension_field(field):
    rng, t = Random(0), field.gen()
    ring = tower("a,b", "x,y", field=field)
    (x, y), (a, b) = ring.gens(), ring.base_ring().gens()
    for _ in range(10):
        c = [sum(rng.choice([0, 1, -1, field(1) / 5]) * t**i for i in range(3)) for _ in range(5)]
        M = MinimalCGB([a * a * x + (c[0] * a + c[1]) * x + c[2] * y + c[3] * b + c[4]])
        assert list(
            MinimalCGB(
                str(M).partition("f1 = ")[2], "a,b", variables="x,y", order="lex", field=field
            )
        ) == list(M)


def test_an_abridged_polynomial_closes_its_brackets():
    text = repr(MinimalCGB("(a + b + 1)^20*x + 1", "a,b")).splitlines()[-1]
    assert re.fullmatch(r"f1 = \([^()]*\)\*x \+ \.\.\. \[232 terms\]", text)


@pytest.mark.parametrize("seed", range(40))
def test_sets_read_back(seed):
    rng, U = Random(seed), QQ["a,b,c"]
    a, b, c = U.gens()

    def polys(most):
        pool = [a, b + 2, a + 1, b + 1, c, a - c, a * b - 1, a * a + 1]
        return [prod(rng.sample(pool, rng.randint(1, 2))) for _ in range(rng.randint(0, most))]

    S, T = (ParametricSegment(polys(2), polys(2) or None, ring=U) for _ in range(2))
    for X in (S, S & T, S | T, S - T, T.complement(), S - S, S | S.complement()):
        for given in (str(X), [str(X)], str(X).splitlines()):
            assert MinimalCGB("x", "a,b,c", variables="x", segment=given).segment() == X
        assert type(X)(str(X), ring=U) == X
        header = str(MinimalCGB("x", "a,b,c", variables="x", segment=X))
        for text in re.findall("on the segment: (.*)", header):
            assert SegmentUnion(text, ring=U) == X


@pytest.mark.parametrize("seed", range(40))
def test_nested_conditions_mean_what_they_say(seed):
    rng, points = Random(seed), set(product((0, 1), repeat=3))

    def condition(depth):
        if not depth:
            i, sign = rng.randrange(3), rng.choice(["=", "!="])
            text = f"{'abc'[i]} {sign} 0"
            return rng.choice([text, f"({text})"]), {
                p for p in points if (p[i] == 0) == (sign == "=")
            }
        (left, S), (right, T), (last, W) = (condition(rng.randrange(depth)) for _ in range(3))
        return rng.choice(
            [
                (f"({left} or {right})", S | T),
                (f"(({left} or {right}))", S | T),
                (f"({left} and {right})", S & T),
                (f"({left}, {right} or {last})", S & (T | W)),
            ]
        )

    text, expected = condition(3)
    found = SegmentUnion(text, ring="a,b,c")
    assert {p for p in points if p in found} == expected


def test_a_segment_that_prints_by_components():
    text = "(b + 2 = 0) or (a + 1 = 0, b + 1 = 0)"
    assert ParametricSegment(text) == ParametricSegment("(b + 2)*(a + 1) = 0, (b + 2)*(b + 1) = 0")
    assert str(ParametricSegment(text)) == "b + 2 = 0\nor a + 1 = 0, b + 1 = 0"


def endpoint(text):
    """Return the one number that a printed endpoint stands for."""
    if found := re.fullmatch(r"\(the root near (\S+) of (.*)\)", text):
        shown = QQ(str(sympy.Rational(found[1])))
        roots = QQ["a"](found[2]).roots(QQbar, multiplicities=False)
        nearest, second, *_ = sorted(roots, key=lambda z: abs(z.n(3000) - shown))
        assert abs(nearest.n(3000) - shown) < abs(second.n(3000) - shown)
        return AA(nearest)
    return AA(sympy.sympify(text)._sage_())


def random_line(seed):
    rng = Random(seed)
    factors = (
        f"({QQ['a']([rng.randint(-9, 9) for _ in range(d)] + [rng.randint(1, 4)])})"
        for d in (1, 2, 3)
    )
    return "*".join(factors)


@pytest.mark.parametrize(
    "right",
    [
        "2*(1000*a-1)^2 - a^5",
        "(a^3 - 2)*(a^3 - 2 - 1/10^30)",
        "(a - 1)*(a^3 - 1 - 1/10^12)",
        "a^3 - 2/10^1200",
        "a^3 - 2*10^1200",
        "(a - 5)^3 - 2/10^30",
        *map(random_line, range(12)),
    ],
)
def test_real_cases_say_where_the_roots_are(right):
    poly, cases = QQ["a"](right), solve_parametric(f"x^2 = {right}", "a").real_cases()
    texts = [m[1] for case in cases if (m := re.fullmatch(r"a = (.*): 1 real solution", str(case)))]
    roots = poly.roots(AA, multiplicities=False)
    assert [endpoint(text).n(3000) for text in texts] == pytest.approx(
        [r.n(3000) for r in roots], rel=1e-300, abs=0
    )
    digits = [re.sub(r"\(the root near (\S+) .*", r"\1", text) for text in texts]
    assert len(set(digits)) == len(digits)
    for (low, high), (start, end) in zip(pairwise(texts), pairwise(roots)):
        count = "2 real solutions" if poly((start + end) / 2) > 0 else "no real solution"
        assert f"{low} < a < {high}: {count}" in written_out(cases).splitlines()


def test_printing_factors_no_number():
    N = SEMIPRIME
    assert f"x = ±2*sqrt({N}*a)" in str(solve_parametric(f"x^2 = 4*{N}*a", "a"))
    assert f"x = ±{N}*sqrt(3*a)" in str(solve_parametric(f"x^2 = 3*{N}^2*a", "a"))
    cases = solve_parametric(f"x^2 = a^2 - {N}", "a").real_cases()
    assert f"a = sqrt({N}): 1 real solution" in written_out(cases)
    assert cases[-1].endpoints()[0] > 0 and len(cases.boundary()) == 1
    assert len(solve_parametric(f"x^2 = {N}*a", "a").at([1])) == 2


def test_printing_factors_no_polynomial_of_high_degree():
    assert str(ParametricSegment("a^30030*b - b != 0")) == "a^30030*b - b != 0"


def test_a_boundary_holds_all_changes_of_the_count():
    S = solve_parametric("x^2 + y^2 = a + b + c", "a,b,c")
    assert S.real_cases().boundary() == ParametricSegment("a + b + c = 0")
    sphere = solve_parametric("x^2 + y^2 + z^2 = a + b + c", "a,b,c").real_cases()
    assert (0, 0, 0) in sphere.boundary() and "constant" not in str(sphere)
    plane = solve_parametric("x^2 + y^2 = a*b, x > a", "a,b").real_cases()
    for point in product((-2, -1, 3, 5), repeat=2):
        u, v = point
        count = infinity if u * v > 0 and (u < 0 or u * u < u * v) else 0
        assert [c.number_of_solutions() for c in plane if point in c] in (
            [count],
            [] if u == v else None,
        )
    ball = solve_parametric("x^2 + y^2 + z^2 = a + b", "a,b").real_cases()
    assert [(c.number_of_solutions(), (1, 0) in c) for c in ball] == [(0, False), (infinity, True)]


def test_close_solutions_come_in_order():
    found = solve_parametric("(x - a)*(x^2 - 2)*(x - a - 1/10^30)", "a").at([0], real=True)
    assert all(p["x"] < q["x"] for p, q in pairwise(found))


def test_a_small_segment_has_no_needless_condition():
    gradient = ["4*x^3 + 2*a*x*y^2 + 5*b*x^4", "2*a*x^2*y + 4*y^3"]
    monomials = [f"x^{i}*y^{12 - i}" for i in range(13)]
    first = ComprehensiveGroebnerSystem(gradient + monomials, "a,b")[0].segment()
    assert sorted(str(first).split(", ")) == ["a != 0", "a + 2 != 0", "a - 2 != 0", "b != 0"]


def test_a_closed_set_prints_as_its_equations():
    assert str(SegmentUnion("(b = 0, a != 0) or a = 0")) == "a*b = 0"


def test_a_long_polynomial_is_named_once():
    switch = solve_parametric("x*(1 + y^2) = a, y*(1 + x^2) = b, x > 0, y > 0", "a,b")
    assert str(switch.real_cases()).count("27*a^4*b^4") == 1
    assert str(switch.specialize({"b": 3}).real_cases()).count("near 2.70") == 1
