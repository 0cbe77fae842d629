"""Rings, orders, fields and degenerate input."""

from itertools import product

import checker
import pytest
from sage.libs.singular.option import opt, opt_ctx
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from support import tower

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, ParametricSegment, verify_basis
from sage_mcgb.core.rings import singular

R = tower("a,b", "x,y")
(x, y), (a, b) = R.gens(), R.base_ring().gens()
both_algorithms = pytest.mark.parametrize("algorithm", ["lift", "ksw"])


def assert_right_at(points, M, F, ring, field):
    assert checker.is_faithful(list(M), F, ring)
    C = M.groebner_system()
    for values in points:
        values = [field(v) for v in values]
        assert checker.is_basis_at(list(M), F, ring, values, field)
        assert checker.is_basis_at(C.branch_at(values).basis(), F, ring, values, field)
        assert set(M.specialize(values)) == set(checker.direct_basis(F, ring, values, field))


@both_algorithms
@pytest.mark.parametrize(
    "order",
    [
        "invlex",
        TermOrder("wdegrevlex", (1, 3, 2)),
        TermOrder("wdeglex", (3, 1, 2)),
        TermOrder("lex", 1) + TermOrder("degrevlex", 2),
        TermOrder("wdeglex", (1, 2)) + TermOrder("lex", 1),
        TermOrder(matrix([[1, 1, 2], [0, 1, 0], [0, 0, 1]])),
    ],
    ids=range(6),
)
def test_any_global_order(order, algorithm):
    ring = PolynomialRing(R.base_ring(), "x,y,z", order=order)
    F = [ring("a*x^2 + b*y + z"), ring("b*x*y + (a - 1)*z + 1")]
    M = MinimalCGB(F, algorithm=algorithm)
    assert M.ring() is ring
    assert_right_at(product((-1, 0, 1), repeat=2), M, F, ring, QQ)
    assert MinimalCGB.from_json(M.to_json()).ring() == ring


@both_algorithms
@pytest.mark.parametrize(
    "field",
    [
        GF(9, "t"),
        GF(4),
        GF(2**29 - 3),
        GF(2**17, "t"),
        QuadraticField(-1, "i"),
        CyclotomicField(5),
        NumberField(QQ["s"]([-2, 0, 0, 1]), "t"),
    ],
    ids=range(7),
)
def test_fields(field, algorithm):
    ring, t = tower("a,b", "x,y", "degrevlex", field), field.gen()
    (x, y), (a, b) = ring.gens(), ring.base_ring().gens()
    F = [(a**2 - t**2) * x**2 + b * y, (b - t) * x * y + a * x + t]
    M = MinimalCGB(F, algorithm=algorithm)
    assert_right_at(product((0, 1, t, -t), repeat=2), M, F, ring, field)
    assert M.canonical() == MinimalCGB([F[0] + t * x * F[1], F[1]]).canonical()
    assert verify_basis(M.smallest().simplify(), F).is_minimal()
    assert list(MinimalCGB.from_json(M.to_json())) == list(M)
    assert (
        MinimalCGB([line[5:] for line in str(M).splitlines()[2:]], "a,b", field=field).canonical()
        == M.canonical()
    )
    for branch in M.groebner_system():
        assert M.groebner_system().branch_at(branch.segment().an_element()) == branch


def test_flat_rings():
    expected = MinimalCGB([a * x + y, b * x + 1])
    for names, order, kept in [
        ("x,y,a,b", "lex", True),
        ("x,y,a,b", "lex(2),lex(2)", True),
        ("a,b,x,y", "lex", False),
        ("x,a,y,b", "lex", False),
    ]:
        flat = PolynomialRing(QQ, names, order=order)
        for parameters in ("a,b", ["a", "b"], [flat("a"), flat("b")]):
            M = MinimalCGB(flat.ideal("a*x + y", "b*x + 1"), parameters)
            assert expected == M
            assert M.ring() is (flat if kept else R)
            assert all(p.parent() is M.ring() for p in M)


def test_arguments_override_the_ring():
    M = MinimalCGB([a * x + y**2], order="deglex", parameter_order="lex")
    assert M.ring().term_order().name() == "deglex"
    assert M.ring().base_ring().term_order().name() == "lex"
    assert M.groebner_system()[0].leading_monomials() == [M.ring()("y^2")]
    assert MinimalCGB([(a - 2 * b) * x], "b,a")[0].lc() == MinimalCGB("b - a/2", "b,a")[0]
    assert MinimalCGB([ZZ["a"]["x"]("2*a*x + 1")]).ring().base_ring().base_ring() is QQ


