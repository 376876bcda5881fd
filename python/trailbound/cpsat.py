"""trailbound as the solver of CP-SAT's models. Only this module needs OR-Tools.

>>> from trailbound.cpsat import CpSolver
>>> solver = CpSolver()
>>> solver.solve(cp_sat_model) == cp_model.OPTIMAL
True
"""

import os
import re
import tempfile
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model
from ortools.sat.python import cp_model_helper as native

from . import _core
from ._model import Model
from ._solution import Solution
from ._solve import Interrupted, Options, Progress, Result, enumerate_solutions, solve
from ._types import Condition, Var

__all__ = ["CpSolver"]

_FOLLOWED = frozenset(
    {
        "absolute_gap_limit",
        "enumerate_all_solutions",
        "fix_variables_to_their_hinted_value",
        "log_search_progress",
        "log_to_response",
        "log_to_stdout",
        "max_deterministic_time",
        "max_memory_in_mb",
        "max_time_in_seconds",
        "num_search_workers",
        "num_workers",
        "random_seed",
        "relative_gap_limit",
        "stop_after_first_solution",
    }
)
_WORK_PER_SECOND = 1e9
_STATUSES = {
    "optimal": cp_model.OPTIMAL,
    "feasible": cp_model.FEASIBLE,
    "infeasible": cp_model.INFEASIBLE,
    "unknown": cp_model.UNKNOWN,
}
# What CpSolverSolutionCallback's methods call, and the field of the response that each gives.
_CALLBACK_FIELDS = {
    "BestObjectiveBound": "best_objective_bound",
    "DeterministicTime": "deterministic_time",
    "NumBinaryPropagations": "num_binary_propagations",
    "NumBooleans": "num_booleans",
    "NumBranches": "num_branches",
    "NumConflicts": "num_conflicts",
    "NumIntegerPropagations": "num_integer_propagations",
    "ObjectiveValue": "objective_value",
    "UserTime": "user_time",
    "WallTime": "wall_time",
}


class CpSolver(cp_model.CpSolver):  # type: ignore[misc, unused-ignore]
    """Takes the place of cp_model.CpSolver. Values and statistics are read as from that."""

    def __init__(self) -> None:
        super().__init__()
        self._answer: Any = None
        self._stop = threading.Event()

    def solve(self, model: cp_model.CpModel, solution_callback: Any = None) -> Any:
        """Solves the model, and tells the callback of each better solution."""
        if ignored := sorted(_names_set(self.parameters) - _FOLLOWED):
            warnings.warn(f"trailbound ignores {', '.join(ignored)}", stacklevel=2)
        self._stop = threading.Event()
        self._answer = _Run(self, model, solution_callback, self._stop).response()
        return self._answer.status

    def stop_search(self) -> None:
        """Ends the solve soon. Any thread may call it."""
        self._stop.set()

    def status_name(self, status: Any = None) -> str:
        """The name of the status, or of the last solve's."""
        return str((self._checked_response.status if status is None else status).name)

    @property
    def _checked_response(self) -> Any:
        if self._answer is None:
            raise RuntimeError("solve() has not been called.")
        return self._answer


def _names_set(parameters: Any) -> set[str]:
    return set(re.findall(r"^\w+", str(parameters), re.MULTILINE))


def _bytes_of(model: cp_model.CpModel) -> bytes:
    """OR-Tools gives a model's bytes only in a file. Its text takes many times as long."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.pb")
        if not model.export_to_file(str(path)):
            raise OSError(f"the model could not be written to {path}")
        return path.read_bytes()


def _call_back(callback: Any, response: Any, stop: threading.Event) -> None:
    """For this call, the callback's methods read the response where they would ask CP-SAT."""
    methods: dict[str, Callable[..., Any]] = {
        name: partial(getattr, response, field) for name, field in _CALLBACK_FIELDS.items()
    }
    methods |= {
        "BooleanValue": partial(native.ResponseHelper.boolean_value, response),
        "FloatValue": partial(native.ResponseHelper.float_value, response),
        "HasResponse": lambda: True,
        "Response": lambda: response,
        "SolutionBooleanValue": lambda i: response.solution[max(i, ~i)] == (i >= 0),
        "SolutionIntegerValue": lambda i: response.solution[i]
        if i >= 0
        else -response.solution[~i],
        "StopSearch": stop.set,
        "Value": partial(native.ResponseHelper.value, response),
    }
    vars(callback).update(methods)
    try:
        callback.OnSolutionCallback()
    finally:
        for name in methods:
            del vars(callback)[name]


