"""Put values in for some of the parameters of a problem."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from .frame import Frame
from .problem import Problem, Stratum
from .rings import order as orders
from .rings.block_ring import BlockRing
from .rings.fields import checked_field, embedding, generator_name, is_real
from .rings.polynomials import evaluated
from .rings.protocols import Poly
from .sets import formulas
from .sets.formulas import TRUE, Formula
from .sets.points import Point
from .sets.segment import Segment, make_segment
from .sets.variety import Variety


class Slice:
    """The map to the ring in which the ``fixed`` parameters have their values at a point."""

    def __init__(self, ring: BlockRing, given: Point, fixed: Collection[str]) -> None:
        spec, n = ring.spec, ring.width
        field, values = checked_field(given.field), given.values
        kept = [i for i, name in enumerate(spec.parameters) if name not in fixed]
        names = tuple(spec.parameters[i] for i in kept)
        if generator_name(field) in (*spec.variables, *names):
            raise ValueError(
                f"{generator_name(field)} also names the generator of {field}; rename that"
            )
        order = orders.tidy(orders.restrict(spec.parameter_order, kept))
        meanings = spec.meanings_of(spec.variables + names)
        self.ring = BlockRing(
            spec._replace(field=field, parameters=names, parameter_order=order, meanings=meanings)
        )
        self._embed, self._kept = embedding(ring.field, field), [*range(n), *(n + i for i in kept)]
        self._known = {n + i: value for i, value in enumerate(values) if i not in kept}

    def polynomial(self, poly: Poly) -> Poly:
        """Return the image of a polynomial."""
        return self.ring.work(evaluated(poly, self._known, self._kept, self._embed))

    def _nonzero(self, polys: Iterable[Poly]) -> tuple[Poly, ...]:
        return tuple(filter(None, map(self.polynomial, polys)))

    def _factors(self, polys: Iterable[Poly]) -> tuple[Poly, ...]:
        return tuple(dict.fromkeys(f for p in self._nonzero(polys) for f in self.ring.factors(p)))

    def segments(self, given: Iterable[Segment]) -> list[Segment]:
        """Return the slices of some segments, as far as they have points."""
        hulls = ((Variety.of(self.ring, self._nonzero(s.hull.basis)), s.inequations) for s in given)
        return list(filter(None, (make_segment(v, map(self._nonzero, q)) for v, q in hulls)))

    def formula(self, given: Formula) -> Formula:
        """Return the image of a formula."""
        return formulas.mapped(
            given, lambda poly, signs: formulas.atom(self.polynomial(poly), signs)
        )

    def problem(self, given: Problem) -> Problem:
        """Return the image of a problem."""
        generators, has_order = self._nonzero(given.generators), is_real(self.ring.field)
        if not all(map(self.polynomial, given.nonzero)):  # 0 != 0 has no solution
            generators = (self.ring.work.one(),)
        if given.has_inequalities and not has_order:
            raise ValueError(f"an inequality needs real values, and these lie in {self.ring.field}")
        found = Problem(
            Frame(self.ring),
            generators,
            tuple(self.segments(given.segments)),
            self._factors(given.denominators),
            nonzero=self._factors(given.nonzero),
            formula=self.formula(given.formula) if given.formula and has_order else None,
            has_inequalities=given.has_inequalities,
            domain=self.formula(given.domain) if has_order else TRUE,
        )
        if given.strata is None:
            return found
        strata = (
            Stratum(part, self._nonzero(polys))
            for segment, polys in given.strata
            for part in self.segments([segment])
        )
        return found._replace(strata=tuple(strata))
