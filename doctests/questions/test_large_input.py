"""Short input that is large in one respect. Each call would run away if it took the general path."""

import os
import signal
import subprocess
import sys
from decimal import Decimal
from random import Random

import mpmath
import numpy
import pytest
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, identity_matrix, jordan_block
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from support import ROOT

from sage_mcgb import (
    ComputationTimeout,
    MinimalCGB,
    ParametricSegment,
    SemialgebraicSet,
    count_solutions,
    eliminate_quantifiers,
    local_multiplicity,
    parametric_jordan_type,
    parametric_smith_form,
    solve_parametric,
)

#: No test measures time. This only ends one that has gone wrong.
PATIENCE = 120


def test_a_high_power():
    counts = count_solutions("x^300 = a", "a", timeout=PATIENCE)
    assert counts == {300: ParametricSegment("a != 0"), 1: ParametricSegment("a = 0")}


def test_a_box_in_many_dimensions():
    sides = [f"0 <= p{i} <= 1" for i in range(24)]
    box = SemialgebraicSet(", ".join(sides), timeout=PATIENCE)
    assert [1] * 24 in box and [1] * 23 + [2] not in box
    total = " + ".join(f"p{i}" for i in range(16))
    names = ", ".join(f"p{i}" for i in range(16))
    assert eliminate_quantifiers(
        f"exists {names}: {', '.join(sides[:16])}, {total} < 3", timeout=PATIENCE
    )


def test_very_many_solutions():
    system = "x^200 + a*y + 1, y^200 + b*x + c"
    assert list(count_solutions(system, "a,b,c", generic=True, timeout=PATIENCE)) == [200 * 200]
    with pytest.raises(NotImplementedError, match="40,000 solutions"):
        count_solutions(system, "a,b,c", timeout=PATIENCE)


@pytest.mark.parametrize(
    ("system", "number"), [("x^3 + a*y + 1, y^3 + b*x", 9), ("(x^2 + a*y + 1)^2, y^3 + b*x", 6)]
)
def test_the_jacobian_criterion_sees_multiple_solutions(system, number, override):
    override(finite_up_to_zeros=0, expand_discriminant_up_to=0, factor_splits=0)
    assert list(count_solutions(system, "a,b", generic=True)) == [number]


def test_jordan_types_with_many_blocks():
    assert list(parametric_jordan_type(identity_matrix(14), timeout=PATIENCE)) == [((1,) * 14,)]
    a = QQ["a"].gen()
    found = parametric_jordan_type(matrix.diagonal([a] * 8 + [1] * 8), timeout=PATIENCE)
    assert (found.at([0]), found.at([1])) == (((1,) * 8,) * 2, ((1,) * 16,))


@pytest.mark.parametrize("seed", range(3))
def test_a_disguised_jordan_form(seed):
    rng = Random(seed)
    blocks = [(rng.choice([1, 2]), rng.choice([1, 1, 1, 2])) for _ in range(17)]
    form = block_diagonal_matrix([jordan_block(QQ(value), size) for value, size in blocks])
    change = identity_matrix(QQ, form.nrows())
    for _ in range(40):
        change.add_multiple_of_row(*rng.sample(range(form.nrows()), 2), 1)
    sizes = (
        sorted((size for own, size in blocks if own == value), reverse=True) for value in (1, 2)
    )
    expected = tuple(sorted(map(tuple, sizes), reverse=True))
    assert list(parametric_jordan_type(change * form * ~change, timeout=PATIENCE)) == [expected]


