"""Writes a race's tables and plot into the manual, and its headline into the README.

A gap is (cost - best known) / max(cost, 20), or 1 with no solution. CP-SAT is credited with the
better of its runs. A solver with no run on some case of a problem is left out of that problem's
means.
"""

import argparse
import json
import os
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import mean

from bench import BenchError, environment, finishes, markdown, process, solvers
from bench.finishes import Finish
from bench.markdown import figure

MARKER = "race"
_US = "trailbound"
_PEER = "CP-SAT"
# The columns, in order.
_TITLES = {
    _US: _US,
    "trailbound-restated": "restated",
    "trailbound-cpsat": "on CP-SAT's model",
    _PEER: _PEER,
}
Scored = list[tuple[Finish, float]]  # One solver's runs, each with its case's best cost.


def _mean_gap(runs: Scored) -> str:
    return f"{mean(run.gap(best) for run, best in runs):.3f}"


def _mean_share(runs: Scored) -> str:
    return f"{mean(min(run.bound / best, 1) if best else 1 for run, best in runs):.2f}"


def _how_many(holds: Callable[[Finish], bool]) -> Callable[[Scored], str]:
    return lambda runs: str(sum(holds(run) for run, _ in runs))


def _cost(run: Finish) -> str:
    if run.cost is None:
        return "failed" if run.failure or run.wrong else "none"
    return f"**{run.cost:,.0f}**" if run.proved else f"{run.cost:,.0f}"


