"""Give polynomials, conditions and roots to Sage's symbolic ring or to SymPy, with the same meaning."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from importlib import import_module
from itertools import product
from math import prod
from typing import Any, Generic, TypeVar

from sage.rings.rational_field import QQ

from ..algorithms.ideals.values import Ratio
from ..algorithms.matrices.exponentials import Exponential, Mode
from ..algorithms.real.bounds import End, Interval
from ..algorithms.real.pictures import RealPicture, Region, set_picture
from ..algorithms.solving import chains
from ..algorithms.solving.chains import Family
from ..core.rings.block_ring import BlockRing
from ..core.rings.enclosures import place_among, real_roots
from ..core.rings.fields import as_given
from ..core.rings.maps import terms
from ..core.rings.polynomials import coefficients, normalized
from ..core.rings.protocols import Poly, Scalar, Symbolic
from ..core.sets import formulas as logic
from ..core.sets.descriptions import Conditions
from ..core.sets.formulas import NONZERO, RELATIONS, ZERO, Atom, Formula, Junction
from ..core.sets.segment import Segment
from ..core.sets.variety import Variety
from . import closed_forms
from .notation import Text

#: A set for Sage's symbolic ring: alternatives, each a list of relations that all hold.
Alternatives = list[list[Symbolic]]

_COMPARISONS: dict[str, Callable[..., Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


#: A condition in the other system.
C = TypeVar("C")


class Exporter(ABC, Generic[C]):
    """Builds the objects of another system. Its subclasses say how."""

    def __init__(self, ring: BlockRing) -> None:
        if ring.field.characteristic():
            raise NotImplementedError(
                f"symbolic expressions have characteristic zero, and this result is over {ring.field}"
            )
        self.ring, self._style = ring, Text(ring)
        self._gens = {i: self._named(name) for name, i in ring.positions.items()}

    @abstractmethod
    def symbol(self, name: str) -> Symbolic:
        """Return the symbol for a name of the ring: the user's own, if the input had one."""

    @abstractmethod
    def applied(self, function: str, argument: Symbolic) -> Symbolic:
        """Return the "cos", the "sin", the "exp" or the "sqrt" of an expression."""

    @abstractmethod
    def rational(self, number: Scalar) -> Symbolic:
        """Return a rational number."""

    @abstractmethod
    def algebraic(self, number: Scalar) -> Symbolic:
        """Return an element of ``QQbar`` or ``AA`` as that system's own algebraic number."""

    @abstractmethod
    def sum_over_roots(self, poly: Symbolic, name: Symbolic, term: Symbolic) -> Symbolic:
        """Return the sum of a term over the roots of a polynomial in some name."""

    @abstractmethod
    def related(self, left: Symbolic, relation: str, right: Symbolic) -> C:
        """Return a relation between two expressions."""

    @abstractmethod
    def joined(self, is_and: bool, parts: Sequence[C]) -> C:
        """Return the conjunction or the disjunction of some conditions."""

    def _named(self, name: str) -> Symbolic:
        meaning = self.ring.spec.meaning(name)
        if meaning and meaning.is_trigonometric:
            return self.applied(meaning.kind.value, self.symbol(meaning.text))
        return self.symbol(name)

    def _number(self, value: Any) -> Symbolic:

        if value in QQ:
            return self.rational(QQ(value))
        powers = (self.rational(c) * self._generator**k for k, c in enumerate(value.list()))
        return sum(powers, self.rational(QQ.zero()))

    @cached_property
    def _generator(self) -> Symbolic:
        from sage.rings.qqbar import QQbar

        if not QQbar.has_coerce_map_from(field := self.ring.field):
            raise NotImplementedError(
                f"give {field} an embedding, so that its generator is a number"
            )
        root = QQbar(field.gen())
        if field.degree() == 2:
            c, b, _ = root.minpoly().list()
            offset = root + b / 2
            sign = 1 if offset.real() + offset.imag() > 0 else -1
            radical = self.applied("sqrt", self.rational(b * b / 4 - c))
            return self.rational(-b / 2) + sign * radical
        return self.algebraic(root)

    def polynomial(self, poly: Poly, values: dict[int, Symbolic] | None = None) -> Symbolic:
        """Return a polynomial, perhaps with expressions in the place of the names at some positions."""
        gens = self._gens | (values or {})
        summands = (
            self._number(c) * prod(gens[i] ** k for i, k in enumerate(e) if k)
            for e, c in terms(poly)
        )
        return sum(summands, self.rational(QQ.zero()))

    def ratio(self, value: Ratio, values: dict[int, Symbolic] | None = None) -> Symbolic:
        """Return a quotient of two such polynomials."""
        return self.polynomial(value.numerator, values) / self.polynomial(value.denominator, values)

    def exponential(self, value: Exponential) -> list[Symbolic]:
        """Return the entries of an exponential, row by row."""
        x = self.ring.work.gen(0)
        t = self.symbol(value.time) if value.time else self.rational(QQ.one())

        def term(mode: Mode, place: int, root: Symbolic) -> Symbolic:
            entries = (grid.entries()[place] for grid in mode.coefficients)
            powers = (self.ratio(entry, {0: root}) * t**k for k, entry in enumerate(entries))
            return sum(powers, 0 * t) * self.applied("exp", root * t)

        def summed(mode: Mode, place: int) -> Symbolic:
            if mode.poly.degree(x) > 2:
                name = self._gens[0]
                return self.sum_over_roots(
                    self.polynomial(mode.poly), name, term(mode, place, name)
                )
            return sum((term(mode, place, root) for root in self.roots(mode.poly, x, {})), 0 * t)

        return [
            sum((summed(mode, place) for mode in value.modes), 0 * t)
            for place in range(value.size**2)
        ]

    def formula(self, given: Formula) -> C:
        """Return a formula without quantifiers.

        The functions cos and sin lie on the circle by themselves, and in floating point they would fail its equation.
        """
        circles = self.ring.circles(self.ring.spec.parameters)

        def on_the_circles(poly: Poly, signs: int) -> Formula:
            shorter = min(poly, poly.reduce(circles), key=lambda p: p.number_of_terms())
            return logic.atom(shorter, signs)

        return self._formula(logic.mapped(given, on_the_circles) if circles else given)

    def _formula(self, given: Formula) -> C:
        if isinstance(given, Atom):
            relation = next(text for text, signs in RELATIONS.items() if signs == given.signs)
            return self.related(self.polynomial(given.poly), relation, self.rational(QQ.zero()))
        assert isinstance(given, Junction)
        return self.joined(given.is_and, list(map(self._formula, given.parts)))

    def _conditions(self, given: Conditions) -> Formula:
        """Return some conditions as a formula, without the equations that the circles imply."""
        ring, (equations, inequations) = self.ring, given
        circles = ring.circles(ring.spec.parameters)
        for equation in equations[::-1] if circles else ():
            others = tuple(other for other in equations if other is not equation)
            if not Variety.of(ring, [*circles, *others]).reduce(equation):
                equations = others
        unequal = (logic.any_of(*(logic.atom(p, NONZERO) for p in q)) for q in inequations)
        return logic.all_of(*(logic.atom(e, ZERO) for e in equations), *unequal)

    def segments(self, given: Sequence[Segment]) -> C:
        """Return the condition that a point lies in one of some segments."""
        return self.formula(logic.any_of(*map(self._conditions, self._style.description(given))))

    def _square_roots(
        self, t: Poly, x: Poly, values: dict[int, Symbolic] | None = None
    ) -> list[Symbolic]:
        """Return both roots of a quadratic as they are printed, first that with the minus sign."""
        parts = closed_forms.quadratic_parts(self._style, t, x)
        middle, outside, radicand, below = (self.polynomial(p, values) for p in parts)
        return [
            (middle + sign * outside * self.applied("sqrt", radicand)) / below for sign in (-1, 1)
        ]

    def _real_root(self, value: Scalar, poly: Poly) -> Symbolic:
        """Return a real root of an irreducible polynomial in one name."""
        line = chains.in_one_name(poly, chains.position(poly), {}, QQ)
        if line.degree() == 1:
            return self.rational(-line[0] / line[1])
        if line.degree() > 2:
            return self.algebraic(value)
        roots = self._square_roots(poly, chains.main_variable(poly))
        return roots[bool(value > -line[1] / (2 * line[2]))]

    def _between(self, position: int, ends: Sequence[tuple[Symbolic, bool] | None]) -> C:
        """Return an interval of one name. Each end is an expression, with whether it belongs to that."""
        x, (low, high) = self._gens[position], ends
        if low and high and low[0] is high[0]:
            return self.related(x, "=", low[0])
        parts = [self.related(x, ">=" if low[1] else ">", low[0])] if low else []
        parts += [self.related(x, "<=" if high[1] else "<", high[0])] if high else []
        return self.joined(True, parts)

    def interval(self, picture: RealPicture, region: Region) -> C:
        """Return consecutive cells of the line, with exact ends."""
        ends = picture.ends_of(region)
        roots = {end[0]: self._real_root(*picture.cells.marks[end[0]]) for end in ends if end}
        return self._between(self.ring.width, [end and (roots[end[0]], end[1]) for end in ends])

    def real_set(self, given: Formula) -> C:
        """Return a set as it is printed: its intervals if there is one name, and else its formula."""
        if len(self.ring.spec.parameters) != 1 or not logic.atoms(given):
            return self.formula(given)
        picture = set_picture(self.ring, given)
        return self.joined(False, [self.interval(picture, r) for r in picture.regions if r.number])

    def _end(self, end: End, x: Poly) -> Symbolic | None:
        """Return the end of an interval; ``None`` if it has no formula, and depends on other names."""
        if end.poly.degree(x) == 1:
            return self.roots(end.poly, x, {})[0]
        if end.poly.degree(x) == 2:
            c, b, a = coefficients(end.poly, x)
            root = self.applied("sqrt", self.polynomial(b * b - 4 * a * c))
            return (end.branch * root - self.polynomial(b)) / self.polynomial(2 * a)
        if not end.poly.is_univariate():
            return None
        line = chains.in_one_name(end.poly, chains.position(x), {}, QQ)
        return self.algebraic(real_roots(line)[end.number])

    def bounds(self, position: int, found: Sequence[Interval], whole: Formula | None) -> C:
        """Return some intervals of one name. If an end cannot be written, the ``whole`` set stands for them."""
        x = self.ring.work.gen(position)
        all_ends = {end for interval in found for end in interval if end}
        roots = {end: root for end in all_ends if (root := self._end(end, x)) is not None}
        if len(roots) < len(all_ends):
            if whole is None:
                raise ValueError(
                    "the release that saved this left its set out; call solve_for() again"
                )
            return self.formula(whole)
        ends = ([end and (roots[end], end.is_included) for end in interval] for interval in found)
        return self.joined(False, [self._between(position, pair) for pair in ends])

    def roots(self, t: Poly, x: Poly, values: dict[int, Symbolic]) -> list[Symbolic]:
        """Return the distinct roots of a polynomial of degree one or two."""
        if t.degree(x) == 1:
            constant, slope = (self.polynomial(c, values) for c in coefficients(t, x))
            return [-constant / slope]
        c, b, a = coefficients(t, x)
        if b * b == 4 * a * c:
            return [-self.polynomial(b, values) / self.polynomial(2 * a, values)]
        return self._square_roots(t, x, values)

    def solutions(self, family: Family) -> list[dict[Symbolic, Symbolic]]:
        """Return the value of each variable, once for each choice of the signs of the square roots."""
        names, found = self.ring.spec.variables, [dict[int, Symbolic]()]
        for t, x in chains.visible_links(family, self.ring):
            i = chains.position(x)
            if t.degree(x) > 2 or (family.number and i == family.pivot):
                raise ValueError(
                    f"{self._style.name(names[i])} is a root that has no formula here; see equations() "
                    "and formulas(), or at() and n() for its values"
                )
            found = [known | {i: root} for known in found for root in self.roots(t, x, known)]
        shown = [i for i in range(len(names)) if i not in self.ring.spec.inverses()]
        return [{self._gens[i]: known.get(i, self._gens[i]) for i in shown} for known in found]


