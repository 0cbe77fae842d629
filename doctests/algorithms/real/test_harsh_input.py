"""Real questions on which a guess of another program was once taken on trust."""

import harsh_questions
import pytest
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_mcgb import MinimalCGB, count_solutions, eliminate_quantifiers, solve_parametric


def test_a_small_root_beside_a_large_one():
    """The value changes its sign between 10^-6 and 1.000001 * 10^-6."""
    formula = "exists x: x^4 - 8*10^20*x^3 + 800 = 0 and 0 < x < 100001/10^11"
    assert eliminate_quantifiers(formula)
    assert "near 0.000001 of" in repr(eliminate_quantifiers("a^4 - 8*10^20*a^3 + 800 = 0"))


def test_a_root_just_above_the_bound_that_floats_give():
    """By Descartes' rule there is one positive root, and the degree is even."""
    poly = "2^60*x^100 - (2^60 + 1)*(" + " + ".join(f"x^{i}" for i in range(100)) + ")"
    assert list(count_solutions(f"{poly} = 0, x > 2", [], real=True)) == [1]


@pytest.mark.parametrize(
    ("check", "seeds"),
    [
        (harsh_questions.check_coefficients, range(12)),
        (harsh_questions.check_poles, range(15)),
        (harsh_questions.check_set_operations, range(20)),
    ],
)
@pytest.mark.long
def test_seeded_questions(check, seeds):
    for seed in seeds:
        check(seed)


def test_finitely_many_real_solutions_among_infinitely_many():
    S, root = solve_parametric("(x^2 - b)^2 + (y - x)^2 = a", "a,b"), AA(2).sqrt()
    assert [tuple(p.values()) for p in S.at([0, 2], real=True)] == [(-root, -root), (root, root)]
    assert [p["y"] ** 2 for p in S.at([0, root], real=True)] == [root, root]
    assert S.at([-1, 2], real=True) == []
    with pytest.raises(ValueError, match="infinitely many real"):
        S.at([1, 2], real=True)


def test_the_generator_of_the_field_is_no_variable():
    counts = count_solutions("x^2 = a - s", "a", real=True, field=QuadraticField(2, "s"))
    assert str(counts).startswith("Numbers of real solutions for x\n")
    assert [AA(2).sqrt()] in counts[1]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_saved_embedding_beside_its_conjugate(sign):
    line, root = QQ["x"].gen(), sign * AA(2).sqrt() / 10**35
    field = NumberField(line**2 - QQ(2) / 10**70, "s", embedding=root)
    loaded = MinimalCGB.from_json(MinimalCGB("x - s", [], field=field).to_json())
    assert AA(-loaded[0].constant_coefficient()) == root
