"""The paths for large segments give the sets that the usual ones give."""

from itertools import product
from random import Random

import pytest
import soak
from point_checks import assert_right
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ
from support import fast_paths, tower

from sage_mcgb import GroebnerCover, MinimalCGB, ParametricSegment, SegmentUnion, parametric_rank
from sage_mcgb.core.sets import variety

LARGE = "((a+b+c+1)^7+a)*(a-b) = 0"
U = QQ["a,b,c"]
a, b, c = U.gens()
FACTORS = [a, b, c, a - b, a + 1, b - c, a * b - 1, a * a - b, a * a + b * c, c * c - 1]
GRID = list(product(map(QQ, (-1, 0, 1, 2)), repeat=3))


def test_a_constant_is_no_condition_on_a_large_segment():
    plain = ParametricSegment(LARGE)
    for S in (
        ParametricSegment(LARGE, [1]),
        ParametricSegment(LARGE, [0, "c", 2]),
        ParametricSegment(f"{LARGE}, 1 != 0, (0 != 0 or 3 != 0)"),
    ):
        assert (S, str(S)) == (plain, str(plain))
    assert not ParametricSegment(LARGE, [0])
    assert str(ParametricSegment(LARGE, [0, "2*c", "c"])) == f"{plain}, c != 0"
    M = MinimalCGB("(a+b+c+2)^2*x - 1", "a,b,c", segment=LARGE + ", 1 != 0", timeout=60)
    assert list(M) == [M.ring()("(a+b+c+2)^2*x - 1")]


def test_a_hole_with_two_values_of_one_parameter_excludes_nothing():
    with fast_paths():
        S = ParametricSegment("b != 0, (a != 0 or (a + 1)*b != 0)", ring=U)
        read = SegmentUnion(str(S), ring=U)
    assert all((a, 1, 0) in read for a in (-1, 0, 1))


def random_conditions(rng):
    def poly():
        return rng.choice(FACTORS) * rng.choice([*FACTORS, 1, -2])

    def alternative():
        return rng.choice([poly(), poly(), poly(), poly(), U(0), U(3)])

    return [poly() for _ in range(rng.randint(1, 2))], [alternative() for _ in range(2)]


@pytest.mark.parametrize("seed", range(40))
def test_set_operations(seed):
    rng = Random(seed)
    given = [random_conditions(rng) for _ in range(2)]
    usual = [ParametricSegment(E, N, ring=U) for E, N in given]
    expected = [(S.dimension(), S.equations(), hash(S)) for S in usual]
    with fast_paths():
        S, T = (ParametricSegment(E, N, ring=U) for E, N in given)
        assert [(X.dimension(), X.equations(), hash(X)) for X in (S, T)] == expected
        sets = S, S & T, S - T, S | T
        assert all(SegmentUnion(str(X), ring=U) == X for X in sets)
        for point in GRID:
            s, t = (not any(e(*point) for e in E) and any(n(*point) for n in N) for E, N in given)
            assert [point in X for X in sets] == [s, s and t, s and not t, s or t]


@pytest.mark.parametrize("seed", range(12))
def test_bases_covers_and_solutions(seed):
    soak.check_fast_paths(seed)
    _, F, _ = soak.random_system(seed, QQ)
    expected = {B.segment() for B in GroebnerCover(F)}
    with fast_paths():
        assert {B.segment() for B in GroebnerCover(F)} == expected
        assert_right(F, most=3)


def test_ranks():
    A = matrix([[a * b, c, 0], [c, a * a, b * c], [b, 0, a * b - c]])
    with fast_paths():
        ranks = parametric_rank(A)
    assert all([r for r, where in ranks.items() if p in where] == [A(*p).rank()] for p in GRID)


def test_hashing_and_comparing_need_no_closure(monkeypatch):
    S = ParametricSegment(f"{LARGE}, c*(c - a^2) = 0, a - 2*c != 0")
    same, other = ParametricSegment.from_json(S.to_json()), S & ParametricSegment("b != 0")
    for name in ("radical", "join"):
        monkeypatch.delattr(variety.Variety, name)
    assert (hash(S), S) == (hash(same), same)
    assert S.dimension() == 1 and S._segments[0]._closure is None
    for call in (S.dimension, lambda **limit: S.is_equal(other, **limit)):
        with pytest.raises(TimeoutError):
            call(timeout=0)
    with pytest.raises(TimeoutError):
        SegmentUnion([S, other], timeout=0)


def test_equal_sets_have_one_hash_whatever_their_rings():
    rings = (None, "c,b,a,d", tower("a,b", "x", field=QQ))
    assert len({ParametricSegment("a*b = 1", ring=ring) for ring in rings}) == 1
