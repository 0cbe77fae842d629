"""Radicals, syzygies, lifts, Betti numbers, factors and operations, on seeded families. Printing is included."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from random import Random
from typing import Any

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, parametric_factor

from .measuring import once, print_tally
from .releases import RELEASE, Call, workers
from .systems import System, available, put_aside, records


def families(kind: str) -> list[Any]:
    """Return one list of the corpus; an empty one if that is missing."""
    return dict(records("families")).get(kind, [])


def _cases(polys: Any, *parameters: str, **options: Any) -> Any:
    return ComprehensiveGroebnerSystem(
        polys, *parameters, faithful=False, progress=False, **options
    )


def radical(texts: list[str]) -> str:
    """Print the radical of one of the families."""
    return str(_cases(texts, "a,b", variables="x,y").radical())


def _graded(texts: list[str]) -> str:
    M = MinimalCGB(texts, "a,b", variables="x,y,z", progress=False)
    return f"{M.syzygy_module()} {M.lift(M[-1])} {M.betti_numbers()}"


def _curve(text: str) -> str:
    return str(parametric_factor(text, "a,b", variables="x,y", progress=False))


def of_a_system(method: str, system: System) -> str:
    """Print the radical or the syzygies of a system, or the lift of the last member of its minimal basis."""
    M = MinimalCGB(system.polynomials(), progress=False)
    return str(M.lift(M[-1]) if method == "lift" else getattr(M, method)())


def _tally(title: str, calls: Mapping[Any, Callable[[], Any]], aside: Any, limit: float) -> None:
    runs = {name: once(call, len, limit) for name, call in calls.items()}
    print_tally(f"{title} within {limit} s", runs, aside)
    slowest = max((run.seconds for run in runs.values() if run), default=0)
    print(
        f"  the slowest takes {slowest:.2f} s; late: {[name for name, run in runs.items() if not run]}",
        flush=True,
    )


def third_of(number: int) -> set[int]:
    """Return the positions of the seeded third of a list on which nothing was tuned."""
    return set(Random(0).sample(range(number), number // 3))


def flatness(limit: float) -> None:
    """Time the families of the corpus, and the quick systems. The tests check the answers for those families."""
    for kind, call, seconds in [
        ("radicals", radical, 2),
        ("graded", _graded, 3),
        ("curves", _curve, 2),
    ]:
        given = families(kind)
        _tally(
            kind,
            {i: partial(call, one) for i, one in enumerate(given)},
            third_of(len(given)),
            seconds,
        )
    for method in ("radical", "syzygy_module", "lift"):
        calls = {s.name: partial(of_a_system, method, s) for s in available("quick")}
        _tally(f"{method} of the quick systems", calls, put_aside("systems"), 10)


def operations_on_pairs() -> dict[tuple[int, str], Call]:
    """Return the calls that intersect, divide and saturate each pair of the corpus, by position and method."""
    options = {"variables": "x,y", "faithful": False}
    return {
        (i, method): Call(
            "ComprehensiveGroebnerSystem", (pair["I"], "a,b"), options, ((method, pair["J"]),)
        )
        for i, pair in enumerate(families("pairs"))
        for method in ("intersection", "quotient", "saturation")
    }


def pairs(limit: float) -> None:
    """Time the operations on the pairs of the corpus, by turns with the earlier release."""
    calls, aside = operations_on_pairs(), third_of(len(families("pairs")))
    with workers() as both:
        runs = {key: [worker.measured(call, 5) for worker in both] for key, call in calls.items()}
    for side, name in enumerate((RELEASE, "now")):
        own = {key: pair[side] for key, pair in runs.items()}
        print_tally(f"{name} within 5 s", own, {key for key in calls if key[0] in aside})
    print("  late only now:", [key for key, (old, new) in runs.items() if old and not new])
