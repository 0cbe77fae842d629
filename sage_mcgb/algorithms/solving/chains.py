"""Triangular systems: each equation has its own main variable, the first that occurs in it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import prod
from typing import NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...core.rings.block_ring import BlockRing
from ...core.rings.division import pseudo_step
from ...core.rings.enclosures import real_roots
from ...core.rings.fields import embedding
from ...core.rings.polynomials import coefficients, cost, evaluated
from ...core.rings.protocols import Field, Poly, Scalar, Univariate
from ...core.sets.segment import Segment


class Family(NamedTuple):
    """The zeros of a chain at which each inequation is nonzero. The other variables are free.

    The chain starts with the last variable. No leading coefficient vanishes on the family.
    If ``pivot`` is the index of a variable, that one counts as the last. If its equation has roots
    that the inequation excludes, ``number`` is that of the distinct roots that remain.
    """

    chain: tuple[Poly, ...]
    inequations: tuple[Poly, ...] = ()
    pivot: int | None = None
    number: int | None = None

    def positions(self) -> list[int]:
        """Return the index of the main variable of each equation."""
        if self.pivot is None:
            return list(map(position, self.chain))
        rest = ([i for i, d in enumerate(t.degrees()) if d and i != self.pivot] for t in self.chain)
        return [self.pivot, *[names[0] for names in list(rest)[1:]]]

    def links(self) -> list[tuple[Poly, Poly]]:
        """Return each equation with its main variable."""
        return [(t, t.parent().gen(i)) for t, i in zip(self.chain, self.positions())]


class Case(NamedTuple):
    """At each point of the segment, the families make up the solutions, and the largest is first.

    If none has a free variable, they are disjoint, and all their roots are simple or counted. A case that
    ``needs_distinct_roots`` holds only those points at which the first equations of its families have
    simple roots, and no common one.
    """

    segment: Segment
    families: tuple[Family, ...]
    needs_distinct_roots: bool = False


def position(poly: Poly) -> int:
    """Return the index of the main variable."""
    return next(i for i, d in enumerate(poly.degrees()) if d)


def main_variable(poly: Poly) -> Poly:
    """Return the first name that occurs."""
    return poly.parent().gen(position(poly))


def main_degree(poly: Poly) -> int:
    """Return the degree in the main variable."""
    return next(filter(None, poly.degrees()))


def initial(poly: Poly) -> Poly:
    """Return the leading coefficient in the main variable."""
    return poly.coefficient({main_variable(poly): main_degree(poly)})


def primitive(poly: Poly, x: Poly | None = None) -> Poly:
    """Divide by the gcd of the coefficients in one name, by default the main variable."""
    parts = sorted(filter(None, coefficients(poly, x or main_variable(poly))), key=cost)
    common = parts[0]
    for part in parts[1:]:
        common = common if common.is_constant() else common.gcd(part)
    return poly if common.is_constant() else poly // common


def pseudo_division(
    poly: Poly, t: Poly, reduce: Callable[[Poly], Poly] = lambda p: p
) -> tuple[Poly, Poly]:
    """Return the quotient and the remainder of a multiple of a polynomial by factors of t's initial.

    ``reduce`` may shorten them after each step, modulo equations on the parameters.
    """
    x, d, h = main_variable(t), main_degree(t), initial(t)
    quotient = t.parent().zero()
    while (k := poly.degree(x)) >= d:
        scale, step = pseudo_step(poly.coefficient({x: k}) * x**k, x**d, h)
        quotient, poly = reduce(scale * quotient + step), reduce(scale * poly - step * t)
    return quotient, poly


def free_positions(family: Family, ring: BlockRing) -> list[int]:
    """Return the indices of the free variables."""
    bound = set(family.positions())
    return [i for i in range(len(ring.spec.variables)) if i not in bound]


def visible_links(family: Family, ring: BlockRing) -> list[tuple[Poly, Poly]]:
    """Return the links of a family without those of the inverses, which only serve to state inequations.

    An inverse is a function of the user's variables, so its equation is linear, and says nothing about them. Only
    in a family that an earlier release has saved may the others be expressed by it, and then it has to stay.
    """
    hidden = [ring.work.gen(i) for i in ring.spec.inverses()]
    links = [(t, x) for t, x in family.links() if x not in hidden]
    polys = [*(t for t, _ in links), *family.inequations]
    return family.links() if any(p.degree(x) for p in polys for x in hidden) else links


def dimension(case: Case) -> int:
    """Return the dimension of the solutions; -1 if there are none."""
    return max((len(free_positions(f, case.segment.ring)) for f in case.families), default=-1)


def count(case: Case) -> int | None:
    """Return the number of distinct solutions; ``None`` for infinitely many."""
    if dimension(case) > 0:
        return None
    return sum(f.number or prod(t.degree(x) for t, x in f.links()) for f in case.families)


def in_one_name(
    poly: Poly,
    i: int | None,
    values: Mapping[int, Scalar],
    field: Field,
    embed: Callable[[Scalar], Scalar] | None = None,
) -> Univariate:
    """Put values in for all names but number ``i``, and return a univariate polynomial."""
    embed = embedding(poly.base_ring(), field) if embed is None else embed
    table = evaluated(poly, values, [] if i is None else [i], embed)
    return PolynomialRing(field, "t")({sum(e): c for e, c in table.items()})


def roots(univariate: Univariate) -> list[Scalar]:
    """Return the distinct roots of a univariate polynomial in its own field."""
    field = univariate.base_ring()
    if univariate.degree() < 2:
        return [-univariate[0] / univariate[1]] if univariate.degree() == 1 else []
    if not hasattr(field.one(), "exactify"):
        return list(univariate.roots(multiplicities=False))
    if (
        univariate.degree() == 2
    ):  # the general method first makes the coefficients exact, which is slow
        c, b, a = univariate.list()
        if not (square := b * b - 4 * a * c):
            return [-b / (2 * a)]
        return [(-b + s * square.sqrt()) / (2 * a) for s in (-1, 1)] if square.is_square() else []
    from sage.rings.qqbar import AA

    if field is AA and all(c in QQ for c in univariate.list()):
        return real_roots(univariate.change_ring(QQ))
    return list(univariate.roots(multiplicities=False))


def zeros(
    family: Family, known: Mapping[int, Scalar], field: Field, embed: Callable[[Scalar], Scalar]
) -> list[dict[int, Scalar]]:
    """Return the zeros of a chain in a field, given values for all other names, by their indices."""
    found = [dict(known)]
    for t, i in zip(family.chain, family.positions()):
        univariates = [in_one_name(t, i, z, field, embed) for z in found]
        if family.number and i == family.pivot:
            (univariate,), excluded = (
                univariates,
                in_one_name(family.inequations[0], i, known, field, embed),
            )
            univariate //= univariate.gcd(univariate.derivative())
            univariates = [univariate // univariate.gcd(excluded)]
        found = [
            z | {i: root} for z, univariate in zip(found, univariates) for root in roots(univariate)
        ]
    return found
