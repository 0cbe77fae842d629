"""Let the value of a function stand for a new name, with conditions that define it.

An angle t becomes cos(t) and sin(t) on the unit circle. A square root of f becomes w with w² = f and
w ≥ 0, and likewise for other roots, ``abs``, ``min`` and ``max``. An algebraic constant becomes a name
with its minimal polynomial. The input is read in a ring with spare variables for these names.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from contextlib import suppress
from functools import partial, reduce
from typing import Any, NamedTuple, TypeVar

from sage.rings.rational_field import QQ

from ..algorithms.real.rationals import only_value
from ..core.frame import Frame
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import generator_name, is_real
from ..core.rings.maps import terms
from ..core.rings.meanings import unused_name
from ..core.rings.polynomials import evaluated, occurring
from ..core.rings.protocols import Poly, Scalar
from ..core.sets.formulas import (
    NEGATIVE,
    NONZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Formula,
    all_of,
    any_of,
    atom,
    negation,
)
from . import constants
from .arithmetic import FRACTIONAL_POWER, Builder, Refusal, Value, check_degree
from .items import Item, relation
from .vocabulary import PI

T = TypeVar("T")

#: More new names than this are past the limit on size.
MAX_NAMES = 256


class Definition(NamedTuple):
    """What a new name stands for. The relations hold for exactly one real value wherever ``domain`` does.

    ``kind`` is "cos" or "sin" of the name at position ``angle``, "constant" with its ``value``, "pi",
    "bound" by a quantifier, "inverse", or "function". Each complex branch of a function is a root of its
    ``equation``, wherever its arguments have ``no_poles``.
    """

    kind: str
    label: str
    relations: Formula = TRUE
    domain: Formula = TRUE
    value: Any = None
    angle: int = -1
    equation: Formula = TRUE
    no_poles: Formula = TRUE

    def real_value(self, w: Poly, is_defined: bool) -> Formula:
        """Return conditions that leave the name w one real value, which is zero outside the domain."""
        return self.relations if is_defined else _zero_unless(self.domain, self.relations, w)

    def complex_values(self, w: Poly, is_defined: bool) -> Formula:
        """Return conditions that leave the name w the value of each branch, and zero at a pole."""
        return self.equation if is_defined else _zero_unless(self.no_poles, self.equation, w)


def _zero_unless(condition: Formula, otherwise: Formula, w: Poly) -> Formula:
    return any_of(all_of(condition, otherwise), all_of(negation(condition), atom(w, ZERO)))


class _OutOfNames(Exception):
    """The ring has too few spare variables."""


class Definer(Builder):
    """A builder that takes functions.

    ``question`` is "basis", "segment", "matrix", "complex" or "real". The last two take all functions. A segment
    and a matrix take the cosines and the sines of parameters, and a basis takes constants alone.
    """

    def __init__(self, home: BlockRing, spare: int, question: str, is_field_open: bool) -> None:
        names = (*home.spec.variables, *(f"spare {i}" for i in range(spare)))
        order = orders.default(len(names))
        super().__init__(
            BlockRing(home.spec._replace(variables=names, order=order)) if spare else home,
            question in ("complex", "real"),
        )
        self.home, self.question, self._is_field_open = home, question, is_field_open
        self.definitions: dict[int, Definition] = {}
        #: The new names in the order of their use, so that a relation can tell which it has needed.
        self.used: list[int] = []
        self.turns_of_pi: set[int] = set()
        self._spare = list(range(len(home.spec.variables), len(names)))
        self._known: dict[Hashable, int] = {}
        self._checked: set[tuple[int, ...]] = set()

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
        self.check_constants(poly)
        try:
            return QQbar(evaluated(poly, values, (), QQbar).get((), 0))
        except (TypeError, ValueError):  # the field is not embedded
            return None

    def check_constants(self, *polys: Poly) -> None:
        """Refuse polynomials whose constants together generate too large a field."""
        known = (i for i, d in self.definitions.items() if d.kind == "constant")
        own = tuple(i for i in known if any(poly.degrees()[i] for poly in polys))
        if own[1:] and own not in self._checked:
            if constants.is_too_large([self.definitions[i].value for i in own]):
                raise Refusal(constants.TOO_LARGE)
            self._checked.add(own)

    def _as_number(self, value: Value) -> Any:
        above, below = self._number_in(value.numerator), self._number_in(value.denominator)
        return None if above is None or below is None else above / below

    def has_variables(self, poly: Poly) -> bool:
        return any(poly.degrees()[: len(self.home.spec.variables)])

    def name(self, *spellings: str) -> Value:
        ring = self.ring
        is_taken = "I" in (*ring.positions, *self.bound, generator_name(ring.field))
        if spellings[0] != "I" or is_taken or ring.field.characteristic():
            return super().name(*spellings)
        from sage.rings.qqbar import QQbar

        self.notes["I is read as the imaginary unit, since it is not among the names"] = None
        return self.constant(QQbar.gen(), "I")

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
                "constant",
                shown,
                TRUE if number.imag() else only_value(w, AA(number)),
                value=number,
            ),
        )

    def _require_functions(self, shown: str, advice: str) -> None:
        if not self.general:
            raise Refusal(f"{advice}; solve_parametric takes {shown} as it stands")

    def _function(self, key: Hashable, shown: str, define: Callable[[Poly], Definition]) -> Value:
        if not is_real(self.ring.field):
            raise Refusal(f"{shown} needs real coefficients, and these lie in {self.ring.field}")
        if self.question == "complex":
            note = f"complex answers take every branch of {shown} as a solution of its own"
            self.notes[f"{note}, and real answers the usual one"] = None
        return self.defined_as(key, define)

    def _root_of_number(self, number: Any, degree: int, shown: str, is_principal: bool) -> Value:
        if degree * number.degree() > constants.MAX_DEGREE:
            raise Refusal(
                f"the degree of {shown} is above the limit of {constants.MAX_DEGREE} for a constant"
            )
        if is_principal or degree % 2 == 0 or number.imag() or number.real() >= 0:
            return self.constant(number.nth_root(degree), shown)
        if not shown.startswith("cbrt"):
            self.notes[f"{shown} is read as the real root"] = None
        return self.constant(-(-number).nth_root(degree), shown)

    def root(self, base: Value, degree: int, shown: str, is_principal: bool = False) -> Value:
        above, below = base.numerator, base.denominator
        if (number := self._as_number(base)) is not None:
            return self._root_of_number(number, degree, shown, is_principal)
        self._require_functions(shown, FRACTIONAL_POWER)
        check_degree(degree + base.degree)
        if is_principal and degree % 2:
            doubt = (
                f"in real answers, {shown} is the real root of a negative number too, whereas the "
                "program that it comes from takes a complex one; to settle that, write it with cbrt "
                "or as our text, or declare the radicand nonnegative"
            )
            self.doubts[doubt] = None

        def define(w: Poly) -> Definition:
            equation, no_poles = atom(w**degree * below - above, ZERO), atom(below, NONZERO)
            relations, domain = equation, no_poles
            if degree % 2 == 0:
                relations = all_of(equation, atom(w, POSITIVE | ZERO))
                domain = all_of(no_poles, atom(above * below, POSITIVE | ZERO))
            return Definition(
                "function", shown, relations, domain, equation=equation, no_poles=no_poles
            )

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

        def define(w: Poly) -> Definition:
            denominators = first.denominator, second.denominator
            gaps = [w * value.denominator - value.numerator for value in (first, second)]
            sides = (atom(gap * below, signs) for gap, below in zip(gaps, denominators))
            equation = atom(self._times(gaps[0], gaps[1], 0), ZERO)
            no_poles = all_of(*(atom(below, NONZERO) for below in denominators))
            relations = all_of(equation, *sides)
            return Definition(
                "function", shown, relations, no_poles, equation=equation, no_poles=no_poles
            )

        return self._function((first[:2], second[:2], signs), shown, define)

    def _name_at(self, i: int) -> str:
        if i in self.definitions:
            return self.definitions[i].label
        return next(name for name, j in self.ring.positions.items() if j == i)

    def _at_a_turn_of_pi(self, function: str, i: int, multiple: Scalar, shown: str) -> Value:
        """Return the cosine or the sine of a rational multiple of π, whose name has some position."""
        from sage.rings.qqbar import QQbar

        if multiple.denominator() > constants.MAX_DEGREE:
            raise Refusal(
                f"the degree of {shown} is above the limit of {constants.MAX_DEGREE} for a constant"
            )
        self.turns_of_pi.add(i)
        z = QQbar.zeta(2 * multiple.denominator()) ** multiple.numerator()
        value = z.real() if function == "cos" else z.imag()
        return self.constant(QQbar(value), f"{function}({multiple}*pi)")

    def _turn(self, i: int, multiple: Any, shown: str) -> tuple[Value, Value]:
        """Return the cosine and the sine of a multiple of the name at a position, or of π."""
        known, name = self.definitions.get(i), self._name_at(i)
        if name in PI:
            cosine = self._at_a_turn_of_pi("cos", i, multiple, shown)
            return cosine, self._at_a_turn_of_pi("sin", i, multiple, shown)
        if (known and known.kind != "bound") or multiple.denominator() != 1:
            raise Refusal(_not_an_angle(shown))
        if self.question not in ("segment", "matrix") or name not in self.home.spec.parameters:
            function = shown.partition("(")[0]
            self._require_functions(shown, f"{function} is a function, not a polynomial")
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
            i = list(e).index(1)
            if self._name_at(i) in PI and angle.numerator.is_term() and function != "tan":
                return self._at_a_turn_of_pi(function, i, QQ(c), shown)
            found = self._added(found, self._turn(i, QQ(c), shown))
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
        return self.ring.work.sum(self.ring.work.gen(i) ** 2 for i in self.angles()[angle]) - 1

    def check_bare(self, polys: Collection[Poly]) -> None:
        """Refuse an angle, or π, that occurs outside the trigonometric functions."""
        names = {i for poly in polys for i in occurring(poly)}
        for i in sorted(names & self.angles().keys()):
            name = self._name_at(i)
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


def constants_in(items: Sequence[Item], home: BlockRing) -> list[tuple[Any, str]]:
    """Return the irrational constants in some items, each with its text. An item that is faulty has none.

    The field of a problem must hold those of all its arguments, so they are collected before any is read in earnest.
    """

    def read(builder: Definer) -> None:
        for item in items:
            with suppress(ValueError):
                relation(item, builder)

    if home.field is not QQ or not items:
        return []
    definitions = with_new_names(home, "complex", True, read)[0].definitions.values()
    return [(d.value, d.label) for d in definitions if d.kind == "constant"]


def frame_with_constants(frame: Frame, items: Sequence[Item]) -> Frame:
    """Return a frame whose field holds the constants in some items: the given one, if it does."""
    if not (found := constants_in(items, frame.ring)):
        return frame
    spec = frame.ring.spec
    name = partial(unused_name, taken=spec.printed_names())
    field, _ = constants.number_field([value for value, _ in found], name)
    return Frame(BlockRing(spec._replace(field=field)))
