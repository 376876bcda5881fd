"""Solves one case on one core, checks the solution, and prints a Finish's fields as JSON.

It takes FILE SOLVER STATEMENT LIMIT CORE SITE. Building the model is not timed.
"""

import importlib
import json
import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench.finishes import SLACK
from bench.problems import STATEMENTS, Case


@dataclass
class Attempt:
    start: float = field(default_factory=time.perf_counter)
    seconds: float = 0
    solution: list[int] | None = None
    bound: float = 0
    trace: list[tuple[float, float]] = field(default_factory=list)

    def note(self, cost: float) -> None:
        self.trace.append((round(time.perf_counter() - self.start, 4), cost))

    def end(self) -> None:
        self.seconds = round(time.perf_counter() - self.start, 3)


def _values(shown: Any, holder: Any, value: Callable[[Any], int]) -> list[int]:
    """A statement shows its solution by a list of variables, or by a function of their holder."""
    return [int(x) for x in (shown(holder) if callable(shown) else map(value, shown))]


def _solve_ours(state: Callable[[Any], Any], limit: float) -> Attempt:
    import trailbound as tb

    model, shown = state(tb)
    attempt = Attempt()
    result = tb.solve(
        model, time_limit=limit, on_solution=lambda found, _: attempt.note(float(found.cost))
    )
    attempt.end()
    if result.status == "infeasible":
        sys.exit("it says that there is no solution")
    attempt.bound = float(result.bound)
    if result.solution is not None:
        attempt.solution = _values(shown, result.solution, result.solution.__getitem__)
    return attempt


def _solve_cp_model(state: Callable[[Any], Any], limit: float, entrant: str) -> Attempt:
    from ortools.sat.python import cp_model

    class Tracer(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
        def on_solution_callback(self) -> None:
            attempt.note(self.objective_value)

    name, _, workers = entrant.partition("-")
    is_ours = name == "trailbound"
    solver = (importlib.import_module("trailbound.cpsat") if is_ours else cp_model).CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = 1 if is_ours else int(workers)
    model = cp_model.CpModel()
    shown = state(model)
    attempt = Attempt()
    status = solver.solve(model, Tracer())
    attempt.end()
    if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
        sys.exit(f"it says {solver.status_name(status)}")
    attempt.bound = solver.best_objective_bound
    attempt.solution = _values(shown, solver, solver.value) if attempt.trace else None
    return attempt


def _thinned(trace: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The first point, the last, and between them about ten for each factor of ten in time."""
    kept = trace[:1]
    for point, following in zip(trace[1:], trace[2:], strict=False):
        if following[0] > 1.25 * kept[-1][0]:
            kept.append(point)
    return kept + trace[1:][-1:]


def main() -> None:
    file, solver, statement, limit, core, site = sys.argv[1:]
    os.sched_setaffinity(0, [int(core)])
    sys.path.insert(0, site)
    case = Case(Path(file))
    instance = case.read()

    def state(on: Any) -> Any:
        return getattr(case.module, STATEMENTS[statement])(on, instance)

    if statement == "cpsat":
        attempt = _solve_cp_model(state, float(limit), solver)
    else:
        attempt = _solve_ours(state, float(limit))
    fields: dict[str, Any] = {"seconds": attempt.seconds, "bound": max(attempt.bound, 0)}
    if attempt.solution is not None:
        cost = case.module.cost(instance, attempt.solution)
        # A claim may be too high, where a model's helper variables have slack.
        found, claimed = attempt.trace[-1]
        if cost is None or cost > claimed + SLACK:
            fields["wrong"] = f"it claims {claimed:g} for a solution whose cost is {cost}"
        else:
            fields["trace"] = _thinned([*attempt.trace[:-1], (found, cost)])
    print(json.dumps(fields))


if __name__ == "__main__":
    main()
