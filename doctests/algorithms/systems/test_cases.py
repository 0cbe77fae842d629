"""The cases without faithful bases, the generic branch, and the ways that make hard systems finish."""

import os
import pickle
import signal
from functools import partial
from math import inf
from unittest.mock import Mock

import checker
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from point_checks import assert_branch_right_at
from random_systems import every_point, systems
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from support import ARM, ENDLESS, Failing, each_system, tower

from benchmarks.systems import general_linear
from sage_mcgb import (
    Branch,
    ComprehensiveGroebnerSystem,
    MinimalCGB,
    ParametricSegment,
    WorkerError,
    examples,
    generic_branch,
    verify_basis,
)
from sage_mcgb.__main__ import main
from sage_mcgb.algorithms.bases import lift_on_demand
from sage_mcgb.algorithms.systems import dependent_parameters
from sage_mcgb.core.rings import engines
from sage_mcgb.core.rings.maps import SMALL_PRIME
from sage_mcgb.core.sets import residues
from sage_mcgb.strategy import overridden

cases = partial(ComprehensiveGroebnerSystem, faithful=False)
WAYS = {
    "direct": {"probe_from_bezout": inf},
    "generic": {"probe_from_bezout": 0, "short_probe_terms": 0, "direct_up_to_terms": 0},
    "inherited": {"costly_from_terms": 0},
}


def points_in(B, ring):
    return checker.points_of(ring, B.segment().equations(), B.segment().excluded())


@settings(max_examples=30)
@given(systems(), st.sampled_from(list(WAYS)))
def test_each_way_is_right_at_every_point(system, way):
    ring, F = system
    with overridden(**WAYS[way]):
        C, faithful = cases(F), ComprehensiveGroebnerSystem(F)
    assert checker.is_faithful(C.basis() + faithful.basis(), F, ring)
    for values, field in every_point(ring) + every_point(ring, 2)[::29]:
        (B,) = [B for B in C if values in B.segment()]
        assert_branch_right_at(B, F, ring, values, field)
        assert C.specialize(values) == checker.direct_basis(F, ring, values, field)
        for G in (B.basis(), faithful.branch_at(values).basis()):
            assert checker.is_basis_at(G, F, ring, values, field)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", ["s12", "s13", "bad_test", "higher_1", "s10"])
def test_each_way_over_the_rationals(name, way, override):
    override(**WAYS[way])
    F = examples.ideal(name).gens()
    C, ring = cases(F), F[0].parent()
    for B in C:
        for point in points_in(B, ring):
            assert_branch_right_at(B, F, ring, *point)
    assert checker.find_gap(C.basis(), ring, checker.reference_segments(F)) is None
    assert checker.is_faithful(C.basis(), F, ring)


CURVED = {  # a segment, and a way of inverting that it needs
    "points": ("a^2 = 2, b^2 = a + 1", "finite_inverse"),
    "points with a zero divisor": ("a^2 = b^2, b^3 = 2", "finite_inverse"),
    "double points": ("(a^2 + 1)^2 = 0, b^2 = a", "finite_inverse"),
    "a cone": ("a^2 + a*b + 2*b^2 = 0", "finite_inverse"),
    "a curve": ("a^2 = b^3 + 1", "_Inversion"),
    "two curves": ("(a^2 - b)*(a - b^2 - 1) = 0", "_Inversion"),
}


@pytest.mark.parametrize("field", [QQ, GF(5)], ids=str)
@pytest.mark.parametrize("name", CURVED)
def test_the_generic_way_on_a_curved_segment(name, field, monkeypatch, override):
    ring = tower("a,b", "x,y", "degrevlex", field)
    (a, b), (x, y) = ring.base_ring().gens(), ring.gens()
    F = [(a + b) * x**2 + y - a, (a - b) * x * y + b * y**2 - 1]
    segment, way = CURVED[name]
    monkeypatch.setattr(
        dependent_parameters, way, spy := Mock(wraps=getattr(dependent_parameters, way))
    )
    override(**WAYS["generic"])
    C = cases(F, segment=segment)
    assert spy.called
    assert checker.is_faithful(C.basis(), F, ring)
    if field is QQ:
        found = [(B, point) for B in C for point in points_in(B, ring)]
    else:
        found = [(B, p) for p in every_point(ring, 2) for B in C if p[0] in B.segment()]
    assert found
    for B, point in found:
        assert_branch_right_at(B, F, ring, *point)
        assert checker.is_basis_at(B.basis(), F, ring, *point)


@each_system("quick")
def test_the_generic_branch_is_dense_and_right(system):
    F, ring = system.polynomials(), system.ring()
    B = generic_branch(F)
    assert B.segment().equations() == []
    assert_branch_right_at(B, F, ring, *next(points_in(B, ring)))


@settings(max_examples=25)
@given(systems(), st.sampled_from([0, 5000]))
def test_the_generic_way_holds_at_each_point_of_its_branch(system, terms_of_cofactors):
    ring, F = system
    with overridden(probe_from_bezout=0, lifts_up_to_terms=terms_of_cofactors):
        B = generic_branch(F)
        assert checker.is_faithful(B.basis(), F, ring)
    for values, field in every_point(ring, 2)[::7]:
        if values in B.segment():
            assert_branch_right_at(B, F, ring, values, field)
            assert checker.is_basis_at(B.basis(), F, ring, values, field)


