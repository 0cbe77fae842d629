"""Results that know the problem to which they belong."""

from __future__ import annotations

from ..calls.entry import public
from ..calls.listed import Listed
from ..core.problem import Problem
from ..core.rings.protocols import Poly
from .constructible import ConstructibleSet, set_of


@public
class Posed(Listed):
    """A result that knows its problem."""

    _problem: Problem

    def variables(self) -> tuple[Poly, ...]:
        """Return the variables, largest first.

        OUTPUT: a tuple of polynomials

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("a*x - y", "a").variables()
            (x, y)
        """
        ring = self._frame.ring
        names = ring.spec.visible().variables
        return tuple(self._frame.export(ring.work.gen(ring.positions[name])) for name in names)

    def segment(self) -> ConstructibleSet:
        """Return the parameter points for which the result holds.

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment`, or a union that is none

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB
            sage: MinimalCGB("x/a = b", "a,b", segment="b = 1").segment()
            {b - 1 = 0, a != 0}
        """
        return set_of(self._frame, self._problem.segments)
