"""Find a short formula of sign conditions that holds at some sample points and fails at the others.

A conjunction must hold at no bad point, so its conditions are a hitting set of the bad points, and the
conjunctions together must cover the good ones (Hong 1992; Brown 1999). Both problems are solved
greedily, for the formula and for its negation, and the shorter wins. A set of points is an integer
with one bit for each.

EXAMPLES::

    sage: from sage_mcgb import eliminate_quantifiers
    sage: eliminate_quantifiers("(a > 0 and b > 0) or (a > 0 and b <= 0)")
    a > 0
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from ...core.sets import formulas
from ...core.sets.formulas import FALSE, TRUE, Atom, Formula, all_of, any_of, negation
from ...execution import progress


class Literal(NamedTuple):
    """A sign condition, and the points at which it holds. In a list, the simpler ones come first."""

    condition: Atom
    points: int


def length(formula: Formula) -> int:
    """Return the number of sign conditions."""
    return len(formulas.atoms(formula))


def _holding(chosen: Sequence[Literal]) -> int:
    return reduce(and_, (literal.points for literal in chosen), -1)


def _conjunction(literals: Sequence[Literal], good: int, bad: int, seed: int) -> list[Literal]:
    """Return conditions that hold at the seed, at no bad point, and at many good ones."""
    usable, chosen = [one for one in literals if one.points & seed == seed], []
    left, kept = bad, good
    while left:

        def merit(one: Literal, left: int = left, kept: int = kept) -> tuple[int, int]:
            staying = (one.points & kept).bit_count()
            return (left & ~one.points).bit_count() * staying**2, staying

        chosen.append(best := max(usable, key=merit))
        left, kept = left & best.points, kept & best.points
    for one in chosen[::-1]:
        if not _holding(others := [other for other in chosen if other is not one]) & bad:
            chosen = others
    return chosen


def _factored(terms: Sequence[Sequence[Literal]]) -> Formula:
    """Return a disjunction of conjunctions, with shared conditions taken out of brackets."""
    if not terms or not all(terms):
        return TRUE if terms else FALSE
    shared = max(
        (one for term in terms for one in term), key=lambda one: sum(one in t for t in terms)
    )
    inside = [[one for one in term if one != shared] for term in terms if shared in term]
    outside = [term for term in terms if shared not in term]
    return any_of(all_of(shared.condition, _factored(inside)), _factored(outside))


def _disjunction(literals: Sequence[Literal], good: int, bad: int, seeds: int) -> Formula:
    terms, left = [], good
    while left:
        progress.pulse()
        places = [i for i in range(left.bit_length()) if left >> i & 1]
        options = [
            _conjunction(literals, left, bad, 1 << i) for i in places[:: 1 + len(places) // seeds]
        ]
        terms.append(
            max(options, key=lambda term: ((_holding(term) & left).bit_count(), -len(term)))
        )
        left &= ~_holding(terms[-1])
    for term in terms[::-1]:
        others = [other for other in terms if other is not term]
        if not good & ~reduce(or_, map(_holding, others), 0):
            terms = others
    return _factored(terms)


def separating(literals: Sequence[Literal], good: int, bad: int, seeds: int) -> Formula:
    """Return a short formula that holds at the good points and at no bad one.

    The conditions must tell each good point from each bad one. ``seeds`` is the number of good points
    from which each conjunction is tried.
    """
    if not good or not bad:
        return TRUE if good else FALSE
    options = []
    for is_negated, yes, no in ((False, good, bad), (True, bad, good)):
        necessary = [one for one in literals if one.points & yes == yes and no & ~one.points]
        if necessary:
            left = no & _holding(necessary)
            chosen = _conjunction(necessary, yes, no & ~left, yes)
            found = all_of(
                *(one.condition for one in chosen),
                separating(literals, yes, left, seeds) if left else TRUE,
            )
            options.append(negation(found) if is_negated else found)
        if not necessary or length(options[-1]) > 2:
            found = _disjunction(literals, yes, no, seeds)
            options.append(negation(found) if is_negated else found)
    return min(options, key=length)
