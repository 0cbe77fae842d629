"""One case of the solutions of a system, and one family in it."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from functools import cached_property
from typing import Any, cast

from sage.rings.integer_ring import ZZ

from ..algorithms.solving import chains
from ..algorithms.solving.chains import Case, Family
from ..algorithms.solving.univariate import with_distinct_roots
from ..calls.entry import public
from ..calls.limited import limited
from ..calls.presented import Presented
from ..core.frame import Frame, NamedPoint
from ..core.rings.polynomials import coefficients
from ..core.rings.protocols import Count, Poly
from ..core.sets.segment import Segment
from ..sets.constructible import ParametricSegment
from ..showing import display, solutions
from ..showing.export import ToSage
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from ..values.kinds import as_count


def _warn_of_inequalities() -> None:
    warnings.warn(solutions.REAL_ONLY, stacklevel=4)


@public
class SolutionFamily(Presented):
    """Solutions that one set of formulas gives, at every point of a case.

    Choose any values of the :meth:`free_variables`. Take any roots of the :meth:`equations`, one after
    the other, so that all :meth:`inequations` are nonzero. The :meth:`formulas` then give the other
    variables, and no denominator vanishes. Polynomials lie in the flat ring of variables and parameters.

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: solve_parametric("x*z = 1, y^2 = a*z", "a")[0].families()
        [y = ±sqrt(a*z), x = 1/z, z free, z != 0]
    """

    _kind = "SolutionFamily"

    def __init__(self, _frame: Frame, _family: Family) -> None:
        self._frame, self._family = _frame, _family

    def _links(self) -> list[tuple[Poly, Poly]]:
        return chains.visible_links(self._family, self._frame.ring)

    def _written(self, style: Text) -> str:
        return display.stacked(style, solutions.family_lines(style, self._family))

    def _write(self, codec: Codec) -> Data:
        return codec.write_family(self._family)

    def _read(self, codec: Codec, data: Data) -> None:
        self._family = codec.read_family(data)

    def formulas(self) -> NamedPoint:
        """Return the variables that are rational in the parameters, the free variables and the roots.

        :meth:`expressions` has the square roots too.

        OUTPUT: a dict from variables, or their names, to rational functions

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x*z = 1, y^2 = a*z", "a")[0].families()[0].formulas()
            {x: 1/z}
        """
        found, export, field = NamedPoint(), self._frame.export, self._frame.parent.fraction_field()
        links = [(t, x) for t, x in self._links() if t.degree(x) == 1]
        values: dict[Poly, object] = {}
        for t, x in links:  # a long formula is printed once, and the later ones refer to it
            known = {export(y): value for y, value in values.items() if t.degree(y)}
            constant, below = (cast(Any, field(export(c))) for c in coefficients(t, x))
            values[x] = -constant.subs(known) / below.subs(known) if known else -constant / below
        found.update((export(x), values[x]) for _, x in links[::-1])
        return found

    @limited()
    def expressions(self) -> list[NamedPoint]:
        """Return each variable as a symbolic expression, with the square roots that the family prints.

        There is one dict for each choice of signs. A free variable stands for itself, and must keep the
        :meth:`inequations` nonzero. A root of degree over two has no formula, and raises ``ValueError``.

        OUTPUT: a list of dicts from symbols, or their names, to symbolic expressions

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^2 + a*x + b", "a,b")[0].families()[0].expressions()
            [{x: -1/2*a - 1/2*sqrt(a^2 - 4*b)}, {x: -1/2*a + 1/2*sqrt(a^2 - 4*b)}]
        """
        return list(map(NamedPoint, ToSage(self._frame.ring).solutions(self._family)))

    def equations(self) -> list[Poly]:
        """Return an equation for each variable that is a root. Each holds only earlier roots.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x^3 = y, y^2 = a", "a")[0].families()[0].equations()
            [y^2 - a, x^3 - y]
        """
        return [self._frame.export(t) for t, x in self._links() if t.degree(x) > 1]

    def free_variables(self) -> list[Poly]:
        """Return the variables that take any value.

        OUTPUT: a list of variables

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x + y + z = a", "a")[0].families()[0].free_variables()
            [y, z]
        """
        ring = self._frame.ring
        return [
            self._frame.export(ring.work.gen(i)) for i in chains.free_positions(self._family, ring)
        ]

    def inequations(self) -> list[Poly]:
        """Return polynomials in the free variables and the roots, each of which must be nonzero.

        OUTPUT: a list of polynomials

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x + y = a, x != 0", "a")[0].families()[0].inequations()
            [y - a]
        """
        return list(map(self._frame.export, self._family.inequations))


@public
class SolutionCase(Presented):
    """A segment on which the same families are the solutions, and their number is constant.

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: solve_parametric("x^2 + p*x + q", "p,q")[0]
        if p^2 - 4*q != 0: 2 solutions
            x = (-p ± sqrt(p^2 - 4*q))/2
    """

    _kind = "SolutionCase"

    def __init__(self, _frame: Frame, _case: Case, _has_inequalities: bool) -> None:
        self._frame, self._case, self._has_inequalities = _frame, _case, _has_inequalities

    def _written(self, style: Text) -> str:
        remarks = [style.words(solutions.REAL_ONLY)] if self._has_inequalities else []
        return display.stacked(style, solutions.case_lines(style, self._case) + remarks)

    def _write(self, codec: Codec) -> Data:
        return codec.write_case(self._case) | {"inequalities": self._has_inequalities}

    def _read(self, codec: Codec, data: Data) -> None:
        self._case, self._has_inequalities = codec.read_case(data), bool(data["inequalities"])

    def _key(self) -> Hashable:
        return tuple(map(SolutionFamily._key, self.families()))

    def _agrees(self, other: SolutionCase) -> bool:
        return self.segment() == other.segment()

    @limited()
    def segment(self) -> ParametricSegment:
        """Return the parameter points of the case.

        If the case prints the condition that its roots are distinct, their discriminant is expanded now.

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: [case.segment() for case in solve_parametric("x^2 = a", "a")]
            [a != 0, a = 0]
        """
        return ParametricSegment._of(self._frame, [self._segment])

    @cached_property
    def _segment(self) -> Segment:
        case = self._case
        return with_distinct_roots(case) if case.needs_distinct_roots else case.segment

    def dimension(self) -> int:
        """Return the dimension of the complex solutions at each point; -1 if there are none.

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: [case.dimension() for case in solve_parametric("a*x = b", "a,b")]
            [0, -1, 1]
        """
        return ZZ(chains.dimension(self._case))

    def number_of_solutions(self) -> Count:
        """Return the number of distinct solutions over the algebraic closure.

        A :class:`Branch` counts them with multiplicity, and a :class:`RealCase` counts the real ones.
        Inequalities do not count here, and a warning says so if the system has any.

        OUTPUT: an integer, or infinity

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: [case.number_of_solutions() for case in solve_parametric("x^2 = a", "a")]
            [2, 1]
        """
        if self._has_inequalities:
            _warn_of_inequalities()
        return as_count(chains.count(self._case))

    def families(self) -> list[SolutionFamily]:
        """Return families that together are exactly the solutions. Finitely many never overlap.

        OUTPUT: a list of :class:`~sage_mcgb.SolutionFamily`

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("x*(x - a)", "a")[0].families()
            [x = 0, x = a]
        """
        return [SolutionFamily(self._frame, family) for family in self._case.families]
