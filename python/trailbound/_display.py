"""A result in a notebook."""

import html
import math
from typing import Any

_MOST_ROWS = 30


def table(result: Any) -> str:
    """The costs that are not 0 by name, the largest first."""
    paid = sorted(
        ((name or "(unnamed)", cost) for name, cost in result.costs.items() if cost),
        key=lambda row: -abs(row[1]),
    )
    if len(paid) > _MOST_ROWS:
        rest = paid[_MOST_ROWS - 1 :]
        paid[_MOST_ROWS - 1 :] = [(f"({len(rest)} more)", round(sum(c for _, c in rest), 12))]
    rows = [f"<tr><td>{html.escape(name)}</td><td>{cost}</td></tr>" for name, cost in paid]
    if result.cost is not None:
        rows.append(f"<tr><th>total</th><th>{result.cost}</th></tr>")
    return (
        f"<table><caption>{result.status}, bound {result.bound}, {result.seconds:.2f} s</caption>"
        f"<tr><th>name</th><th>cost</th></tr>{''.join(rows)}</table>"
    )


def plot(result: Any, axes: Any) -> Any:
    if axes is None:
        from matplotlib import pyplot

        _, axes = pyplot.subplots()
    for label in "cost", "bound":
        moves = [(then.seconds, getattr(then, label)) for then in [*result.history, result]]
        moves = [(time, value) for time, value in moves if value not in (None, math.inf)]
        axes.step([time for time, _ in moves], [v for _, v in moves], where="post", label=label)
    axes.set_xlabel("seconds")
    axes.legend()
    return axes
