"""The time of ``solve_parametric`` and ``parametric_rank``, and of their answers at floats."""

from __future__ import annotations

from functools import partial
from random import Random
from statistics import median

from sage_mcgb import count_solutions, parametric_rank, solve_parametric

# isort: split
from sage.rings.rational_field import QQ

from .measuring import once, seconds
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


def _sparse_ranks(rows: int, columns: int, in_a_row: int, seed: int) -> str:
    rng, entries = Random(seed), ["1", "-1", "2", "1", "3", "a", "b", "c", "a+1", "b-c"]
    used = [rng.sample(range(columns), in_a_row) for _ in range(rows)]
    matrix = [[rng.choice(entries) if j in own else "0" for j in range(columns)] for own in used]
    return str(parametric_rank(matrix))


def _band_ranks(size: int, width: int) -> str:
    names = {0: "a"} | ({1: "b", -1: "c"} if width else {})
    return str(parametric_rank([[names.get(i - j, "0") for j in range(size)] for i in range(size)]))


def ranks(limit: float) -> None:
    """Time seeded dense and sparse matrices in three parameters, with their printing."""
    shapes = [(24, 16, 3), (40, 40, 2), (40, 40, 3)]
    groups = {
        "dense 6 by 6": [partial(_ranks, seed) for seed in range(10)],
        "diagonal and tridiagonal 40 by 40": [partial(_band_ranks, 40, width) for width in (0, 1)],
    } | {
        "{} by {} with {} in a row".format(*shape): [
            partial(_sparse_ranks, *shape, s) for s in range(5)
        ]
        for shape in shapes
    }
    for title, calls in groups.items():
        print(f"{title}:", *(seconds(once(call, len, min(limit, _SECONDS))) for call in calls))


def solving(limit: float) -> None:
    """Time the quick systems, and some textbook questions with their printing."""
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


def floats(limit: float) -> None:
    """Compare ``contains`` with ``in``, and ``n`` with ``at``, on the same seeded points."""
    import numpy

    rng = Random(1)
    region = count_solutions("x^3 + a*x + b", "a,b", real=True)[3]
    arm = solve_parametric("cos(s) + cos(s + t) = x, sin(s) + sin(s + t) = y", "x,y")
    points = [(rng.uniform(-1.4, 1.4), rng.uniform(-1.4, 1.4)) for _ in range(100_000)]
    exact = [tuple(QQ(value.as_integer_ratio()) for value in point) for point in points]
    poses = [tuple((64 * value).round() / 64 for value in point) for point in exact[:50]]
    array = numpy.array(points)
    pairs = {
        "contains : in, 100,000 points": (
            lambda: list(region.contains(array)),
            lambda: [point in region for point in exact],
        ),
        "n : at, 50 poses of the arm": (
            lambda: [len(arm.n(list(map(float, point)), real=True)) for point in poses],
            lambda: [len(arm.at(point, real=True)) for point in poses],
        ),
    }
    for title, calls in pairs.items():
        quick, slow = (once(call, list, 4 * limit) for call in calls)
        print(f"{title}: {seconds(quick)} s against {seconds(slow)} s")
        if quick and slow:
            print(
                f"ratio {slow.seconds / quick.seconds:.0f}; the answers agree: {quick.summary == slow.summary}"
            )
