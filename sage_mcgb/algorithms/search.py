"""A whole computation as a tree of tasks, which can be stopped and taken up again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..core import engines, progress
from ..core.member import Member
from ..core.parcel import Parcel
from ..core.singular import Poly
from . import ksw, strata
from .covering import Goal, support
from .lifting import complete
from .partition import compact_system, partition
from .problem import Problem
from .recursion import Piece, members_of
from .runners import Runner
from .strata import Node, Stratum
from .updating import minimal_members

ALGORITHMS = ("lift", "ksw")
Path = tuple[int, ...]
Supports = dict[tuple[int, int], list[int]]
Minimised = tuple[list[Member], list[Member]]


@dataclass
class Search:
    """The finished and the open nodes of the recursion, each under its path from the root.

    Results are read in the order of the paths, so they do not depend on who finished first.
    """

    problem: Problem
    algorithm: str = "lift"
    dickson: str = "faithful"
    finished: dict[Path, list[Stratum]] = field(default_factory=dict)
    open: dict[Path, Node] = field(default_factory=dict)
    basis: Parcel[list[Poly]] | None = None

    @classmethod
    def start(cls, problem: Problem, algorithm: str = "lift", dickson: str = "faithful") -> Search:
        """Return a search in which only the root is open."""
        search = cls(problem, algorithm, dickson)
        if problem.cell is not None:
            search.open[()] = Node(problem.cell, strata.first_engine(problem))
        return search

    def copy(self) -> Search:
        """Return a search that can go on without changing this one."""
        finished, open_nodes = dict(self.finished), dict(self.open)
        return Search(self.problem, self.algorithm, self.dickson, finished, open_nodes, self.basis)

    def strata(self) -> list[Stratum]:
        """Return the strata found so far."""
        return [stratum for path in sorted(self.finished) for stratum in self.finished[path]]

    def finished_pieces(self) -> list[Piece]:
        """Return faithful branches for the strata found so far."""
        found = self.strata()
        if self.algorithm == "ksw":
            return [ksw.piece_of(stratum) for stratum in found]
        basis = self.basis.open() if self.basis else []
        start = self.problem.ring.members([*self.problem.generators, *basis])
        pool, _ = complete(self.problem, found, start, basis)
        return [piece for stratum in found for piece in partition(stratum.cell, pool)]

    def _submit(self, runner: Runner, path: Path) -> None:
        if self.algorithm == "ksw":
            runner.submit(path, ksw.expand, self.open[path], self.dickson)
        else:
            runner.submit(path, strata.expand, self.open[path])

    def explore(self, runner: Runner) -> list[Stratum]:
        """Expand nodes until none is open."""
        for path in sorted(self.open, reverse=True):
            self._submit(runner, path)
        while self.open:
            progress.report("segments", len(self.finished), len(self.finished) + len(self.open))
            path, expansion = runner.collect()
            children = {(*path, i): child for i, child in enumerate(expansion.children)}
            self.finished[path] = expansion.strata
            self.basis = self.basis or expansion.basis
            self.open.update(children)
            del self.open[path]
            for child in reversed(children):
                self._submit(runner, child)
        return self.strata()

    def minimal_basis(self, runner: Runner) -> Minimised:
        """Return a minimal basis, and the polynomials that were dropped on the way to it."""
        found = self.explore(runner)
        if self.algorithm == "ksw":
            runner.submit(None, _minimise_ksw, found)
        else:
            runner.submit(None, _minimise, found, self.basis, self._check(runner, found))
        return runner.collect()[1]

    def system(self, runner: Runner) -> list[Piece]:
        """Return KSW's own branches, or the compact system of the minimal basis."""
        found = self.explore(runner)
        if self.algorithm == "ksw":
            return self.finished_pieces()
        runner.submit(None, _compact, found, self.basis, self._check(runner, found))
        return runner.collect()[1]

    def _check(self, runner: Runner, found: Sequence[Stratum]) -> Supports:
        """Let several workers find the goals that need no lift. One worker gains nothing."""
        known: Supports = {}
        if runner.width > 1 and self.basis is not None:
            numbered = [(i, stratum._replace(forms=None)) for i, stratum in enumerate(found)]
            shares = [share for k in range(runner.width) if (share := numbered[k :: runner.width])]
            for share in shares:
                runner.submit(None, _supports, share, self.basis)
            for _ in shares:
                known |= runner.collect()[1]
        return known


def ideal_basis(problem: Problem, known: Parcel[list[Poly]] | None = None) -> list[Poly]:
    """Return the reduced basis of I, or nothing if it may cost more than the whole segment."""
    if known is not None:
        return known.open()
    if problem.cell is None:
        return []
    if problem.cell.variety.basis and engines.is_large(problem.generators):
        return []
    return strata.basis_on(problem, problem.ring.space, strata.first_engine(problem))[0]


def _supports(
    problem: Problem, share: Sequence[tuple[int, Stratum]], basis: Parcel[list[Poly]]
) -> Supports:
    pool = problem.ring.members([*problem.generators, *basis.open()])
    known: Supports = {}
    for i, stratum in share:
        for j, t in enumerate(stratum.monomials):
            used = support(Goal(stratum.cell, t), pool)
            if not isinstance(used, Goal):
                known[i, j] = [k for k, member in enumerate(pool) if member in used]
    return known


def _minimise(
    problem: Problem, found: Sequence[Stratum], known: Parcel[list[Poly]] | None, checked: Supports
) -> Minimised:
    basis = ideal_basis(problem, known)
    start = problem.ring.members([*problem.generators, *basis])
    supports = {goal: {start[k] for k in used} for goal, used in checked.items()}
    pool, coverage = complete(problem, found, start, basis, supports)
    kept, dropped = split_off(pool, coverage.without_redundant(pool))
    return split_off(pool, coverage.shortened(kept, dropped))


def _minimise_ksw(problem: Problem, found: Sequence[Stratum]) -> Minimised:
    pieces = [ksw.piece_of(stratum) for stratum in found]
    pool = members_of(pieces)
    return split_off(pool, minimal_members(pieces, pool))


def split_off(pool: Sequence[Member], kept: list[Member]) -> Minimised:
    """Return the kept members, and the rest of the pool."""
    return kept, [member for member in pool if member not in kept]


def _compact(
    problem: Problem, found: Sequence[Stratum], known: Parcel[list[Poly]] | None, checked: Supports
) -> list[Piece]:
    return compact_system(problem.cell, _minimise(problem, found, known, checked)[0])
