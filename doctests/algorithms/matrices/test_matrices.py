"""Each method of a matrix agrees with Sage at the points of its cases, and meets the other features."""

import pickle

import numpy
import pytest
import random_matrices
import sympy
from random_matrices import CHECKS, assert_right
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR
from scipy.linalg import expm
from support import fast_paths

from sage_mcgb import (
    ComputationTimeout,
    ParametricMatrix,
    ParametricSegment,
    SemialgebraicSet,
    UnfinishedComputation,
    parametric_rank,
)
from sage_mcgb.__main__ import main

RING = QQ["a,b"]
a, b = RING.gens()


@pytest.mark.parametrize("seed", [*range(24), 125])
def test_random_matrices(seed):
    random_matrices.check(seed)


@pytest.mark.parametrize("seed", range(30, 36))
def test_the_paths_for_long_segments(seed):
    with fast_paths():
        assert_right(random_matrices.random_matrix(seed, QQ)[0], sorted(CHECKS.keys() - {"exp"}))


@pytest.mark.parametrize(
    "rows",
    [
        [[0, a, 0, b], [1, 0, 0, 0], [0, 0, 0, a], [0, 0, 1, 0]],
        [[0, 2, a, b], [1, 0, b, 2 * a], [0, 0, 0, 2], [0, 0, 1, 0]],
    ],
)
@pytest.mark.parametrize("field", [QQ, GF(2)], ids=str)
def test_repeated_irrational_eigenvalues(rows, field):
    assert_right(
        matrix(RING, rows).change_ring(field["a,b"]), ["eigenvectors_right", "jordan_type"]
    )


def test_denominators_and_a_given_segment():
    rows = [[1 / a, b], [1, b / (a + 1)]]
    M = ParametricMatrix(rows, "a,b", segment="b != 3")
    assert M.segment() == ParametricSegment("a != 0, a != -1, b != 3")
    for name, check in CHECKS.items():
        found = getattr(M, name)()
        for point in random_matrices.points_of(found, QQ):
            u, v = point
            check(found.at(point), matrix([[1 / u, v], [1, v / (u + 1)]]))


def test_the_examples_that_generic_formulas_get_wrong():
    assert ParametricMatrix("[[0,-3],[1,k]]").where_diagonalizable(real=True) == SemialgebraicSet(
        "k^2 > 12"
    )
    assert (
        ParametricMatrix("[[2,k],[0,2]]").eigenvalues()
        != ParametricMatrix("[[7,k],[0,7]]").eigenvalues()
    )
    E, t = ParametricMatrix("[[-p,0],[1,-q]]").exp(), SR.symbol("t")
    assert len(E) == 2 and E.at([3, 3])[1, 0] == t * (-3 * t).exp()


def test_real_eigenvalues_of_a_cubic_and_with_a_constant():
    found = ParametricMatrix("[[0, 0, -q], [1, 0, -p], [0, 1, 0]]").where_diagonalizable(real=True)
    assert found == SemialgebraicSet("4*p^3 + 27*q^2 < 0")
    found = ParametricMatrix("[[0, a - sqrt(2)], [1, 0]]").where_diagonalizable(real=True)
    assert [[value] in found for value in (1, AA(2).sqrt(), 2)] == [False, False, True]


def test_one_formula_serves_as_many_points_as_it_can():
    assert len(ParametricMatrix("[[a, b]]").right_kernel_matrix()) == 2
    assert len(ParametricMatrix("[[a, 0], [0, b]]").exp()) == 1
    assert len(ParametricMatrix("[[a, 1], [a^2, a + 1]]").solve_right("a, a^2")) == 1
    assert (
        len(
            ParametricMatrix("[[a, b], [c, d]]")
            .echelon_form()[matrix([[1, 0], [0, 1]])]
            .inequations()
        )
        == 1
    )


