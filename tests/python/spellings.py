"""Problems with a structure, each stated as structs, as expressions and as FlatZinc."""

import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass

import trailbound as tb

SPELLINGS = ["structs", "expressions", "flatzinc"]


@dataclass
class Stated:
    """Both functions take the variables by name. `expressions` gives the rules and the terms."""

    domains: dict
    structs: Callable
    expressions: Callable
    # Constraints. They may name `totals`, whose sum is minimised, and need not declare an integer
    # whose name begins with "int_part", or a Boolean whose name begins with "holds".
    flatzinc: list
    totals: dict  # Their upper bounds, by name.

    def model(self, spelling, is_shuffled):
        def order(items):
            items = list(items)
            return random.Random(1).sample(items, len(items)) if is_shuffled else items

        if spelling == "flatzinc":
            return tb.Model.parse(self._text(order), "fzn")
        model = tb.Model()
        v = {name: model.add_variable(name, self.domains[name]) for name in order(self.domains)}
        if spelling == "structs":
            for struct in order(self.structs(model, v)):
                model.add(struct)
            return model
        rules, terms = self.expressions(v)
        for rule in order(rules):
            model.require(rule)
        for term in order(terms):
            model.minimize(term)
        return model

    def _text(self, order):
        words = {w for line in self.flatzinc for w in line.translate(SPACES).split()}
        lines = [f"var {d[0]}..{d[-1]}: {x};" for x, d in order(self.domains.items())]
        lines += [f"var 0..{most}: {x};" for x, most in self.totals.items()]
        lines += [f"var int: {x};" for x in sorted(words) if x.startswith("int_part")]
        lines += [f"var bool: {x};" for x in sorted(words) if x.startswith("holds")]
        lines.append(f"var 0..{sum(self.totals.values())}: total;")
        total = f"int_lin_eq({[1] * len(self.totals) + [-1]}, {names([*self.totals, 'total'])}, 0)"
        lines += [f"constraint {line};" for line in order([*self.flatzinc, total])]
        return "\n".join([*lines, "solve minimize total;"])


SPACES = str.maketrans("()[],", "     ")


def names(items):
    return "[" + ", ".join(map(str, items)) + "]"


def lookup(costs, x, total):
    """FlatZinc for total = costs[x], counting from 0."""
    place = f"int_part_{total}"
    return [
        f"int_lin_eq([1, -1], [{x}, {place}], -1)",
        f"array_int_element({place}, {costs}, {total})",
    ]


def job_shop(jobs=6, machines=4, horizon=400):
    draw = random.Random(0)
    route = [draw.sample(range(machines), machines) for _ in range(jobs)]
    length = {f"s{j}_{k}": draw.randint(3, 20) for j in range(jobs) for k in range(machines)}
    on = [[f"s{j}_{route[j].index(m)}" for j in range(jobs)] for m in range(machines)]
    pairs = [(f"s{j}_{k}", f"s{j}_{k + 1}") for j in range(jobs) for k in range(machines - 1)]
    lasts = [f"s{j}_{machines - 1}" for j in range(jobs)]

    def structs(model, v):
        v = v | {"end": model.add_variable("end", range(horizon + 1))}
        return [
            *(tb.NoOverlap([tb.Activity(v[s], length[s]) for s in own]) for own in on),
            *(
                tb.Comparison([v[b], v[a]], [1, -1], low=length[a])
                for a, b in pairs + [(s, "end") for s in lasts]
            ),
            tb.Table([v["end"]], list(range(horizon + 1))),
        ]

    def expressions(v):
        rules = [tb.no_overlap([tb.Task(v[s], length[s]) for s in own]) for own in on]
        rules += [v[a] + length[a] <= v[b] for a, b in pairs]
        return rules, [tb.max_of(v[s] + length[s] for s in lasts)]

    flatzinc = [f"fzn_disjunctive({names(own)}, {[length[s] for s in own]})" for own in on]
    flatzinc += [
        f"int_lin_le([1, -1], [{a}, {b}], {-length[a]})"
        for a, b in pairs + [(s, "end") for s in lasts]
    ]
    domains = dict.fromkeys(length, range(horizon))
    return Stated(domains, structs, expressions, flatzinc, {"end": horizon})


