"""The paper's table, recomputed, and the sizes of our smallest bases."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB

from .measuring import once, print_row, print_tally, seconds
from .systems import System, available, built_in, put_aside, records

_HEADER = (
    "row",
    "KSW branches",
    "final",
    "|G|",
    "|M|",
    "simplified",
    "default",
    "least",
    "smallest",
    "paper",
)
_WIDTHS = (15, 12, 5, 4, 4, 10, 7, 5, 8, 5)


def _row(system: System) -> list[int]:
    polys = system.polynomials()
    ksw, default = ComprehensiveGroebnerSystem(polys, algorithm="ksw"), MinimalCGB(polys)
    minimal = ksw.minimal_basis()
    parts = ksw, minimal.groebner_system(), ksw.basis(), minimal, minimal.simplify()
    return [
        *map(len, (*parts, default, default.least(), default.smallest())),
        system.paper_size or 0,
    ]


def _has_spare(polys: list[Any]) -> bool:
    ksw = ComprehensiveGroebnerSystem(polys, algorithm="ksw")
    return len(ksw.minimal_basis()) < len(ksw.basis())


def _smallest(polys: list[Any]) -> int:
    return len(MinimalCGB(polys).smallest())


def table(limit: float) -> None:
    """Recompute the paper's table, and list the systems where we beat the best known size."""
    print_row(_HEADER, _WIDTHS)
    rows = []
    for system in built_in():
        if system.paper_row:
            rows.append(_row(system))
            print_row([system.paper_row, *rows[-1]], _WIDTHS)
    print_row(["total", *map(sum, zip(*rows))], _WIDTHS)
    runs = [once(partial(_has_spare, s.polynomials()), bool, limit) for s in available("quick")]
    spare = [run.summary for run in runs if run]
    print(
        f"\nKSW's basis has a non-essential member on {sum(spare)} of {len(spare)} quick systems."
    )
    for system in available("quick", "medium"):
        if system.best_known_size:
            run = once(partial(_smallest, system.polynomials()), int, limit)
            if run is None or run.summary != system.best_known_size:
                found = run.summary if run else "unfinished"
                print(f"{system.name}: smallest {found}, best known {system.best_known_size}")


def _bounds(polys: list[Any]) -> tuple[int, int]:
    smallest = MinimalCGB(polys, progress=False).smallest()
    return int(smallest.lower_bound()), len(smallest)


def fewest(limit: float) -> None:
    """Find the lower bound and the smallest basis of each quick system, within 20 s."""
    systems, trial = available("quick"), {r["system"]: r["lower"] for r in records("fewest")}
    runs = {s.name: once(partial(_bounds, s.polynomials()), tuple, 20) for s in systems}
    found = {name: run.summary for name, run in runs.items() if run}
    for name, run in runs.items():
        if not run or found[name][0] < found[name][1] or run.seconds > 1:
            print_row([name, *found.get(name, ("", "")), seconds(run)], (32, 4, 4, 8))
    proved = {
        name: run if run and found[name][0] == found[name][1] else None
        for name, run in runs.items()
    }
    print_tally("Proved fewest", proved, put_aside("systems"))
    rows = [found.get(s.name, (0, None)) for s in systems if s.paper_row]
    print(
        f"Rows of the paper: {sum(low == high for low, high in rows)} of {len(rows)} proved, and a total "
        f"of at least {sum(low for low, _ in rows)}. Weaker than in the corpus: "
        f"{[name for name in runs if found.get(name, [0])[0] < trial.get(name, 0)]}"
    )
