"""Count the characters of printed answers, against the earlier release and against their own components."""

from __future__ import annotations

from random import Random
from statistics import geometric_mean

from sage_mcgb import SegmentUnion, parametric_rank

from .measuring import print_row
from .releases import RELEASE, Call, by_turns, on_system, workers
from .systems import available

COMPARTMENTS = "[[-p-q,0,0,0],[p,-r-s,0,0],[0,r,-u,0],[q,s,u,-w]]"


def seeded_union(seed: int) -> str:
    """Return two to four segments in three parameters, with short conditions of degree one or two."""
    rng = Random(seed)

    def side() -> str:
        u, v, w = rng.sample("abc", 3)
        k = rng.randint(1, 2)
        return rng.choice([u, u, f"{u} - {k}", f"{u} + {k}*{v}", f"{u}*{v} - {k}", f"{u}^2 - {w}"])

    def segment() -> str:
        parts = [f"{side()} = 0" for _ in range(rng.randint(1, 3))]
        return ", ".join([*parts, *(f"{side()} != 0" for _ in range(rng.randint(0, 1)))])

    return " or ".join(f"({segment()})" for _ in range(rng.randint(2, 4)))


def seeded_matrix(seed: int) -> str:
    """Return a sparse matrix with three or four rows, in three parameters."""
    rng = Random(seed)
    entries = [*"0000112abc", "a - 1", "b + c"]
    height, width = rng.randint(3, 4), rng.randint(3, 4)
    rows = (", ".join(rng.choices(entries, k=width)) for _ in range(height))
    return "[" + ", ".join(f"[{row}]" for row in rows) + "]"


def _groups() -> dict[str, dict[str, Call]]:
    quick = available("quick")
    cases = {s.name: on_system("ComprehensiveGroebnerSystem", s, faithful=False) for s in quick}
    return {
        "cases": cases,
        "dimensions": {n: call._replace(methods=(("dimension",),)) for n, call in cases.items()},
        "covers": {s.name: on_system("GroebnerCover", s) for s in quick},
        "unions": {
            str(i): Call("SegmentUnion", (seeded_union(i),), {"ring": "a,b,c"}) for i in range(90)
        },
        "ranks": {str(i): Call("parametric_rank", (seeded_matrix(i), "a,b,c")) for i in range(60)},
        "compartments": {"Jordan types": Call("parametric_jordan_type", (COMPARTMENTS,))},
    }


def _against_components() -> None:
    sets = [SegmentUnion(seeded_union(i), ring="a,b,c") for i in range(90)]
    sets += [one for i in range(60) for one in parametric_rank(seeded_matrix(i), "a,b,c").values()]
    longer = [s for s in sets if s and len(str(s)) > len("\nor ".join(map(str, s.components())))]
    print(f"{len(longer)} of {len(sets)} small sets print longer than their components")


def characters(limit: float) -> None:
    """Print the characters and the time of this checkout, each over that of the earlier release."""
    widths = (14, 6, 9, 9, 11, 16, 6)
    print_row(["", "calls", RELEASE, "now", "mean ratio", "a tenth longer", "time"], widths)
    with workers() as both:
        for title, calls in _groups().items():
            runs = {name: by_turns(both, call, limit) for name, call in calls.items()}
            done = {name: pair for name, pair in runs.items() if all(pair)}
            totals = [sum(pair[side].summary for pair in done.values()) for side in (0, 1)]
            ratios = {name: new.summary / old.summary for name, (old, new) in done.items()}
            longer = [name for name, ratio in ratios.items() if ratio > 1.1]
            time = geometric_mean(new.seconds / old.seconds for old, new in done.values())
            cells = [f"{geometric_mean(ratios.values()):.2f}", len(longer), f"{time:.2f}"]
            print_row([title, len(done), *totals, *cells], widths)
            if lost := [name for name, (old, new) in runs.items() if old and not new]:
                print("  late only now:", *lost)
            if longer:
                print("  longer:", *longer)
    _against_components()
