"""Runs trailbound beside its peers on files or folders, and reports the ratios.

A peer runs on the files of the groups that name its side. With no --group, toulbar2 runs on every
file that it can read, and the MIP solvers on those with globals. The exit code is 1 if two solvers
disagree or ours fails.
"""

import argparse
import shlex
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from bench import BenchError, cases, environment, markdown, process, report, results, solvers
from bench.results import OURS, SIDES, Case, Results, Run

_PEER_SIDES = ("toulbar2", "mip")
_PEER_GROUPS = [
    ["Globals that toulbar2 reads", "toulbar2", "globals"],
    ["Globals", "mip", "globals"],
    ["Tables", "toulbar2", "tables"],
]
_CONVERSION_LIMIT = 300
# A first run is cold, so a solver may go a little past the best time before it is stopped.
_OVERTAKING_MARGIN = 1.25


def _chosen_groups(args: argparse.Namespace) -> list[list[str]]:
    versus = args.versus is not None or args.versus_binary is not None
    groups = args.group or ([["All", "versus"]] if versus else _PEER_GROUPS)
    if versus != any(group.side == "versus" for group in cases.parse_groups(groups)):
        raise BenchError("--versus and a group whose side is `versus` need each other")
    kept = [group for group in groups if group[1] not in _PEER_SIDES or group[1] in args.peers]
    return kept or [["All", "none"]]


def _earlier_cases(args: argparse.Namespace) -> dict[str, Case]:
    if args.save and args.save.resolve() == args.reuse.resolve():
        raise BenchError(f"{args.save}: --save would overwrite what --reuse reads")
    earlier = results.load(args.reuse)
    if earlier.limit != args.time_limit:
        raise BenchError(f"{args.reuse}: its time limit was {earlier.limit:g} s")
    if earlier.versus != (args.versus or ""):
        raise BenchError(f"{args.reuse}: its --versus was '{earlier.versus}'")
    return {case.path: case for case in earlier.cases}


class Comparison:
    """The solvers that the arguments ask for, ready to run on one case after another."""

    def __init__(self, args: argparse.Namespace, found: list[Case]) -> None:
        self._args = args
        self._binary = environment.executable(args.binary)
        self.group_words = _chosen_groups(args)
        self._groups = cases.parse_groups(self.group_words)
        needed = {side for case in found for side in self._sides(case)}
        self._peer_sides = [side for side in _PEER_SIDES if side in needed]
        self._python = environment.peers_python(args.venv) if self._peer_sides else ""
        other = environment.executable(args.versus_binary or args.binary)
        launcher = shlex.split(args.launcher)
        self._solvers = {
            OURS: solvers.trailbound([*launcher, self._binary], shlex.split(args.flags)),
            "versus": solvers.trailbound([other], shlex.split(args.versus or "")),
        }
        for side in self._peer_sides:
            self._solvers |= solvers.peers(side, self._python)
        self._earlier = _earlier_cases(args) if args.reuse else {}

    def setting(self) -> str:
        args = self._args
        names = [name for side in self._peer_sides for name in solvers.versions(side, self._python)]
        sentences = [
            f"{environment.machine()}; {args.jobs} run(s) at a time, "
            f"each within {args.time_limit:g} s and {args.memory} MB.",
            f"Our flags: `{args.flags}`." if args.flags else "Default flags.",
            f"Started by `{args.launcher}`." if args.launcher else "",
            f"The other flags: `{args.versus}`." if args.versus else "",
            "The other flags are the defaults." if args.versus == "" else "",
            f"The other binary: `{args.versus_binary.name}`." if args.versus_binary else "",
            f"Peers: {', '.join(names)}." if names else "",
            "The other sides' figures come from an earlier run." if args.reuse else "",
        ]
        return " ".join(filter(None, sentences))

    def run(self, case: Case) -> Case:
        for side in self._sides(case):
            earlier = self._earlier.get(case.path)
            if side != OURS and earlier and earlier.side(side):
                case.runs |= {n: run for n, run in earlier.runs.items() if n in SIDES[side]}
            else:
                with tempfile.TemporaryDirectory() as scratch:
                    self._race(case, side, Path(scratch))
        return case

    def _sides(self, case: Case) -> list[str]:
        wanted = {OURS} | {group.side for group in self._groups if group.holds(case)}
        return [side for side in SIDES if side in wanted]

    def _race(self, case: Case, side: str, scratch: Path) -> None:
        """Only a side's fastest time counts, so a solver is stopped once it is overtaken."""
        limit = self._args.time_limit
        for name in SIDES[side]:
            try:
                file = self._input(Path(case.path).absolute(), name, scratch)
            except BenchError as error:
                case.runs[name] = Run("error", 0, message=str(error))
                continue
            run = self._solvers[name].measure(file, limit, self._args.memory)
            if run.status == "timeout" and limit < self._args.time_limit:
                run = replace(run, status="overtaken")
            elif run.proved:
                limit = min(limit, _OVERTAKING_MARGIN * run.seconds)
            case.runs[name] = run

    def _input(self, file: Path, solver: str, scratch: Path) -> Path:
        """The problem in the solver's format."""
        if solver not in SIDES["mip"]:
            return file
        lp, proto = scratch / "model.lp", scratch / "model.txt"
        if not lp.exists():
            self._convert([self._binary, "convert", str(file), str(lp)])
        if solver != "cpsat":
            return lp
        self._convert(solvers.worker(self._python, "lp_to_cpsat", lp, proto))
        return proto

    def _convert(self, command: list[str]) -> None:
        done = process.run_bare(command, _CONVERSION_LIMIT, self._args.memory)
        if done.code != 0:
            raise BenchError(f"conversion: {done.complaint()}")


def _progress(data: Results, case: Case) -> str:
    runs = (
        f"{name} {report.time_cell(data, run)}" + (f" ({run.message})" if run.message else "")
        for name, run in case.runs.items()
    )
    return f"{case.name}: {', '.join(runs)}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="problem files, or folders of them")
    add("--time-limit", type=environment.positive, default=60.0, metavar="S", help="default: 60")
    add("--jobs", type=environment.count, default=1, help="files at a time (default: 1)")
    add("--peers", nargs="*", choices=_PEER_SIDES, default=_PEER_SIDES, help="only these sides")
    add("--flags", default="", help="more flags for us, as in --flags='--lp dual'")
    add("--launcher", default="", metavar="COMMAND", help="start us by this, as in 'mpirun -n 2'")
    add("--versus", metavar="FLAGS", help="compare with ourselves under these flags")
    add("--versus-binary", type=Path, metavar="BINARY", help="compare with another build of ours")
    add("--save", type=Path, metavar="JSON", help="keep the results here, after every file")
    add("--reuse", type=Path, metavar="JSON", help="take the other sides' runs from saved results")
    environment.add_solver_arguments(parser)
    report.add_report_arguments(parser)


def main(args: argparse.Namespace) -> int:
    if args.page:
        markdown.split_page(args.page, args.section)  # Fail now, not after the runs.
    if args.save and not args.save.parent.is_dir():
        raise BenchError(f"{args.save.parent}: no such folder")
    found = cases.find(args.paths)
    comparison = Comparison(args, found)
    data = Results(args.time_limit, comparison.setting(), comparison.group_words, args.versus or "")
    for case in process.in_parallel(comparison.run, found, args.jobs):
        data.cases = sorted([*data.cases, case], key=found.index)
        if args.save:
            data.save(args.save)
        print(_progress(data, case), file=sys.stderr)
    return report.publish(data, args)
