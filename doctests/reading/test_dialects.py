"""Systems from other programs, doubtful text, and the advice that errors give."""

import re
from contextlib import suppress

import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR
from support import tower

from sage_mcgb import AmbiguousInputWarning, MinimalCGB, ParametricSegment, verify_basis
from sage_mcgb.__main__ import main

pytestmark = pytest.mark.filterwarnings("error::sage_mcgb.AmbiguousInputWarning")
R = tower("a,b", "x,y", "degrevlex")
(x, y), (a, b) = R.gens(), R.base_ring().gens()
SYSTEM = [a * x**2 - 1, x * y - b]
QUARTER = QQ((1, 4))


@pytest.mark.parametrize(
    "text",
    [
        "Solve[a x^2 == 1 && x y == b, {x, y}]",
        "(* two\n lines *) sol = Reduce[{a x^2 == 1,\n y x == b}, {x, y}, Complexes] // Simplify",
        "eqs = {a (x x) == 1, (x y == b)};\nSolve[eqs, {x, y}]",
        "solve({a*x^2 = 1, x*y = b}, {x, y});",
        "restart; with(Groebner):\nf := a*x^2\n - 1: eq := x*y = b;\nsolve([f, eq], [x, y]);",
        "solve([a*x^2 == 1, x*y == b], x, y)",
        "R = QQ[a,b][x,y] -- the ring\nI = ideal(a*x^2-1,x*y-b)\ngens gb I",
        "A = frac(QQ[a,b]); R = A[x,y]; f = x*y; ideal {a*x^2-1, f-b}",
    ],
)
def test_a_text_that_names_its_unknowns(text):
    assert MinimalCGB(text).generators() == MinimalCGB([text]).generators() == SYSTEM
    assert MinimalCGB(text).ring() is R


@pytest.mark.parametrize(
    "text",
    [
        "{a x^2 == 1, x y == b}",
        "a x^2 == 1 && x y == b",
        "ideal(a*x^2-1, x*y-b)",
        "f1 := a*x^2 - 1\nf2 := x*y = b;",
        "F = [a*x^2 - 1,\n x*y - b]",
        "x,y,a,b\n0\na*x^2\n-1,\nx*y-b\n",
        "a*x^2 - 1 // 2nd degree\nx*y - b // (the other one)",
    ],
)
def test_other_texts(text):
    assert MinimalCGB(text, "a,b").generators() == SYSTEM


def test_an_msolve_file_gives_the_field_and_the_order_of_the_names():
    M = MinimalCGB("y, x, a\r\n7\r\na*x+8,\r\ny", "a")
    assert (M.ring().variable_names(), str(M.generators())) == (("y", "x"), "[a*x + 1, y]")
    assert M.ring().base_ring().base_ring() is GF(7)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a*x^2 - 1//4", [a * x**2 - QUARTER]),
        ("a*x - 1 // 4, x//(2*2) // half", [a * x - QUARTER, QUARTER * x]),
        ("x-0.5,0.25*y", [x - 2 * QUARTER, QUARTER * y]),
        ("0.25*x-1,2*y", [QUARTER * x - 1, 2 * y]),
    ],
)
def test_slashes_and_commas(text, expected):
    assert MinimalCGB(text, "a,b", variables="x,y").generators() == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"\frac{a}{2} x^2 = 1", "LaTeX"),
        ("a x_{1} = 1", "LaTeX"),
        ("P<x,y> := PolynomialRing(Rationals(), 2); I := ideal<P | x>;", "Magma"),
        ("R.<x> = QQ[]", "Sage or Python"),
        ("Solve[a x == 1, x, Reals]", "remove the rest"),
        ("Solve[Sin[x] == a, x]", "function"),
        ("f = a x; a = 2; Solve[f == 1, x]", "defined after its use"),
        ("ideal(x); ideal(a)", "second system"),
        ("d := a^2\nd*x = 1", "label"),
        ("x - 1,000.5*a", "comma between digits"),
        ("x/1//4", "ambiguous"),
        ("x,a\n6\na*x", "characteristic"),
        ("a*x\0 - 1", "NUL"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ValueError, match=words):
        MinimalCGB(text, "a")


