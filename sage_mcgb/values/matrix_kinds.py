"""The kinds of value of linear algebra: matrices, vectors, eigenvalues and exponentials."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import product
from operator import index
from typing import Any, cast

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..algorithms.ideals.values import (
    Ratio,
    are_same_ratios,
    best_equations,
    cancelled,
    is_same_ratio,
)
from ..algorithms.matrices.exponentials import Exponential, Mode, serves_too
from ..algorithms.matrices.grids import Grid
from ..algorithms.matrices.roots import Roots, order_of
from ..algorithms.matrices.spectra import Eigenvalues
from ..core.frame import Frame
from ..core.rings.fields import as_given, is_name
from ..core.rings.polynomials import coefficients, normalized
from ..core.rings.protocols import Poly, Scalar, Symbolic
from ..core.sets import points
from ..core.sets.points import Point
from ..core.sets.segment import Segment
from ..core.slices import Slice
from ..showing import matrices
from ..showing.export import ToSage, ToSympy
from ..showing.expressions import joined
from ..showing.notation import Text
from ..storage.documents import Codec
from .case_field import CaseField, refuse
from .kinds import Kind, Polynomials, Scalars, Tuples

_SCALARS = Scalars()


def frozen(given: Any) -> Any:
    """Make a matrix or a vector of Sage immutable, so that it can be a key."""
    given.set_immutable()
    return given


@dataclass(frozen=True)
class Matrices(Kind[Grid]):
    """Matrices of quotients in the parameters, or of polynomials in the variables."""

    entries: Polynomials = _SCALARS

    def pieces(self, style: Text, value: Grid) -> list[str]:
        return matrices.inline_matrix(style, value)

    def lines(self, style: Text, value: Grid) -> list[str]:
        return matrices.matrix_lines(style, value) if value.entries() else []

    def exported(self, frame: Frame, value: Grid) -> object:
        entries = [self.entries.exported(frame, entry) for entry in value.entries()]
        return frozen(
            matrix(
                self.entries.ring_of(frame, value.entries()), len(value.rows), value.width, entries
            )
        )

    def at(self, frame: Frame, value: Grid, point: Point) -> object:
        entries = [self.entries.at(frame, entry, point) for entry in value.entries()]
        return matrix(self.entries.ring_at(frame, point), len(value.rows), value.width, entries)

    def to_sympy(self, to: ToSympy, value: Grid) -> Symbolic:
        return to.sympy.ImmutableMatrix(
            len(value.rows), value.width, list(map(to.ratio, value.entries()))
        )

    def write(self, codec: Codec, value: Grid) -> object:
        rows = [[self.entries.write(codec, entry) for entry in row] for row in value.rows]
        return {"rows": rows, "width": value.width}

    def read(self, codec: Codec, data: Any) -> Grid:
        rows = ([self.entries.read(codec, entry) for entry in row] for row in data["rows"])
        found = Grid.of(rows, index(data["width"]))
        if any(len(row) != found.width for row in found.rows):
            raise ValueError("the rows of a matrix have different lengths")
        return found

    def sliced(self, value: Grid, chosen: Slice, segment: Segment) -> Grid:
        return value.mapped(lambda entry: self.entries.sliced(entry, chosen, segment))

    def holds_on(self, value: Grid, own: Grid, segment: Segment) -> bool:
        is_alike = (len(value.rows), value.width) == (len(own.rows), own.width)
        return is_alike and are_same_ratios(value.entries(), own.entries(), segment)


@dataclass(frozen=True)
class Vectors(Tuples[Ratio]):
    """Vectors of quotients in the parameters. SymPy gets them as columns."""

    entries: Kind[Ratio] = _SCALARS

    def exported(self, frame: Frame, value: tuple[Ratio, ...]) -> object:
        return frozen(
            vector(
                _SCALARS.ring_of(frame, value), [_SCALARS.exported(frame, entry) for entry in value]
            )
        )

    def at(self, frame: Frame, value: tuple[Ratio, ...], point: Point) -> object:
        return vector(point.field, [_SCALARS.at(frame, entry, point) for entry in value])

    def to_sympy(self, to: ToSympy, value: tuple[Ratio, ...]) -> Symbolic:
        return to.sympy.ImmutableMatrix(len(value), 1, list(map(to.ratio, value)))


def _monic(poly: Poly) -> Ratio:
    return cancelled(poly, coefficients(poly, poly.parent().gen(0))[-1])


@dataclass(frozen=True)
class Spectra(Kind[tuple[Eigenvalues, ...]]):
    """The eigenvalues of a matrix, in groups, perhaps with their eigenvectors."""

    has_vectors: bool = False

    def pieces(self, style: Text, value: tuple[Eigenvalues, ...]) -> list[str]:
        return joined(([line] for line in self.lines(style, value)), style.words("; ")) or [
            style.words("none")
        ]

    def lines(self, style: Text, value: tuple[Eigenvalues, ...]) -> list[str]:
        return matrices.spectrum_lines(style, value)

    def exported(self, frame: Frame, value: tuple[Eigenvalues, ...]) -> object:
        """Each group is a rational eigenvalue or else a monic polynomial, its blocks, and perhaps its vectors."""

        def group(own: Eigenvalues) -> tuple[object, ...]:
            constant, *others = coefficients(own.roots.poly, frame.ring.work.gen(0))
            if others[1:]:
                roots: object = frame.export_ratio(*_monic(own.roots.poly))
            else:
                roots = frame.export_scalar(*cancelled(-constant, others[0]))
            vectors = tuple(tuple(map(frame.export, v)) for v in own.vectors)
            return roots, tuple(map(ZZ, own.blocks)), *([vectors] if self.has_vectors else [])

        return tuple(map(group, value))

    def at(self, frame: Frame, value: tuple[Eigenvalues, ...], point: Point) -> object:
        place, roots = points.with_all_roots([own.roots.poly for own in value], frame.ring, point)
        pairs = [
            (own, root)
            for own, found in zip(value, roots)
            for root, k in found
            if k == 1 or not own.roots.simple
        ]
        if not self.has_vectors:
            return [root for own, root in pairs for _ in range(sum(own.blocks))]

        def basis(own: Eigenvalues, root: Scalar) -> list[object]:
            rows = (
                [points.univariate_at(p, frame.ring, place)(root) for p in v] for v in own.vectors
            )
            return [vector(place.field, row) for row in rows if any(row)][: len(own.blocks)]

        return [(root, basis(own, root), ZZ(sum(own.blocks))) for own, root in pairs]

    def to_sympy(self, to: ToSympy, value: tuple[Eigenvalues, ...]) -> Symbolic:
        x, sympy, found = to.ring.work.gen(0), to.sympy, []
        for own in value:
            if own.roots.poly.degree(x) > 2 or own.is_a_choice:
                raise ValueError(
                    "some eigenvalues or eigenvectors have no single formula; see items(), or at() for their values"
                )
            for root in to.roots(own.roots.poly, x, {}):
                basis = (
                    sympy.ImmutableMatrix([to.polynomial(p, {0: root}) for p in v])
                    for v in own.vectors
                )
                triple = sympy.Tuple(root, sympy.Tuple(*basis), sum(own.blocks))
                found += [triple] if self.has_vectors else [root] * sum(own.blocks)
        return sympy.Tuple(*found)

    def write(self, codec: Codec, value: tuple[Eigenvalues, ...]) -> object:
        return [
            {
                "roots": codec.write_polys([own.roots.poly])[0],
                "simple": int(own.roots.simple),
                "blocks": list(map(int, own.blocks)),
                "vectors": list(map(codec.write_polys, own.vectors)),
            }
            for own in value
        ]

    def read(self, codec: Codec, data: Any) -> tuple[Eigenvalues, ...]:
        return tuple(
            Eigenvalues(
                Roots(codec.read_polys([own["roots"]])[0], index(own["simple"])),
                tuple(map(index, own["blocks"])),
                tuple(tuple(codec.read_polys(v)) for v in own["vectors"]),
            )
            for own in data
        )

    def sliced(
        self, value: tuple[Eigenvalues, ...], chosen: Slice, segment: Segment
    ) -> tuple[Eigenvalues, ...]:
        def moved(poly: Poly) -> Poly:
            return best_equations(segment).reduce(chosen.polynomial(poly))

        return tuple(
            Eigenvalues(
                own.roots._replace(poly=normalized(moved(own.roots.poly))),
                own.blocks,
                tuple(tuple(map(moved, v)) for v in own.vectors),
            )
            for own in value
        )

    def holds_on(
        self, value: tuple[Eigenvalues, ...], own: tuple[Eigenvalues, ...], segment: Segment
    ) -> bool:
        """The segment's own roots are distinct. So others with the same product, for each kind of blocks, are the same."""
        x = segment.ring.work.gen(0)

        def all_blocks(groups: Sequence[Eigenvalues]) -> list[tuple[int, ...]]:
            return sorted(group.blocks for group in groups for _ in range(group.roots.number))

        def products(groups: Sequence[Eigenvalues]) -> dict[Hashable, Ratio]:
            found: dict[Hashable, Poly] = {}
            for (poly, _), blocks, vectors in groups:
                reduced = tuple(tuple(map(best_equations(segment).reduce, v)) for v in vectors)
                found[blocks, reduced] = found.get((blocks, reduced), x**0) * poly
            return {key: Ratio(p, coefficients(p, x)[-1]) for key, p in found.items()}

        is_squarefree = all(
            group.roots.number == order_of(group.roots.poly) for group in (*value, *own)
        )
        if not is_squarefree or all_blocks(value) != all_blocks(own):
            return value == own
        mine, theirs = products(value), products(own)
        return mine.keys() == theirs.keys() and all(
            is_same_ratio(mine[key], theirs[key], segment) for key in mine
        )