class ToSage(Exporter[Alternatives]):
    """The symbolic ring has no connectives. So a condition is a list of alternatives, each a list of relations."""

    def __init__(self, ring: BlockRing) -> None:
        from sage.symbolic.ring import SR

        self._symbolic = SR
        super().__init__(ring)

    def symbol(self, name: str) -> Symbolic:
        return self._symbolic.symbol(as_given(name))

    def applied(self, function: str, argument: Symbolic) -> Symbolic:
        return getattr(argument, function)()

    def rational(self, number: Scalar) -> Symbolic:
        return self._symbolic(number)

    def algebraic(self, number: Scalar) -> Symbolic:
        return self._symbolic(number)

    def sum_over_roots(self, poly: Symbolic, name: Symbolic, term: Symbolic) -> Symbolic:
        """Sage has no such sum, so it is a formal function."""
        formal = import_module("sage.symbolic.function_factory").function("sum_over_roots")
        return formal(term, name, poly)

    def related(self, left: Symbolic, relation: str, right: Symbolic) -> Alternatives:
        return [[(_COMPARISONS | {"=": operator.eq, "!=": operator.ne})[relation](left, right)]]

    def joined(self, is_and: bool, parts: Sequence[Alternatives]) -> Alternatives:
        if is_and:
            return [[r for relations in choice for r in relations] for choice in product(*parts)]
        return [relations for part in parts for relations in part]


