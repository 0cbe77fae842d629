"""The exponential exp(t·A) of a matrix in characteristic zero, by cases.

It is the sum of the residues of exp(t·x)·adj(x − A)/χ(x) at the roots of the characteristic polynomial χ (Higham, Functions of
Matrices, section 1.2). That needs no Jordan form. So the cases are only those in which eigenvalues meet, and each denominator
is a power of the first derivative of χ that is nonzero at its root.

EXAMPLES::

    sage: from sage_mcgb import ParametricMatrix
    sage: ParametricMatrix("[[-p, 0], [1, -q]]").exp().at([2, 2])
    [  e^(-2*t)          0]
    [t*e^(-2*t)   e^(-2*t)]
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from ...core.problem import Problem
from ...core.rings.polynomials import coefficients, normalized, sum_of
from ...core.rings.protocols import Poly
from ...core.sets.segment import Segment
from ..ideals.values import Ratio, best_equations, cancelled, entry_on
from ..solving import chains
from ..systems.narrowing import Narrowing
from .grids import Grid, Rows, over_one_denominator
from .roots import Roots, for_the_quotient, order_of
from .spectra import adjugate_columns, algebraic_multiplicities, characteristic_polynomial


class Mode(NamedTuple):
    """The sum, over the roots x of a polynomial, of exp(t·x) times a polynomial in t whose coefficients are matrices.

    These come from the constant up. Their entries may hold x, also in denominators, unless the root is short.
    """

    poly: Poly
    coefficients: tuple[Grid, ...]


class Exponential(NamedTuple):
    """A sum of modes, with the size of the matrix and the name of t. Without a name, t is 1."""

    modes: tuple[Mode, ...]
    size: int
    time: str


def _taylor(poly: Poly, k: int) -> Poly:
    x = poly.parent().gen(0)
    return poly.derivative(x, k) * ~poly.base_ring()(factorial(k)) if k else poly


def _at_the_root(poly: Poly, linear: Poly, top: int) -> Poly:
    """Put in the root of a linear polynomial, and multiply by a power of its leading coefficient."""
    constant, slope = coefficients(linear, x := poly.parent().gen(0))
    powers = enumerate(coefficients(poly, x))
    return x.parent().sum(c * (-constant) ** k * slope ** (top - k) for k, c in powers if c)


def _mode(
    adjugate: Rows, chi: Poly, roots: Poly, multiplicity: int, scale: Poly, segment: Segment
) -> Mode:
    """Divide the Taylor series of the adjugate by that of χ, which starts at the multiplicity. A is N over the scale."""
    size, is_rational = len(adjugate), Roots(roots).is_short

    def series(poly: Poly, start: int) -> list[Poly]:
        found = [_taylor(poly, start + k) for k in range(multiplicity)]
        if is_rational:
            return [_at_the_root(p, roots, size) for p in found]
        return [for_the_quotient(p, scale) for p in found]

    below = series(chi, multiplicity)

    def coefficients_of_t(entry: Poly) -> list[Ratio]:
        quotients: list[Poly] = []  # number j lacks the denominator below[0]^(j + 1)
        for j, above in enumerate(series(entry, 0)):
            earlier = (below[i] * quotients[j - i] * below[0] ** (i - 1) for i in range(1, j + 1))
            quotients.append(above * below[0] ** j - sum(earlier))
        return [
            entry_on(segment, above, below[0] ** (multiplicity - k) * scale**k * factorial(k))
            if is_rational
            else cancelled(above, below[0] ** (multiplicity - k) * scale**k * factorial(k))
            for k, above in enumerate(quotients[::-1])
        ]

    entries = [list(map(coefficients_of_t, row)) for row in adjugate]
    grids = [
        Grid.of(([entry[k] for entry in row] for row in entries), size) for k in range(multiplicity)
    ]
    while not any(entry.numerator for entry in grids[-1].entries()):
        grids.pop()
    return Mode(normalized(chains.primitive(for_the_quotient(roots, scale))), tuple(grids))


def exponential(problem: Problem, matrix: Grid, time: str, narrowing: Narrowing) -> Exponential:
    """Narrow a segment to where the same eigenvalues meet, and return exp(t·A)."""
    rows, scale = matrix.as_quotient(problem.ring)
    found = algebraic_multiplicities(problem, rows, narrowing, may_stay_whole=False)
    chi, adjugate = (
        characteristic_polynomial(rows, narrowing),
        list(zip(*adjugate_columns(rows, narrowing))),
    )
    modes = (_mode(adjugate, chi, roots.poly, k, scale, narrowing.segment) for roots, k in found)
    return Exponential(tuple(modes), len(rows), time)


def is_explicit(mode: Mode) -> bool:
    """Tell whether a mode has one root, which its matrices do not hold."""
    entries = (p for grid in mode.coefficients for entry in grid.entries() for p in entry)
    return order_of(mode.poly) == 1 and not any(order_of(p) > 0 for p in entries)


def _added(entries: Sequence[Ratio], one: Poly) -> Ratio:
    numerators, common = over_one_denominator([*entries, Ratio(0 * one, one)])
    return Ratio(sum_of(numerators), common)


def serves_too(value: Exponential, own: Exponential, segment: Segment) -> bool:
    """Tell whether a formula has no pole on a segment, and is the segment's own once the modes that meet are added."""
    if not all(map(is_explicit, (*value.modes, *own.modes))):
        return value == own
    variety, one = best_equations(segment), segment.ring.work.one()
    poles = (
        e.denominator for mode in value.modes for grid in mode.coefficients for e in grid.entries()
    )
    leads = (coefficients(mode.poly, one.parent().gen(0))[1] for mode in value.modes)
    if not all(
        variety.reduce(p) and segment.is_nonzero(p) for p in dict.fromkeys([*poles, *leads])
    ):
        return False
    left = list(value.modes)
    for mode in own.modes:
        alike = [m for m in left if not variety.reduce(_at_the_root(m.poly, mode.poly, 1))]
        left = [m for m in left if m not in alike]
        for k in range(max(len(m.coefficients) for m in (mode, *alike))):
            for place in range(own.size**2):
                mine, theirs = (
                    _added(
                        [m.coefficients[k].entries()[place] for m in side if m.coefficients[k:]],
                        one,
                    )
                    for side in (alike, [mode])
                )
                if variety.reduce(
                    mine.numerator * theirs.denominator - theirs.numerator * mine.denominator
                ):
                    return False
    return not left
