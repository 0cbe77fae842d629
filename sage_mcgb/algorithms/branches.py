"""The two kinds of branch: with a basis in the ideal, and with one that is not lifted yet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..core.parametric import ParametricPolynomial
from ..core.segment import Segment
from ..core.singular import Exponents
from ..core.variety import Variety


class FaithfulBranch(NamedTuple):
    """At each point of the segment, each member has its monomial as leading monomial.

    The members lie in I, and the monomials are the minimal generators of the leading ideal.
    """

    segment: Segment
    monomials: tuple[Exponents, ...]
    members: tuple[ParametricPolynomial, ...]


class UnliftedBranch(NamedTuple):
    """A segment on which the leading ideal has these minimal generators.

    ``coverings`` has, for each of them, polynomials of I + ⟨E⟩ that cover it there, where E are
    the ``equations``. It is ``None`` in a saved run, since the equations give it again.
    """

    segment: Segment
    monomials: tuple[Exponents, ...]
    equations: Variety
    coverings: Sequence[Sequence[ParametricPolynomial]] | None


def members_of(branches: Sequence[FaithfulBranch]) -> list[ParametricPolynomial]:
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
