"""Races us against CP-SAT on a folder of problems, one core a run.

The folder has a module for each problem, and its cases: see docs/benchmarks.md. We get each problem
in up to three statements. Every solution is checked from the problem's definition, and every bound
against every solution. Runs that the results file already has are not made again.
"""

import argparse
import json
import os
import queue
import sys
from dataclasses import replace
from pathlib import Path

from bench import BenchError, environment, finishes, problems, process, publish, solvers
from bench.finishes import Finish
from bench.problems import Case

# The statement that each gets. CP-SAT's 8 workers share the one core: they run other searches than
# a single worker does.
SOLVERS = {
    "trailbound": "first",
    "trailbound-restated": "restated",
    "trailbound-cpsat": "cpsat",
    "cpsat-8": "cpsat",
    "cpsat-1": "cpsat",
}


def _version(python: str, solver: str, args: argparse.Namespace) -> str:
    package = "trailbound" if solver.startswith("trailbound") else "ortools"
    program = f"import sys; sys.path.insert(0, {str(args.site)!r}); import {package}; "
    program += f"print({package}.__version__)"
    done = process.run_bare([python, "-c", program], 60, args.memory)
    if done.code != 0:
        raise BenchError(f"{python} has no {package} (see --site and --venv): {done.complaint()}")
    return f"{package} {done.output.strip()}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER")
    add("--results", type=Path, required=True, metavar="JSONL", help="each run is added to it")
    add("--only", nargs="+", default=[""], metavar="PART", help="of the names of the cases to run")
    add(
        "--solvers",
        nargs="+",
        choices=SOLVERS,
        default=list(SOLVERS),
        metavar="SOLVER",
        help=f"in turn; default: {' '.join(SOLVERS)}",
    )
    add("--again", action="store_true", help="also make the runs that the results file has")
    add("--jobs", type=environment.count, default=1, help="runs at a time, each on its own core")
    add("--time-limit", type=environment.positive, default=10.0, metavar="S", help="default: 10")
    environment.add_package_arguments(parser)


def main(args: argparse.Namespace) -> int:
    cases = [c for c in problems.cases(args.folder) if any(part in c.name for part in args.only)]
    if not cases:
        raise BenchError("no case to run")
    for case in cases:
        case.read()  # Fail now, not after the runs.
    cores: queue.SimpleQueue[int] = queue.SimpleQueue()
    for core in os.sched_getaffinity(0):
        cores.put(core)
    if args.jobs > cores.qsize():
        raise BenchError(f"--jobs {args.jobs}: there are only {cores.qsize()} cores")
    args.results.touch()
    earlier = finishes.read(args.results)
    if any(finish.limit != args.time_limit for finish in earlier):
        raise BenchError(f"{args.results}: its runs had a time limit of {earlier[0].limit:g} s")
    python = environment.peers_python(args.venv)
    versions = {solver: _version(python, solver, args) for solver in args.solvers}
    setting = f"{environment.machine()}, {args.jobs} run(s) at a time"

    def run(job: tuple[Case, str]) -> Finish:
        case, solver = job
        core = cores.get()
        try:
            words = (case.file, solver, SOLVERS[solver], args.time_limit, core, args.site)
            command = solvers.worker(python, "race", *words)
            done = process.run(command, 2 * args.time_limit + 40, args.memory)
        finally:
            cores.put(core)
        about = (case.best_known, solver, args.time_limit, setting, versions[solver])
        finish = Finish(case.name, case.title, *about)
        if done.code != 0:
            return replace(finish, failure=done.complaint())
        return replace(finish, **json.loads(done.output), peak_mb=round(done.peak_mb or 0))

    made = set() if args.again else {(finish.case, finish.solver) for finish in earlier}
    jobs = [
        (case, solver)
        for solver in args.solvers
        for case in cases
        if case.has(SOLVERS[solver]) and (case.name, solver) not in made
    ]
    for number, finish in enumerate(process.in_parallel(run, jobs, args.jobs), 1):
        finishes.append(args.results, finish)
        outcome = finish.failure or finish.wrong or f"cost {finish.cost}, bound {finish.bound:g}"
        print(f"{number}/{len(jobs)} {finish.case}: {finish.solver}: {outcome}", file=sys.stderr)

    if not (results := finishes.read(args.results)):
        raise BenchError("no case has the statement that those solvers take")
    print(publish.Standings(results).details())
    faults = finishes.faults(results)
    for fault in faults:
        print(f"bench: {fault}", file=sys.stderr)
    return int(bool(faults))
