"""The command line."""

import pytest
from support import python

from sage_mcgb import MinimalCGB, examples
from sage_mcgb.__main__ import main

WEISPFENNING = ["u*y+x", "v*z+x+1", "--parameters", "v,u", "--variables", "z,y,x", "--order", "lex"]


def test_it_prints_the_basis_and_the_system():
    done = python("-m", "sage_mcgb", *WEISPFENNING)
    assert (done.returncode, done.stderr) == (0, "")
    assert "f3 = v*z - u*y + 1" in done.stdout
    assert "v = 0, u = 0 " in done.stdout


def test_standard_input():
    done = python("-m", "sage_mcgb", "--file", "-", input="ring r=(0,a),(x),lp; ideal F=ax2+1;")
    assert "f1 = a*x^2 + 1" in done.stdout


def test_formats(capsys):
    assert main([*WEISPFENNING, "--format", "json"]) == 0
    assert MinimalCGB.from_json(capsys.readouterr().out) == MinimalCGB(
        examples.ideal("weispfenning")
    )
    assert main(["--example", "weispfenning", "--format", "latex"]) == 0
    assert r"f_{3} = v z - u y + 1" in capsys.readouterr().out


def test_file_field_segment_and_a_leading_minus(tmp_path, capsys):
    (tmp_path / "system").write_text("-a*x+6\n", encoding="utf-16")
    options = ["--parameters", "a", "--field", "GF(5)", "--segment", "-a != 0"]
    for source in (["-a*x+6"], ["--file", str(tmp_path / "system")]):
        assert main(source + options) == 0
        output = capsys.readouterr().out
        assert "f1 = a*x + 4" in output and "on the segment: a != 0" in output


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["a*x"], 2, "--parameters"),
        (["open('ran', 'w')", "--parameters", "a"], 2, "unexpected character"),
        (["x", "--parameters", "a", "--field", "GF(6)"], 2, "prime power"),
        (["x", "--parameters", "a", "--field", "RR"], 2, "cannot read the field"),
        (["--file", "missing"], 2, "cannot read missing"),
        (["a*x", "--parameters", "a", "--timeout", "0"], 3, "time limit"),
    ],
)
def test_errors(arguments, status, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == status
    output = capsys.readouterr()
    assert words in output.err
    assert (output.out, list(tmp_path.iterdir())) == ("", [])


@pytest.mark.parametrize(
    "words",
    ["-o lex", "-olex", "-order=dp", "-p a", "-v x,y", "-t 5", "-f my-system.txt", "-a ksw"],
)
def test_a_short_option_is_not_taken_for_an_equation(words, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["a*x", "--parameters", "a", *words.split()])
    assert f"is no option; write --{words[1]}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "member"),
    [("-x", "x"), ("-v a*v+x", "v"), ("-t", "t"), ("-o+x", "o - x"), ("-a x", "a")],
)
def test_a_negated_equation(words, member, capsys):
    assert main(["a*x", *words.split(), "--parameters", "a"]) == 0
    assert f"= {member}\n" in capsys.readouterr().out
