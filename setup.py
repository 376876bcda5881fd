"""Lets setuptools build the native module and the command, with Bazel. It installs no tools."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import SetupError

ROOT = Path(__file__).resolve().parent
HEADERS = {
    "Boost": "boost/container/small_vector.hpp",
    "bzip2": "bzlib.h",
    "RapidJSON": "rapidjson/writer.h",
}
PACKAGES = {"Abseil": "absl_statusor", "Clp": "clp", "liblzma": "liblzma", "zlib": "zlib"}


def from_scripts(command: str) -> str:
    script = f"source scripts/packages.sh && {command}"
    return os.fsdecode(subprocess.check_output(["bash", "-c", script], cwd=ROOT))


def build_environment() -> dict[str, str]:
    """Ours, with the conda environment that scripts/run made, where there is one."""
    entries = from_scripts("use_packages && env -0").split("\0")
    variables = dict(entry.split("=", 1) for entry in entries if entry)
    return variables | {"TRAILBOUND_PYTHON": sys.executable}


def missing(environment: dict[str, str]) -> list[str]:
    def succeeds(*command: str, text: str = "") -> bool:
        done = subprocess.run(command, input=text, env=environment, text=True, capture_output=True)
        return done.returncode == 0

    compiler = environment.get("CC", "gcc")
    pkg_config = environment.get("PKG_CONFIG", "pkg-config")
    tools = ["bazel", compiler, pkg_config]
    absent = [tool for tool in tools if not shutil.which(tool, path=environment.get("PATH"))]
    if pkg_config not in absent:
        absent += [name for name, file in PACKAGES.items() if not succeeds(pkg_config, file)]
    if compiler not in absent:
        folders = environment.get("PKG_CONFIG_PATH", "").split(":")
        preprocess = [compiler, "-E", "-xc++", "-", *(f"-I{f}/../../include" for f in folders if f)]
        for name, header in {"a C++ compiler": "version", **HEADERS}.items():
            if not succeeds(*preprocess, text=f"#include <{header}>"):
                absent.append(name)
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        absent.append("Python's headers")
    return absent


class BazelBuild(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        environment = build_environment()
        if absent := missing(environment):
            debian = from_scripts('echo -n "${build_packages[@]}"')
            raise SetupError(
                f"building trailbound needs what is missing here: {', '.join(absent)}.\n"
                f"On Debian 12, as root: apt-get install {debian} python3-dev\n"
                "On any Linux, with micromamba or conda and no root: export TRAILBOUND_PACKAGES="
                "conda, run `scripts/run --version` in a checkout, and then pip again."
            )
        module = Path(self.get_ext_fullpath(extension.name))
        outputs = {"python/_core.so": module, "cli/trailbound": module.parent / "bin/trailbound"}
        # pip often builds in a copy that it then deletes, so no server or output may stay behind.
        with tempfile.TemporaryDirectory() as scratch:
            bazel = ["bazel", "--batch", f"--output_base={scratch}/output", "build"]
            bazel += [f"--symlink_prefix={scratch}/", "//python:_core.so", "//cli:trailbound"]
            subprocess.run(bazel, cwd=ROOT, env=environment, check=True)
            for built, target in outputs.items():
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(Path(scratch, "bin", built), target)
                target.chmod(0o755)


setup(ext_modules=[Extension("trailbound._core", [])], cmdclass={"build_ext": BazelBuild})
