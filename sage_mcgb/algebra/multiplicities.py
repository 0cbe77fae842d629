"""Local multiplicities, and the Milnor and Tjurina numbers of a family of singularities."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

from ..algorithms.ideals.multiplicities import multiplicity_step
from ..algorithms.ideals.values import Ratio, Valued
from ..algorithms.systems.recursion import Node
from ..calls.arguments import problem_of
from ..calls.driver import answer
from ..calls.entry import entry_point
from ..calls.limited import read_within
from ..core.frame import Frame
from ..core.problem import Problem
from ..core.rings.protocols import Poly
from ..execution.limits import Limits, read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, PointInput, SegmentInput, SystemInput
from ..reading.points import centre_items, read_centre
from ..reading.rings import Declared
from ..storage.documents import Codec, Data
from ..values.by_cases import ByCases
from ..values.kinds import Numbers, Polynomials, Subject, Tuples
from ..values.questions import AboutValues

_MULTIPLICITIES = Numbers("infinite, as the point is not isolated")
_POINTS = Tuples(Polynomials())


@dataclass(frozen=True)
class _LocalMultiplicity(AboutValues):
    goal = "local multiplicity"
    subject = Subject(goal, "Local multiplicities", _MULTIPLICITIES)

    #: The coordinates of the point; none for the origin.
    centre: Sequence[Ratio] = ()

    @classmethod
    def ideal(cls, problem: Problem, given: Sequence[Poly]) -> list[Poly]:
        """Return the generators of the ideal whose multiplicity is wanted."""
        return list(given)

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        return multiplicity_step(self.centre, problem, task)

    def write_options(self, codec: Codec) -> Data:
        return {"centre": _POINTS.write(codec, tuple(self.centre))} if self.centre else {}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        return {"centre": _POINTS.read(codec, data.get("centre", []))}


class _MilnorNumber(_LocalMultiplicity):
    goal = "Milnor number"
    subject = Subject(goal, "Milnor numbers", _MULTIPLICITIES)

    @classmethod
    def ideal(cls, problem: Problem, given: Sequence[Poly]) -> list[Poly]:
        if len(given) != 1:
            raise ValueError(
                f"a {cls.goal} is that of one polynomial, not of {len(given)}; for an ideal, "
                "see local_multiplicity"
            )
        variables = problem.ring.work.gens()[: len(problem.ring.spec.variables)]
        return list(map(given[0].derivative, variables))


class _TjurinaNumber(_MilnorNumber):
    goal = "Tjurina number"
    subject = Subject(goal, "Tjurina numbers", _MULTIPLICITIES)

    @classmethod
    def ideal(cls, problem: Problem, given: Sequence[Poly]) -> list[Poly]:
        return [*super().ideal(problem, given), *given]


def _multiplicity(
    kind: type[_LocalMultiplicity],
    F: SystemInput,
    at: PointInput | None,
    declared: Declared,
    segment: SegmentInput | None,
    limits: Limits,
) -> ByCases:
    def read() -> tuple[Frame, tuple[Problem, list[Ratio]]]:
        point = list(at) if isinstance(at, Iterator) else at  # it is read twice
        problem, (given,) = problem_of(
            F, declared, segment, read_limits(), beside=centre_items(point)
        )
        centre = [] if point is None else read_centre(point, problem.ring)
        problem = problem.without_zeros_of([value.denominator for value in centre])
        generators = tuple(filter(None, kind.ideal(problem, given)))
        return problem.frame, (problem._replace(generators=generators), centre)

    problem, centre = read_within(limits, read)[1]
    return answer(kind(centre), problem, limits)


@entry_point
def local_multiplicity(
    F: SystemInput,
    parameters: NamesInput | None = None,
    *,
    at: PointInput | None = None,
    variables: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the multiplicity of an ideal at a point: the dimension of its local ring there, as a vector space.

    It is 0 where the point is no solution. The ring of the input may have a local order.

    INPUT:

    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of integers, and infinity where the point is not isolated

    ALGORITHM: standard bases in a local order, in the recursion on segments; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import local_multiplicity
        sage: local_multiplicity("y - x^2, y - a*x^2 - b*x^3", "a,b")
        Local multiplicities
        parameters a, b
        if a - 1 = 0, b != 0: 3
        if a - 1 != 0: 2
        if b = 0, a - 1 = 0: infinite, as the point is not isolated
        sage: list(local_multiplicity("(x - a)*(x - 1)", "a", at=["a"]).items())
        [(2, a - 1 = 0), (1, a - 1 != 0)]
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, "degrevlex", None, field, ideal)
    return _multiplicity(_LocalMultiplicity, F, at, declared, segment, limits)


@entry_point
def milnor_number(
    f: SystemInput,
    parameters: NamesInput | None = None,
    *,
    at: PointInput | None = None,
    variables: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the Milnor number of a polynomial at a point: the multiplicity of its partial derivatives.

    INPUT:

    - ``f`` -- one polynomial, in any form of :doc:`/input`. Its ring may have a local order
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of integers, and infinity where the point is not isolated

    ALGORITHM: standard bases in a local order, in the recursion on segments; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import milnor_number
        sage: milnor_number("x^4 + a*x^2*y^2 + y^4 + b*x^5", "a,b")
        Milnor numbers
        parameters a, b
        if (a - 2)*(a + 2) = 0, b != 0: 11
        if a - 2 != 0, a + 2 != 0: 9
        if b = 0, (a - 2)*(a + 2) = 0: infinite, as the point is not isolated
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, "degrevlex", None, field, ideal)
    return _multiplicity(_MilnorNumber, f, at, declared, segment, limits)


@entry_point
def tjurina_number(
    f: SystemInput,
    parameters: NamesInput | None = None,
    *,
    at: PointInput | None = None,
    variables: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return the Tjurina number at a point: the multiplicity of a polynomial with its partial derivatives.

    INPUT:

    - ``f`` -- one polynomial, in any form of :doc:`/input`. Its ring may have a local order
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of integers, and infinity where the point is not isolated

    ALGORITHM: standard bases in a local order, in the recursion on segments; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import tjurina_number
        sage: list(tjurina_number("x^3 + y^7 + a*x*y^5", "a").items())
        [(12, a = 0), (11, a != 0)]
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, "degrevlex", None, field, ideal)
    return _multiplicity(_TjurinaNumber, f, at, declared, segment, limits)
