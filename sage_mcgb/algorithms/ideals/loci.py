"""The components of a locus, and their kinds.

The kinds are those of Abánades, Botana, Montes and Recio (An algebraic taxonomy for locus computation in
dynamic geometry, 2014), as Singular's grobcov.lib has them. The coordinates of the tracer are the last
parameters, and any others are *fixed*.

- A component of the points with finitely many solutions is "normal" if the positions of the mover that
  give it have its own dimension, and else "special".
- One of the points with infinitely many is "degenerate" if it is a hypersurface or more, and else an
  "accumulation".

EXAMPLES::

    sage: from sage_mcgb import locus
    sage: [C.kind() for C in locus("x*u = v, y = u, u^2 = v", "x,y")]
    ['special', 'normal']
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import prod
from typing import Any, NamedTuple

from ...core.problem import Problem
from ...core.rings import order as orders
from ...core.rings import singular
from ...core.rings.block_ring import flat_ring, graded_ring
from ...core.rings.maps import moved, rabinowitsch, renamed
from ...core.rings.polynomials import cost
from ...core.rings.protocols import Poly
from ...core.sets import decomposition
from ...core.sets.segment import Segment
from ..systems.recursion import Node, recurse
from ..systems.ways import unlifted_step
from .invariants import dimensions
from .operations import operation_step, saturation
from .values import Valued

KINDS = ("normal", "special", "accumulation", "degenerate")


class Component(NamedTuple):
    """An irreducible set of points of a locus, and its kind."""

    segment: Segment
    kind: str


class Roles(NamedTuple):
    """The number of the fixed parameters, and the positions of the variables of the mover."""

    fixed: int
    mover: tuple[int, ...]


def envelope_system(family: Poly, constraints: Sequence[Poly], variables: int) -> list[Poly]:
    """Return the conditions that a point lies on a member of a family, and on a neighbouring one too."""
    polys = [family, *constraints]
    jacobian = [list(map(f.derivative, family.parent().gens()[:variables])) for f in polys]
    return [*polys, *singular.minors(jacobian, len(polys))]


def dimension_step(problem: Problem, node: Node) -> tuple[list[Valued], list[Node]]:
    """Return the dimension of the solutions on a part of a segment, and nodes for the rest."""
    branches, nodes = unlifted_step(problem, node)
    return dimensions(branches), nodes


def _image(polys: Sequence[Poly], part: Segment, kept: Sequence[int]) -> list[Poly]:
    """Return equations for the closure of the zeros over a dense part of an irreducible segment.

    They are projected to the names at some positions, and lie in a ring that has only those.
    """
    ring, prime = part.ring, part.variety
    gone = [i for i in range(ring.work.ngens()) if i not in kept]
    order = orders.named("degrevlex", 1 + len(gone)) + orders.named("degrevlex", len(kept))
    wider, sources = flat_ring(ring.field, order), [None, *gone, *kept]
    generators = [moved(f, wider, sources) for f in (*polys, *prime.basis)]
    if part.inequations:
        nonzero = (min(filter(prime.reduce, q), key=cost) for q in part.inequations)
        product = prod(nonzero, start=ring.work.one())
        generators += rabinowitsch([wider.gen(0)], [moved(product, wider, sources)])
    n, target = 1 + len(gone), graded_ring(ring.field, len(kept))
    free = (g for g in singular.groebner(generators) if not any(g.lm().degrees()[:n]))
    return [moved(g, target, range(n, wider.ngens())) for g in free]


def _image_dimension(polys: Sequence[Poly], part: Segment, kept: Sequence[int]) -> int:
    if not kept:
        return 0
    basis = _image(polys, part, kept)
    return singular.dimension(basis, basis[0].parent()) if basis else len(kept)


def _kind(problem: Problem, roles: Roles, part: Segment, is_finite: bool) -> str:
    ring, dimension = problem.ring, part.variety.dimension
    fixed = range(ring.width, ring.width + roles.fixed)
    own_dimension = dimension - _image_dimension((), part, fixed)
    if not is_finite:
        tracer = len(ring.spec.parameters) - roles.fixed
        return "degenerate" if own_dimension >= tracer - 1 else "accumulation"
    if not own_dimension or not roles.mover:
        return "normal"
    moving = _image_dimension(problem.generators, part, [*roles.mover, *fixed])
    return "normal" if moving == dimension else "special"


def _stuck_positions(
    problem: Problem, roles: Roles, cases: Sequence[tuple[Segment, Any]]
) -> list[Poly]:
    """Return equations of finitely many positions of the mover, if these alone give almost every point."""
    ring = problem.ring
    dense = next((s for s, dimension in cases if dimension >= 0 and not s.variety.basis), None)
    if dense is None or not roles.mover:
        return []
    kept = [*roles.mover, *range(ring.width, ring.width + roles.fixed)]
    basis = _image(problem.generators, dense, kept)
    if not basis or singular.dimension(basis, basis[0].parent()) > roles.fixed:
        return []
    return [renamed(g, dict(enumerate(kept)), ring.work) for g in basis]


def components(
    problem: Problem, roles: Roles, cases: Sequence[tuple[Segment, Any]]
) -> tuple[list[Component], bool]:
    """Return the components, given the dimensions of the solutions, and whether positions were left out.

    A construction can fail at some positions of the mover, such as where two of its points meet, and then
    allows every point as the tracer. If there are finitely many of those, the locus is that of the others.
    """
    if stuck := tuple(_stuck_positions(problem, roles, cases)):
        cases = dimensions(recurse(problem, partial(operation_step, saturation, stuck)))
    found = []
    for is_finite in (True, False):
        segments = [s for s, dimension in cases if dimension >= 0 and (dimension == 0) == is_finite]
        for part in decomposition.canonical_components(segments):
            found.append(Component(part, _kind(problem, roles, part, is_finite)))
    return found, bool(stuck)