@pytest.mark.parametrize("seed", range(12))
def test_smith_forms_by_euclids_algorithm(seed, override):
    override(all_minors_up_to_size=seed % 2)
    rng, ring = Random(seed), QQ["a"]["x"]
    entries = ["0", "0", "x", "x - a", "a*x + 1", "x^2 - 1", "a", "a*x^2"]
    rows = [[ring(rng.choice(entries)) for _ in range(2 + seed % 2)] for _ in range(2 + seed // 6)]
    found = parametric_smith_form(matrix(ring, rows))
    for a in (-1, 0, 1, 2):
        there = matrix(
            QQ["x"], [[f.map_coefficients(lambda c, a=a: c(a), QQ) for f in row] for row in rows]
        )
        expected = [f and f.monic() for f in there.smith_form()[0].diagonal()]
        assert list(map(str, found.at([a]))) == list(map(str, expected))


def test_a_high_power_at_a_moving_point():
    found = local_multiplicity("x^3000, y", "a", variables="x,y", at=["a + 1", 0], timeout=PATIENCE)
    assert found == {3000: ParametricSegment("a = -1"), 0: ParametricSegment("a != -1")}
    assert "if a + 1 != 0: 0" in str(found)


def test_a_stopped_multiplicity_keeps_its_point():
    with pytest.raises(ComputationTimeout) as stopped:
        local_multiplicity("(x - 1/a)^2, y", "a", variables="x,y", at=["1/a", 0], timeout=0)
    assert list(ComputationTimeout.from_json(stopped.value.to_json()).resume()) == [2]


def test_primes_in_a_small_characteristic(capfd):
    basis = MinimalCGB("a^3 = c*d, b^3 = c^2*d^2, x", "a,b,c,d", field=GF(3))
    # Off a surface in four dimensions the ideal is the unit ideal, which takes two members, and on it x is needed.
    assert basis.lower_bound(timeout=PATIENCE) == 3
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("segment", ["0 < a < 1", "a > 1000", "a^2 < 1/100, a != 0"])
def test_a_stopped_real_count_has_a_sample_in_its_segment(segment):
    with pytest.raises(ComputationTimeout) as stopped:
        count_solutions("x^2 = a^2", "a", real=True, segment=segment, timeout=0)
    point, number = stopped.value.sample()
    assert point in SemialgebraicSet(segment) and number == 2


def test_floats_of_mpmath_keep_their_bits():
    with mpmath.workprec(200):
        above = 1 + mpmath.mpf(2) ** -150
        assert list(SemialgebraicSet("a > 1").contains([above, 2 - above])) == [True, False]
        assert len(solve_parametric("x^2 = a - 1", "a").n([above], real=True)) == 2
        assert len(solve_parametric("x^2 = a - 1", "a").n([mpmath.mpc(above, 0)])) == 2
    assert SemialgebraicSet("a > 1").contains([Decimal("1." + "0" * 30 + "1")]).all()
    with pytest.raises(ValueError, match="no number"):
        SemialgebraicSet("a > 1").contains([mpmath.inf])


@pytest.mark.parametrize(
    ("start", "step"),
    [
        (numpy.longdouble(1), numpy.finfo(numpy.longdouble).eps),
        (numpy.int64(2**62), numpy.int64(1)),
        (numpy.uint64(2**63), numpy.uint64(1)),
        (numpy.float32(1), numpy.finfo(numpy.float32).eps),
        (numpy.complex128(1), 2.0**-52),
        (10**30, 1),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.filterwarnings("ignore:the matrix subclass")
def test_grids_of_any_type(start, step):
    axis = numpy.array([start, start + step, start + step + step])
    grid, above = numpy.stack(numpy.meshgrid(axis, axis), axis=-1), SemialgebraicSet("a > b")
    expected = [[column > row for column in range(3)] for row in range(3)]
    assert above.contains(grid).tolist() == expected
    assert above.contains([list(map(tuple, row)) for row in grid]).tolist() == expected
    assert above.contains(numpy.matrix(grid[0])).tolist() == expected[0]


_ORPHANS = """
import os, time
from sage_mcgb.execution import children
children._HAS_DEATH_SIGNAL = False

def inner(_):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(600)

def outer(connection):
    grandchild = children.Child(inner)
    inner(connection)

both = children.Child(outer), children.Child(inner)
time.sleep(600)
"""


def test_children_end_with_a_killed_parent_without_the_help_of_linux():
    parent = subprocess.Popen([sys.executable, "-c", _ORPHANS], cwd=ROOT, stdout=subprocess.PIPE)
    pids = [int(parent.stdout.readline()) for _ in range(3)]
    parent.kill()
    try:
        assert parent.communicate(timeout=PATIENCE)[0] == b""  # the pipe closes when all have ended
    except subprocess.TimeoutExpired:
        for pid in pids:
            os.kill(pid, signal.SIGKILL)
        raise
