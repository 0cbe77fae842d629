"""Divide the parameter points into cases, on each of which some families are the solutions.

A step of the recursion describes the solutions on an open part of its segment, in one of three ways:
by Cramer's rule, by triangular sets from a lex basis, or by a rational univariate representation. At
the end, cases are joined where the families of one hold on the other.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: [case.families() for case in solve_parametric("a*x = a", "a")]
    [[x = 1], [x free]]
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cmp_to_key, partial
from itertools import count
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings.exponents import bezout_number
from ...core.rings.fields import coordinates, embedding
from ...core.rings.probe import has_small_basis
from ...core.rings.protocols import Field, Scalar
from ...core.sets import set_algebra
from ...core.sets.points import Point, contains
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...execution import logbook
from ...strategy import STRATEGY
from ..systems.generic_branch import NOT_ONE_COMPONENT, dense_segment
from ..systems.narrowing import Narrowing
from ..systems.recursion import Node
from . import chains
from .chains import Case, Family
from .fibres import fibres
from .linear import is_linear, linear_families
from .splitting import split_by_factors
from .triangular import Description, describe
from .univariate import generic_families, has_traces, univariate_families


class Described(NamedTuple):
    """A segment, and families that are the solutions at each of its points."""

    segment: Segment
    description: Description

    @property
    def needs_distinct_roots(self) -> bool:
        """Whether the families hold only off a discriminant, which is not expanded yet."""
        return self.description.needs_distinct_roots

    def case(self) -> Case:
        """Return the segment with the families alone."""
        return Case(self.segment, self.description.families, self.needs_distinct_roots)


def _holds(description: Description, segment: Segment) -> bool:
    return description.variety.contains(segment.variety) and not any(
        map(segment.cut, description.conditions)
    )


def merged(described: Sequence[Described]) -> list[Case]:
    """Join cases that have the same families, or on all of which the families of one hold."""
    found = dict(described)

    def join(segments: Sequence[Segment]) -> Segment | None:
        for description in (found[segment] for segment in segments):
            if all(
                found[s].families == description.families or _holds(description, s)
                for s in segments
            ):
                if union := set_algebra.union(segments):
                    found[union] = description
                return union
        return None

    alike: dict[Hashable, list[Segment]] = {}
    for segment, description in found.items():
        case = Case(segment, description.families)
        alike.setdefault((chains.dimension(case), chains.count(case)), []).append(segment)
    is_short = len(found) <= STRATEGY.long_table
    segments = [s for g in alike.values() for s in (set_algebra.merge(g, join) if is_short else g)]
    segments.sort(key=lambda segment: -segment.hull.dimension)
    return [Case(segment, found[segment].families) for segment in segments]


def by_triangular_sets(problem: Problem, narrowing: Narrowing) -> Description:
    """Narrow a segment to a dense part of one component, and describe its solutions by a lex basis."""
    narrowing.keep_one_component()
    variety = narrowing.segment.variety
    key = "triangular", variety, problem.generators, problem.nonzero
    found = problem.ring.remembered(key, partial(describe, problem, variety))
    for condition in found.conditions:
        narrowing.keep_nonzero(condition)
    return found


def _has_small_lex_basis(problem: Problem, hull: Variety, is_few: bool = False) -> bool:
    ring = problem.ring
    if len(ring.spec.variables) == 1 < len(hull.nonlinear) and hull.dimension > 1:
        return False  # subresultants give the same formulas here, and need no minimal primes
    polys = [f for f in (*hull.nonlinear, *map(hull.reduce, problem.generators)) if f]
    order = orders.named("lex", ring.width) + orders.named("degrevlex", len(ring.spec.parameters))
    if not is_few and bezout_number(polys) > STRATEGY.lex_up_to_bezout:
        return False
    return not polys or has_small_basis(polys, STRATEGY.lex_up_to_terms, order)


def _by_quotient(problem: Problem, narrowing: Narrowing, may_put_off: bool) -> Description | None:
    """Describe the solutions by a rational univariate representation; ``None`` if that is no good here."""
    hull = narrowing.segment.hull
    is_solvable, quotient = fibres(problem, narrowing)
    if not is_solvable:
        return _on(narrowing, ())
    if quotient is None or not has_traces(quotient):
        return None
    is_few = quotient.size <= STRATEGY.lex_up_to_solutions
    if is_few and _has_small_lex_basis(problem, hull, is_few=True):
        return None
    if (
        may_put_off
        and hull.dimension
        and (families := generic_families(quotient, narrowing)) is not None
    ):
        return _on(narrowing, families)._replace(needs_distinct_roots=True)
    families = univariate_families(quotient, narrowing)
    return None if families is None else _on(narrowing, families)


def _on(narrowing: Narrowing, families: Iterable[Family]) -> Description:
    """Return the description by some families, which hold on all that is left of a segment."""
    return Description(narrowing.segment.hull, tuple(families), narrowing.segment.inequations)


def _without_lex_basis(
    problem: Problem, narrowing: Narrowing, may_put_off: bool
) -> Description | None:
    """Describe the solutions by Cramer's rule, factor by factor, or by the quotient ring."""
    if is_linear(problem, narrowing.segment.hull):
        families = linear_families(problem, narrowing)
        return None if families is None else _on(narrowing, families)
    if len(parts := split_by_factors(problem)) > 1:
        found = [f for part in parts for f in _description(part, narrowing, is_brief=True).families]
        return _on(narrowing, sorted(found, key=lambda family: len(family.chain)))
    return _by_quotient(problem, narrowing, may_put_off)


