"""Assignments that a solve returns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, overload

from . import _core
from ._expressions import Algebra, Expr
from ._types import Var

if TYPE_CHECKING:
    from ._arrays import Array


@dataclass
class Directory:
    """The names and origins of a model's variables. It only grows, so solutions can share it."""

    names: list[str] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)
    _places: dict[str, int] = field(default_factory=dict)
    _indexed: int = 0
    model: _core.Model | None = None  # For the values of expressions. It is not pickled.

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"model": None}

    def places(self) -> dict[str, int]:
        for index in range(self._indexed, len(self.names)):
            self._places.setdefault(self.names[index], index)
            self._indexed = index + 1
        return self._places

    def place(self, key: Var | str | int) -> int:
        if isinstance(key, str):
            if not key or key not in self.places():
                raise KeyError(f"the model has no variable {key!r}")
            return self._places[key]
        if not isinstance(key, Var):
            return key
        if key.index < len(self.origins) and not _core.serves(key._origin, self.origins[key.index]):
            raise _core.Error(f"{key} belongs to another model")
        return key.index


class Assigned:
    """One value for each variable, by the variable, its name or its index.

    An expression gives its value, and a list or an array of them gives one of values: a
    pandas object, if it has labels.
    """

    values: list[int]
    _directory: ClassVar[Directory] = Directory()  # Set on the instance, by a solve.

    @overload
    def __getitem__(self, x: Algebra | str | int) -> int: ...
    @overload
    def __getitem__(self, x: "Array | list[Any]") -> Any: ...
    def __getitem__(self, x: Any) -> Any:
        if isinstance(x, Expr):
            if self._directory.model is None:
                raise _core.Error(
                    "this solution knows no model; use model.value_of(expression, ...)"
                )
            return _core.value_of(self._directory.model, x._tree, self.values)
        if isinstance(x, list):  # A number there is a constant, and no index.
            return [self[item] if isinstance(item, Algebra | list) else item for item in x]
        if hasattr(x, "ndim") and x.ndim > 0:
            from ._arrays import array, with_labels

            return with_labels(self[array(x).tolist()], like=x)
        return self.values[self._directory.place(x)]

    def __iter__(self) -> Iterator[int]:
        return iter(self.values)


@dataclass(frozen=True)
class Solution(Assigned):
    """An assignment that nothing forbids. `solution[x]` or `solution["x"]` is the value of x."""

    values: list[int]
    cost: float


@dataclass(frozen=True)
class Violation(Assigned):
    """An assignment that is no solution, and the numbers of the functions that forbid it."""

    values: list[int]
    broken: list[int]
