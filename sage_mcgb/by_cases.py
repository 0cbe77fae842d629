"""A value that depends on the parameters, case by case."""

from __future__ import annotations

from collections.abc import Callable, ItemsView, Iterator, KeysView, Mapping, ValuesView
from functools import cached_property, partial
from math import inf
from typing import Any

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.sequence import Sequence

from ._base.entry import public
from ._base.limited import limited
from ._base.points import point_in, slice_of
from ._base.presented import Presented
from .algorithms.ideals.values import Ratio, Series, Table, Value, sliced
from .core.frame import Frame
from .core.problem import Problem
from .core.rings.singular import Poly
from .core.sets import points
from .segment import _point_set
from .showing import values
from .showing.export import ToSympy
from .showing.notation import Text
from .storage.documents import Codec, Data


def _converted(subject: str, value: Value, polynomial: Callable[[Poly, Poly], Poly]) -> Any:
    """Return a value as an object of Sage, given the way to do that with a numerator and a denominator."""
    if isinstance(value, Ratio):
        return polynomial(*value)
    if isinstance(value, Series):
        t = ZZ["t"].gen()
        return t.parent()(list(value.numerator)) / (1 - t) ** value.poles
    if isinstance(value, tuple):
        entries = tuple(_converted(subject, entry, polynomial) for entry in value)
        return Sequence(entries, immutable=True, cr=False) if subject == "normal basis" else entries
    if isinstance(value, int):
        return ZZ(value)
    return infinity if value is None else value


def exported(frame: Frame, subject: str, value: Value) -> Any:
    """Return a value as users see it."""
    return _converted(subject, value, frame.export_ratio)


def _is_same(key: Any, given: Any) -> bool:
    """Compare as Sage does. Equal elements of different rings need not have equal hashes."""
    if isinstance(key, (tuple, list)):
        is_as_long = isinstance(given, (tuple, list)) and len(key) == len(given)
        return is_as_long and all(map(_is_same, key, given))
    return bool(key == (infinity if isinstance(given, float) and given == inf else given))