def _description(
    problem: Problem, narrowing: Narrowing, may_put_off: bool = False, is_brief: bool = False
) -> Description:
    """Narrow a segment, and describe the solutions on it.

    A small lex basis gives the shortest formulas, and any lex basis will do if the other ways fail. A
    linear system skips it if ``is_brief``: only its generic case is wanted, or it is part of a larger system.
    """
    hull = narrowing.segment.hull
    skips_lex_basis = is_brief and is_linear(problem, hull)
    if skips_lex_basis or not _has_small_lex_basis(problem, hull):
        trial = narrowing.copy()
        if (found := _without_lex_basis(problem, trial, may_put_off)) is not None:
            narrowing.become(trial)
            return found
    return by_triangular_sets(problem, narrowing)


def solving_step(problem: Problem, node: Node) -> tuple[list[Described], list[Node]]:
    """Return the solutions on an open part of a segment, and nodes for the rest."""
    narrowing = Narrowing(node.segment)
    description = logbook.timed(
        f"formulas on {node}", _description, problem, narrowing, node.wants_preview
    )
    nodes = [Node(node.segment)] if description.needs_distinct_roots else narrowing.nodes()
    return [Described(narrowing.segment, description)], nodes


def generic_solving_step(problem: Problem, node: Node) -> tuple[list[Described], list[Node]]:
    """Return the solutions on a dense open part of the segment of a problem, and no nodes."""
    whole = dense_segment(problem)
    narrowing = Narrowing(whole)
    description = logbook.timed(
        f"formulas on {node}",
        partial(_description, may_put_off=True, is_brief=True),
        problem,
        narrowing,
    )
    if whole.hull.basis and not all(map(whole.vanishes, narrowing.segment.variety.basis)):
        raise ValueError(NOT_ONE_COMPONENT)
    return [Described(narrowing.segment, description)], []


def case_at(cases: Sequence[Case], point: Point) -> Case:
    """Return the case that holds a point."""
    return next(case for case in cases if contains(case.segment, point))


def solutions_in(case: Case, point: Point, field: Field) -> list[dict[int, Scalar]]:
    """Return those of finitely many solutions that lie in a field, with the point, by indices.

    The coefficients reach that field by way of the point's own, since the fixed embeddings between
    finite fields need not commute.
    """
    first, second = embedding(case.segment.ring.field, point.field), embedding(point.field, field)
    known = dict(enumerate(map(second, point.values), case.segment.ring.width))
    return [
        zero
        for family in case.families
        for zero in chains.zeros(family, known, field, lambda c: second(first(c)))
    ]


def all_solutions(case: Case, point: Point) -> list[dict[int, Scalar]]:
    """Return finitely many solutions: in the field of the point if they lie there."""
    own, number = point.field, chains.count(case)
    if len(found := solutions_in(case, point, own)) == number:
        return found
    if own.characteristic():
        larger = (solutions_in(case, point, GF(own.order() ** k)) for k in count(2))
        return next(found for found in larger if len(found) == number)
    from sage.rings.qqbar import QQbar

    if own is not QQ and not QQbar.has_coerce_map_from(own):
        raise NotImplementedError(
            f"some solutions lie outside {own}; give that field an embedding in the complex numbers"
        )
    return solutions_in(case, point, QQbar)


def in_order(zeros: Sequence[dict[int, Scalar]], positions: Sequence[int]) -> list[list[Scalar]]:
    """Return the values at some positions for each zero, ascending."""

    def compare(first: Scalar, second: Scalar) -> int:
        if not hasattr(first, "exactify"):
            left, right = coordinates(first), coordinates(second)
            return (left > right) - (left < right)
        from sage.rings.complex_interval_field import ComplexIntervalField

        # To prove two numbers equal can take very long, so what these intervals do not part is a tie.
        difference = ComplexIntervalField(256)(first) - ComplexIntervalField(256)(second)
        signs = ((part > 0) - (part < 0) for part in (difference.real(), difference.imag()))
        return next(filter(None, signs), 0)

    rows = [[zero[i] for i in positions] for zero in zeros]
    if len(rows) <= STRATEGY.exact_up_to_solutions:
        for value in (v for row in rows for v in row if hasattr(v, "exactify")):
            value.exactify()  # so that a rational value prints as one
    return sorted(rows, key=lambda row: list(map(cmp_to_key(compare), row)))
