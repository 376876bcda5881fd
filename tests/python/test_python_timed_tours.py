"""A time that rises along a circuit is added up, however the rule is spelled."""

import itertools
import random

import pytest
import trailbound as tb


@pytest.mark.parametrize("spelling", ["implications", "elements"])
@pytest.mark.parametrize("seed", range(12))
def test_jobs_with_setups_are_soon_proved(spelling, seed):
    dice = random.Random(seed)
    size = 9 if seed < 2 else dice.randint(3, 7)
    length = [0] + [dice.randint(12, 55) for _ in range(1, size)]
    wait = [[own + dice.randint(1, 30) for _ in range(size)] for own in length]
    model = tb.Model()
    start = model.add_variables("start", size, range(800))
    after = model.add_variables("after", size, range(size))
    model.require([tb.circuit(after), start[0] == 0])
    for i in range(size):
        if spelling == "elements":
            following = tb.element([1000, *start[1:]], after[i])
            model.require(following >= start[i] + tb.element(wait[i], after[i]))
            continue
        for j in range(1, size):
            if j != i:
                model.require((after[i] == j).implies(start[j] >= start[i] + wait[i][j]))
    model.minimize((start + length).max())

    least = min(
        sum(wait[i][j] for i, j in itertools.pairwise((0, *order))) + length[order[-1]]
        for order in itertools.permutations(range(1, size))
    )
    # With no other source of solutions, a bound that is too high would lose the optimum.
    exact_only = {"method.graph": 0, "method.local": 0}
    result = tb.solve(model, work_limit=300_000_000, parameters=exact_only)
    assert (result.status, result.cost) == ("optimal", least)
