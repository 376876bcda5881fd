"""More than one solution. The limits are for all the searches together.

Two solutions count as different when at least `distance` of the variables in `over` differ. By
default those are all the model's.
"""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, Unpack

from . import _core
from ._model import Model
from ._numbers import listed
from ._solution import Solution
from ._solve import Options, Result, native_options, placed, result_of, run, wait_for
from ._types import Var


def _variables(over: Any) -> list[Var] | None:
    return None if over is None else listed(over.ravel() if hasattr(over, "ravel") else over)


def best_solutions(
    model: Model,
    count: int,
    *,
    over: Iterable[Var] | None = None,
    distance: int = 1,
    **options: Unpack[Options],
) -> list[Result]:
    """Up to `count` results, each with the best solution that differs from all before it.

    One is "optimal" if that was proved. If a limit cuts the list short, its last is "unknown".
    """
    chosen = _variables(over)
    ends, solved, stopped = run(
        lambda copy, native: _core.best_solutions(copy, native, count, chosen, distance),
        model,
        options,
    )
    if stopped:
        raise KeyboardInterrupt
    return [result_of(end, model._directory(), solved, has_core=False) for end in ends]


def pareto_front(model: Model, first: str, second: str, **options: Unpack[Options]) -> list[Result]:
    """A result for each trade-off between two objectives that no solution beats in both.

    An objective is the sum of the expressions of that name, and other costs break ties. The list
    starts from the best in the first. If a limit cuts it short, its last is "unknown".
    """
    ends, solved, stopped = run(
        lambda copy, native: _core.pareto_front(copy, native, first, second), model, options
    )
    if stopped:
        raise KeyboardInterrupt
    return [result_of(end, model._directory(), solved, has_core=False) for end in ends]


class Solutions(Iterator[Solution]):
    """What `solutions` returns. It searches only while it is asked for the next."""

    def __init__(self, model: Model, over: Any, distance: int, options: Options) -> None:
        native = native_options(model, options)
        self._stop, self._cancel = native.stop(), options.get("cancel")
        self._native = _core.SolutionIterator(model._native, native, _variables(over), distance)
        self._known = model._directory()
        self._ready: deque[tuple[list[int], float]] = deque()
        self._lock = threading.Lock()

    def __next__(self) -> Solution:
        with self._lock:
            if not self._ready:
                self._stop.clear()
                batch, stopped = wait_for(self._native.take, self._stop, self._cancel)
                self._ready += batch
                if stopped:
                    raise KeyboardInterrupt
            if not self._ready:
                raise StopIteration
            return placed(Solution(*self._ready.popleft()), self._known)

    @property
    def complete(self) -> bool:
        """Whether it is proved that there is no other. If not, only a limit ends the iteration."""
        with self._lock:
            return not self._ready and self._native.complete()


def solutions(
    model: Model,
    over: Iterable[Var] | None = None,
    *,
    distance: int = 1,
    **options: Unpack[Options],
) -> Solutions:
    """The solutions better than `upper_bound`, in any order, each different from all before it."""
    return Solutions(model, over, distance, options)
