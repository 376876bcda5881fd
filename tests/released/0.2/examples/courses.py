"""A university timetable, with the rules of track 3 of the 2007 timetabling competition."""

from itertools import product
from types import SimpleNamespace
from typing import Any

import trailbound as tb
from chart import show


def build(term: Any) -> tuple[tb.Model, Any]:
    """A lecture's slot is its period * the number of rooms + its room."""
    model, n, hours, slots = tb.Model(), len(term.seats), len(term.days[0]), dict[str, Any]()
    for name, c in term.courses.items():
        free = [period * n + room for period in c.periods for room in range(n)]
        slot = slots[name] = model.add_variables(name, c.lectures, free)
        model.minimize(tb.array([max(0, c.size - s) for s in term.seats])[slot % n], name="seats")
        model.minimize(tb.distinct(slot % n) - 1, name="room changes")
        model.penalize(tb.distinct(slot // n // hours) >= c.days, 5, "days", per_unit=True)
    model.require(tb.all_different(slots.values()), "rooms")
    model.require((tb.all_different(slots[c] // n for c in g) for g in term.groups), "clashes")
    for group, day in product(term.curricula, term.days):
        busy = tb.array([0, *(tb.any_of(slots[c] // n == t for c in group) for t in day), 0])
        model.penalize(busy[1:-1].implies(busy[:-2] | busy[2:]), 2, "lone lectures")
    return model, slots


if __name__ == "__main__":
    sizes = {"algebra": 70, "logic": 35, "optics": 55, "waves": 30, "ethics": 65}
    curricula = [["algebra", "logic"], ["optics", "waves"], ["logic", "ethics"]]
    term = SimpleNamespace(
        days=[range(0, 3), range(3, 6), range(6, 9)],  # Their periods.
        seats=[40, 60, 80],
        courses={
            name: SimpleNamespace(size=size, lectures=3, days=3, periods=range(name == "ethics", 9))
            for name, size in sizes.items()
        },
        curricula=curricula,
        groups=[*curricula, ["algebra", "waves"]],  # Those two have one teacher.
    )
    model, slots = build(term)
    result = tb.solve(model, time_limit=10)
    assert result.solution
    placed = [(*divmod(s, 3), name) for name in slots for s in result.solution[slots[name]]]
    show(
        {
            f"{seats} seats": [(period, 1, name) for period, own, name in placed if own == room]
            for room, seats in enumerate(term.seats)
        }
    )
    print(result.status, result.cost, {name: cost for name, cost in result.costs.items() if cost})
