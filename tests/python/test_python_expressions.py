import itertools
import operator
import pickle
import random

import numpy as np
import pytest
import trailbound as tb

SEEDS = range(300)
GRID = [[3, 0, 1], [-2, 2, 0]]


UNDEFINED = ZeroDivisionError, KeyError


def or_else(function, otherwise):
    def guarded(values):
        try:
            return function(values)
        except UNDEFINED:
            return otherwise

    return guarded


class Drawer:
    """Draws an expression together with a Python function of the same meaning."""

    def __init__(self, rng, xs):
        self.rng, self.xs = rng, xs

    def number(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.2:
            if rng.random() < 0.25:
                constant = rng.randint(-3, 4)
                return tb.Expr(constant), lambda v: constant
            x = rng.choice(self.xs)
            return x, lambda v: v[x.index]
        (a, f), (b, g), (c, h) = (self.number(depth - 1) for _ in range(3))
        p, holds, miss = self.condition(depth - 1)
        op = rng.choice([operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod])
        return rng.choice(
            [
                *[(op(a, b), lambda v: op(f(v), g(v)))] * 4,
                (3 * a - b + 1, lambda v: 3 * f(v) - g(v) + 1),
                (abs(a) + -a, lambda v: abs(f(v)) - f(v)),
                (tb.min_of(a, [b, c]), lambda v: min(f(v), g(v), h(v))),
                (tb.max_of(a, b), lambda v: max(f(v), g(v))),
                (tb.element([b, 2, c], a), lambda v: {0: g, 1: lambda _: 2, 2: h}[f(v)](v)),
                (tb.element(GRID, a, b), lambda v: dict(np.ndenumerate(GRID))[f(v), g(v)].item()),
                (
                    tb.element([[1, 4], [b]], a, c),
                    lambda v: {(0, 0): lambda _: 1, (0, 1): lambda _: 4, (1, 0): g}[f(v), h(v)](v),
                ),
                (tb.if_else(p, a, b), lambda v: [g, f][holds(v)](v)),
                (
                    tb.count([a, b], c),
                    lambda v: sum(or_else(lambda v, k=k: k(v) == h(v), 0)(v) for k in (f, g)),
                ),
                (tb.distinct(a, b, c), lambda v: len({f(v), g(v), h(v)})),
                (2 * p, lambda v: 2 * holds(v)),
            ]
        )

    def condition(self, depth):
        """Also gives the units by which it is missed."""
        (a, f), (b, g) = (self.number(depth) for _ in range(2))

        def overload(v):
            return sum(
                max(0, 2 * (0 <= t - f(v) < 2) + (0 <= t - g(v) < 3) - 2)
                for t in range(f(v), f(v) + 2)
            )

        tasks = [tb.Task(a, 2, demand=2), tb.Task(b, 3)]
        ways = [
            (a == b, lambda v: abs(f(v) - g(v))),
            (a != b, lambda v: int(f(v) == g(v))),
            (2 * a <= 2 * b + 1, lambda v: max(0, 2 * f(v) - 2 * g(v) - 1)),
            (a > b, lambda v: max(0, g(v) - f(v) + 1)),
            (~(a >= b), or_else(lambda v: max(0, f(v) - g(v) + 1), 0)),
            (a.between(0, 2), lambda v: max(0, -f(v), f(v) - 2)),
            (a.isin([0, 3, b]), lambda v: int(f(v) not in (0, 3, g(v)))),
            (tb.all_different(a, b, 1), lambda v: 3 - len({f(v), g(v), 1})),
        ]
        if depth == 0:
            ways += [(tb.cumulative(tasks, 2), overload), (tb.no_overlap(tasks), overload)]
        else:
            (p, _, m), (q, _, n) = (self.condition(depth - 1) for _ in range(2))
            ways += [
                (p & q, lambda v: m(v) + n(v)),
                (p | q, lambda v: min(m(v), n(v))),
                (p ^ q, lambda v: int((m(v) == 0) == (n(v) == 0))),
                (p.implies(q), lambda v: (m(v) == 0) * n(v)),
            ]
        made, miss = self.rng.choice(ways)
        miss = or_else(miss, 1)
        return made, lambda v: miss(v) == 0, miss


def random_model(seed, priorities=(0,)):
    """A model, and for each solution the cost of each function and the total of each priority."""
    rng = random.Random(seed)
    model = tb.Model(maximize=rng.random() < 0.3)
    worse = -1 if model.maximize else 1
    domains = [rng.choice([range(2), range(-2, 3), [4, 0, 1], range(1, 4)]) for _ in range(3)]
    draw = Drawer(rng, [model.add_variable("", domain) for domain in domains])
    terms = []
    for kind in rng.choices(["require", "once", "per unit", "minimize", "reward"], k=4):
        weight, priority = rng.randint(1, 5), rng.choice(priorities)
        if kind in ("minimize", "reward"):
            term, value = draw.number(rng.randint(1, 2))
            getattr(model, kind)(term, weight, priority=priority)
            weight *= -1 if kind == "reward" else 1
        else:
            condition, _, miss = draw.condition(rng.randint(0, 1))
            value = miss if kind == "per unit" else lambda v, miss=miss: miss(v) > 0
            if kind == "require":
                model.require(condition)
                weight = None
            else:
                model.penalize(condition, weight, per_unit=kind == "per unit", priority=priority)
        terms.append((weight, value, priority))
    expected = {}
    for values in itertools.product(*domains):
        try:
            if any(weight is None and value(values) for weight, value, _ in terms):
                continue
            costs = [worse * (weight or 0) * value(values) for weight, value, _ in terms]
        except UNDEFINED:
            continue
        levels = [
            worse * sum(cost for cost, term in zip(costs, terms, strict=True) if term[2] == level)
            for level in sorted(priorities, reverse=True)
        ]
        expected[values] = costs, levels
    return model, expected


def test_random_models_have_the_solutions_and_costs_that_python_gives():
    for seed in SEEDS:
        model, expected = random_model(seed)
        for values in itertools.product(*map(model.values, model.variables)):
            evaluation = model.evaluate(values)
            assert (evaluation.total != tb.FORBIDDEN) == (values in expected), seed
            assert values not in expected or evaluation.by_function == expected[values][0], seed
        listed = sorted((tuple(found), found.cost) for found in tb.solutions(model))
        assert listed == sorted((v, sum(costs)) for v, (costs, _) in expected.items()), seed
        best = (max if model.maximize else min)((cost for _, cost in listed), default=None)
        assert tb.solve(model).cost == best, seed


def test_higher_priorities_come_first():
    for seed in SEEDS[:60]:
        model, expected = random_model(seed, priorities=(0, 1, 5))
        result = tb.solve(model)
        assert result.status == ("optimal" if expected else "infeasible"), seed
        if expected:
            costs, levels = expected[tuple(result.solution)]
            assert levels == min(levels for _, levels in expected.values()), seed
            assert result.cost == result.bound == sum(costs), seed


def test_plain_functions_forbid_at_every_priority_and_cost_at_the_last():
    model = tb.Model()
    x, y = (model.add_variable(name, range(4)) for name in "xy")
    model.add(tb.Table([x], [0, 50, 90, tb.FORBIDDEN]))
    model.add(tb.Custom([x, y], lambda v: tb.FORBIDDEN if v[1] == 3 else 100 * v[1]))
    model.reward(x + y, priority=1)
    seen = []
    result = tb.solve(model, on_solution=lambda found, _: seen.append(found))
    assert (result.solution.values, result.cost) == ([2, 2], 286)
    assert seen and all(found.cost == model.evaluate(found).total for found in seen)
    with pytest.raises(tb.Error, match="no meaning with priorities"):
        tb.solve(model, upper_bound=3)


def test_the_best_solutions_keep_their_distance_and_chosen_variables_are_listed_once():
    for seed in SEEDS[:30]:
        model, expected = random_model(seed)
        distance, left = 1 + seed % 2, dict(expected)
        for result in (results := tb.best_solutions(model, 4, distance=distance)):
            assert left[tuple(result.solution)][1] == min(level for _, level in left.values())
            assert result.status == "optimal"
            left = {
                v: c
                for v, c in left.items()
                if sum(map(operator.ne, v, result.solution)) >= distance
            }
        assert len(results) == 4 or not left
        found = tb.solutions(model, model.variables[1:])
        assert sorted(tuple(s)[1:] for s in found) == sorted({v[1:] for v in expected})
        assert found.complete


def test_listing_is_lazy_and_skips_what_the_other_variables_repeat():
    model = tb.Model()
    chosen, free = model.add_variables("c", 2, range(3)), model.add_variables("f", 40, range(3))
    model.require(chosen[0] != chosen[1])
    assert len(list(tb.solutions(model, chosen))) == 6
    assert len({tuple(s) for s in itertools.islice(tb.solutions(model), 2000)}) == 2000
    far = [s[free] for s in itertools.islice(tb.solutions(model, free, distance=30), 3)]
    assert all((a != b).sum() >= 30 for a, b in itertools.combinations(far, 2)) and len(far) == 3
    stopped = tb.solutions(model, work_limit=100_000)
    assert sum(1 for _ in stopped) < 100_000 and not stopped.complete


def test_nothing_has_a_truth_value_but_a_variable_compared_with_itself():
    model = tb.Model()
    x, y = (model.add_variable(name, range(3)) for name in "xy")
    assert x == tb.Var(0) and not x != tb.Var(0) and {x: 1, y: 2}[tb.Var(1)] == 2 and x not in {y}
    for slip in [
        lambda: x == 1 or y == 2,
        lambda: 0 < x < y,
        lambda: max(x, y),
        lambda: x and y,
        lambda: not x,
        lambda: x in [y],
        lambda: x in (1, 2),
        lambda: 1 if x + 1 == y else 0,
        lambda: np.sort(tb.array([y, x])),
    ]:
        with pytest.raises(TypeError, match="no truth value"):
            slip()
    with pytest.warns(tb.ModelWarning, match="plain True"):
        model.require(x is not y)
    model.add([x > y, np.int64(1) == y])
    assert tb.solve(model).solution.values == [2, 1]
    assert repr(2 * x + 1 <= y) == "<Expr (((2 * x) + 1) <= y)>"


def test_a_model_that_maximises_can_be_told_what():
    model = tb.Model(maximize=True)
    model.maximize(model.add_variable("x", range(5)), 2)
    assert tb.solve(model).cost == 8 and repr(model.maximize) == "True"


def test_a_guard_protects_what_it_guards():
    model = tb.Model()
    x, y = model.add_variables("", 2, range(5))
    length = tb.element([2, 3], x)
    for rule, count in [
        ((y == 0) | (x // y >= 2), 5 + 3 + 1),
        (tb.if_else(x < 2, length, 0) <= 2, 20),
        (~(length == 2), 20),
        (length != 2, 5),
        (tb.no_overlap([tb.Task(y, length, present=x < 2), tb.Task(2)]), 15 + 3 + 2),
    ]:
        twin = model.copy()
        twin.require(rule)
        assert len(list(tb.solutions(twin))) == count, rule


def test_statements_share_their_large_parts():
    def stated(n):
        model, total, seen = tb.Model(), 0, 0
        for x in model.add_variables("", n, range(4)):
            total, seen = total + tb.element([-1, 2, -2], x), seen | (x == 1)
            model.penalize(total >= 0, per_unit=True)
            model.penalize(seen, 100)
        return model

    assert len(pickle.dumps(stated(800))) < 5 * len(pickle.dumps(stated(200)))
    model, rng = stated(60), random.Random(0)
    for bad in 60, 45:  # From there on, the totals are undefined.
        values = [3 if i == bad else rng.choice([0, 2] + [1] * (i > 30)) for i in range(60)]
        totals = list(itertools.accumulate([-1, 2, -2, 0][v] for v in values))
        cost = sum(max(0, -t) for t in totals[:bad]) + 60 - bad + 100 * values.index(1)
        fixed = model.copy()
        fixed.require(tb.array(fixed.variables) == values)
        assert model.evaluate(values).total == tb.solve(fixed).cost == cost


def test_removed_functions_take_no_room_and_leave_the_numbers_alone():
    model = tb.Model()
    x = model.add_variables("x", 40, range(3))
    total, sizes = x.sum(), []
    for turn in range(120):
        model.minimize([total, x * turn], name="turn")
        model.add(tb.Table([x[0]], [1, 2, 3]), "turn")
        if turn == 50:
            model.require(total >= 3, "enough")
            model.add(tb.Custom([x[0]], sum), "own")
        model.remove("turn")
        sizes.append(len(pickle.dumps(model)))
    assert max(sizes[90:]) < 1.5 * max(sizes[:30])
    model.remove(0)
    model.minimize(total, 10, "last")
    for twin in model, pickle.loads(pickle.dumps(model)):
        named = {f: info.name for f, info in enumerate(twin.functions) if info.name}
        assert named == {102: "enough", 103: "own", 242: "last"}
        costs = twin.evaluate([1] * 40).by_function
        assert (costs[103], costs[242], sum(costs), tb.solve(twin).cost) == (1, 400, 401, 30)
        twin.require(total <= 2)
        assert tb.find_conflict(twin) == [102, 243]


def test_costs_that_add_up_past_the_limit_are_solved_or_refused():
    model = tb.Model()
    x = model.add_variables("x", 30, range(2))
    for flag in x:
        model.minimize(flag, 10**17)
    assert tb.solve(model).cost == 0 and model.evaluate([1] * 30).total == 3 * 10**18
    with pytest.raises(tb.Error, match="add up to more than 18 digits"):
        next(tb.solutions(model))
    model.require(x.sum() >= 29, "most")
    with pytest.raises(tb.Error, match="add up to more than 18 digits"):
        tb.solve(model)
    model.require(x[:2] == 0, "not those")
    assert tb.solve(model).status == "infeasible"
    assert tb.explain_conflict(model) == ["most", "not those"]


def test_a_fault_in_lowering_names_its_rule(tmp_path):
    model = tb.Model()
    x = model.add_variables("x", 1500, range(10))
    model.require(x[0] < 9, "fine")
    model.require(~tb.circuit(x), "no tour")
    model.require(x[1] < 9, "fine too")
    with pytest.raises(tb.Error, match="function no tour: .* too large"):
        model.write(tmp_path / "model.lp")


def test_misuse_is_named_and_leaves_the_model_as_it_was():
    model = tb.Model()
    x, shift = model.add_variable("x", range(3)), model.add_variable("s", ["day", "night"])
    other = tb.Model().add_variable("other", range(2))
    for cause, call in {
        "function rule: a condition is needed": lambda: model.require(x + 1, "rule"),
        "a condition is needed": lambda: model.minimize(~x),
        "another model": lambda: model.require(other == 1),
        "has a value 'nihgt'": lambda: model.require(shift == "nihgt"),
        "'day' is used as a number": lambda: model.require(x == "day"),
        "no integer": lambda: model.require(x == 2.5),
        "overflow": lambda: model.require(x * 2**59 + shift * 2**60 >= 1),
        "beyond 2\\^60": lambda: model.require(x <= 10**30),
        "18 digits": lambda: model.minimize(x * 10**10, 10**10),
        "more decimals": lambda: model.minimize(x, 0.5),
        "0.5 has more decimals": lambda: model.minimize(0.5 * x),
        "multiply through": lambda: model.minimize(abs(0.5 * x)),
        "2 weights for 1": lambda: model.minimize([x], [1, 2]),
        "penalty -2 is negative": lambda: model.penalize([x == 1, x == 2], [1, -2]),
        "Model.maximize=True": lambda: model.maximize(x),
        "on_note=print": lambda: tb.solve(model, verbose=True),
        "is negative": lambda: model.penalize(x == 1, -1),
        "priority": lambda: model.minimize(x, priority=-1),
        "at least one item": lambda: model.minimize(tb.max_of([])),
        "no function 'rule'": lambda: model.remove("rule"),
        "undefined": lambda: model.value_of(1 // x, {x: 0}),
    }.items():
        with pytest.raises(tb.Error, match=cause):
            call()
    with pytest.raises(TypeError, match="tb.array"):
        model.require(np.array([x, shift]) == 1)
    assert not model.functions


def test_named_values_are_compared_by_name():
    model = tb.Model()
    a = model.add_variable("a", ["off", "day", "night"])
    b = model.add_variable("b", ["night", "off"])
    i = model.add_variable("i", range(2))

    def names(condition):
        twin = model.copy()
        twin.require(condition)
        return {(model.value_name(a, s[a]), model.value_name(b, s[b])) for s in tb.solutions(twin)}

    assert names(a == b) == names(~tb.all_different(a, b)) == {("off", "off"), ("night", "night")}
    assert names(tb.count([a, b], ["day", "night"]) == 2) == {("day", "night"), ("night", "night")}
    assert names((tb.element([a, b], i) == "off") & (i == 1) & (a > "day")) == {("night", "off")}


def test_arrays_work_with_numpy():
    model = tb.Model()
    x = model.add_variables("x", (2, 3), range(3))
    numbers = np.array([[2, 0, 1], [1, 1, 0]])
    model.require(x == numbers)
    solution, weights = tb.solve(model).solution, np.array([3, -1, 2])
    assert x[1, 2].name == "x[1,2]"
    for make in [
        lambda a: a.sum(axis=0) + a.max(axis=0) - np.minimum(a[0], a[1]),
        lambda a: a @ weights + np.dot(a, weights) * a.min(),
        lambda a: (weights >= a).all(axis=1) | (a == 1).any(axis=1, keepdims=True),
        lambda a: np.where(a[:, 1:] != a[:, :-1], abs(np.diff(a)), 7),
        lambda a: np.cumsum(np.concatenate([a[0], a[1] // 2])) > 2,
        lambda a: np.isin(a, [0, 2]) * weights + weights * a[0, 0],
        lambda a: a[a[0, 2], a[0, 0]] + a[a[1, 2]] + a[:, a[0, 2]].sum() + a[1, a[0]],
    ]:
        assert (solution[make(x)] == make(numbers)).all()
    assert solution[tb.array(numbers)[x[1, 0], x[1, 2]]] == 1 == solution[x.between(2, 5).sum()]


def test_long_and_shared_expressions_take_no_recursion_and_no_repeats():
    model = tb.Model()
    x = model.add_variable("x", range(2))
    doubled = x + 0
    for _ in range(40):
        doubled = doubled + doubled
    model.reward(sum(x for _ in range(100_000)) + doubled)
    assert tb.solve(model).cost == -100_000 - 2**40


@pytest.fixture
def plan():
    model = tb.Model(decimals=1)
    x = model.add_variables("x", 3, range(10))
    model.require(tb.all_different(x // 2), "apart")
    model.require(x.sum() >= 12, "enough")
    model.penalize(x <= 2, 1.5, "<small>", per_unit=True)
    model.minimize(abs(x[0] - x[1] * x[2]), 0.1, "product")
    return model, x


def test_costs_and_conflicts_go_by_name(plan):
    model, x = plan
    result = tb.solve(model)
    assert result.costs == {"apart": 0, "enough": 0, "<small>": 9, "product": 0.2}
    assert "<td>&lt;small&gt;</td><td>9</td>" in result._repr_html_()
    assert [f.scope for f in model.functions] == [list(x)] * 4 and len(model.variables) == 3
    model.require(x <= 3, "low")
    model.require(x[0] <= 8)
    assert tb.explain_conflict(model) in (["apart", "low"], ["enough", "low"])
    assert pickle.loads(pickle.dumps(result)).costs == result.costs
    model.remove("low")
    assert tb.explain_conflict(model, upper_bound=9) == ["enough", "<small>"]
    assert tb.solve(model, assumptions=[x[0] >= 1, x[1] == 4, x[2] == 5]).core == [1, 2]


def test_a_changed_model_starts_from_the_last_solution(plan):
    model, x = plan
    last = tb.solve(model).solution
    model.remove("product")
    model.penalize(x == last[x], 2, "changes")
    seen = []
    tb.solve(model, start=last, on_solution=lambda found, _: seen.append(found.values))
    assert seen == [last.values]
    model.require(x[0] != last[x[0]])
    model.minimize(model.add_variable("new", range(2, 5)))
    assert tb.solve(model, start=last).cost == tb.solve(model).cost > 11


def test_every_call_takes_a_model_with_expressions(plan, tmp_path):
    model, x = plan
    best = tb.solve(model)
    model.write(tmp_path / "plan.cfn")
    for twin in pickle.loads(pickle.dumps(model)), tb.Model.read(tmp_path / "plan.cfn"):
        assert tb.solve(twin).cost == best.cost
    assert tb.solve(model, threads=2).cost == tb.solve(model, dac_order=x).cost == best.cost
    assert tb.root_bound(model).bound <= best.cost
    engine = tb.Engine(model)
    assert engine.set_domains([[value] for value in best.solution]) and engine.bound == best.cost
    assert tb.solve(model, time_limit=0).bound <= best.cost


def test_a_result_plots_its_history(plan):
    figure = pytest.importorskip("matplotlib.figure")
    result = tb.solve(plan[0])
    cost, bound = result.plot(figure.Figure().subplots()).lines
    assert len(cost.get_ydata()) > 1 and cost.get_ydata()[-1] == bound.get_ydata()[-1] == 9.2
