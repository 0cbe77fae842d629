"""Split a system along the factors of its equations, into systems without common solutions.

The solutions of f·g = 0 are those of f = 0, and those of g = 0 with f ≠ 0. Each part has fewer solutions
than the whole, so its quotient ring and its discriminant are smaller. Population models split in this
way, since a species that is absent stays so.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("x*(1 - x - a*y), y*(1 - y - a*x)", "a")[4]
    {a - 1 != 0, a + 1 != 0}
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ...core.problem import Problem
from ...core.rings import flint
from ...core.rings.polynomials import normalized
from ...strategy import STRATEGY


def _parts(problem: Problem, splits: int) -> Iterator[Problem]:
    ring = problem.ring
    for i, poly in enumerate(problem.generators if splits < STRATEGY.factor_splits else ()):
        factors = list(filter(ring.has_variables, ring.factors(poly))) if poly else []
        if factors[1:]:
            first, others = factors[0], [*problem.generators[:i], *problem.generators[i + 1 :]]
            rest, _ = flint.divided_out(poly, first)
            # A variable that is zero leaves the other equations, which often factor then.
            others_there = [f.reduce([first]) for f in others] if first.is_term() else others
            zero = problem._replace(generators=(first, *filter(None, others_there)))
            nonzero = tuple(dict.fromkeys([*problem.nonzero, normalized(first)]))
            if first not in map(normalized, problem.nonzero):
                yield from _parts(zero, splits + 1)
            yield from _parts(
                problem._replace(generators=(rest, *others), nonzero=nonzero), splits + 1
            )
            return
    yield problem


def split_by_factors(problem: Problem) -> list[Problem]:
    """Return systems whose solutions, at each point, are a partition of those of one."""
    key = "parts", problem.generators, problem.nonzero
    return problem.ring.remembered(key, partial(list, _parts(problem, 0)))
