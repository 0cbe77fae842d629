"""The least basis, its certificate, and the decision whether a basis is least."""

import json
import pickle
from itertools import combinations, product

import checker
import pytest
import soak
from corpus_systems import default, needs_corpus
from hypothesis import given, settings
from hypothesis import strategies as st
from random_systems import every_point, polynomials, systems
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from support import each_system, monic, set_key, tower

from benchmarks.systems import CORPUS
from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, examples, verify_basis
from sage_mcgb.__main__ import main

THREE = "x^2*u + x*y*v + x, x^2 + y^2*u", "u,v"


@needs_corpus
@each_system("quick")
def test_the_recorded_least_basis(system):
    recorded = json.loads((CORPUS / "least.json").read_text())[system.name]
    assert list(default(system.name).least()) == system.polynomials(recorded)


@settings(max_examples=30)
@given(systems(), st.data())
@pytest.mark.long
def test_it_ignores_the_generators_and_the_algorithm(system, data):
    ring, F = system
    zero, nonzero = (data.draw(polynomials(ring, 0)) for _ in range(2))
    segment = data.draw(st.sampled_from([None, ([zero * (zero + 1)], [nonzero]), ([], [nonzero])]))
    scrambled = [F[0] + data.draw(polynomials(ring, 1)) * F[1], *F[:0:-1], F[0] * F[1]]
    M = MinimalCGB(F, segment=segment)
    L = M.least()
    assert MinimalCGB(scrambled, segment=segment).least() == L
    assert MinimalCGB(F, segment=segment, algorithm="ksw").least() == L
    assert set_key(L) <= min(set_key(M), set_key(M.canonical()))
    assert checker.is_faithful(list(L), F, ring)
    for values, field in every_point(ring):
        assert values not in L.segment() or checker.is_basis_at(list(L), F, ring, values, field)


@pytest.mark.parametrize("field", ["QQ", "GF(4,t)", "QQ[t]/(t^2+1)"])
@pytest.mark.parametrize("order", ["lex", "invlex", "deglex"])
def test_other_fields_and_orders(field, order):
    f, g = "(a^2 + b^2)*x^2 + (a*b - 1)*y + x", "(a*b - 1)*x*y + (a^2 + b^2)*y^2 + 1"
    options = {"field": field, "order": order, "parameter_order": "lex"}
    L = MinimalCGB([f, g], "a,b", **options).least()
    assert MinimalCGB([f"{f} + a*y*({g})", g], "a,b", algorithm="ksw", **options).least() == L
    assert verify_basis(L).is_least()
    assert all(L.witness(p).point() in L.witness(p).segment() for p in L)


def up_to_degree(F, ring, degree):
    """Return K[X, U], its monomials up to a degree, descending, and a basis of I among them."""
    inner = ring.base_ring()
    names, n = ring.variable_names() + inner.variable_names(), ring.ngens()
    flat = PolynomialRing(inner.base_ring(), names, order=ring.term_order() + inner.term_order())
    exponents = (e for e in product(range(degree + 1), repeat=len(names)) if sum(e) <= degree)
    monomials = sorted((flat({e: 1}) for e in exponents), reverse=True)
    basis = flat.ideal([flat(str(f)) for f in F]).groebner_basis()
    return flat, n, kernel(monomials, [t.reduce(basis) for t in monomials], monomials)


def kernel(polys, images, monomials):
    """Return the combinations of polynomials whose images cancel, in reduced echelon form."""
    field, columns = polys[0].base_ring(), sorted({t for p in images for t in p.monomials()})
    rows = matrix(
        field,
        len(polys),
        len(columns),
        [p.monomial_coefficient(t) for p in images for t in columns],
    )
    table = matrix(field, [[p.monomial_coefficient(t) for t in monomials] for p in polys])
    found = (rows.left_kernel().basis_matrix() * table).echelon_form()
    return [sum(c * t for c, t in zip(row, monomials)) for row in found if row]


