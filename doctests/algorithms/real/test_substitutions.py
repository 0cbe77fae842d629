"""Polyhedra and virtual substitution are compared with cylindrical coverings, at points of a grid."""

from itertools import product
from random import Random

import pytest
from sage.rings.rational_field import QQ

from sage_mcgb import MinimalCGB, SemialgebraicSet, eliminate_quantifiers
from sage_mcgb.algorithms.budget import OverBudget
from sage_mcgb.algorithms.real.polyhedra import without_quantifiers
from sage_mcgb.algorithms.real.quantifiers import holds_at
from sage_mcgb.algorithms.real.virtual import substituted_virtually
from sage_mcgb.core.sets import formulas
from sage_mcgb.core.sets.formulas import Quantified, atom

RING = MinimalCGB("x + y + z + a + b", "a,b")._frame.ring
x, y, z, a, b = RING.work.gens()
GRID = list(product(map(QQ, ["-2", "-1", "0", "1/2", "1"]), repeat=2))


def random_body(rng, monomials, depth=2):
    if not depth:
        poly = sum(rng.choice([-2, -1, 1, 1]) * t for t in rng.sample(monomials, 3))
        return atom(poly, rng.randint(1, 6))
    parts = (random_body(rng, monomials, rng.randrange(depth)) for _ in range(rng.randint(2, 3)))
    return formulas.junction(rng.random() < 0.5, parts)


def random_linear(seed):
    """Alternate between two kinds of quantifier at random, with conditions between them."""
    rng, names = Random(seed), [RING.work.one(), a, b, x, y, z]
    found = random_body(rng, names)
    for i in (2, 1, 0):
        is_exists = rng.random() < 0.5
        beside = random_body(rng, names[: 4 + i], 1)
        found = Quantified(is_exists, (i,), formulas.junction(is_exists, [found, beside]))
    return found


def random_quadratic(seed):
    rng, monomials = Random(seed), [RING.work.one(), a, b, x, a * x, x * x, b * x * x]
    parts = [random_body(rng, monomials, depth) for depth in (0, 0, seed % 2)]
    return Quantified(True, (0,), formulas.all_of(*parts))


def truths(given, found):
    assert not formulas.bound_names(found)
    values = [holds_at(RING, given, point) for point in GRID]
    signs = [lambda p, point=point: QQ(p(0, 0, 0, *point)).sign() for point in GRID]
    assert [formulas.holds(found, sign) for sign in signs] == values
    return set(values)


def test_linear_formulas():
    given = map(random_linear, range(25))
    seen = [truths(f, without_quantifiers(RING.work, f)) for f in given]
    assert seen.count({True, False}) >= 5


def test_quadratic_formulas():
    given = map(random_quadratic, range(16))
    seen = [truths(f, substituted_virtually(RING, f)) for f in given]
    assert seen.count({True, False}) >= 6


def test_a_cubic_is_not_substituted():
    with pytest.raises(OverBudget):
        substituted_virtually(RING, Quantified(True, (0,), atom(x**3 + a * x + b, formulas.ZERO)))


def test_a_transport_is_possible_if_supply_meets_demand():
    flows = [[f"x{i}{j}" for j in range(3)] for i in range(3)]
    names = [name for row in flows for name in row]
    conditions = [f"{name} >= 0" for name in names]
    conditions += [f"{' + '.join(row)} = a{i}" for i, row in enumerate(flows)]
    conditions += [f"{' + '.join(column)} = b{j}" for j, column in enumerate(zip(*flows))]
    found = eliminate_quantifiers(f"exists {', '.join(names)}: {' and '.join(conditions)}")
    signs = [f"{letter}{i} >= 0" for letter in "ab" for i in range(3)]
    assert found == SemialgebraicSet([*signs, "a0 + a1 + a2 = b0 + b1 + b2"])
