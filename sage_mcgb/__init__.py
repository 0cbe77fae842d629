"""Comprehensive Gröbner systems and minimal comprehensive Gröbner bases for SageMath.

The public interface is the names below and :mod:`sage_mcgb.examples`. Everything else is private.
"""

from .core.rings.startup import load_sage

load_sage()

from . import examples
from .bounds import Bounds
from .branch import Branch
from .by_cases import ByCases
from .counts import SolutionCounts, count_solutions
from .cover import GroebnerCover
from .divisors import parametric_gcd
from .family import SolutionCase, SolutionFamily
from .loci import Locus, LocusComponent, envelope, locus
from .matrices import parametric_jordan_type, parametric_smith_form
from .minimal import MinimalCGB
from .multiplicities import local_multiplicity, milnor_number, tjurina_number
from .rank import Ranks, parametric_rank
from .reading.misreads import AmbiguousInputWarning
from .real_cases import RealCase, RealCases
from .segment import ParametricSegment, SegmentUnion
from .semialgebraic import SemialgebraicSet, eliminate_quantifiers
from .solutions import ParametricSolutions, generic_solution, solve_parametric
from .system import ComprehensiveGroebnerSystem, generic_branch
from .unfinished import ComputationTimeout, UnfinishedComputation, WorkerError
from .verdict import Verdict, verify_basis
from .witness import Counterexample, LeastWitness, NotComprehensiveError, Witness

__version__ = "1.2.0"

__all__ = [
    "AmbiguousInputWarning",
    "Bounds",
    "Branch",
    "ByCases",
    "ComprehensiveGroebnerSystem",
    "ComputationTimeout",
    "Counterexample",
    "GroebnerCover",
    "LeastWitness",
    "Locus",
    "LocusComponent",
    "MinimalCGB",
    "NotComprehensiveError",
    "ParametricSegment",
    "ParametricSolutions",
    "Ranks",
    "RealCase",
    "RealCases",
    "SegmentUnion",
    "SemialgebraicSet",
    "SolutionCase",
    "SolutionCounts",
    "SolutionFamily",
    "UnfinishedComputation",
    "Verdict",
    "Witness",
    "WorkerError",
    "count_solutions",
    "eliminate_quantifiers",
    "envelope",
    "examples",
    "generic_branch",
    "generic_solution",
    "local_multiplicity",
    "locus",
    "milnor_number",
    "parametric_gcd",
    "parametric_jordan_type",
    "parametric_rank",
    "parametric_smith_form",
    "solve_parametric",
    "tjurina_number",
    "verify_basis",
]
