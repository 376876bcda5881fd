"""The surface of CP-SAT's solver that programs use."""

import itertools
import re
import threading
from pathlib import Path

import pytest

cp_model = pytest.importorskip("ortools.sat.python.cp_model")

import trailbound as tb  # noqa: E402
from trailbound.cpsat import CpSolver  # noqa: E402


def solver_with(**parameters):
    solver = CpSolver()
    for name, value in ({"num_workers": 1} | parameters).items():
        setattr(solver.parameters, name, value)
    return solver


def knapsack():
    model = cp_model.CpModel()
    take = [model.new_bool_var(f"take{i}") for i in range(4)]
    model.add(3 * take[0] + 4 * take[1] + 5 * take[2] + 6 * take[3] <= 10)
    model.maximize(4 * take[0] + 5 * take[1] + 7 * take[2] + 8 * take[3] + 100)
    return model, take


def arrangement(places=24):
    """It has solutions at once, and no proof for a long time."""
    model = cp_model.CpModel()
    at = [model.new_int_var(0, places - 1, "") for _ in range(places)]
    lengths = []
    for i, step in itertools.product(range(places), (1, 5, 7)):
        lengths.append(model.new_int_var(0, places, ""))
        model.add_abs_equality(lengths[-1], at[i] - at[(i + step) % places])
    model.add_all_different(at)
    model.minimize(sum(lengths))
    return model, at, sum(lengths)


def test_gives_values_of_expressions_and_literals():
    model, take = knapsack()
    solver = solver_with()
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.status_name() == "OPTIMAL"
    assert solver.objective_value == solver.best_objective_bound == 113
    assert [solver.value(x) for x in take] == [0, 1, 0, 1]
    assert solver.value(2 * take[1] - take[0] + 5) == 7
    assert solver.float_value(0.5 * take[3]) == 0.5
    assert solver.boolean_value(~take[0])
    assert "objective: 113" in solver.response_stats()


def test_the_manuals_example_becomes_a_permutation():
    page = (Path(__file__).parents[2] / "docs/cpsat.md").read_text()
    names = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], names)
    solver = solver_with(log_search_progress=True, log_to_stdout=False, log_to_response=True)
    solver.solve(names["model"])
    assert "leaves 3 of 9 variables" in solver.solve_log
    assert "become all-different" in solver.solve_log


def test_has_no_values_before_a_solve():
    with pytest.raises(RuntimeError, match="has not been called"):
        CpSolver().value(1)


