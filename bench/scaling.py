"""Measures the time and peak memory of reading and root propagation on growing grids.

Growth is linear when the figures for each variable stay level.
"""

import argparse
import shlex
import tempfile
from pathlib import Path

from bench import environment, generate, markdown, process
from bench.markdown import figure

MARKER = "scaling"


def _measure(args: argparse.Namespace, size: int, scratch: Path) -> tuple[float, float]:
    """The median seconds and peak megabytes of `bound` on a grid."""
    [file] = generate.write([f"grid-{size}-1"], scratch)
    command = [environment.executable(args.binary), "bound", str(file), "--json", "--quiet"]
    command += shlex.split(args.flags)
    return process.median(
        file.name, lambda: process.run(command, args.time_limit, args.memory), args.repeats
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sizes", nargs="+", type=environment.count, default=[10_000, 30_000, 100_000])
    add("--time-limit", type=environment.positive, default=60.0, metavar="S", help="default: 60")
    add("--repeats", type=environment.count, default=3, help="runs of each (default: 3)")
    add("--flags", default="", help="more flags for us, as in --flags='--lp off'")
    add("--page", type=Path, help="a Markdown page to write the table into")
    environment.add_solver_arguments(parser)


def main(args: argparse.Namespace) -> int:
    if args.page:
        markdown.split_page(args.page, MARKER)  # Fail now, not after the runs.
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for size in args.sizes:
            seconds, peak = _measure(args, size, Path(scratch))
            figures = (size, seconds, peak, seconds * 1e6 / size, peak * 1024 / size)
            rows.append([figure(number) for number in figures])
    header = ["Variables", "Seconds", "Peak MB", "µs a variable", "KB a variable"]
    flags = f"Flags: `{args.flags}`." if args.flags else "Default flags."
    text = f"{environment.machine()}. {flags}\n\n{markdown.table(header, rows, labels=0)}"
    print(text)
    if args.page:
        markdown.write_between_markers(args.page, MARKER, text)
    return 0
