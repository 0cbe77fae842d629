"""The recursion without faithful forms: leading monomials, and nothing lifted.

A node has three ways. It may inherit a basis and prove it complete; take the generic way; or have
Singular compute the basis of I + ⟨E⟩ in K[X, U]. The ways give different branches, so the choice rests
on sizes and on counted work, never on a clock.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..core import engines, regions
from ..core.exponents import bezout_number, degree
from ..core.packing import PackedList
from ..core.parametric import ParametricPolynomial, monic_of
from ..core.polynomials import cost, is_reduced_basis, minimal_monomials, normalized
from ..core.problem import Problem
from ..core.ring import BlockRing
from ..core.segment import Segment, whole_space
from ..core.separation import separated
from ..core.singular import Exponents, Poly, leading_monomial
from ..core.variety import Variety
from .branches import Origin, UnliftedBranch
from .covering import one_for_each
from .fibres import proves_complete
from .localised import localised_basis
from .recursion import Node, split

#: From this Bézout number on, the basis in K[X, U] is mostly out of reach.
_GENERIC_FROM = 2000
_GENERIC_BRANCH_FROM = 64
_GENERIC_BUDGET = 20_000_000
#: Where nothing is lifted, a shorter trial of the generic way pays on smaller systems too.
_TRIAL_FROM, _TRIAL_BUDGET = 500, 5_000_000
#: A basis with more terms than this is worth handing down.
_COSTLY_TERMS = 1000

_SEPARATED_FROM_TERMS = 25
_CHEAP_TO_SPLIT = 60

_NOT_ONE_COMPONENT = (
    "the segment has components that no one branch is dense in; give one component as the segment"
)

Leading = dict[Exponents, list[Poly]]
Outcome = tuple[list[UnliftedBranch], list[Node]]


def basis_on(
    problem: Problem, variety: Variety, engine: str | None
) -> tuple[Sequence[ParametricPolynomial], str | None]:
    """Return the reduced basis of I + ⟨E⟩, and the engine for the segments below."""
    for generators, known in variety.bases:  # to hash them would take far longer
        if generators == problem.generators:
            return known, engine
    polys = [f for f in (*variety.basis, *map(variety.reduce, problem.generators)) if f]
    if any(f.is_constant() for f in polys):
        basis = [problem.ring.work.one()]
    elif is_reduced_basis(polys):
        basis = sorted(map(normalized, polys), key=leading_monomial)
    else:
        basis, engine = engines.reduced_basis(problem.ring, polys, engine)
    variety.bases.append((problem.generators, known := _parametric(problem.ring, basis)))
    return known, engine


def _parametric(ring: BlockRing, polys: Iterable[Poly]) -> Sequence[ParametricPolynomial]:
    return PackedList(ring, [ParametricPolynomial(ring, g) for g in polys])


def basis_of(problem: Problem, origin: Origin) -> Sequence[ParametricPolynomial]:
    """Return the basis of a node, and compute it again if it was not saved."""
    if origin.basis is not None:
        return origin.basis
    if origin.is_generic and (found := localised_basis(problem, origin.segment)):
        return _parametric(problem.ring, found.basis)
    return basis_on(problem, origin.segment.variety, engines.first_engine(problem.generators))[0]


def ideal_basis(problem: Problem, cases: Sequence[UnliftedBranch] = ()) -> list[Poly]:
    """Return the reduced basis of I, which the origin of one of the cases may hold."""
    known = (
        b.origin for b in cases if not b.origin.is_generic and not b.origin.segment.variety.basis
    )
    return [g.poly for g in basis_of(problem, next(known, Origin(whole_space(problem.ring))))]


def _finished(
    node: Node, parts: Sequence[Segment], origin: Origin, basis: Sequence[ParametricPolynomial]
) -> tuple[list[UnliftedBranch], list[Segment]]:
    """Finish all that a node's own basis is good for, and return the segments that remain."""
    ring, variety = node.segment.ring, node.segment.variety
    polys: dict[Exponents, list[ParametricPolynomial]] = {}
    for g in basis:
        polys.setdefault(g.top, []).append(g)
    constants = [g.poly for g in polys.pop(ring.one, ()) if variety.reduce(g.poly)]
    unsolvable, solvable = split(parts, [constants]) if constants else ([], list(parts))
    monomials = tuple(minimal_monomials(polys))
    generic, special = split(solvable, [[g.coefficient(0) for g in polys[t]] for t in monomials])
    branches = [UnliftedBranch(part, (ring.one,), origin) for part in unsolvable]
    return branches + [UnliftedBranch(part, monomials, origin) for part in generic], special


