"""The Sage rings in which users see results, and the way from a block ring to them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ..core.rings.protocols import Scalar
from .rings import order as orders
from .rings.block_ring import BlockRing, RingSpec
from .rings.fields import description, generator_name, spelled_out
from .rings.maps import from_terms, terms
from .rings.meanings import Meaning, SympySymbol, name_for, unused_name
from .rings.order import Order
from .rings.packing import Packable
from .rings.parametric import ParametricPolynomial
from .rings.protocols import Element, Exponents, Field, Ideal, Poly, Ring


class Layer(NamedTuple):
    """One polynomial ring in a tower of them. A univariate one has no order."""

    names: tuple[str, ...]
    order: Order | None


def is_polynomial_ring(parent: object) -> bool:
    """Tell whether a parent is a polynomial ring, or the fraction field of one."""
    if isinstance(parent, FractionField_generic):
        parent = parent.ring()
    return isinstance(parent, (MPolynomialRing_base, PolynomialRing_commutative))


def layers_of(parent: Parent) -> tuple[list[Layer], Parent]:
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


def ring_of(layers: Sequence[Layer], field: Field | Ring) -> Ring:
    """Return the tower with these layers."""
    ring: Any = field
    for names, order in layers[::-1]:
        if order is None:
            ring = PolynomialRing(ring, names[0])
        else:
            ring = PolynomialRing(ring, len(names), names, order=orders.to_sage(order))
    return ring


def inherited_order(layers: Sequence[Layer], names: tuple[str, ...], argument: str) -> Order:
    """Return the order that the user's ring gives to some names; degrevlex without a ring."""
    layer = next((layer for layer in layers if set(names) & set(layer.names)), None)
    if layer is None or layer.order is None or not names:
        return orders.default(len(names))
    places = [layer.names.index(name) for name in names if name in layer.names]
    order = orders.restrict(layer.order, sorted(places))
    if len(places) == len(names) and places == sorted(places):
        return orders.tidy(order)
    if len(order) == 1 and not order[0].weights:
        return orders.tidy(orders.named(order[0].name, len(names)))
    raise ValueError(
        f"the ring's order does not say how to order {', '.join(names)}; pass {argument}="
    )


def suits(parent: Parent, spec: RingSpec) -> bool:
    """Tell whether a ring is K[U][X], or flat with X ≫ U, for these names and orders."""
    layers, base = layers_of(parent)
    if base is not spec.field or not 0 < len(layers) < 3:
        return False
    if any(isinstance(ring, FractionField_generic) for ring in (parent, parent.base_ring())):
        return False
    names = [name for layer in layers for name in layer.names]
    in_order = tuple(sorted(names, key=lambda name: name in spec.parameters))
    if in_order != spec.variables + spec.parameters:
        return False
    if len(layers) == 2 and (layers[0].names != spec.variables or not all(x.names for x in layers)):
        return False
    flat_order = layers[0].order if len(layers) == 1 else None
    if flat_order and not orders.eliminates(flat_order, [names.index(x) for x in spec.variables]):
        return False
    try:
        found = [inherited_order(layers, part, "") for part in (spec.variables, spec.parameters)]
    except ValueError:
        return False
    return found == [spec.order, spec.parameter_order]


class NamedPoint(dict[Any, Any]):
    """A point keyed by the parameters. Their names work as keys too."""

    def __missing__(self, key: object) -> Any:
        values = {str(parameter): value for parameter, value in self.items()}
        if (name := spelled_out(str(key))) in values or (name := str(key)) in values:
            return values[name]
        # The name of cos(t) is cos_t, with more underscores than any such name of the user's.
        stem = name_for(str(key))
        names = [name for name in values if stem != str(key) and name.rstrip("_") == stem]
        if not names:
            raise KeyError(key)
        return values[max(names, key=len)]


def _element(ring: Ring, table: dict[Exponents, Any]) -> Poly:
    if isinstance(ring, MPolynomialRing_polydict):  # its constructor would convert each entry again
        return type(ring.gen())(ring, table)
    if isinstance(ring, MPolynomialRing_base):
        return from_terms(ring, table)
    return ring({e: c for (e,), c in table.items()})