def _symbolic(number: Scalar) -> Symbolic:
    """Return an algebraic number as an expression, with a square root if that is enough."""
    from sage.symbolic.ring import SR

    if number in QQ:
        return SR(QQ(number))
    if not QQbar.has_coerce_map_from(number.parent()):
        raise NotImplementedError(
            f"give {number.parent()} an embedding, so that its elements are complex numbers"
        )
    value = QQbar(number)
    if value.degree() > 2:
        return SR(value)
    c, b, _ = value.minpoly().list()
    root = SR(b * b / 4 - c).sqrt()
    return -b / 2 + (root if QQbar(root) - b / 2 == value else -root)


class Exponentials(Kind[Exponential]):
    """The matrices exp(t·A). Sage gets them as symbolic matrices."""

    def pieces(self, style: Text, value: Exponential) -> list[str]:
        return joined(([line] for line in self.lines(style, value)), " ")

    def lines(self, style: Text, value: Exponential) -> list[str]:
        return matrices.exponential_lines(style, value)

    def exported(self, frame: Frame, value: Exponential) -> object:
        from sage.symbolic.ring import SR

        return frozen(matrix(SR, value.size, value.size, ToSage(frame.ring).exponential(value)))

    def at(self, frame: Frame, value: Exponential, point: Point) -> object:
        from sage.symbolic.ring import SR

        if isinstance(point.field, CaseField):
            refuse("an entry of an exponential", "use its items(), or SymPy's sympify")
        place, roots = points.with_all_roots([mode.poly for mode in value.modes], frame.ring, point)
        t = SR.symbol(as_given(value.time)) if value.time else SR.one()

        def number(entry: Ratio, root: Scalar) -> Symbolic:
            above, below = (points.univariate_at(p, frame.ring, place)(root) for p in entry)
            return _symbolic(above / below)

        found = matrix(SR, value.size, value.size)
        for mode, own in zip(value.modes, roots):
            for (root, _), (k, grid) in product(own, enumerate(mode.coefficients)):
                factor = t**k * cast(Any, _symbolic(root) * t).exp()
                found += matrix(
                    SR, [[number(entry, root) * factor for entry in row] for row in grid.rows]
                )
        return found

    def to_sympy(self, to: ToSympy, value: Exponential) -> Symbolic:
        return to.sympy.ImmutableMatrix(value.size, value.size, to.exponential(value))

    def write(self, codec: Codec, value: Exponential) -> object:
        modes = [
            {
                "roots": codec.write_polys([mode.poly])[0],
                "coefficients": [
                    [list(map(codec.write_polys, row)) for row in grid.rows]
                    for grid in mode.coefficients
                ],
            }
            for mode in value.modes
        ]
        return {"modes": modes, "size": value.size, "time": value.time}

    def read(self, codec: Codec, data: Any) -> Exponential:
        size, time = index(data["size"]), data["time"]
        if time != "" and not is_name(time):
            raise ValueError("a name is not valid")

        def grid(rows: Any) -> Grid:
            return Grid.of(
                ([Ratio(*codec.read_polys(entry)) for entry in row] for row in rows), size
            )

        modes = (
            Mode(codec.read_polys([m["roots"]])[0], tuple(map(grid, m["coefficients"])))
            for m in data["modes"]
        )
        return Exponential(tuple(modes), size, time)

    def sliced(self, value: Exponential, chosen: Slice, segment: Segment) -> Exponential:
        def moved(entry: Ratio) -> Ratio:
            return cancelled(*map(chosen.polynomial, entry))

        modes = (
            Mode(
                normalized(chosen.polynomial(mode.poly)),
                tuple(grid.mapped(moved) for grid in mode.coefficients),
            )
            for mode in value.modes
        )
        return value._replace(modes=tuple(modes))

    def holds_on(self, value: Exponential, own: Exponential, segment: Segment) -> bool:
        return serves_too(value, own, segment)
