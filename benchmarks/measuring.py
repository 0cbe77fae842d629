"""Time one call in a process of its own, warmed up on another system."""

from __future__ import annotations

import gc
import multiprocessing
import os
import resource
import signal
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache
from statistics import median_low
from time import perf_counter
from typing import Any, NamedTuple

from sage_mcgb import MinimalCGB, count_solutions, solve_parametric

from .reference import cgsdr, prepared
from .systems import System

_WARM_UP = System("", "", ["p", "q"], ["s", "t"], "lex", ["p*s^2+q*t-1", "(p^2-q^2)*s*t+t^2+p"])
#: This one is large enough for a probe modulo a prime.
_LARGER = "s^5 - p, t^5 - q, u^5 - s*t"
_MEMORY_LIMIT = 8 << 30
_REPEAT_BELOW_SECONDS = 0.5


class Measured(NamedTuple):
    """The time, the peak memory of the process plus that of its largest child, and a summary."""

    seconds: float
    megabytes: float
    summary: Any


@cache
def _load_everything() -> None:
    """Make Sage import, once, what it imports on first use."""
    cgsdr(prepared(_WARM_UP.polynomials()))
    list(MinimalCGB(_WARM_UP.polynomials(), progress=False))
    list(MinimalCGB(_LARGER, "p,q", progress=False))
    str(solve_parametric(_WARM_UP.polynomials(), progress=False))
    str(count_solutions("s^2 + t^2 = p, s^3 + t^2*s^2 = t", "p", real=True, progress=False))
    gc.collect()
    gc.freeze()


def _megabytes() -> float:
    scale = 2**20 if sys.platform == "darwin" else 2**10
    who = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    return sum(resource.getrusage(w).ru_maxrss for w in who) / scale


def _child(
    call: Callable[[], Any], summarise: Callable[[Any], Any], cores: int, is_fine: bool, pipe: Any
) -> None:
    os.setpgid(0, 0)  # so that its own children end with it
    if sys.platform == "linux":
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])
        limits = {_MEMORY_LIMIT, *resource.getrlimit(resource.RLIMIT_AS)} - {resource.RLIM_INFINITY}
        resource.setrlimit(resource.RLIMIT_AS, (min(limits), min(limits)))
    for _ in range(2 * is_fine):
        cgsdr(prepared(_WARM_UP.polynomials()))
        list(MinimalCGB(_WARM_UP.polynomials(), progress=False))
        gc.collect()
    pipe.send(None)
    start = perf_counter()
    result = call()
    pipe.send((perf_counter() - start, _megabytes()))
    pipe.send(summarise(result))


def once(
    call: Callable[[], Any],
    summarise: Callable[[Any], Any],
    limit: float,
    cores: int = 1,
    is_fine: bool = False,
) -> Measured | None:
    """Measure a call; ``None`` if it passes the limit or crashes. The summary is not timed.

    A fine measurement warms up the new process too, which matters for calls of a few milliseconds.
    """
    _load_everything()
    near, far = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(
        target=_child, args=(call, summarise, cores, is_fine, far)
    )
    child.start()
    far.close()
    try:
        near.recv()
        if not near.poll(limit):
            return None
        seconds, megabytes = near.recv()
        return Measured(seconds, megabytes, near.recv())
    except EOFError:
        child.join()
        print(f"A call crashed, with exit code {child.exitcode}; it counts as late.", flush=True)
        return None
    finally:
        with suppress(OSError):
            os.killpg(child.pid, signal.SIGKILL)
        child.kill()
        child.join()


def typical(
    call: Callable[[], Any], summarise: Callable[[Any], Any], limit: float
) -> Measured | None:
    """Like ``once``, but for a short call take the median of three first calls."""
    first = once(call, summarise, limit, is_fine=True)
    if first is None or first.seconds > _REPEAT_BELOW_SECONDS:
        return first
    runs = [first, *filter(None, (once(call, bool, limit, is_fine=True) for _ in range(2)))]
    return first._replace(seconds=median_low(run.seconds for run in runs))


def seconds(run: Measured | None) -> str:
    """Write the time of a run."""
    return f"{run.seconds:.3f}" if run else "late"


def print_tally(title: str, runs: Mapping[str, Measured | None], aside: Collection[str]) -> None:
    """Say how many runs have finished, in all and among those put aside, and in how much memory."""
    done = {name: run for name, run in runs.items() if run}
    print(
        f"{title}: {len(done)} of {len(runs)}; of those put aside, "
        f"{sum(name in aside for name in done)} of {sum(name in aside for name in runs)}; "
        f"at most {max((run.megabytes for run in done.values()), default=0):.0f} MB",
        flush=True,
    )


def print_row(cells: Sequence[Any], widths: Sequence[int]) -> None:
    """Print one row of a table, the first column flush left."""
    first, *rest = map(str, cells)
    print(first.ljust(widths[0]), *(c.rjust(w) for c, w in zip(rest, widths[1:])), flush=True)
