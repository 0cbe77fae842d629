"""Build polynomials from users' expressions, within limits that keep every refusal quick."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from decimal import Context, Decimal
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import embedding, generator_name, is_name
from ..core.rings.protocols import Field, Poly, Scalar

MAX_DEGREE = 32_767
MAX_BITS = 1_000_000
MAX_WORK = 2_000_000
_SOLVE = "solve_parametric takes this among its equations, as it stands"
NONZERO_ADVICE = (
    f"{_SOLVE}. For a basis, keep g nonzero by the equation t*g = 1 in a new variable t"
)
NO_INEQUALITIES = f"inequalities have no meaning over a closed field; {_SOLVE}"
FRACTIONAL_POWER = (
    "a fractional power is not a polynomial; use a new name r and an equation such as r^2 = x"
)


class Refusal(ValueError):
    """A cause and a remedy, to which the caller adds the place."""


class Value(NamedTuple):
    """A quotient, with bounds on its degree and its numbers."""

    numerator: Poly
    denominator: Poly
    degree: int
    bits: int


def check_degree(degree: int) -> None:
    """Refuse a degree that Singular cannot hold."""
    if degree > MAX_DEGREE:
        raise Refusal(
            f"an exponent or degree is above the limit of {MAX_DEGREE:,}, which Singular cannot "
            "hold; use a new name for the large power"
        )


def check_bits(bits: int) -> None:
    """Refuse a number that is too long."""
    if bits > MAX_BITS:
        raise Refusal(
            f"a number here may exceed the limit of {MAX_BITS:,} bits; make it a parameter"
        )


def short_decimal(value: object) -> tuple[Scalar, str] | None:
    """Return the decimal of few digits that rounds to an inexact real number, and its text, if there is one.

    It may have a fifth as many digits as the number has bits, so that a chance match is most unlikely.
    """
    from sage.rings.real_double import RealDoubleElement
    from sage.rings.real_mpfr import RealField, RealNumber

    if not isinstance(value, (float, RealDoubleElement, RealNumber)):
        return None
    number = RealField(value.prec() if isinstance(value, RealNumber) else 53)(value)
    if number.is_NaN() or number.is_infinity():
        return None
    exact, digits = number.exact_rational(), int(number.prec()) // 5
    check_bits(exact.height().nbits())
    rounded = Context(prec=max(digits, 1)).divide(
        Decimal(int(exact.numerator())), int(exact.denominator())
    )
    found = QQ(rounded.as_integer_ratio())
    return (
        (found, f"{rounded.normalize():{'f' if abs(rounded.adjusted()) < 10 else 'e'}}")
        if number.parent()(found) == number
        else None
    )


def scalar(value: Scalar, field: Field) -> Scalar:
    """Return an exact Sage number as an element of a field."""
    parent = value.parent()
    if parent is field:
        return value
    try:
        if parent is ZZ or parent is QQ or parent.characteristic() == field.characteristic():
            return field(value)
    except ZeroDivisionError:
        raise Refusal(f"{value} has a denominator that is zero in {field}") from None
    except (TypeError, ValueError):
        if field.characteristic():
            return embedding(parent, field)(value)
    raise Refusal(f"the number {value} does not lie in {field}; pass a field= that holds it")


class Builder:
    """Arithmetic on values. ``divisors`` collects what must be nonzero for them to be defined.

    Only a ``general`` one takes inequalities, and variables in denominators.
    """

    def __init__(self, ring: BlockRing, general: bool = False) -> None:
        self.ring, self.general = ring, general
        #: Remarks on how the input was read, and warnings about a second likely reading.
        self.notes: dict[str, None] = {}
        self.doubts: dict[str, None] = {}
        #: The positions of the names that a quantifier binds.
        self.bound: dict[str, int] = {}
        self.divisors: list[Poly] = []
        self.defined: dict[Any, Any] = {}  # the values of what a script names
        self._one = ring.work.one()
        self._work_left = MAX_WORK

    def allow(self, symbols: int) -> None:
        """Raise the budget in step with the input, so that written-out polynomials always pass."""
        self._work_left += 8 * symbols

    def polynomial(self, poly: Poly, bits: int = 0) -> Value:
        """Return the value of a polynomial."""
        return Value(poly, self._one, max(poly.total_degree(std_grading=True), 0), bits)

    def exact(self, value: Any) -> Any:
        """Return an exact number as it is, and a float as the short decimal that it plainly is."""
        if not isinstance(value, float) and value.parent().is_exact():
            return value
        if (found := short_decimal(value)) is None:
            raise Refusal(
                f"the number {value} is inexact, and no short decimal; write it as a fraction such as "
                "1/10, or give the polynomial as a string, in which decimals are read exactly"
            )
        self.notes[f"the float {found[1]} is read as the exact decimal {found[0]}"] = None
        return found[0]

    def applied(self, function: str, arguments: Sequence[Value], shown: str) -> Value:
        """Return the value of one of the functions that are read. ``shown`` is the call as it was written."""
        raise Refusal(
            f"{function} is a function, and here only polynomials are read; use a new name for {shown}"
        )

    def root(self, base: Value, degree: int, shown: str, is_principal: bool = False) -> Value:
        """Return a root. An odd root of a negative number is real, unless the principal one is meant."""
        raise Refusal(FRACTIONAL_POWER)

    def constant(self, value: Scalar, shown: str) -> Value:
        """Return the value of an irrational constant: a symbolic expression, or an element of ``QQbar``."""
        field = self.ring.field
        if field is not QQ and not field.characteristic():
            with suppress(TypeError, ValueError, AttributeError):
                return self.number(field(value))
        raise Refusal(
            f"the constant {shown} does not lie in {field}; put a parameter in its place, or pass a "
            "field= that holds it"
        )

    def has_variables(self, poly: Poly) -> bool:
        """Tell whether a polynomial holds one of the user's variables."""
        return self.ring.has_variables(poly)

    def number(self, value: Any) -> Value:
        """Return the value of a Sage number."""
        constant = scalar(self.exact(value), self.ring.field)
        bits = constant.height().nbits() if self.ring.field is QQ else len(str(constant))
        return Value(self.ring.work(constant), self._one, 0, int(bits))

    def name(self, *spellings: str) -> Value:
        """Return the value of a variable, a parameter or the generator of the field."""
        ring = self.ring
        for name in spellings:
            if name in self.bound:
                return self.polynomial(ring.work.gen(self.bound[name]))
            if name in ring.positions:
                return Value(ring.work.gen(ring.positions[name]), self._one, 1, 0)
            if name == generator_name(ring.field):
                return self.number(ring.field.gen())
        name, known = spellings[0], ", ".join(filter(is_name, ring.positions)) or "none"
        if 1 < len(name) < 9 and all(letter in ring.positions for letter in name):
            remedy = f"for a product write {'*'.join(name)}"
        else:
            remedy = "correct it, or list it among the variables or the parameters"
        raise Refusal(f"the name {name[:40]!r} is not declared (declared: {known}); {remedy}")

    def _times(self, first: Poly, second: Poly, bits: int) -> Poly:
        if first is self._one or second is self._one:
            return second if first is self._one else first
        cost = first.number_of_terms() * second.number_of_terms() * (1 + bits // 256)
        self._work_left -= cost
        if self._work_left < 0:
            raise Refusal(
                "expanding this is past the limit on work for text and symbolic input; "
                "expand it in a Sage polynomial ring and pass the polynomial"
            )
        return first * second

    def _bounds(self, degree: int, bits: int) -> tuple[int, int]:
        check_degree(degree)
        if self.ring.field.characteristic():
            return degree, 0
        check_bits(bits)
        return degree, bits

    def negative(self, value: Value) -> Value:
        """Return −value."""
        return value._replace(numerator=-value.numerator)

    def _add(self, a: Value, b: Value) -> Value:
        if a.denominator is b.denominator or a.denominator == b.denominator:
            degree, bits = max(a.degree, b.degree), max(a.bits, b.bits) + 1
            return Value(a.numerator + b.numerator, a.denominator, degree, bits)
        common = a.denominator.gcd(b.denominator)
        left, right = b.denominator // common, a.denominator // common
        raised = (v.degree + f.total_degree(std_grading=True) for v, f in ((a, left), (b, right)))
        degree, bits = self._bounds(max(raised), a.bits + b.bits + 1)
        total = self._times(a.numerator, left, bits) + self._times(b.numerator, right, bits)
        return Value(total, self._times(a.denominator, left, bits), degree, bits)

    def sum(self, values: Sequence[Value]) -> Value:
        """Add in a balanced tree, so that long sums take time about linear in their length."""
        while len(values) > 1:
            paired = [self._add(a, b) for a, b in zip(values[::2], values[1::2])]
            values = [*paired, *values[2 * len(paired) :]]
        return values[0] if values else self.polynomial(self.ring.work.zero())

    def product(self, a: Value, b: Value) -> Value:
        """Return a·b."""
        degree, bits = self._bounds(a.degree + b.degree, a.bits + b.bits)
        numerator = self._times(a.numerator, b.numerator, bits)
        return Value(numerator, self._times(a.denominator, b.denominator, bits), degree, bits)

    def inverse(self, value: Value) -> Value:
        """Return 1/value, and note the condition under which it exists."""
        divisor = value.numerator
        if not divisor:
            raise Refusal(f"division by zero in {self.ring.field}; correct the denominator")
        if divisor.is_constant():
            return Value(value.denominator * ~divisor.lc(), self._one, value.degree, value.bits)
        if not self.general and self.has_variables(divisor):
            name = next(x for i, x in enumerate(self.ring.spec.variables) if divisor.degrees()[i])
            raise Refusal(
                f"the variable {name} is in a denominator; {NONZERO_ADVICE}, and multiply the equation by g"
            )
        self.divisors.append(divisor)
        return value._replace(numerator=value.denominator, denominator=divisor)

    def power(
        self, base: Value, exponent: Any, shown: str = "", is_principal: bool = False
    ) -> Value:
        """Return a power, given a rational exponent. ``shown`` is the base as it was written.

        Sage, SymPy and the other systems mean the principal value, so that (−1)^(2/3) is not real.
        """
        check_degree(QQ(exponent).height())
        if (degree := exponent.denominator()) != 1:
            root = f"sqrt({shown})" if degree == 2 else f"({shown})^(1/{degree})"
            base, exponent = self.root(base, int(degree), root, is_principal), exponent.numerator()
        n = abs(int(exponent))
        base = self.inverse(base) if exponent < 0 else base
        self._bounds(base.degree * n, base.bits * n)
        result = Value(self._one, self._one, 0, 0)
        for digit in bin(n)[2:]:
            result = self.product(result, result)
            result = self.product(result, base) if digit == "1" else result
        return result

    def cleared(self, value: Value) -> Poly:
        """Return the numerator in lowest terms."""
        if value.denominator is self._one or not value.numerator:
            return value.numerator
        return value.numerator // value.numerator.gcd(value.denominator)
