"""Take what was read with spare names to the ring of the result.

There an angle has given way to its cosine and its sine, and the values of other functions are the first
variables, so that formulas express them by the user's own. Constants generate the number field.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from ..core.frame import Frame
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.rings.fields import about_generator
from ..core.rings.meanings import Kind, Meaning, name_for, unused_name
from ..core.rings.order import Order
from ..core.rings.polynomials import evaluated
from ..core.rings.protocols import Poly, Scalar
from ..core.sets import formulas
from ..core.sets.formulas import Formula, Quantified
from .constants import number_field
from .functions import Definer, Definition, with_new_names

T = TypeVar("T")


def _unused(stem: str, taken: set[str]) -> str:
    taken.add(name := unused_name(stem, taken))
    return name


def _meaning(definition: Definition, names: dict[int, str]) -> Meaning:
    if definition.angle >= 0:
        return Meaning(Kind(definition.kind), names[definition.angle])
    return Meaning(Kind.INVERSE if definition.kind == "inverse" else Kind.VALUE, definition.label)


class Renaming:
    """The map from the ring of a builder to the ``frame`` of the result, with ``notes`` and ``doubts`` for the user."""

    def __init__(self, builder: Definer, home: Frame) -> None:
        self.frame, self.notes, self.doubts = home, list(builder.notes), list(builder.doubts)
        self._source, definitions, spec = builder.ring, builder.definitions, home.ring.spec
        if self._source is home.ring and not builder.turns_of_pi:
            return
        taken, field = set(home.ring.positions), spec.field
        self._values: dict[int, Scalar] = {}
        if builder.question != "real" and (
            constants := {i: d.value for i, d in definitions.items() if d.kind == "constant"}
        ):
            field, images = number_field(list(constants.values()), partial(_unused, taken=taken))
            self._values = dict(zip(constants, images))
            self.notes += about_generator(field)
            self.notes += [
                f"{definitions[i].label} is {v}"
                for i, v in self._values.items()
                if field.degree() > 2
            ]
        angles, names = (
            builder.angles(),
            {self._source.positions[x]: x for x in home.ring.positions},
        )
        # The names under a quantifier leave no trace in the result, and so have no meaning for users.
        meanings: dict[str, Meaning] = {}
        for i, d in definitions.items():
            if i not in self._values and d.kind != "pi":
                meaning = None if d.angle in definitions else _meaning(d, names)
                names[i] = _unused(name_for(str(meaning or d.label)), taken)
                meanings |= {names[i]: meaning} if meaning else {}

        def own(given: Sequence[str]) -> list[int]:
            places = (self._source.positions[name] for name in given)
            return [j for i in places if i not in builder.turns_of_pi for j in angles.get(i, [i])]

        parameters = own(spec.parameters)
        variables = own(spec.variables)
        variables = [
            i for i in reversed(definitions) if i in names and i not in variables + parameters
        ] + variables

        def order(given: Order, old: Sequence[str], new: Sequence[int]) -> Order:
            return given if [names[i] for i in new] == list(old) else orders.default(len(new))

        groups = tuple(names[i] for i in variables), tuple(names[i] for i in parameters)
        blocks = (
            order(spec.order, spec.variables, variables),
            order(spec.parameter_order, spec.parameters, parameters),
        )
        self.frame = Frame(
            BlockRing(RingSpec(field, *groups, *blocks, tuple(meanings.items()), spec.symbols))
        )
        self._kept = variables + parameters
        self._padding = () if variables else (0,)

    def polynomial(self, poly: Poly) -> Poly:
        """Return a polynomial in the ring of the result."""
        if (ring := self.frame.ring) is self._source:
            return poly
        table = evaluated(poly, self._values, self._kept, ring.field)
        return ring.work({self._padding + e: c for e, c in table.items()})

    def formula(self, formula: Formula) -> Formula:
        """Return a formula in the ring of the result."""
        if isinstance(formula, formulas.Atom):
            return formulas.atom(self.polynomial(formula.poly), formula.signs)
        if isinstance(formula, formulas.Junction):
            return formulas.junction(formula.is_and, map(self.formula, formula.parts))
        names = tuple(map(self._kept.index, formula.names))
        return Quantified(formula.is_exists, names, self.formula(formula.body))


def read_with_functions(
    home: Frame, question: str, is_field_open: bool, read: Callable[[Definer], T]
) -> tuple[Definer, Renaming, T]:
    """Return the builder with which something was read, the way to the ring of the result, and what was read."""
    builder, found = with_new_names(home.ring, question, is_field_open, read)
    return builder, Renaming(builder, home), found
