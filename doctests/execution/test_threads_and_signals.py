"""Calls from other threads, Ctrl-C in a script, and deadlines. Each runs in a Python of its own."""

from concurrent.futures import Executor, Future

import pytest
from support import python

from sage_mcgb import MinimalCGB, count_solutions
from sage_mcgb.execution import executors

_IN_THREADS = """
import gc, threading, warnings
from concurrent.futures import ThreadPoolExecutor
from sage_mcgb import *
from sage.symbolic.assumptions import assume
from sage.symbolic.ring import SR
E, (u, k) = eliminate_quantifiers, SR.var("u,k")
assume(u > 0)
cubic, known = "exists x: x^3 + a*x + 1 = 0 and x > 0", E("4*a^3 + 27 <= 0")

def work():
    gc.collect()  # this frees what the main thread has left behind
    found = E(cubic)
    assert found == known and hash(found) == hash(known) and [-2] in found
    assert str(E(u + k > 0).forall("u")) == "k >= 0"
    assert str(list(MinimalCGB("a*x - 1", "a", field="GF(7)").least())) == "[a*x - 1]"
    assert list(count_solutions("x^2 = a", "a", real=True, timeout=600).keys()) == [2, 1, 0]
    assert len(solve_parametric("x^3 = a + sqrt(2)", "a").real_cases()) == 1
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        MinimalCGB("x + k + kx", "k")
    assert [w.category for w in caught] == [AmbiguousInputWarning]
    try:
        MinimalCGB("a*x - 1", "a", timeout=0)
    except ComputationTimeout as error:
        return found, error

with ThreadPoolExecutor(1) as pool:
    found, stopped = pool.submit(work).result()
    print(type(pool.submit(E, "x +").exception()).__name__)
print(found == E(cubic), list(stopped.resume()))
"""


def test_any_thread_may_call():
    done = python("-c", _IN_THREADS, timeout=300)
    assert (done.stdout, done.stderr) == ("ValueError\nTrue [a*x - 1]\n", "")


_ON_DASK = """
from sage_mcgb import eliminate_quantifiers
from dask.distributed import Client, LocalCluster
if __name__ == "__main__":
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": %r}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        print(client.submit(eliminate_quantifiers, "exists x: x^4 + a*x + 3 = 0 and x > 0").result())
"""


@pytest.mark.long
def test_dasks_submit(tmp_path):
    """At a = -4 the polynomial has the double root 1."""
    pytest.importorskip("distributed")
    (tmp_path / "script.py").write_text(_ON_DASK % str(tmp_path))
    done = python(str(tmp_path / "script.py"), timeout=300)
    assert done.stdout == "a <= -4\n", done.stderr


_PRESSED = """
import os, signal, subprocess
from sage_mcgb import eliminate_quantifiers
rung = []
if %r:
    signal.signal(signal.SIGALRM, lambda *_: rung.append(1))
    signal.alarm(1)
finger = subprocess.Popen(["sh", "-c", f"sleep 2; while kill -INT {os.getpid()}; do sleep 1; done"])
try:
    eliminate_quantifiers("forall x,y: x^6+a*x^3*y+b*y^6+c*x*y^2+d*x+1>0")
except KeyboardInterrupt:
    finger.kill()
    print(eliminate_quantifiers("exists x: x^2 = a"), rung)
"""


@pytest.mark.parametrize("has_handler", [False, True])
@pytest.mark.long
def test_ctrl_c_in_a_long_resultant(has_handler):
    pytest.importorskip("flint")
    done = python("-c", _PRESSED % has_handler, timeout=120)
    assert done.stdout == f"a >= 0 {[1] if has_handler else []}\n", done.stderr


_OWN_HANDLER = """
import os, signal, subprocess
from sage_mcgb import MinimalCGB, strategy
signal.signal(signal.SIGALRM, lambda *_: print("rung"))
cyclic = [" + ".join("*".join(f"x{(i + j) % 9}" for j in range(k)) for i in range(9)) for k in range(1, 9)]
subprocess.Popen(["sh", "-c", f"sleep 1; kill -INT {os.getpid()}"])
try:
    with strategy.overridden(race_from_weight=float("inf")):
        MinimalCGB([*cyclic, "x0*x1*x2*x3*x4*x5*x6*x7*x8 - a"], "a", algorithm="ksw")
except KeyboardInterrupt:
    signal.raise_signal(signal.SIGALRM)
"""


def test_ctrl_c_inside_singular_beside_a_handler_for_alarms():
    done = python("-c", _OWN_HANDLER, timeout=120)
    assert done.stdout == "rung\n", done.stderr


class Delayed(Executor):
    """Runs each task as a worker would whose clock is an hour ahead, or which starts it an hour later."""

    def __init__(self, monkeypatch):
        self.monkeypatch, self.outcomes = monkeypatch, []

    def submit(self, function, *arguments):
        now, future = executors.time(), Future()
        with self.monkeypatch.context() as patch:
            patch.setattr(executors, "time", lambda: now + 3600)
            future.set_result(function(*arguments))
        self.outcomes.append(future.result())
        return future


def test_a_queued_task_knows_the_deadline_and_a_wrong_clock_does_no_harm(monkeypatch):
    executor = Delayed(monkeypatch)
    assert MinimalCGB("a*x - 1", "a", executor=executor, timeout=600) == MinimalCGB("a*x - 1", "a")
    assert executor.outcomes[0] is None and all(executor.outcomes[1:])


def test_reading_is_inside_the_limit():
    """To factor this denominator takes minutes."""
    with pytest.raises(TimeoutError):
        count_solutions("x/(a^30000 - 3*a + 1) = 1", "a", timeout=0.1)
