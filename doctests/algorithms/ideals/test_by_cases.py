"""Computing by cases, against Sage at points and against the corpus."""

from itertools import product

import pytest
import random_ideals
from sage.rings.infinity import infinity
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from support import NO_CORPUS, tower

from benchmarks import ideals
from benchmarks.systems import records
from sage_mcgb import (
    AmbiguousInputWarning,
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    SegmentUnion,
    count_solutions,
    eliminate_quantifiers,
    envelope,
    generic_solution,
    local_multiplicity,
    locus,
    milnor_number,
    parametric_gcd,
    parametric_jordan_type,
    parametric_rank,
    parametric_smith_form,
    solve_parametric,
    tjurina_number,
)
from sage_mcgb.__main__ import main


@pytest.mark.parametrize("check", random_ideals.CHECKS, ids=lambda check: check.__name__)
def test_at_every_point_the_result_is_that_of_sage(check):
    for seed in range(6):
        check(random_ideals.Trial(seed))


@pytest.mark.parametrize("seed", range(25))
def test_operations_by_flatness_are_those_of_sage_at_every_point(seed, override):
    override(tags_up_to_terms=0)
    random_ideals.check_operations(random_ideals.Trial(seed))


@pytest.mark.parametrize("method", random_ideals.OPERATIONS)
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("x - a", "x - b"),
        ("x^2*(x - a), y", "x - b, a*y"),
        ("x*(x - a), x*y - b", "a*x"),
        ("a*x", "b*y"),
        ("0", "x"),
        ("x", "0"),
    ],
)
def test_operations_by_flatness_where_the_ideals_meet(method, first, second, override):
    override(tags_up_to_terms=0)
    ring, at = tower("a,b", "x,y", "degrevlex"), QQ["x,y"]
    F, J = ([ring(text) for text in texts.split(",")] for texts in (first, second))
    found = getattr(MinimalCGB(F), method)(J)
    for point in product(range(-1, 2), repeat=2):
        ideals = (
            at.ideal([f.map_coefficients(lambda c, p=point: c(*p), QQ) for f in polys])
            for polys in (F, J)
        )
        assert at.ideal(found.specialize(point)) == random_ideals.OPERATIONS[method](*ideals)


def test_an_envelope_with_fixed_parameters():
    """The circles of radius 2 about the points of a hyperbola touch its two parallel curves."""
    found = envelope("(x-u)^2+(y-v)^2=4", "u^2/p^2-v^2/q^2=1", "x,y", variables="u,v")
    parallel = max((C.segment() for C in found), key=lambda segment: segment.dimension())
    # The normal at the vertex (p, 0) is horizontal.
    assert {"p": 3, "q": 1, "x": 5, "y": 0} in parallel and {
        "p": 3,
        "q": 1,
        "x": 6,
        "y": 0,
    } not in parallel


@pytest.mark.skipif(not records("singularities"), reason=NO_CORPUS)
@pytest.mark.parametrize("kind", ideals.NUMBERS)
def test_the_recorded_singularities(kind):
    for record in records("singularities"):
        found = ideals.NUMBERS[kind](ideals.system_of(record).polynomials())
        assert ideals.has_recorded_numbers(record, kind, found), record["name"]


@pytest.mark.skipif(not records("loci"), reason=NO_CORPUS)
def test_the_recorded_loci():
    for record in records("loci"):
        found = ideals.our_locus(record, ideals.system_of(record).polynomials())
        assert ideals.has_recorded_components(record, found), record["name"]


def test_a_remainder_that_vanishes_on_the_segment_is_zero():
    for segment in ("4*a^3 + 27*b^2 = 0", "(4*a^3 + 27*b^2)^2 = 0"):
        M = MinimalCGB("x^3 + a*x + b", "a,b", segment=segment)
        assert list(M.reduce("(4*a*x^2 - 6*b*x)*(x^3 + a*x + b) + (4*a^3 + 27*b^2)*x")) == [0]


def test_denominators_and_flat_rings():
    flat = PolynomialRing(QQ, "x,a", order="lex")
    x, a = flat.gens()
    found = MinimalCGB([a * x - 1], [a]).reduce(x / (a - 1))
    assert dict(found) == {
        1 / (a * (a - 1)): ParametricSegment("a*(a - 1) != 0"),
        0: ParametricSegment("a = 0"),
    }
    with pytest.raises(ValueError, match="outside the segment"):
        found.at([1])


def test_a_number_field_and_weights():
    K = QuadraticField(2, "s")
    order = TermOrder("wdegrevlex", (2, 3))
    ring = PolynomialRing(PolynomialRing(K, 1, "a"), "x,y", order=order)
    M = MinimalCGB([ring("x^3 - a*y^2 + (a^2 - 2)*x")])
    plain = PolynomialRing(K, "x,y", order=order)
    ideal = plain.ideal(plain("x^3 - s*y^2"))
    assert M.hilbert_series().at([K.gen()]) == ideal.hilbert_series()
    assert M.hilbert_series().at([1]) == "not homogeneous"
    assert M.reduce("x^4/a").at([K.gen()]) == ideal.reduce(plain("x^4") / K.gen())
    assert list(M.degree()) == [3]
    assert M.normal_basis(1).at([1]) == list(ideal.normal_basis(1))


