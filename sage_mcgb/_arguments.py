"""Read the arguments that the entry points share. One of our results may stand for its input."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer_ring import ZZ

from ._base.limited import read_within
from ._solved import Solved
from .branch import Branch
from .core.frame import Frame, flat_frame, frame_for_both, layers_of
from .core.problem import Problem
from .core.rings.singular import Poly
from .core.sets.segment import whole_space
from .execution.limits import Limits
from .reading import misreads
from .reading.forms import items_of
from .reading.functions import frame_with_constants
from .reading.items import Item
from .reading.problems import read_polynomials, read_problem
from .reading.rings import Declared, common_parent


def check_dickson(algorithm: str, dickson: str) -> None:
    """Warn of a choice that has no effect."""
    if dickson != "faithful" and algorithm != "ksw":
        misreads.warn(["dickson= has no effect without algorithm='ksw'"], UserWarning)


def _read(
    given: Any,
    declared: Declared,
    segment: Any,
    further: Sequence[Sequence[Item]] = (),
    question: str = "basis",
    beside: Sequence[Item] = (),
) -> tuple[Frame, tuple[Problem, list[list[Poly]]]]:
    own_segment = None
    if isinstance(given, Solved) and given._problem.strata is not None and question != "basis":
        known = given._problem
        declared = declared.with_defaults(known.ring.spec)
        asked, _ = read_problem(known.frame.ideal([]), declared, segment, (), question)
        found = known.adopted(asked.frame).restricted(asked.segments)
        return found.frame, (found._replace(domain=asked.domain), [])
    if isinstance(given, Solved):
        declared, own_segment = declared.with_defaults(given._problem.ring.spec), given.segment()
        given = given.ideal() if hasattr(given, "least") else given._frame.ideal(given.generators())
    problem, groups = read_problem(given, declared, segment, further, question, own_segment, beside)
    return problem.frame, (problem, groups)


def problem_of(
    given: Any,
    declared: Declared,
    segment: Any,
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
    given: Any, declared: Declared, segment: Any, limits: Limits, is_real: bool = False
) -> Problem:
    """Return a system to be solved. Its results lie in one flat ring."""
    problem, _ = problem_of(
        given, declared, segment, limits, question="real" if is_real else "complex"
    )
    return problem._replace(frame=flat_frame(problem.frame))


def candidate_of(
    candidate: Any, generators: Any, declared: Declared, segment: Any, limits: Limits
) -> tuple[Problem, list[Poly]]:
    """Return a problem and a supposed basis for it."""
    if isinstance(candidate, Solved):
        generators = candidate.generators() if generators is None else generators
        segment = candidate.segment() if segment is None else segment
        declared = declared.with_defaults(candidate._problem.ring.spec)
        candidate = candidate.basis() if hasattr(candidate, "basis") else candidate

    def read() -> tuple[Frame, tuple[Problem, list[list[Poly]]]]:
        if generators is None:
            return _read(candidate, declared, segment)
        return _read(generators, declared, segment, [items_of(candidate)])

    _, (problem, groups) = read_within(limits, read)
    return problem, groups[-1]


def _operand(own: Problem, given: Any) -> Problem:
    """Read the other ideal of an operation: in the ring of the first, unless it has a ring K[U][X] of its own."""
    if isinstance(given, Solved):
        return given._problem
    if isinstance(given, Branch):
        polys = tuple(g.poly for g in given._branch.members)
        return Problem(given._frame, polys, (given._branch.segment,))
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


def operands_of(own: Problem, given: Any) -> tuple[Problem, Problem]:
    """Return an ideal and another one that a user gives, in one ring and on their common points."""
    other = _operand(own, given)
    frame = frame_for_both(own.frame, other.frame)
    first, second = own.adopted(frame), other.adopted(frame)
    if not second.is_unrestricted:
        first = first.restricted(second.segments)
        if own.segments and not first.segments:
            raise ValueError("the two ideals are given on segments that have no common point")
    return first, second if first.is_unrestricted else second.restricted(first.segments)


def branch_parts(branch: Any, index: int) -> tuple[Any, list[Item]]:
    """Return the segment and the basis of a branch that a user supplies."""
    if isinstance(branch, Branch):
        branch = branch.segment(), branch.basis()
    if not isinstance(branch, (tuple, list)) or len(branch) not in (2, 3):
        raise TypeError(f"branch {index} must be a pair (segment, basis) or a triple (E, N, basis)")
    segment = branch[0] if len(branch) == 2 else (items_of(branch[0]), branch[1])
    return segment, items_of(branch[-1], f"branch {index}, polynomial")