@pytest.mark.parametrize(
    ("text", "names", "words"),
    [
        ("x^2+y^2=9, y=kx+5", {"parameters": "k"}, r"kx is read as one name.*write k\*x"),
        ("x^2+y^2=9, y=kx+5", {"parameters": "k"}, "parameter k occurs nowhere"),
        ("ax^2 + bx + c", {"variables": "x"}, r"write a\*x"),
        ("a*x + y, ax2 + xy", {"parameters": "a"}, r"write a\*x\^2"),
        ("f1 = a*x^2+y-1\nf2 = x*y-a", {"parameters": "a"}, "f1, f2 as names.*f1 := "),
        ("eq1 = a*x - 1", {"variables": "x"}, "eq1 := "),
        ("a*x - pi", {"parameters": "a"}, "not as a constant"),
        ("Solve[a x == I, x]", {}, "not as a constant"),
        ("x - b//a", {"parameters": "b"}, "read as the start of a comment"),
        ("a*x - 1 // (2)", {"parameters": "a"}, "read as the start of a comment"),
    ],
)
def test_warnings(text, names, words):
    with pytest.warns(AmbiguousInputWarning) as caught:
        M = MinimalCGB(text, **names)
    messages = [str(warning.message) for warning in caught]
    assert any(re.search(words, message) for message in messages)
    assert {warning.filename for warning in caught} == {__file__}
    for shown in (M, M.groebner_system(), M.simplify(), MinimalCGB.from_json(M.to_json())):
        assert all(message in repr(shown) for message in messages)
    assert "warning" in M._latex_()
    if "//" not in text:
        settled = MinimalCGB(text, M.parameters(), variables=M.variables())
        assert settled == M and "warning" not in str(settled)


@pytest.mark.parametrize(
    "text",
    ["y = a*x + 5", "x1 = a*t, x2 = t^2", "a*x + x1 + x2", "alpha*a + beta", "a*s1 + c1*l2 + l"],
)
def test_no_warning_about_plain_text(text):
    assert "warning" not in str(MinimalCGB(text, "a"))


def test_other_entry_points_warn_too(capsys):
    with pytest.warns(AmbiguousInputWarning, match=r"a\*b"):
        ParametricSegment("ab = 1, a != b")
    with pytest.warns(AmbiguousInputWarning):
        assert "warning" in str(verify_basis("ax + a + x", parameters="a"))
    assert main(["x^2 + k, kx + 5", "--parameters", "k", "--format", "json"]) == 0
    assert capsys.readouterr().err.startswith("warning: kx is read as one name")


def test_vectors_matrices_and_sympy():
    A, X, right = matrix([[a * x, 0], [y, 0]]), vector([x, y]), vector([1, b])
    sx, sy, sa, sb = sympy.symbols("x y a b")
    for F in (
        A * X - right,
        A * X.column() - right.column(),
        [A * X - right],
        vector([SR(f) for f in SYSTEM]),
        [sympy.Eq(sa * sx**2, 1), sympy.Poly(sx * sy - sb, sx)],
        sympy.Eq(sympy.Matrix([sa * sx**2, sx * sy]), sympy.Matrix([1, sb])),
    ):
        assert MinimalCGB(F, [sa, sb]).generators() == SYSTEM
    M = MinimalCGB(sx / (4 * sa) - 1, sa, segment=sympy.Ne(sa, 1))
    assert M.segment() == ParametricSegment("a != 0, a != 1")
    assert str(M.specialize({sa: sympy.Rational(1, 2)})) == "[x - 2]"
    for bad, words in [
        (sympy.sin(sx), "not a polynomial"),
        ((0.1 + 0.2) * sx, "inexact"),
        (sx > 1, "ineq"),
    ]:
        with pytest.raises(ValueError, match=words):
            MinimalCGB([bad, sx], [])


def test_results_give_their_ideal():
    M = MinimalCGB(SYSTEM)
    assert list(M.ideal().gens()) == list(M.groebner_system().ideal().gens()) == list(M)
    assert MinimalCGB(M.ideal()).canonical() == M.canonical()
    assert list(M.groebner_system()[0].ideal().gens()) == M.groebner_system()[0].basis()
    assert set(SYSTEM) <= set(MinimalCGB(SYSTEM, segment="a = 0").ideal().gens())


def test_an_ideal_that_sage_has_collapsed_is_refused():
    sa, sx, sy = SR.var("a,x,y")
    line, functions = QQ["a"].fraction_field()["x"], QQ["a,x"].fraction_field()
    for ring, polys in [
        (SR, [sa * sx - 1, sy - sx]),
        (line, [line("a*x - 1"), line("x - 1")]),
        (functions, [functions("x/a - 1"), functions("x - 2")]),
    ]:
        with pytest.raises(ValueError, match="pass the list"):
            MinimalCGB(ring.ideal(polys), "a")
        assert len(MinimalCGB(polys, "a").generators()) == 2