@pytest.mark.parametrize(
    ("rows", "points"),
    [
        ("[[-a, 0], [1, -b]]", [(1, 1), (1.0, 2.0)]),
        ("[[0, 1], [-a, -b]]", [(1, 2), (4.0, 0.0), (0, 0)]),
        ("[[0, 0, a], [1, 0, b], [0, 1, 0]]", [(1.0, 1.0), (2, 3), (0, 0)]),
    ],
)
def test_lambdify_is_right_on_every_case(rows, points):
    M = ParametricMatrix(rows, "a,b")
    function = sympy.lambdify(sympy.symbols("a b t"), sympy.sympify(M.exp()))
    for point in points:
        expected = expm(0.7 * M.at(list(map(int, point))).numpy(dtype=float))
        assert numpy.allclose(function(*point, 0.7), expected)


def test_exports():
    M = ParametricMatrix("[[a, 1], [1, a]]")
    assert matrix(M) == matrix([[a, 1], [1, a]]).change_ring(matrix(M).base_ring())
    inverse = sympy.sympify(M.inverse())
    assert isinstance(inverse, sympy.Piecewise) and inverse.subs("a", 0) == sympy.Matrix(
        [[0, 1], [1, 0]]
    )
    assert numpy.isnan(sympy.lambdify("a", inverse)(1))
    assert sympy.lambdify("a", sympy.sympify(M.right_kernel_matrix()))(-1).tolist() == [[1, 1]]
    assert set(sympy.sympify(M.eigenvalues()).subs("a", 0)) == {1, -1}
    assert r"\begin{array}{cc}" in M.inverse()._latex_()


@pytest.mark.parametrize(
    "given",
    [
        "[[a, 1], [2, b]]",
        "[a, 1]\n[2, b]",
        "{{a, 1}, {2, b}}",
        [["a", 1], (2, b)],
        matrix([[a, 1], [2, b]]),
        matrix(SR, [[a, 1], [2, b]]),
        sympy.Matrix([["a", 1], [2, "b"]]),
        numpy.array([[sympy.Symbol("a"), 1], [2, sympy.Symbol("b")]]),
    ],
    ids=lambda given: type(given).__name__,
)
def test_each_form_of_a_matrix_is_read(given):
    assert ParametricMatrix(given).at([3, 4]) == matrix([[3, 1], [2, 4]])


@pytest.mark.parametrize(
    "right",
    ["1, 2", "[1, 2]", (1, 2), vector([1, 2]), numpy.array([1, 2]), sympy.Matrix([1, 2])],
    ids=repr,
)
def test_each_form_of_a_right_hand_side_is_read(right):
    assert ParametricMatrix("[[a, 0], [0, 1]]").solve_right(right).at([2]) == vector([QQ(1) / 2, 2])


