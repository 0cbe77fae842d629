"""Pickle public objects by the names of their classes, so that no pickle depends on the layout of the package.

The one function that a pickle calls is ``sage_mcgb._unpickle``. Releases up to 1.2 named modules of their own, and a table
keeps those paths alive.
"""

from __future__ import annotations

import copyreg
import sys
from collections.abc import Callable, Mapping
from functools import partial
from types import ModuleType
from typing import Any

from ..core.frame import NamedPoint
from ..showing.explanation import Explanation

_CLASSES: dict[str, Any] = {}

#: For each module that an old pickle may name, the names in it.
_OLD_PATHS = {
    "_base": "_restore",
    "bounds": "Bounds",
    "branch": "Branch",
    "by_cases": "ByCases",
    "counts": "SolutionCounts count_solutions",
    "cover": "GroebnerCover",
    "divisors": "parametric_gcd",
    "family": "SolutionCase SolutionFamily",
    "io": "",
    "io.explanation": "Explanation",
    "io.values": "NamedPoint",
    "loci": "Locus LocusComponent envelope locus",
    "matrices": "parametric_jordan_type parametric_smith_form",
    "minimal": "MinimalCGB",
    "multiplicities": "local_multiplicity milnor_number tjurina_number",
    "rank": "Ranks _ranks parametric_rank",
    "real_cases": "RealCase RealCases",
    "segment": "ParametricSegment SegmentUnion",
    "semialgebraic": "SemialgebraicSet eliminate_quantifiers",
    "solutions": "ParametricSolutions generic_solution solve_parametric",
    "system": "ComprehensiveGroebnerSystem generic_branch",
    "unfinished": "ComputationTimeout UnfinishedComputation WorkerError",
    "verdict": "Verdict verify_basis",
    "witness": "Counterexample LeastWitness NotComprehensiveError Witness",
}


def public_class(name: str) -> Any:
    """Return a public class by its name.

    Apart from pickles, this serves the few results that are of a class further up: a stopped computation gives
    segments, and the methods that a basis shares with a system give systems.
    """
    return _CLASSES[name]


def _unpickle(kind: str | type, *state: object) -> object:
    """Rebuild an object. A class that a user has derived from ours stands for itself."""
    found: Any = _CLASSES[kind] if isinstance(kind, str) else kind
    return found._unpickled(*state) if hasattr(found, "_unpickled") else found(*state)


_unpickle.__module__ = "sage_mcgb"


def reduced(kind: type, *state: object) -> tuple[Callable[..., Any], tuple[object, ...]]:
    """Return what ``__reduce__`` must, for an object of a class that some state rebuilds."""
    return _unpickle, (kind.__name__ if _CLASSES.get(kind.__name__) is kind else kind, *state)


def register(namespace: Mapping[str, object]) -> None:
    """Make the names of the package known to new pickles, and under their old paths to old ones."""
    known = {**namespace, "NamedPoint": NamedPoint, "Explanation": Explanation}
    _CLASSES.update({name: value for name, value in known.items() if isinstance(value, type)})
    known |= {"_restore": _unpickle, "_ranks": partial(_unpickle, "Ranks")}
    for path, names in _OLD_PATHS.items():
        stand_in = sys.modules[f"sage_mcgb.{path}"] = ModuleType(f"sage_mcgb.{path}")
        vars(stand_in).update({name: known[name] for name in names.split()}, __path__=[])
    copyreg.pickle(NamedPoint, lambda point: reduced(NamedPoint, dict(point)))
    copyreg.pickle(Explanation, lambda text: reduced(Explanation, str(text)))
