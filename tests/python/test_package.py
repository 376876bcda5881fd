import enum
import itertools
import os
import signal
import threading
import tomllib
from decimal import Decimal

import numpy as np
import pytest
import trailbound as tb

SLOW = {"search": "plain", "consistency": "nc", "lp": "off", "time_limit": 60}


def network(count, values, **options):
    model = tb.Model(**options)
    return model, [model.add_variable(f"x{i}", values) for i in range(count)]


def hard_network():
    model, xs = network(50, range(3))
    dice = np.random.default_rng(1)
    for pair in itertools.combinations(xs, 2):
        model.add(tb.Table(pair, dice.integers(0, 9, (3, 3))))
    return model


def test_every_kind_of_function_has_its_cost():
    model, xs = network(3, [1, 2, 3], decimals=1)
    a, b, c = xs
    costs = [
        (tb.Table([a, b], [[0, 1, 2], [3, -4.5, 5], [6, 7, 8]]), -4.5),
        (tb.SparseTable([a, c], {(2, 3): Decimal("0.9")}, default_cost=tb.FORBIDDEN), 0.9),
        (tb.AllDifferent(xs, weight=2, per_pair=True), 2),
        (tb.Cardinality(xs, [tb.Count(2, high=1, excess_factor=3)], weight=2), 6),
        (tb.VariableCardinality([a, b], [([1, 2], c)], weight=4), 4),
        (tb.Same([a, b], [b, c], weight=3), 3),
        (tb.Among(xs, [2], high=0, weight=1, shape="quadratic"), 4),
        (tb.DistinctValues(xs, low=3, weight=8), 8),
        (tb.Sum(xs, [1, 1, 2], high=3, weight=10, window=2), 60),
        (tb.Linear([(a, 2, 4)], high=1, weight=11, shape="step"), 11),
        (tb.Cumulative([(a, 2, 2), (c, 1, 1)], capacity=2, weight=12), 12),
        (tb.Regular(xs, {0: 1}, [0], [(0, 2, 0, 0.1)], weight=20), 21.3),
        (tb.Grammar(xs, [(0, 3)], [(0, 0, 0, 1)], weight=30), 62),
        (tb.Extremum([a, b], [[1, 2, 3], [4, 5, 6]], smallest=True), 2),
        (tb.Custom(xs, sum), 7),
    ]
    for function, _ in costs:
        model.add(function)
    assert model.evaluate([2, 2, 3]).by_function == [cost for _, cost in costs]
    assert tb.solve(model).cost == min(model.evaluate([2, b, 3]).total for b in (1, 2, 3))


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int8])
def test_a_numpy_table_is_read_by_its_axes(dtype):
    model = tb.Model(maximize=True, decimals=1)
    x, y = model.add_variable("x", np.array([5, 7])), model.add_variable("y", "abc")
    table = np.array([[1, 2], [9.1, 3], [-4, 0]]).astype(dtype)
    with pytest.raises(tb.Error, match="axis"):
        model.add(tb.Table([x, y], table))
    model.add(tb.Table([x, y], table.T))
    solution = tb.solve(model).solution
    assert (solution[x], model.value_name(y, solution[y])) == (5, "b")
    assert solution.cost == (9 if dtype is np.int8 else 9.1)


def test_whole_costs_stay_exact():
    model, [x] = network(1, [0, 1])
    model.add(tb.Table([x], [10**17 + 2, 10**17 + 1]))
    assert tb.solve(model).cost == 10**17 + 1


def test_an_enum_names_its_values():
    shift = enum.IntEnum("Shift", ["off", "night"], start=0)
    model, [x] = network(1, shift)
    assert model.value_name(x, shift.night) == "night"


