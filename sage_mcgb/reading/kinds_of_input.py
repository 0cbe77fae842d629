"""The kinds of input that public calls take. docs/input.rst describes each.

The objects of Sage and SymPy have no annotations, so protocols stand for them.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Protocol

from ..core.rings.protocols import Element, Field, Ideal, Ring, Symbolic


class Scheme(Protocol):
    """A curve or a subscheme of Sage."""

    def ambient_space(self) -> object: ...


class Matrix(Protocol):
    """A matrix of Sage."""

    def rows(self) -> Sequence[Iterable[Element]]: ...


class TermOrder(Protocol):
    """A term order of Sage."""

    def name(self) -> str: ...


#: One polynomial, equation or relation.
PolynomialInput = str | int | Fraction | Element | Symbolic
#: A system of them. A basis and a system are iterable, and so among these.
SystemInput = PolynomialInput | PathLike[str] | Ideal | Scheme | Iterable[object]
#: A formula about real numbers.
FormulaInput = str | PathLike[str] | Symbolic | Iterable[object] | Container[object]
MatrixInput = str | PathLike[str] | Matrix | Symbolic | Sequence[Iterable[PolynomialInput]]
#: A set of points, a pair (E, N), or conditions on the parameters.
SegmentInput = SystemInput | Container[object]
#: Some names, as in "a,b", as symbols, or as the ring that has them.
NamesInput = str | Element | Symbolic | Ring | Iterable[object]
OrderInput = str | TermOrder
FieldInput = str | Field
#: Values for some parameters, keyed by these or by their names.
SomeValues = Mapping[Any, object]
PointInput = SomeValues | Iterable[object] | PolynomialInput | float
