"""Hitting sets, against brute force."""

from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from sage_mcgb.algorithms import hitting_sets

N = 8
clause_lists = st.lists(st.integers(1, 2**N - 1).map(lambda c: c & (c * 37 >> 2) or c), max_size=9)


def by_brute_force(clauses):
    return [s for s in range(2**N) if all(s & clause for clause in clauses)]


@settings(max_examples=150)
@given(clause_lists)
def test_minimum(clauses):
    found, everything = hitting_sets.minimum(clauses), by_brute_force(clauses)
    assert found in everything
    assert found.bit_count() == min(s.bit_count() for s in everything)


@settings(max_examples=150)
@given(clause_lists)
def test_all_minimal_with_clauses_on_demand(clauses):
    everything = by_brute_force(clauses)
    minimal = [s for s in everything if not any(t != s and t & s == t for t in everything)]
    assert (
        list(hitting_sets.all_minimal(N, [], lambda s: [c for c in clauses if not c & s][:1]))
        == minimal
    )


def test_the_first_of_very_many_comes_after_few_questions():
    clauses, asked = [3 << 2 * i for i in range(40)], []
    sets = hitting_sets.all_minimal(80, clauses, lambda s: asked.append(s) or [])
    assert next(sets) == sum(1 << 2 * i for i in range(40))
    assert len(asked) == 1


@settings(max_examples=100)
@given(clause_lists, st.integers(0, 2**N - 1))
def test_a_wrong_guess_of_the_integer_program_is_corrected(clauses, guess):
    with patch.object(hitting_sets, "_guessed", lambda _: guess):
        found, everything = hitting_sets.minimum(clauses), by_brute_force(clauses)
    assert found in everything
    assert found.bit_count() == min(s.bit_count() for s in everything)
