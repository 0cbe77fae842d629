"""Results do not depend on the engine, and modular lifts lie in the ideal, whatever the prime is."""

from math import inf

import checker
import pytest
from sage.rings.rational_field import QQ

from benchmarks import points
from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, examples
from sage_mcgb.core.rings import engines, modular_lifts
from sage_mcgb.core.rings.block_ring import graded_ring
from sage_mcgb.strategy import overridden

P, Q = 32003, 32009


@pytest.mark.parametrize(
    ("generator", "equation", "target"),
    [
        (f"v0^2 - v1/{P}", "v1 - 1", f"v0^2 - 1/{P}"),  # a denominator
        (f"v1*v0^2 + {P}*v0 + v1", "v1", "v0"),  # no member modulo P
        ("v1*v0^2 + v0 + v1", "v1", f"v0 + {P}*v1*v0"),  # a product is missing modulo P
    ],
)
def test_a_lift_is_right_or_withheld(generator, equation, target):
    ring = graded_ring(QQ, 2)
    f, e, g = map(ring, (generator, equation, target))
    assert modular_lifts.modular_lifts([f], [e], [g], P) is None
    (lift,) = modular_lifts.modular_lifts([f], [e], [g], Q)
    assert lift in ring.ideal(f) and lift - g in ring.ideal(e)


@pytest.mark.parametrize("words", [0, inf], ids=["by linear algebra", "by Singular"])
@pytest.mark.parametrize("name", ["s12", "s16", "montes_3"])
def test_lifts_in_degrevlex(name, words):
    F = list(examples.ideal(name).gens())
    with overridden(race_from_bezout=0, modular_lifts_from_words=words):
        G = list(MinimalCGB(F))
    assert checker.is_faithful(G, F, F[0].parent())
    assert checker.find_gap(G, F[0].parent(), checker.reference_segments(F)) is None


def test_the_check_of_the_benchmarks_finds_a_missing_member():
    F = list(examples.ideal("s12").gens())
    cases = ComprehensiveGroebnerSystem(F, faithful=False)
    assert points.verdicts(F, cases) == points.verdicts(F, MinimalCGB(F)) == {"right": len(cases)}
    assert points.verdicts(F, MinimalCGB(F[1:]))["WRONG"]


@pytest.mark.parametrize("options", [{}, {"processes": 2}])
def test_results_do_not_depend_on_the_engine(options, monkeypatch):
    F = examples.ideal("s12")
    expected = str(ComprehensiveGroebnerSystem(F, faithful=False))
    monkeypatch.setattr(engines, "ENGINES", ("homogeneous",))
    with overridden(race_from_bezout=0):
        assert str(ComprehensiveGroebnerSystem(F, faithful=False, **options)) == expected


def test_a_basis_may_be_continued_from_the_one_above(caplog):
    F = examples.ideal("s12")
    with overridden(costly_from_terms=0):
        expected = str(ComprehensiveGroebnerSystem(F, faithful=False))
        with (
            overridden(race_from_bezout=0, race_again_from_seconds=0, head_start_seconds=25),
            caplog.at_level("INFO", "sage_mcgb"),
        ):
            assert str(ComprehensiveGroebnerSystem(F, faithful=False)) == expected
    assert "engine continued" in caplog.text


@pytest.mark.parametrize("racing", [engines.ENGINES, ("homogeneous",)])
def test_exponents_that_grow_past_16_bits(racing, monkeypatch):
    monkeypatch.setattr(engines, "ENGINES", racing)
    try:
        where = MinimalCGB("x - a^256, x^256 - 1, y - b", "a,b").where_solvable()
    except NotImplementedError as error:
        assert "exponent" in str(error)
    else:
        assert (-1, 5) in where and (2, 5) not in where and (0, 0) not in where
