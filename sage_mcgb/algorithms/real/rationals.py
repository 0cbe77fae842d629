"""Take a real question over a real number field to one over the rationals.

The generator of the field becomes one more variable. Its minimal polynomial and an interval that
isolates it leave it one value, so the number of real solutions stays the same.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x^2 = a - sqrt(2)", "a").real_cases()[1]
    a = sqrt(2): 1 real solution
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from sage.rings.rational_field import QQ

from ...core.frame import Frame, flat_frame
from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing, RingSpec
from ...core.rings.enclosures import place_among, real_roots
from ...core.rings.fields import coordinates, generator_name, is_real
from ...core.rings.maps import terms
from ...core.rings.meanings import Kind, Meaning
from ...core.rings.protocols import Poly, Scalar
from ...core.sets import formulas
from ...core.sets.formulas import NEGATIVE, POSITIVE, ZERO, Formula, Quantified, all_of, atom
from ...core.sets.segment import whole_space
from .numbers import simplest_between


def check_real(ring: BlockRing) -> None:
    """Refuse a question about real solutions, unless the coefficients are real numbers."""
    if not is_real(ring.field):
        raise NotImplementedError(
            f"real solutions need coefficients in QQ or in a real number field, not in {ring.field}"
        )


def only_value(x: Poly, value: Any) -> Formula:
    """Return rational conditions that only one real algebraic number satisfies."""

    univariate = value.minpoly()
    marks = real_roots(univariate)
    i, conditions = place_among(value, marks), [atom(x.parent()(univariate(x)), ZERO)]
    for low, high in pairwise(marks[max(i - 1, 0) : i + 2]):
        width = (high - low).n(64).exact_rational() / 4
        bound = simplest_between(
            *(
                v.n(64 + width.height().nbits() + v.ceil().nbits()).exact_rational() + s * width
                for v, s in ((low, 1), (high, -1))
            )
        )
        assert low < bound < high
        conditions.append(atom(x - bound, POSITIVE if high is marks[i] else NEGATIVE))
    return all_of(*conditions)


def with_rational_values(
    formula: Formula, values: Mapping[int, Scalar]
) -> tuple[Formula, dict[int, Scalar]]:
    """Put in the rational ones among some real algebraic values, which are keyed by positions. Return the others too."""
    irrational = {i: v for i, v in values.items() if v.parent() is not QQ and v.degree() > 1}
    rational = {i: QQ(v) for i, v in values.items() if i not in irrational}

    def put_in(poly: Poly, signs: int) -> Formula:
        ring = poly.parent()
        return atom(ring(poly.subs({ring.gen(i): v for i, v in rational.items()})), signs)

    return formulas.mapped(formula, put_in), irrational


def _held_to(ring: BlockRing, values: Mapping[int, Scalar]) -> Formula:
    """Return conditions that leave the names at some positions only their real algebraic values."""
    return all_of(*(only_value(ring.work.gen(i), value) for i, value in values.items()))


def with_values(ring: BlockRing, formula: Formula, values: Mapping[int, Any]) -> Formula:
    """Put real algebraic numbers in for the names at some positions. An irrational one gets a quantifier."""
    found, others = with_rational_values(formula, values)
    return (
        Quantified(True, tuple(others), all_of(found, _held_to(ring, others))) if others else found
    )


def with_fixed_parameters(problem: Problem, values: Mapping[str, Any]) -> Problem:
    """Return a rational problem without some parameters, which have real algebraic values. It has no segment.

    An irrational one becomes a variable that conditions hold to its value, so the solutions stay as many.
    """
    own, spec = problem.ring, problem.ring.spec
    by_position = {own.positions[u]: value for u, value in values.items()}
    system, others = with_rational_values(problem.real_conditions(), by_position)
    irrational = [u for u in values if own.positions[u] in others]
    variables = (*spec.variables, *irrational)
    parameters = tuple(u for u in spec.parameters if u not in values)
    meanings = spec.meanings_of(spec.variables + parameters)
    meanings += tuple((u, Meaning(Kind.VALUE, u)) for u in irrational)
    both_orders = orders.default(len(variables)), orders.default(len(parameters))
    ring = BlockRing(RingSpec(QQ, variables, parameters, *both_orders, meanings, spec.symbols))
    whole = formulas.adopted(all_of(system, _held_to(own, others)), own, ring)
    formula = None if system == formulas.TRUE else whole
    return Problem(Frame(ring), (), (whole_space(ring),), formula=formula)


def over_the_rationals(problem: Problem) -> Problem:
    """Return a problem with rational coefficients, the same parameters and as many real solutions."""
    from sage.rings.qqbar import AA

    ring, spec = problem.ring, problem.ring.spec
    check_real(ring)
    if ring.field is QQ:
        return problem
    generator, n = str(generator_name(ring.field)), len(spec.variables)
    names = (*spec.variables, generator)
    meanings = (*spec.meanings, (generator, Meaning(Kind.VALUE, generator)))
    order = orders.default(len(names))
    wider = BlockRing(spec._replace(field=QQ, variables=names, order=order, meanings=meanings))

    def moved(poly: Poly, signs: int) -> Formula:
        parts = ((e, k, part) for e, c in terms(poly) for k, part in enumerate(coordinates(c)))
        return atom(
            wider.work({(*e[:n], k, *e[ring.width :]): part for e, k, part in parts}), signs
        )

    whole = all_of(problem.real_conditions(), formulas.of_segments(problem.segments))
    generator_is_fixed = only_value(wider.work.gen(n), AA(ring.field.gen()))
    notes = problem.notes
    if not problem.is_unrestricted:
        notes += ("outside the segment, the count is given as zero",)
    return Problem(
        flat_frame(Frame(wider)),
        (),
        (whole_space(wider),),
        notes=notes,
        formula=all_of(formulas.mapped(whole, moved), generator_is_fixed),
        domain=formulas.mapped(problem.domain, moved),
    )


def with_real_variables(problem: Problem, formula: Formula) -> tuple[BlockRing, Formula]:
    """Return a rational ring, and in it the condition that real values of the variables satisfy a formula."""
    rational = over_the_rationals(problem._replace(formula=formula))
    ring = rational.ring
    whole = all_of(rational.real_conditions(), rational.real_points())
    return ring, Quantified(True, tuple(range(len(ring.spec.variables))), whole)