def is_costly(problem: Problem, origin: Origin) -> bool:
    """Tell whether the basis of a node is generic or long."""
    if origin.is_generic:
        return True
    return sum(g.poly.number_of_terms() for g in basis_of(problem, origin)) > _COSTLY_TERMS


def by_singular(problem: Problem, node: Node) -> Outcome:
    """Take the step with the reduced basis of I + ⟨E⟩."""
    basis, engine = basis_on(problem, node.segment.variety, node.engine)
    origin = Origin(node.segment, False, basis)
    branches, special = _finished(node, [node.segment], origin, basis)
    inherited = origin if special and is_costly(problem, origin) else None
    return branches, [Node(part, engine, inherited) for part in special]


def _generically(problem: Problem, node: Node, budget: float) -> Outcome | None:
    if (found := localised_basis(problem, node.segment, budget)) is None:
        return None
    origin = Origin(node.segment, True, _parametric(problem.ring, found.basis))
    valid, invalid = split([node.segment], [(f,) for f in found.contents])
    generic, special = split(valid, [(f,) for f in found.leading])
    branches, rest = _finished(node, generic, origin, basis_of(problem, origin))
    nodes = [Node(part, node.engine, node.inherited, True) for part in invalid]
    return branches, nodes + [Node(part, node.engine, origin, True) for part in special + rest]


def _by_inheritance(problem: Problem, node: Node, origin: Origin) -> Outcome | None:
    """Use a basis from above, if it shows that there is no solution or can be proved complete."""
    segment, ring = node.segment, problem.ring
    origin = origin._replace(basis=basis_of(problem, origin))
    coefficients: Leading = {}
    for g in basis_of(problem, origin):
        row, reduced = segment.variety.lead(g)
        if reduced is not None:
            coefficients.setdefault(g.monomial(row), []).append(g.coefficient(row))
    monomials = tuple(minimal_monomials(sorted(coefficients, key=ring.variable_key)))
    leading = {t: sorted(map(segment.without_units, coefficients[t]), key=cost) for t in monomials}
    conditions = [] if ring.one in leading else proves_complete(problem, segment.variety, leading)
    if conditions is None:
        return None
    generic, special = split([segment], [*((f,) for f in conditions), *leading.values()])
    nodes = [node._replace(segment=part, inherited=origin) for part in special]
    return [UnliftedBranch(part, monomials, origin) for part in generic], nodes


def _by_parts(node: Node) -> Outcome | None:
    """Separate finitely many points or lines: the generic way takes far longer on all at once."""
    curved = node.segment.variety.curved
    if len(curved) < 2 or sum(g.number_of_terms() for g in curved) <= _SEPARATED_FROM_TERMS:
        return None
    parts = separated(node.segment)
    return ([], [node._replace(segment=part) for part in parts]) if parts[1:] else None


def _is_out_of_reach(problem: Problem, variety: Variety, size: int) -> bool:
    """Guess that Singular will not find the basis in K[X, U]. Coprime leads need no work."""
    if bezout_number(problem.generators) < size:
        return False
    generators = [f for f in map(variety.reduce, problem.generators) if f]
    leads = [problem.ring.leading_monomial(f) for f in generators]
    is_shared = any(sum(map(bool, column)) > 1 for column in zip(*leads))
    return is_shared and bezout_number(generators) >= size


def _generic_budget(problem: Problem, node: Node, will_lift: bool) -> int:
    """Return the work that the generic way may take at a node; 0 if it is not to be tried."""
    variety, spec = node.segment.variety, problem.ring.spec
    if node.is_generic:
        return _GENERIC_BUDGET
    if not any(variety is segment.variety for segment in problem.segments):
        return 0
    if _is_out_of_reach(problem, variety, _GENERIC_FROM):
        return _GENERIC_BUDGET
    if will_lift or len(spec.variables) <= len(spec.parameters):
        return 0
    return _TRIAL_BUDGET if _is_out_of_reach(problem, variety, _TRIAL_FROM) else 0


