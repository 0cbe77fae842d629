"""Input as people have it: text, files, scripts, symbolic expressions and fractions."""

import codecs
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR
from support import python, tower

from sage_mcgb import MinimalCGB, ParametricSegment

R = tower("a,b", "x,y")
(x, y), (a, b) = R.gens(), R.base_ring().gens()
CLEAN = [a * x**2 + b * y - 1, x * y - QQ((1, 10)) * b]
SCRIPT = "ring r = (0,a,b),(x,y),lp;\n"


def solve(F, **options):
    return MinimalCGB(F, "a,b", variables="x,y", order="lex", **options)


def read(text):
    return solve(text, segment="1 = 0").generators()


@pytest.mark.parametrize(
    "text",
    [
        ["a*x^2 + b*y - 1", "x*y - b/10"],
        ["a*x**2 + b*y == 1", "  x * y=0.1*b "],
        ["a·x² + b⋅y − 1", "x\u00a0×\u202fy – 1e-1b"],
        ["𝑎∗𝑥² + 𝑏∗𝑦 = 1\n", "(x)(y) - .1(b)"],
        "a*x^2 + b*y - 1, x*y - b/10",
        "[a*x^2 + b*y\n - 1,\n x*y - b/10]\n",
        "# two lines\n\na*x^2 + b*y = 1  // first\r\nx*y -\r  b/10;\n",
        "-1 + a*x^2 + b*y\n-b/10 + x*y",
        SCRIPT + "ideal F = ax2+by-1, xy-1/10b;",
    ],
)
def test_text_gives_the_same_as_clean_input(text):
    assert read(text) == CLEAN
    assert solve(text) == MinimalCGB(CLEAN)


def test_symbolic_input():
    sa, sb, sx, sy = SR.var("a,b,x,y")
    first, second = sa * sx**2 + sb * sy == 1, sx * sy - sb / 10
    assert solve([first, second]) == MinimalCGB(CLEAN)
    assert (
        MinimalCGB([first, CLEAN[1]]) == MinimalCGB([CLEAN[0], "x*y = b/10"]) == MinimalCGB(CLEAN)
    )
    assert MinimalCGB([first, second], [sa, sb], order="lex").ring() is R
    assert MinimalCGB(iter([first, second]), variables=(sx, sy), order="lex") == MinimalCGB(CLEAN)
    assert solve([sx / (sa - sb) == 1]) == solve([x - a + b], segment=[sa != sb])
    assert read([Fraction(1, 2), 3]) == [QQ((1, 2)), 3]
    for bad, words in [
        (sx.sin(), "not a polynomial"),
        (sx.sqrt(), "not a polynomial"),
        (sx**sa, "not a polynomial"),
        (1 / sx, "variable x is in a denominator"),
        ((0.1 + 0.2) * sx, "inexact"),
        (sx < 1, "inequalities"),
        (sx != 1, "new variable t"),
        (sa != 1, "segment="),
        (SR.var("w"), "'w' is not declared"),
        (sx ** (10**6), "limit"),
    ]:
        with pytest.raises(ValueError, match=f"polynomial 2.*{words}"):
            solve([sy, bad])


def test_symbolic_roots_are_right_in_a_new_process():
    script = """
from sage_mcgb import MinimalCGB
from sage.symbolic.ring import SR
from sage.rings.number_field.number_field import QuadraticField
a, x = SR.var("a,x")
field = QuadraticField(-1, "i")
assert MinimalCGB([a*x - SR(-1).sqrt()], "a", field=field) == MinimalCGB("a*x - i", "a", field=field)
assert ((6*a).sqrt() / 3).subs(a=6).expand() == 2
"""
    run = python("-c", script)
    assert run.returncode == 0, run.stderr