class Frame:
    """A block ring, and the user's ring: K[U][X], or a flat one with X ≫ U."""

    def __init__(self, ring: BlockRing, parent: Ring | None = None) -> None:
        self.ring = ring
        if parent is not None:
            vars(self)["parent"] = parent  # where the cached property keeps its value

    @cached_property
    def parent(self) -> Ring:
        """The ring of the results."""
        spec = self.ring.spec.visible()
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

    def export_ratio(self, numerator: Poly, denominator: Poly) -> Poly:
        """Return a polynomial over one in K[U]: in the user's ring, in K(U)[X], or as a flat fraction."""
        above = self.export(numerator)
        if denominator.is_one():
            return above
        if not is_polynomial_ring(self.parent.base_ring()):
            return above / self.export(denominator)
        fractions = self.parent.base_ring().fraction_field()
        below = fractions(self.export(denominator).constant_coefficient())
        return self.parent.change_ring(fractions)({t: c / below for t, c in above.dict().items()})

    def ideal(self, polys: Sequence[Poly]) -> Ideal:
        """Return the ideal of some polynomials of the user's ring."""
        return self.parent.ideal(list(polys) or [self.parent.zero()])

    def export_member(self, member: ParametricPolynomial) -> Poly:
        """Return a member, monic, in the user's ring."""
        return self.export(self.ring.monic(member.poly))

    def export_monomial(self, monomial: Exponents) -> Poly:
        """Return a monomial in X in the user's ring."""
        return self.export(self.ring.monomial(monomial))

    def export_point(self, values: Sequence[Scalar]) -> NamedPoint:
        """Return a point as users see it."""
        return NamedPoint(zip(self.parameter_ring.gens(), values))

    def export_scalar(self, numerator: Poly, denominator: Poly) -> Element:
        """Return a quotient of polynomials of K[U]: in ``parameter_ring``, or if need be in its field of fractions."""
        n = self.ring.width
        above, below = (
            _element(self.parameter_ring, {e[n:]: c for e, c in terms(p)})
            for p in (numerator, denominator)
        )
        if not self.ring.spec.parameters:
            return numerator.constant_coefficient() / denominator.constant_coefficient()
        return above if denominator.is_one() else above / below

    def export_condition(self, poly: Poly) -> Poly:
        """Return a nonzero polynomial of K[U], monic, in ``parameter_ring``."""
        n = self.ring.width
        return _element(self.parameter_ring, {e[n:]: c for e, c in terms(self.ring.monic(poly))})


def _parameter_meanings(spec: RingSpec) -> list[Meaning | str]:
    """Return what each parameter stands for. One of the user's own stands for its name."""
    return [spec.meaning(name) or name for name in spec.parameters]


def _joint_names(specs: Sequence[RingSpec], used: Collection[str]) -> dict[Meaning | str, str]:
    """Return a name for each plain parameter, and for each cosine and sine, by what it stands for."""
    meanings = [meaning for spec in specs for meaning in _parameter_meanings(spec)]
    angles = {meaning.text for meaning in meanings if isinstance(meaning, Meaning)}
    for t in sorted(angles.intersection(used)):
        raise ValueError(
            f"{t} is an angle in one set, and occurs outside sin, cos and tan in the other; that makes "
            f"the problem transcendental. Bound cos({t}) and sin({t}) instead"
        )
    names: dict[Meaning | str, str] = {}
    for meaning in (m for m in dict.fromkeys(meanings) if m not in angles):
        taken = [*map(str, meanings), *names.values()]
        is_own = isinstance(meaning, str)
        names[meaning] = str(meaning) if is_own else unused_name(name_for(str(meaning)), taken)
    return names


def _joint_symbols(specs: Sequence[RingSpec]) -> tuple[SympySymbol, ...]:
    """Return the user's symbols in some rings. Where two have one name, the first counts."""
    found: dict[str, SympySymbol] = {}
    for symbol in (symbol for spec in specs for symbol in spec.symbols):
        found.setdefault(symbol.name, symbol)
    return tuple(found.values())


def _fields_for_both(specs: Sequence[RingSpec], noun: str) -> list[Field]:
    """Return those of two fields that hold the other."""
    fields = [spec.field for spec in specs]
    if fields[0] is not fields[1] and description(fields[0]) != description(fields[1]):
        fields = [k for k in fields if all(k.has_coerce_map_from(other) for other in fields)]
    if not fields:
        raise ValueError(f"the {noun} are over {specs[0].field} and {specs[1].field}; use one")
    return fields


