"""Draws each solver's mean gap against time, a panel for each kind: CURVES.json OUT.svg."""

import json
import math
import sys
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

_COLUMNS = 4


def main() -> None:
    panels = json.loads(Path(sys.argv[1]).read_text())
    # Text stays text, and the same data gives the same file.
    matplotlib.rcParams["svg.fonttype"] = "none"
    matplotlib.rcParams["svg.hashsalt"] = "trailbound"
    columns, rows = min(len(panels), _COLUMNS), math.ceil(len(panels) / _COLUMNS)
    figure = Figure(figsize=(3.2 * columns, 2.3 * rows + 0.6), layout="constrained")
    solvers = list(dict.fromkeys(solver for curves in panels.values() for solver in curves))
    lines = {}
    for number, (title, curves) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, number)
        for solver, points in curves.items():
            times, gaps = zip(*points, strict=True)
            [lines[solver]] = axes.plot(times, gaps, color=f"C{solvers.index(solver)}")
        axes.set(xscale="log", ylim=(-0.03, 1.03))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
        axes.set_title(title, fontsize="medium")
        axes.grid(alpha=0.3)
    figure.supxlabel("seconds on one core", fontsize="medium")
    figure.supylabel("mean gap to the best known cost", fontsize="medium")
    figure.legend(lines.values(), lines.keys(), loc="outside upper center", ncols=len(lines))
    figure.savefig(sys.argv[2], metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
