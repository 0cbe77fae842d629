"""The block-ordered ring K[X, U] with X ≫ U, in which one computation takes place."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...core.rings.protocols import Scalar
from . import order as orders
from . import singular
from .exponents import degree
from .fields import check_extension, coordinates, generator_name
from .maps import from_terms, moved, terms
from .meanings import Kind, Meaning, SympySymbol, unused_name
from .order import Order
from .polynomials import cost, is_plainly_irreducible, normalized, occurring
from .protocols import Exponents, Field, Poly, Ring

T = TypeVar("T")


class RingSpec(NamedTuple):
    """What defines a block ring. Names come largest first."""

    field: Field
    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    order: Order
    parameter_order: Order
    #: The names that the package has brought in, each with what it stands for.
    meanings: tuple[tuple[str, Meaning], ...] = ()
    #: The symbols of SymPy in the input, apart from plain ones.
    symbols: tuple[SympySymbol, ...] = ()

    def meaning(self, name: str) -> Meaning | None:
        """Return what a name stands for; ``None`` for one of the user's own."""
        return next((meaning for own, meaning in self.meanings if own == name), None)

    def meanings_of(self, names: Collection[str]) -> tuple[tuple[str, Meaning], ...]:
        """Return the meanings of some of the names."""
        return tuple(pair for pair in self.meanings if pair[0] in names)

    def unknowns(self) -> list[str]:
        """Return the variables as the user gave them: with angles, and without the values of functions."""
        return self.as_given(self.variables)

    def given_parameters(self) -> list[str]:
        """Return the parameters as the user gave them: with each angle for its cosine and its sine."""
        return self.as_given(self.parameters)

    def as_given(self, names: Iterable[str]) -> list[str]:
        """Return the user's own names behind some names of the ring."""
        angles = {cos: t for t, (cos, _) in self.angles().items()}
        return [angles.get(x, x) for x in names if x in angles or not self.meaning(x)]

    def angles(self) -> dict[str, tuple[str, str]]:
        """Return each angle, with the names of its cosine and its sine."""
        cosines = {m.text: name for name, m in self.meanings if m.kind is Kind.COSINE}
        sines = {m.text: name for name, m in self.meanings if m.kind is Kind.SINE}
        return {t: (cosines[t], sines[t]) for t in cosines if t in sines}

    def inverses(self) -> list[int]:
        """Return the positions of the variables that stand for inverses."""
        names = {name for name, meaning in self.meanings if meaning.kind is Kind.INVERSE}
        return [i for i, name in enumerate(self.variables) if name in names]

    def visible(self) -> RingSpec:
        """Return the ring that users see, which lacks the inverses."""
        if not (hidden := self.inverses()):
            return self
        kept = [i for i in range(len(self.variables)) if i not in hidden]
        variables = tuple(self.variables[i] for i in kept)
        order = orders.tidy(orders.restrict(self.order, kept))
        meanings = self.meanings_of(variables + self.parameters)
        return self._replace(variables=variables, order=order, meanings=meanings)

    def printed_names(self) -> set[str]:
        """Return all names that may stand in a printed result. A label of ours must be none of them."""
        generator = filter(None, [generator_name(self.field)])
        return {*self.variables, *self.parameters, *self.angles(), *generator}


def flat_ring(field: Field, order: Order) -> Ring:
    """Return a Singular ring with names of our own, which avoid that of the field's generator."""
    size = sum(block.size for block in order)
    stem = "w" if str(field.gen()).startswith("v") else "v"
    names = [f"{stem}{i}" for i in range(size)]
    return PolynomialRing(field, size, names, order=orders.to_sage(order))


def graded_ring(field: Field, size: int) -> Ring:
    """Return such a ring with degrevlex on all names, where Gröbner bases are cheapest."""
    return flat_ring(field, orders.named("degrevlex", size))


