"""Tasks, and the resources that they share. api/expressions/scheduling.cc builds the same."""

import itertools
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self, TypeAlias

from . import _expressions as ops
from ._aggregates import all_of, any_of, max_of, min_of, sum_of
from ._expressions import Algebra, Expr, Term, expression, tree_of
from ._numbers import listed, whole

Breaks: TypeAlias = Iterable[tuple[int, int]]
"""The times [begin, end) at which nothing runs."""


def _in_order(breaks: Breaks) -> list[tuple[int, int]]:
    pairs = sorted((whole(begin), whole(end)) for begin, end in listed(breaks) if begin != end)
    times = [time for pair in pairs for time in pair]
    if times != sorted(times):
        raise ValueError("breaks must not overlap, nor end before they begin")
    return pairs


@dataclass(frozen=True, eq=False)
class Task:
    """Runs over [start, start + duration), if it is present. Each part may be an expression."""

    start: Algebra | int
    duration: Algebra | int = 1
    _: KW_ONLY
    demand: Algebra | int = 1
    present: Algebra | int = 1

    @property
    def end(self) -> Expr:
        """start + duration."""
        return Expr(self.start) + self.duration

    @classmethod
    def spanning(cls, start: Algebra | int, end: Algebra | int, **others: Algebra | int) -> Self:
        """A task over [start, end)."""
        return cls(start, Expr(end) - start, **others)

    @classmethod
    def pausing(
        cls, start: Algebra | int, work: Algebra | int, breaks: Breaks, **others: Algebra | int
    ) -> Self:
        """A task that stops for the breaks, and ends once it has had `work` units of other time."""
        # In working time a break is an instant. The task is longer by each that it passes.
        pairs = _in_order(breaks)
        done = Expr(start) + work - sum_of(min_of(max_of(start, a), b) - a for a, b in pairs)
        paused = itertools.accumulate((b - a for a, b in pairs), initial=0)
        passed = [(done > a - p) * (b - a) for (a, b), p in zip(pairs, paused, strict=False)]
        return cls(start, max_of(sum_of(done, passed) - start, work), **others)


def alternatives(start: Algebra | int, durations: Any, choice: Algebra) -> dict[Any, Task]:
    """One job, as a task for each machine: that of k takes durations[k], present if choice == k.

    The durations are a list, or a dict of the machines that can do the job.
    """
    pairs = durations.items() if hasattr(durations, "items") else enumerate(listed(durations))
    return {k: Task(start, duration, present=choice == k) for k, duration in pairs}


def _tasks(tasks: Iterable[Task]) -> list[Task]:
    given = listed(tasks)
    for task in given:
        if not isinstance(task, Task):
            raise TypeError(f"{task!r} is not a Task")
    return given


def _sharing(op: int, tasks: list[Task], capacity: Any, breaks: Breaks) -> Expr:
    parts = [capacity]
    for task in tasks + [Task(a, b - a, demand=capacity) for a, b in _in_order(breaks)]:
        parts += task.start, task.duration, task.demand, task.present
    return expression((op, *map(tree_of, parts)))


def _with_setups(tasks: list[Task], setup: Any) -> Expr:
    gaps = [listed(row) for row in listed(setup)]
    if [len(row) for row in gaps] != [len(tasks)] * len(tasks):
        raise ValueError("the setup times must have a row and a column for each task")
    ends = [task.end for task in tasks]
    absent = [[] if tree_of(task.present) == 1 else [~Expr(task.present)] for task in tasks]

    def precedes(a: int, b: int) -> Any:
        return ends[a] + gaps[a][b] <= tasks[b].start

    return all_of(
        [Expr(task.present).implies(Expr(task.duration) >= 0) for task in tasks],
        [
            any_of(precedes(a, b), precedes(b, a), *absent[a], *absent[b])
            for a, b in itertools.combinations(range(len(tasks)), 2)
        ],
    )


def no_overlap(tasks: Iterable[Task], *, setup: Any = None, breaks: Breaks = ()) -> Expr:
    """Whether no two tasks run at once. It is missed by the extra tasks, summed over time.

    With `setup`, any task b that runs after a task a starts at least setup[a][b] after that ends.
    """
    given, pairs = _tasks(tasks), _in_order(breaks)
    apart = _sharing(ops.NO_OVERLAP, given, 1, pairs)
    if setup is None:
        return apart
    return all_of(_with_setups(given, setup), [apart] if pairs else [])


def cumulative(
    tasks: Iterable[Task], capacity: Term | Iterable[int], *, breaks: Breaks = ()
) -> Expr:
    """Whether the demands never pass the capacity. It is missed by the excess, summed over time.

    A list gives the capacity at each time from 0, and the tasks must lie within those times.
    """
    given = _tasks(tasks)
    if isinstance(capacity, str | Algebra) or not isinstance(capacity, Iterable):
        return _sharing(ops.CUMULATIVE, given, capacity, breaks)
    levels = list(map(whole, listed(capacity)))
    if not levels or min(levels) < 0:
        raise ValueError("there must be at least one capacity, and none may be negative")
    for begin, end in _in_order(breaks):
        for time in range(max(begin, 0), min(end, len(levels))):
            levels[time] = 0
    inside = [Expr(t.present).implies((Expr(t.start) >= 0) & (t.end <= len(levels))) for t in given]
    # Fixed tasks fill what each stretch of time lacks of the largest capacity.
    most, time = max(levels), 0
    for level, stretch in itertools.groupby(levels):
        length = len(list(stretch))
        if level < most:
            given.append(Task(time, length, demand=most - level))
        time += length
    return all_of(inside, _sharing(ops.CUMULATIVE, given, most, ()))
