"""A .wcnf or .opb that has a Boolean for each value, against brute force on the values."""

import itertools
import math
import random

import pytest
import trailbound as tb

GROUPS = [[1, 2, 3], [4, 5, 6, 7], [8, 9, 10], list(range(11, 21))]
FREE = 21


def literals(draw, count):
    return [draw.choice([x, -x]) for x in draw.sample(range(1, FREE + 1), count)]


def wcnf(draw):
    hard = GROUPS + [[-a, -b] for group in GROUPS for a, b in itertools.combinations(group, 2)]
    hard += [literals(draw, draw.randint(2, 3)) for _ in range(3)]
    soft = [literals(draw, draw.choice([1, 2, 2, 3, 12])) for _ in range(25)] + [[FREE]]
    weighed = [("h", c) for c in hard] + [(draw.choice([-3, 1, 2, 7]), c) for c in soft]
    lines = [f"{weight} {' '.join(map(str, clause))} 0" for weight, clause in weighed]
    return "\n".join(lines)


def opb(draw):
    def row(count):
        return " ".join(
            f"{draw.randint(-4, 6):+} {'~' * (x < 0)}x{abs(x)}" for x in literals(draw, count)
        )

    lines = ["soft: ;"] + [" ".join(f"+1 x{x}" for x in group) + " = 1 ;" for group in GROUPS]
    lines += [f"{row(6)} >= 0 ;", f"[1] +1 x{FREE} >= 1 ;"]
    relations = [draw.choice([">=", "<=", "="]) for _ in range(8)]
    lines += [f"[{draw.randint(1, 9)}] {row(5)} {r} {draw.randint(0, 5)} ;" for r in relations]
    return "\n".join(lines)


@pytest.mark.parametrize("write", [wcnf, opb])
def test_the_booleans_become_variables_and_keep_the_optimum(write):
    for seed in range(15):
        model = tb.Model.parse(write(random.Random(seed)), write.__name__)
        numbers = [int(x.name[1:]) if x.name else i + 1 for i, x in enumerate(model.variables)]
        optimum = min(
            model.evaluate([int(x in true) for x in numbers]).total
            for true in itertools.product(*GROUPS, [0, FREE])
        )
        notes = []
        result = tb.solve(model, on_note=notes.append)
        assert any("groups of Booleans become variables" in note for note in notes)
        assert result.status == ("optimal" if optimum < math.inf else "infeasible")
        assert optimum == math.inf or result.cost == optimum


def test_groups_that_hold_few_of_the_booleans_are_left_alone():
    text = "+1 x1 +1 x2 +1 x3 = 1 ;\n+1 x3 +1 x4 +1 x5 = 1 ;\n+1 x1 +1 x5 +1 x6 = 1 ;"
    notes = []
    assert tb.solve(tb.Model.parse(text, "opb"), on_note=notes.append).status == "optimal"
    assert not any("rewriting" in note for note in notes)


def test_a_checkpoint_resumes_with_the_rewrites_or_without(tmp_path):
    model, path = tb.Model.parse(wcnf(random.Random(1)), "wcnf"), tmp_path / "checkpoint"
    first = tb.solve(model, checkpoint=path, parameters={"presolve.rewriting": False})
    again = tb.solve(model, checkpoint=path)
    assert (again.status, again.cost, again.nodes) == ("optimal", first.cost, 0)
