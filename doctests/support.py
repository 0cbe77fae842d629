"""Small helpers that several test files share."""

import os
import subprocess
import sys
from concurrent.futures import Executor, Future
from pathlib import Path

import pytest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from benchmarks.systems import available
from sage_mcgb import examples
from sage_mcgb.strategy import overridden

ROOT = Path(__file__).parents[1]
IS_PASSAGEMATH = "sage.all" not in sys.modules and "sage.all__sagemath_singular" in sys.modules
NO_CORPUS = "the corpus is missing from ../shared/corpus"


def tower(parameters, variables, order="lex", field=QQ):
    inner = PolynomialRing(field, len(parameters.split(",")), parameters, order=order)
    return PolynomialRing(inner, len(variables.split(",")), variables, order=order)


def monic(p):
    return p * (1 / p.lc().lc())


def set_key(polys):
    """Order sets of polynomials of K[U][X] by their monomials, from the largest down."""

    def key(p):
        return sorted(((t, m) for c, t in p for m in c.monomials()), reverse=True)

    return sorted(map(key, polys), reverse=True)


def each_system(*tiers):
    """Run a test on the systems of some tiers: those of the corpus, or else the built-in examples.

    The tests of one system go to one worker, where they share the reference results. Those of the
    tiers above "quick" are long.
    """

    def marks(system):
        is_long = system.tier != "quick"
        return [pytest.mark.xdist_group(system.name), *([pytest.mark.long] if is_long else [])]

    chosen = [pytest.param(s, id=s.name, marks=marks(s)) for s in available(*tiers)]
    return pytest.mark.parametrize(
        "system", chosen or [pytest.param(None, marks=pytest.mark.skip(reason=NO_CORPUS))]
    )


def python(*arguments, env=(), **options):
    """Run this Python, with the checkout on its path."""
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path} | dict(env)
    return subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, text=True, **options
    )


def fast_paths():
    """Take the paths that are meant for large input on all input."""
    return overridden(
        large_from_terms=0,
        simple_up_to_weight=0,
        costly_from_terms=0,
        modular_lifts_from_words=0,
        tags_up_to_terms=0,
    )


ARM = examples.ideal("s12")


# The first Gröbner basis of the cyclic 9-roots takes far longer than any test.
ENDLESS = [
    " + ".join("*".join(f"x{(i + j) % 9}" for j in range(k)) for i in range(9)) for k in range(1, 9)
] + ["x0*x1*x2*x3*x4*x5*x6*x7*x8 - a"]


class Failing(Executor):
    """Runs some tasks, and then behaves like a pool whose workers have died."""

    def __init__(self, tasks):
        self.left = tasks

    def submit(self, function, *arguments):
        future, self.left = Future(), self.left - 1
        if self.left < 0:
            future.set_exception(OSError("the worker is gone"))
        else:
            future.set_result(function(*arguments))
        return future
