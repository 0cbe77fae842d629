"""The Gröbner cover against grobcov.lib, components, unions as segments, and partial specialisation."""

import pickle
from functools import reduce
from itertools import product
from operator import or_

import checker
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from point_checks import assert_branch_right_at
from random_systems import every_point, polynomials, segments, systems
from sage.libs.singular.function import singular_function
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from support import ARM, Failing, each_system, tower

from benchmarks.cover import point_set, same_segments
from benchmarks.reference import grobcov, prepared
from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    UnfinishedComputation,
    WorkerError,
    parametric_rank,
    solve_parametric,
    verify_basis,
)
from sage_mcgb.__main__ import main

S = ParametricSegment
GROBCOV_IS_SLOW = ("ksw", "principal", "s09", "s11", "s15", "sato")


@each_system("quick")
def test_the_segments_are_those_of_grobcov(system):
    if system.order != "degrevlex" or system.name.startswith(GROBCOV_IS_SLOW):
        pytest.skip("`make bench` compares it")
    F = system.polynomials()
    assert same_segments(GroebnerCover(F), grobcov(prepared(F)))


@settings(max_examples=30)
@given(systems(), st.data())
@pytest.mark.long
def test_it_is_canonical_and_holds_at_every_point(system, data):
    ring, F = system
    C = GroebnerCover(F)
    scrambled = [F[0] + data.draw(polynomials(ring, 1)) * F[1], *F[:0:-1]]
    assert [B.segment() for B in C] == [B.segment() for B in GroebnerCover(scrambled)]
    for values, field in every_point(ring) + every_point(ring, 2)[::29]:
        (B,) = [B for B in C if values in B.segment()]
        assert_branch_right_at(B, F, ring, values, field)
        assert C.specialize(values) == checker.direct_basis(F, ring, values, field)


def test_several_polynomials_only_where_one_cannot_serve():
    C = GroebnerCover("a*x + b, c*x + d", variables="x")
    B = C.branch_at((1, 2, 3, 6))
    assert B.segment() == S("a*d = b*c, a != 0 or c != 0")
    assert set(map(str, B.reduced_basis())) == {"a*x + b", "c*x + d"}
    assert all(
        len(B.reduced_basis()) == len(B.leading_monomials())
        for B in GroebnerCover("a*x^2 + b*y, x*y + a", "a,b")
    )


def test_limits_saving_and_questions(capsys):
    C, M = GroebnerCover(ARM), MinimalCGB(ARM)
    assert GroebnerCover(ARM, processes=2, timeout=120) == C
    with pytest.raises(WorkerError) as caught:
        GroebnerCover(ARM, executor=Failing(3))
    resumed = UnfinishedComputation.from_json(caught.value.to_json()).resume()
    for copy in (resumed, pickle.loads(pickle.dumps(C))):
        assert (type(copy), copy) == (GroebnerCover, C)
    assert C.where_solvable() == M.where_solvable()
    assert C.where_contains(ARM.ring().gen()) == M.where_contains(ARM.ring().gen())
    assert verify_basis(copy.basis(), ARM).is_comprehensive()
    assert main(["a*x", "--parameters", "a", "--cover"]) == 0
    assert capsys.readouterr().out.startswith("Groebner cover with 2 branches")


@pytest.mark.parametrize(
    "construction",
    [
        "x^2 + y^2 - 1; 2*a - x - 3; 2*b - y",  # the middle between a point and a circle
        "y - x^2; (b - y) - 2*x*(a - x); a + 2*x*b",  # the pedal of a parabola
        "x^2 + y^2 - 1; a*y - b*x; (a - 1)*x + b*y",  # the foot from a point onto a diameter
        "x^2 + (y - 1)^2 - 1; a*y - 2*x; b - y",  # the witch of Agnesi
        "y - 1; a*y - b*x; (a - x)^2 + (b - y)^2 - 4",  # a conchoid of Nicomedes
    ],
)
def test_a_locus_is_that_of_grobcov_lib(construction):
    ring = tower("a,b", "x,y")
    F = [ring(f) for f in construction.split(";")]
    grobcov(prepared(F))
    expected = [point_set([part], ring) for part in singular_function("locus")(prepared(F))]
    found = GroebnerCover(F).where_solvable().components()
    assert reduce(or_, found) == reduce(or_, expected)
    curves = (
        {part.closure() for part in parts if part.dimension() == 1} for parts in (found, expected)
    )
    assert next(curves) == next(curves)


