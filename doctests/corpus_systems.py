"""The systems of the corpus by name, and their bases, which several test files share."""

from functools import cache

import pytest
from support import NO_CORPUS

from benchmarks.systems import built_in, corpus
from sage_mcgb import MinimalCGB

SYSTEMS = {system.name: system for system in corpus() or built_in()}


needs_corpus = pytest.mark.skipif(not corpus(), reason=NO_CORPUS)


@cache
def default(name):
    return MinimalCGB(SYSTEMS[name].polynomials())
