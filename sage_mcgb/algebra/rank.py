"""The rank of a matrix with parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from typing import Any, cast

from ..algorithms.ideals.values import Ratio, Valued
from ..algorithms.matrices.ranks import by_rank, rank_on
from ..algorithms.systems.narrowing import Narrowing
from ..calls.arguments import matrix_within
from ..calls.driver import answer
from ..calls.entry import entry_point, public
from ..calls.pickles import reduced
from ..core.problem import Problem
from ..core.rings.protocols import Count, Graphics, Poly, Symbolic
from ..execution.limits import read_limits
from ..reading.kinds_of_input import (
    FieldInput,
    MatrixInput,
    NamesInput,
    PointInput,
    SegmentInput,
    SomeValues,
)
from ..sets.point_set import PointSet
from ..showing.window import RangeInput
from ..storage.documents import Codec, Data
from ..values.by_cases import ByCases
from ..values.kinds import Numbers, Subject
from ..values.questions import Sets
from .questions import AboutAMatrix


@public
class Ranks(dict[Any, Any]):
    """The result of :func:`parametric_rank`: a dict from each rank to its points, which prints by cases.

    EXAMPLES::

        sage: from sage_mcgb import parametric_rank
        sage: parametric_rank("[[a, 0], [0, a]]")
        Ranks
        parameter a
        if a != 0: rank 2
        if a = 0: rank 0
    """

    _cases: ByCases | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return reduced(type(self), dict(self), self._cases)

    @classmethod
    def _unpickled(cls, items: Mapping[object, object], cases: ByCases | None) -> Ranks:
        fresh = cls(items)
        fresh._cases = cases
        return fresh

    @classmethod
    def _of(cls, cases: ByCases) -> Ranks:
        return cls._unpickled(dict(cases.items()), cases)

    def _sympy_(self) -> Symbolic:
        return self.by_cases()._sympy_()

    def _shown(self) -> Any:
        """Return the cases, unless the user has changed the dict."""
        is_unchanged = self._cases is not None and list(self) == list(self._cases)
        return self._cases if is_unchanged else dict(self)

    def __repr__(self) -> str:
        return repr(self._shown())

    def __str__(self) -> str:
        return str(self._shown())

    def _latex_(self) -> str:
        return self.by_cases()._latex_()

    def _repr_latex_(self) -> str | None:
        return self.by_cases()._repr_latex_() if self._shown() is self._cases else None

    def by_cases(self) -> ByCases:
        """Return the ranks as an immutable object, which can be saved as JSON.

        OUTPUT: :class:`~sage_mcgb.ByCases`

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a]]").by_cases().to_json()
            '{"format":"sage_mcgb","version":1,"type":"ByCases",...}'
        """
        if self._cases is None:
            raise ValueError("this dict does not come from parametric_rank")
        return self._cases

    def at(self, point: PointInput) -> Count:
        """Return the rank at a point.

        INPUT:

        - the shared arguments

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, 1], [1, a]]").at([-1])
            1
        """
        return self.by_cases().at(point)

    def parameters(self) -> tuple[Poly, ...]:
        """Return the parameters, in their order in a point.

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, b], [b, a]]").parameters()
            (a, b)
        """
        return self.by_cases().parameters()

    def specialize(
        self, values: SomeValues, *, timeout: float | None = None, progress: bool | None = None
    ) -> Ranks:
        """Return the ranks on the slice at which some parameters have given values.

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, b], [b, a]]").specialize({"b": 0})[2]
            a != 0
        """
        return Ranks._of(self.by_cases().specialize(values, timeout=timeout, progress=progress))

    def plot(self, *ranges: RangeInput, **options: object) -> Graphics:
        """Draw the real points of each rank, as :meth:`ByCases.plot` does.

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, b], [b, a]]").plot()
            Graphics object consisting of ... graphics primitives
        """
        return self.by_cases().plot(*ranges, **options)

    def map(self, f: Callable[[Any], object], **limits: object) -> ByCases:
        """Return the values of a function of the rank, as :meth:`ByCases.map` does.

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, b], [b, a]]").map(lambda r: 2 - r)[2]
            {a = 0, b = 0}
        """
        return self.by_cases().map(f, **limits)

    def combine(
        self, S: ByCases | Ranks, f: Callable[[Any, Any], object], **limits: object
    ) -> ByCases:
        """Return the values of a function of the rank and another result, as :meth:`ByCases.combine` does.

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a]]").combine(parametric_rank("[[b]]"), max)[0]
            {a = 0, b = 0}
        """
        return self.by_cases().combine(S, f, **limits)

    def where(self, f: Callable[[Any], object], **limits: object) -> PointSet:
        """Return the points at which a function of the rank is true.

        EXAMPLES::

            sage: from sage_mcgb import parametric_rank
            sage: parametric_rank("[[a, b], [b, a]]").where(lambda r: r < 2)
            (a - b)*(a + b) = 0
        """
        return self.by_cases().where(f, **limits)


class RankQuestion(AboutAMatrix):
    goal = "ranks"
    subject = Subject("rank", "Ranks", Numbers(wording="rank {}".format))

    def value(self, problem: Problem, narrowing: Narrowing) -> int:
        return rank_on(self.matrix.cleared(), narrowing)

    def conclude(self, problem: Problem, parts: list[Valued]) -> Sets:
        return by_rank(problem, parts)

    def result(self, problem: Problem, parts: list[Valued], outcome: Sets) -> Ranks:  # type: ignore[override]
        return Ranks._of(super().result(problem, parts, outcome))

    @classmethod
    def rows_of_old_releases(cls, codec: Codec, data: Data) -> list[list[Ratio]]:
        """They wrote the rows as the generators, which were linear forms in the variables."""
        variables, one = codec.ring.work.gens()[: codec.ring.width], codec.ring.work.one()
        forms = codec.read_polys(data["generators"])
        return [[Ratio(form.derivative(x), one) for x in variables] for form in forms]


@entry_point
def parametric_rank(
    A: MatrixInput,
    parameters: NamesInput | None = None,
    *,
    segment: SegmentInput | None = None,
    timeout: float | None = None,
    field: FieldInput | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    progress: bool | None = None,
) -> Ranks:
    """Return, for each rank that a matrix takes, the parameter points at which it does.

    Points at which a denominator vanishes have no rank.

    INPUT:

    - ``A`` -- a matrix over K[U], K(U) or the symbolic ring; nested lists; or such a text
    - ``parameters`` -- (optional) all its names, in the order that they are to have in a point
    - the shared arguments

    OUTPUT: :class:`~sage_mcgb.Ranks`, a dict from integers, descending, to segments

    ALGORITHM: sparse elimination and minors, in the recursion on segments; see :doc:`/solving`

    EXAMPLES::

        sage: from sage_mcgb import parametric_rank
        sage: for rank, where in parametric_rank("[[a, 1, 1], [1, a, 1], [1, 1, a]]").items():
        ....:     print(rank, "if", where)
        3 if a - 1 != 0, a + 2 != 0
        2 if a + 2 = 0
        1 if a - 1 = 0
    """
    limits = read_limits(timeout, executor, processes, progress)
    problem, matrix = matrix_within(limits, A, parameters, segment, field)
    return cast(Ranks, answer(RankQuestion(matrix), problem, limits))
