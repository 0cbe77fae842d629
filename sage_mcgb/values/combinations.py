"""Apply a function to the values of one or two tables."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial, reduce
from itertools import product
from typing import TYPE_CHECKING, Any

from ..calls.driver import answer
from ..calls.limited import for_preparing, within
from ..calls.pickles import public_class
from ..core.frame import Frame, joint_frame
from ..core.problem import Problem, Stratum
from ..core.sets import formulas, set_algebra
from ..core.sets.formulas import Formula
from ..core.sets.segment import Segment, whole_space
from ..execution.limits import Limits
from ..sets.point_set import PointSet
from ..storage.documents import Codec
from .functions import VALUES, Argument, FunctionValues, UsersFunction
from .returned import ANYTHING, held
from .tables import ComplexTable, RealTable, Table

if TYPE_CHECKING:
    from .by_cases import ByCases


def evaluated(question: FunctionValues, problem: Problem, limits: Limits) -> ByCases:
    """Run a function by cases."""
    if limits.executor is not None and question.function:
        question.function.for_an_executor()
    return answer(question, problem, limits)


def _joint_frame(tables: Sequence[Table[Any]]) -> Frame:
    used = {name for table in tables for name in table.problem.ring.spec.parameters}
    return reduce(partial(joint_frame, used=used), (table.problem.frame for table in tables))


def _on_complex_points(
    function: UsersFunction, tables: Sequence[Table[Any]], leaves_out: bool, limits: Limits
) -> ByCases:
    frame = _joint_frame(tables)

    def moved(segments: Sequence[Segment]) -> list[Segment]:
        circles = frame.ring.circles(frame.ring.spec.parameters)
        return list(
            filter(None, (part.cut(circles) for part in set_algebra.adopted(segments, frame.ring)))
        )

    def cases_of(table: Table[Any]) -> list[tuple[Argument, list[Segment]]]:
        codec, kind = Codec(table.problem.frame), table.kind
        return [
            (Argument(codec.ring.spec, kind, kind.write(codec, v)), moved(s))
            for v, s in table.sets.items()
        ]

    def common_parts() -> tuple[list[Segment], list[tuple[Segment, tuple[Argument, ...]]]]:
        choices = (tuple(zip(*choice)) for choice in product(*map(cases_of, tables)))
        parts = [
            (part, given) for given, sets in choices for part in reduce(set_algebra.common, sets)
        ]
        return reduce(
            set_algebra.common, (moved(table.problem.segments) for table in tables)
        ), parts

    whole, parts = within(frame, for_preparing(limits), common_parts, is_long=False)
    notes = tuple(dict.fromkeys(note for table in tables for note in table.problem.notes))
    problem = Problem(
        frame, (), tuple(whole), notes=notes, strata=tuple(Stratum(part, ()) for part, _ in parts)
    )
    return evaluated(
        FunctionValues(function, [given for _, given in parts], leaves_out), problem, limits
    )


def _on_real_points(
    function: UsersFunction, tables: Sequence[Table[Any]], leaves_out: bool
) -> ByCases:
    """The values hold no parameter, so the function is called once for each."""
    whole = reduce(
        lambda a, b: a & b, (table.public_set(table.problem.real_points()) for table in tables)
    )
    ring, sets = whole._frame.ring, dict[Hashable, PointSet]()
    for choice in product(*(table.sets.items() for table in tables)):
        parts = (table.public_set(where) for table, (_, where) in zip(tables, choice))
        if where := reduce(lambda a, b: a & b, parts):
            given = (
                table.kind.exported(table.problem.frame, v) for table, (v, _) in zip(tables, choice)
            )
            try:
                value = held(function.call(*given), ring)
            except ZeroDivisionError:
                leaves_out = True
            else:
                sets[value] = sets[value] | where if value in sets else where

    def formula(where: PointSet) -> Formula:
        return formulas.adopted(where._formula, where._frame.ring, ring)

    problem = Problem(whole._frame, (), (whole_space(ring),), domain=formula(whole))
    table = RealTable(problem, ANYTHING, {value: formula(where) for value, where in sets.items()})
    return public_class("ByCases")(VALUES, table, leaves_out)


def combined(
    function: Callable[..., object], tables: Sequence[Table[Any]], leaves_out: bool, limits: Limits
) -> ByCases:
    """Return the values of a function, at the points that all the tables have. They may leave out some."""
    if all(isinstance(table, ComplexTable) for table in tables):
        return _on_complex_points(UsersFunction(function), tables, leaves_out, limits)
    if not all(isinstance(table, RealTable) for table in tables):
        raise ValueError(
            "one result is about real points and the other about complex ones, so they cannot be combined"
        )
    work = partial(_on_real_points, UsersFunction(function), tables, leaves_out)
    return within(None, limits._replace(executor=None), work)
