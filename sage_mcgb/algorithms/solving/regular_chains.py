"""Compute with the roots of a chain, at the generic point of a prime variety.

No initial of the chain vanishes at a root. Where a polynomial vanishes at some roots and not at
others, the chain is split by a greatest common divisor, which subresultants give.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...core.rings import singular
from ...core.rings.polynomials import normalized
from ...core.rings.protocols import Poly
from ...core.sets.variety import Variety
from ...execution import progress
from ...strategy import STRATEGY
from ..systems.subresultants import subresultants
from . import chains
from .chains import initial, main_degree, main_variable, position

Chain = tuple[Poly, ...]


def remainder(poly: Poly, chain: Sequence[Poly], base: Variety) -> Poly:
    """Return a reduced polynomial that has the same zeros among the roots."""
    for t in chain[::-1]:
        poly = base.reduce(chains.pseudo_division(poly, t)[1])
    return poly


def tidy(given: Sequence[Poly], base: Variety) -> Chain:
    """Put each equation into the later ones, and divide by contents."""
    chain: list[Poly] = []
    for whole in given:
        # Only formulas must be put in. Long equations would make the later ones far longer.
        earlier = [
            e
            for e in chain
            if main_degree(e) == 1 or e.number_of_terms() <= 2 * STRATEGY.short_up_to_terms
        ]
        t = remainder(base.reduce(whole), earlier, base)
        t = chains.primitive(t)
        h = initial(t)
        if not (h.is_constant() or base.dimension or base.ring.has_variables(h)):
            [[inverse]] = singular.cofactors([h], base.basis, [h.parent().one()])
            t = base.reduce(inverse * t)
        chain.append(normalized(t))
    return tuple(chain)


def norm(poly: Poly, chain: Sequence[Poly], base: Variety) -> list[Poly] | None:
    """Return factors without main variables that vanish where a polynomial does at some root.

    The answer is ``None`` if it does so everywhere.
    """
    found = [remainder(poly, chain, base)]
    for t in (None, *chain[::-1]):
        if t is not None:
            x = main_variable(t)
            found = [base.reduce(singular.resultant(f, t, x)) if f.degree(x) else f for f in found]
        if not all(found):
            return None
        found = list(dict.fromkeys(f for p in found for f in base.ring.factors(p)))
    return found


class Splitter:
    """Makes roots simple. That holds wherever none of the ``conditions`` vanishes."""

    def __init__(self, base: Variety) -> None:
        self._base = base
        self.conditions: list[Poly] = []

    def _is_nonzero(self, poly: Poly, chain: Chain) -> bool:
        self.conditions += (found := norm(poly, chain, self._base)) or ()
        return found is not None

    def _divide(self, poly: Poly, chain: Chain) -> Iterator[tuple[Chain, bool]]:
        """Share out simple roots among chains, each with whether a polynomial vanishes on it."""
        progress.pulse()
        base = self._base
        w = remainder(base.reduce(poly), chain, base)
        if not w or self._is_nonzero(w, chain):
            yield chain, not w
            return
        i = list(map(position, chain)).index(position(w))
        t, upper = chain[i], chain[i + 1 :]
        for part, is_zero in self._divide(initial(w), chain[:i]):
            if is_zero:
                tail = w - initial(w) * main_variable(w) ** main_degree(w)
                yield from self._divide(tail, tidy((*part, t, *upper), base))
                continue
            for lower, g in self._divisors(t, w, part):
                if g is not None:
                    yield tidy((*lower, g, *upper), base), True
                yield tidy((*lower, _quotient(t, g), *upper), base), False

    def _divisors(self, t: Poly, w: Poly, lower: Chain) -> Iterator[tuple[Chain, Poly | None]]:
        """Yield parts of a chain, each with the common divisor there; ``None`` if there is none."""
        x, pending = main_variable(t), [lower]

        def candidates() -> Iterator[Poly]:
            yield singular.resultant(t, w, x)
            found = (s for s in (*subresultants(t, w, x), w) if s.degree(x))
            for _, alike in groupby(found, key=lambda s: s.degree(x)):
                yield next(alike)  # the first of each degree is the regular one

        for d, s in enumerate(candidates()):
            top = initial(s) if d else s
            parts = [part for chain in pending for part in self._divide(top, chain)]
            for chain in (chain for chain, is_zero in parts if not is_zero):
                yield chain, tidy((*chain, s), self._base)[-1] if d else None
            if not (pending := [chain for chain, is_zero in parts if is_zero]):
                return

    def with_simple_roots(self, chain: Chain, level: int = 0) -> Iterator[Chain]:
        """Yield chains that have each root of a chain once."""
        while level < len(chain) and main_degree(chain[level]) == 1:
            level += 1
        if level == len(chain):
            yield chain
            return
        lower, t, upper = chain[:level], chain[level], chain[level + 1 :]
        slope = t.derivative(main_variable(t))
        is_wild = 0 < t.base_ring().characteristic() <= main_degree(t)
        if not is_wild:
            found = list(self._divisors(t, slope, lower))
        elif self._is_nonzero(slope, (*lower, t)):
            found = [(lower, None)]
        else:
            raise NotImplementedError(
                "multiple roots cannot be told apart in so small a characteristic; "
                "ComprehensiveGroebnerSystem gives the cases, with multiplicities"
            )
        for part, g in found:
            factors = [_quotient(t, g)]
            if (
                g
                and main_degree(g) == 1 < main_degree(factors[0])
                and g.number_of_terms() <= STRATEGY.short_up_to_terms
            ):
                factors = [g, _quotient(factors[0], g)]  # a double root gets a formula of its own
            for f in factors:
                yield from self.with_simple_roots(tidy((*part, f, *upper), self._base), level + 1)


def _quotient(t: Poly, g: Poly | None) -> Poly:
    return t if g is None else chains.pseudo_division(t, g)[0]
