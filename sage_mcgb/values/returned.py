"""The values that a user's function may return. Each is held with the name of its kind."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import inf, isnan, prod
from numbers import Rational
from operator import index
from typing import Any, NamedTuple, cast

from sage.rings.infinity import InfinityElement, infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, Vector
from sage.structure.parent import Parent

from ..algorithms.ideals.values import Ratio, are_same_ratios
from ..algorithms.matrices.grids import Grid
from ..core.frame import Frame, Layer, layers_of, ring_of
from ..core.rings import order as orders
from ..core.rings.block_ring import BlockRing
from ..core.rings.protocols import Exponents, Symbolic
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..core.slices import Slice
from ..showing import closed_forms
from ..showing.export import ToSympy
from ..showing.expressions import Expression, joined, total
from ..showing.notation import Text
from ..storage.documents import Codec, read_layer, write_layer
from .case_field import CaseElement
from .kinds import FrozenDict, Kind, Scalars, Tuples
from .matrix_kinds import Matrices, Vectors

_SCALARS = Scalars()


class Returned(NamedTuple):
    """A value, and its key in ``_KINDS``."""

    kind: str
    value: Any


class _Constants(Kind[Any]):
    """``None``, Booleans and texts, which JSON holds as they are."""

    def pieces(self, style: Text, value: object) -> list[str]:
        is_prose = isinstance(value, str) and re.fullmatch(r"[^\W\d_][\w' -]*[^\W_]", value)
        is_clear = is_prose and value not in (
            *style.ring.spec.printed_names(),
            "None",
            "True",
            "False",
        )
        return [style.words(str(value) if is_clear else repr(value))]

    def exported(self, frame: Frame, value: object) -> object:
        return value

    def to_sympy(self, to: ToSympy, value: object) -> Symbolic:
        if isinstance(value, str):
            return to.sympy.Symbol(value)
        return to.sympy.nan if value is None else to.sympy.sympify(value)

    def write(self, codec: Codec, value: object) -> object:
        return value

    def read(self, codec: Codec, data: Any) -> object:
        if not isinstance(data, (str, bool, type(None))):
            raise ValueError("a constant is not valid")
        return data


class _Numbers(Kind[Any]):
    """Rational numbers, whatever the field of the coefficients is; floats; and the two infinities, as floats."""

    def pieces(self, style: Text, value: object) -> list[str]:
        return [style.words(str(self.exported(Frame(style.ring), value)))]

    def exported(self, frame: Frame, value: Any) -> object:
        if isinstance(value, float):
            return {inf: infinity, -inf: -infinity}.get(value, value)
        return ZZ(value) if value in ZZ else value

    def to_sympy(self, to: ToSympy, value: Any) -> Symbolic:
        return to.sympy.Float(value) if isinstance(value, float) else to.rational(value)

    def write(self, codec: Codec, value: Any) -> object:
        return (
            value.hex()
            if isinstance(value, float)
            else [int(value.numerator()), int(value.denominator())]
        )

    def read(self, codec: Codec, data: Any) -> object:
        return float.fromhex(data) if isinstance(data, str) else QQ(tuple(map(index, data)))


@dataclass(frozen=True)
class _Dicts(Tuples[tuple[Returned, ...]]):
    """A dict is held as its pairs."""

    def pieces(self, style: Text, value: tuple[tuple[Returned, ...], ...]) -> list[str]:
        pairs = (joined((ANYTHING.pieces(style, side) for side in pair), ": ") for pair in value)
        return [style.words("{"), *joined(pairs, style.comma), style.words("}")]

    def exported(self, frame: Frame, value: tuple[tuple[Returned, ...], ...]) -> object:
        return FrozenDict(cast(Any, super().exported(frame, value)))

    def at(self, frame: Frame, value: tuple[tuple[Returned, ...], ...], point: Point) -> object:
        return dict(cast(Any, super().at(frame, value, point)))

    def holds_on(self, value: Any, own: Any, segment: Segment) -> bool:
        """The segment's own keys differ at each of its points, so each matches one pair at most."""
        return len(value) == len(own) and all(
            any(self.entries.holds_on(pair, mine, segment) for pair in value) for mine in own
        )


