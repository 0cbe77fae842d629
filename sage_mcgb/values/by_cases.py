"""A value that depends on the parameters, case by case."""

from __future__ import annotations

from collections.abc import Callable, ItemsView, Iterator, KeysView, Mapping, Sequence, ValuesView
from functools import cached_property, partial
from math import inf
from typing import TYPE_CHECKING, Any

from sage.rings.infinity import infinity

from ..algorithms.ideals.values import Valued
from ..calls.entry import public
from ..calls.given_points import point_in
from ..calls.limited import limited, with_limits
from ..calls.pickles import public_class
from ..calls.presented import Presented
from ..core.problem import Problem
from ..core.rings.protocols import Graphics, Symbolic
from ..core.sets.points import Point
from ..execution.limits import Limits
from ..reading.kinds_of_input import PointInput, SomeValues
from ..sets.point_set import PointSet
from ..showing import display, real_sets, solutions
from ..showing.export import ToSympy
from ..showing.notation import Text
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from .combinations import combined
from .kinds import Subject, subject_named
from .tables import ComplexTable, RealTable, Table

if TYPE_CHECKING:
    from ..algebra.rank import Ranks


def left_out_error(point: Point) -> ValueError:
    """Return the error for a point of the segment that has no value."""
    coordinates = ", ".join(map(str, point.values))
    return ValueError(
        f"the point ({coordinates}) has no value here: it is left out, or it is not real"
    )


def _is_true(test: Callable[[Any], object], value: object) -> bool:
    return bool(test(value))


def _is_same(key: Any, given: Any) -> bool:
    """Compare as Sage does. Equal elements of different rings need not have equal hashes."""
    if isinstance(key, (tuple, list)) or isinstance(given, (tuple, list)):
        is_as_long = all(isinstance(side, (tuple, list)) for side in (key, given)) and len(
            key
        ) == len(given)
        return is_as_long and all(map(_is_same, key, given))
    return bool(key == (infinity if isinstance(given, float) and given == inf else given))


