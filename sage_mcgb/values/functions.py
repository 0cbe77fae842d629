"""Run a user's function by cases, as one more step of the recursion on segments.

One run follows one segment, and each part that it sets aside gets a run of its own. Each run is then repeated over Sage's own
field, at a point of its part, which exposes most functions that do more than compute in the field.
"""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Hashable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple
from uuid import uuid4
from weakref import WeakValueDictionary

from ..algorithms.ideals.values import Ratio, Valued, entry_on, grouped
from ..algorithms.systems.narrowing import Narrowing
from ..algorithms.systems.recursion import Node
from ..calls.pickles import public_class
from ..core.frame import Frame
from ..core.problem import Problem
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.sets import points, set_algebra
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..showing import display
from ..showing.notation import Text
from ..storage.documents import Codec
from .case_field import CaseField
from .case_matrices import quick_matrices
from .kinds import Kind, OrElse, Subject
from .questions import Sets, WithValues
from .returned import ANYTHING, held
from .tables import ComplexTable

if TYPE_CHECKING:
    from .by_cases import ByCases

VALUES = Subject("function value", "Values", ANYTHING)
_DIVIDES = "left out, as the function divides by zero"
_known: WeakValueDictionary[str, UsersFunction] = WeakValueDictionary()


class UsersFunction:
    """A function that travels to a forked child by a key, so that it may be a lambda or a closure."""

    def __init__(self, function: Callable[..., object]) -> None:
        if not callable(function):
            raise TypeError(f"expected a function, not {type(function).__name__}")
        self.call, self.process, self._key = function, os.getpid(), uuid4().hex
        self._pickled: bytes | None = None
        _known[self._key] = self

    def for_an_executor(self) -> None:
        """Prepare it for workers that do not share our memory."""
        try:
            self._pickled = pickle.dumps(self.call)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise TypeError(
                f"executor= needs a function that can be pickled, and this cannot ({error}); "
                "define it at the top of a module, or pass processes= instead"
            ) from None

    def __reduce__(self) -> tuple[object, ...]:
        return _arrived, (self._key, self._pickled, self.process)


def _arrived(key: str, pickled: bytes | None, process: int) -> UsersFunction:
    if key in _known:
        return _known[key]
    if pickled is None:
        raise TypeError(
            "this worker cannot get the function; give executor= to the first call, or pass processes="
        )
    found = UsersFunction(pickle.loads(pickled))
    found.process = process
    return found


class Argument(NamedTuple):
    """A value of an earlier result, as it is saved. Its ring may differ from that of the problem."""

    spec: RingSpec
    kind: Kind[Any]
    data: object

    def at(self, ring: BlockRing, point: Point) -> object:
        """Put in a point of the problem."""
        frame = ring.remembered(("frame", self.spec), lambda: Frame(BlockRing(self.spec)))
        own = (ring.adopt(u, frame.ring) for u in frame.ring.parameter_gens())
        values = tuple(point.values[ring.parameter_gens().index(u)] for u in own)
        return self.kind.at(
            frame, self.kind.read(Codec(frame), self.data), Point(point.field, values)
        )


def _located(error: Exception, segment: Segment, is_sent: bool) -> Exception:
    """Add to an error where it arose. One that must travel to the user's process, and cannot, is replaced."""
    place = f"on the segment: {display.inline(Text(segment.ring, brief=True), [segment])}"
    if len(error.args) < 2 and all(isinstance(text, str) for text in error.args):
        error.args = (" ".join([*error.args, f"({place})"]),)
    else:
        vars(error).setdefault("__notes__", []).append(place)
    try:
        return pickle.loads(pickle.dumps(error)) if is_sent else error
    except Exception:
        return RuntimeError(
            " ".join([f"{type(error).__name__}: {error}", *vars(error).get("__notes__", [])])
        )


@dataclass(frozen=True)
class FunctionValues(WithValues[Sets, "ByCases"]):
    """The function gets the parameters, or else the ``arguments`` of the stratum. A saved question has no function."""

    goal = "function value"
    subject = Subject("function value or division by zero", "Values", OrElse(ANYTHING, _DIVIDES))

    function: UsersFunction | None = None
    arguments: Sequence[Sequence[Argument]] | None = None
    #: Whether the arguments lack some points of the segment.
    leaves_out: bool = False

    def _value(
        self, ring: BlockRing, task: Node, point: Point, tidy: Callable[[Ratio], Ratio]
    ) -> Hashable:
        assert self.function is not None
        given = (
            point.values
            if self.arguments is None
            else [a.at(ring, point) for a in self.arguments[task.stratum]]
        )
        try:
            return held(self.function.call(*given), ring, tidy)
        except ZeroDivisionError:
            return _DIVIDES

    def _check(self, task: Node, segment: Segment, value: Hashable) -> None:
        """Refuse a function that gives something else over Sage's own field."""
        ring, kind = segment.ring, self.subject.kind
        if (point := points.rational_point(segment)) is None:
            return
        plain = self._value(ring, task, point, lambda entry: entry)
        if not kind.holds_on(value, plain, points.segment_of(ring, point)):
            found, expected = (
                "".join(kind.pieces(Text(ring, brief=True), v)) for v in (value, plain)
            )
            raise ValueError(
                f"the function has no answer by cases: at the point ({', '.join(map(str, point.values))}) it gives "
                f"{expected} over {ring.field}, but {found} by cases. It may only compute in the field and test for equality, "
                "and must not depend on conversions, on printed elements, on chance, "
                "or on a choice that Sage makes for each field"
            )

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        if self.function is None:
            raise ValueError(
                "a saved computation holds no code, so it cannot go on; ask again, with its open_segments() as segment="
            )
        narrowing = Narrowing(task.segment)
        try:
            with quick_matrices(), closing(CaseField(narrowing)) as field:
                value = self._value(
                    problem.ring,
                    task,
                    Point(field, field.gens()),
                    lambda entry: entry_on(narrowing.segment, *entry),
                )
            self._check(task, narrowing.segment, value)
        except Exception as error:
            raise _located(
                error, narrowing.segment, self.function.process != os.getpid()
            ) from error.__cause__
        return [Valued(narrowing.segment, value)], narrowing.nodes()

    def conclude(self, problem: Problem, parts: list[Valued]) -> Sets:
        """The function's own tests make needless cases. So equal values are joined, whatever that costs."""
        table = grouped(parts, self.subject.kind.holds_on, is_thorough=True)
        if len(table) == 1 and not self.leaves_out:
            return {value: list(problem.segments) for value in table}
        return {value: set_algebra.joined(segments) for value, segments in table.items()}

    def result(self, problem: Problem, parts: list[Valued], outcome: Sets) -> ByCases:
        sets = {value: segments for value, segments in outcome.items() if value != _DIVIDES}
        table = ComplexTable(problem._replace(strata=None), ANYTHING, sets)
        return public_class("ByCases")(VALUES, table, self.leaves_out or _DIVIDES in outcome)
