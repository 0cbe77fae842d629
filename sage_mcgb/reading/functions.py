"""Let the value of a function stand for a new name, with conditions that define it.

An angle t becomes cos(t) and sin(t) on the unit circle. A square root of f becomes w with w² = f and
w ≥ 0, and likewise for other roots, ``abs``, ``min`` and ``max``. An algebraic constant becomes a name
with its minimal polynomial. The input is read in a ring with spare variables for these names.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from functools import reduce
from typing import Any, NamedTuple, TypeVar

from sage.rings.rational_field import QQ

from ..algorithms.real.rationals import pinned_to
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import is_real
from ..core.rings.polynomials import evaluated, occurring, terms
from ..core.rings.singular import Poly
from ..core.sets.formulas import NEGATIVE, POSITIVE, TRUE, ZERO, Formula, all_of, atom
from .arithmetic import FRACTIONAL_POWER, Builder, Refusal, Value, check_degree
from .vocabulary import PI

T = TypeVar("T")

#: More new names than this, or a constant of a higher degree, are past the limit on size.
MAX_NAMES, MAX_CONSTANT_DEGREE = 256, 64


class Definition(NamedTuple):
    """What a new name stands for. The relations hold for exactly one real value wherever ``domain`` does.

    ``kind`` is "cos" or "sin" of the name at position ``angle``, "constant" with its ``value``, "pi",
    "bound" by a quantifier, "inverse", or "function".
    """

    kind: str
    label: str
    relations: Formula = TRUE
    domain: Formula = TRUE
    value: Any = None
    angle: int = -1


class _OutOfNames(Exception):
    """The ring has too few spare variables."""


class Definer(Builder):
    """A builder that takes functions. ``question`` is "basis", "complex" or "real"."""

    def __init__(self, home: BlockRing, spare: int, question: str, is_field_open: bool) -> None:
        names = (*home.spec.variables, *(f"spare {i}" for i in range(spare)))
        order = orders.default(len(names))
        super().__init__(
            BlockRing(home.spec._replace(variables=names, order=order)) if spare else home,
            question != "basis",
        )
        self.home, self.question, self._is_field_open = home, question, is_field_open
        self.definitions: dict[int, Definition] = {}
        #: The new names in the order of their use, so that a relation can tell which it has needed.
        self.used: list[int] = []
        self.turns_of_pi: set[int] = set()
        self._spare = list(range(len(home.spec.variables), len(names)))
        self._known: dict[Hashable, int] = {}

    def defined_as(self, key: Hashable, define: Callable[[Poly], Definition]) -> Value:
        """Return the new name for something, which is defined on its first use."""
        if key not in self._known:
            if not self._spare:
                raise _OutOfNames
            i = self._known[key] = self._spare.pop(0)
            self.definitions[i] = define(self.ring.work.gen(i))
        self.used.append(self._known[key])
        return self.polynomial(self.ring.work.gen(self._known[key]))

    def _number_in(self, poly: Poly) -> Any:
        """Return a polynomial in the constants as an element of ``QQbar``; ``None`` for any other."""
        from sage.rings.qqbar import QQbar

        values = {i: d.value for i, d in self.definitions.items() if d.kind == "constant"}
        if not set(occurring(poly)) <= set(values) or self.ring.field.characteristic():
            return None
        try:
            return QQbar(evaluated(poly, values, (), QQbar).get((), 0))
        except (TypeError, ValueError):  # the field is not embedded
            return None

    def _as_number(self, value: Value) -> Any:
        above, below = self._number_in(value.numerator), self._number_in(value.denominator)
        return None if above is None or below is None else above / below

    def _is_variable(self, poly: Poly) -> bool:
        return any(poly.degrees()[: len(self.home.spec.variables)])

    def inverse(self, value: Value) -> Value:
        if self.definitions and self._number_in(value.numerator) == 0:
            raise Refusal("division by zero; correct the denominator")
        return super().inverse(value)

    def constant(self, value: Any, shown: str) -> Value:
        from sage.rings.qqbar import AA, QQbar

        if shown in PI and (self._spare or self._known or self._is_field_open):
            return self.defined_as("pi", lambda _: Definition("pi", "pi"))
        try:
            number = QQbar(value)
        except (TypeError, ValueError, NotImplementedError):
            return super().constant(value, shown)
        if number in QQ:
            return self.number(QQ(number))
        if self.ring.field is not QQ or not self._is_field_open:
            return super().constant(
                value
                if value.parent() is not QQbar or QQbar.has_coerce_map_from(self.ring.field)
                else value.radical_expression(),
                shown,
            )
        if number.imag() and self.question == "real":
            raise Refusal(f"{shown} is not real, and this question is about real numbers")
        return self.defined_as(
            number,
            lambda w: Definition(
                "constant", shown, TRUE if number.imag() else pinned_to(w, AA(number)), value=number
            ),
        )

    def _require_functions(self, shown: str, advice: str) -> None:
        if self.question == "basis":
            raise Refusal(f"{advice}; solve_parametric takes {shown} as it stands")

    def _function(
        self, key: Hashable, shown: str, define: Callable[[Poly], tuple[Formula, Formula]]
    ) -> Value:
        if not is_real(self.ring.field):
            raise Refusal(f"{shown} needs real coefficients, and these lie in {self.ring.field}")
        if self.question == "complex":
            self.notes[
                f"complex answers take every branch of {shown}, and real answers the usual one"
            ] = None
        return self.defined_as(key, lambda w: Definition("function", shown, *define(w)))

    def root(self, base: Value, degree: int, shown: str) -> Value:
        above, below = base.numerator, base.denominator
        if (number := self._as_number(base)) is not None:
            constants = [d.value for d in self.definitions.values() if d.kind == "constant"]
            if (
                degree
                * reduce(int.__mul__, (int(c.degree()) for c in constants if number not in QQ), 1)
                > MAX_CONSTANT_DEGREE
            ):
                raise Refusal(
                    f"the degree of {shown} is above the limit of {MAX_CONSTANT_DEGREE} for a constant"
                )
            is_negative = degree % 2 and not number.imag() and number.real() < 0
            return self.constant(
                -(-number).nth_root(degree) if is_negative else number.nth_root(degree), shown
            )
        self._require_functions(shown, FRACTIONAL_POWER)
        check_degree(degree + base.degree)

        def define(w: Poly) -> tuple[Formula, Formula]:
            equation = atom(w**degree * below - above, ZERO)
            if degree % 2:
                return equation, TRUE
            return all_of(equation, atom(w, POSITIVE | ZERO)), atom(above * below, POSITIVE | ZERO)

        return self._function((above, below, degree), shown, define)

    def _extreme(self, first: Value, second: Value, signs: int, shown: str) -> Value:
        """Return the larger or the smaller of two values: the one w whose differences have some signs."""
        numbers = [self._as_number(value) for value in (first, second)]
        if all(number is not None and not number.imag() for number in numbers):
            return (
                first
                if (numbers[0].real() >= numbers[1].real()) == bool(signs & POSITIVE)
                else second
            )
        self._require_functions(shown, f"{shown} is not a polynomial")

        def define(w: Poly) -> tuple[Formula, Formula]:
            gaps = [w * value.denominator - value.numerator for value in (first, second)]
            sides = (
                atom(gap * value.denominator, signs) for gap, value in zip(gaps, (first, second))
            )
            return all_of(atom(self._times(gaps[0], gaps[1], 0), ZERO), *sides), TRUE

        return self._function((first[:2], second[:2], signs), shown, define)

    def _turn(self, i: int, multiple: Any, shown: str) -> tuple[Value, Value]:
        """Return the cosine and the sine of a multiple of the name at a position, or of π."""
        known = self.definitions.get(i)
        name = known.label if known else next(x for x, j in self.ring.positions.items() if j == i)
        if name in PI:
            from sage.rings.qqbar import QQbar

            if multiple.denominator() > MAX_CONSTANT_DEGREE:
                raise Refusal(
                    f"the degree of {shown} is above the limit of {MAX_CONSTANT_DEGREE} for a constant"
                )
            self.turns_of_pi.add(i)
            z = QQbar.zeta(2 * multiple.denominator()) ** multiple.numerator()
            return self.constant(QQbar(z.real()), f"cos({multiple}*pi)"), self.constant(
                QQbar(z.imag()), f"sin({multiple}*pi)"
            )
        if (known and known.kind != "bound") or multiple.denominator() != 1:
            raise Refusal(_not_an_angle(shown))
        self._require_functions(shown, f"{shown.partition('(')[0]} is a function, not a polynomial")
        check_degree(abs(multiple))
        cosine = self.defined_as(("cos", i), lambda _: Definition("cos", f"cos({name})", angle=i))
        once = (
            cosine,
            self.defined_as(("sin", i), lambda _: Definition("sin", f"sin({name})", angle=i)),
        )
        found = self.number(QQ(1)), self.number(QQ(0))
        for digit in bin(abs(int(multiple)))[2:]:
            found = self._added(found, found)
            found = self._added(found, once) if digit == "1" else found
        return found[0], self.negative(found[1]) if multiple < 0 else found[1]

    def _added(self, first: Sequence[Value], second: Sequence[Value]) -> tuple[Value, Value]:
        """Apply the addition theorems to two pairs of a cosine and a sine."""
        (c, s), (d, t), times = first, second, self.product
        return self.sum([times(c, d), self.negative(times(s, t))]), self.sum(
            [times(s, d), times(c, t)]
        )

    def _trigonometric(self, function: str, angle: Value, shown: str) -> Value:
        found = self.number(QQ(1)), self.number(QQ(0))
        for e, c in terms(angle.numerator):
            if (
                sum(e) != 1
                or not angle.denominator.is_one()
                or c not in QQ
                or self.ring.field.characteristic()
            ):
                raise Refusal(_not_an_angle(shown))
            found = self._added(found, self._turn(list(e).index(1), QQ(c), shown))
        if function == "tan":
            return self.product(found[1], self.inverse(found[0]))
        return found[function == "sin"]

    def applied(self, function: str, arguments: Sequence[Value], shown: str) -> Value:
        if function in ("min", "max"):
            signs = ZERO | (POSITIVE if function == "max" else NEGATIVE)
            return reduce(lambda a, b: self._extreme(a, b, signs, shown), arguments)
        if len(arguments) != 1:
            raise Refusal(f"{function} takes one argument")
        (value,) = arguments
        if function == "abs":
            number = self._as_number(value)
            if number is not None and number.imag():
                return self.constant(number.parent()(abs(number)), shown)
            return self._extreme(value, self.negative(value), POSITIVE | ZERO, shown)
        if function in ("sqrt", "cbrt"):
            return self.root(value, 2 if function == "sqrt" else 3, shown)
        return self._trigonometric(function, value, shown)

    def angles(self) -> dict[int, list[int]]:
        """Return the position of each angle, with those of its cosine and its sine."""
        found: dict[int, list[int]] = {}
        for i, definition in self.definitions.items():
            if definition.angle >= 0:
                found.setdefault(definition.angle, []).append(i)
        return found

    def circle(self, angle: int) -> Poly:
        """Return cos² + sin² − 1 for the angle at a position."""
        return sum(self.ring.work.gen(i) ** 2 for i in self.angles()[angle]) - 1

    def check_bare(self, polys: Collection[Poly]) -> None:
        """Refuse an angle, or π, that occurs outside the trigonometric functions."""
        names = {i for poly in polys for i in occurring(poly)}
        for i in sorted(names & self.angles().keys()):
            name = self.definitions[self.angles()[i][0]].label[4:-1]
            raise ValueError(
                f"the angle {name} also occurs outside sin, cos and tan; that makes the problem "
                f"transcendental, and no polynomial method solves it. Bound cos({name}) and sin({name}) instead"
            )
        if any(
            i in self.turns_of_pi or (i in self.definitions and self.definitions[i].kind == "pi")
            for i in names
        ):
            raise ValueError(
                "the constant pi is transcendental, and is read only inside sin, cos and tan; put a "
                "parameter in its place, and read the answer at that value"
            )


def _not_an_angle(shown: str) -> str:
    return (
        f"{shown} is not a polynomial in the cosines and sines of the angles; inside sin, cos and tan, "
        "write an integer combination of names, plus a rational multiple of pi"
    )


def with_new_names(
    home: BlockRing, question: str, is_field_open: bool, read: Callable[[Definer], T]
) -> tuple[Definer, T]:
    """Return what a function reads, and its builder, which has as many spare names as that takes."""
    spare = 0
    while spare <= MAX_NAMES:
        try:
            return (builder := Definer(home, spare, question, is_field_open)), read(builder)
        except _OutOfNames:
            spare = 4 * spare or 4
    raise ValueError(
        f"the functions and bound names here need over {MAX_NAMES} new names, which is the limit"
    )