def test_misuse_raises_and_changes_nothing(tmp_path):
    model, xs = network(2, [0, 1])
    with pytest.raises(tb.Error, match="function rule: .* negative"):
        model.add(tb.AllDifferent(xs, weight=-1), "rule")
    with pytest.raises(TypeError, match="not a Var"):
        model.add(tb.AllDifferent([0, 1]))
    with pytest.raises(TypeError, match="not a cost"):
        model.add(tb.Table(xs[:1], ["1", "2"]))
    with pytest.raises(tb.Error, match="unknown option"):
        tb.solve(model, timelimit=1)
    with pytest.raises(tb.Error, match="missing.wcsp"):
        tb.Model.read(tmp_path / "missing.wcsp")
    assert model.functions == []


def test_a_file_round_trip_keeps_names(tmp_path):
    model, xs = network(2, ["low", "high"])
    model.add(tb.Table(xs, [4, 3, 2, 5]), "pair")
    model.write(tmp_path / "model.cfn")
    read = tb.Model.read(tmp_path / "model.cfn")
    assert read.functions == model.functions and read.find_variable("x1") == xs[1]
    assert tb.solve(read).solution == tb.Solution([1, 0], 2)


def test_enumeration_and_conflicts():
    model, xs = network(3, range(3))
    model.add(tb.AllDifferent(xs))
    found = []
    tb.enumerate_solutions(model, on_solution=lambda solution, _: found.append(solution.values))
    assert sorted(found) == [list(order) for order in itertools.permutations(range(3))]
    model.add(tb.Sum(xs, low=1))
    model.add(tb.Among(xs, [2], high=0))
    assert tb.solve(model).status == "infeasible" and tb.find_conflict(model) == [0, 2]


def test_a_custom_minimum_gives_the_root_bound():
    model, xs = network(12, [1, 2, 3])
    cheapest = lambda prices: sum(min(v + p for v, p in left.items()) for left in prices)  # noqa: E731
    model.add(tb.Custom(xs, sum, cheapest))
    assert tb.root_bound(model).bound == tb.solve(model).cost == 12


def test_what_a_callback_raises_comes_back():
    model, xs = network(3, range(2))
    with pytest.raises(ZeroDivisionError):
        tb.solve(model, on_solution=lambda *_: 1 / 0)
    model.add(tb.Custom(xs, lambda values: {}[values]))
    for call in (tb.solve, tb.Engine, lambda model: model.evaluate([0, 0, 0])):
        with pytest.raises(KeyError):
            call(model)


def test_own_branching_and_a_node_that_was_kept():
    model, [x] = network(1, [4, 5, 6])
    nodes = []

    def largest_first(node):
        nodes.append(node)
        return x, node.domain(x)[-1]

    assert tb.solve(model, branch=largest_first).solution[x] == 6
    with pytest.raises(tb.Error, match="valid only during"):
        nodes[0].domain(x)


def test_other_threads_run_during_a_solve_and_can_cancel_it():
    started, cancel = threading.Event(), threading.Event()
    threading.Thread(target=lambda: started.wait(60) and cancel.set()).start()
    result = tb.solve(hard_network(), on_solution=lambda *_: started.set(), cancel=cancel, **SLOW)
    assert result.status == "feasible" and result.seconds < 60


def test_ctrl_c_stops_a_solve_and_keeps_its_result():
    once = iter([signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(tb.Interrupted) as stopped:
        tb.solve(hard_network(), on_solution=lambda *_: os.kill(os.getpid(), next(once, 0)), **SLOW)
    signal.signal(signal.SIGINT, before)
    assert stopped.value.result.status == "feasible" and stopped.value.result.seconds < 60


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
        assert engine.propagate() and sorted(engine.removed) == [(x, 20), (y, 10)]
        engine.assign(y, 10)
        assert not engine.propagate() and engine.bound == tb.FORBIDDEN
    assert engine.set_domains([[20], [20]]) and engine.bound == 13
    with pytest.raises(tb.Error, match="no level"):
        engine.pop()


def test_the_package_and_the_library_have_one_version(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    assert tb.__version__ == project["version"]
