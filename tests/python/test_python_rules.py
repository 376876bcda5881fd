"""Wide ranges, the rules over integers, and assumptions."""

import itertools
import pickle
import random

import pytest
import trailbound as tb

HUGE = 2**53
HOLDS = {"==": int.__eq__, "!=": int.__ne__, ">=": int.__ge__, "<=": int.__le__}


def solutions(model, **options):
    found = []
    tb.enumerate_solutions(model, on_solution=lambda s, _: found.append(tuple(s)), **options)
    return sorted(found)


def three_tasks(horizon):
    model = tb.Model()
    starts = [model.add_variable(f"s{i}", range(-5, horizon)) for i in range(3)]
    end = model.add_variable("end", range(horizon))
    lengths = [horizon // 10 + i for i in range(3)]
    model.add(tb.NoOverlap(list(map(tb.Activity, starts, lengths))), "machine")
    model.add(tb.Arithmetic("max", list(zip(starts, lengths, strict=True)), end))
    model.add(tb.Sum([end], high=0, weight=1))
    return model, sum(lengths) - 5


RULES = [
    (lambda x, y, z: tb.Clause([(x, "<=", -1), (y, "!=", 2), z]), "x <= -1 or y != 2 or z == 1"),
    (lambda x, y, z: tb.Clause([(x, "==", 0)], when=(y, ">=", 1)), "y < 1 or x == 0"),
    (lambda x, y, z: tb.Comparison([x, y, x], [2, -1, 1], low=1), "3 * x - y >= 1"),
    (lambda x, y, z: tb.Comparison([x, y], low=1, high=2, outside=True), "not 1 <= x + y <= 2"),
    (lambda x, y, z: tb.Comparison([x, y], high=1, iff=z), "(x + y <= 1) == (z == 1)"),
    (
        lambda x, y, z: tb.Comparison([x, y], high=1, outside=True, iff=(z, "<=", 1)),
        "(x + y > 1) == (z <= 1)",
    ),
    (lambda x, y, z: tb.Element(x, [2, (y, 1)], z), "x in (0, 1) and z == [2, y + 1][x]"),
    (lambda x, y, z: tb.Arithmetic("min", [x, y, 1], z), "z == min(x, y, 1)"),
    (lambda x, y, z: tb.Arithmetic("max", [x, y], (z, -1)), "z - 1 == max(x, y)"),
    (lambda x, y, z: tb.Arithmetic("abs", [x], z), "z == abs(x)"),
    (lambda x, y, z: tb.Arithmetic("product", [x, y], z), "z == x * y"),
    (lambda x, y, z: tb.Arithmetic("quotient", [y, x], z), "x != 0 and z == int(y / x)"),
    (lambda x, y, z: tb.Arithmetic("remainder", [y, x], z), "x and z == y - x * int(y / x)"),
    (lambda x, y, z: tb.Arithmetic("power", [x, z], y), "y == x**z"),
    (lambda x, y, z: tb.Circuit([x, y, z]), "(x, y, z) in [(1, 2, 0), (2, 0, 1)]"),
    (lambda x, y, z: tb.Circuit([x, z], optional_nodes=True), "(x, z) in [(1, 0), (0, 1)]"),
    (
        lambda x, y, z: tb.NoOverlap([tb.Activity(x, 3), tb.Activity(y, z)]),
        "z == 0 or x + 3 <= y or y + z <= x",
    ),
    (
        lambda x, y, z: tb.NoOverlap([tb.Activity(x, 3), tb.Activity(y, z)], strict=True),
        "x + 3 <= y or y + z <= x",
    ),
    (
        lambda x, y, z: tb.Capacity([tb.Activity(0, 2), tb.Activity(y, 1, 2, present=x)], z),
        "z >= (1 if x != 1 else 3 if y in (0, 1) else 2)",
    ),
    (lambda x, y, z: tb.Arithmetic("product", [2, 3], 7), "False"),
    (lambda x, y, z: tb.Comparison([], high=0), "True"),
]
DOMAINS = [range(-2, 3), [2, -3, 0, 1], range(4)]


@pytest.mark.parametrize(("make", "meaning"), RULES, ids=[meaning for _, meaning in RULES])
def test_a_rule_admits_what_it_says_and_so_does_its_file(make, meaning, tmp_path):
    model = tb.Model()
    model.add(make(*map(model.add_variable, "xyz", DOMAINS)))
    wanted = sorted(
        (x, y, z) for x, y, z in itertools.product(*DOMAINS) if eval(meaning, None, locals())
    )
    assert solutions(model) == solutions(model, search="plain") == wanted
    assert solutions(pickle.loads(pickle.dumps(model))) == wanted
    model.write(tmp_path / "rule.cfn")
    read = solutions(tb.Model.read(tmp_path / "rule.cfn"))
    assert sorted(tuple(d[a] for d, a in zip(DOMAINS, s, strict=True)) for s in read) == wanted


def test_a_soft_rule_costs_its_weight_once():
    model = tb.Model(decimals=1, round=True)
    shift = model.add_variable("shift", ["day", "night"])
    hours = model.add_variable("hours", range(100))
    model.add(tb.Comparison([hours], high=8, weight=2.54, when=(shift, "==", "night")))
    assert [model.evaluate(v).total for v in ([1, 99], [1, 8], [0, 99])] == [2.5, 0, 0]
    assert model.rounding_error == 0.04


@pytest.mark.parametrize("options", [{}, {"threads": 2}, {"search": "dfs"}, {"lp": "dual"}])
@pytest.mark.parametrize("horizon", [20, HUGE])
def test_a_schedule_is_proved_whatever_its_horizon(horizon, options):
    model, best = three_tasks(horizon)
    result = tb.solve(model, **options)
    assert (result.status, result.cost, result.solution["end"]) == ("optimal", best, best)
    assert 0 <= tb.root_bound(model).bound <= best


def test_wide_values_survive_files_checkpoints_and_starts(tmp_path):
    model, best = three_tasks(HUGE)
    solution = tb.solve(model, checkpoint=tmp_path / "saved").solution
    assert tb.solve(model, checkpoint=tmp_path / "saved", time_limit=0).solution == solution
    model.write_solution(solution, tmp_path / "a.sol")
    assert model.read_solution(tmp_path / "a.sol") == solution.values
    assert pickle.loads(pickle.dumps(model)).evaluate(solution).total == best
    assert tb.solve(model, start={"s1": 10**15}).cost == best


def test_the_widest_range_serves_in_sums_and_may_be_repeated():
    model = tb.Model()
    x, y = (model.add_variable(name, range(-HUGE, HUGE + 1)) for name in "xy")
    assert model.bounds(x) == (-HUGE, HUGE)
    model.add(tb.Sum([x, x], low=2 * HUGE - 2))
    model.add(tb.Sum([y], low=HUGE - 1))
    model.add(tb.AllDifferent([x, y]))
    assert solutions(model) == [(HUGE - 1, HUGE), (HUGE, HUGE - 1)]
    assert tb.solve(model, assumptions=[(x, "!=", HUGE)]).solution[y] == HUGE
    assert tb.solve(model, assumptions=[(y, ">=", 0), (x, "<=", -(2**62))]).core == [1]


def test_what_would_list_a_wide_range_is_refused(tmp_path):
    model = tb.Model()
    x = model.add_variable("x", range(10**12))
    for function in [
        tb.Table([x], [0]),
        tb.SparseTable([x], {(1,): 1}),
        tb.AllDifferent([x, x], weight=1),
        tb.Among([x], [1]),
        tb.Linear([(x, 1, 1)]),
        tb.Sum([x, x], window=1),
        tb.Custom([x], sum),
    ]:
        with pytest.raises(tb.Error, match="would list the 1000000000000 values of variable 'x'"):
            model.add(function)
    for call, cause in [
        (lambda: model.values(x), "would list"),
        (lambda: model.write(tmp_path / "a.cfn"), "list every value.*'x'"),
        (lambda: model.write(tmp_path / "a.lp"), "list every value.*'x'"),
        (lambda: tb.solve(model, osac=True), "OSAC lists"),
        (lambda: tb.solve(model, branch=lambda node: None), "branching rule lists"),
        (lambda: model.add_variable("y", range(HUGE + 2)), r"2\^53"),
        (lambda: model.add(tb.Comparison([x], [10**9], low=0)), "overflows"),
        (lambda: model.add(tb.Clause([(x, "<", 3)])), "a relation is one of"),
        (lambda: model.add(tb.Arithmetic("abs", [x, x], 0)), "number of operands"),
        (lambda: model.evaluate([-1]), "no value -1"),
    ]:
        with pytest.raises(tb.Error, match=cause):
            call()
    assert not model.functions


@pytest.mark.parametrize("seed", range(25))
def test_assumptions_give_the_optimum_or_a_minimal_core(seed):
    rng = random.Random(seed)
    model = tb.Model()
    domains = [*DOMAINS, [5, 1, 3]]
    xs = list(map(model.add_variable, "abcd", domains))
    model.add(tb.AllDifferent(xs))
    model.add(tb.Sum(xs, low=3, high=3, weight=1))
    bound = rng.choice([2, 100])
    costs = {v: model.evaluate(v).total for v in itertools.product(*domains)}

    def meeting(conditions):
        return [
            v
            for v, cost in costs.items()
            if cost < bound and all(HOLDS[r](v[x.index], a) for x, r, a in conditions)
        ]

    given = [(rng.choice(xs), rng.choice(list(HOLDS)), rng.randint(-1, 3)) for _ in range(3)]
    result = tb.solve(model, assumptions=given, upper_bound=bound, threads=1 + seed % 2)
    assert solutions(model, assumptions=given, upper_bound=bound) == sorted(meeting(given))
    assert result.cost == min(map(costs.get, meeting(given)), default=None)
    if result.solution:
        assert result.core is None
        return
    core = [given[place] for place in result.core]
    assert not meeting(core)
    assert all(meeting(core[:i] + core[i + 1 :]) for i in range(len(core)))


def test_a_conflict_among_many_rules_is_minimal_and_heeds_assumptions():
    model = tb.Model()
    xs = [model.add_variable(f"x{i}", range(10**9)) for i in range(200)]
    for x, y in itertools.pairwise(xs):
        model.add(tb.Comparison([y, x], [1, -1], low=1))
    given = [(xs[50], ">=", 10**6), (xs[53], "<=", 10**6 + 2)]
    assert tb.find_conflict(model, assumptions=given) == [50, 51, 52]


def job_shop(size):
    rng = random.Random(size)
    model = tb.Model()
    end = model.add_variable("end", range(10**7))
    machines = [[] for _ in range(size)]
    for _ in range(size):
        starts = [model.add_variable("", range(10**7)) for _ in machines]
        for machine, start, after in zip(
            rng.sample(machines, size), starts, [*starts[1:], end], strict=True
        ):
            machine.append(tb.Activity(start, length := rng.randint(1, 9999)))
            model.add(tb.Sum([after, start], [1, -1], low=length))
    for machine in machines:
        model.add(tb.NoOverlap(machine))
    model.add(tb.Sum([end], high=0, weight=1))
    return model


def test_learning_workers_swap_clauses_and_resume_from_a_checkpoint(tmp_path):
    model, saved = job_shop(11), tmp_path / "saved"
    alone = tb.solve(model, search="learning")
    cut = tb.solve(model, search="learning", checkpoint=saved, work_limit=alone.work // 2)
    assert cut.status == "feasible"
    resumed = tb.solve(model, search="learning", checkpoint=saved, time_limit=0)
    assert (resumed.cost, resumed.bound) == (cut.cost, cut.bound)
    together = tb.solve(model, search="learning", checkpoint=saved, threads=3, repeatable=True)
    assert (together.status, together.cost) == ("optimal", alone.cost)
    together = tb.solve(model, search="learning", threads=2, repeatable=True)
    assert (together.status, together.cost) == ("optimal", alone.cost)
    assert together.statistics["propagators"]["shared_clauses"]["calls"] > 0
