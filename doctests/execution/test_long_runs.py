"""Time limits, interrupts, progress, executors and memory."""

import gc
import inspect
import multiprocessing
import os
import pickle
import signal
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing
from functools import reduce

import pytest
from sage.libs.singular.option import opt
from support import ARM, ENDLESS, Failing, python

from sage_mcgb import (
    ComprehensiveGroebnerSystem,
    ComputationTimeout,
    MinimalCGB,
    ParametricSegment,
    UnfinishedComputation,
    WorkerError,
    verify_basis,
)
from sage_mcgb.algorithms.systems import ways
from sage_mcgb.core.tasks import TaskContext
from sage_mcgb.execution import races
from sage_mcgb.execution.runners import Reluctant
from sage_mcgb.showing import bars
from sage_mcgb.strategy import overridden

SERIAL = MinimalCGB(ARM)


def assert_partitions_the_space(error):
    parts = [B.segment() for B in error.finished_branches()] + error.open_segments()
    assert reduce(lambda a, b: a.union(b), parts) == ParametricSegment([], ring=ARM.ring())
    assert not any(a.intersection(b) for i, a in enumerate(parts) for b in parts[:i])
    for branch in error.finished_branches():
        assert verify_basis(branch.basis(), ARM, segment=branch.segment()).is_minimal()


@pytest.mark.parametrize("algorithm", ["lift", "ksw"])
def test_a_timeout_inside_one_groebner_basis(algorithm):
    options = int(opt)
    with pytest.raises(TimeoutError) as caught:
        MinimalCGB(ENDLESS, "a", timeout=0.5, algorithm=algorithm)
    assert caught.value.open_segments() == [ParametricSegment([], ring="a")]
    with pytest.raises(ComputationTimeout):
        caught.value.resume(timeout=0.1)
    assert (int(opt), MinimalCGB(ARM)) == (options, SERIAL)


@pytest.mark.parametrize("algorithm", ["lift", "ksw"])
@pytest.mark.parametrize("tasks", [1, 4, 7])
@pytest.mark.parametrize("kind", [MinimalCGB, ComprehensiveGroebnerSystem])
def test_resuming_gives_the_serial_result(kind, tasks, algorithm):
    with pytest.raises(WorkerError, match="the worker is gone") as caught:
        kind(ARM, executor=Failing(tasks), algorithm=algorithm)
    error, expected = caught.value, kind(ARM, algorithm=algorithm)
    assert len(error.finished_segments()) >= 1
    saved = UnfinishedComputation.from_json(error.to_json())
    assert_partitions_the_space(saved)
    for state in (error, error, saved, pickle.loads(pickle.dumps(error))):
        assert state.resume() == expected


def test_other_calls_take_a_limit_too():
    with pytest.raises(ComputationTimeout) as caught:
        verify_basis(SERIAL, timeout=0)
    assert caught.value.resume(timeout=60).is_minimal()
    with pytest.raises(ComputationTimeout) as caught:
        ComprehensiveGroebnerSystem.from_basis(SERIAL, timeout=0)
    assert caught.value.resume() == SERIAL.groebner_system()
    with pytest.raises(TimeoutError):
        SERIAL.smallest(timeout=0)
    assert SERIAL.canonical(timeout=60) == SERIAL.canonical()


def test_a_killed_process_loses_no_finished_branch(monkeypatch):
    original = ways.basis_on

    def fatal(problem, variety, *rest):
        if len(variety.basis) > 2:
            os.kill(os.getpid(), signal.SIGKILL)
        return original(problem, variety, *rest)

    with monkeypatch.context() as patch, pytest.raises(WorkerError, match="signal 9") as caught:
        patch.setattr(ways, "basis_on", fatal)
        MinimalCGB(ARM, processes=2, timeout=120)
    assert len(caught.value.finished_segments()) >= 3
    assert_partitions_the_space(caught.value)
    assert caught.value.resume(processes=2) == SERIAL


def test_a_broken_process_pool():
    with ProcessPoolExecutor(1) as pool:
        pool.submit(signal.raise_signal, signal.SIGKILL).exception()
        with pytest.raises(WorkerError, match="BrokenProcessPool") as caught:
            MinimalCGB(ARM, executor=pool)
    assert caught.value.resume() == SERIAL


def assert_equals_serial(**options):
    assert MinimalCGB(ARM, **options).to_json() == SERIAL.to_json()
    ksw = ComprehensiveGroebnerSystem(ARM, algorithm="ksw", **options)
    assert list(ksw) == list(ComprehensiveGroebnerSystem(ARM, algorithm="ksw"))
    system = "(a^2 + t)*x^2 + b*y, b*x*y + a", "a,b"
    assert MinimalCGB(*system, field="GF(9,t)", **options) == MinimalCGB(*system, field="GF(9,t)")
    with pytest.raises(ComputationTimeout):
        MinimalCGB(ENDLESS, "a", timeout=0.5, **options)
    assert MinimalCGB(ARM, timeout=120, **options) == SERIAL


