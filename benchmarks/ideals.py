"""Computing by cases: multiplicities, loci, invariants, operations and Jordan types. Printing is included."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from operator import sub
from random import Random
from statistics import geometric_mean
from time import perf_counter
from typing import Any

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    ParametricSegment,
    envelope,
    locus,
    milnor_number,
    parametric_jordan_type,
    tjurina_number,
)

# isort: split
from sage.rings.infinity import infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

from .measuring import once, print_row, print_tally, seconds, typical
from .reference import cgsdr, grobcov_call, prepared
from .systems import System, available, put_aside, records

_SECONDS = 10
NUMBERS = {"milnor": milnor_number, "tjurina": tjurina_number}


def printed(call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Return the result of a call, after it was written out."""
    str(result := call(*arguments, progress=False, **options))
    return result


def system_of(record: dict[str, Any]) -> System:
    """Return a record of the singularities or the loci as a system."""
    order = "lex" if record.get("order") == "lp" else "degrevlex"
    names = record["parameters"], record["variables"]
    return System(record["name"], "", *names, order, record["generators"])


def has_recorded_numbers(record: dict[str, Any], kind: str, found: Any) -> bool:
    """Tell whether multiplicities are those of the corpus: on all its closed sets, and at all its points."""

    def number(value: Any) -> Any:
        return infinity if value == "infinite" else value

    if any(found.at(point["at"]) != number(point[kind]) for point in record.get("points", ())):
        return False
    sets = [
        (number(entry["value"]), ParametricSegment(entry["closure"], ring=record["parameters"]))
        for entry in record[kind] or ()
    ]
    return all(
        value in found and reduce(sub, (s for v, s in sets if v > value), closed) <= found[value]
        for value, closed in sets
    )


def _homogenised(f: Any, kind: str) -> Any:
    """Return the ideal of a number for ``cgsdr``, with a variable that makes the order local (Lazard)."""
    ring = f.parent()
    polys = [f.derivative(x) for x in ring.gens()] + ([f] if kind == "tjurina" else [])
    order = TermOrder("deglex", ring.ngens() + 1)
    wider = PolynomialRing(ring.base_ring(), ["h", *ring.variable_names()], order=order)
    tables = ({(g.degree() - sum(e), *e): c for e, c in g.dict().items()} for g in polys)
    return prepared(list(map(wider, tables)))


def singularities(limit: float) -> None:
    """Time both numbers of each family, beside ``cgsdr`` on the homogenised ideal."""
    ratios, slowest, wrong = [], {}, []
    for record in records("singularities"):
        (f,), cells, runs = system_of(record).polynomials(), [], []
        for kind, call in NUMBERS.items():
            check = partial(has_recorded_numbers, record, kind)
            runs.append(ours := typical(partial(printed, call, f), check, _SECONDS))
            theirs = typical(partial(cgsdr, _homogenised(f, kind)), len, _SECONDS)
            cells += [seconds(ours), seconds(theirs)]
            if ours and theirs:
                ratios.append(theirs.seconds / ours.seconds)
            if ours and not ours.summary:
                wrong.append(f"{record['name']} ({kind})")
        slowest[record["name"]] = max(runs) if all(runs) else None
        print_row([record["name"], *cells], (32, 8, 8, 8, 8))
    print_tally(f"Both numbers within {_SECONDS} s", slowest, put_aside("singularities"))
    print(
        f"Wrong: {wrong}. On the {len(ratios)} numbers that both finish, "
        f"the time of cgsdr over ours: {geometric_mean(ratios):.2f}"
    )


def our_locus(record: dict[str, Any], polys: list[Any]) -> Any:
    """Return our answer for a record of the loci."""
    return (
        printed(locus, polys)
        if record["call"] == "locus"
        else printed(envelope, polys[0], polys[1:])
    )


