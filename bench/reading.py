"""Measures the time and peak memory of reading large .wcsp files, beside toulbar2.

Our time is the whole of `trailbound eval`. toulbar2's ends when it says that it has read the file.
"""

import argparse
import itertools
import tempfile
from dataclasses import replace
from pathlib import Path
from random import Random

from bench import environment, markdown, process, solvers
from bench.markdown import figure
from bench.process import Finished
from bench.wcsp import TOP

MARKER = "reading"
_VALUES = 50


def write_network(file: Path, megabytes: float) -> int:
    """Writes a chain of random dense binary tables, and returns its number of variables.

    Value 0 costs nothing beside any other, so a reader that also propagates has nothing to move.
    """
    rng = Random(1)
    pairs = [f"{a} {b} " for a, b in itertools.product(range(1, _VALUES), repeat=2)]
    costs = [f"{cost}\n" for cost in range(1000)]
    tables: list[str] = []
    size = 0
    while size < megabytes * 1e6:
        x = len(tables)
        rows = map(str.__add__, pairs, rng.choices(costs, k=len(pairs)))
        tables.append(f"2 {x} {x + 1} 0 {len(pairs)}\n{''.join(rows)}")
        size += len(tables[-1])
    variables = len(tables) + 1
    with file.open("w") as stream:
        stream.write(f"chain {variables} {_VALUES} {len(tables)} {TOP}\n")
        stream.write(" ".join([str(_VALUES)] * variables) + "\n")
        stream.writelines(tables)
    return variables


def _ours(args: argparse.Namespace, file: Path, variables: int) -> tuple[float, float]:
    solution = file.with_suffix(".sol")
    solution.write_text(" ".join(["1"] * variables) + "\n")
    command = [environment.executable(args.binary), "eval", str(file), str(solution)]
    return process.median(
        "trailbound", lambda: process.run(command, args.time_limit, args.memory), args.repeats
    )


def _toulbar2(args: argparse.Namespace, file: Path, python: str) -> tuple[float, float]:
    """The lesser time and the lesser peak of its two builds."""

    def program() -> Finished:
        command = [process.require("toulbar2", "toulbar2"), str(file)]
        return process.run_until("Read ", command, args.time_limit, args.memory)

    def package() -> Finished:
        command = solvers.worker(python, "toulbar2_read", file, args.time_limit)
        done = process.run(command, args.time_limit + 10, args.memory)
        return replace(done, seconds=float(done.output.split()[-1])) if done.code == 0 else done

    seconds, peaks = zip(
        process.median("toulbar2", program, args.repeats),
        process.median("pytoulbar2", package, args.repeats),
        strict=True,
    )
    return min(seconds), min(filter(None, peaks))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sizes", nargs="+", type=environment.positive, default=[10, 100], metavar="MB")
    add("--time-limit", type=environment.positive, default=60.0, metavar="S", help="default: 60")
    add("--repeats", type=environment.count, default=3, help="runs of each (default: 3)")
    add("--page", type=Path, help="a Markdown page to write the table into")
    environment.add_solver_arguments(parser)
    environment.add_venv_argument(parser)


def main(args: argparse.Namespace) -> int:
    if args.page:
        markdown.split_page(args.page, MARKER)  # Fail now, not after the runs.
    python = environment.peers_python(args.venv)
    setting = f"{environment.machine()}. Peers: {', '.join(solvers.versions('toulbar2', python))}."
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "chain.wcsp"
        for size in args.sizes:
            ours = _ours(args, file, write_network(file, size))
            theirs = _toulbar2(args, file, python)
            figures = map(figure, (file.stat().st_size / 1e6, *ours, *theirs))
            rows.append([*figures, f"**{figure(theirs[0] / ours[0])}x**"])
    header = ["File, MB", "trailbound, s", "peak MB", "toulbar2, s", "peak MB", "Our speed"]
    text = f"{setting}\n\n{markdown.table(header, rows, labels=0)}"
    print(text)
    if args.page:
        markdown.write_between_markers(args.page, MARKER, text)
    return 0
