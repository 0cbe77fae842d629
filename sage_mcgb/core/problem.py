"""The input of every algorithm."""

from __future__ import annotations

from typing import NamedTuple

from .frame import Frame
from .ring import BlockRing
from .segment import Segment
from .singular import Poly


class Problem(NamedTuple):
    """Nonzero generators of an ideal I, and the parameter points of interest (``None``: none).

    ``denominators`` are those of the input; the segment avoids their zeros. ``notes`` tell the user
    how the input was read. Only a system to be solved has ``nonzero``, irreducible polynomials that
    must not vanish, and ``inequalities``: each is positive or, if its flag is false, may be zero too.
    """

    frame: Frame
    generators: tuple[Poly, ...]
    segment: Segment | None
    denominators: tuple[Poly, ...] = ()
    notes: tuple[str, ...] = ()
    nonzero: tuple[Poly, ...] = ()
    inequalities: tuple[tuple[Poly, bool], ...] = ()

    @property
    def ring(self) -> BlockRing:
        """The ring of the polynomials."""
        return self.frame.ring
