"""Decide for many points at once whether they lie in a real set."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from importlib import import_module
from importlib.util import find_spec

from ..algorithms.real.arrays import decided_by_floats
from ..core.rings.block_ring import BlockRing
from ..core.sets.formulas import Formula
from ..reading.float_points import as_array, as_doubles


def which_hold(
    ring: BlockRing, formula: Formula, points: Iterable[object], holds: Callable[[object], bool]
) -> Iterable[bool]:
    """Return where a formula holds: by floating point where that is sure, and else by an exact test of one point."""
    if find_spec("numpy") is None:
        return list(map(holds, points))
    numpy = import_module("numpy")
    points = points if hasattr(points, "__array__") else list(points)
    size = len(ring.spec.given_parameters())
    if not size or (array := as_array(points, size, numpy)) is None:
        return numpy.array(list(map(holds, points)), dtype=bool)
    rows = array.reshape(-1, size)
    found, is_open = numpy.zeros(len(rows), dtype=bool), numpy.ones(len(rows), dtype=bool)
    if not ring.spec.angles():
        doubles, is_exact = as_doubles(rows, numpy)
        found, maybe = decided_by_floats(ring, formula, doubles, numpy)
        is_open = ~is_exact | (maybe & ~found)
    for i in numpy.flatnonzero(is_open):
        found[i] = holds(list(rows[i]))
    return found.reshape(array.shape[:-1])