@settings(max_examples=40)
@given(st.data())
def test_components_and_operators(data):
    ring = tower("a,b", "x,y", field=GF(3))
    A, B = data.draw(segments(ring)), data.draw(segments(ring))
    W = A | B
    parts = W.components()
    assert list(map(str, parts)) == list(map(str, ((B - A) | (A & A)).components()))
    assert (W - W).is_empty() and W in W.closure() and W.closure().inequations() == []
    assert all(len(part.closure().components()) == 1 for part in parts)
    assert (
        not W
        or MinimalCGB([ring.gen()], segment=str(W).replace("all parameter values", "")).segment()
        == W
    )
    outside = W.complement()
    for values in list(product(GF(9), repeat=2))[::5]:
        assert (values in W) == any(values in part for part in parts) == (values not in outside)


def test_components_over_the_field():
    assert len(S("a^2 = 2, b^2 = 2").components()) == 2
    assert len(S("a^2 = 2, b^2 = 3").components()) == 1
    assert len(S("a^2 = 2, b^2 = 3", ring=QuadraticField(6, "r")["a,b"]).components()) == 2
    plane, origin = (S("a != 0", ring="a,b") | S("a = 0, b = 0")).components()
    assert (plane, origin) == (S("a != 0"), S("a = 0, b = 0"))


def test_two_points_read_in_the_shorter_way():
    points = S("k = -1, t = 2") | S("k = 0, t = 1")
    assert len(str(points)) <= len("(k + 1 = 0, t - 2 = 0) or (k = 0, t - 1 = 0)")
    assert S(str(points)) == points


def test_a_union_as_the_segment():
    assert MinimalCGB("a*x + b", "a,b", segment="a = 0 or b = 0").segment() == S("a*b = 0")
    text, W = "a != 0 or (a = 0 and b = 0)", S("a != 0") | S("a = 0, b = 0")
    for where in (text, W):
        M = MinimalCGB("a*x^2 + b*x + 1, b*y", "a,b", segment=where)
        assert M.segment() == MinimalCGB.from_json(M.to_json()).segment() == W
        assert verify_basis(M.least()).is_least()
        with pytest.raises(ValueError, match="outside"):
            M.specialize((0, 1))
    for kind in (ComprehensiveGroebnerSystem, GroebnerCover, solve_parametric):
        assert reduce(or_, (B.segment() for B in kind("a*x + b", "a,b", segment=W))) == W
    assert parametric_rank([["a", "b"]], segment=W) == {1: S("a != 0"), 0: S("a = 0, b = 0")}
    assert S("a = 0 and b = 0 or c = 0") == S("a*c = 0, b*c = 0")
    for bad, words in [
        ("a or b", "no condition"),
        ("a = 0 or", "'or'"),
        ("2*(a = 0 or b = 0)", "inside brackets"),
    ]:
        with pytest.raises(ValueError, match=words):
            S(bad)
    with pytest.raises(ValueError, match="no single segment"):
        S(text)


@pytest.mark.parametrize("kind", [MinimalCGB, ComprehensiveGroebnerSystem, GroebnerCover])
def test_some_parameters(kind):
    whole = kind("a*x^2 + b*y + c, (a - b)*x*y + 1/c", "a,b,c", order="lex")
    for value in (0, 1, QuadraticField(2, "r").gen()):
        part = whole.specialize({"a": value})
        assert (type(part), list(map(str, part.parameters()))) == (kind, ["b", "c"])
        assert all(
            part.specialize((b, 3)) == whole.specialize((value, b, 3)) for b in (0, 1, value)
        )
    with pytest.raises(ValueError, match="no point"):
        whole.specialize({"c": 0})


def test_explain_uses_the_names_of_the_table():
    for result in (ComprehensiveGroebnerSystem(ARM, algorithm="ksw"), MinimalCGB(ARM)):
        table = result.groebner_system() if isinstance(result, MinimalCGB) else result
        named = {line for line in str(table).splitlines() if line.startswith("f")}
        assert named == {line for line in result.explain().splitlines() if line.startswith("f")}
