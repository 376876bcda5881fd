"""A weighted constraint network."""

import enum
import os
import threading
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self, TypeAlias, cast

from . import _core
from . import _expressions as ops
from ._expressions import Algebra, Term
from ._functions import CostFunction, Custom
from ._numbers import listed, whole
from ._numpy import spread
from ._solution import Assigned, Directory
from ._types import FORBIDDEN, Cost, ModelWarning, Value, Var, own_variable

if TYPE_CHECKING:
    from ._arrays import Array

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

Weights: TypeAlias = Cost | Iterable[Any]
"""One weight for all, or a list or an array with one for each."""

Assignment: TypeAlias = Iterable[Value | None] | Mapping[Any, Value | None]
"""A Solution; values in the order of the variables; or a dict by variable, name or index."""


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise _core.Error(f"the path {path!r} holds a zero byte")
    return name


def _warn(causes: list[str], stacklevel: int) -> None:
    for cause in causes:
        warnings.warn(cause, ModelWarning, stacklevel=stacklevel + 1)


_REQUIRED, _PENALTY, _COST, _GAIN = range(4)  # As in api/expressions/statements.h.


def _conditions(given: Any) -> list[ops.Tree]:
    if isinstance(given, Algebra):
        return [given._tree]
    if getattr(given, "ndim", 0) and getattr(given, "dtype", None) == "bool":
        raise TypeError("an array of truth values is no condition; make the array with tb.array")
    if isinstance(given, bool):
        _warn([f"the condition is plain {given}, as `is` and constants give"], stacklevel=3)
    return ops.trees_of(given)


def _is_many(given: Any) -> bool:
    return (
        hasattr(given, "__iter__") and not isinstance(given, str) and getattr(given, "ndim", 1) > 0
    )


def _weighted(
    trees: list[ops.Tree], weight: Any, given: Any, *, is_penalty: bool = False
) -> tuple[ops.Tree, Cost]:
    """The sum of the trees of what was `given`, and the weight that is left to apply to it."""
    if not _is_many(weight):
        return (ops.SUM, *trees), weight
    numbers = ops.trees_of(spread(weight, like=given))
    if len(numbers) != len(trees):
        raise _core.Error(f"there are {len(numbers)} weights for {len(trees)} terms")
    if any(isinstance(number, tuple | str) for number in numbers):
        raise TypeError("a weight must be a number")
    if is_penalty and any(number < 0 for number in numbers):
        raise _core.Error(f"the penalty {min(numbers)} is negative")
    return (ops.SUM, *[(ops.PRODUCT, *pair) for pair in zip(numbers, trees, strict=True)]), 1


