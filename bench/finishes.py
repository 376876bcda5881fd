"""A race's results: a file with a line of JSON for each run, so that a race can stop and go on."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from bench import BenchError

SLACK = 1e-6


@dataclass(frozen=True)
class Finish:
    """One solver's run on one case."""

    case: str
    kind: str  # The problem's title.
    best_known: int | None
    solver: str
    limit: float
    setting: str  # The machine.
    version: str
    seconds: float = 0
    bound: float = 0
    trace: list[tuple[float, float]] = field(default_factory=list)  # Seconds and cost.
    peak_mb: float | None = None
    failure: str = ""  # Why it gave no answer.
    wrong: str = ""  # What is false in its answer.

    @property
    def cost(self) -> float | None:
        return self.trace[-1][1] if self.trace else None

    @property
    def proved(self) -> bool:
        return self.cost is not None and self.bound > self.cost - 1 + SLACK

    def gap(self, best: float, seconds: float = float("inf")) -> float:
        """By that time. The floor of 20 keeps one unit over a cost near 0 from counting as all."""
        costs = [cost for time, cost in self.trace if time <= seconds]
        return max(min(costs) - best, 0) / max(min(costs), 20) if costs else 1


def append(file: Path, finish: Finish) -> None:
    with file.open("a") as lines:
        print(json.dumps(asdict(finish), separators=(",", ":")), file=lines)


def read(file: Path) -> list[Finish]:
    """Of two runs of one solver on one case, the later counts."""
    latest = {}
    for number, line in enumerate(file.read_text().splitlines(), 1):
        try:
            finish = Finish(**json.loads(line))
        except (TypeError, ValueError) as error:
            raise BenchError(f"{file}:{number}: not a run of a race") from error
        latest[finish.case, finish.solver] = finish
    return list(latest.values())


def by_case(finishes: Iterable[Finish]) -> dict[str, list[Finish]]:
    cases: dict[str, list[Finish]] = {}
    for finish in finishes:
        cases.setdefault(finish.case, []).append(finish)
    return cases


def _costs(runs: Sequence[Finish]) -> list[float]:
    return [cost for run in runs for cost in (run.best_known, run.cost) if cost is not None]


def best_cost(runs: Sequence[Finish]) -> float:
    """The best known cost of one case, or else the best in the race."""
    return min(_costs(runs), default=0) if runs[0].best_known is None else runs[0].best_known


def faults(finishes: Iterable[Finish]) -> list[str]:
    """Every false answer, and every failure of ours."""
    found = []
    for runs in by_case(finishes).values():
        least = min(_costs(runs), default=float("inf"))
        for run in runs:
            fault = run.wrong or (run.failure if run.solver.startswith("trailbound") else "")
            if run.bound > least + SLACK:
                fault = f"its bound is {run.bound:g}, but a solution costs {least:g}"
            if fault:
                found.append(f"{run.case}: {run.solver}: {fault}")
    return found


def better_of(runs: Sequence[Finish]) -> Finish:
    """As if one run had, at each moment, the best cost and the best bound of them all."""
    trace: list[tuple[float, float]] = []
    for time, cost in sorted((time, cost) for run in runs for time, cost in run.trace):
        if not trace or cost < trace[-1][1]:
            trace.append((time, cost))
    first = min(runs, key=lambda run: (not run.proved, run.gap(0), run.seconds))
    return replace(first, trace=trace, bound=max(run.bound for run in runs))
