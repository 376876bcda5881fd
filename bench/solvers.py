"""How each solver is started, and how its answer is read."""

import json
import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bench import BenchError, process
from bench.process import Finished
from bench.results import Run

_NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
# toulbar2's energies and CBC's bounds are printed with three decimals.
_THREE_DECIMALS = 2e-3
_SHORT_RUN = 0.5
_MOST_REPEATS = 21


@dataclass(frozen=True)
class Solver:
    command: Callable[[Path, float], list[str]]  # From the file and the time limit.
    read: Callable[[Finished], Run]  # Says "timeout" of any answer that is not a proof.
    grace: float = 0  # How long after the limit it may take to stop by itself.

    def once(self, file: Path, limit: float, memory_mb: int) -> Run:
        done = process.run(self.command(file, limit), limit + self.grace, memory_mb)
        run = replace(self.read(done), peak_mb=done.peak_mb)
        if run.proved and done.code != 0 and self.read is read_trailbound:
            return Run("error", done.seconds, message=done.complaint())
        if run.proved and run.seconds > limit:
            return replace(run, status="timeout", bound=run.cost)
        # A solver that counts its own time may stop a little early.
        if not run.proved and done.code != 0 and done.seconds < 0.9 * limit:
            return Run("error", done.seconds, message=done.complaint())
        return run

    def measure(self, file: Path, limit: float, memory_mb: int) -> Run:
        """A short run is repeated, and takes the median of the repeats' times."""
        run = self.once(file, limit, memory_mb)
        if not run.proved and run.status != "error" and run.seconds < 0.5 * limit:
            return replace(run, status="error", message="it stopped early with no proof")
        if not run.proved or run.seconds >= _SHORT_RUN:
            return run
        times: list[float] = []
        spent = 0.0
        while len(times) < 3 or (spent < _SHORT_RUN and len(times) < _MOST_REPEATS):
            done = process.run_bare(self.command(file, limit), limit + self.grace, memory_mb)
            again = self.read(done)
            if again.proved and again.contradicts(run):
                message = f"cost {run.cost} in one run, and {again.cost} in another"
                return replace(run, status="error", message=message)
            if not again.proved and done.code != 0 and done.seconds < 0.9 * limit:
                return Run("error", done.seconds, message=done.complaint())
            times.append(again.seconds if again.proved else limit)
            spent += done.seconds
        return replace(run, seconds=statistics.median(times))


def _last(pattern: str, text: str) -> float | None:
    """The number in the pattern's last match. An integer stays exact."""
    matches = re.findall(pattern.replace("#", _NUMBER), text, re.MULTILINE)
    if not matches:
        return None
    return int(matches[-1]) if matches[-1].lstrip("-").isdecimal() else float(matches[-1])


def _count(pattern: str, text: str) -> int | None:
    number = _last(pattern, text)
    return None if number is None else int(number)


def read_trailbound(done: Finished) -> Run:
    try:
        answer = json.loads(done.output)
    except ValueError:
        return Run("timeout", done.seconds)
    proved = answer.get("status") in ("optimal", "infeasible")
    cost, bound = answer.get("cost"), answer.get("bound")
    return Run(
        answer["status"] if proved else "timeout",
        done.seconds,
        cost,
        bound,
        tolerance=1e-6 if isinstance(cost, float) or isinstance(bound, float) else 0,
        nodes=answer.get("nodes"),
        backtracks=answer.get("backtracks"),
    )


def read_toulbar2(done: Finished) -> Run:
    text = done.output
    run = Run("timeout", done.seconds, nodes=_count(r"# nodes", text))
    if re.search(r"^Optimum: ", text, re.MULTILINE):
        run.status = "optimal"
    elif re.search(r"^No solution", text, re.MULTILINE) and "imit" not in text:
        run.status = "infeasible"
    if " energy: " in text:
        # Its bounds on a probabilistic model are in units of its own.
        run.cost, run.tolerance = _last(r" energy: #", text), _THREE_DECIMALS
    else:
        run.cost = _last(r"^(?:Optimum|New solution): #", text)
        if run.cost is not None:
            run.bound = _last(r"^Optimality gap: \[#,", text)
    return run


def read_pytoulbar2(done: Finished) -> Run:
    return replace(read_toulbar2(done), seconds=_last(r"^charged #", done.errors) or done.seconds)


def read_cbc(done: Finished) -> Run:
    text = done.output
    run = Run("timeout", done.seconds, tolerance=_THREE_DECIMALS)
    run.cost = _last(r"^(?:Objective value:|Optimal - objective value)\s+#", text)
    run.bound = _last(r"^(?:Lower|Upper) bound:\s+#", text)
    run.nodes = _count(r"^Enumerated nodes:\s+#", text)
    if "Result - Optimal solution found" in text:
        run.status = "optimal"
    elif re.search(r"^(Result - .*|Problem is |Pre-processing says )infeasible", text, re.M):
        run.status, run.cost = "infeasible", None
    return run


def read_worker(done: Finished) -> Run:
    try:
        return Run(**json.loads(done.output), tolerance=_THREE_DECIMALS)
    except ValueError:
        return Run("timeout", done.seconds)


def trailbound(program: Sequence[str], flags: Sequence[str], verb: str = "solve") -> Solver:
    """`program` is our binary, after any launcher such as mpirun."""

    def command(file: Path, limit: float) -> list[str]:
        return [*program, verb, str(file), "--json", "--quiet", "--time-limit", str(limit), *flags]

    return Solver(command, read_trailbound, grace=2)


def worker(python: str, name: str, *arguments: object) -> list[str]:
    return [python, "-m", f"bench.workers.{name}", *map(str, arguments)]


def peers(side: str, python: str) -> dict[str, Solver]:
    def in_python(name: str, read: Callable[[Finished], Run]) -> Solver:
        return Solver(lambda file, limit: worker(python, name, file, limit), read, grace=10)

    if side == "toulbar2":
        toulbar2 = process.require("toulbar2", "toulbar2")
        return {
            "toulbar2": Solver(lambda file, _: [toulbar2, str(file)], read_toulbar2),
            "pytoulbar2": in_python("toulbar2", read_pytoulbar2),
        }
    cbc = process.require("cbc", "coinor-cbc")
    return {
        "cbc": Solver(lambda file, _: [cbc, str(file), "solve"], read_cbc),
        "highs": in_python("highs", read_worker),
        "cpsat": in_python("cpsat", read_worker),
    }


def versions(side: str, python: str) -> list[str]:
    """The side's solvers with their versions. Fails if one is not installed."""

    def version(name: str, *command: str) -> str:
        done = process.run_bare(command, 30, 4096)
        number = re.search(r"\d+\.\d+(\.\d+)+", done.output)
        if number is None:
            raise BenchError(f"{name} does not run: {done.complaint()}")
        return f"{name} {number[0]}"

    def package(name: str) -> str:
        program = f"from importlib.metadata import version; print(version('{name}'))"
        return version(name, python, "-c", program)

    if side == "toulbar2":
        return [version("toulbar2", "toulbar2"), package("pytoulbar2")]
    return [version("CBC", "cbc", "-quit"), package("highspy"), package("ortools")]
