"""A model with expressions, written as FlatZinc and read back, against its own costs."""

import itertools
import math

import pytest
import trailbound as tb

VALUES = [[3, -2, 0, 1], range(-1, 3), range(3)]
PARTS = {
    "sums": lambda m, x, y, z: m.minimize(3 * x - y + abs(x - z) + 7),
    "products": lambda m, x, y, z: m.minimize(x * y + tb.max_of([x, y, z]) - tb.min_of([x, z])),
    "division": lambda m, x, y, z: m.penalize((y == 0) | (x // y >= x % y), 4),
    "power": lambda m, x, y, z: m.penalize(x**y == 1, 2),
    "lookup": lambda m, x, y, z: m.penalize(tb.element([5, 6, 9], x) > 5 + z, 3),
    "element": lambda m, x, y, z: m.minimize(tb.element([x, 4, y], z)),
    "sets": lambda m, x, y, z: m.penalize((x + y).isin([-3, 0, 1, 4]) | (x == z), 5),
    "distinct": lambda m, x, y, z: m.penalize(tb.all_different([x, y, z]), 2, per_unit=True),
    "circuit": lambda m, x, y, z: m.require(tb.circuit([x, y, z]) | (x < 0)),
    "tasks": lambda m, x, y, z: m.penalize(
        tb.no_overlap([tb.Task(x, y, present=z > 0), tb.Task(z, 2)]), 6
    ),
    "overload": lambda m, x, y, z: m.penalize(
        tb.no_overlap([tb.Task(x, z), tb.Task(y, 2)]), per_unit=True
    ),
    "table": lambda m, x, y, z: m.add(tb.Table([x, z], [[1, math.inf, -4]] * 3 + [[0.5, 2, 3]])),
    "global": lambda m, x, y, z: m.add(tb.AllDifferent([x, y, z], weight=2)),
    "sum": lambda m, x, y, z: m.add(tb.Sum([x, y], low=1, high=2, weight=3)),
    "resource": lambda m, x, y, z: m.add(
        tb.Cumulative([(x, 2, 1), (y, 2, 2)], capacity=2, weight=1)
    ),
    "rule": lambda m, x, y, z: m.add(tb.Circuit([x, y, z], weight=9)),
    "custom": lambda m, x, y, z: m.add(tb.Custom([x, y], lambda a: abs(a[0] * a[1]))),
}


def costs(model):
    return [model.evaluate(values).total for values in itertools.product(*VALUES)]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("part", [*PARTS, "all"])
def test_every_assignment_keeps_its_cost(tmp_path, part, maximize):
    model = tb.Model(name="m", decimals=1, maximize=maximize)
    names = ['a "b"\\\n%;', "solve", "é[1]"]
    variables = [model.add_variable(n, v) for n, v in zip(names, VALUES, strict=True)]
    for name in PARTS if part == "all" else [part]:
        if not (maximize and name in ("table", "custom")):
            PARTS[name](model, *variables)
    model.write(tmp_path / "m.fzn.gz")
    copy = tb.Model.read(tmp_path / "m.fzn.gz")
    assert [x.name for x in copy.variables] == names
    assert costs(copy) == costs(model)
    assert tb.solve(copy).cost == tb.solve(model).cost


@pytest.mark.parametrize("maximize", [False, True])
def test_names_keep_their_costs_through_two_copies(tmp_path, maximize):
    model = tb.Model(decimals=1, maximize=maximize)
    x, y, z = (model.add_variable(n, v) for n, v in zip("xyz", VALUES, strict=True))
    model.require([x != y, tb.circuit([x, y, z]) | (x < 3)], 'a "rule"')
    model.minimize(x + 2 * y + 1, 0.5, "sum")
    model.reward(y, 2, "shares a variable")
    model.penalize(x + z <= 1, 3, "excess", per_unit=True)
    model.minimize(z)
    model.add(tb.Table([x, z], [[1, 7, -4]] * 3 + [[0.5, 2, 3]]), "table")
    model.add(tb.AllDifferent([x, y, z], weight=2), "global")
    model.add(tb.Sum([x, y], low=1, high=2, weight=3), "struct")
    model.add(tb.Comparison([y, z], high=3), "hard struct")
    copy = model
    for _ in range(2):
        copy.write(tmp_path / "m.fzn")
        copy = tb.Model.read(tmp_path / "m.fzn")
        assert costs(copy) == costs(model)
        for values in itertools.product(*VALUES):
            named = {name: cost for name, cost in model.costs(values).items() if name}
            assert named.items() <= copy.costs(values).items()


def test_wide_domains_and_named_values_come_back(tmp_path):
    model = tb.Model()
    start = model.add_variable("start", range(10**12))
    shift = model.add_variable("shift", ["early", "late"])
    model.require(start >= 10**11 + 5 * (shift == "early"))
    model.minimize(start)
    model.write(tmp_path / "m.fzn")
    copy = tb.Model.read(tmp_path / "m.fzn")
    assert tb.solve(copy).cost == 10**11
    copy.require(copy.variables[1] == "early")
    assert tb.solve(copy).cost == 10**11 + 5


def test_priorities_come_back(tmp_path):
    model = tb.Model()
    x, y = model.add_variables("x", 2, range(5))
    model.require(x + y >= 4)
    model.minimize(x, priority=2)
    model.penalize(y <= 2, 1, "soft", priority=1)
    model.minimize(y, 100)
    model.write(tmp_path / "m.fzn")
    result = tb.solve(tb.Model.read(tmp_path / "m.fzn"))
    assert (result.status, result.cost, list(result.solution.values)) == ("optimal", 401, [0, 4])

    text = (tmp_path / "m.fzn").read_text().replace('"soft", 1', '"soft", -1')
    (tmp_path / "m.fzn").write_text(text)
    with pytest.raises(ValueError, match="priority of 0 or more"):
        tb.Model.read(tmp_path / "m.fzn")
