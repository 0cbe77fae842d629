"""The bounds on one name of a set of real points, by cases of the other names."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from ..algorithms.real.bounds import End, Interval
from ..calls.entry import public
from ..calls.limited import limited
from ..calls.listed import Listed
from ..calls.pickles import public_class
from ..core.frame import Frame
from ..core.rings.protocols import Symbolic
from ..core.sets.formulas import Formula
from ..reading.kinds_of_input import NamesInput, SomeValues
from ..showing import display, real_sets
from ..showing.export import Alternatives, C, Exporter, ToSage, ToSympy, only_relation
from ..showing.notation import Text
from ..storage.documents import Codec, Data


@public
class Bounds(Listed):
    """The result of :meth:`SemialgebraicSet.solve_for`: a sequence of cases, each a pair of texts.

    The first is a condition on the other names, and no two cases overlap. The second gives the values of
    the name there. Both read back by :func:`eliminate_quantifiers`, unless a bound is a root of degree
    over two. Where no case holds, the set has no point.

    EXAMPLES::

        sage: from sage_mcgb import eliminate_quantifiers
        sage: list(eliminate_quantifiers("0 <= a*x <= 1 and a > 0").solve_for("x"))
        [('a > 0', '0 <= x <= 1/a')]
    """

    _kind = "Bounds"

    def __init__(
        self,
        _frame: Frame,
        _position: int,
        _cases: Sequence[tuple[Formula, tuple[Interval, ...]]],
        _whole: Formula | None,
    ) -> None:
        self._frame, self._position, self._cases, self._whole = _frame, _position, _cases, _whole

    def _exported(self, to: Exporter[C]) -> C:
        cases = (
            [to.formula(where), to.bounds(self._position, found, self._whole)]
            for where, found in self._cases
        )
        return to.joined(False, [to.joined(True, pair) for pair in cases])

    def _sympy_(self) -> Symbolic:
        return self._exported(ToSympy(self._frame.ring))

    def _symbolic_(self, ring: NamesInput) -> Any:
        return only_relation(self.conditions())

    @limited()
    def conditions(self) -> Alternatives:
        """Return the bounds as symbolic relations. A point meets them if all those of one list hold.

        If a bound is a root of degree over two that depends on other names, the conditions of the set stand for it.
        ``sympy.sympify`` gives the same as a Boolean of SymPy.

        OUTPUT: a list of alternatives, each a list of Sage's symbolic relations

        EXAMPLES::

            sage: from sage_mcgb import eliminate_quantifiers
            sage: eliminate_quantifiers("x^2 < a").solve_for("x").conditions()
            [[a > 0, x > -sqrt(a), x < sqrt(a)]]
        """
        return self._exported(ToSage(self._frame.ring))

    @limited(is_long=True)
    def specialize(self, values: SomeValues) -> Bounds:
        """Return the bounds at which some of the other names have given values.

        EXAMPLES::

            sage: from sage_mcgb import SemialgebraicSet
            sage: SemialgebraicSet("x^2 < a").solve_for("x").specialize({"a": 4})
            for all real values: -2 < x < 2
        """
        if self._whole is None:
            raise ValueError("the release that saved this left its set out; call solve_for() again")
        ring = self._frame.ring
        whole = public_class("SemialgebraicSet")._of(ring, self._whole)
        name = ring.spec.parameters[self._position - ring.width]
        return whole.specialize(values, progress=False).solve_for([name], progress=False)

    def _items(self) -> Sequence[tuple[str, str]]:
        style = Text(self._frame.ring)
        return [
            (
                "".join(real_sets.formula(style, where)),
                "true"
                if found == ((None, None),)
                else real_sets.intervals(style, self._position, found),
            )
            for where, found in self._cases
        ]

    def _written(self, style: Text) -> str:
        return display.stacked(style, real_sets.bounds_lines(style, self._position, self._cases))

    def _write(self, codec: Codec) -> Data:
        def end(given: End | None) -> Any:
            return given and [*codec.write_polys([given.poly]), *given[1:]]

        cases = [
            [codec.write_formula(f), [list(map(end, i)) for i in found]] for f, found in self._cases
        ]
        data = {"name": self._frame.ring.spec.parameters[self._position - 1], "cases": cases}
        return data if self._whole is None else data | {"formula": codec.write_formula(self._whole)}

    def _read(self, codec: Codec, data: Data) -> None:
        def end(given: Any) -> End | None:
            return given and End(
                codec.read_polys(given[:1])[0], int(given[1]), int(given[2]), bool(given[3])
            )

        self._whole = codec.read_formula(data["formula"]) if "formula" in data else None
        self._position = codec.ring.positions[data["name"]]
        self._cases = [
            (codec.read_formula(f), tuple((end(low), end(high)) for low, high in found))
            for f, found in data["cases"]
        ]

    def _key(self) -> Hashable:
        return tuple(self)
