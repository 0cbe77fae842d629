"""Time one call in a process of its own, warmed up on another system."""

from __future__ import annotations

import gc
import multiprocessing
import os
import resource
import sys
from collections.abc import Callable, Sequence
from statistics import median_low
from time import perf_counter
from typing import Any, NamedTuple

from sage_mcgb import MinimalCGB

from .reference import cgsdr, prepared
from .systems import System

_WARM_UP = System("", "", ["p", "q"], ["s", "t"], "lex", ["p*s^2+q*t-1", "(p^2-q^2)*s*t+t^2+p"])
_MEMORY_LIMIT = 8 << 30
_REPEAT_BELOW_SECONDS = 0.5


class Measured(NamedTuple):
    """The time, the peak memory of the process plus that of its largest child, and a summary."""

    seconds: float
    megabytes: float
    summary: Any


def _megabytes() -> float:
    scale = 2**20 if sys.platform == "darwin" else 2**10
    who = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    return sum(resource.getrusage(w).ru_maxrss for w in who) / scale


def _child(call: Callable[[], Any], summarise: Callable[[Any], Any], cores: int, pipe: Any) -> None:
    if sys.platform == "linux":
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])
        limits = {_MEMORY_LIMIT, *resource.getrlimit(resource.RLIMIT_AS)} - {resource.RLIM_INFINITY}
        resource.setrlimit(resource.RLIMIT_AS, (min(limits), min(limits)))
    for _ in range(2):
        cgsdr(prepared(_WARM_UP.polynomials()))
        list(MinimalCGB(_WARM_UP.polynomials(), progress=False))
    gc.collect()
    pipe.send(None)
    start = perf_counter()
    result = call()
    pipe.send((perf_counter() - start, _megabytes()))
    pipe.send(summarise(result))


def once(
    call: Callable[[], Any], summarise: Callable[[Any], Any], limit: float, cores: int = 1
) -> Measured | None:
    """Measure a call; ``None`` if it passes the limit or crashes. The summary is not timed."""
    cgsdr(prepared(_WARM_UP.polynomials()))
    near, far = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(
        target=_child, args=(call, summarise, cores, far)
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
        child.kill()
        child.join()


def typical(
    call: Callable[[], Any], summarise: Callable[[Any], Any], limit: float
) -> Measured | None:
    """Like ``once``, but for a short call take the median of three first calls."""
    first = once(call, summarise, limit)
    if first is None or first.seconds > _REPEAT_BELOW_SECONDS:
        return first
    runs = [first, *filter(None, (once(call, bool, limit) for _ in range(2)))]
    return first._replace(seconds=median_low(run.seconds for run in runs))


def print_row(cells: Sequence[Any], widths: Sequence[int]) -> None:
    """Print one row of a table, the first column flush left."""
    first, *rest = map(str, cells)
    print(first.ljust(widths[0]), *(c.rjust(w) for c, w in zip(rest, widths[1:])), flush=True)
