"""Results do not depend on the engine, and modular lifts lie in the ideal, whatever the prime is."""

import time
from contextlib import suppress
from math import inf
from unittest.mock import patch

import checker
import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from benchmarks import points
from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricSegment,
    examples,
)
from sage_mcgb.core.rings import engines, finite_quotient, modular_lifts
from sage_mcgb.core.rings.block_ring import graded_ring
from sage_mcgb.core.rings.packing import pack, unpack
from sage_mcgb.execution import races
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
    with overridden(large_from_bezout=0, modular_lifts_from_words=words):
        G = list(MinimalCGB(F))
    assert checker.is_faithful(G, F, F[0].parent())
    assert checker.find_gap(G, F[0].parent(), checker.reference_segments(F)) is None


def test_the_check_of_the_benchmarks_finds_a_missing_member():
    F = list(examples.ideal("s12").gens())
    cases = ComprehensiveGroebnerSystem(F, faithful=False)
    assert points.verdicts(F, cases) == points.verdicts(F, MinimalCGB(F)) == {"right": len(cases)}
    assert points.verdicts(F, MinimalCGB(F[1:]))["WRONG"]


def race_every_basis(monkeypatch):
    monkeypatch.setattr(engines._Experience, "expects_quick", lambda self, weight: False)


@pytest.mark.parametrize("options", [{}, {"processes": 2}])
def test_results_do_not_depend_on_the_engine(options, monkeypatch):
    F = examples.ideal("s12")
    expected = str(ComprehensiveGroebnerSystem(F, faithful=False))
    monkeypatch.setattr(engines, "ENGINES", ("homogeneous",))
    race_every_basis(monkeypatch)
    assert str(ComprehensiveGroebnerSystem(F, faithful=False, **options)) == expected


def test_a_basis_may_be_continued_from_the_one_above(caplog, monkeypatch):
    F = examples.ideal("s12")
    with overridden(costly_from_terms=0):
        expected = str(ComprehensiveGroebnerSystem(F, faithful=False))
        race_every_basis(monkeypatch)
        with (
            overridden(head_start_seconds=25),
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


def by_one_engine(engine, F, parameters, monkeypatch):
    """Return the basis of an engine, and that of Sage."""
    problem = MinimalCGB(F, parameters, segment="1 = 0")._problem
    ring, generators = problem.ring, problem.generators
    expected = [g / g.lc() for g in ring.work.ideal(generators).groebner_basis()]
    QQ["p, q"].ideal("p").groebner_basis()  # Singular resets options on a change of ring
    monkeypatch.setattr(engines, "ENGINES", (engine,))
    with overridden(race_from_weight=0):
        found = engines.reduced_basis(ring, generators)
    return found, sorted(expected, key=lambda g: g.lm())


@pytest.mark.parametrize("engine", ["std", "homogeneous"])
@pytest.mark.parametrize("name", ["s12", "s16", "sato_suzuki_3", "ksw_s4", "p3p"])
def test_the_winner_of_a_race_does_not_matter(name, engine, monkeypatch):
    found, expected = by_one_engine(engine, examples.ideal(name), None, monkeypatch)
    assert found == expected


@pytest.mark.parametrize(
    ("F", "parameters"),
    [
        ("x^2 + y - a, y^2 + x*a - 2/3, a^2*x - y - 5", "a"),
        ("x^2 - a, y^2 - b, x*y + a - 1, a*b^2 + x - 7", "a,b"),
        ("(x - a)^2, y^3 - x*a, (a^2 - 2)^2", "a"),
        ("x^3 - a, x*a^2 - 1, 0*b", "a,b"),
    ],
)
def test_a_converted_basis(F, parameters, monkeypatch):
    found, expected = by_one_engine("converted", F, parameters, monkeypatch)
    assert found == expected


@pytest.mark.parametrize(
    "F",
    [
        f"x^2 - {finite_quotient.LARGE_PRIME}*a - 1, a^2 - x",
        f"{finite_quotient.LARGE_PRIME}*x^2 - a, a^2 - x",
    ],
)
def test_a_conversion_with_an_unlucky_prime_is_right_or_withheld(F, monkeypatch):
    with suppress(finite_quotient.UnluckyPrime):
        found, expected = by_one_engine("converted", F, "a", monkeypatch)
        assert found == expected


def test_a_segment_gets_the_other_engines_when_std_stalls(monkeypatch):
    attempt = engines._attempt

    def stalling(ring, polys, engine):
        return time.sleep(600) if engine == "std" else attempt(ring, polys, engine)

    monkeypatch.setattr(engines, "_attempt", stalling)
    with overridden(race_from_weight=0, head_start_seconds=0.01):
        segment = ParametricSegment("a^2*b = 1, a*b^2 = 1")
        assert (1, 1) in segment and (-1, 1) not in segment and segment.dimension() == 0


def test_quick_bases_stop_starting_children_and_a_long_one_brings_them_back():
    experience = engines._Experience(light=10)
    assert experience.expects_quick(10) and not experience.expects_quick(50)
    experience.learn(50, seconds=0)
    assert experience.expects_quick(60) and not experience.expects_quick(5000)
    experience.learn(8, seconds=60)
    assert not experience.expects_quick(8) and not experience.expects_quick(1)


def test_a_cover_starts_no_child_for_the_homogenisation_of_a_quick_basis(monkeypatch):
    monkeypatch.setattr(engines, "perf_counter", lambda: 1.0)  # every basis takes no time
    with patch.object(engines, "_raced", wraps=engines._raced) as raced:
        GroebnerCover(examples.ideal("bad_test"))
    assert not raced.called


def test_a_withdrawal_does_not_hide_an_error():
    def unsuited():
        raise races.Withdrawal

    with pytest.raises(ZeroDivisionError):
        races.race({"unsuited": unsuited, "failing": lambda: 1 / 0}, races.Schedule(1, 1, {}))


def test_a_finite_field_passes_between_processes_by_reference():
    """To rebuild it from a pickle, Sage would import hundreds of modules in the middle of a short call."""
    ring = MinimalCGB("a*x - 1", "a", field=GF(32003))._problem.ring
    poly = 5 * ring.work.gen(0) - 1
    data = pack([poly], ring)
    assert unpack(data, ring) == [poly] and b"factory" not in data
