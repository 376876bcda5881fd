"""Rewrites an .lp file as a CP-SAT model in protobuf text: IN OUT.

Every column becomes an integer. That keeps the optimum of trailbound's programs, whose continuous
columns are flows and slacks with an integral best value once the 0-1 columns are fixed.
"""

import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from bench.workers import highs

Terms = list[tuple[int, float]]
_NO_LIMIT = 2**62


def _integer(number: float) -> int:
    if number != int(number):
        sys.exit(f"CP-SAT needs integer rows, and one has the coefficient {number}")
    return int(number)


def _domain(low: float, high: float, cap: int) -> str:
    first = math.ceil(low) if math.isfinite(low) else -cap
    last = math.floor(high) if math.isfinite(high) else cap
    return f"domain: [{first}, {last}]"


def _rows(lp: Any) -> list[Terms]:
    rows: list[Terms] = [[] for _ in range(lp.num_row_)]
    starts, indices, values = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    for column in range(lp.num_col_):
        for k in range(starts[column], starts[column + 1]):
            rows[indices[k]].append((column, values[k]))
    return rows


def _slack_cap(lp: Any, rows: Sequence[Terms]) -> int:
    """A limit for unbounded columns: all that the bounded terms of all rows could add up to."""

    def size(*bounds: float) -> float:
        return max((abs(bound) for bound in bounds if math.isfinite(bound)), default=0)

    sizes = list(map(size, lp.col_lower_, lp.col_upper_))
    terms = sum(abs(value) * sizes[column] for row in rows for column, value in row)
    return math.ceil(terms + sum(map(size, lp.row_lower_, lp.row_upper_)))


def _objective(lp: Any) -> str:
    costs = {column: float(cost) for column, cost in enumerate(lp.col_cost_) if cost}
    maximise = lp.sense_.name == "kMaximize"
    if all(cost.is_integer() for cost in costs.values()):
        sign = -1 if maximise else 1
        return (
            f"objective {{ vars: {list(costs)} coeffs: {[sign * int(c) for c in costs.values()]} "
            f"offset: {sign * lp.offset_} scaling_factor: {sign} }}"
        )
    return (
        f"floating_point_objective {{ vars: {list(costs)} coeffs: {list(costs.values())} "
        f"offset: {lp.offset_} maximize: {maximise} }}"
    )


def _model(lp: Any) -> Iterator[str]:
    rows = _rows(lp)
    cap = _slack_cap(lp, rows)
    for low, high in zip(lp.col_lower_, lp.col_upper_, strict=True):
        yield f"variables {{ {_domain(low, high, cap)} }}"
    for row, low, high in zip(rows, lp.row_lower_, lp.row_upper_, strict=True):
        terms = f"vars: {[column for column, _ in row]} coeffs: {[_integer(v) for _, v in row]}"
        yield f"constraints {{ linear {{ {terms} {_domain(low, high, _NO_LIMIT)} }} }}"
    yield _objective(lp)


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("\n".join(_model(highs.read(sys.argv[1]).getLp())))
