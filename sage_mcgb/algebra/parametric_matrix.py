"""A matrix with parameters, whose methods answer by cases."""

from __future__ import annotations

from typing import Any, cast

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ..algorithms.ideals.values import cancelled
from ..algorithms.matrices.grids import Grid
from ..calls.arguments import HoldsMatrix, check_square, matrix_within, moved_matrix, two_matrices
from ..calls.driver import answer
from ..calls.entry import public
from ..calls.given_points import point_in, slice_of
from ..calls.limited import limited, read_within, with_limits
from ..calls.presented import Presented
from ..core.frame import with_one_variable
from ..core.problem import Problem
from ..core.rings.fields import is_real
from ..core.rings.protocols import Symbolic
from ..execution.limits import Limits, read_limits
from ..reading.kinds_of_input import (
    FieldInput,
    MatrixInput,
    NamesInput,
    PointInput,
    SegmentInput,
    SomeValues,
    SystemInput,
)
from ..reading.matrices import as_columns
from ..reading.names import read_names
from ..sets.constructible import ConstructibleSet, SegmentUnion, set_of
from ..sets.semialgebraic import SemialgebraicSet
from ..showing import display, matrices, solutions
from ..showing.abbreviations import abbreviated
from ..showing.display import counted
from ..showing.export import ToSympy
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from ..values.by_cases import ByCases
from ..values.matrix_kinds import Matrices
from . import questions
from .rank import RankQuestion, Ranks

_MATRICES = Matrices()


