"""The one module that calls Singular. Each call leaves its global options as they were."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import wraps
from importlib.util import find_spec
from operator import methodcaller, mul
from typing import Any, TypeVar, cast

from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt_ctx
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

Poly = Any
Ring = Any
Exponents = tuple[int, ...]
Function = TypeVar("Function", bound=Callable[..., Any])

# Without returnSB, Singular 4.4.1 takes a shortcut modulo 32003 on lex and block orders,
# and returns a wrong basis when that prime is unlucky.
_UNBOUNDED = {"degBound": 0, "multBound": 0, "prot": False}
_REDUCING = opt_ctx(redSB=True, redTail=True, returnSB=True, **_UNBOUNDED)
# With returnSB a lift computes all syzygies, which can take a thousand times as long.
_RAW = opt_ctx(redSB=False, redTail=False, returnSB=False, **_UNBOUNDED)
# Commands of the kernel only: Sage leaks whatever a procedure of a library returns.
_COMMANDS = {
    name: singular_function(name) for name in ("std", "slimgb", "lift", "dim", "vdim", "intersect")
}

leading_monomial = methodcaller("lm")


class _WithoutSearch:
    """Mark an optional package as missing, if it is, for the length of a call.

    passagemath looks for it on the disk for each result, which outlasts a small Gröbner basis.
    """

    def __init__(self, package: str, module: str) -> None:
        self._marks: dict[str, Any] = {} if find_spec(package) else {f"{package}.{module}": None}

    def __enter__(self) -> None:
        sys.modules.update(self._marks)

    def __exit__(self, *error: object) -> None:
        for name in self._marks:
            sys.modules.pop(name, None)


_WITHOUT_SEARCH = _WithoutSearch("sage.rings.polynomial.pbori", "pbori")


class _Ideal(MPolynomialIdeal):
    """An argument for Singular that costs next to nothing to build."""

    def __init__(self, ring: Ring, polys: Sequence[Poly]) -> None:
        self._polys = list(polys)
        super().__init__(ring, self._polys, coerce=False)

    def gens(self) -> list[Poly]:
        return self._polys


def _call(
    command: Any, ring: Ring, *ideals: Sequence[Poly], options: Any = _REDUCING, basis: bool = False
) -> Any:
    """Call Singular on some ideals. ``basis`` promises that the first is a Gröbner basis."""
    arguments = [_Ideal(ring, polys) for polys in ideals]
    attributes = {arguments[0]: {"isSB": 1}} if basis else None
    try:
        with options, _WITHOUT_SEARCH:
            return command(*arguments, ring=ring, attributes=attributes)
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


def reduce_tails(ascending: list[Poly]) -> None:
    """Reduce each element of a Gröbner basis by the smaller ones, in place."""
    for i in range(1, len(ascending)):
        ascending[i] = ascending[i].reduce(ascending[:i])


def groebner(polys: Sequence[Poly], method: str = "std") -> list[Poly]:
    """Return the reduced Gröbner basis, monic and ascending. ``method`` may be ``"slimgb"``."""
    polys = [p for p in polys if p]
    if not polys:
        return []
    basis = _call(_COMMANDS[method], polys[0].parent(), polys)
    basis = [g if g.lc().is_one() else g * ~g.lc() for g in basis if g]
    basis.sort(key=leading_monomial)
    if method == "slimgb":  # unlike std, it does not promise reduced tails
        reduce_tails(basis)
    return [g for g in basis if g]


def cofactors(
    wanted: Sequence[Poly], others: Sequence[Poly], targets: Sequence[Poly]
) -> list[list[Poly]]:
    """Write each target in the ideal of ``wanted + others``; return the cofactors of ``wanted``."""
    ring, generators = targets[0].parent(), [*wanted, *others]
    for options in (_RAW, _REDUCING):
        try:
            matrix = _call(_COMMANDS["lift"], ring, generators, targets, options=options)
        except RuntimeError:
            if options is _RAW:
                continue
            raise
        flat = matrix.list()
        rows = [flat[i :: len(targets)] for i in range(len(targets))]
        if all(sum(map(mul, row, generators)) == g for row, g in zip(rows, targets)):
            return [row[: len(wanted)] for row in rows]
    raise ArithmeticError("Singular failed to lift a polynomial that lies in the ideal")


def dimension(basis: Sequence[Poly], ring: Ring) -> int:
    """Return the Krull dimension of the quotient by a Gröbner basis; -1 for the unit ideal."""
    return int(_call(_COMMANDS["dim"], ring, [p.lm() for p in basis] or [ring.zero()], basis=True))


def colength(basis: Sequence[Poly], ring: Ring) -> int:
    """Return the number of monomials under the staircase of a zero-dimensional basis."""
    return int(_call(_COMMANDS["vdim"], ring, [p.lm() for p in basis], basis=True))


def intersect(first: Sequence[Poly], second: Sequence[Poly]) -> list[Poly]:
    """Return generators of the intersection of two ideals."""
    if not first or not second:
        return []
    return list(_call(_COMMANDS["intersect"], first[0].parent(), first, second))


def _radical() -> Any:
    """Loading a library again leaves all handles to it dangling, so neither keep nor reload."""
    try:
        return singular_function("radical")
    except NameError:
        lib("primdec.lib")
        return singular_function("radical")


def radical(polys: Sequence[Poly]) -> list[Poly]:
    """Return generators of the radical of a nonzero ideal."""
    return list(_call(_radical(), polys[0].parent(), polys))


def factor(poly: Poly) -> list[Poly]:
    """Return the distinct irreducible factors of a non-constant polynomial."""
    with _WITHOUT_SEARCH:
        return [f for f, _ in poly.factor(proof=False)]
