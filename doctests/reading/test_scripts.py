"""Singular scripts as people write them, and against the real Singular."""

from collections import Counter

import pytest
from support import tower

from benchmarks import scripts
from sage_mcgb import MinimalCGB, ParametricSegment
from sage_mcgb.__main__ import main

pytestmark = pytest.mark.filterwarnings("error::sage_mcgb.AmbiguousInputWarning")
R = tower("a,b", "x,y")
(x, y), (a, b) = R.gens(), R.base_ring().gens()
RING = "ring r = (0,a,b),(x,y),lp;\n"
TWO = RING + "ideal F = ax+1; ideal G = by+1;"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("poly f(1)=x; f(1)=f(1)+a; ideal F=f(1),y;", [x + a, y]),
        ("poly ab; ab=x+1; ideal F=ab+y;", [x + 1 + y]),
        ("def xy=x+1; ideal F=xy+a;", [x + 1 + a]),
        ("int n=3; ideal F=n*x^n+(n+1)/2;", [3 * x**3 + 2]),
        ("poly f=x; ideal F=f; f=y;", [x]),
        ("ideal F; F[1]=ax; F[2]=y;", [a * x, y]),
        ("ideal H=x; ideal F=H,by; grobcov(F);", [x, b * y]),
        ("def L=cgsdr(ideal(ax,y));", [a * x, y]),
        ("ideal N=0; ideal F=ax; ideal G=std(F); list L=N,G;", [a * x]),
        ("ideal F=ax; cgsdr(F); F=F,y; execute(s);", [a * x]),
        ("ideal F=ax; exit; ideal G=y;", [a * x]),
        ("proc own(list #) { ideal F=y; F=F,x; return(#[1]); } ideal F=ax; own(F);", [a * x]),
        ("poly f=ax; ideal C=y; pdivi(f,C);", [y]),
    ],
)
def test_what_is_followed(body, expected):
    assert MinimalCGB(RING + body).generators() == expected


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("ideal F=x; F[size(F[1])+1]=a*y;", "never run"),
        ("poly f=x; poly g=y; f,g=g,a; ideal F=f,g;", "never run"),
        ("int a=3; ideal F=a*x+y;", "second meaning"),
        ("ideal F=(1+2)/2*x+y;", "rounds"),
        ("ideal F=2^40*x;", "overflows"),
        ("poly f=x; if(1){f=y;} ideal F=f;", "never run"),
        ("ideal F=x; proc p{F=y;} p(); cgsdr(F);", "never run"),
        ('ideal F=x; execute("F=y");', "never run"),
        ("ideal F=x; ideal G=std(F); cgsdr(G);", "never run"),
        ("ideal F=ideal(ax)+ideal(x);", "never run"),
        ("ideal F=x; list L; cgsdr(F,L);", "options"),
        ('ideal F=x; cgsdr(F); cgsdr(F,"null",ideal(a));', "keep one"),
        ("qring q=std(ideal(x2)); ideal F=x;", "never run"),
    ],
)
def test_what_is_refused(body, words):
    with pytest.raises(ValueError, match=words):
        MinimalCGB(RING + body)


def test_short_monomials_and_division_need_singulars_names():
    with pytest.raises(ValueError, match="'x2' is not declared, or it has several letters"):
        MinimalCGB("ring r=(0,a),(x1,x2),lp; ideal F=2x2;")
    with pytest.raises(ValueError, match="drops the remainder"):
        MinimalCGB("ring r=0,(x,a),lp; ideal F=x/a;", "a")


def test_the_conditions_of_a_call_are_the_segment():
    script = RING + 'ideal F=ax+b; ideal N=b; cgsdr(F,"can",0,"null",ideal(a),"nonnull",N);'
    assert MinimalCGB(script).segment() == ParametricSegment("a = 0, b != 0")
    assert MinimalCGB(script, segment="b^2 = b").segment() == ParametricSegment("a = 0, b = 1")


def test_a_script_with_everything_around_the_system(tmp_path):
    script = """// Gröbner
        LIB "own.lib"; "A TITLE; with a ring r = in it"; echo = 2;
        if(defined(R)){kill R;}
        link out = "result.txt"; int runs = 15; intvec switches = 1, 0, 1;
        ring R = (0,a,b),(x,y),ip; short=0;
        ideal polys = ax-1,
            by;;
        ideal N = 0; list nonnull = list(b); ideal G; list L;
        (G, L) = own(N, nonnull, polys, runs, out);
        for (int i = 1; i < runs; i++) { print(i); }
        """
    for comment, encoding in [
        ("Грёбнер…", "koi8-r"),
        ("表グレブナー", "shift_jis"),
        ("基…", "gbk"),
    ]:
        data = script.replace("Gröbner", comment).encode(encoding, "ignore")
        (tmp_path / "s").write_bytes(data)
        M = MinimalCGB(tmp_path / "s")
        assert list(map(str, M.generators())) == ["a*x - 1", "b*y"]
        assert M.ring().term_order().name() == "invlex"
    assert "line 8: list nonnull = list(b); line 9: (G, L) = own(" in str(M.groebner_system())
    assert "skipped" in str(MinimalCGB.from_json(M.to_json())) and "print" not in str(M)


def test_an_ideal_is_chosen_by_name(tmp_path, capsys):
    with pytest.raises(ValueError, match="which of F, G is meant, as in ideal='F'"):
        MinimalCGB(TWO)
    assert MinimalCGB(TWO, ideal="G").generators() == [b * y + 1]
    with pytest.raises(ValueError, match="its ideals are: F, G"):
        MinimalCGB(TWO, ideal="H")
    with pytest.raises(ValueError, match="leave it out"):
        MinimalCGB("a*x", "a", ideal="F")
    (tmp_path / "s").write_text(TWO)
    assert main(["--file", str(tmp_path / "s")]) == 2
    assert "--ideal 'F'" in capsys.readouterr().err
    assert main(["--file", str(tmp_path / "s"), "--ideal", "F"]) == 0
    assert "f1 = a*x + 1" in capsys.readouterr().out


def test_a_note_is_escaped_in_latex():
    text = MinimalCGB(RING + r'ideal F=x; own(x^2, "}\\input{$%_");')._latex_()
    assert "input" in text and r"\input" not in text and "$" not in text
    assert text.replace(r"\{", "").count("{") == text.replace(r"\}", "").count("}")


def test_we_agree_with_singular_or_refuse():
    found = list(scripts.outcomes(1000))
    assert [script for script, outcome in found if outcome == "differ"] == []
    assert Counter(outcome for _, outcome in found)["agree"] > 300
