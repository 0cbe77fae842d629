"""Read the arguments that the entry points share. One of our results may stand for its input."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..algorithms.ideals.values import Ratio
from ..algorithms.matrices.grids import Grid
from ..core.frame import (
    Frame,
    Framed,
    flat_frame,
    frame_for_both,
    joint_frame,
    layers_of,
    with_one_variable,
)
from ..core.problem import Problem
from ..core.rings.protocols import Ideal, Poly
from ..core.sets.segment import whole_space
from ..execution.limits import Limits
from ..reading import misreads
from ..reading.conditions import read_segments
from ..reading.forms import items_of
from ..reading.functions import frame_with_constants
from ..reading.items import Item
from ..reading.kinds_of_input import FieldInput, NamesInput
from ..reading.matrices import read_matrix
from ..reading.problems import read_polynomials, read_problem
from ..reading.rings import Declared, common_parent
from .limited import read_within


class HoldsIdeal(Framed):
    """A result that may stand for the second ideal of an operation."""

    def _as_problem(self) -> Problem:
        raise NotImplementedError


class StandsForInput(HoldsIdeal):
    """A basis or a system, which any entry point takes for its ideal on its segment."""

    segment: Callable[[], Any]
    generators: Callable[[], list[Poly]]

    def _as_ideal(self) -> Ideal:
        """Return the ideal of Sage to be read in its place."""
        raise NotImplementedError

    def _as_basis(self) -> Sequence[Poly]:
        """Return its comprehensive basis."""
        raise NotImplementedError


def check_dickson(algorithm: str, dickson: str) -> None:
    """Warn of a choice that has no effect."""
    if dickson != "faithful" and algorithm != "ksw":
        misreads.warn(["dickson= has no effect without algorithm='ksw'"], UserWarning)


def _read(
    given: object,
    declared: Declared,
    segment: object,
    further: Sequence[Sequence[Item]] = (),
    question: str = "basis",
    beside: Sequence[Item] = (),
) -> tuple[Frame, tuple[Problem, list[list[Poly]]]]:
    own_segment = None
    known = given._as_problem() if isinstance(given, StandsForInput) else None
    if known is not None and known.strata is not None and question != "basis":
        declared = declared.with_defaults(known.ring.spec)
        asked, _ = read_problem(known.frame.ideal([]), declared, segment, (), question)
        found = known.adopted(asked.frame).restricted(asked.segments)
        return found.frame, (found._replace(domain=asked.domain), [])
    if isinstance(given, StandsForInput):
        declared, own_segment = declared.with_defaults(given._frame.ring.spec), given.segment()
        given = given._as_ideal()
    problem, groups = read_problem(given, declared, segment, further, question, own_segment, beside)
    return problem.frame, (problem, groups)


def problem_of(
    given: object,
    declared: Declared,
    segment: object,
    limits: Limits,
    further: Sequence[Sequence[Item]] = (),
    question: str = "basis",
    beside: Sequence[Item] = (),
) -> tuple[Problem, list[list[Poly]]]:
    """Return the problem, and the generators and further groups of polynomials as they were given."""
    return read_within(limits, lambda: _read(given, declared, segment, further, question, beside))[
        1
    ]


def system_of(
    given: object, declared: Declared, segment: object, limits: Limits, is_real: bool = False
) -> Problem:
    """Return a system to be solved. Its results lie in one flat ring."""
    problem, _ = problem_of(
        given, declared, segment, limits, question="real" if is_real else "complex"
    )
    return problem._replace(frame=flat_frame(problem.frame))


def candidate_of(
    candidate: object, generators: object, declared: Declared, segment: object, limits: Limits
) -> tuple[Problem, list[Poly]]:
    """Return a problem and a supposed basis for it."""
    if isinstance(candidate, StandsForInput):
        generators = candidate.generators() if generators is None else generators
        segment = candidate.segment() if segment is None else segment
        declared = declared.with_defaults(candidate._frame.ring.spec)
        candidate = candidate._as_basis()

    def read() -> tuple[Frame, tuple[Problem, list[list[Poly]]]]:
        if generators is None:
            return _read(candidate, declared, segment)
        return _read(generators, declared, segment, [items_of(candidate)])

    _, (problem, groups) = read_within(limits, read)
    return problem, groups[-1]


def _operand(own: Problem, given: object) -> Problem:
    """Read the other ideal of an operation: in the ring of the first, unless it has a ring K[U][X] of its own."""
    if isinstance(given, HoldsIdeal):
        return given._as_problem()
    items = items_of(given)
    layers, field = layers_of(common_parent(items))
    is_known = own.ring.field.has_coerce_map_from(field or ZZ) and all(
        name in own.ring.positions for layer in layers for name in layer.names
    )
    if len(layers) > 1 and not is_known:
        return read_problem(items, Declared(), None)[0]
    own = own.adopted(frame_with_constants(own.frame, items))
    polys = tuple(filter(None, read_polynomials(items, own.ring, own.denominators)))
    return Problem(own.frame, polys, (whole_space(own.ring),))


def operands_of(own: Problem, given: object) -> tuple[Problem, Problem]:
    """Return an ideal and another one that a user gives, in one ring and on their common points."""
    other = _operand(own, given)
    frame = frame_for_both(own.frame, other.frame)
    first, second = own.adopted(frame), other.adopted(frame)
    if not second.is_unrestricted:
        first = first.restricted(second.segments)
        if own.segments and not first.segments:
            raise ValueError("the two ideals are given on segments that have no common point")
    return first, second if first.is_unrestricted else second.restricted(first.segments)


def check_choice(value: object, argument: str, choices: tuple[str, ...]) -> None:
    """Refuse an argument that is none of the choices."""
    if value not in choices:
        raise ValueError(f"{argument} must be {' or '.join(map(repr, choices))}, not {value!r}")


class HoldsMatrix(Framed):
    """A matrix that has been read already."""

    _problem: Problem
    _matrix: Grid


def moved_matrix(problem: Problem, matrix: Grid, frame: Frame) -> tuple[Problem, Grid]:
    """Take a matrix and its segment to a frame that has all its parameters. A further angle ranges over the circle."""
    ring = frame.ring
    segments = (
        part.cut(ring.circles(ring.spec.parameters)) for part in problem.adopted(frame).segments
    )
    moved = matrix.mapped(lambda entry: Ratio(*(ring.adopt(p, problem.ring) for p in entry)))
    return Problem(frame, (), tuple(filter(None, segments)), notes=problem.notes), moved


def matrix_of(
    given: object, parameters: NamesInput | None, segment: object, field: FieldInput | None
) -> tuple[Problem, Grid]:
    """Read a matrix of quotients in the parameters. Its frame has one variable, for the eigenvalues."""
    if not isinstance(given, HoldsMatrix):
        problem, matrix = read_matrix(given, Declared(parameters, (), field=field), segment)
        return moved_matrix(problem, matrix, with_one_variable(problem.frame))
    if parameters is not None or field is not None:
        raise ValueError(
            "a ParametricMatrix has its own parameters and its own field; leave those out"
        )
    return given._problem.restricted(read_segments(segment, given._frame.ring)), given._matrix


def matrix_within(
    limits: Limits,
    given: object,
    parameters: NamesInput | None,
    segment: object,
    field: FieldInput | None,
) -> tuple[Problem, Grid]:
    """Read such a matrix within some limits."""

    def read() -> tuple[Frame, tuple[Problem, Grid]]:
        found = matrix_of(given, parameters, segment, field)
        return found[0].frame, found

    return read_within(limits, read)[1]


def two_matrices(first: HoldsMatrix, given: object) -> tuple[Problem, Grid, Grid]:
    """Return a matrix and another one that a user gives, which may bring further names, on their common points."""
    is_open = isinstance(given, HoldsMatrix) or first._frame.ring.field is QQ
    field = None if is_open else first._frame.ring.field
    problem, matrix = matrix_of(given, None, None, field)
    used = {
        name
        for own, grid in ((first._problem, first._matrix), (problem, matrix))
        for name in own.ring.names_in(p for entry in grid.entries() for p in entry)
    }
    frame = with_one_variable(joint_frame(first._frame, problem.frame, used))
    mine, theirs = (
        moved_matrix(first._problem, first._matrix, frame),
        moved_matrix(problem, matrix, frame),
    )
    return mine[0].restricted(theirs[0].segments), mine[1], theirs[1]


def check_square(matrix: Grid, notion: str) -> None:
    """Refuse a matrix that is not square."""
    if len(matrix.rows) != matrix.width:
        raise ValueError(
            f"{notion} needs a square matrix, not {len(matrix.rows)} by {matrix.width}"
        )
