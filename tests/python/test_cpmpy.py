import random

import pytest

cp = pytest.importorskip("cpmpy")

from cpmpy.solvers.solver_interface import ExitStatus  # noqa: E402
from trailbound.cpmpy import CPM_trailbound  # noqa: E402


def random_model(seed):
    rng = random.Random(seed)
    xs = [cp.intvar(rng.randint(-2, 0), rng.randint(2, 3)) for _ in range(4)]
    bs = list(cp.boolvar(shape=2))

    def number(depth):
        if depth == 0:
            return rng.choice(xs)
        a, b, c = (number(depth - 1) for _ in range(3))
        ways = [
            lambda: 2 * a - b + condition(depth - 1),
            lambda: a * b,
            lambda: a // rng.choice(xs),
            lambda: a % rng.choice(xs),
            lambda: abs(a) - c**2,
            lambda: cp.min([a, b]) + cp.max([b, c]),
            lambda: cp.cpm_array([a, 1, b])[c],
            lambda: cp.cpm_array([[3, 1], [0, 2]])[a, b],
            lambda: cp.Count([a, b], c) + cp.Among([a, c], [0, 2]),
            lambda: cp.NValue([a, b, c]),
        ]
        return rng.choice(ways)()

    def condition(depth):
        a, b, (x, y, z) = number(depth), number(0), rng.sample(xs, 3)
        rows = [[rng.randint(-1, 4) for _ in range(2)] for _ in range(9)]
        moves = [("a", 0, "a"), ("a", 1, "b"), ("b", 2, "a"), ("b", 0, "b")]
        ways = [
            lambda: a <= b,
            lambda: a != b,
            lambda: a == rng.randint(0, 2),
            lambda: ~rng.choice(bs) | (a > b),
            lambda: cp.AllDifferent([x, y, a]),
            lambda: cp.AllDifferentExcept0([x, y, z]),
            lambda: cp.AllDifferentExceptN([x, a, z], [1, 2]),
            lambda: cp.Inverse([x, y], [z, a]),
            lambda: cp.InDomain(a, [0, 1, 3]),
            lambda: cp.Circuit([x, y, z]),
            lambda: cp.Table([x, y + 1], rows),
            lambda: cp.NegativeTable([x, y], rows),
            lambda: cp.Regular([x, y, z], moves, "a", ["b"]),
            lambda: cp.NoOverlap([x, y], [1, 2], [z, y + 2]),
            lambda: cp.Cumulative([x, y, z], [2, 1, 2], demand=[1, 2, 1], capacity=2),
        ]
        if depth > 0:
            ways += 2 * [
                lambda: condition(0).implies(condition(depth - 1)),
                lambda: ~condition(0) ^ bs[0],
                lambda: cp.IfThenElse(bs[1], condition(0), condition(0)),
            ]
        return rng.choice(ways)()

    return [condition(1), condition(rng.randint(0, 1)), cp.sum(xs + bs) != 3], number(2), xs + bs


def listed(solver, variables):
    found = []
    solver.solveAll(display=lambda: found.append(tuple(int(x.value()) for x in variables)))
    return found


@pytest.mark.parametrize("seed", range(25))
def test_solutions_and_optima_are_those_of_cp_sat(seed):
    constraints, objective, variables = random_model(seed)
    model = cp.Model(constraints)
    ours, theirs = CPM_trailbound(model), cp.SolverLookup.get("ortools", model)
    found = listed(ours, variables)
    assert sorted(found) == sorted(set(listed(theirs, variables)))
    assert ours.status().exitstatus == (ExitStatus.OPTIMAL if found else ExitStatus.UNSATISFIABLE)
    theirs = cp.SolverLookup.get("ortools", model)
    for minimize in True, False:
        ours.objective(objective, minimize)
        theirs.objective(objective, minimize)
        assert theirs.solve(num_workers=1) == (is_solved := ours.solve())
        assert ours.objective_value() == theirs.objective_value()
        assert not is_solved or all(constraint.value() for constraint in constraints)


def test_the_solver_is_found_by_name():
    x = cp.intvar(0, 3)
    assert cp.Model(x > 2).solve(solver="trailbound") and x.value() == 3


def test_assumptions_give_a_core_and_leave_nothing_behind():
    x, on = cp.intvar(0, 9), cp.boolvar(shape=4)
    solver = CPM_trailbound()
    solver += [on[0].implies(x > 5), on[1].implies(x != 7), on[2] | (x < 3)]
    assert not solver.solve(assumptions=[on[3], on[0], on[1], ~on[2]]) and x.value() is None
    assert list(map(str, solver.get_core())) == [str(on[0]), str(~on[2])]
    assert solver.solve(assumptions=on) and solver.status().exitstatus == ExitStatus.FEASIBLE
    assert solver.solveAll(assumptions=on) == 3 and solver.solveAll(solution_limit=5) == 5
    with pytest.raises(ValueError, match="only after"):
        solver.get_core()
    solver.maximize(x)
    assert solver.solveAll() == 8 and x.value() == solver.objective_value() == 9


def test_a_hint_is_the_first_solution_and_a_limit_ends_the_search():
    x = cp.intvar(0, 29, shape=30)
    model = cp.Model(cp.AllDifferent(x), maximize=cp.sum(x[1:] * x[:-1] % 17))
    solver, seen = CPM_trailbound(model), []
    solver.solution_hint(x, list(range(30)))
    assert solver.solve(time_limit=0.5, display=lambda: seen.append(x.value().tolist()))
    assert seen[0] == list(range(30)) and solver.status().exitstatus == ExitStatus.FEASIBLE