def test_denominators_become_conditions():
    fractions = PolynomialRing(R.base_ring().fraction_field(), "x,y", order="lex")
    X, Y = fractions.gens()
    expected = MinimalCGB([b * x + a * (a - 1) * y, y**2 - b], segment="a != 0, a != 1, b != 0")
    for F in (
        fractions.ideal(X / (a**2 - a) + Y / b, Y**2 - b),
        ["x/(a^2 - a) + y*b^-1", "y^2 - b"],
    ):
        M = solve(F)
        assert expected == M
        assert M.ring() is R
        assert "denominators of the input require a != 0, a - 1 != 0, b != 0" in repr(M)
        assert "denominators" in repr(M.groebner_system())
    assert solve("x/(1/a)").segment() == solve("x*a^2/a").segment() == ParametricSegment("a != 0")


def test_fields_for_text():
    assert MinimalCGB("x/2 + 7*a", "a", field="GF(7)").generators()[0].coefficients() == [GF(7)(4)]
    gaussian = QuadraticField(-1, "i")
    assert len(MinimalCGB("a*x + i, a*i*x - 1", "a", field=gaussian)) == 1
    assert len(MinimalCGB("a*x + i, a*i*x - 1", "a", field="QQ[i]/(i^2+1)")) == 1
    assert MinimalCGB("x^(8 - 1)", "", field=GF(7))[0].degree() == 7
    with pytest.raises(ValueError, match="division by zero"):
        MinimalCGB("x/7", "", field=GF(7))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + w", "column 5.*'w' is not declared"),
        ("x\ny + ab", r"line 2, column 5.*write a\*b"),
        ("y/x", "column 3.*variable x is in a denominator"),
        ("y*x^-1", "variable x is in a denominator"),
        ("x^(1/2)", "fractional power"),
        ("x^0.5", "fractional power"),
        ("x^a", "rational number"),
        ("xⁿ", "unexpected character"),
        ("sin(x)", "column 1.*function"),
        ("a(x + 1)", r"write a\*\("),
        ("x y", "no operator"),
        ("x 2", "no operator"),
        ("1/2x", "ambiguous"),
        ("0,5*x", "decimals with a point"),
        ("x\n+ y", "may continue"),
        ("x/(a - a)", "division by zero"),
        ("x +", "term is missing"),
        ("(x + 1", "never closed"),
        ("x + 1)", "closes nothing"),
        ("x = 1 = y", "one equation"),
        ("x <= 1", "inequalities"),
        ("__import__('os').system('true')", "unexpected character"),
        ("9^9^9^9", "limit"),
        ("x^32768", "limit of 32,767"),
        ("(x^200)^200", "limit of 32,767"),
        ("(9^30000)^30000", "limit"),
        ("1e999999999999", "limit"),
        ("(x + y + a + b + 1)^9999", "limit on work"),
        pytest.param("(" * 100_000 + "x" + ")" * 100_000, "nesting", id="parentheses"),
        pytest.param("x" + "^1" * 100_000, "nesting", id="powers"),
        pytest.param("x+" * 2_500_001, "5,000,000 characters", id="length"),
        (SCRIPT + "ideal F = x; F = F, y;", "never run"),
        (SCRIPT + "ideal F = x; for (int i = 1; i < 3; i++) { F[i] = y; }", "never run"),
        (SCRIPT + "minpoly = a2+1; ideal F = x;", "never run"),
        (SCRIPT + "ideal F = x; ideal G = y;", "second ideal"),
        (SCRIPT + "ideal F = x^2y;", "line 2.*exponent"),
        (SCRIPT + "ideal F = ax+w;", "'w' is not declared"),
        (SCRIPT, "no ideal"),
        ("ring r = (real,a),(x,y),lp; ideal F = x;", "no exact field"),
        ("ring r = 0,x(1..999999),lp; ideal F = 1;", "limit"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, words):
    with pytest.raises(ValueError, match=words):
        read(text)


