"""Which formula gives the real solutions where."""

from __future__ import annotations

from collections.abc import Sequence

from ..algorithms.real.rationals import over_the_rationals
from ..algorithms.solving.chains import Family
from ..calls.entry import public
from ..calls.limited import limited
from ..calls.listed import Listed
from ..calls.pickles import public_class
from ..core.frame import real_frame
from ..core.problem import Problem
from ..core.rings.protocols import Symbolic
from ..core.sets.formulas import Formula
from ..reading.kinds_of_input import SomeValues
from ..sets.semialgebraic import SemialgebraicSet
from ..showing import display, real_sets, solutions
from ..showing.export import ToSympy
from ..showing.notation import Text
from ..storage.documents import Codec, Data
from .family import SolutionFamily


@public
class RealFamilies(Listed):
    """A sequence of pairs, from :meth:`ParametricSolutions.real_families`. It prints as a table.

    Each pair is a :class:`SolutionFamily`, and the :class:`SemialgebraicSet` of the points at which it has a real solution.

    EXAMPLES::

        sage: from sage_mcgb import solve_parametric
        sage: (family, where), = solve_parametric("a*x = 1, x > 2", "a").real_families()
        sage: family, where
        (x = 1/a, 0 < a < 1/2)
    """

    _kind = "RealFamilies"

    def __init__(self, _problem: Problem, _found: Sequence[tuple[Family, Formula]]) -> None:
        self._problem, self._frame = _problem, _problem.frame
        ring = over_the_rationals(_problem).ring
        self._pairs = [(family, SemialgebraicSet._of(ring, where)) for family, where in _found]

    def _items(self) -> Sequence[tuple[SolutionFamily, SemialgebraicSet]]:
        return [(SolutionFamily(self._frame, family), where) for family, where in self._pairs]

    def _written(self, style: Text) -> str:
        size = display.counted(len(self._pairs), "family", "families")
        lines = solutions.preamble(
            style, self._problem, "Real solutions for ", f" in {size}", is_real=True
        )
        rows = [(family, where._frame.ring, where._formula) for family, where in self._pairs]
        return display.stacked(style, lines + real_sets.families_table(style, rows))

    def _write(self, codec: Codec) -> Data:
        pairs = [
            [codec.write_family(family), Codec(where._frame).write_formula(where._formula)]
            for family, where in self._pairs
        ]
        return codec.write_problem(self._problem) | {"families": pairs}

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, real = codec.read_problem(data), Codec(real_frame(codec.ring.spec))
        self._pairs = [
            (codec.read_family(family), SemialgebraicSet._of(real.ring, real.read_formula(where)))
            for family, where in data["families"]
        ]

    def _sympy_(self) -> Symbolic:
        """Return a tuple of pairs. The sets may overlap, so no ``Piecewise`` can stand for them."""
        to = ToSympy(self._frame.ring)
        pairs = ((to.solution_set([family]), where._sympy_()) for family, where in self._pairs)
        return to.sympy.Tuple(*(to.sympy.Tuple(*pair) for pair in pairs))

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> RealFamilies:
        """Return the families on the slice at which some parameters have given values.

        EXAMPLES::

            sage: from sage_mcgb import solve_parametric
            sage: solve_parametric("a*x = b, x > 0", "a,b").real_families().specialize({"b": 1})[0]
            (x = 1/a, a > 0)
        """
        unsolved = public_class("ParametricSolutions")(self._problem, [])
        return unsolved.specialize(values, progress=False).real_families(progress=False)
