"""Each entry point can stop, show what it has, resume and run in parallel, and keeps a log."""

import logging
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from sage.misc.verbose import set_verbose
from support import Failing

from sage_mcgb import (
    ComputationTimeout,
    MinimalCGB,
    UnfinishedComputation,
    WorkerError,
    generic_branch,
    parametric_rank,
    solve_parametric,
)
from sage_mcgb.strategy import STRATEGY, overridden

F = "a*x^2 + b*x + 1, x*y - a", "a,b"
CALLS = {
    "solutions": partial(solve_parametric, *F),
    "ranks": partial(parametric_rank, "[[a, b, 0], [b, a, 0], [0, 0, a*b]]"),
    "generic branch": partial(generic_branch, *F),
}


@pytest.mark.parametrize("name", CALLS)
def test_resuming_and_parallel_runs_give_the_serial_result(name):
    call, expected = CALLS[name], CALLS[name]()
    with overridden(share_after_seconds=0):
        assert call(processes=2) == expected
    with pytest.raises(ComputationTimeout) as caught:
        call(timeout=0)
    assert caught.value.resume() == expected
    with pytest.raises(WorkerError) as caught:
        call(executor=Failing(0 if "generic" in name else 1))
    error = caught.value
    for state in (
        UnfinishedComputation.from_json(error.to_json()),
        pickle.loads(pickle.dumps(error)),
    ):
        assert (str(state), state.resume()) == (str(error), expected)
    if "generic" not in name:
        assert error.finished_segments()[0].dimension() == 2 and "\nif " in str(error)


def test_the_log_names_ways_and_engines_wherever_they_run(caplog):
    with ThreadPoolExecutor(1) as pool, caplog.at_level(logging.INFO, "sage_mcgb"):
        for options in ({}, {"timeout": 60}, {"executor": pool}):
            caplog.clear()
            MinimalCGB(*F, **options)
            assert "direct way on" in caplog.text and "engine std" in caplog.text
            assert "done after" in caplog.text


def test_the_level_that_the_sage_command_sets_is_no_request(caplog, monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.cli", sys)
    with caplog.at_level(logging.INFO):
        MinimalCGB(*F)
        assert not caplog.text
        with caplog.at_level(logging.INFO, "sage_mcgb"):
            MinimalCGB(*F)
    assert "direct way on" in caplog.text


def test_sage_can_switch_the_log_on(capsys):
    MinimalCGB(*F)
    assert not capsys.readouterr().out
    set_verbose(1)
    try:
        MinimalCGB(*F)
    finally:
        set_verbose(0)
    assert "direct way" in capsys.readouterr().out


def test_an_override_ends_and_refuses_unknown_names():
    before = dict(vars(STRATEGY))
    with pytest.raises(ZeroDivisionError), overridden(long_table=0):
        1 / STRATEGY.long_table
    with pytest.raises(TypeError, match="misprint"), overridden(misprint=0):
        pass
    assert vars(STRATEGY) == before
