"""The real solutions of a system at one real parameter point.

If the complex solutions are finitely many, the real ones are mostly among them. Otherwise, as for
x² + y² = 0, a cylindrical covering of the space of the variables finds them one coordinate at a time.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x^2 + y^2 = a", "a").at([0], real=True)
    [{x: 0, y: 0}]
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings.protocols import Scalar
from ...core.sets import formulas
from ...core.sets.formulas import Formula, Junction, all_of
from ...core.sets.points import Point
from ..solving import chains
from ..solving.case_analysis import solutions_in
from ..solving.chains import Case
from .counting import count_at
from .quantifiers import all_points
from .rationals import over_the_rationals, with_rational_values

#: The value of each name, by its position in the ring.
Solution = dict[int, Scalar]


def may_be_undefined(problem: Problem) -> bool:
    """Tell whether a real solution may lie outside the real domain of a function.

    The value is then zero by convention, which need not be that of any complex branch.
    """
    spec = problem.ring.spec
    has_functions = not all(meaning.is_trigonometric for _, meaning in spec.meanings)
    parts = formulas.conjuncts(problem.real_conditions())
    return has_functions and any(isinstance(part, Junction) for part in parts)


def further_conditions(problem: Problem) -> Formula:
    """Return what a real solution must satisfy beyond what the complex ones do."""
    known = formulas.conjuncts(problem.complex_conditions())
    return all_of(*(p for p in formulas.conjuncts(problem.real_conditions()) if p not in known))


def _among_the_complex(problem: Problem, case: Case, values: Sequence[Scalar]) -> list[Solution]:
    from sage.rings.qqbar import AA

    is_rational = problem.ring.field is QQ and all(value.parent() is QQ for value in values)
    field = QQ if is_rational else AA
    rest = further_conditions(problem)

    def holds(zero: Solution) -> bool:
        return formulas.holds(rest, lambda g: int(chains.in_one_name(g, None, zero, AA)[0].sign()))

    return list(filter(holds, solutions_in(case, Point(field, tuple(map(field, values))), AA)))


def real_solutions(problem: Problem, case: Case, values: Sequence[Scalar]) -> list[Solution] | None:
    """Return the real solutions at a point of a case; ``None`` if they are infinitely many."""
    if chains.dimension(case) <= 0 and not may_be_undefined(problem):
        return _among_the_complex(problem, case, values)
    from sage.rings.qqbar import AA

    rational = over_the_rationals(problem)
    if (number := count_at(rational, values)) in (0, inf):  # substitution makes this far quicker
        return None if number else []
    known = dict(enumerate(values, rational.ring.width))
    formula, irrational = with_rational_values(rational.real_conditions(), known)
    found = all_points(rational.ring, formula, range(len(rational.ring.spec.variables)), irrational)
    return found and [{i: AA(value) for i, value in zero.items()} for zero in found]
