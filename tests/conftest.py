"""Settings and fixtures for the whole suite."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("support")

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

_common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=100, derandomize=True, **_common)
# `pytest --hypothesis-profile thorough` draws fresh cases, and many more of them.
settings.register_profile("thorough", max_examples=3000, derandomize=False, **_common)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def data():
    """The folder of real sequences, which is kept outside the repository."""
    if not DATA.is_dir():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"the folder of real sequences is missing: {DATA}")
    return DATA
