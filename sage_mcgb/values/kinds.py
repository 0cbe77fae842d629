"""The kinds of value that a result by cases can have.

The algorithms give plain data: integers, ratios, tuples. A kind knows all else about its values: how they print, export,
are saved, are sliced and take a point. A *subject* is a kind with a title, under the name that saved documents use.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from operator import index
from typing import Any, ClassVar, Generic, TypeVar

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..algorithms.ideals.values import Ratio, Series, is_same_ratio, ratio_on
from ..core.frame import Frame
from ..core.rings.block_ring import BlockRing
from ..core.rings.meanings import unused_name
from ..core.rings.protocols import Count, Poly, Symbolic
from ..core.sets import points
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..core.slices import Slice
from ..showing import closed_forms, plotting, solutions
from ..showing.export import ToSympy
from ..showing.expressions import Expression, bracketed, joined, total
from ..showing.notation import Text
from ..storage.documents import Codec

V = TypeVar("V")
W = TypeVar("W")


class FrozenDict(dict[Any, Any]):
    """A dict that can be a key."""

    def __hash__(self) -> int:  # type: ignore[override]
        return len(self)


class Kind(ABC, Generic[V]):
    """How to treat the values of one kind. The defaults suit those that hold no parameter."""

    @abstractmethod
    def pieces(self, style: Text, value: V) -> list[str]:
        """Write a value, in pieces between which a line may break."""

    def lines(self, style: Text, value: V) -> list[str]:
        """Write a value that stands below its conditions, such as a matrix. Others have no lines."""
        return []

    @abstractmethod
    def exported(self, frame: Frame, value: V) -> object:
        """Return a value as an object of Sage."""

    def at(self, frame: Frame, value: V, point: Point) -> object:
        """Return a value as an object of Sage, with a point put in."""
        return self.exported(frame, value)

    @abstractmethod
    def to_sympy(self, to: ToSympy, value: V) -> Symbolic:
        """Return a value as an expression of SymPy."""

    @abstractmethod
    def write(self, codec: Codec, value: V) -> object:
        """Return a value as data for JSON."""

    @abstractmethod
    def read(self, codec: Codec, data: Any) -> V:
        """Undo ``write``."""

    def sliced(self, value: V, chosen: Slice, segment: Segment) -> V:
        """Put in values for some parameters, on a segment of the slice."""
        return value

    def holds_on(self, value: V, own: V, segment: Segment) -> bool:
        """Tell whether a value is defined on a segment, and is the same there as the segment's own."""
        return value == own

    def in_order(self, values: Iterable[V]) -> list[V]:
        """Sort the values of a result, which are given with those of the largest sets first."""
        return list(values)

    def pen(self, position: int, value: V) -> plotting.Pen:
        """Return how the points of a value are drawn."""
        return plotting.numbered_pen(position)

    def after_title(self, style: Text) -> str:
        """Return what the title of a result must add for its values to be understood."""
        return ""


@dataclass(frozen=True)
class Numbers(Kind[int | None]):
    """Whole numbers, with ``None`` for infinity. They descend, and each has the same pen in every plot."""

    #: What infinity means.
    infinite: str = ""
    #: Puts a number into words. Without it, the number stands alone.
    wording: Callable[[int], str] | None = None

    def pieces(self, style: Text, value: int | None) -> list[str]:
        if value is None:
            return [style.words(self.infinite)]
        return [style.words(self.wording(value)) if self.wording else str(value)]

    def exported(self, frame: Frame, value: int | None) -> Count:
        return as_count(value)

    def to_sympy(self, to: ToSympy, value: int | None) -> Symbolic:
        return to.sympy.oo if value is None else to.sympy.Integer(value)

    def write(self, codec: Codec, value: int | None) -> object:
        return value

    def read(self, codec: Codec, data: Any) -> int | None:
        return None if data is None else index(data)

    def in_order(self, values: Iterable[int | None]) -> list[int | None]:
        return sorted(values, key=lambda n: (n is None, -(n or 0)))

    def pen(self, position: int, value: int | None) -> plotting.Pen:
        return plotting.count_pen(inf if value is None else value)


