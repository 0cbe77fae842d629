"""Read parameter points, and hand them out."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from numbers import Rational
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, RingElement, Vector, get_coercion_model
from sage.structure.parent import Parent

from ..algorithms.ideals.values import Ratio
from ..core.frame import Frame, is_polynomial_ring
from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import embedding, spelled_out
from ..core.rings.meanings import unused_name
from ..core.rings.protocols import Field, Scalar
from ..core.sets.points import Point
from . import misreads, symbolic
from .arithmetic import scalar, short_decimal
from .constants import number_field
from .functions import frame_with_constants
from .items import Item
from .problems import only_item, read_polynomial, read_ratio
from .sage_objects import lifted
from .symbolic import is_sympy


def _listed(given: Any) -> list[object]:
    """Return the coordinates of a point that is no dict. A single one needs no brackets."""
    is_single = isinstance(given, (str, RingElement)) or not isinstance(given, Iterable)
    return [given] if is_single and not isinstance(given, Vector) else list(given)


def _in_order(
    given: object, names: tuple[str, ...], optional: Collection[str], noun: str = "parameter"
) -> list[object]:
    listed = ", ".join(names) or "none"
    if isinstance(given, Mapping):
        by_name = {spelled_out(str(lifted(key))): value for key, value in given.items()}
        for name in by_name:
            if name not in names:
                raise ValueError(f"{name} is not a {noun}; the {noun}s are: {listed}")
        for name in names:
            if name not in by_name and name not in optional:
                raise ValueError(f"the point gives no value for the {noun} {name}")
        return [by_name.get(name, 0) for name in names]
    values = _listed(given)
    if len(values) != len(names):
        raise ValueError(f"a point needs one value for each {noun} ({listed}), not {len(values)}")
    return values


def _number(value: Any, name: str, ring: BlockRing) -> Scalar:
    if is_sympy(value) and not value.free_symbols:
        value = symbolic.node(value)[1][0] if value.is_Float else value._sage_()
    if isinstance(value, str):
        value = read_polynomial(value, frame_with_constants(Frame(ring), [only_item(value)]).ring)
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    if isinstance(value, Expression) and value.is_exact():
        from sage.rings.qqbar import QQbar

        try:
            return QQbar(value)
        except (TypeError, ValueError, NotImplementedError):
            raise ValueError(f"the value {value} of {name} is not an algebraic number") from None
    if isinstance(value, Element) and value.parent().is_exact():
        if not is_polynomial_ring(value.parent()):
            return value
        if value in value.base_ring():
            return _number(value.base_ring()(value), name, ring)
        raise ValueError(f"the value of {name} must be a number, not a polynomial")
    if isinstance(value, Rational):
        return QQ((int(value.numerator), int(value.denominator)))
    if found := short_decimal(value):
        misreads.warn(
            [f"the float {found[1]} for {name} is read as the exact decimal {found[0]}"],
            UserWarning,
        )
        return found[0]
    if isinstance(value, (float, complex, Element)):
        raise ValueError(
            f"the value {value} of {name} is inexact, and no short decimal; give a fraction or a string, "
            "or use n() of solutions and contains() of a real set, which take any float"
        )
    raise TypeError(f"the value of {name} must be a number, not {type(value).__name__}")


def _common_field(field: Field, parents: Iterable[Parent]) -> Field:
    for parent in parents:
        if parent is ZZ or parent is QQ or field.has_coerce_map_from(parent):
            continue
        if parent.characteristic() != field.characteristic():
            raise ValueError(f"{parent} is not an extension of the coefficient field, {field}")
        try:
            field = get_coercion_model().common_parent(field, parent).fraction_field()
        except TypeError:
            if field.characteristic():
                field = parent if parent.degree() >= field.degree() else field
                continue
            from sage.rings.qqbar import QQbar

            if not all(map(QQbar.has_coerce_map_from, (field, parent))):
                raise ValueError(
                    f"Sage knows no field that holds both {field} and {parent}; give all values "
                    "in one extension of the coefficient field"
                ) from None
            field = QQbar
    return field


def _with_cosines(given: Any, ring: BlockRing) -> Any:
    """Put the cosine and the sine in the place of each angle that a point gives."""
    names, spec = ring.spec.parameters, ring.spec
    if not (angles := {t: pair for t, pair in spec.angles().items() if pair[0] in names}):
        return given
    from sage.symbolic.ring import SR

    if not isinstance(given, Mapping):
        own = spec.given_parameters()
        values = list(given) if isinstance(given, (list, tuple, Vector)) else [given]
        if len(values) != len(own):
            return given
        given = dict(zip(own, values))
    found, by_label = dict[str, object](), {str(meaning): name for name, meaning in spec.meanings}
    for key, value in given.items():
        if str(key) in angles:
            if isinstance(value, str):
                raise TypeError(f"give the angle {key} as a number, such as pi/3")
            found |= dict(zip(angles[str(key)], (SR(value).cos(), SR(value).sin())))
        else:
            found[by_label.get(str(key), str(key))] = value
    return found


def read_point(given: object, ring: BlockRing, optional: Collection[str] = ()) -> Point:
    """Return the point for a dict or a tuple. A dict may leave out the ``optional`` names."""
    names, given = ring.spec.parameters, _with_cosines(given, ring)
    values = [_number(v, name, ring) for v, name in zip(_in_order(given, names, optional), names)]
    field = _common_field(ring.field, [value.parent() for value in values])
    direct = embedding(ring.field, field)
    for parent in (value.parent() for value in values if field.characteristic()):
        if parent.characteristic() and parent.degree() % ring.field.degree() == 0:
            image = scalar(embedding(ring.field, parent)(ring.field.gen()), field)
            if image != direct(ring.field.gen()):
                raise ValueError(
                    f"{parent} and {field} hold the coefficient field in ways that do not agree; "
                    "give all values in one extension of it"
                )
    return Point(field, tuple(scalar(value, field) for value in values))


def read_some_values(given: object, ring: BlockRing) -> tuple[Point, list[str]]:
    """Return a point that has the values of a dict, and the names of the parameters that this fixes."""
    if not isinstance(given, Mapping):
        raise TypeError(
            f"give the values as a dict keyed by the parameters, not as {type(given).__name__}"
        )
    fixed = [spelled_out(str(lifted(name))) for name in _with_cosines(given, ring)]
    return read_point(given, ring, optional=ring.spec.parameters), fixed


def in_a_number_field(point: Point, ring: BlockRing) -> Point:
    """Take a point whose values lie in ``QQbar`` or ``AA`` to a field that Singular knows."""
    from sage.rings.qqbar import AA, QQbar

    if point.field not in (AA, QQbar):
        return point
    if all(value in ring.field for value in point.values):
        return Point(ring.field, tuple(map(ring.field, point.values)))
    numbers = list(map(QQbar, [*point.values, ring.field.gen()]))
    irrational = [number for number in numbers if number not in QQ]
    field, _ = number_field(irrational, partial(unused_name, taken=ring.spec.printed_names()))
    return Point(field, tuple(map(field, numbers[:-1])))


def centre_items(given: object) -> list[Item]:
    """Return the coordinates of the point of a multiplicity, as they were given."""
    if given is None:
        return []
    return list(map(only_item, given.values() if isinstance(given, Mapping) else _listed(given)))


def read_centre(given: object, ring: BlockRing) -> list[Ratio]:
    """Return a value for each variable: a number of the field, or a quotient in the parameters."""
    names = ring.spec.variables
    centre = [read_ratio(value, ring) for value in _in_order(given, names, (), "variable")]
    for name, value in zip(names, centre):
        if ring.has_variables(value.numerator):
            raise ValueError(f"the value of {name} holds a variable; it may hold only parameters")
    return centre
