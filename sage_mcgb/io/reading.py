"""From the arguments of a public call to a problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.rings.ideal import Ideal_generic

from ..algorithms.problem import Problem
from ..core import regions
from ..core.cell import Cell
from ..core.fields import generator_name
from ..core.member import Member
from ..core.order import to_sage
from ..core.ring import BlockRing
from ..core.singular import Poly
from . import misreads
from .arithmetic import Builder
from .conditions import Written, cell_of, written
from .forms import Given, items_of, read_given
from .frame import Frame, is_polynomial_ring
from .items import Item, equation
from .rings import Declared, common_parent, frame_for


class Located:
    """The base of objects that stand for a set of parameter points."""

    _frame: Frame
    _cells: tuple[Cell, ...]


class Setting(NamedTuple):
    """A problem and its frame.

    ``divisors`` are the input's denominators, nonzero on the cell. ``notes`` tell how it was read.
    """

    frame: Frame
    problem: Problem
    divisors: tuple[Poly, ...] = ()
    notes: tuple[str, ...] = ()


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
    found = read_given(given, ideal=declared.ideal)
    items = found.items + [item for group in further for item in group]
    declared = _completed(declared, found)
    parent = common_parent(items, _ring_of(given))
    frame = frame_for(items, parent, declared, found.layers)
    ring, builder = frame.ring, Builder(frame.ring)
    generators = [equation(item, builder) for item in found.items]
    cell = read_cell(segment, ring)
    if found.is_script and cell is not None:
        holes = [] if found.nonnull is None else [list(found.nonnull)]
        own = cell_of(Written(list(found.null), holes), ring)
        cell = own and regions.intersection(cell, own)
    divisors = tuple(dict.fromkeys(f for d in builder.divisors for f in ring.factors(d)))
    for divisor in divisors:
        cell = cell and cell.minus((divisor,))
    problem = Problem(ring, tuple(f for f in generators if f), cell)
    groups = [[_whole(item, ring, divisors) for item in group] for group in further]
    doubts = list(misreads.about_comments(items))
    if not found.layers and not is_polynomial_ring(parent):
        doubts += _doubts_about_names(items, declared, problem, found.constants)
    misreads.warn(doubts)
    notes = [f"warning: {doubt}" for doubt in doubts] + [found.note] * bool(found.note)
    return Setting(frame, problem, divisors, tuple(notes)), [generators, *groups]


def _completed(declared: Declared, found: Given) -> Declared:
    """Take from a text what the arguments leave open."""
    if declared.variables is None and found.unknowns:
        declared = declared._replace(variables=found.unknowns)
    if found.is_script and len(found.layers) == 1 and all(x is None for x in declared[:2]):
        declared = declared._replace(parameters=())
    return declared._replace(field=found.field) if declared.field is None else declared


def _doubts_about_names(
    items: Sequence[Item], declared: Declared, problem: Problem, constants: Sequence[str]
) -> Iterator[str]:
    ring, cell = problem.ring, problem.cell
    if declared.parameters is None:
        named, guessed = ring.spec.variables, ring.spec.parameters
    elif declared.variables is None:
        named, guessed = ring.spec.parameters, ring.spec.variables
    else:
        return
    conditions = [p for group in (cell.variety.basis, *cell.holes) for p in group] if cell else []
    unconstrained = [
        name
        for name in ring.spec.parameters
        if name in named and not any(p.degrees()[ring.positions[name]] for p in conditions)
    ]
    known = [*named, *filter(None, [generator_name(ring.field)])]
    yield from misreads.about_names(items, unconstrained, known, guessed, constants)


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
