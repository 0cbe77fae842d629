"""An exported object is evaluated by Sage or SymPy at points, boundaries included."""

from itertools import product

import pytest
import sympy
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_mcgb import MinimalCGB, SegmentUnion, SemialgebraicSet, count_solutions, solve_parametric

GRID = list(product([-3, -2, -1, 0, QQ((1, 2)), 1, 2], repeat=2))
a, b = sympy.symbols("a b")
PLANE_SETS = {
    "a^2 + b^2 <= 4 and (a > 0 or b = 1)": lambda a, b: a**2 + b**2 <= 4 and (a > 0 or b == 1),
    "exists x: x^2 + a*x + b = 0": lambda a, b: a**2 >= 4 * b,
    "a*b != 0 implies a < b": lambda a, b: a * b == 0 or a < b,
    "a^2 + b^2 >= 0": lambda a, b: True,
    "a^2 + b^2 < 0": lambda a, b: False,
}


def by_sympy(exported, point):
    return exported.subs({name: sympy.Rational(str(v)) for name, v in zip((a, b), point)})


def by_sage(alternatives, point):
    values = dict(zip(SR.var("a,b"), point))
    return any(all(bool(r.subs(values)) for r in relations) for relations in alternatives)


@pytest.mark.parametrize("text", PLANE_SETS)
def test_a_real_set_and_its_bounds(text):
    found = SemialgebraicSet(text, "a,b")
    for source in (found, found.solve_for("b")):
        boolean, alternatives = sympy.sympify(source), source.conditions()
        for point in GRID:
            expected = PLANE_SETS[text](*point)
            assert bool(by_sympy(boolean, point)) == expected
            assert by_sage(alternatives, point) == expected


def test_a_complex_set():
    found = SegmentUnion("(a = 0, b != 1) or (a*b = 2, a != 1)")
    boolean, alternatives = sympy.sympify(found), found.conditions()
    for u, v in GRID:
        expected = (u == 0 and v != 1) or (u * v == 2 and u != 1)
        assert bool(by_sympy(boolean, (u, v))) == by_sage(alternatives, (u, v)) == expected


@pytest.mark.parametrize("sign", ["<", "<="])
def test_an_endpoint_without_a_formula(sign):
    found = SemialgebraicSet(f"a^5 - a - 1 {sign} 0")
    boolean, ((relation,),) = sympy.sympify(found), found.conditions()
    assert bool(boolean.subs(a, sympy.CRootOf(a**5 - a - 1, 0))) == (sign == "<=")
    assert [bool(by_sympy(boolean, [v])) for v in ("1.1673", "1.1674")] == [True, False]
    end = AA(relation.rhs())
    assert end**5 - end - 1 == 0


@pytest.mark.parametrize("real", [False, True])
def test_counts(real):
    exported = sympy.sympify(count_solutions("a*x^2 = b", "a,b", real=real))
    for u, v in GRID:
        if u == 0:
            expected = 0 if v else sympy.oo
        else:
            expected = 1 if v == 0 else 0 if real and u * v < 0 else 2
        assert by_sympy(exported, (u, v)) == expected


def test_a_normal_form():
    exported = sympy.sympify(MinimalCGB("a*x - a*b", "a,b").reduce("x^2"))
    for u, v in GRID:
        expected = sympy.Rational(str(v**2)) if u else sympy.Symbol("x") ** 2
        assert by_sympy(exported, (u, v)) == expected


@pytest.mark.parametrize("text", ["a*x^2 + b*x + 1", "x^2 = a, y = x + b", "x*y = a, x + y = b"])
def test_expressions_are_the_solutions(text):
    found, tested = solve_parametric(text, "a,b"), 0
    for case, point in product(found, GRID[::2]):
        if point not in case.segment() or case.dimension() > 0:
            continue
        values = dict(zip(SR.var("a,b"), point))
        exported = [
            [QQbar(SR(value).subs(values)) for value in solution.values()]
            for family in case.families()
            for solution in family.expressions()
        ]
        exact = [list(map(QQbar, solution.values())) for solution in found.at(point)]
        assert sorted(exported) == sorted(exact)
        tested += len(exact)
    assert tested > 30


def test_a_root_without_a_formula_is_an_error():
    with pytest.raises(ValueError, match="formula"):
        solve_parametric("x^5 + a*x + 1", "a")[0].families()[0].expressions()
