"""Shows what each switch, turned off, loses on a case. Runs are compared by counted work.

The list has tabs, a header, and these columns:

  switch      a parameter, which is set to 0; or NAME=VALUE; or several, with commas
  case        a model's file, from the list's folder; or a case of a race's folder
  work        the limit on each of the two runs, such as 2e9
  statement   only for a case of a race: first or restated

The result does not depend on the machine's load. The exit code is 1 if a switch loses nothing on
any of its cases.
"""

import argparse
import json
import math
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from bench import BenchError, environment, markdown, problems, process, solvers

MARKER = "switches"
# Another seed changes the work of a proof by about so much.
_LEAST_SLOWDOWN = 1.2
# A unit of work is about a nanosecond; this leaves room for a busy machine.
_SECONDS_PER_WORK = 50e-9


@dataclass(frozen=True)
class Trial:
    switch: str  # Empty for the defaults.
    case: Path
    statement: str
    work: int


@dataclass(frozen=True)
class Outcome:
    proved: bool
    cost: float | None
    bound: float | None
    work: int
    maximizes: bool

    def __str__(self) -> str:
        if self.proved:
            return f"proved in {markdown.figure(self.work / 1e6)}M"
        cost, bound = ("none" if x is None else f"{x:,.10g}" for x in (self.cost, self.bound))
        return f"{cost}, bound {bound}"

    def bracket(self) -> tuple[float, float]:
        """The bound and the cost, as if the model minimised."""
        sign = -1 if self.maximizes else 1
        return (
            -math.inf if self.bound is None else sign * self.bound,
            math.inf if self.cost is None else sign * self.cost,
        )


def loss(on: Outcome, off: Outcome) -> str:
    """What the run with the switch off lost, or nothing."""
    if off.proved:
        slowdown = off.work / max(on.work, 1)
        return f"{slowdown:.1f}x the work" if on.proved and slowdown >= _LEAST_SLOWDOWN else ""
    if on.proved:
        return "the proof"
    (bound, cost), (bound_off, cost_off) = on.bracket(), off.bracket()
    return " and ".join(["cost"] * (cost_off > cost) + ["bound"] * (bound_off < bound))


def _trials(file: Path) -> list[Trial]:
    trials = []
    for place, row in problems.rows(file, ["switch", "case", "work"]):
        case, statement = file.parent / row["case"], row.get("statement", "")
        if not case.is_file():
            raise BenchError(f"{place}: no file {case}")
        if statement not in ("", "first", "restated"):
            raise BenchError(f"{place}: the statement is first or restated, or left out")
        try:
            trials.append(Trial(row["switch"], case, statement, int(float(row["work"]))))
        except (ValueError, OverflowError) as error:
            raise BenchError(f"{place}: the work is a number, such as 2e9") from error
    return trials


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("list", type=Path, metavar="TSV")
    add("--jobs", type=environment.count, default=1, help="runs at a time")
    add("--page", type=Path, help=f"write the table between this page's <!-- {MARKER} --> marks")
    environment.add_package_arguments(parser)


def main(args: argparse.Namespace) -> int:
    trials = _trials(args.list)
    if args.page:
        markdown.split_page(args.page, MARKER)  # Fail now, not after the runs.
    python = environment.peers_python(args.venv)

    def run(trial: Trial) -> tuple[Trial, Outcome]:
        words = (trial.case, trial.statement, trial.work, trial.switch, args.site)
        command = solvers.worker(python, "switch", *words)
        done = process.run(command, 120 + _SECONDS_PER_WORK * trial.work, args.memory)
        title = f"{trial.case.name}, {trial.switch or 'defaults'}"
        if done.code != 0:
            raise BenchError(f"{title}: {done.complaint()}")
        outcome = Outcome(**json.loads(done.output))
        print(f"{title}: {outcome}", file=sys.stderr)
        return trial, outcome

    runs = dict.fromkeys(run for trial in trials for run in (trial, replace(trial, switch="")))
    outcomes = dict(process.in_parallel(run, runs, args.jobs))
    rows, earning = [], set()
    for trial in trials:
        on, off = outcomes[replace(trial, switch="")], outcomes[trial]
        bounds, costs = zip(on.bracket(), off.bracket(), strict=True)
        if max(bounds) > min(costs):
            raise BenchError(f"{trial.case}: {on} contradicts {off}, with {trial.switch} off")
        if lost := loss(on, off):
            earning.add(trial.switch)
        name = problems.Case(trial.case).name if trial.statement else trial.case.name
        name += ", restated" * (trial.statement == "restated")
        limit = f"{trial.work / 1e6:,.0f}M"
        rows.append([f"`{trial.switch}`", name, lost or "nothing", limit, str(on), str(off)])
    table = markdown.table(["Switch", "Case", "Off, it loses", "Work limit", "On", "Off"], rows, 3)
    print(table)
    if args.page:
        markdown.write_between_markers(args.page, MARKER, table)
    return int(any(trial.switch not in earning for trial in trials))
