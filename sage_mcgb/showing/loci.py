"""Write and draw a locus."""

from __future__ import annotations

from collections.abc import Sequence

from ..algorithms.ideals.loci import Component, Roles
from ..core.problem import Problem
from ..core.rings.protocols import Graphics
from . import display, plotting, solutions
from .notation import Text
from .plotting import Pen
from .window import Options, Ranges

#: The true locus is drawn solid, and what a failing construction adds is not.
_PENS = {
    "normal": Pen(plotting.COLOURS[0], "solid", "o"),
    "special": Pen(plotting.COLOURS[1], "dashed", "s"),
    "accumulation": Pen(plotting.COLOURS[2], "solid", "D"),
    "degenerate": Pen(plotting.COLOURS[3], "dashdot", "^"),
}


def component_lines(style: Text, component: Component) -> list[str]:
    """Write the kind of a component, and its conditions."""
    first, *rest = style.conditions([component.segment], style.line // 2)
    first, *rest = style.wrapped(
        [style.words(f"{component.kind}: ") + first, *rest], style.line - 8
    )
    return [first, *(style.indent + line for line in rest)]


def locus(style: Text, problem: Problem, roles: Roles, components: Sequence[Component]) -> str:
    """Write all components."""
    spec = style.ring.spec
    mover = spec.as_given(spec.variables[i] for i in roles.mover)
    groups = {
        "tracer": spec.parameters[roles.fixed :],
        "mover": mover,
        "also moving": [name for name in spec.unknowns() if name not in mover],
        "fixed": spec.as_given(spec.parameters[: roles.fixed]),
    }
    named = (
        style.words(f"{role} ") + style.comma.join(map(style.name, names))
        for role, names in groups.items()
        if names
    )
    lines = [style.words(f"Locus with {display.counted(len(components), 'component')}")]
    lines += [
        style.words("; ").join(named),
        *solutions.over_field(style),
        *display.assumptions(style, problem),
    ]
    for component in display.first_few(style, components):
        lines += component_lines(style, component)
    return display.stacked(style, lines + display.more(style, len(components)))


def plot(
    problem: Problem,
    components: Sequence[Component],
    ranges: Ranges,
    options: Options,
) -> Graphics:
    """Draw each kind in a colour and a stroke of its own."""
    segments, notes = [c.segment for c in components], [c.kind + ": {}" for c in components]
    pens = [_PENS[c.kind] for c in components]
    return plotting.plot(problem.ring, segments, notes, ranges, options, pens)
