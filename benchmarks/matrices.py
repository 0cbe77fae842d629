"""Linear algebra by cases. Printing is included in each time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_mcgb import ParametricMatrix

from .ideals import sparse_matrix
from .measuring import once, print_tally, seconds
from .reference import cgsdr, prepared

#: Of thirty seeds, these were not looked at while the methods were tuned.
_ASIDE = set(Random(0).sample(range(30), 10))
GENERAL = "[[a, b, c], [d, e, f], [g, h, i]]"
CHAIN = "[[-a,0,0,0,0], [a,-b,0,0,0], [0,b,-c,0,0], [0,0,c,-d,0], [0,0,0,d,-f]]"
TRIANGULAR = "[[p,q,r,s], [0,u,v,w], [0,0,k,l], [0,0,0,m]]"


def mixed_matrix(seed: int, height: int = 6, width: int = 8) -> list[list[str]]:
    """Return a seeded matrix with 40% zeros, 30% of the parameters a, b and c, and 30% small integers."""
    rng = Random(seed)
    kinds = [["0"], ["a", "b", "c"], ["1", "-1", "2", "-2", "3"]]
    return [
        [rng.choice(rng.choices(kinds, [4, 3, 3])[0]) for _ in range(width)] for _ in range(height)
    ]


def printed(rows: Any, names: str | None, method: str, *arguments: Any) -> str:
    """Read a matrix, call a method, and print the answer."""
    return str(getattr(ParametricMatrix(rows, names), method)(*arguments, progress=False))


def _as_linear_forms(rows: Sequence[Sequence[str]]) -> list[Any]:
    ring = PolynomialRing(QQ["a,b,c"], len(rows[0]), "x")
    return [sum(ring(entry) * x for entry, x in zip(row, ring.gens())) for row in rows]


def _thirty(title: str, call: Any, limit: float) -> None:
    runs = {seed: once(call(seed), bool, limit) for seed in range(30)}
    print(*map(seconds, runs.values()))
    print_tally(f"{title} within {limit} s", runs, _ASIDE)


def linear_algebra(limit: float) -> None:
    """Time echelon forms beside ``cgsdr``, eigenvectors, and some general matrices."""
    _thirty(
        "echelon forms", lambda k: partial(printed, mixed_matrix(k), "a,b,c", "echelon_form"), 5
    )
    _thirty(
        "cgsdr on the rows",
        lambda k: partial(cgsdr, prepared(_as_linear_forms(mixed_matrix(k)))),
        5,
    )
    _thirty(
        "eigenvectors",
        lambda k: partial(printed, sparse_matrix(k), "a,b", "eigenvectors_right"),
        10,
    )
    for title, *arguments in [
        ("the inverse of the general 3 x 3 matrix", GENERAL, None, "inverse"),
        ("its solution for a general right-hand side", GENERAL, None, "solve_right", "u, v, w"),
        ("exp of a chain of five compartments", CHAIN, None, "exp"),
        ("Jordan types of the general triangular 4 x 4 matrix", TRIANGULAR, None, "jordan_type"),
    ]:
        run = once(partial(printed, *arguments), len, limit)
        print(f"{title}: {seconds(run)} s", f"in {run.megabytes:.0f} MB" if run else "")
