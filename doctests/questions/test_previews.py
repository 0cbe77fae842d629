"""Discriminants that are put off, and the samples of stopped computations."""

import pickle
from itertools import product
from time import sleep

import pytest
from sage.rings.infinity import infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_mcgb import (
    ComputationTimeout,
    MinimalCGB,
    SolutionCounts,
    UnfinishedComputation,
    count_solutions,
    eliminate_quantifiers,
    generic_solution,
    parametric_rank,
    solve_parametric,
)
from sage_mcgb.algorithms.solving import case_analysis, counts
from sage_mcgb.strategy import overridden

R = PolynomialRing(QQ, "x,y")
x, y = R.gens()
SYSTEMS = {
    "x^2 + a*y^2 - 1, x*y - b": lambda a, b: [x**2 + a * y**2 - 1, x * y - b],
    "x*(x^2 - a), y^2 - x - b": lambda a, b: [x * (x**2 - a), y**2 - x - b],
    "(x - y)^2, y^2 - a": lambda a, b: [(x - y) ** 2, y**2 - a],
}
TEXT = next(iter(SYSTEMS))


def distinct(polys):
    ideal = R.ideal(polys)
    if ideal.dimension() != 0:
        return 0 if ideal.dimension() < 0 else infinity
    return ideal.radical().vector_space_dimension()


def stopped(entry, *arguments, timeout=0, **options):
    with pytest.raises(ComputationTimeout) as caught:
        entry(*arguments, timeout=timeout, **options)
    return caught.value


@pytest.mark.parametrize("text", SYSTEMS)
def test_counts_that_put_off_every_discriminant(text):
    with overridden(expand_discriminant_up_to=0):
        generic = count_solutions(text, "a,b", generic=True)
        whole = count_solutions(text, "a,b")
    (number,) = generic
    copy = SolutionCounts.from_json(generic.to_json())
    for point in product([0, 1, -1, QQ((1, 2))], repeat=2):
        expected = distinct(SYSTEMS[text](*point))
        assert whole.at(point) == expected
        if point in copy[number]:
            assert generic.at(point) == number == expected
        else:
            with pytest.raises(ValueError, match="left out"):
                generic.at(point)
    assert str(copy) == str(generic) and copy == generic == pickle.loads(pickle.dumps(generic))
    assert copy.left_out() == copy[number].complement()


def test_a_long_discriminant_waits_until_a_set_is_asked_for(monkeypatch):
    monkeypatch.delattr(counts, "distinct_solutions")
    found = count_solutions("x^7 + a*y + b*x*y + 1, y^6 + b*x*y + c*x^2 + a", "a,b,c", generic=True)
    assert list(found) == [42] and 42 in found  # Bézout's number, as no solution is at infinity
    assert "if the discriminant is not zero: 42 solutions" in str(found)
    assert found.at((1, 2, 3)) == 42


@pytest.mark.parametrize(
    ("entry", "module", "name", "words"),
    [
        (count_solutions, counts, "distinct_solutions", "the discriminant is not zero: 4 sol"),
        (solve_parametric, case_analysis, "univariate_families", "simple and distinct: 4 sol"),
    ],
)
def test_the_generic_case_comes_before_the_discriminant(monkeypatch, entry, module, name, words):
    with overridden(expand_discriminant_up_to=0, lex_up_to_terms=0):
        with monkeypatch.context() as patch:
            patch.setattr(module, name, lambda *_: sleep(60))
            error = stopped(entry, TEXT, "a,b", timeout=1.5)
        assert words in str(error) and error.finished_segments() == []
        copy = UnfinishedComputation.from_json(error.to_json())
        assert str(copy) == str(error)
        assert str(copy.resume()) == str(entry(TEXT, "a,b"))


def test_a_run_without_a_case_shows_a_sample(monkeypatch):
    usual = counts.fibres

    def slow_unless_at_a_point(problem, where):
        sleep(60 * where.segment.hull.dimension)
        return usual(problem, where)

    monkeypatch.setattr(counts, "fibres", slow_unless_at_a_point)
    error = stopped(count_solutions, TEXT, "a,b", timeout=2)
    monkeypatch.delattr(counts, "fibres")
    for own in (error, pickle.loads(pickle.dumps(error))):
        point, number = own.sample()
        assert number == distinct(SYSTEMS[TEXT](point["a"], point["b"]))
        assert "only a sample" in str(own) and own.finished_segments() == []


def test_each_kind_of_question_has_its_sample():
    point, basis = stopped(MinimalCGB, TEXT, "a,b", segment="a = b + 1").sample()
    polys = SYSTEMS[TEXT](point["a"], point["b"])
    assert point["a"] == point["b"] + 1
    assert set(map(R, basis)) == set(R.ideal(polys).groebner_basis())
    for entry in (solve_parametric, generic_solution):
        point, solutions = stopped(entry, "a*x = b", "a,b").sample()
        assert [s["x"] for s in solutions] == [point["b"] / point["a"]]
    point, holds = stopped(eliminate_quantifiers, "exists x: x^2 = a - b").sample()
    assert holds == (point["a"] >= point["b"])
    point, number = stopped(count_solutions, "x^2 = a - b, a > b", "a,b", real=True).sample()
    assert point["a"] > point["b"] and number == 2
    assert stopped(parametric_rank, [["a", "b"], ["a^2", "a*b"]]).sample()[1] == 1
    point, basis = stopped(MinimalCGB("x^2 - a*x", "a").saturation, "x").sample()
    assert [str(g) for g in basis] == [f"x - {point['a']}"]


def test_a_segment_without_rational_points_has_no_sample():
    with pytest.raises(ValueError, match="no sample point"):
        stopped(count_solutions, "x^2 = a", "a", segment="a^2 = 2").sample()
