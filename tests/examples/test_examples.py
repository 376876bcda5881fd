import itertools
import json
import random
import re
import runpy
import subprocess
import sys

import pytest


@pytest.fixture
def run(root):
    def call(program, *words):
        environment = {"PYTHONPATH": str(root / "bazel-bin/python/site")}
        command = [root / "bazel-bin" / program, *words]
        return subprocess.check_output(command, text=True, cwd=root, env=environment)

    return call


def searches(output):
    found = re.findall(r"optimum (\d+) in (\d+) nodes", output)
    return [(int(optimum), int(nodes)) for optimum, nodes in found]


def test_the_three_rosters_agree_and_account_for_their_cost(run):
    optimum = json.loads(run("cli/trailbound", "solve", "examples/roster.wcsp", "--json"))["cost"]
    for output in run("examples/roster"), run(sys.executable, "-B", "examples/roster.py"):
        table, rules = output.split("Broken rules:\n")
        *costs, total = (int(line.split()[0]) for line in rules.splitlines())
        assert len(table.split()) == 7 + 5 * 8
        assert sum(costs) == total == optimum > 0


def test_the_branch_and_bound_finds_the_optimum(run, tmp_path):
    file = tmp_path / "three.wcsp"
    file.write_text("t 3 2 3 99  2 2 2  3 0 1 2 -1 salldiff var 5  1 0 0 1 0 3  1 1 2 1 0 1")
    assert run("examples/branch_and_bound", file) == "optimum 6\n"


def test_a_custom_minimum_saves_nodes(run):
    (optimum, plain_nodes), (same, nodes) = searches(run("examples/custom_function"))
    assert optimum == same and 10 * nodes <= plain_nodes


def test_a_soft_count_of_ones_own_is_about_as_strong_as_ours(run):
    (optimum, built_in_nodes), (same, nodes) = searches(run("examples/soft_count"))
    assert optimum == same and nodes <= 3 * built_in_nodes


def test_cadical_proves_the_optimum_with_the_engine(run, tmp_path):
    pytest.importorskip("pysat")
    tb = pytest.importorskip("trailbound")
    model, dice = tb.Model(), random.Random(1)
    x = [model.add_variable("", range(3)) for _ in range(12)]
    for pair in itertools.combinations(x, 2):
        model.add(tb.Table(pair, [dice.randrange(9) for _ in range(9)]))
    model.write(file := tmp_path / "clique.wcsp")
    optimum, conflicts = re.findall(
        r"\d+", run(sys.executable, "-B", "examples/cadical_host.py", file)
    )
    assert int(optimum) == tb.solve(model).cost and int(conflicts) > 0


def test_column_generation_reaches_the_lp_over_all_columns(root):
    pytest.importorskip("highspy")
    tb = pytest.importorskip("trailbound")
    example = runpy.run_path(str(root / "examples/column_generation.py"))
    master = example["Master"]()
    rules = example["schedule_rules"]()
    tb.enumerate_solutions(rules, on_solution=lambda found, _: master.add(found.values))
    nurses, columns = example["generate"]()
    assert nurses == pytest.approx(master.solve(), rel=2e-4)
    assert 10 * columns < master.lp.getNumCol()


def test_the_c_example(run):
    assert run("examples/from_c") == "optimum 6: 101 103 102 102\n"
