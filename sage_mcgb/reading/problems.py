"""From the arguments of a public call to a problem."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import prod

from sage.structure.parent import Parent

from ..algorithms.ideals.values import Ratio
from ..core.frame import is_polynomial_ring
from ..core.problem import Problem
from ..core.rings.block_ring import BlockRing
from ..core.rings.fields import generator_name, is_real
from ..core.rings.parametric import ParametricPolynomial, monic_of
from ..core.rings.protocols import Poly
from ..core.sets import formulas, set_algebra
from ..core.sets.formulas import NONZERO, TRUE, ZERO, all_of, atom
from . import assumptions, logic, misreads
from .arithmetic import Builder
from .conditions import Located, condition_items, read_segments, segments_of
from .forms import Given, items_of, read_given
from .functions import Definer, constants_in
from .items import Item, equation, relation
from .logic import Compound, Syntax, Usage
from .real_formulas import read_real_segment
from .renaming import Renaming, read_with_functions
from .rings import Declared, common_parent, frame_for, refuse_quotients, relations_of
from .systems import Conditions, read_system

#: A polynomial as it was read, with the denominators that were cleared from it.
Cleared = tuple[Poly, list[Poly]]


def _ring_of(given: object) -> Parent:
    for method in ("ring", "universe"):
        if hasattr(given, method) and is_polynomial_ring(ring := getattr(given, method)()):
            return ring
    return None


def read_problem(
    given: object,
    declared: Declared,
    where: object,
    further: Sequence[Sequence[Item]] = (),
    question: str = "basis",
    own_segment: Located | None = None,
    beside: Sequence[Item] = (),
) -> tuple[Problem, list[list[Poly]]]:
    """Read the generators, and further groups of polynomials that belong in the same ring.

    The first of the returned groups is the generators as given, zeros included. A "complex" or a "real"
    ``question`` allows ``!=``, inequalities, "or", functions, and variables in denominators.
    ``own_segment`` is that of an earlier result, from which the generators come. The field also holds
    the constants of the segment, and those ``beside`` the problem.
    """
    found = read_given(given, ideal=declared.ideal)
    where = list(where) if isinstance(where, Iterator) else where  # it is read twice
    if found.is_real and question == "basis":
        raise ValueError(
            "Reals asks for real solutions, which count_solutions and solve_parametric give; for this "
            "question, keep the equations and the unknowns, and remove the rest"
        )
    items = found.items + [item for group in further for item in group]
    declared = _completed(declared, found)
    refuse_quotients(items)
    parent = common_parent(items, _ring_of(given))
    found = found._replace(null=[*found.null, *relations_of(items, _ring_of(given))])
    is_system = question != "basis"
    home = frame_for(items, parent, declared, found.layers, has_pi=is_system)
    assumed = assumptions.declared_for(items, declared[:2], home.ring, is_system)
    conditions = found.items + assumed.conditions if is_system else []
    syntax = Compound("and", [logic.syntax_of(item, Usage.SYSTEM) for item in conditions])

    is_field_open = declared.field is None
    has_one_field = is_field_open and question != "real"
    elsewhere = constants_in([*condition_items(where), *beside], home.ring) if has_one_field else []

    def read(builder: Definer) -> tuple[Conditions, list[list[Cleared]]]:
        for constant in elsewhere:
            builder.constant(*constant)
        builder.used.clear()
        if is_system:
            return read_system(syntax, builder), []
        system = Conditions([equation(item, builder) for item in found.items], [])
        return system, [[_with_divisors(item, builder) for item in group] for group in further]

    builder, renaming, (system, others) = read_with_functions(home, question, is_field_open, read)
    if builder.definitions or builder.turns_of_pi:
        signed = [part.poly for part in formulas.atoms(system.real or TRUE)]
        listed = [poly for group in others for poly, _ in group]
        builder.check_bare([*system.zero, *system.nonzero, *signed, *builder.divisors, *listed])
    problem, generators = _without_segments(system, builder, renaming)
    ring, move = problem.ring, renaming.polynomial

    if question == "real":
        segments, domain = read_real_segment(where, ring)
        on_parameters = formulas.adopted(assumed.on_parameters, home.ring, ring)
        problem = problem._replace(domain=domain, declared=on_parameters)
    else:
        segments = read_segments(where, ring)
    if own_segment is not None:
        segments = set_algebra.common(segments, read_segments(own_segment, ring))
    if implied := _implied(found, [] if is_system else assumed.conditions):
        segments = set_algebra.common(segments, segments_of(Compound("and", implied), ring))
    circles = [c for i in builder.angles() if not ring.has_variables(c := move(builder.circle(i)))]
    on_circles = filter(None, (segment.cut(circles) for segment in segments))
    segments = set_algebra.without_zeros(on_circles, problem.denominators)
    problem = problem._replace(segments=tuple(segments))

    groups = [
        [
            _whole(item, ring, move(poly), map(move, divisors), problem.denominators)
            for item, (poly, divisors) in zip(group, cleared)
        ]
        for group, cleared in zip(further, others)
    ]
    doubts = [*misreads.about_comments(items), *found.doubts, *assumed.doubts, *renaming.doubts]
    if declared.variables is None and declared.parameters is not None and problem.generators:
        like_solve = not isinstance(declared.parameters, str) and not is_polynomial_ring(parent)
        doubts += misreads.about_roles(ring.spec.variables, ring.spec.parameters, like_solve)
    if found.is_real and question == "complex":
        doubts.append("Reals has no effect on complex answers; for the real ones, pass real=True")
    if is_system:
        doubts += [*misreads.about_commas(found.items), *logic.doubts(syntax)]
    else:
        doubts += misreads.about_modules(found.is_like_a_module)
    if further and declared.parameters is None:
        doubts += misreads.about_generators(generators, ring)
    if not found.layers and not is_polynomial_ring(parent):
        doubts += _doubts_about_names(items, declared, problem, found.constants)
    misreads.warn(doubts)
    notes = [*(f"warning: {doubt}" for doubt in doubts), *filter(None, [found.note])]
    notes += assumed.notes + renaming.notes
    return problem._replace(notes=tuple(notes)), [generators, *groups]


def _without_segments(
    system: Conditions, builder: Definer, renaming: Renaming
) -> tuple[Problem, list[Poly]]:
    """Return the problem in the ring of the result, and its generators with any zeros among them."""
    ring, move = renaming.frame.ring, renaming.polynomial
    if system.has_inequalities and not is_real(ring.field):
        raise ValueError(f"an inequality needs real coefficients, and these lie in {ring.field}")
    circles = [c for i in builder.angles() if ring.has_variables(c := move(builder.circle(i)))]
    unequal = list(map(move, system.nonzero))
    generators = [*map(move, system.zero), *circles]
    if not all(unequal):  # 0 != 0 has no solution
        generators.append(ring.work.one())
    below = dict.fromkeys(f for d in builder.divisors for f in ring.factors(move(d)))
    poles = list(filter(ring.has_variables, below))
    nonzero = dict.fromkeys([*poles, *(f for g in unequal if g for f in ring.factors(g))])
    formula = None
    if system.real is not None and is_real(ring.field):
        further = [*(atom(c, ZERO) for c in circles), *(atom(f, NONZERO) for f in poles)]
        formula = all_of(renaming.formula(system.real), *further)
    problem = Problem(
        renaming.frame,
        tuple(filter(None, generators)),
        segments=(),
        denominators=tuple(f for f in below if not ring.has_variables(f)),
        nonzero=tuple(nonzero),
        formula=formula,
        has_inequalities=system.has_inequalities,
    )
    return problem, generators


def _implied(found: Given, declared: Sequence[Item]) -> list[Syntax]:
    """Return the conditions on the parameters that the options of a script and the declarations bring."""
    inequations = [] if found.nonnull is None else [Compound("nonzero", found.nonnull)]
    return [*found.null, *inequations, *declared]


def _completed(declared: Declared, found: Given) -> Declared:
    """Take from a text what the arguments leave open."""
    if declared.variables is None and found.unknowns:
        declared = declared._replace(variables=found.unknowns)
    if found.is_script and len(found.layers) == 1 and all(x is None for x in declared[:2]):
        declared = declared._replace(parameters=())
    if declared.order is None and found.order:
        declared = declared._replace(order=found.order)
    return declared._replace(field=found.field) if declared.field is None else declared


def _doubts_about_names(
    items: Sequence[Item], declared: Declared, problem: Problem, constants: Sequence[str]
) -> Iterator[str]:
    ring = problem.ring
    if declared.parameters is None:
        named, guessed = ring.spec.variables, ring.spec.parameters
    elif declared.variables is None:
        named, guessed = ring.spec.parameters, ring.spec.variables
    else:
        return
    conditions = [
        p for s in problem.segments for group in (s.hull.basis, *s.inequations) for p in group
    ]
    unconstrained = [
        name
        for name in ring.spec.parameters
        if name in named and not any(p.degrees()[ring.positions[name]] for p in conditions)
    ]
    known = [*named, *filter(None, [generator_name(ring.field)])]
    yield from misreads.about_names(items, unconstrained, known, guessed, constants)


def _with_divisors(item: Item, builder: Builder) -> Cleared:
    """Return the polynomial of an item and its denominators, which the builder does not keep."""
    start, poly = len(builder.divisors), equation(item, builder)
    own, builder.divisors[start:] = builder.divisors[start:], []
    return poly, own


def _whole(
    item: Item, ring: BlockRing, poly: Poly, divisors: Iterable[Poly], allowed: Sequence[Poly]
) -> Poly:
    if any(f not in allowed for d in divisors for f in ring.factors(d)):
        raise ValueError(f"{item.label} has a parameter in a denominator; multiply it out")
    return poly


def only_item(given: object) -> Item:
    """Return the one polynomial of an argument."""
    items = items_of(given if isinstance(given, list) else [given])
    if len(items) != 1:
        raise ValueError(f"expected one polynomial, not {len(items)}")
    return items[0]._replace(label="the polynomial")


def read_polynomials(
    items: Sequence[Item], ring: BlockRing, allowed: Sequence[Poly] = ()
) -> list[Poly]:
    """Read polynomials in a known ring. Their denominators must be among the ``allowed`` ones."""
    builder = Definer(ring, 0, "basis", False)
    return [_whole(item, ring, *_with_divisors(item, builder), allowed) for item in items]


def read_polynomial(given: object, ring: BlockRing, allowed: Sequence[Poly] = ()) -> Poly:
    """Read one such polynomial."""
    return read_polynomials([only_item(given)], ring, allowed)[0]


def read_ratio(given: object, ring: BlockRing) -> Ratio:
    """Read one polynomial as it stands, over a denominator that vanishes wherever one of its own does."""
    builder = Definer(ring, 0, "basis", False)
    value, sign = relation(only_item(given), builder)
    if sign not in ("", "="):
        raise ValueError(f"the polynomial: {sign} is no equation")
    spare = prod(f for d in builder.divisors for f in ring.factors(d))
    return Ratio(value.numerator * spare, value.denominator * spare)


def find_member(
    given: object, problem: Problem, members: Sequence[ParametricPolynomial]
) -> ParametricPolynomial:
    """Return the member that is a scalar multiple of a user's polynomial."""
    ring = problem.ring
    poly = read_polynomial(given, ring, problem.denominators)
    if not poly or monic_of(ring, poly) not in members:
        raise ValueError(f"{str(problem.frame.export(poly))[:80]} is not a member of the basis")
    return monic_of(ring, poly)
