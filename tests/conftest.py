"""Where the Python tests find the sources, and what Bazel built from them."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "bazel-bin/python/site"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def checkout():
    """Under Bazel, `root` holds only links to a test's data, and this is where they lead."""
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def minizinc(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("minizinc")
    solver = json.loads((root / "packaging/minizinc/trailbound.msc").read_text())
    solver["executable"][0] = str(root / "bazel-bin/cli/trailbound")
    solver["mznlib"] = str(root / "packaging/minizinc/library")
    (folder / "trailbound.msc").write_text(json.dumps(solver))

    def call(*words, text=None, code=0):
        if text is not None:
            (folder / "model.mzn").write_text(text)
            words += (folder / "model.mzn",)
        command = ["minizinc", "--solver", folder / "trailbound.msc", *words]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done.stderr if code else done.stdout

    return call
