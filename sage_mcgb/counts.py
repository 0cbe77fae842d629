"""The number of solutions of a system, for all values of its parameters."""

from __future__ import annotations

from collections.abc import KeysView, Sequence
from concurrent.futures import Executor
from functools import cached_property
from math import inf
from typing import Any

from ._arguments import system_of
from ._base.entry import entry_point, public
from ._base.limited import limited
from ._base.points import point_in, real_values, slice_of
from .algorithms.branches import Counted, by_number
from .algorithms.ideals.values import Table, sliced
from .algorithms.real.counting import RealCount, count_at, real_counts
from .algorithms.real.elimination import is_satisfiable
from .algorithms.real.rationals import over_the_rationals, with_fixed_parameters
from .algorithms.solving.counts import counting_step, expanded
from .algorithms.systems import recursion
from .algorithms.systems.recursion import Node
from .by_cases import ByCases
from .core.problem import Problem
from .core.rings.block_ring import BlockRing
from .core.sets import formulas, set_algebra
from .core.sets.formulas import Formula
from .core.sets.points import Point, contains
from .core.sets.segment import Segment
from .execution import logbook
from .execution.limits import read_limits
from .questions.question import KINDS, Sample, as_count
from .questions.real import AboutRealPoints, Stage
from .questions.segments import AboutNumbers
from .reading.points import read_some_values
from .reading.rings import Declared
from .segment import _point_set
from .semialgebraic import SemialgebraicSet
from .showing import counts, real_sets, solutions, values
from .showing.export import ToSympy
from .showing.notation import Text
from .storage.documents import Codec, Data
from .strategy import STRATEGY
from .unfinished import _answer


