"""The input of every algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .frame import Frame
from .rings.block_ring import BlockRing
from .rings.fields import check_extension
from .rings.maps import rabinowitsch
from .rings.protocols import Poly
from .sets import formulas, set_algebra
from .sets.formulas import NONZERO, TRUE, ZERO, Formula, all_of, atom
from .sets.segment import Segment, whole_space


class Stratum(NamedTuple):
    """A segment, and nonzero polynomials that generate the ideal at each of its points."""

    segment: Segment
    generators: tuple[Poly, ...]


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
    #: For an ideal that is given by cases, a partition of the segments. ``generators`` is then empty.
    strata: tuple[Stratum, ...] | None = None

    @property
    def ring(self) -> BlockRing:
        """The ring of the polynomials."""
        return self.frame.ring

    @property
    def is_unrestricted(self) -> bool:
        """Whether all parameter points are of interest."""
        return any(not s.hull.basis and not s.inequations for s in self.segments)

    def stratified(self) -> tuple[Stratum, ...]:
        """Return the strata. One ideal has the same generators on each segment."""
        if self.strata is not None:
            return self.strata
        return tuple(Stratum(segment, self.generators) for segment in self.segments)

    def on(self, stratum: Stratum) -> Problem:
        """Return the problem of the one ideal that a stratum has."""
        return self._replace(
            generators=stratum.generators, segments=(stratum.segment,), strata=None
        )

    def restricted(self, segments: Sequence[Segment]) -> Problem:
        """Return the problem on the points that it shares with some disjoint segments."""
        found = self._replace(segments=tuple(set_algebra.common(self.segments, segments)))
        if self.strata is None:
            return found
        strata = (
            Stratum(part, polys)
            for segment, polys in self.strata
            for part in set_algebra.common([segment], segments)
        )
        return found._replace(strata=tuple(strata))

    def without_zeros_of(self, denominators: Sequence[Poly]) -> Problem:
        """Return the problem on the points at which some further denominators are nonzero."""
        factors = [f for d in denominators for f in self.ring.factors(d)]
        if not factors:
            return self
        found = self.restricted(set_algebra.without_zeros([whole_space(self.ring)], factors))
        return found._replace(denominators=tuple(dict.fromkeys([*self.denominators, *factors])))

    def with_inverses(self) -> Problem:
        """Return the problem in degrevlex, with g ≠ 0 as z·g = 1 in a new last variable z (Rabinowitsch)."""
        ring, spec = self.ring, self.ring.spec
        wider = ring.with_inverses(len(self.nonzero))
        inverses = wider.work.gens()[len(spec.variables) :]
        generators = [wider.adopt(f, ring) for f in self.generators]
        generators += rabinowitsch(inverses, [wider.adopt(g, ring) for g in self.nonzero])
        return self._replace(
            frame=self.frame if wider is ring else Frame(wider),
            generators=tuple(generators),
            segments=tuple(segment.moved(wider) for segment in self.segments),
            denominators=tuple(map(wider.adopt_condition, self.denominators)),
            nonzero=(),
            formula=None,
            has_inequalities=False,
        )

    def adopted(self, frame: Frame) -> Problem:
        """Return the ideal and its segments in a frame that has all their names."""
        ring = frame.ring
        if ring is self.ring:
            return self
        check_extension(self.ring.field, ring.field)

        def moved(polys: Sequence[Poly]) -> tuple[Poly, ...]:
            return tuple(ring.adopt(f, self.ring) for f in polys)

        segments = set_algebra.adopted(self.segments, ring)
        found = Problem(frame, moved(self.generators), segments, moved(self.denominators))
        if self.strata is None:
            return found
        strata = (
            Stratum(part, moved(polys))
            for segment, polys in self.strata
            for part in set_algebra.adopted([segment], ring)
        )
        return found._replace(strata=tuple(strata))

    def complex_conditions(self) -> Formula:
        """Return the equations and the inequations as one formula."""
        if self.strata is not None:
            cases = map(self.on, self.strata)
            return formulas.any_of(
                *(all_of(formulas.of_segments(p.segments), p.complex_conditions()) for p in cases)
            )
        equations = (atom(f, ZERO) for f in self.generators)
        return all_of(*equations, *(atom(g, NONZERO) for g in self.nonzero))

    def real_conditions(self) -> Formula:
        """Return all that a real solution must satisfy."""
        return self.complex_conditions() if self.formula is None else self.formula

    def real_points(self) -> Formula:
        """Return the condition that a real parameter point is of interest."""
        return all_of(formulas.of_segments(self.segments), self.domain)
