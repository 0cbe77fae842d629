"""A field of Sage whose test for zero narrows a segment.

Its elements are quotients of polynomials in the parameters. To ask whether one is zero keeps the points at which it is not,
unless it is zero throughout. So a function that only computes in the field and tests for equality does the same steps at each
point that is left. This is dynamic evaluation (Della Dora, Dicrescenzo and Duval, 1985).

A field serves one run of a function. What has no answer by cases raises a ``TypeError``.
"""

from __future__ import annotations

import operator
import os
from collections.abc import Callable
from itertools import count
from typing import Any, ClassVar, NoReturn
from weakref import WeakValueDictionary

from sage.categories.fields import Fields
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.rings.ring import Field as SageField
from sage.structure.element import FieldElement
from sage.structure.factorization import Factorization
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from ..algorithms.ideals.values import Ratio, cancelled
from ..algorithms.systems.narrowing import Narrowing
from ..core.rings.protocols import Poly, Scalar
from ..execution import progress
from ..showing import closed_forms
from ..showing.notation import Latex, Text

_REAL = "for real conditions, see SemialgebraicSet and count_solutions(real=True)"
_ROOTS = "for roots, see solve_parametric and ParametricMatrix.eigenvalues"
_FACTORS = (
    "see parametric_factor for factors over the closure, and ParametricMatrix.minimal_polynomial"
)
_NUMBERS = "at(point) of a result gives numbers"


def refuse(operation: str, remedy: str) -> NoReturn:
    """Raise the error for an operation whose answer no equations between the parameters decide."""
    raise TypeError(f"{operation} has no answer by cases; {remedy}")


def _refusing(operation: str, remedy: str) -> Callable[..., NoReturn]:
    return lambda *arguments, **options: refuse(operation, remedy)


class CaseElement(FieldElement):
    """A quotient whose denominator has no zero on the segment of its field."""

    def __init__(self, parent: CaseField, value: Ratio) -> None:
        FieldElement.__init__(self, parent)
        self.value = value

    def __reduce__(self) -> tuple[object, ...]:
        return CaseElement, (self.parent(), self.value)

    def _repr_(self) -> str:
        return "".join(closed_forms.ratio(Text(self.parent().ring), *self.value).written())

    def _latex_(self) -> str:
        return "".join(closed_forms.ratio(Latex(self.parent().ring), *self.value).written())

    def _add_(self, other: CaseElement) -> CaseElement:
        (a, b), (c, d) = self.value, other.value
        return self.parent().quotient_of(*((a + c, b) if b == d else (a * d + c * b, b * d)))

    def _neg_(self) -> CaseElement:
        return self.parent().quotient_of(-self.value.numerator, self.value.denominator)

    def _sub_(self, other: CaseElement) -> CaseElement:
        return self._add_(other._neg_())

    def _mul_(self, other: CaseElement) -> CaseElement:
        return self.parent().quotient_of(*map(operator.mul, self.value, other.value))

    def __invert__(self) -> CaseElement:
        if not self:
            raise ZeroDivisionError("division by zero")
        return self.parent().quotient_of(self.value.denominator, self.value.numerator)

    def _div_(self, other: CaseElement) -> CaseElement:
        return self._mul_(~other)

    def __bool__(self) -> bool:
        return self.parent().is_nonzero(self.value.numerator)

    def __hash__(self) -> int:
        """Any two elements may turn out to be equal."""
        return 0

    def _richcmp_(self, other: CaseElement, relation: int) -> bool:
        if relation in (op_EQ, op_NE):
            return bool(self._sub_(other)) == (relation == op_NE)
        mine, theirs = (
            side._number("a comparison by <, <=, > or >=", _REAL) for side in (self, other)
        )
        return bool(richcmp(mine, theirs, relation))

    def _number(self, operation: str, remedy: str) -> Scalar:
        """Return the value of a constant in the field of the coefficients, and refuse any other element."""
        if not all(p.is_constant() for p in self.value):
            refuse(operation, remedy)
        return (
            self.value.numerator.constant_coefficient()
            / self.value.denominator.constant_coefficient()
        )

    def _rational_(self) -> Scalar:
        return QQ(self._number("a conversion to a rational number", _NUMBERS))

    def _integer_(self, ring: object = None) -> Scalar:
        return ZZ(self._number("a conversion to an integer", _NUMBERS))

    def __int__(self) -> int:
        return int(self._number("a conversion to an integer", _NUMBERS))

    def __pow__(self, exponent: Any, modulus: object = None) -> CaseElement:
        if isinstance(exponent, CaseElement) or exponent not in ZZ:
            refuse("a power whose exponent is no integer", _ROOTS)
        return FieldElement.__pow__(self, ZZ(exponent))

    sqrt = nth_root = is_square = _refusing("a root", _ROOTS)
    __abs__ = abs = sign = floor = ceil = _refusing(
        "an absolute value, a sign or a rounding", _REAL
    )
    __float__ = __complex__ = _mpfr_ = _real_double_ = _refusing("a floating-point value", _NUMBERS)
    n = numerical_approx = _refusing("a floating-point value", _NUMBERS)
    _symbolic_ = _refusing(
        "a symbolic expression", "sympify exports a result, and ParametricMatrix has exp"
    )


