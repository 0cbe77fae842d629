"""Simplify a formula by what its own conditions say about signs.

Inside a conjunction, each part may assume the sign conditions beside it, and inside a disjunction
their negations. A sum of terms of one sign has that sign. Polynomials are factored, and factors of
known sign are dropped. These are the rules of Dolzmann and Sturm (Simplification of quantifier-free
formulae over ordered fields, 1997).

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("a > 0 and b > 0 and (a + b)*(a - b) < 0")
    a > 0 and a - b < 0
"""

from __future__ import annotations

from functools import reduce
from math import prod

from ...core.rings import singular
from ...core.rings.block_ring import BlockRing
from ...core.rings.maps import terms
from ...core.rings.polynomials import integral, is_plainly_irreducible
from ...core.rings.protocols import Poly
from ...core.sets import formulas
from ...core.sets.formulas import (
    ANY_SIGN,
    NEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Atom,
    Formula,
    Junction,
    all_of,
    any_of,
    atom,
    mirrored,
    sign_bit,
)
from ...execution import progress

#: The signs that some irreducible polynomials can have.
Known = dict[Poly, int]


def _times(first: int, second: int) -> int:
    found = (first | second) & ZERO
    found |= second & NONZERO if first & POSITIVE else 0
    return found | (mirrored(second & NONZERO) if first & NEGATIVE else 0)


def _squared(signs: int) -> int:
    return signs & ZERO | (POSITIVE if signs & NONZERO else 0)


def _by_terms(poly: Poly, known: Known) -> int:
    """Return the signs that a polynomial can have, judging by those of its terms."""
    of_names, found, may_vanish = [known.get(x, ANY_SIGN) for x in poly.parent().gens()], 0, True
    for e, c in terms(poly):
        factors = (s if k % 2 else _squared(s) for s, k in zip(of_names, e) if k)
        signs = reduce(_times, factors, sign_bit(c))
        found, may_vanish = found | signs & NONZERO, may_vanish and bool(signs & ZERO)
        if found == NONZERO:
            return ANY_SIGN
    return found | ZERO if may_vanish else found


def learned(known: Known, condition: Atom) -> Known:
    """Return what is known if a further condition holds. A bound on a name may fix its sign."""
    poly, signs = condition
    found = known | {poly: known.get(poly, ANY_SIGN) & signs}
    if poly.total_degree(std_grading=True) == 1 and poly.number_of_terms() == 2:
        side = sign_bit(-poly.constant_coefficient())
        if side != ZERO and not signs & mirrored(side):
            found[poly.lm()] = known.get(poly.lm(), ANY_SIGN) & side
    return found


class Simplifier:
    """Simplifies formulas over one ring."""

    def __init__(self, ring: BlockRing) -> None:
        self.ring = ring

    def powers(self, poly: Poly) -> list[tuple[Poly, int]]:
        """Return the factors of a polynomial, as atoms hold them, with their exponents."""

        def work() -> list[tuple[Poly, int]]:
            found = [(poly, 1)] if is_plainly_irreducible(poly) else singular.factor_powers(poly)
            return sorted(((integral(f), k) for f, k in found), key=lambda p: self.ring.key(p[0]))

        return [] if poly.is_constant() else self.ring.remembered(("powers", poly), work)

    def signs_of(self, poly: Poly, known: Known) -> int:
        """Return the signs that a polynomial can have."""
        found = sign_bit(poly.lc())
        for f, k in self.powers(poly):
            signs = known.get(f, ANY_SIGN) & _by_terms(f, known) or ANY_SIGN
            found = _times(found, signs if k % 2 else _squared(signs))
        return found

    def _atom(self, condition: Atom, known: Known) -> Formula:
        wanted, odd, zeros = condition.signs, [], []
        if not (possible := known.get(condition.poly, ANY_SIGN)) & wanted or not possible & ~wanted:
            return formulas.TRUE if possible & wanted else formulas.FALSE
        for f, k in self.powers(condition.poly):
            signs = known.get(f, ANY_SIGN) & _by_terms(f, known) or ANY_SIGN
            if signs == ZERO:
                return formulas.TRUE if wanted & ZERO else formulas.FALSE
            if k % 2 and not signs & POSITIVE:
                wanted = mirrored(wanted)
            if k % 2 and signs & NONZERO == NONZERO and wanted not in (ZERO, NONZERO):
                odd.append(f)
            elif signs & ZERO:
                zeros.append(f)
        rest = atom(prod(odd, start=self.ring.work.one()), wanted)
        if wanted & ZERO:
            return any_of(rest, *(Atom(f, ZERO) for f in zeros))
        return all_of(rest, *(Atom(f, NONZERO) for f in zeros))

    def _junction(self, formula: Junction, known: Known) -> Formula:
        is_and, parts = formula.is_and, list(formula.parts)
        parts.sort(
            key=lambda part: part.poly.number_of_terms() if isinstance(part, Atom) else 2**62
        )
        done: list[Formula] = []
        for part in parts:  # each part assumes only the earlier ones, so no two justify each other
            found = self.simplified(part, known)
            if isinstance(found, Junction) and not found.parts and found.is_and != is_and:
                return found
            done.append(found)
            for one in formulas.conjuncts(found if is_and else formulas.negation(found)):
                known = learned(known, one) if isinstance(one, Atom) else known
        return formulas.junction(is_and, done)

    def simplified(self, formula: Formula, known: Known) -> Formula:
        """Return a formula that is equivalent wherever the known signs hold."""
        if isinstance(formula, Atom):
            return self._atom(formula, known)
        if isinstance(formula, Junction):
            progress.pulse()
            found = self._junction(formula, known)
            is_changed = isinstance(found, Junction) and set(found.parts) - set(formula.parts)
            return (
                self._junction(found, known)
                if isinstance(found, Junction) and is_changed
                else found
            )
        body = self.simplified(formula.body, without(known, formula.names))
        names = tuple(i for i in formula.names if i in formulas.free_names(body))
        return formula._replace(names=names, body=body) if names else body


def without(known: Known, names: tuple[int, ...]) -> Known:
    """Forget what is known about some names."""
    return {f: signs for f, signs in known.items() if not any(f.degrees()[i] for i in names)}
