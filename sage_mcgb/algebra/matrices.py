"""Smith's normal form and the Jordan type of a matrix with parameters."""

from __future__ import annotations

from concurrent.futures import Executor

from ..algorithms.matrices.grids import Grid
from ..calls.arguments import check_square, matrix_within
from ..calls.driver import answer
from ..calls.entry import entry_point
from ..calls.limited import read_within
from ..core.frame import Frame
from ..core.problem import Problem
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, MatrixInput, NamesInput, SegmentInput
from ..reading.matrices import read_matrix
from ..reading.rings import Declared
from ..values.by_cases import ByCases
from .questions import JordanType, SmithForm


@entry_point
def parametric_smith_form(
    A: MatrixInput,
    parameters: NamesInput | None = None,
    *,
    variables: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the diagonal of the Smith normal form of a matrix of polynomials in one variable.

    Each entry is monic or zero, and divides the next.

    INPUT:

    - ``A`` -- a matrix over K[U][x], a flat ring or the symbolic ring; nested lists; or such a text
    - ``variables`` -- the one variable. A ring K[U][x] needs neither this nor the parameters, and other input
      needs one of the two
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of tuples of polynomials

    ALGORITHM: elimination, and the greatest common divisors of minors; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import parametric_smith_form
        sage: parametric_smith_form("[[x - a, 0], [0, x^2]]", "a")
        Diagonals of the Smith form
        parameter a
        if a != 0: (1, x^3 - a*x^2)
        if a = 0: (x, x^2)
    """
    limits = read_limits(timeout, executor, processes, progress)

    def read() -> tuple[Frame, tuple[Problem, Grid]]:
        problem, rows = read_matrix(A, Declared(parameters, variables, field=field), segment)
        if len(names := problem.ring.spec.variables) > 1:
            raise ValueError(
                f"a Smith form needs one variable, not {', '.join(names)}; make the others parameters"
            )
        return problem.frame, (problem, rows)

    problem, rows = read_within(limits, read)[1]
    return answer(SmithForm(rows), problem, limits)


@entry_point
def parametric_jordan_type(
    A: MatrixInput,
    parameters: NamesInput | None = None,
    *,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the sizes of the Jordan blocks of a square matrix, over the algebraic closure.

    A value has one descending tuple for each distinct eigenvalue, and these tuples descend too. The matrix is
    diagonalisable where all sizes are 1.

    INPUT:

    - ``A`` -- a matrix over K[U], K(U) or the symbolic ring; nested lists; or such a text
    - ``parameters`` -- (optional) all its names, in the order that they are to have in a point
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of tuples of tuples of integers

    ALGORITHM: the invariant factors of x − A, and their Hasse derivatives; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import parametric_jordan_type
        sage: parametric_jordan_type("[[1, b], [0, a]]")
        Sizes of the Jordan blocks of each eigenvalue
        parameters a, b
        if a - 1 != 0: ((1,), (1,))
        if a - 1 = 0, b != 0: ((2,),)
        if b = 0, a - 1 = 0: ((1, 1),)
    """
    limits = read_limits(timeout, executor, processes, progress)
    problem, matrix = matrix_within(limits, A, parameters, segment, field)
    check_square(matrix, "a Jordan type")
    return answer(JordanType(matrix), problem, limits)
