"""Each entry point can stop, show what it has, resume and run in parallel, and keeps a log."""

import logging
import pickle
import re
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
    locus,
    milnor_number,
    parametric_gcd,
    parametric_jordan_type,
    parametric_rank,
    parametric_smith_form,
    solve_parametric,
)
from sage_mcgb.strategy import STRATEGY, overridden

F = "a*x^2 + b*x + 1, x*y - a", "a,b"
CALLS = {
    "solutions": partial(solve_parametric, *F),
    "ranks": partial(parametric_rank, "[[a, b, 0], [b, a, 0], [0, 0, a*b]]"),
    "generic branch": partial(generic_branch, *F),
    "gcd": partial(parametric_gcd, "x^2 + a*x + b, x^2 - 1", "a,b"),
    "Smith form": partial(parametric_smith_form, "[[x - a, b], [0, x]]", "a,b"),
    "Jordan type": partial(parametric_jordan_type, "[[a, b], [1, 0]]"),
    "Milnor number": partial(milnor_number, "x^3 + a*x^2 + b*y^2", "a,b"),
    "locus": partial(locus, "x*u = v, y = u, u^2 = v", "x,y"),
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
        assert error.finished_segments()[0].dimension() == 2 and re.search(
            "\n(if|except at) ", str(error)
        )


@pytest.mark.parametrize("method", ["elimination_ideal", "intersection", "quotient", "saturation"])
def test_an_operation_on_an_ideal_by_cases_resumes(method):
    call = partial(getattr(MinimalCGB(*F).intersection("x - b"), method), "y")
    with pytest.raises(WorkerError) as caught:
        call(executor=Failing(1))
    loaded = UnfinishedComputation.from_json(caught.value.to_json())
    assert loaded.resume() == call() == call(timeout=600, processes=2)
    assert [B.segment() for B in loaded.finished_branches()] == loaded.finished_segments() != []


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
