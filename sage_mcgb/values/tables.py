"""The table from values to their sets of parameter points.

The points are complex, and a set is a list of disjoint segments; or they are real, and a set is a formula. That is all
in which the two tables differ.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from math import inf
from typing import Any, Generic, TypeVar

from ..algorithms.ideals.values import Valued, collected
from ..algorithms.real.quantifiers import is_satisfiable
from ..algorithms.real.rationals import with_fixed_parameters
from ..calls.given_points import real_values_of, slice_of
from ..core.problem import Problem
from ..core.rings.protocols import Graphics
from ..core.sets import formulas, set_algebra
from ..core.sets.formulas import Formula
from ..core.sets.segment import Segment
from ..reading.kinds_of_input import SomeValues
from ..sets.constructible import ConstructibleSet, set_of
from ..sets.point_set import PointSet
from ..sets.semialgebraic import SemialgebraicSet
from ..showing import display, plotting, real_sets, regions
from ..showing.notation import Text
from ..showing.window import Options, Ranges
from ..storage.documents import Codec
from .kinds import Kind, Numbers, valued_lines

S = TypeVar("S")
T = TypeVar("T", bound="Table[Any]")


class Table(ABC, Generic[S]):
    """Values of one kind, each with its points, on the segment of a problem. The sets are disjoint."""

    #: The empty set.
    empty: S

    def __init__(self, problem: Problem, kind: Kind[Any], sets: Mapping[Any, S]) -> None:
        self.problem, self.kind = problem, kind
        self.sets = {value: sets[value] for value in kind.in_order(sets)}

    @abstractmethod
    def public_set(self, points: S) -> PointSet:
        """Return a set as users get it."""

    @abstractmethod
    def lines(self, style: Text) -> list[str]:
        """Write each value with its conditions."""

    @abstractmethod
    def sliced(self: T, given: SomeValues) -> T:
        """Put in values for some of the parameters."""

    @abstractmethod
    def left_out(self) -> PointSet:
        """Return the points of the segment that have no value."""

    @abstractmethod
    def left_out_lines(self, style: Text) -> list[str]:
        """Write those points."""

    @abstractmethod
    def leaves_out_much(self) -> bool:
        """Tell whether those points have the dimension of the whole segment, and the problem can tell their values."""

    @abstractmethod
    def plot(self, ranges: Ranges, options: Options) -> Graphics:
        """Draw the real points of each value."""

    @staticmethod
    @abstractmethod
    def write_set(codec: Codec, points: S) -> object:
        """Return a set as data for JSON."""

    @staticmethod
    @abstractmethod
    def read_set(codec: Codec, data: Any) -> S:
        """Undo ``write_set``."""

    def write(self, codec: Codec) -> object:
        """Write the pairs of a value and its set."""
        return [[self.kind.write(codec, v), self.write_set(codec, s)] for v, s in self.sets.items()]

    @classmethod
    def read(cls: type[T], codec: Codec, problem: Problem, kind: Kind[Any], data: Any) -> T:
        """Undo ``write``."""
        return cls(problem, kind, {kind.read(codec, v): cls.read_set(codec, s) for v, s in data})


class ComplexTable(Table[Sequence[Segment]]):
    """A table on the points over the algebraic closure."""

    empty: Sequence[Segment] = ()

    @classmethod
    def of(cls, problem: Problem, kind: Kind[Any], cases: Sequence[Valued]) -> ComplexTable:
        """Collect some cases that cover the segment of a problem."""
        return cls(problem, kind, collected(cases, kind.holds_on, problem.segments))

    def public_set(self, points: Sequence[Segment]) -> ConstructibleSet:
        return set_of(self.problem.frame, points)

    def lines(self, style: Text, put_off: Collection[Segment] = ()) -> list[str]:
        """The segments that are ``put_off`` lack the condition that a discriminant is not zero."""
        return valued_lines(style, self.kind, self.sets, put_off)

    def sliced(self, given: SomeValues) -> ComplexTable:
        chosen, problem = slice_of(self.problem, given)
        cases = [
            (part, self.kind.sliced(value, chosen, part))
            for value, segments in self.sets.items()
            for part in chosen.segments(segments)
        ]
        return ComplexTable(problem, self.kind, collected(cases, self.kind.holds_on, None))

    def left_out(self) -> ConstructibleSet:
        known = [segment for segments in self.sets.values() for segment in segments]
        return self.public_set(
            set_algebra.merged(set_algebra.subtract(self.problem.segments, known))
        )

    def left_out_lines(self, style: Text) -> list[str]:
        return display.union_lines(style, self.left_out()._segments)

    def leaves_out_much(self) -> bool:
        return self.left_out().dimension() == max(s.dimension for s in self.problem.segments)

    def plot(self, ranges: Ranges, options: Options) -> Graphics:
        """A value that is too long for the legend gets its position there."""
        ring = self.problem.ring
        segments, notes, pens = list[Segment](), list[str](), list[plotting.Pen]()
        for position, (value, own) in enumerate(self.sets.items()):
            text = "".join(self.kind.pieces(Text(ring), value))
            text = text if len(text) <= plotting.LEGEND_WIDTH else f"value {position}"
            segments += own
            notes += [text.replace("{", "{{").replace("}", "}}") + "\nif {}"] * len(own)
            pens += [self.kind.pen(position, value)] * len(own)
        return plotting.plot(ring, segments, notes, ranges, options, pens)

    @staticmethod
    def write_set(codec: Codec, points: Sequence[Segment]) -> object:
        return list(map(codec.write_segment, points))

    @staticmethod
    def read_set(codec: Codec, data: Any) -> Sequence[Segment]:
        return list(map(codec.read_segment, data))


class RealTable(Table[Formula]):
    """A table on the real points. Its values hold no parameter."""

    empty = formulas.FALSE

    def public_set(self, points: Formula) -> SemialgebraicSet:
        return SemialgebraicSet._of(self.problem.ring, points, declared=self.problem.declared)

    def lines(self, style: Text) -> list[str]:
        return real_sets.valued_lines(style, self.sets, partial(self.kind.pieces, style))

    def sliced(self, given: SomeValues) -> RealTable:
        """The values may be irrational, so the slice of the segment is a real set too."""
        problem = self.problem
        whole = self.public_set(problem.real_points()).specialize(given, progress=False)
        if not whole:
            raise ValueError(f"no real point with {given} lies in the segment of this result")
        found = with_fixed_parameters(problem, real_values_of(given, problem.ring))

        def moved(where: SemialgebraicSet) -> Formula:
            return formulas.adopted(where._formula, where._frame.ring, found.ring)

        sets = {
            v: self.public_set(f).specialize(given, progress=False) for v, f in self.sets.items()
        }
        slices = {value: moved(where) for value, where in sets.items() if where}
        return RealTable(found._replace(domain=moved(whole)), self.kind, slices)

    def left_out(self) -> SemialgebraicSet:
        known = self.public_set(formulas.any_of(*self.sets.values()))
        return self.public_set(self.problem.real_points()).difference(known)

    def left_out_lines(self, style: Text) -> list[str]:
        rest = self.left_out()
        return real_sets.set_lines(
            style, formulas.adopted(rest._formula, rest._frame.ring, style.ring)
        )

    def leaves_out_much(self) -> bool:
        """A slice that an earlier release has saved no longer has its system."""
        problem = self.problem
        rest = formulas.all_of(problem.real_points(), *map(formulas.negation, self.sets.values()))
        is_known = problem.real_conditions() != formulas.TRUE
        return is_known and is_satisfiable(problem.ring, formulas.interior(rest))

    def plot(self, ranges: Ranges, options: Options) -> Graphics:
        ring = self.problem.ring
        if isinstance(self.kind, Numbers):
            counts = {inf if n is None else n: formula for n, formula in self.sets.items()}
            return regions.plot_counts(ring, counts, ranges, options)
        texts = {
            i: "".join(self.kind.pieces(Text(ring), value)) for i, value in enumerate(self.sets, 1)
        }
        by_position = dict(zip(map(float, texts), self.sets.values()))
        return regions.plot_counts(
            ring, by_position, ranges, options, lambda i: texts.get(int(i or 0), "no value")
        )

    @staticmethod
    def write_set(codec: Codec, points: Formula) -> object:
        return codec.write_formula(points)

    @staticmethod
    def read_set(codec: Codec, data: Any) -> Formula:
        return codec.read_formula(data)
