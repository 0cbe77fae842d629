"""Give our elimination to Sage's matrices over the field of a run.

Sage's own makes a case at each pivot. It has no hook for echelon forms, but it asks one function which class the matrices over a
ring have. While a user's function runs, that function of Sage gives the classes below for our field, and its usual answer for
every other ring.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import Any

from sage.matrix import matrix_space
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_generic_sparse import Matrix_generic_sparse
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..algorithms.matrices.echelon import echelon_form
from ..algorithms.matrices.grids import Grid, over_one_denominator
from ..algorithms.matrices.ranks import rank_on
from ..core.rings import singular
from ..core.rings.protocols import Scalar
from .case_field import CaseField


def _grid(matrix: Any) -> Grid:
    columns = range(matrix.ncols())
    return Grid.of(
        ([matrix[i, j].value for j in columns] for i in range(matrix.nrows())), matrix.ncols()
    )


def _with_our_elimination(base: Any) -> type:
    class CaseMatrix(base):
        # With attributes of its own, it would get another subclass in each space, and Sage could not multiply those.
        __slots__ = ()

        def echelonize(self, *arguments: object, **options: object) -> object:
            """Put in the reduced form, on which Sage's method then has nothing to ask."""
            if self.is_mutable():
                field = self.base_ring()
                for i, row in enumerate(echelon_form(_grid(self), field.narrowing).rows):
                    for j, entry in enumerate(row):
                        self[i, j] = field.quotient_of(*entry)
            return base.echelonize(self, *arguments, **options)

        def rank(self) -> Scalar:
            return ZZ(rank_on(_grid(self).cleared(), self.base_ring().narrowing))

        def determinant(self, *arguments: object, **options: object) -> object:
            if not self.is_square() or not self.nrows():
                return base.determinant(self, *arguments, **options)
            rows, scales = zip(*map(over_one_denominator, _grid(self).rows))
            work = self.base_ring().ring.work
            found = work.sum(singular.minors(rows, len(rows)))
            return self.base_ring().quotient_of(found, prod(scales, start=work.one()))

        def charpoly(self, var: str = "x", algorithm: str | None = None) -> object:
            """The algorithm without divisions makes no cases."""
            return base.charpoly(self, var, algorithm or "df")

        def __reduce__(self) -> tuple[object, ...]:
            return self.parent(), (self.list(),)

    return CaseMatrix


_CLASSES = {
    False: _with_our_elimination(Matrix_generic_dense),
    True: _with_our_elimination(Matrix_generic_sparse),
}


@contextmanager
def quick_matrices() -> Iterator[None]:
    """Let the matrices over the field of a run have our elimination."""
    usual = matrix_space.get_matrix_class

    def chosen(
        ring: Parent, height: int, width: int, is_sparse: bool, implementation: object
    ) -> type:
        if isinstance(ring, CaseField) and implementation is None:
            return _CLASSES[bool(is_sparse)]
        return usual(ring, height, width, is_sparse, implementation)

    matrix_space.get_matrix_class = chosen
    try:
        yield
    finally:
        matrix_space.get_matrix_class = usual
