"""Our Gröbner cover beside that of grobcov.lib."""

from __future__ import annotations

from functools import partial, reduce
from operator import or_
from statistics import geometric_mean
from typing import Any

from sage_mcgb import GroebnerCover, ParametricSegment

from .measuring import once, print_row
from .reference import grobcov, prepared
from .systems import available, corpus


def point_set(components: list[Any], ring: Any) -> Any:
    """Return the points of some components of grobcov.lib, each a prime and its holes."""

    def zeros(ideal: Any) -> ParametricSegment:
        polys = [ring.base_ring()(g.constant_coefficient().numerator()) for g in ideal]
        return ParametricSegment(polys, ring=ring)

    return reduce(
        or_, (reduce(lambda s, h: s - zeros(h), holes, zeros(p)) for p, holes, *_ in components)
    )


def same_segments(ours: GroebnerCover, theirs: list[Any]) -> bool:
    """Tell whether two covers have the same segments, with the same leading monomials."""

    def exponents(monomials: Any) -> set[tuple[int, ...]]:
        return {tuple(t.exponents()[0]) for t in monomials if t}

    mine = [(exponents(B.leading_monomials()), B.segment()) for B in ours]
    return len(mine) == len(theirs) and all(
        (exponents(monomials), point_set(components, ours.ring())) in mine
        for monomials, _, components in theirs
    )


def _agrees(document: str | None, theirs: list[Any]) -> bool:
    return bool(document) and same_segments(GroebnerCover.from_json(document), theirs)


def compare(limit: float) -> None:
    """Time both on the two collections, and compare their segments."""
    for systems in (available("quick", "medium", "hard"), corpus("symbolic_data")):
        ratios, missed, different, finished = [], [], [], 0
        for system in (system for system in systems if system.tier != "open"):
            polys = system.polynomials()
            ours = once(partial(GroebnerCover, polys, progress=False), GroebnerCover.to_json, limit)
            check = partial(_agrees, ours and ours.summary)
            theirs = once(partial(grobcov, prepared(polys)), check, limit)
            print_row(
                [system.name, *(f"{r.seconds:.3f}" if r else "late" for r in (ours, theirs))],
                (36, 8, 8),
            )
            finished += bool(ours)
            if ours and theirs:
                ratios.append(theirs.seconds / ours.seconds)
                different += [system.name] * (not theirs.summary)
            elif theirs:
                missed.append(system.name)
        if ratios:
            print(
                f"Within {limit:g} s we finish {finished}, and both {len(ratios)}; only grobcov: {missed}. "
                f"Other segments: {different}. Its time over ours: {geometric_mean(ratios):.2f}\n"
            )