def _running_field(number: int) -> CaseField:
    if (field := CaseField.running.get(number)) is None or field._process != os.getpid():
        raise RuntimeError("an element of evaluate_by_cases cannot leave its run")
    return field


class CaseField(SageField):
    """The field of one run."""

    Element = CaseElement
    #: The fields whose runs have not ended, by the numbers under which they are pickled.
    running: ClassVar[WeakValueDictionary[int, CaseField]] = WeakValueDictionary()
    _numbers = count()

    def __init__(self, narrowing: Narrowing) -> None:
        self.ring, self._narrowing = narrowing.segment.ring, narrowing
        self._process, self._number = os.getpid(), next(self._numbers)
        self._nonzero: set[Poly] = set()
        self.running[self._number] = self
        SageField.__init__(self, self, category=Fields().Infinite())

    def close(self) -> None:
        """End the run. Sage may keep the field in a cache, so it lets go of all that it holds."""
        del self.running[self._number], self._narrowing, self._nonzero

    @property
    def narrowing(self) -> Narrowing:
        """The segment of the run."""
        if self._number not in self.running:
            raise RuntimeError(
                "an element of evaluate_by_cases is used after its run; the function must not keep any between calls"
            )
        if self._process != os.getpid():
            raise RuntimeError(
                "the function computes in another process, where a test for zero would be lost; "
                "switch its parallel computation off, and pass processes= instead"
            )
        return self._narrowing

    def quotient_of(self, numerator: Poly, denominator: Poly) -> CaseElement:
        """Return an element, in lowest terms. Long equations are not used, since they swell the coefficients."""
        hull = self.narrowing.segment.hull
        if hull.basis and not hull.is_large:
            numerator, denominator = hull.reduce(numerator), hull.reduce(denominator)
        value = (
            Ratio(numerator, denominator)
            if denominator.is_one()
            else cancelled(numerator, denominator)
        )
        return self.element_class(self, value)

    def is_nonzero(self, poly: Poly) -> bool:
        """Narrow the segment to where a polynomial is nonzero, and tell whether there are such points."""
        narrowing = self.narrowing
        if poly.is_constant() or poly in self._nonzero:
            return bool(poly)
        progress.pulse()
        if found := narrowing.keep_nonzero([poly]):
            self._nonzero.add(poly)
        return found

    def __reduce__(self) -> tuple[object, ...]:
        return _running_field, (self._number,)

    def _repr_(self) -> str:
        return f"Field of the parameters {', '.join(self.ring.spec.parameters)} over {self.ring.field}, by cases"

    def _element_constructor_(self, given: Any) -> CaseElement:
        if isinstance(given, CaseElement):  # that of an outer call, or of an earlier run
            raise TypeError("an element of evaluate_by_cases cannot be used in another run")
        if isinstance(given, (Polynomial, MPolynomial)) and given.base_ring() is self:
            if not given.is_constant():
                raise TypeError("the polynomial is not constant")
            return given.constant_coefficient()
        return self.quotient_of(self.ring.work(self.ring.field(given)), self.ring.work.one())

    def _coerce_map_from_(self, other: Parent) -> bool:
        return self.ring.field.has_coerce_map_from(other)

    def characteristic(self) -> int:
        return ZZ(self.ring.field.characteristic())

    def order(self) -> object:
        return infinity

    def gens(self) -> tuple[CaseElement, ...]:
        return tuple(self.quotient_of(u, self.ring.work.one()) for u in self.ring.parameter_gens())

    def gen(self, position: int = 0) -> CaseElement:
        return self.gens()[position]

    def ngens(self) -> int:
        return len(self.ring.spec.parameters)

    def _an_element_(self) -> CaseElement:
        """Sage tries operations on it, to find coercions. With a constant, that makes no cases."""
        return self.one()

    def some_elements(self) -> list[CaseElement]:
        return [self.zero(), self.one(), *self.gens()[:2]]

    def _factor_univariate_polynomial(self, poly: Any, **options: object) -> object:
        if poly.degree() > 1:
            refuse("factoring a polynomial", _FACTORS)
        return Factorization([(poly.monic(), 1)] * poly.degree(), poly.leading_coefficient())

    def _roots_univariate_polynomial(
        self, poly: Any, multiplicities: bool = True, **options: object
    ) -> list[object]:
        if poly.degree() != 1 or options.get("ring") not in (None, self):
            return [] if poly.degree() == 0 else refuse("a root", _ROOTS)
        return [(-poly[0] / poly[1], ZZ.one()) if multiplicities else -poly[0] / poly[1]]

    _factor_multivariate_polynomial = _refusing("factoring a polynomial", _FACTORS)
    algebraic_closure = _refusing("an algebraic closure", _ROOTS)
    random_element = _refusing("a random element", "the function must be deterministic")
