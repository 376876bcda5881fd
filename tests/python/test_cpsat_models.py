"""Seeded random models of every constraint of CP-SAT's, solved by it and by trailbound."""

import random

import pytest

cp_model = pytest.importorskip("ortools.sat.python.cp_model")

from trailbound.cpsat import CpSolver  # noqa: E402


class RandomModel:
    def __init__(self, seed, integers):
        self.random = random.Random(seed)
        self.is_enforced = seed % 3 == 2
        self.model = cp_model.CpModel()
        self.integers = [self.new_integer() for _ in range(integers)]
        self.booleans = [self.model.new_bool_var("") for _ in range(3)]

    def new_integer(self, low=-1, high=3):
        values = self.random.sample(range(low, high + 1), self.random.randint(2, 4))
        if self.one_in(2):
            values = range(min(values), max(values) + 1)
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(list(values)), "")

    def one_in(self, n):
        return self.random.randrange(n) == 0

    def several(self, draw, least=0, most=4):
        return [draw() for _ in range(self.random.randint(least, most))]

    def literal(self):
        if self.one_in(12):
            return self.one_in(2)
        x = self.random.choice(self.booleans)
        return ~x if self.one_in(3) else x

    def affine(self):
        if self.one_in(6):
            return self.random.randint(0, 2)
        x = self.random.choice(self.integers + self.booleans[:1])
        return self.random.choice([x, x, x, x + 1, 2 * x, 2 - x])

    def linear(self):
        return sum(self.random.randint(-2, 3) * x for x in self.several(self.affine, 1, 3))

    def interval(self):
        size = self.random.randint(0, 2) if self.one_in(2) else self.affine()
        present = self.literal() if self.one_in(2) else True
        start = self.affine()
        if isinstance(size, int):
            return self.model.new_optional_fixed_size_interval_var(start, size, present, "")
        return self.model.new_optional_interval_var(start, size, self.affine(), present, "")

    def arcs(self, may_loop, may_repeat):
        nodes = range(self.random.randint(2, 3 if self.is_enforced else 4))
        pairs = [
            (i, j) for i in nodes for j in nodes if i != j and (i + j == 1 or not self.one_in(5))
        ]
        pairs += [(i, i) for i in nodes if may_loop(i) and self.one_in(2)]
        pairs += pairs[:1] if may_repeat and self.one_in(4) else []
        fresh = lambda: self.literal() if self.one_in(8) else self.model.new_bool_var("")  # noqa: E731
        return [(i, j, fresh()) for i, j in pairs]

    def add_bool_or(self):
        return self.model.add_bool_or(self.several(self.literal))

    def add_bool_and(self):
        return self.model.add_bool_and(self.several(self.literal, most=2))

    def add_bool_xor(self):
        return self.model.add_bool_xor(self.several(self.literal))

    def add_at_most_one(self):
        return self.model.add_at_most_one(self.several(self.literal))

    def add_exactly_one(self):
        return self.model.add_exactly_one(self.several(self.literal))

    def add_linear(self):
        domain = cp_model.Domain.from_intervals([[-9, -2], [1, self.random.randint(1, 4)]])
        return self.model.add_linear_expression_in_domain(self.integers[0] + self.linear(), domain)

    def add_extreme(self):
        add = self.random.choice([self.model.add_max_equality, self.model.add_min_equality])
        return add(self.affine(), self.several(self.linear, 1, 3))

    def add_absolute(self):
        return self.model.add_abs_equality(self.affine(), self.linear())

    def add_product(self):
        return self.model.add_multiplication_equality(
            self.affine(), self.several(self.affine, 1, 3)
        )

    def add_quotient(self):
        divisor = self.model.new_int_var_from_domain(cp_model.Domain.from_values([-2, 1, 3]), "")
        return self.model.add_division_equality(self.affine(), 3 * self.affine() - 4, divisor)

    def add_remainder(self):
        modulus = self.new_integer(1, 4)
        return self.model.add_modulo_equality(self.affine(), 3 * self.affine() - 4, modulus)

    def add_all_different(self):
        return self.model.add_all_different(self.several(self.affine))

    def add_element(self):
        return self.model.add_element(self.integers[0], self.several(self.affine, 1), self.affine())

    def add_inverse(self):
        extra = [self.new_integer(0, 3) for _ in range(3)]
        return self.model.add_inverse(self.integers, extra)

    def add_table(self):
        columns = self.several(self.affine, 1, 3)
        rows = self.several(lambda: [self.random.randint(-1, 2) for _ in columns], most=12)
        if self.one_in(2):
            return self.model.add_forbidden_assignments(columns, rows)
        return self.model.add_allowed_assignments(columns, rows)

    def add_automaton(self):
        states = [0, 5, 7]
        pairs = [(state, label) for state in states for label in range(-1, 4) if not self.one_in(4)]
        moves = [(state, label, self.random.choice(states)) for state, label in pairs]
        return self.model.add_automaton(self.several(self.affine, 1), 5, states[1:], moves)

    def add_no_overlap(self):
        return self.model.add_no_overlap(self.several(self.interval, most=3))

    def add_no_overlap_2d(self):
        across = self.several(self.interval, 2, 3)
        return self.model.add_no_overlap_2d(across, [self.interval() for _ in across])

    def add_cumulative(self):
        tasks = self.several(self.interval, most=3)
        demands = [self.random.choice([0, 1, 2, self.booleans[1] + 1]) for _ in tasks]
        return self.model.add_cumulative(tasks, demands, self.affine())

    def add_reservoir(self):
        times = self.several(self.affine, 1)
        changes = [self.random.randint(-2, 2) for _ in times]
        limits = -self.random.randint(0, 1), self.random.randint(0, 2)
        if self.one_in(2):
            return self.model.add_reservoir_constraint(times, changes, *limits)
        actives = [self.literal() for _ in times]
        return self.model.add_reservoir_constraint_with_active(times, changes, actives, *limits)

    def add_circuit(self):
        return self.model.add_circuit(self.arcs(lambda node: True, may_repeat=True))

    def add_routes(self):
        arcs = self.arcs(lambda node: node > 0, may_repeat=False)
        if self.one_in(2):
            self.model.add(sum(taken for tail, _, taken in arcs if tail == 0) <= 1)
        return self.model.add_multiple_circuit(arcs)

    def variables(self):
        count = len(self.model.proto.variables)
        return [self.model.get_int_var_from_proto_index(i) for i in range(count)]


