"""Lets setuptools build the Python package's native module, with Bazel."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BazelBuild(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        packages = '"${build_packages[@]}" "${python_packages[@]}"'
        need = f"source scripts/packages.sh && need_packages {packages}"
        subprocess.run(["bash", "-c", need], cwd=ROOT, check=True)
        build = ["build", "//python:_core.so", f"--repo_env=TRAILBOUND_PYTHON={sys.executable}"]
        # pip often builds in a copy that it then deletes, so no server or output may stay behind.
        with tempfile.TemporaryDirectory() as scratch:
            bazel = ["bazel", "--batch", f"--output_base={scratch}/output"]
            subprocess.run([*bazel, *build, f"--symlink_prefix={scratch}/"], cwd=ROOT, check=True)
            module = Path(self.get_ext_fullpath(extension.name))
            module.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(f"{scratch}/bin/python/_core.so", module)


setup(ext_modules=[Extension("trailbound._core", [])], cmdclass={"build_ext": BazelBuild})