def test_a_callback_reads_each_solution_and_can_stop():
    class First(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            seen.append((self.objective_value, self.value(total), self.best_objective_bound))
            self.stop_search()

    model, _, total = arrangement()
    seen = []
    solver = solver_with()
    assert solver.solve(model, First()) == cp_model.FEASIBLE
    objective, length, bound = seen[-1]
    assert bound <= objective == length == solver.objective_value


def test_a_callback_serves_cp_sat_afterwards():
    class Last(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            self.last = self.objective_value

    callback = Last()
    model, take = knapsack()
    solver_with().solve(model, callback)
    assert callback.last == 113
    model.add(take[3] == 0)
    cp_model.CpSolver().solve(model, callback)
    assert callback.last == 112


def test_another_thread_can_stop_it():
    solver = solver_with()
    solver.best_bound_callback = lambda _: threading.Thread(target=solver.stop_search).start()
    assert solver.solve(arrangement()[0]) in (cp_model.FEASIBLE, cp_model.UNKNOWN)


@pytest.mark.parametrize(
    ("parameters", "status"),
    [
        ({"stop_after_first_solution": True}, cp_model.FEASIBLE),
        ({"relative_gap_limit": 1.0}, cp_model.OPTIMAL),
        ({"absolute_gap_limit": 2000.0}, cp_model.OPTIMAL),
        ({"max_time_in_seconds": 0.0}, cp_model.UNKNOWN),
        ({"max_deterministic_time": 0.0}, cp_model.UNKNOWN),
    ],
)
def test_stops_at_its_limits(parameters, status):
    assert solver_with(**parameters).solve(arrangement()[0]) == status


def test_a_hint_is_the_first_solution():
    model, at, _ = arrangement()
    order = [(11 * i) % len(at) for i in range(len(at))]
    for x, value in zip(at, order, strict=True):
        model.add_hint(x, value)
    solver = solver_with(stop_after_first_solution=True)
    solver.solve(model)
    assert [solver.value(x) for x in at] == order


def test_hints_can_be_fixed():
    model, take = knapsack()
    model.add_hint(take[0], 1)
    solver = solver_with(fix_variables_to_their_hinted_value=True)
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.objective_value == 112


def test_names_the_assumptions_that_conflict():
    model, take = knapsack()
    model.add_assumptions([~take[0], take[2], take[3]])
    solver = solver_with()
    assert solver.solve(model) == cp_model.INFEASIBLE
    assert sorted(solver.sufficient_assumptions_for_infeasibility()) == [2, 3]


@pytest.mark.parametrize("weights", [(0.1, 0.25, 0.3), (1 / 3, 2**0.5, 1.5), (1e-9, 2e-9, 2.5e-9)])
def test_takes_a_float_objective(weights):
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 5, "") for _ in weights]
    model.add(x[0] + 2 * x[1] + 3 * x[2] <= 9)
    model.maximize(sum(w * v for w, v in zip(weights, x, strict=True)) + weights[0])
    best = weights[0] + max(
        weights[0] * a + weights[1] * b + weights[2] * c
        for a, b, c in itertools.product(range(6), repeat=3)
        if a + 2 * b + 3 * c <= 9
    )
    solver = solver_with()
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.objective_value == pytest.approx(best, rel=1e-12, abs=0)
    assert solver.best_objective_bound == pytest.approx(best, rel=1e-12, abs=0)


def test_multiplies_two_wide_factors():
    model = cp_model.CpModel()
    a, b, product = (model.new_int_var(2, 2**31 - 1, "") for _ in range(3))
    model.add_multiplication_equality(product, [a, b])
    model.add(product == 91)
    model.minimize(a)
    solver = solver_with()
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.value(b) == 13


def test_logs_where_it_is_told_to(capsys):
    lines = []
    solver = solver_with(log_search_progress=True, log_to_stdout=False, log_to_response=True)
    solver.log_callback = lines.append
    solver.solve(knapsack()[0])
    assert any("objective 113" in line for line in lines)
    assert solver.solve_log.splitlines() == lines
    assert capsys.readouterr().out == ""


def test_other_parameters_get_one_warning():
    solver = solver_with(linearization_level=2, cp_model_probing_level=0, random_seed=3)
    with pytest.warns(UserWarning, match="cp_model_probing_level, linearization_level$") as caught:
        solver.solve(knapsack()[0])
    assert len(caught) == 1


def test_an_invalid_model_says_why():
    model = cp_model.CpModel()
    model.add_modulo_equality(model.new_int_var(0, 3, ""), 5, model.new_int_var(-1, 3, ""))
    solver = solver_with()
    assert solver.solve(model) == cp_model.MODEL_INVALID
    assert "modulo" in solver.solution_info()


def test_a_domain_past_the_limit_is_refused_with_its_place():
    model = cp_model.CpModel()
    model.new_bool_var("")
    model.new_int_var(0, 2**55, "")
    with pytest.warns(UserWarning, match=r"variable 1: .* 2\^53"):
        assert solver_with().solve(model) == cp_model.MODEL_INVALID


def test_damaged_bytes_are_refused(tmp_path):
    knapsack()[0].export_to_file(str(tmp_path / "model.pb"))
    with pytest.raises(tb.Error, match="middle of a field"):
        tb._core.translate_cpsat((tmp_path / "model.pb").read_bytes()[:-3], False)
