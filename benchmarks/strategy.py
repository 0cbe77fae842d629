"""Switch each heuristic off in turn, to see what it is worth.

It takes the questions that are not put aside, and that finish within the limit with all heuristics on.
So it shows what a heuristic gains, and what it costs on those, but not what it keeps from finishing.
"""

from __future__ import annotations

from collections.abc import Callable, Sized
from functools import partial
from math import inf
from typing import Any, NamedTuple
from unittest.mock import patch

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    count_solutions,
    generic_solution,
    solve_parametric,
    tjurina_number,
)
from sage_mcgb.core.rings import engines
from sage_mcgb.strategy import STRATEGY, overridden

from . import ideals, matrices
from .applications import printed
from .families import families, operations_on_pairs, third_of
from .measuring import once
from .printing import seeded_matrix, seeded_union
from .quantified import SMALL, eliminated
from .releases import Call, on_system
from .speed import cases, solve
from .systems import System, corpus, finite_systems, formulas, put_aside, records, trinomials

#: Two runs differ if they do by this factor, after so many seconds are added to both against noise.
_FACTOR, _NOISE_SECONDS = 2, 0.1
#: Two answers differ if their sizes do by this factor.
_SIZE_FACTOR = 1.1
_RANDOM_SYSTEMS, _FEW_UNIONS, _MANY_UNIONS = 120, 60, 400
_ALL = "systems", "symbolic_data", "applications"

#: For each kind of call, the values that switch its heuristics off, one at a time.
OFF: dict[str, list[tuple[str, Any]]] = {
    "cases": [
        ("race_from_weight", inf),
        *(("engine", name) for name in engines.ENGINES[1:]),
        ("probe_from_bezout", 0),
        ("short_probe_terms", inf),
        ("direct_up_to_terms", inf),
        ("modest_budget", STRATEGY.budget),
        ("costly_from_terms", inf),
    ],
    "finite": [("engine", "converted")],
    "basis": [
        ("costly_from_terms", inf),
        ("direct_up_to_terms", inf),
        ("short_budget_below_bezout", 0),
        ("large_from_bezout", inf),
        ("lifts_up_to_terms", 0),
        ("modular_lifts_from_words", inf),
    ],
    "faithful": [("compact_up_to_cases", inf)],
    "tables": [("merge_at_once", 2)],
    "smallest": [("pool_up_to_polynomials", 0)],
    "random": [
        ("large_from_terms", inf),
        ("cut_together_from_degree", inf),
    ],
    "printing": [("simple_up_to_weight", 0), ("components_budget", 0)],
    "unions": [("primes_up_to_weight", 0)],
    "pairs": [("tags_up_to_terms", inf), ("tags_up_to_terms", 0)],
    "multiplicities": [("cut_up_to_degrees", 0)],
    "matrices": [("all_minors_up_to_size", 0)],
    "generic": [
        ("expand_discriminant_up_to", inf),
        ("direct_for_counts_up_to_terms", inf),
    ],
    "counts": [("factor_splits", 0), ("finite_up_to_zeros", 0)],
    "solutions": [
        ("flint_from_terms", inf),
        ("interpolate_from_degree", inf),
        ("lex_up_to_terms", 0),
        ("lex_up_to_bezout", inf),
        ("lex_up_to_solutions", 0),
        ("reshape_up_to_weight", inf),
    ],
    "real": [
        ("walls_from_equations", inf),
        ("gentle_from_degree", inf),
        ("direct_from_parameters", inf),
    ],
    "real everywhere": [("subresultant_from_field_degree", inf)],
    "small": [("virtual_conditions", 0), ("direct_from_parameters", inf)],
    "constants": [("constants_first_up_to_degree", 0)],
    "quantifiers": [
        ("virtual_conditions", 0),
        ("real_splits", 0),
        ("polyhedra_up_to_vertices", 0),
        ("covering_budget", 0),
        ("subresultant_from_field_degree", inf),
    ],
}
#: The other thresholds. They bound a search, time a race or a child, or say how much is printed.
BOUNDS = [
    "budget",
    "short_budget",
    "turn_seconds",
    "head_start_seconds",
    "usual_turns",
    "flint_in_a_child_from",
    "share_after_seconds",
    "modular_lifts_up_to_entries",
    "long_table",
    "tries_for_a_rational_point",
    "sums_of_a_pair",
    "short_up_to_terms",
    "exact_up_to_solutions",
    "substitution_terms",
    "direct_conditions",
    "witness_points",
    "formula_seeds",
]

#: Calls by name. The length of what they return is the size of the answer.
Calls = dict[str, Callable[[], Sized]]


class Effect(NamedTuple):
    """The time and the size of an answer without a heuristic, each over the usual one."""

    time: float
    size: float


def _systems(*collections: str) -> list[System]:
    aside = set().union(*map(put_aside, collections))
    return [s for c in collections for s in corpus(c) if s.name not in aside]


def _quick() -> list[System]:
    return [s for s in _systems("systems") if s.tier == "quick"]


def _on_applications(entry: Callable[..., Any], **options: Any) -> Calls:
    def call(system: System) -> str:
        return repr(printed(entry, system, **options))

    return {s.name: partial(call, s) for s in _systems("applications")}


def _on_polynomials(call: Callable[[list[Any]], Sized], systems: list[System]) -> Calls:
    return {s.name: partial(call, s.polynomials()) for s in systems}


