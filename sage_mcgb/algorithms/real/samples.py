"""Sample points: real algebraic points, built up one coordinate at a time.

The points form a tree. Each knows the signs of polynomials at itself, and the real roots of
polynomials in the next variable. Where such a polynomial vanishes identically, it stands for its first
derivative that does not, as in Lazard's lifting (McCallum, Parusiński and Paunescu, 2019).

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("a^2 = 2 and b^2 = a and b > 0").an_element()
    {a: 1.414213562373095?, b: 1.189207115002...?}
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache, cached_property
from typing import Any

from cypari2.gen import Gen
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ...core.rings.enclosures import place_among, real_roots
from ...core.rings.maps import terms
from ...core.rings.protocols import Poly, Scalar
from ...execution.threads import FreedInMainThread
from ...strategy import STRATEGY
from . import numbers
from .numbers import Isolation, RealNumberField, Root, X, is_rational, precisions
from .projection import Factor, Space, nested

_HORNER = """(f, v, k) -> if(k == 1 || type(f) == "t_INT", subst(f, 'x, v[1]),
    my(r = 0); forstep(i = #f, 1, -1, r = r * v[k] + self()(f[i], v, k - 1)); r)"""


@cache
def _evaluator() -> Gen:
    """Return PARI's function that puts values into all variables of a nested form but the last."""
    value = " ".join(_HORNER.split())
    return pari(f"my(value = {value}); (f, v) -> Polrev([simplify(value(c, v, #v)) | c <- f], 'x)")


class Sample:
    """A point whose last coordinate is ``root``. The origin of the tree has no coordinates."""

    def __init__(self, space: Space, base: Sample | None = None, root: Root | None = None) -> None:
        self.space = space
        self.chain: tuple[Sample, ...] = (*base.chain, self) if base else (self,)
        self.coordinates: tuple[Root, ...] = (*base.coordinates, root) if base and root else ()
        self.size = len(self.coordinates)
        #: What has been found to hold here.
        self.known: dict[Hashable, Any] = {}
        self._marks: list[Root] = []
        self._minimal: dict[Hashable, list[Root]] = {}
        self._univariates: dict[Factor, Gen] = {}
        self._roots: dict[Factor, list[Root]] = {}
        self._signs: dict[Factor, int] = {}
        self._children: dict[Root, Sample] = {}

    @cached_property
    def exact(self) -> tuple[RealNumberField, list[Any]]:
        """A field that holds all coordinates, and these as its elements."""
        if not self.size:
            return RealNumberField(), []
        return numbers.extended(*self.chain[-2].exact, self.coordinates[-1])

    @property
    def field(self) -> RealNumberField:
        """A field that holds all coordinates."""
        return self.exact[0]

    def above(self, root: Root) -> Sample:
        """Return the point with one more coordinate."""
        if root not in self._children:
            self._children[root] = Sample(self.space, self, root)
        return self._children[root]

    def _evaluated(self, form: Any) -> Gen:
        return _evaluator()(form, self.exact[1]) if self.size else pari(form)

    def univariate(self, factor: Factor) -> Gen:
        """Return a polynomial of the next level, with the coordinates put in."""
        if factor not in self._univariates:
            self._univariates[factor] = self._evaluated(factor.nested)
        return self._univariates[factor]

    def vanishes_wholly(self, poly: Poly) -> bool:
        """Tell whether a polynomial is zero at each point over this one."""
        groups: dict[Any, list[Any]] = {}
        for e, c in terms(poly):
            groups.setdefault(e[self.size :], []).append((e, c))
        return not self._evaluated([nested(group, self.size - 1) for group in groups.values()])

    def _residue(self, factor: Factor) -> Gen:
        poly = factor.poly
        for point, x in zip(self.chain[1:], self.space.ring.gens()):
            while point.vanishes_wholly(poly):
                poly = poly.derivative(x)
        return self._evaluated(nested(list(terms(poly)), self.size))

    def _placed(self, root: Root) -> Root:
        """Enter a number among those over this point, or return the equal one that is there."""
        marks, low, high = self._marks, 0, len(self._marks)
        while low < high:
            middle = (low + high) // 2
            if not (side := root.compare(marks[middle], self.field)):
                if root.value is not None:
                    marks[middle].value, marks[middle].univariate = root.value, root.univariate
                return marks[middle]
            low, high = (middle + 1, high) if side > 0 else (low, middle)
        if marks:
            before = marks[low - 1].rank if low else marks[0].rank - 2
            root.rank = (before + (marks[low].rank if low < len(marks) else before + 2)) / 2
        marks.insert(low, root)
        return root

    def rational(self, value: Scalar) -> Root:
        """Return a rational number as a next coordinate."""
        if value not in self._minimal:
            self._minimal[value] = [self._placed(Root(None, 0, value))]
        return self._minimal[value][0]

    def _isolated(self, univariate: Gen, is_minimal: bool) -> list[Root]:
        isolation = Isolation(self.field, univariate, is_minimal)
        return [self._placed(Root(isolation, i)) for i in range(len(isolation.balls(64)))]

    def _rational_roots(self, irreducible: Gen) -> list[Root]:
        if irreducible.poldegree() == 1:
            return [self.rational(QQ(-irreducible[0] / irreducible[1]))]
        key = tuple(map(int, irreducible.Vec()))
        if key not in self._minimal:
            self._minimal[key] = self._isolated(irreducible, True)
        return self._minimal[key]

    def _squarefree(self, factor: Factor, univariate: Gen) -> Gen:
        """Make the roots of a polynomial simple. Where the first subresultant is linear, it has the only double one."""
        is_whole = univariate.poldegree(X) == factor.degree and bool(self.univariate(factor))
        is_large = self.field.degree >= STRATEGY.subresultant_from_field_degree
        form = factor.double_root if is_whole and is_large else None
        if form is not None and (linear := self._evaluated(form)).poldegree(X) == 1:
            quotient, rest = univariate.divrem(linear)
            return univariate if rest or quotient % linear else quotient
        return univariate / univariate.gcd(univariate.deriv())

    def roots(self, factor: Factor) -> list[Root]:
        """Return the distinct real roots of a polynomial of the next level, ascending."""
        if factor not in self._roots:
            univariate, found = self.univariate(factor) or self._residue(factor), list[Root]()
            if (size := univariate.poldegree(X)) > 0 and all(map(is_rational, univariate.Vec())):
                is_plain = size == 1 or not self.size
                parts = [univariate] if is_plain else univariate.factor()[0]
                found = [root for part in parts for root in self._rational_roots(part)]
            elif size > 0:
                self.space.budget.spend(len(str(univariate)) * int(size) * self.field.degree // 8)
                found = self._isolated(
                    self._squarefree(factor, univariate) if size > 1 else univariate, False
                )
            self._roots[factor] = sorted(found, key=lambda root: root.rank)
        return self._roots[factor]

    def _sign(self, factor: Factor) -> int:
        base, root = self.chain[-2], self.coordinates[-1]
        if not (univariate := base.univariate(factor)) or root in base._roots.get(factor, ()):
            return 0
        if root.value is not None:
            return base.field.sign(univariate.subst(X, pari(root.value)))
        if base.field.at(univariate, root, 64).contains_zero() and root in base.roots(factor):
            return 0
        return numbers.nonzero_sign(lambda bits: base.field.at(univariate, root, bits))

    def sign(self, factor: Factor) -> int:
        """Return the sign of a polynomial in the variables that have a value here."""
        point = self.chain[factor.level + 1]
        if (found := point._signs.get(factor)) is None:
            found = point._signs[factor] = point._sign(factor)
        return found

    def between(self, low: Root | None, high: Root | None) -> Root:
        """Return the simplest rational between two next coordinates. ``None`` is no bound."""

        def bound(root: Root | None, bits: int, side: int) -> Any:
            if root is None or root.value is not None:
                return root and root.value
            ball = root.ball(bits)
            return (ball.upper() if side > 0 else ball.lower()).exact_rational()

        passed: list[Any] = [None, None]
        for bits in (bits for bits in precisions() for _ in range(3)):
            start, end = bound(low, bits, -1), bound(high, bits, 1)
            start = start if passed[0] is None else max(start, passed[0])
            end = end if passed[1] is None else min(end, passed[1])
            found = self.rational(value := numbers.simplest_between(start, end))
            if low and found.rank <= low.rank:
                passed[0] = value
            elif high and found.rank >= high.rank:
                passed[1] = value
            else:
                return found
        raise AssertionError

    def at(self, values: Sequence[Scalar]) -> Sample:
        """Return the point with some of Sage's real algebraic numbers, starting from the origin."""
        point = self
        for value, x in zip(values, self.space.ring.gens()):
            if value.parent() is QQ or value.degree() == 1:
                root = point.rational(QQ(value))
            else:
                univariate = value.minpoly()
                root = point.roots(self.space.factor(univariate(x)))[
                    place_among(value, real_roots(univariate))
                ]
            point = point.above(root)
        return point

    def value(self) -> Any:
        """Return the last coordinate as a rational number, or as an element of ``AA``."""
        from sage.rings.qqbar import AA
        from sage.rings.real_mpfi import RealIntervalField

        if (root := self.coordinates[-1]).value is not None:
            return root.value
        others = root.isolation
        if others is None or not others.is_minimal:
            others = Isolation(RealNumberField(), self.exact[1][-1].minpoly(), True)
        univariate = QQ["x"](list(map(QQ, others.univariate.Vecrev())))
        if univariate.degree() == 1:
            return -univariate[0] / univariate[1]
        for bits in precisions():
            balls = others.balls(bits)
            near = [ball for ball in balls if ball.overlaps(root.ball(bits))]
            if len(near) == 1 and sum(ball.overlaps(near[0]) for ball in balls) == 1:
                return AA.polynomial_root(
                    univariate, RealIntervalField(near[0].parent().precision())(near[0])
                )
        raise AssertionError

    def values(self) -> list[Scalar]:
        """Return all coordinates as Sage's numbers."""
        return [point.value() for point in self.chain[1:]]


class RootSample(Sample, FreedInMainThread):
    """The point without coordinates, from which all other samples of a space can be reached."""
