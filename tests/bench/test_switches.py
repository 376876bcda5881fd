import sys

import pytest

from bench.switches import Outcome, loss

# Stands in for our package. Its proof takes three times the work under one setting.
MOCK = """
from types import SimpleNamespace as Fields
Model = Fields(read=lambda file: Fields(maximize=False))
def solve(model, work_limit, parameters):
    work = 6_000_000 if parameters == {"a": 0, "b": 2} else 2_000_000
    if work > work_limit:
        return Fields(status="feasible", cost=7, bound=5, work=work_limit)
    return Fields(status="optimal", cost=7, bound=7, work=work)
"""


def switches(bench, folder, *rows, flags=()):
    (folder / "list.tsv").write_text("\n".join(["switch\tcase\twork\tstatement", *rows]))
    return bench("switches", folder / "list.tsv", "--venv", sys.prefix, *flags)


def test_a_switch_that_loses_nothing_fails(bench, folder):
    assert switches(bench, folder, "method.blocks\tdata/seats/three.2\t1e8\tfirst") == 1
    assert "| `method.blocks` | seats/three | nothing | 100M | proved in " in bench.out


def test_a_switch_must_lose_on_one_of_its_cases(bench, folder):
    (folder / "trailbound.py").write_text(MOCK)
    rows = ["a,b=2\tseats.py\t1e8", "a,b=2\tseats.py\t1e6"]
    assert switches(bench, folder, *rows, flags=["--site", folder]) == 0
    assert "| seats.py | 3.0x the work | 100M | proved in 2M | proved in 6M |" in bench.out
    assert "| seats.py | nothing | 1M | 7, bound 5 | 7, bound 5 |" in bench.out


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("no.such\tdata/seats/three.2\t1e8\tfirst", "no.such"),
        ("method.lp\tabsent.wcsp\t1e8", "list.tsv:2: no file"),
        ("method.lp\tseats.py\tmuch", "list.tsv:2: the work is a number"),
    ],
)
def test_a_bad_row_is_named(bench, folder, row, complaint):
    assert switches(bench, folder, row) == 2
    assert complaint in bench.err


@pytest.mark.parametrize(
    ("on", "off", "lost"),
    [
        ((True, 5, 5, 10, False), (False, 5, 4, 99, False), "the proof"),
        ((True, 5, 5, 10, False), (True, 5, 5, 11, False), ""),
        ((False, 6, 4, 99, False), (True, 5, 5, 50, False), ""),
        ((False, 6, 4, 99, False), (False, None, 3, 99, False), "cost and bound"),
        ((False, 4, 6, 99, True), (False, 5, 7, 99, True), "bound"),
    ],
)
def test_what_counts_as_a_loss(on, off, lost):
    assert loss(Outcome(*on), Outcome(*off)) == lost
