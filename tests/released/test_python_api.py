"""A program written against version 0.1, which uses every public name. Never update it."""

import copy
import dataclasses
import math
import pickle
import shutil
import threading
from decimal import Decimal
from pathlib import Path

import pytest
import trailbound as tb


def three_variables():
    model = tb.Model(name="m", maximize=False, decimals=1)
    return model, [model.add_variable(name=name, values=[1, 2, 3]) for name in "abc"]


def test_functions():
    model, xs = three_variables()
    a, b, c = xs
    count = tb.Count(value=2, low=None, high=1, shortage_factor=1, excess_factor=3)
    functions = [
        tb.Table(scope=[a], costs=[5, -0.5, 7]),
        tb.SparseTable(scope=[a], entries={(2,): Decimal(9)}, default_cost=tb.FORBIDDEN),
        tb.AllDifferent(scope=xs, weight=15, per_pair=True),
        tb.Cardinality(scope=xs, counts=[count], weight=2, per_variable=False),
        tb.VariableCardinality(scope=[a, b], counts=[([1, 2], c)], weight=4),
        tb.Same(left=[a, b], right=[b, c], weight=3),
        tb.Among(scope=xs, values={2}, low=0, high=0, weight=1, shape="quadratic", window=0),
        tb.DistinctValues(scope=iter(xs), low=3, high=None, weight=8),
        tb.Sum(scope=xs, coefficients=(), low=None, high=3, weight=10, shape="linear", window=2),
        tb.Linear(terms=[(a, 2, 4)], low=0, high=1, weight=11, shape="step"),
        tb.Cumulative(tasks=[(a, 2, 2), (c, 1, 1)], capacity=2, weight=12),
        tb.Regular(
            scope=xs, starts={0: 1}, finals=[0], transitions=[(0, 2, 0)], weight=20, edit=False
        ),
        tb.Grammar(scope=xs, terminals=[(0, 3)], pairs=[(0, 0, 0, 1)], start=0, weight=30),
        tb.Extremum(scope=[a, b], costs=[[1, 2, 3], [4, 5, 6]], smallest=True),
        tb.Custom(scope=xs, cost=max, minimum=None),
    ]
    for function in functions:
        assert isinstance(function, tb.CostFunction)
        model.add(function=function, name="f")
    terms = [-0.5, 9, 15, 6, 4, 3, 4, 8, 30, 11, 12, 21, 62, 2, 3]
    assert model.evaluate(values=[2, 2, 3]) == tb.Evaluation(
        total=189.5, by_function=terms, constant=0
    )
    assert model.functions[0] == tb.FunctionInfo(name="f", kind="table", scope=[a])
    assert isinstance(2.5, tb.Cost) and tb.FORBIDDEN == math.inf and "." in tb.__version__


def test_models_and_files(tmp_path):
    model = tb.Model("m")
    x = model.add_variable("x", ["red", "green"])
    model.add(tb.Table([x], [4, 3]))
    model.write(path=tmp_path / "m.cfn")
    model.write(tmp_path / "m.wcsp", drop_names=True)
    model.write_solution(values=[1], path=tmp_path / "m.sol")
    read = copy.deepcopy(copy.copy(tb.Model.read(path=tmp_path / "m.cfn", format="cfn").copy()))
    assert read.read_solution(path=tmp_path / "m.sol") == [1]
    assert (read.name, read.maximize, read.decimals) == ("m", False, 0)
    assert read.variables == [read.find_variable(name="x")] == [tb.Var(index=0, name="")] == [x]
    assert (read.values(x=x), read.value_name(x=x, value=1)) == ([0, 1], "green")
    assert dataclasses.astuple(x) == (0, "x") and {x: 1}[tb.Var(0)] == 1
    assert len(tb.Model.parse(text="p cnf 3 1\n1 0\n", format="cnf").variables) == 3
    assert issubclass(tb.Error, ValueError)