def unlifted_step(problem: Problem, node: Node, *, will_lift: bool = True) -> Outcome:
    """Finish as much of a node's segment as one basis is good for.

    Any branch can be lifted later, but generic ones cost more; ``will_lift`` says to expect that.
    """
    node = node._replace(segment=node.segment.trimmed())
    variety, found = node.segment.variety, None
    # On a variety of many equations, an inherited basis would cut it along needless lines.
    is_algebraic = node.is_generic and variety.curved and not variety.dimension
    is_simple = len(variety.curved) == 1 or variety.dimension <= 2
    if node.inherited and variety.curved and is_simple and not is_algebraic:
        found = _by_inheritance(problem, node, node.inherited)
    if not found and node.is_generic:
        found = _by_parts(node)
    budget = 0 if found else _generic_budget(problem, node, will_lift)
    if budget and (variety.dimension or is_algebraic):
        found = _generically(problem, node, budget)
    return found or by_singular(problem, node)


def forms_for(problem: Problem, branch: UnliftedBranch) -> list[list[ParametricPolynomial]]:
    """Return, for each monomial of a branch, the polynomials of its origin that cover it."""
    segment, basis = branch.segment, basis_of(problem, branch.origin)
    forms: dict[Exponents, list[ParametricPolynomial]] = {t: [] for t in branch.monomials}
    left = set(forms)
    for g in basis:  # mostly, one plainly serves alone
        if g.top in left:
            coefficient = segment.hull.reduce(g.coefficient(0))
            if coefficient and segment.is_plainly_nonzero(coefficient):
                forms[g.top] = [g]
                left.remove(g.top)
    for g in basis if left else ():
        row, coefficient = segment.hull.lead(g)
        if coefficient is not None and g.monomial(row) in left:
            forms[g.monomial(row)].append(g)
    return list(forms.values())


def with_members(problem: Problem, branch: UnliftedBranch) -> list[UnliftedBranch]:
    """Choose the members of a branch. If that is cheap, split it until each monomial has one."""
    ring, segment = problem.ring, branch.segment
    if ring.one in branch.monomials:
        return [branch._replace(members=(monic_of(ring, ring.work.one()),))]
    members, weight = [], 0
    for forms in forms_for(problem, branch):
        if len(forms) > 1:
            leading = [segment.without_units(segment.hull.lead(g)[1]) for g in forms]
            if alone := [g for g, c in zip(forms, leading) if segment.is_plainly_nonzero(c)]:
                forms = alone[:1]
            else:
                weight += sum(degree(c) * c.number_of_terms() for c in leading)
        members += forms
    found = [branch._replace(members=tuple(members))]
    if weight and weight <= _CHEAP_TO_SPLIT and regions.is_simple(segment):
        found = one_for_each(found[0])
    return [
        part._replace(
            members=tuple(
                dict.fromkeys(
                    monic_of(ring, part.segment.hull.reduce(g.poly)) for g in part.members
                )
            )
        )
        for part in found
    ]


def generic_case(problem: Problem) -> UnliftedBranch:
    """Return one branch that is dense in the segment of a problem."""
    if not problem.segments:
        raise ValueError("the segment is empty, so it has no generic branch")
    whole, ring = problem.segments[0].trimmed(), problem.ring
    if not all(
        whole.variety.radical.contains(other.variety.radical) for other in problem.segments[1:]
    ):
        raise ValueError(_NOT_ONE_COMPONENT)
    found = (
        localised_basis(problem, whole, _GENERIC_BUDGET)
        if bezout_number(problem.generators) >= _GENERIC_BRANCH_FROM
        else None
    )
    origin = Origin(whole, bool(found), found and _parametric(ring, found.basis))
    origin = origin._replace(basis=basis_of(problem, origin))
    leads: dict[Exponents, list[tuple[Poly, ParametricPolynomial]]] = {}
    for g in basis_of(problem, origin):
        row, coefficient = whole.variety.lead(g)
        if coefficient is not None:
            leads.setdefault(g.monomial(row), []).append((coefficient, g))
    monomials = tuple(minimal_monomials(sorted(leads, key=ring.variable_key)))
    chosen = [min(leads[t], key=lambda entry: cost(entry[0])) for t in monomials]
    conditions = [*found.contents, *found.leading] if found else []
    segment: Segment | None = whole
    for f in conditions + [f for c, _ in chosen for f in ring.factors(c)]:
        segment = segment and segment.minus((f,))
    if segment is None or any(not whole.vanishes(e) for e in segment.variety.basis):
        raise ValueError(_NOT_ONE_COMPONENT)
    members = (
        [ring.work.one()]
        if ring.one in monomials
        else [segment.variety.reduce(g.poly) for _, g in chosen]
    )
    return UnliftedBranch(segment, monomials, origin, tuple(monic_of(ring, g) for g in members))