def test_a_right_hand_side_may_be_a_matrix_and_bring_names_and_constants():
    M = ParametricMatrix("[[a, 0], [0, 1]]")
    assert M.solve_right([[1, 0], [0, 1]]).at([2]) == M.inverse().at([2])
    assert M.solve_right("c, sqrt(2)").at([2, 4]) == vector([2, AA(2).sqrt()])
    assert ParametricMatrix("[[sqrt(2)*a]]").solve_right(["sqrt(8)"]).at([1])[0] == 2
    assert ParametricMatrix("[[a]]", field=GF(3)).solve_right([4]).at([2]) == vector(GF(3), [2])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ParametricMatrix("[[a, 1], [1]]"), "different lengths"),
        (
            lambda: ParametricMatrix("[[a, 1]]").inverse(),
            "an inverse needs a square matrix, not 1 by 2",
        ),
        (
            lambda: ParametricMatrix("[[a, 1]]").solve_right("1, 2"),
            "has 1 row, so the right-hand side",
        ),
        (
            lambda: ParametricMatrix("[[a]]").where_similar("[[a, 0], [0, a]]"),
            "is 1 by 1, not 2 by 2",
        ),
        (lambda: ParametricMatrix("[[a]]", field=GF(3)).exp(), "needs characteristic zero"),
        (
            lambda: ParametricMatrix("[[a*I]]", "a").where_diagonalizable(real=True),
            "real number field",
        ),
        (lambda: ParametricMatrix("[[t]]").exp(), "that the matrix does not hold"),
    ],
)
def test_errors_name_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)], ids=str)
def test_empty_matrices(shape):
    A = matrix(QQ, *shape)
    M = ParametricMatrix(A, "a")
    assert M.dimensions() == shape and M.rank().at([1]) == 0
    assert M.echelon_form().at([1]) == A and "empty" in str(M.echelon_form())
    assert M.right_kernel_matrix().at([1]) == A.right_kernel_matrix()
    assert M.left_kernel_matrix().at([1]).nrows() == shape[0]
    assert M.solve_right([0] * shape[0]).at([1]) == vector(QQ, shape[1])
    if shape == (0, 0):
        assert M.inverse().at([1]) == A and M.exp().at([1]).dimensions() == shape
        assert M.eigenvalues().at([1]) == [] and M.minimal_polynomial().at([1]) == 1
        assert [1] in M.where_diagonalizable() & M.where_similar("[]")


def test_angles_constants_and_other_names():
    rotation = ParametricMatrix("[[cos(w), -sin(w)], [sin(w), cos(w)]]")
    assert set(rotation.eigenvalues().at([pi / 2])) == {QQbar.gen(), -QQbar.gen()}
    assert len(rotation.inverse()) == 1 and [pi] in rotation.where_diagonalizable(real=True)
    root = QuadraticField(2, "r").gen()
    assert ParametricMatrix([[root, "x"], [0, 1]]).minimal_polynomial().at([1])(root) == 0
    assert ParametricMatrix("[[t]]").exp("s").at([2])[0, 0] == (2 * SR.symbol("s")).exp()
    assert ParametricMatrix("[[0, a], [0, 0]]").exp(3).at([2]) == matrix([[1, 6], [0, 1]])


@pytest.mark.parametrize("name", sorted(CHECKS))
def test_results_are_saved_sliced_drawn_stopped_and_resumed(name):
    M = ParametricMatrix("[[a, 1, 0], [b, a, 0], [0, 1, 1]]")
    found = getattr(M, name)()
    assert (
        str(pickle.loads(pickle.dumps(found))) == str(found) == str(getattr(M, name)(processes=2))
    )
    CHECKS[name](found.specialize({"b": 1}).at([2]), M.specialize({"b": 1}).at([2]))
    assert len(found.plot()) >= len(found) - 1
    with pytest.raises(ComputationTimeout) as stopped:
        getattr(M, name)(timeout=0)
    assert UnfinishedComputation.from_json(stopped.value.to_json()).resume() == found


def test_a_stopped_question_with_two_matrices_resumes():
    M = ParametricMatrix("[[a, 1], [1, a]]")
    for method, given in [
        (M.solve_right, "1, c"),
        (M.where_similar, "[[c, 0], [0, 0]]"),
        (M.where_diagonalizable, True),
    ]:
        with pytest.raises(ComputationTimeout) as stopped:
            method(given, timeout=0)
        assert pickle.loads(pickle.dumps(stopped.value)).resume() == method(given)
    assert parametric_rank(M, segment="a != 1").keys() == {1, 2}


def test_the_command_line(capsys):
    rows = "[[0, -3], [1, k]]"
    assert main([rows, "--matrix", "diagonalizable", "--real"]) == 0
    assert main([rows, "--matrix", "solve", "--other", "-3, k", "--timeout", "60"]) == 0
    printed = capsys.readouterr().out
    assert "k > 2*sqrt(3)" in printed and "(0, 1)" in printed
    assert main([rows, "--matrix", "solve"]) == main([rows, "--matrix", "exp", "--real"]) == 2
