"""Non-empty locally closed sets of parameter points, and the two ways to cut them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..rings import flint
from ..rings.block_ring import BlockRing
from ..rings.division import graded_remainder
from ..rings.polynomials import normalized
from ..rings.protocols import Poly
from . import residues
from .variety import Inequation, Variety


class Segment:
    """The points of a variety that satisfy some inequations.

    That variety is called the *hull*. It contains the Zariski closure of the segment, and mostly is
    the closure. A large hull may have further components, which the inequations rule out, since
    removing them takes long. ``variety`` is always the closure.

    An inequation is a tuple of monic, non-constant polynomials, of which some must be nonzero. A
    segment is never empty: an operation whose result would be empty returns ``None`` or an empty list.
    """

    __slots__ = ("_closure", "_zeros", "hull", "inequations")

    def __init__(self, hull: Variety, inequations: tuple[Inequation, ...] = ()) -> None:
        self.hull = hull
        self.inequations = inequations
        self._closure = None if inequations and hull.is_large else hull
        self._zeros: dict[tuple[Inequation, bool], list[Segment]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return Segment, (self.hull, self.inequations)

    @property
    def variety(self) -> Variety:
        """The closure."""
        if self._closure is None:
            closure = self.hull
            for polys in self.inequations:
                if inequation := _reduced(polys, closure):
                    closure = closure.saturate(inequation)
            self._closure = closure
        return self._closure

    @property
    def dimension(self) -> int:
        """The dimension. That of a large hull is confirmed modulo a prime, where that is possible."""
        if self._closure is None and residues.keeps_dimension(self.hull, self.inequations):
            return self.hull.dimension
        return self.variety.dimension

    def on(self, closure: Variety) -> Segment:
        """Return the points on some components of the closure, with these as the hull."""
        if closure is self.hull:
            return self
        fresh = Segment(closure, _restricted(self.inequations, closure) or ())
        fresh._closure = closure
        return fresh

    def trimmed(self) -> Segment:
        """Return the same points, with their closure as the hull."""
        return self.on(self.variety)

    def moved(self, ring: BlockRing) -> Segment:
        """Return the same points in a ring with the same parameters."""
        if ring is self.ring:
            return self
        inequations = tuple(tuple(map(ring.adopt_condition, q)) for q in self.inequations)
        return Segment(self.hull.moved(ring), inequations)

    @property
    def ring(self) -> BlockRing:
        """The block ring of the polynomials."""
        return self.hull.ring

    def minus(self, polys: Sequence[Poly]) -> Segment | None:
        """Return the part where some of the polynomials is nonzero."""
        inequation = _reduced(polys, self.hull)
        if inequation is None or inequation in self.inequations:
            return self
        if not inequation:
            return None
        inequations = (*self.inequations, inequation)
        if self.hull.is_large:
            return make_segment(self.hull, inequations)
        if (hull := self.hull.saturate(inequation)) is self.hull:
            return Segment(hull, inequations)
        restricted = _restricted(inequations, hull)
        return None if restricted is None else Segment(hull, restricted)

    def where_zero(self, polys: Sequence[Poly], *, refine: bool = True) -> list[Segment]:
        """Return disjoint segments that make up the part where all the polynomials vanish.

        A single polynomial is split into its factors. With ``refine``, so is every reducible
        equation that arises, which makes most of the resulting varieties prime.
        """
        inequation = _reduced(polys, self.hull)
        if inequation is None or inequation in self.inequations:
            return []
        if not inequation:
            return [self]
        found = self._zeros.get((inequation, refine))
        if found is None:
            if len(inequation) == 1:
                parts = _by_factors(self.hull, self.inequations, self.ring.factors(inequation[0]))
            else:
                parts = [(self.hull.cut(inequation), self.inequations)]
            found = self._zeros[inequation, refine] = _settle(parts, refine)
        return found

    def cut(self, polys: Sequence[Poly]) -> Segment | None:
        """Return the part where all the polynomials vanish, as one segment."""
        inequation = _reduced(polys, self.hull)
        if inequation is None:
            return None
        return make_segment(self.hull.cut(inequation), self.inequations) if inequation else self

    def without_units(self, poly: Poly) -> Poly:
        """Divide a sum of terms by the factors that the inequations keep nonzero."""
        if poly.is_term() or not poly or not self.inequations:
            return poly
        return flint.without_factors(poly, (q[0] for q in self.inequations if len(q) == 1))

    def is_plainly_nonzero(self, poly: Poly) -> bool:
        """Tell, without Singular, that a reduced polynomial has no zero here. May miss a case."""
        if poly.is_constant():
            return True
        if poly.is_term():
            return all(_is_excluded(u, self.inequations) for u in poly.variables())
        return (normalized(poly),) in self.inequations

    def vanishes(self, poly: Poly) -> bool:
        """Tell whether a polynomial of K[U] is zero at every point."""
        return self.minus((poly,)) is None

    def is_nonzero(self, poly: Poly) -> bool:
        """Tell whether a polynomial of K[U] is zero at no point."""
        return not self.where_zero((poly,))


def whole_space(ring: BlockRing) -> Segment:
    """Return all parameter points."""
    return Segment(Variety.with_basis(ring, ()))


def make_segment(variety: Variety, inequations: Iterable[Sequence[Poly]]) -> Segment | None:
    """Return the points of a variety that satisfy the inequations."""
    segments = _settle([(variety, tuple(map(tuple, inequations)))], refine=False)
    return segments[0] if segments else None


def _reduced(polys: Sequence[Poly], variety: Variety) -> Inequation | None:
    """Reduce an inequation modulo a variety. ``None`` if plainly true, ``()`` if false."""
    inequation: list[Poly] = []
    basis = variety.basis
    for poly in polys:
        if basis and not poly.is_constant():
            poly = graded_remainder(poly, basis)
        if poly:
            if poly.is_constant():
                return None
            poly = normalized(poly)
            if poly not in inequation:
                inequation.append(poly)
    return tuple(inequation)


def _restricted(
    inequations: Iterable[Inequation], variety: Variety
) -> tuple[Inequation, ...] | None:
    """Reduce inequations modulo a variety. ``None`` if plainly nothing is left."""
    if variety.is_empty:
        return None
    kept: list[Inequation] = []
    for polys in inequations:
        inequation = _reduced(polys, variety)
        if inequation is None:
            continue
        if not inequation:
            return None
        if inequation not in kept:
            kept.append(inequation)
    return tuple(kept)


def _is_excluded(factor: Poly, inequations: Iterable[Inequation]) -> bool:
    """Tell whether an inequation consists of multiples of a polynomial, and so rules out its zeros."""
    divisor, lead, divides = [factor], factor.lm(), factor.parent().monomial_divides
    for inequation in inequations:
        for poly in inequation:
            if poly and (not divides(lead, poly.lm()) or graded_remainder(poly, divisor)):
                break
        else:
            return True
    return False


def _by_factors(
    variety: Variety, inequations: tuple[Inequation, ...], factors: Iterable[Poly]
) -> list[tuple[Variety, tuple[Inequation, ...]]]:
    parts = []
    for factor in factors:
        if not _is_excluded(factor, inequations):
            parts.append((variety.cut((factor,)), inequations))
            inequations = (*inequations, (factor,))
    return parts


def _settle(parts: list[tuple[Variety, tuple[Inequation, ...]]], refine: bool) -> list[Segment]:
    """Turn varieties with inequations into segments: drop the empty ones and saturate the others."""
    segments = []
    pending = parts[::-1]
    while pending:
        variety, given = pending.pop()
        found = bool(given) and variety.is_large and residues.has_point(variety, given)
        # Reducing modulo a large basis swells the coefficients, so such inequations are only scaled.
        inequations = _restricted(given, whole_space(variety.ring).hull if found else variety)
        if inequations is None:
            continue
        if refine and variety.branching:
            pending += _by_factors(variety, inequations, variety.branching)[::-1]
            continue
        for inequation in () if found else inequations:
            closure = variety.saturate(inequation)
            if closure is not variety:
                pending.append((closure, inequations))
                break
        else:
            segments.append(Segment(variety, inequations))
    return segments
