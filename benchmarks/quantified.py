"""The elimination of quantifiers, beside QEPCAD, and checked against the recorded answers."""

from __future__ import annotations

import shutil
from collections import Counter
from functools import partial
from random import Random
from statistics import geometric_mean
from typing import Any

from sage.rings.rational_field import QQ

from sage_mcgb import count_solutions, eliminate_quantifiers

from .applications import SECONDS
from .measuring import once, print_row, print_tally, seconds
from .systems import Formula, formulas, put_aside

_ORACLE_SECONDS, _POINTS, _FEW_POINTS = 2, 200, 40


_CUBIC = "p*(1-s)*u^3 + (2*p+q-s-p*r+r*s)*u^2 + (p-2*s+q*s)*u = s"
_ROOTS = "exists x, y, z: x < y < z and z > c and "
#: Short questions with several parameters, or with many parts.
SMALL = {
    "two quadratic conditions": partial(
        eliminate_quantifiers,
        "exists u: q*u^2 + (1+p*q)*u/8 + q*r + 1/64 < 0 and u^2 + p + q/64 < 0",
    ),
    "real roots of a cubic": partial(count_solutions, _CUBIC, "p,q,r,s", real=True),
    "the same, positive parameters": partial(
        count_solutions, f"{_CUBIC}, p > 0, q > 0, r > 0, s > 0", "p,q,r,s", real=True
    ),
    "largest root, by Vieta's formulas": partial(
        eliminate_quantifiers, _ROOTS + "x + y + z = -a and x*y + y*z + x*z = b and x*y*z = -c"
    ),
    "largest root, by three equations": partial(
        eliminate_quantifiers,
        _ROOTS + " and ".join(f"{t}^3 + a*{t}^2 + b*{t} + c = 0" for t in "xyz"),
    ),
    "120 alternatives": partial(eliminate_quantifiers, " or ".join(f"a = {k}" for k in range(120))),
}


def small(limit: float) -> None:
    """Time some short real questions, with printing."""
    for title, call in SMALL.items():
        run = once(lambda call=call: repr(call(progress=False)), bool, limit)
        print_row([title, seconds(run)], (36, 8))


def eliminated(problem: Formula) -> str:
    """Do what is timed: read the formula, eliminate, and write the answer."""
    found = eliminate_quantifiers(problem.formula, problem.free, progress=False)
    repr(found)
    return found.formula()


def _verdict(problem: Formula, answer: str) -> tuple[str, float]:
    """Compare with the recorded answer: by a proof of z3's, or else at points with small coordinates.

    If none is recorded, compare with the given formula.
    """
    from . import oracle

    if problem.answer is None:
        return _at_points(problem, answer, problem.formula, _FEW_POINTS), 1
    length = oracle.relations(answer) / oracle.relations(problem.answer)
    if (is_same := oracle.are_equivalent(answer, problem.answer, _ORACLE_SECONDS)) is not None:
        return "proved equivalent" if is_same else "DIFFERENT", length
    return _at_points(problem, answer, problem.answer, _POINTS), length


def _at_points(problem: Formula, answer: str, other: str, number: int) -> str:
    """Let z3 evaluate two formulas at some seeded points, until it cannot decide one."""
    from . import oracle

    rng, both = Random(0), [oracle.formula(answer), oracle.formula(other)]
    for _ in range(number):
        point = {u: QQ(rng.randint(-4, 4)) / rng.randint(1, 3) for u in problem.free}
        values = {oracle.is_satisfiable(oracle.at(f, point), _ORACLE_SECONDS) for f in both}
        if None in values:
            return "undecided"
        if len(values) > 1:
            return "DIFFERENT"
    return "equal at points"


def compare(limit: float, collection: str = "quantified") -> None:
    """Time both programs on each problem."""
    from . import qepcad

    limit, aside = min(limit, SECONDS), put_aside(collection)
    ours: dict[str, Any] = {}
    theirs: dict[str, Any] = {}
    for problem in formulas(collection):
        run = ours[problem.name] = once(
            partial(eliminated, problem), partial(_verdict, problem), limit
        )
        other = shutil.which("qepcad") and once(
            partial(qepcad.answers, qepcad.script(problem), limit),
            bool,
            2 * limit,
        )
        theirs[problem.name] = other if other and other.summary else None
        cells = [seconds(run), seconds(theirs[problem.name]), run.summary[0] if run else ""]
        print_row([problem.name, *cells], (60, 8, 8, 18))
    print_tally(f"We eliminate within {limit:g} s", ours, aside)
    print_tally("QEPCAD" if shutil.which("qepcad") else "QEPCAD is not installed", theirs, aside)
    print_tally("We, of QEPCAD's", {name: ours[name] for name, run in theirs.items() if run}, aside)
    done = {name: run.summary for name, run in ours.items() if run}
    print(dict(Counter(verdict for verdict, _ in done.values())))
    for title, names in (("all", list(done)), ("put aside", [n for n in done if n in aside])):
        ratio = geometric_mean([done[name][1] for name in names] or [1])
        print(f"Our relations over the recorded ones ({title}), geometric mean: {ratio:.2f}")
