"""Cover first, lift on demand: grow a pool of polynomials of I until it is comprehensive."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..core import progress, singular
from ..core.exponents import Divisors
from ..core.member import Member
from ..core.singular import Poly
from ..core.variety import Variety
from .covering import Coverage, Goal, sweep
from .problem import Problem
from .strata import Stratum, forms_of


def lift(
    problem: Problem, source: Variety, forms: Sequence[Member], basis: Sequence[Poly] = ()
) -> list[Member]:
    """Return polynomials of I that agree on V(source) with some of I + ⟨source⟩.

    Singular lifts far faster from generators that are reduced modulo the equations. What
    a lift adds to its form matters only modulo I·⟨source⟩, so a basis of I shortens it.
    """
    ring, equations = problem.ring, source.basis
    if not equations or not forms:
        return [ring.member(form.poly) for form in forms]
    generators = [f for f in problem.generators if source.reduce(f)]
    targets = [form.poly for form in forms]
    rows = singular.cofactors([source.reduce(f) for f in generators], equations, targets)
    lifts = [sum(source.reduce(p) * f for p, f in zip(row, generators)) for row in rows]
    if basis:
        divisors = Divisors(basis)
        surplus = [f - g for f, g in zip(lifts, targets)]
        lifts = [
            g + sum(divisors.remainder(q) * e for q, e in zip(row, equations))
            for g, row in zip(targets, singular.cofactors(equations, [], surplus))
        ]
    return [ring.member(f) for f in lifts]


def complete(
    problem: Problem,
    strata: Sequence[Stratum],
    start: Sequence[Member],
    basis: Sequence[Poly] = (),
    known: Mapping[tuple[int, int], set[Member]] | None = None,
) -> tuple[list[Member], Coverage]:
    """Add lifts to a pool wherever it leaves a gap, and return it with its coverage.

    ``known`` holds supports found earlier, by the number of the stratum and of its monomial.
    """
    pool, coverage = list(start), Coverage()
    for i, stratum in enumerate(strata):
        progress.report("segments covered", i, len(strata))
        wanted: list[tuple[Member, set[Member]]] = []
        forms: list[tuple[Member, ...]] = []
        for j, t in enumerate(stratum.monomials):
            goal = Goal(stratum.cell, t)
            if known and (i, j) in known:
                coverage.add(goal, known[i, j])
                continue
            used: set[Member] = set()
            needed: set[Member] = set()
            for share in sweep(goal, pool):
                if share.member is not None:
                    used.add(share.member)
                    continue
                forms = forms or forms_of(problem, stratum)
                for filling in sweep(Goal(share.cell, t), forms[j], disjoint=True):
                    assert filling.member is not None
                    needed.add(filling.member)
            coverage.add(goal, used)
            if needed:
                wanted += [(form, used) for form in forms[j] if form in needed]
        if wanted:
            lifts = lift(problem, stratum.source, [form for form, _ in wanted], basis)
            for member, (_, used) in zip(lifts, wanted):
                used.add(member)
            pool = sorted(dict.fromkeys(pool + lifts))
    return pool, coverage
