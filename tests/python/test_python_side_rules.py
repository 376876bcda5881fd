"""A side rule, an optional task or another objective leaves a structure's moves on."""

import random

import pytest
import side_rules
import trailbound as tb

WORK = 400_000_000


def assert_switch_pays(model, switch, **options):
    def cost(is_on):
        runs = [
            tb.solve(model, seed=seed, parameters={switch: is_on}, **options) for seed in range(3)
        ]
        return sum(run.cost for run in runs)

    assert cost(True) < cost(False)


@pytest.mark.parametrize(
    ("state", "size", "kept"),
    [
        (side_rules.pickup_and_delivery, 15, "a circuit of 35 nodes with 3 quantities"),
        (side_rules.shop_with_operators, 15, "a schedule of 60 tasks on 7 resources"),
    ],
)
def test_a_structure_is_kept_true_and_that_pays(state, size, kept):
    model, cost = state(size)
    notes = []
    result = tb.solve(model, search="local", work_limit=WORK, on_note=notes.append)
    assert any(kept in note for note in notes)
    assert result.cost == cost(result.solution)

    off = {"graph.routes": False, "graph.schedules": False}
    without = tb.solve(model, search="local", work_limit=WORK, parameters=off)
    assert without.solution is None or result.cost < without.cost


def test_neighbourhoods_gain_by_keeping_only_the_route():
    draw, model, stops = random.Random(1), tb.Model(), range(22)
    after = model.add_variables("next", len(stops), stops)
    place = model.add_variables("place", len(stops), stops)
    model.require([tb.circuit(after), place[0] == 0, place[3] < place[4]])
    model.require([place[after[i]] == (place[i] + 1) % len(stops) for i in stops])
    model.minimize([tb.element([draw.randrange(100) for _ in stops], after[i]) for i in stops])

    assert_switch_pays(model, "neighbourhoods.leaders", search="lns", work_limit=WORK // 2)


def test_a_line_with_a_paint_rule_beats_the_search_on_its_flattening():
    model, cost = side_rules.paint_line(200)
    result = tb.solve(model, search="local", work_limit=WORK)
    assert result.cost == cost(result.solution)
    flat = tb.solve(model, search="local", work_limit=WORK, parameters={"method.graph": False})
    assert flat.solution is None or result.cost < flat.cost


@pytest.mark.parametrize("side_rule", ["forbidden value", "table", "table on each two"])
def test_a_table_on_a_line_leaves_the_window_moves_on(side_rule):
    # Every car's place in an order that breaks no window.
    draw = random.Random(1)
    limits, order = [(1, 2), (2, 3), (1, 3), (2, 5), (1, 5)], []
    for _ in range(150):
        room = [sum(car >> k & 1 for car in order[1 - q :]) < p for k, (p, q) in enumerate(limits)]
        order.append(sum(1 << k for k, fits in enumerate(room) if fits and draw.random() < 0.9))
    kinds = sorted(set(order))
    model = tb.Model()
    line = [model.add_variable(f"car{i}", kinds) for i in range(len(order))]
    model.add(
        tb.Cardinality(
            line, [tb.Count(kind, order.count(kind), order.count(kind)) for kind in kinds]
        )
    )
    for k, (most, width) in enumerate(limits):
        fitted = [kind for kind in kinds if kind >> k & 1]
        for first in range(len(line) - width + 1):
            model.add(tb.Among(line[first : first + width], fitted, high=most, weight=1))
    if side_rule == "forbidden value":
        model.add(tb.SparseTable([line[70]], {(kinds[0],): tb.FORBIDDEN}))
    for i in {"table": [70], "table on each two": range(149)}.get(side_rule, []):
        model.add(tb.SparseTable(line[i : i + 2], {(kinds[0], kinds[0]): 1}))

    assert_switch_pays(model, "local.windows", search="local", work_limit=WORK // 4)
