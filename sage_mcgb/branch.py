"""One branch of a comprehensive Gröbner system."""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from ._base import Presented
from .algorithms import queries
from .algorithms.recursion import Piece
from .core.singular import Poly
from .io import display
from .io.frame import Frame
from .io.notation import Text
from .io.storage import Codec, Data, identity
from .segment import ParametricSegment


class Branch(Presented):
    """A segment, with a faithful basis whose leading monomials are constant on it.

    Branches come from a :class:`~sage_mcgb.ComprehensiveGroebnerSystem`.

    EXAMPLES::

        sage: from sage_mcgb import ComprehensiveGroebnerSystem
        sage: C = ComprehensiveGroebnerSystem("a*x^2 + b*x + 1", "a,b")
        sage: C.branch_at((0, 5))
        Branch on a = 0, b != 0
        leading monomials: x; solutions: 1
        g1 = a*x^2 + b*x + 1
    """

    _kind = "Branch"

    def __init__(self, _frame: Frame, _piece: Piece) -> None:
        self._frame, self._piece = _frame, _piece

    def _written(self, style: Text) -> str:
        return display.branch(style, self._piece)

    def _write(self, codec: Codec) -> Data:
        members = self._piece.members
        return {"members": codec.write_members(members)} | codec.write_piece(self._piece, members)

    def _read(self, codec: Codec, data: Data) -> None:
        self._piece = codec.read_piece(data, codec.read_members(data["members"]))

    def __hash__(self) -> int:
        return hash(identity(self._frame, self._piece.members))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Branch)
            and self._piece.monomials == other._piece.monomials
            and identity(self._frame, self._piece.members)
            == identity(other._frame, other._piece.members)
            and self.segment() == other.segment()
        )

    def segment(self) -> ParametricSegment:
        """Return the parameter points of the branch.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: [B.segment() for B in ComprehensiveGroebnerSystem("a*x - 1", "a")]
            [a != 0, a = 0]
        """
        return ParametricSegment._of(self._frame, [self._piece.cell])

    def basis(self) -> list[Poly]:
        """Return polynomials of the ideal that specialise to a minimal Gröbner basis here.

        They come in the order of :meth:`leading_monomials`.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem("a*x - 1", "a").branch_at([0]).basis()
            [a*x - 1]
        """
        return [self._frame.export_member(member) for member in self._piece.members]

    def ideal(self) -> Any:
        """Return the ideal that :meth:`basis` generates.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: ComprehensiveGroebnerSystem("a*x - 1", "a").branch_at([1]).ideal().gens()
            [a*x - 1]
        """
        return self._frame.ideal(self.basis())

    def leading_monomials(self) -> list[Poly]:
        """Return the minimal generators of the leading ideal at each point, ascending.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: [B.leading_monomials() for B in ComprehensiveGroebnerSystem("a*x - 1", "a")]
            [[x], [1]]
        """
        return [self._frame.export_monomial(t) for t in self._piece.monomials]

    def reduced_basis(self) -> list[Poly]:
        """Return the basis with vanishing terms dropped, interreduced. It is not faithful.

        At each point it gives the reduced Gröbner basis, up to nonzero factors.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x^2 + b*x + 1", "a,b")
            sage: C.branch_at((0, 5)).reduced_basis()
            [b*x + 1]
        """
        return [self._frame.export(g) for g in queries.reduced_basis(self._piece)]

    def dimension(self) -> int:
        """Return the dimension of the set of solutions at each point; -1 if it is empty.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x - b", "a,b")
            sage: [C.branch_at(point).dimension() for point in [(1, 1), (0, 1), (0, 0)]]
            [0, -1, 1]
        """
        return ZZ(queries.dimension(self._piece))

    def number_of_solutions(self) -> Any:
        """Return the number of solutions over the algebraic closure, with multiplicity.

        EXAMPLES::

            sage: from sage_mcgb import ComprehensiveGroebnerSystem
            sage: C = ComprehensiveGroebnerSystem("a*x^2 - b", "a,b")
            sage: [C.branch_at(point).number_of_solutions() for point in [(1, 0), (0, 1), (0, 0)]]
            [2, 0, +Infinity]
        """
        number = queries.solution_count(self._piece)
        return infinity if number is None else ZZ(number)
