"""Car sequencing: each stretch of the line with too many cars that need an option costs 1."""

from typing import Any

import trailbound as tb


def build(demand: list[int], options: list[tuple[int, int, list[int]]]) -> tuple[tb.Model, Any]:
    line = (model := tb.Model()).add_variables("car", sum(demand), range(len(demand)))
    model.require(tb.count(line, kind) == n for kind, n in enumerate(demand))
    for p, q, kinds in options:
        model.penalize(tb.count(line[i : i + q], kinds) <= p for i in range(len(line) - q + 1))
    return model, line


if __name__ == "__main__":
    # At most p of any q cars in a row should be of these kinds.
    model, line = build([3, 2, 4, 3], [(1, 2, [0, 3]), (2, 3, [1, 2, 3]), (1, 4, [1, 3])])
    result = tb.solve(model, time_limit=10)
    assert result.solution
    print(*result.solution[line])
    print(result.status, result.cost)
