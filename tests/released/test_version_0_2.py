"""The examples of version 0.2, and the files that it stored.

That version wrote the solutions, the checkpoints and the .cfn in 0.2/stored. Never write those
files or the examples anew, and only add to these tests.
"""

import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import trailbound as tb

RELEASE = Path(__file__).parent / "0.2"
# The optimum, and the cost and bound that the model's checkpoint holds.
MODELS = {
    "roster.fzn.gz": (19, 19, 13),
    "shop.fzn": (41, 41, 41),
    "pack.lp": (189, 161.5, 1486),
    "pack.mps": (189, 161.5, 1486),
}


@pytest.fixture
def stored(tmp_path, monkeypatch):
    shutil.copytree(RELEASE / "stored", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def ask(root, stored):
    def call(line, code=0):
        command = [root / "bazel-bin/cli/trailbound", "--json", *line.split()]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return (json.loads(done.stdout) if code == 0 else {}) | {"stderr": done.stderr}

    return call


@pytest.mark.parametrize(
    ("name", "answer"),
    [("cars", "3"), ("courses", "0 {}"), ("jobshop", "13"), ("nurses", "2 {'wishes': 2}")],
)
def test_an_expression_example_runs(root, name, answer):
    command = [sys.executable, "-B", RELEASE / f"examples/{name}.py"]
    site = {"PYTHONPATH": str(root / "bazel-bin/python/site")}
    output = subprocess.check_output(command, env=os.environ | site, text=True)
    assert output.splitlines()[-1] == f"optimal {answer}"


@pytest.mark.skipif(shutil.which("minizinc") is None, reason="needs minizinc")
@pytest.mark.parametrize(("name", "optimum"), [("roster", 19), ("cars", 4), ("courses", 15)])
def test_a_minizinc_example_runs(minizinc, name, optimum):
    files = [RELEASE / f"examples/{name}.{kind}" for kind in ("mzn", "dzn")]
    output = minizinc("--output-objective", "--output-mode", "dzn", *files)
    assert output.endswith(f"_objective = {optimum};\n{'-' * 10}\n{'=' * 10}\n")


def test_the_cpmpy_example_runs():
    cp = pytest.importorskip("cpmpy")
    from trailbound.cpmpy import CPM_trailbound

    x = cp.intvar(0, 9, shape=3)
    solver = CPM_trailbound(cp.Model(cp.AllDifferent(x), maximize=cp.sum(x)))
    assert solver.solve(time_limit=10) and solver.objective_value() == 24


@pytest.mark.parametrize("model", MODELS)
def test_a_stored_solution_keeps_its_cost(ask, model):
    optimum = MODELS[model][0]
    assert ask(f"eval {model} {model}.sol")["cost"] == optimum
    assert ask(f"solve {model} --start {model}.sol --time-limit 0")["cost"] == optimum
    assert ask(f"solve {model} --output new.sol")["cost"] == optimum
    assert ask(f"eval {model} new.sol")["cost"] == optimum


@pytest.mark.parametrize("model", MODELS)
def test_a_stored_checkpoint_resumes_and_is_kept(ask, model):
    optimum, cost, bound = MODELS[model]
    saved = f"{model}.checkpoint"
    held = ask(f"solve {model} --checkpoint {saved} --time-limit 0")
    assert held["cost"] == cost
    assert (held["bound"] == bound) != ("but not its bound" in held["stderr"])
    assert Path(f"{saved}.v1").read_bytes() == (RELEASE / "stored" / saved).read_bytes()
    end = ask(f"solve {model} --checkpoint {saved}")
    assert (end["status"], end["cost"]) == ("optimal", optimum)
    assert ask(f"solve {model} --checkpoint {saved} --time-limit 0")["status"] == "optimal"


def test_a_linear_program_is_still_identified(ask):
    assert ask("solve pack.lp --checkpoint pack.lp.checkpoint --time-limit 0")["bound"] == 1486


def test_the_checkpoint_of_another_model_is_refused(ask):
    assert "another model" in ask("solve pack.lp --checkpoint shop.fzn.checkpoint", 2)["stderr"]
    assert not Path("shop.fzn.checkpoint.v1").exists()


@pytest.mark.filterwarnings("ignore:.*but not its bound")
def test_the_files_of_an_expression_model_open(stored):
    build = runpy.run_path(str(RELEASE / "examples/cars.py"))["build"]
    model, _ = build([3, 2, 4, 3], [(1, 2, [0, 3]), (2, 3, [1, 2, 3]), (1, 4, [1, 3])])
    assert tb.solve(model, start=model.read_solution("cars.sol"), time_limit=0).cost == 3
    assert tb.solve(tb.Model.read("cars.cfn.gz")).cost == 3
    assert tb.solve(model, checkpoint="cars.checkpoint", time_limit=0).cost == 4
    assert tb.solve(model, checkpoint="cars.checkpoint").status == "optimal"
    # The new file names the model, whatever the options make of it.
    again = tb.solve(model, checkpoint="cars.checkpoint", osac=True, time_limit=5)
    assert (again.status, again.cost, again.nodes) == ("optimal", 3, 0)
