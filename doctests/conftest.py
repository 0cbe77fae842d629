"""Settings for all tests. Importing the package loads Sage, which must come before its modules."""

from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

from sage_mcgb.strategy import overridden

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def override():
    """Return a function that changes the strategy until the test ends."""
    with ExitStack() as stack:
        yield lambda **changes: stack.enter_context(overridden(**changes))


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the tests that are marked long")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--long", default=False):  # an older pytest reads this file too late
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("long")])
        items[:] = [item for item in items if not item.get_closest_marker("long")]
