"""The rules over integers. They list no values, so their variables may be ranges of any width.

A rule holds or does not. Breaking it costs `weight`, once; at the default, it is a hard constraint.
With `when`, it applies only where that condition holds.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

from ._types import FORBIDDEN, Condition, Cost, Var

Operand: TypeAlias = int | Var | tuple[Var, int]
"""A number; a variable's value; or (variable, number) for their sum."""


@dataclass(frozen=True)
class Clause:
    """At least one of the conditions holds."""

    conditions: Sequence[Condition]
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    when: Condition | None = None


@dataclass(frozen=True)
class Comparison:
    """The sum of coefficient * value is from `low` to `high`, or with `outside`, is not.

    With `iff`, that is so if and only if the condition holds. For a cost by the distance, see Sum.
    """

    scope: Sequence[Var]
    coefficients: Sequence[int] = ()  # Or all 1.
    _: KW_ONLY
    low: int | None = None
    high: int | None = None
    outside: bool = False
    iff: Condition | None = None
    weight: Cost = FORBIDDEN
    when: Condition | None = None


@dataclass(frozen=True)
class Element:
    """result = entries[index], counting from 0. An index outside the entries breaks the rule."""

    index: Operand
    entries: Sequence[Operand]
    result: Operand
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    when: Condition | None = None


@dataclass(frozen=True)
class Arithmetic:
    """result = operation(operands). What is undefined, such as x / 0, breaks the rule.

    Unlike Python's, a quotient rounds towards 0 and a remainder has the sign of the dividend.
    """

    operation: Literal["min", "max", "abs", "product", "quotient", "remainder", "power"]
    operands: Sequence[Operand]
    result: Operand
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    when: Condition | None = None


@dataclass(frozen=True)
class Circuit:
    """The successors of the nodes 0 to n - 1 form one cycle through them all.

    With `optional_nodes`, a node that is its own successor is left out. All of them may be.
    """

    successors: Sequence[Operand]
    _: KW_ONLY
    optional_nodes: bool = False
    weight: Cost = FORBIDDEN
    when: Condition | None = None


@dataclass(frozen=True)
class Activity:
    """A task that runs over [start, start + duration), unless `present` fails.

    One that is present with a negative duration or demand breaks its rule.
    """

    start: Operand
    duration: Operand = 1
    demand: Operand = 1  # Only Capacity reads this.
    _: KW_ONLY
    present: Condition | None = None


@dataclass(frozen=True)
class NoOverlap:
    """Of any two activities, one ends by the other's start, or one has no length.

    With `strict`, not even one of no length may start inside another.
    """

    activities: Sequence[Activity]
    _: KW_ONLY
    strict: bool = False
    weight: Cost = FORBIDDEN
    when: Condition | None = None


@dataclass(frozen=True)
class Capacity:
    """At no time do the running activities demand more than the capacity.

    For a cost by the overload, see Cumulative.
    """

    activities: Sequence[Activity]
    capacity: Operand = 1
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    when: Condition | None = None


Rule = Clause | Comparison | Element | Arithmetic | Circuit | NoOverlap | Capacity