class _Polynomial(NamedTuple):
    """A polynomial in names of its own, by its descending terms."""

    layer: Layer
    terms: tuple[tuple[Exponents, Ratio], ...]

    def over(self, base: Parent, convert: Callable[[Ratio], object]) -> object:
        """Return it as a polynomial of Sage."""
        table = {e if self.layer.order else e[0]: base(convert(c)) for e, c in self.terms}
        return ring_of([self.layer], base)(table)

    def mapped(self, change: Callable[[Ratio], Ratio]) -> _Polynomial:
        """Change each coefficient."""
        changed = ((e, change(c)) for e, c in self.terms)
        return self._replace(terms=tuple((e, c) for e, c in changed if c.numerator))


class _Polynomials(Kind[_Polynomial]):
    def _powers(self, value: _Polynomial, exponents: Exponents) -> Iterator[tuple[str, int]]:
        return ((name, k) for name, k in zip(value.layer.names, exponents) if k)

    def pieces(self, style: Text, value: _Polynomial) -> list[str]:
        def term(exponents: Exponents, coefficient: Ratio) -> Expression:
            powers = (
                style.power(Expression([style.name(x)]), k)
                for x, k in self._powers(value, exponents)
            )
            return closed_forms.ratio(style, *coefficient, *powers)

        return total(term(*pair) for pair in value.terms).written()

    def exported(self, frame: Frame, value: _Polynomial) -> object:
        base = _SCALARS.ring_of(frame, [c for _, c in value.terms])
        return value.over(base, partial(_SCALARS.exported, frame))

    def at(self, frame: Frame, value: _Polynomial, point: Point) -> object:
        return value.over(point.field, lambda c: _SCALARS.at(frame, c, point))

    def to_sympy(self, to: ToSympy, value: _Polynomial) -> Symbolic:
        terms = (
            to.ratio(c) * prod(to.symbol(x) ** k for x, k in self._powers(value, e))
            for e, c in value.terms
        )
        return to.sympy.Add(*terms)

    def write(self, codec: Codec, value: _Polynomial) -> object:
        terms = [[list(e), _SCALARS.write(codec, c)] for e, c in value.terms]
        return write_layer(value.layer) | {"terms": terms}

    def read(self, codec: Codec, data: Any) -> _Polynomial:
        terms = ((tuple(map(index, e)), _SCALARS.read(codec, c)) for e, c in data["terms"])
        return _Polynomial(read_layer(data), tuple(terms))

    def sliced(self, value: _Polynomial, chosen: Slice, segment: Segment) -> _Polynomial:
        return value.mapped(lambda c: _SCALARS.sliced(c, chosen, segment))

    def holds_on(self, value: _Polynomial, own: _Polynomial, segment: Segment) -> bool:
        mine, theirs, work = dict(value.terms), dict(own.terms), segment.ring.work
        both = (
            [side.get(e, Ratio(work.zero(), work.one())) for e in mine | theirs]
            for side in (mine, theirs)
        )
        return value.layer == own.layer and are_same_ratios(next(both), next(both), segment)


class Anything(Kind[Returned]):
    """Passes each call on to the kind of the value."""

    def pieces(self, style: Text, value: Returned) -> list[str]:
        return _KINDS[value.kind].pieces(style, value.value)

    def lines(self, style: Text, value: Returned) -> list[str]:
        return _KINDS[value.kind].lines(style, value.value)

    def exported(self, frame: Frame, value: Returned) -> object:
        return _KINDS[value.kind].exported(frame, value.value)

    def at(self, frame: Frame, value: Returned, point: Point) -> object:
        return _KINDS[value.kind].at(frame, value.value, point)

    def to_sympy(self, to: ToSympy, value: Returned) -> Symbolic:
        return _KINDS[value.kind].to_sympy(to, value.value)

    def write(self, codec: Codec, value: Returned) -> object:
        return [value.kind, _KINDS[value.kind].write(codec, value.value)]

    def read(self, codec: Codec, data: Any) -> Returned:
        return Returned(data[0], _KINDS[data[0]].read(codec, data[1]))

    def sliced(self, value: Returned, chosen: Slice, segment: Segment) -> Returned:
        return Returned(value.kind, _KINDS[value.kind].sliced(value.value, chosen, segment))

    def holds_on(self, value: Returned, own: Returned, segment: Segment) -> bool:
        """In characteristic zero, a rational number is an element of the field too."""
        work, kinds = segment.ring.work, {value.kind, own.kind}
        if kinds == {"rational", "element"} and not segment.ring.field.characteristic():
            mine, theirs = (
                Ratio(work(v.value), work.one()) if v.kind == "rational" else v.value
                for v in (value, own)
            )
            return _SCALARS.holds_on(mine, theirs, segment)
        return len(kinds) == 1 and _KINDS[value.kind].holds_on(value.value, own.value, segment)


