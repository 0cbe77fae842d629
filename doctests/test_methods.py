"""Points, consequences, given branches, and the improved bases on known cases."""

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR
from support import monic, python, tower

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    MinimalCGB,
    NotComprehensiveError,
    ParametricSegment,
    examples,
    verify_basis,
)

R = tower("a,b", "x,y")
(x, y), (a, b) = R.gens(), R.base_ring().gens()
from_branches = ComprehensiveGroebnerSystem.from_branches


@pytest.mark.parametrize(
    "root",
    [QuadraticField(2, "r").gen(), AA(2).sqrt(), QQbar(2).sqrt(), SR(2).sqrt()],
    ids=range(4),
)
def test_algebraic_points(root):
    M = MinimalCGB([(a**2 - 2) * x**2 + a * x - b])
    for point in [(root, 2), {"a": root, b: "2.0"}]:
        (g,) = M.specialize(point)
        assert g.degree() == 1
        assert g.constant_coefficient() ** 2 == 2


def test_points_as_vectors_and_from_two_fields():
    M = MinimalCGB([x - a * b])
    assert M.specialize((QQ**2)([2, 3]))[0].constant_coefficient() == -6
    roots = QuadraticField(2, "r").gen(), QuadraticField(3, "s").gen()
    assert M.specialize(roots)[0].constant_coefficient() == -QQbar(6).sqrt()


def test_points_over_finite_fields():
    M = MinimalCGB("(a^2 + 1)*x + a", "a", field=GF(3))
    assert M.specialize([GF(9)(-1).sqrt()]) == [1]
    assert M.specialize(4) == M.specialize([GF(3)(1)]) == M.specialize(["1/4"])
    extension = MinimalCGB("(a^2 + a + t)*x + 1", "a", field=GF(4, "t"))
    assert extension.specialize(extension.groebner_system()[1].segment().an_element()) == [1]


@pytest.mark.parametrize(
    ("point", "words"),
    [
        ((0, 1), "outside the segment.*a != 0"),
        ((1,), "one value for each"),
        ({"a": 1, "b": 1, "x": 1}, "x is not a parameter"),
        ((1 / 3.0, 1), "inexact"),
        ((GF(5)(1), 1), "not an extension"),
        ((a, 1), "must be a number"),
    ],
)
def test_bad_points(point, words):
    with pytest.raises(ValueError, match=words):
        MinimalCGB([a * x + b], segment="a != 0").specialize(point)


def test_the_discriminant_is_found():
    M = MinimalCGB([x**2 + a * x + b, 2 * x + a])
    assert M.where_solvable() == ParametricSegment([a**2 - 4 * b])
    square = MinimalCGB([x**2 + a * x + b])
    assert square.where_contains(2 * x + a, radical=True) == ParametricSegment([a**2 - 4 * b])
    assert not square.where_contains(2 * x + a).is_consistent()


def test_a_scheme_has_the_same_points():
    S = ParametricSegment([a * b * (a - b)], [a - 1, b])
    scheme = S.scheme()
    for point in [(0, 0), (2, 0), (1, 1)]:
        assert point in S
        assert tuple(scheme(point)) == point
    for point in [(1, 0), (1, 2)]:
        assert point not in S
        with pytest.raises(TypeError, match="do not define a point"):
            scheme(point)


def test_segments_print_in_simplest_form():
    assert str(ParametricSegment([a**3 * b], nonzero=[b**2 * (a - 1), 2 * b])) == "a = 0, b != 0"
    assert str(ParametricSegment([a**2, a * b, b**2])) == "a = 0, b = 0"
    assert str(ParametricSegment([a * b - 1], nonzero=[a])) == "a*b - 1 = 0"
    assert str(ParametricSegment([], [a * b, a * (b - 1)])) == "a != 0"


def test_given_branches_are_refined():
    f = a * x + b
    C = from_branches([("a*b = 0", [f, x * f]), ("a != 0", [2 * f]), ("a = 1, a = 2", [])], [f])
    assert [len(B.basis()) for B in C if (0, 0) not in B.segment()] == [1] * (len(C) - 1)
    for point, leads in {(1, 1): [x], (1, 0): [x], (0, 1): [1], (0, 0): []}.items():
        assert [B.leading_monomials() for B in C if point in B.segment()] == [leads]
    assert from_branches(C, [f]) == C


