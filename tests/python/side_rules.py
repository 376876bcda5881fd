"""Generated problems whose side rules cut across a hard structure. Each gives a model, and a
function that costs a solution from the problem's own definition."""

import itertools
import math
import random

import trailbound as tb


def paint_line(cars, seed=0):
    """Cars in a line: options are spaced out, colours are batched, and no batch is too long."""
    draw = random.Random(seed)
    kinds = [(draw.randrange(4), [draw.random() < 0.35 for _ in range(3)]) for _ in range(12)]
    orders = [draw.randrange(len(kinds)) for _ in range(cars)]
    spacing, longest = [(1, 2), (2, 4), (2, 5)], 8

    model = tb.Model()
    line = model.add_variables("car", cars, range(len(kinds)))
    colour = tb.array([kind[0] for kind in kinds])[line]
    model.require([tb.count(line, k) == orders.count(k) for k in range(len(kinds))], "orders")
    changes = colour[1:] != colour[:-1]
    model.minimize(changes.sum(), 3, "paint")
    model.require([tb.any_of(changes[i : i + longest]) for i in range(cars - longest)], "batches")
    for option, (most, window) in enumerate(spacing):
        has = line.isin([k for k, kind in enumerate(kinds) if kind[1][option]])
        crowded = [has[i : i + window].sum() <= most for i in range(cars - window + 1)]
        model.penalize(crowded, 2, "spacing", per_unit=True)

    def cost(solution):
        values = list(solution[line])
        batches = [len(list(run)) for _, run in itertools.groupby(kinds[k][0] for k in values)]
        assert sorted(values) == sorted(orders) and max(batches) <= longest
        return 3 * (len(batches) - 1) + 2 * sum(
            max(0, sum(kinds[k][1][option] for k in values[i : i + window]) - most)
            for option, (most, window) in enumerate(spacing)
            for i in range(cars - window + 1)
        )

    return model, cost


def pickup_and_delivery(requests, seed=0):
    """Stop 2r picks up what stop 2r + 1 delivers, later, on the same vehicle, and in its window."""
    draw = random.Random(seed)
    stops, fleet, capacity, day = 2 * requests, 2 + requests // 4, 20, 1000
    nodes = range(stops + fleet)
    points = [(draw.randrange(100), draw.randrange(100)) for _ in range(stops)] + [(50, 50)] * fleet
    far = [[round(math.dist(a, b)) for b in points] for a in points]
    sizes = [draw.randint(3, 10) for _ in range(requests)]
    change = [sign * size for size in sizes for sign in (1, -1)]
    opens = [t for _ in range(requests) for t in [draw.randrange(500)] * 2]
    windows = [(t, t + 200 + 200 * (i % 2)) for i, t in enumerate(opens)]

    model = tb.Model()
    after = model.add_variables("next", len(nodes), nodes)
    spans = windows + [(0, day + 200)] * fleet
    time = tb.array(
        [model.add_variable(f"t{i}", range(a, b + 1)) for i, (a, b) in enumerate(spans)]
    )
    load = model.add_variables("load", len(nodes), range(capacity + 1))
    vehicle = model.add_variables("vehicle", stops, range(fleet))
    arrives = tb.array([*vehicle, *((k - 1) % fleet for k in range(fleet))])
    legs = [tb.element(far[i], after[i]) for i in nodes]
    model.require(tb.circuit(after))
    for i in nodes:
        is_stop = i < stops
        model.require(time[after[i]] >= (time[i] if is_stop else 0) + legs[i] + 1)
        model.require(load[after[i]] == (load[i] + change[i] if is_stop else 0))
        model.require(arrives[after[i]] == (vehicle[i] if is_stop else i - stops))
    model.require([vehicle[::2] == vehicle[1::2], time[:stops:2] < time[1:stops:2]], "pairs")
    model.minimize(legs)

    def cost(solution):
        following, seen = list(solution[after]), []
        for at in range(stops, stops + fleet):
            route, clock, carried = [], 0, 0
            while (stop := following[at]) < stops:
                clock, carried = (
                    max(clock + far[at][stop], windows[stop][0]),
                    carried + change[stop],
                )
                assert clock <= windows[stop][1] and carried <= capacity
                assert stop % 2 == 0 or stop - 1 in route
                route.append(at := stop)
            assert carried == 0
            seen += route
        assert sorted(seen) == list(range(stops))
        return sum(far[i][j] for i, j in enumerate(following))

    return model, cost


def shop_with_operators(jobs, seed=0):
    """Operations choose machines and share operators. A job may be late or dropped, at a price."""
    draw = random.Random(seed)
    machines, operators, steps, horizon = 6, 4, 4, 40 * jobs
    ways = [
        [(m, draw.randint(3, 20)) for m in draw.sample(range(machines), 2)]
        for _ in range(jobs * steps)
    ]
    dues = [draw.randrange(40, 10 * jobs + 41) for _ in range(jobs)]
    worth = [draw.randint(40, 200) for _ in range(jobs)]

    model = tb.Model()
    start = model.add_variables("start", len(ways), range(horizon))
    way = model.add_variables("way", len(ways), range(2))
    taken = model.add_variables("taken", jobs, range(2))
    length = [tb.element([n for _, n in own], k) for own, k in zip(ways, way, strict=True)]
    runs = [taken[i // steps] == 1 for i in range(len(ways))]
    for m in range(machines):
        uses = [(i, k, n) for i, own in enumerate(ways) for k, (on, n) in enumerate(own) if on == m]
        tasks = [tb.Task(start[i], n, present=runs[i] & (way[i] == k)) for i, k, n in uses]
        model.require(tb.no_overlap(tasks))
    manned = [tb.Task(s, n, present=on) for s, n, on in zip(start, length, runs, strict=True)]
    model.require(tb.cumulative(manned, operators))
    model.require(start[i] + length[i] <= start[i + 1] for i in range(len(ways)) if (i + 1) % steps)
    for j, last in enumerate(range(steps - 1, len(ways), steps)):
        late = tb.max_of(0, start[last] + length[last] - dues[j])
        model.minimize(tb.if_else(taken[j] == 1, late, worth[j]))

    def cost(solution):
        chosen = [own[k] for own, k in zip(ways, solution[way], strict=True)]
        spans = [range(s, s + n) for s, (_, n) in zip(solution[start], chosen, strict=True)]
        done = [i for i in range(len(ways)) if solution[taken][i // steps]]
        for now in (spans[i].start for i in done):
            busy = [chosen[i][0] for i in done if now in spans[i]]
            assert len(set(busy)) == len(busy) <= operators
        assert all(spans[i].stop <= spans[i + 1].start for i in done if (i + 1) % steps)
        ends = [span.stop for span in spans[steps - 1 :: steps]]
        return sum(
            max(0, end - due) if is_taken else price
            for end, due, price, is_taken in zip(ends, dues, worth, solution[taken], strict=True)
        )

    return model, cost
