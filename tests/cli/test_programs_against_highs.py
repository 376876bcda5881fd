"""The .lp and .mps readers, on seeded random programs that HiGHS writes and solves."""

import os
import random

import pytest

highspy = pytest.importorskip("highspy")

SCALE = max(1, int(float(os.environ.get("TRAILBOUND_TEST_SCALE", "1"))))
INF = float("inf")
NAMES = ["x", "y2", "user", "bin", "end", "gen", "st", "max", "RHS", "#n", "e1", "a.b", "bounds"]


def random_program(seed):
    """Every column has bounds, or a row or a cost that makes up for one."""
    dice = random.Random(seed)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.setOptionValue("presolve", "off")
    sense = dice.choice([1, -1])
    unit = dice.choice([1, 1, 1 / 10, 1 / 3, 1 / 7, 1 / 4])

    def column(name, low, high, cost, is_integer=True):
        place = highs.getNumCol()
        highs.addCol(sense * cost, low, high, 0, [], [])
        highs.passColName(place, name)
        if is_integer:
            highs.changeColIntegrality(place, highspy.HighsVarType.kInteger)
        return place

    def row(low, high, terms):
        highs.addRow(low, high, len(terms), list(terms), list(terms.values()))

    point = {}
    for name in dice.sample(NAMES, dice.randint(2, 6)):
        low = dice.choice([0, 0, -3, 1, -6])
        high = dice.choice([low + 1, low + 4, low + 7, INF])
        cost = dice.randint(1 if high == INF else -9, 9) / dice.choice([1, 4, 10])
        point[column(name, low, high, cost)] = low + dice.randrange(2)
    integers = list(point)
    if dice.random() < 0.5:
        terms = {x: dice.randint(1, 4) * unit for x in dice.sample(integers, 2)}
        total = column("total", -INF, INF, 0.5, is_integer=False)
        row(1, 1, {total: 1} | {x: -a for x, a in terms.items()})
    for _ in range(dice.randint(1, 4)):
        whole = {x: dice.choice([-5, -2, -1, 1, 2, 3, 7]) for x in dice.sample(integers, 2)}
        middle = sum(a * point[x] for x, a in whole.items()) + (dice.random() < 0.1)
        below, above = dice.choice([(0, 0), (INF, 1), (0, INF), (2, 3), (INF, 0)])
        row(
            (middle - below) * unit,
            (middle + above) * unit,
            {x: a * unit for x, a in whole.items()},
        )
    highs.changeObjectiveOffset(dice.choice([0, 2.5, -7]))
    if sense < 0:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


@pytest.mark.parametrize("extension", ["lp", "mps"])
def test_the_optimum_is_that_of_highs(ask, extension):
    solved = 0
    for seed in range(40 * SCALE):
        highs, path = random_program(seed), f"{seed}.{extension}"
        highs.writeModel(path)
        highs.run()
        answer = ask("solve", path)
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            assert answer["status"] in ("infeasible", "unknown"), seed
            continue
        wanted = pytest.approx(highs.getObjectiveValue(), abs=1e-4)
        assert (answer["status"], answer["cost"]) == ("optimal", wanted), seed
        solved += 1
    assert solved > 25 * SCALE
