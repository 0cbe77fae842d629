"""The number of solutions of a system, for all values of its parameters."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cached_property, partial
from math import inf
from typing import Any

from ..algorithms.branches import Counted, by_number
from ..algorithms.real.counting import RealCount, count_at, real_counts
from ..algorithms.real.rationals import over_the_rationals
from ..algorithms.solving.counts import counting_step, expanded
from ..algorithms.systems import recursion
from ..algorithms.systems.recursion import Node
from ..calls.arguments import system_of
from ..calls.driver import answer
from ..calls.entry import entry_point, public
from ..calls.on_segments import OnSegments
from ..calls.question import KINDS, Sample
from ..calls.stages import AboutRealPoints, Stage
from ..core.problem import Problem
from ..core.sets import formulas, set_algebra
from ..core.sets.formulas import Formula
from ..core.sets.points import Point, contains
from ..core.sets.segment import Segment
from ..execution import logbook
from ..execution.limits import read_limits
from ..reading.kinds_of_input import (
    FieldInput,
    NamesInput,
    OrderInput,
    SegmentInput,
    SomeValues,
    SystemInput,
)
from ..reading.rings import Declared
from ..showing import display, real_sets, solutions
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from ..strategy import STRATEGY
from ..values.by_cases import ByCases, left_out_error
from ..values.kinds import Numbers, as_count
from ..values.tables import ComplexTable, RealTable, Table

_SOLUTIONS = Numbers(solutions.how_many(None), solutions.how_many)
_REAL_SOLUTIONS = Numbers(real_sets.real_number(inf), real_sets.real_number)


@public
class SolutionCounts(ByCases):
    """A mapping from each number of solutions that occurs to the points that have it.

    It comes from :func:`count_solutions`. ``N[2]`` is the set with two solutions, ``N.at(point)`` the number at a point,
    and ``N.plot()`` a picture. The numbers descend, and ``Infinity`` comes last.

    EXAMPLES::

        sage: from sage_mcgb import count_solutions
        sage: N = count_solutions("a*x^2 = b", "a,b")
        sage: list(N), N[1], 3 in N
        ([2, 1, 0, +Infinity], {b = 0, a != 0}, False)
        sage: N.at({"a": 0, "b": 0})
        +Infinity
    """

    _kind = "SolutionCounts"

    def __init__(
        self,
        _question: _ComplexCounts | _RealCounts,
        _table: Table[Any],
        _put_off: Sequence[Segment] = (),
    ) -> None:
        """The segments that are ``_put_off`` lack their discriminant, until a set is asked for."""
        self._question, self._table, self._put_off = _question, _table, _put_off
        self._frame = _table.problem.frame

    @property
    def _leaves_out(self) -> bool:  # type: ignore[override]
        return self._question.is_generic

    @cached_property
    def _exact_table(self) -> Table[Any]:
        if not self._put_off:
            return self._table
        problem, sets = self._table.problem, self._table.sets
        parts = (Counted(s, n, s in self._put_off) for n, own in sets.items() for s in own)
        return ComplexTable(
            problem, _SOLUTIONS, by_number([expanded(problem, part) for part in parts])
        )

    def _written(self, style: Text) -> str:
        table = self._table
        if isinstance(table, ComplexTable):
            lines = solutions.counts_heading(style, table.problem) + table.lines(
                style, self._put_off
            )
        else:
            lines = real_sets.counts_heading(style, table.problem) + table.lines(style)
        if self._question.is_generic:
            lines.append(solutions.left_out(style, bool(table.sets)))
        return display.stacked(style, lines)

    def _segments(self) -> list[Segment]:
        return [segment for own in self._table.sets.values() for segment in own]

    def _write(self, codec: Codec) -> Data:
        data = codec.write_problem(self._table.problem)
        data |= {"goal": self._question.goal, "counts": self._table.write(codec)}
        if self._put_off:
            data["distinct_roots"] = [segment in self._put_off for segment in self._segments()]
        return data

    def _read(self, codec: Codec, data: Data) -> None:
        if not isinstance(question := KINDS[data["goal"]](), (_ComplexCounts, _RealCounts)):
            raise ValueError("the goal is no count")
        self._question, self._put_off = question, []
        self._table = question.table.read(
            codec, codec.read_problem(data), question.kind, data["counts"]
        )
        if flags := data.get("distinct_roots"):
            self._put_off = [s for s, flag in zip(self._segments(), flags, strict=True) if flag]

    def _value_at(self, point: Point) -> object:
        if (
            self._put_off and point.field is self._frame.ring.field
        ):  # one count needs no discriminant
            number = self._question.parts_at(self._table.problem, point)[0].number
            if any(contains(segment, point) for segment in self._table.sets.get(number, ())):
                return as_count(number)
            raise left_out_error(point)
        return super()._value_at(point)

    def _sliced(self, given: SomeValues) -> SolutionCounts:
        """A slice may lie among the points that a generic count has left out. It is then counted anew."""
        table = self._exact_table.sliced(given)
        if self._question.is_generic and table.leaves_out_much():
            return answer(self._question, table.problem, read_limits(progress=False))
        return SolutionCounts(self._question, table)


class _ComplexCounts(OnSegments[Counted, dict[int | None, list[Segment]], SolutionCounts]):
    goal = "counts"
    lesser = "generic=True leaves out the special cases"
    is_generic = False
    table, kind = ComplexTable, _SOLUTIONS

    def roots(self, problem: Problem) -> list[Node]:
        return recursion.previewed_roots(problem)

    def settled(self, parts: Sequence[Counted]) -> list[Counted]:
        return [part for part in parts if self.is_generic or not part.needs_distinct_roots]

    def step(self, problem: Problem, task: Node) -> tuple[list[Counted], list[Node]]:
        return counting_step(problem, task, is_generic=self.is_generic)

    def conclude(self, problem: Problem, parts: list[Counted]) -> dict[int | None, list[Segment]]:
        if len(parts) > STRATEGY.long_table or any(part.needs_distinct_roots for part in parts):
            return by_number(parts)
        return {n: set_algebra.merged(segments) for n, segments in by_number(parts).items()}

    def result(
        self, problem: Problem, parts: list[Counted], outcome: dict[int | None, list[Segment]]
    ) -> SolutionCounts:
        """A worker has sent its own copy of each segment, so those that are put off are taken from the parts."""
        put_off = [part.segment for part in parts if part.needs_distinct_roots]
        sets = by_number(parts) if put_off else outcome
        return SolutionCounts(self, ComplexTable(problem, self.kind, sets), put_off)

    def lines_so_far(
        self, style: Text, parts: Sequence[Counted], tasks: Sequence[Node]
    ) -> list[str]:
        shown = self.settled(parts) or parts
        put_off = [part.segment for part in shown if part.needs_distinct_roots]
        lines = solutions.valued_lines(
            style, by_number(shown), partial(self.kind.pieces, style), put_off
        )
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Counted) -> Data:
        data = {"segment": codec.write_segment(part.segment), "number": part.number}
        return data | {"distinct_roots": True} if part.needs_distinct_roots else data

    def read_part(self, codec: Codec, data: Data) -> Counted:
        segment, number = codec.read_segment(data["segment"]), data["number"]
        return Counted(segment, number and int(number), bool(data.get("distinct_roots")))

    def answer_at(self, problem: Problem, sample: Sample[Counted]) -> object:
        return as_count(sample.parts[0].number)


class _GenericComplexCounts(_ComplexCounts):
    goal, lesser, is_generic = "generic counts", "", True


def _latest(parts: Sequence[RealCount]) -> dict[int | None, Formula]:
    """Return the formula for each number, from the last of the stages that are finished."""
    return {p.number: p.formula for p in parts if p.is_generic == parts[-1].is_generic}


class _RealCounts(AboutRealPoints[RealCount, dict[int | None, Formula], SolutionCounts]):
    goal = "real counts"
    lesser = "generic=True leaves out the boundaries"
    is_generic = False
    table, kind = RealTable, _REAL_SOLUTIONS

    def roots(self, problem: Problem) -> list[Stage]:
        return [Stage.OPEN_CELLS] if problem.segments else []

    def step(self, problem: Problem, task: Stage) -> tuple[list[RealCount], list[Stage]]:
        """On a segment with equations there are no open cells, so the first stage answers everywhere."""
        is_first = task is Stage.OPEN_CELLS
        found = logbook.timed(f"real counts {task.value}", real_counts, problem, is_first)
        is_done = self.is_generic or not any(count.is_generic for count in found)
        return found, [] if is_done else [Stage.EVERYWHERE]

    def conclude(self, problem: Problem, parts: list[RealCount]) -> dict[int | None, Formula]:
        return _latest(parts)

    def result(
        self, problem: Problem, parts: list[RealCount], outcome: dict[int | None, Formula]
    ) -> SolutionCounts:
        return SolutionCounts(self, RealTable(problem, self.kind, outcome))

    def lines_so_far(
        self, style: Text, parts: Sequence[RealCount], tasks: Sequence[Stage]
    ) -> list[str]:
        lines = real_sets.valued_lines(style, _latest(parts), partial(self.kind.pieces, style))
        return [*lines, "still open: the points between these sets"] if lines else []

    def parts_at(self, problem: Problem, point: Point) -> list[RealCount]:
        number = count_at(problem, point.values)
        return [RealCount(formulas.TRUE, None if number == inf else int(number), False)]

    def answer_at(self, problem: Problem, sample: Sample[RealCount]) -> object:
        return as_count(sample.parts[0].number)

    def sample_lines(self, style: Text, parts: Sequence[RealCount]) -> list[str]:
        return self.kind.pieces(style, parts[0].number)

    def write_part(self, codec: Codec, part: RealCount) -> Data:
        formula = codec.write_formula(part.formula)
        return {"formula": formula, "number": part.number, "generic": part.is_generic}

    def read_part(self, codec: Codec, data: Data) -> RealCount:
        number = data["number"] and int(data["number"])
        return RealCount(codec.read_formula(data["formula"]), number, bool(data["generic"]))


class _GenericRealCounts(_RealCounts):
    goal, lesser, is_generic = "generic real counts", "", True


@entry_point
def count_solutions(
    F: SystemInput,
    parameters: NamesInput | None = None,
    *,
    real: bool = False,
    generic: bool = False,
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
) -> SolutionCounts:
    """Return, for each number of distinct solutions, the parameter points that have it.

    It computes no formulas, and so reaches further than :func:`solve_parametric`.

    INPUT:

    - ``F`` -- equations, in any form of :doc:`/input`: an ideal, a list, a text or a ``pathlib.Path``. They
      may come with ``!=``, ``<``, ``<=``, ``>``, ``>=``, and with variables in denominators
    - ``real`` -- if ``True``, count the real solutions that satisfy the inequalities, at the real
      points. The sets are then of the class :class:`SemialgebraicSet`
    - ``generic`` -- if ``True``, leave out a set of smaller dimension, which is far quicker. The
      counts at all other points are exact. A long discriminant is expanded only when a set is asked for
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.SolutionCounts`

    ALGORITHM: the rank of Hermite's matrix on each branch; see :doc:`/solving`, and :doc:`/real`

    EXAMPLES::

        sage: from sage_mcgb import count_solutions
        sage: count_solutions("x^2 + y^2 = k, y^2 = 4*(x - 2)", "k")
        Numbers of solutions for x, y
        parameter k
        if k - 4 != 0, k + 12 != 0: 4 solutions
        if k - 4 = 0: 3 solutions
        if k + 12 = 0: 2 solutions
        sage: count_solutions("x^2 + p*x + q, x > 0", "p,q", real=True)[2]
        p < 0 and q > 0 and p^2 - 4*q > 0
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    problem = system_of(F, declared, segment, limits, real)
    if real:
        question = _GenericRealCounts() if generic else _RealCounts()
        return answer(question, over_the_rationals(problem), limits)
    return answer(_GenericComplexCounts() if generic else _ComplexCounts(), problem, limits)
