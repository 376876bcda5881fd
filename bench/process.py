"""Runs one command under a time limit and a memory cap, and measures it."""

import contextlib
import os
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from bench import BenchError

ROOT = Path(__file__).absolute().parent.parent
_ENVIRONMENT = {
    **os.environ,
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONPATH": str(ROOT),
}
_stopping = threading.Event()
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Finished:
    code: int
    output: str
    errors: str
    seconds: float
    peak_mb: float | None = None

    def complaint(self) -> str:
        """The last thing that a failed command said."""
        lines = (self.errors.strip() or self.output.strip()).splitlines()
        return f"exit code {self.code}: {lines[-1][:200] if lines else 'no output'}"


def require(program: str, package: str) -> str:
    path = shutil.which(program)
    if path is None:
        raise BenchError(f"{program} is not installed: apt-get install {package}")
    return path


def in_parallel(
    work: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int
) -> Iterator[_Result]:
    """Results as they finish. After a failure or Ctrl-C, every job gives up at its next run."""
    try:
        with ThreadPoolExecutor(jobs) as pool:
            try:
                for future in as_completed([pool.submit(work, item) for item in items]):
                    yield future.result()
            except BaseException:
                _stopping.set()
                pool.shutdown(cancel_futures=True)
                raise
    finally:
        _stopping.clear()


def _cap_memory(pid: int, memory_mb: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        resource.prlimit(pid, resource.RLIMIT_AS, (memory_mb << 20, memory_mb << 20))


def _peak_mb(pid: int) -> float | None:
    """A child's peak so far, unless it has ended."""
    peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(peak[1]) / 1024 if peak else None


def run_bare(command: Sequence[str], seconds: float, memory_mb: int) -> Finished:
    """Times the command with no wrapper, whose start-up would swamp a run of a millisecond."""
    if _stopping.is_set():
        raise KeyboardInterrupt
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, env=_ENVIRONMENT
        ) as child:
            _cap_memory(child.pid, memory_mb)
            # A wait with a timeout polls, which would blur the time.
            alarm = threading.Timer(seconds, child.kill)
            alarm.start()
            try:
                code = child.wait()
                elapsed = time.perf_counter() - start
            finally:
                alarm.cancel()
        if _stopping.is_set():
            raise KeyboardInterrupt  # Ctrl-C cut the command short, so this is no measurement.
        output.seek(0)
        errors.seek(0)
        texts = [stream.read().decode(errors="replace") for stream in (output, errors)]
    return Finished(code, texts[0], texts[1], elapsed)


def run_until(prefix: str, command: Sequence[str], seconds: float, memory_mb: int) -> Finished:
    """Measures the command up to its first line that starts with `prefix`, and ends it there.

    The code is 0 if that line came.
    """
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=_ENVIRONMENT,
        errors="replace",
    ) as child:
        _cap_memory(child.pid, memory_mb)
        alarm = threading.Timer(seconds, child.kill)
        alarm.start()
        line = ""
        try:
            for line in child.stdout or ():
                if line.startswith(prefix):
                    return Finished(0, line, "", time.perf_counter() - start, _peak_mb(child.pid))
            return Finished(child.wait() or 1, line, "", time.perf_counter() - start)
        finally:
            alarm.cancel()
            child.kill()


def run(command: Sequence[str], seconds: float, memory_mb: int) -> Finished:
    """Also measures peak memory. At the limit the command gets SIGINT, and soon after SIGKILL.

    A child of this process would start with Python's peak as its own, so GNU time starts it.
    """
    with tempfile.NamedTemporaryFile("r") as peak:
        wrappers = [
            *(require("time", "time"), "--quiet", "--format=%M", f"--output={peak.name}"),
            *(require("prlimit", "util-linux"), f"--as={memory_mb << 20}", "--core=0"),
            *("timeout", "--foreground", "--signal=INT", "--kill-after=0.5", f"{seconds:.4f}"),
        ]
        done = run_bare([*wrappers, *command], seconds + 30, memory_mb)
        kilobytes = peak.read().strip()
    peak_mb = int(kilobytes) / 1024 if kilobytes else None
    return Finished(done.code, done.output, done.errors, done.seconds, peak_mb)


def median(name: str, measure: Callable[[], Finished], repeats: int) -> tuple[float, float]:
    """The median seconds and peak megabytes of a command that must succeed."""
    runs = []
    for _ in range(repeats):
        done = measure()
        if done.code != 0:
            raise BenchError(f"{name}: after {done.seconds:.3g} s, {done.complaint()}")
        runs.append(done)
    return (
        statistics.median(done.seconds for done in runs),
        statistics.median(done.peak_mb or 0 for done in runs),
    )