@public
class ParametricMatrix(Presented, HoldsMatrix):
    """A matrix with parameters. At every point, each of its methods gives what Sage gives for the matrix there.

    Call ``echelon_form()``, ``right_kernel_matrix()``, ``inverse()``, ``solve_right(b)``, ``eigenvalues()``,
    ``eigenvectors_right()`` or ``exp()``. Each answer is a :class:`ByCases`, and takes ``timeout``, ``executor``,
    ``processes`` and ``progress``. See :doc:`/matrices`.

    INPUT:

    - ``A`` -- a matrix of Sage, SymPy or NumPy, a list of rows, or a text such as ``"[[a, 1], [1, a]]"``. The entries are
      polynomials or quotients in the parameters; points at which a denominator vanishes are left out
    - ``parameters`` -- (optional) their names, in the order of a point; by default all names of the matrix
    - the shared arguments

    EXAMPLES::

        sage: from sage_mcgb import ParametricMatrix
        sage: A = ParametricMatrix("[[a, 1], [1, a]]"); A
        [a, 1]
        [1, a]
        sage: A.inverse()
        Inverses
        parameter a
        if a - 1 != 0, a + 1 != 0:
            1/((a - 1)*(a + 1)) times
            [ a, -1]
            [-1,  a]
        if (a - 1)*(a + 1) = 0: singular
        sage: A.inverse().at({"a": 2})
        [ 2/3 -1/3]
        [-1/3  2/3]
    """

    _kind = "ParametricMatrix"

    def __init__(
        self,
        A: MatrixInput | ParametricMatrix,
        parameters: NamesInput | None = None,
        *,
        segment: SegmentInput | None = None,
        field: FieldInput | None = None,
        timeout: float | None = None,
    ) -> None:
        self._problem, self._matrix = matrix_within(
            read_limits(timeout), A, parameters, segment, field
        )
        self._frame = self._problem.frame

    def _written(self, style: Text) -> str:
        lines = abbreviated(style, lambda: matrices.matrix_lines(style, self._matrix))
        return display.stacked(
            style, lines + solutions.over_field(style) + display.assumptions(style, self._problem)
        )

    def _write(self, codec: Codec) -> Data:
        return codec.write_problem(self._problem) | {"matrix": _MATRICES.write(codec, self._matrix)}

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, self._matrix = (
            codec.read_problem(data),
            _MATRICES.read(codec, data["matrix"]),
        )

    def _sympy_(self) -> Symbolic:
        return _MATRICES.to_sympy(ToSympy(self._frame.ring), self._matrix)

    def _matrix_(self, ring: Parent | None = None) -> object:
        """Sage's ``matrix`` calls this."""
        found = cast(Any, _MATRICES.exported(self._frame, self._matrix))
        return found if ring is None else found.change_ring(ring)

    def _square(self, notion: str) -> Grid:
        check_square(self._matrix, notion)
        return self._matrix

    def _with(self, given: object, limits: Limits) -> tuple[Problem, Grid, Grid]:
        return read_within(limits, lambda: ((found := two_matrices(self, given))[0].frame, found))[
            1
        ]

    def dimensions(self) -> tuple[int, int]:
        """Return the numbers of rows and of columns.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, 1, 0], [1, a, 0]]").dimensions()
            (2, 3)
        """
        return len(self._matrix.rows), self._matrix.width

    def segment(self) -> ConstructibleSet:
        """Return the parameter points for which the answers hold.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[1/a, b]]", segment="b != 1").segment()
            {a != 0, b - 1 != 0}
        """
        return set_of(self._frame, self._problem.segments)

    def at(self, point: PointInput) -> Any:
        """Return Sage's matrix at a point.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[1/a, b]]").at([2, 3])
            [1/2   3]
        """
        return _MATRICES.at(self._frame, self._matrix, point_in(self._problem, point))

    @limited()
    def specialize(self, values: SomeValues) -> ParametricMatrix:
        """Return the matrix in which some parameters have given values.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, b], [b, a]]").specialize({"b": 1})
            [a, 1]
            [1, a]
        """
        chosen, problem = slice_of(self._problem, values)
        fresh = ParametricMatrix.__new__(ParametricMatrix)
        fresh._problem, fresh._frame = problem, problem.frame
        fresh._matrix = self._matrix.mapped(lambda entry: cancelled(*map(chosen.polynomial, entry)))
        return fresh

    @with_limits
    def rank(self, *, limits: Limits) -> Ranks:
        """Return the points of each rank, as :func:`parametric_rank` does.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, 1], [1, a]]").rank()[1]
            (a - 1)*(a + 1) = 0
        """
        return cast(Ranks, answer(RankQuestion(self._matrix), self._problem, limits))

    @with_limits
    def echelon_form(self, *, limits: Limits) -> ByCases:
        """Return the reduced row echelon form.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, 1, 1], [0, 1, b]]").echelon_form()
            Reduced row echelon forms
            parameters a, b
            if a != 0:
                [1, 0, (-b + 1)/a]
                [0, 1,          b]
            if a = 0, b - 1 != 0:
                [0, 1, 0]
                [0, 0, 1]
            if a = 0, b - 1 = 0:
                [0, 1, 1]
                [0, 0, 0]
        """
        return answer(questions.EchelonForm(self._matrix), self._problem, limits)

    @with_limits
    def right_kernel_matrix(self, *, limits: Limits) -> ByCases:
        """Return a matrix whose rows are a basis of the right kernel. It has no denominators, and need not be in echelon form.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, b]]").right_kernel_matrix()
            Bases of the right kernel, as rows
            parameters a, b
            except at a = b = 0:
                [-b, a]
            if a = 0, b = 0:
                [1, 0]
                [0, 1]
        """
        return answer(questions.RightKernel(self._matrix), self._problem, limits)

    @with_limits
    def left_kernel_matrix(self, *, limits: Limits) -> ByCases:
        """Return a matrix whose rows are a basis of the left kernel.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, 1], [1, a]]").left_kernel_matrix().at([1])
            [-1  1]
        """
        return answer(questions.LeftKernel(self._matrix.transposed()), self._problem, limits)

    @with_limits
    def inverse(self, *, limits: Limits) -> ByCases:
        """Return the inverse, or the text ``"singular"``.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, b], [c, d]]").inverse()
            Inverses
            parameters a, b, c, d
            if b*c - a*d != 0:
                1/(b*c - a*d) times
                [-d,  b]
                [ c, -a]
            if b*c - a*d = 0: singular
        """
        return answer(questions.Inverse(self._square("an inverse")), self._problem, limits)

    @with_limits
    def solve_right(self, b: SystemInput | MatrixInput, *, limits: Limits) -> ByCases:
        """Return one solution x of A·x = b, or the text ``"no solution"``. The others differ by the right kernel.

        ``b`` is a vector in any form, and may bring further parameters. For a matrix, the solution is a matrix.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, 1], [1, a]]").solve_right("1, 1")
            Solutions of the linear system
            parameter a
            if a + 1 != 0: (1/(a + 1), 1/(a + 1))
            if a + 1 = 0: no solution
        """
        columns, is_vector = as_columns(b)
        problem, matrix, right = self._with(columns, limits)
        if len(right.rows) != len(matrix.rows):
            raise ValueError(
                f"the matrix has {counted(len(matrix.rows), 'row')}, so the right-hand side needs as many, not {len(right.rows)}"
            )
        if is_vector:
            return answer(
                questions.VectorSolution(matrix, right._replace(width=1)), problem, limits
            )
        return answer(questions.MatrixSolution(matrix, right), problem, limits)

    @with_limits
    def minimal_polynomial(self, *, limits: Limits) -> ByCases:
        """Return the monic minimal polynomial. Its variable is x, unless a parameter has that name.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[2, k], [0, 2]]").minimal_polynomial()
            Minimal polynomials
            parameter k
            if k != 0: (x - 2)^2
            if k = 0: x - 2
        """
        return answer(
            questions.MinimalPolynomial(self._square("a minimal polynomial")), self._problem, limits
        )

    @with_limits
    def jordan_type(self, *, limits: Limits) -> ByCases:
        """Return the sizes of the Jordan blocks of each eigenvalue, as :func:`parametric_jordan_type` does.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[2, k], [0, 2]]").jordan_type().at([1])
            ((2,),)
        """
        return answer(questions.JordanType(self._square("a Jordan type")), self._problem, limits)

    @with_limits
    def eigenvalues(self, *, limits: Limits) -> ByCases:
        """Return the eigenvalues over the algebraic closure. A multiple one prints with the sizes of its blocks.

        At a point, they are a list with repetitions. A key has a pair for each printed line: a rational eigenvalue or a
        polynomial for several, and the sizes of the blocks.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[0, -3], [1, k]]").eigenvalues()
            Eigenvalues
            parameter k
            if k^2 - 12 != 0:
                x = (k ± sqrt(k^2 - 12))/2
            if k^2 - 12 = 0:
                x = k/2 with a block of size 2
        """
        return answer(questions.Spectrum(self._square("an eigenvalue")), self._problem, limits)

    @with_limits
    def eigenvectors_right(self, *, limits: Limits) -> ByCases:
        """Return the eigenvalues with bases of their eigenspaces, whose entries may be polynomials in the eigenvalue.

        At a point, they are a list of triples: an eigenvalue, a basis, and the algebraic multiplicity. A key is like that of
        :meth:`eigenvalues`, with the basis as a third entry. Where one formula would need long conditions, an eigenvalue with
        a single block has several vectors, and any of them that is nonzero is a basis.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[p, 1], [0, q]]").eigenvectors_right()
            Eigenvalues, each with a basis of its eigenspace
            parameters p, q
            if p - q != 0:
                x = q: (-1, p - q)
                x = p: (1, 0)
            if p - q = 0:
                x = q with a block of size 2: (1, 0)
        """
        return answer(questions.Eigenvectors(self._square("an eigenvector")), self._problem, limits)

    @with_limits
    def exp(self, t: NamesInput | int = "t", *, limits: Limits) -> ByCases:
        """Return the symbolic matrix exp(t·A), by a formula that has no pole on its case.

        ``t`` is a new name, or a rational number. The field must have characteristic zero.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[-p, 0], [1, -q]]").exp()
            Exponentials
            parameters p, q
            if p - q != 0:
                [                            exp(-p*t),         0]
                [exp(-q*t)/(p - q) - exp(-p*t)/(p - q), exp(-q*t)]
            if p - q = 0:
                [  exp(-q*t),         0]
                [t*exp(-q*t), exp(-q*t)]
        """
        matrix, ring = self._square("an exponential"), self._frame.ring
        if p := ring.field.characteristic():
            raise ValueError(
                f"an exponential needs characteristic zero, and this matrix has characteristic {p}"
            )
        if not isinstance(t, str) and t in QQ:
            scaled = matrix.mapped(
                lambda entry: cancelled(entry.numerator * QQ(t), entry.denominator)
            )
            return answer(questions.MatrixExponential(scaled, ""), self._problem, limits)
        names = read_names(t, "names")
        if len(names) != 1 or names[0] in ring.spec._replace(variables=()).printed_names():
            raise ValueError(
                f"t must be one name that the matrix does not hold, or a number, not {t}; try t='s'"
            )
        problem, matrix = moved_matrix(self._problem, matrix, with_one_variable(self._frame, names))
        return answer(questions.MatrixExponential(matrix, names[0]), problem, limits)

    @with_limits
    def where_diagonalizable(
        self, real: bool = False, *, limits: Limits
    ) -> SegmentUnion | SemialgebraicSet:
        """Return the points at which the matrix is diagonalizable over the algebraic closure.

        With ``real=True``, return the real points at which it is so over the reals.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[0, -3], [1, k]]").where_diagonalizable(real=True)
            k < -2*sqrt(3) or k > 2*sqrt(3)
        """
        matrix = self._square("diagonalizability")
        if real and not is_real(field := self._frame.ring.field):
            raise ValueError(
                f"real=True needs entries in QQ or in a real number field, not in {field}"
            )
        question = questions.RealDiagonalizable if real else questions.Diagonalizable
        return cast(Any, answer(question(matrix), self._problem, limits))

    @with_limits
    def where_similar(self, B: MatrixInput | ParametricMatrix, *, limits: Limits) -> SegmentUnion:
        """Return the points at which the matrix is similar to ``B``, which may bring further parameters.

        EXAMPLES::

            sage: from sage_mcgb import ParametricMatrix
            sage: ParametricMatrix("[[a, b], [0, 1]]").where_similar("[[1, 1], [0, 1]]")
            {a - 1 = 0, b != 0}
        """
        size = self._square("similarity").width
        problem, matrix, other = self._with(B, limits)
        if (len(other.rows), other.width) != (size, size):
            raise ValueError(
                f"a similar matrix is {size} by {size}, not {len(other.rows)} by {other.width}"
            )
        return cast(SegmentUnion, answer(questions.Similar(matrix, other), problem, limits))
