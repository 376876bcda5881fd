"""A host's own propagator for a Custom function. It is for trying things out: C++ is far faster."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from . import _core


class Propagation:
    """One run of a propagator: what it sees, and what it may conclude. It is valid during that run.

    Positions are places in the function's scope, and costs are integers, times 10**decimals. A
    tuple's total is the function's cost plus the prices of its values. Conclusions take effect
    after the run. A `reason` lists positions whose choices are enough for one; by default, all.
    `run[i]` is a cell: an integer that starts at 0, and that backtracking restores.
    """

    def __init__(self, native: _core.Propagation) -> None:
        self._native = native

    @property
    def changed(self) -> list[int]:
        """The positions that may have had the event since the last run on this branch, or all."""
        return self._native.changed()

    @property
    def limit(self) -> int:
        """Only tuples with a total below this are sought."""
        return self._native.limit()

    def choices(self, position: int) -> dict[int, int]:
        """The values left, in the model's order, with their prices."""
        return self._native.choices(position)

    def __getitem__(self, cell: int) -> int:
        return self._native.get(cell)

    def __setitem__(self, cell: int, content: int) -> None:
        self._native.set(cell, content)

    def remove(self, position: int, value: int, reason: Sequence[int] | None = None) -> None:
        """No tuple with that value has a total below the limit."""
        self._native.remove(position, value, reason)

    def set_bounds(
        self, position: int, low: int, high: int, reason: Sequence[int] | None = None
    ) -> None:
        """The same, for each value outside those bounds."""
        self._native.set_bounds(position, low, high, reason)

    def set_minimum(self, minimum: int, reason: Sequence[int] | None = None) -> None:
        """No tuple has a total below this. From the limit up, that is failure."""
        self._native.set_minimum(minimum, reason)

    def share(self, position: int, shares: Iterable[int]) -> None:
        """A cost move: each tuple's total is at least this run's minimum plus its values' shares.

        Give one of 0 or more for each choice. They become the unary costs.
        """
        self._native.share(position, shares)


@dataclass(frozen=True)
class Propagator:
    """`run` is called after the event, and keeps all its state in `num_cells` cells.

    Each event includes those before it, and without "price" every price is 0. A priority is from 0,
    which runs first, to 2.
    """

    run: Callable[[Propagation], object]
    num_cells: int = 0
    event: Literal["fixed", "removal", "price"] = "price"
    priority: int = 0

    def _run(self, native: _core.Propagation) -> None:
        self.run(Propagation(native))
