"""Radicals, relations, Betti numbers and factors agree with Sage at the points of their cases."""

import pickle

import pytest
import random_families
import sympy
from random_families import (
    assert_betti_numbers,
    assert_factors,
    assert_lift,
    assert_radical,
    assert_syzygies,
)
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from support import tower

from benchmarks.families import families
from sage_mcgb import (
    ComputationTimeout,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    UnfinishedComputation,
    parametric_factor,
)
from sage_mcgb.__main__ import main

PLANE, SPACE = tower("a,b", "x,y", "degrevlex"), tower("a,b", "x,y,z", "degrevlex")


def some_of(kind):
    """Return a family of the corpus, of which all but every fifth is long."""
    given = enumerate(families(kind))
    return [
        pytest.param(one, id=str(i), marks=[pytest.mark.long] if i % 5 else []) for i, one in given
    ]


@pytest.mark.parametrize("seed", range(40))
def test_random_families(seed):
    random_families.check(seed)


@pytest.mark.parametrize("texts", some_of("radicals"))
def test_the_radicals_of_the_corpus(texts):
    assert_radical(MinimalCGB(list(map(PLANE, texts))))


@pytest.mark.parametrize("texts", some_of("graded"))
def test_the_graded_ideals_of_the_corpus(texts):
    M = MinimalCGB(list(map(SPACE, texts)))
    assert_syzygies(M)
    assert_lift(M, M[-1])
    assert_betti_numbers(M)


@pytest.mark.parametrize("text", some_of("curves"))
def test_the_curves_of_the_corpus(text):
    assert_factors(PLANE(text))


@pytest.mark.parametrize(
    "texts",
    [
        ["y^2 - x^3 - a*x^2", "b*x*y"],
        ["(x^2 - a*y^2)*(y - b)"],  # a singular prime whose fibre becomes double
        ["x*(x - a)", "x*y*(y - b)"],  # components that meet, and leave an embedded point
    ],
)
def test_radicals_where_components_meet(texts):
    assert_radical(GroebnerCover(list(map(PLANE, texts))))


def test_two_lines_that_meet_have_no_embedded_point_in_their_radical():
    assert_radical(
        MinimalCGB(
            [SPACE(f"{f}*{g}") for f in ("x", "z") for g in ("y", "(z - a)")] + [SPACE("b*x^2*y")]
        )
    )


def test_where_an_ideal_is_radical():
    M = MinimalCGB("x^2 - a, x*y - 1", "a")
    assert ~M.where_equal(M.radical()) == ParametricSegment("1 = 0", ring="a")
    M = MinimalCGB("x^2 + a*x + b", "a,b")
    assert M.where_equal(M.radical()) == ParametricSegment("a^2 != 4*b")
    assert M.radical().radical().specialize([2, 1]) == M.radical().specialize([2, 1])


def test_a_radical_in_positive_characteristic():
    assert_radical(MinimalCGB([tower("a,b", "x,y", field=GF(5))("(x^2 - a)*(y - b)^2")]))
    with pytest.raises(
        NotImplementedError, match="in characteristic 3, the radical needs p-th roots"
    ):
        MinimalCGB("x^3 - a", "a", field=GF(3)).radical()


def test_a_lift_on_a_cone_needs_two_denominators():
    M = MinimalCGB([PLANE("a*x"), PLANE("b*x")])
    assert_lift(M, PLANE("x"))
    assert M.lift("x")["not in the ideal"] == ParametricSegment("a = b = 0")


def test_relations_of_an_ideal_by_cases_refer_to_the_basis_of_each_branch():
    C = MinimalCGB("x^2*(x - a), x*y - b*x", "a,b", order="lex").intersection("y - a")
    for branch in C:
        point = branch.segment().an_element()
        ring, basis = random_families.at(branch.basis(), tuple(point.values()))
        row = C.lift(f := "x^2*(x - a)*(y - a)").at(point)
        assert sum(ring(c) * g for c, g in zip(row, basis, strict=True)) == ring(
            f.replace("a", f"({point['a']})")
        )
        assert not any(
            sum(ring(c) * g for c, g in zip(r, basis)) for r in C.syzygy_module().at(point)
        )