def _extended(order: Order, other: Order, size: int, noun: str) -> Order:
    """Return an order for so many names, with new ones at the end. On one name, the other order decides."""
    if sum(block.size for block in order) == size:
        return order
    model = order if sum(block.size for block in order) > 1 else other
    if len(model) > 1 or any(block.weights for block in model):
        raise ValueError(
            f"the other ideal has further {noun}, and the term order does not say where they belong; "
            f"list all {noun} in the first ideal"
        )
    is_chosen = bool(model) and model[0].size > 1
    return orders.tidy(orders.named(model[0].name, size)) if is_chosen else orders.default(size)


def frame_for_both(first: Frame, second: Frame) -> Frame:
    """Return a frame for two ideals: that of the first, with the further names and scalars of the second."""
    mine, theirs = first.ring.spec, second.ring.spec
    field = _fields_for_both([mine, theirs], "ideals")[0]
    variables = tuple(dict.fromkeys(mine.variables + theirs.variables))
    parameters = tuple(dict.fromkeys(mine.parameters + theirs.parameters))
    for name in sorted(set(variables).intersection(parameters)):
        raise ValueError(f"{name} is a variable in one ideal and a parameter in the other")
    if generator_name(field) in variables + parameters:
        raise ValueError(f"{generator_name(field)} also names the generator of {field}; rename it")
    if set(mine.meanings_of(second.ring.positions)) != set(theirs.meanings):
        raise ValueError("the ideals hold different functions; give the second one as a text")
    order = _extended(mine.order, theirs.order, len(variables), "variables")
    inner = _extended(mine.parameter_order, theirs.parameter_order, len(parameters), "parameters")
    spec = RingSpec(
        field, variables, parameters, order, inner, mine.meanings, _joint_symbols([mine, theirs])
    )
    return first if spec == mine else Frame(BlockRing(spec))


def joint_frame(first: Frame, second: Frame, used: Collection[str]) -> Frame:
    """Return a frame that holds the parameters and the scalars of two.

    ``used`` has the names that occur in some condition. None of them may be an angle in either frame.
    """
    if first.ring is second.ring:
        return first
    specs = first.ring.spec, second.ring.spec
    fields = _fields_for_both(specs, "segments")
    names, symbols = _joint_names(specs, used), _joint_symbols(specs)
    for frame, spec in zip((first, second), specs):
        has_all = set(_parameter_meanings(spec)) == names.keys() and spec.symbols == symbols
        if has_all and spec.field in fields:
            return frame
    order = orders.default(len(names))
    meanings = tuple((name, m) for m, name in names.items() if isinstance(m, Meaning))
    return Frame(
        BlockRing(RingSpec(fields[0], (), tuple(names.values()), (), order, meanings, symbols))
    )


def frame_of_points(spec: RingSpec, names: Sequence[str]) -> Frame:
    """Return the frame of a set of points that has some of the parameters alone."""
    order, meanings = orders.default(len(names)), spec.meanings_of(names)
    return Frame(
        BlockRing(RingSpec(spec.field, (), tuple(names), (), order, meanings, spec.symbols))
    )


def real_frame(spec: RingSpec, names: Sequence[str] | None = None) -> Frame:
    """Return such a frame over the rationals, by default with all parameters."""
    return frame_of_points(spec._replace(field=QQ), spec.parameters if names is None else names)


def flat_frame(frame: Frame) -> Frame:
    """Return a frame whose results lie in one flat ring: the user's own, if that is flat."""
    spec = frame.ring.spec.visible()
    if not is_polynomial_ring(frame.parent.base_ring()):
        return frame
    layer = Layer(spec.variables + spec.parameters, spec.order + spec.parameter_order)
    return Frame(frame.ring, ring_of([layer], spec.field))


class Framed(Packable):
    """The base of the objects that users get."""

    _frame: Frame


def with_one_variable(frame: Frame, taken: Collection[str] = ()) -> Frame:
    """Return a frame with the same parameters, and a variable for eigenvalues: x, unless that name is taken."""
    spec = frame.ring.spec
    taken = {*taken, *spec._replace(variables=()).printed_names()}
    name = next((name for name in "xzy" if name not in taken), unused_name("x", taken))
    if spec.variables == (name,):
        return frame
    spec = spec._replace(
        variables=(name,), order=orders.default(1), meanings=spec.meanings_of(spec.parameters)
    )
    inner = frame.parameter_ring if spec.parameters else spec.field
    return Frame(BlockRing(spec), ring_of([Layer((name,), None)], inner))
