"""The systems of biology and engineering: bases, formulas, and complex and real counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from random import Random
from statistics import geometric_mean
from typing import Any

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.arith.misc import primes
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_mcgb import (
    ComputationTimeout,
    SolutionCounts,
    count_solutions,
    generic_solution,
    solve_parametric,
)

from . import points
from .measuring import Measured, once, print_row, print_tally, seconds
from .reference import cgsdr, prepared
from .speed import cases, solve
from .systems import System, corpus, put_aside

SECONDS = 10
_PRIME = 536870879
_POINTS, _ORACLE_SECONDS, _MOST_SOLUTIONS = 3, 0.3, 12

Runs = dict[str, Measured | None]


def printed(entry: Callable[..., Any], system: System, **options: Any) -> Any:
    """Do what is timed: ask about a system with its conditions, and write the answer as the prompt does."""
    given = [*system.generators, *system.conditions]
    found = entry(given, system.parameters, variables=system.variables, progress=False, **options)
    repr(found)
    return found


def _table(
    limit: float, columns: dict[str, tuple[Callable[[System], Any], bool]], check: Any = None
) -> list[Runs]:
    """Time some calls on each system. A flagged call does more than the one before, so is late if that is."""
    found: list[Runs] = [{} for _ in columns]
    widths = [28, *(max(len(title), 8) for title in columns)]
    print_row(["system", *columns], widths)
    for system in corpus("applications"):
        run, summary = None, partial(check, system) if check else bool
        for runs, (prepare, does_more) in zip(found, columns.values()):
            run = None if does_more and not run else once(prepare(system), summary, limit)
            runs[system.name] = run
        print_row([system.name, *(seconds(runs[system.name]) for runs in found)], widths)
    for title, runs in zip(columns, found):
        print_tally(f"{title} within {limit:g} s", runs, put_aside("applications"))
    return found


def bases(limit: float) -> None:
    """Compare ``faithful=False`` with ``cgsdr``, time ``MinimalCGB``, and check both at points."""
    limit = min(limit, SECONDS)
    theirs, ours, minimal = _table(
        limit,
        {
            "cgsdr": (lambda s: partial(cgsdr, prepared(s.polynomials())), False),
            "faithful=False": (lambda s: partial(cases, s.polynomials()), False),
            "MinimalCGB": (lambda s: partial(solve, s.polynomials()), True),
        },
        points.checked,
    )
    for title, runs in (("faithful=False", ours), ("MinimalCGB", minimal)):
        points.print_verdicts(title, {name: run.summary for name, run in runs.items() if run})
    ratios = {
        name: run.seconds / (own.seconds if (own := ours[name]) else limit)
        for name, run in theirs.items()
        if run and run.seconds > 0.1
    }
    for title, names in (
        ("all", set(ratios)),
        ("put aside", put_aside("applications") & {*ratios}),
    ):
        if names:
            worst = min(sorted(names), key=ratios.__getitem__)
            print(
                f"Where cgsdr takes over 0.1 s ({title}, {len(names)}), its time over ours: "
                f"{geometric_mean([ratios[name] for name in names]):.2f}; least {ratios[worst]:.2f} ({worst})"
            )


def _special_values_agree(system: System, counts: Any) -> bool:
    """Recount over one root of each polynomial of special values, modulo a prime that has such a root."""
    for number, where in counts.items():
        for component in where.components() if where.dimension() == 0 else ():
            (poly,) = component.equations()
            line = PolynomialRing(QQ, system.parameters[0])(str(poly))
            fields = map(GF, primes(_PRIME - 10**6, _PRIME))
            root = next(r for field in fields for r, _ in line.change_ring(field).roots())
            if _distinct_solutions(system, [root]) != number:
                return False
    return True


def _recounted(system: System, found: Any) -> bool | None:
    """Check the counts for one parameter; ``None`` for other answers, or if the check is late."""
    if len(system.parameters) != 1 or not isinstance(found, SolutionCounts):
        return None
    try:
        alarm(3 * SECONDS)
        return _special_values_agree(system, found)
    except AlarmInterrupt:
        return None
    finally:
        cancel_alarm()


def answers(limit: float) -> None:
    """Time the complex counts, the generic solution, and all solutions."""
    entries = count_solutions, generic_solution, solve_parametric
    columns = {e.__name__: (partial(partial, printed, e), e is solve_parametric) for e in entries}
    counts, *_ = _table(min(limit, SECONDS), columns, _recounted)
    single = {s.name: counts[s.name] for s in corpus("applications") if len(s.parameters) == 1}
    print_tally("count_solutions with one parameter", single, put_aside("applications"))
    verdicts = {name: run.summary for name, run in single.items() if run}
    print(
        f"At the special values, Sage's radical agrees on {[*verdicts.values()].count(True)};",
        end=" ",
    )
    print(f"it differs on {[name for name, agrees in verdicts.items() if agrees is False]}")


def _distinct_solutions(system: System, point: Sequence[Any] = ()) -> Any:
    """Count by Sage's radical, at a point modulo a large prime; by default at a seeded one."""
    rng = Random(1)
    point = point or [GF(_PRIME)(rng.randrange(1, 10**8)) for _ in system.parameters]
    field = point[0].parent()
    ring = PolynomialRing(field, [*system.variables, "inverse"])
    values = dict(zip(system.parameters, point)) | ring.gens_dict()
    flat = PolynomialRing(QQ, [*system.variables, *system.parameters])

    def there(text: str) -> Any:
        return flat(text).change_ring(field)(*(values[name] for name in flat.variable_names()))

    unequal = (c.split("!=") for c in system.conditions if "!=" in c)
    nonzero = prod(there(left) - there(right) for left, right in unequal)
    ideal = ring.ideal([*map(there, system.generators), ring.gens()[-1] * nonzero - 1])
    if ideal.dimension() != 0:
        return 0 if ideal.dimension() < 0 else infinity
    return ideal.radical().vector_space_dimension()


