"""Remove variables by substitution, before any cell is built.

An equation a·x + b = 0 gives x = −b/a where a is nonzero, and leaves a = b = 0 as a second case. An
equation that factors gives a case for each factor. A variable that occurs only squared is replaced by
its square. These steps keep the number of solutions, so they serve counts and quantifiers alike. For
a quantifier, a variable that occurs only linearly is removed by the virtual substitution of Loos and
Weispfenning (1993), and one that occurs only in inequations by comparing coefficients. Quantifiers move
inward as far as they can. What is linear in all its names goes to ``polyhedra.py``.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("exists x: a < x and x < b")
    a - b < 0
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import combinations
from typing import Any, NamedTuple

from ...core.rings.block_ring import BlockRing
from ...core.rings.maps import from_terms, terms
from ...core.rings.polynomials import coefficients, cost, occurring
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import (
    ANY_SIGN,
    FALSE,
    NEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Atom,
    Formula,
    Junction,
    Quantified,
    all_of,
    any_of,
    atom,
    conjuncts,
    free_names,
    mapped,
    mirrored,
    negation,
)
from ...strategy import STRATEGY
from ..budget import OverBudget
from . import polyhedra, virtual
from .signs import Known, Simplifier, learned, without

#: A substitution that raises the degree by one counts as this many that do not. The cost of a covering grows far
#: faster with degrees than with terms.
_COST_OF_A_DEGREE = 10


class System(NamedTuple):
    """A formula, to be solved for the names at some positions."""

    names: tuple[int, ...]
    body: Formula

    def guard_and_rest(self) -> tuple[Formula, Formula]:
        """Return the conditions that are free of those names, and the others."""
        groups: tuple[list[Formula], list[Formula]] = [], []
        for part in conjuncts(self.body):
            groups[bool(free_names(part) & set(self.names))].append(part)
        return all_of(*groups[0]), all_of(*groups[1])


def _size(formula: Formula) -> int:
    return sum(part.poly.number_of_terms() for part in formulas.atoms(formula))


class Rewriter(Simplifier):
    """Rewrites formulas over one ring. It splits into cases only so often."""

    def __init__(self, ring: BlockRing, is_gentle: bool = False) -> None:
        """A gentle one substitutes only where that raises no degree."""
        super().__init__(ring)
        self._is_gentle = is_gentle
        self._splits_left = STRATEGY.real_splits

    def _linear(self, system: System, known: Known, is_safe: bool) -> list[System] | None:
        """Solve one equation for a variable; if ``is_safe``, only where its coefficient has no zero."""
        names, body = system
        polys, options = [part.poly for part in formulas.atoms(body)], list[tuple[Any, ...]]()
        totals = list(map(sum, zip(*(p.degrees() for p in polys))))
        for part in conjuncts(body):
            if isinstance(part, Atom) and part.signs == ZERO:
                (top, size), degrees = cost(part.poly), part.poly.degrees()
                for i in (
                    i for i in names if degrees[i] == 1 and not (self._is_gentle and top > 1)
                ):
                    # The other terms of the equation take the place of each further occurrence of the name.
                    growth = (totals[i] - 1) * (size - 1) * (1 + _COST_OF_A_DEGREE * (top - 1))
                    is_varying = not part.poly.derivative(self.ring.work.gen(i)).is_constant()
                    options.append((growth, is_varying, i, len(options), part))
        for _, _, i, _, equation in sorted(options):
            b, a = coefficients(equation.poly, self.ring.work.gen(i))
            if (side := self.signs_of(a, known)) & ZERO and not self.signs_of(b, known) & ZERO:
                side &= NONZERO
            if is_safe and side & ZERO:
                continue
            x, rest = self.ring.work.gen(i), all_of(*(p for p in conjuncts(body) if p != equation))
            if any(
                equation.poly.number_of_terms() ** p.degree(x) > STRATEGY.substitution_terms**2
                for p in polys
            ):
                continue
            put = mapped(
                rest,
                partial(virtual.at_root, x, virtual.quotient(-b, a, side & NONZERO or NONZERO)),
            )
            if _size(put) > max(STRATEGY.substitution_terms, _size(body)):
                continue
            solved = System(tuple(j for j in names if j != i), all_of(atom(a, side & NONZERO), put))
            degenerate = System(names, all_of(atom(a, ZERO), atom(b, ZERO), rest))
            return [solved, degenerate] if side & ZERO else [solved]
        return None

    def _unsquared(self, system: System, counts: bool) -> list[System] | None:
        """Replace the square of a variable by that variable, if nothing else of it occurs."""
        for i in system.names:
            x = self.ring.work.gen(i)
            own = [p for p in conjuncts(system.body) if isinstance(p, Atom) and p.poly == x]
            signs = own[0].signs if own else ANY_SIGN
            rest = all_of(*(p for p in conjuncts(system.body) if p not in own))
            powers = {e[i] for part in formulas.atoms(rest) for e in part.poly.exponents()}
            if (
                any(powers)
                and not any(k % 2 for k in powers)
                and not (counts and signs & NONZERO == NONZERO)
            ):

                def halved(poly: Poly, signs: int, i: int = i) -> Formula:
                    table = {(*e[:i], e[i] // 2, *e[i + 1 :]): c for e, c in terms(poly)}
                    return atom(from_terms(poly.parent(), table), signs)

                square = atom(x, signs & ZERO | (POSITIVE if signs & NONZERO else 0))
                return [system._replace(body=all_of(square, mapped(rest, halved)))]
        return None

    def _interreduced(self, system: System) -> list[System] | None:
        """Cancel the highest terms of one equation by another, if that leaves a linear or a shorter one."""
        parts = conjuncts(system.body)
        equations = [p.poly for p in parts if isinstance(p, Atom) and p.signs == ZERO]
        for f, g in ((f, g) for f in equations for g in equations if f is not g):
            if f.lm() == g.lm() and cost(h := f * g.lc() - g * f.lc()) < max(
                cost(f), cost(g)
            ) == cost(f):
                others = (p for p in parts if p != Atom(f, ZERO))
                return [system._replace(body=all_of(atom(h, ZERO), *others))]
        return None

    def _by_difference(self, system: System) -> list[System] | None:
        """Replace one of two like equations by their difference, if that has a linear factor, as f(x) − f(y) has."""
        parts, ring = conjuncts(system.body), self.ring
        equations = [p.poly for p in parts if isinstance(p, Atom) and p.signs == ZERO]
        for g, f in combinations(equations, 2):
            if cost(f) != cost(g) or cost(f)[0] < 2:
                continue
            factors = ring.factors(f - g)
            is_reducible = len(factors) > 1 and cost(factors[0])[0] == 1
            if is_reducible and len(set(occurring(factors[0])) & set(system.names)) > 1:
                others = [p for p in parts if p != Atom(f, ZERO)]
                return [system._replace(body=all_of(atom(h, ZERO), *others)) for h in factors]
        return None

    def _by_coefficients(self, system: System) -> list[System] | None:
        """Remove a variable that occurs only in inequations. Nonzero polynomials leave it almost any value."""
        parts = conjuncts(system.body)
        for i in system.names:
            own = [p for p in parts if i in free_names(p)]
            polys = [p.poly for p in own if isinstance(p, Atom) and p.signs == NONZERO]
            if len(polys) == len(own):
                x, others = self.ring.work.gen(i), (p for p in parts if p not in own)
                nonzero = (any_of(*(atom(c, NONZERO) for c in coefficients(f, x))) for f in polys)
                names = tuple(j for j in system.names if j != i)
                return [System(names, all_of(*nonzero, *others))]
        return None

    def _by_cases(self, system: System, counts: bool) -> list[System] | None:
        """Split at a disjunction that holds an equation in the variables. The cases of a count are disjoint."""
        names, parts = set(system.names), conjuncts(system.body)

        def solves(case: Formula) -> bool:
            return any(
                isinstance(p, Atom) and p.signs == ZERO and names & free_names(p)
                for p in conjuncts(case)
            )

        choices = [p for p in parts if isinstance(p, Junction) and any(map(solves, p.parts))]
        if not choices or (self._splits_left <= 0 and parts[1:]):
            return None
        choice = min(choices, key=lambda p: (not all(map(solves, p.parts)), len(p.parts)))
        self._splits_left -= 1 if parts[1:] else 0
        rest = [p for p in parts if p is not choice]
        earlier = list(map(negation, choice.parts)) if counts else []
        return [
            system._replace(body=all_of(*rest, case, *earlier[:k]))
            for k, case in enumerate(choice.parts)
        ]

    def _step(self, system: System, known: Known, counts: bool) -> list[System] | None:
        """Return simpler systems whose solutions together correspond to those of one, if there are any."""
        own = reduce(learned, (p for p in conjuncts(system.body) if isinstance(p, Atom)), known)
        return (
            self._linear(system, own, True)
            or self._unsquared(system, counts)
            or self._interreduced(system)
            or self._by_cases(system, counts)
            or self._linear(system, own, False)
        )

    def systems(self, system: System) -> Iterator[System]:
        """Yield systems whose numbers of solutions add up to that of one."""
        system = system._replace(body=self.simplified(system.body, {}))
        if system.body != FALSE:
            parts = self._step(system, {}, True)
            yield from (
                [system] if parts is None else (s for part in parts for s in self.systems(part))
            )

    def _virtually(self, system: System) -> list[System] | None:
        """Try a variable that is linear throughout at one end of each interval where the formula can hold."""
        names, body = system
        conditions, options = list(dict.fromkeys(formulas.atoms(body))), []
        if formulas.bound_names(body):
            return None
        for i in (i for i in names if all(c.poly.degrees()[i] < 2 for c in conditions)):
            for side in (1, -1):
                x, ends = self.ring.work.gen(i), []
                for poly, signs in (c for c in conditions if c.poly.degrees()[i]):
                    slope = poly.derivative(x)
                    facing = signs if slope.lc() * side > 0 else mirrored(signs)
                    if not slope.is_constant() or facing not in (NEGATIVE, NEGATIVE | ZERO):
                        ends.append(Atom(poly, signs))
                options.append((len(ends), i, side, ends))
        if not options:
            return None
        number, i, side, ends = min(options, key=lambda option: option[:3])
        if number * len(conditions) > STRATEGY.virtual_conditions:
            return None
        cases = virtual.cases_without(self.ring.work.gen(i), body, ends, side)
        return [System(tuple(j for j in names if j != i), case) for case in cases]

    def _exists(self, system: System, known: Known) -> Formula:
        body = self.simplified(system.body, known)
        names = tuple(i for i in system.names if i in free_names(body))
        if not names:
            return self.rewritten(body, known)
        if isinstance(body, Junction) and not body.is_and:
            return self._any(list(map(partial(System, names), body.parts)), known)
        parts, binders = conjuncts(body), formulas.bound_names(body)
        for part in parts:  # the quantifiers join, unless a name would be captured
            if (
                isinstance(part, Quantified)
                and part.is_exists
                and all(binders.count(i) == 1 and i not in free_names(body) for i in part.names)
            ):
                joined = all_of(
                    *(p.body if p is part else p for p in parts if isinstance(p, Quantified)),
                    *(p for p in parts if not isinstance(p, Quantified)),
                )
                return self._exists(System(names + part.names, joined), known)
        if len(groups := _independent(names, parts)) > 1:
            done: list[Formula] = []
            for group in groups:
                done.append(self._exists(group, known))
                known = reduce(
                    learned, (p for p in conjuncts(done[-1]) if isinstance(p, Atom)), known
                )
            return self.simplified(all_of(*done), {})
        if polyhedra.is_linear(whole := Quantified(True, names, body)):
            with suppress(OverBudget):
                return self.simplified(polyhedra.without_quantifiers(self.ring.work, whole), known)
        system = System(names, body)
        if cases := (
            self._by_coefficients(system)
            or self._step(system, known, False)
            or self._by_difference(system)
        ):
            return self._any(cases, known)
        inner = self.simplified(self.rewritten(body, known), known) if binders else body
        if len(formulas.bound_names(inner)) < len(binders):
            return self._exists(System(names, inner), known)
        if cases := self._virtually(system):
            return self._any(cases, known)
        return Quantified(True, names, inner)

    def _any(self, cases: Sequence[System], known: Known) -> Formula:
        found = []
        for case in cases:
            found.append(self._exists(case, known))
            if found[-1] == formulas.TRUE:
                break
        return self.simplified(any_of(*found), known)

    def rewritten(self, formula: Formula, known: Known) -> Formula:
        """Return an equivalent formula with as few quantified variables as substitution can leave."""
        if isinstance(formula, Atom):
            return formula
        if isinstance(formula, Junction):
            beside = (p if formula.is_and else negation(p) for p in formula.parts)
            known = reduce(learned, (p for p in beside if isinstance(p, Atom)), known)
            return formulas.junction(
                formula.is_and, (self.rewritten(p, known) for p in formula.parts)
            )
        if not formula.is_exists:
            return negation(self.rewritten(negation(formula), known))
        return self._exists(System(formula.names, formula.body), without(known, formula.names))


def _independent(names: Sequence[int], parts: Sequence[Formula]) -> list[System]:
    """Group the parts of a conjunction so that no two groups share one of the names."""
    groups: list[tuple[set[int], list[Formula]]] = [(set(), [])]
    for part in parts:
        if not (own := free_names(part) & set(names)):
            groups[0][1].append(part)
            continue
        linked = [group for group in groups if group[0] & own]
        groups = [group for group in groups if not group[0] & own]
        groups.append(
            (own.union(*(g[0] for g in linked)), [*(p for g in linked for p in g[1]), part])
        )
    return [System(tuple(sorted(own)), all_of(*members)) for own, members in groups if members]


def substituted(ring: BlockRing, system: System) -> tuple[System, ...]:
    """Return systems whose numbers of solutions add up to that of one.

    If several equations remain all the same, a Gröbner basis will solve them. That is far smaller for
    many equations of low degree than for a few of high degree, so the substitution is then gentle.
    """

    def is_hard(part: System) -> bool:
        own = [
            p
            for p in conjuncts(part.body)
            if isinstance(p, Atom) and set(part.names) & free_names(p)
        ]
        is_long = max((cost(p.poly)[0] for p in own), default=0) > STRATEGY.gentle_from_degree
        return is_long and 1 < len(part.names) <= sum(p.signs == ZERO for p in own)

    found = []
    for part in Rewriter(ring).systems(system):
        if is_hard(part):
            return tuple(Rewriter(ring, is_gentle=True).systems(system))
        found.append(part)
    return tuple(found)
