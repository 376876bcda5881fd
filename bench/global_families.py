"""Random problems with soft globals, after Lee and Leung, Lee and Shum, and Shum's thesis.

Each takes a random source and a size. Its keyword parameters are integers or words that a spec
may set. A `model` changes how the same instance is stated, never its costs.
"""

import itertools
from collections.abc import Sequence
from random import Random
from typing import Literal

from bench.wcsp import Network, counted


def _add_preferences(rng: Random, network: Network, variables: int) -> None:
    """The papers' softening: every value of the first `variables` costs 0 to 9."""
    for x in range(variables):
        network.unary(x, [rng.randint(0, 9) for _ in range(network.values)])


def _preferring(rng: Random, variables: int, values: int) -> Network:
    network = Network(variables, values)
    _add_preferences(rng, network, variables)
    return network


def _prefer_equal(network: Network, x: int, y: int) -> None:
    network.table([x, y], 2, {(a, a): 0 for a in range(network.values)})


def _add_random_tables(rng: Random, network: Network, count: int) -> None:
    """Dense binary preferences, which make the thesis's harder instances."""
    pairs = list(itertools.product(range(network.values), repeat=2))
    for _ in range(count):
        scope = sorted(rng.sample(range(network.variables), 2))
        network.table(scope, 0, {pair: rng.randint(0, 9) for pair in pairs})


def _windows(length: int, width: int) -> list[range]:
    return [range(first, first + width) for first in range(length - width + 1)]


def all_interval(rng: Random, n: int, *, measure: Literal["var", "dec"]) -> Network:
    """A series of n distinct notes whose n - 1 intervals are distinct too."""
    network = Network(2 * n - 1, n)
    _add_preferences(rng, network, n)
    intervals: dict[tuple[int, ...], int] = {
        (a, b, abs(a - b)): 0 for a in range(n) for b in range(n)
    }
    for i in range(n - 1):
        network.table([i, i + 1, n + i], network.top, intervals)
    network.keyword(range(n), "salldiff", measure, 1)
    network.keyword(range(n, 2 * n - 1), "salldiff", measure, 1)
    return network


def _production_plan(rng: Random, cars: int, types: int) -> Network:
    network = _preferring(rng, cars, types)
    orders = [rng.randrange(types) for _ in range(cars)]
    demand = [(t, orders.count(t), orders.count(t)) for t in range(types)]
    network.keyword(range(cars), "sgcc", "var", 10, *counted(demand))
    return network