class Direction(int):
    """Whether a model maximises. It serves as a bool, and calling it maximises terms."""

    _model: "Model"

    def __call__(self, *arguments: Any, **keywords: Any) -> None:
        if not self:
            raise _core.Error(
                "this model minimises: create it as Model(maximize=True), or call "
                "model.reward(terms) to take the terms off its cost"
            )
        self._model.reward(*arguments, **keywords)

    def __repr__(self) -> str:
        return repr(bool(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return bool, (bool(self),)


def costs_by_name(model: _core.Model, values: Iterable[Value | None]) -> dict[str, float]:
    _, terms, constant = model.evaluate(values)
    costs: dict[str, float] = {}
    names = _core.named_functions(model)
    for number, term in enumerate([*terms, constant]):
        name = names.get(number, "")
        if name or term:
            costs[name] = round(costs.get(name, 0) + term, model.options()[2])
    return costs


@dataclass(frozen=True)
class FunctionInfo:
    """What a model knows of one of its functions. `kind` is for people to read."""

    name: str
    kind: str
    scope: list[Var]


@dataclass(frozen=True)
class Evaluation:
    """An assignment's cost: FORBIDDEN unless it is a solution, else the terms plus the constant."""

    total: float
    by_function: list[float]
    constant: float


class Model:
    """Variables, and cost functions whose sum is the objective.

    `decimals` is the most digits after the point in any cost. A finer cost is an error, unless
    `round` is set: see `rounding_error`. Misuse raises Error, and leaves the model as it was. A
    model can be pickled, for another process with the same version of the package.
    """

    def __init__(
        self, name: str = "", *, maximize: bool = False, decimals: int = 0, round: bool = False
    ) -> None:
        self._hold(_core.Model(name, maximize, decimals, round), {})

    def _hold(self, native: _core.Model, customs: dict[int, Custom]) -> None:
        self._native = native
        self._trees = _core.Trees()
        self._customs = customs  # By the function's number, for pickling.
        self._known = Directory(model=native)
        self._lock = threading.Lock()

    @classmethod
    def _wrap(cls, native: _core.Model, causes: list[str]) -> Self:
        model = cls.__new__(cls)
        model._hold(native, {})
        _warn(causes, stacklevel=3)
        return model

    @classmethod
    def read(cls, path: Path, format: str = "", *, evidence: Path | None = None) -> Self:
        """Reads a file, plain or compressed. With no format, its extension or content decides.

        `evidence` is a UAI evidence file, which fixes some of the variables.
        """
        return cls._wrap(*_core.read(encoded(path), format, encoded(evidence or "")))

    @classmethod
    def parse(cls, text: str | bytes, format: str = "", *, evidence: Path | None = None) -> Self:
        """Reads a model from memory."""
        return cls._wrap(*_core.parse(text, format, encoded(evidence or "")))

    def write(self, path: Path, *, drop_names: bool = False) -> None:
        """Writes .wcsp, .cfn or .uai, by the extension; or .lp, for a MIP solver.

        What the format cannot hold is an error. For .wcsp and .uai that includes names.
        """
        self._native.write(encoded(path), drop_names)

    def read_solution(self, path: Path) -> list[int]:
        """Reads one value for each variable."""
        return self._native.read_solution(encoded(path))

    def write_solution(self, values: Assignment, path: Path) -> None:
        """Writes the value indices on one line, as toulbar2 does."""
        self._native.write_solution(self._complete(values), encoded(path))

    def copy(self) -> Self:
        """An independent copy. It is cheap."""
        twin = self._wrap(self._native.copy(), [])
        twin._customs = dict(self._customs)
        return twin

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __getstate__(self) -> tuple[Any, ...]:
        own = ("_native", "_trees", "_customs", "_known", "_lock")
        others = {key: value for key, value in vars(self).items() if key not in own}
        return self._native.snapshot(), self._customs, self.decimals, others

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        snapshot, customs, decimals, others = state
        self._hold(_core.restore(snapshot, customs, decimals), customs)
        vars(self).update(others)

    def __repr__(self) -> str:
        sizes = {"variable": self._native.num_variables(), "function": self._native.num_functions()}
        words = [f"{size} {noun}{'' if size == 1 else 's'}" for noun, size in sizes.items()]
        words.append("maximize" if self.maximize else "minimize")
        if self.decimals:
            words.append(f"{self.decimals} decimals")
        if self.rounding_error:
            words.append(f"rounding error at most {self.rounding_error}")
        return (
            f"<{type(self).__name__}{f' {self.name!r}' if self.name else ''}: {', '.join(words)}>"
        )

    def add_variable(self, name: str, values: Iterable[int] | Iterable[str]) -> Var:
        """Adds a variable over distinct integers, or over 0, 1, 2... with those names.

        A range of step 1 is never listed, and may reach ±2**53. An IntEnum that counts from 0 gives
        its members' names to the values.
        """
        if isinstance(values, range) and values.step == 1:
            index, origin = _core.add_range(self._native, name, values.start, values.stop - 1)
            return own_variable(index, origin, name)
        given: list[Value] = listed(values, _core.MAX_DOMAIN_SIZE)
        members = [value for value in given if isinstance(value, enum.IntEnum)]
        if len(members) == len(given) and members == list(range(len(members))):
            given = [member.name for member in members]
        if any(isinstance(value, str) for value in given):
            return own_variable(*self._native.add_enum_variable(name, cast(list[str], given)), name)
        return own_variable(*self._native.add_variable(name, given), name)

    def add_variables(self, name: str, shape: Any, values: Iterable[Any]) -> "Array":
        """Adds a NumPy array of variables, named like "x[2,0]" or nameless.

        An axis of the shape is a size or a pandas Index, whose labels the array keeps. The values
        are one domain, or nested lists of domains that are broadcast to the shape.
        """
        import numpy as np

        from ._arrays import array
        from ._variable_arrays import axes_of, domains_of, names_of

        sizes, labels = axes_of(shape)
        made = np.empty(sizes, object)
        names = names_of(name, sizes, labels)
        if name and (taken := self._directory().places().keys() & names):
            raise _core.Error(f"the model already has a variable {min(taken)!r}")
        if names:
            made.flat[:] = list(map(self.add_variable, names, domains_of(values, sizes, labels)))
        return array(made, labels)

    def _state(self, tree: ops.Tree, role: int, weight: Cost, name: str, priority: int) -> None:
        _core.state(self._native, self._trees, tree, role, weight, name, priority)

    def require(self, conditions: Any, name: str = "") -> None:
        """Forbids breaking a condition, or any in a list, an array or a generator of them.

        This call and the next three each add one function, which is numbered and named like any.
        """
        self._state((ops.ALL, *_conditions(conditions)), _REQUIRED, 0, name, 0)

    def penalize(
        self,
        conditions: Any,
        weight: Weights = 1,
        name: str = "",
        *,
        per_unit: bool = False,
        priority: int = 0,
    ) -> None:
        """Makes the objective worse by the weight for each condition that is broken.

        With `per_unit`, that is for each unit by which it is missed. A solve makes the terms of the
        highest priority best first. Here and in the next two, each may have a weight of its own.
        """
        is_hard = not _is_many(weight) and weight == FORBIDDEN
        op = ops.MISS if per_unit and not is_hard else ops.NOT
        trees = [(op, condition) for condition in _conditions(conditions)]
        tree, common = _weighted(trees, weight, conditions, is_penalty=True)
        self._state(tree, _PENALTY, common, name, priority)

    def minimize(
        self, terms: Any, weight: Weights = 1, name: str = "", *, priority: int = 0
    ) -> None:
        """Makes the objective worse by the weight times a term, or the sum of several."""
        tree, common = _weighted(ops.trees_of(terms), weight, terms)
        self._state(tree, _COST, common, name, priority)

    def reward(self, terms: Any, weight: Weights = 1, name: str = "", *, priority: int = 0) -> None:
        """Makes the objective better by as much. In a model that maximises, it adds the terms."""
        tree, common = _weighted(ops.trees_of(terms), weight, terms)
        self._state(tree, _GAIN, common, name, priority)

    def remove(self, function: str | int) -> None:
        """Removes all the functions of that name, or one by number. Others keep their numbers."""
        if isinstance(function, str):
            names = _core.named_functions(self._native)
            numbers = [f for f, name in names.items() if name == function]
            if not numbers:
                raise _core.Error(f"the model has no function {function!r}")
        else:
            numbers = [function]
        for number in numbers:
            self._native.remove(number)
            self._customs.pop(number, None)

    def add(self, function: "CostFunction | Algebra | Iterable[Any]", name: str = "") -> None:
        """Adds a cost function, or requires conditions. They are numbered from 0, as added."""
        if isinstance(function, Algebra) or _is_many(function):
            return self.require(function, name)
        causes = self._native.add(cast(CostFunction, function), name)
        if isinstance(function, Custom):
            number = self._native.num_functions() - 1
            self._customs[number] = replace(function, scope=())
        _warn(causes, stacklevel=2)

    @property
    def name(self) -> str:
        """The model's name, which may be empty."""
        return self._native.options()[0]

    @property
    def maximize(self) -> Direction:
        """Whether a larger total is better. If so, `model.maximize(terms)` adds them to it."""
        direction = Direction(self._native.options()[1])
        direction._model = self
        return direction

    @property
    def decimals(self) -> int:
        """The most digits after the point in any cost."""
        return self._native.options()[2]

    @property
    def rounding_error(self) -> float:
        """No solution's cost is further than this from what it would be without `round`."""
        return self._native.rounding_error()

    @property
    def variables(self) -> list[Var]:
        """All the variables, in the order added."""
        known = self._directory()
        return list(map(own_variable, range(len(known.names)), known.origins, known.names))

    @property
    def functions(self) -> list[FunctionInfo]:
        """All the functions, in the order added."""
        infos = map(self._native.function, range(self._native.num_functions()))
        xs = self.variables
        return [FunctionInfo(name, kind, [xs[i] for i, _ in scope]) for name, kind, scope in infos]

    def find_variable(self, name: str) -> Var:
        """The variable of that name."""
        return own_variable(*self._native.find_variable(name), name)

    def values(self, x: Var) -> list[int]:
        """The variable's values, in the order given. It refuses to list more than a million."""
        return self._native.values(x)

    def bounds(self, x: Var) -> tuple[int, int]:
        """The least and the greatest of them."""
        return self._native.bounds(x)

    def value_name(self, x: Var, value: Value) -> str:
        """The value's name, or its digits when it has none."""
        return self._native.value_name(x, value)

    def evaluate(self, values: Assignment) -> Evaluation:
        """The cost of one value for each variable, from the functions' definitions."""
        return Evaluation(*self._native.evaluate(self._complete(values)))

    def costs(self, values: Assignment) -> dict[str, float]:
        """The same, added up by the functions' names. What has none stands under the empty one."""
        return costs_by_name(self._native, self._complete(values))

    def value_of(self, term: Term, values: Assignment) -> int:
        """The value of an expression, given at least its own variables' values."""
        return _core.value_of(self._native, ops.tree_of(term), self._in_order(values))

    def _directory(self) -> Directory:
        if len(self._known.names) == self._native.num_variables():
            return self._known
        with self._lock:
            names, origins = self._native.variables(len(self._known.names))
            self._known.origins += origins
            self._known.names += names
        return self._known

    def _in_order(self, values: Assignment) -> list[Value | None]:
        """A value or None for each variable, unless a list of another length was given."""
        count = self._native.num_variables()
        if isinstance(values, Assigned):
            return [*self._own_values(values), *[None] * (count - len(values.values))]
        if not isinstance(values, Mapping):
            return listed(values)
        in_order: list[Value | None] = [None] * count
        for key, value in values.items():
            if isinstance(key, str):
                key = self.find_variable(key)
            x = key if isinstance(key, Var) else Var(whole(key))
            name = self._native.name(x)  # Refuses another model's variable.
            if in_order[x.index] is not None:
                raise _core.Error(f"the variable {name or x.index!r} is given twice")
            in_order[x.index] = value
        return in_order

    def _own_values(self, solution: Assigned) -> list[int]:
        """A solution of another model serves, if its variables have the same names."""
        if solution._directory is not self._known:
            theirs = solution._directory.names[: len(solution.values)]
            for other, own in zip(theirs, self._directory().names, strict=False):
                if other and own and other != own:
                    raise _core.Error(f"the solution has {other!r} where the model has {own!r}")
        return solution.values

    def _complete(self, values: Assignment) -> list[Value | None]:
        in_order = self._in_order(values)
        if None in in_order:
            index = in_order.index(None)
            name = self._native.name(Var(index))
            raise _core.Error(f"the variable {name or index!r} is given no value")
        return in_order
