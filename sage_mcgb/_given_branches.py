"""Read and check the branches of a system that a user supplies."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .algorithms import verification
from .algorithms.recursion import Piece
from .algorithms.runners import Inline
from .algorithms.search import Search
from .branch import Branch
from .core import regions
from .core.member import Member
from .io import display
from .io.forms import items_of
from .io.items import Item
from .io.notation import Text
from .io.reading import Setting, read_cell, read_setting
from .io.rings import Declared
from .witness import NotComprehensiveError, _counterexample


def _parts(branch: Any, index: int) -> tuple[Any, list[Item]]:
    if isinstance(branch, Branch):
        branch = branch.segment(), branch.basis()
    if not isinstance(branch, (tuple, list)) or len(branch) not in (2, 3):
        raise TypeError(f"branch {index} must be a pair (segment, basis) or a triple (E, N, basis)")
    segment = branch[0] if len(branch) == 2 else (items_of(branch[0]), branch[1])
    return segment, items_of(branch[-1], f"branch {index}, polynomial")


def read_branches(
    branches: Iterable[Any], generators: Any, declared: Declared, segment: Any
) -> tuple[Setting, list[Piece], list[Member]]:
    """Return the setting, the refined branches and all the given polynomials."""
    given = [_parts(branch, i) for i, branch in enumerate(branches)]
    setting, (_, *bases) = read_setting(generators, declared, segment, [b for _, b in given])
    frame, problem, ring = setting.frame, setting.problem, setting.frame.ring
    search = Search.start(problem)
    strata = search.explore(Inline(problem))
    polys = [p for basis in bases for p in basis]
    for i in verification.outside_ideal(problem, polys, search.basis):
        raise ValueError(
            f"the system is not faithful: {frame.export(polys[i])} is not in the ideal"
        )
    checked = []
    for i, ((conditions, _), basis) in enumerate(zip(given, bases)):
        cell = read_cell(conditions, ring)
        if cell and problem.cell and (cell := regions.intersection(cell, problem.cell)):
            members = ring.members(basis)
            if gap := verification.gap_on(cell, members, strata):
                message = f"the basis of branch {i} is not a Groebner basis on all its segment"
                raise NotComprehensiveError(message, _counterexample(frame, gap))
            checked.append((cell, members))
    for missed in regions.subtract([problem.cell] if problem.cell else [], [c for c, _ in checked]):
        raise ValueError(
            f"the branches do not cover the points with {display.segment(Text(ring), missed)}; "
            "add a branch, or pass segment= for a system on a part of the parameter space"
        )
    return setting, verification.refined(checked), ring.members(polys)
