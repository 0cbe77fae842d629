"""The Sage rings in which users see results, and the way from a block ring to them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..core import order as orders
from ..core.fields import Field
from ..core.member import Member
from ..core.order import Order
from ..core.polynomials import terms
from ..core.ring import BlockRing
from ..core.singular import Exponents, Poly, Ring


class Layer(NamedTuple):
    """One polynomial ring in a tower of them. A univariate one has no order."""

    names: tuple[str, ...]
    order: Order | None


def is_polynomial_ring(parent: Any) -> bool:
    """Tell whether a parent is a polynomial ring, or the fraction field of one."""
    if isinstance(parent, FractionField_generic):
        parent = parent.ring()
    return isinstance(parent, (MPolynomialRing_base, PolynomialRing_commutative))


def layers_of(parent: Any) -> tuple[list[Layer], Any]:
    """Return the layers of a ring, the outermost first, and the ring of its scalars."""
    layers = []
    while is_polynomial_ring(parent):
        if isinstance(parent, FractionField_generic):
            parent = parent.ring()
        several = isinstance(parent, MPolynomialRing_base)
        order = orders.from_sage(parent.term_order()) if several else None
        layers.append(Layer(tuple(parent.variable_names()), order))
        parent = parent.base_ring()
    return layers, parent


def ring_of(layers: Sequence[Layer], field: Field) -> Ring:
    """Return the tower with these layers."""
    ring = field
    for names, order in layers[::-1]:
        if order is None:
            ring = PolynomialRing(ring, names[0])
        else:
            ring = PolynomialRing(ring, len(names), names, order=orders.to_sage(order))
    return ring


def _element(ring: Ring, table: dict[Exponents, Any]) -> Poly:
    if isinstance(ring, MPolynomialRing_base):
        return ring(table)
    return ring({e: c for (e,), c in table.items()})


class Frame:
    """A block ring, and the user's ring: K[U][X], or a flat one with X ≫ U."""

    def __init__(self, ring: BlockRing, parent: Ring = None) -> None:
        self.ring = ring
        if parent is not None:
            self.parent = parent

    @cached_property
    def parent(self) -> Ring:
        """The ring of the results."""
        spec = self.ring.spec
        layers = [Layer(spec.variables, spec.order), Layer(spec.parameters, spec.parameter_order)]
        return ring_of([layer for layer in layers if layer.names] or layers[:1], spec.field)

    @cached_property
    def parameter_ring(self) -> Ring:
        """K[U]."""
        spec = self.ring.spec
        for candidate in (self.parent.base_ring(), self.parent):
            if is_polynomial_ring(candidate) and candidate.variable_names() == spec.parameters:
                return candidate
        return ring_of([Layer(spec.parameters, spec.parameter_order)], spec.field)

    def export(self, poly: Poly) -> Poly:
        """Return a polynomial in the user's ring."""
        parent, n = self.parent, self.ring.width
        inner = parent.base_ring()
        if not is_polynomial_ring(inner):
            places = [self.ring.positions[name] for name in parent.variable_names()]
            return _element(parent, {tuple([e[i] for i in places]): c for e, c in terms(poly)})
        rows: dict[Exponents, dict[Exponents, Any]] = {}
        for e, c in terms(poly):
            rows.setdefault(e[:n], {})[e[n:]] = c
        return _element(parent, {t: _element(inner, row) for t, row in rows.items()})

    def ideal(self, polys: Sequence[Poly]) -> Any:
        """Return the ideal of some polynomials of the user's ring."""
        return self.parent.ideal(list(polys) or [self.parent.zero()])

    def export_member(self, member: Member) -> Poly:
        """Return a member, monic, in the user's ring."""
        return self.export(self.ring.monic(member.poly))

    def export_monomial(self, monomial: Exponents) -> Poly:
        """Return a monomial in X in the user's ring."""
        return self.export(self.ring.monomial(monomial))

    def export_condition(self, poly: Poly) -> Poly:
        """Return a nonzero polynomial of K[U], monic, in ``parameter_ring``."""
        n = self.ring.width
        return _element(self.parameter_ring, {e[n:]: c for e, c in terms(self.ring.monic(poly))})