def has_recorded_components(record: dict[str, Any], found: Any) -> bool:
    """Tell whether a locus has the components, the holes and the kinds that grobcov.lib gives."""
    zeros = partial(ParametricSegment, ring=record["parameters"])
    ours = [(component.segment(), component.kind()) for component in found]
    return len(ours) == len(record["components"]) and all(
        (reduce(sub, map(zeros, part["holes"]), zeros(part["prime"])), part["kind"].lower()) in ours
        for part in record["components"]
    )


def loci(limit: float) -> None:
    """Time the loci and envelopes, beside grobcov.lib."""
    ratios, wrong = [], []
    for record in records("loci"):
        polys = system_of(record).polynomials()
        ideal = prepared(polys)
        first, *others = ideal.gens()
        given = [ideal] if record["call"] == "locus" else [first, ideal.ring().ideal(others or [0])]
        check = partial(has_recorded_components, record)
        ours = typical(partial(our_locus, record, polys), check, limit)
        theirs = typical(partial(grobcov_call, record["call"], *given), len, limit)
        print_row([record["name"], seconds(ours), seconds(theirs)], (32, 8, 8))
        if not ours or not ours.summary:
            wrong.append(record["name"])
        elif theirs:
            ratios.append(theirs.seconds / ours.seconds)
    print(f"Late or different: {wrong}. Its time over ours: {geometric_mean(ratios):.2f}")


def _relative_time(polys: list[Any], method: str) -> float:
    """Return the time of a method over that of the system. The polynomial to reduce is a full cubic."""
    arguments = [(1 + sum(polys[0].parent().gens())) ** 3] if method == "reduce" else []
    start = perf_counter()
    system = printed(ComprehensiveGroebnerSystem, polys)
    middle = perf_counter()
    printed(getattr(system, method), *arguments)
    return (perf_counter() - middle) / (middle - start)


def invariants(limit: float) -> None:
    """Time three methods on the quick systems, beside the system itself."""
    for method in ("reduce", "dimension", "degree"):
        calls = {
            s.name: partial(_relative_time, s.polynomials(), method) for s in available("quick")
        }
        runs = {name: once(call, float, limit, is_fine=True) for name, call in calls.items()}
        ratios = [run.summary for run in runs.values() if run]
        print(
            f"{method}: {geometric_mean(ratios):.2f} times the time of the system, at most {max(ratios):.1f}; "
            f"late: {[name for name, run in runs.items() if not run]}"
        )


def _operated(polys: list[Any], method: str) -> Any:
    system = ComprehensiveGroebnerSystem(polys, progress=False)
    return printed(getattr(system, method), system.variables()[0 if method == "saturation" else -1])


def operations(limit: float) -> None:
    """Saturate each quick system by its first variable, and eliminate its last, which no order of ours does."""
    for method in ("saturation", "elimination_ideal"):
        calls = {s.name: partial(_operated, s.polynomials(), method) for s in available("quick")}
        runs = {name: once(call, len, _SECONDS) for name, call in calls.items()}
        print_tally(f"{method} within {_SECONDS} s", runs, put_aside("systems"))
        print("late:", [name for name, run in runs.items() if not run])


def sparse_matrix(seed: int, size: int = 5) -> list[list[str]]:
    """Return a seeded matrix in a and b, with two or three nonzero entries in each row."""
    rng = Random(seed)
    entries = ["1", "1", "-1", "2", "a", "a", "b", "b", "a + 1", "a - b"]
    rows = [rng.sample(range(size), rng.choice([2, 2, 3])) for _ in range(size)]
    return [[rng.choice(entries) if j in row else "0" for j in range(size)] for row in rows]


def jordan(limit: float) -> None:
    """Time the Jordan types of thirty seeded sparse matrices."""
    calls = (partial(printed, parametric_jordan_type, sparse_matrix(k), "a,b") for k in range(30))
    runs = [once(call, len, 5) for call in calls]
    print(*map(seconds, runs))
    print(f"{sum(map(bool, runs))} of {len(runs)} within 5 s")
