"""The input of every algorithm."""

from __future__ import annotations

from typing import NamedTuple

from .frame import Frame
from .rings.block_ring import BlockRing
from .rings.singular import Poly
from .sets import formulas
from .sets.formulas import NONZERO, TRUE, ZERO, Formula, all_of, atom
from .sets.segment import Segment


class Problem(NamedTuple):
    """Nonzero generators of an ideal I, and disjoint segments: the parameter points of interest."""

    frame: Frame
    generators: tuple[Poly, ...]
    segments: tuple[Segment, ...]
    #: The denominators of the input. The segments avoid their zeros.
    denominators: tuple[Poly, ...] = ()
    #: Lines that tell the user how the input was read.
    notes: tuple[str, ...] = ()
    #: For a system to be solved, irreducible polynomials that must not vanish at a solution.
    nonzero: tuple[Poly, ...] = ()
    #: The whole system over the reals, if it is more than the generators and ``nonzero`` say; or
    #: the formula whose quantifiers are to be eliminated.
    formula: Formula | None = None
    #: Whether the complex solutions ignore some of the conditions.
    has_inequalities: bool = False
    #: In a real question, the inequalities that ``segment=`` adds to the segments.
    domain: Formula = TRUE
    #: What the user has declared about the parameters. A later quantifier ranges over just that.
    declared: Formula = TRUE

    @property
    def ring(self) -> BlockRing:
        """The ring of the polynomials."""
        return self.frame.ring

    @property
    def is_unrestricted(self) -> bool:
        """Whether all parameter points are of interest."""
        return any(not s.hull.basis and not s.inequations for s in self.segments)

    def complex_conditions(self) -> Formula:
        """Return the equations and the inequations as one formula."""
        equations = (atom(f, ZERO) for f in self.generators)
        return all_of(*equations, *(atom(g, NONZERO) for g in self.nonzero))

    def real_conditions(self) -> Formula:
        """Return all that a real solution must satisfy."""
        return self.complex_conditions() if self.formula is None else self.formula

    def real_points(self) -> Formula:
        """Return the condition that a real parameter point is of interest."""
        return all_of(formulas.of_segments(self.segments), self.domain)
