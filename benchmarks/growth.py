"""How time and memory grow with the branches, the calls, and the length of a text."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage_mcgb import ComprehensiveGroebnerSystem, ParametricSegment

from .measuring import once, print_row
from .speed import solve
from .systems import System

_WIDTHS = (3, 8, 16, 17, 12)


def _family(n: int) -> list[Any]:
    """Return the equations aᵢ·xᵢ² + xᵢ = 1 for i below n, which have 2ⁿ branches."""
    names = [f"a{i}" for i in range(n)], [f"x{i}" for i in range(n)]
    texts = [f"a{i}*x{i}^2 + x{i} - 1" for i in range(n)]
    return System("", "", *names, "degrevlex", texts).polynomials()


def branches(limit: float) -> None:
    """Report the cost for each branch on a family that doubles them; memory above n = 5."""
    print_row(("n", "branches", "basis, ms each", "system, ms each", "kB each"), _WIDTHS)
    floor = once(partial(solve, _family(5)), len, limit)
    for n in range(6, 13):
        basis = once(partial(solve, _family(n)), len, limit)
        system = once(partial(ComprehensiveGroebnerSystem, _family(n), progress=False), len, limit)
        if floor and basis and system:
            count = system.summary
            times = (f"{1000 * run.seconds / count:.2f}" for run in (basis, system))
            memory = f"{1024 * (system.megabytes - floor.megabytes) / (count - 32):.1f}"
            print_row((n, count, *times, memory), _WIDTHS)


def _many_calls(calls: int) -> None:
    for i in range(calls):
        polys = [f"(a - {i})*x^2 + b*y + 1", f"x*y^2 + {i}*b*x + a"]
        str(ComprehensiveGroebnerSystem(polys, "a,b", progress=False))


def session(limit: float) -> None:
    """Report the peak memory after many calls on different systems."""
    for calls in (100, 1000, 3000):
        if run := once(partial(_many_calls, calls), bool, 4 * limit):
            print(f"{calls} calls: {run.megabytes:.1f} MB")


def _refuse(text: str) -> bool:
    try:
        ParametricSegment(text)
    except ValueError:
        return True
    return False


def parsing(limit: float) -> None:
    """Report the time to read long texts, and to refuse those past a limit."""
    for terms in (1000, 10_000, 100_000):
        text = " + ".join(f"{i}*a^{i % 317}*b^{i // 317}" for i in range(terms))
        if run := once(partial(ParametricSegment, text), bool, limit):
            print(f"{terms} terms: {1e6 * run.seconds / terms:.0f} µs a term")
    for text in ("9^9^9^9", "(" * 100_000, "a^99999", "(a+b+c+d+e)^9999", "a+" * 3_000_000):
        if run := once(partial(_refuse, text), bool, limit):
            print(f"{text[:20]}: refused {run.summary} in {run.seconds:.3f} s")