def test_a_segment_without_one_generic_branch():
    assert generic_branch("a*x - b", "a,b", segment="a = 0").number_of_solutions() == 0
    with pytest.raises(ValueError, match="components"):
        generic_branch("a*x - b", "a,b", segment="a*b = 0")
    with pytest.raises(ValueError, match="empty"):
        generic_branch("a*x - b", "a,b", segment="1 = 0")


def test_questions_lift_nothing(monkeypatch):
    F = examples.ideal("illustrative")
    M = MinimalCGB(F)
    for name in ("_lifts", "complete", "faithful_basis"):
        monkeypatch.delattr(lift_on_demand, name)
    C, f = cases(F), F.ring().gens()[-1]
    assert C.where_solvable() == M.where_solvable()
    assert (C.where_contains(f), C.specialize((1, 1))) == (
        M.where_contains(f),
        M.specialize((1, 1)),
    )
    assert all(B.reduced_basis() and B.number_of_solutions() >= 0 for B in C)
    assert "not faithful" in str(C) and "not faithful" in C._latex_() and len(C.plot())
    assert pickle.loads(pickle.dumps(C)) == C
    with pytest.raises(NameError):
        C.basis()


@pytest.mark.parametrize("way", WAYS)
def test_saved_cases_can_still_be_lifted(way, override):
    override(**WAYS[way])
    C = ComprehensiveGroebnerSystem.from_json(cases(ARM).to_json())
    assert verify_basis(C.minimal_basis(), ARM).is_minimal()
    B = Branch.from_json(C[-1].to_json())
    assert verify_basis(B.basis(), ARM, segment=B.segment()).is_comprehensive()
    override(share_after_seconds=0)
    assert cases(ARM, processes=2).to_json() == C.to_json()


def test_a_prime_proves_what_a_saturation_does(monkeypatch, override):
    answers, original = [], residues.has_point

    def checked(hull, inequations):
        found, rest = original(hull, inequations), hull
        for polys in inequations:
            kept = tuple(filter(None, map(rest.reduce, polys)))
            rest = rest.saturate(kept) if kept else rest.cut((rest.ring.work.one(),))
        answers.append(found)
        assert found in (None, not rest.is_empty)
        return found

    override(large_from_terms=0)
    monkeypatch.setattr(residues, "has_point", checked)
    for name in ("s12", "s13", "higher_1", "bad_test", "ksw_s1"):
        F = examples.ideal(name).gens()
        gap = checker.find_gap(MinimalCGB(F), F[0].parent(), checker.reference_segments(F))
        assert gap is None
    assert {True, False} <= set(answers)


@pytest.mark.parametrize("p", [SMALL_PRIME, f"1/{SMALL_PRIME}"])
def test_an_unlucky_prime_changes_nothing(p, override):
    override(large_from_terms=0)
    assert ParametricSegment(f"a^2 = {p}*a, b^2 = b, a != 0").dimension() == 0
    assert not ParametricSegment(f"a^2 = 0, b^2 = b, a^2 + {p}*a != 0")
    assert not ParametricSegment(f"a^2 = {p}*a, b^2 = b, a != 0, a != {p}")


def test_a_crash_costs_one_engine(monkeypatch, override):
    original = engines._attempt

    def crashing(ring, polys, engine):
        if engine == "std":
            os.kill(os.getpid(), signal.SIGKILL)
        return original(ring, polys, engine)

    expected = cases(ARM)
    override(race_from_weight=0)
    monkeypatch.setattr(engines, "_attempt", crashing)
    assert cases(ARM) == expected


def test_the_general_linear_system():
    system = general_linear(3)
    solvable = cases(system.polynomials()).where_solvable()
    rank_one = (1, 2, 3, 2, 4, 6, 0, 0, 0)
    assert (*rank_one, 1, 2, 0) in solvable
    assert (*rank_one, 1, 3, 0) not in solvable
    assert (1, 0, 0, 0, 0, 1, 0, 1, 0, 5, 6, 7) in solvable


def test_every_call_that_computes_takes_a_limit():
    M, C = MinimalCGB(ARM), cases(ARM)
    for call in (
        *(M.groebner_system, M.where_solvable, M.simplify, M.smallest, M.canonical, M.explain),
        *(C.basis, C.minimal_basis, C[0].basis, C[0].reduced_basis, C[0].segment().equations),
        partial(M.where_contains, ARM.gens()[0], radical=True),
    ):
        with pytest.raises(TimeoutError):
            call(timeout=0)
        assert call(timeout=60) == call()
    for call in (cases, generic_branch):
        with pytest.raises(TimeoutError):
            call(ENDLESS, "a", timeout=0.2)
    with pytest.raises(TimeoutError):
        MinimalCGB(
            "z",
            variables="z",
            parameters=["a", *(f"x{i}" for i in range(9))],
            segment=ENDLESS,
            timeout=0,
        )


def test_an_unfinished_run_shows_its_cases(monkeypatch):
    monkeypatch.delattr(lift_on_demand, "_lifts")
    with pytest.raises(WorkerError) as caught:
        MinimalCGB(ARM, executor=Failing(2))
    assert str(caught.value).splitlines()[3].startswith("0 | ")
    assert caught.value.finished_segments()[0].equations() == []


def test_the_command_line(capsys):
    assert main(["a*x - 1", "--parameters", "a", "--no-faithful"]) == 0
    assert "not faithful" in capsys.readouterr().out
    assert main(["a*x - 1", "--parameters", "a", "--generic"]) == 0
    assert capsys.readouterr().out.startswith("Branch on a != 0")
    assert main([*ENDLESS, "--parameters", "a", "--timeout", "0.5"]) == 3
    assert "time limit" in capsys.readouterr().err
