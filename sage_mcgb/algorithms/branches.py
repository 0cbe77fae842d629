"""The two kinds of branch: with a basis in the ideal, and with one that is not lifted yet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..core.parametric import ParametricPolynomial
from ..core.segment import Segment
from ..core.singular import Exponents


class FaithfulBranch(NamedTuple):
    """At each point of the segment, each member has its monomial as leading monomial.

    The members lie in I, and the monomials are the minimal generators of the leading ideal.
    """

    segment: Segment
    monomials: tuple[Exponents, ...]
    members: tuple[ParametricPolynomial, ...]


class Origin(NamedTuple):
    """The node whose basis serves a branch: that of I + ⟨E⟩, or else the generic one there.

    ``basis`` is ``None`` in what was saved, since the rest gives it again.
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
