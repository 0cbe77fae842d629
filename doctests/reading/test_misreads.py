"""Input that could be taken for another problem is read rightly, warned of, or refused by name."""

import pytest
import sympy
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.symbolic.assumptions import assume, forget
from sage.symbolic.ring import SR

from sage_mcgb import (
    AmbiguousInputWarning,
    ComputationTimeout,
    GroebnerCover,
    MinimalCGB,
    NotComprehensiveError,
    ParametricSegment,
    UnfinishedComputation,
    parametric_rank,
    solve_parametric,
    verify_basis,
)
from sage_mcgb.__main__ import main

pytestmark = pytest.mark.filterwarnings("error::sage_mcgb.AmbiguousInputWarning")


@pytest.mark.parametrize("modulus", [[1, 0, 0, 1, 1], [1, 1, 0, 0, 1], [1, 1, 1, 1, 1]])
def test_solutions_and_bases_read_a_point_alike(modulus):
    K, L = GF(4, "t"), GF(16, "s", modulus=modulus)
    F = "x = a - t, y^17 = 1"
    S, M = solve_parametric(F, "a", field=K), MinimalCGB(F, "a", field=K)
    for u in K.modulus().roots(L, multiplicities=False):
        expected = -M.specialize([u])[-1].constant_coefficient()  # it is 0 or 1
        assert [int(z["x"] == 1) for z in S.at([u])] == [int(expected == 1)] * 17


def test_values_in_two_fields_keep_their_meaning_or_are_refused():
    K, big = GF(4, "t"), GF(256, "w")
    M, outcomes = MinimalCGB("x = a - t, y = b", "a,b", field=K), set()
    for modulus in ([1, 0, 0, 1, 1], [1, 1, 0, 0, 1], [1, 1, 1, 1, 1]):
        L = GF(16, "s", modulus=modulus)
        for u in K.modulus().roots(L, multiplicities=False):
            try:
                is_zero = M.specialize([u, big.gen()])[0].is_monomial()
            except ValueError as error:
                outcomes.add("one extension" in str(error))
            else:
                assert is_zero == M.specialize([u, L.gen()])[0].is_monomial()
    assert outcomes == {True}


def real_values(S, point):
    return [z["x"] for z in S.at(point, real=True)]


@pytest.mark.parametrize(
    ("quality", "words", "expected"),
    [
        ("positive", "x > 0", [2]),
        ("nonnegative", "x >= 0", [0, 2]),
        ("negative", "x < 0", [-2]),
        ("nonpositive", "x <= 0", [-2, 0]),
        ("nonzero", "x != 0", [-2, 2]),
        ("real", "real answers only: x", [-2, 0, 2]),
    ],
)
def test_the_signs_of_sympy(quality, words, expected):
    x, a = sympy.Symbol("x", **{quality: True}), sympy.Symbol("a")
    for S in (solve_parametric(x**3 - a * x, [a]), solve_parametric("x^3 - a*x", variables=[x])):
        assert real_values(S, [4]) == expected
        assert words in str(S) and words in str(S.real_cases())
    x = sympy.Symbol("x")
    with sympy.assuming(getattr(sympy.Q, quality)(x)):
        assert real_values(solve_parametric(x**3 - a * x, [a]), [4]) == expected


@pytest.fixture
def symbols():
    yield SR.var("x,a,c")
    forget()


def test_the_assumptions_of_sage(symbols):
    x, a, c = symbols
    assume(x > 0, x < a, c > 0)
    S = solve_parametric([x**2 == 4], variables=[x], parameters=[a])
    assert (real_values(S, [3]), real_values(S, [1])) == ([2], [])
    assert "x > 0, x < a" in str(S) and "c > 0" not in str(S)
    assert real_values(solve_parametric("x^2 = a", "a"), [4]) == [-2, 2]
    with pytest.warns(AmbiguousInputWarning, match="x < a.*not honoured"):
        assert real_values(solve_parametric([x**2 == 4], []), []) == [2]


def test_the_domain_of_a_symbol(symbols):
    p, n = SR.var("positive_p", domain="positive"), SR.var("whole_n", domain="integer")
    assert [z[p] for z in solve_parametric([p**2 == 4], []).at([], real=True)] == [2]
    with pytest.warns(AmbiguousInputWarning, match="whole_n is integer"):
        solve_parametric([n**2 == 2], [])


