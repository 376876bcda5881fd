"""Random mid-size models of every kind of function, stated for trailbound and for CP-SAT."""

import dataclasses
import itertools
import random

import trailbound as tb
from ortools.sat.python import cp_model

OPEN = 2**50


class RandomModel:
    """Most hard functions hold of one hidden assignment, so that most models have a solution."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.scale = rng.choice([1, 1, 1, 30, 10**6])
        self.model = tb.Model()
        self.domains, self.hidden, self.functions = [], [], []
        self.flags = [self.variable(range(2)) for _ in range(rng.randint(3, 8))]
        self.nodes = [self.variable(range(5)) for _ in range(5)]
        self.small = self.nodes + [self.variable(self.few()) for _ in range(rng.randint(5, 12))]
        times = range(-3 * self.scale, 20 * self.scale)
        self.times = [self.variable(times) for _ in range(rng.randint(4, 7))]
        self.hidden[len(self.flags) : len(self.flags) + 5] = [2, 4, 3, 1, 0]
        self.empty = self.model.copy()
        every = [name for name in dir(self) if name.startswith("draw_")]
        kinds = rng.sample(every, rng.choice([3, 6, len(every)]))
        for _ in range(rng.randint(12, 30)):
            self.add(getattr(self, rng.choice(kinds)))
        for x in self.small + self.flags:
            self.keep(tb.Table([x], [rng.randint(-3, 9) for _ in self.domains[x.index]]))
        for x in rng.sample(self.times, 3):
            self.keep(tb.Sum([x], low=(due := self.time()), high=due, weight=rng.randint(1, 3)))

    def variable(self, values):
        self.domains.append(values)
        self.hidden.append(self.rng.choice(values))
        return self.model.add_variable("", values)

    def keep(self, function):
        self.model.add(function)
        self.functions.append(function)

    def add(self, draw):
        is_hard = self.rng.random() < 0.6
        for _ in range(10):
            function = draw()
            if hasattr(function, "when") and self.rng.random() < 0.3:
                function = dataclasses.replace(function, when=self.condition())
            trial = self.empty.copy()
            trial.add(function)
            holds = trial.evaluate(self.hidden).total != tb.FORBIDDEN
            if is_hard and (holds or self.rng.random() < 0.01):
                return self.keep(function)
        if hasattr(function, "weight"):
            function = dataclasses.replace(function, weight=self.rng.randint(1, 12))
        return self.keep(function)

    def few(self):
        low = self.rng.randint(-3, 1)
        if self.rng.random() < 0.7:
            return range(low, low + self.rng.randint(2, 7))
        return self.rng.sample(range(-4, 8), self.rng.randint(1, 5))

    def time(self):
        return self.rng.randint(0, 12 * self.scale)

    def some(self, least, most, pool=None):
        pick = self.rng.choices if self.rng.random() < 0.1 else self.rng.sample
        pool = pool or self.small
        return pick(pool, k=self.rng.randint(least, min(most, len(pool))))

    def value(self, x):
        return self.rng.choice(self.domains[x.index])

    def condition(self):
        x = self.rng.choice(self.rng.choice([self.flags, self.small, self.times]))
        return (x, self.rng.choice(["==", "!=", ">=", "<="]), self.value(x))

    def operand(self, pool=None):
        x = self.rng.choice(pool or self.small)
        return self.rng.choice([x, x, x, (x, self.rng.randint(-2, 2)), self.value(x)])

    def span(self, middle, width=2):
        low, high = middle - self.rng.randint(0, width), middle + self.rng.randint(0, width)
        return self.rng.choice([{"low": low}, {"high": high}, {"low": low, "high": high}])

    def weighted(self, pool):
        scope = self.some(2, 5, pool)
        factors = [self.rng.choice([-3, -1, -1, 1, 1, 2]) for _ in scope]
        middle = sum(k * self.hidden[x.index] for k, x in zip(factors, scope, strict=True))
        return scope, factors, self.span(middle + self.rng.randint(-1, 1))

    def shape(self):
        return self.rng.choice(["linear", "quadratic", "step"])

    def activities(self):
        rng = self.rng
        return [
            tb.Activity(
                start,
                self.operand(rng.choice([self.nodes, self.small, self.times]))
                if rng.random() < 0.3
                else rng.randint(0, 5 * self.scale),
                self.operand(self.nodes) if rng.random() < 0.3 else rng.randint(0, 3),
                present=self.condition() if rng.random() < 0.3 else None,
            )
            for start in self.some(3, 6, self.times)
        ]

    def draw_clause(self):
        return tb.Clause([self.condition() for _ in range(self.rng.randint(1, 4))])

    def draw_comparison(self):
        scope, factors, span = self.weighted(self.rng.choice([self.small, self.times + self.flags]))
        iff = self.condition() if self.rng.random() < 0.5 else None
        return tb.Comparison(scope, factors, **span, outside=self.rng.random() < 0.3, iff=iff)

    def draw_element(self):
        pool = self.rng.choice([self.small, self.times])
        entries = [self.operand(pool) for _ in range(self.rng.randint(1, 5))]
        return tb.Element(self.operand(), entries, self.operand(pool))

    def draw_arithmetic(self):
        name = self.rng.choice(["min", "max", "abs", "product", "quotient", "remainder", "power"])
        pool = self.small if name == "power" else self.rng.choice([self.small, self.times])
        if name in ("min", "max", "abs"):
            operands = [self.operand(pool) for _ in range(1 if name == "abs" else 3)]
        else:
            operands = [self.operand(pool), self.operand()]
        return tb.Arithmetic(name, operands, self.operand(pool))

    def draw_circuit(self):
        return tb.Circuit(self.nodes, optional_nodes=self.rng.random() < 0.5)

    def draw_no_overlap(self):
        return tb.NoOverlap(self.activities(), strict=self.rng.random() < 0.5)

    def draw_capacity(self):
        return tb.Capacity(self.activities(), self.rng.choice([3, 4, self.operand()]))

    def draw_cumulative(self):
        starts = self.some(3, 5, self.times if self.scale == 1 else self.small)
        tasks = [(x, self.rng.randint(0, 4), self.rng.randint(1, 2)) for x in starts]
        return tb.Cumulative(tasks, capacity=self.rng.randint(1, 3))

    def draw_sum(self):
        pool = self.rng.choice([self.small, self.times + self.flags])
        scope, factors, span = self.weighted(pool)
        return tb.Sum(
            scope, factors, **span, shape=self.shape() if pool is self.small else "linear"
        )

    def draw_linear(self):
        terms = [(x, self.value(x), self.rng.randint(-4, 6)) for x in self.some(3, 9)]
        return tb.Linear(terms, **self.span(3), shape=self.shape())

    def draw_among(self):
        window = self.rng.choice([0, 3])
        return tb.Among(self.some(4, 9), [0, 2], **self.span(1, 1), window=window)

    def draw_all_different(self):
        return tb.AllDifferent(self.some(3, 6), per_pair=self.rng.random() < 0.5)

    def draw_cardinality(self):
        counts = [tb.Count(a, **self.span(1, 1)) for a in self.rng.sample(range(4), 3)]
        return tb.Cardinality(self.some(4, 9), counts)

    def draw_distinct_values(self):
        return tb.DistinctValues(self.some(4, 7), **self.span(3, 1))

    def draw_table(self):
        scope = self.some(2, 3)
        size = len(list(itertools.product(*(self.domains[x.index] for x in scope))))
        return tb.Table(scope, self.rng.choices([0, 0, 1, 4, 9, tb.FORBIDDEN], k=size))

    def draw_short(self):
        """The kinds that CP-SAT gets as tables."""
        rng, scope = self.rng, self.some(3, 3)
        moves = [(rng.randrange(3), rng.randrange(4), rng.randrange(3)) for _ in range(9)]
        moves += [(0, 0, 1), (1, 1, 2)]
        costs = [[rng.randint(0, 9) for _ in self.domains[x.index]] for x in scope]
        return rng.choice(
            [
                tb.Regular(scope, [0], [1, 2], moves, edit=rng.random() < 0.3),
                tb.Grammar(scope, [(0, 0), (1, 1), (1, 2)], [(0, 0, 1), (0, 1, 0), (1, 1, 1)]),
                tb.Same(scope[:2], scope[1:]),
                tb.Extremum(scope, costs, smallest=rng.random() < 0.5),
                tb.VariableCardinality(scope[:2], [([0, 1], scope[2])]),
                tb.SparseTable(scope, {tuple(map(self.value, scope)): 0 for _ in range(9)}, 5),
                tb.Custom(scope, lambda values: sum(values) % 4),
            ]
        )


class CpSatTwin:
    """Each rule is stated under a literal, `on`, which is false only at the rule's weight."""

    def __init__(self, source):
        self.source, self.cp = source, cp_model.CpModel()
        self.xs = [
            self.cp.new_int_var(values[0], values[-1], "")
            if isinstance(values, range)
            else self.cp.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
            for values in source.domains
        ]
        self.most = 30 * source.scale
        self.costs, self.truths = [], {}
        for number, function in enumerate(source.functions):
            state = getattr(self, "state_" + type(function).__name__.lower(), None)
            if state is None:
                self.tabulate(number, function)
            elif hasattr(function, "when"):
                state(function, self.enforcement(function))
            else:
                state(function)
        self.cp.minimize(sum(self.costs))

    def solve(self):
        """The optimum and an assignment that has it; or two Nones."""
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = 2
        status = solver.solve(self.cp)
        if status == cp_model.INFEASIBLE:
            return None, None
        if status != cp_model.OPTIMAL:
            raise TimeoutError(solver.status_name(status) + self.cp.validate())
        return round(solver.objective_value), [solver.value(x) for x in self.xs]

    def number(self, operand):
        if isinstance(operand, tuple):
            return self.number(operand[0]) + operand[1]
        return self.xs[operand.index] if isinstance(operand, tb.Var) else operand

    def within(self, total, low, high):
        inside = self.cp.new_bool_var("")
        domain = cp_model.Domain(-OPEN if low is None else low, OPEN if high is None else high)
        total += self.cp.new_constant(0)
        self.cp.add_linear_expression_in_domain(total, domain).only_enforce_if(inside)
        self.cp.add_linear_expression_in_domain(total, domain.complement()).only_enforce_if(~inside)
        return inside

    def truth(self, condition):
        if condition is None:
            return self.cp.new_constant(1)
        x, relation, value = condition
        if relation == "!=":
            return ~self.truth((x, "==", value))
        if condition not in self.truths:
            low, high = None if relation == "<=" else value, None if relation == ">=" else value
            self.truths[condition] = self.within(self.number(x), low, high)
        return self.truths[condition]

    def both(self, *literals):
        return self.within(sum(literals), len(literals), None)

    def enforcement(self, rule):
        on, excused = self.cp.new_bool_var(""), self.cp.new_bool_var("")
        self.cp.add_bool_or([on, excused, ~self.truth(rule.when)])
        self.pay(excused, rule.weight)
        return on

    def copy(self, operand, on, low=None, high=None):
        """A variable that equals the operand where `on` holds, and is free elsewhere."""
        x = self.cp.new_int_var(-self.most if low is None else low, high or self.most, "")
        self.cp.add(x == self.number(operand)).only_enforce_if(on)
        return x

    def pay(self, amount, weight):
        if weight == tb.FORBIDDEN:
            self.cp.add(amount == 0)
        else:
            self.costs.append(weight * amount)

    def miss(self, total, low, high, weight, shape="linear"):
        if shape == "step":
            return self.pay(1 - self.within(total, low, high), weight)
        distance = self.cp.new_int_var(0, 200 if shape == "quadratic" else 100 * self.most, "")
        self.cp.add(distance >= (0 if low is None else low - total))
        self.cp.add(distance >= (0 if high is None else total - high))
        if shape == "linear":
            return self.pay(distance, weight)
        square = self.cp.new_int_var(0, 200**2, "")
        self.cp.add_multiplication_equality(square, [distance, distance])
        return self.pay(square, weight)

    def count(self, scope, values):
        return sum(self.truth((x, "==", a)) for x in scope for a in values)

    def total(self, f):
        return sum(k * self.number(x) for k, x in zip(f.coefficients, f.scope, strict=True))

    def tabulate(self, number, function):
        scope = sorted(set(self.source.model.functions[number].scope), key=lambda x: x.index)
        alone = self.source.empty.copy()
        alone.add(function)
        values, rows = list(self.source.hidden), []
        for row in itertools.product(*(self.source.domains[x.index] for x in scope)):
            for x, value in zip(scope, row, strict=True):
                values[x.index] = value
            if (cost := alone.evaluate(values).total) != tb.FORBIDDEN:
                rows.append((*row, cost))
        self.costs.append(self.cp.new_int_var(-9, 999, ""))
        self.cp.add_allowed_assignments([*map(self.number, scope), self.costs[-1]], rows)

    def state_clause(self, f, on):
        self.cp.add_bool_or([~on, *map(self.truth, f.conditions)])

    def state_comparison(self, f, on):
        inside = self.within(self.total(f), f.low, f.high)
        self.cp.add((~inside if f.outside else inside) == self.truth(f.iff)).only_enforce_if(on)

    def state_element(self, f, on):
        index = self.copy(f.index, on)
        self.cp.add_linear_constraint(index, 0, len(f.entries) - 1)
        for i, entry in enumerate(f.entries):
            equal = self.within(self.number(entry) - self.number(f.result), 0, 0)
            self.cp.add_bool_or([~on, ~self.within(index, i, i), equal])

    def state_arithmetic(self, f, on):
        xs, result = [self.copy(x, on) for x in f.operands], self.copy(f.result, on)
        if f.operation in ("min", "max"):
            getattr(self.cp, f"add_{f.operation}_equality")(result, xs)
        elif f.operation == "abs":
            self.cp.add_abs_equality(result, xs[0])
        elif f.operation == "power":
            pairs = itertools.product(range(-6, 10), repeat=2)
            rows = [(a, b, int(a**b)) for a, b in pairs if a != 0 or b >= 0]
            self.cp.add_allowed_assignments([*xs, result], rows)
        else:
            self.cp.add_linear_constraint(xs[1], -10, 10)
            for b in range(-10, 11):
                self.apply(f.operation, xs[0], b, result, self.within(xs[1], b, b))

    def apply(self, operation, a, b, result, on):
        if operation == "product":
            self.cp.add(result == a * b).only_enforce_if(on)
        elif b == 0:
            self.cp.add(on == 0)
        else:
            quotient = self.cp.new_int_var(-self.most, self.most, "")
            rest, is_negative = a - b * quotient, self.within(a, None, -1)
            self.cp.add_linear_constraint(rest, 0, abs(b) - 1).only_enforce_if(on, ~is_negative)
            self.cp.add_linear_constraint(rest, 1 - abs(b), 0).only_enforce_if(on, is_negative)
            self.cp.add(result == (quotient if operation == "quotient" else rest)).only_enforce_if(
                on
            )

    def state_circuit(self, f, on):
        nodes = range(len(f.successors))
        nexts = [self.copy(x, on, 0, nodes[-1]) for x in f.successors]
        pairs = [(i, j) for i in nodes for j in nodes if i != j or f.optional_nodes]
        self.cp.add_circuit([(i, j, self.within(nexts[i], j, j)) for i, j in pairs])

    def intervals(self, f, on, least):
        """Each with the literal that it is present. Those shorter than `least` do not count."""
        for task in f.activities:
            present = self.both(on, self.truth(task.present))
            start, length = self.copy(task.start, present), self.copy(task.duration, present, 0)
            end = self.cp.new_int_var(-self.most, 2 * self.most, "")
            counts = self.both(present, self.within(length, least, None))
            yield self.cp.new_optional_interval_var(start, length, end, counts, ""), present

    def state_nooverlap(self, f, on):
        self.cp.add_no_overlap([span for span, _ in self.intervals(f, on, 0 if f.strict else 1)])

    def state_capacity(self, f, on):
        spans, present = zip(*self.intervals(f, on, 1), strict=True)
        demands = [self.copy(t.demand, p, 0, 9) for t, p in zip(f.activities, present, strict=True)]
        self.cp.add_cumulative(spans, demands, self.copy(f.capacity, on, 0, 99))

    def state_cumulative(self, f):
        for t in range(-4, 24):
            load = sum(k * self.within(self.number(x), t - n + 1, t) for x, n, k in f.tasks if n)
            self.miss(load, None, f.capacity, f.weight)

    def state_sum(self, f):
        total = self.total(f) if f.coefficients else self.number(f.scope[0])
        self.miss(total, f.low, f.high, f.weight, f.shape)

    def state_linear(self, f):
        total = sum(k * self.count([x], [a]) for x, a, k in f.terms)
        self.miss(total, f.low, f.high, f.weight, f.shape)

    def state_among(self, f):
        width = f.window or len(f.scope)
        for i in range(len(f.scope) - width + 1):
            self.miss(self.count(f.scope[i : i + width], f.values), f.low, f.high, f.weight)

    def state_alldifferent(self, f):
        for x, y in itertools.combinations(f.scope, 2) if f.per_pair else []:
            self.pay(self.within(self.number(x) - self.number(y), 0, 0), f.weight)
        for a in [] if f.per_pair else range(-4, 8):
            self.miss(self.count(f.scope, [a]), None, 1, f.weight)

    def state_cardinality(self, f):
        for count in f.counts:
            self.miss(self.count(f.scope, [count.value]), count.low, count.high, f.weight)

    def state_distinctvalues(self, f):
        used = sum(self.within(self.count(f.scope, [a]), 1, None) for a in range(-4, 8))
        self.miss(used, f.low, f.high, f.weight)