def _pairs() -> Calls:
    aside, calls = third_of(len(families("pairs"))), operations_on_pairs()
    return {f"{method} {i}": call.outcome for (i, method), call in calls.items() if i not in aside}


def _multiplicities() -> Calls:
    def call(polys: list[Any]) -> str:
        return str(tjurina_number(polys[0], progress=False))

    chosen = (r for r in records("singularities") if r["name"] not in put_aside("singularities"))
    return _on_polynomials(call, list(map(ideals.system_of, chosen)))


def _matrices() -> Calls:
    makers = {"mixed": matrices.mixed_matrix, "small": seeded_matrix}
    return {
        f"{method} {name} {seed}": partial(matrices.printed, make(seed), "a,b,c", method)
        for name, make in makers.items()
        for method in ("rank", "echelon_form", "right_kernel_matrix")
        for seed in sorted(set(range(30)) - third_of(30))
    }


def _unions(number: int) -> Calls:
    return {
        str(i): Call("SegmentUnion", (seeded_union(i),), {"ring": "a,b,c"}).outcome
        for i in range(number)
    }


def _printed_systems(*methods: tuple[str], **options: Any) -> Calls:
    calls = {s.name: on_system("ComprehensiveGroebnerSystem", s, **options) for s in _quick()}
    return {name: call._replace(methods=methods).outcome for name, call in calls.items()}


def _constants() -> Calls:
    forms = {
        "arm": "2*cos(s) + cos(s+t) + {0} = x, 2*sin(s) + sin(s+t) + {0} = y",
        "cubic": "u^3 + (x - {0})*u + y = {0}",
        "circles": "u^2 + v^2 = 1, (u - x)^2 + (v - y + {0})^2 = 4",
    }
    return {
        f"{name} {c}": Call("count_solutions", (text.format(c), "x,y"), {"real": True}).outcome
        for name, text in forms.items()
        for c in ("sqrt(2)", "sqrt(5)", "cbrt(2)")
    }


def _quantifiers() -> Calls:
    aside = put_aside("quantified") | put_aside("quantified_classics")
    given = [*formulas(), *formulas("quantified_classics")]
    return {f.name: partial(eliminated, f) for f in given if f.name not in aside}


_CALLS: dict[str, Callable[[], Calls]] = {
    "cases": lambda: _on_polynomials(cases, _systems(*_ALL)),
    "finite": lambda: _on_polynomials(cases, finite_systems()),
    "basis": lambda: _on_polynomials(solve, _systems(*_ALL)),
    "faithful": lambda: _on_polynomials(
        partial(ComprehensiveGroebnerSystem, progress=False), _systems(*_ALL[:2])
    ),
    "tables": _printed_systems,
    "smallest": lambda: _on_polynomials(lambda polys: solve(polys).smallest(), _quick()),
    "random": lambda: _on_polynomials(solve, trinomials(_RANDOM_SYSTEMS)),
    "printing": lambda: _printed_systems(("dimension",), faithful=False) | _unions(_FEW_UNIONS),
    "unions": partial(_unions, _MANY_UNIONS),
    "pairs": _pairs,
    "multiplicities": _multiplicities,
    "matrices": _matrices,
    "generic": partial(_on_applications, generic_solution),
    "counts": partial(_on_applications, count_solutions),
    "solutions": partial(_on_applications, solve_parametric),
    "real": partial(_on_applications, count_solutions, real=True, generic=True),
    "real everywhere": partial(_on_applications, count_solutions, real=True),
    "small": lambda: {
        title: lambda call=call: repr(call(progress=False)) for title, call in SMALL.items()
    },
    "constants": _constants,
    "quantifiers": _quantifiers,
}


def _changed(name: str, value: Any) -> Any:
    """Return a context in which a threshold has some value, or an engine is missing."""
    if name == "engine":
        return patch.object(engines, "ENGINES", [e for e in engines.ENGINES if e != value])
    return overridden(**{name: value})


def _effects(
    call: Callable[[], Sized], changes: list[tuple[str, Any]], limit: float
) -> list[Effect]:
    """Compare the run without each heuristic with the usual run, which is made right before."""
    found = []
    if usual := once(call, len, limit):
        padded = usual.seconds + _NOISE_SECONDS
        for name, value in changes:
            with _changed(name, value):
                run = once(call, len, _FACTOR * padded)
            time = (run.seconds + _NOISE_SECONDS) / padded if run else inf
            found.append(Effect(time, max(run.summary, 1) / max(usual.summary, 1) if run else 1))
    return found


def switch_off(limit: float, kinds: tuple[str, ...] = tuple(OFF)) -> None:
    """Print, for each heuristic, the questions whose time or answer changes much without it."""
    for kind in kinds:
        found = {n: _effects(call, OFF[kind], limit) for n, call in _CALLS[kind]().items()}
        for place, (name, value) in enumerate(OFF[kind]):
            effects = {question: own[place] for question, own in found.items() if own}
            print(f"{kind} with {name} = {value}, on {len(effects)} questions")
            for title, names in {
                "slower": [n for n, effect in effects.items() if effect.time >= _FACTOR],
                "faster": [n for n, effect in effects.items() if effect.time <= 1 / _FACTOR],
                "longer": [n for n, effect in effects.items() if effect.size >= _SIZE_FACTOR],
                "shorter": [n for n, effect in effects.items() if effect.size <= 1 / _SIZE_FACTOR],
            }.items():
                print(f"    {len(names)} {title}: {', '.join(names)}", flush=True)
