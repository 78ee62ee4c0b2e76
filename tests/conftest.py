"""Settings and fixtures for the whole suite."""

import os
import subprocess
import sys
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


@pytest.fixture(scope="session")
def with_plugin(tmp_path_factory):
    """The environment of a process that finds the example plugin, installed without the network."""
    site = tmp_path_factory.mktemp("site")
    example = Path(__file__).resolve().parents[1] / "examples" / "seqkit-edlib"
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    install = [sys.executable, "-m", "pip", "install", *offline, "--no-cache-dir"]
    subprocess.run([*install, "--target", site, example], check=True)
    paths = [str(site), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths), "SEQKIT_NO_PLUGINS": ""}