ANYTHING = Anything()
#: The keys stand in saved documents, and must never change.
_KINDS: dict[str, Kind[Any]] = {
    "constant": _Constants(),
    "rational": _Numbers(),
    "float": _Numbers(),
    "element": _SCALARS,
    "tuple": Tuples(ANYTHING),
    "dict": _Dicts(Tuples(ANYTHING)),
    "vector": Vectors(),
    "matrix": Matrices(),
    "polynomial": _Polynomials(),
}


def _refused(given: object) -> TypeError:
    noun = (
        f"an element of {given.parent()}"
        if isinstance(given, Element)
        else f"a {type(given).__name__}"
    )
    return TypeError(
        f"the function returns {noun}, which cannot be a value by cases; return Booleans, numbers, texts, None or "
        "elements of the field, or a tuple, list, dict, vector, matrix or polynomial of such"
    )


def _as_ratio(given: Any, ring: BlockRing, tidy: Callable[[Ratio], Ratio]) -> Ratio:
    if isinstance(given, CaseElement) and given.parent().narrowing.segment.ring is ring:
        return tidy(given.value)
    if not isinstance(given, Element) or not ring.field.has_coerce_map_from(given.parent()):
        raise _refused(given)
    return Ratio(ring.work(ring.field(given)), ring.work.one())


def _polynomial(given: Any, ring: BlockRing, entry: Callable[[object], Ratio]) -> _Polynomial:
    layer = layers_of(given.parent())[0][0]
    for name in ring.spec._replace(variables=()).printed_names().intersection(layer.names):
        raise ValueError(
            f"the function returns a polynomial in {name}, which is the name of a parameter"
        )
    if layer.order is None:
        pairs = [((k,), c) for k, c in enumerate(given.list())][::-1]
    else:
        key = orders.sort_key(layer.order)
        table = {tuple(e): c for e, c in given.dict().items()}
        pairs = [(e, table[e]) for e in sorted(table, key=key, reverse=True)]
    return _Polynomial(layer, tuple((e, entry(c)) for e, c in pairs)).mapped(lambda c: c)


def held(
    given: Any, ring: BlockRing, tidy: Callable[[Ratio], Ratio] = lambda value: value
) -> Returned:
    """Return what a function has returned as plain data. ``tidy`` shortens each element of the field of a run."""
    entry, part = partial(_as_ratio, ring=ring, tidy=tidy), partial(held, ring=ring, tidy=tidy)
    if given is None or isinstance(given, (bool, str)):
        return Returned("constant", given)
    if isinstance(given, Rational):
        return Returned("rational", QQ(given))
    if isinstance(given, (float, InfinityElement)) and not isnan(given):
        return Returned("float", float(given))
    if isinstance(given, (tuple, list)):
        return Returned("tuple", tuple(map(part, given)))
    if isinstance(given, dict):
        return Returned("dict", tuple(tuple(map(part, pair)) for pair in given.items()))
    if isinstance(given, Vector):
        return Returned("vector", tuple(map(entry, given.list())))
    if isinstance(given, Matrix):
        rows = ([entry(given[i, j]) for j in range(given.ncols())] for i in range(given.nrows()))
        return Returned("matrix", Grid.of(rows, given.ncols()))
    if isinstance(given, (Polynomial, MPolynomial)):
        return Returned("polynomial", _polynomial(given, ring, entry))
    return Returned("element", entry(given))
