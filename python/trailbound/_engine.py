"""Propagation one step at a time, for a host that owns the search."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, Self, Unpack

from . import _core
from ._functions import CostFunction
from ._model import Model
from ._solve import Interrupted, Options, Progress, Result, await_solve, native_options, result_of
from ._types import FORBIDDEN, Condition, Cost, Relation, Value, Var

if TYPE_CHECKING:
    from numpy.typing import NDArray

Reason = list[tuple[Var, Relation, int]]


def _rows(numbers: bytearray, width: int) -> "NDArray[Any]":
    import numpy as np

    return np.frombuffer(numbers, np.float64).reshape(-1, max(width, 1))


class Engine:
    """Holds a domain for each variable, and a bound on the solutions within them.

    It never removes a value of a solution that is better than the upper bound, and never loosens
    the options' upper bound or assumptions. The limits and `cancel` hold for each call that
    propagates. Options that only a search can follow are refused: they are for solve().
    """

    def __init__(self, model: Model, **options: Unpack[Options]) -> None:
        self._model = model.copy()
        self._variables = model.variables
        self._cancel = cancel = options.get("cancel")
        if cancel is not None:
            ticked = options.get("on_tick")

            def tick(now: Progress) -> None:
                if ticked is not None:
                    ticked(now)
                if cancel is not None and cancel.is_set():
                    stop.set()

            options["on_tick"] = tick
        native = native_options(model, options)
        self._stop = stop = native.stop()
        self._pass_cancel()
        self._native = _core.Engine(self._model._native, native)

    def _pass_cancel(self) -> None:
        if self._cancel is not None:
            (self._stop.set if self._cancel.is_set() else self._stop.clear)()

    def copy(self) -> Self:
        """An engine of its own, with the same levels and decisions. It costs a new one."""
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self), _model=self._model.copy(), _native=self._native.copy())
        return twin

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    @property
    def level(self) -> int:
        """The number of open levels."""
        return self._native.level()

    def push(self) -> None:
        """Opens a level."""
        self._pass_cancel()
        self._native.push()

    def pop(self) -> None:
        """Undoes all since the matching push, a failure included, but keeps the upper bound."""
        self._native.pop()

    @contextmanager
    def pushed(self) -> Iterator[None]:
        """A level that lasts for one `with` block."""
        self.push()
        try:
            yield
        finally:
            self.pop()

    def assign(self, x: Var, value: Value) -> None:
        """Keeps only that value."""
        self._native.assign(x, value)

    def remove(self, x: Var, value: Value) -> None:
        """Removes that value."""
        self._native.remove(x, value)

    def restrict(self, x: Var, values: Iterable[Value]) -> None:
        """Keeps only those values."""
        self._native.restrict(x, values)

    def set_bounds(self, x: Var, low: Value | None = None, high: Value | None = None) -> None:
        """Keeps only the values from `low` to `high`."""
        self._native.set_bounds(x, low, high)

    def set_upper_bound(self, bound: Cost) -> None:
        """From now on, seeks only solutions strictly better than that. It cannot be loosened."""
        self._native.set_upper_bound(bound)

    def add_costs(self, variables: Iterable[Var], costs: Iterable[Iterable[Cost]]) -> None:
        """Adds a row of costs to each variable, one for each value, until the matching pop.

        Under an upper bound and above level 0, no cost may make a total better.
        """
        given: Any = costs
        if getattr(given, "dtype", None) in ("int64", "float64") and not hasattr(given, "mask"):
            given = given.tolist()  # Python's own numbers are read fastest.
        self._native.add_costs(variables, given, self._model.decimals)

    def add(self, function: CostFunction) -> None:
        """Adds a function for good, at every level.

        A nogood is a hard Clause, which costs only its length and waits for propagate(). After any
        other function the next call of another kind builds the engine again, so add many at once.
        """
        self._native.add(self._model._native, function)
        self._model.add(function)

    def propagate(self) -> bool:
        """Draws the consequences. False when no solution better than the upper bound is left."""
        self._pass_cancel()
        return self._native.propagate()

    @property
    def interrupted(self) -> bool:
        """A limit cut the last propagation short. What the engine says holds, but is weak."""
        return self._native.interrupted()

    def solve(self, **options: Unpack[Options]) -> Result:
        """The best solution within the domains that beats the upper bound, with the added costs.

        It propagates first, and changes nothing else. Solving again after other costs starts warm.
        """
        self._pass_cancel()
        model, native = self._model, native_options(self._model, options)
        end, stopped = await_solve(partial(self._native.solve, native), native, model, options)
        result = result_of(end, model._directory(), model._native.copy(), has_core=True)
        if stopped:
            raise Interrupted(result)
        return result

    def set_domains(
        self, domains: Iterable[Iterable[Value]], upper_bound: Cost = FORBIDDEN
    ) -> bool:
        """Replaces all the domains and the upper bound, closes every level, and propagates."""
        self._pass_cancel()
        return self._native.set_domains(domains, upper_bound)

    @property
    def bound(self) -> float:
        """No solution that is left is better. With one value for each variable, it is the cost."""
        return self._native.bound()

    def domain(self, x: Var) -> list[int]:
        """The values left, in the model's order. After a failure, none."""
        return self._native.domain(x)

    def bounds(self, x: Var) -> tuple[int, int]:
        """The least and the greatest of them. After a failure, the first is above the second."""
        return self._native.bounds(x)

    def unary_cost(self, x: Var, value: Value) -> float:
        """Every solution with that value is at least this much worse than the bound."""
        return self._native.unary_cost(x, value)

    def support(self, x: Var) -> int:
        """The value that the bound rests on, and so the one to try first."""
        return self._native.support(x)

    def supports(self) -> "NDArray[Any]":
        """Each variable's support."""
        import numpy as np

        return np.frombuffer(self._native.supports(len(self._variables)), np.int64)

    def unary_costs(self) -> "NDArray[Any]":
        """A row for each variable, with a column for each of its values in the model's order.

        A value that is gone costs infinity, as do the columns past a variable's last.
        """
        return _rows(*self._native.unary_costs(self._model._native))

    def lp_values(self) -> "NDArray[Any]":
        """Each value's part in the LP's optimum, likewise. For lp="dual" or conjoin="blocks"."""
        return _rows(*self._native.lp_values(self._model._native))

    @property
    def statistics(self) -> dict[str, dict[str, dict[str, int]]]:
        """As in a Result: the propagators' counts, and all the work as the method "engine"."""
        return self._native.statistics()

    @property
    def removed(self) -> list[tuple[Var, int]]:
        """The values that the last propagation removed; for a wide range, see bounds()."""
        return [(self._variables[index], value) for index, value in self._native.removed()]

    def explain(self, fact: Condition, *, minimal: bool = False) -> Reason:
        """The host's own decisions that account for `fact`, which holds of every value left.

        It holds of every solution that meets them and is better than the present upper bound. This
        takes about a propagation. `minimal` shrinks the answer by replay, which takes many.
        """
        return self._decisions(self._native.explain(fact, minimal))

    def explain_bound(self, *, minimal: bool = False) -> Reason:
        """Decisions under which no solution is better than `bound`."""
        return self._decisions(self._native.explain_bound(minimal))

    def explain_failure(self, *, minimal: bool = False) -> Reason:
        """After a failure: decisions under which no solution is better than the upper bound."""
        return self._decisions(self._native.explain_failure(minimal))

    def _decisions(self, found: list[tuple[int, Relation, int]]) -> Reason:
        return [(self._variables[index], relation, value) for index, relation, value in found]