@pytest.mark.parametrize("name", ["weispfenning", "illustrative", "higher_3", "three"])
def test_each_member_is_the_least_by_linear_algebra(name):
    M = MinimalCGB(*THREE, order="deglex") if name == "three" else MinimalCGB(examples.ideal(name))
    L, ring = M.least(), M.ring()
    degree = max(sum(e) + c.degree() for p in L for e, c in p.dict().items())
    flat, n, ideal = up_to_degree(M.generators(), ring, degree)
    monomials = sorted({t for f in ideal for t in f.monomials()}, reverse=True)
    for p in L:
        witness = L.witness(p)
        prime = flat.ideal([flat(str(g)) for g in witness.prime().gens()]).groebner_basis()
        assert witness.prime().is_zero() or witness.prime().is_prime()
        t = flat(str(witness.monomial()))

        def above(f, or_equal, prime=prime, t=t):
            tops = ((c * m, m.subs(dict.fromkeys(flat.gens()[n:], 1))) for c, m in f.reduce(prime))
            return sum((term for term, s in tops if s > t or (or_equal and s == t)), flat.zero())

        W = kernel(ideal, [above(f, False) for f in ideal], monomials)
        assert flat(str(p)) == next(f for f in W[::-1] if above(f, True))


def test_against_all_bases_of_low_degree_over_two_elements():
    ring = tower("a", "x", field=GF(2))
    F = [ring("a*x^2 + x"), ring("(a^2 + a)*x + a + 1")]
    L = MinimalCGB(F).least()
    _, _, basis = up_to_degree(F, ring, 4)
    span = [sum(s) for k in range(1, len(basis) + 1) for s in combinations(basis, k)]
    span = [ring(str(f)) for f in span]
    points = [((v,), GF(q)) for q in (4, 8, 32) for v in GF(q)]
    assert len(span) >= 15
    needed = [checker.direct_basis(F, ring, *point)[0].lm() for point in points]
    served = {
        f: {
            i
            for i, point in enumerate(points)
            if needed[i] in [g.lm() for g in checker.specialised([f], ring, *point)[1]]
        }
        for f in span
    }
    # Of all the bases in the span, the least does without each polynomial that it can, from the top.
    kept = sorted(span, key=lambda f: set_key([f]))
    for f in kept[::-1]:
        if len(set().union(*(served[g] for g in kept if g != f))) == len(points):
            kept.remove(f)
    assert kept == list(L)


def test_three_members_where_the_paper_has_four():
    M = MinimalCGB(*THREE, order="deglex")
    paper = ComprehensiveGroebnerSystem(*THREE, order="deglex", algorithm="ksw").minimal_basis()
    assert [len(B) for B in (M.least(), M.smallest(), M.canonical(), paper)] == [3, 3, 4, 4]


def test_the_certificate_survives_saving():
    L = MinimalCGB(*THREE, order="deglex").least(timeout=60)
    assert L.explain().count("least: modulo the prime") == 3
    for copy in (MinimalCGB.from_json(L.to_json()), pickle.loads(pickle.dumps(L))):
        assert copy.least() is copy
        assert copy.explain() == L.explain()
        assert [copy.witness(p).prime() for p in L] == [L.witness(p).prime() for p in L]
    assert repr(pickle.loads(pickle.dumps(L.witness(L[2])))) == repr(L.witness(L[2]))


@pytest.mark.parametrize("name", ["three", "s12", "s13", "illustrative"])
def test_improvements_lead_to_the_least_basis(name):
    M = MinimalCGB(*THREE, order="deglex") if name == "three" else MinimalCGB(examples.ideal(name))
    F = M.generators()
    G = [*M.canonical(), M[0] * M[-1]]
    while found := (verdict := verify_basis(G, F)).improvement():
        assert not verdict.is_least()
        smaller = [g for g in G if g != found[0]] + found[1]
        assert set_key(smaller) < set_key(G)
        G = smaller
    assert verdict.is_least()
    assert set(map(monic, G)) == set(M.least())


def test_a_set_that_is_no_basis_is_not_least():
    verdict = verify_basis("u*x + 1, x", parameters="u")
    assert not verdict.is_least()
    with pytest.raises(ValueError, match="completion"):
        verdict.improvement()


@pytest.mark.parametrize(("flag", "size"), [("least", 3), ("smallest", 3), ("canonical", 4)])
def test_the_command_line(flag, size, capsys):
    assert main([THREE[0], "--parameters", "u,v", "--order", "deglex", f"--{flag}"]) == 0
    assert f"basis of {size} polynomials" in capsys.readouterr().out
    assert main(["x + a*y + y^2, y^2", "--parameters", "a", "--order", "lex", "--simplify"]) == 0
    assert "= x + a*y\n" in capsys.readouterr().out


def test_the_soak_finds_a_wrong_basis(monkeypatch):
    assert [outcome for _, outcome in soak.outcomes(range(5))] == ["right"] * 5
    monkeypatch.setattr(MinimalCGB, "least", lambda M: list(M)[:-1])
    assert [outcome for _, outcome in soak.outcomes(range(3))] == ["wrong"] * 3