def generic(limit: float) -> None:
    """Time the generic counts, and compare each with an independent count."""

    def prepare(system: System) -> Callable[[], Any]:
        return partial(printed, count_solutions, system, generic=True)

    limit = min(limit, SECONDS)
    (runs,) = _table(limit, {"generic=True": (prepare, False)}, lambda _, counts: list(counts))
    verdicts = {
        system.name: [theirs.summary] == run.summary
        for system in corpus("applications")
        if (run := runs[system.name])
        and (theirs := once(partial(_distinct_solutions, system), lambda n: n, limit))
    }
    print(f"Sage's radical agrees on {sum(verdicts.values())};", end=" ")
    print(f"it differs on {[name for name, agrees in verdicts.items() if not agrees]}")


def held_after(limit: float, system: System) -> str:
    """Tell what a count with a time limit has in the end."""
    try:
        printed(count_solutions, system, timeout=limit)
    except ComputationTimeout as error:
        text = str(error)
        return "sample" if "only a sample" in text else "case" if " solution" in text else "nothing"
    return "answer"


def stopped(limit: float) -> None:
    """Count the calls that end with an answer, a case, a sample or nothing."""
    limit, held = min(limit, SECONDS), {}
    for system in corpus("applications"):
        run = once(partial(held_after, limit, system), str, 2 * limit)
        held[system.name] = run.summary if run else "nothing"
        print_row([system.name, held[system.name], seconds(run)], [28, 8, 8])
    print("all:", dict(Counter(held.values())))
    print("put aside:", dict(Counter(held[name] for name in put_aside("applications"))))
    single = (s.name for s in corpus("applications") if len(s.parameters) == 1)
    print("with one parameter:", dict(Counter(held[name] for name in single)))


def _checked(system: System, counts: Any) -> tuple[int, int]:
    """Return at how many seeded points z3 finds the same number of real solutions, and another."""
    from . import oracle

    rng, verdicts = Random(0), []
    given = oracle.formula(
        " and ".join([*(f"{f} = 0" for f in system.generators), *system.conditions])
    )
    for _ in range(_POINTS):
        point = {u: QQ(rng.randint(1, 9)) * QQ(10) ** rng.randint(-1, 2) for u in system.parameters}
        for number in (n for n, where in counts.items() if point in where):
            theirs = oracle.count(
                oracle.at(given, point), system.variables, _MOST_SOLUTIONS, _ORACLE_SECONDS
            )
            if theirs is None:
                return verdicts.count(True), verdicts.count(False)
            verdicts.append(theirs == min(number, _MOST_SOLUTIONS))
    return verdicts.count(True), verdicts.count(False)


def real(limit: float) -> None:
    """Time the real counts, on the open cells and everywhere, and check them at some points."""

    def prepare(is_generic: bool, system: System) -> Callable[[], Any]:
        return partial(printed, count_solutions, system, real=True, generic=is_generic)

    columns = {
        "generic=True": (partial(prepare, True), False),
        "everywhere": (partial(prepare, False), True),
    }
    found = _table(min(limit, SECONDS), columns, _checked)
    checks = [(name, run.summary) for runs in found for name, run in runs.items() if run]
    print(f"z3 agrees at {sum(c[0] for _, c in checks)} points;", end=" ")
    print(f"it differs on {[name for name, c in checks if c[1]]}")
