"""The default step of the recursion, and the choice among its three ways.

The step finds the leading monomials on a dense part of a segment with equations E, and lifts nothing
into the ideal I. The *direct way* takes the reduced basis of I + ⟨E⟩ in K[X, U]. It specialises to a
Gröbner basis wherever the leading coefficients of a minimal Dickson basis are nonzero (Kalkbrener
1997; Kapur, Sun and Wang 2010). The *generic way* and the *inherited way* have modules of their own.
The ways give different branches, so the choice rests on a probe and counted work, never on a clock.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: C = ComprehensiveGroebnerSystem("a*x - 1, x^2 - 1", "a", faithful=False)
    sage: [(B.segment(), B.leading_monomials()) for B in C]
    [(a - 1 != 0, a + 1 != 0, [1]), (a - 1 = 0, [x]), (a + 1 = 0, [x])]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...core.problem import Problem
from ...core.rings.exponents import bezout_number
from ...core.rings.parametric import ParametricPolynomial
from ...core.rings.polynomials import cost, minimal_monomials
from ...core.rings.probe import has_small_basis
from ...core.rings.singular import Exponents, Poly
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...execution import logbook
from ...strategy import STRATEGY
from ..branches import Origin, UnliftedBranch
from .generic_way import localised_basis
from .inheritance import proves_complete
from .node_bases import basis_of, basis_on, is_costly, parametric
from .recursion import Node, split

Leading = dict[Exponents, list[Poly]]
Outcome = tuple[list[UnliftedBranch], list[Node]]
Way = Callable[[Problem, Node], Outcome | None]


def _finished(
    node: Node, parts: Sequence[Segment], origin: Origin, basis: Sequence[ParametricPolynomial]
) -> tuple[list[UnliftedBranch], list[Segment]]:
    """Split parts of a segment by the leading coefficients of a basis of I + ⟨E⟩.

    Where none of them vanishes, the basis specialises to a Gröbner basis (Kalkbrener's theorem), so
    that part is a finished branch. Return those branches, and the parts that are still open.
    """
    ring, variety = node.segment.ring, node.segment.variety
    polys: dict[Exponents, list[ParametricPolynomial]] = {}
    for g in basis:
        polys.setdefault(g.top, []).append(g)
    constants = [g.poly for g in polys.pop(ring.one, ()) if variety.reduce(g.poly)]
    unsolvable, solvable = split(parts, [constants]) if constants else ([], list(parts))
    monomials = tuple(minimal_monomials(polys))
    generic, special = split(solvable, [[g.coefficient(0) for g in polys[t]] for t in monomials])
    branches = [UnliftedBranch(part, (ring.one,), origin) for part in unsolvable]
    return branches + [UnliftedBranch(part, monomials, origin) for part in generic], special


def by_singular(problem: Problem, node: Node) -> Outcome:
    """Take the step with the reduced basis of I + ⟨E⟩."""
    basis, engine = basis_on(problem, node.segment.variety, node.engine, node.inherited)
    origin = Origin(node.segment, False, basis)
    branches, special = _finished(node, [node.segment], origin, basis)
    inherited = origin if special and is_costly(problem, origin) else None
    return branches, [Node(part, engine, inherited) for part in special]


def _generically(problem: Problem, node: Node, budget: float) -> Outcome | None:
    """Take the step with a basis over the field of the free parameters, within a budget of work."""
    if (found := localised_basis(problem, node.segment, budget)) is None:
        return None
    origin = Origin(node.segment, True, parametric(problem.ring, found.basis))
    valid, invalid = split([node.segment], [(f,) for f in found.contents])
    generic, special = split(valid, [(f,) for f in found.leading])
    branches, rest = _finished(node, generic, origin, basis_of(problem, origin))
    nodes = [Node(part, node.engine, node.inherited, True) for part in invalid]
    return branches, nodes + [Node(part, node.engine, origin, True) for part in special + rest]


def _by_inheritance(problem: Problem, node: Node, origin: Origin) -> Outcome | None:
    """Use a basis from above, if it shows that there is no solution or can be proved complete."""
    segment, ring = node.segment, problem.ring
    origin = origin._replace(basis=basis_of(problem, origin))
    coefficients: Leading = {}
    for g in basis_of(problem, origin):
        row, reduced = segment.variety.lead(g)
        if reduced is not None:
            coefficients.setdefault(g.monomial(row), []).append(g.coefficient(row))
    monomials = tuple(minimal_monomials(sorted(coefficients, key=ring.variable_key)))
    leading = {t: sorted(map(segment.without_units, coefficients[t]), key=cost) for t in monomials}
    conditions = [] if ring.one in leading else proves_complete(problem, segment.variety, leading)
    if conditions is None:
        return None
    generic, special = split([segment], [*((f,) for f in conditions), *leading.values()])
    nodes = [node._replace(segment=part, inherited=origin) for part in special]
    return [UnliftedBranch(part, monomials, origin) for part in generic], nodes


def is_out_of_reach(problem: Problem, variety: Variety, most_terms: float) -> bool:
    """Guess, from a probe modulo a prime, that the basis of I + ⟨E⟩ in K[X, U] is too large."""
    polys = [f for f in (*map(variety.reduce, problem.generators), *variety.curved) if f]
    if not polys or bezout_number(polys) < STRATEGY.probe_from_bezout:
        return False
    return not has_small_basis(polys, most_terms)


def _ways(problem: Problem, node: Node, will_lift: bool) -> Iterator[tuple[str, Way]]:
    """Yield the ways to try at a node, in order and with their names. The last never gives up."""
    variety = node.segment.variety
    is_algebraic = variety.curved and not variety.dimension
    # On a variety of many equations, an inherited basis would cut it along needless lines.
    is_simple = len(variety.curved) == 1 or variety.dimension <= 2
    if node.inherited and variety.curved and is_simple and not (is_algebraic and node.is_generic):
        yield "inherited way", partial(_by_inheritance, origin=node.inherited)
    # The special cases of a direct basis are smaller than it, and those of a generic one need not be.
    is_root = any(variety is segment.variety for segment in problem.segments)
    if (variety.dimension or is_algebraic) and (
        node.is_generic
        or (is_root and is_out_of_reach(problem, variety, STRATEGY.direct_up_to_terms))
    ):
        is_small = bezout_number(problem.generators) < STRATEGY.short_budget_below_bezout
        is_short = is_small and not node.is_generic
        short = STRATEGY.short_budget_before_lifts if will_lift else STRATEGY.short_generic_budget
        budget = short if is_short else STRATEGY.generic_budget
        yield "generic way", partial(_generically, budget=budget)
    yield "direct way", by_singular


def unlifted_step(problem: Problem, node: Node, *, will_lift: bool = False) -> Outcome:
    """Return the branches that one basis gives on the segment of a node, and nodes for the rest."""
    node = node._replace(segment=node.segment.trimmed())
    outcomes = (
        logbook.timed(f"{name} on {node}", way, problem, node)
        for name, way in _ways(problem, node, will_lift)
    )
    return next(filter(None, outcomes))