def test_input_at_the_limits_passes():
    assert read("(" * 100 + "x" + ")" * 100) == [x]
    assert read("-" * 50_000 + "x^32767") == [x**32767]
    assert read("+".join(["x"] * 20_000)) == [20_000 * x]
    assert read("9" * 5000 + "*x") == [(10**5000 - 1) * x]
    assert read("2^3^2*x, -x^2, x/2/3, 007*x") == [512 * x, -(x**2), QQ((1, 6)) * x, 7 * x]


@pytest.mark.parametrize(
    "text", ["a*x² + b*y − 1\nx*y = 0.1*b\n", SCRIPT + "ideal F = ax2+by-1,\n xy-b/10;"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_files(tmp_path, text, newline, encoding):
    path = tmp_path / "system.txt"
    path.write_bytes(("// Gröbner\n\n" + text).replace("\n", newline).encode(encoding))
    assert read(path) == CLEAN


def test_a_name_e_is_not_taken_for_an_exponent():
    with pytest.raises(ValueError, match="ambiguous"):
        MinimalCGB("2e+1*x", "e")


def test_an_empty_file_is_refused(tmp_path):
    (tmp_path / "empty").write_text("# nothing\n")
    with pytest.raises(ValueError, match="holds no polynomial"):
        read(tmp_path / "empty")


def test_unreadable_files(tmp_path):
    (tmp_path / "cut").write_bytes(codecs.BOM_UTF16_LE + b"x")
    for name, words in [
        ("missing", "cannot read"),
        ("cut", "not a text file"),
        (".", "cannot read"),
    ]:
        with pytest.raises(ValueError, match=words):
            read(tmp_path / name)


@pytest.mark.parametrize(
    "body", ["2x^2", "xy^2", "ax2^2", "3/2x^2+2/3^2", "x/2/3", "x^2^3", "-x^2+(a+b)*y3", "1/2a*x"]
)
def test_scripts_are_read_as_singular_reads_them(body):
    from sage.interfaces.singular import singular

    singular.eval(SCRIPT + "short = 0;")
    assert read(f"{SCRIPT}ideal F = {body};") == [R(singular.eval(f"poly({body});"))]


def test_a_script_declares_everything(tmp_path):
    marker = tmp_path / "ran"
    M = MinimalCGB(
        f"""LIB "grobcov.lib"; /* a; comment */ system("sh", "touch {marker}");
        ring R = (7, a(1..2)), (x(1..2), y), (wp(1,2), lp(1));
        poly f = a(1)*x(1) + x(2);
        ideal F = f^2, a(2)*y - 1;
        ideal G = std(F); cgsdr(F);"""
    )
    ring = M.ring()
    assert ring.variable_names() == ("x_1", "x_2", "y")
    assert ring.base_ring().base_ring() is GF(7)
    assert ring.term_order().blocks()[0].weights() == (1, 2)
    assert M.generators() == [ring("(a_1*x_1 + x_2)^2"), ring("a_2*y - 1")]
    assert not marker.exists()


expressions = st.recursive(
    st.sampled_from(["x", "y", "a", "b", "0", "1", "12", "(2/3)"]),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from(["+", " - ", "*", "*-"]), inner).map("".join),
        st.tuples(inner, st.sampled_from(["", "^2", "**3", "^0"])).map(lambda p: f"({p[0]}){p[1]}"),
    ),
    max_leaves=8,
)


@settings(max_examples=200)
@given(expressions)
def test_the_parser_agrees_with_sage(text):
    assert sum(read(text)) == R(text)


@settings(max_examples=1000)
@given(
    st.sampled_from(["", SCRIPT + "ideal F =", "ring r = "]),
    st.lists(
        st.sampled_from([*'xyab019+-*/^()[]{}=,;. \n#e²⁻₁−\\\0é"', "**", "!=", "lp", "or"]),
        max_size=14,
    ),
)
def test_any_text_is_read_or_clearly_refused(start, pieces):
    try:
        assert all(p.parent() is R for p in read(start + "".join(pieces)))
    except ValueError as error:
        assert str(error).startswith("the text")
