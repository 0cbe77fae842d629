"""Describe the solutions by triangular families, at the generic point of a prime variety.

Take the lex basis of an ideal, and for each variable its least element with that main variable. By
the theorem of Kapur, Sun and Wang, these have the zeros of the ideal wherever their initials do not
vanish. What lies on an initial is a smaller piece. A piece that covers the variety gives further
families, and one that does not marks exceptions: parameter points that need a case of their own.

EXAMPLES::

    sage: from sage_mcgb import solve_parametric
    sage: solve_parametric("x*y = a, y^2 = 1", "a")[0].families()
    [x = a, y = 1, x = -a, y = -1]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from heapq import heappop, heappush
from operator import mul
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings import engines, singular
from ...core.rings import order as orders
from ...core.rings.block_ring import BlockRing
from ...core.rings.division import Divisors
from ...core.rings.maps import rabinowitsch
from ...core.rings.parametric import coefficients_of
from ...core.rings.polynomials import normalized
from ...core.rings.protocols import Poly
from ...core.sets.variety import Inequation, Variety
from ...execution import progress
from ..systems.node_bases import basis_on
from . import regular_chains
from .chains import Family, initial, position

Basis = tuple[Poly, ...]


class Description(NamedTuple):
    """Families that hold at each point of a variety that satisfies the conditions."""

    variety: Variety
    families: tuple[Family, ...]
    conditions: tuple[Inequation, ...]
    needs_distinct_roots: bool = False


class _Component(NamedTuple):
    """The ideal of a family, and the factors of its initials."""

    basis: Basis
    initials: Sequence[Poly]


def lex_ring(ring: BlockRing) -> BlockRing:
    """Return the ring to solve in. Its first variable is for saturations."""
    names = ("auxiliary z", *ring.spec.variables)
    return BlockRing(ring.spec._replace(variables=names, order=orders.named("lex", len(names))))


class _Solver:
    def __init__(self, problem: Problem, variety: Variety, lex: BlockRing) -> None:
        self._ring = lex
        self._base = Variety.with_basis(lex, self._moved(variety.basis, problem.ring))
        self._nonzero = self._moved(problem.nonzero, problem.ring)
        self._seen: set[Basis] = set()
        self._covering: list[tuple[int, int, Basis]] = []
        self._special: list[Basis] = []
        self._components: list[_Component] = []
        self.families: list[Family] = []
        self.conditions: dict[Inequation, None] = {}

    def _moved(self, polys: Iterable[Poly], source: BlockRing) -> Basis:
        return tuple(self._ring.adopt(p, source) for p in polys)

    def _basis(self, polys: Sequence[Poly]) -> Basis:
        return tuple(engines.reduced_basis(self._ring, polys))

    def _saturated(self, basis: Basis, polys: Sequence[Poly]) -> Basis:
        z = self._ring.work.gen(0)
        for poly in polys:
            basis = tuple(
                g for g in self._basis([*basis, *rabinowitsch([z], [poly])]) if not g.degree(z)
            )
        return basis

    def _projection(self, basis: Basis) -> Inequation:
        """Return the equations that an ideal puts on the parameters, beyond those of the variety."""
        return tuple(g for g in basis if not self._ring.has_variables(g) and self._base.reduce(g))

    def add(self, polys: Sequence[Poly]) -> None:
        """Queue a piece."""
        if self._projection(tuple(polys)):
            self._special.append(tuple(polys))
        elif self._projection(basis := self._basis(polys)):
            self._special.append(basis)
        elif basis not in self._seen:
            self._seen.add(basis)
            size = singular.dimension(basis, self._ring.work)
            heappush(self._covering, (-size, len(self._seen), basis))

    def _is_replaced(self, basis: Basis) -> bool:
        """Tell whether a piece needs no family of its own, and queue the smaller pieces that replace it.

        That is so if an inequation rules it out, if a known family holds it, or if an equation factors.
        """
        ring, ideal = self._ring, Divisors(basis)
        if not all(map(ideal.remainder, self._nonzero)):
            return True
        for piece in self._components:
            if all(map(ideal.remainder, piece.initials)) and not any(
                map(ideal.remainder, piece.basis)
            ):
                for f in piece.initials:
                    self.add([*basis, f])
                return True
        for g in basis:
            if g not in self._base.basis and (factors := ring.factors(g)) != (g,):
                for f in factors:
                    self.add([*basis, f])
                return True
        return False

    def _divide(self, basis: Basis, polys: Sequence[Poly]) -> None:
        """Replace a piece by its parts on and off the zeros of some polynomials."""
        parts = [self._basis([*basis, *polys]), *(self._saturated(basis, [p]) for p in polys)]
        if basis in parts:
            raise ArithmeticError("a piece of the solutions did not split where it must")
        for part in parts:
            self.add(part)

    def _initials(self, chain: Sequence[Poly]) -> list[Poly]:
        return list(dict.fromkeys(f for t in chain for f in self._ring.factors(initial(t))))

    def _examine(self, basis: Basis) -> None:
        ring, least = self._ring, dict[int, Poly]()
        for g in filter(ring.has_variables, basis):
            least.setdefault(position(g), g)
        chain = list(least.values())
        initials = self._initials(chain)
        nonzero = list(dict.fromkeys([*initials, *self._nonzero]))
        # Without a saturation by parameters, a formula may have a needless denominator.
        is_plain = self._base.nonlinear or len(basis) == len(chain) + len(self._base.basis)
        doubtful = [f for f in nonzero if ring.has_variables(f) or not is_plain]
        smaller = self._saturated(basis, [reduce(mul, doubtful)]) if doubtful else basis
        if smaller != basis:
            self.add(smaller)
        else:
            tidy = regular_chains.tidy(chain, self._base)
            if not any(map(Divisors(basis).remainder, tidy)):  # what has cancelled does no harm
                initials = self._initials(tidy)
            if not self._accept(basis, tidy, [*initials, *self._nonzero]):
                return
            self._components.append(_Component(basis, initials))
        for f in initials:
            self.add([*basis, f])

    def _require(self, polys: Iterable[Poly]) -> None:
        """Note that each polynomial must keep a nonzero coefficient."""
        for poly in polys:
            if not any(c.is_constant() for c in coefficients_of(self._ring, poly)):
                self.conditions[tuple(coefficients_of(self._ring, poly))] = None

    def _accept(self, basis: Basis, chain: regular_chains.Chain, nonzero: Sequence[Poly]) -> bool:
        """Add the families of a saturated piece, unless it shares solutions that are counted."""
        ring, base = self._ring, self._base
        is_finite = len(chain) == ring.width - 1
        is_counted = is_finite and all(len(family.chain) == len(chain) for family in self.families)
        meetings = {
            p.basis: self._projection(self._basis(basis + p.basis))
            for p in self._components
            if is_counted
        }
        for other in (other for other, where in meetings.items() if not where):
            self._divide(basis, other)
            return False
        self.conditions.update((q, None) for q in meetings.values() if not q[0].is_constant())
        kept = []
        rests = (regular_chains.remainder(base.reduce(w), chain, base) for w in nonzero)
        for w in dict.fromkeys(f for rest in rests for f in ring.factors(rest)):
            norm = regular_chains.norm(w, chain, base)
            assert norm is not None  # the piece is saturated
            if norm and not is_counted and ring.has_variables(w):
                kept.append(w)
            if is_counted or not is_finite or not ring.has_variables(w):
                self._require(norm)
        splitter = regular_chains.Splitter(base)
        parts = list(splitter.with_simple_roots(chain)) if is_counted else [chain]
        self._require(splitter.conditions)
        self.families += [Family(part, tuple(kept)) for part in parts]
        return True

    def _note_exception(self, polys: Basis) -> None:
        if (polys[-1],) in self.conditions or (basis := self._basis(polys)) in self._seen:
            return
        self._seen.add(basis)
        ideal = Divisors(basis)
        if basis[0].is_constant() or any(not any(map(ideal.remainder, q)) for q in self.conditions):
            return
        if not (self._components and self._is_replaced(basis)):
            self.conditions[self._projection(self._saturated(basis, self._nonzero))] = None

    def run(self) -> None:
        """Find the families, the largest first, and then the exceptions."""
        while self._covering or (self._special and self._base.dimension):
            progress.pulse()
            if not self._covering:
                self._note_exception(self._special.pop())
            elif not self._is_replaced(basis := heappop(self._covering)[2]):
                self._examine(basis)


def describe(problem: Problem, variety: Variety) -> Description:
    """Return the families on a dense part of a prime variety."""
    ring, lex = problem.ring, lex_ring(problem.ring)
    known = [g.poly for g in basis_on(problem, variety)]
    if obstacles := tuple(g for g in known if not ring.has_variables(g) and variety.reduce(g)):
        return Description(variety, (), (obstacles,))
    solver = _Solver(problem, variety, lex)
    solver.add([lex.adopt(g, ring) for g in known])
    solver.run()

    def back(polys: Iterable[Poly]) -> tuple[Poly, ...]:
        return tuple(normalized(ring.adopt(p, lex)) for p in polys)

    families = tuple(Family(back(chain), back(nonzero)) for chain, nonzero, *_ in solver.families)
    conditions = map(back, solver.conditions) if variety.dimension else ()
    return Description(variety, families, tuple(conditions))
