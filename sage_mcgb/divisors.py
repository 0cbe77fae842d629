"""The greatest common divisor of polynomials with parameters."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from ._arguments import problem_of
from ._base.entry import entry_point
from .algorithms.ideals.divisors import gcd_step
from .by_cases import ByCases
from .execution.limits import read_limits
from .questions.values import AboutValues
from .reading.rings import Declared
from .unfinished import _answer


class _Gcd(AboutValues):
    goal = "gcd"
    step = staticmethod(gcd_step)


@entry_point
def parametric_gcd(
    F: Any,
    parameters: Any = None,
    *,
    variables: Any = None,
    order: Any = None,
    parameter_order: Any = None,
    segment: Any = None,
    timeout: float | None = None,
    field: Any = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the greatest common divisor of some polynomials, in any number of variables.

    It is monic in the term order, or zero where all the polynomials are.

    INPUT:

    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of polynomials, perhaps over the fractions of the parameters

    ALGORITHM: a Gröbner basis in one variable, and a quotient of ideals in several; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import parametric_gcd
        sage: parametric_gcd("x^2 - a*y^2, x^2 - x*y", "a")
        Greatest common divisors
        parameter a
        if a != 0, a - 1 != 0: 1
        if a = 0: x
        if a - 1 = 0: x - y
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    return _answer(_Gcd(), problem_of(F, declared, segment, limits)[0], limits)
