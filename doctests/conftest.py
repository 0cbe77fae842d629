"""Settings for all tests. Importing the package loads Sage, which must come before its modules."""

from hypothesis import HealthCheck, settings

import sage_mcgb  # noqa: F401

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