def test_on_one_core_each_way_of_a_race_gets_its_turns(monkeypatch):
    def endless():
        while True:
            pass

    def last():
        until = time.process_time() + 0.4
        while time.process_time() < until:
            pass
        return bytes(10**7)

    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)
    ways = {"endless": endless, "failing": lambda: 1 / 0, "again": endless, "last": last}
    assert races.race(ways, races.Schedule(0.3, 0.1, {"endless": 3})) == ("last", bytes(10**7))


@pytest.mark.parametrize("seconds", [0, 100])
def test_processes(seconds):
    with overridden(share_after_seconds=seconds):
        assert_equals_serial(processes=2)


def _process(shared):
    return os.getpid()


@pytest.mark.parametrize(("patience", "elsewhere"), [(0, 3), (100, 0)])
def test_tasks_go_to_children_only_when_several_wait_in_a_long_run(patience, elsewhere):
    with closing(Reluctant(TaskContext(SERIAL._frame, None), 2, patience, 0)) as runner:
        found = []
        for count in (1, 3, 1):
            for tag in range(count):
                runner.submit(tag, _process)
            found.append(sum(runner.collect()[1] != os.getpid() for _ in range(count)))
    assert found == [0, elsewhere, 0]


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.long
def test_a_process_pool(method):
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context(method)) as pool:
        assert_equals_serial(executor=pool)


def test_a_thread_pool():
    with ThreadPoolExecutor(1) as pool:
        assert_equals_serial(executor=pool)


@pytest.mark.long
def test_dask_on_loopback(tmp_path):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    Client, LocalCluster = distributed.Client, distributed.LocalCluster
    where = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **where) as cluster,
        Client(cluster) as client,
    ):
        assert_equals_serial(executor=client.get_executor(pure=False))


@pytest.mark.parametrize(
    "options",
    [
        {"timeout": -1},
        {"timeout": "1"},
        {"processes": 0},
        {"executor": 2},
        {"executor": Failing(0), "processes": 2},
    ],
)
def test_bad_limits(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        MinimalCGB(ARM, **options)


_INTERRUPTED = """
import os, subprocess
from sage_mcgb import MinimalCGB, examples
from sage.libs.singular.option import opt
arm = examples.ideal("s12")
options, expected = int(opt), MinimalCGB(arm)
for arguments in ({}, {"algorithm": "ksw"}, {"timeout": 600}):
    subprocess.Popen(["sh", "-c", f"sleep 0.7; kill -INT {os.getpid()}"])
    try:
        MinimalCGB(%r, "a", **arguments)
    except KeyboardInterrupt:
        print(int(opt) == options, MinimalCGB(arm) == expected)
"""


@pytest.mark.long
def test_the_session_survives_ctrl_c():
    done = python("-c", _INTERRUPTED % ENDLESS, timeout=120)
    assert done.stdout == "True True\n" * 3, done.stderr


@pytest.mark.parametrize(
    ("is_terminal", "switch", "shown"),
    [(False, None, False), (True, None, True), (True, False, False), (False, True, True)],
)
def test_progress(is_terminal, switch, shown, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setattr(bars, "_DELAY_SECONDS", 0)
    assert MinimalCGB(ARM, progress=switch) == SERIAL
    assert ("segments" in capsys.readouterr().err) == shown
    monkeypatch.setattr(bars, "_DELAY_SECONDS", 3600)
    MinimalCGB(ARM, progress=switch)
    assert not capsys.readouterr().err


def test_many_calls_leave_nothing_behind():
    def objects_after(calls):
        for i in calls:
            MinimalCGB([f"(a - {i})*x^2 + b*y", f"x*y + {i}*b"], "a,b").groebner_system()
        gc.collect()
        return len(gc.get_objects())

    before = objects_after(range(50))
    assert objects_after(range(50, 450)) < before + 200


def test_deep_branching_needs_no_deep_stack():
    n, limit = 120, sys.getrecursionlimit()
    polynomial = " + ".join(f"a{i}*x^{i}" for i in range(n))
    MinimalCGB("a*x + b", variables="x").groebner_system()
    sys.setrecursionlimit(len(inspect.stack()) + 80)
    try:
        C = ComprehensiveGroebnerSystem(polynomial, variables="x")
    finally:
        sys.setrecursionlimit(limit)
    assert len(C) == n + 1