@both_algorithms
@pytest.mark.parametrize(
    ("F", "expected", "branches"),
    [
        ([], [], 1),
        ([R(0), R(0)], [], 1),
        (R.ideal(0), [], 1),
        ([a * x, a * x, 2 * a * x, R(0)], [a * x], 2),
        ([R(3), x], [1], 1),
        ([x, x + 1], [1], 1),
        ([R(a), R(a * b)], [a], 2),
        ([a, x], [a, x], 2),
    ],
)
def test_degenerate_generators(F, expected, branches, algorithm):
    assert list(MinimalCGB(F, algorithm=algorithm)) == expected
    C = ComprehensiveGroebnerSystem(F, algorithm=algorithm)
    assert len(C) == branches
    for M in (
        C.minimal_basis().simplify(),
        C.minimal_basis().smallest(),
        C.minimal_basis().canonical(),
    ):
        assert list(M) == expected
        assert MinimalCGB.from_json(M.to_json()) == M
    assert [list(M) for M in C.minimal_bases()] == [expected]
    assert all((repr(C), C._latex_(), C.explain()))


@both_algorithms
def test_degenerate_rings(algorithm):
    flat = PolynomialRing(QQ, "x,y", order="lex")
    ideal = flat.ideal("x^2 + y", "x*y - 1")
    M = MinimalCGB(ideal, [], algorithm=algorithm)
    assert list(M)[::-1] == M.specialize(()) == list(ideal.groebner_basis())
    assert [B.number_of_solutions() for B in M.groebner_system()] == [3]
    line = QQ["a"]["x"]
    assert list(MinimalCGB([line("2*a*x - 1")], algorithm=algorithm)) == [line("a*x - 1/2")]
    assert MinimalCGB([line("a*x")]).ring() is line
    only_parameters = MinimalCGB([a * b], "a,b", algorithm=algorithm)
    assert only_parameters.where_solvable() == ParametricSegment([a * b])
    assert only_parameters.specialize((1, 1)) == [1]


@both_algorithms
def test_an_empty_segment(algorithm):
    empty = ParametricSegment([a], [a])
    assert not empty.is_consistent()
    C = ComprehensiveGroebnerSystem([a * x + 1], segment=empty, algorithm=algorithm)
    assert (len(C), C.basis(), list(C.minimal_basis().canonical())) == (0, [], [])
    assert len(MinimalCGB([a * x + 1], segment=empty, algorithm=algorithm)) == 0


