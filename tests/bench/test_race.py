import json
import sys
from dataclasses import replace

from bench import finishes
from bench.finishes import Finish
from bench.publish import Standings

HERE = ["--venv", sys.prefix]


def race(bench, folder, *words):
    results = ["--results", folder / "r.jsonl"]
    return bench("race", folder, *results, *HERE, "--solvers", "trailbound", *words)


def test_a_race_goes_on_from_its_results(bench, folder):
    assert race(bench, folder, "--only", "three") == 0
    assert race(bench, folder) == 0
    runs = map(json.loads, (folder / "r.jsonl").read_text().splitlines())
    assert [(run["case"], run["bound"]) for run in runs] == [("seats/three", 11), ("seats/two", 4)]
    assert "| Seating | 2 | 0.000 | 2 |" in bench.out
    assert race(bench, folder, "--time-limit", 3) == 2
    assert "time limit of 10 s" in bench.err


def test_each_statement_that_a_problem_has_is_run_and_published(bench, folder):
    solvers = ["trailbound-restated", "trailbound-cpsat", "cpsat-1"]
    assert race(bench, folder, *solvers, "--only", "two") == 0
    page, readme = folder / "page.md", folder / "readme.md"
    for file in page, readme:
        file.write_text("<!-- race -->\n<!-- /race -->\n")
    assert bench("publish", folder / "r.jsonl", "--page", page, "--readme", readme, *HERE) == 0
    for file in page, readme:
        assert "| Mean gap: trailbound | on CP-SAT's model | CP-SAT |" in file.read_text()
        assert "| All | 1 | 0.000 | 0.000 | 0.000 | 1 | 1 | 1 |" in file.read_text()
    assert "Seating" in (folder / "r.svg").read_text()


def test_a_bound_above_a_known_cost_fails_the_race_and_is_not_published(bench, folder):
    (folder / "data/cases.tsv").write_text("file\tbest\nseats/two.0.xz\t3\n")
    assert race(bench, folder) == 1
    assert "its bound is 4, but a solution costs 3" in bench.err
    assert bench("publish", folder / "r.jsonl", "--page", folder, "--readme", folder) == 2
    assert "nothing is written" in bench.err


def test_a_solution_that_breaks_the_definition_fails_the_race(bench, folder):
    module = folder / "seats.py"
    module.write_text(module.read_text().replace("model.require(tb.all_different(seats))", ""))
    assert race(bench, folder, "--only", "two") == 1
    assert "it claims 3 for a solution whose cost is None" in bench.err


def test_a_file_in_another_format_is_named_before_any_run(bench, folder):
    (folder / "data/seats/three.2").write_text("one two\n")
    assert race(bench, folder) == 2
    assert "three.2: not in the format" in bench.err
    assert not (folder / "r.jsonl").exists()


def test_cpsat_is_credited_with_the_better_of_its_runs_and_our_losses_are_named():
    ours = Finish("exams/a", "Exams", 100, "trailbound", 10, "here", "1", trace=[(1, 125)])
    runs = [
        ours,
        replace(ours, solver="cpsat-1", trace=[(0.5, 400), (5, 200)], bound=100),
        replace(ours, solver="cpsat-8", trace=[(1, 500), (2, 100)]),
        replace(ours, solver="trailbound-restated", trace=[]),
        replace(ours, case="shop/b", kind="Shop", trace=[(1, 100)]),
        replace(ours, case="shop/b", kind="Shop", solver="cpsat-1"),
    ]
    assert finishes.better_of(runs[1:3]).trace == [(0.5, 400), (2, 100)]
    text = Standings(runs).details()
    assert "| All | 2 | 0.100 |  | 0.100 | 0 |  | 1 |" in text
    assert "| Those in every column | 1 | 0.200 | 1.000 | 0.000 | 0 | 0 | 1 |" in text
    assert "on 1 of 2 cases, and higher on 1 (`exams/a`). It proves 1 (`exams/a`) that" in text
    assert "Restated, our cost is lower than CP-SAT's on 0 of 1 cases" in text
