"""Singular's ``cgsdr``, from grobcov.lib: the yardstick for speed, and the tests' reference."""

from __future__ import annotations

from functools import cache
from typing import Any

from sage.libs.singular.function import lib, singular_function
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing


@cache
def _procedure() -> Any:
    lib("grobcov.lib")
    return singular_function("cgsdr")


def prepared(polys: list[Any]) -> Any:
    """Return polynomials of K[U][X] as the ideal over K(U) that ``cgsdr`` takes."""
    ring = polys[0].parent()
    field = ring.base_ring().fraction_field()
    target = PolynomialRing(field, ring.ngens(), ring.variable_names(), order=ring.term_order())
    return target.ideal([target({e: field(c) for e, c in f.dict().items()}) for f in polys])


def cgsdr(ideal: Any) -> list[Any]:
    """Return a list of branches [E, N, basis]."""
    return list(_procedure()(ideal))


def grobcov(ideal: Any) -> list[Any]:
    """Return a list of [leading monomials, basis, components], each component a prime and its holes."""
    return grobcov_call("grobcov", ideal)


def grobcov_call(name: str, *arguments: Any) -> list[Any]:
    """Return the list that another procedure of the library gives."""
    _procedure()
    return list(singular_function(name)(*arguments))
