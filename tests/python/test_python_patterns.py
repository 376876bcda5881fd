"""Each pattern against its plain definition, on every assignment of a small model."""

import itertools
import random

import pytest
import trailbound as tb

SEEDS = range(12)


def small(n, values):
    model = tb.Model()
    return model, model.add_variables("x", n, values)


def everything(model):
    return itertools.product(*map(model.values, model.variables))


def check(model, condition, holds, miss=None):
    """As a rule, negated, and as a cost."""
    for rule, wanted in (condition, True), (~condition, False):
        twin = model.copy()
        twin.require(rule)
        expected = [v for v in everything(model) if bool(holds(v)) == wanted]
        assert sorted(map(tuple, tb.solutions(twin))) == sorted(expected)
    if miss:
        twin = model.copy()
        twin.penalize(condition, per_unit=True)
        costs = {v: miss(v) for v in everything(model)}
        assert {tuple(s): s.cost for s in tb.solutions(twin)} == costs
        assert all(twin.evaluate(v).total == cost for v, cost in costs.items())


@pytest.mark.parametrize("seed", SEEDS)
def test_tables(seed):
    rng, stretch = random.Random(seed), [1, 1, 500][seed % 3]
    model, x = small(3, [range(3), [4, -1, 0], range(2)])
    rows = [(rng.randint(0, 3), rng.choice([4, -1, 2]), rng.randint(0, 1)) for _ in range(seed)]
    items, listed = (x, rows) if seed % 3 == 0 else (x * stretch, tb.array(rows) * stretch)
    check(model, tb.allowed(items, listed), lambda v: v in rows)
    check(model, tb.forbidden(items, listed), lambda v: v not in rows)
    prices = {row: rng.randint(-5, 5) for row in [*rows, (0, 0, 0)]}
    scaled = {tuple(stretch * a for a in row): price for row, price in prices.items()}
    for otherwise in None, 7:
        twin = model.copy()
        twin.minimize(tb.priced(x * stretch, scaled, otherwise))
        costs = {v: prices.get(v, otherwise) for v in everything(model)}
        found = {tuple(s): s.cost for s in tb.solutions(twin)}
        assert found == {v: cost for v, cost in costs.items() if cost is not None}


def test_tables_automata_and_free_values_go_by_name():
    model, x = small(2, [["off", "day"], ["night", "day", "off"]])
    check(model, tb.allowed(x, [("off", "off"), ("night", "day")]), lambda v: v == (0, 2))
    check(model, tb.all_different(x, ignore="off"), lambda v: v != (1, 1))
    moves = [(0, "off", 1), (1, "night", 2), (1, "off", 2)]
    check(model, tb.accepts(x, moves, 0, [2]), lambda v: v in ((0, 0), (0, 2)))
    with pytest.raises(tb.Error, match="no variable of the model has a value 'of'"):
        model.require(tb.allowed(x, [("of", "off")]))


@pytest.mark.parametrize("seed", SEEDS)
def test_automata(seed):
    rng = random.Random(seed)
    model, x = small(4, range(3))
    moves = [(rng.choice("abc"), rng.randint(0, 3), rng.choice("abc")) for _ in range(9)]

    def holds(word):
        states = {"a"}
        for letter in word:
            states = {to for at, read, to in moves if at in states and read == letter}
        return states & {"a", "c"}

    check(model, tb.accepts(x if seed % 2 else x + 0, moves, "a", ["a", "c"]), holds)


@pytest.mark.parametrize("before", [0, 1, 2, 5])
@pytest.mark.parametrize("least, most", [(1, 2), (3, 3), (2, None), (1, 0), (8, 9)])
def test_runs(least, most, before):
    model, x = small(6, range(2))

    def miss(values):
        *closed, last = map(len, ("1" * before + "".join(map(str, values))).split("0"))
        short = sum(max(0, least - n) for n in closed if n)
        if most is None:
            return short
        return short + sum(max(0, n - most) for n in [*closed, last]) - max(0, before - most)

    rule = tb.runs(x == 1, least=least, most=most, before=before)
    check(model, rule, lambda v: miss(v) == 0, miss)


def test_inverse_and_the_kin_of_all_different():
    model, x = small(6, [range(3)] * 5 + [range(-1, 4)])
    rule = tb.inverse(x[:3], x[3:])
    check(model, rule, lambda v: all(v[3 + v[i]] == i for i in range(3)))
    for stretch in 1, 2**40:
        pairs = list(zip(x[:3] * stretch, x[3:] * stretch, strict=True))

        def repeats(v):
            return 3 - len(set(zip(v[:3], v[3:], strict=True)))

        check(model, tb.all_different(pairs), lambda v: not repeats(v), repeats)

    def clashes(v):
        counted = [a for a in v[2:] if a not in (0, 3)]
        return len(counted) - len(set(counted))

    check(model, tb.all_different(x[2:], ignore=[0, 3]), lambda v: not clashes(v), clashes)


def test_loads_and_bins():
    (model, x), sizes = small(4, range(3)), [3, 1, 2, 4]

    def load(v, b):
        return sum(size for at, size in zip(v, sizes, strict=True) if at == b)

    def miss(v):
        return max(0, load(v, 0) - 6) + max(0, load(v, 1) - 4) + v.count(2)

    check(model, tb.bin_packing(x, sizes, [6, 4]), lambda v: not miss(v), miss)
    check(model, tb.loads(x, sizes, 3).max() <= 4, lambda v: all(load(v, b) <= 4 for b in range(3)))


