"""Where the Python tests find the sources, and what Bazel built from them."""

import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "bazel-bin/python/site"))


@pytest.fixture(scope="session")
def root():
    return ROOT
