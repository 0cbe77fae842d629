"""Time the same calls in this checkout and in an earlier release, by turns.

Each of the two gets a Python of its own, which makes every call in a fresh fork. ``$MCGB_RELEASE`` names the commit.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import warnings
from collections.abc import Iterator, Mapping, Sized
from contextlib import contextmanager
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import sage_mcgb

from .measuring import Measured, once, print_row, print_tally, seconds
from .systems import System, available, corpus, formulas, put_aside

RELEASE = os.environ.get("MCGB_RELEASE", "ccb037b")
_ROOT = Path(__file__).parents[1]
#: A call that is quicker than this is made three times on each side, and the best time counts.
_REPEAT_BELOW_SECONDS = 0.3
#: Part ``gains`` counts the calls that take longer than this on either side.
_SLOW_SECONDS = 0.1


class Call(NamedTuple):
    """A public function with its arguments, and methods that are called on the result in turn."""

    function: str
    arguments: tuple[Any, ...]
    options: Mapping[str, Any] = {}
    methods: tuple[tuple[Any, ...], ...] = ()
    #: If not, the result is only made into a list.
    is_printed: bool = True

    def outcome(self) -> Sized:
        """Make the call, and print or list the result."""
        found = getattr(sage_mcgb, self.function)(*self.arguments, **self.options)
        for name, *arguments in self.methods:
            found = getattr(found, name)(*arguments)
        return str(found) if self.is_printed else list(found)


def on_system(function: str, system: System, **options: Any) -> Call:
    """Return the call of a function on the equations of a system."""
    names = {"variables": system.variables, "order": system.order}
    return Call(function, (system.generators, system.parameters), names | options)


class Worker:
    """A Python that has imported the package from one folder."""

    def __init__(self, folder: Path) -> None:
        # Python looks in its working folder first, so the package comes from there, and this module from the checkout.
        self._process = subprocess.Popen(
            [sys.executable, "-c", f"from {__name__} import _serve; _serve()"],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(_ROOT)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )

    def measured(self, call: Call, limit: float) -> Measured | None:
        """Time a call. The summary is the number of characters, or of members."""
        pickle.dump((call, limit), self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    def close(self) -> None:
        """End the process."""
        self._process.kill()
        self._process.wait()


def _serve() -> None:
    warnings.simplefilter("ignore")
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while True:
        call, limit = pickle.load(sys.stdin.buffer)
        pickle.dump(once(call.outcome, len, limit), replies)
        replies.flush()


@contextmanager
def workers() -> Iterator[tuple[Worker, Worker]]:
    """Provide a worker for the earlier release, and one for this checkout."""
    with TemporaryDirectory() as folder:
        command = ["git", "archive", RELEASE, "sage_mcgb"]
        archive = subprocess.run(command, cwd=_ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        both = Worker(Path(folder)), Worker(_ROOT)
        try:
            yield both
        finally:
            for worker in both:
                worker.close()


def by_turns(both: tuple[Worker, Worker], call: Call, limit: float) -> list[Measured | None]:
    """Return the run of the earlier release, and that of this checkout."""
    runs = [worker.measured(call, limit) for worker in both]
    if all(run and run.seconds < _REPEAT_BELOW_SECONDS for run in runs):
        for _ in range(2):
            runs = [
                min(run, worker.measured(call, limit) or run) for run, worker in zip(runs, both)
            ]
    return runs


def _groups() -> dict[str, dict[str, Call]]:
    """Return a sample of each kind of question: every few records of each collection."""
    applications = corpus("applications")[::6]
    return {
        "minimal bases": {s.name: on_system("MinimalCGB", s) for s in available("quick")[::2]},
        "cases of geometry": {
            s.name: on_system("ComprehensiveGroebnerSystem", s, faithful=False)
            for s in corpus("symbolic_data")[::3]
            if s.tier == "quick"
        },
        "counts": {s.name: on_system("count_solutions", s) for s in applications},
        "solutions": {s.name: on_system("solve_parametric", s) for s in available("quick")[::3]},
        "real counts": {s.name: on_system("count_solutions", s, real=True) for s in applications},
        "quantifiers": {
            f.name: Call("eliminate_quantifiers", (f.formula, f.free)) for f in formulas()[::5]
        },
    }


def compare(limit: float) -> None:
    """Print, for each kind of question, the time of this checkout over that of the earlier release."""
    widths = (20, 6, 9, 9, 8, 8)
    print_row(["", "calls", RELEASE, "now", "ratio", "worst"], widths)
    with workers() as both:
        for title, calls in _groups().items():
            runs = {name: by_turns(both, call, limit) for name, call in calls.items()}
            ratios = {n: new.seconds / old.seconds for n, (old, new) in runs.items() if old and new}
            if ratios:
                finished = [sum(bool(pair[side]) for pair in runs.values()) for side in (0, 1)]
                worst, mean = max(ratios, key=ratios.get), geometric_mean(ratios.values())
                cells = [len(runs), *finished, f"{mean:.2f}", f"{ratios[worst]:.2f} ({worst})"]
                print_row([title, *cells], widths)


def _print_gain(title: str, runs: Mapping[str, list[Measured | None]], aside: set[str]) -> None:
    """Print the time of the earlier release over that of this checkout, on the calls that are not short."""
    gains = {
        name: old.seconds / new.seconds
        for name, (old, new) in runs.items()
        if old and new and max(old.seconds, new.seconds) > _SLOW_SECONDS
    }
    print(title)
    for side, name in enumerate((RELEASE, "now")):
        print_tally(f"  {name}", {key: pair[side] for key, pair in runs.items()}, aside)
    for which, names in (("all", set(gains)), ("put aside", aside & set(gains))):
        if names:
            mean = geometric_mean(gains[name] for name in names)
            print(f"  gain on {len(names)} ({which}): {mean:.2f}")
    print(" ", *(f"{name} {gain:.2f};" for name, gain in gains.items()), flush=True)


def gains(limit: float) -> None:
    """Time minimal bases of the literature, cases of geometry, and two single questions, by turns."""
    literature, geometry = available("quick", "medium", "hard"), corpus("symbolic_data")
    groups = {
        "systems": {s.name: on_system("MinimalCGB", s) for s in literature},
        "symbolic_data": {
            s.name: on_system("ComprehensiveGroebnerSystem", s, faithful=False) for s in geometry
        },
    }
    arm = "2*cos(s)+cos(s+t)+sqrt(2)=x, 2*sin(s)+sin(s+t)+sqrt(2)=y"
    circles = "(x-u)^2+(y-v)^2=4", "u^2/p^2-v^2/q^2=1", "x,y"
    questions = {
        "an arm with a constant": Call("count_solutions", (arm, "x,y"), {"real": True}),
        "an envelope with parameters": Call("envelope", circles, {"variables": "u,v"}),
    }
    with workers() as both:
        for collection, calls in groups.items():
            runs = {
                name: by_turns(both, call._replace(is_printed=False), limit)
                for name, call in calls.items()
            }
            _print_gain(collection, runs, put_aside(collection))
        for title, call in questions.items():
            print(f"{title}, {RELEASE} and now:", *map(seconds, by_turns(both, call, limit)))
