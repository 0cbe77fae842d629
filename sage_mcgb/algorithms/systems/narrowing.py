"""Compute on a segment as if its points were all alike, and set aside those that are not.

This is dynamic evaluation (Della Dora, Dicrescenzo and Duval, 1985). To ask whether a polynomial is
zero narrows the segment to the part where it is not, unless it is zero throughout. The parts that
were set aside become nodes of the recursion.

EXAMPLES::

    sage: from sage_mcgb import count_solutions
    sage: count_solutions("a*x = 1", "a")[1]
    a != 0
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ...core.rings import flint
from ...core.rings.polynomials import normalized
from ...core.rings.protocols import Poly
from ...core.sets import decomposition
from ...core.sets.segment import Segment
from .recursion import Node


class Narrowing:
    """A segment that shrinks as questions about it are answered."""

    def __init__(self, segment: Segment) -> None:
        self.segment = self._start = segment
        self._others: list[Segment] = []
        self._set_aside: list[tuple[Segment, Sequence[Poly]]] = []

    def copy(self) -> Narrowing:
        """Return a twin, for questions whose answers may turn out to be of no use."""
        twin = Narrowing(self._start)
        twin.become(self)
        return twin

    def become(self, other: Narrowing) -> None:
        """Take over the state of a twin."""
        self.segment = other.segment
        self._set_aside, self._others = list(other._set_aside), list(other._others)

    def vanishes(self, poly: Poly) -> bool:
        """Tell whether a polynomial is zero at every point. This narrows nothing."""
        return not poly or (not poly.is_constant() and self.segment.vanishes(poly))

    def keep_nonzero(self, polys: Sequence[Poly]) -> bool:
        """Narrow to the part where one of some polynomials is nonzero, and tell whether there is one."""
        segment = self.segment
        if not (polys := [p for p in polys if p]) or (rest := segment.minus(polys)) is None:
            return False
        if rest is segment:
            return True
        common = polys[0] if len(polys) == 1 else reduce(lambda f, g: f.gcd(g), polys)
        conditions = [[f] for f in segment.ring.factors(common)]
        others = [p // common for p in polys]
        if len(others) > len(segment.ring.spec.parameters) + 1:  # their basis is mostly shorter
            others = list(segment.hull.cut(tuple(map(normalized, others))).basis)
        for condition in [*conditions, others]:
            if (rest := self.segment.minus(condition)) is not self.segment:
                assert rest is not None
                self._set_aside.append((self.segment, condition))
                self.segment = rest
        return True

    def keep_dense(self, poly: Poly) -> None:
        """Narrow to a part in which the points where a polynomial is nonzero are dense. There must be such points.

        An identity that holds at those points then holds on the whole part, by continuity.
        """
        segment = self.segment
        if segment.hull.is_large:  # its closure is not known
            self.keep_nonzero([poly])
        elif not segment.hull.is_known_prime:
            rest = segment.minus((poly,))
            assert rest is not None
            if rest.hull is not segment.hull:
                others = segment.minus(rest.hull.basis)
                self.keep_part(segment.on(rest.hull), [others] if others else [])

    def keep_simple_zeros(self, poly: Poly, others: Sequence[Poly] = ()) -> bool:
        """Narrow a hypersurface to where a polynomial vanishes to first order, and some others do not.

        Tell whether there is such a part. If there is none, the segment stays as it is.
        """
        if len(self.segment.hull.nonlinear) != 1:
            return False
        (wall,), trial = self.segment.hull.nonlinear, self.copy()
        rest = flint.exact_quotient(poly, wall)
        slopes = [wall.derivative(u) for u in wall.variables()]
        groups = [[rest], slopes, *([p] for p in others)]
        if rest is None or not all(map(trial.keep_nonzero, groups)):
            return False
        self.become(trial)
        return True

    def enlarge(self, polys: Sequence[Poly]) -> None:
        """Add polynomials that vanish at every point to the equations of the segment."""
        self.segment = self.segment.cut(polys) or self.segment

    def keep_one_component(self) -> None:
        """Narrow to the points on the first minimal prime."""
        self.keep_part(*decomposition.first_component(self.segment))

    def keep_part(self, part: Segment, others: Sequence[Segment]) -> None:
        """Narrow to one part of a partition of the segment."""
        self.segment = part
        self._others += others

    def conditions(self) -> list[Sequence[Poly]]:
        """Return the groups of polynomials of which one was kept nonzero, in their order."""
        return [condition for _, condition in self._set_aside]

    def dense_nodes(self) -> list[Node]:
        """Return those of the parts set aside that are as large as the segment was."""
        if self._start.hull.is_known_prime:
            return []
        return [node for node in self.nodes() if node.segment.dimension >= self._start.dimension]

    def nodes(self) -> list[Node]:
        """Return the parts that were set aside."""
        parts = [part for whole, q in self._set_aside for part in whole.where_zero(q)]
        return list(map(Node, parts + self._others))
