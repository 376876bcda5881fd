"""Expressions of many terms. Where one takes `*items`, they may be terms, lists or arrays."""

from collections.abc import Iterable
from typing import Any

from . import _expressions as ops
from ._expressions import Expr, Term, Tree, expression, single_trees_of, tree_of, trees_of
from ._lookup import rows_tree
from ._numbers import listed


def sum_of(*items: Any) -> Expr:
    """The sum. Python's own `sum` serves too."""
    return expression((ops.SUM, *trees_of(items)))


def min_of(*items: Any) -> Expr:
    """The least of at least one item."""
    return expression((ops.MINIMUM, *trees_of(items)))


def max_of(*items: Any) -> Expr:
    """The largest of at least one item."""
    return expression((ops.MAXIMUM, *trees_of(items)))


def any_of(*conditions: Any) -> Expr:
    """Whether at least one of the conditions holds."""
    return expression((ops.ANY, *trees_of(conditions)))


def all_of(*conditions: Any) -> Expr:
    """Whether all the conditions hold."""
    return expression((ops.ALL, *trees_of(conditions)))


def if_else(condition: Term, then: Term, otherwise: Term) -> Expr:
    """`then` where the condition holds, and `otherwise` elsewhere."""
    return expression((ops.IF_ELSE, tree_of(condition), tree_of(then), tree_of(otherwise)))


def count(items: Iterable[Any], values: Term | Iterable[Term]) -> Expr:
    """How many of the items take that value, or one of those values."""
    wanted = single_trees_of(values)
    op = ops.EQUAL if len(wanted) == 1 else ops.IN
    return expression((ops.SUM, *[(op, item, *wanted) for item in single_trees_of(items)]))


def _compared(arguments: tuple[Any, ...]) -> tuple[list[Tree], int]:
    """The trees of items to tell apart, and the length of each if they are tuples, or else 0."""
    if len(arguments) > 1 and all(isinstance(argument, tuple) for argument in arguments):
        raise TypeError(
            "give one list: of the tuples, to compare those, or else of all their items"
        )
    items: list[Any] = []
    for given in arguments:
        is_many = hasattr(given, "__iter__") and not isinstance(given, str)
        items += listed(given) if is_many else [given]
    if not any(isinstance(item, tuple) for item in items):
        return single_trees_of(items), 0
    if not all(isinstance(item, tuple) and len(item) == len(items[0]) > 0 for item in items):
        raise TypeError("tuples are compared whole, so all the items must be tuples of one length")
    return [tree_of(part) for item in items for part in item], len(items[0])


def distinct(*items: Any) -> Expr:
    """How many different values the items take. A list of tuples counts different tuples."""
    trees, width = _compared(items)
    return expression((ops.DISTINCT_ROWS, width, *trees) if width else (ops.DISTINCT, *trees))


def all_different(*items: Any, ignore: Any = None) -> Expr:
    """Whether no two items, or tuples, are equal. It is missed by the number of items to change.

    Any number of items may take the value to `ignore`, or one of a list of them.
    """
    trees, width = _compared(items)
    if ignore is not None:
        if width:
            raise TypeError("a value can be ignored only among single items")
        free = [ignore] if isinstance(ignore, str) or not hasattr(ignore, "__iter__") else ignore
        return expression((ops.ALL_DIFFERENT_EXCEPT, rows_tree(free, 1), *trees))
    if width:
        return expression((ops.DISTINCT_ROWS, width, *trees)) >= len(trees) // width
    return expression((ops.ALL_DIFFERENT, *trees))


def circuit(successors: Iterable[Any], *, optional: bool = False) -> Expr:
    """Whether going from each node i to successors[i] is one tour through them all.

    With `optional`, a node that is its own successor is left out.
    """
    return expression((ops.SUBCIRCUIT if optional else ops.CIRCUIT, *trees_of(successors)))
