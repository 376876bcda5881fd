"""Runs the worked examples of the modelling manual."""

import runpy
import sys
from xml.etree import ElementTree

import pytest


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