@public
class ByCases(Presented):
    """A mapping from each value that occurs to the parameter points that have it.

    The sets are disjoint, and make up the segment. Numbers descend, with ``Infinity`` last, and other values
    come in the order of their largest sets. A value may hold the parameters, also in denominators, which
    vanish nowhere on its set. Such a formula can agree with another at some points.
    ``sympy.sympify`` gives a ``Piecewise``.

    EXAMPLES::

        sage: from sage_mcgb import MinimalCGB
        sage: R = MinimalCGB("a*x = b", "a,b").reduce("x^2"); R
        Normal forms
        parameters a, b
        if a != 0: b^2/a^2
        if a = 0, b != 0: 0
        if a = 0, b = 0: x^2
        sage: R[0], R.at({"a": 2, "b": 3})
        ({a = 0, b != 0}, 9/4)
    """

    _kind = "ByCases"

    def __init__(self, _problem: Problem, _subject: str, _table: Table) -> None:
        self._problem, self._frame = _problem._replace(generators=(), strata=None), _problem.frame
        self._subject, self._table = _subject, _table

    @cached_property
    def _sets(self) -> dict[Any, Any]:
        return {
            exported(self._frame, self._subject, value): _point_set(self._frame, segments)
            for value, segments in self._table.items()
        }

    def _keys(self) -> KeysView[Any]:
        return self._sets.keys()

    def _written(self, style: Text) -> str:
        return values.by_cases(style, self._problem, self._subject, self._table)

    def _write(self, codec: Codec) -> Data:
        cases = [
            [codec.write_value(value), list(map(codec.write_segment, segments))]
            for value, segments in self._table.items()
        ]
        return codec.write_problem(self._problem) | {"subject": self._subject, "cases": cases}

    def _read(self, codec: Codec, data: Data) -> None:
        if data["subject"] not in values.SUBJECTS:
            raise ValueError("the subject is not known")
        self._problem, self._subject = codec.read_problem(data), data["subject"]
        self._table = {
            codec.read_value(value): list(map(codec.read_segment, segments))
            for value, segments in data["cases"]
        }

    def _value_at(self, point: Any) -> Any:
        place, ring = point_in(self._problem, point), self._frame.ring
        value = next(
            value
            for value, segments in self._table.items()
            if any(points.contains(segment, place) for segment in segments)
        )
        return _converted(self._subject, value, partial(points.ratio_at, ring=ring, point=place))

    def _sympy_(self) -> Any:
        to = ToSympy(self._frame.ring)
        return to.piecewise([(value, to.segments(own)) for value, own in self._table.items()])

    def _sliced(self, given: Any) -> ByCases:
        chosen, problem = slice_of(self._problem, given)
        return ByCases(problem, self._subject, sliced(self._table, chosen, problem.segments))

    def _plotted(self, ranges: Any, options: dict[str, Any]) -> Any:
        return values.plot(self._frame.ring, self._subject, self._table, ranges, options)

    def __getitem__(self, value: Any) -> Any:
        for key, where in self._sets.items():
            if _is_same(key, value):
                return where
        raise KeyError(value)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())

    def __contains__(self, value: Any) -> bool:
        return any(_is_same(key, value) for key in self)

    def __hash__(self) -> int:
        return len(self)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Mapping)
            and len(self) == len(other)
            and all(value in self and self[value] == where for value, where in other.items())
        )

    def at(self, point: Any) -> Any:
        """Return the value at a point, with the point put in.

        INPUT:

        - the shared arguments

        OUTPUT: a value. Polynomials lie in the ring of the variables, over the field of the point

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x^2 = a", "a").reduce("x^5").at([QQbar(2).sqrt()])
            2*x
        """
        return self._value_at(point)

    @limited(is_long=True)
    def specialize(self, values: Any) -> ByCases:
        """Return the slice at which some parameters have given values.

        INPUT:

        - ``values`` -- a dict from some parameters to exact numbers

        OUTPUT: an object of this class, in the other parameters

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: count_solutions("x^2 + p*x + q", "p,q", real=True).specialize({"q": 1})[0]
            -2 < p < 2
        """
        return self._sliced(values)

    @limited()
    def plot(self, *ranges: Any, **options: Any) -> Any:
        """Draw the real points of each value, for one or two parameters over the rationals.

        A number of real solutions has the same colour in every plot.

        INPUT:

        - the shared arguments

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: count_solutions("x^3 + p*x + q", "p,q", real=True).plot()
            Graphics object consisting of ... graphics primitives
        """
        return self._plotted(ranges, options)

    def keys(self) -> KeysView[Any]:
        """Return the values that occur.

        OUTPUT: a view of values

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: list(count_solutions("x^2 = a", "a").keys())
            [2, 1]
        """
        return self._keys()

    def values(self) -> ValuesView[Any]:
        """Return the sets of points, in the order of :meth:`keys`.

        OUTPUT: a view of sets

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: list(count_solutions("x^2 = a", "a").values())
            [a != 0, a = 0]
        """
        return self._sets.values()

    def items(self) -> ItemsView[Any, Any]:
        """Return each value with its set of points.

        OUTPUT: a view of pairs

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: list(count_solutions("x^2 = a", "a").items())
            [(2, a != 0), (1, a = 0)]
        """
        return self._sets.items()

    def get(self, number: Any, default: Any = None) -> Any:
        """Return the points with a value, or a default if there are none.

        INPUT:

        - ``number`` -- an integer, infinity, or any other value
        - ``default`` -- (optional) the answer if that does not occur

        OUTPUT: a set of points, or the default

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: N = count_solutions("x^2 = a", "a")
            sage: N.get(1), N.get(0)
            (a = 0, None)
        """
        try:
            return self[number]
        except KeyError:
            return default


Mapping.register(ByCases)
