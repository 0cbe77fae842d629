"""The input of every algorithm."""

from __future__ import annotations

from typing import NamedTuple

from ..core.cell import Cell
from ..core.ring import BlockRing
from ..core.singular import Poly


class Problem(NamedTuple):
    """Nonzero generators of an ideal I, and the parameter points of interest (``None``: none)."""

    ring: BlockRing
    generators: tuple[Poly, ...]
    cell: Cell | None
