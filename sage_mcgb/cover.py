"""The canonical Gröbner cover."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from ._base.entry import public
from .execution.limits import read_limits
from .reading.rings import Declared
from .system import ComprehensiveGroebnerSystem
from .unfinished import _finish, _solving


@public
class GroebnerCover(ComprehensiveGroebnerSystem):
    """The Gröbner system whose segments depend only on the ideal and the term order.

    Two points share a segment if the homogenisation of the ideal has the same leading ideal at both.
    The :meth:`~Branch.reduced_basis` of a branch holds on its whole segment. Where no one polynomial
    is found for a monomial it has several: at each point, some are nonzero, and those agree up to a factor.
    All methods of :class:`ComprehensiveGroebnerSystem` apply, as with ``faithful=False``.

    INPUT: as for :class:`MinimalCGB`

    ALGORITHM: the recursion on the homogenisation; see :doc:`/concepts`

    REFERENCES: [MW2010]_

    EXAMPLES::

        sage: from sage_mcgb import GroebnerCover
        sage: GroebnerCover("a*x + b, c*x + d", variables="x")
        Groebner cover with 4 branches
        variable x, parameters a > b > c > d (degrevlex), over Rational Field
        not faithful: each basis holds on its own segment only
        # | segment                           | basis   | leading monomials | solutions
        --+-----------------------------------+---------+-------------------+------------
        0 | b*c - a*d != 0                    | f1      | 1                 | none
        1 | b*c - a*d = 0, (a != 0 or c != 0) | f2, f3  | x                 | 1
        2 | a = 0, c = 0, (b != 0 or d != 0)  | f1      | 1                 | none
        3 | a = 0, b = 0, c = 0, d = 0        | (empty) | (empty)           | dimension 1
        f1 = 1
        f2 = c*x + d
        f3 = a*x + b
        sage: _[1].reduced_basis()
        [c*x + d, a*x + b]
    """

    _kind = "GroebnerCover"
    _title, _goal = "Groebner cover", "cover"

    def __init__(
        self,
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
    ) -> None:
        limits = read_limits(timeout, executor, processes, progress)
        declared = Declared(parameters, variables, order, parameter_order, field, ideal)
        computation = _solving(F, declared, segment, limits, self._goal, "lift", "faithful")
        self._problem, self._frame = computation.problem, computation.problem.frame
        self._progress, self._branches = progress, _finish(computation, limits)
