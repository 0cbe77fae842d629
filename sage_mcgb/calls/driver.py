"""The one way in which every public call has its question answered."""

from __future__ import annotations

from typing import Any

from ..core.problem import Problem
from ..execution.limits import Limits
from ..execution.tree import Tree
from .computation import Computation
from .question import Question, Result
from .stopped import keeping_the_work


def answer(question: Question[Any, Any, Any, Result], problem: Problem, limits: Limits) -> Result:
    """Answer a question within some limits, or raise the error that holds the work so far."""
    computation = Computation(question, problem, Tree.of(question.roots(problem)))
    with keeping_the_work(computation):
        return computation.run(limits)
