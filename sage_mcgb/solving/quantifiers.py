"""The elimination of quantifiers over the real numbers."""

from __future__ import annotations

from concurrent.futures import Executor

from ..calls.entry import entry_point
from ..reading.kinds_of_input import FormulaInput, NamesInput, SegmentInput
from ..sets.semialgebraic import SemialgebraicSet


@entry_point
def eliminate_quantifiers(
    formula: FormulaInput,
    parameters: NamesInput | None = None,
    *,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> SemialgebraicSet:
    """Return the set of real points at which a formula holds.

    INPUT:

    - ``formula`` -- a text in the syntax of :doc:`/real` or of Mathematica, a ``pathlib.Path`` to one,
      a relation of Sage or SymPy, or a list of such, all of which must hold
    - ``parameters`` -- (optional) the free names, in the order that they are to have in a point; by
      default they are in alphabetical order
    - ``segment`` -- (optional) a set or conditions such as ``"a > 0"``, to which the result is restricted
    - the shared arguments

    OUTPUT: a :class:`~sage_mcgb.SemialgebraicSet`

    ALGORITHM: substitution, comprehensive Gröbner systems and cylindrical coverings; see :doc:`/real`

    EXAMPLES::

        sage: from sage_mcgb import eliminate_quantifiers
        sage: eliminate_quantifiers("forall x: x^2 + b*x + c > 0")
        b^2 - 4*c < 0
        sage: eliminate_quantifiers("forall x: exists y: x*y = 1")
        false
    """
    return SemialgebraicSet(
        formula,
        parameters,
        segment=segment,
        timeout=timeout,
        executor=executor,
        processes=processes,
        progress=progress,
    )
