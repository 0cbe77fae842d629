"""Arithmetic on long rational polynomials by python-flint, which is optional.

FLINT's multivariate products, exact quotients, resultants and factorisations are several times as fast as Singular's.
"""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib import import_module
from math import inf
from types import ModuleType
from typing import Any, TypeVar

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from ...execution import interrupts
from ...execution.races import in_a_child
from ...strategy import STRATEGY
from .exponents import degree
from .protocols import Exponents, FlintPoly, Poly, Ring, Scalar

T = TypeVar("T")
#: The terms of a polynomial, each as its exponents, a numerator and a denominator.
Table = list[tuple[tuple[int, ...], int, int]]


def _version_of_sages_flint() -> str | None:
    """Return the version of the FLINT whose functions any newly loaded library would call, if there is one."""
    try:
        text = ctypes.c_char.in_dll(ctypes.CDLL(None), "flint_version")
    except ValueError:
        return None
    return ctypes.string_at(ctypes.addressof(text)).decode()


def _imported_safely() -> ModuleType | None:
    """Import python-flint, unless its calls may reach another FLINT than it was built for.

    Its wheel brings a FLINT of its own. But Sage has made that of Singular visible to the whole process, and on Linux
    the first definition of a function wins. Another version lays out its data differently, and the process crashes.
    ``RTLD_DEEPBIND`` lets the wheel prefer its own. That comes too late if the session has imported it already.
    """
    if "flint" not in sys.modules and hasattr(os, "RTLD_DEEPBIND"):
        usual = sys.getdlopenflags()
        sys.setdlopenflags(usual | os.RTLD_DEEPBIND)
        try:
            return import_module("flint")
        finally:
            sys.setdlopenflags(usual)
    found = import_module("flint")
    is_alone = sys.platform != "linux" or _version_of_sages_flint() in (
        None,
        getattr(found, "__FLINT_VERSION__", None),
    )
    return found if is_alone else None


@cache
def library() -> Any:
    """Return the module, or ``None`` if it is missing, too old or unsafe."""
    try:
        found = _imported_safely()
    except ImportError:
        return None
    return found if hasattr(getattr(found, "fmpz_poly", None), "resultant") else None


def is_usable(ring: Ring) -> bool:
    """Tell whether the library is there, and takes the coefficients of a ring."""
    return ring.base_ring() is QQ and STRATEGY.flint_from_terms < inf and library() is not None


def pays(ring: Ring, polys: Iterable[Poly]) -> bool:
    """Tell whether the library is usable, and some polynomials are long enough to be worth converting."""
    return any(p.number_of_terms() > STRATEGY.flint_from_terms for p in polys) and is_usable(ring)


def context(ring: Ring, skipped: int = 0) -> Any:
    """Return FLINT's ring in degrevlex with the same names, apart from the first few."""
    return library().fmpq_mpoly_ctx.get(ring.variable_names()[skipped:], "degrevlex")


def to_flint(poly: Poly, skipped: int = 0) -> Any:
    """Return FLINT's form of a polynomial, in degrevlex. The first few names may be left out."""
    scale = poly.denominator()
    exponents = (e[skipped:] for e in poly.exponents(as_ETuples=False))
    values = map(int, (poly * scale).coefficients())
    return context(poly.parent(), skipped).from_dict(dict(zip(exponents, values))) / int(scale)


def _table(poly: Any) -> Table:
    pairs = zip(poly.monoms(), poly.coeffs())
    return [(tuple(map(int, e)), int(c.p), int(c.q)) for e, c in pairs]


def rational_terms(poly: FlintPoly) -> Iterator[tuple[Exponents, Scalar]]:
    """Yield the terms of one of FLINT's polynomials, with Sage's numbers."""
    return ((e, ZZ(p) / ZZ(q)) for e, p, q in _table(poly))


def _from_table(table: Table, ring: Ring) -> Poly:
    skipped = (0,) * (ring.ngens() - len(table[0][0])) if table else ()
    return ring._element_constructor_({skipped + e: ZZ(p) / ZZ(q) for e, p, q in table})


def from_flint(poly: Any, ring: Ring) -> Poly:
    """Undo ``to_flint``."""
    return _from_table(_table(poly), ring)


def _interruptibly(size: int, work: Callable[[], T]) -> T:
    """Do some work of FLINT's. Nothing but a kill stops that, so a child does it if the input is large."""
    if size > STRATEGY.flint_in_a_child_from and interrupts.is_deferred():
        return in_a_child(work)
    return work()


def resultant(first: Poly, second: Poly, x: Poly) -> Poly:
    """Return the resultant of two polynomials in one of their names."""
    terms = first.number_of_terms() * second.number_of_terms()
    size = terms * len(first.variables()) * (first.degree(x) * second.degree(x)) ** 2
    table = _interruptibly(
        size, lambda: _table(to_flint(first).resultant(to_flint(second), str(x)))
    )
    return _from_table(table, x.parent())


def factor_powers(poly: Poly) -> list[tuple[Poly, int]]:
    """Return the irreducible factors of a non-constant polynomial, with their exponents."""

    def work() -> list[tuple[Table, int]]:
        return [(_table(f), int(k)) for f, k in to_flint(poly).factor()[1]]

    size = poly.number_of_terms() * degree(poly) ** 2
    return [(_from_table(table, poly.parent()), k) for table, k in _interruptibly(size, work)]


def exact_quotient(poly: Any, divisor: Any) -> Any:
    """Divide two polynomials, both Sage's or both FLINT's; ``None`` if there is a remainder."""
    if isinstance(poly, Element):
        return None if poly.reduce([divisor]) else poly // divisor
    try:
        return poly / divisor
    except library().utils.flint_exceptions.DomainError:
        return None


def divided_out(poly: Any, factor: Any) -> tuple[Any, int]:
    """Divide a nonzero polynomial by another as often as that is exact. Return the rest, and how often."""
    times = 0
    while (quotient := exact_quotient(poly, factor)) is not None:
        poly, times = quotient, times + 1
    return poly, times


def without_factors(poly: Poly, factors: Iterable[Poly]) -> Poly:
    """Divide a nonzero polynomial by each of some others, as often as that leaves no remainder."""
    is_fast = pays(poly.parent(), [poly])
    rest = given = to_flint(poly) if is_fast else poly
    for factor in map(to_flint, factors) if is_fast else factors:
        rest, _ = divided_out(rest, factor)
    return poly if rest is given else from_flint(rest, poly.parent()) if is_fast else rest