def car_sequencing(
    rng: Random, n: int, *, types: int = 5, options: int = 5, tables: int = 0
) -> Network:
    """n cars in a line, with a cap on each option in every window."""
    network = _production_plan(rng, n, types)
    for _ in range(options):
        width = rng.randint(3, 5)
        cap = rng.randint(1, width - 2)
        fitted = rng.sample(range(types), rng.randint(types // 2, (types + 1) // 2))
        for window in _windows(n, width):
            network.keyword(window, "samong", "var", 5, 0, cap, *counted(fitted))
    for i in range(n - 1):
        _prefer_equal(network, i, i + 1)
    _add_random_tables(rng, network, tables)
    return network


def _sum_automaton(weights: Sequence[int], width: int, cap: int, cost: int) -> list[int]:
    """`wregular` parameters for a soft sum: a state is the weight read so far."""
    sums = range(width * max(weights) + 1)
    ends = [(total, cost * max(0, total - cap)) for total in sums]
    arcs = [
        (total, value, total + weight, 0)
        for total in sums
        for value, weight in enumerate(weights)
        if total + weight in sums
    ]
    return [len(sums), *counted([(0, 0)]), *counted(ends), *counted(arcs)]


def generalised_car_sequencing(
    rng: Random,
    n: int,
    *,
    types: int = 5,
    options: int = 3,
    model: Literal["whole", "sums", "regular"] = "whole",
) -> Network:
    """n cars in a line, with a budget for each option's work in every window."""
    cost = 3
    network = _production_plan(rng, n, types)
    for _ in range(options):
        work = [rng.randint(1, 5) if rng.random() < 0.5 else 0 for _ in range(types)]
        width = rng.randint(3, 5)
        budget = width * sum(work) // types
        weights = counted(enumerate(work))
        windows = _windows(n, width)
        rows = [(0, budget, *counted(window)) for window in windows]
        if model == "whole":
            network.keyword(range(n), "sslidingsum", cost, *weights, *counted(rows))
        elif model == "sums":
            for window, row in zip(windows, rows, strict=True):
                network.keyword(window, "sslidingsum", cost, *weights, *counted([row]))
        else:
            for window in windows:
                network.keyword(window, "wregular", *_sum_automaton(work, width, budget, cost))
    return network


def examinations(
    rng: Random, n: int, *, days: int = 8, groups: int = 6, tables: int = 0
) -> Network:
    """n examinations: no group should sit two in a day, and n pairs should not share one."""
    network = _preferring(rng, n, days)
    for _ in range(groups):
        network.keyword(sorted(rng.sample(range(n), min(n, days))), "salldiff", "var", 10)
    for _ in range(n):
        pair = sorted(rng.sample(range(n), 2))
        network.table(pair, 0, {(day, day): rng.randint(1, 9) for day in range(days)})
    _add_random_tables(rng, network, tables)
    return network


def fair_scheduling(
    rng: Random, n: int, *, shifts: int = 5, days: int = 5, tables: int = 0
) -> Network:
    """n people who should each work every shift equally often; some like to work together."""
    network = _preferring(rng, n * days, shifts)
    people = [range(p * days, (p + 1) * days) for p in range(n)]
    pairs = list(itertools.combinations(people, 2))
    for left, right in pairs:
        network.keyword([*left, *right], "ssame", 2, days, days, *left, *right)
    for left, right in rng.sample(pairs, n // 2):
        for x, y in zip(left, right, strict=True):
            _prefer_equal(network, x, y)
    _add_random_tables(rng, network, tables)
    return network


def latin_square(rng: Random, n: int, *, measure: Literal["var", "dec"] = "var") -> Network:
    """An n by n square whose rows and columns should not repeat a value."""
    network = _preferring(rng, n * n, n)
    for i in range(n):
        network.keyword(range(i * n, (i + 1) * n), "salldiff", measure, 10)
        network.keyword(range(i, n * n, n), "salldiff", measure, 10)
    return network


def roster(rng: Random, n: int, *, days: int = 7) -> Network:
    """n nurses on three shifts (0 is a day off): forward rotation, rest days and cover."""
    values = range(4)
    network = _preferring(rng, n * days, len(values))
    # A state is yesterday's shift. Only a day off allows an earlier shift next.
    arcs = [(last, s, s) for last in values for s in values if s == 0 or s >= last]
    rotation = [len(values), *counted([0]), *counted(values), *counted(arcs)]
    rest = 2 * days // 7
    for nurse in range(n):
        row = range(nurse * days, (nurse + 1) * days)
        network.keyword(row, "sregular", "var", 10, *rotation)
        network.keyword(row, "samong", "var", 6, rest, rest, *counted([0]))
    cover = counted((shift, n // 4, n // 4 + 1) for shift in values[1:])
    for day in range(days):
        network.keyword(range(day, n * days, days), "sgcc", "dec", 8, *cover)
    return network


def magic_series(rng: Random, n: int, *, model: Literal["whole", "among"] = "whole") -> Network:
    """n numbers, of which the i-th should count the occurrences of i."""
    network = _preferring(rng, n, n)
    counters = [(i, i) for i in range(n)]
    for part in [counters] if model == "whole" else [[counter] for counter in counters]:
        network.keyword(range(n), "segcc", 3, *counted(range(n)), *counted(part))
    return network


def tardiness(
    rng: Random, n: int, *, duration: int = 5, horizon: int = 0, window: int = 20
) -> Network:
    """n jobs on one machine, each charged for starting outside its window.

    `duration` is the mean. A horizon of 0 leaves room for one job more, and `window` is a
    percentage of the horizon.
    """
    horizon = horizon or duration * (n + 1)
    width = horizon * window // 100
    network = Network(n, horizon)
    for job in range(n):
        opens, rate = rng.randint(0, horizon // 3), rng.randint(1, 4)
        misses = (max(0, opens - start, start - opens - width) for start in range(horizon))
        network.unary(job, [rate * miss + rng.randint(0, 9) for miss in misses])
    spread = min(2, duration - 1)
    durations = [rng.randint(duration - spread, duration + spread) for _ in range(n)]
    network.keyword(range(n), "sdisjunctive", 10, *durations)
    return network