def test_solving(tmp_path):
    model, xs = three_variables()
    model.add(tb.AllDifferent(xs))
    model.add(tb.Table(xs[:1], [3, 2, 1]))
    found, told = [], []

    def branch(node: tb.Node):
        left = node.domain(x=xs[1])
        assert node.bound + node.unary_cost(x=xs[1], value=left[0]) >= node.bound
        return (xs[1], left[0]) if len(left) > 1 else None

    options = tb.Options(
        time_limit=100,
        node_limit=1000,
        memory_limit="64G",
        upper_bound=3,
        threads=1,
        seed=1,
        search="auto",
        consistency="auto",
        lp="auto",
        conjoin="auto",
        kernel="auto",
        osac=False,
        dac_order=xs,
        cancel=threading.Event(),
        on_solution=lambda solution, _: found.append(solution),
        on_bound=told.append,
        on_tick=told.append,
        on_note=str,
        branch=branch,
    )
    result = tb.solve(model=model, start=[1, 1, 1], checkpoint=tmp_path / "run", **options)
    match pickle.loads(pickle.dumps(result)):
        case tb.Result(1, 1, nodes, backtracks, seconds, "optimal", tb.Solution([3, _, _], 1)):
            assert (nodes, backtracks, seconds) == (result.nodes, result.backtracks, result.seconds)
        case other:
            pytest.fail(str(other))
    assert result.solution == tb.Solution(values=found[-1].values, cost=1) and found[-1][xs[0]] == 3
    assert dataclasses.asdict(result.solution).keys() == {"values", "cost"}
    assert told and all(isinstance(now, tb.Progress) for now in told)
    assert tb.Interrupted(result=tb.Result(None, 0, 0, 0, 0, "unknown", None)).result.cost is None
    found.clear()
    assert tb.enumerate_solutions(model, **options).status == "optimal" and len(found) == 4
    assert tb.root_bound(model).bound == 1 and tb.find_conflict(model, upper_bound=1) == [1]


def test_the_engine():
    model, xs = three_variables()
    model.add(tb.AllDifferent(xs, weight=25, per_pair=True))
    engine = tb.Engine(model=model)
    engine.push()
    with engine.pushed():
        engine.assign(x=xs[0], value=1)
        engine.remove(x=xs[2], value=2)
        engine.restrict(x=xs[1], values=[1, 2])
        engine.set_upper_bound(bound=25)
        assert engine.propagate() and engine.level == 2 and engine.domain(x=xs[1])[-1] == 2
        assert engine.unary_cost(x=xs[2], value=2) == tb.FORBIDDEN
    engine.pop()
    assert engine.set_domains(domains=[[1], [1], [1, 2, 3]], upper_bound=50)
    assert (engine.bound, engine.removed) == (25, [(xs[2], 1)])


def named_roster():
    model = tb.Model()
    shifts = ["off", "day", "night"]
    xs = [model.add_variable(f"x{i}", shifts[: 3 - i % 2]) for i in range(6)]
    for i, x in enumerate(xs):
        model.add(tb.Table([x], [(i + 3 * a) % 5 for a in model.values(x)]))
    model.add(tb.AllDifferent(xs, weight=2))
    model.add(tb.Same(xs[:3], xs[3:], weight=3))
    model.add(tb.DistinctValues(xs, low=3, weight=4))
    model.add(tb.Cardinality(xs, [tb.Count(2, low=2), tb.Count(7, high=0)], weight=1))
    model.add(tb.Among(xs, [1, 0], high=1, weight=1, window=3))
    model.add(tb.VariableCardinality(xs[1:], [([2], xs[0])], weight=1))
    model.add(tb.Regular(xs, [0], [0, 1], [(0, 0, 0), (0, 2, 1), (1, 1, 0)], weight=2))
    return model


def wide_sum():
    model = tb.Model()
    xs = [model.add_variable(f"x{i}", range(-300, 9000)) for i in range(2)]
    model.add(tb.Sum(xs, [2, -4], low=1001, high=1001, weight=3))
    return model


def test_a_checkpoint_of_a_wide_sum_opens(tmp_path):
    saved = shutil.copy(Path(__file__).with_name("wide-sum.checkpoint"), tmp_path)
    resumed = tb.solve(wide_sum(), checkpoint=saved, time_limit=0)
    assert (resumed.status, resumed.cost) == ("optimal", 3)


def test_a_checkpoint_of_named_values_opens(tmp_path):
    saved = shutil.copy(Path(__file__).with_name("named-values.checkpoint"), tmp_path)
    resumed = tb.solve(named_roster(), checkpoint=saved, node_limit=0)
    assert (resumed.status, resumed.cost) == ("optimal", tb.solve(named_roster()).cost)
