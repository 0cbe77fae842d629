"""MCGBSimpl of Kapur and Yang (2015): replace members by reductions of themselves.

A reduction by the other members stays in I, but may lose a leading monomial at some points. So it is
taken only if the set still leaves no gap.

EXAMPLES::

    sage: from sage_mcgb import MinimalCGB
    sage: list(MinimalCGB("x + y^2, y^2 + a", "a", order="lex").simplify())
    [y^2 + a, x - a]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...core.rings.division import Divisors
from ...core.rings.parametric import ParametricPolynomial, monic_of
from ...core.rings.protocols import Poly
from ...execution import progress
from ..covering import Coverage, Need, clause

STRATEGIES = ("one_step", "normal_form")
Reductions = Callable[[Poly, list[Poly]], Iterator[Poly]]


def _normal_form(p: Poly, others: list[Poly]) -> Iterator[Poly]:
    yield Divisors(others).remainder(p)


def _steps(p: Poly, term: Poly, others: Sequence[Poly]) -> Iterator[Poly]:
    """Yield each way to cancel one term of ``p``."""
    ring = p.parent()
    for q in others:
        if ring.monomial_divides(q.lm(), term.lm()):
            yield p - ring.monomial_quotient(term.lm(), q.lm()) * (term.lc() / q.lc()) * q


def _intermediate_forms(p: Poly, others: list[Poly]) -> Iterator[Poly]:
    """Yield the forms on the way to a normal form, last first; then every single step."""
    leads = [q.lm() for q in others]
    chain = [p]
    while reducible := chain[-1] - chain[-1].reduce(leads):
        chain.append(next(_steps(chain[-1], reducible.lt(), others)))
    yield from chain[:0:-1]
    for coefficient, monomial in p - p.reduce(leads):
        yield from _steps(p, coefficient * monomial, others)


def _replacement(
    coverage: Coverage,
    p: ParametricPolynomial,
    others: list[ParametricPolynomial],
    reductions: Reductions,
) -> ParametricPolynomial | None:
    """Return the first reduction of ``p`` that serves wherever only ``p`` did."""
    ring = p.ring
    start = ring.ordered(p.poly)
    known_gaps: list[Need] = [coverage.witnesses[p]]
    for form in reductions(start, [ring.ordered(q.poly) for q in others]):
        progress.pulse()
        if not form or form == start:
            continue
        trial = ParametricPolynomial(ring, ring.work(form))
        if all(clause(gap, [trial]) for gap in known_gaps):
            q = monic_of(ring, trial.poly)
            if (gap := coverage.gap([*others, q])) is None:
                return q
            known_gaps.append(gap)
    return None


def _fixed_point(
    coverage: Coverage, members: list[ParametricPolynomial], reductions: Reductions
) -> list[ParametricPolynomial]:
    """Every replacement lowers the set in a well-order, so this ends."""
    members = coverage.without_redundant(members)
    changed = len(members) > 1
    while changed:
        changed = False
        for p in members[::-1]:
            others = [q for q in members if q is not p]
            if p in members and others and (q := _replacement(coverage, p, others, reductions)):
                members, changed = coverage.without_redundant([*others, q]), True
    return members


def simplified(
    coverage: Coverage, members: Sequence[ParametricPolynomial], strategy: str
) -> list[ParametricPolynomial]:
    """Run MCGBSimpl; for ``"one_step"``, go on from its result with intermediate forms."""
    result = _fixed_point(coverage, list(members), _normal_form)
    if strategy == "one_step":
        result = _fixed_point(coverage, result, _intermediate_forms)
    return result