def tardy_jobs(jobs=40):
    draw = random.Random(0)
    length = {f"s{j}": draw.randint(1, 20) for j in range(jobs)}
    horizon = sum(length.values())
    weight = {s: draw.randint(1, 9) for s in length}
    latest = {s: draw.randrange(horizon * 2 // 3) for s in length}  # To start with no cost.

    def structs(model, v):
        return [
            tb.Cumulative([(v[s], n, 1) for s, n in length.items()]),
            *(
                tb.Table([v[s]], [weight[s] * max(0, t - latest[s]) for t in range(horizon)])
                for s in length
            ),
        ]

    def expressions(v):
        machine = tb.no_overlap([tb.Task(v[s], n) for s, n in length.items()])
        return [machine], [weight[s] * tb.max_of(0, v[s] - latest[s]) for s in length]

    flatzinc = [f"fzn_disjunctive({names(length)}, {list(length.values())})"]
    for s in length:
        flatzinc += [
            f"int_lin_eq([1, -1], [{s}, int_part_over_{s}], {latest[s]})",
            f"int_max(0, int_part_over_{s}, int_part_late_{s})",
            f"int_times({weight[s]}, int_part_late_{s}, cost_{s})",
        ]
    totals = {f"cost_{s}": 9 * horizon for s in length}
    return Stated(dict.fromkeys(length, range(horizon)), structs, expressions, flatzinc, totals)


def roster(nurses=8, days=14):
    """Shift 0 is off. No day shift follows a night, and each nurse has a cap on her work."""
    draw = random.Random(0)
    rows = [[f"x{n}_{d}" for d in range(days)] for n in range(nurses)]
    wishes = {x: [draw.randrange(4) for _ in range(3)] for row in rows for x in row}
    covers = [(day, shift) for day in zip(*rows, strict=True) for shift in (1, 2)]
    moves = [(0, 0, 0), (0, 1, 0), (0, 2, 1), (1, 0, 0), (1, 2, 1)]
    most, wanted, weight = days, 3, 10

    def structs(model, v):
        rules = [tb.Table([v[x]], costs) for x, costs in wishes.items()]
        for row in rows:
            own = [v[x] for x in row]
            rules += [tb.Regular(own, [0], [0, 1], moves), tb.Comparison(own, high=most)]
        return rules + [
            tb.Among([v[x] for x in day], [shift], low=wanted, weight=weight)
            for day, shift in covers
        ]

    def expressions(v):
        rules = [tb.accepts([v[x] for x in row], moves, 0, [0, 1]) for row in rows]
        rules += [sum(v[x] for x in row) <= most for row in rows]
        return rules, [tb.element(costs, v[x]) for x, costs in wishes.items()] + [
            weight * tb.max_of(0, wanted - tb.count([v[x] for x in day], shift))
            for day, shift in covers
        ]

    flatzinc = [line for x, costs in wishes.items() for line in lookup(costs, x, f"cost_{x}")]
    for row in rows:
        flatzinc.append(f"trailbound_regular({names(row)}, 0..2, [1, 1, 2, 1, 0, 2], 1, 1..2)")
        flatzinc.append(f"int_lin_le({[1] * days}, {names(row)}, {most})")
    for c, (day, shift) in enumerate(covers):
        flatzinc += [
            f"fzn_count_eq({names(day)}, {shift}, int_part_count{c})",
            f"int_lin_eq([{weight}, 1], [int_part_count{c}, int_part_lack{c}], {weight * wanted})",
            f"int_max(0, int_part_lack{c}, short{c})",
        ]
    totals = {f"cost_{x}": 3 for x in wishes}
    totals |= {f"short{c}": weight * wanted for c in range(len(covers))}
    return Stated(dict.fromkeys(wishes, range(3)), structs, expressions, flatzinc, totals)


def car_line(cars=200, kinds=10):
    """Options are spaced out along a line."""
    draw = random.Random(0)
    line = [f"car{i}" for i in range(cars)]
    options = [(sorted(draw.sample(range(kinds), 5)), n, n * 2) for n in (1, 2, 3, 4)]
    windows = [
        (line[i : i + width], having, most)
        for having, most, width in options
        for i in range(cars - width + 1)
    ]
    each = cars // kinds

    def structs(model, v):
        own = [v[x] for x in line]
        return [
            tb.Cardinality(own, [tb.Count(k, each, each) for k in range(kinds)]),
            *(tb.Among(own, ks, high=most, window=n, weight=1) for ks, most, n in options),
        ]

    def expressions(v):
        own = [v[x] for x in line]
        rules = [tb.count(own, k) == each for k in range(kinds)]
        return rules, [
            tb.max_of(0, sum(v[x].isin(having) for x in window) - most)
            for window, having, most in windows
        ]

    counts = [each] * kinds
    flatzinc = [
        f"fzn_global_cardinality_low_up({names(line)}, {list(range(kinds))}, {counts}, {counts})",
    ]
    for w, (window, having, most) in enumerate(windows):
        flatzinc += [
            f"fzn_among(int_part_count{w}, {names(window)}, {set(having)})",
            f"int_lin_eq([1, -1], [int_part_count{w}, int_part_over{w}], {most})",
            f"int_max(0, int_part_over{w}, excess{w})",
        ]
    totals = {f"excess{w}": len(window) for w, (window, _, _) in enumerate(windows)}
    return Stated(dict.fromkeys(line, range(kinds)), structs, expressions, flatzinc, totals)


def tour(towns=20):
    draw = random.Random(0)
    points = [(draw.randrange(50), draw.randrange(50)) for _ in range(towns)]
    far = {
        f"next{i}": [abs(a - c) + abs(b - d) for c, d in points] for i, (a, b) in enumerate(points)
    }

    def structs(model, v):
        return [tb.Circuit([v[x] for x in far]), *(tb.Table([v[x]], far[x]) for x in far)]

    def expressions(v):
        return [tb.circuit([v[x] for x in far])], [tb.element(far[x], v[x]) for x in far]

    flatzinc = [f"trailbound_circuit({names(far)}, 0)"]
    flatzinc += [line for x in far for line in lookup(far[x], x, f"leg_{x}")]
    totals = {f"leg_{x}": 100 for x in far}
    return Stated(dict.fromkeys(far, range(towns)), structs, expressions, flatzinc, totals)


def bins(items=24, boxes=14, capacity=100):
    draw = random.Random(0)
    size = {f"item{i}": draw.randint(25, 55) for i in range(items)}

    def structs(model, v):
        rules = []
        for b in range(boxes):
            used = model.add_variable(f"used{b}", range(2))
            load = [(v[x], b, n) for x, n in size.items()]
            rules += [tb.Linear([*load, (used, 1, -capacity)], high=0), tb.Table([used], [0, 1])]
        return rules

    def expressions(v):
        own = [v[x] for x in size]
        return [tb.bin_packing(own, list(size.values()), [capacity] * boxes)], [tb.distinct(own)]

    flatzinc = []
    for b in range(boxes):
        for x in size:
            flatzinc += [
                f"int_eq_reif({x}, {b}, holds_{x}_{b})",
                f"bool2int(holds_{x}_{b}, int_part_{x}_{b})",
            ]
        parts = [f"int_part_{x}_{b}" for x in size] + [f"used{b}"]
        flatzinc.append(f"int_lin_le({[*size.values(), -capacity]}, {names(parts)}, 0)")
    totals = {f"used{b}": 1 for b in range(boxes)}
    return Stated(dict.fromkeys(size, range(boxes)), structs, expressions, flatzinc, totals)


def layout(rooms=12):
    """A permutation, with a cost on pairs of its variables."""
    draw = random.Random(0)
    own = [f"place{i}" for i in range(rooms)]
    far = [[abs(a % 4 - b % 4) + abs(a // 4 - b // 4) for b in range(rooms)] for a in range(rooms)]
    flow = {pair: draw.randint(1, 5) for pair in itertools.combinations(own, 2)}

    def structs(model, v):
        return [
            tb.AllDifferent([v[x] for x in own]),
            *(
                tb.Table([v[x], v[y]], [[n * d for d in row] for row in far])
                for (x, y), n in flow.items()
            ),
        ]

    def expressions(v):
        matrix = tb.array(far)
        terms = [n * matrix[v[x], v[y]] for (x, y), n in flow.items()]
        return [tb.all_different([v[x] for x in own])], terms

    flatzinc = [f"fzn_all_different_int({names(own)})"]
    for (x, y), n in flow.items():
        cell = f"int_part_{x}_{y}"
        flatzinc += [
            f"int_lin_eq([{rooms}, 1, -1], [{x}, {y}, {cell}], -1)",
            f"array_int_element({cell}, {[n * d for row in far for d in row]}, cost_{x}_{y})",
        ]
    totals = {f"cost_{x}_{y}": 25 for x, y in flow}
    return Stated(dict.fromkeys(own, range(rooms)), structs, expressions, flatzinc, totals)