@both_algorithms
@pytest.mark.parametrize("names", ["s,t,z,v0", "v1,v0,v3,v2", "L,G,std,ring", "f1,f2,α,x_1"])
def test_names_cannot_clash(names, algorithm):
    u, v, p, q = names.split(",")
    M = MinimalCGB(
        [f"{p}*{v} + {u}", f"{q}*{u}^2 + 1"],
        [p, q],
        variables=[u, v],
        order="lex",
        algorithm=algorithm,
    )
    plain = MinimalCGB([a * y + x, b * x**2 + 1], algorithm=algorithm)
    assert [[c.dict() for c in g.coefficients()] for g in M] == [
        [c.dict() for c in g.coefficients()] for g in plain
    ]
    assert len(M.where_contains(u, radical=True)) == len(plain.where_contains(x, radical=True))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: MinimalCGB([RR["a"]["x"].gen()]), ValueError, "inexact"),
        (lambda: MinimalCGB([Zmod(6)["a"]["x"].gen()]), ValueError, "not a field"),
        (lambda: MinimalCGB([QQbar["a"]["x"].gen()]), NotImplementedError, "number field"),
        (lambda: MinimalCGB("x", "a", field=GF(2**31 - 1)), NotImplementedError, "below 2\\^29"),
        (lambda: MinimalCGB([x], order="negdegrevlex"), ValueError, "local"),
        (lambda: MinimalCGB([tower("a", "x,y", "neglex").gen()]), ValueError, "local"),
        (lambda: MinimalCGB([x], order="alphabetical"), ValueError, "unknown term order"),
        (lambda: MinimalCGB([x], order=TermOrder("lex", 3)), ValueError, "3 names"),
        (lambda: MinimalCGB([x], "a,x"), ValueError, "both a variable and a parameter"),
        (lambda: MinimalCGB([QQ["x"]["x"].gen()]), ValueError, "both a variable and a parameter"),
        (lambda: MinimalCGB("x", "a,a"), ValueError, "twice"),
        (lambda: MinimalCGB("x", "a;b"), ValueError, "a name consists of letters"),
        (lambda: MinimalCGB([a * b]), ValueError, "which of a, b are parameters"),
        (lambda: MinimalCGB([a * b], "c"), ValueError, "not in the ring"),
        (lambda: MinimalCGB([x], algorithm="fast"), ValueError, "'lift' or 'ksw'"),
        (lambda: MinimalCGB([x], dickson="least"), ValueError, "dickson"),
        (lambda: MinimalCGB([x], segment="x = 0"), ValueError, "parameters only"),
        (lambda: MinimalCGB([x], segment=ParametricSegment("x")), ValueError, "parameters only"),
        (
            lambda: MinimalCGB([x], segment=ParametricSegment("c")),
            ValueError,
            "c is not a parameter",
        ),
        (lambda: MinimalCGB([x == y]), TypeError, "left - right"),
        (lambda: MinimalCGB(None), TypeError, "NoneType"),
        (lambda: MinimalCGB([x]).simplify("all"), ValueError, "strategy"),
        (lambda: MinimalCGB([x]).witness(y), ValueError, "not a member"),
        (lambda: ParametricSegment([a], []), ValueError, "ambiguous"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_an_unlucky_prime_does_not_matter():
    """Singular 4.4.1 guesses modulo 32003 unless it is told not to."""
    ring = tower("a,b", "x,y,z")
    F = [ring("a*x^2 + y"), ring("a*x^2 + y + 32003*x*y*z"), ring("b*x*z + 32003*y^2")]
    lucky = [F[0], ring("x*y*z"), F[2]]
    with opt_ctx(returnSB=True):
        assert_right_at(product((0, 1, 2), repeat=2), MinimalCGB(F), lucky, ring, QQ)


def test_the_options_of_the_session_neither_matter_nor_change():
    F = [a * x**3 + b * y + 1, b * x * y**2 + a * y + x]
    expected = MinimalCGB(F)
    tables = str(expected.groebner_system()), expected.simplify(), expected.specialize((1, 2))
    with opt_ctx(redSB=False, redTail=False, degBound=2, intStrategy=False):
        before = int(opt), opt["degBound"]
        M = MinimalCGB(F)
        found = str(M.groebner_system()), M.simplify(), M.specialize((1, 2))
        assert (int(opt), opt["degBound"]) == before
    assert (M, found) == (expected, tables)


@pytest.mark.parametrize("is_left_on", [True, False])
def test_our_options_do_not_depend_on_earlier_calls(is_left_on, monkeypatch):
    """Singular keeps these options with a ring when it turns away, and brings them back later."""
    ring = PolynomialRing(QQ, "p,q,r", order="degrevlex(2),lex(1)")
    expected, seen = {"redTail": True, "redThrough": False, "intStrategy": True}, []

    def std(*arguments, **options):
        usual("size")(ring.gen(), ring=ring)  # this turns to the ring, as any real call does
        seen.append({name: opt[name] for name in expected})
        return []

    polys, elsewhere, usual = list(ring.gens()), QQ["p, q"].gen(), singular.singular_function
    monkeypatch.setattr(singular, "singular_function", lambda name: std)
    with opt_ctx():
        ring.gen().reduce(())
        opt["redTail"] = True
        usual("size")(ring.gen(), ring=ring)
        expected["redTail"] = opt["redTail"]  # under SageMath 9.5, each call switches it off again
        ring.gen().reduce(())
        for name in expected:
            opt[name] = is_left_on
        elsewhere.reduce(())
        singular.groebner(polys)
        elsewhere.reduce(())
    assert seen == [expected]


def test_sage_may_reload_a_library_between_calls():
    for _ in range(2):
        assert ParametricSegment([a**2, a * b, b**2]).equations() == [a, b]
        assert len(R.base_ring().ideal(a * b).minimal_associated_primes()) == 2


def test_an_exponent_that_overflows_gives_no_wrong_answer():
    try:
        M = MinimalCGB("x - y^30000, x^5 - a", "a", variables="x,y,z,w", order="lex")
    except NotImplementedError as error:
        assert "exponent" in str(error)
    else:
        assert M[0].degree() == 150_000
