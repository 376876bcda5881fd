"""What a comparison measured, its JSON file, and whether its solvers agree."""

import itertools
import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path

from bench import BenchError

OURS = "trailbound"
# A side is timed by the fastest of its solvers on each file. They run in this order.
SIDES = {
    OURS: (OURS,),
    "toulbar2": ("toulbar2", "pytoulbar2"),
    "mip": ("cbc", "highs", "cpsat"),
    "versus": ("versus",),
}


@dataclass
class Run:
    """One solver on one file. `cost` and `bound` are in the file's units, within `tolerance`."""

    # optimal, infeasible, timeout, error, or overtaken (stopped at the time of a faster one).
    status: str
    seconds: float
    cost: float | None = None
    bound: float | None = None
    tolerance: float = 0
    nodes: int | None = None
    backtracks: int | None = None
    peak_mb: float | None = None
    message: str = ""

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def contradicts(self, other: "Run") -> bool:
        """Whether two proofs differ."""
        if self.cost is None or other.cost is None:
            return self.status != other.status
        return abs(self.cost - other.cost) > self.tolerance + other.tolerance


@dataclass
class Case:
    path: str
    keywords: list[str]
    minimises: bool  # False where the format may also maximise.
    runs: dict[str, Run] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return Path(self.path).name

    def side(self, side: str) -> dict[str, Run]:
        """The side's runs. A peer that fails is left out, so that it never flatters us."""
        runs = {name: self.runs[name] for name in SIDES[side] if name in self.runs}
        return {name: run for name, run in runs.items() if side == OURS or run.status != "error"}

    def fastest(self, side: str) -> tuple[str, Run] | None:
        runs = self.side(side).items()
        if not runs:
            return None
        return min(runs, key=lambda item: (not item[1].proved, item[1].seconds))

    def _optimum_range(self, run: Run) -> tuple[float, float]:
        """Where the run claims that the optimum lies. An infeasible problem's is infinite."""
        if run.status == "infeasible":
            return math.inf, math.inf
        if run.cost is not None and run.status == "optimal":
            low = high = run.cost
        elif self.minimises:
            low = -math.inf if run.bound is None else run.bound
            high = math.inf if run.cost is None else run.cost
        elif run.cost is not None and run.bound is not None:
            low, high = sorted((run.cost, run.bound))
        else:
            return -math.inf, math.inf
        return low - run.tolerance, high + run.tolerance

    def disagreements(self) -> list[str]:
        def claim(name: str) -> str:
            run = self.runs[name]
            return f"{name} says {run.status}, cost {run.cost}, bound {run.bound}"

        ranges = {name: self._optimum_range(run) for name, run in self.runs.items()}
        return [
            f"{self.name}: {claim(a)}; {claim(b)}"
            for a, b in itertools.combinations(ranges, 2)
            if max(ranges[a][0], ranges[b][0]) > min(ranges[a][1], ranges[b][1])
        ]


@dataclass
class Results:
    limit: float
    setting: str  # The machine, limits, flags and versions, as a paragraph.
    groups: list[list[str]]
    versus: str  # The flags of the `versus` side.
    cases: list[Case] = field(default_factory=list)

    def charged(self, run: Run) -> float:
        return run.seconds if run.proved else self.limit

    def faults(self) -> list[str]:
        """What fails a comparison: solvers that disagree, or an error of ours."""
        faults = [fault for case in self.cases for fault in case.disagreements()]
        return faults + [
            f"{case.name}: {name} failed with {run.message}"
            for case in self.cases
            for name, run in case.runs.items()
            if name in (OURS, "versus") and run.status == "error"
        ]

    def save(self, path: Path) -> None:
        write_json(path, asdict(self))


def write_json(path: Path, data: object) -> None:
    """Replaces the file at once, so that an interrupted run leaves a whole one."""
    draft = path.with_name(path.name + ".new")
    draft.write_text(json.dumps(data, indent=1) + "\n")
    draft.replace(path)


def load(path: Path) -> Results:
    try:
        data = json.loads(path.read_text())
        for case in data["cases"]:
            case["runs"] = {name: Run(**run) for name, run in case["runs"].items()}
        return Results(**{**data, "cases": [Case(**case) for case in data["cases"]]})
    except (ValueError, KeyError, TypeError) as error:
        raise BenchError(f"{path}: not the results of a comparison: {error}") from error
