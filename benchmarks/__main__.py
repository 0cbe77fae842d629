"""Run the benchmarks."""

from __future__ import annotations

import argparse
from functools import partial

from . import systems  # loads Sage, so it comes first

# isort: split
from . import (
    applications,
    cores,
    cover,
    families,
    functions,
    growth,
    ideals,
    interrupts,
    matrices,
    printing,
    quantified,
    reach,
    releases,
    scripts,
    sizes,
    solving,
    speed,
    strategy,
)

_PARTS = {
    "examples": speed.examples,
    "speed": speed.usual,
    "cases": reach.classical,
    "geometry": reach.geometry,
    "finished": reach.finished,
    "linear": reach.linear,
    "random": reach.random,
    "applications": applications.bases,
    "answers": applications.answers,
    "generic": applications.generic,
    "stopped": applications.stopped,
    "real": applications.real,
    "quantified": quantified.compare,
    "classics": partial(quantified.compare, collection="quantified_classics"),
    "small": quantified.small,
    "release": releases.compare,
    "gains": releases.gains,
    "printing": printing.characters,
    "strategy": strategy.switch_off,
    "cores": cores.gains,
    "least": speed.least,
    "solving": solving.solving,
    "floats": solving.floats,
    "ranks": solving.ranks,
    "cover": cover.compare,
    "singularities": ideals.singularities,
    "loci": ideals.loci,
    "invariants": ideals.invariants,
    "operations": ideals.operations,
    "jordan": ideals.jordan,
    "matrices": matrices.linear_algebra,
    "functions": functions.any_function,
    "flatness": families.flatness,
    "pairs": families.pairs,
    "table": sizes.table,
    "fewest": sizes.fewest,
    "hard": speed.hard,
    "kernel": speed.kernel,
    "growth": growth.branches,
    "session": growth.session,
    "parsing": growth.parsing,
    "interrupts": interrupts.thousand,
    "scripts": scripts.compare,
    "open": speed.unsolved,
}
#: The parts behind the figures of the README, as far as they fit into about half an hour.
_USUAL = ("gains", "pairs", "speed", "table", "fewest", "loci", "generic", "stopped", "classics")
_NEED_CORPUS = (
    "speed",
    "geometry",
    "finished",
    "cores",
    "open",
    "applications",
    "answers",
    "generic",
    "stopped",
    "real",
    "quantified",
    "classics",
    "singularities",
    "loci",
    "strategy",
    "flatness",
    "pairs",
)


def main() -> None:
    """Run the parts that the command line names, or the usual ones."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"all, or some of: {', '.join(_PARTS)}")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each call")
    given = parser.parse_args()
    for name in set(given.parts) - {"all", *_PARTS}:
        parser.error(f"there is no part {name!r}")
    parts = list(_PARTS) if "all" in given.parts else given.parts or list(_USUAL)
    if not systems.CORPUS.is_dir():
        print(f"The corpus is missing, so these parts are skipped: {', '.join(_NEED_CORPUS)}.")
        parts = [name for name in parts if name not in _NEED_CORPUS]
        parts = parts if given.parts else ["examples", *parts]
    for name in parts:
        print(f"\n== {name} ==", flush=True)
        _PARTS[name](given.limit)


if __name__ == "__main__":
    main()
