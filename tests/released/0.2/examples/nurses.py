"""A nurse roster, with the rules of Curtois and Qu's benchmark. Shift 0 is a day off."""

from types import SimpleNamespace
from typing import Any

import trailbound as tb
from chart import show
from numpy.lib.stride_tricks import sliding_window_view


def windows(row: Any, length: int) -> Any:
    return tb.array(sliding_window_view(row, length))


def build(ward: Any) -> tuple[tb.Model, Any]:
    model = tb.Model()
    shift = model.add_variables("shift", (len(ward.nurses), ward.days), range(len(ward.minutes)))
    for row, on, nurse in zip(shift, shift != 0, ward.nurses, strict=True):
        model.require(~on[sorted(nurse.leave)], "leave")
        model.require([(row[:-1] == s).implies(~row[1:].isin(bad)) for s, bad in ward.bans], "rest")
        model.require([tb.count(row, s) <= most for s, most in nurse.quotas], "quotas")
        model.require(tb.array(ward.minutes)[row].sum().between(*nurse.minutes), "hours")
        model.require(~windows(on, nurse.longest + 1).all(axis=1), "long runs")
        for state, least in (on, nurse.shortest), (~on, nurse.least_off):
            for w in (windows(state, length + 2) for length in range(1, least)):
                model.require(w[:, 1:-1].all(axis=1).implies(w[:, 0] | w[:, -1]), "short runs")
        model.require((on[5::7] | on[6::7]).sum() <= nurse.weekends, "weekends")
        model.minimize([tb.element(costs, row[day]) for day, costs in nurse.wishes], name="wishes")
    for day, s, need, under, over in ward.cover:
        model.penalize(tb.count(shift[:, day], s) >= need, under, "too few", per_unit=True)
        model.penalize(tb.count(shift[:, day], s) <= need, over, "too many", per_unit=True)
    return model, shift


if __name__ == "__main__":
    contract = {"minutes": (3360, 4320), "longest": 5, "shortest": 2, "least_off": 2, "weekends": 1}
    staff = [
        SimpleNamespace(leave=[2 * n + 1], quotas=[(2, 5)], wishes=[(n, [0, 2, 3])], **contract)
        for n in range(5)
    ]
    cover = [
        (day, s, 2 if s == 1 and day % 7 < 5 else 1, 100, 1) for day in range(14) for s in (1, 2)
    ]
    ward = SimpleNamespace(
        days=14, minutes=[0, 480, 480], bans=[(2, [1])], nurses=staff, cover=cover
    )
    model, shift = build(ward)
    result = tb.solve(model, time_limit=10)
    assert result.solution
    show(
        {
            f"nurse {n}": [(day, 1, ["early", "late"][s - 1]) for day, s in enumerate(row) if s]
            for n, row in enumerate(result.solution[shift])
        }
    )
    print(result.status, result.cost, {name: cost for name, cost in result.costs.items() if cost})
