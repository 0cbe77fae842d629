"""The greatest common divisor of polynomials with parameters."""

from __future__ import annotations

from concurrent.futures import Executor

from ..algorithms.ideals.divisors import gcd_step
from ..calls.arguments import problem_of
from ..calls.driver import answer
from ..calls.entry import entry_point
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, OrderInput, SegmentInput, SystemInput
from ..reading.rings import Declared
from ..values.by_cases import ByCases
from ..values.kinds import Polynomials, Subject
from ..values.questions import AboutValues


class _Gcd(AboutValues):
    goal = "gcd"
    subject = Subject(goal, "Greatest common divisors", Polynomials())
    step = staticmethod(gcd_step)


@entry_point
def parametric_gcd(
    F: SystemInput,
    parameters: NamesInput | None = None,
    *,
    variables: NamesInput | None = None,
    order: OrderInput | None = None,
    parameter_order: OrderInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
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
    return answer(_Gcd(), problem_of(F, declared, segment, limits)[0], limits)
