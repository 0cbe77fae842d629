"""Decide the field, the names and the orders from the input and the arguments."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, get_coercion_model
from sage.structure.parent import Parent

from ..core.frame import Frame, Layer, inherited_order, is_polynomial_ring, layers_of, suits
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.rings.fields import checked_field, generator_name
from ..core.rings.meanings import SympySymbol
from ..core.rings.order import Order
from ..core.rings.protocols import Field
from . import sage_objects
from .assumptions import sympy_symbols
from .items import Item, free_names
from .kinds_of_input import FieldInput, NamesInput, OrderInput
from .names import natural_order, read_field, read_names, read_order
from .parser import Entry
from .vocabulary import FUNCTIONS, PI

Names = tuple[str, ...]


class Declared(NamedTuple):
    """The arguments that say how to read the input; ``None`` where the input is to decide."""

    parameters: NamesInput | None = None
    variables: NamesInput | None = None
    order: OrderInput | None = None
    parameter_order: OrderInput | None = None
    field: FieldInput | None = None
    ideal: str | None = None
    #: The symbols of SymPy that an earlier result has, from which the input comes.
    symbols: tuple[SympySymbol, ...] = ()

    def with_defaults(self, spec: RingSpec) -> Declared:
        """Take the field and the names, and with the names the orders, from a known ring."""
        field = spec.field if self.field is None else self.field
        found = self._replace(field=field, symbols=spec.symbols)
        if self.parameters is not None or self.variables is not None:
            return found
        if self.order is None:
            inner = self.parameter_order or orders.to_sage(spec.parameter_order)
            found = found._replace(order=orders.to_sage(spec.order), parameter_order=inner)
        return found._replace(parameters=spec.parameters, variables=spec.variables)


def _parents(items: Sequence[Item], known: object) -> list[Parent]:
    parents = [] if known is None else [known]
    for content, _ in items:
        is_exact_kind = isinstance(content, Element) and not isinstance(content, Expression)
        if (
            is_exact_kind
            and (content.parent().is_exact() or is_polynomial_ring(content.parent()))
            and not any(content.parent() is parent for parent in parents)
        ):
            parents.append(content.parent())
    return parents


def relations_of(items: Sequence[Item], known: object = None) -> list[Item]:
    """Return the relations of the quotient rings in which some items, or their coefficients, lie."""
    found = (f for parent in _parents(items, known) for f in sage_objects.relations(parent))
    return [Item(f, "a relation of the quotient ring") for f in found]


def refuse_quotients(items: Sequence[Item]) -> None:
    """Refuse equations that lie in a quotient ring themselves, whose relations may or may not be meant as equations."""
    for parent in filter(sage_objects.is_quotient, _parents(items, None)):
        raise TypeError(
            f"{parent} is a quotient ring; write the polynomials in its cover_ring(), "
            "and add the generators of its defining_ideal()"
        )


def common_parent(items: Sequence[Item], known: object = None) -> Parent:
    """Return a ring for all the Sage polynomials and numbers among the items, if there are any.

    It has no relations; ``relations_of`` gives those.
    """
    parents = list(map(sage_objects.covering_ring, _parents(items, known)))
    if len(parents) < 2:
        return parents[0] if parents else None
    for parent in parents:
        if all(parent.has_coerce_map_from(other) for other in parents):
            return parent
    try:
        return get_coercion_model().common_parent(*parents)
    except TypeError:
        listed = "; ".join(map(str, parents[:3]))
        raise TypeError(f"the polynomials lie in unrelated rings ({listed}); use one") from None


def field_for(base: object, declared: object) -> Field:
    """Return the declared field, or else that of the scalars, or else QQ."""
    if declared is not None:
        return read_field(declared)
    return QQ if base is None else checked_field(base)


def other_names(items: Sequence[Item], known: Sequence[str], field: Field) -> Names:
    """Return the names in texts and symbolic expressions that nothing has declared."""
    taken = {*known, generator_name(field)}
    found = [ways[0] for item in items for ways in free_names(item) if taken.isdisjoint(ways)]
    return read_names(natural_order(found), "names")


def _split_names(
    items: Sequence[Item], layers: Sequence[Layer], declared: Declared, field: Field
) -> tuple[Names, Names]:
    variables = None if declared.variables is None else read_names(declared.variables, "variables")
    parameters = (
        None if declared.parameters is None else read_names(declared.parameters, "parameters")
    )
    in_ring = tuple(name for layer in layers for name in layer.names)
    if len(layers) > 1 and variables is None:
        variables = layers[0].names
        parameters = in_ring[len(variables) :] if parameters is None else parameters
    if variables is None or parameters is None:
        given = variables or parameters or ()
        rest = tuple(name for name in in_ring if name not in given)
        rest += other_names(items, given + rest, field)
        if variables is None and parameters is None and rest:
            raise ValueError(
                f"say which of {', '.join(rest)} are parameters, as in parameters={rest[-1]!r}; "
                "parameters=[] means that none is"
            )
        if len(layers) == 1 and all(not free_names(item) for item in items):
            for name in set(given) - set(in_ring):
                raise ValueError(f"{name} is not in the ring, whose names are {', '.join(in_ring)}")
        variables = rest if variables is None else variables
        parameters = rest if parameters is None else parameters
    for name in variables + parameters:
        if name in variables and name in parameters:
            raise ValueError(f"{name} is both a variable and a parameter; it must be one of them")
        if name == generator_name(field):
            raise ValueError(f"{name} also names the generator of the field; rename one of them")
    return variables, parameters


def inside_angles(items: Sequence[Item]) -> list[str]:
    """Return the spellings of π in the texts that hold a trigonometric function."""
    texts = (
        {t.text for t in item.content.tokens} for item in items if isinstance(item.content, Entry)
    )
    return [
        name
        for words in texts
        if {"sin", "cos", "tan"} & set(map(FUNCTIONS.get, words))
        for name in PI
        if name in words
    ][:1]


def _orders(
    layers: Sequence[Layer], variables: Names, parameters: Names, declared: Declared
) -> tuple[Order, Order]:
    for_parameters = declared.parameter_order
    if declared.order is None:
        order = inherited_order(layers, variables, "order")
    else:
        order = read_order(declared.order, len(variables), "variables")
        name = declared.order if isinstance(declared.order, str) else declared.order.name()
        if for_parameters is None and "," not in name and name not in ("block", "matrix"):
            for_parameters = None if name in orders.WEIGHTED else name.partition("(")[0]
    if for_parameters is None:
        return order, inherited_order(layers, parameters, "parameter_order")
    return order, read_order(for_parameters, len(parameters), "parameters")


def frame_for(
    items: Sequence[Item],
    parent: Parent,
    declared: Declared,
    layers: Sequence[Layer] = (),
    has_pi: bool = False,
) -> Frame:
    """Return the frame of a problem. ``layers`` stand in for a ring that a script declares."""
    own_layers, base = layers_of(parent)
    layers = layers or own_layers
    field = field_for(base, declared.field)
    variables, parameters = _split_names(items, layers, declared, field)
    if has_pi:  # until it is read, the pi in cos(t + pi/2) is a name
        parameters += tuple(
            name for name in inside_angles(items) if name not in variables + parameters
        )
    both_orders = _orders(layers, variables, parameters, declared)
    symbols = sympy_symbols(items, declared[:2]) or declared.symbols
    spec = RingSpec(field, variables, parameters, *both_orders, symbols=symbols)
    return Frame(BlockRing(spec), parent if suits(parent, spec) else None)


def frame_of_parameters(items: Sequence[Item], ring: Parent) -> Frame:
    """Return the frame of a segment, given K[U], K[U][X], names, or nothing but its conditions."""
    if ring is not None and not is_polynomial_ring(ring):
        return frame_for(items, common_parent(items), Declared(ring, ()), has_pi=True)
    parent = common_parent(items) if ring is None else ring
    if is_polynomial_ring(parent) and is_polynomial_ring(parent.base_ring()):
        parent = parent.base_ring()
    names = None if ring is None else parent.variable_names()
    return frame_for(items, parent, Declared(names, ()), has_pi=True)
