"""Formulas in the notations of QEPCAD and Mathematica."""

import pytest
from sage.symbolic.ring import SR

from sage_mcgb import SemialgebraicSet, count_solutions, eliminate_quantifiers, solve_parametric


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"(E u)[u^2 < k /\ u > 1]", "k > 1"),
        (r"(A u)[u^2 + 2 k u + 1 > 0]", "k^2 < 1"),
        (r"(A u)(E v)[u > 0 ==> [k v = u \/ ~[k /= 7]]]", "k != 0"),
        ("f = u^2 - k; Reduce[Exists[u, f == 0], k, Reals]", "k >= 0"),
        ("exists _u: _u^2 = k", "k >= 0"),
    ],
)
def test_a_formula_is_read(text, expected):
    assert eliminate_quantifiers(text) == SemialgebraicSet(expected)


def test_an_object_of_sage_is_read():
    formulas = pytest.importorskip("sage.interfaces.qepcad").qepcad_formula
    u, k = SR.var("u,k")
    given = formulas.exists(u, formulas.and_(u**2 < k, u > 1))
    assert eliminate_quantifiers(given) == SemialgebraicSet("k > 1")


@pytest.mark.parametrize("text", ["rlqe ex(u, u^2 < k)", "(exists ((u Real)) (< (* u u) k))"])
def test_another_notation_is_shown_ours(text):
    with pytest.raises(ValueError, match=r"not read; write .*exists y:"):
        eliminate_quantifiers(text)


@pytest.mark.parametrize(
    "text", ["Reduce[u^2 == k, u, Reals]", "f = u^2; Reduce[f == k, u, Reals]"]
)
def test_a_real_count_takes_reals(text):
    counts = count_solutions(text, real=True)
    assert [counts.at([k]) for k in (-1, 0, 1)] == [0, 1, 2]


def test_names_may_start_with_an_underscore():
    found = solve_parametric("_a*_x = 1", "_a")
    assert found.at({"_a": 2})[0]["_x"] * 2 == 1
    assert "_x = 1/_a" in str(found)
