"""What is proved over a range that a reader chose is not claimed of the file."""

import json
from pathlib import Path

import pytest

COVER = "min\n 3 x + 2 y\nst\n need: 2 x + y >= 7\ngen\n x y\nend"
ABOVE = "var int: x :: output_var; constraint int_le(0, x);"


@pytest.fixture
def on(run):
    def call(command, name, text, *flags, **options):
        Path(name).write_text(text)
        return run(command, name, *flags, **options)

    return call


def test_an_unbounded_objective_has_no_proof_and_no_bound(on):
    text = ABOVE + "solve maximize x;"
    for flags in [], ["-f"]:
        done = on("flatzinc", "m.fzn", text, "-s", *flags)
        assert "x = " in done.stdout and "=====" not in done.stdout
        assert "objectiveBound" not in done.stdout and "nothing is proved" in done.stderr
    answer = json.loads(on("solve", "m.fzn", text, "--json").stdout)
    assert (answer["status"], answer["bound"]) == ("feasible", None)
    falling = "var int: x; constraint int_le(x, 0); solve minimize x;"
    assert on("solve", "m.fzn", falling, "--trace", "-").stdout.split(",")[-2] == "-inf"


def test_no_solution_within_a_chosen_range_is_not_infeasible(on):
    text = "var int: x; constraint int_div(x, 1000000, 9000000); solve satisfy;"
    assert on("flatzinc", "m.fzn", text).stdout == "=====UNKNOWN=====\n"
    assert "give every variable bounds" in on("conflict", "m.fzn", text, code=2).stderr


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (ABOVE + "solve minimize x;", "x = 0;"),
        (ABOVE + "constraint int_le(x, 5000000000); solve maximize x;", "x = 5000000000;"),
        (
            ABOVE + "var int: y; var int: z; constraint int_lin_eq([3, -5], [x, y], 1);"
            "constraint int_le(0, y); constraint int_lin_eq([1, 1, -1], [x, y, z], 0);"
            "solve minimize z;",
            "x = 2;",
        ),
        (
            "var 0..20: x :: output_var; var 0..20: y; constraint int_pow(x, y, 1024);"
            "solve minimize x;",
            "x = 2;",
        ),
    ],
)
def test_bounds_that_can_be_derived_give_a_proof(on, text, shown):
    assert on("flatzinc", "m.fzn", text).stdout == f"{shown}\n{'-' * 10}\n{'=' * 10}\n"


def test_a_clipped_product_has_no_proof(on):
    text = """var 0..200000000: x :: output_var; var 5..40000000000000000: z;
        constraint int_times(x, x, z); solve maximize x;"""
    assert "=====" not in on("flatzinc", "m.fzn", text).stdout


def test_a_list_is_whole_only_if_the_ranges_are(on):
    slack = "var 0..2: x; var %s: m :: output_var; constraint int_le(x, m); solve minimize m;"
    assert "9, which is all" in on("enumerate", "m.fzn", slack % "0..3").stdout
    assert "which is all" not in on("enumerate", "m.fzn", slack % "int").stdout
    assert "status    optimal" in on("solve", "m.fzn", slack % "int").stdout
    assert "which is all" not in on("enumerate", "m.lp", COVER).stdout


def test_an_optimum_that_was_kept_may_not_survive_an_assumption(on):
    assert json.loads(on("solve", "m.lp", COVER, "--json").stdout)["status"] == "optimal"
    Path("given").write_text("x=0")
    answer = json.loads(on("solve", "m.lp", COVER, "--json", "--assume", "given").stdout)
    assert (answer["status"], answer["cost"]) == ("feasible", 14)


def test_a_solution_of_rounded_rows_is_checked(on):
    text = "max\n x\nst\n r: 1.4142135623730951 x - 3.1415926535897931 y <= 0.5\n"
    text += "bounds\n x <= %d\n y <= %d\ngen\n x y\nend"
    done = on("solve", "m.lp", text % (100, 10), "--json")
    assert json.loads(done.stdout)["cost"] == 22 and "m.lp:4: rows whose numbers" in done.stderr
    done = on("solve", "m.lp", text % (10**14, 10), "--json")
    assert json.loads(done.stdout)["cost"] is None and "breaks 'r' as written" in done.stderr


def test_a_file_s_rules_are_named_in_a_conflict(on):
    text = "min\n x\nst\n low: x + y >= 3\n idle: x <= 5\n high: x + 2 y <= 2\n"
    text += "bounds\n x <= 9\n y <= 9\ngen\n x y\nend"
    answer = json.loads(on("conflict", "m.lp", text, "--json").stdout)
    assert [(f["name"], f["scope"]) for f in answer["conflict"]] == [
        ("low", [0, 1]),
        ("high", [0, 1]),
    ]


def test_costs_that_add_up_too_far_are_refused(on):
    names = [f"x{i}" for i in range(30)]
    text = "min\n" + " + ".join(f"45000000000000000 {x}" for x in names)
    text += f"\nbin\n {' '.join(names)}\nend"
    assert "add up past the limit" in on("solve", "m.lp", text, code=2).stderr


def test_an_ignored_annotation_gets_a_warning(on):
    order = "int_search([x], impact, indomain_min, complete) :: restart_luby(5)"
    warning = on("flatzinc", "m.fzn", f"var 0..1: x;\nsolve :: {order} satisfy;").stderr
    assert "m.fzn:2:" in warning and "'impact', 'restart_luby'" in warning
