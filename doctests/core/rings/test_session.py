"""Large counts and exponents, and the state of the user's session."""

import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.libs.singular.option import opt, opt_ctx
from support import python

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, examples, verify_basis


def test_counts_do_not_wrap():
    cubes = ComprehensiveGroebnerSystem("x^1300-a, y^1300-1, z^1300-1", "a")
    assert cubes[0].number_of_solutions() == 1300**3 and str(1300**3) in str(cubes)
    bits = ComprehensiveGroebnerSystem(["y-a", *(f"x{i}^2-x{i}" for i in range(70))], "a")
    assert bits[0].number_of_solutions() == 2**70


@settings(max_examples=60)
@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), max_size=5))
def test_counts_agree_with_a_list_of_the_monomials(corners):
    corners += [(5, 0, 0), (0, 4, 0), (0, 0, 5)]
    F = ["x^{}*y^{}*z^{}".format(*corner) for corner in corners]
    below = [
        e
        for e in product(range(5), repeat=3)
        if not any(min(map(int.__sub__, e, c)) >= 0 for c in corners)
    ]
    assert ComprehensiveGroebnerSystem(F, [])[0].number_of_solutions() == len(below)


def right_or_refused(call, is_right):
    try:
        found = call()
    except NotImplementedError as error:
        assert "exponent" in str(error)
    else:
        assert is_right(found)


@pytest.mark.parametrize("n", [200, 256, 1024])
@pytest.mark.parametrize("spare", ["", ",w", ",w,v", ",w,v,u,t"])
def test_exponents_do_not_wrap(n, spare):
    names = {"parameters": "a", "variables": "z,x,y" + spare, "order": "lex"}
    right_or_refused(
        lambda: verify_basis([f"x-y^{n}", f"x^{n}-y^{n}"], [f"x-y^{n}"], **names),
        lambda verdict: not verdict.is_faithful(),
    )
    for algorithm in ("lift", "ksw"):
        right_or_refused(
            lambda: MinimalCGB(f"a*x-y^{n}, z-x^{n}", algorithm=algorithm, **names).specialize([1]),  # noqa: B023
            lambda basis: basis[0].degree() == n * n,
        )
    right_or_refused(
        lambda: MinimalCGB(f"x-y^{n}*z", **names).where_contains(f"x^{n} = y^{n}"),
        lambda where: not where,
    )


def test_an_exponent_that_fits_is_right():
    M = MinimalCGB("a*x-y^200, z-x^200", "a", variables="z,x,y,w", order="lex")
    assert list(map(str, M.specialize([1]))) == ["z - y^40000", "x - y^200"]


@pytest.mark.parametrize("name", ["n", "R", "v0", "w0", "i", "ring"])
@pytest.mark.parametrize("field", ["QQ[{0}]/({0}^2+1)", "GF(49,{0})"])
def test_any_name_for_the_generator_of_the_field(name, field):
    M = MinimalCGB(f"(a^2-{name})^2, b^2-3, x", "a,b", field=field.format(name))
    expected = MinimalCGB("(a^2-t)^2, b^2-3, x", "a,b", field=field.format("t"))
    assert str(M.where_solvable()) == str(expected.where_solvable()).replace("t", name)
    assert "a^4" not in str(M.where_solvable())


@pytest.mark.parametrize(
    "option", ["prot", "notBuckets", "notSugar", "sugarCrit", "oldStd", "fastHC"]
)
@pytest.mark.long
def test_no_option_of_singular_matters(option, capfd):
    def answers():
        M = MinimalCGB(examples.ideal("s12"))
        return M.to_json(), M.simplify(), str(M.groebner_system()), M.specialize((1, 2, 3, 4))

    expected = answers()
    with opt_ctx(**{option: True}):
        assert answers() == expected
        assert opt[option]
    assert capfd.readouterr() == ("", "")


_WITH_LIBRARIES = """
from sage_mcgb import *
from sage_mcgb.showing import bars
from sage.libs.singular.function import lib
bars._DELAY_SECONDS = 0
for name in ("general.lib", "primdec.lib", "grobcov.lib", "elim.lib"):
    lib(name)
    M = MinimalCGB(examples.ideal("s12"), progress=True)
    print(len(M), ParametricSegment("a^2, a*b, b^2").equations())
"""


def test_libraries_may_be_loaded_and_bars_disabled():
    done = python("-c", _WITH_LIBRARIES, env={"TQDM_DISABLE": "1"}, timeout=120)
    assert done.stdout == "7 [a, b]\n" * 4, done.stderr


def test_a_path_object_on_the_path(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, Path(tmp_path)])
    with ThreadPoolExecutor(1) as pool:
        assert MinimalCGB("a*x - 1", "a", executor=pool) == MinimalCGB("a*x - 1", "a")


@pytest.mark.long
def test_ctrl_c_at_random_moments():
    code = "from benchmarks.interrupts import survived; print(survived(30)[0])"
    done = python("-c", code, timeout=300)
    assert done.stdout == "30\n", done.stderr


_ALARMS = """
import signal
from sage_mcgb import *
from cysignals.alarm import alarm, AlarmInterrupt
arm = examples.ideal("s12")
expected = MinimalCGB(arm)
for i in range(40):
    try:
        alarm(0.003 + i / 1000)
        while True:
            MinimalCGB(arm)
    except AlarmInterrupt:
        pass  # while the exception lives, old cysignals collects garbage for each integer
    assert MinimalCGB(arm) == expected
alarm(1000)
MinimalCGB(arm)
print(round(signal.alarm(0), -1))
"""


def test_sages_alarm_waits_for_a_safe_point_too():
    done = python("-c", _ALARMS, timeout=300)
    assert done.stdout == "1000\n", done.stderr
