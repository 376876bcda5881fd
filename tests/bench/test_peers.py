"""Runs the real peers, if TRAILBOUND_BENCH_VENV names an environment that has them."""

import os

import pytest

from bench import solvers
from bench.results import SIDES

VENV = os.environ.get("TRAILBOUND_BENCH_VENV")
pytestmark = pytest.mark.skipif(not VENV, reason="TRAILBOUND_BENCH_VENV is not set")


@pytest.fixture(autouse=True)
def every_peer_runs_once_and_to_the_end(monkeypatch):
    monkeypatch.setattr("bench.compare._OVERTAKING_MARGIN", 1e6)
    monkeypatch.setattr(solvers.Solver, "measure", solvers.Solver.once)


def compare(bench, problem, *words):
    code = bench("compare", problem, "--venv", VENV, "--save", bench.saved, *words)
    return code, [bench.runs()[name] for name in SIDES["toulbar2"] + SIDES["mip"]]


def test_every_peer_finds_the_optimum_and_the_page_gets_its_plot(bench, problem, tmp_path):
    page = tmp_path / "page.md"
    page.write_text("<!-- comparison -->\n<!-- /comparison -->\n")
    code, runs = compare(bench, problem, "--page", page)
    assert code == 0
    assert {(run["status"], run["cost"]) for run in runs} == {("optimal", 7)}
    assert "(page.svg)" in page.read_text()
    assert "best MIP" in page.with_suffix(".svg").read_text()


def test_every_peer_contradicts_a_solution_of_an_infeasible_problem(bench, problem):
    problem.write_text(problem.read_text().replace(" 100\n", " 7\n"))
    program = problem.with_suffix(".wcsp.lp")
    program.write_text(program.read_text().replace("Binary", " odd: 2 a0 + 2 b0 = 1\nBinary"))
    code, runs = compare(bench, problem)
    assert code == 1
    assert {run["status"] for run in runs} == {"infeasible"}


def test_both_toulbar2s_read_the_large_file(bench):
    assert bench("reading", "--venv", VENV, "--sizes", 0.5, "--repeats", 1) == 0
    assert bench.out.splitlines()[-1].startswith("| 0.5")
