"""Comprehensive Gröbner systems and minimal comprehensive Gröbner bases for SageMath.

The public interface is the names below and :mod:`sage_mcgb.examples`. Everything else is private.
"""

from .core.rings.startup import load_sage

load_sage()

from . import examples
from .algebra.divisors import parametric_factor, parametric_gcd
from .algebra.functions import evaluate_by_cases
from .algebra.loci import Locus, LocusComponent, envelope, locus
from .algebra.matrices import parametric_jordan_type, parametric_smith_form
from .algebra.multiplicities import local_multiplicity, milnor_number, tjurina_number
from .algebra.parametric_matrix import ParametricMatrix
from .algebra.rank import Ranks, parametric_rank
from .bases.branch import Branch
from .bases.cover import GroebnerCover
from .bases.minimal import MinimalCGB
from .bases.system import ComprehensiveGroebnerSystem, generic_branch
from .bases.verdict import Verdict, verify_basis
from .bases.witness import Counterexample, LeastWitness, NotComprehensiveError, Witness
from .calls import pickles as _pickles
from .calls.stopped import ComputationTimeout, UnfinishedComputation, WorkerError
from .reading.misreads import AmbiguousInputWarning
from .sets.bounds import Bounds
from .sets.constructible import ParametricSegment, SegmentUnion
from .sets.semialgebraic import SemialgebraicSet
from .solving.counts import SolutionCounts, count_solutions
from .solving.family import SolutionCase, SolutionFamily
from .solving.quantifiers import eliminate_quantifiers
from .solving.real_cases import RealCase, RealCases
from .solving.real_families import RealFamilies
from .solving.solutions import ParametricSolutions, generic_solution, solve_parametric
from .values.by_cases import ByCases

__version__ = "1.3.0"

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
    "ParametricMatrix",
    "ParametricSegment",
    "ParametricSolutions",
    "Ranks",
    "RealCase",
    "RealCases",
    "RealFamilies",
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
    "evaluate_by_cases",
    "examples",
    "generic_branch",
    "generic_solution",
    "local_multiplicity",
    "locus",
    "milnor_number",
    "parametric_factor",
    "parametric_gcd",
    "parametric_jordan_type",
    "parametric_rank",
    "parametric_smith_form",
    "solve_parametric",
    "tjurina_number",
    "verify_basis",
]


_pickles.register({name: globals()[name] for name in __all__})
_unpickle = _pickles._unpickle


def __dir__() -> list[str]:
    """Offer the public names alone for completion."""
    return __all__
