"""A job shop: each job visits the machines in its own order, and the last should end early."""

from itertools import pairwise

import trailbound as tb
from chart import show

JOBS = {  # A machine and a duration for each step.
    "A": [("saw", 3), ("drill", 2), ("paint", 4)],
    "B": [("drill", 4), ("saw", 2), ("paint", 2)],
    "C": [("saw", 2), ("paint", 3), ("drill", 5)],
    "D": [("paint", 3), ("drill", 2), ("saw", 5)],
}

model = tb.Model()
machines: dict[str, dict[str, tb.Task]] = {}
for job, steps in JOBS.items():
    tasks = [tb.Task(model.add_variable(f"{job} {m}", range(1000)), time) for m, time in steps]
    model.require([a.end <= b.start for a, b in pairwise(tasks)], f"order of {job}")
    for (machine, _), task in zip(steps, tasks, strict=True):
        machines.setdefault(machine, {})[job] = task
for machine, users in machines.items():
    model.require(tb.no_overlap(users.values()), machine)
model.minimize(tb.max_of(task.end for users in machines.values() for task in users.values()))

result = tb.solve(model, time_limit=10)
assert (at := result.solution)
show(
    {
        machine: [(at[task.start], at[task.end - task.start], job) for job, task in users.items()]
        for machine, users in machines.items()
    }
)
print(result.status, result.cost)
