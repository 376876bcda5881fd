"""A weighted constraint network."""

import enum
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self, cast

from . import _core
from ._functions import CostFunction
from ._types import Var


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

    `decimals` is the most digits after the point in any cost; a finer cost is an error. Misuse
    raises Error, and leaves the model as it was.
    """

    def __init__(self, name: str = "", *, maximize: bool = False, decimals: int = 0) -> None:
        self._native = _core.Model(name, maximize, decimals)

    @classmethod
    def _wrap(cls, native: _core.Model) -> Self:
        model = cls.__new__(cls)
        model._native = native
        return model

    @classmethod
    def read(cls, path: str | os.PathLike[str], format: str = "") -> Self:
        """Reads a file, plain or compressed. With no format, its extension or content decides."""
        return cls._wrap(_core.read(os.fsencode(path), format))

    @classmethod
    def parse(cls, text: str | bytes, format: str = "") -> Self:
        """Reads a model from memory."""
        return cls._wrap(_core.parse(text, format))

    def write(self, path: str | os.PathLike[str], *, drop_names: bool = False) -> None:
        """Writes .wcsp, .cfn or .uai, by the extension; or .lp, for a MIP solver.

        What the format cannot hold is an error. For .wcsp and .uai that includes names.
        """
        self._native.write(os.fsencode(path), drop_names)

    def read_solution(self, path: str | os.PathLike[str]) -> list[int]:
        """Reads one value for each variable."""
        return self._native.read_solution(os.fsencode(path))

    def write_solution(self, values: Iterable[int], path: str | os.PathLike[str]) -> None:
        """Writes the value indices on one line, as toulbar2 does."""
        self._native.write_solution(list(values), os.fsencode(path))

    def copy(self) -> Self:
        """An independent copy. It is cheap."""
        return self._wrap(self._native.copy())

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def add_variable(self, name: str, values: Iterable[int] | Iterable[str]) -> Var:
        """Adds a variable over distinct integers, or over 0, 1, 2... with those names.

        An IntEnum that counts from 0 gives its members' names to the values.
        """
        listed: list[int | str] = list(values)
        members = [value for value in listed if isinstance(value, enum.IntEnum)]
        if len(members) == len(listed) and members == list(range(len(members))):
            listed = [member.name for member in members]
        if any(isinstance(value, str) for value in listed):
            return Var(self._native.add_enum_variable(name, cast(list[str], listed)), name)
        return Var(self._native.add_variable(name, cast(list[int], listed)), name)

    def add(self, function: CostFunction, name: str = "") -> None:
        """Adds a cost function. Functions are numbered from 0 in the order added."""
        self._native.add(function, name)

    @property
    def name(self) -> str:
        """The model's name, which may be empty."""
        return self._native.options()[0]

    @property
    def maximize(self) -> bool:
        """Whether a larger total is better."""
        return self._native.options()[1]

    @property
    def decimals(self) -> int:
        """The most digits after the point in any cost."""
        return self._native.options()[2]

    @property
    def variables(self) -> list[Var]:
        """All the variables, in the order added."""
        return [self._var(index) for index in range(self._native.num_variables())]

    @property
    def functions(self) -> list[FunctionInfo]:
        """All the functions, in the order added."""
        infos = map(self._native.function, range(self._native.num_functions()))
        return [FunctionInfo(name, kind, [*map(self._var, scope)]) for name, kind, scope in infos]

    def find_variable(self, name: str) -> Var:
        """The variable of that name."""
        return Var(self._native.find_variable(name), name)

    def values(self, x: Var) -> list[int]:
        """The variable's values, in the order given."""
        return self._native.values(x)

    def value_name(self, x: Var, value: int) -> str:
        """The value's name, or its digits when it has none."""
        return self._native.value_name(x, value)

    def evaluate(self, values: Sequence[int]) -> Evaluation:
        """The cost of one value for each variable, from the functions' definitions."""
        return Evaluation(*self._native.evaluate(list(values)))

    def _var(self, index: int) -> Var:
        return Var(index, self._native.name(Var(index)))
