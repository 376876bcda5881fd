import copy
import pickle
import threading

import numpy as np
import pytest
import trailbound as tb
from networks import network


def test_the_stepwise_engine():
    model, [x, y] = network(2, [10, 20])
    model.add(tb.Table([x], [1, 6]))
    model.add(tb.AllDifferent([x, y], weight=7))
    supported = tb.Engine(model, consistency="gac")
    assert (supported.bound, supported.unary_cost(x, 20)) == (1, 5)
    engine = tb.Engine(model)  # A pooled move leaves part of that cost inside the function.
    assert engine.bound == 1 and 0 < engine.unary_cost(x, 20) <= 5
    with engine.pushed():
        engine.set_upper_bound(6)
        assert engine.propagate() and set(engine.removed) == {(x, 20), (y, 10)}
        engine.assign(y, 10)
        assert not engine.propagate() and engine.bound == tb.FORBIDDEN
    assert engine.set_domains([[20], [20]]) and engine.bound == 13
    with pytest.raises(tb.Error, match="no level"):
        engine.pop()


def test_the_engine_bounds_wide_ranges_and_says_why():
    model = tb.Model()
    a, b, c = (model.add_variable(name, range(10**12)) for name in "abc")
    model.add(tb.NoOverlap([tb.Activity(a, 10**9), tb.Activity(b, 10**9)]))
    model.add(tb.Sum([b], high=0, weight=1))
    engine = tb.Engine(model)
    engine.assign(c, 7)
    engine.set_bounds(a, high=5)
    engine.remove(b, 10**9)
    assert engine.propagate() and engine.bounds(b) == (10**9 + 1, 10**12 - 1)
    assert engine.explain((b, ">=", 10**9)) == [(a, "<=", 5)]
    assert engine.bound == 10**9 + 1
    assert engine.explain_bound() == [(a, "<=", 5), (b, "!=", 10**9)]
    assert engine.domain(a) == list(range(6))
    with pytest.raises(tb.Error, match="use its bounds"):
        engine.domain(b)
    with engine.pushed():
        engine.restrict(b, [3, 9])
        assert not engine.propagate()
        assert engine.explain_failure() == [(a, "<=", 5), (b, "<=", 9)]
    assert engine.set_domains([[2 * 10**9], [0, 4], [1]]) and engine.bound == 0


def test_a_live_engine_takes_costs_and_functions_and_is_read_in_bulk():
    model, x = network(3, [10, 20, 30])
    model.add(tb.AllDifferent(x))
    engine = tb.Engine(model, consistency="gac")
    with engine.pushed():
        engine.add_costs(x[:2], np.array([[-5, 1, 2], [-4, 3, 9]]))
        assert engine.solve().solution.values == [20, 10, 30]
        twin = copy.copy(engine)
        engine.add(tb.Clause([(x[0], "!=", 20)]))
        assert engine.propagate() and engine.removed == [(x[0], 20)]
        assert engine.solve().cost == -2 and twin.solve().cost == -3
        assert engine.unary_costs()[0].tolist() == [0, np.inf, 7]
        assert engine.supports().tolist()[:2] == [10, 10]
    assert (engine.bound, engine.domain(x[0]), twin.level) == (0, [10, 30], 1)
    assert engine.statistics["propagators"]["flow"]["calls"] > 0
    assert tb.Engine(model, lp="dual").lp_values().sum(axis=1) == pytest.approx(1)
    with pytest.raises(tb.Error, match="2 costs for the 3 values"):
        engine.add_costs(x[:1], [[1, 2]])


def test_the_engine_has_the_bound_of_blocks_at_each_node():
    model, x = network(12, [0, 1])
    for row in range(3):
        model.add(tb.Among(x[4 * row : 4 * row + 4], [1], high=1))
        model.add(tb.Among(x[4 * row : 4 * row + 4], [1], high=1, window=2))
    for day in range(4):
        model.add(tb.Among(x[day::4], [1], low=1, weight=5))
    engine = tb.Engine(model, conjoin="blocks", consistency="nc")
    assert engine.bound == 5 and tb.Engine(model, consistency="nc").bound == 0
    with engine.pushed():
        engine.assign(x[0], 1)
        engine.assign(x[4], 1)
        assert engine.propagate() and engine.bound == 10
    assert engine.bound == 5 and engine.lp_values()[:, 1].sum() == pytest.approx(3, abs=0.1)


def test_the_engine_can_be_cancelled_and_go_on():
    model, [x] = network(1, [0, 1])
    model.add(tb.Table([x], [2, 7]))
    cancel = threading.Event()
    engine = tb.Engine(model, cancel=cancel)
    cancel.set()
    assert engine.propagate() and engine.interrupted
    cancel.clear()
    assert engine.propagate() and not engine.interrupted and engine.bound == 2
    with pytest.raises(tb.Error, match="'search'"):
        tb.Engine(model, search="local")


def parity(values):
    return tb.FORBIDDEN if sum(values) % 2 else 0


def propagate_parity(run):
    for i in run.changed:
        if len(choices := run.choices(i)) == 1 and not run[2 + i]:
            run[2 + i], run[0], run[1] = 1, run[0] + 1, run[1] + sum(choices)
    if run[0] == 11:
        run.remove(next(i for i in range(12) if not run[2 + i]), 1 - run[1] % 2)


def test_a_propagator_and_minima_in_python():
    model, x = network(12, [0, 1])
    model.add(tb.Custom(x, parity, propagator=tb.Propagator(propagate_parity, 14, "fixed")))
    model.add(tb.Table([x[0]], [5, 0]))
    restored = pickle.loads(pickle.dumps(model))
    assert tb.Engine(restored).statistics["propagators"]["host"]["calls"] > 0
    result = tb.solve(restored, search="learning")
    assert result.cost == 0 and result.statistics["propagators"]["learning.host"]["removals"] > 0

    def minima(choices):
        least = [min(value + price for value, price in listed.items()) for listed in choices]
        return [
            [sum(least) - own + value + price for value, price in listed.items()]
            for own, listed in zip(least, choices, strict=True)
        ]

    model, x = network(12, [1, 2])
    model.add(tb.Custom(x, sum, minima=minima))
    engine = tb.Engine(model, upper_bound=13)
    assert engine.bound == 12 and engine.domain(x[5]) == [1]


def test_a_hosts_parts_join_a_solve():
    model, x = network(30, [0, 1])
    model.add(tb.Custom(x, lambda values: (1 + sum(values)) % 31))
    limit = {"work_limit": 3e7, "search": "plain"}
    assert tb.solve(model, offer=lambda best: dict.fromkeys(x, 1), **limit).cost == 0
    assert tb.solve(model, start=[0] + [1] * 29, neighbourhood=lambda _: x[:1], **limit).cost == 0

    model, x = network(3, range(3))
    model.minimize(sum(x))

    def check(found, own):
        if found[x[0]] <= found[x[1]]:
            own.require(x[0] > x[1])

    assert tb.solve(model, check=check).solution.values == [1, 0, 0]
