"""Any function of Sage, by cases."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import Any, cast

from sage.structure.element import Element

from ..calls.arguments import matrix_within
from ..calls.entry import entry_point
from ..core.frame import is_polynomial_ring
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, SegmentInput
from ..values.by_cases import ByCases
from ..values.combinations import evaluated
from ..values.functions import FunctionValues, UsersFunction


@entry_point
def evaluate_by_cases(
    function: Callable[..., object],
    parameters: NamesInput,
    *,
    segment: SegmentInput | None = None,
    field: FieldInput | None = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the values of a function by cases, so that ``at(point) == function(*point)``.

    The function gets one element of a field of Sage for each parameter. It may compute in that field and test for equality,
    itself or through any algorithm of Sage. :doc:`/own_questions` has the theorem and its limits.

    INPUT:

    - ``function`` -- a deterministic function. It returns a Boolean, a number, a text, ``None``, an element of the field, or a
      tuple, list, dict, vector, matrix or polynomial of such. Lists come back as tuples
    - the shared arguments

    Points at which the function raises ``ZeroDivisionError`` are left out. Any other error goes to the caller, with the segment
    on which it arose.

    ALGORITHM: dynamic evaluation, and a second run over Sage's own field at a point of each case

    EXAMPLES::

        sage: from sage_mcgb import evaluate_by_cases
        sage: def multiplicities(p, q):
        ....:     x = polygen(p.parent())
        ....:     return [(f.degree(), k) for f, k in (x^3 + p*x + q).squarefree_decomposition()]
        sage: evaluate_by_cases(multiplicities, "p,q")
        Values
        parameters p, q
        if 4*p^3 + 27*q^2 != 0: ((3, 1),)
        if 4*p^3 + 27*q^2 = 0, q != 0: ((1, 1), (1, 2))
        if p = 0, q = 0: ((1, 3),)
    """
    limits = read_limits(timeout, executor, processes, progress)
    # Generators of a ring bring its field along, as the entries of a matrix do.
    names = cast(Any, parameters).gens() if is_polynomial_ring(parameters) else parameters
    listed = list(names) if isinstance(names, (list, tuple, Iterator)) else [names]
    rows = [[name for name in listed if isinstance(name, Element)]]
    problem, _ = matrix_within(
        limits, rows, listed if len(listed) != 1 else listed[0], segment, field
    )
    return evaluated(FunctionValues(UsersFunction(function)), problem, limits)
