"""The solutions of a system, case by case."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from functools import cached_property, partial
from operator import index
from typing import Any

from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from ..algorithms.real import floats
from ..algorithms.real.counting import count_at
from ..algorithms.real.families import real_families
from ..algorithms.real.pictures import real_picture
from ..algorithms.real.rationals import check_real, over_the_rationals
from ..algorithms.real.solutions import Solution, may_be_undefined, real_solutions
from ..algorithms.solving import case_analysis, chains
from ..algorithms.solving.case_analysis import Described
from ..algorithms.solving.chains import Case
from ..algorithms.solving.triangular import Description
from ..algorithms.systems import recursion
from ..algorithms.systems.generic_branch import dense_root, dense_segment
from ..algorithms.systems.recursion import Node
from ..calls.arguments import system_of
from ..calls.driver import answer
from ..calls.entry import entry_point, public
from ..calls.given_points import point_in, real_values, slice_of
from ..calls.limited import limited
from ..calls.on_segments import OnSegments
from ..calls.question import Outcome, Result, Sample
from ..core.frame import NamedPoint, flat_frame
from ..core.problem import Problem
from ..core.rings.protocols import Count, Graphics, Ring, Scalar, Symbolic
from ..core.sets import formulas, set_algebra
from ..core.sets.points import Point
from ..core.sets.variety import Variety
from ..execution.limits import read_limits
from ..reading.float_points import is_array_of_points, rows_of, with_exact_floats
from ..reading.kinds_of_input import (
    FieldInput,
    NamesInput,
    OrderInput,
    PointInput,
    SegmentInput,
    SomeValues,
    SystemInput,
)
from ..reading.names import read_names
from ..reading.rings import Declared
from ..sets.constructible import SegmentUnion
from ..sets.posed import Posed
from ..showing import diagram, solutions
from ..showing.export import ToSympy
from ..showing.notation import Text
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from .angles import in_users_terms
from .family import SolutionCase, _warn_of_inequalities
from .real_cases import RealCases, _decided
from .real_families import RealFamilies


@public
class ParametricSolutions(Posed):
    """A sequence of disjoint :class:`SolutionCase` that cover the segment, from :func:`solve_parametric`.

    Print it for the formulas. ``S.at(point)`` gives exact solutions, and ``S.n(point)`` floating-point ones. For real
    solutions, ``S.real_cases()`` tells how many there are, and ``S.real_families()`` which formula holds where.
    ``sympy.sympify`` gives a ``Piecewise`` of finite sets of tuples, if each root has a formula.

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: solve_parametric("x*(x - a) = 0, x != 0", "a")
        Solutions for x in 2 cases
        parameter a
        if a != 0: 1 solution
            x = a
        if a = 0: no solution
    """

    _kind = "ParametricSolutions"

    def __init__(self, _problem: Problem, _cases: Sequence[Case]) -> None:
        self._problem, self._frame, self._cases = _problem, _problem.frame, _cases

    def _wrapped(self, case: Case) -> SolutionCase:
        return SolutionCase(self._frame, case, self._problem.has_inequalities)

    def _items(self) -> Sequence[SolutionCase]:
        return list(map(self._wrapped, self._cases))

    def _written(self, style: Text) -> str:
        return solutions.solutions(style, self._problem, self._cases)

    def _write(self, codec: Codec) -> Data:
        return codec.write_problem(self._problem) | {
            "cases": list(map(codec.write_case, self._cases))
        }

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, self._cases = (
            codec.read_problem(data),
            list(map(codec.read_case, data["cases"])),
        )

    def _signs(self) -> set[str]:
        """Return the conditions that the cases, which are complex, ignore."""
        parts = formulas.conjuncts(self._problem.real_conditions())
        return {str(part) for part in parts if formulas.has_inequalities(part)}

    def _key(self) -> Hashable:
        return tuple(map(SolutionCase._key, self))

    def _agrees(self, other: ParametricSolutions) -> bool:
        return self._signs() == other._signs() and list(self) == list(other)

    def _sympy_(self) -> Symbolic:
        if self._problem.has_inequalities:
            _warn_of_inequalities()
        to = ToSympy(self._frame.ring)
        return to.piecewise(
            [(to.solution_set(c.families), to.segments([c.segment])) for c in self._cases]
        )

    def _real(self, point: Point) -> tuple[Scalar, ...]:
        check_real(self._frame.ring)
        if (values := real_values(point)) is None:
            raise ValueError("the point is not real")
        return values

    @cached_property
    def _real_cases(self) -> RealCases:
        problem = over_the_rationals(self._problem)
        return RealCases(problem, real_picture(problem))

    def ring(self) -> Ring:
        """Return the ring of the formulas and equations: one flat ring of variables and parameters.

        OUTPUT: a polynomial ring

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("a*x = 1", "a").ring()
            Multivariate Polynomial Ring in x, a over Rational Field
        """
        return self._frame.parent

    @limited(is_long=True)
    def where_solvable(self) -> SegmentUnion:
        """Return the parameter points with a solution over the algebraic closure.

        OUTPUT: a :class:`~sage_mcgb.SegmentUnion`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 = a*x, x != 0", "a").where_solvable()
            a != 0
        """
        if self._problem.has_inequalities:
            _warn_of_inequalities()
        segments = [case.segment for case in self._cases if case.families]
        return SegmentUnion._of(self._frame, set_algebra.merged(segments))

    def case_at(self, point: PointInput) -> SolutionCase:
        """Return the case that holds a point.

        INPUT:

        - the shared arguments

        OUTPUT: a :class:`~sage_mcgb.SolutionCase`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("a*x = a", "a").case_at({"a": 0})
            if a = 0: infinitely many solutions, of dimension 1
                x free
        """
        return self._wrapped(case_analysis.case_at(self._cases, point_in(self._problem, point)))

    @limited()
    def at(self, point: PointInput, real: bool = False) -> list[NamedPoint]:
        """Return the distinct solutions at a point, exactly. There must be finitely many.

        They lie in the field of the point if all do, and else in ``QQbar`` or a finite extension. For
        floats, see :meth:`n`.

        INPUT:

        - the shared arguments
        - ``real`` -- if ``True``, only the real solutions that satisfy the inequalities, in ``AA``.
          An angle is then given exactly, between −π and π, in place of its cosine and its sine

        OUTPUT: a list of dicts from the variables, or their names, to numbers

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: S = solve_parametric("x^2 + y^2 = k, y^2 = 4*(x - 2)", "k")
            sage: S.at({"k": 13}, real=True)
            [{x: 3, y: -2}, {x: 3, y: 2}]
            sage: S.at({"k": -12})
            [{x: -2, y: -4*I}, {x: -2, y: 4*I}]
        """
        ring = self._frame.ring
        found = self._exactly(point_in(self._problem, point), real)
        if not real and self._problem.has_inequalities:
            _warn_of_inequalities()
        rows = case_analysis.in_order(found, self._positions())
        return [
            in_users_terms(NamedPoint(zip(self._variables, row)), ring.spec, real) for row in rows
        ]

    def _positions(self) -> list[int]:
        """Return the positions of the variables that users see."""
        ring = self._frame.ring
        return [ring.positions[name] for name in ring.spec.visible().variables]

    def _exactly(self, place: Point, is_real: bool) -> list[Solution]:
        case = case_analysis.case_at(self._cases, place)
        if is_real:
            found = real_solutions(self._problem, case, self._real(place))
        else:
            found = (
                case_analysis.all_solutions(case, place) if chains.dimension(case) <= 0 else None
            )
        if found is None:
            raise ValueError(
                f"there are infinitely many {'real solutions' if is_real else 'solutions'} at this point; "
                "see case_at(point).families()"
            )
        return found

    def _enclosed(self, place: Point, is_real: bool, precision: int) -> list[list[Any]]:
        """Return the value of each variable at each solution, as a rational number or an accurate ball."""
        problem, case = self._problem, case_analysis.case_at(self._cases, place)
        positions, found = self._positions(), None
        is_plain = chains.dimension(case) <= 0 and not (is_real and may_be_undefined(problem))
        if place.field is QQ and is_plain:
            found = floats.by_balls(problem, case, place.values, is_real, precision)
        if found is not None:
            return [[zero[i] for i in positions] for zero in found]
        exact = self._exactly(place, is_real)
        return [[floats.enclosed(zero[i], precision) for i in positions] for zero in exact]

    @limited()
    def n(self, point: PointInput, real: bool = False, prec: int = 53) -> list[Any]:
        """Return the solutions of :meth:`at` as floating-point numbers, all of whose digits are right.

        INPUT:

        - ``point`` -- a dict or a tuple. A float counts with its exact binary value, so ``0.1`` is not 1/10.
          For a list or an array of points, whose last axis has the coordinates, the answers come in nested lists
        - ``real`` -- if ``True``, only the real solutions that satisfy the inequalities, with their angles
        - ``prec`` -- the number of bits

        OUTPUT: a list of dicts from the variables, or their names, to complex or real numbers

        ALGORITHM: Arb's balls, and the exact solutions where those do not decide

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: arm = solve_parametric("cos(s) + cos(s + t) = x, sin(s) + sin(s + t) = y", "x,y")
            sage: [pose["t"] for pose in arm.n({"x": 1.25, "y": 1/3}, real=True, prec=20)]
            [-1.7347, 1.7347]
            sage: list(map(len, arm.n([(1, 1), (2, 0), (3, 0)], real=True)))
            [2, 1, 0]
        """
        ring, precision = self._frame.ring, index(prec)
        if precision < 2:
            raise ValueError(f"prec must be at least 2 bits, not {prec}")
        if is_array_of_points(point, ring):
            return [self.n(row, real, prec) for row in rows_of(point)]
        place = point_in(self._problem, with_exact_floats(point, ring))
        if place.field is not QQ and not QQbar.has_coerce_map_from(place.field):
            raise NotImplementedError(
                f"floating-point solutions need complex numbers, not {place.field}"
            )
        rows = self._enclosed(place, real, precision)
        if not real and self._problem.has_inequalities:
            _warn_of_inequalities()
        field = RealField(precision) if real else ComplexField(precision)

        def rounded(value: Any) -> Any:
            return field(value if value.parent() is QQ else value.mid())

        rows.sort(key=lambda row: [(z.real(), z.imag()) for z in map(rounded, row)])
        angle = partial(floats.angle, precision=precision)
        named = (
            in_users_terms(NamedPoint(zip(self._variables, row)), ring.spec, real, angle)
            for row in rows
        )
        return [NamedPoint((x, rounded(value)) for x, value in zero.items()) for zero in named]

    @cached_property
    def _variables(self) -> tuple[object, ...]:
        return self.variables()

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> ParametricSolutions:
        """Return the solutions on the slice at which some parameters have given values.

        INPUT:

        - ``values`` -- a dict from some parameters to exact numbers

        OUTPUT: :class:`~sage_mcgb.ParametricSolutions` in the other parameters

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 + p*x + q", "p,q").specialize({"p": 2})[0]
            if q - 1 != 0: 2 solutions
                x = -1 ± sqrt(-q + 1)
        """
        problem = slice_of(self._problem, values)[1]
        return answer(
            _Solutions(),
            problem._replace(frame=flat_frame(problem.frame)),
            read_limits(progress=False),
        )

    @limited()
    def number_of_real_solutions(self, point: PointInput) -> Count:
        """Return the number of distinct real solutions that satisfy the inequalities, at a real point.

        INPUT:

        - the shared arguments

        OUTPUT: an integer, or infinity

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: S = solve_parametric("x^3 - a*x + b = 0, x > 0", "a,b")
            sage: S.number_of_real_solutions((7, 6)), S.number_of_real_solutions((-1, 1))
            (2, 0)
        """
        values = self._real(point_in(self._problem, point))
        return _decided(count_at(over_the_rationals(self._problem), values))

    @limited(is_long=True)
    def real_cases(self) -> RealCases:
        """Return the number of real solutions for all real parameters.

        OUTPUT: :class:`~sage_mcgb.RealCases`

        ALGORITHM: as for :func:`count_solutions`; see :doc:`/real`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 + y^2 = k, y^2 = 4*(x - 2)", "k").real_cases()
            Real solutions in 3 cases
            parameter k
            k < 4: no real solution
            k = 4: 1 real solution
            k > 4: 2 real solutions
        """
        return self._real_cases

    @limited(is_long=True)
    def real_families(self) -> RealFamilies:
        """Return which formula holds where: each family, with the real points at which it has a real solution.

        That solution meets the inequalities. A formula is listed once, with all the points at which it serves. So where two sets
        meet, their formulas may give the same solution. A family that only repeats solutions of earlier ones is left out.

        EXAMPLES:

        The point x of the interval from 0 to 1 that is nearest to a, with its multipliers::

            sage: from sage_mcgb import solve_parametric
            sage: S = solve_parametric("x - a = l - m, l*x = 0, m*(1 - x) = 0, 0 <= x <= 1, l >= 0, m >= 0", "a")
            sage: S.real_families()
            Real solutions for l, m, x in 3 families
            parameter a
            # | where       | solution
            --+-------------+------------------------
            0 | a <= 0      | l = -a, m = 0, x = 0
            1 | a >= 1      | l = 0, m = a - 1, x = 1
            2 | 0 <= a <= 1 | l = 0, m = 0, x = a
        """
        return RealFamilies(self._problem, real_families(self._problem, self._cases))

    @limited()
    def plot(
        self, *ranges: RangeInput, variable: NamesInput | None = None, **options: object
    ) -> Graphics:
        """Colour the real line or plane of the parameters by the number of real solutions, or draw one variable.

        INPUT:

        - ``variable`` -- (optional) draw the real values of this variable or angle against the one parameter, with
          the folds marked. The second range is then that of the variable
        - the shared arguments

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 + p*x + q", "p,q").plot()
            Graphics object consisting of ... graphics primitives
            sage: solve_parametric("x^3 - x + q", "q").plot(variable="x")
            Graphics object consisting of ... graphics primitives
        """
        if variable is None:
            return self._real_cases.plot(*ranges, **options)
        spec, names = self._frame.ring.spec, read_names(variable, "variables")
        if len(names) != 1 or names[0] not in spec.unknowns():
            raise ValueError(
                f"give one of the variables, which are: {', '.join(spec.unknowns()) or 'none'}"
            )
        if len(spec.parameters) != 1:
            raise ValueError(
                f"a diagram needs one parameter, not {len(spec.parameters)}; specialize() fixes the others"
            )

        def states(value: Any) -> list[diagram.State]:
            solutions = self.n([value], real=True)
            return [tuple(map(float, (zero[names[0]], *zero.values()))) for zero in solutions]

        axes, is_angle = (spec.parameters[0], names[0]), names[0] in spec.angles()
        return diagram.plot(self._real_cases._picture, states, axes, is_angle, ranges, options)


class _Formulas(OnSegments[Described, Outcome, Result]):
    """Each part has families of solutions."""

    def lines_so_far(
        self, style: Text, parts: Sequence[Described], tasks: Sequence[Node]
    ) -> list[str]:
        lines = solutions.cases_lines(style, [part.case() for part in self.settled(parts) or parts])
        return lines + solutions.open_lines(style, [node.segment for node in tasks])

    def write_part(self, codec: Codec, part: Described) -> Data:
        variety, _, conditions, _ = part.description
        validity = list(map(codec.write_polys, (variety.basis, *conditions)))
        return codec.write_case(part.case()) | {"validity": validity}

    def read_part(self, codec: Codec, data: Data) -> Described:
        case = codec.read_case(data)
        equations, *conditions = (tuple(codec.read_polys(polys)) for polys in data["validity"])
        variety = Variety.of(codec.ring, equations)
        description = Description(
            variety, case.families, tuple(conditions), case.needs_distinct_roots
        )
        return Described(case.segment, description)

    def sample_step(self, problem: Problem, task: Node, /) -> tuple[list[Described], list[Node]]:
        return recursion.take_step(case_analysis.solving_step, problem, task)

    def answer_at(self, problem: Problem, sample: Sample[Described]) -> object:
        found = ParametricSolutions(problem, [case := sample.parts[0].case()])
        return found[0] if chains.dimension(case) > 0 else found.at(sample.point.values)

    def finished_cases(self, problem: Problem, parts: Sequence[Described]) -> list[SolutionCase]:
        cases = (part.case() for part in self.settled(parts) or parts)
        return [SolutionCase(problem.frame, case, problem.has_inequalities) for case in cases]


class _Solutions(_Formulas[list[Case], ParametricSolutions]):
    goal = "solutions"
    lesser = (
        "generic_solution() gives the generic case alone, and count_solutions() needs no formulas"
    )
    roots = staticmethod(recursion.previewed_roots)
    step = staticmethod(case_analysis.solving_step)

    def settled(self, parts: Sequence[Described]) -> list[Described]:
        return [part for part in parts if not part.needs_distinct_roots]

    def conclude(self, problem: Problem, parts: list[Described]) -> list[Case]:
        return case_analysis.merged(parts)

    def result(
        self, problem: Problem, parts: list[Described], outcome: list[Case]
    ) -> ParametricSolutions:
        return ParametricSolutions(problem, outcome)


class _GenericSolution(_Formulas[Case, SolutionCase]):
    goal = "generic solution"
    has_long_conclusion = False
    roots = staticmethod(dense_root)
    step = staticmethod(case_analysis.generic_solving_step)

    def advance(self, problem: Problem, task: Node, /) -> tuple[list[Described], list[Node]]:
        if problem.strata is not None:  # the step sees only the first, which must be dense
            dense_segment(problem._replace(segments=tuple(s.segment for s in problem.strata)))
        return super().advance(problem, task)

    def conclude(self, problem: Problem, parts: list[Described]) -> Case:
        return parts[0].case()

    def result(self, problem: Problem, parts: list[Described], outcome: Case) -> SolutionCase:
        return SolutionCase(problem.frame, outcome, problem.has_inequalities)


@entry_point
def solve_parametric(
    F: SystemInput,
    parameters: NamesInput | None = None,
    *,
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
) -> ParametricSolutions:
    """Solve a system for all values of its parameters.

    Earlier variables are expressed by later ones, whatever the ``order``.

    INPUT:

    - ``F`` -- equations, in any form of :doc:`/input`: an ideal, a list, a text or a ``pathlib.Path``. They
      may come with ``!=``, ``<``, ``<=``, ``>``, ``>=``, and with variables in denominators
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ParametricSolutions`

    ALGORITHM: triangular sets or a rational univariate representation on each branch; see :doc:`/solving`

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: solve_parametric("x + y + k*z = 1, x + k*y + z = 1, k*x + y + z = 1", "k")
        Solutions for x, y, z in 3 cases
        parameter k
        if k - 1 != 0, k + 2 != 0: 1 solution
            x = 1/(k + 2), y = 1/(k + 2), z = 1/(k + 2)
        if k + 2 = 0: no solution
        if k - 1 = 0: infinitely many solutions, of dimension 2
            x = -y - z + 1, y and z free
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    problem = system_of(F, declared, segment, limits)
    return answer(_Solutions(), problem, limits)


@entry_point
def generic_solution(
    F: SystemInput,
    parameters: NamesInput | None = None,
    *,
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
) -> SolutionCase:
    """Return the solutions for almost all parameter values, without the special cases.

    The segment of the case is dense and open, and the formulas are right at each of its points. Its
    conditions suffice, but not each need be necessary.

    INPUT:

    - ``F`` -- equations, in any form of :doc:`/input`: an ideal, a list, a text or a ``pathlib.Path``. They
      may come with ``!=``, ``<``, ``<=``, ``>``, ``>=``, and with variables in denominators
    - the shared arguments

    OUTPUT: a :class:`~sage_mcgb.SolutionCase`

    ALGORITHM: Cramer's rule for a linear system, and else the first step of :func:`solve_parametric`

    EXAMPLES::

        sage: from sage_mcgb import generic_solution
        sage: generic_solution("a*x + b*y = 1, c*x + d*y = 0", variables="x,y")
        if b*c - a*d != 0: 1 solution
            x = -d/(b*c - a*d), y = c/(b*c - a*d)
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    problem = system_of(F, declared, segment, limits)
    return answer(_GenericSolution(), problem, limits)
