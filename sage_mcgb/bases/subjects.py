"""The values that an ideal has by cases, beside its bases."""

from __future__ import annotations

from collections.abc import Iterable

from sage.structure.sequence import Sequence as SageSequence

from ..algorithms.flat.relations import NOT_IN_THE_IDEAL
from ..algorithms.ideals.values import NOT_HOMOGENEOUS
from ..values.ideal_kinds import BettiTables
from ..values.kinds import HilbertSeries, Numbers, OrElse, Polynomials, Subject, Tuples
from ..values.matrix_kinds import Matrices


def _sequence(monomials: Iterable[object]) -> object:
    """Return monomials as Sage's ``normal_basis`` does."""
    return SageSequence(monomials, immutable=True, cr=False)


NORMAL_FORM = Subject("normal form", "Normal forms", Polynomials())
DIMENSION = Subject("dimension", "Dimensions", Numbers())
VECTOR_SPACE_DIMENSION = Subject(
    "vector space dimension",
    "Dimensions of the quotient ring as a vector space",
    Numbers("infinite"),
)
NORMAL_BASIS = Subject(
    "normal basis",
    "Normal bases",
    OrElse(Tuples(Polynomials(), _sequence), None, "infinitely many monomials"),
)
HILBERT_SERIES = Subject(
    "Hilbert series", "Hilbert series", OrElse(HilbertSeries(), NOT_HOMOGENEOUS)
)
DEGREE = Subject("degree", "Degrees", Numbers())


LIFT = Subject(
    "lift", "Cofactors of the generators", OrElse(Tuples(Polynomials()), NOT_IN_THE_IDEAL)
)
SYZYGIES = Subject("syzygies", "Relations among the generators, as rows", Matrices(Polynomials()))
BETTI_NUMBERS = Subject("Betti numbers", "Betti numbers", OrElse(BettiTables(), NOT_HOMOGENEOUS))
