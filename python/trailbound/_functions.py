"""The cost functions that a model can hold.

A table's entries are terms of the objective, of either sign. Every other cost here is a penalty: it
is never negative, and it makes the objective worse, whichever its direction. A weight left at its
default makes the function a hard constraint. A `low` or `high` of None leaves that side open. A
function of no variables is a constant.

A function that compares the values of different variables goes by name where both have names. A
value that is given by name is found by name in each variable, and a number by number.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, Protocol, TypeAlias

from ._over_integers import Rule
from ._propagator import Propagator
from ._types import FORBIDDEN, Cost, Value, Var

Shape: TypeAlias = Literal["linear", "quadratic", "step"]
"""What a weight multiplies when a range is missed: the distance, its square, or 1."""


class _Array(Protocol):
    def __array__(self) -> Any: ...


Nested: TypeAlias = "Sequence[Cost] | Sequence[Nested]"


@dataclass(frozen=True)
class Table:
    """One cost for each tuple: a NumPy array or nested lists, with one axis for each variable.

    They may also be flat, the last variable running fastest. Each axis follows the order in which
    the variable's values were given.
    """

    scope: Sequence[Var]
    costs: "Nested | _Array"


@dataclass(frozen=True)
class SparseTable:
    """A table that lists only the tuples of values whose cost is not `default_cost`."""

    scope: Sequence[Var]
    entries: Mapping[Any, Cost]  # By tuples of values.
    default_cost: Cost = 0


@dataclass(frozen=True)
class AllDifferent:
    """The values should differ. The weight is for each variable to change, or each equal pair."""

    scope: Sequence[Var]
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    per_pair: bool = False


@dataclass(frozen=True)
class Count:
    """How often a value should occur, and how many times each one too few or too many counts."""

    value: Value
    low: int | None = None
    high: int | None = None
    shortage_factor: int = 1
    excess_factor: int = 1


@dataclass(frozen=True)
class Cardinality:
    """Each listed value should occur as often as its count says. Other values are free.

    The weight multiplies the total shortage plus the total excess; with `per_variable`, the larger.
    """

    scope: Sequence[Var]
    counts: Sequence[Count]
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    per_variable: bool = False


@dataclass(frozen=True)
class VariableCardinality:
    """In each count (values, variable), the variable should equal the occurrences of the values."""

    scope: Sequence[Var]
    counts: Sequence[tuple[Sequence[Value], Var]]
    _: KW_ONLY
    weight: Cost = FORBIDDEN


@dataclass(frozen=True)
class Same:
    """The lists should be permutations of each other. The weight is for each variable to change."""

    left: Sequence[Var]
    right: Sequence[Var]
    _: KW_ONLY
    weight: Cost = FORBIDDEN


@dataclass(frozen=True)
class Among:
    """`low` to `high` variables should take one of `values`; in each run of `window`, if given."""

    scope: Sequence[Var]
    values: Sequence[Value]
    _: KW_ONLY
    low: int | None = None
    high: int | None = None
    weight: Cost = FORBIDDEN
    shape: Shape = "linear"
    window: int = 0


@dataclass(frozen=True)
class DistinctValues:
    """The number of distinct values should be from `low` to `high`."""

    scope: Sequence[Var]
    _: KW_ONLY
    low: int | None = None
    high: int | None = None
    weight: Cost = FORBIDDEN


@dataclass(frozen=True)
class Sum:
    """The sum of coefficient * value should be in range; in each run of `window`, if given."""

    scope: Sequence[Var]
    coefficients: Sequence[int] = ()  # Or all 1.
    _: KW_ONLY
    low: int | None = None
    high: int | None = None
    weight: Cost = FORBIDDEN
    shape: Shape = "linear"
    window: int = 0


@dataclass(frozen=True)
class Linear:
    """Of the terms (variable, value, coefficient), those that hold should add up to the range."""

    terms: Sequence[tuple[Var, Value, int]]
    _: KW_ONLY
    low: int | None = None
    high: int | None = None
    weight: Cost = FORBIDDEN
    shape: Shape = "linear"


@dataclass(frozen=True)
class Cumulative:
    """Tasks (start, duration, demand) share a resource. The weight is for each unit of overload."""

    tasks: Sequence[tuple[Var, int, int]]
    _: KW_ONLY
    capacity: int = 1
    weight: Cost = FORBIDDEN


@dataclass(frozen=True)
class Regular:
    """The values, in order, should be a word of an automaton, which may be non-deterministic.

    A transition is (from, value, to), and then its penalty if it has one. Starts and finals are
    states, or map states to penalties. The weight is for each value changed and, with `edit`,
    inserted or deleted.
    """

    scope: Sequence[Var]
    starts: Sequence[int] | Mapping[int, Cost]
    finals: Sequence[int] | Mapping[int, Cost]
    transitions: Sequence[tuple[int, Value, int] | tuple[int, Value, int, Cost]]
    _: KW_ONLY
    weight: Cost = FORBIDDEN
    edit: bool = False


@dataclass(frozen=True)
class Grammar:
    """The values, in order, should be a word of a grammar in Chomsky normal form.

    A terminal rule is (head, value) and a pair rule (head, left, right), and then its penalty if it
    has one. The weight is for each value changed.
    """

    scope: Sequence[Var]
    terminals: Sequence[tuple[int, Value] | tuple[int, Value, Cost]]
    pairs: Sequence[tuple[int, int, int] | tuple[int, int, int, Cost]]
    _: KW_ONLY
    start: int = 0
    weight: Cost = FORBIDDEN


@dataclass(frozen=True)
class Extremum:
    """The largest or smallest penalty of the values taken. `costs` has a list for each variable."""

    scope: Sequence[Var]
    costs: Sequence[Sequence[Cost]]
    _: KW_ONLY
    smallest: bool = False


@dataclass(frozen=True)
class Custom:
    """The user's own function. `cost` gives the penalty of one value for each variable.

    `minimum` is optional, and what makes a long scope fast. It is given, for each variable, a dict
    from each value left to its price. It returns the least of `cost` plus the prices of the values
    chosen, or any lower bound on that. `minima` is the same for all values at once: for each
    variable, it returns that least total with each of its values. A `propagator` replaces both.
    """

    scope: Sequence[Var]
    cost: Callable[[tuple[int, ...]], Cost]
    minimum: Callable[[list[dict[int, float]]], Cost] | None = None
    minima: Callable[[list[dict[int, float]]], Sequence[Sequence[Cost]]] | None = None
    propagator: Propagator | None = None


# The kinds, and the fields of each, stand in the order of functions.h: see native/functions.h.
CostFunction: TypeAlias = (
    Table
    | SparseTable
    | AllDifferent
    | Cardinality
    | VariableCardinality
    | Same
    | Among
    | DistinctValues
    | Sum
    | Linear
    | Cumulative
    | Regular
    | Grammar
    | Extremum
    | Custom
    | Rule
)
"""Any of the above, or a rule over integers."""
