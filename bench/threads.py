"""Measures what several threads gain, beside what as many separate solves gain on this machine.

Cores that share a cache or a processor slow each other, so the separate solves are the ceiling.
Each file is proved on one thread, then by those solves at once, and then on the threads.
"""

import argparse
import json
import statistics
from pathlib import Path

from bench import BenchError, cases, environment, markdown, process
from bench.markdown import figure

MARKER = "threads"


def _seconds(file: Path, threads: int, seed: int, args: argparse.Namespace) -> float:
    """To the proof. One that is not reached counts as the limit."""
    command = [environment.executable(args.binary), "solve", str(file), "--json", "--quiet"]
    command += ["--threads", str(threads), "--seed", str(seed), "--time-limit", str(args.limit)]
    done = process.run_bare(command, 2 * args.limit + 10, args.memory)
    if done.code != 0:
        raise BenchError(f"{file}: {done.complaint()}")
    if threads == 1 and json.loads(done.output)["status"] not in ("optimal", "infeasible"):
        raise BenchError(f"{file}: one thread does not prove it in {args.limit} s")
    return done.seconds


def _measure(file: Path, seed: int, args: argparse.Namespace) -> tuple[float, float, float]:
    """The seconds on one thread, and the speed-ups of the separate solves and of the threads."""
    alone = _seconds(file, 1, seed, args)
    apart = process.in_parallel(
        lambda _: _seconds(file, 1, seed, args), range(args.threads), args.threads
    )
    ceiling = sum(alone / seconds for seconds in apart)
    return alone, ceiling, alone / _seconds(file, args.threads, seed, args)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, help="problem files, or folders of them")
    add("--threads", type=environment.count, default=2)
    add("--seeds", type=environment.count, default=3, help="each file's figures are their means")
    add("--limit", type=environment.positive, default=30, help="seconds for one solve")
    add("--page", type=Path, help="a Markdown page to write the table into")
    environment.add_solver_arguments(parser)


def main(args: argparse.Namespace) -> int:
    if args.page:
        markdown.split_page(args.page, MARKER)  # Fail now, not after the runs.
    means = {}
    for case in cases.find(args.paths):
        runs = [_measure(Path(case.path), seed, args) for seed in range(args.seeds)]
        means[f"`{Path(case.path).name.split('.')[0]}`"] = [
            *map(statistics.geometric_mean, zip(*runs, strict=True)),
            min(speed for _, _, speed in runs),
        ]
    *columns, worst = zip(*means.values(), strict=True)
    means["All"] = [*map(statistics.geometric_mean, columns), min(worst)]
    header = ["Case", "One thread, s", "Separate solves", "Threads", "At worst", "Of the ceiling"]
    rows = [
        [name, figure(alone), *(f"{figure(x)}x" for x in speeds), f"{speeds[1] / speeds[0]:.0%}"]
        for name, (alone, *speeds) in means.items()
    ]
    text = f"{environment.machine()}. {args.threads} threads; geometric means of "
    text += f"{args.seeds} seed(s).\n\n{markdown.table(header, rows)}"
    print(text)
    if args.page:
        markdown.write_between_markers(args.page, MARKER, text)
    return 0
