"""Turn the outcome of a resumed computation into what the interrupted call would have returned."""

from __future__ import annotations

from typing import Any

from ._base.computation import Computation
from .branch import Branch
from .counts import SolutionCounts
from .cover import GroebnerCover
from .family import SolutionCase
from .minimal import MinimalCGB
from .rank import _Ranks
from .semialgebraic import SemialgebraicSet
from .solutions import ParametricSolutions
from .system import ComprehensiveGroebnerSystem
from .verdict import Verdict


def result_of(computation: Computation, outcome: Any) -> Any:
    """Return the public object for the goal of a finished computation."""
    problem, goal, candidate = computation.problem, computation.goal, computation.candidate
    if goal == "solutions":
        return ParametricSolutions(problem, outcome)
    if goal == "generic solution":
        return SolutionCase(problem.frame, outcome[0].case(), problem.has_inequalities)
    if goal.endswith("counts"):
        return SolutionCounts(problem, outcome, goal)
    if goal == "real set":
        return SemialgebraicSet._of(
            problem.ring, outcome[0].formula, problem.notes, problem.declared
        )
    if goal == "ranks":
        return _Ranks(problem.frame, outcome).as_dict()
    if goal == "generic branch":
        return Branch(problem.frame, outcome[0], problem)
    if goal == "verdict":
        return Verdict(problem, candidate, outcome)
    system = GroebnerCover if "cover" in goal else ComprehensiveGroebnerSystem
    if goal.endswith("of candidate"):
        return system._of_candidate(problem, candidate, *outcome)
    found = MinimalCGB._of(problem, *outcome) if goal == "basis" else system._of(problem, outcome)
    found._solvable = computation.solvable()
    return found