def test_what_cannot_be_honoured_is_warned_of():
    x, a, p = sympy.Symbol("x"), sympy.Symbol("a", zero=False), sympy.Symbol("p", positive=True)
    assert MinimalCGB(a * x - 1, [a]).segment() == ParametricSegment("a != 0")
    assert list(parametric_rank([[a]])) == [1]
    for words, call in [
        ("p > 0", lambda: MinimalCGB(p * x - 1, [p])),
        ("p > 0", lambda: parametric_rank([[p]])),
        ("p > 0", lambda: ParametricSegment([p**2 - 1])),
        ("p > 0", lambda: solve_parametric(p * x - 1, [p], field="GF(5)")),
        ("a != 0", lambda: MinimalCGB(a * x - 1, [x], variables=[a])),
        ("n is integer", lambda: solve_parametric(sympy.Symbol("n", integer=True) * 2 - 1, [])),
        ("n is prime", lambda: solve_parametric(sympy.Symbol("n", prime=True) - 4, [])),
        ("n is imaginary", lambda: solve_parametric(sympy.Symbol("n", imaginary=True) - 4, [])),
        ("different symbols", lambda: solve_parametric(p - sympy.Symbol("p") + 1, [])),
    ]:
        with pytest.warns(AmbiguousInputWarning, match=f"{words}.*not honoured"):
            call()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *(
            (f"Solve[x == {v}, x]", "is a function")
            for v in ("Log[2]", "a Gamma[3]", "N[2]", "ArcTanh[2]", "Log(3)", "exp[2]")
        ),
        ("solve(a*x = 1, x, parametric)", "remove the rest"),
        ("solve(a*x = 1, AllSolutions)", "remove the rest"),
        ("solve(a*x = 1, x, someoption)", "remove the rest"),
        ("Solve[a x == 1, Rationals]", "remove the rest"),
        ("solve(x[1] = x_1 + a, x[1])", "another name"),
        ("x = sinh(a)", "sinh is a function"),
        ("x = sin a", "sin is a function"),
        (r"Solve[\[Alpha] x == 1, x]", "character of Mathematica"),
        ("eq1: a*x = 1; solve([eq1], [x]);", "Maxima"),
        ("eq1: a*x = 1$ eq2: y = 2$", "Maxima"),
        *(
            (text, "chemical reaction.*rate equation")
            for text in ("Y --> 2X", "A + B <-> C", "k1, E + S ⇌ C", "A → ∅")
        ),
        ("(declare-fun x () Real)\n(assert (> x 0))", "SMT-LIB"),
        ("(assert (= (* a x) 1))", "SMT-LIB"),
        ('<?xml version="1.0"?>\n<INTPS><poly>x-a</poly></INTPS>', "XML"),
        ('<?xml version="1.0"?><sbml level="3"></sbml>', "SBML"),
        ('["x - a", "y"]', "quotes"),
        ("x' = a*x", "differential equation"),
        ("x => a", ">="),
    ],
)
def test_a_refusal_names_the_cause(text, words):
    with pytest.raises(ValueError, match=words) as caught:
        solve_parametric(text, "a")
    assert "for a product" not in str(caught.value) and "LaTeX" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *(
            (f"x^2 = {c}*a", f"{c} is read as a name, not as a constant")
            for c in ("I", "i", "e", "oo")
        ),
        ("{x == Degree a}", "not as a constant"),
        ("x = sin*(a)", "not as a function"),
        ("x = sin^2(a)", "not as a function"),
        ("x = sqrt2*a", "not as a function"),
        ("dx/dt = a*x", "derivative"),
    ],
)
def test_a_doubtful_name(text, words):
    with pytest.warns(AmbiguousInputWarning, match=words):
        assert words in str(solve_parametric(text, "a"))


def test_indexed_names_are_still_read():
    assert len(solve_parametric("Solve[k[1] x[1] == C[2] + Km[1], x[1]]").ring().gens()) == 4
    assert len(solve_parametric("a*x + b*y = e, c*x + d*y = f", variables="x,y").ring().gens()) == 8
    with pytest.warns(AmbiguousInputWarning, match="indexed name"):
        solve_parametric("Solve[x == BellB[3], x]")


def test_the_order_of_the_arguments_of_sages_solve():
    x, y, a = SR.var("x,y,a")
    for equations, left in (
        ([x + y == 1, x == y], "no variable"),
        ([x + y == a], "variables are a"),
    ):
        with pytest.warns(AmbiguousInputWarning, match=f"x, y are read as the parameters.*{left}"):
            assert "parameters x, y" in str(solve_parametric(equations, [x, y]))
    assert "\nparameter a\n" in str(solve_parametric([x + y == a], [a]))
    with pytest.warns(AmbiguousInputWarning, match=r"read as \(a\)"):
        assert "parameters=" in str(verify_basis("a*x+1", "a", variables="x"))
    assert not verify_basis("a*x+1", "a", "a").is_faithful()


def test_a_cover_from_a_basis_is_the_cover():
    F = "a*x + b, c*x + d"
    cover, M = GroebnerCover(F, variables="x"), MinimalCGB(F, variables="x")
    with pytest.raises(ComputationTimeout) as caught:
        GroebnerCover.from_basis(M, timeout=0)
    for found in (
        GroebnerCover.from_basis(M),
        GroebnerCover.from_branches(M.groebner_system(), F, variables="x"),
        UnfinishedComputation.from_json(caught.value.to_json()).resume(),
    ):
        assert (type(found), found) == (GroebnerCover, cover)
    with pytest.raises(NotComprehensiveError):
        GroebnerCover.from_basis(F, variables="x")


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("a*x --solve --algorithm ksw", "--algorithm has no effect with --solve"),
        ("a*x --cover --dickson nonzero", "--dickson has no effect with --cover"),
        ("a*x --dickson nonzero", "--dickson has no effect without"),
        ("[[a]] --rank --order lex", "--order has no effect with --rank"),
        ("a*x --generators x", "--generators has no effect without --verify"),
        ("a*x --segment a=0 --segment=a=1", "--segment is given more than once"),
    ],
)
def test_no_option_is_ignored_in_silence(words, warning, capsys):
    assert main([*words.split(), "--parameters", "a"]) == 0
    assert f"warning: {warning}" in capsys.readouterr().err


def test_the_command_line_verifies(capsys):
    assert main(["u*x + 1", "x", "--parameters", "u", "--verify"]) == 0
    assert capsys.readouterr().out.startswith("faithful: yes; comprehensive: no")
    assert main(["x", "--generators", "-u*x", "--parameters", "u", "--verify"]) == 0
    assert capsys.readouterr().out.startswith("faithful: no")
