"""Evidence: where a polynomial is needed, and where a set fails to be comprehensive."""

from __future__ import annotations

from typing import Any

from ..algorithms.covering import Need
from ..calls.entry import public
from ..calls.pickles import reduced
from ..core.frame import Frame, NamedPoint
from ..core.rings.protocols import Ideal, Poly
from ..sets.constructible import ParametricSegment
from ..showing.explanation import no_smaller
from ..showing.notation import Text


class _Evidence(tuple[Any, ...]):
    __slots__ = ()

    def __reduce__(self) -> tuple[object, ...]:
        return reduced(type(self), tuple(self))

    def segment(self) -> ParametricSegment:
        """Return the segment, at every point of which the monomial is at stake.

        OUTPUT: a :class:`~sage_mcgb.ParametricSegment`

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("u*x + 1, x", parameters="u").counterexample().segment()
            u != 0
        """
        return self[0]

    def monomial(self) -> Poly:
        """Return the monomial: a minimal generator of the leading ideal on the segment.

        OUTPUT: a monomial in the variables

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("u*x + 1, x", parameters="u").counterexample().monomial()
            1
        """
        return self[1]

    def point(self) -> NamedPoint:
        """Return one point of the segment.

        OUTPUT: a dict from the parameters to numbers

        EXAMPLES::

            sage: from sage_mcgb import verify_basis
            sage: verify_basis("u*x + 1, x", parameters="u").counterexample().point()
            {u: 1}
        """
        return self[2] if len(self) > 2 else self.segment().an_element()


class Witness(_Evidence):
    """The pair ``(segment, monomial)`` that makes a member of a basis essential.

    EXAMPLES::

        sage: from sage_mcgb import MinimalCGB, examples
        sage: segment, monomial = MinimalCGB(examples.ideal("weispfenning")).witness("v*z - u*y + 1")
        sage: segment
        {v = 0, u = 0}
        sage: monomial
        1
    """

    __slots__ = ()

    def __repr__(self) -> str:
        return f"On {self[0]}: no other member has the leading monomial {self[1]}"


@public
class LeastWitness(Witness):
    """The witness of a member of the least basis. Its segment is irreducible.

    At the generic point of that segment, no smaller polynomial of the ideal has the monomial on top.

    EXAMPLES::

        sage: from sage_mcgb import MinimalCGB, examples
        sage: L = MinimalCGB(examples.ideal("weispfenning")).least()
        sage: L.witness(L[2])
        On v = 0, u = 0: no other member has the leading monomial 1,
        and modulo the prime (v, u) no smaller polynomial of the ideal has it
    """

    __slots__ = ()

    def __repr__(self) -> str:
        style = Text(self[0]._frame.ring, brief=True)
        return f"{super().__repr__()},\nand {no_smaller(style, self[0]._segments[0])}"

    def prime(self) -> Ideal:
        """Return the prime ideal of the segment.

        OUTPUT: an ideal of K[U]

        EXAMPLES::

            sage: from sage_mcgb import MinimalCGB, examples
            sage: L = MinimalCGB(examples.ideal("weispfenning")).least()
            sage: L.witness(L[2]).prime()
            Ideal (v, u) of Multivariate Polynomial Ring in v, u over Rational Field
        """
        return self[0].ring().ideal(self[0].equations() or [0])


class Counterexample(_Evidence):
    """The triple ``(segment, monomial, point)`` that shows a set not to be comprehensive.

    EXAMPLES::

        sage: from sage_mcgb import verify_basis
        sage: verify_basis("u*x + 1, x", parameters="u").counterexample()
        On u != 0: no member has the leading monomial 1; for example at u = 1
    """

    __slots__ = ()

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {value}" for name, value in self[2].items())
        example = f"; for example at {values}" if values else ""
        return f"On {self[0]}: no member has the leading monomial {self[1]}{example}"


class NotComprehensiveError(ValueError):
    """Some polynomials do not specialise to a Gröbner basis everywhere that they should.

    EXAMPLES::

        sage: from sage_mcgb import ComprehensiveGroebnerSystem, NotComprehensiveError
        sage: try:
        ....:     ComprehensiveGroebnerSystem.from_basis("u*x + 1, x", parameters="u")
        ....: except NotComprehensiveError as error:
        ....:     print(error.counterexample().point())
        {u: 1}
    """

    def __reduce__(self) -> tuple[object, ...]:
        return reduced(type(self), *self.args)

    def __str__(self) -> str:
        return f"{self.args[0]}. {self.args[1]!r}"

    def counterexample(self) -> Counterexample:
        """Return the segment, the missing leading monomial and a point.

        OUTPUT: a :class:`~sage_mcgb.Counterexample`

        EXAMPLES::

            sage: from sage_mcgb import NotComprehensiveError, verify_basis
            sage: found = verify_basis("u*x + 1, x", parameters="u").counterexample()
            sage: NotComprehensiveError("not a basis", found).counterexample().monomial()
            1
        """
        return self.args[1]


def witness_of(frame: Frame, gap: Need) -> Witness:
    """Return a gap as users see it."""
    return Witness(
        (ParametricSegment._of(frame, [gap.segment]), frame.export_monomial(gap.monomial))
    )


def counterexample_of(frame: Frame, gap: Need) -> Counterexample:
    """Return a gap with one of its points."""
    witness = witness_of(frame, gap)
    return Counterexample((*witness, witness.point()))
