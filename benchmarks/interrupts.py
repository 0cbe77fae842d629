"""Press Ctrl-C at random moments, and check after each that the session is sound."""

from __future__ import annotations

import os
import random
import subprocess
import sys
from collections.abc import Callable
from time import perf_counter, sleep
from typing import Any

from sage_mcgb import ComprehensiveGroebnerSystem, MinimalCGB, ParametricSegment, examples

# isort: split
from sage.libs.singular.option import opt

_PRESS = """
import os, signal, sys, time
for line in sys.stdin:
    time.sleep(float(line))
    os.kill({pid}, signal.SIGINT)
"""


def _calls() -> list[Callable[[], Any]]:
    arm = examples.ideal("s12")
    curve = "a^3 + b*c*d + b^2 = 1, b^3 + a*c^2 + d = 2, c^2 + a*b*d + a = 3"
    return [
        lambda: MinimalCGB(arm).to_json(),
        lambda: MinimalCGB(arm, algorithm="ksw").to_json(),
        lambda: str(ComprehensiveGroebnerSystem(arm)),
        lambda: MinimalCGB(arm, timeout=600).simplify().to_json(),
        lambda: str(ParametricSegment(curve)),
    ]


def survived(count: int) -> tuple[int, float]:
    """Return after how many interrupts the same call gave its usual answer, and the longest wait."""
    calls, rng, options = _calls(), random.Random(0), opt.save()
    expected = [call() for call in calls]
    command = [sys.executable, "-c", _PRESS.format(pid=os.getpid())]
    sound, longest = 0, 0.0
    with subprocess.Popen(command, stdin=subprocess.PIPE, text=True, bufsize=1) as finger:
        sleep(0.5)
        for i in range(count):
            call, answer = calls[i % len(calls)], expected[i % len(calls)]
            delay, start = rng.uniform(0.002, 0.1), perf_counter()
            try:
                print(delay, file=finger.stdin)
                while perf_counter() < start + 30:
                    call()
            except KeyboardInterrupt:
                longest = max(longest, perf_counter() - start - delay)
                sound += opt.save() == options and call() == answer
    return sound, longest


def thousand(limit: float) -> None:
    """Report on 1,000 interrupts of one session."""
    sound, longest = survived(1000)
    print(f"Sound after {sound} of 1000 interrupts; the longest wait was {longest:.2f} s")
