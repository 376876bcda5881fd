"""Draws cases solved against time, a panel a group: DATA.json OUT.svg."""

import json
import sys
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator


def main() -> None:
    data = json.loads(Path(sys.argv[1]).read_text())
    limit, panels = data["limit"], data["panels"]
    # Text stays text, and the same data gives the same file.
    matplotlib.rcParams["svg.fonttype"] = "none"
    matplotlib.rcParams["svg.hashsalt"] = "trailbound"
    figure = Figure(figsize=(3.8 * len(panels), 3.4), layout="constrained")
    for axes, panel in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        start = min([limit / 10, *(t for times in panel["times"].values() for t in times)]) / 2
        for name, times in panel["times"].items():
            solved = [*range(len(times) + 1), len(times)]
            axes.step([start, *sorted(times), limit], solved, where="post", label=name)
        axes.set(xscale="log", xlim=(start, limit), ylim=(0, panel["cases"] * 1.05))
        axes.set(xlabel="seconds", ylabel=f"cases proved, of {panel['cases']}")
        axes.set_title(panel["label"], fontsize="medium")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right", fontsize="small")
    figure.savefig(sys.argv[2], metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
