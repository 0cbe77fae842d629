"""Sage's schemes and quotient rings, as polynomials and relations."""

from __future__ import annotations

import sys
from typing import Any

from sage.structure.element import Element

from ..core.frame import is_polynomial_ring

PROJECTIVE = (
    "the scheme is projective, and is read as its affine cone; for a chart, pass affine_patch()"
)


def is_scheme(given: object, kind: str = "subscheme") -> bool:
    """Tell whether something is a "subscheme" of Sage, such as a curve, or a "quasi"-affine scheme."""
    module = sys.modules.get("sage.schemes.generic.algebraic_scheme")
    return module is not None and isinstance(given, getattr(module, f"AlgebraicScheme_{kind}"))


def _modulus(parent: Any) -> list[Any] | None:
    """Return the relations of a quotient of a polynomial ring; ``None`` for any other ring."""
    from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic

    if isinstance(parent, PolynomialQuotientRing_generic):
        return [parent.modulus()]
    # Boolean polynomials form such a quotient too, though not of Sage's class for them.
    if hasattr(parent, "cover_ring") and is_polynomial_ring(parent.cover_ring()):
        return list(parent.defining_ideal().gens())
    return None


def is_quotient(parent: object) -> bool:
    """Tell whether a ring is a quotient of a polynomial ring. Finite fields and number fields do not count."""
    return _modulus(parent) is not None


def covering_ring(parent: Any) -> Any:
    """Return a ring without its relations, or those of its coefficients.

    The names are those of the quotient, without the "bar" that Sage adds to them by default.
    """
    if (relations := _modulus(parent)) is not None:
        cover = parent.cover_ring() if not relations else relations[0].parent()
        if parent.variable_names() == tuple(f"{name}bar" for name in cover.variable_names()):
            return cover
        if hasattr(cover, "change_var"):  # it has one name
            return cover.change_var(parent.variable_name())
        return cover.change_ring(names=parent.variable_names())
    if not is_polynomial_ring(parent):
        return parent
    base = covering_ring(parent.base_ring())
    return parent if base is parent.base_ring() else parent.change_ring(base)


def relations(parent: Any) -> list[Any]:
    """Return the polynomials of the ``covering_ring`` that are zero in a ring."""
    if (found := _modulus(parent)) is not None:
        return [covering_ring(parent)(f.dict()) for f in found]
    return relations(parent.base_ring()) if is_polynomial_ring(parent) else []


def lifted(given: object) -> Any:
    """Return an element in the ``covering_ring`` of its parent. Anything else stays as it is."""
    if not isinstance(given, Element) or (ring := covering_ring(given.parent())) is given.parent():
        return given
    if is_quotient(given.parent()):
        return ring(given.lift().dict())
    return ring({exponents: lifted(c) for exponents, c in given.dict().items()})