def test_a_branch_has_one_value_or_says_why_not():
    (branch,) = ComprehensiveGroebnerSystem("x - a*y^2", "a", order="lex")
    assert branch.reduce("x^2") == branch.basis()[0].parent()("a^2*y^4")
    assert branch.normal_basis() == branch.vector_space_dimension() == infinity
    with pytest.raises(ValueError, match="no one degree"):
        branch.degree()
    with pytest.raises(TypeError, match="homogeneous"):
        branch.hilbert_series()
    with pytest.raises(ValueError, match="no one normal form"):
        GroebnerCover("a*x + b, c*x + d", variables="x")[1].reduce("x")


def test_branches_with_one_basis_are_joined():
    (branch,) = MinimalCGB("x^2 + a*y^2 + 1", "a,b").intersection("x*y + b*y + x")
    assert branch.reduced_basis() == [
        branch.basis()[0].parent()("(x^2 + a*y^2 + 1)*(x*y + b*y + x)")
    ]


def test_an_ideal_by_cases_leads_on():
    C = MinimalCGB("x*(x^2 - a), y - b", "a,b").saturation("x")
    for loaded in (C, ComprehensiveGroebnerSystem.from_json(C.to_json())):
        assert loaded == C and loaded.segment() == ParametricSegment([], ring="a,b")
        assert list(count_solutions(loaded)) == [2, 0]
        assert count_solutions(loaded, real=True)[2] == eliminate_quantifiers("a > 0")
        assert [z["x"] for z in solve_parametric(loaded).at([4, 1], real=True)] == [-2, 2]
        assert generic_solution(loaded).number_of_solutions() == 2
        assert loaded.specialize({"a": 0}).where_solvable().is_empty()
        assert loaded.where_contains("x^2 - 1", radical=True) == ParametricSegment("a^2 = a")
        assert len(MinimalCGB(loaded[0].ideal(), segment=loaded[0].segment())) == 2
        for call in (loaded.minimal_basis, loaded.basis, loaded.ideal, loaded.generators):
            with pytest.raises(ValueError, match="no one ideal"):
                call()
    with pytest.raises(ValueError, match="no one ideal"):
        MinimalCGB(C)


def test_operands_in_other_rings_and_on_other_segments():
    M = MinimalCGB("x - a", "a", segment="a != 1")
    both = M.intersection(MinimalCGB("x - b, y", "b", segment="b != 2"))
    assert both.segment() == ParametricSegment("a != 1, b != 2")
    assert list(map(str, both.variables() + both.parameters())) == ["x", "y", "a", "b"]
    assert both.where_equal("x - a") == ParametricSegment("a = b, a != 1, a != 2")
    K = QuadraticField(2, "s")
    root = tower("a", "x", field=K).ideal("x - s")
    assert M.where_equal(root) == ParametricSegment("a = s", ring=root.ring())
    for other, words in [
        (MinimalCGB("x - a", "x"), "variable in one ideal"),
        (MinimalCGB("x - a", "a", field="GF(5)"), "use one"),
        (MinimalCGB("x - a", "a", segment="a = 1"), "no common point"),
        ("x - z", "z"),
    ]:
        with pytest.raises(ValueError, match=words):
            M.quotient(other)
    with pytest.raises(ValueError, match="a is not a variable"):
        M.elimination_ideal("a")


def test_quantifiers_and_operators_of_segments():
    hyperbola, line = ParametricSegment("a*b = 1"), ParametricSegment("a = 0")
    assert hyperbola.exists("b") == ~line and hyperbola.forall("b").is_empty()
    assert hyperbola.exists("a,b") and not hyperbola.forall("a,b")
    assert hyperbola < ~line and ~line >= hyperbola and not line <= hyperbola
    arm = solve_parametric("x*cos(t) = a", "a,t").where_solvable()
    assert arm.forall("t") == line and arm.exists("t") == line | ~line
    assert eliminate_quantifiers("a > 1") <= ~eliminate_quantifiers("a < 0")


def test_ranks_and_counts_answer_at():
    ranks = parametric_rank("[[a, 0, 0], [0, b, 0], [0, 0, 1]]")
    assert isinstance(ranks, dict) and "\nif a != 0, b != 0: rank 3\n" in repr(ranks)
    assert [ranks.at(point) for point in [(1, 1), (0, 1), (0, 0)]] == [3, 2, 1]
    assert ranks.pop(3) and repr(ranks).startswith("{2: ")
    real = count_solutions("x^2 = a", "a", real=True, generic=True)
    assert (real.at([2]), count_solutions("x^2 = a^2 + 1", "a").at([QQbar.gen()])) == (2, 1)
    with pytest.raises(ValueError, match="left out"):
        real.at([0])


