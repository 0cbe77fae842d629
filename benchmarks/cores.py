"""What a second core gains for ``faithful=False``, with ``processes=2`` and on Dask."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from importlib.util import find_spec
from statistics import geometric_mean
from time import perf_counter

from .measuring import once, seconds
from .speed import cases
from .systems import System, available, corpus, trinomials

_SHORT_SECONDS, _LONG_SECONDS = 0.3, 5


def _on_dask(systems: Sequence[System]) -> dict[str, float]:
    """Time some systems on a cluster of two workers on this machine, after a warm-up on others."""
    from dask.distributed import Client, LocalCluster

    found = {}
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        for system in (*trinomials(5), *systems):
            polys, start = system.polynomials(), perf_counter()
            cases(polys, executor=client.get_executor(pure=False))
            found[system.name] = perf_counter() - start
    return found


def _print_gains(title: str, one: Mapping[str, float], two: Mapping[str, float]) -> None:
    gains = {name: one[name] / two[name] for name in one}
    long = [gain for name, gain in gains.items() if one[name] > _LONG_SECONDS]
    worst = min(gains, key=gains.__getitem__)
    print(
        f"{title}: on the {len(long)} runs over {_LONG_SECONDS} s it gains "
        f"{geometric_mean(long or [1]):.2f} in the geometric mean, and on all {len(gains)} "
        f"{geometric_mean(gains.values()):.2f}; least {gains[worst]:.2f} ({worst})",
        flush=True,
    )


def gains(limit: float) -> None:
    """Compare one core with two, on all runs that are not short."""
    one, two, chosen = {}, {}, []
    for system in (*available("medium", "hard"), *corpus("symbolic_data"), *corpus("applications")):
        call = partial(cases, system.polynomials())
        if (serial := once(call, len, limit)) and serial.seconds > _SHORT_SECONDS:
            run = once(partial(call, processes=2), len, limit, cores=2)
            one[system.name], two[system.name] = serial.seconds, run.seconds if run else limit
            chosen.append(system)
            print(f"{system.name}: one core {seconds(serial)} s, two {seconds(run)} s", flush=True)
    if not chosen:
        return
    _print_gains("processes=2", one, two)
    if find_spec("distributed"):
        if run := once(partial(_on_dask, chosen), dict, limit + 3 * sum(one.values()), cores=2):
            _print_gains("Dask", one, run.summary)
        else:
            print("Dask is late")
