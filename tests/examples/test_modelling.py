"""Runs the Python in the README and the modelling manual, and the worked examples."""

import itertools
import re
import runpy
import sys
from xml.etree import ElementTree

import pytest


def blocks(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)


def test_the_readme_prints_a_roster(root, capsys):
    exec(blocks(root / "README.md")[0], {})
    # There are many optima, so the printed one is checked against the rules.
    lines = capsys.readouterr().out.splitlines()
    roster = [[int(word) for word in re.findall(r"\d+", line)] for line in lines]
    assert [sorted(day) for day in zip(*roster, strict=True)] == [[0, 1, 2]] * 7
    assert all((2, 1) not in itertools.pairwise(row) for row in roster)
    assert sum(max(0, 7 - row.count(0) - 4) for row in roster) == 2


@pytest.mark.parametrize("with_cpmpy", [False, True])
def test_the_manual_holds(root, with_cpmpy):
    if with_cpmpy:
        pytest.importorskip("cpmpy")
    code = [b for b in blocks(root / "docs/modelling.md") if ("cpmpy" in b) == with_cpmpy]
    assert code
    exec("".join(code), {})


@pytest.mark.parametrize(
    "name, cost", [("nurses", 2), ("courses", 0), ("jobshop", 13), ("cars", 3)]
)
def test_a_worked_example_proves_its_optimum(root, name, cost, capsys, monkeypatch, tmp_path):
    folder, picture = root / "examples/expressions", tmp_path / "picture.svg"
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "argv", [name, str(picture)])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    runpy.run_path(str(folder / f"{name}.py"), run_name="__main__")
    assert capsys.readouterr().out.splitlines()[-1].split()[:2] == ["optimal", str(cost)]
    assert name == "cars" or len(ElementTree.parse(picture).getroot()) > 20
