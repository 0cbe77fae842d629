"""The one module that calls Singular. Each call leaves its global options as they were."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from operator import methodcaller, mul
from pathlib import Path
from typing import Any, TypeVar, cast

from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt_ctx

Poly = Any
Ring = Any
Exponents = tuple[int, ...]
Function = TypeVar("Function", bound=Callable[..., Any])

lib(str(Path(__file__).with_name("kernel.lib")))

# Without returnSB, Singular 4.4.1 takes a shortcut modulo 32003 on lex and block orders,
# and returns a wrong basis when that prime is unlucky.
_UNBOUNDED = {"degBound": 0, "multBound": 0, "prot": False}
_REDUCING = opt_ctx(redSB=True, redTail=True, returnSB=True, **_UNBOUNDED)
# With returnSB a lift computes all syzygies, which can take a thousand times as long.
_RAW = opt_ctx(redSB=False, redTail=False, returnSB=False, **_UNBOUNDED)
_PROCEDURES = {
    name: singular_function(f"mcgb_{name}")
    for name in ("std", "slimgb", "lift", "dim", "vdim", "intersect")
}

leading_monomial = methodcaller("lm")


def _call(procedure: Any, ring: Ring, *arguments: Any, options: Any = _REDUCING) -> Any:
    try:
        with options:
            return procedure(*arguments, ring=ring)
    except RuntimeError as error:
        if "overflow" in str(error).lower() or "exponent bound" in str(error):
            raise NotImplementedError(
                "an exponent in this computation grew past what Singular can hold"
            ) from error
        raise


def keeping_options(function: Function) -> Function:
    """Restore the options after a function. Some change whenever Sage turns to another ring."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        with opt_ctx():
            return function(*arguments, **keywords)

    return cast(Function, call)


def groebner(polys: Sequence[Poly], method: str = "std") -> list[Poly]:
    """Return the reduced Gröbner basis, monic and ascending. ``method`` may be ``"slimgb"``."""
    polys = [p for p in polys if p]
    if not polys:
        return []
    basis = _call(_PROCEDURES[method], polys[0].parent(), polys)
    basis.sort(key=leading_monomial)
    return basis


def cofactors(
    wanted: Sequence[Poly], others: Sequence[Poly], targets: Sequence[Poly]
) -> list[list[Poly]]:
    """Write each target in the ideal of ``wanted + others``; return the cofactors of ``wanted``."""
    ring, generators, n = targets[0].parent(), [*wanted, *others], len(targets)
    for options in (_RAW, _REDUCING):
        try:
            flat = _call(_PROCEDURES["lift"], ring, generators, list(targets), options=options)
        except RuntimeError:
            if options is _RAW:
                continue
            raise
        rows = [flat[i::n] for i in range(n)]
        if all(sum(map(mul, row, generators)) == g for row, g in zip(rows, targets)):
            return [row[: len(wanted)] for row in rows]
    raise ArithmeticError("Singular failed to lift a polynomial that lies in the ideal")


def dimension(basis: Sequence[Poly], ring: Ring) -> int:
    """Return the Krull dimension of the quotient by a Gröbner basis; -1 for the unit ideal."""
    return int(_call(_PROCEDURES["dim"], ring, [p.lm() for p in basis] or [ring.zero()]))


def colength(basis: Sequence[Poly], ring: Ring) -> int:
    """Return the number of monomials under the staircase of a zero-dimensional basis."""
    return int(_call(_PROCEDURES["vdim"], ring, [p.lm() for p in basis]))


def intersect(first: Sequence[Poly], second: Sequence[Poly]) -> list[Poly]:
    """Return generators of the intersection of two ideals."""
    if not first or not second:
        return []
    return _call(_PROCEDURES["intersect"], first[0].parent(), list(first), list(second))


def _radical() -> Any:
    """Loading a library again leaves all handles to it dangling, so neither keep nor reload."""
    try:
        return singular_function("radical")
    except NameError:
        lib("primdec.lib")
        return singular_function("radical")


def radical(polys: Sequence[Poly]) -> list[Poly]:
    """Return generators of the radical of a nonzero ideal."""
    ring = polys[0].parent()
    return list(_call(_radical(), ring, ring.ideal(list(polys))))


def factor(poly: Poly) -> list[Poly]:
    """Return the distinct irreducible factors of a non-constant polynomial."""
    return [f for f, _ in poly.factor(proof=False)]