def test_boolean_polynomials_and_quotients():
    plain = GF(2)["a,x"]
    rings = [plain.quotient([u**2 + u for u in plain.gens()], "a,x")]
    with suppress(ImportError):  # a small installation of passagemath has none
        from sage.rings.polynomial.pbori.pbori import BooleanPolynomialRing

        rings.append(BooleanPolynomialRing(2, "a,x"))
    for ring in rings:
        for F in ([ring.gen(0) * ring.gen(1) + 1], ring.ideal(ring.gen(0) * ring.gen(1) + 1)):
            with pytest.raises(TypeError, match=r"cover_ring.*defining_ideal"):
                MinimalCGB(F, "a")
        relations = ring.defining_ideal().gens()
        M = MinimalCGB([ring.cover_ring()("a*x + 1"), *relations], "a")
        assert M.where_solvable() == ParametricSegment([plain("a + 1")], ring=GF(2)["a"])


def _solvable(*arguments, **options):
    return str(MinimalCGB(*arguments, **options).where_solvable())


@pytest.mark.parametrize(
    ("wrong", "advice", "followed", "expected"),
    [
        (
            lambda: MinimalCGB([a * x], segment=[a != 0]),
            'as a text, such as "a != 0"',
            lambda: _solvable([a * x], segment="a != 0"),
            "a != 0",
        ),
        (
            lambda: MinimalCGB([x * (x - a), x != 0]),
            "left - right",
            lambda: _solvable([x * (x - a), x - 1]),
            "a - 1 = 0",
        ),
        (
            lambda: MinimalCGB("x*(x - a), x != 0", "a"),
            r"t\*g = 1 in a new variable",
            lambda: _solvable("x*(x - a), t*x = 1", "a"),
            "a != 0",
        ),
        (
            lambda: MinimalCGB("x*(x - a)", "a", segment="x != 0"),
            r"t\*g = 1 in a new variable",
            lambda: _solvable("x*(x - a), t*x = 1", "a"),
            "a != 0",
        ),
        (
            lambda: MinimalCGB("x - a, a != 0", "a"),
            "as segment=",
            lambda: _solvable("x - a", "a", segment="a != 0"),
            "a != 0",
        ),
        (
            lambda: MinimalCGB("x - a", "a", segment="x = 1"),
            "add it to the equations",
            lambda: _solvable("x - a, x = 1", "a"),
            "a - 1 = 0",
        ),
        (
            lambda: MinimalCGB(matrix([[a, 0], [0, 1]])),
            r"pass A\*X - b",
            lambda: _solvable(matrix([[a, 0], [0, 1]]) * vector([x, y]) - vector([1, 1])),
            "a != 0",
        ),
        (
            lambda: MinimalCGB("a/x = 1", "a"),
            "multiply the equation",
            lambda: _solvable("a = x, t*x = 1", "a"),
            "a != 0",
        ),
        (
            lambda: MinimalCGB([SR(2).sqrt() - SR.var("a")], "a", field=QuadraticField(3, "r")),
            "field= that holds it",
            lambda: _solvable(
                [SR(2).sqrt() - SR.var("a")], "a", variables=[], field=QuadraticField(2, "r")
            ),
            "a - r = 0",
        ),
        (
            lambda: MinimalCGB("ring r=(9,a),x,lp; ideal F=ax+1;"),
            "write the prime, and pass the field=",
            lambda: _solvable("ring r=(3,a),x,lp; ideal F=ax+1;", field="GF(9,t)"),
            "a != 0",
        ),
        (
            lambda: MinimalCGB("x - a"),
            r"parameters=\[\] means",
            lambda: _solvable("x - a", parameters=[]),
            "all parameter values",
        ),
    ],
)
def test_following_the_advice_works(wrong, advice, followed, expected):
    with pytest.raises((ValueError, TypeError), match=advice):
        wrong()
    assert followed() == expected


def test_a_stray_nul_in_a_file(tmp_path):
    for text in ("a*x^2 + y\nx*y - \0a\n", "ring r=(0,a),x,lp;\nideal F=\0ax;"):
        (tmp_path / "s").write_text(text)
        with pytest.raises(ValueError, match=r"line 2.*NUL.*delete it"):
            MinimalCGB(tmp_path / "s", "a")
        assert MinimalCGB(text.replace("\0", ""), "a")
