"""The greatest common divisor, and the factors, of polynomials with parameters."""

from __future__ import annotations

from concurrent.futures import Executor

from ..algorithms.flat.factors import factors_on
from ..algorithms.ideals.divisors import gcd_step
from ..algorithms.ideals.values import Valued
from ..algorithms.systems.narrowing import Narrowing
from ..algorithms.systems.recursion import Node
from ..calls.arguments import problem_of
from ..calls.driver import answer
from ..calls.entry import entry_point
from ..core.problem import Problem
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, OrderInput, SegmentInput, SystemInput
from ..reading.rings import Declared
from ..values.by_cases import ByCases
from ..values.ideal_kinds import Factorisations
from ..values.kinds import Polynomials, Subject
from ..values.questions import AboutValues


class _Gcd(AboutValues):
    goal = "gcd"
    subject = Subject(goal, "Greatest common divisors", Polynomials())
    step = staticmethod(gcd_step)


@entry_point
def parametric_gcd(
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
) -> ByCases:
    """Return the greatest common divisor of some polynomials, in any number of variables.

    It is monic in the term order, or zero where all the polynomials are.

    INPUT:

    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.ByCases` of polynomials, perhaps over the fractions of the parameters

    ALGORITHM: a Gröbner basis in one variable, and a quotient of ideals in several; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import parametric_gcd
        sage: parametric_gcd("x^2 - a*y^2, x^2 - x*y", "a")
        Greatest common divisors
        parameter a
        if a != 0, a - 1 != 0: 1
        if a = 0: x
        if a - 1 = 0: x - y
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, order, parameter_order, field, ideal)
    return answer(_Gcd(), problem_of(F, declared, segment, limits)[0], limits)


class _Factors(AboutValues):
    goal = "factors"
    subject = Subject(goal, "Factors over the closure", Factorisations())

    def step(self, problem: Problem, task: Node) -> tuple[list[Valued], list[Node]]:
        narrowing = Narrowing(task.segment)
        found = factors_on(problem, narrowing)
        return [Valued(narrowing.segment, found)], narrowing.nodes()


@entry_point
def parametric_factor(
    f: SystemInput,
    parameters: NamesInput | None = None,
    *,
    variables: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> ByCases:
    """Return how a polynomial in any number of variables splits over the algebraic closure, in characteristic zero.

    INPUT:

    - ``f`` -- one polynomial, in any form of :doc:`/input`
    - the shared arguments

    OUTPUT: a :class:`ByCases` of tuples of triples (g, e, k). Up to a constant, f is the product of the gᵉ. The g are
    squarefree and coprime, and each is the product of k irreducible factors of one degree. A nonzero constant has no triple,
    and zero has (0, 1, 0)

    ALGORITHM: minimal primes on each component, and Ruppert's closed forms; see :doc:`/ideals`

    EXAMPLES::

        sage: from sage_mcgb import parametric_factor
        sage: parametric_factor("x^3 + y^3 + 1 + a*x*y", "a")
        Factors over the closure
        parameter a
        if a + 3 != 0, a^2 - 3*a + 9 != 0: x^3 + y^3 + a*x*y + 1, which is irreducible
        if a + 3 = 0:
            x + y + 1
            x^2 - x*y + y^2 - x - y + 1, which splits into 2 linear factors
        if a^2 - 3*a + 9 = 0:
            3*x + 3*y - a
            3*x - a*y + 3
            3*x + (a - 3)*y + a - 3
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(parameters, variables, "degrevlex", None, field, ideal)
    problem, (given,) = problem_of(f, declared, segment, limits)
    if len(given) != 1:
        raise ValueError(f"give one polynomial to factor, not {len(given)}")
    if p := problem.ring.field.characteristic():
        raise NotImplementedError(
            f"factors by cases need characteristic zero, not {p}: closed forms do not count them there"
        )
    return answer(_Factors(), problem, limits)
