import gzip
import json

import pytest

from bench import cases, report, results, solvers
from bench.process import Finished
from bench.results import Case, Results, Run


def test_two_flag_sets_are_compared_and_the_saved_results_give_the_same_report(bench, problem):
    words = [problem.parent, "--flags=--lp dual", "--versus=--lp relaxed", "--save", bench.saved]
    assert bench("compare", *words) == 0
    assert {call.split()[-1] for call in bench.calls()} == {"dual", "relaxed"}
    assert bench.runs()["versus"]["nodes"] == 12
    printed = bench.out
    assert bench("report", bench.saved) == 0
    assert bench.out == printed


def test_a_launcher_starts_our_side_alone(bench, problem):
    launcher = f"--launcher={bench.binary} launch"
    assert bench("compare", problem, launcher, "--flags=--a", "--versus=--b") == 0
    ends = {(call.split()[0], call.split()[-1]) for call in bench.calls()}
    assert ends == {("launch", "--a"), ("solve", "--b")}


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("--cost=8", "trailbound says optimal, cost 8"),
        ("--crash", "exit code 3: out of luck"),
        ("--give-up", "stopped early"),
        ("--drift", "cost 1 in one run, and 2 in another"),
    ],
)
def test_a_fault_fails_the_run_and_leaves_the_page(bench, problem, tmp_path, flags, fault):
    page = tmp_path / "page.md"
    page.write_text(old := "<!-- a -->\nold\n<!-- /a -->\n")
    words = [f"--flags={flags}", "--versus=", "--page", page, "--section", "a"]
    assert bench("compare", problem, *words) == 1
    assert fault in bench.err
    assert page.read_text() == old


def test_a_section_is_rewritten_and_the_rest_of_the_page_is_kept(bench, problem, tmp_path):
    page = tmp_path / "page.md"
    page.write_text("head\n<!-- a -->\nstale\n<!-- /a -->\ntail\n")
    assert bench("compare", problem, "--versus=", "--page", page, "--section", "a") == 0
    text = page.read_text()
    assert text.startswith("head\n<!-- a -->\n") and text.endswith("|\n<!-- /a -->\ntail\n")
    assert "| All | other flags | 1 | 1 | 1 |" in text and "stale" not in text


def test_a_proof_after_the_limit_is_a_time_out(bench, problem):
    words = ["--peers", "--flags=--sleep=0.05", "--time-limit", 0.01, "--save", bench.saved]
    assert bench("compare", problem, *words) == 0
    assert bench.runs()["trailbound"]["status"] == "timeout"


def test_reuse_reruns_only_our_side_and_only_under_the_same_terms(bench, problem):
    assert bench("compare", problem, "--versus=--b", "--save", bench.saved) == 0
    before = len(bench.calls())
    assert bench("compare", problem, "--flags=--a", "--versus=--b", "--reuse", bench.saved) == 0
    assert {call.split()[-1] for call in bench.calls()[before:]} == {"--a"}
    for change in ["--versus=--c"], ["--time-limit", 5], ["--save", bench.saved]:
        assert bench("compare", problem, "--versus=--b", "--reuse", bench.saved, *change) == 2


def test_two_jobs_keep_every_case_in_order(bench, problem):
    for name in "cab":
        problem.with_stem(name).write_text(problem.read_text())
    assert bench("compare", problem.parent, "--peers", "--jobs", 2, "--save", bench.saved) == 0
    names = [case.name for case in results.load(bench.saved).cases]
    assert names == ["a.wcsp", "b.wcsp", "c.wcsp", "pair.wcsp"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing"], "no problem file there"),
        (["--group", "A", "cplex"], "needs a side"),
        (["--group", "A", "none", "over=long"], "number of seconds"),
        (["--group", "A", "versus"], "need each other"),
        (["--binary", "missing"], "no such program"),
        (["--save", "missing/a.json"], "no such folder"),
    ],
)
def test_a_bad_request_names_its_cause(bench, problem, words, cause):
    assert bench("compare", problem, *words) == 2
    assert cause in bench.err


def test_results_of_another_shape_are_refused(bench):
    bench.saved.write_text(json.dumps([1]))
    assert bench("report", bench.saved) == 2


def test_a_file_is_grouped_by_what_it_holds(tmp_path):
    file = tmp_path / "a.wcsp.gz"
    file.write_bytes(gzip.compress(b"a 1 2 1 9\n2\n1 0 -1 snvalue 1 0 1\n"))
    groups = [["", "mip", "globals"], ["", "mip", "tables"], ["", "toulbar2"], ["", "mip", "b.w"]]
    held = [group.holds(cases.describe(file)) for group in cases.parse_groups(groups)]
    assert held == [True, False, False, False]


@pytest.mark.parametrize(
    ("other", "agrees"),
    [
        (Run("optimal", 1, 10**17), True),
        (Run("optimal", 1, 10**17 + 1), False),
        (Run("infeasible", 1), False),
        (Run("timeout", 1, 10**17 + 5, 3), True),
        (Run("timeout", 1, 10**17 - 1), False),
        (Run("timeout", 1, None, 10**17 + 1), False),
        (Run("error", 1), True),
    ],
)
def test_unfinished_runs_must_agree_with_an_optimum_too(other, agrees):
    case = Case("a", [], True, {"trailbound": Run("optimal", 1, 10**17), "toulbar2": other})
    assert (not case.disagreements()) == agrees


def comparison():
    def case(name, ours, **peers):
        return Case(name, [], True, {"trailbound": Run("optimal", ours, 1, peak_mb=2), **peers})

    slow, fast = Run("optimal", 4, 1, peak_mb=8), Run("optimal", 0.5, 1, peak_mb=50)
    found = [
        case("lost", 1, cbc=slow, highs=fast, cpsat=Run("overtaken", 0.1, peak_mb=1)),
        case("won", 1.25, cbc=Run("timeout", 10.4, peak_mb=2)),
        case("failed", 1, cbc=Run("error", 0)),
    ]
    return Results(10, "", [], "", found)


def test_the_fastest_peer_counts_a_time_out_is_the_limit_and_a_failure_is_left_out():
    text = report.render(comparison(), cases.parse_groups([["All", "mip"]]))
    assert "| All | best MIP | 2 | 2 | 1 | **2x** | 0.5x | 0.5x | 1x |" in text
    assert "| lost | highs | 1 | 0.5 | 2x |" in text
    assert "- failed: cbc" in text


def test_a_group_can_keep_only_the_slow_cases():
    text = report.render(comparison(), cases.parse_groups([["Slow", "mip", "over=5"]]))
    assert "| Slow | best MIP | 1 | 1 | 0 | **8x** |" in text


@pytest.mark.parametrize(
    ("log", "status", "cost"),
    [
        ("Optimum: 512409557603043099 in 1 backtracks and 2 nodes", "optimal", 512409557603043099),
        ("Optimum: 795 energy: -7.959 prob: 3e-04 in 1 backtracks", "optimal", -7.959),
        ("New solution: 9 (0 backtracks)\nTime limit expired... Aborting...", "timeout", 9),
        ("No solution found by initial propagation!", "infeasible", None),
    ],
)
def test_toulbar2s_log_is_read(log, status, cost):
    run = solvers.read_toulbar2(Finished(0, log, "", 1))
    assert (run.status, run.cost) == (status, cost)


def test_pythons_start_up_is_not_charged():
    assert solvers.read_pytoulbar2(Finished(0, "Optimum: 1 in", "charged 0.25", 3)).seconds == 0.25
