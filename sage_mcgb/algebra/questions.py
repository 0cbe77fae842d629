"""The questions about a matrix. Each narrows a segment until one formula holds on it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields
from typing import Any, cast

from ..algorithms.ideals.divisors import monic_on
from ..algorithms.ideals.values import Ratio, Valued
from ..algorithms.matrices import echelon, spectra
from ..algorithms.matrices.eigenvectors import eigenvectors
from ..algorithms.matrices.exponentials import exponential
from ..algorithms.matrices.grids import Grid, identity
from ..algorithms.matrices.roots import Roots, exactly_these, for_the_quotient
from ..algorithms.matrices.smith import smith_form
from ..algorithms.real.quantifiers import eliminated
from ..algorithms.real.rationals import over_the_rationals, with_real_variables
from ..algorithms.systems.narrowing import Narrowing
from ..algorithms.systems.recursion import Node
from ..calls.question import Sample
from ..core.problem import Problem
from ..core.sets import formulas, set_algebra
from ..core.sets.formulas import all_of, any_of
from ..core.sets.segment import Segment
from ..execution import logbook
from ..sets.constructible import SegmentUnion
from ..sets.semialgebraic import SemialgebraicSet
from ..storage.documents import Codec, Data
from ..values.kinds import Numbers, OrElse, Polynomials, Subject, Tuples
from ..values.matrix_kinds import Exponentials, Matrices, Spectra, Vectors
from ..values.questions import AboutValues, Sets

SINGULAR, NO_SOLUTION = "singular", "no solution"
_MATRICES = Matrices(Polynomials())


@dataclass(frozen=True)
class AboutAMatrix(AboutValues):
    """The problem has no generators. It gives the ring and the segment."""

    matrix: Grid

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        """Narrow a segment, and return the value there."""
        raise NotImplementedError

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        narrowing = Narrowing(task.segment)
        value = logbook.timed(f"elimination on {task}", self.value, problem, narrowing)
        return [Valued(narrowing.segment, value)], narrowing.nodes()

    def write_options(self, codec: Codec) -> Data:
        return {
            name: _MATRICES.write(codec, v) if isinstance(v, Grid) else v
            for name, v in vars(self).items()
        }

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        if "matrix" not in data:
            rows = cls.rows_of_old_releases(codec, data)
            return {"matrix": Grid.of(rows, len(rows[0]) if rows else 0)}
        options = {option.name: data[option.name] for option in fields(cls)}
        return {
            name: _MATRICES.read(codec, v) if isinstance(v, dict) else v
            for name, v in options.items()
        }

    @classmethod
    def rows_of_old_releases(cls, codec: Codec, data: Data) -> list[list[Ratio]]:
        """Read the matrix as releases up to 1.2 wrote it."""
        return [
            [Ratio(p, codec.ring.work.one()) for p in codec.read_polys(row)] for row in data["rows"]
        ]


class SmithForm(AboutAMatrix):
    goal = "Smith form"
    subject = Subject(goal, "Diagonals of the Smith form", Tuples(Polynomials()))

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        return smith_form(problem, self.matrix.cleared(), narrowing)


class JordanType(AboutAMatrix):
    goal = "Jordan type"
    subject = Subject(
        goal, "Sizes of the Jordan blocks of each eigenvalue", Tuples(Tuples(Numbers()))
    )

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        return spectra.jordan_type(problem, self.matrix.as_quotient(problem.ring)[0], narrowing)

    @classmethod
    def rows_of_old_releases(cls, codec: Codec, data: Data) -> list[list[Ratio]]:
        """They wrote x − A, with each row cleared of its denominator."""
        x, rows = codec.ring.work.gen(0), list(map(codec.read_polys, data["rows"]))
        return [
            [Ratio(-p.coefficient({x: 0}), row[i].derivative(x)) for p in row]
            for i, row in enumerate(rows)
        ]


class EchelonForm(AboutAMatrix):
    goal = "echelon form"
    subject = Subject(goal, "Reduced row echelon forms", Matrices())

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        return echelon.echelon_form(self.matrix, narrowing)


class RightKernel(AboutAMatrix):
    goal = "right kernel"
    subject = Subject(goal, "Bases of the right kernel, as rows", Matrices())

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        width = self.matrix.width
        return Grid.of_polynomials(echelon.kernel(self.matrix.cleared(), width, narrowing), width)


class LeftKernel(RightKernel):
    """The matrix is given transposed."""

    goal = "left kernel"
    subject = Subject(goal, "Bases of the left kernel, as rows", Matrices())


class Inverse(AboutAMatrix):
    goal = "inverse"
    subject = Subject(goal, "Inverses", OrElse(Matrices(), SINGULAR))

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        size = self.matrix.width
        unit = Grid.of_polynomials(identity(problem.ring, size), size)
        return echelon.solution(self.matrix, unit, narrowing) or SINGULAR


@dataclass(frozen=True)
class MatrixSolution(AboutAMatrix):
    goal = "matrix solution"
    subject = Subject(goal, "Solutions of the linear system", OrElse(Matrices(), NO_SOLUTION))

    right: Grid

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        return echelon.solution(self.matrix, self.right, narrowing) or NO_SOLUTION


class VectorSolution(MatrixSolution):
    goal = "vector solution"
    subject = Subject(goal, "Solutions of the linear system", OrElse(Vectors(), NO_SOLUTION))

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        found = super().value(problem, narrowing)
        return tuple(found.entries()) if isinstance(found, Grid) else found


class MinimalPolynomial(AboutAMatrix):
    goal = "minimal polynomial"
    subject = Subject(goal, "Minimal polynomials", Polynomials())

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        rows, scale = self.matrix.as_quotient(problem.ring)
        found = spectra.minimal_polynomial(problem, rows, narrowing)
        return monic_on(narrowing, for_the_quotient(found, scale))


class Spectrum(AboutAMatrix):
    goal = "eigenvalues"
    subject = Subject(goal, "Eigenvalues", Spectra())

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        rows, scale = self.matrix.as_quotient(problem.ring)
        return tuple(own.over(scale) for own in spectra.spectrum(problem, rows, narrowing))


class Eigenvectors(AboutAMatrix):
    goal = "eigenvectors"
    subject = Subject(
        goal, "Eigenvalues, each with a basis of its eigenspace", Spectra(has_vectors=True)
    )

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        narrowing, (rows, scale) = Narrowing(task.segment), self.matrix.as_quotient(problem.ring)
        found = eigenvectors(problem, rows, narrowing)
        parts = [Valued(part, tuple(own.over(scale) for own in groups)) for part, groups in found]
        return parts, narrowing.nodes()


@dataclass(frozen=True)
class MatrixExponential(AboutAMatrix):
    goal = "exponential"
    subject = Subject(goal, "Exponentials", Exponentials())

    time: str

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        return exponential(problem, self.matrix, self.time, narrowing)


class _WhereTrue(AboutAMatrix):
    """The value is 1 or 0, and the result is the set on which it is 1."""

    def conclude(self, problem: Problem, parts: list[Valued]) -> Sets:
        return {1: set_algebra.merged([part.segment for part in parts if part.value])}

    def result(self, problem: Problem, parts: list[Valued], outcome: Sets) -> Any:
        return SegmentUnion._of(problem.frame, outcome[1])

    def answer_at(self, problem: Problem, sample: Sample[Valued]) -> object:
        return bool(sample.parts[0].value)


def _wording(adjective: str) -> Numbers:
    return Numbers(wording=lambda truth: adjective if truth else f"not {adjective}")


class Diagonalizable(_WhereTrue):
    goal = "diagonalizability"
    subject = Subject(goal, "Diagonalizability", _wording("diagonalizable"))

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        found = spectra.spectrum(problem, self.matrix.as_quotient(problem.ring)[0], narrowing)
        return int(all(own.blocks[0] == 1 for own in found))


class RealDiagonalizable(Spectrum):
    """The result is the real set on which all blocks have size one, and all eigenvalues are real."""

    goal = "real diagonalizability"

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        found = cast(Sequence[spectra.Eigenvalues], super().value(problem, narrowing))
        if any(own.blocks[0] > 1 for own in found):
            return found
        return tuple(
            own._replace(roots=Roots(exactly_these(problem, own.roots, narrowing))) for own in found
        )

    def conclude(self, problem: Problem, parts: list[Valued]) -> Any:
        cases = (
            all_of(
                formulas.of_segments([segment]),
                *(spectra.has_only_real_roots(own.roots.poly) for own in found),
            )
            for segment, found in cast(list[tuple[Segment, Sequence[spectra.Eigenvalues]]], parts)
            if all(own.blocks[0] == 1 for own in found)
        )
        return eliminated(*with_real_variables(problem, any_of(*cases)))

    def result(self, problem: Problem, parts: list[Valued], outcome: Any) -> Any:
        return SemialgebraicSet._of(over_the_rationals(problem).ring, outcome, problem.notes)


@dataclass(frozen=True)
class Similar(_WhereTrue):
    goal = "similarity"
    subject = Subject(goal, "Similarity", _wording("similar"))

    other: Grid

    def value(self, problem: Problem, narrowing: Narrowing) -> Hashable:
        both, size = self.matrix.beside(self.other).as_quotient(problem.ring)[0], self.matrix.width
        first, second = [row[:size] for row in both], [row[size:] for row in both]
        return int(spectra.are_similar(problem, first, second, narrowing))
