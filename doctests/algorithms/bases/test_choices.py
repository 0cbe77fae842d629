"""Choices inside the algorithms that leave a result correct, but not the one that is promised."""

from support import set_key, tower

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, examples
from sage_mcgb.algorithms.bases import mcgb_main
from sage_mcgb.algorithms.bases.mcgb_main import is_parametric_multiple
from sage_mcgb.algorithms.covering import Need, clause
from sage_mcgb.core.rings.parametric import ascending
from sage_mcgb.core.sets.segment import whole_space


def members(text):
    problem = MinimalCGB(text, "a,b", variables="x,y")._problem
    return ascending(problem.ring, problem.generators)


def test_dickson_chooses_between_the_papers_two_bases():
    F = examples.ideal("dickson_choice")
    faithful, nonzero = (
        ComprehensiveGroebnerSystem(F, algorithm="ksw", dickson=choice).basis()
        for choice in ("faithful", "nonzero")
    )
    assert set_key(faithful) < set_key(nonzero)
    bases = [MinimalCGB(F, algorithm="ksw", dickson=choice) for choice in ("faithful", "nonzero")]
    assert set(bases[0]) <= set(faithful) and set(bases[1]) <= set(nonzero)


def test_a_clause_is_taken_at_one_point():
    # On a*b = 0 each member serves on one axis, so no point has them both.
    first, second = members("a*x + 1, b*x + 1")
    cross = first.ring.parameter_gens()[0] * first.ring.parameter_gens()[1]
    assert len(clause(Need(whole_space(first.ring).cut((cross,)), (1, 0)), [first, second])) == 1


def test_a_multiple_needs_more_than_its_leading_coefficient():
    f, p, q = members("x + 1, a*x + 1, a^2*x + a^2")
    assert (is_parametric_multiple(p, f), is_parametric_multiple(q, f)) == (False, True)


def test_mcgb_main_preprocesses(monkeypatch):
    checked, original = [], mcgb_main.check_essential
    monkeypatch.setattr(
        mcgb_main, "check_essential", lambda *a: checked.append(a[0]) or original(*a)
    )
    given = [("a != 0", ["a*x"]), ("a = 0", ["x"])]
    C = ComprehensiveGroebnerSystem.from_branches(given, "x", "a", variables="x")
    assert (len(C.minimal_basis()), len(checked)) == (1, 1)


def test_two_members_are_traded_for_one():
    F = examples.ideal("montes_wibmer_5")
    assert len(MinimalCGB(F)) == 7  # MCGBMain leaves 8; the paper's table has 7


def test_branches_with_one_basis_are_merged():
    ring = tower("a", "x")
    assert len(ComprehensiveGroebnerSystem([ring("a*(a - 1)*x + 1")])) == 2


def test_a_reduced_basis_has_no_content():
    (B,) = ComprehensiveGroebnerSystem("a*b*x - b", "a,b", segment="a*b != 0")
    assert B.reduced_basis() == [B.basis()[0].parent()("a*x - 1")]
