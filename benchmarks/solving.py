"""The time of ``solve_parametric`` and ``parametric_rank``."""

from __future__ import annotations

from functools import partial
from random import Random
from statistics import median

from sage_mcgb import parametric_rank, solve_parametric

from .measuring import once
from .systems import available

_SECONDS = 10
_QUESTIONS = {
    "x+y+k*z=1, x+k*y+z=1, k*x+y+z=1": "k",
    "a*x+y+z=1, x+a*y+z=b, x+y+a*z=b^2": "a,b",
    "x^2+y^2=k, y^2=4*(x-2)": "k",
    "x*(x-a)=0, x != 0": "a",
    "p/(1+y^2) = x, p/(1+x^2) = y": "p",
}


def _answers(text: str, parameters: str) -> str:
    found = solve_parametric(text, parameters)
    return f"{found}\n{found.real_cases()}"


def _ranks(seed: int) -> str:
    rng = Random(seed)
    entries = ["0", "1", "-2", "a", "b", "c", "a+1", "b-c", "a*b", "2*c-a"]
    return str(parametric_rank([rng.choices(entries, k=6) for _ in range(6)]))


def solving(limit: float) -> None:
    """Time the quick systems, some textbook questions with their printing, and 6 by 6 matrices."""
    systems = available("quick")
    runs = [once(partial(solve_parametric, s.polynomials()), len, _SECONDS) for s in systems]
    late = [system.name for system, run in zip(systems, runs) if not run]
    print(
        f"{len(systems) - len(late)} of {len(systems)} quick systems within {_SECONDS} s, median "
        f"{median(run.seconds for run in runs if run):.3f} s; not {', '.join(late)}"
    )
    for text, parameters in _QUESTIONS.items():
        run = once(partial(_answers, text, parameters), len, limit)
        print(f"{text}: {f'{run.seconds:.2f} s' if run else 'late'}")
    runs = [once(partial(_ranks, seed), len, limit) for seed in range(10)]
    print("6 by 6 in three parameters:", *(f"{run.seconds:.2f}" if run else "late" for run in runs))
