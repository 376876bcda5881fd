"""Reruns the four papers' experiments, and prints our figures beside theirs as Markdown.

With no names it runs them all. The exit code is 1 if a run fails, or two disagree on an optimum.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from bench import BenchError, environment, experiments, generate, markdown, process, solvers
from bench.experiments import Experiment, Plan, Variant
from bench.ledger import Ledger
from bench.markdown import figure
from bench.results import Case, Run

MARKER = "experiments"
_LEGEND = (
    "A cell is the mean count over the seeds, then the mean time. After `>`, some runs reached "
    "the time limit, and count what they had done by then."
)

# One instance's runs, by model and column.
Sample = dict[tuple[Variant, Variant], Run]


def cell(runs: Sequence[Run], measure: str) -> str:
    values = [getattr(run, measure) for run in runs]
    if any(run.status == "error" for run in runs):
        return "error"
    if None in values:
        return "time-out"
    mean = figure(statistics.fmean(values))
    proved = sum(run.proved for run in runs)
    if measure != "bound" and proved < len(runs):
        return f"{'≤' if measure == 'cost' else '>'} {mean} ({proved} of {len(runs)} proved)"
    return f"{mean} ({figure(statistics.fmean(run.seconds for run in runs))} s)"


class Rerun:
    """One experiment under one plan."""

    def __init__(self, experiment: Experiment, args: argparse.Namespace, ledger: Ledger) -> None:
        self._experiment = experiment
        self._plan = plan = _plan(experiment, args)
        self._ledger = ledger
        self._jobs = args.jobs
        self._binary = environment.executable(args.binary)
        self._memory = args.memory
        self._columns = [c for c in experiment.columns if c.label in (plan.columns or [c.label])]
        self.faults: list[str] = []
        for row in plan.rows:
            if row.count(",") != experiment.row_label.count(","):
                raise BenchError(f"{row}: {experiment.title} has sizes `{experiment.row_label}`")

    def _run(self, file: Path, flags: Sequence[str], verb: str = "solve") -> Run:
        solver = solvers.trailbound([self._binary], flags, verb)
        command = " ".join([verb, file.name, "--time-limit", f"{self._plan.limit:g}", *flags])
        run = self._ledger.run(command, lambda: solver.once(file, self._plan.limit, self._memory))
        if run.status == "error":
            self.faults.append(f"{command}: {run.message}")
        return run

    def _sample(self, row: str, seed: int) -> Sample:
        experiment = self._experiment
        sample: Sample = {}
        start: list[str] = []
        with tempfile.TemporaryDirectory() as scratch:
            for model in experiment.models:
                [file] = generate.write([experiment.instance(row, seed, model)], Path(scratch))
                if experiment.starts_from_optimum and not start:
                    cost = self._run(file, []).cost
                    start = [] if cost is None else ["--upper-bound", str(cost + 1)]
                order = [str(x) for x in range(int(file.read_text().split(maxsplit=2)[1]))]
                for column in self._columns:
                    flags = f"{experiment.flags} {model.flags} {column.flags}".format(
                        forward=",".join(order), backward=",".join(reversed(order))
                    )
                    verb = "bound" if column.measure == "bound" else "solve"
                    sample[model, column] = self._run(file, flags.split() + start, verb)
        runs = {f"{model.label} {column.label}": run for (model, column), run in sample.items()}
        self.faults += Case(file.name, [], True, runs).disagreements()
        return sample

    def section(self) -> str:
        experiment, plan = self._experiment, self._plan
        lines = []
        for row in plan.rows:
            print(f"{experiment.title}: {row}", file=sys.stderr)
            seeds = range(1, plan.seeds + 1)
            samples = list(process.in_parallel(partial(self._sample, row), seeds, self._jobs))
            for model in experiment.models:
                line = [row, model.label]
                for column in self._columns:
                    line.append(cell([sample[model, column] for sample in samples], column.measure))
                    line.append(experiment.published_figure(row, model, column))
                lines.append(line)
        header = [experiment.row_label, "Model"]
        header += [title for column in self._columns for title in (column.label, "paper")]
        shown = [i for i in range(len(header)) if any(line[i] for line in lines)]
        header, *lines = ([line[i] for i in shown] for line in [header, *lines])
        about = f"{experiment.note} {plan.seeds} seed(s), {plan.limit:g} s a run.".strip()
        table = markdown.table(header, lines, labels=2 if 1 in shown else 1)
        return f"### {experiment.title}\n\n{about}\n\n{table}"


def _plan(experiment: Experiment, args: argparse.Namespace) -> Plan:
    plan = (
        experiment.quick if args.quick else Plan(list(experiment.published), experiment.seeds, 60)
    )
    return replace(
        plan,
        rows=args.sizes or plan.rows,
        seeds=args.seeds or plan.seeds,
        limit=args.time_limit or plan.limit,
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "experiments:\n" + "\n".join(
        f"  {name:18} {experiment.title} ({experiment.row_label})"
        for name, experiment in experiments.load().items()
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="experiments, or the starts of their names")
    add("--quick", action="store_true", help="a few sizes and seeds of each, under short limits")
    add("--sizes", nargs="+", metavar="SIZE", help="rows to run, as in 20 or 35,12")
    add("--seeds", type=environment.count, help="instances of each size (default: the paper's)")
    add("--time-limit", type=environment.positive, metavar="S", help="default: 60")
    add("--jobs", type=environment.count, default=1, help="runs at a time (default: 1)")
    add("--save", type=Path, metavar="JSON", help="keep the runs here, after each one")
    add("--reuse", type=Path, metavar="JSON", help="run only what these saved runs lack")
    add("--page", type=Path, help="a Markdown page to write the tables into")
    environment.add_solver_arguments(parser)


def main(args: argparse.Namespace) -> int:
    known = experiments.load()
    for start in args.names:
        if not any(name.startswith(start) for name in known):
            raise BenchError(f"no experiment {start}; there are {', '.join(known)}")
    if args.page:
        markdown.split_page(args.page, MARKER)  # Fail now, not after the runs.
    chosen = [known[name] for name in known if name.startswith(tuple(args.names or [""]))]
    ledger = Ledger(args.reuse, args.save)
    reruns = [Rerun(experiment, args, ledger) for experiment in chosen]
    parts = [f"{environment.machine()}. {_LEGEND}"]
    print(parts[0])
    for rerun in reruns:
        parts.append(rerun.section())
        print(f"\n{parts[-1]}", flush=True)
    if faults := [fault for rerun in reruns for fault in rerun.faults]:
        print("\n".join(f"FAULT {fault}" for fault in faults), file=sys.stderr)
        return 1
    if args.page:
        markdown.write_between_markers(args.page, MARKER, "\n\n".join(parts))
    return 0
