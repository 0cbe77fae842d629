"""From the arguments of a public call to a problem."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.ideal import Ideal_generic

from ..algorithms.problem import Problem
from ..core import regions
from ..core.cell import Cell
from ..core.member import Member
from ..core.order import to_sage
from ..core.ring import BlockRing
from ..core.singular import Poly
from .arithmetic import Builder
from .conditions import Written, cell_of, written
from .frame import Frame, Layer, is_polynomial_ring
from .items import Item, equation, items_of, source_of
from .rings import Declared, common_parent, frame_for
from .singular_script import is_script, read_script, script_values


class Located:
    """The base of objects that stand for a set of parameter points."""

    _frame: Frame
    _cells: tuple[Cell, ...]


class Setting(NamedTuple):
    """A problem and its frame. ``divisors`` are the input's denominators, nonzero on the cell."""

    frame: Frame
    problem: Problem
    divisors: tuple[Poly, ...] = ()


def _written(segment: Any) -> Written:
    is_pair = isinstance(segment, (tuple, list)) and len(segment) == 2
    if is_pair and isinstance(segment[0], (tuple, list, set, Ideal_generic)):
        return written(*segment)
    return written(segment)


def read_cell(segment: Any, ring: BlockRing) -> Cell | None:
    """Return the cell for a segment, a pair (E, N) or conditions such as ``"a = 0, b != 0"``."""
    if segment is None:
        return Cell(ring.space)
    if not isinstance(segment, Located):
        return cell_of(_written(segment), ring)
    own = segment._frame.ring.field
    if own is not ring.field and not ring.field.has_coerce_map_from(own):
        raise ValueError(
            f"the segment is over {own}, but the polynomials are over {ring.field}; build it "
            "with ring=, or give its conditions as text"
        )
    if len(segment._cells) > 1:
        raise ValueError("this is a union of several segments; compute on each of them in turn")
    return regions.adopt(next(iter(segment._cells), None), ring)


def _ring_of(given: Any) -> Any:
    for method in ("ring", "universe"):
        if hasattr(given, method) and is_polynomial_ring(ring := getattr(given, method)()):
            return ring
    return None


def read_setting(
    given: Any, declared: Declared, segment: Any, further: Sequence[Sequence[Item]] = ()
) -> tuple[Setting, list[list[Poly]]]:
    """Read the generators, and further groups of polynomials that belong in the same ring.

    The first of the returned groups is the generators as given, zeros included.
    """
    if isinstance(getattr(given, "_setting", None), Setting):
        declared = _with_defaults(declared, given)
    others = [item for group in further for item in group]
    source = source_of(given, "the text")
    if source is not None and is_script(source.text):
        script = read_script(source)
        layers = [Layer(script.variables, script.order)]
        if script.parameters:
            plain = script.order[0].name if not script.order[0].weights else "degrevlex"
            order = (script.order[0]._replace(name=plain, size=len(script.parameters), weights=()),)
            layers.append(Layer(script.parameters, order))
        elif declared.parameters is None and declared.variables is None:
            declared = declared._replace(parameters=())
        declared = declared._replace(field=declared.field or script.field)
        frame = frame_for([], None, declared, layers)
        builder = Builder(frame.ring)
        generators = [builder.cleared(value) for value in script_values(script.ideal, builder)]
    else:
        items = items_of(given if source is None or isinstance(given, str) else source)
        parent = common_parent(items + others, _ring_of(given))
        frame = frame_for(items + others, parent, declared)
        builder = Builder(frame.ring)
        generators = [equation(item, builder) for item in items]
    ring = frame.ring
    cell = read_cell(segment, ring)
    divisors = tuple(dict.fromkeys(f for d in builder.divisors for f in ring.factors(d)))
    for divisor in divisors:
        cell = cell and cell.minus((divisor,))
    problem = Problem(ring, tuple(f for f in generators if f), cell)
    groups = [[_whole(item, ring, divisors) for item in group] for group in further]
    return Setting(frame, problem, divisors), [generators, *groups]


def read_candidate(
    candidate: Any, generators: Any, declared: Declared, segment: Any
) -> tuple[Setting, list[Poly]]:
    """Read a supposed basis. One of our results supplies defaults for the other arguments."""
    if isinstance(getattr(candidate, "_setting", None), Setting):
        generators = candidate.generators() if generators is None else generators
        segment = candidate.segment() if segment is None else segment
        declared = _with_defaults(declared, candidate)
        candidate = candidate.basis() if hasattr(candidate, "basis") else candidate
    if generators is None:
        setting, groups = read_setting(candidate, declared, segment)
    else:
        setting, groups = read_setting(generators, declared, segment, [items_of(candidate)])
    return setting, groups[-1]


def _with_defaults(declared: Declared, result: Any) -> Declared:
    """Take the names, and with them the orders, from one of our results."""
    spec = result._frame.ring.spec
    if declared.field is None:
        declared = declared._replace(field=spec.field)
    if declared.parameters is not None or declared.variables is not None:
        return declared
    if declared.order is None:
        declared = declared._replace(
            order=to_sage(spec.order),
            parameter_order=declared.parameter_order or to_sage(spec.parameter_order),
        )
    return declared._replace(parameters=spec.parameters, variables=spec.variables)


def _whole(item: Item, ring: BlockRing, allowed: Sequence[Poly]) -> Poly:
    builder = Builder(ring)
    poly = equation(item, builder)
    if any(f not in allowed for d in builder.divisors for f in ring.factors(d)):
        raise ValueError(f"{item.label} has a parameter in a denominator; multiply it out")
    return poly


def read_polynomial(given: Any, ring: BlockRing, allowed: Sequence[Poly] = ()) -> Poly:
    """Read one polynomial. Its denominators must be among the ``allowed`` ones."""
    items = items_of([given])
    if len(items) != 1:
        raise ValueError(f"expected one polynomial, not {len(items)}")
    return _whole(items[0]._replace(label="the polynomial"), ring, allowed)


def find_member(given: Any, setting: Setting, members: Sequence[Member]) -> Member:
    """Return the member that is a scalar multiple of a user's polynomial."""
    ring = setting.frame.ring
    poly = read_polynomial(given, ring, setting.divisors)
    if not poly or ring.member(poly) not in members:
        raise ValueError(f"{str(setting.frame.export(poly))[:80]} is not a member of the basis")
    return ring.member(poly)
