"""Run the benchmarks."""

from __future__ import annotations

import argparse

from . import systems  # loads Sage, so it comes first

# isort: split
from . import growth, interrupts, scripts, sizes, speed

_PARTS = {
    "speed": speed.usual,
    "table": sizes.table,
    "hard": speed.hard,
    "kernel": speed.kernel,
    "growth": growth.branches,
    "session": growth.session,
    "parsing": growth.parsing,
    "interrupts": interrupts.thousand,
    "scripts": scripts.compare,
    "open": speed.unsolved,
}


def main() -> None:
    """Run the parts that the command line names, or all of them."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(_PARTS)}")
    parser.add_argument("--limit", type=float, default=50, help="seconds for each call")
    given = parser.parse_args()
    for name in set(given.parts) - set(_PARTS):
        parser.error(f"there is no part {name!r}")
    if not systems.corpus():
        print("The corpus is missing and skipped; measuring the built-in examples.")
    for name in given.parts or _PARTS:
        print(f"\n== {name} ==", flush=True)
        _PARTS[name](given.limit)


if __name__ == "__main__":
    main()