class _Run:
    """One solve, from CP-SAT's model and parameters to its response."""

    def __init__(
        self, solver: CpSolver, model: cp_model.CpModel, callback: Any, stop: threading.Event
    ) -> None:
        self._began = time.monotonic()
        self._solver, self._model, self._callback, self._stop = solver, model, callback, stop
        self._parameters = solver.parameters
        self._proto = model.proto
        self._optimizes = self._proto.has_objective() or self._proto.has_floating_point_objective()
        self._enumerates = self._parameters.enumerate_all_solutions and not self._optimizes
        self._factor, self._offset, self._error = 1.0, 0.0, 0.0
        self._lines: list[str] = []

    def response(self) -> Any:
        response = native.CpSolverResponse()
        if fault := self._model.validate():
            self._refuse(response, fault)
        else:
            try:
                translated = _core.translate_cpsat(_bytes_of(self._model), self._enumerates)
            except _core.Error as error:
                warnings.warn(f"trailbound cannot take this model: {error}", stacklevel=3)
                self._refuse(response, str(error))
            else:
                model, (self._factor, self._offset, self._error), hints = translated
                self._search(Model._wrap(model, []), dict(hints), response)
        response.wall_time = response.user_time = self._seconds()
        self._log(f"{response.status.name} after {response.wall_time:.2f} s")
        if self._parameters.log_to_response:
            response.solve_log = "".join(f"{line}\n" for line in self._lines)
        return response

    def _refuse(self, response: Any, cause: str) -> None:
        self._log(f"invalid model: {cause}")
        response.status, response.solution_info = cp_model.MODEL_INVALID, cause

    def _search(self, model: Model, hints: dict[int, int], response: Any) -> None:
        literals = list(self._proto.assumptions)
        assumed: list[Condition] = [(Var(max(i, ~i)), "==", int(i >= 0)) for i in literals]
        options = self._options()
        if self._parameters.fix_variables_to_their_hinted_value:
            if len(hints) < len(self._proto.solution_hint.vars):  # One is outside its domain.
                response.status = cp_model.INFEASIBLE
                return
            assumed += [(Var(x), "==", value) for x, value in hints.items()]
        if hints and not self._enumerates:
            options["start"] = hints  # type: ignore[typeddict-item, unused-ignore]
        options["assumptions"] = assumed or None
        try:
            result = (enumerate_solutions if self._enumerates else solve)(model, **options)
        except Interrupted as interrupted:  # CP-SAT takes Ctrl-C for a limit.
            result = interrupted.result
        self._fill(response, result.solution, result)
        response.status = self._status(result)
        response.deterministic_time = result.work / _WORK_PER_SECOND
        response.sufficient_assumptions_for_infeasibility.extend(
            [literals[place] for place in result.core or () if place < len(literals)]
        )

    def _options(self) -> Options:
        given, names = self._parameters, _names_set(self._parameters)
        workers = given.num_workers or given.num_search_workers or len(os.sched_getaffinity(0))
        options: Options = {
            "time_limit": max(0.0, given.max_time_in_seconds - self._seconds()),
            "cancel": self._stop,
            "threads": 1 if self._enumerates else workers,
        }
        if "random_seed" in names:
            options["seed"] = given.random_seed % 2**32
        if "max_deterministic_time" in names:
            work = min(given.max_deterministic_time * _WORK_PER_SECOND, 2.0**62)
            options["work_limit"] = int(work)
        if "max_memory_in_mb" in names:
            options["memory_limit"] = f"{given.max_memory_in_mb}M"
        has_gap = not names.isdisjoint({"absolute_gap_limit", "relative_gap_limit"})
        is_watched = has_gap or given.log_search_progress
        if is_watched or self._callback or self._enumerates or given.stop_after_first_solution:
            options["on_solution"] = self._on_solution
        if self._optimizes and (is_watched or self._solver.best_bound_callback):
            options["on_bound"] = self._on_bound
        if given.log_search_progress:
            options["on_note"] = self._log
        return options

    def _status(self, result: Result) -> Any:
        is_close = result.status == "feasible" and self._is_within_gap(result)
        return cp_model.OPTIMAL if is_close else _STATUSES[result.status]

    def _is_within_gap(self, now: Progress) -> bool:
        if now.cost is None or not self._optimizes:
            return False
        gap = abs(self._factor) * (now.cost - now.bound)
        size = max(1.0, abs(self._factor * now.cost + self._offset))
        given = self._parameters
        return bool(gap <= max(given.absolute_gap_limit, given.relative_gap_limit * size))

    def _on_solution(self, solution: Solution, now: Progress) -> None:
        response = native.CpSolverResponse()
        self._fill(response, solution, now)
        response.status = cp_model.FEASIBLE
        self._log(
            f"{response.wall_time:.2f} s: objective {response.objective_value:.12g},"
            f" bound {response.best_objective_bound:.12g}"
        )
        if self._callback is not None:
            _call_back(self._callback, response, self._stop)
        if self._parameters.stop_after_first_solution or self._is_within_gap(now):
            self._stop.set()

    def _on_bound(self, now: Progress) -> None:
        if self._solver.best_bound_callback is not None:
            self._solver.best_bound_callback(self._bound_of(now))
        if self._is_within_gap(now):
            self._stop.set()

    def _fill(self, response: Any, solution: Solution | None, now: Progress) -> None:
        response.num_branches, response.num_conflicts = now.nodes, now.backtracks
        response.wall_time = response.user_time = self._seconds()
        if solution is not None:
            response.solution.extend(solution.values[: len(self._proto.variables)])
        if self._optimizes and getattr(now, "status", None) != "infeasible":
            response.best_objective_bound = self._bound_of(now)
        if self._optimizes and solution is not None:
            response.objective_value = self._objective_of(solution)

    def _objective_of(self, solution: Solution) -> float:
        if not self._error:
            return self._factor * solution.cost + self._offset
        real = self._proto.floating_point_objective
        terms = zip(real.vars, real.coeffs, strict=True)
        return float(sum(weight * solution.values[x] for x, weight in terms) + real.offset)

    def _bound_of(self, now: Progress) -> float:
        """Where coefficients were rounded, it allows for the most that they can change."""
        slack = self._error if self._factor > 0 else -self._error
        return self._factor * now.bound + self._offset - slack

    def _seconds(self) -> float:
        return time.monotonic() - self._began

    def _log(self, line: str) -> None:
        if not self._parameters.log_search_progress:
            return
        self._lines.append(line)
        if self._parameters.log_to_stdout:
            print(line, flush=True)
        if self._solver.log_callback is not None:
            self._solver.log_callback(line)
