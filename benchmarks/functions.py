"""Run algorithms of Sage by cases. The tests check the same functions against plain Sage."""

from __future__ import annotations

import gc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from sage_mcgb import evaluate_by_cases

# isort: split
with suppress(ImportError):  # in passagemath, elliptic curves must be loaded in their own order
    import_module("sage.all__sagemath_schemes")

from sage.algebras.finite_dimensional_algebras.finite_dimensional_algebra import (
    FiniteDimensionalAlgebra,
)
from sage.algebras.lie_algebras.lie_algebra import LieAlgebra
from sage.matrix.constructor import matrix
from sage.rings.power_series_ring import PowerSeriesRing
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from .matrices import mixed_matrix
from .measuring import once, print_row, seconds


def three_rows(a: Any, b: Any) -> Any:
    """Return a matrix of three rows."""
    return matrix([[a, 1, 0], [b, a, 1], [0, b, a]])


def order(b: Any, c: Any) -> Any:
    """Return the order of the origin on Tate's normal form, up to 9."""
    try:
        P = EllipticCurve([1 - c, -b, -b, 0, 0])(0, 0)
    except ArithmeticError:
        return "singular"
    return next((n for n in range(1, 10) if (n * P).is_zero()), "more")


def multiplicities(a: Any, b: Any, c: Any) -> Any:
    """Return the degrees in the squarefree decomposition of a quintic."""
    x = a.parent()["x"].gen()
    return sorted(
        (f.degree(), k) for f, k in (x**5 + a * x**2 + b * x + c).squarefree_decomposition()
    )


def lie_algebra(*weights: Any) -> Any:
    """Return the solvable algebra in which one element acts on the others with the eigenvalue 1 and some more."""
    names = [f"e{i}" for i in range(len(weights) + 2)]
    brackets = {("e0", x): {x: weight} for x, weight in zip(names[1:], (1, *weights))}
    return LieAlgebra(weights[0].parent(), brackets, names=names)


def heisenberg_extension(a: Any, b: Any) -> Any:
    """Return a solvable algebra of dimension five, whose radical holds Heisenberg's."""
    brackets = {("t", x): {x: weight} for x, weight in zip("xyzw", (1, a, 1 + a, b))}
    return LieAlgebra(a.parent(), brackets | {("x", "y"): {"z": 1}}, names=list("txyzw"))


def _smith_form(a: Any, b: Any) -> Any:
    x = a.parent()["x"].gen()
    return [f.monic() for f in matrix([[x - a, b], [0, x**2 - 1]]).smith_form()[0].diagonal()]


def _gcd(a: Any, b: Any) -> Any:
    x = a.parent()["x"].gen()
    return (x**3 - a * x + b).gcd(x**2 - b)


def _series(a: Any, b: Any) -> Any:
    t = PowerSeriesRing(a.parent(), "t", default_prec=5).gen()
    return (1 / (1 + a * t + b * t**2)).padded_list(4)


def _intersection(a: Any, b: Any) -> Any:
    first, second = matrix([[1, a, 0], [0, b, 1]]), matrix([[a, 1, b]])
    return first.row_space().intersection(second.row_space()).dimension()


def _is_associative(a: Any, b: Any) -> Any:
    tables = [matrix([[1, 0], [0, a]]), matrix([[0, 1], [b, 0]])]
    return FiniteDimensionalAlgebra(a.parent(), tables).is_associative()


#: Each function with its parameters.
TRIAL: dict[str, tuple[Callable[..., Any], str]] = {
    "rank": (lambda a, b: three_rows(a, b).rank(), "a,b"),
    "pivots": (lambda a, b: three_rows(a, b).pivots(), "a,b"),
    "right_kernel": (lambda a, b: three_rows(a, b).right_kernel().basis_matrix(), "a,b"),
    "inverse": (lambda a, b: ~three_rows(a, b), "a,b"),
    "rational_form": (lambda a, b: three_rows(a, b).rational_form(subdivide=False), "a,b"),
    "is_similar": (lambda a, b: three_rows(a, b).is_similar(three_rows(b, a)), "a,b"),
    "squarefree_decomposition": (multiplicities, "a,b,c"),
    "order of a point": (order, "b,c"),
    "derivations_basis": (lambda a, b: len(lie_algebra(a, b).derivations_basis()), "a,b"),
    "center": (lambda a, b: lie_algebra(a, b).center().dimension(), "a,b"),
    "derived_series": (
        lambda a, b: [D.dimension() for D in lie_algebra(a, b).derived_series()],
        "a,b",
    ),
    "smith_form": (_smith_form, "a,b"),
    "gcd": (_gcd, "a,b"),
    "power series": (_series, "a,b"),
    "intersection": (_intersection, "a,b"),
    "FiniteDimensionalAlgebra": (_is_associative, "a,b"),
}
_FIVE = {
    "dimension 5, two parameters": (
        lambda a, b: len(heisenberg_extension(a, b).derivations_basis()),
        "a,b",
    ),
    "dimension 5, three parameters": (lambda *u: len(lie_algebra(*u).derivations_basis()), "a,b,c"),
}


def _printed(function: Callable[..., Any], parameters: str) -> Any:
    str(found := evaluate_by_cases(function, parameters, progress=False))
    return found


def _rank_and_kernel(seed: int, *values: Any) -> Any:
    named = dict(zip("abc", values))
    rows = [
        [named[entry] if entry in named else int(entry) for entry in row]
        for row in mixed_matrix(seed, 6, 6)
    ]
    A = matrix(values[0].parent(), rows)
    return A.rank(), A.right_kernel().basis_matrix()


def _resident_megabytes() -> float:
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) / 256


def _growth() -> list[float]:
    """Return the memory after 100 runs and after 3,000. Each call has four."""
    found = []
    for calls in (25, 725):
        for _ in range(calls):
            evaluate_by_cases(
                lambda a, b: (
                    matrix([[a, b], [0, b]]).pivots(),
                    (a.parent()["x"]([b, a])).degree(),
                ),
                "a,b",
            )
        found.append(_resident_megabytes())
    return found


def any_function(limit: float) -> None:
    """Time some algorithms of Sage by cases, and watch the memory."""
    widths = (32, 8, 7)
    print_row(["function", "seconds", "values"], widths)
    for name, given in (TRIAL | _FIVE).items():
        run = once(partial(_printed, *given), len, limit)
        print_row([name, seconds(run), run.summary if run else ""], widths)
    runs = [
        once(partial(_printed, partial(_rank_and_kernel, seed), "a,b,c"), len, 5)
        for seed in range(10)
    ]
    print("rank and kernel of 6 x 6 matrices:", *map(seconds, runs))
    if run := once(_growth, list, 20 * limit):
        print("memory after 100 runs: {:.1f} MB; after 3,000: {:.1f} MB".format(*run.summary))
