"""The Gröbner cover of Montes and Wibmer (Journal of Symbolic Computation 45, 2010).

Two points belong together if the homogenisation of I has the same leading ideal at both. By Wibmer's
theorem (2007), each such set is locally closed, and regular functions give the reduced Gröbner basis
on it. So we run the recursion on the homogenisation, and join the branches that agree.

EXAMPLES::

    sage: from sage_mcgb import GroebnerCover
    sage: [B.segment() for B in GroebnerCover("a*x, b*x", "a,b")]
    [{except at a = b = 0}, {a = 0, b = 0}]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from ...core.frame import Frame
from ...core.problem import Problem
from ...core.rings import engines, singular
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.rings.maps import dehomogenised, homogenised, terms
from ...core.rings.parametric import ParametricPolynomial, coefficients_of, monic_of
from ...core.rings.polynomials import cost, minimal_monomials, normalized, sum_of
from ...core.rings.protocols import Exponents, Poly
from ...core.sets import descriptions, set_algebra
from ...core.sets.segment import Segment
from ...core.sets.variety import Variety
from ...execution import progress
from ..branches import Origin, UnliftedBranch
from .node_bases import basis_on
from .queries import pseudo_remainder
from .recursion import Node
from .ways import by_singular


def _homogenised(problem: Problem) -> Problem:
    """Return the homogenisation of I in X. The new variable comes last, and only breaks ties."""
    ring, n = problem.ring, problem.ring.width
    if (found := ring.homogenisations.get(problem.generators)) is None:
        graded = BlockRing(
            ring.spec._replace(order=orders.named("degrevlex", len(ring.spec.variables)))
        )
        names = (*(ring.spec.variables or ["no variable"]), "homogenising h")
        wider = BlockRing(
            ring.spec._replace(variables=names, order=ring.order + orders.named("lex", 1))
        )
        polys = [graded.work(f) for f in problem.generators]
        if any(len({sum(e[:n]) for e, _ in terms(f)}) > 1 for f in polys):
            polys = engines.reduced_basis(graded, polys)
        generators = [homogenised(f, wider.work, sum(graded.leading_monomial(f)), n) for f in polys]
        engines.pass_on(graded, wider, generators)
        found = ring.homogenisations[problem.generators] = Problem(
            Frame(wider), tuple(generators), ()
        )
    return found


def cover_step(problem: Problem, node: Node) -> tuple[list[UnliftedBranch], list[Node]]:
    """Do one step of the recursion on the homogenisation."""
    ring, wider = problem.ring, _homogenised(problem)
    segment = node.segment.trimmed()
    found, nodes = by_singular(wider, Node(segment.moved(wider.ring)))
    branches = []
    for part, homogeneous, *_ in found:
        monomials = minimal_monomials(sorted({t[:-1] for t in homogeneous}, key=ring.variable_key))
        branches.append(
            UnliftedBranch(part.moved(ring), tuple(monomials), Origin(segment), (), homogeneous)
        )
    return branches, [Node(child.segment.moved(ring)) for child in nodes]


def _primitive(poly: Poly, closure: Variety) -> Poly:
    """Divide by the factors of the content that vanish on no component."""
    ring = closure.ring
    content = reduce(lambda f, g: f.gcd(g), coefficients_of(ring, poly))
    for f in ring.factors(content):
        if closure.saturate((f,)) is closure:
            while not (division := poly.quo_rem(f))[1]:
                poly = division[0]
    return normalized(poly)


def _primitives(polys: Iterable[Poly], closure: Variety) -> list[Poly]:
    return list(dict.fromkeys(_primitive(g, closure) for g in polys if g))


def _fewest(segment: Segment, t: Exponents, polys: Sequence[Poly]) -> list[Poly]:
    """Thin out polynomials whose coefficients of t have no common zero: if possible to one, or one sum."""
    if len(polys) == 1:
        return list(polys)
    ring, closure = segment.ring, segment.hull
    leading = {g: ring.coefficient(g, t) for g in polys}
    chosen = list[Poly]()
    rest: Segment | None = segment
    for g in sorted(polys, key=lambda g: cost(leading[g])):
        if not (zeros := segment.cut([leading[g]])):
            return [g]
        if rest and rest.minus([leading[g]]):
            chosen, rest = [*chosen, g], rest.cut([leading[g]]) if chosen else zeros
        if not rest and not descriptions.is_simple(segment):
            break
    if (
        descriptions.is_simple(segment)
        and closure.cut(tuple(normalized(leading[g]) for g in chosen)).is_empty
    ):
        [row] = singular.cofactors([leading[g] for g in chosen], closure.basis, [ring.work.one()])
        return [closure.reduce(sum_of(c * g for c, g in zip(row, chosen)))]
    for total in (sum(chosen), chosen[0] - sum(chosen[1:])):
        if total and not segment.cut([ring.coefficient(total, t)]):
            return [total]
    return chosen


def _reduced_basis(problem: Problem, branch: UnliftedBranch) -> tuple[ParametricPolynomial, ...]:
    """Return polynomials that give the reduced basis at each point where they do not vanish.

    On the reduced closure of a segment of the cover, the basis of the homogenisation has, for each
    monomial and each point, a member whose leading coefficient is nonzero there (Wibmer).
    """
    ring, wider, segment = problem.ring, _homogenised(problem), branch.segment
    if ring.one in branch.monomials:
        return (monic_of(ring, ring.work.one()),)
    closure, found = segment.hull, dict[Exponents, list[Poly]]()
    basis = basis_on(wider, closure.moved(wider.ring))
    for t in branch.monomials:
        progress.pulse()
        top = next(s for s in branch.homogeneous if s[:-1] == t)
        forms = _fewest(
            segment,
            t,
            [dehomogenised(g.poly, ring.work, ring.width) for g in basis if g.top == top],
        )
        leads = [ring.monomial(s) for s in found]
        while leads and any(g.reduce(leads) != g for g in forms):
            for s, divisors in reversed(found.items()):
                if all(g.reduce([ring.monomial(s)]) == g for g in forms):
                    continue
                # At each point, one of the divisors has a leading coefficient that does not vanish.
                rests = (pseudo_remainder(g, [(s, d)], closure) for g in forms for d in divisors)
                forms = _fewest(segment, t, _primitives(rests, closure))
        primitive = _primitives(forms, closure)
        found[t] = forms if primitive == forms else _fewest(segment, t, primitive)
    return tuple(monic_of(ring, g) for forms in found.values() for g in forms)


def groebner_cover(problem: Problem, cases: Sequence[UnliftedBranch]) -> list[UnliftedBranch]:
    """Join the cases with one leading ideal of the homogenisation. The largest segments come first."""
    alike: dict[tuple[Exponents, ...], list[UnliftedBranch]] = {}
    for case in cases:
        alike.setdefault(case.homogeneous, []).append(case)
    found = []
    for done, key in enumerate(sorted(alike)):
        progress.report("segments of the cover", done, len(alike))
        for part in set_algebra.joined([case.segment for case in alike[key]]):
            segment = part.on(part.variety.radical)
            branch = alike[key][0]._replace(segment=segment, origin=Origin(Segment(segment.hull)))
            found.append(branch._replace(members=_reduced_basis(problem, branch)))
    return sorted(found, key=lambda branch: -branch.segment.hull.dimension)
