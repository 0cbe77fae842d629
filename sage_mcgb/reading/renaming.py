"""Take what was read with spare names to the ring of the result.

There an angle has given way to its cosine and its sine, and the values of other functions are the first
variables, so that formulas express them by the user's own. Constants generate the number field.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from ..core.frame import Frame
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.rings.fields import Field
from ..core.rings.order import Order
from ..core.rings.polynomials import evaluated
from ..core.rings.singular import Poly
from ..core.sets import formulas
from ..core.sets.formulas import Formula, Quantified
from .functions import MAX_CONSTANT_DEGREE, Definer


def _unused(stem: str, taken: set[str]) -> str:
    name = next(name for k in count() if (name := stem + "_" * k) not in taken)
    taken.add(name)
    return name


def _number_field(values: Sequence[Any], taken: set[str]) -> tuple[Field, list[Any], str]:
    """Return an embedded field for some numbers of ``QQbar``, those numbers in it, and a remark."""
    from sage.rings.number_field.number_field import NumberField, QuadraticField
    from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics

    for k in range(2, len(values) + 1):
        if number_field_elements_from_algebraics(values[: k - 1])[0].degree() > MAX_CONSTANT_DEGREE:
            raise ValueError(
                f"the constants generate a field of degree over {MAX_CONSTANT_DEGREE}, which is the limit"
            )
    plain, elements, into = number_field_elements_from_algebraics(values, minimal=True)
    if plain.degree() == 2:
        d = _squarefree(plain.polynomial().discriminant().numerator())
        field = QuadraticField(d, _unused("I" if d == -1 else f"sqrt{d}".replace("-", "m"), taken))
        root = QQbar(d).sqrt()
        parts = ((v.minpoly(), v) for v in values)
        images = [-line[1] / 2 + QQ((v + line[1] / 2) / root) * field.gen() for line, v in parts]
        return field, images, "" if d == -1 else f"{field.gen()} stands for sqrt({d})"
    theta = QQbar(into(plain.gen()))
    field = NumberField(
        plain.polynomial(), _unused("theta", taken), embedding=AA(theta) if theta in AA else theta
    )
    near = theta.real().n(40) if theta in AA else theta.n(40)
    return (
        field,
        [field(e.list()) for e in elements],
        f"{field.gen()} is the root near {near} of {plain.polynomial().change_variable_name(str(field.gen()))}",
    )


def _squarefree(number: Any) -> Any:
    """Divide an integer by the squares of its small prime factors."""
    factors = number.factor(limit=10**5)
    return factors.unit() * prod(p for p, k in factors if k % 2)


class Renaming:
    """The map from the ring of a builder to the ``frame`` of the result, with ``notes`` for the user."""

    def __init__(self, builder: Definer, home: Frame) -> None:
        self.frame, self.notes = home, list(builder.notes)
        self._source, definitions, spec = builder.ring, builder.definitions, home.ring.spec
        if self._source is home.ring and not builder.turns_of_pi:
            return
        taken, field = set(home.ring.positions), spec.field
        self._values: dict[int, Any] = {}
        if builder.question != "real" and (
            constants := {i: d.value for i, d in definitions.items() if d.kind == "constant"}
        ):
            field, images, remark = _number_field(list(constants.values()), taken)
            self._values = dict(zip(constants, images))
            self.notes += [remark] * bool(remark)
            self.notes += [
                f"{definitions[i].label} is {v}"
                for i, v in self._values.items()
                if field.degree() > 2
            ]
        angles, names = (
            builder.angles(),
            {self._source.positions[x]: x for x in home.ring.positions},
        )
        for i, d in definitions.items():
            if i not in self._values and d.kind != "pi":
                is_angle = d.angle >= 0 and d.angle not in definitions
                names[i] = _unused(
                    f"{d.kind}_{names[d.angle]}" if is_angle else f"{d.kind}_{i}", taken
                )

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
        labels = tuple(
            (names[i], d.label)
            for i, d in definitions.items()
            if i in names and d.angle not in definitions
        )
        self.frame = Frame(BlockRing(RingSpec(field, *groups, *blocks, labels)))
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