class Polynomials(Kind[Ratio]):
    """Polynomials in the variables, over denominators in the parameters."""

    def pieces(self, style: Text, value: Ratio) -> list[str]:
        return closed_forms.ratio(style, *value).written()

    def exported(self, frame: Frame, value: Ratio) -> Poly:
        return frame.export_ratio(*value)

    def at(self, frame: Frame, value: Ratio, point: Point) -> Poly:
        return points.ratio_at(*value, frame.ring, point)

    def ring_of(self, frame: Frame, values: Sequence[Ratio]) -> Parent:
        """Return a ring that holds some exported values."""
        below = next(
            (v.denominator for v in values if not v.denominator.is_one()), frame.ring.work.one()
        )
        return self.exported(frame, Ratio(frame.ring.work.one(), below)).parent()

    def ring_at(self, frame: Frame, point: Point) -> Parent:
        """Return the ring of the values at a point."""
        return self.at(frame, Ratio(frame.ring.work.one(), frame.ring.work.one()), point).parent()

    def to_sympy(self, to: ToSympy, value: Ratio) -> Symbolic:
        return to.ratio(value)

    def write(self, codec: Codec, value: Ratio) -> object:
        return {"ratio": codec.write_polys(value)}

    def read(self, codec: Codec, data: Any) -> Ratio:
        ratio = Ratio(*codec.read_polys(data["ratio"]))
        if not ratio.denominator or codec.ring.has_variables(ratio.denominator):
            raise ValueError("a denominator is no nonzero polynomial in the parameters")
        return ratio

    def sliced(self, value: Ratio, chosen: Slice, segment: Segment) -> Ratio:
        numerator, denominator = map(chosen.polynomial, value)
        return ratio_on(segment, numerator, [denominator])

    def holds_on(self, value: Ratio, own: Ratio, segment: Segment) -> bool:
        return is_same_ratio(value, own, segment)


class Scalars(Polynomials):
    """Quotients of polynomials in the parameters alone."""

    def exported(self, frame: Frame, value: Ratio) -> Any:
        return frame.export_scalar(*value)

    def at(self, frame: Frame, value: Ratio, point: Point) -> Any:
        above, below = (points.scalar_at(p, frame.ring, point) for p in value)
        return above / below


class HilbertSeries(Kind[Series]):
    """Rational functions in one name of their own."""

    @staticmethod
    def _name(ring: BlockRing) -> str:
        """Return the name in which a series is written: t, unless the user has taken that."""
        taken = ring.spec.printed_names()
        return next((name for name in "tsTz" if name not in taken), unused_name("t", taken))

    def after_title(self, style: Text) -> str:
        name = self._name(style.ring)
        return "" if name == "t" else style.words(" in ") + style.name(name)

    def pieces(self, style: Text, value: Series) -> list[str]:
        t = Expression([style.name(self._name(style.ring))])

        def term(k: int, c: int) -> Expression:
            factors = [Expression([str(abs(c))])] if abs(c) != 1 or not k else []
            factors += [style.power(t, k)] if k else []
            return style.product(factors)._replace(sign="-" if c < 0 else "")

        above = total(term(k, c) for k, c in enumerate(value.numerator) if c)
        if not value.poles:
            return above.written()
        below = total([term(0, 1), term(1, -1)])
        return style.quotient(above, style.power(below, value.poles)).written()

    def exported(self, frame: Frame, value: Series) -> object:
        t = ZZ["t"].gen()
        return t.parent()(list(value.numerator)) / (1 - t) ** value.poles

    def to_sympy(self, to: ToSympy, value: Series) -> Symbolic:
        t = to.symbol(self._name(to.ring))
        above = sum((c * t**k for k, c in enumerate(value.numerator)), 0 * t)
        return above / (1 - t) ** value.poles

    def write(self, codec: Codec, value: Series) -> object:
        return {"numerator": list(value.numerator), "poles": value.poles}

    def read(self, codec: Codec, data: Any) -> Series:
        return Series(tuple(map(index, data["numerator"])), index(data["poles"]))