def test_multiplicities_at_other_points_and_in_local_rings():
    cusp = "(y - 1/a)^2 - (x - b)^3"
    assert dict(milnor_number(cusp, "a,b", at={"x": "b", "y": "1/a"})) == {
        2: ParametricSegment("a != 0")
    }
    assert local_multiplicity("x^2 - a, y", "a", at=(2, 0))[1] == ParametricSegment("a = 4")
    local = PolynomialRing(QQ["a"], "x,y", order="negdegrevlex")
    script = "ring r=(0,a),(x,y),ds; ideal I=x3+a*y2+y5;"
    for f in (local("x^3 + a*y^2 + y^5"), script):
        assert list(tjurina_number(f)) == [8, 2]
        with pytest.raises(ValueError, match="milnor_number"):
            MinimalCGB(f)


def test_a_hidden_high_multiplicity_and_a_hidden_curve():
    """In the coordinate y + x^2 + a*x^3, these are A_16 and a double line."""
    found = milnor_number("(y + x^2 + a*x^3)^2 + b*x^17", "a,b")
    assert dict(found) == {16: ParametricSegment("b != 0"), infinity: ParametricSegment("b = 0")}


def test_a_locus_with_a_fixed_parameter_and_one_with_a_stuck_mover():
    F = "u^2 + v^2 = r^2, x = 2*u, y = v"
    (ellipse,) = locus(F, "x,y", variables="u,v")
    assert (ellipse.kind(), ellipse.segment()) == (
        "normal",
        ParametricSegment("x^2 + 4*y^2 = 4*r^2"),
    )
    # At u = v = 0, the last two equations hold for every tracer.
    found = locus("v = u^2, u*(x - u) = 0, u*(y - 1) = 0", "x,y")
    assert "left out" in str(found)
    assert [(C.kind(), C.segment()) for C in found] == [
        ("normal", ParametricSegment("y = 1, x != 0"))
    ]
    with pytest.warns(AmbiguousInputWarning, match="too much freedom"):
        assert [C.kind() for C in locus("x = u, y = v", "x,y")] == ["normal"]
    with pytest.warns(AmbiguousInputWarning, match="mover"):
        locus("x = t, y = u, u = v, v = t^2", "x,y")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: MinimalCGB("Eliminate[{x == a, y == x^2}, x]", "a"), "elimination_ideal"),
        (lambda: eliminate_quantifiers("Eliminate[{x == a, y == x^2}, x]"), "elimination_ideal"),
        (lambda: MinimalCGB("locus(x - a, y)", "a"), r"locus\(F, tracer\)"),
        (lambda: MinimalCGB("jacob(x^3 + a*y^2)", "a"), "milnor_number"),
        (lambda: MinimalCGB("ring r=(0,a),(x,y),dp; ideal I=jacob(x3+a*y2);"), "milnor_number"),
        (lambda: milnor_number("x^2, y^2", []), "one polynomial"),
        (lambda: milnor_number("x^2", "a", at=["x"]), "holds a variable"),
        (lambda: milnor_number("x^2 + y^2", "a", at=[0]), "each variable"),
        (lambda: parametric_smith_form("[[x, y]]", "a"), "one variable"),
        (lambda: parametric_jordan_type("[[a, 1]]"), "square"),
        (lambda: envelope("x - t", "t^2 = 1", "x,y"), "fewer constraints"),
        (lambda: locus("x - t"), "tracer="),
        (lambda: locus("x - t", "x,y", mover="x"), "not a variable"),
    ],
)
def test_a_refusal_names_the_cause_or_our_call(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_no_variables_no_points_and_nothing_at_all():
    M = MinimalCGB("a*b", "a,b")
    assert (M.reduce("a").at([3, 0]), M.degree().at([0, 1]), M.normal_basis().at([0, 1])) == (
        3,
        1,
        [1],
    )
    assert M.quotient("a").where_solvable() == ParametricSegment("b = 0, a != 0")
    nowhere = MinimalCGB("x", "a", segment="a = 0, a = 1")
    assert len(nowhere.dimension()) == len(nowhere.saturation("x")) == 0
    assert list(parametric_gcd([], "a", variables="x")) == [0]
    assert list(parametric_jordan_type([])) == list(parametric_smith_form([], "a")) == [()]
    assert SegmentUnion("a = 0, a = 1").exists("a").is_empty()


@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("x^2-a x-1 --parameters a --gcd", "if a - 1 = 0: x - 1"),
        ("[[x,a],[0,x]] --variables x --smith", "if a = 0: (x, x)"),
        ("[[0,a],[0,0]] --jordan", "if a != 0: ((2,),)"),
        ("x^2-a --parameters a --multiplicity --at -1", "if a - 1 = 0: 1"),
        ("x^3+a*x^2 --parameters a --milnor", "if a = 0: 2"),
        ("x^3+a*x^2 --parameters a --tjurina", "if a != 0: 1"),
        ("x=t y=t^2 --locus --tracer x,y", "normal: x^2 - y = 0"),
        ("u*x+v*y=1 u^2+v^2=1 --envelope --tracer x,y", "normal: x^2 + y^2 - 1 = 0"),
    ],
)
def test_the_command_line(words, line, capsys):
    assert main(words.split()) == 0
    output = capsys.readouterr()
    assert line in output.out.splitlines() and not output.err
