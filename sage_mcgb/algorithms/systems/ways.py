"""The default step of the recursion, in its three ways.

The step finds the leading monomials on a dense part of a segment with equations E, and lifts nothing
into the ideal I. The *direct way* takes the reduced basis of I + ⟨E⟩ in K[X, U]. The *generic way* and the
*inherited way* have modules of their own. Each way ends with Kalkbrener's step.

EXAMPLES::

    sage: from sage_mcgb import ComprehensiveGroebnerSystem
    sage: C = ComprehensiveGroebnerSystem("a*x - 1, x^2 - 1", "a", faithful=False)
    sage: [(B.segment(), B.leading_monomials()) for B in C]
    [({a - 1 != 0, a + 1 != 0}, [1]), (a - 1 = 0, [x]), (a + 1 = 0, [x])]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...core.problem import Problem
from ...core.rings.polynomials import cost
from ...core.sets.segment import Segment
from ...execution import logbook
from ..branches import Origin, UnliftedBranch
from .choice import Purpose, generic_if_better
from .inheritance import proves_complete
from .kalkbrener import Leads
from .node_bases import basis_of, basis_on, is_costly, parametric
from .recursion import Node, split

Outcome = tuple[list[UnliftedBranch], list[Node]]
Way = Callable[[Problem, Node], Outcome | None]


def _finished(
    problem: Problem, parts: Sequence[Segment], origin: Origin
) -> tuple[list[UnliftedBranch], list[Segment]]:
    """Return the branches that the basis of a node gives on parts of its segment, and the parts left open."""
    ring, leads = problem.ring, Leads(problem.ring, basis_of(problem, origin))
    constants = list(filter(origin.segment.variety.reduce, leads.take_constants()))
    unsolvable, solvable = split(parts, [constants]) if constants else ([], list(parts))
    groups = leads.minimal()
    generic, special = split(
        solvable, [[g.coefficient for g in group] for group in groups.values()]
    )
    branches = [UnliftedBranch(part, (ring.one,), origin) for part in unsolvable]
    return branches + [UnliftedBranch(part, tuple(groups), origin) for part in generic], special


def by_singular(problem: Problem, node: Node) -> Outcome:
    """Take the step with the reduced basis of I + ⟨E⟩."""
    basis = basis_on(problem, node.segment.variety, node.inherited)
    origin = Origin(node.segment, False, basis)
    branches, special = _finished(problem, [node.segment], origin)
    inherited = origin if special and is_costly(problem, origin) else None
    return branches, [Node(part, inherited) for part in special]


def _generically(problem: Problem, node: Node, purpose: Purpose) -> Outcome | None:
    """Take the step with a basis over the field of the free parameters, if that is the better way."""
    if (found := generic_if_better(problem, node.segment, purpose)) is None:
        return None
    origin = Origin(node.segment, True, parametric(problem.ring, found.basis))
    valid, invalid = split([node.segment], [(f,) for f in found.contents])
    generic, special = split(valid, [(f,) for f in found.leading])
    branches, rest = _finished(problem, generic, origin)
    nodes = [Node(part, node.inherited, True) for part in invalid]
    return branches, nodes + [Node(part, origin, True) for part in special + rest]


def _by_inheritance(problem: Problem, node: Node, origin: Origin) -> Outcome | None:
    """Use a basis from above, if it shows that there is no solution or can be proved complete."""
    segment, ring = node.segment, problem.ring
    origin = origin._replace(basis=(basis := basis_of(problem, origin)))
    leading = {
        t: sorted((segment.without_units(g.coefficient) for g in group), key=cost)
        for t, group in Leads(ring, basis, segment.variety).minimal().items()
    }
    conditions = [] if ring.one in leading else proves_complete(problem, segment.variety, leading)
    if conditions is None:
        return None
    generic, special = split([segment], [*((f,) for f in conditions), *leading.values()])
    nodes = [node._replace(segment=part, inherited=origin) for part in special]
    return [UnliftedBranch(part, tuple(leading), origin) for part in generic], nodes


def _ways(problem: Problem, node: Node, purpose: Purpose) -> Iterator[tuple[str, Way]]:
    """Yield the ways to try at a node, in order and with their names. The last never gives up."""
    variety = node.segment.variety
    is_algebraic = variety.nonlinear and not variety.dimension
    # On a variety of many equations, an inherited basis would cut it along needless lines.
    is_simple = len(variety.nonlinear) == 1 or variety.dimension <= 2
    if (
        node.inherited
        and variety.nonlinear
        and is_simple
        and not (is_algebraic and node.is_generic)
    ):
        yield "inherited way", partial(_by_inheritance, origin=node.inherited)
    # The special cases of a direct basis are smaller than it, and those of a generic one need not be.
    is_root = any(variety is segment.variety for segment in problem.segments)
    if (variety.dimension or is_algebraic) and (node.is_generic or is_root):
        purpose = Purpose.SPECIAL_CASE if node.is_generic else purpose
        yield "generic way", partial(_generically, purpose=purpose)
    yield "direct way", by_singular


def unlifted_step(problem: Problem, node: Node, purpose: Purpose = Purpose.CASES) -> Outcome:
    """Return the branches that one basis gives on the segment of a node, and nodes for the rest."""
    node = node._replace(segment=node.segment.trimmed())
    outcomes = (
        logbook.timed(f"{name} on {node}", way, problem, node)
        for name, way in _ways(problem, node, purpose)
    )
    return next(filter(None, outcomes))