class BlockRing:
    """K[X, U] with its orders, and the caches that live as long as one result does.

    Polynomials lie in ``work``, which orders U by degrevlex whatever the user chose, because
    that is fastest and leading monomials in X do not depend on it. There is always at least one
    variable: saturation borrows the first as its auxiliary name.
    """

    def __init__(self, spec: RingSpec) -> None:
        self.spec = spec
        self.field = spec.field
        self.width = len(spec.variables) or 1
        self.order = spec.order or orders.named("lex", 1)
        fast_order = orders.named("degrevlex", len(spec.parameters))
        self.work = flat_ring(spec.field, self.order + fast_order)
        #: Whether the user's order on U is that of ``work``. On two names, deglex is degrevlex.
        self.has_work_order = len(spec.parameters) < 2 or spec.parameter_order in (
            fast_order,
            orders.named("deglex", 2),
        )
        self.one: Exponents = (0,) * self.width
        self.variable_key = orders.sort_key(self.order)
        self.parameter_key = orders.sort_key(spec.parameter_order)
        self._any_parameters = [None] * len(spec.parameters)
        self._factors: dict[Poly, tuple[Poly, ...]] = {}
        # Each parametric polynomial and each variety exists once, and remembers what it has found.
        self.known_polynomials: dict[Poly, Any] = {}
        self.known_lists: dict[bytes, Any] = {}
        self.known_varieties: dict[tuple[Poly, ...], Any] = {}
        self.homogenisations: dict[tuple[Poly, ...], Any] = {}
        self._remembered: dict[Hashable, Any] = {}
        #: The same ring modulo a prime, once that is needed.
        self.residues: BlockRing | None = None

    @cached_property
    def ordered(self) -> Ring:
        """The twin of ``work`` with the user's order on U. Calling either ring converts."""
        return flat_ring(self.field, self.order + self.spec.parameter_order)

    @cached_property
    def positions(self) -> dict[str, int]:
        """The index in ``work`` of each of the user's names."""
        return {name: i for i, name in enumerate(self.spec.variables)} | {
            name: i for i, name in enumerate(self.spec.parameters, self.width)
        }

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        """Return the value of some work, which is done only once for each key."""
        if key not in self._remembered:
            self._remembered[key] = work()
        return self._remembered[key]

    def parameter_gens(self) -> tuple[Poly, ...]:
        """Return the parameters as polynomials."""
        return self.work.gens()[self.width :]

    def circles(self, names: Collection[str]) -> list[Poly]:
        """Return cos² + sin² − 1 for each angle whose cosine is among some names."""
        pairs = (pair for pair in self.spec.angles().values() if pair[0] in names)
        return [
            self.work.sum(self.work.gen(self.positions[x]) ** 2 for x in pair) - 1 for pair in pairs
        ]

    def names_in(self, polys: Iterable[Poly]) -> set[str]:
        """Return the user's names that occur in some polynomials."""
        used = {i for poly in polys for i in occurring(poly)}
        return {name for name, i in self.positions.items() if i in used}

    def monomial(self, exponents: Exponents) -> Poly:
        """Return the monomial in X with these exponents."""
        return from_terms(self.work, {exponents + (0,) * len(self.spec.parameters): 1})

    def leading_monomial(self, poly: Poly) -> Exponents:
        """Return the exponents of the leading monomial in X."""
        return poly.lm().exponents(as_ETuples=False)[0][: self.width]

    def has_variables(self, poly: Poly) -> bool:
        """Tell whether a polynomial lies outside K[U]."""
        return bool(poly) and self.leading_monomial(poly) != self.one

    def coefficient(self, poly: Poly, monomial: Exponents) -> Poly:
        """Return the coefficient in K[U] of a monomial in X."""
        return poly.coefficient([*monomial, *self._any_parameters])

    def sorted_terms(self, poly: Poly) -> list[tuple[Exponents, Scalar]]:
        """Return the terms, descending in the user's order."""
        return list(terms(self.ordered(poly)))

    def key(self, poly: Poly) -> tuple[object, ...]:
        """Order polynomials: monomials from the top, a prefix first; then monic coefficients."""
        n = self.width
        keyed = [(self.variable_key(e[:n]) + self.parameter_key(e[n:]), c) for e, c in terms(poly)]
        keyed.sort(key=itemgetter(0), reverse=True)
        return [k for k, _ in keyed], [coordinates(c / keyed[0][1]) for _, c in keyed]

    def monic(self, poly: Poly) -> Poly:
        """Scale a nonzero polynomial to leading coefficient 1 in the user's order."""
        if self.has_work_order:
            return normalized(poly)
        top = self.coefficient(poly, self.leading_monomial(poly))
        if top.is_term():
            return normalized(poly)
        n = self.width
        return poly * ~max(terms(top), key=lambda term: self.parameter_key(term[0][n:]))[1]

    def factors(self, poly: Poly) -> tuple[Poly, ...]:
        """Return the distinct irreducible factors, simplest first."""
        if poly.is_term():  # constants too
            return poly.variables()[::-1]
        poly = normalized(poly)
        if degree(poly) == 1:
            return (poly,)
        found = self._factors.get(poly)
        if found is None:
            if any(shared := tuple(map(min, *poly.exponents(as_ETuples=False)))):
                term = from_terms(self.work, {shared: 1})
                parts = [*term.variables(), *self.factors(poly // term)]
            elif is_plainly_irreducible(poly):
                parts = [poly]
            else:
                parts = [normalized(f) for f, _ in singular.factor_powers(poly)]
            if len(parts) > 1:
                parts.sort(key=self._simplicity)
                self._factors.update((f, (f,)) for f in parts)
            found = self._factors[poly] = tuple(parts)
        return found

    def _simplicity(self, poly: Poly) -> tuple[object, ...]:
        return cost(poly), self.key(poly)

    def with_variables(self, names: tuple[str, ...], order: Order) -> BlockRing:
        """Return the ring with the same parameters and these variables. It is made only once."""
        spec = self.spec._replace(variables=names, order=order)
        if spec == self.spec:
            return self
        return self.remembered(("ring", names, order), lambda: BlockRing(spec))

    def with_inverses(self, number: int) -> BlockRing:
        """Return the ring in degrevlex that has so many more variables, at the end, to stand for inverses."""
        taken = self.spec.printed_names()
        new = tuple(unused_name(f"inverse_{i}", taken) for i in range(number))
        names = self.spec.variables + new
        meanings = (*self.spec.meanings, *((name, Meaning(Kind.INVERSE, name)) for name in new))
        spec = self.spec._replace(
            variables=names, order=orders.default(len(names)), meanings=meanings
        )
        return self if spec == self.spec else self.remembered(spec, lambda: BlockRing(spec))

    def adopt_condition(self, poly: Poly) -> Poly:
        """Move a polynomial of K[U] here from a ring with the same parameters."""
        start = poly.parent().ngens() - len(self.spec.parameters)
        return moved(poly, self.work, [*[None] * self.width, *range(start, poly.parent().ngens())])

    def adopt(self, poly: Poly, source: BlockRing) -> Poly:
        """Move a polynomial here from another block ring, matching the names.

        The cosine or the sine of an angle is matched by what it stands for, whatever its name is.
        """
        is_alike = source.positions == self.positions and source.spec.meanings == self.spec.meanings
        if source.work is self.work and is_alike:
            return poly
        check_extension(source.field, self.field)
        own_names: dict[str, str] = {}
        if source.spec.meanings:
            own = self.spec.angles()
            for t, pair in source.spec.angles().items():
                own_names.update(zip(pair, own.get(t, ())))
        origin: list[int | None] = [None] * self.work.ngens()
        degrees = poly.degrees()
        for name, i in source.positions.items():
            if (name := own_names.get(name, name)) in self.positions:
                if degrees[i] > 0:
                    origin[self.positions[name]] = i
            elif degrees[i] > 0:
                known = ", ".join(self.spec.parameters) or "none"
                raise ValueError(f"{name} is not a parameter here; the parameters are: {known}")
        return moved(poly, self.work, origin)
