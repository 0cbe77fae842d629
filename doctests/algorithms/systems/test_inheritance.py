"""The proof that an inherited basis is complete."""

from sage_mcgb import MinimalCGB
from sage_mcgb.algorithms.systems.inheritance import proves_complete
from sage_mcgb.core.sets.variety import Variety


def test_coefficients_are_tested_on_the_linear_equations_too():
    """Of the two points (0, 0) and (1, 1), f has the leading monomial x at one, and x^3 at the other."""
    problem = MinimalCGB("b*x^3 + x - 1", "a,b")._problem
    _, a, b = problem.ring.work.gens()
    both = Variety.of(problem.ring, [a - b, b**2 - b])
    assert proves_complete(problem, both, {(2,): [a - 1]}) is None
    curve = Variety.of(problem.ring, [a - b, b**2 - 2])
    assert proves_complete(problem, curve, {(3,): [a]}) == []