@public
class ByCases(Presented):
    """A mapping from each value that occurs to the parameter points that have it.

    ``R.at(point)`` is the value at a point, ``R[value]`` the set on which it is taken, and ``R.items()`` lists all cases.
    ``R.map(f)``, ``R.combine(S, f)`` and ``R.where(f)`` compute with the values.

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

    def __init__(self, _subject: Subject, _table: Table[Any], _leaves_out: bool = False) -> None:
        self._subject, self._table, self._frame = _subject, _table, _table.problem.frame
        self._leaves_out = _leaves_out

    @classmethod
    def _of(cls, subject: Subject, problem: Problem, cases: Sequence[Valued]) -> ByCases:
        """Collect some cases that cover the segment of a problem."""
        return cls(subject, ComplexTable.of(problem, subject.kind, cases))

    @property
    def _exact_table(self) -> Table[Any]:
        """The table with all its conditions written out. Only a generic count puts some off."""
        return self._table

    @cached_property
    def _public_sets(self) -> list[PointSet]:
        table = self._exact_table
        return list(map(table.public_set, table.sets.values()))

    @cached_property
    def _sets(self) -> dict[Any, PointSet]:
        """Values that Sage takes for equal, such as 1 and ``True``, share one key."""
        table, found = self._exact_table, dict[Any, PointSet]()
        for value, where in zip(table.sets, self._public_sets):
            key = table.kind.exported(self._frame, value)
            found[key] = found[key] | where if key in found else where
        return found

    def _keys(self) -> KeysView[Any]:
        table = self._table
        return dict.fromkeys(table.kind.exported(self._frame, value) for value in table.sets).keys()

    def _written(self, style: Text) -> str:
        title = style.words(self._subject.title) + self._subject.kind.after_title(style)
        head = [title, solutions.parameters(style), *solutions.over_field(style)]
        head += display.assumptions(style, self._table.problem) + real_sets.domain_lines(
            style, self._table.problem
        )
        lines = self._table.lines(style)
        if self._leaves_out:
            lines.append(
                style.words("left out, where the function divides by zero or has no argument:")
            )
            lines += self._table.left_out_lines(style)
        return display.stacked(style, head + lines)

    def _write(self, codec: Codec) -> Data:
        problem = self._table.problem._replace(generators=(), strata=None)
        cases = self._table.write(codec)
        data = codec.write_problem(problem) | {"subject": self._subject.name, "cases": cases}
        flags = {"real": isinstance(self._table, RealTable), "leaves_out": self._leaves_out}
        return data | {name: True for name, is_set in flags.items() if is_set}

    def _read(self, codec: Codec, data: Data) -> None:
        self._subject, problem = subject_named(data["subject"]), codec.read_problem(data)
        table = RealTable if data.get("real") else ComplexTable
        self._table = table.read(codec, problem, self._subject.kind, data["cases"])
        self._leaves_out = bool(data.get("leaves_out"))

    def _value_at(self, point: Point) -> object:
        table = self._exact_table
        for value, where in zip(table.sets, self._public_sets):
            if where._holds(point):
                return table.kind.at(self._frame, value, point)
        raise left_out_error(point)

    def _sympy_(self) -> Symbolic:
        to, table = ToSympy(self._frame.ring), self._exact_table
        pairs = zip(table.sets, self._public_sets)
        return to.piecewise([(table.kind.to_sympy(to, v), where._sympy_()) for v, where in pairs])

    def _sliced(self, given: SomeValues) -> ByCases:
        table = self._table.sliced(given)
        return ByCases(self._subject, table, self._leaves_out and bool(table.left_out()))

    def __getitem__(self, value: object) -> Any:
        for key, where in self._sets.items():
            if _is_same(key, value):
                return where
        raise KeyError(value)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())

    def __contains__(self, value: object) -> bool:
        return any(_is_same(key, value) for key in self)

    def __hash__(self) -> int:
        return len(self)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Mapping)
            and len(self) == len(other)
            and all(value in self and self[value] == where for value, where in other.items())
        )

    def at(self, point: PointInput) -> Any:
        """Return the value at a point, with the point put in.

        INPUT:

        - the shared arguments

        OUTPUT: a value. Polynomials lie in the ring of the variables, over the field of the point

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x^2 = a", "a").reduce("x^5").at([QQbar(2).sqrt()])
            2*x
        """
        return self._value_at(point_in(self._table.problem, point))

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> ByCases:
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
    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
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
        return self._exact_table.plot(ranges, options)

    @with_limits
    def map(self, f: Callable[[Any], object], *, limits: Limits) -> ByCases:
        """Return the values ``f(R.at(point))``, by cases.

        The function gets each formula over the field of :func:`evaluate_by_cases`, so its tests make further cases.

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x^2 - a*x - b", "a,b").reduce("x^2").map(lambda r: r.degree())
            Values
            parameters a, b
            if a != 0: 1
            if a = 0, b != 0: 0
            if a = 0, b = 0: -1
        """
        return combined(f, [self._exact_table], self._leaves_out, limits)

    @with_limits
    def combine(
        self, S: ByCases | Ranks, f: Callable[[Any, Any], object], *, limits: Limits
    ) -> ByCases:
        """Return the values ``f(R.at(point), S.at(point))``, at the points that both results have.

        EXAMPLES::

            sage: from sage_mcgb import milnor_number, tjurina_number
            sage: f = "x^4 + y^5 + a*x^2*y^3"
            sage: milnor_number(f, "a").combine(tjurina_number(f, "a"), lambda mu, tau: mu - tau)
            Values
            parameter a
            if a != 0: 1
            if a = 0: 0
        """
        other = S.by_cases() if isinstance(S, public_class("Ranks")) else S
        if not isinstance(other, ByCases):
            raise TypeError(f"expected a result by cases, not {type(S).__name__}")
        return combined(
            f,
            [self._exact_table, other._exact_table],
            self._leaves_out or other._leaves_out,
            limits,
        )

    @with_limits
    def where(self, f: Callable[[Any], object], *, limits: Limits) -> PointSet:
        """Return the set of the points at which ``f(R.at(point))`` is true.

        EXAMPLES::

            sage: from sage_mcgb import count_solutions
            sage: count_solutions("a*x^2 + b*x = 1", "a,b").where(lambda n: n < 2)
            a*(b^2 + 4*a) = 0
        """
        found = combined(partial(_is_true, f), [self._exact_table], self._leaves_out, limits)
        return found.get(True, found._table.public_set(found._table.empty))

    @limited()
    def left_out(self) -> PointSet:
        """Return the points of the segment that have no value: those of a division by zero, or that a generic count skips.

        EXAMPLES::

            sage: from sage_mcgb import count_solutions, evaluate_by_cases
            sage: evaluate_by_cases(lambda a: 1/a, "a").left_out()
            a = 0
            sage: count_solutions("x^2 = a", "a", generic=True).left_out()
            a = 0
        """
        table = self._exact_table
        return table.left_out() if self._leaves_out else table.public_set(table.empty)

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