SEEDS = range(12)
KINDS = [name for name in vars(RandomModel) if name.startswith("add_")]


ON_BOOLEANS = (
    "add_bool_or",
    "add_bool_and",
    "add_bool_xor",
    "add_at_most_one",
    "add_exactly_one",
    "add_circuit",
    "add_routes",
)


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self):
        super().__init__()
        self.solutions = []

    def on_solution_callback(self):
        self.solutions.append(tuple(self.response_proto.solution))


def all_solutions(solver, model):
    collector = Collector()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = True
    return solver.solve(model, collector), sorted(collector.solutions)


def expected_solutions(model, constraint, literals):
    """Enforces the constraint. CP-SAT lists some such models' solutions twice, and fails on
    enforced circuits, so it is asked with the constraint and without."""

    def is_enforced(solution):
        return all(solution[max(i, ~i)] == (i >= 0) for i in constraint.proto.enforcement_literal)

    constraint.only_enforce_if(literals)
    always, never = model.clone(), model.clone()
    always.proto.constraints[constraint.index].enforcement_literal.clear()
    never.proto.constraints[constraint.index].copy_from(type(constraint.proto)())
    status, solutions = all_solutions(cp_model.CpSolver(), always)
    if status == cp_model.MODEL_INVALID:
        return status, []
    others = all_solutions(cp_model.CpSolver(), never)[1] if literals else []
    expected = {s for s in solutions if is_enforced(s)} | {s for s in others if not is_enforced(s)}
    return cp_model.OPTIMAL if expected else cp_model.INFEASIBLE, sorted(expected)


@pytest.mark.parametrize("kind", KINDS)
def test_has_the_solutions_and_the_optimum_that_cp_sat_has(kind, seeds=SEEDS):
    solvable = 0
    for seed in seeds:
        drawn = RandomModel(seed, 0 if kind in ON_BOOLEANS else 3)
        constraint = getattr(drawn, kind)()
        literals = drawn.several(drawn.literal, 1, 2) if drawn.is_enforced else []
        status, expected = expected_solutions(drawn.model, constraint, literals)
        assert all_solutions(CpSolver(), drawn.model) == (status, expected), seed
        if not expected:
            continue
        solvable += 1

        weights = [drawn.random.randint(-3, 4) for _ in drawn.variables()]
        objective = sum(w * x for w, x in zip(weights, drawn.variables(), strict=True)) + 3
        (drawn.model.maximize if seed % 2 else drawn.model.minimize)(objective)
        totals = [sum(w * v for w, v in zip(weights, s, strict=True)) + 3 for s in expected]
        solver = CpSolver()
        solver.parameters.num_workers = 1
        assert solver.solve(drawn.model) == cp_model.OPTIMAL, seed
        assert tuple(solver.response_proto.solution) in expected, seed
        best = (max if seed % 2 else min)(totals)
        assert solver.objective_value == solver.best_objective_bound == best, seed
    assert solvable > 0
