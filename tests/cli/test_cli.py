import json
import os
import pty
import random
import signal
import subprocess

import pytest

PAIR = "pair 2 2 2 10\n2 2\n1 0 0 2\n0 1\n1 4\n2 0 1 0 2\n0 0 5\n0 1 2\n"
MENU = {
    "problem": {"name": "menu", "mustbe": ">-10.00"},
    "variables": {"main course": ["fish", 'a "stew"\x1b'], "side": 2},
    "functions": {
        "taste": {"scope": ["main course"], "costs": [-1.5, 3.25]},
        "match": {"scope": ["main course", "side"], "costs": [9, "inf", 0.5, 4.5]},
    },
}
SLOW = ["--search", "plain", "--consistency", "nc", "--lp", "off"]


@pytest.fixture
def program(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pair.wcsp").write_text(PAIR)
    (tmp_path / "menu.cfn").write_text(json.dumps(MENU))
    dice = random.Random(1)
    pairs = [(x, y) for x in range(60) for y in range(x)]
    tables = [f"2 {x} {y} 0 1 {dice.randrange(2)} {dice.randrange(2)} 1" for x, y in pairs]
    (tmp_path / "hard.wcsp").write_text(f"h 60 2 {len(pairs)} 9999 {'2 ' * 60}" + " ".join(tables))
    return str(root / "bazel-bin/cli/trailbound")


@pytest.fixture
def run(program):
    def call(*words, code=0, **options):
        done = subprocess.run([program, *words], capture_output=True, text=True, **options)
        assert done.returncode == code, done.stderr
        return done

    return call


@pytest.fixture
def ask(run):
    return lambda *words, **options: json.loads(run(*words, "--json", **options).stdout)


def test_solve_prints_one_json_object(ask):
    answer = ask("solve", "pair.wcsp")
    assert list(answer) == ["status", "cost", "bound", "solution", "nodes", "backtracks", "seconds"]
    assert list(answer.values())[:4] == ["optimal", 3, 3, [0, 1]]


def test_costs_and_names_are_the_files_own(ask, run):
    answer = ask("solve", "menu.cfn")
    assert answer["cost"] == answer["bound"] == 7.75
    assert answer["assignment"] == {"main course": 'a "stew"\x1b', "side": "1"}
    assert "\x1b" not in run("solve", "menu.cfn").stdout


def test_an_upper_bound_is_strict_in_either_direction(ask):
    for file, optimum, looser in [("pair.wcsp", "3", "3.5"), ("menu.cfn", "7.75", "7.749")]:
        answer = ask("solve", file, "--upper-bound", optimum)
        assert (answer["status"], answer["cost"], answer["solution"]) == ("infeasible", None, None)
        assert ask("solve", file, f"--upper-bound={looser}")["status"] == "optimal"


def test_a_written_solution_is_evaluated_function_by_function(ask, run):
    run("solve", "menu.cfn", "--output", "menu.sol")
    answer = ask("eval", "menu.cfn", "menu.sol")
    assert [(f["name"], f["cost"]) for f in answer["functions"]] == [
        ("taste", 3.25),
        ("match", 4.5),
    ]
    assert run("eval", "menu.cfn", "menu.sol").stdout.split()[-2:] == ["7.75", "total"]
    assert ask("eval", "menu.cfn", "-", input="0 1")["status"] == "infeasible"


def test_convert_keeps_the_optimum(ask, run, tmp_path):
    run("convert", "pair.wcsp", "pair.cfn")
    assert ask("solve", "pair.cfn")["cost"] == 3
    named = {
        "problem": {"name": "named", "mustbe": "<9"},
        "variables": {"side": ["rice", "bread"]},
        "functions": {"price": {"scope": ["side"], "costs": [4, 3]}},
    }
    (tmp_path / "named.cfn").write_text(json.dumps(named))
    assert "names" in run("convert", "named.cfn", "back.wcsp", code=2).stderr
    run("convert", "named.cfn", "back.wcsp", "--drop-names")
    assert ask("solve", "-", input=(tmp_path / "back.wcsp").read_text())["cost"] == 3
    run("convert", "pair.wcsp", "pair.lp")
    assert "minimize" in (tmp_path / "pair.lp").read_text().lower()


def test_bound_does_not_search(ask):
    answer = ask("bound", "hard.wcsp", "--lp", "off")
    assert (answer["status"], answer["nodes"]) == ("unknown", 0)
    assert ask("bound", "pair.wcsp")["bound"] == 3


def test_a_time_out_is_an_answer(ask):
    answer = ask("solve", "hard.wcsp", "--time-limit", "0.2", "--memory-limit", "1G", *SLOW)
    assert answer["status"] in ("feasible", "unknown")


def test_a_result_is_printed_even_if_its_file_cannot_be_written(run):
    done = run("solve", "pair.wcsp", "--output", "nowhere/pair.sol", code=2)
    assert "optimal" in done.stdout and "nowhere/pair.sol" in done.stderr


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_solution_so_far(program, stop):
    command = [program, "solve", "hard.wcsp", "--json", "--verbose", "--time-limit", "60", *SLOW]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        next(line for line in process.stderr if line.startswith(b"best"))
        process.send_signal(stop)
        answer = json.loads(process.communicate()[0])
    assert (process.returncode, answer["status"], len(answer["solution"])) == (0, "feasible", 60)
    assert answer["seconds"] < 60


def test_a_terminal_gets_a_live_line_that_is_erased(program):
    ours, theirs = pty.openpty()
    command = [program, "solve", "hard.wcsp", "--time-limit", "0.5", *SLOW]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, env={"TERM": "xterm"})
    os.write(theirs, b".")
    shown = b""
    while not shown.endswith(b"\x1b[K.") and shown != b".":
        shown += os.read(ours, 4096)
    assert all(word in shown for word in [b"best", b"bound", b"gap", b"nodes"])
    assert b"\n" not in shown


def test_quiet_is_silent(run):
    assert run("solve", "pair.wcsp", "--quiet").stderr == ""
    assert run("solve", "pair.wcsp", "--verbose").stderr != ""


def test_a_bad_file_is_refused_with_its_line(run, tmp_path):
    (tmp_path / "bad.wcsp").write_text(PAIR.replace("0 0 5", "0 7 5"))
    done = run("solve", "bad.wcsp", "--json", code=2)
    assert done.stderr.startswith("bad.wcsp:7: ") and done.stdout == ""


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Usage"),
        ("solve", "usage: trailbound solve FILE"),
        ("prove pair.wcsp", "unknown command"),
        ("solve missing.wcsp", "missing.wcsp"),
        ("solve pair.wcsp --fast", "unknown flag --fast"),
        ("solve pair.wcsp --lp", "--lp needs"),
        ("solve pair.wcsp --lp maybe", "auto|off|dual|relaxed|exact"),
        ("solve pair.wcsp --time-limit -1", "--time-limit"),
        ("solve pair.wcsp --dac-order 0,0", "each of the 2 variables once"),
        ("eval pair.wcsp menu.cfn", "menu.cfn:1: "),
    ],
)
def test_misuse_names_its_cause(run, words, cause):
    assert cause in run(*words.split(), code=2).stderr


def test_the_manual_has_every_flag(run, root):
    flags = [line.split()[0] for line in run("--help").stdout.splitlines() if line[:4] == "  --"]
    manual = (root / "docs/cli.md").read_text()
    assert len(flags) > 15 and [flag for flag in flags if f"`{flag}" not in manual] == []
