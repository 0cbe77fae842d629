"""Seeded random systems over small prime fields, checked at every rational point."""

from itertools import combinations

import checker
from hypothesis import given, settings
from hypothesis import strategies as st
from random_systems import every_point, polynomials, segments, systems
from sage.rings.finite_rings.finite_field_constructor import GF
from support import tower

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, ParametricSegment, verify_basis


@settings(max_examples=40)
@given(systems(), st.sampled_from(["lift", "ksw"]), st.sampled_from(["faithful", "nonzero"]))
def test_one_branch_holds_each_point_and_gives_a_minimal_basis(system, algorithm, dickson):
    ring, F = system
    C = ComprehensiveGroebnerSystem(F, algorithm=algorithm, dickson=dickson)
    assert checker.is_faithful(C.basis(), F, ring)
    assert all(B.segment().an_element() in B.segment() for B in C)
    for values, field in every_point(ring) + every_point(ring, 2)[::17]:
        (branch,) = [B for B in C if values in B.segment()]
        expected = checker.direct_basis(F, ring, values, field)
        target, images = checker.specialised(branch.basis(), ring, values, field)
        assert len(images) == len(branch.basis())
        assert [g.lm() for g in images] == [g.lm() for g in expected[::-1]]
        assert C.specialize(values) == expected
        assert branch.dimension() == (target.ideal(expected).dimension() if expected else 2)
        if branch.dimension() == 0:
            assert branch.number_of_solutions() == len(target.ideal(expected).normal_basis())


@settings(max_examples=30)
@given(systems())
def test_every_kind_of_basis_is_comprehensive_and_minimal(system):
    ring, F = system
    M = MinimalCGB(F)
    for basis in {
        M,
        M.simplify(),
        M.simplify("normal_form"),
        M.smallest(),
        M.canonical(),
        M.least(),
    }:
        G = list(basis)
        assert checker.is_faithful(G, F, ring)
        assert all(checker.is_basis_at(G, F, ring, *point) for point in every_point(ring))
        for p in G:
            values = list(basis.witness(p).point().values())
            assert not checker.is_basis_at(
                [g for g in G if g != p], F, ring, values, values[0].parent()
            )


@settings(max_examples=30)
@given(systems(), st.data())
def test_segments_and_consequences(system, data):
    ring, F = system
    f, zero, nonzero = (data.draw(polynomials(ring, degree)) for degree in (1, 0, 0))
    segment = ParametricSegment([zero * (zero + 1)], nonzero=[nonzero], ring=ring)
    M = MinimalCGB(F, segment=segment, algorithm=data.draw(st.sampled_from(["lift", "ksw"])))
    assert checker.is_faithful(list(M), F, ring)
    solvable, member, vanishing = M.where_solvable(), M.where_contains(f), M.where_contains(f, True)
    for values, field in every_point(ring):
        if values not in segment:
            assert not any(values in where for where in (solvable, member, vanishing))
            continue
        assert checker.is_basis_at(list(M), F, ring, values, field)
        target, images = checker.specialised([f], ring, values, field)
        basis = checker.direct_basis(F, ring, values, field)
        ideal, image = target.ideal(basis or [0]), sum(images, target.zero())
        assert (values in solvable) == (basis != [1])
        assert (values in member) == (image in ideal)
        assert (values in vanishing) == (image**16 in ideal)


@settings(max_examples=25)
@given(systems(), st.data())
def test_the_canonical_basis_ignores_the_generators(system, data):
    ring, F = system
    scrambled = [F[0] + data.draw(polynomials(ring, 1)) * F[1], *F[:0:-1], F[0] * F[1]]
    assert MinimalCGB(F).canonical() == MinimalCGB(scrambled).canonical()
    assert MinimalCGB(F).canonical() == MinimalCGB(F, algorithm="ksw").canonical()


@settings(max_examples=15)
@given(systems())
def test_minimal_bases_agree_with_brute_force(system):
    _, F = system
    M = list(MinimalCGB(F))
    pool = (
        list(dict.fromkeys(M + [M[-1] + p for p in M[:2]] + [p for p in F if p]))[: max(7, len(M))]
        if M
        else []
    )
    if not pool:
        return
    C = ComprehensiveGroebnerSystem.from_basis(pool, F=F)
    found = [frozenset(basis) for basis in C.minimal_bases()]
    members = {p * (1 / p.lc().lc()) for p in pool if p}
    subsets = (s for k in range(len(members) + 1) for s in combinations(members, k))
    bases = [frozenset(s) for s in subsets if verify_basis(s, F).is_comprehensive()]
    assert len(found) == len(set(found))
    assert set(found) == {s for s in bases if not any(t < s for t in bases)}
    assert found[0] == frozenset(C.minimal_basis([]))


@settings(max_examples=60)
@given(st.data())
def test_set_operations_agree_with_points(data):
    ring = tower("a,b", "x,y", field=GF(3))
    S, T = data.draw(segments(ring)), data.draw(segments(ring))
    meet, rest, both = S.intersection(T), S.difference(T), S.union(T)
    again = ParametricSegment(S.equations(), S.excluded(), ring=ring)
    assert again == S == meet.union(rest)
    assert hash(again) == hash(S) == hash(meet.union(rest))
    assert not S or ParametricSegment(str(S).replace("all parameter values", ""), ring=ring) == S
    for values, _ in every_point(ring, 2)[::2]:
        s, t = values in S, values in T
        assert (values in meet, values in both) == (s and t, s or t)
        assert sum(values in part for part in rest) == (s and not t)
