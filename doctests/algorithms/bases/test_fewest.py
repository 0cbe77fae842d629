"""A false lower bound is a false theorem. So each step to it is compared with direct computation."""

from functools import reduce
from itertools import combinations, product
from math import inf
from operator import or_
from random import Random

import checker
import pytest
from corpus_systems import default, needs_corpus
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from soak import random_system
from support import tower

from benchmarks.systems import records
from sage_mcgb import MinimalCGB, examples, verify_basis
from sage_mcgb.__main__ import main
from sage_mcgb.algorithms.bases import improvement
from sage_mcgb.algorithms.bases.demands import Module, pair
from sage_mcgb.algorithms.budget import Budget
from sage_mcgb.algorithms.colourings import colouring
from sage_mcgb.core.sets.decomposition import primes_of


def serves(poly, demand):
    """Decide this by Sage's own ideals."""
    ring, t = demand.prime.ring, demand.monomial
    prime = ring.work.ideal(list(demand.prime.basis) or [0])
    rest = prime.reduce(poly) if demand.prime.basis else poly
    return bool(rest) and tuple(rest.lm().degrees()[: ring.width]) == t


@pytest.mark.parametrize("seed", range(6))
def test_a_class_is_accepted_exactly_if_a_polynomial_serves_it(seed):
    _, F, rng = random_system(seed, QQ)
    M = MinimalCGB(F)
    problem, polys = M._problem, [g.poly for g in (*M._members, *M._dropped)]
    pairs = [pair(p, t) for segment, t in M._coverage.needs for p in primes_of(segment.variety)]
    factors = [1, *problem.ring.work.gens()]
    polys += [
        rng.choice(factors) * f + rng.choice(factors) * g for f, g in combinations(polys[:4], 2)
    ]
    for poly in polys:
        if served := [demand for demand in pairs if serves(poly, demand)]:
            assert Module(problem, served[:4], Budget(inf)).may_serve()
    ideal, built = problem.ring.work.ideal(list(problem.generators)), 0
    for _ in range(12):
        chosen = rng.sample(pairs, min(len(pairs), rng.choice([1, 2, 3])))
        module = Module(problem, chosen, Budget(inf))
        if module.may_serve() and (server := module.server()) is not None:
            assert server.poly in ideal and all(serves(server.poly, demand) for demand in chosen)
            built += 1
        elif not module.may_serve():
            assert not any(all(serves(poly, demand) for demand in chosen) for poly in polys)
    assert built


def test_colourings_agree_with_trying_all():
    rng = Random(0)
    for _ in range(60):
        conflicts = [sum(rng.sample([1, 2, 4, 8, 16], rng.choice([2, 2, 3]))) for _ in range(7)]
        for most in (1, 2, 3):
            divisions = (
                [sum(1 << i for i in range(5) if colours[i] == c) for c in range(most)]
                for colours in product(range(most), repeat=5)
            )
            exists = any(all(k & ~c for k in conflicts for c in classes) for classes in divisions)
            assert (colouring(31, conflicts, most, Budget(inf)) is not None) == exists


@needs_corpus
def test_no_bound_exceeds_a_recorded_basis_or_is_below_the_trial():
    sizes = {}
    for record in records("bases"):
        if record["comprehensive"] and record["faithful"]:
            size = len(record["basis"]) - bool(record["redundant"])
            sizes[record["system"]] = min(size, sizes.get(record["system"], inf))
    trial = {r["system"]: r for r in records("fewest") if r["system"] in sizes}
    assert len(trial) > 20
    for name, record in trial.items():
        if record["lower"] == record["upper"] <= 6:  # `make bench` has the others
            assert record["lower"] <= default(name).smallest().lower_bound() <= sizes[name]


TINY = ["a*x, b*x", "a*x + b", "a*x + 1, b*x"]


