"""Sets of real points that sign conditions describe, and the elimination of quantifiers."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial

from sage.rings.rational_field import QQ

from ..algorithms.real.bounds import bounds
from ..algorithms.real.quantifiers import eliminated, holds_at, is_satisfiable, some_point
from ..algorithms.real.rationals import with_values
from ..algorithms.real.substitution import System
from ..calls.driver import answer
from ..calls.entry import public
from ..calls.given_points import real_values, real_values_of
from ..calls.limited import limited, problem_within
from ..core.frame import NamedPoint, joint_frame, real_frame
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.rings.meanings import SympySymbol
from ..core.rings.protocols import Graphics, Poly, Symbolic
from ..core.sets import formulas
from ..core.sets.formulas import TRUE, Formula, Quantified, all_of, any_of, negation, on_the_circles
from ..core.sets.points import Point, trial_points
from ..execution.limits import read_limits
from ..reading import assumptions, misreads
from ..reading.float_points import with_exact_floats
from ..reading.kinds_of_input import FormulaInput, NamesInput, PointInput, SegmentInput, SomeValues
from ..reading.names import read_names, read_some_parameters
from ..reading.points import read_point
from ..reading.real_formulas import read_formula
from ..showing import display, real_sets, regions
from ..showing.export import Alternatives, ToSage, ToSympy
from ..showing.notation import Text
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from .bounds import Bounds
from .point_set import PointSet
from .questions import WhereItHolds
from .sweeps import which_hold


def _without(first: Formula, second: Formula) -> Formula:
    return all_of(first, negation(second))


@public
class SemialgebraicSet(PointSet):
    """A set of real points, given by sign conditions on polynomials with rational coefficients.

    Real questions answer with such sets. Go on with ``S.plot()``, ``S.an_element()``, ``S.solve_for(name)`` or
    ``S.exists(names)``.

    ``point in S`` tests a dict or a tuple, with rational or real algebraic values. Sets are equal if they
    hold the same points. The operators ``&``, ``|`` and ``-`` give intersections, unions and differences,
    in which a name that a set lacks is free; ``~`` is the complement, and ``<=`` the inclusion. A set
    of one name prints as intervals.

    INPUT:

    - ``formula`` -- a text in the syntax of :doc:`/real` or of Mathematica, a ``pathlib.Path`` to one,
      a relation of Sage or SymPy, or a list of such, all of which must hold
    - ``parameters`` -- (optional) the free names, in the order that they are to have in a point; by
      default they are in alphabetical order
    - ``segment`` -- (optional) a set or conditions such as ``"a > 0"``, to which the result is restricted
    - the shared arguments

    EXAMPLES::

        sage: from sage_mcgb import SemialgebraicSet
        sage: disc = SemialgebraicSet("x^2 + y^2 <= 2")
        sage: (1, 1) in disc, {"x": 0, "y": AA(3).sqrt()} in disc
        (True, False)
        sage: (disc & SemialgebraicSet("y > 1")).exists("y")
        -1 < x < 1
    """

    _kind = "SemialgebraicSet"
    _formula: Formula
    _notes: Sequence[str]
    #: What the user has declared about the names. Quantifiers range over the points at which it holds.
    _declared: Formula

    def __init__(
        self,
        formula: FormulaInput,
        parameters: NamesInput | None = None,
        *,
        segment: SegmentInput | None = None,
        timeout: float | None = None,
        executor: Executor | None = None,
        processes: int | None = None,
        progress: bool | None = None,
    ) -> None:
        limits = read_limits(timeout, executor, processes, progress)
        declared, symbols = None, tuple[SympySymbol, ...]()
        if isinstance(formula, SemialgebraicSet):
            names = formula._frame.ring.spec.given_parameters()
            symbols = formula._frame.ring.spec.symbols
            declared = formula._declared, formula._frame.ring
            formula, parameters = formula.formula(), names if parameters is None else parameters
        problem = problem_within(
            limits, partial(read_formula, formula, parameters, segment, symbols)
        )
        if declared is not None:
            inherited = formulas.adopted(*declared, problem.ring)
            problem = problem._replace(declared=all_of(problem.declared, inherited))
        self._become(answer(WhereItHolds(), problem, limits))

    @classmethod
    def _of(
        cls, ring: BlockRing, formula: Formula, notes: Sequence[str] = (), declared: Formula = TRUE
    ) -> SemialgebraicSet:
        fresh = cls.__new__(cls)
        fresh._frame, fresh._notes = real_frame(ring.spec), notes
        fresh._formula = formulas.adopted(formula, ring, fresh._frame.ring)
        fresh._declared = formulas.adopted(declared, ring, fresh._frame.ring)
        return fresh

    @property
    def _names(self) -> tuple[str, ...]:
        return self._frame.ring.spec.parameters

    def _written(self, style: Text) -> str:
        lines = real_sets.set_lines(style, self._formula)
        return display.stacked(style, [*lines, *map(style.words, self._notes)])

    def _write(self, codec: Codec) -> Data:
        data = {"formula": codec.write_formula(self._formula), "notes": list(self._notes)}
        if self._declared != TRUE:
            data["declared"] = codec.write_formula(self._declared)
        return data

    def _read(self, codec: Codec, data: Data) -> None:
        self._formula, self._notes = codec.read_formula(data["formula"]), tuple(data["notes"])
        self._declared = codec.read_formula(data.get("declared", ["and"]))
        if codec.ring.spec.variables or formulas.bound_names(all_of(self._formula, self._declared)):
            raise ValueError("a set holds a quantifier")
        if not all(map(str.isprintable, self._notes)):
            raise ValueError("a note is not a line of text")

    def _used_names(self) -> set[str]:
        return self._frame.ring.names_in(part.poly for part in formulas.atoms(self._formula))

    def _together(self, other: object) -> tuple[BlockRing, Formula, Formula]:
        """Return the formulas of two sets in one ring. An angle that one lacks ranges over the circle."""
        if not isinstance(other, SemialgebraicSet):
            raise TypeError(f"expected a SemialgebraicSet, not {type(other).__name__}")
        ring = joint_frame(self._frame, other._frame, self._used_names() | other._used_names()).ring
        circles = on_the_circles(ring, ring.spec.parameters)
        mine, theirs = (formulas.adopted(s._formula, s._frame.ring, ring) for s in (self, other))
        return ring, all_of(mine, circles), all_of(theirs, circles)

    def _declared_beside(self, other: SemialgebraicSet, ring: BlockRing) -> Formula:
        """Return those declarations that another set shares, or whose names it does not have."""
        mine, theirs = (formulas.adopted(s._declared, s._frame.ring, ring) for s in (self, other))
        taken = {ring.positions.get(name) for name in other._used_names()}
        return all_of(
            *(
                part
                for part in formulas.conjuncts(mine)
                if part in formulas.conjuncts(theirs) or taken.isdisjoint(formulas.free_names(part))
            )
        )

    def _joined(self, join: Callable[..., Formula], other: SemialgebraicSet) -> SemialgebraicSet:
        ring, mine, theirs = self._together(other)
        if join is all_of:
            declared = [formulas.adopted(s._declared, s._frame.ring, ring) for s in (self, other)]
        else:
            declared = [self._declared_beside(other, ring), other._declared_beside(self, ring)]
        found = eliminated(ring, join(mine, theirs))
        return self._of(ring, found, declared=all_of(*declared))

    def __contains__(self, point: PointInput) -> bool:
        if isinstance(point, SemialgebraicSet):
            return point.is_subset(self)
        ring, used = self._frame.ring, formulas.free_names(self._formula)
        return self._holds(
            read_point(point, ring, [n for n, i in ring.positions.items() if i not in used])
        )

    def _holds(self, point: Point) -> bool:
        values = real_values(point)
        return values is not None and holds_at(self._frame.ring, self._formula, values)

    def _key(self) -> Hashable:
        """Tell which of some points it holds."""

        def holds(point: Point) -> bool:
            values = [QQ.zero(), *point.values]
            return formulas.holds(self._formula, lambda poly: int(poly(*values).sign()))

        return tuple(map(holds, trial_points(self._frame.ring)))

    def formula(self) -> str:
        """Return sign conditions that describe the set, as a text that reads back.

        OUTPUT: a string

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: S = SemialgebraicSet("exists x: a = x^2 + 2*x and x < 0"); S.formula()
            'a + 1 >= 0'
            sage: SemialgebraicSet(S.formula()) == S
            True
        """
        return "".join(real_sets.formula(Text(self._frame.ring), self._formula))

    def _sympy_(self) -> Symbolic:
        return ToSympy(self._frame.ring).real_set(self._formula)

    @limited()
    def conditions(self) -> Alternatives:
        """Return the set as symbolic relations. A point lies in it if all those of one list hold.

        ``sympy.sympify`` gives the same as a Boolean of SymPy.

        OUTPUT: a list of alternatives, each a list of Sage's symbolic relations

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a^2 > 2").conditions()
            [[a < -sqrt(2)], [a > sqrt(2)]]
        """
        return ToSage(self._frame.ring).real_set(self._formula)

    def polynomials(self) -> list[Poly]:
        """Return the polynomials whose signs describe the set in :meth:`formula`.

        OUTPUT: a list of polynomials in the :meth:`parameters`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("forall x: a*x^2 + b*x + 1 > 0 and a > 0").polynomials()
            [b^2 - 4*a]
        """
        polys = dict.fromkeys(part.poly for part in formulas.atoms(self._formula))
        return [self._frame.export_condition(poly) * poly.lc() for poly in polys]

    def _holds_at_floats(self, point: object) -> bool:
        return with_exact_floats(point, self._frame.ring) in self

    @limited()
    def contains(self, points: Iterable[object]) -> Iterable[bool]:
        """Return for each of many points whether it lies in the set. A float counts with its exact binary value.

        INPUT:

        - ``points`` -- a list of points, or an array of NumPy whose last axis has the coordinates

        OUTPUT: an array of Booleans; a list if NumPy is not installed

        ALGORITHM: floating point with a proved bound on the error, and exact arithmetic where that does not decide

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("x^2 + y^2 <= 1").contains([(0.3, 0.4), (3/5, 4/5), (0.6, 0.8)]).tolist()
            [True, True, False]
        """
        if isinstance(points, (str, Mapping)) or not isinstance(points, Iterable):
            raise TypeError("contains takes a list or an array of points; for one point, see `in`")
        return which_hold(self._frame.ring, self._formula, points, self._holds_at_floats)

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> SemialgebraicSet:
        """Return the slice at which some names have given values.

        INPUT:

        - ``values`` -- a dict from some names to rational or real algebraic numbers

        OUTPUT: a :class:`SemialgebraicSet` in the other names

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: ball = SemialgebraicSet("x^2 + y^2 + z^2 < 4")
            sage: ball.specialize({"z": 1}), ball.specialize({"y": 1, "z": AA(2).sqrt()})
            (x^2 + y^2 - 3 < 0, -1 < x < 1)
        """
        own = self._frame.ring
        fixed = real_values_of(values, own)
        ring, given = self._with_variables(tuple(fixed)), dict(enumerate(fixed.values()))
        bound, body = tuple(range(len(fixed))), formulas.adopted(self._formula, own, ring)
        declared = System(bound, formulas.adopted(self._declared, own, ring)).guard_and_rest()[0]
        return self._of(ring, eliminated(ring, with_values(ring, body, given)), declared=declared)

    @limited()
    def is_empty(self) -> bool:
        """Return whether there is no real point.

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a^2 + b^2 < 2*a*b").is_empty(), SemialgebraicSet("a^2 <= 0").is_empty()
            (True, False)
        """
        return not is_satisfiable(self._frame.ring, self._formula)

    @limited()
    def is_subset(self, other: SemialgebraicSet) -> bool:
        """Return whether every point lies in ``other``.

        INPUT:

        - ``other`` -- a :class:`SemialgebraicSet`

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: disc, strip = SemialgebraicSet("x^2 + y^2 < 1"), SemialgebraicSet("x^2 < 1")
            sage: disc.is_subset(strip), strip.is_subset(disc)
            (True, False)
        """
        ring, mine, theirs = self._together(other)
        return mine == theirs or not is_satisfiable(ring, _without(mine, theirs))

    @limited()
    def is_equal(self, other: SemialgebraicSet) -> bool:
        """Return whether ``other`` has the same points. This is ``==``, but it takes a ``timeout``.

        INPUT:

        - ``other`` -- a :class:`SemialgebraicSet`

        OUTPUT: a boolean

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: [SemialgebraicSet("a^3 > 0").is_equal(SemialgebraicSet(f)) for f in ("a > 0", "a >= 0")]
            [True, False]
        """
        try:
            self._together(other)
        except ValueError:  # a name is an angle in one set only
            return False
        return self.is_subset(other) and other.is_subset(self)

    @limited()
    def an_element(self) -> NamedPoint:
        """Return a point. Rational coordinates are tried first.

        OUTPUT: a dict from the names to rational or real algebraic numbers

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("0 < a < 1 and b^2 = 4*a^2 + 1 and b > 0").an_element()["a"] in QQ
            True
        """
        ring = self._frame.ring
        if (found := some_point(ring, self._formula)) is None:
            raise ValueError("the set is empty, so it has no element")
        places = range(ring.width, ring.work.ngens())
        return self._frame.export_point([found.get(i, QQ.zero()) for i in places])

    @limited()
    def intersection(self, other: SemialgebraicSet) -> SemialgebraicSet:
        """Return the common points. This is ``&``, but it takes a ``timeout``.

        INPUT:

        - ``other`` -- a :class:`SemialgebraicSet`

        OUTPUT: a :class:`SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a^2 < 2").intersection(SemialgebraicSet("a >= 1"))
            1 <= a < sqrt(2)
        """
        return self._joined(all_of, other)

    @limited()
    def union(self, other: SemialgebraicSet) -> SemialgebraicSet:
        """Return the points that lie here or in ``other``. This is ``|``, but it takes a ``timeout``.

        INPUT:

        - ``other`` -- a :class:`SemialgebraicSet`

        OUTPUT: a :class:`SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a^2 < 2").union(SemialgebraicSet("a >= 1"))
            a > -sqrt(2)
        """
        return self._joined(any_of, other)

    @limited()
    def difference(self, other: SemialgebraicSet) -> SemialgebraicSet:
        """Return the points outside ``other``. This is ``-``, but it takes a ``timeout``.

        INPUT:

        - ``other`` -- a :class:`SemialgebraicSet`

        OUTPUT: a :class:`SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a^2 <= 1").difference(SemialgebraicSet("a^2 < 1"))
            a = -1 or a = 1
        """
        return self._joined(_without, other)

    def complement(self) -> SemialgebraicSet:
        """Return all other real points.

        OUTPUT: a :class:`SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a > 0 and b > 0").complement()
            a <= 0 or b <= 0
        """
        ring = self._frame.ring
        rest = all_of(negation(self._formula), on_the_circles(ring, self._names))
        return self._of(ring, rest, declared=self._declared)

    def _with_variables(self, names: tuple[str, ...]) -> BlockRing:
        """Return the ring in which some of the names are variables."""
        own = self._frame.ring.spec
        spec = real_frame(own, [name for name in self._names if name not in names]).ring.spec
        return BlockRing(
            spec._replace(variables=names, order=orders.default(len(names)), meanings=own.meanings)
        )

    def _quantified(self, is_exists: bool, given: object) -> SemialgebraicSet:
        own = self._frame.ring
        names = read_some_parameters(given, own.spec)
        ring = self._with_variables(names)
        bound = tuple(range(len(names)))
        assumed = assumptions.declared_for([], [given], own, True)
        misreads.warn(assumed.doubts)
        declared = formulas.adopted(all_of(self._declared, assumed.on_parameters), own, ring)
        on_others, on_these = System(bound, declared).guard_and_rest()
        scope = all_of(on_these, on_the_circles(ring, names))
        body = formulas.adopted(self._formula, own, ring)
        if is_exists:
            whole: Formula = Quantified(True, bound, all_of(body, scope))
        else:
            whole = Quantified(False, bound, any_of(body, negation(scope)))
            if on_these != TRUE:  # the range may be empty, and then the body has no say
                whole = all_of(whole, on_others, on_the_circles(ring, ring.spec.parameters))
        return self._of(ring, eliminated(ring, whole), declared=on_others)

    @limited(is_long=True)
    def exists(self, names: NamesInput) -> SemialgebraicSet:
        """Return the projection: the values of the other names for which some values of these lie in the set.

        INPUT:

        - ``names`` -- generators, a list of strings or ``"a,b"``

        OUTPUT: a :class:`SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("x*y = 1").exists("y")
            x < 0 or x > 0
        """
        return self._quantified(True, names)

    @limited(is_long=True)
    def forall(self, names: NamesInput) -> SemialgebraicSet:
        """Return the values of the other names for which all values of these lie in the set.

        A name ranges over what was declared about its symbol, such as ``positive=True``, and an angle
        over the circle. The same holds for :meth:`exists`.

        INPUT:

        - ``names`` -- generators, a list of strings or ``"a,b"``

        OUTPUT: a :class:`SemialgebraicSet`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("x^2 + a*x + 1 > 0").forall("x")
            -2 < a < 2
        """
        return self._quantified(False, names)

    @limited(is_long=True)
    def solve_for(self, name: NamesInput) -> Bounds:
        """Return the bounds on one name, by cases of the others.

        INPUT:

        - ``name`` -- a generator or a string

        OUTPUT: :class:`~sage_mcgb.Bounds`

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("a*x > b").solve_for("x")
            if a = 0 and b < 0: all real x
            if a < 0: x < b/a
            if a > 0: x > b/a
        """
        ring, names = self._frame.ring, read_names(name, "names")
        if len(names) != 1 or names[0] not in self._names:
            raise ValueError(
                f"give one of the names of this set, which are: {', '.join(self._names) or 'none'}"
            )
        i = ring.positions[names[0]]
        return Bounds(self._frame, i, bounds(ring, self._formula, i), self._formula)

    @limited()
    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
        """Draw a set of one or two names. A boundary is solid where it belongs to the set, and else dotted.

        INPUT:

        - the shared arguments

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("x^2 + y^2 <= 1 and x + y > 0").plot()
            Graphics object consisting of ... graphics primitives
        """
        return regions.plot_set(self._frame.ring, self._formula, ranges, options)
