"""The systems and the verdicts of the corpus, against the independent checker."""

import json
import re
from functools import cache

import checker
import pytest
from corpus_systems import SYSTEMS, default, needs_corpus
from support import each_system, monic

from benchmarks.systems import CORPUS, built_in
from sage_mcgb import MinimalCGB, examples, verify_basis

CGSDR_IS_TOO_SLOW = [name for name in SYSTEMS if re.match("ksw_s[3467]", name)]


@cache
def reference(name):
    if name in CGSDR_IS_TOO_SLOW:
        return []
    return checker.reference_segments(SYSTEMS[name].polynomials())


@cache
def sample_points(name):
    own = [
        (B.segment().equations(), B.segment().excluded()) for B in default(name).groebner_system()
    ]
    if name in CGSDR_IS_TOO_SLOW:  # the checker takes long to find a point of a long equation
        segments = sorted(own, key=lambda pair: len(str(pair[0])))[:5]
    elif SYSTEMS[name].tier == "quick":
        segments = [(E, N) for E, N, _ in reference(name)] + own
    else:  # the exact check suffices
        segments = []
    return [point for E, N in segments for point in checker.points_of(SYSTEMS[name].ring(), E, N)]


def assert_is_mcgb(M, system, points=()):
    F, ring, G = system.polynomials(), system.ring(), list(M)
    assert M.ring() is ring
    assert all(g == monic(g) for g in G)
    assert checker.is_faithful(G, F, ring)
    assert checker.find_gap(G, ring, reference(system.name)) is None
    for values, field in points:
        assert checker.is_basis_at(G, F, ring, values, field)
    for p in G:
        values, field = checker.in_a_number_field(M.witness(p).point().values())
        assert not checker.is_basis_at([g for g in G if g != p], F, ring, values, field)


@each_system("quick", "medium")
def test_default_basis(system):
    M = default(system.name)
    assert_is_mcgb(M, system, sample_points(system.name))
    assert len(M) <= (system.paper_size or len(M))
    if system.tier == "quick":
        assert_is_mcgb(
            MinimalCGB(system.polynomials(), algorithm="ksw"), system, sample_points(system.name)
        )


@each_system("quick")
def test_branches_and_specialisations_agree_with_direct_bases(system):
    C, F, ring = default(system.name).groebner_system(), system.polynomials(), system.ring()
    for values, field in sample_points(system.name):
        expected = checker.direct_basis(F, ring, values, field)
        assert C.specialize(values) == expected
        (branch,) = [B for B in C if values in B.segment()]
        _, images = checker.specialised(branch.reduced_basis(), ring, values, field)
        assert [g / g.lc() for g in images[::-1]] == expected


@each_system("quick", "medium")
@pytest.mark.long
def test_improved_bases(system):
    if system.tier == "medium" and system.best_known_size is None:
        pytest.skip("no size is published, and the check is long")
    M = default(system.name)
    smallest = M.smallest()
    assert len(smallest) <= min(system.best_known_size or len(M), len(M))
    for other in {smallest, M.simplify(), M.canonical()} - {M}:
        assert_is_mcgb(other, system)


@each_system("quick")
def test_checker_rejects_a_basis_with_a_member_missing(system):
    if system.name in CGSDR_IS_TOO_SLOW:
        pytest.skip("cgsdr and its components take too long")
    G = list(default(system.name))
    for p in (G[0], G[-1]):
        rest = [g for g in G if g != p]
        assert checker.find_gap(rest, system.ring(), reference(system.name)) is not None


@needs_corpus
def test_checker_visits_algebraic_points():
    assert any(field.degree() > 1 for _, field in sample_points("montes_wibmer_5.lex"))


@needs_corpus
@pytest.mark.long
def test_no_more_branches_than_cgsdr_in_total():
    names = [
        name
        for name, system in SYSTEMS.items()
        if system.tier == "quick" and name != "ksw_s3.degrevlex"
    ]
    ours = sum(len(default(name).groebner_system()) for name in names)
    assert ours <= sum(len(reference(name)) for name in names)


@needs_corpus
@pytest.mark.long
def test_all_recorded_verdicts():
    entries = json.loads((CORPUS / "bases.json").read_text())
    assert len(entries) == 223
    for entry in entries:
        system = SYSTEMS[entry["system"]]
        F, G, ring = system.polynomials(), system.polynomials(entry["basis"]), system.ring()
        verdict = verify_basis(G, F)
        assert verdict.is_faithful() == entry["faithful"]
        assert verdict.is_comprehensive() == entry["comprehensive"]
        if entry["comprehensive"]:
            assert set(verdict.redundant()) == set(system.polynomials(entry["redundant"]))
            assert verdict.is_minimal() == (not entry["redundant"])
        elif entry["faithful"]:
            segment, _, point = verdict.counterexample()
            values, field = checker.in_a_number_field(point.values())
            assert point in segment
            assert not checker.is_basis_at(G, F, ring, values, field)
            completed = verdict.completion()
            assert completed[: len(G)] == G
            assert checker.is_basis_at(completed, F, ring, values, field)
            assert verify_basis(completed, F).is_comprehensive()


@needs_corpus
def test_examples_state_the_published_systems():
    unlisted = {"weispfenning", "parametric_multiple", "simplification"}
    for system in built_in():
        if system.name not in unlisted:
            recorded = SYSTEMS[f"{system.name.replace('s13', 'montes_3')}.{system.order}"]
            assert (system.paper_row, system.paper_size) == (
                recorded.paper_row,
                recorded.paper_size,
            )
            assert list(map(monic, system.polynomials())) == list(
                map(monic, recorded.polynomials())
            )


@pytest.mark.long
def test_the_table_of_the_paper():
    total = 0
    for _, name, published in examples.paper_table():
        M = MinimalCGB(examples.ideal(name))
        assert len(M) <= published
        total += len(M.smallest())
    assert len(examples.paper_table()) == 18
    assert total <= 100


@each_system("hard")
def test_hard_system(system):
    if system.name == "cgsqe_p6.deglex":
        pytest.skip("too long for the tests; `make bench` verifies it")
    M, F, ring = default(system.name), system.polynomials(), system.ring()
    assert verify_basis(list(M), F).is_minimal()
    for branch in M.groebner_system()[:: 1 + len(M.groebner_system()) // 8]:
        if branch.segment().dimension() < len(system.parameters):
            values, field = next(
                checker.points_of(ring, branch.segment().equations(), branch.segment().excluded())
            )
            assert checker.is_basis_at(list(M), F, ring, values, field)
