import json
import lzma
import shutil
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))

from bench.__main__ import main  # noqa: E402

# Stands in for a solver. It logs its arguments, and obeys flags that only it has.
MOCK = """#!/bin/sh
echo "$@" >>"$0.log"
cost=7 status=optimal
[ "$1" = convert ] && exec cp "$2.lp" "$3"
for word; do
  case $word in
    --cost=*) cost=${word#*=} ;;
    --sleep=*) sleep "${word#*=}" ;;
    --give-up) status=feasible ;;
    --drift) cost=$(wc -l <"$0.log") ;;
    --crash) echo "out of luck" >&2; exit 3 ;;
  esac
done
printf '{"status": "%s", "cost": %s, "bound": %s, "nodes": 12, "backtracks": 5}' $status $cost $cost
"""


class Bench:
    """The command line, with a mock of our binary."""

    def __init__(self, folder, capsys):
        self.binary = folder / "mock"
        self.binary.write_text(MOCK)
        self.binary.chmod(0o755)
        self.saved = folder / "saved.json"
        self._capsys = capsys

    def __call__(self, command, *words):
        needs_none = command in ("report", "race", "publish", "switches")
        binary = [] if needs_none else ["--binary", self.binary]
        code = main([command, *map(str, [*binary, *words])])
        self.out, self.err = self._capsys.readouterr()
        return code

    def calls(self):
        return self.binary.with_suffix(".log").read_text().splitlines()

    def runs(self):
        return json.loads(self.saved.read_text())["cases"][0]["runs"]


@pytest.fixture
def bench(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("bench.solvers._MOST_REPEATS", 3)
    return Bench(tmp_path, capsys)


@pytest.fixture
def problem(tmp_path):
    """Two variables that should differ, whose optimum is 7, with its 0-1 program beside it."""
    file = tmp_path / "cases/pair.wcsp"
    file.parent.mkdir()
    file.write_text("pair 2 2 3 100\n2 2\n1 0 3 1 0 2\n1 1 5 1 0 4\n2 0 1 -1 salldiff var 10\n")
    file.with_suffix(".wcsp.lp").write_text(
        "Minimize\n cost: 2 a0 + 3 a1 + 4 b0 + 5 b1 + 10 s0 + 10 s1\nSubject To\n"
        " a: a0 + a1 = 1\n b: b0 + b1 = 1\n v0: a0 + b0 - s0 <= 1\n v1: a1 + b1 - s1 <= 1\n"
        "Binary\n a0 a1 b0 b1\nEnd\n"
    )
    return file


@pytest.fixture
def folder(tmp_path):
    """A race's: one small problem, with the optima 4 and 11."""
    shutil.copy(Path(__file__).with_name("seats.py"), tmp_path)
    (data := tmp_path / "data/seats").mkdir(parents=True)
    (data / "two.0.xz").write_bytes(lzma.compress(b"1 5\n2 3\n"))
    (data / "three.2").write_text("1 9 9\n9 9 2\n9 2 9\n")
    (data.parent / "cases.tsv").write_text("file\tbest\nseats/two.0.xz\t4\nseats/three.2\t11\n")
    return tmp_path