class Standings:
    def __init__(self, results: Sequence[Finish]) -> None:
        self._results = results
        self._best: dict[str, float] = {}
        self._runs: dict[str, dict[str, Finish]] = {}  # By case, and by the solver's title.
        self._groups: dict[str, list[str]] = {}  # The cases of each kind.
        for case, runs in finishes.by_case(sorted(results, key=lambda run: run.case)).items():
            self._best[case] = finishes.best_cost(runs)
            self._groups.setdefault(runs[0].kind, []).append(case)
            self._runs[case] = {_TITLES[r.solver]: r for r in runs if r.solver in _TITLES}
            if cpsat := [run for run in runs if run.solver.startswith("cpsat")]:
                self._runs[case][_PEER] = finishes.better_of(cpsat)
        met = {title for runs in self._runs.values() for title in runs}
        self._solvers = [title for title in _TITLES.values() if title in met]

    def _scored(self, solver: str, cases: Sequence[str]) -> Scored:
        if any(solver not in self._runs[case] for case in cases):
            return []
        return [(self._runs[case][solver], self._best[case]) for case in cases]

    def _summary(self, measures: dict[str, Callable[[Scored], str]]) -> str:
        header = ["Problem", "Cases"]
        for name in measures:
            header += [f"{name}: {self._solvers[0]}", *self._solvers[1:]]
        rows = []
        groups = {**dict(sorted(self._groups.items())), "All": list(self._runs)}
        common = [case for case, runs in self._runs.items() if len(runs) == len(self._solvers)]
        if 0 < len(common) < len(self._runs):
            groups["Those in every column"] = common
        for title, cases in groups.items():
            scored = [self._scored(solver, cases) for solver in self._solvers]
            cells = [
                measure(runs) if runs else "" for measure in measures.values() for runs in scored
            ]
            rows.append([title, str(len(cases)), *cells])
        return markdown.table(header, rows)

    def _verdict(self, solver: str, names_cases: bool) -> str:
        def rank(run: Finish) -> float:
            return float("inf") if run.cost is None else run.cost

        def some(cases: list[str]) -> str:
            names = ", ".join(f"`{case}`" for case in cases)
            return f"{len(cases)} ({names})" if cases and names_cases else str(len(cases) or "none")

        met = {c: (r[solver], r[_PEER]) for c, r in self._runs.items() if {solver, _PEER} <= set(r)}
        won = sum(rank(ours) < rank(theirs) for ours, theirs in met.values())
        lost = [case for case, (ours, theirs) in met.items() if rank(ours) > rank(theirs)]
        unproved = [case for case, (ours, theirs) in met.items() if theirs.proved > ours.proved]
        subject = "Our cost" if solver == _US else f"{solver[0].upper()}{solver[1:]}, our cost"
        text = f"- {subject} is lower than {_PEER}'s on {won} of {len(met)} cases, and higher on "
        text += f"{some(lost)}."
        return text + (f" It proves {some(unproved)} that we do not." if unproved else "")

    def headline(self, names_cases: bool = False) -> str:
        table = self._summary({"Mean gap": _mean_gap, "Proved": _how_many(lambda r: r.proved)})
        ours = self._solvers[:-1] if _PEER in self._solvers else []
        return "\n".join([table, "", *(self._verdict(each, names_cases) for each in ours)]).strip()

    def details(self) -> str:
        settings = "; ".join(sorted({run.setting for run in self._results}))
        versions = ", ".join(sorted({run.version for run in self._results}))
        workers = sorted({r.solver[6:] for r in self._results if r.solver.startswith("cpsat")})
        method = f"{settings}. {self._results[0].limit:g} s and one core a run. {versions}."
        method += f" CP-SAT ran with {' and with '.join(workers)} worker(s)." if workers else ""
        is_quick = _how_many(lambda run: bool(run.trace) and run.trace[0][0] <= 1)
        shares = self._summary({"Bound over best known": _mean_share, "Solution in 1 s": is_quick})
        header = ["Case", "Best known"]
        for solver in self._solvers:
            header += [f"{solver}: cost", "bound", "s", "MB"]
        rows = []
        for case, runs in self._runs.items():
            rows.append([case, f"{self._best[case]:,.0f}"])
            for run in map(runs.get, self._solvers):
                if run is None:
                    rows[-1] += [""] * 4
                else:
                    rows[-1] += [_cost(run), f"{run.bound:,.0f}", f"{run.seconds:.1f}"]
                    rows[-1].append(figure(run.peak_mb))
        every = f"A cost in bold is proved optimal.\n\n{markdown.table(header, rows)}"
        return "\n\n".join([method, self.headline(names_cases=True), shares, every])

    def curves(self) -> dict[str, dict[str, list[tuple[float, float]]]]:
        """By kind and solver: the mean gap over the last three factors of ten in time."""
        times = [self._results[0].limit * 10 ** (step / 15) for step in range(-45, 1)]
        return {
            f"{title} ({len(cases)})": {
                solver: [(t, mean(run.gap(best, t) for run, best in runs)) for t in times]
                for solver in self._solvers
                if (runs := self._scored(solver, cases))
            }
            for title, cases in sorted(self._groups.items())
        }


def _plot(standings: Standings, svg: Path, venv: Path | None) -> None:
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(standings.curves(), file)
        file.flush()
        command = solvers.worker(environment.peers_python(venv), "plot_race", file.name, svg)
        done = process.run_bare(command, 120, 4096)
    if done.code != 0:
        raise BenchError(f"{svg}: {done.complaint()}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("results", type=Path, metavar="JSONL", help="from `race`; the plot goes beside it")
    add("--page", type=Path, default=process.ROOT / "docs/benchmarks.md", help="for the tables")
    add("--readme", type=Path, default=process.ROOT / "README.md", help="for the headline")
    environment.add_venv_argument(parser)


def main(args: argparse.Namespace) -> int:
    results = finishes.read(args.results)
    if faults := finishes.faults(results):
        raise BenchError(f"nothing is written, because of {'; '.join(faults)}")
    if not results:
        raise BenchError(f"{args.results}: no runs")
    standings = Standings(results)
    texts = {args.page: standings.details(), args.readme: standings.headline()}
    for page in texts:
        markdown.split_page(page, MARKER)  # Write both or neither.
    svg = args.results.with_suffix(".svg")
    _plot(standings, svg, args.venv)
    for page, text in texts.items():
        picture = f"![Mean gap against time]({os.path.relpath(svg, page.parent)})"
        markdown.write_between_markers(page, MARKER, f"{picture}\n\n{text}")
    return 0
