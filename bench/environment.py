"""What the commands run on: our binary, the virtual environment of the PyPI peers, the machine."""

import argparse
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

from bench import BenchError
from bench.process import ROOT


def positive(text: str) -> float:
    if not 0 < float(text) < 1e9:
        raise argparse.ArgumentTypeError("must be a positive number")
    return float(text)


def count(text: str) -> int:
    positive(text)
    return int(text)


def add_solver_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--binary",
        type=Path,
        default=ROOT / "bazel-bin/cli/trailbound",
        help="our binary (default: the one that Bazel built)",
    )
    add_memory_argument(parser)


def add_memory_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--memory", type=count, default=4096, metavar="MB", help="cap on each run (default: 4096)"
    )


def add_package_arguments(parser: argparse.ArgumentParser) -> None:
    """For a command that solves through our Python package."""
    parser.add_argument(
        "--site",
        type=Path,
        default=ROOT / "bazel-bin/python/site",
        help="the folder of our Python package (default: Bazel's, or else an installed one)",
    )
    add_memory_argument(parser)
    add_venv_argument(parser)


def add_venv_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--venv",
        type=Path,
        help="a virtual environment that has bench/requirements.txt (default: make one in the "
        "user's cache folder)",
    )


def executable(binary: Path) -> str:
    if not (binary.is_file() and os.access(binary, os.X_OK)):
        raise BenchError(f"{binary}: no such program; run bazel build //cli:trailbound")
    return str(binary.resolve())


def peers_python(venv: Path | None) -> str:
    """The interpreter of `venv`, or else of our own environment, which is set up on first use."""
    if venv is not None:
        if not (venv / "bin/python").exists():
            raise BenchError(f"{venv}: not a virtual environment")
        return str(venv.absolute() / "bin/python")
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    venv = cache / "trailbound/bench-venv"
    python = str(venv / "bin/python")
    wanted, installed = ROOT / "bench/requirements.txt", venv / "requirements.txt"
    if not installed.exists() or installed.read_text() != wanted.read_text():
        print(f"Installing {', '.join(wanted.read_text().split())} in {venv}", file=sys.stderr)
        try:
            subprocess.run([sys.executable, "-m", "venv", venv], check=True)
            subprocess.run([python, "-m", "pip", "install", "-q", "-r", wanted], check=True)
        except subprocess.CalledProcessError as error:
            raise BenchError(f"could not set up {venv}; is python3-venv installed?") from error
        installed.write_text(wanted.read_text())
    return python


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores"
