"""Read a construction of geometry, with the roles of its names."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..algorithms.ideals.loci import Roles, envelope_system
from ..core.frame import Frame, layers_of
from ..core.problem import Problem
from ..core.rings.singular import Poly
from . import misreads
from .forms import items_of, read_given
from .names import read_names
from .problems import read_problem
from .rings import Declared, common_parent, field_for, other_names


def _read(
    given: Any, declared: Declared, mover: Any, where: Any
) -> tuple[Problem, Roles, list[Poly]]:
    """Return the problem, in which the tracer is the last parameters, and the polynomials as they were given."""
    given = list(given) if isinstance(given, Iterator) else given  # it is read twice
    found = read_given(given, ideal=declared.ideal)
    own_layers, base = layers_of(common_parent(found.items))
    layers = found.layers or own_layers
    in_ring = [name for layer in layers for name in layer.names]
    if declared.parameters is not None:
        tracer = read_names(declared.parameters, "coordinates of the tracer")
    else:
        tracer = tuple(name for layer in layers[1:] for name in layer.names)
    if not tracer:
        raise ValueError("say which names are the coordinates of the tracer, as in tracer='x,y'")
    field = field_for(base, declared.field or found.field)
    names = [*in_ring, *other_names(found.items, in_ring, field)]
    if declared.variables is not None:
        variables = read_names(declared.variables, "variables")
    else:
        variables = tuple(x for x in (layers[0].names if layers[1:] else names) if x not in tracer)
    fixed = tuple(name for name in names if name not in tracer + variables)
    roles = declared._replace(parameters=fixed + tracer, variables=variables)
    problem, (polys,) = read_problem(given, roles, where)
    if problem.ring.spec.labels:
        raise ValueError(
            "a locus needs polynomials; give each cosine, sine or root a name of its own"
        )
    movers = (
        variables[-len(tracer) :] if mover is None else read_names(mover, "variables of the mover")
    )
    for name in (name for name in movers if name not in variables):
        raise ValueError(f"the mover {name} is not a variable; these are: {', '.join(variables)}")
    if mover is None and declared.variables is None and not layers and movers != variables:
        doubt = f"the mover is taken to be {', '.join(movers)}; to settle that, pass mover="
        misreads.warn([doubt])
    return problem, Roles(len(fixed), tuple(map(variables.index, movers))), polys


def read_locus(
    given: Any, declared: Declared, mover: Any, where: Any
) -> tuple[Frame, tuple[Problem, Roles]]:
    """Read the equations of a locus. The declared parameters are the tracer."""
    problem, roles, _ = _read(given, declared, mover, where)
    return problem.frame, (problem, roles)


def read_envelope(
    family: Any, constraints: Any, declared: Declared, mover: Any, where: Any
) -> tuple[Frame, tuple[Problem, Roles]]:
    """Read a family and its constraints, as the locus that is their envelope."""
    if len(own := items_of(family)) != 1:
        raise ValueError(
            f"a family is one equation, not {len(own)}; pass the others as constraints"
        )
    items = [*own, *items_of(constraints, "constraint")]
    problem, roles, (first, *others) = _read(items, declared, mover, where)
    others, size = list(filter(None, others)), len(problem.ring.spec.variables)
    if len(others) >= size:
        raise ValueError(
            f"a family in {size} variables needs fewer constraints than that, not {len(others)}"
        )
    generators = tuple(filter(None, envelope_system(first, others, size)))
    return problem.frame, (problem._replace(generators=generators), roles)