def busy(start, duration):
    return set(range(start, start + duration))


def test_setups_and_alternatives():
    model, x = small(4, [range(7)] * 3 + [range(2)])
    setup = [[0, 1, 0], [2, 0, 0], [1, 1, 0]]
    third = tb.alternatives(x[2], [1, 3], x[3])
    tasks = [tb.Task(x[0], 2), tb.Task(x[1], 1), third[0]]

    def holds(v):
        return all(
            v[a] + [2, 1, 1][a] + setup[a][b] <= v[b] or v[b] + [2, 1, 1][b] + setup[b][a] <= v[a]
            for a, b in itertools.combinations(range(3 - v[3]), 2)
        )

    check(model, tb.no_overlap(tasks, setup=setup), holds)


def test_breaks_and_a_capacity_that_varies():
    model, x = small(3, range(-1, 7))
    tasks = [tb.Task(x[0], 2, demand=2), tb.Task.spanning(x[1], x[2])]

    def is_apart(v):
        a, b = busy(v[0], 2), busy(v[1], v[2] - v[1])
        return v[1] <= v[2] and not a & b and 3 not in a | b

    check(model, tb.no_overlap(tasks, breaks=[(3, 4)]), is_apart)
    levels = [3, 3, 1, 2, 2, 3]

    def fits(v):
        loads = [2 * (t in busy(v[0], 2)) + (v[1] <= t < v[2]) for t in range(6)]
        return 0 <= v[0] <= 4 and 0 <= v[1] <= v[2] <= 6 and all(map(int.__le__, loads, levels))

    check(model, tb.cumulative(tasks, levels), fits)


def test_a_task_pauses_for_breaks():
    model, (start, work) = small(2, [range(12), range(6)])
    task = tb.Task.pausing(start, work, [(7, 8), (2, 4), (4, 5)])
    for values in everything(model):
        end, left = values
        while left:
            end, left = end + 1, left - (end not in (2, 3, 4, 7))
        assert model.value_of(task.end, values) == end


@pytest.mark.parametrize("seed", range(6))
def test_routes_have_the_best_length_under_loads_and_time_windows(seed):
    rng, model = random.Random(seed), tb.Model()
    far = [[rng.randint(1, 9) for _ in range(5)] for _ in range(5)]
    demand = [0, *(rng.randint(1, 4) for _ in range(4))]
    opens = [1, *(rng.randint(0, 10) for _ in range(4))]
    closes = [40, *(time + 9 for time in opens[1:])]
    routes = tb.Routes(model, 5, 3)
    routes.add_quantity("load", demand, high=6)
    routes.add_quantity("time", far, low=opens, high=closes)
    model.minimize(routes.length(far))

    def length(route):
        time, legs = opens[0], list(itertools.pairwise([0, *route, 0])) if route else []
        for a, b in legs:
            time = max(time + far[a][b], opens[b])
            if time > closes[b] or sum(demand[i] for i in route) > 6:
                return tb.FORBIDDEN
        return sum(far[a][b] for a, b in legs)

    best = min(
        length(order[:i]) + length(order[i:j]) + length(order[j:])
        for order in itertools.permutations(range(1, 5))
        for i, j in itertools.combinations_with_replacement(range(5), 2)
    )
    result = tb.solve(model)
    assert result.cost == (None if best == tb.FORBIDDEN else best)
    if result.solution:
        visits = routes.visits(result.solution)
        assert len(visits) == 3 and sum(map(length, visits)) == best


@pytest.mark.parametrize("seed", range(6))
def test_the_pareto_front_is_what_nothing_dominates(seed):
    rng = random.Random(seed)
    model = tb.Model(maximize=seed % 2 == 1, decimals=1)
    x = model.add_variables("x", 5, range(2))
    model.minimize(x, [rng.randint(1, 20) / 10 for _ in x], "price")
    model.reward(x[:3], [rng.randint(1, 5) for _ in range(3)], "worth")
    model.penalize(x[3:] == 1, 2, "worth")
    model.minimize(x[4], 100, "a tie-break")
    model.require(x.sum() >= 2)
    sign = -1 if model.maximize else 1

    def point(costs):
        return sign * costs["price"], sign * costs["worth"]

    points = {point(model.costs(solution)) for solution in tb.solutions(model)}
    front = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]
    results = tb.pareto_front(model, "price", "worth")
    assert [point(result.costs) for result in results] == sorted(front)
    assert {result.status for result in results} == {"optimal"}
    assert [r.status for r in tb.pareto_front(model, "price", "worth", time_limit=0)] == ["unknown"]
    with pytest.raises(tb.Error, match="no cost named 'prize'"):
        tb.pareto_front(model, "prize", "worth")


@pytest.mark.parametrize("maximize", [False, True])
def test_a_solve_stops_at_its_target_or_when_it_stalls(maximize):
    rng, model = random.Random(0), tb.Model(maximize=maximize)
    x = model.add_variables("x", 60, range(8))
    for a, b in itertools.combinations(x, 2):
        model.add(tb.Table([a, b], [rng.randint(0, 9) for _ in range(64)]))
    target, costs = 8500 if maximize else 7500, []
    result = tb.solve(model, target=target, on_solution=lambda found, _: costs.append(found.cost))
    assert result.status == "feasible" and (result.cost >= target) == maximize
    result = tb.solve(model, stall_limit=0.2)  # No proof would ever end it.
    found = next(then for then in result.history if then.cost == result.cost)
    assert result.status == "feasible" and result.seconds >= found.seconds
