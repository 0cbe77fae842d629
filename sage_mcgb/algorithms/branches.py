"""The cases that the recursion yields.

A *faithful* branch has a basis inside the ideal I. An *unlifted* one has only its leading monomials,
and a basis of I + ⟨E⟩, where E are the equations of its segment.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..core.rings.parametric import ParametricPolynomial
from ..core.rings.protocols import Exponents
from ..core.sets.segment import Segment


class FaithfulBranch(NamedTuple):
    """At each point of the segment, each member has its monomial as leading monomial.

    The members lie in I, and the monomials are the minimal generators of the leading ideal.
    """

    segment: Segment
    monomials: tuple[Exponents, ...]
    members: tuple[ParametricPolynomial, ...]


class Origin(NamedTuple):
    """The step of the recursion whose basis specialises to a Gröbner basis on a branch.

    That is the reduced basis of I + ⟨E⟩ for the equations E of ``segment``, or the basis of the generic
    way there. ``basis`` is ``None`` in a result that was loaded, and is then computed again.
    """

    segment: Segment
    is_generic: bool = False
    basis: Sequence[ParametricPolynomial] | None = None


class UnliftedBranch(NamedTuple):
    """A segment on which the leading ideal has these minimal generators.

    The basis of the origin covers them there. ``members``, once chosen, are a Gröbner basis at each
    point, but need not lie in I. On the way to the Gröbner cover, ``homogeneous`` generates the leading
    ideal of the homogenisation.
    """

    segment: Segment
    monomials: tuple[Exponents, ...]
    origin: Origin
    members: tuple[ParametricPolynomial, ...] = ()
    homogeneous: tuple[Exponents, ...] = ()


AnyBranch = FaithfulBranch | UnliftedBranch


def members_of(branches: Sequence[AnyBranch]) -> list[ParametricPolynomial]:
    """Return the union of the bases, ascending."""
    return sorted(dict.fromkeys(member for branch in branches for member in branch.members))


def solvable_segments(branches: Sequence[AnyBranch]) -> list[Segment]:
    """Return the segments of the branches on which there is a solution."""
    return [b.segment for b in branches if b.segment.ring.one not in b.monomials]


class Minimised(NamedTuple):
    """A minimal basis, and the polynomials that were dropped on the way to it."""

    members: list[ParametricPolynomial]
    dropped: list[ParametricPolynomial]

    @classmethod
    def of(
        cls, pool: Sequence[ParametricPolynomial], kept: list[ParametricPolynomial]
    ) -> Minimised:
        """Divide a pool into what is kept and the rest."""
        return cls(kept, [member for member in pool if member not in kept])


class Counted(NamedTuple):
    """A segment on which the number of solutions is constant. ``None`` is infinitely many.

    If it ``needs_distinct_roots``, the count holds only off a discriminant, which is not expanded yet.
    """

    segment: Segment
    number: int | None
    needs_distinct_roots: bool = False


def by_number(found: Sequence[tuple[Any, ...]]) -> dict[int | None, list[Segment]]:
    """Collect the segments of each number, the largest number first and infinity last.

    Each part starts with a segment and its number.
    """
    numbers = sorted({part[1] for part in found}, key=lambda n: 1 if n is None else -n)
    return {n: [part[0] for part in found if part[1] == n] for n in numbers}
