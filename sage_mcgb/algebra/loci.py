"""Loci and envelopes, with the kinds of their components."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

from ..algorithms.ideals import loci
from ..algorithms.ideals.loci import Component, Roles
from ..algorithms.ideals.values import Valued
from ..bases.subjects import DIMENSION
from ..calls.driver import answer
from ..calls.entry import entry_point, public
from ..calls.given_points import slice_at, slice_of
from ..calls.limited import limited, read_within
from ..calls.listed import Listed
from ..calls.presented import Presented
from ..core.frame import Frame
from ..core.problem import Problem
from ..core.rings.protocols import Graphics, Symbolic
from ..core.sets import decomposition, set_algebra
from ..core.sets.segment import Segment
from ..execution.limits import read_limits
from ..reading.kinds_of_input import FieldInput, NamesInput, SegmentInput, SomeValues, SystemInput
from ..reading.loci import Cast, read_envelope, read_locus
from ..reading.rings import Declared
from ..sets.constructible import ParametricSegment, SegmentUnion
from ..showing import display
from ..showing import loci as shown
from ..showing.export import Alternatives
from ..showing.notation import Text
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from ..values.questions import WithValues

_STUCK = "left out: finitely many positions of the mover, at which the tracer could be anywhere"


def _write_component(codec: Codec, component: Component) -> Data:
    return {"segment": codec.write_segment(component.segment), "kind": component.kind}


def _read_component(codec: Codec, data: Data) -> Component:
    if data["kind"] not in loci.KINDS:
        raise ValueError("the kind of a component is not known")
    return Component(codec.read_segment(data["segment"]), data["kind"])


def _write_roles(roles: Roles) -> Data:
    return {"fixed": roles.fixed, "mover": list(roles.mover)}


def _read_roles(codec: Codec, data: Data) -> Roles:
    positions = range(len(codec.ring.spec.variables))
    return Roles(int(data["fixed"]), tuple(map(positions.index, data["mover"])))


@public
class LocusComponent(Presented):
    """An irreducible part of a :class:`Locus`.

    EXAMPLES::

        sage: from sage_mcgb import locus
        sage: locus("u^2 + v^2 = 1, x = 2*u, y = v", "x,y")[0]
        normal: x^2 + 4*y^2 - 4 = 0
    """

    _kind = "LocusComponent"

    def __init__(self, _frame: Frame, _component: Component) -> None:
        self._frame, self._component = _frame, _component

    def _written(self, style: Text) -> str:
        return display.stacked(style, shown.component_lines(style, self._component))

    def _write(self, codec: Codec) -> Data:
        return _write_component(codec, self._component)

    def _read(self, codec: Codec, data: Data) -> None:
        self._component = _read_component(codec, data)

    def _key(self) -> Hashable:
        return self.kind()

    def _agrees(self, other: LocusComponent) -> bool:
        return self.segment() == other.segment()

    def _sympy_(self) -> Symbolic:
        return self.segment()._sympy_()

    def segment(self) -> ParametricSegment:
        """Return the points: an irreducible variety, less some smaller ones.

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment`

        EXAMPLES::

            sage: from sage_mcgb import locus
            sage: locus("x*t = 1, y = x^2", "x,y")[0].segment()
            {x^2 - y = 0, y != 0}
        """
        return ParametricSegment._of(self._frame, [self._component.segment])

    def kind(self) -> str:
        """Return the kind, as grobcov.lib defines it.

        Each point of a ``"normal"`` or a ``"special"`` component has finitely many solutions. The mover gives a
        special one from a set of smaller dimension, such as a single position. Each point of the other kinds has
        infinitely many. Such a component is ``"degenerate"`` if it is at least a hypersurface, and else an
        ``"accumulation"``.

        OUTPUT: one of these four strings

        EXAMPLES::

            sage: from sage_mcgb import locus
            sage: list(locus("x = t*y, y*(y - t^2) = 0", "x,y"))
            [normal: y^3 - x^2 = 0, y != 0, accumulation: x = 0, y = 0]
            sage: _[1].kind()
            'accumulation'
        """
        return self._component.kind


@public
class Locus(Listed):
    """A sequence of :class:`LocusComponent`, from :func:`locus` or :func:`envelope`.

    The components whose ``kind()`` is ``"normal"`` are the curve that one mostly wants. ``L.plot()`` draws all, and
    ``L.points()`` is their union. Those with finitely many solutions at each point come first. Components may meet.

    EXAMPLES::

        sage: from sage_mcgb import envelope
        sage: envelope("y = 2*t*x - t^2", [], "x,y")
        Locus with 1 component
        tracer x, y; mover t
        normal: x^2 - y = 0
    """

    _kind = "Locus"

    def __init__(self, _problem: Problem, _roles: Roles, _components: Sequence[Component]) -> None:
        self._problem, self._frame = _problem, _problem.frame
        self._roles, self._components = _roles, _components

    def _items(self) -> Sequence[LocusComponent]:
        return [LocusComponent(self._frame, component) for component in self._components]

    def _written(self, style: Text) -> str:
        return shown.locus(style, self._problem, self._roles, self._components)

    def _write(self, codec: Codec) -> Data:
        components = {"components": [_write_component(codec, c) for c in self._components]}
        return codec.write_problem(self._problem) | _write_roles(self._roles) | components

    def _read(self, codec: Codec, data: Data) -> None:
        self._problem, self._roles = codec.read_problem(data), _read_roles(codec, data)
        self._components = [_read_component(codec, part) for part in data["components"]]

    def _key(self) -> Hashable:
        return tuple(component.kind for component in self._components)

    def _agrees(self, other: Locus) -> bool:
        return list(self) == list(other)

    def _sympy_(self) -> Symbolic:
        return self.points()._sympy_()

    def _symbolic_(self, ring: object) -> Symbolic:
        return self.points()._symbolic_(ring)

    @limited()
    def points(self) -> SegmentUnion:
        """Return the points of all components, as one set.

        EXAMPLES::

            sage: from sage_mcgb import locus
            sage: locus("x = t, y = t^2", "x,y").points()
            x^2 - y = 0
        """
        found: list[Segment] = []
        for component in self._components:
            found += set_algebra.subtract([component.segment], found)
        return SegmentUnion._of(self._frame, found)

    @limited()
    def conditions(self) -> Alternatives:
        """Return the locus as symbolic relations. A point lies on it if all those of one list hold.

        SymPy's ``sympify`` gives the same as one Boolean.

        EXAMPLES::

            sage: from sage_mcgb import locus
            sage: locus("x = t, y = t^2", "x,y").conditions()
            [[x^2 - y == 0]]
        """
        return self.points().conditions()

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> Locus:
        """Return the locus for given values of some fixed parameters, or its slice at coordinates of the tracer.

        The first is computed anew, since the kinds may change. In a slice, each point keeps its kind.

        EXAMPLES::

            sage: from sage_mcgb import envelope
            sage: E = envelope("m*y = m^2*x + c", [], "x,y", parameters="c")
            sage: E.specialize({"c": 1})[0]
            normal: y^2 - 4*x = 0...
        """
        names, number = self._frame.ring.spec.parameters, self._roles.fixed
        left = slice_at(self._frame.ring, values).ring.spec.parameters
        roles = self._roles._replace(fixed=sum(name in left for name in names[:number]))
        chosen, problem = slice_of(self._problem, values)
        if len(left) - roles.fixed == len(names) - number:
            return answer(_Locus(roles), problem, read_limits(progress=False))
        if roles.fixed < number:
            raise ValueError("give the fixed parameters first, and the tracer in a second call")
        components = [
            Component(part, kind)
            for segment, kind in self._components
            for part in decomposition.canonical_components(chosen.segments([segment]))
        ]
        return Locus(problem, roles, components)

    @limited()
    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
        """Draw the real points of a plane locus. Each kind has a colour and a stroke of its own.

        INPUT:

        - the shared arguments

        OUTPUT: a Sage graphics object

        EXAMPLES::

            sage: from sage_mcgb import locus
            sage: locus("x*u = v, y = u, u^2 = v", "x,y").plot()
            Graphics object consisting of ... graphics primitives
        """
        return shown.plot(self._problem, self._components, ranges, options)


@dataclass(frozen=True)
class _Locus(WithValues[tuple[list[Component], bool], Locus]):
    goal = "locus"
    subject = DIMENSION
    step = staticmethod(loci.dimension_step)
    roles: Roles

    def sample_point(self, problem: Problem) -> None:
        """The parameters are the tracer, and a sample would seldom lie on its locus."""

    def conclude(self, problem: Problem, parts: list[Valued]) -> tuple[list[Component], bool]:
        return loci.components(problem, self.roles, parts)

    def result(
        self, problem: Problem, parts: list[Valued], outcome: tuple[list[Component], bool]
    ) -> Locus:
        components, has_left_out = outcome
        notes = (*problem.notes, _STUCK) if has_left_out else problem.notes
        return Locus(problem._replace(notes=notes), self.roles, components)

    def write_options(self, codec: Codec) -> Data:
        return _write_roles(self.roles)

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        return {"roles": _read_roles(codec, data)}


@entry_point
def locus(
    F: SystemInput,
    tracer: NamesInput | None = None,
    *,
    parameters: NamesInput | None = None,
    variables: NamesInput | None = None,
    mover: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    ideal: str | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> Locus:
    """Return the components of the set of tracer points for which a construction has a solution.

    INPUT:

    - ``F`` -- equations, in any form of :doc:`/input`. They may come with ``!=``, with angles, and with variables in
      denominators
    - ``parameters`` -- (optional) the names that stay fixed, such as a radius
    - ``variables`` -- (optional) the names that move, apart from the tracer; by default all that are not
      ``parameters``. If only these are given, the rest stay fixed
    - the shared arguments

    OUTPUT: a :class:`~sage_mcgb.Locus`

    ALGORITHM: the dimension by cases, and one elimination for each component; see :doc:`/ideals`

    EXAMPLES:

    The points at distance 1 from a point of a circle, on the line through it and (0, 2). Where the two points meet,
    the line is not determined, and that gives a small circle::

        sage: from sage_mcgb import locus
        sage: L = locus("u^2 + v^2 = 4, (y - 2)*u = x*(v - 2), (x - u)^2 + (y - v)^2 = 1", "x,y")
        sage: L[0]
        special: x^2 + y^2 - 4*y + 3 = 0
        sage: L[1].kind()
        'normal'
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(None, variables, "degrevlex", None, field, ideal)
    cast = Cast(tracer, mover, parameters)
    problem, roles = read_within(limits, lambda: read_locus(F, declared, cast, segment))[1]
    return answer(_Locus(roles), problem, limits)


@entry_point
def envelope(
    f: SystemInput,
    constraints: SystemInput = (),
    tracer: NamesInput | None = None,
    *,
    parameters: NamesInput | None = None,
    variables: NamesInput | None = None,
    mover: NamesInput | None = None,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> Locus:
    """Return the components of the envelope of a family of curves or hypersurfaces.

    It is the locus of the family and its constraints, with the largest minors of their Jacobian matrix.

    INPUT:

    - ``f`` -- the equation of a member, in the tracer and the variables
    - ``constraints`` -- equations among the variables, fewer than these are, in any form of :doc:`/input`
    - ``parameters`` -- (optional) the names that stay fixed, such as a radius
    - ``variables`` -- (optional) the names that pick a member; by default all but the tracer and the
      ``parameters``. If only these are given, the rest stay fixed
    - the shared arguments

    OUTPUT: a :class:`~sage_mcgb.Locus`

    EXAMPLES:

    A ladder of length 1 that slides down a wall touches an astroid::

        sage: from sage_mcgb import envelope
        sage: E = envelope("x*v + y*u = u*v", "u^2 + v^2 = 1", "x,y")
        sage: [C.kind() for C in E if (27/125, 64/125) in C.segment()]
        ['normal']
    """
    limits = read_limits(timeout, executor, processes, progress)
    declared = Declared(None, variables, "degrevlex", None, field)
    _, (problem, roles) = read_within(
        limits,
        lambda: read_envelope(f, constraints, declared, Cast(tracer, mover, parameters), segment),
    )
    return answer(_Locus(roles), problem, limits)
