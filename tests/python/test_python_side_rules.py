"""A side rule, an optional task or another objective leaves a structure's moves on."""

import pytest
import side_rules
import trailbound as tb

WORK = 400_000_000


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


def test_a_line_with_a_paint_rule_beats_the_search_on_its_flattening():
    model, cost = side_rules.paint_line(200)
    result = tb.solve(model, search="local", work_limit=WORK)
    assert result.cost == cost(result.solution)
    flat = tb.solve(model, search="local", work_limit=WORK, parameters={"method.graph": False})
    assert flat.solution is None or result.cost < flat.cost
