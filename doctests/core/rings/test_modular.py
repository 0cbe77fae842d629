"""The modular engine gives Singular's basis, and modular lifts lie in the ideal, whatever the primes are."""

from itertools import chain
from math import inf

import checker
import pytest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from benchmarks import points
from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, examples
from sage_mcgb.core.rings import modular_engine, modular_lifts, prime_images
from sage_mcgb.core.rings import order as orders
from sage_mcgb.core.rings.block_ring import graded_ring
from sage_mcgb.strategy import overridden

P, Q = 32003, 32009
ORDERS = [TermOrder("degrevlex", 2) + TermOrder("degrevlex", 2), TermOrder("lex", 4)]
#: Modulo P or Q, these lose a leading term, a whole generator, a tail, or the difference of two generators.
UNLUCKY = [
    f"{P}*x^2 + a*y - 1; x*y - b",
    f"{P * Q}*(x^2 - a); y^2 - x*b",
    f"x^2 + {P}*a*y + 1; y^2 + {Q}*x - b",
    f"x^2 + a*y; x^2 + {P + 1}*a*y + x*{P * Q} + b*{P}",
    f"x*y - a; x*y - a + {P}",
    f"x^2 - {10**40 + 1}/{P}*a; y^2 - b*x + 7/{Q}",
]


@pytest.mark.parametrize("has_msolve", [True, False])
@pytest.mark.parametrize("first", [[], [P], [P, Q], [1000003, P, Q]])
@pytest.mark.parametrize("order", ORDERS, ids=["blocks", "lex"])
def test_unlucky_primes(order, first, has_msolve, monkeypatch):
    usual = modular_engine.primes
    monkeypatch.setattr(modular_engine, "primes", lambda: chain(first, usual()))
    if not has_msolve:
        monkeypatch.setattr(prime_images, "msolve_program", lambda: None)
    ring = PolynomialRing(QQ, "x,y,a,b", order=order)
    for text in UNLUCKY:
        polys = list(map(ring, text.split(";")))
        tables = modular_engine.modular_basis(polys, orders.from_sage(order))
        found = [g / g.lc() for g in (ring(dict(table)) for table in tables)]
        assert set(found) == set(ring.ideal(polys).groebner_basis())


def test_a_wrong_guess_is_refuted(monkeypatch):
    usual, spoiled = modular_engine._reconstructed, []

    def reconstructed(*arguments):
        values = usual(*arguments)
        if values and not spoiled:
            spoiled.append(values := [*values[:-1], values[-1] + 1])
        return values

    monkeypatch.setattr(modular_engine, "_reconstructed", reconstructed)
    ring = PolynomialRing(QQ, "x,y,a,b", order=ORDERS[0])
    polys = [ring("x^2 - a*y - 3"), ring("x*y - b")]
    tables = modular_engine.modular_basis(polys, orders.from_sage(ORDERS[0]))
    found = {g / g.lc() for g in (ring(dict(table)) for table in tables)}
    assert spoiled and found == set(ring.ideal(polys).groebner_basis())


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
    with overridden(graded_lifts_from_bezout=0, modular_lifts_from_words=words):
        G = list(MinimalCGB(F))
    assert checker.is_faithful(G, F, F[0].parent())
    assert checker.find_gap(G, F[0].parent(), checker.reference_segments(F)) is None


def test_the_check_of_the_benchmarks_finds_a_missing_member():
    F = list(examples.ideal("s12").gens())
    cases = ComprehensiveGroebnerSystem(F, faithful=False)
    assert points.verdicts(F, cases) == points.verdicts(F, MinimalCGB(F)) == {"right": len(cases)}
    assert points.verdicts(F, MinimalCGB(F[1:]))["WRONG"]


@pytest.mark.parametrize("options", [{}, {"processes": 2}])
def test_results_do_not_depend_on_the_engine(options):
    F = examples.ideal("s12")
    expected = str(MinimalCGB(F)), str(ComprehensiveGroebnerSystem(F, faithful=False))
    with overridden(race_from_bezout=0, idle_engines=("std", "slimgb", "homogeneous", "continued")):
        found = MinimalCGB(F, **options), ComprehensiveGroebnerSystem(F, faithful=False, **options)
    assert tuple(map(str, found)) == expected


def test_a_basis_may_be_continued_from_the_one_above(caplog):
    F = examples.ideal("s12")
    with overridden(costly_from_terms=0):
        expected = str(ComprehensiveGroebnerSystem(F, faithful=False))
        with (
            overridden(race_from_bezout=0, race_again_from_seconds=0, favourite_turns=1000),
            caplog.at_level("INFO", "sage_mcgb"),
        ):
            assert str(ComprehensiveGroebnerSystem(F, faithful=False)) == expected
    assert "engine continued" in caplog.text


@pytest.mark.parametrize("fault", ["loses a member", "has a stranger"])
def test_a_wrong_basis_from_msolve_is_refuted(fault, monkeypatch):
    """The same fault at each prime, as when an exponent wraps."""

    def wrong(order, tables, prime, is_first=False):
        stranger = [((0, 0, 1, 0), 1), ((0, 0, 0, 1), -1)]
        changed = tables[:1] if fault == "loses a member" else [*tables, stranger]
        return prime_images.by_singular(order, changed, prime)._replace(is_guess=True)

    monkeypatch.setattr(modular_engine, "guess", wrong)
    ring = PolynomialRing(QQ, "x,y,a,b", order=ORDERS[0])
    polys = [ring("x^2 - a*y - 3"), ring("x*y - b")]
    tables = modular_engine.modular_basis(polys, orders.from_sage(ORDERS[0]))
    found = {g / g.lc() for g in (ring(dict(table)) for table in tables)}
    assert found == set(ring.ideal(polys).groebner_basis())


@pytest.mark.parametrize("idle", [(), ("std", "slimgb", "homogeneous")])
def test_exponents_that_msolve_wraps(idle, override):
    override(idle_engines=idle)
    try:
        where = MinimalCGB("x - a^256, x^256 - 1, y - b", "a,b").where_solvable()
    except NotImplementedError as error:
        assert "exponent" in str(error)
    else:
        assert (-1, 5) in where and (2, 5) not in where and (0, 0) not in where
