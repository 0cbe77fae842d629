"""Eliminate quantifiers from linear formulas, by projecting polyhedra.

A search cuts the space along the conditions of a formula, until the formula holds on a whole polyhedron. The
conditions that make it hold there describe a larger polyhedron, which is projected. A universal part is
satisfied lazily: each counterexample is projected in the same way, and its complement is a clause that
guides the search from then on. This is the method of Monniaux (Quantifier elimination by lazy model
enumeration, 2010). The Parma Polyhedra Library does the exact work, with strict inequalities too.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x, y, z: 0 < x < y < z < 1 and x + y + z = a")
    0 < a < 3
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from ...core.rings.exponents import degree
from ...core.rings.maps import terms
from ...core.rings.protocols import Poly, Ring
from ...core.sets import formulas
from ...core.sets.formulas import (
    FALSE,
    NEGATIVE,
    NONZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Atom,
    Formula,
    Junction,
    Quantified,
    all_of,
    any_of,
    atom,
    conjuncts,
    negation,
)
from ...execution import progress
from ...strategy import STRATEGY
from ..budget import OverBudget

if TYPE_CHECKING:
    # It has a coordinate for each name of the ring.
    from ppl import NNC_Polyhedron as Polyhedron

#: To count the vertices after each single condition would slow the search down.
_BETWEEN_COUNTS = 2


def is_linear(formula: Formula) -> bool:
    """Tell whether all conditions are linear, and each quantifier has names of its own."""
    bound = formulas.bound_names(formula)
    return (
        all(degree(part.poly) == 1 for part in formulas.atoms(formula))
        and len(set(bound)) == len(bound)
        and not formulas.free_names(formula) & set(bound)
    )


def _opened(formula: Formula) -> Formula:
    """Drop the existential quantifiers that stand under no universal one. The search finds their values."""
    if isinstance(formula, Junction):
        return formulas.junction(formula.is_and, map(_opened, formula.parts))
    if isinstance(formula, Quantified) and formula.is_exists:
        return _opened(formula.body)
    return formula


def _joined(is_and: bool, given: Iterable[Formula]) -> Formula:
    """Join formulas without looking for equal ones, since hashing them would take most of the search."""
    parts: list[Formula] = []
    for part in given:
        if isinstance(part, Junction) and part.is_and == is_and:
            parts += part.parts
        elif isinstance(part, Junction) and not part.parts:
            return part
        else:
            parts.append(part)
    return parts[0] if len(parts) == 1 else Junction(is_and, tuple(parts))


def _convex_parts(condition: Atom) -> list[Atom]:
    is_split = condition.signs == NONZERO
    return [Atom(condition.poly, s) for s in (NEGATIVE, POSITIVE)] if is_split else [condition]


def _shortest(poly: Poly, equations: Sequence[Poly]) -> Poly:
    """Add multiples of some equations to a polynomial, while that leaves fewer terms."""
    options = (poly - e * (poly[t] / c) for e in equations for t, c in terms(e))
    best = min(options, key=lambda p: p.number_of_terms(), default=poly)
    return _shortest(best, equations) if best.number_of_terms() < poly.number_of_terms() else poly


class _Search:
    """Searches among the polyhedra of one ring, and keeps what it learns about universal formulas."""

    def __init__(self, ring: Ring) -> None:
        import ppl

        self._ppl, self._ring = ppl, ring
        self.space = ppl.NNC_Polyhedron(ring.ngens(), "universe")
        self._inside = ppl.Poly_Con_Relation.is_included()
        self._outside = ppl.Poly_Con_Relation.is_disjoint()
        self._constraint = cache(self._new_constraint)
        self._opposite = cache(lambda universal: _opened(negation(universal)))
        #: For each universal formula, clauses that it implies.
        self._clauses: dict[Quantified, list[Formula]] = {}

    def _new_constraint(self, condition: Atom) -> Any:
        poly, signs = condition
        coefficients = [int(poly.monomial_coefficient(x)) for x in self._ring.gens()]
        form = self._ppl.Linear_Expression(coefficients, int(poly.constant_coefficient()))
        if signs == ZERO:
            return form == 0
        form = form if signs & POSITIVE else -form
        return form >= 0 if signs & ZERO else form > 0

    def cut(self, whole: Polyhedron, conditions: Iterable[Atom]) -> Polyhedron:
        """Return the part of a polyhedron on which some convex conditions hold.

        The library keeps the vertices of a polyhedron too, and a box has 2ⁿ. If they get too many, this raises
        ``OverBudget``.
        """
        part = self._ppl.NNC_Polyhedron(whole)
        for k, condition in enumerate(conditions):
            part.add_constraint(self._constraint(condition))
            if (
                k % _BETWEEN_COUNTS == 0
                and len(part.generators()) > STRATEGY.polyhedra_up_to_vertices
            ):
                raise OverBudget
        return part

    def conditions(self, part: Polyhedron) -> list[Atom]:
        """Describe a nonempty polyhedron, without a needless condition."""
        pairs = []
        for c in part.minimized_constraints():
            products = (int(k) * x for k, x in zip(c.coefficients(), self._ring.gens()))
            signs = ZERO if c.is_equality() else POSITIVE
            signs |= ZERO if c.is_nonstrict_inequality() else 0
            pairs.append((sum(products, self._ring(int(c.inhomogeneous_term()))), signs))
        equations = [p for p, signs in pairs if signs == ZERO]
        found = (atom(p if s == ZERO else _shortest(p, equations), s) for p, s in pairs)
        return [condition for condition in found if isinstance(condition, Atom)]

    def _on(self, part: Polyhedron, formula: Formula) -> Formula:
        """Put in the truth of each condition that holds on all of a polyhedron, or nowhere on it."""
        if isinstance(formula, Junction):
            return _joined(formula.is_and, (self._on(part, p) for p in formula.parts))
        if isinstance(formula, Quantified):
            return formula
        is_negated = formula.signs == NONZERO
        relation = part.relation_with(
            self._constraint(negation(formula) if is_negated else formula)
        )
        if relation.implies(self._inside):
            return FALSE if is_negated else TRUE
        if relation.implies(self._outside):
            return TRUE if is_negated else FALSE
        return formula

    def _counterexample(self, part: Polyhedron, universal: Quantified) -> list[Atom] | None:
        """Return conditions that meet a polyhedron and refute a formula; ``None`` if it holds throughout."""
        opposite = self._opposite(universal)
        if (found := next(self.parts(part, opposite), None)) is None:
            return None
        return self.conditions(self.projected(found, opposite, formulas.bound_names(universal)))

    def _reasons(self, part: Polyhedron, formula: Formula) -> list[Atom] | None:
        """Return convex conditions that hold on a polyhedron and imply a formula, if its parts show any."""
        if isinstance(formula, Atom):
            return next(([c] for c in _convex_parts(formula) if self._on(part, c) == TRUE), None)
        if isinstance(formula, Quantified):
            return self.conditions(part) if self._counterexample(part, formula) is None else None
        own = (self._reasons(part, p) for p in formula.parts)
        if not formula.is_and:
            return next((reasons for reasons in own if reasons is not None), None)
        found: list[Atom] = []
        for reasons in own:
            if reasons is None:
                return None
            found += reasons
        return found

    def projected(self, part: Polyhedron, formula: Formula, names: Iterable[int]) -> Polyhedron:
        """Enlarge a polyhedron on which a formula holds, and let some names take any value."""
        reasons = self._reasons(part, formula)
        found = self._ppl.NNC_Polyhedron(part) if reasons is None else self.cut(self.space, reasons)
        for i in names:
            found.unconstrain(self._ppl.Variable(i))
        return found

    def _cases(self, choice: Formula) -> list[Formula]:
        """Return formulas of which one holds wherever a given one does."""
        if isinstance(choice, Atom):
            return list(_convex_parts(choice))
        assert isinstance(choice, Junction)
        first, *others = choice.parts
        failed = negation(first) if isinstance(first, Atom) else TRUE
        return [first, all_of(failed, any_of(*others))]

    def parts(self, whole: Polyhedron, formula: Formula) -> Iterator[Polyhedron]:
        """Yield nonempty polyhedra whose union is the part of a given one on which a formula holds."""
        pending = [(whole, formula, frozenset[Formula]())]
        while pending:
            progress.pulse()
            part, formula, taken = pending.pop()
            if part.is_empty():
                continue
            universals = [p for p in conjuncts(formula) if isinstance(p, Quantified)]
            clauses = [c for p in universals for c in self._clauses.get(p, ()) if c not in taken]
            taken = taken.union(clauses)
            if (formula := self._on(part, _joined(True, [formula, *clauses]))) == FALSE:
                continue
            rest = conjuncts(formula)
            convex = [p for p in rest if isinstance(p, Atom) and p.signs != NONZERO]
            choices = [p for p in rest if not isinstance(p, Quantified)]
            if convex:
                pending.append((self.cut(part, convex), formula, taken))
            elif choices:
                choice = min(choices, key=lambda p: len(p.parts) if isinstance(p, Junction) else 2)
                others = [p for p in rest if p is not choice]
                cases = reversed(self._cases(choice))
                pending += [(part, _joined(True, [c, *others]), taken) for c in cases]
            elif not rest:
                yield part
            else:
                assert isinstance(rest[0], Quantified)
                if (refuting := self._counterexample(part, rest[0])) is None:
                    pending.append((part, all_of(*rest[1:]), taken))
                else:
                    clause = negation(all_of(*refuting))
                    self._clauses.setdefault(rest[0], []).append(clause)
                    pending.append((part, all_of(formula, clause), taken | {clause}))


def without_quantifiers(ring: Ring, formula: Formula) -> Formula:
    """Return a union of polyhedra, none inside another, that is equivalent to a linear formula."""
    search, body = _Search(ring), _opened(formula)
    found: list[Polyhedron] = []
    names = formulas.bound_names(formula)
    for part in search.parts(search.space, body):
        if not any(known.contains(part) for known in found):
            shadow = search.projected(part, body, names)
            if shadow.is_universe():
                return TRUE
            found = [*(known for known in found if not shadow.contains(known)), shadow]
    return any_of(*(all_of(*search.conditions(part)) for part in found))


def shortest_if_plain(ring: Ring, formula: Formula) -> Formula | None:
    """Return the shortest form of a linear formula without quantifiers, if that needs no covering; else ``None``.

    A union of hyperplanes needs each of its conditions, and so does its complement. A polyhedron needs its facets.
    """
    if not is_linear(formula):
        return None
    for whole in (formula, negation(formula)):
        if all(isinstance(p, Atom) and p.signs == NONZERO for p in conjuncts(whole)):
            return formula
    is_convex = all(isinstance(p, Atom) and p.signs != NONZERO for p in conjuncts(formula))
    if not is_convex or len(formulas.free_names(formula)) < STRATEGY.direct_from_parameters:
        return None
    facets = without_quantifiers(ring, formula)
    return min(formula, facets, key=lambda found: len(formulas.atoms(found)))