def test_trivial_ideals():
    zero, unit = MinimalCGB("0", "a", variables="x"), MinimalCGB("a, x", "a")
    assert zero.syzygy_module().at([1]).dimensions() == (0, 0) and zero.lift("0").at([1]) == ()
    assert zero.betti_numbers().at([1]) == {(0, 0): 1} and zero.radical().specialize([1]) == []
    assert unit.betti_numbers().at([1]) == {} and unit.lift("1/(a - 1)").at([2])[0] == QQ(1) / 2
    assert MinimalCGB("a", "a").betti_numbers().at([0]) == {(0, 0): 1}


def test_the_cubic_splits_into_three_lines():
    found = parametric_factor("x^3 + y^3 + 1 + a*x*y", "a")
    assert found.where(lambda triples: sum(k for _, _, k in triples) == 3) == ParametricSegment(
        "a^3 = -27"
    )
    assert "which is irreducible" in str(found) and "splits into 2 linear factors" in str(found)


def test_factors_of_constants_of_zero_and_in_one_or_three_variables():
    found = parametric_factor("a*x^2 + b", "a,b")
    assert [found.at(point) for point in [(0, 1), (0, 0)]] == [(), ((0, 1, 0),)]
    assert [(e, k) for point in [(1, 1), (1, 0)] for _, e, k in found.at(point)] == [(1, 2), (2, 1)]
    cone = parametric_factor("x^2 + a*y^2 + b*z^2", "a,b").map(
        lambda t: sum(e * k for _, e, k in t)
    )
    assert cone[1] == ParametricSegment("a*b != 0")
    root = QuadraticField(2, "r")
    assert len(parametric_factor("x^2 - 2*a^2*y^2", "a", field=root).at([1])) == 2


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: parametric_factor("x, y", "a"), ValueError, "one polynomial"),
        (
            lambda: parametric_factor("x^2 - a", "a", field=GF(5)),
            NotImplementedError,
            "characteristic zero",
        ),
        (
            lambda: MinimalCGB("x", "a").primary_decomposition(),
            NotImplementedError,
            "parametric_factor",
        ),
        (lambda: MinimalCGB("x", "a").is_prime(), NotImplementedError, "radical"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize(
    "ask",
    [
        lambda M: M.lift("y^3", timeout=60),
        lambda M: M.syzygy_module(timeout=60),
        lambda M: M.betti_numbers(timeout=60),
        lambda M: parametric_factor(M.generators()[1], timeout=60),
    ],
)
def test_results_are_saved_sliced_exported_and_drawn(ask):
    M = MinimalCGB("b*x*y, x^2 + a*y^2", "a,b")
    found = ask(M)
    assert pickle.loads(pickle.dumps(found)) == found and found._latex_()
    assert found.specialize({"b": 1}).at([2]) == found.at([2, 1])
    assert sympy.sympify(found).has(sympy.Piecewise) and found.plot()


def test_a_radical_and_factors_are_stopped_and_resumed():
    M = MinimalCGB("x^2 - a, y^2 - b*x", "a,b")
    for ask in (M.radical, lambda **limits: parametric_factor("x^2 - a*y^2 + b", "a,b", **limits)):
        with pytest.raises(ComputationTimeout) as stopped:
            ask(timeout=0)
        assert stopped.value.sample()
        assert str(UnfinishedComputation.from_json(stopped.value.to_json()).resume()) == str(ask())


def test_the_command_line_factors(capsys):
    assert main(["x^2 - a*y^2", "--parameters", "a", "--factor"]) == 0
    assert "if a = 0: x^2" in capsys.readouterr().out
