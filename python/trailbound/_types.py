"""Variables, values and costs."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Number
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeAlias

from . import _expressions as ops
from ._expressions import Algebra
from ._numbers import whole

Value: TypeAlias = int | str
"""A value as it is given: its number, or its name. It always comes back as its number."""

Cost: TypeAlias = int | float | Decimal | Fraction
"""A cost as it is given. A float counts for its first 15 digits, so 0.1 + 0.2 is 0.3.

A cost comes back as an exact int when it is whole, and as the nearest float when it is not.
"""

FORBIDDEN = math.inf
"""The cost of what must not happen, when maximising too; so the weight of a hard constraint."""


def _compared(op: int, *, reflected: bool = False) -> Any:
    """A comparison of a bare Var, which may stand beside any other object in a container."""

    def compare(self: "Var", other: Any) -> Any:
        if type(other) is not int and not isinstance(other, Algebra | str | Number):
            return NotImplemented
        is_itself = isinstance(other, Var) and other.index == self.index
        made = object.__new__(ops.SelfComparison if is_itself else ops.Expr)
        tree = ops.tree_of(other)
        made._tree = (op, tree, self._tree) if reflected else (op, self._tree, tree)
        return made

    return compare


@dataclass(frozen=True, eq=False)
class Var(Algebra):
    """A variable of a model. `index` is its place there, and in every assignment.

    One that a model gave serves in that model and its later copies, and other models refuse it.
    Var(index) serves in any.

    Its operators make expressions, which have no truth value unless it is compared with itself. So
    it serves as a key of a dict or a set, but `in` on a list and `sorted` raise TypeError.
    """

    index: int
    name: str = field(default="", compare=False)
    _origin: ClassVar[int] = 0  # Set on the instance, by a model.

    @cached_property
    def _tree(self) -> ops.Tree:
        return ops.VARIABLE, min(max(whole(self.index), -1), 2**31 - 1), self._origin, self.name

    def __hash__(self) -> int:
        return hash((self.index,))

    if not TYPE_CHECKING:
        __eq__, __ne__ = _compared(ops.EQUAL), _compared(ops.NOT_EQUAL)
        __lt__, __gt__ = _compared(ops.LESS), _compared(ops.LESS, reflected=True)
        __le__, __ge__ = _compared(ops.AT_MOST), _compared(ops.AT_MOST, reflected=True)


Relation: TypeAlias = Literal["==", "!=", ">=", "<="]

Condition: TypeAlias = Var | tuple[Var, Relation, Value]
"""Compares a variable with a value, as in (x, ">=", 3). A variable alone means (x, "==", 1)."""


def own_variable(index: int, origin: int, name: str) -> Var:
    x = object.__new__(Var)
    own = x.__dict__
    own["index"], own["name"], own["_origin"] = index, name, origin
    own["_tree"] = ops.VARIABLE, index, origin, name
    return x


class ModelWarning(UserWarning):
    """Something in a file or a function was accepted, but looks like a slip."""
