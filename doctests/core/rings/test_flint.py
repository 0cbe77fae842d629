"""python-flint brings a FLINT of its own, and Sage has another."""

from importlib.util import find_spec

import pytest
from support import python

_COUNT = """
from sage_mcgb.core.rings import flint as ours
print(list(count_solutions("x^5 + a*x*y + y + 1, y^4 + x*y^2 + a*x + 2", "a"))[0], bool(ours.library()))
"""
_PACKAGE = "from sage_mcgb import count_solutions"
pytestmark = pytest.mark.skipif(not find_spec("flint"), reason="python-flint is not installed")


def test_it_is_used_beside_the_flint_of_sage():
    """The curves have no common point at infinity, so they meet in Bézout's 5·4 points."""
    done = python("-c", _PACKAGE + _COUNT, timeout=120)
    assert done.stdout == "20 True\n", done.stderr


@pytest.mark.parametrize("imports", [("import flint", _PACKAGE), (_PACKAGE, "import flint")])
def test_the_session_may_have_imported_it(imports):
    done = python("-c", "\n".join(imports) + _COUNT, timeout=120)
    assert done.stdout.startswith("20 "), done.stderr