@dataclass(frozen=True)
class Tuples(Kind[tuple[W, ...]]):
    """Tuples whose entries are of one kind."""

    entries: Kind[W]
    #: Makes what users get of the exported entries.
    container: Callable[[Iterable[object]], object] = tuple

    def pieces(self, style: Text, value: tuple[W, ...]) -> list[str]:
        entries = joined((self.entries.pieces(style, entry) for entry in value), style.comma)
        *first, last = entries or [""]
        pieces = bracketed([*first, last + "," if len(value) == 1 else last])
        return ["".join(pieces)] if style.width("".join(pieces)) < style.line - 24 else pieces

    def exported(self, frame: Frame, value: tuple[W, ...]) -> object:
        return self.container([self.entries.exported(frame, entry) for entry in value])

    def at(self, frame: Frame, value: tuple[W, ...], point: Point) -> object:
        return self.container([self.entries.at(frame, entry, point) for entry in value])

    def to_sympy(self, to: ToSympy, value: tuple[W, ...]) -> Symbolic:
        return to.sympy.Tuple(*(self.entries.to_sympy(to, entry) for entry in value))

    def write(self, codec: Codec, value: tuple[W, ...]) -> object:
        return [self.entries.write(codec, entry) for entry in value]

    def read(self, codec: Codec, data: Any) -> tuple[W, ...]:
        return tuple(self.entries.read(codec, entry) for entry in data)

    def sliced(self, value: tuple[W, ...], chosen: Slice, segment: Segment) -> tuple[W, ...]:
        return tuple(self.entries.sliced(entry, chosen, segment) for entry in value)

    def holds_on(self, value: tuple[W, ...], own: tuple[W, ...], segment: Segment) -> bool:
        pairs = zip(value, own)
        return len(value) == len(own) and all(self.entries.holds_on(*p, segment) for p in pairs)


@dataclass(frozen=True)
class OrElse(Kind[Any]):
    """Values of some kind, or a mark that there is none: a text, or ``None`` for infinity."""

    usual: Kind[Any]
    mark: str | None
    #: What is printed for the mark, if not the mark itself.
    wording: str = ""

    def pieces(self, style: Text, value: object) -> list[str]:
        if value == self.mark:
            return [style.words(self.mark or self.wording)]
        return self.usual.pieces(style, value)

    def lines(self, style: Text, value: object) -> list[str]:
        return [] if value == self.mark else self.usual.lines(style, value)

    def exported(self, frame: Frame, value: object) -> object:
        return self.mark or infinity if value == self.mark else self.usual.exported(frame, value)

    def at(self, frame: Frame, value: object, point: Point) -> object:
        is_mark = value == self.mark
        return self.exported(frame, value) if is_mark else self.usual.at(frame, value, point)

    def to_sympy(self, to: ToSympy, value: object) -> Symbolic:
        if value == self.mark:
            return to.sympy.nan if self.mark else to.sympy.oo
        return self.usual.to_sympy(to, value)

    def write(self, codec: Codec, value: object) -> object:
        return value if value == self.mark else self.usual.write(codec, value)

    def read(self, codec: Codec, data: Any) -> object:
        return data if data == self.mark else self.usual.read(codec, data)

    def sliced(self, value: object, chosen: Slice, segment: Segment) -> object:
        return value if value == self.mark else self.usual.sliced(value, chosen, segment)

    def holds_on(self, value: object, own: object, segment: Segment) -> bool:
        return (
            value == own if self.mark in (value, own) else self.usual.holds_on(value, own, segment)
        )

    def pen(self, position: int, value: object) -> plotting.Pen:
        return plotting.count_pen(inf) if value is None else self.usual.pen(position, value)

    def after_title(self, style: Text) -> str:
        return self.usual.after_title(style)


@dataclass(frozen=True)
class Subject:
    """What the values of a result are. To make one is enough for saved results to find it by its name."""

    known: ClassVar[dict[str, Subject]] = {}

    #: Its name in saved documents, which must never change.
    name: str
    title: str
    kind: Kind[Any]

    def __post_init__(self) -> None:
        self.known[self.name] = self

    def __reduce__(self) -> tuple[object, ...]:
        return subject_named, (self.name,)


def subject_named(name: str) -> Subject:
    """Return the subject of a saved result."""
    if name not in Subject.known:
        raise ValueError("the subject is not known")
    return Subject.known[name]


def as_count(number: float | None) -> Count:
    """Return a count as users see it."""
    return infinity if number is None or number == inf else ZZ(number)


def valued_lines(
    style: Text,
    kind: Kind[V],
    sets: Mapping[V, Sequence[Segment]],
    put_off: Collection[Segment] = (),
) -> list[str]:
    """Write each value of some kind with its complex points."""
    return solutions.valued_lines(
        style, sets, partial(kind.pieces, style), put_off, partial(kind.lines, style)
    )
