"""Syzygies and lifts, by cases.

On a branch the quotient is flat over the reduced coordinate ring A of the segment. So the ideal is flat too, and the relations
among its generators over A specialise to all relations at each point. Likewise, a polynomial that lies in the ideal at each
point lies in it over A, locally.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: MinimalCGB("a*x, x*y", "a").syzygy_module().at([0])
    [1 0]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from ...core.problem import Problem
from ...core.rings import flint, modules, singular
from ...core.rings.block_ring import graded_ring
from ...core.rings.exponents import degree
from ...core.rings.parametric import coefficients_of
from ...core.rings.polynomials import cost, normalized
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...execution import progress
from ..branches import AnyBranch
from ..ideals.normal_forms import plain_bases
from ..ideals.values import Ratio, Valued, best_equations, entry_on
from ..matrices.echelon import primitive
from ..matrices.grids import Grid
from ..systems.node_bases import basis_on
from ..systems.queries import pseudo_remainder
from ..systems.recursion import split

NOT_IN_THE_IDEAL = "not in the ideal"
#: A branch, with the generators to which its relations refer.
Generated = tuple[AnyBranch, tuple[Poly, ...]]


def _without_units(vector: Sequence[Poly], segment: Segment) -> tuple[Poly, ...]:
    """Divide a vector by the factors in the parameters that its entries share, as far as they have no zero on a segment."""
    ring = segment.ring
    shorter = primitive(vector)
    first = next(i for i, p in enumerate(vector) if p)
    common = vector[first] // shorter[first]
    for factor in ring.factors(common):
        if not ring.has_variables(factor) and segment.is_nonzero(factor):
            common = flint.divided_out(common, factor)[0]
    return tuple(p * normalized(common) for p in shorter)


def _syzygies(generators: Sequence[Poly], segment: Segment) -> Grid:
    ring, variety = segment.ring, segment.variety.radical
    polys = list(map(variety.reduce, generators))
    key = "syzygies", tuple(polys), variety
    found = ring.remembered(key, partial(modules.syzygies, polys, variety.basis)) if polys else []
    reduced = (list(map(variety.reduce, vector)) for vector in found)
    rows = dict.fromkeys(_without_units(vector, segment) for vector in reduced if any(vector))
    in_order = sorted(
        rows, key=lambda row: (sum(p.number_of_terms() for p in row), max(map(degree, row)))
    )
    return Grid.of_polynomials(in_order, len(polys))


def syzygy_modules(branches: Sequence[Generated]) -> list[Valued]:
    """Return on each branch a matrix whose rows generate the relations."""
    found = []
    for done, (branch, generators) in enumerate(branches):
        progress.report("branches", done, len(branches))
        found.append(Valued(branch.segment, _syzygies(generators, branch.segment)))
    return found


def _cofactors(generators: Sequence[Poly], variety: Variety, target: Poly) -> list[Poly] | None:
    """Write a polynomial in terms of the generators, modulo a variety; ``None`` if that is impossible."""
    ring = variety.ring
    graded = graded_ring(ring.field, ring.work.ngens())
    *polys, goal = (graded(variety.reduce(f)) for f in (*generators, target))
    equations = list(map(graded, variety.basis))
    if not goal:
        return [ring.work.zero()] * len(polys)
    basis = ring.remembered(
        ("graded", tuple(polys), variety), partial(singular.groebner, [*polys, *equations])
    )
    if not basis or not singular.reduce_to_zero([goal], basis):
        return None
    (row,) = singular.cofactors(polys, equations, [goal])
    return [variety.reduce(ring.work(c)) for c in row]


def _denominators(
    problem: Problem, generators: Sequence[Poly], variety: Variety, target: Poly
) -> list[Poly]:
    """Return generators of the ideal of those polynomials in the parameters whose product with the target can be lifted."""
    quotient = [vector[0] for vector in modules.syzygies([target], [*generators, *variety.basis])]
    basis = basis_on(problem._replace(generators=tuple(filter(None, quotient))), variety)
    return [g.poly for g in basis if not problem.ring.has_variables(g.poly)]


def _lifts_on(
    problem: Problem, generators: Sequence[Poly], target: Ratio, segment: Segment
) -> Iterator[Valued]:
    """Cover a segment, at each of whose points a polynomial lies in the ideal, by parts with one denominator each."""
    variety, one = segment.variety.radical, segment.ring.work.one()

    def on(part: Segment, scale: Poly, row: Sequence[Poly]) -> Valued:
        return Valued(part, tuple(entry_on(part, c, scale * target.denominator) for c in row))

    if (row := _cofactors(generators, variety, target.numerator)) is not None:
        yield on(segment, one, row)
        return
    rest: Segment | None = segment
    for scale in sorted(_denominators(problem, generators, variety, target.numerator), key=cost):
        if rest and (part := rest.minus((scale,))):
            row = _cofactors(generators, variety, scale * target.numerator)
            assert row is not None
            yield on(part, scale, row)
            rest = rest.cut((scale,))
    assert rest is None


def lifts(problem: Problem, branches: Sequence[Generated], target: Ratio) -> list[Valued]:
    """Return the cofactors of a polynomial, at the points of some branches at which its denominator is nonzero."""
    found, ring = list[Valued](), problem.ring
    if problem.strata is None:  # one formula often serves all points
        for part in problem.segments:
            if (row := _cofactors(problem.generators, part.hull, target.numerator)) is None:
                break
            found.append(Valued(part, tuple(entry_on(part, c, target.denominator) for c in row)))
        else:
            return found
    found = []
    for branch, generators in branches:
        for whole, basis in plain_bases([branch]):
            if segment := whole.minus((target.denominator,)):
                rest = pseudo_remainder(target.numerator, basis, best_equations(segment))
                outside, inside = (
                    split([segment], [coefficients_of(ring, rest)]) if rest else ([], [segment])
                )
                found += [Valued(part, NOT_IN_THE_IDEAL) for part in outside]
                for part in inside:
                    found += _lifts_on(problem, generators, target, part)
    return found
