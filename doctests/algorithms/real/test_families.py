"""Which formula holds where, against the real solutions at points."""

import pickle
from itertools import product

import numpy
import pytest
import sympy
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from sage_mcgb import solve_parametric
from sage_mcgb.__main__ import main

TRIANGLE = (
    "x - a = l - n, y - b = m - n, l*x = 0, m*y = 0, n*(1 - x - y) = 0, "
    "x >= 0, y >= 0, x + y <= 1, l >= 0, m >= 0, n >= 0"
)
GRID = list(product([QQ(k) / 2 for k in range(-2, 5)], repeat=2))


def values(family, point, names):
    """Return the real values of the formulas of a family."""
    given = dict(zip("ab", point))
    rows = ([QQbar(row[x](**given)) for x in names] for row in family.expressions())
    return {tuple(row) for row in rows if all(value in AA for value in row)}


@pytest.mark.parametrize(
    "system", [TRIANGLE, "a*x^2 + b*x + 1 = 0", "x*(x - a)*(x - b) = 0, x > 0", "a*x = 1, y^2 = b"]
)
@pytest.mark.long
def test_the_families_give_exactly_the_real_solutions(system):
    S = solve_parametric(system, "a,b")
    names, pairs = list(map(str, S.variables())), list(S.real_families())
    assert len({str(family) for family, _ in pairs}) == len(pairs)
    assert all(where for _, where in pairs)
    for point in GRID[::2]:
        found = [values(family, point, names) for family, where in pairs if point in where]
        expected = {tuple(QQbar(zero[x]) for x in names) for zero in S.at(point, real=True)}
        assert all(found) and set().union(*found) == expected


@pytest.mark.long
def test_the_nearest_point_of_a_triangle_has_seven_formulas():
    found = solve_parametric(TRIANGLE, "a,b").real_families()
    assert len(found) == 7
    assert pickle.loads(pickle.dumps(found)) == found


def test_constants_angles_and_segments():
    ((_, where),) = solve_parametric("x = a - sqrt(2), x > 0", "a").real_families(timeout=60)
    assert ([QQ(3) / 2] in where, [QQ(7) / 5] in where) == (True, False)
    ((_, where),) = solve_parametric("x = cos(t), x > 0", "t").real_families()
    assert [0] in where and {"cos(t)": -1, "sin(t)": 0} not in where
    ((_, where),) = solve_parametric("x^2 = a", "a", segment="a != 4").real_families()
    assert [(k,) in where for k in (-1, 0, 4, 5)] == [False, True, False, True]
    with pytest.raises(NotImplementedError, match="real solutions need"):
        solve_parametric("x = a", "a", field=GF(3)).real_families()


def test_the_command_line_shows_the_table(capsys):
    assert main(["a*x = 1", "x > 2", "--parameters", "a", "--solve", "--real"]) == 0
    assert "0 < a < 1/2 | x = 1/a" in capsys.readouterr().out


def test_solutions_export_as_finite_sets():
    found = sympy.sympify(solve_parametric("a*x^2 = b, y = x + 1", "a,b"))
    assert found.subs({"a": 1, "b": 4}) == sympy.FiniteSet((2, 3), (-2, -1))
    assert found.subs({"a": 0, "b": 4}) == sympy.EmptySet
    for system, cause in [("x^3 = a", "no formula"), ("x = y, y != a", "excludes some values")]:
        with pytest.raises(ValueError, match=cause):
            sympy.sympify(solve_parametric(system, "a"))


def test_n_takes_an_array_of_points():
    S, line = solve_parametric("x = a + 2*b", "a,b"), solve_parametric("x = 2*a", "a")
    grid = numpy.arange(12.0).reshape(2, 3, 2)
    found = [[zeros[0]["x"] for zeros in row] for row in S.n(grid, real=True)]
    assert found == (grid[..., 0] + 2 * grid[..., 1]).tolist()
    assert [zeros[0]["x"] for zeros in line.n(numpy.array([0.5, 1.5]))] == [1, 3]
    assert line.n([0.5])[0]["x"] == 1 and S.n([]) == []
    with pytest.raises(ValueError, match="one value for each"):
        S.n(numpy.zeros((2, 3)))
