"""Switch each heuristic off in turn, to see what it is worth.

It takes the systems that are not put aside, and that finish within the limit with all heuristics on.
So it shows what a heuristic gains, and what it costs on those, but not what it keeps from finishing.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import inf
from typing import Any
from unittest.mock import patch

from sage_mcgb import count_solutions, generic_solution, solve_parametric
from sage_mcgb.core.rings import engines
from sage_mcgb.strategy import overridden

from .applications import printed
from .families import families, operations_on_pairs, third_of
from .measuring import once
from .quantified import eliminated
from .speed import cases, solve
from .systems import corpus, formulas, put_aside, trinomials

#: Two runs differ if they do by this factor, after so many seconds are added to both against noise.
_FACTOR, _NOISE_SECONDS = 2, 0.1
_RANDOM_SYSTEMS = 120
_ALL = "systems", "symbolic_data", "applications"

#: For each kind of call, the values that switch its heuristics off, one at a time.
OFF: dict[str, list[tuple[str, Any]]] = {
    "cases": [
        ("race_from_weight", inf),
        ("ENGINES", ("std", "slimgb", "homogeneous", "converted")),
        ("ENGINES", ("std", "slimgb", "homogeneous", "continued")),
        ("short_probe_terms", inf),
        ("direct_up_to_terms", inf),
        ("costly_from_terms", inf),
    ],
    "basis": [
        ("costly_from_terms", inf),
        ("short_budget_below_bezout", 0),
        ("lifts_up_to_terms", 0),
        ("modular_lifts_from_words", inf),
    ],
    "pairs": [("tags_up_to_terms", inf), ("tags_up_to_terms", 0)],
    "random": [
        ("large_from_terms", inf),
        ("cut_together_from_degree", inf),
    ],
    "generic": [("expand_discriminant_up_to", inf), ("direct_for_counts_up_to_terms", inf)],
    "counts": [("factor_splits", 0)],
    "solutions": [
        ("flint_from_terms", inf),
        ("interpolate_from_degree", inf),
        ("lex_up_to_terms", 0),
        ("reshape_up_to_weight", inf),
    ],
    "real": [
        ("walls_from_equations", inf),
        ("gentle_from_degree", inf),
        ("direct_from_parameters", inf),
    ],
    "real everywhere": [("subresultant_from_field_degree", inf)],
    "quantifiers": [
        ("virtual_conditions", 0),
        ("real_splits", 0),
        ("subresultant_from_field_degree", inf),
    ],
}


def _calls(kind: str) -> dict[str, Callable[[], Any]]:
    if kind == "quantifiers":
        aside = put_aside("quantified")
        return {f.name: partial(eliminated, f) for f in formulas() if f.name not in aside}
    if kind == "pairs":
        aside = third_of(len(families("pairs")))
        return {
            f"{method} {i}": call.printed
            for (i, method), call in operations_on_pairs().items()
            if i not in aside
        }
    if kind == "random":
        return {s.name: partial(solve, s.polynomials()) for s in trinomials(_RANDOM_SYSTEMS)}
    prepare = {
        "cases": lambda s: partial(cases, s.polynomials()),
        "basis": lambda s: partial(solve, s.polynomials()),
        "generic": partial(partial, printed, generic_solution),
        "counts": partial(partial, printed, count_solutions),
        "solutions": partial(partial, printed, solve_parametric),
        "real": lambda s: partial(printed, count_solutions, s, real=True, generic=True),
        "real everywhere": lambda s: partial(printed, count_solutions, s, real=True),
    }[kind]
    collections = _ALL if kind in ("cases", "basis") else _ALL[-1:]
    aside = set().union(*map(put_aside, collections))
    return {s.name: prepare(s) for c in collections for s in corpus(c) if s.name not in aside}


def _ratios(call: Callable[[], Any], changes: list[tuple[str, Any]], limit: float) -> list[float]:
    """Return the time without each heuristic over the usual time, which is measured right before."""
    found = []
    if usual := once(call, bool, limit):
        padded = usual.seconds + _NOISE_SECONDS
        for name, value in changes:
            is_engines = name == "ENGINES"
            with patch.object(engines, name, value) if is_engines else overridden(**{name: value}):
                run = once(call, bool, _FACTOR * padded)
            found.append((run.seconds + _NOISE_SECONDS) / padded if run else inf)
    return found


def switch_off(limit: float, kinds: tuple[str, ...] = tuple(OFF)) -> None:
    """Print, for each heuristic, the systems that are twice as slow without it, or twice as fast."""
    for kind in kinds:
        found = {n: _ratios(call, OFF[kind], limit) for n, call in _calls(kind).items()}
        for place, (name, value) in enumerate(OFF[kind]):
            ratios = {system: own[place] for system, own in found.items() if own}
            slower = [system for system, ratio in ratios.items() if ratio >= _FACTOR]
            faster = [system for system, ratio in ratios.items() if ratio <= 1 / _FACTOR]
            print(f"{kind} with {name} = {value}, on {len(ratios)} systems")
            for title, names in (("slower", slower), ("faster", faster)):
                print(f"    {len(names)} {title}: {', '.join(names)}", flush=True)