def only_relation(conditions: Alternatives) -> Symbolic:
    """Return the one relation of a set, for Sage's ``SR``."""
    if list(map(len, conditions)) != [1]:
        raise TypeError(
            "a symbolic expression holds only one relation; see conditions(), or SymPy's sympify"
        )
    return conditions[0][0]


class ToSympy(Exporter[Symbolic]):
    """Conditions are Booleans, and values by cases a ``Piecewise``."""

    def __init__(self, ring: BlockRing) -> None:
        self.sympy = import_module("sympy")
        super().__init__(ring)

    def symbol(self, name: str) -> Symbolic:
        for own, assumptions, dummy_index in self.ring.spec.symbols:
            if own == name and dummy_index is None:
                return self.sympy.Symbol(as_given(name), **dict(assumptions))
            if own == name:  # a Dummy prints with an underscore in front
                stem = as_given(name)[1:]
                return self.sympy.Dummy(stem, dummy_index=dummy_index, **dict(assumptions))
        return self.sympy.Symbol(as_given(name))

    def applied(self, function: str, argument: Symbolic) -> Symbolic:
        return getattr(self.sympy, function)(argument)

    def rational(self, number: Scalar) -> Symbolic:
        return self.sympy.Rational(int(number.numerator()), int(number.denominator()))

    def algebraic(self, number: Any) -> Symbolic:
        from sage.rings.qqbar import AA, QQbar

        line = number.minpoly()
        poly = self.sympy.Poly(list(map(self.rational, line.list()[::-1])), self.sympy.Symbol("x"))
        if not QQbar(number).imag():  # SymPy lists the real roots first, ascending
            return self.sympy.CRootOf(poly, place_among(AA(number), real_roots(line)))
        if order := line.is_cyclotomic(certificate=True) if line.denominator() == 1 else 0:
            turn = next(k for k in range(order) if QQbar.zeta(order) ** k == number)
            return self.sympy.exp(2 * self.sympy.pi * self.sympy.I * turn / int(order))
        roots, digits = poly.all_roots(radicals=False), 15
        while len(roots) > 1:  # an approximate value is checked to lie in the box of its root
            digits *= 2
            near = number.n(8 * digits)
            parts = (self.rational(part.exact_rational()) for part in (near.real(), near.imag()))
            centre = next(parts) + self.sympy.I * next(parts)
            reach = abs(centre) / 10**digits
            roots = [r for r in roots if abs(self._approximate(r, 2 * digits) - centre) < reach]
        return roots[0]

    def _approximate(self, root: Any, digits: int) -> Symbolic:
        """Evaluate a root, which SymPy may have written as a multiple of another. Its ``n`` bisects, and takes long."""
        factor, plain = root.as_coeff_Mul()
        return factor * plain.eval_approx(digits)

    def sum_over_roots(self, poly: Symbolic, name: Symbolic, term: Symbolic) -> Symbolic:
        return self.sympy.RootSum(
            self.sympy.Poly(poly, name), self.sympy.Lambda(name, term), auto=False
        )

    def related(self, left: Symbolic, relation: str, right: Symbolic) -> Symbolic:
        return self.sympy.Rel(left, right, "==" if relation == "=" else relation)

    def joined(self, is_and: bool, parts: Sequence[Symbolic]) -> Symbolic:
        return (self.sympy.And if is_and else self.sympy.Or)(*parts)

    def piecewise(self, cases: Sequence[tuple[Symbolic, Symbolic]]) -> Symbolic:
        """Return a function that has each value under its condition."""
        if any(getattr(value, "is_Matrix", False) for value, _ in cases):
            return import_module(".sympy_matrices", __package__).MatrixPiecewise(*cases)
        return self.sympy.Piecewise(*cases) if cases else self.sympy.nan

    def solution_set(self, families: Sequence[Family]) -> Symbolic:
        """Return the solutions of a case as a finite set of tuples. A free variable stands for itself, as in ``linsolve``."""
        for family in families:
            initials = (t.coefficient({x: t.degree(x)}) for t, x in family.links())
            divisors = {f for initial in initials for f in self.ring.factors(initial)}
            if not family.number and not divisors.issuperset(map(normalized, family.inequations)):
                raise ValueError(
                    "a family excludes some values of its free variables, which a finite set cannot say; "
                    "see expressions() and inequations() of each family"
                )
        found = (solution.values() for family in families for solution in self.solutions(family))
        return self.sympy.FiniteSet(*(self.sympy.Tuple(*values) for values in found))