@public
class SolutionCounts(ByCases):
    """A mapping from each number of solutions that occurs to the points that have it.

    It comes from :func:`count_solutions`. The numbers descend, and ``Infinity`` comes last.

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
        _problem: Problem,
        _found: dict[int | None, Any],
        _put_off: Sequence[Segment] = (),
    ) -> None:
        """The segments that are ``_put_off`` lack their discriminant, until a set is asked for."""
        self._question, self._problem, self._frame = _question, _problem, _problem.frame
        self._found, self._put_off = _found, _put_off

    @cached_property
    def _parts(self) -> dict[int | None, Any]:
        if not self._put_off:
            return self._found
        parts = (Counted(s, n, s in self._put_off) for n, own in self._found.items() for s in own)
        return by_number([expanded(self._problem, part) for part in parts])

    @cached_property
    def _sets(self) -> dict[Any, Any]:
        return {
            as_count(n): self._question.point_set(self._problem, part)
            for n, part in self._parts.items()
        }

    def _keys(self) -> KeysView[Any]:
        return dict.fromkeys(map(as_count, self._found)).keys()

    def _written(self, style: Text) -> str:
        problem, is_generic = self._problem, self._question.is_generic
        if isinstance(self._question, _RealCounts):
            return real_sets.counts(style, problem, self._found, is_generic)
        return solutions.counts(style, problem, self._found, is_generic, self._put_off)

    def _write(self, codec: Codec) -> Data:
        parts = [[n, self._question.write_set(codec, part)] for n, part in self._found.items()]
        data = codec.write_problem(self._problem) | {"goal": self._question.goal, "counts": parts}
        if self._put_off:
            flags = (s in self._put_off for own in self._found.values() for s in own)
            data["distinct_roots"] = list(flags)
        return data

    def _read(self, codec: Codec, data: Data) -> None:
        if not isinstance(question := KINDS[data["goal"]](), (_ComplexCounts, _RealCounts)):
            raise ValueError("the goal is no count")
        self._question, self._problem = question, codec.read_problem(data)
        self._found = {n and int(n): question.read_set(codec, part) for n, part in data["counts"]}
        segments = (s for own in self._found.values() for s in own)
        flags = data.get("distinct_roots")
        self._put_off = (
            [s for s, flag in zip(segments, flags, strict=True) if flag] if flags else []
        )

    def _value_at(self, point: Any) -> Any:
        place = point_in(self._problem, point)  # a point outside the segment gets its own error
        if self._put_off and place.field is self._frame.ring.field:  # no discriminant is needed
            number = self._question.parts_at(self._problem, place)[0].number
            sets = self._found.get(number, ())
            holding = [number] if any(contains(segment, place) for segment in sets) else []
        else:
            holding = [n for n, where in zip(self._parts, self._sets.values()) if point in where]
        if not holding:
            raise ValueError(
                f"the point {point} has no count here: it is left out, or it is not real"
            )
        return as_count(holding[0])

    def _sympy_(self) -> Any:
        pairs = zip(self._parts, self.values())
        return ToSympy(self._frame.ring).piecewise([(n, where._sympy_()) for n, where in pairs])

    def _sliced(self, given: Any) -> SolutionCounts:
        """A slice may lie among the points that a generic count has left out. It is then counted anew."""
        question: Any = self._question
        problem, parts = question.sliced(self._problem, self._parts, given)
        if question.is_generic and question.leaves_out_much(problem, parts):
            return _answer(question, problem, read_limits(progress=False))
        return SolutionCounts(question, problem, parts)

    def _plotted(self, ranges: Any, options: dict[str, Any]) -> Any:
        return self._question.plot(self._frame.ring, self._parts, ranges, options)

    @limited()
    def left_out(self) -> Any:
        """Return the points of the segment that have no count here. Only ``generic=True`` leaves any.

        OUTPUT: a set of points, of smaller dimension than the segment

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: count_solutions("x^2 = a", "a", generic=True).left_out()
            a = 0
        """
        return self._question.left_out(self._problem, list(self._parts.values()))


class _ComplexCounts(AboutNumbers[SolutionCounts]):
    goal = "counts"
    lesser = "generic=True leaves out the special cases"
    is_generic = False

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
        return SolutionCounts(self, problem, by_number(parts) if put_off else outcome, put_off)

    def point_set(self, problem: Problem, segments: list[Segment]) -> Any:
        return _point_set(problem.frame, segments)

    def left_out(self, problem: Problem, sets: list[list[Segment]]) -> Any:
        known = [segment for segments in sets for segment in segments]
        rest = set_algebra.subtract(problem.segments, known) if self.is_generic else []
        return self.point_set(problem, set_algebra.merged(rest))

    def sliced(self, problem: Problem, parts: Table, given: Any) -> tuple[Problem, Table]:
        chosen, found = slice_of(problem, given)
        return found, sliced(parts, chosen, None)

    def leaves_out_much(self, problem: Problem, parts: Table) -> bool:
        """Tell whether the points without a count have the dimension of the whole segment."""
        rest = self.left_out(problem, list(parts.values()))
        return rest.dimension() == max(segment.dimension for segment in problem.segments)

    def plot(self, ring: BlockRing, parts: Table, ranges: Any, options: dict[str, Any]) -> Any:
        return values.plot_table(ring, parts, self.wording, ranges, options)

    def write_set(self, codec: Codec, segments: list[Segment]) -> list[Any]:
        return list(map(codec.write_segment, segments))

    def read_set(self, codec: Codec, data: list[Any]) -> list[Segment]:
        return list(map(codec.read_segment, data))


class _GenericComplexCounts(_ComplexCounts):
    goal, lesser, is_generic = "generic counts", "", True


def _latest(parts: Sequence[RealCount]) -> dict[int | None, Formula]:
    """Return the formula for each number, from the last of the stages that are finished."""
    return {p.number: p.formula for p in parts if p.is_generic == parts[-1].is_generic}


class _RealCounts(AboutRealPoints[RealCount, dict[int | None, Formula], SolutionCounts]):
    goal = "real counts"
    lesser = "generic=True leaves out the boundaries"
    is_generic = False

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
        return SolutionCounts(self, problem, outcome)

    def lines_so_far(
        self, style: Text, parts: Sequence[RealCount], tasks: Sequence[Stage]
    ) -> list[str]:
        lines = real_sets.count_lines(style, _latest(parts))
        return [*lines, "still open: the points between these sets"] if lines else []

    def parts_at(self, problem: Problem, point: Point) -> list[RealCount]:
        number = count_at(problem, point.values)
        return [RealCount(formulas.TRUE, None if number == inf else int(number), False)]

    def answer_at(self, problem: Problem, sample: Sample[RealCount]) -> Any:
        return as_count(sample.parts[0].number)

    def sample_lines(self, style: Text, parts: Sequence[RealCount]) -> list[str]:
        return [real_sets.real_number(inf if parts[0].number is None else parts[0].number)]

    def write_part(self, codec: Codec, part: RealCount) -> Data:
        formula = codec.write_formula(part.formula)
        return {"formula": formula, "number": part.number, "generic": part.is_generic}

    def read_part(self, codec: Codec, data: Data) -> RealCount:
        number = data["number"] and int(data["number"])
        return RealCount(codec.read_formula(data["formula"]), number, bool(data["generic"]))

    def point_set(self, problem: Problem, formula: Formula) -> SemialgebraicSet:
        return SemialgebraicSet._of(problem.ring, formula, declared=problem.declared)

    def left_out(self, problem: Problem, sets: list[Formula]) -> SemialgebraicSet:
        whole = self.point_set(
            problem, problem.real_points() if self.is_generic else formulas.FALSE
        )
        return whole - self.point_set(problem, formulas.any_of(*sets))

    def sliced(
        self, problem: Problem, parts: dict[int | None, Formula], given: Any
    ) -> tuple[Problem, dict[int | None, Formula]]:
        """The values may be irrational, so the slice of the segment is a real set too."""
        whole = self.point_set(problem, problem.real_points()).specialize(given, progress=False)
        if not whole:
            raise ValueError(f"no real point with {given} lies in the segment of this result")
        sets = {
            n: self.point_set(problem, f).specialize(given, progress=False)
            for n, f in parts.items()
        }
        point, fixed = read_some_values(given, problem.ring)
        values = dict(zip(problem.ring.spec.parameters, real_values(point) or ()))
        found = with_fixed_parameters(problem, {name: values[name] for name in fixed})
        ring = found.ring
        domain = formulas.adopted(whole._formula, whole._frame.ring, ring)
        counts = {
            n: formulas.adopted(s._formula, s._frame.ring, ring) for n, s in sets.items() if s
        }
        return found._replace(domain=domain), counts

    def leaves_out_much(self, problem: Problem, parts: dict[int | None, Formula]) -> bool:
        """Tell whether the points without a count have an interior, and the problem can tell their counts.

        A slice that an earlier release has saved no longer has its system.
        """
        rest = formulas.all_of(problem.real_points(), *map(formulas.negation, parts.values()))
        is_known = problem.real_conditions() != formulas.TRUE
        return is_known and is_satisfiable(problem.ring, formulas.interior(rest))

    def plot(
        self,
        ring: BlockRing,
        parts: dict[int | None, Formula],
        ranges: Any,
        options: dict[str, Any],
    ) -> Any:
        return counts.plot_counts(
            ring, {inf if n is None else n: f for n, f in parts.items()}, ranges, options
        )

    def write_set(self, codec: Codec, formula: Formula) -> list[Any]:
        return codec.write_formula(formula)

    def read_set(self, codec: Codec, data: list[Any]) -> Formula:
        return codec.read_formula(data)


class _GenericRealCounts(_RealCounts):
    goal, lesser, is_generic = "generic real counts", "", True


@entry_point
def count_solutions(
    F: Any,
    parameters: Any = None,
    *,
    real: bool = False,
    generic: bool = False,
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
        return _answer(question, over_the_rationals(problem), limits)
    return _answer(_GenericComplexCounts() if generic else _ComplexCounts(), problem, limits)