def test_wrong_branches_are_refused():
    F = [a * x + 1, x]
    with pytest.raises(ValueError, match="not faithful"):
        from_branches([([], [y])], [a * x])
    with pytest.raises(ValueError, match="do not cover the points with a != 0"):
        from_branches([("a = 0", F)], F)
    with pytest.raises(NotComprehensiveError, match="branch 1") as caught:
        from_branches([("a = 0", F), ("a != 0", F)], F)
    assert caught.value.counterexample().segment() == ParametricSegment([], [a])
    with pytest.raises(TypeError, match="pair"):
        from_branches([F[0]], F)


def test_verdicts_count_zeros_and_repeats():
    assert verify_basis([x, 0, 2 * x, y]).redundant() == [x, 0, 2 * x]
    assert verify_basis([], [R(0)]).is_minimal()
    assert not verify_basis([], [x]).is_comprehensive()
    with pytest.raises(ValueError, match="not in the ideal"):
        verify_basis([x], [a * x]).completion()


def test_a_result_brings_its_segment_to_the_verifier():
    M = MinimalCGB(examples.ideal("weispfenning"), segment="u != 0")
    assert verify_basis(M).is_minimal()
    assert not verify_basis(list(M), examples.ideal("weispfenning")).is_comprehensive()
    assert ComprehensiveGroebnerSystem.from_basis(M) == M.groebner_system()


def order_key(M):
    flat = M.ring().flattening_morphism()
    names = M.ring().variable_names() + M.ring().base_ring().variable_names()
    ring = QQ[",".join(names)].change_ring(
        order=M.ring().term_order() + M.ring().base_ring().term_order()
    )
    return sorted((ring(flat(p)).monomials() for p in M), reverse=True)


@pytest.mark.parametrize("name", ["simplification", "higher_1", "montes_wibmer_5", "s12", "sit21"])
def test_orders_on_bases(name):
    C = ComprehensiveGroebnerSystem(examples.ideal(name), algorithm="ksw")
    keys = [order_key(M) for M in C.minimal_bases()]
    assert keys == sorted(keys)
    assert keys[0] == order_key(C.minimal_basis())
    M = C.minimal_basis(C.basis())
    assert order_key(M.simplify()) <= order_key(M.simplify("normal_form")) <= order_key(M)
    assert M.simplify().simplify() == M.simplify()


def test_one_step_goes_where_the_normal_form_cannot():
    """The normal form of h + u·w is 0; cancelling only u·w is safe."""
    F = "u*y + x, v*z + x + 1, w"
    given = "u*y + x, v*z + x + 1, w, v*z - u*y + u*w + 1"
    options = {"variables": "z,y,x,w", "order": "lex"}
    M = ComprehensiveGroebnerSystem.from_basis(given, "v,u", F=F, **options).minimal_basis()
    assert M.simplify("normal_form") == M
    assert M.simplify("one_step")[-1] == M.ring()("v*z - u*y + 1")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("weispfenning", ["u*y + x", "v*z + x + 1", "v*z - u*y + 1"]),
        ("non_monotonic", ["(u + 1)*y - x", "u*z + x"]),
        ("illustrative", [
            "a^2*y^2 + (2*b - a)*y + (a^3 + a^2*b - a*b + 2*b^2)*z",
            "4*b^2*x - (a + 2*b)*y^2 + y - (a^2 + 3*a*b + 2*b^2 - b)*z",
            "(a - 2*b)*x + y^2 + (a + b)*z",
        ]),
    ],
)  # fmt: skip
def test_canonical_bases_that_the_paper_prints(name, expected):
    ideal = examples.ideal(name)
    assert list(MinimalCGB(ideal).canonical()) == [monic(ideal.ring()(p)) for p in expected]


def test_the_canonical_basis_on_a_segment_ignores_its_description():
    f, g = examples.ideal("montes_3").gens()
    first = MinimalCGB([f, g], segment="a*b = 0, c != 0")
    second = MinimalCGB([g, f - g * f.parent().gen()], segment="a^2*b*c = 0, c^3 != 0")
    assert first.canonical() == second.canonical()


@pytest.mark.long
def test_results_ignore_the_hash_seed():
    code = (
        "from sage_mcgb import *; M = MinimalCGB(examples.ideal('s12'));"
        "print(M.groebner_system(), M.canonical().to_json(), M.smallest(), M.explain())"
    )
    first, second = (python("-c", code, env={"PYTHONHASHSEED": seed}) for seed in "12")
    assert first.returncode == 0
    assert first.stdout == second.stdout