@pytest.mark.parametrize("text", TINY)
def test_a_search_through_all_polynomials_of_low_degree(text):
    """Over GF(2), no fewer combinations with linear cofactors than the bound are a basis, and as many are.

    The points over GF(8) rule out nearly all sets, and the others get an exact verdict.
    """
    ring, field = tower("a,b", "x", field=GF(2)), GF(8)
    F, (a, b) = list(map(ring, text.split(","))), ring.base_ring().gens()
    multiples = [m * f for f in F for m in (1, a, b, ring.gen())]
    polys = {
        sum(chosen) for k in range(len(multiples)) for chosen in combinations(multiples, k + 1)
    }
    served, everywhere = dict.fromkeys(sorted(filter(None, polys)), 0), 0
    for i, point in enumerate(product(field, repeat=2)):
        for needed in checker.direct_basis(F, ring, point, field):
            everywhere |= 1 << i
            for f in served:
                images = checker.specialised([f], ring, point, field)[1]
                served[f] |= any(image.lm() == needed.lm() for image in images) << i

    def has_a_basis(size):
        likely = (
            G for G in combinations(served, size) if reduce(or_, map(served.get, G)) == everywhere
        )
        return any(verify_basis(list(G), F).is_comprehensive() for G in likely)

    bound = int(MinimalCGB(F).lower_bound())
    assert bound and not any(map(has_a_basis, range(1, bound))) and has_a_basis(bound)


@pytest.mark.parametrize("field", [QQ, GF(2), GF(9, "z"), QuadraticField(2, "s")], ids=str)
@pytest.mark.parametrize(
    ("text", "segment", "fewest"),
    [
        ("u*x, v*x", None, 2),
        ("u*x, v*x, w*x", None, 3),
        ("u*x, v*x, w*x", "w = u*v", 2),
        ("u*x, v*x", "u != 0 or v != 0", 2),
        ("u*x, v*x", "u != 0", 1),
        ("u*x, v*x, u*y, v*y", None, 3),
        ("u^2*x, u*v*x, v^2*x", None, 2),
        ("u*x", "u = 0", 0),
    ],
)
def test_krulls_bound(text, segment, fewest, field):
    """For J*x the fewest members are the fewest equations of J. Three for the product are ux, vx + uy and vy."""
    M = MinimalCGB(text, variables="x,y", parameters="u,v,w", segment=segment, field=field)
    assert M.lower_bound() == len(M.smallest()) == fewest


def test_two_skew_lines_need_three_equations_and_the_bound_stays_below(monkeypatch, override):
    """Hartshorne's example: the height is 2, and the arithmetical rank is 3."""
    monkeypatch.setattr(improvement, "smallest", lambda _, __, members, spares: (members, spares))
    override(budget=1_000_000)
    S = MinimalCGB("a*c*x, a*d*x, b*c*x, b*d*x", variables="x").smallest()
    assert 2 <= S.lower_bound() <= 3 <= len(S)
    assert ("no comprehensive basis has fewer" in str(S)) == (S.lower_bound() == len(S))


def test_the_search_finds_a_smaller_basis_by_itself(monkeypatch):
    monkeypatch.setattr(improvement, "smallest", lambda _, __, members, spares: (members, spares))
    F = examples.ideal("montes_3")
    S = MinimalCGB(F).smallest()
    assert (len(MinimalCGB(F)), len(S), S.lower_bound()) == (5, 4, 4)
    ring, polys = F.ring(), list(F.gens())
    assert checker.is_faithful(list(S), polys, ring)
    assert checker.find_gap(list(S), ring, checker.reference_segments(polys)) is None


def test_a_short_budget_gives_a_weaker_bound(override):
    override(budget=200)
    M = MinimalCGB(examples.ideal("bad_test"))
    assert 0 < (bound := M.lower_bound()) < 4
    assert f"every comprehensive basis has at least {bound} member" in str(M.smallest())


def test_each_basis_says_what_it_is_and_saves_that(capsys):
    M = MinimalCGB(examples.ideal("linear"))
    bases = [M.least(), M.smallest(), M.canonical(), M]
    assert len({str(basis).splitlines()[0] for basis in bases}) == 4
    assert M.lower_bound(timeout=600) == 3 and "no comprehensive basis has fewer" in str(bases[1])
    for basis in bases:
        loaded = MinimalCGB.from_json(basis.to_json())
        assert (str(loaded), loaded.explain()) == (str(basis), basis.explain())
    assert "(Krull)" in M.explain()
    assert main(["--example", "linear", "--smallest"]) == 0
    assert "no comprehensive basis has fewer members" in capsys.readouterr().out
