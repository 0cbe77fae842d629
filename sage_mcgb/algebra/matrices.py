"""Smith's normal form and the Jordan type of a matrix with parameters."""

from __future__ import annotations

from concurrent.futures import Executor

from ..algorithms.ideals.matrices import Rows, jordan_step, smith_step
from ..algorithms.ideals.values import Valued
from ..algorithms.systems.recursion import Node
from ..calls.driver import answer
from ..calls.entry import entry_point
from ..calls.limited import read_within
from ..core.frame import Frame
from ..core.problem import Problem
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, MatrixInput, NamesInput, SegmentInput
from ..reading.matrices import read_matrix, with_new_variables
from ..reading.rings import Declared
from ..values.by_cases import ByCases
from ..values.kinds import Numbers, Polynomials, Subject, Tuples
from .questions import AboutAMatrix


class _SmithForm(AboutAMatrix):
    goal = "Smith form"
    subject = Subject(goal, "Diagonals of the Smith form", Tuples(Polynomials()))

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        return smith_step(self.rows, problem, task)


class _JordanType(AboutAMatrix):
    goal = "Jordan type"
    subject = Subject(
        goal, "Sizes of the Jordan blocks of each eigenvalue", Tuples(Tuples(Numbers()))
    )

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        return jordan_step(self.rows, problem, task)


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

    def read() -> tuple[Frame, tuple[Problem, Rows]]:
        problem, rows, _ = read_matrix(A, Declared(parameters, variables, field=field), segment)
        if len(names := problem.ring.spec.variables) > 1:
            raise ValueError(
                f"a Smith form needs one variable, not {', '.join(names)}; make the others parameters"
            )
        return problem.frame, (problem, rows)

    problem, rows = read_within(limits, read)[1]
    return answer(_SmithForm(rows), problem, limits)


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

    def read() -> tuple[Frame, tuple[Problem, Rows]]:
        given, rows, multipliers = read_matrix(A, Declared(parameters, (), field=field), segment)
        if any(len(row) != len(rows) for row in rows):
            raise ValueError(
                f"a Jordan type needs a square matrix, not {len(rows)} by {len(rows[0])}"
            )
        frame = with_new_variables(given.frame, 1)
        ring, x = frame.ring, frame.ring.work.gen(0)
        characteristic = [[-ring.adopt_condition(p) for p in row] for row in rows]
        for i, multiplier in enumerate(multipliers):
            characteristic[i][i] += ring.adopt_condition(multiplier) * x
        segments = tuple(part.moved(ring) for part in given.segments)
        return frame, (Problem(frame, (), segments, notes=given.notes), characteristic)

    problem, rows = read_within(limits, read)[1]
    return answer(_JordanType(rows), problem, limits)
