"""Read a construction of geometry, with the roles of its names."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..algorithms.ideals.loci import Roles, envelope_system
from ..core.frame import Frame, layers_of
from ..core.problem import Problem
from ..core.rings.protocols import Poly
from . import logic, misreads, symbolic
from .assumptions import sympy_symbols
from .forms import items_of, read_given
from .items import Item
from .names import read_names
from .parser import Entry
from .problems import read_problem
from .rings import Declared, Names, common_parent, field_for, inside_angles, other_names
from .tokens import INEQUALITIES

_COMPLEX = "a locus is a set of complex points, so the inequalities play no part in it"


class Cast(NamedTuple):
    """The arguments that give names their roles, apart from ``variables``; ``None`` where the input is to decide."""

    tracer: object
    mover: object
    fixed: Any


class _Construction(NamedTuple):
    """A problem in which the tracer is the last parameters, and its equations as they were given.

    ``unsure`` are the variables that nothing but the default has made variables.
    """

    problem: Problem
    roles: Roles
    equations: list[Poly]
    unsure: Names


def _names(given: object, declared: Declared, cast: Cast) -> tuple[Names, Names, Names, int]:
    """Return the tracer, the variables and the fixed names, and the number of layers of the ring of the input."""
    found = read_given(given, ideal=declared.ideal)
    own_layers, base = layers_of(common_parent(found.items))
    layers = found.layers or own_layers
    in_ring = [name for layer in layers for name in layer.names]
    fixed = () if cast.fixed is None else read_names(cast.fixed, "parameters")
    if cast.tracer is not None:
        tracer = read_names(cast.tracer, "coordinates of the tracer")
    else:
        tracer = tuple(name for layer in layers[1:] for name in layer.names if name not in fixed)
    if not tracer:
        raise ValueError("say which names are the coordinates of the tracer, as in tracer='x,y'")
    for name in (name for name in fixed if name in tracer):
        raise ValueError(f"{name} is both a coordinate of the tracer and a fixed parameter")
    field = field_for(base, declared.field or found.field)
    names = [*in_ring, *other_names(found.items, in_ring, field)]
    names = [name for name in names if name not in inside_angles(found.items)]
    if declared.variables is not None:
        variables = read_names(declared.variables, "variables")
    else:
        candidates = layers[0].names if layers[1:] else names
        variables = tuple(name for name in candidates if name not in tracer + fixed)
    if cast.fixed is None or declared.variables is None:
        fixed += tuple(name for name in names if name not in tracer + variables + fixed)
    return tracer, variables, fixed, len(layers)


def _read(given: object, declared: Declared, cast: Cast, where: object) -> _Construction:
    given = list(given) if isinstance(given, Iterator) else given  # it is read twice
    tracer, variables, fixed, layers = _names(given, declared, cast)
    named = declared._replace(parameters=fixed + tracer, variables=variables)
    named = named._replace(symbols=sympy_symbols([], [*cast, declared.variables]))
    problem, (equations,) = read_problem(given, named, where, question="complex")
    spec, angles = problem.ring.spec, problem.ring.spec.angles()
    for name in (name for name in tracer if name in angles):
        raise ValueError(f"the coordinate {name} of the tracer cannot be an angle")
    if cast.mover is None:
        movers = variables[-len(tracer) :]
    else:
        movers = read_names(cast.mover, "variables of the mover")
    for name in (name for name in movers if name not in variables):
        raise ValueError(f"the mover {name} is not a variable; these are: {', '.join(variables)}")
    if cast.mover is None and declared.variables is None and not layers and movers != variables:
        doubt = f"the mover is taken to be {', '.join(movers)}; to settle that, pass mover="
        misreads.warn([doubt])
    if problem.has_inequalities:
        misreads.warn([_COMPLEX])
        problem = problem._replace(notes=(*problem.notes, _COMPLEX))
    positions = (spec.variables.index(x) for name in movers for x in angles.get(name, [name]))
    roles = Roles(len(spec.parameters) - len(tracer), tuple(positions))
    is_told = layers > 1 or declared.variables is not None or cast.fixed is not None
    unsure = [name for name in variables if cast.mover is None or name not in movers]
    return _Construction(problem, roles, equations, () if is_told else tuple(unsure))


def _finished(
    found: _Construction, freedom: int, cast: Cast
) -> tuple[Frame, tuple[Problem, Roles]]:
    """Warn if a likely constant moves, and turn the inequations into equations.

    ``freedom`` is the number of values that one may choose freely in the construction. If that is too many to
    leave a hypersurface, or more than the mover has, then some variable is probably meant to stay fixed.
    """
    problem, roles = found.problem, found.roles
    spec = problem.ring.spec
    most = len(spec.parameters) - roles.fixed - 1
    if cast.mover is not None:
        most = min(most, len(spec.as_given(spec.variables[i] for i in roles.mover)))
    if found.unsure and freedom > most:
        doubt = (
            f"{', '.join(found.unsure)} {'all move' if found.unsure[1:] else 'moves too'}, which leaves the "
            "construction too much freedom; to keep a name fixed pass parameters=, and otherwise variables="
        )
        misreads.warn([doubt])
        problem = problem._replace(notes=(*problem.notes, f"warning: {doubt}"))
    equations = problem.with_inverses()
    return equations.frame, (equations, roles)


def read_locus(
    given: object, declared: Declared, cast: Cast, where: object
) -> tuple[Frame, tuple[Problem, Roles]]:
    """Read the conditions of a locus."""
    found = _read(given, declared, cast, where)
    spec = found.problem.ring.spec
    names = len(spec.variables) + len(spec.parameters) - found.roles.fixed
    return _finished(found, names - len(found.problem.generators), cast)


def _is_equation(item: Item) -> bool:
    if not isinstance(logic.syntax_of(item, logic.Usage.SYSTEM), Item):
        return False
    if isinstance(item.content, Entry):
        return not any(token.kind in ("!=", *INEQUALITIES) for token in item.content.tokens)
    is_symbolic = symbolic.is_symbolic(item.content)
    return not is_symbolic or symbolic.node(item.content)[0] not in ("!=", *INEQUALITIES)


def read_envelope(
    family: object, constraints: object, declared: Declared, cast: Cast, where: object
) -> tuple[Frame, tuple[Problem, Roles]]:
    """Read a family and its constraints, as the locus that is their envelope.

    The circle of an angle, and the equation of a root, are constraints like any other.
    """
    if len(own := items_of(family)) != 1:
        raise ValueError(
            f"a family is one equation, not {len(own)}; pass the others as constraints"
        )
    if not _is_equation(own[0]):
        raise ValueError("a family is one equation; pass other conditions as constraints")
    found = _read([*own, *items_of(constraints, "constraint")], declared, cast, where)
    (first, *others), spec = found.equations, found.problem.ring.spec
    if spec.inverses():
        raise ValueError(
            "the constraints of a family cannot have != under 'or'; take the alternatives one by one"
        )
    others, size = list(filter(None, others)), len(spec.variables)
    if len(others) >= size:
        given = len(spec.unknowns())
        raise ValueError(
            f"a family in {given} variables needs fewer constraints than that, not {len(others) - size + given}"
        )
    generators = tuple(filter(None, envelope_system(first, others, size)))
    found = found._replace(problem=found.problem._replace(generators=generators))
    return _finished(found, size - len(others), cast)
