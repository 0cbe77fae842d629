"""How far we get on systems from geometry, on general linear systems, and on random ones."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage_mcgb import ComprehensiveGroebnerSystem, generic_branch

from .measuring import once, typical
from .reference import cgsdr, prepared
from .speed import cases, solve, summarise
from .systems import available, corpus, general_linear, trinomials

_GENERIC_SECONDS, _RANDOM_SECONDS, _RANDOM_SYSTEMS = 5, 4, 600


def classical(limit: float) -> None:
    """Compare ``faithful=False`` with ``cgsdr`` on the systems from the literature."""
    summarise(available("quick", "medium", "hard"), limit, cases)


def geometry(limit: float) -> None:
    """Compare ``faithful=False`` with ``cgsdr`` on symbolic_data."""
    summarise(corpus("symbolic_data"), limit, cases)


def finished(limit: float) -> None:
    """Count the systems of symbolic_data whose faithful system, and generic branch, we finish."""
    systems = corpus("symbolic_data")
    for call, most in ((ComprehensiveGroebnerSystem, limit), (generic_branch, _GENERIC_SECONDS)):
        runs = [once(partial(call, s.polynomials(), progress=False), bool, most) for s in systems]
        late = [system.name for system, run in zip(systems, runs) if not run]
        print(
            f"{call.__name__}: {len(systems) - len(late)} of {len(systems)} within {most:g} s, "
            f"at most {max(run.megabytes for run in runs if run):.0f} MB; not {', '.join(late)}"
        )


def _printed(polys: list[Any], faithful: bool) -> str:
    system = ComprehensiveGroebnerSystem(polys, faithful=faithful, progress=False)
    return f"{system}\n{system.where_solvable()}"


def linear(limit: float) -> None:
    """Time the general linear systems, with the table and ``where_solvable()`` printed."""
    for n in (3, 4):
        polys = general_linear(n).polynomials()
        for name, call in (
            ("faithful", partial(_printed, polys, True)),
            ("faithful=False", partial(_printed, polys, False)),
            ("cgsdr", partial(cgsdr, prepared(polys))),
        ):
            run = typical(call, bool, limit)
            print(f"{n} by {n}, {name}: {f'{run.seconds:.2f}' if run else f'>{limit:g}'} s")


def random(limit: float) -> None:
    """Count the slow ones among seeded random systems of three trinomials."""
    systems = trinomials(_RANDOM_SYSTEMS)
    late = sum(not once(partial(solve, s.polynomials()), bool, _RANDOM_SECONDS) for s in systems)
    print(f"MinimalCGB: {late} of {len(systems)} take over {_RANDOM_SECONDS} s")
